# GAP requires a PDF manual of every package. This sets one from GAPDoc's XML without LaTeX.

# The function that sets each element that interrupts a paragraph.
Setters := rec();

# Sets the content of <node>, after the pieces <opening>.
SetContent := function(book, node, indent, opening)
  local pieces, child;
  pieces := ShallowCopy(opening);
  for child in Children(node) do
    if IsBound(Setters.(child.name)) then
      SetParagraph(book, pieces, indent);
      pieces := [];
      Setters.(child.name)(book, child, indent);
    else
      Append(pieces, Inline(book, Body, child));
    fi;
  od;
  SetParagraph(book, pieces, indent);
end;

SetChapterHeading := function(book, pieces)
  NewPage(book);
  SetParagraph(book, pieces, 0);
  DrawBox(Last(book.pages), 0, Margins.left, book.y - 4, Margins.right - Margins.left, 3 / 4);
  Skip(book, 16);
end;

ListInContents := function(book, number, title, depth)
  local place;
  place := Joined("contents ", Length(book.contents));
  MarkPlace(book, place, number);
  Add(book.contents, rec(place := place, title := title, depth := depth));
end;

SetUnnumberedHeading := function(book, title)
  SetChapterHeading(book, Words(Style("bold", 20), title));
  ListInContents(book, "", title, 1);
end;

# A chapter has depth 1 and a section depth 2.
SetDivision := function(book, node, depth)
  local number, heading, style, pieces;
  number := JoinStringsWithSeparator(node.count{[1 .. depth]}, ".");
  heading := ChildrenNamed(node, "Heading")[1];
  style := Style("bold", [20, 14][depth]);
  pieces := Concatenation([Piece(style, Joined(number, "   "))], Inline(book, style, heading));
  if depth = 1 then
    SetChapterHeading(book, pieces);
  else
    Skip(book, 12);
    KeepTogether(book, 110);
    SetParagraph(book, pieces, 0);
  fi;
  ListInContents(book, number, NormalizedWhitespace(TextOf(heading)), depth);
  if IsBound(node.attributes.Label) then
    MarkPlace(book, node.attributes.Label, number);
  fi;
  SetContent(book, node, 0, []);
end;

Setters.Chapter := function(book, node, indent)
  SetDivision(book, node, 1);
end;

Setters.Section := function(book, node, indent)
  SetDivision(book, node, 2);
end;

Setters.Body := function(book, node, indent)
  SetContent(book, node, indent, []);
end;

Setters.P := Ignore;
Setters.Heading := Ignore;

Setters.ManSection := function(book, node, indent)
  Skip(book, 8);
  KeepTogether(book, 80);
  SetContent(book, node, indent, []);
end;

Setters.Func := function(book, node, indent)
  local name, pieces;
  name := node.attributes.Name;
  if not name in book.index then
    Add(book.index, name);
    MarkPlace(book, name, "");
  fi;
  pieces := [Piece(Style("bold", 11), name)];
  if IsBound(node.attributes.Arg) then
    pieces := Concatenation(pieces, [Piece(Body, "( ")],
      Words(Style("italic", 11), node.attributes.Arg), [Piece(Body, " )")]);
  fi;
  SetParagraph(book, pieces, indent);
  Skip(book, -3);
end;

Setters.Filt := Setters.Func;
Setters.InfoClass := Setters.Func;

Setters.Returns := function(book, node, indent)
  SetContent(book, node, indent + 16, Words(Style("italic", 11), "Returns "));
end;

Setters.Description := function(book, node, indent)
  SetContent(book, node, indent + 16, []);
end;

Setters.Example := function(book, node, indent)
  local text;
  text := TextOf(node);
  SetListing(book, SplitString(text{[PositionNot(text, '\n') .. Length(text)]}, "\n"), indent);
end;

Setters.Log := Setters.Example;
Setters.Listing := Setters.Example;

Setters.List := function(book, node, indent)
  local child;
  for child in Children(node) do
    if child.name = "Mark" then
      KeepTogether(book, 48);
      SetContent(book, child, indent, []);
      Skip(book, -5);
    elif child.name = "Item" then
      if ChildrenNamed(node, "Mark") = [] then
        KeepTogether(book, 28);
        DrawLine(book, [Piece(Body, [Bullet])], Margins.left + indent + 6, book.y - 14, 0);
      fi;
      SetContent(book, child, indent + 18, []);
    fi;
  od;
end;

Setters.Table := function(book, node, indent)
  local Cells, rows, widths, left, child, cells, j;
  Cells := row -> List(ChildrenNamed(row, "Item"), item -> Inline(book, Body, item));
  rows := List(ChildrenNamed(node, "Row"), Cells);
  widths := List(TransposedMat(rows), column -> Maximum(List(column, Width)) + 14);
  left := (Margins.left + Margins.right - Sum(widths)) / 2;
  KeepTogether(book, 15 * Length(rows));
  for child in Children(node) do
    if child.name = "HorLine" then
      Descend(book, 4);
      DrawBox(Last(book.pages), 0, left, book.y, Sum(widths), 1 / 2);
    elif child.name = "Row" then
      Descend(book, 14);
      cells := Cells(child);
      for j in [1 .. Length(cells)] do
        DrawLine(book, cells[j], left + 7 + Sum(widths{[1 .. j - 1]}), book.y, 0);
      od;
    fi;
  od;
  Skip(book, 10);
end;

Setters.TitlePage := function(book, node, indent)
  local line, name;
  NewPage(book);
  for line in [["Title", "bold", 44, 660], ["Subtitle", "bold", 18, 620],
               ["Version", "roman", 13, 570], ["Author", "roman", 13, 545]] do
    DrawCentred(book, Inline(book, Style(line[2], line[3]), ChildrenNamed(node, line[1])[1]),
                line[4]);
  od;
  book.y := 300;
  for name in ["Abstract", "Copyright", "Acknowledgements"] do
    Skip(book, 8);
    SetParagraph(book, [Piece(Style("bold", 12), name)], 0);
    SetContent(book, ChildrenNamed(node, name)[1], 0, []);
  od;
end;

Setters.TableOfContents := function(book, node, indent)
  local entry, place, style;
  SetChapterHeading(book, [Piece(Style("bold", 20), "Contents")]);
  for entry in book.earlierContents do
    place := book.earlier.(entry.place);
    style := Restyled(Body, rec(font := ["bold", "roman"][entry.depth], link := entry.place));
    Skip(book, [7, 0][entry.depth]);
    SetEntry(book, [Piece(style, NormalizedWhitespace(Joined(place.number, " ", entry.title)))],
             [0, 16][entry.depth], place.page);
  od;
end;

# The fields of a reference, in the order in which they are printed.
Citation := function(book, work)
  local Field, Name, authors, pieces, field;
  Field := {node, name} -> NormalizedWhitespace(TextOf(ChildrenNamed(node, name)[1]));
  Name := name -> Joined(Field(name, "first"), " ", Field(name, "last"));
  authors := List(ChildrenNamed(ChildrenNamed(work, "author")[1], "name"), Name);
  pieces := Words(Body, Joined(JoinStringsWithSeparator(authors, ", "), ". ",
                               Field(work, "title"), "."));
  for field in [["journal", "italic", " "], ["booktitle", "italic", " "], ["series", "roman", ", "],
                ["volume", "roman", " "], ["publisher", "roman", ", "], ["pages", "roman", ", "],
                ["year", "roman", ", "]] do
    if ChildrenNamed(work, field[1]) <> [] then
      Append(pieces, Words(Style(field[2], 11), Joined(field[3], Field(work, field[1]))));
    fi;
  od;
  return Concatenation(pieces, [Piece(Body, ".")]);
end;

Setters.Bibliography := function(book, node, indent)
  local entries, label, i;
  SetUnnumberedHeading(book, "References");
  entries := ParseBibXMLextFiles(Joined(book.folder, "/", node.attributes.Databases)).entries;
  for i in [1 .. Length(entries)] do
    label := Joined("[", i, "]");
    KeepTogether(book, 28);
    MarkPlace(book, entries[i].attributes.id, label);
    DrawLine(book, [Piece(Body, label)], Margins.left, book.y - 14, 0);
    SetParagraph(book, Citation(book, First(entries[i].content, n -> n.name <> "PCDATA")), 24);
  od;
end;

Setters.TheIndex := function(book, node, indent)
  local name;
  SetUnnumberedHeading(book, "Index");
  SortBy(book.index, LowercaseString);
  for name in book.index do
    SetEntry(book, [Piece(Restyled(AsCode(Body), rec(link := name)), name)], 0,
             book.places.(name).page);
  od;
end;

ManualAsPDF := function(folder, file)
  local tree, book, pass;
  tree := ParseTreeXMLString(ComposedDocument("GAPDoc", folder, file, []));
  CheckAndCleanGapDocTree(tree);
  AddParagraphNumbersGapDocTree(tree);
  book := rec(places := rec(), contents := []);
  # The first pass finds the numbers, and the second the pages, once the contents take their room.
  for pass in [1 .. 3] do
    book := rec(folder := folder, pages := [], y := Margins.top, places := rec(), contents := [],
                index := [], earlier := book.places, earlierContents := book.contents);
    SetContent(book, ChildrenNamed(tree, "Book")[1], 0, []);
  od;
  return FileOfPages(book.pages, book.places);
end;
