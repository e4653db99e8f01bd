# GAP requires a PDF manual of every package. Where there is no LaTeX to set one,
# this prints the text version in Courier.

# A chapter of the text version as lines in PDF's string syntax.
PlainLines := function(chapter)
  local text;
  SetGAPDocTextTheme("none");
  text := SubstituteEscapeSequences(chapter, GAPDocTextTheme);
  text := Encode(SimplifiedUnicodeString(Unicode(text, "UTF-8"), "latin1"),
                 "latin1");
  text := Concatenation(List(text, function(c)
    if c in "\\()" then
      return ['\\', c];
    fi;
    return [c];
  end));
  return SplitString(text, "\n");
end;

PlainPDF := function(chapters)
  local Join, objects, pages, lines, first, text, pdf, offsets, table, i;
  Join := {parts...} -> Concatenation(List(parts, String));
  objects := ["<< /Type /Catalog /Pages 2 0 R >>", "the list of pages",
    "<< /Type /Font /Subtype /Type1 /BaseFont /Courier /Encoding /WinAnsiEncoding >>"];
  pages := [];
  for lines in List(chapters, PlainLines) do
    for first in 60 * [0 .. QuoInt(Length(lines) - 1, 60)] + 1 do
      text := List(lines{[first .. Minimum(first + 59, Length(lines))]},
                   line -> Join("(", line, ") '\n"));
      text := Join("BT /F 10 Tf 12 TL 55 785 Td\n", Concatenation(text), "ET");
      Add(objects, Join("<< /Length ", Length(text), " >>\nstream\n", text,
                        "\nendstream"));
      Add(objects, Join("<< /Type /Page /Parent 2 0 R /Contents ",
                        Length(objects), " 0 R >>"));
      Add(pages, Join(Length(objects), " 0 R "));
    od;
  od;
  objects[2] := Join("<< /Type /Pages /MediaBox [0 0 595 842] ",
    "/Resources << /Font << /F 3 0 R >> >> /Count ", Length(pages),
    " /Kids [", Concatenation(pages), "] >>");

  pdf := ShallowCopy("%PDF-1.4\n");
  offsets := [];
  for i in [1 .. Length(objects)] do
    Add(offsets, String(10 ^ 10 + Length(pdf)){[2 .. 11]});
    Append(pdf, Join(i, " 0 obj\n", objects[i], "\nendobj\n"));
  od;
  table := Concatenation(List(offsets, offset -> Join(offset, " 00000 n \n")));
  return Join(pdf, "xref\n0 ", Length(objects) + 1, "\n0000000000 65535 f \n",
              table, "trailer\n<< /Size ", Length(objects) + 1,
              " /Root 1 0 R >>\nstartxref\n", Length(pdf), "\n%%EOF\n");
end;
