# GAPDoc's markup inside a paragraph, as pieces.

Children := node -> First([node.content, []], IsList);

ChildrenNamed := {node, name} -> Filtered(Children(node), child -> child.name = name);

TextOf := node -> InFontEncoding(GetTextXMLTree(node));

# The words of a text and the spaces between them.
Words := function(style, text)
  local pieces, c;
  pieces := [];
  for c in text do
    if c in " \n" then
      Add(pieces, Piece(style, " "));
    elif pieces = [] or Last(pieces).text = " " then
      Add(pieces, Piece(style, [c]));
    else
      Add(Last(pieces).text, c);
    fi;
  od;
  return pieces;
end;

# TeX's commands as characters of the font Symbol.
Symbols := rec(leq := 163, geq := 179, pm := 177, times := 180, neq := 185, equiv := 186);

Command := function(style, name)
  if IsBound(Symbols.(name)) then
    return [Piece(Restyled(style, rec(font := "symbol")), [CharInt(Symbols.(name))])];
  elif name = "ldots" then
    return [Piece(style, ". . .")];
  elif name = "cdots" then
    return [Piece(Restyled(style, rec(rise := style.rise + style.size / 5)), ". . .")];
  fi;
  return [Piece(style, name)];
end;

# The position of the last character of the group, command or character that starts at <i>.
EndOfToken := function(tex, i)
  local depth;
  if tex[i] = '\\' then
    while i < Length(tex) and IsAlphaChar(tex[i + 1]) do
      i := i + 1;
    od;
  elif tex[i] = '{' then
    depth := 1;
    while depth > 0 do
      i := i + 1;
      depth := depth + Number([tex[i]], c -> c = '{') - Number([tex[i]], c -> c = '}');
    od;
  fi;
  return i;
end;

Formula := function(style, tex)
  local pieces, i, last, script;
  pieces := [];
  i := 1;
  while i <= Length(tex) do
    last := EndOfToken(tex, i);
    if tex[i] in "^_" then
      last := EndOfToken(tex, i + 1);
      script := rec(size := 7 / 10 * style.size,
                    rise := style.rise + style.size * [2 / 5, -1 / 6][Position("^_", tex[i])]);
      Append(pieces, Formula(Restyled(style, script),
                             Filtered(tex{[i + 1 .. last]}, c -> c <> ' ')));
    elif tex[i] = '{' then
      Append(pieces, Formula(style, tex{[i + 1 .. last - 1]}));
    elif tex[i] = '\\' then
      Append(pieces, Command(style, tex{[i + 1 .. last]}));
    elif tex[i] in " \n" then
      # Two half spaces, at which no line ends.
      Add(pieces, Piece(Restyled(style, rec(size := 2 / 5 * style.size)), "  "));
    elif tex[i] in "+-=<>" then
      Add(pieces, Piece(Restyled(style, rec(font := "symbol")), [tex[i]]));
    elif IsAlphaChar(tex[i]) then
      Add(pieces, Piece(Restyled(style, rec(font := "italic")), [tex[i]]));
    else
      Add(pieces, Piece(style, [tex[i]]));
    fi;
    i := last + 1;
  od;
  return pieces;
end;

AsCode := style -> Restyled(style, rec(font := "code", size := 9 / 10 * style.size));

# What the <earlier> pass over the book does not know stays unlinked.
Reference := function(book, style, attributes)
  local kind, name;
  kind := First(RecNames(attributes), name -> not name in ["Label", "BookName", "Style"]);
  name := attributes.(kind);
  if IsBound(book.earlier.(name)) then
    style := Restyled(style, rec(link := name));
  fi;
  if not kind in ["Chap", "Sect", "Key"] then
    return [Piece(AsCode(style), name)];
  elif style.link = fail then
    return [Piece(style, name)];
  fi;
  return [Piece(style, book.earlier.(name).number)];
end;

Inline := function(book, style, node)
  if node.name = "PCDATA" then
    return Words(style, ReplacedString(InFontEncoding(node.content), "'", [Apostrophe]));
  elif node.name in ["C", "K", "F"] then
    return Words(AsCode(style), TextOf(node));
  elif node.name = "M" then
    return Formula(style, TextOf(node));
  elif node.name in ["Ref", "Cite"] then
    return Reference(book, style, node.attributes);
  elif node.name = "Index" then
    Add(book.index, TextOf(node));
    MarkPlace(book, TextOf(node), "");
    return [];
  elif node.name in ["A", "E"] then
    style := Restyled(style, rec(font := "italic"));
  elif node.name = "B" then
    style := Restyled(style, rec(font := "bold"));
  elif node.name = "XMLCOMMENT" then
    return [];
  fi;
  return Concatenation(List(Children(node), child -> Inline(book, style, child)));
end;
