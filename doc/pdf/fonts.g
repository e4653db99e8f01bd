# The fonts that every PDF reader has, and how wide a text is in them.

# The widths of the characters 32 to 126, in thousandths of the font's size.
Fonts := rec(
  roman := rec(name := "Times-Roman", widths := [
    250, 333, 408, 500, 500, 833, 778, 180, 333, 333, 500, 564, 250, 333, 250,
    278, 500, 500, 500, 500, 500, 500, 500, 500, 500, 500, 278, 278, 564, 564,
    564, 444, 921, 722, 667, 667, 722, 611, 556, 722, 722, 333, 389, 722, 611,
    889, 722, 722, 556, 722, 667, 556, 611, 722, 722, 944, 722, 722, 611, 333,
    278, 333, 469, 500, 333, 444, 500, 444, 500, 444, 333, 500, 500, 278, 278,
    500, 278, 778, 500, 500, 500, 500, 333, 389, 278, 500, 500, 722, 500, 500,
    444, 480, 200, 480, 541]),
  italic := rec(name := "Times-Italic", widths := [
    250, 333, 420, 500, 500, 833, 778, 214, 333, 333, 500, 675, 250, 333, 250,
    278, 500, 500, 500, 500, 500, 500, 500, 500, 500, 500, 333, 333, 675, 675,
    675, 500, 920, 611, 611, 667, 722, 611, 611, 722, 722, 333, 444, 667, 556,
    833, 667, 722, 611, 722, 611, 500, 556, 722, 611, 833, 611, 556, 556, 389,
    278, 389, 422, 500, 333, 500, 500, 444, 500, 444, 278, 500, 500, 278, 278,
    444, 278, 722, 500, 500, 500, 500, 389, 389, 278, 500, 444, 667, 444, 444,
    389, 400, 275, 400, 541]),
  bold := rec(name := "Times-Bold", widths := [
    250, 333, 555, 500, 500, 1000, 833, 278, 333, 333, 500, 570, 250, 333,
    250, 278, 500, 500, 500, 500, 500, 500, 500, 500, 500, 500, 333, 333, 570,
    570, 570, 500, 930, 722, 667, 722, 722, 667, 611, 778, 778, 389, 500, 778,
    667, 944, 722, 778, 611, 778, 722, 556, 667, 722, 722, 1000, 722, 722,
    667, 333, 278, 333, 581, 500, 333, 500, 556, 444, 556, 444, 333, 500, 556,
    278, 333, 556, 278, 833, 556, 500, 556, 556, 444, 389, 333, 556, 500, 722,
    500, 500, 444, 394, 220, 394, 520]),
  code := rec(name := "Courier", widths := ListWithIdenticalEntries(95, 600)),
  symbol := rec(name := "Symbol", widths := ListWithIdenticalEntries(95, 549)));

# Where the encoding of the text fonts has signs that Latin-1 lacks.
Apostrophe := CharInt(146);
Bullet := CharInt(149);
Dash := CharInt(150);

InFontEncoding := text -> List(IntListUnicodeString(Unicode(text, "UTF-8")), function(point)
  if point = 8211 then
    return Dash;
  elif point > 255 then
    ErrorNoReturn("the fonts of the PDF manual lack the character ", point);
  fi;
  return CharInt(point);
end);

# A piece is a text in one font and size. It may be raised, and may link to a place.
Piece := {style, text} -> rec(font := style.font, size := style.size, rise := style.rise,
                              link := style.link, text := text);

Style := {font, size} -> rec(font := font, size := size, rise := 0, link := fail);

Restyled := function(style, changes)
  local name;
  style := ShallowCopy(style);
  for name in RecNames(changes) do
    style.(name) := changes.(name);
  od;
  return style;
end;

# Beyond ASCII a digit's width stands in, which is exact for the dash and for most letters.
CharacterWidth := function(font, c)
  if c = Apostrophe then
    c := '(';
  elif IntChar(c) > 126 then
    c := '0';
  fi;
  return Fonts.(font).widths[IntChar(c) - 31];
end;

Width := pieces -> Sum(pieces,
  piece -> piece.size / 1000 * Sum(piece.text, c -> CharacterWidth(piece.font, c)));
