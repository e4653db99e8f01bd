# Breaking text into lines and pages. A book is its pages so far, the height <y> reached on the
# last one, and the places that links lead to.

Margins := rec(left := 72, right := 523, top := 765, bottom := 72);

Body := Style("roman", 11);

# Draws from <x> on, with <slack> added to each space.
DrawLine := function(book, pieces, x, y, slack)
  local piece;
  for piece in pieces do
    if piece.text = " " then
      x := x + slack;
    else
      DrawPiece(Last(book.pages), piece, x, y);
    fi;
    x := x + Width([piece]);
  od;
end;

DrawCentred := function(book, pieces, y)
  DrawLine(book, pieces, (Margins.left + Margins.right - Width(pieces)) / 2, y, 0);
end;

NewPage := function(book)
  Add(book.pages, rec(drawing := "", links := []));
  book.y := Margins.top;
  if Length(book.pages) > 1 then
    DrawCentred(book, [Piece(Style("roman", 10), String(Length(book.pages)))], 42);
  fi;
end;

# Begins a new page unless this much fits.
KeepTogether := function(book, height)
  if book.y - height < Margins.bottom then
    NewPage(book);
  fi;
end;

Descend := function(book, height)
  KeepTogether(book, height);
  book.y := book.y - height;
end;

Skip := function(book, height)
  if book.y < Margins.top then
    book.y := book.y - height;
  fi;
end;

MarkPlace := function(book, name, number)
  book.places.(name) := rec(page := Length(book.pages), y := book.y, number := number);
end;

# A line may end only at a piece that is a single space.
Lines := function(pieces, width)
  local words, lines, piece, word;
  words := [[]];
  for piece in pieces do
    if piece.text <> " " then
      Add(Last(words), piece);
    elif Last(words) <> [] then
      Add(words, []);
    fi;
  od;
  lines := [];
  for word in Filtered(words, word -> word <> []) do
    piece := Piece(Style("roman", word[1].size), " ");
    if lines <> [] and Width(Last(lines)) + Width([piece]) + Width(word) <= width then
      Append(Last(lines), Concatenation([piece], word));
    else
      Add(lines, word);
    fi;
  od;
  return lines;
end;

# Lines are justified, except where a long name would leave wide gaps.
SetParagraph := function(book, pieces, indent)
  local width, lines, line, slack;
  width := Margins.right - Margins.left - indent;
  lines := Lines(pieces, width);
  if lines = [] then
    return;
  fi;
  KeepTogether(book, 14 * Minimum(2, Length(lines)));
  for line in lines do
    slack := (width - Width(line)) / Maximum(1, Number(line, piece -> piece.text = " "));
    if IsIdenticalObj(line, Last(lines)) or slack > 5 then
      slack := 0;
    fi;
    Descend(book, 3 + Maximum(List(line, piece -> piece.size)));
    DrawLine(book, line, Margins.left + indent, book.y, slack);
  od;
  Skip(book, 5);
end;

SetListing := function(book, lines, indent)
  local page, Shade, line;
  Shade := function(height)
    Descend(book, height);
    page := Last(book.pages);
    DrawBox(page, 95 / 100, Margins.left + indent, book.y,
            Margins.right - Margins.left - indent, height + 1 / 2);
  end;
  Skip(book, 3);
  KeepTogether(book, 11 * Minimum(Length(lines), 12) + 8);
  Shade(4);
  for line in lines do
    Shade(11);
    DrawPiece(page, Piece(Style("code", 9), line), Margins.left + indent + 6, book.y + 3);
  od;
  Shade(4);
  Skip(book, 5);
end;

# A line of the contents or the index: text, dots and a page number.
SetEntry := function(book, pieces, indent, page)
  local number, from, to, dots;
  number := [Piece(Body, String(page))];
  from := Margins.left + indent + Width(pieces) + 6;
  to := Margins.right - 20;
  dots := [Piece(Body, Concatenation(ListWithIdenticalEntries(Int((to - from) * 2 / 11), " .")))];
  Descend(book, 14);
  DrawLine(book, pieces, Margins.left + indent, book.y, 0);
  DrawLine(book, dots, to - Width(dots), book.y, 0);
  DrawLine(book, number, Margins.right - Width(number), book.y, 0);
end;
