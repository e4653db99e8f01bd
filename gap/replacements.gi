# EDIM.ReplaceFunctions rebinds four functions of the library. They are no
# operations and their answers are not unique, so no method can serve them. Each
# replacement hands all that it does not know to the original, errors included.

BindGlobal("EDIM_Originals", rec());
BindGlobal("EDIM_Replacements", rec());

BindGlobal("EDIM_IsRectangle", A -> IsPlistRep(A) and Length(A) > 0
  and EDIM_IsPlainRows(A) and Length(A[1]) > 0);

# Returns integer rows and their denominator, or fail unless <A> is rational.
BindGlobal("EDIM_WithDenominator", function(A)
  local denominator;
  if EDIM_IsIntegral(A) then
    return [A, 1];
  elif ForAny(A, row -> EDIM_PositionUnfit(row, IsRat) <> fail) then
    return fail;
  fi;
  denominator := Lcm(Set(Concatenation(A), DenominatorRat));
  return [denominator * A, denominator];
end);

BindGlobal("EDIM_IsIntegerRow", row -> EDIM_IsIntegral([row]));

# Returns A * B for cyclotomics, with the engine where a row and a column are integral.
BindGlobal("EDIM_MixedProduct", function(A, B)
  local Split, rows, cols, inner, product;
  if Length(A) = 0 then
    return [];
  elif EDIM_IsIntegral(A) and EDIM_IsIntegral(B) then
    return ProductIntMat(A, B);
  fi;
  Split := function(lines)
    local integral;
    integral := PositionsProperty(lines, EDIM_IsIntegerRow);
    return [integral, Difference([1 .. Length(lines)], integral)];
  end;
  rows := Split(A);
  cols := Split(MutableTransposedMat(B));
  inner := [1 .. Length(B)];
  product := NullMat(Length(A), Length(B[1]));
  if Length(rows[1]) > 0 and Length(cols[1]) > 0 then
    product{rows[1]}{cols[1]} := ProductIntMat(A{rows[1]}, B{inner}{cols[1]});
  fi;
  if Length(rows[1]) > 0 and Length(cols[2]) > 0 then
    product{rows[1]}{cols[2]} := A{rows[1]} * B{inner}{cols[2]};
  fi;
  product{rows[2]} := List(A{rows[2]}, row -> row * B);
  return product;
end);

# Returns the Gram matrix of class functions, given by their values. Those are
# mostly integers, but for a few classes and a few functions.
BindGlobal("EDIM_GramOfCharacters", function(table, values)
  local sizes, columns, integral, Part, parts;
  sizes := SizesConjugacyClasses(table);
  columns := MutableTransposedMat(values);
  integral := PositionsProperty(columns, EDIM_IsIntegerRow);
  Part := classes -> EDIM_MixedProduct(values{[1 .. Length(values)]}{classes},
    List(classes, j -> sizes[j] * ComplexConjugate(columns[j])));
  parts := [integral, Difference([1 .. Length(columns)], integral)];
  return Sum(Filtered(parts, classes -> Length(classes) > 0), Part) / Size(table);
end);

# Returns the symmetric matrix with this lower triangle.
BindGlobal("EDIM_Mirrored", lower -> List([1 .. Length(lower)], i ->
  Concatenation(lower[i]{[1 .. i]}, lower{[i + 1 .. Length(lower)]}[i])));

# Returns the components that the library's two LLL functions share, or false.
BindGlobal("EDIM_LLLRecord", function(gram, y, wantsRelations)
  local found, data, minors, basis;
  gram := EDIM_WithDenominator(gram);
  if gram = fail or y <= 1 / 4 or y > 1 then
    return false;
  fi;
  found := EDIM_RunOrDecline("Orthogonalised", gram[1], NumeratorRat(y),
    DenominatorRat(y), Number([wantsRelations], IdFunc));
  if found = false then
    return false;
  fi;
  data := found[3];
  basis := [1 .. Length(data)];
  minors := Concatenation([1], List(basis, i -> data[i][i]));
  return rec(transformation := found[1], relations := found[2],
    mue := MakeImmutable(List(basis,
             i -> List([1 .. i - 1], j -> data[i][j] / data[j][j]))),
    B := MakeImmutable(List(basis, i -> minors[i + 1] / (minors[i] * gram[2]))));
end);

BindGlobal("EDIM_Sensitivity", function(optional)
  if Length(optional) > 0 and IsRat(optional[1]) then
    return optional[1];
  fi;
  return 3 / 4;
end);

# Each of the four takes the list of arguments, and returns false to decline.

# The record <lllout> only saves time, and is not needed.
EDIM_Replacements.LLLReducedBasis := function(arguments)
  local lattice, vectors, wantsRelations, gram, result;
  lattice := fail;
  if Length(arguments) > 1 and IsLeftModule(arguments[1]) then
    lattice := arguments[1];
    arguments := arguments{[2 .. Length(arguments)]};
  fi;
  if Length(arguments) = 0 or not IsDenseList(arguments[1]) then
    return false;
  fi;
  vectors := List(arguments[1], ShallowCopy);
  if not EDIM_IsRectangle(vectors) or not ForAll(vectors, IsCyclotomicCollection) then
    return false;
  fi;
  arguments := arguments{[2 .. Length(arguments)]};
  wantsRelations := "linearcomb" in arguments;
  # The Gram matrix of many generators would be needlessly large.
  if not wantsRelations and Length(vectors) > Length(vectors[1])
      and EDIM_IsIntegral(vectors) and not IsZero(vectors) then
    vectors := LLLIntMat(vectors);
  fi;
  if lattice = fail then
    gram := EDIM_MixedProduct(vectors, MutableTransposedMat(vectors));
  elif IsClassFunctionsSpace(lattice) then
    gram := EDIM_GramOfCharacters(NiceFreeLeftModuleInfo(lattice), vectors);
  else
    gram := EDIM_Mirrored(List([1 .. Length(vectors)], i -> List([1 .. i],
              j -> ScalarProduct(lattice, vectors[i], vectors[j]))));
  fi;
  result := EDIM_LLLRecord(gram, EDIM_Sensitivity(arguments), wantsRelations);
  if result <> false then
    result.basis := EDIM_MixedProduct(result.transformation, vectors);
    if not wantsRelations then
      Unbind(result.transformation);
      Unbind(result.relations);
    fi;
  fi;
  return result;
end;

EDIM_Replacements.LLLReducedGramMat := function(arguments)
  local G, n, gram, result, half;
  if Length(arguments) = 0 or not IsPlistRep(arguments[1]) then
    return false;
  fi;
  G := arguments[1];
  n := Length(G);
  if n = 0 or not ForAll([1 .. n],
      i -> IsBound(G[i]) and IsDenseList(G[i]) and Length(G[i]) >= i) then
    return false;
  fi;
  gram := EDIM_Mirrored(G);
  result := EDIM_LLLRecord(gram,
    EDIM_Sensitivity(arguments{[2 .. Length(arguments)]}), true);
  if result = false then
    return false;
  fi;
  half := EDIM_MixedProduct(result.transformation, gram);
  result.remainder := EDIM_MixedProduct(result.transformation,
                                        EDIM_Transposed(half, n));
  if Length(G[1]) < n then
    result.remainder := List([1 .. Length(half)],
                             i -> result.remainder[i]{[1 .. i]});
  fi;
  return result;
end;

EDIM_Replacements.ShortestVectors := function(arguments)
  local gram, found, kept;
  if not Length(arguments) in [2, 3] or not EDIM_IsRectangle(arguments[1])
      or not IsInt(arguments[2]) or arguments[2] < 0
      or Length(arguments) = 3 and arguments[3] <> "positive" then
    return false;
  fi;
  gram := EDIM_WithDenominator(arguments[1]);
  if gram = fail then
    return false;
  fi;
  found := EDIM_ResultOrMessage("ShortVectors",
    [gram[1], gram[2] * arguments[2]], InfoLevel(InfoEDIM) > 0);
  if IsStringRep(found) then
    # The library would not find the memory either.
    if StartsWith(found, "<G>") then
      return false;
    fi;
    ErrorNoReturn(found);
  elif Length(arguments) = 3 then
    kept := PositionsProperty(found[1], v -> Minimum(v) >= 0);
    found := List(found, part -> part{kept});
  fi;
  return rec(vectors := found[1], norms := found[2] / gram[2]);
end;

BindGlobal("EDIM_EchelonRank", function(form)
  local pivot, i;
  pivot := 0;
  for i in [1 .. Length(form)] do
    pivot := PositionNot(form[i], 0, pivot);
    if pivot > Length(form[i]) then
      return i - 1;
    fi;
  od;
  return Length(form);
end);

# The library's SolutionIntMat needs a relation to end in a positive entry.
BindGlobal("EDIM_NormaliseRelations", function(transform, rank)
  local i, reversed;
  for i in [rank + 1 .. Length(transform)] do
    reversed := Reversed(transform[i]);
    if reversed[PositionNot(reversed, 0, 0)] < 0 then
      transform[i] := -transform[i];
    fi;
  od;
end);

EDIM_Replacements.NormalFormIntMat := function(arguments)
  local A, isSmith, rows, cols, inPlace, Has, found, result;
  if Length(arguments) <> 2 or not EDIM_IsRectangle(arguments[1])
      or not arguments[2] in [0 .. 31] then
    return false;
  fi;
  A := arguments[1];
  Has := bit -> IsOddInt(QuoInt(arguments[2], bit));
  isSmith := Has(1);
  rows := Has(4);
  cols := isSmith and Has(8);
  inPlace := Has(16) and IsMutable(A);
  if isSmith and (rows or cols) then
    found := EDIM_RunOrDecline("SmithFormWithTransforms", A);
  elif rows then
    found := EDIM_RunOrDecline("HermiteFormWithTransform", A);
  elif isSmith then
    found := EDIM_RunOrDecline("Divisors", A);
    if found <> false then
      found := [EDIM_SmithForm(A, found)];
    fi;
  else
    found := [EDIM_RunOrDecline("HermiteForm", A)];
  fi;
  if IsBool(found) or IsBool(found[1]) then
    return false;
  fi;
  result := rec(normal := found[1], rank := EDIM_EchelonRank(found[1]));
  if Length(A) = Length(A[1]) then
    result.signdet := 0;
    if result.rank = Length(A) then
      result.signdet := SignInt(DetIntMat(A));
    fi;
  fi;
  if rows then
    EDIM_NormaliseRelations(found[2], result.rank);
    result.rowtrans := found[2];
    result.rowQ := List(found[2], ShallowCopy);
    result.rowC := IdentityMat(Length(A));
  fi;
  if cols then
    result.coltrans := found[3];
    result.colQ := List(found[3], ShallowCopy);
    result.colC := IdentityMat(Length(A[1]));
  fi;
  if inPlace then
    A{[1 .. Length(A)]} := result.normal;
    result.normal := A;
  fi;
  return result;
end;

BindGlobal("EDIM_Rebind", function(name, value)
  MakeReadWriteGlobal(name);
  UnbindGlobal(name);
  BindGlobal(name, value);
end);

BindGlobal("EDIM_Replace", function(name)
  local original, replacement;
  original := ValueGlobal(name);
  replacement := EDIM_Replacements.(name);
  EDIM_Originals.(name) := original;
  EDIM_Rebind(name, function(arguments...)
    local result;
    result := replacement(arguments);
    if IsBool(result) then
      return CallFuncList(original, arguments);
    fi;
    return result;
  end);
end);

EDIM.ReplaceFunctions := function(wanted)
  local name;
  if not wanted in [true, false] then
    EDIM_Refuse("wanted", "be true or false");
  fi;
  for name in RecNames(EDIM_Replacements) do
    if wanted and EDIM_IsCompiled and not IsBound(EDIM_Originals.(name)) then
      EDIM_Replace(name);
    elif not wanted and IsBound(EDIM_Originals.(name)) then
      EDIM_Rebind(name, EDIM_Originals.(name));
      Unbind(EDIM_Originals.(name));
    fi;
  od;
end;
