# The syntax of a PDF file. Lengths are in points, and heights count from the bottom.

Joined := {parts...} -> Concatenation(List(parts, String));

Decimal := x -> Joined(QuoInt(Int(100 * x), 100), ".",
                       String(100 + Int(100 * x) mod 100){[2, 3]}, " ");

Decimals := list -> Concatenation(List(list, Decimal));

PdfString := text -> Joined("(", Concatenation(List(text, function(c)
  if c in "\\()" then
    return ['\\', c];
  fi;
  return [c];
end)), ")");

DrawPiece := function(page, piece, x, y)
  local colour;
  colour := "0 g";
  if piece.link <> fail then
    colour := "0.05 0.2 0.55 rg";
    Add(page.links, rec(to := piece.link,
                        box := [x, y - 2, x + Width([piece]), y + piece.size - 2]));
  fi;
  Append(page.drawing, Joined("BT ", colour, " /", piece.font, " ", Decimal(piece.size), "Tf ",
    Decimals([x, y + piece.rise]), "Td ", PdfString(piece.text), " Tj ET\n"));
end;

DrawBox := function(page, grey, x, y, width, height)
  Append(page.drawing, Joined(Decimal(grey), "g ", Decimals([x, y, width, height]), "re f\n"));
end;

FontResource := function(font)
  local encoding;
  encoding := "/Encoding /WinAnsiEncoding";
  if font = "symbol" then
    encoding := "";
  fi;
  return Joined("/", font, " << /Type /Font /Subtype /Type1 /BaseFont /", Fonts.(font).name, " ",
                encoding, " >> ");
end;

# The first object is the catalogue.
FileOfObjects := function(objects)
  local file, table, i;
  file := ShallowCopy("%PDF-1.4\n");
  table := Joined("xref\n0 ", Length(objects) + 1, "\n0000000000 65535 f \n");
  for i in [1 .. Length(objects)] do
    Append(table, Joined(String(10 ^ 10 + Length(file)){[2 .. 11]}, " 00000 n \n"));
    Append(file, Joined(i, " 0 obj\n", objects[i], "\nendobj\n"));
  od;
  return Joined(file, table, "trailer\n<< /Size ", Length(objects) + 1,
                " /Root 1 0 R >>\nstartxref\n", Length(file), "\n%%EOF\n");
end;

# A4 pages. <places> gives the page and the height that each link leads to.
FileOfPages := function(pages, places)
  local Reference, Annotation, objects, page;
  Reference := number -> Joined(2 * number + 1, " 0 R ");
  Annotation := link -> Joined("<< /Subtype /Link /Border [0 0 0] /Rect [", Decimals(link.box),
    "] /Dest [", Reference(places.(link.to).page), "/XYZ null ", Decimal(places.(link.to).y),
    "null] >> ");
  objects := ["<< /Type /Catalog /Pages 2 0 R >>",
    Joined("<< /Type /Pages /MediaBox [0 0 595 842] /Resources << /Font << ",
           Concatenation(List(Set(RecNames(Fonts)), FontResource)), ">> >> /Count ", Length(pages),
           " /Kids [", Concatenation(List([1 .. Length(pages)], Reference)), "] >>")];
  for page in pages do
    Add(objects, Joined("<< /Type /Page /Parent 2 0 R /Contents ", Length(objects) + 2,
                        " 0 R /Annots [", Concatenation(List(page.links, Annotation)), "] >>"));
    Add(objects, Joined("<< /Length ", Length(page.drawing), " >>\nstream\n", page.drawing,
                        "\nendstream"));
  od;
  return FileOfObjects(objects);
end;
