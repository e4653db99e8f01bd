# Here GAP's library does the operations of the kernel module, for a package that
# has not been compiled. The arguments have been checked, and matrices are lists.

BindGlobal("EDIM_Uncompiled", rec());

BindGlobal("EDIM_IsEmpty", A -> EDIM_NrCols(A) = 0);

# IdentityMat(0) is not a list.
BindGlobal("EDIM_Identity", n -> IdentityMat(n + 1){[1 .. n]}{[1 .. n]});

BindGlobal("EDIM_SymmetricResidue", {x, m} -> QuoInt(m, 2) - (QuoInt(m, 2) - x) mod m);

# Counts the divisors that each of p, p^2, ... divides, up to the first 0.
BindGlobal("EDIM_CountMultiples", function(divisors, p)
  local exponents;
  exponents := List(divisors, d -> PValuation(d, p));
  return List([1 .. MaximumList(exponents, -1) + 1],
              i -> Number(exponents, e -> e >= i));
end);

EDIM_Uncompiled.Check := A -> 0;

EDIM_Uncompiled.Unpack := IdFunc;

EDIM_Uncompiled.Write := {A, file, format} -> "writing files needs EDIM to be compiled";

EDIM_Uncompiled.Divisors := function(A)
  if EDIM_IsEmpty(A) then
    return [];
  fi;
  return Filtered(ElementaryDivisorsMat(Integers, A), d -> d <> 0);
end;

EDIM_Uncompiled.Rank := A -> Length(EDIM_Uncompiled.IndependentColumns(A));

EDIM_Uncompiled.PPart := function(A, p, rk, exp)
  local divisors, counts;
  if rk = 0 then
    return [];
  fi;
  divisors := EDIM_Uncompiled.Divisors(A);
  counts := EDIM_CountMultiples(divisors, p);
  if not rk in [fail, Length(divisors)]
      or (exp <> fail and Length(counts) > exp + 1) then
    return fail;
  fi;
  return counts;
end;

EDIM_Uncompiled.TruncatedPPart := function(A, p, d)
  local divisors;
  divisors := Filtered(EDIM_Uncompiled.Divisors(A), x -> PValuation(x, p) <= d);
  return Filtered(EDIM_CountMultiples(divisors, p), count -> count > 0);
end;

EDIM_Uncompiled.DivisorsAt := function(A, factors, rk)
  local divisors;
  divisors := EDIM_Uncompiled.Divisors(A);
  if rk = fail then
    rk := Minimum(Length(A), EDIM_NrCols(A));
  fi;
  if rk <> Length(divisors) then
    return fail;
  fi;
  return List(divisors, d ->
    GcdInt(d, PowerModInt(Product(factors[1]), Log2Int(d) + 1, d)));
end;

EDIM_Uncompiled.RankMod := function(A, m)
  local divisors, Split;
  divisors := EDIM_Uncompiled.Divisors(A);
  Split := function(f)
    local g;
    g := First(List(divisors, d -> GcdInt(d, f)), g -> g <> 1 and g <> f);
    if g = fail then
      return [f];
    fi;
    return Union(List(Union(CheapFactorsInt(g), CheapFactorsInt(f / g)),
                      Split));
  end;
  return List(Split(m), f -> [f, Number(divisors, d -> d mod f <> 0)]);
end;

EDIM_Uncompiled.Inverse := function(A)
  if EDIM_IsEmpty(A) then
    return [];
  fi;
  return InverseMutable(A);
end;

EDIM_Uncompiled.InverseMod := function(A, m)
  local inverse;
  inverse := EDIM_Uncompiled.Inverse(A);
  if inverse = fail
      or ForAny(Flat(inverse), x -> GcdInt(DenominatorRat(x), m) > 1) then
    return fail;
  fi;
  return List(inverse, row -> List(row, x -> EDIM_SymmetricResidue(x, m)));
end;

EDIM_Uncompiled.Exponent := function(A, nr)
  local inverse;
  inverse := EDIM_Uncompiled.Inverse(A);
  if inverse = fail then
    return fail;
  elif nr <> fail then
    inverse := inverse{[1 .. nr]};
  fi;
  return Lcm(Union([1], List(Flat(inverse), DenominatorRat)));
end;

EDIM_Uncompiled.SolveAny := function(A, B)
  if EDIM_IsEmpty(A) then
    return List(B, b -> ListWithIdenticalEntries(Length(A), 0));
  fi;
  return List(B, b -> SolutionMat(A, b));
end;

EDIM_Uncompiled.Solve := function(A, B)
  local solutions;
  if EDIM_Uncompiled.Rank(A) < Length(A) then
    return fail;
  fi;
  solutions := EDIM_Uncompiled.SolveAny(A, B);
  return [solutions, Lcm(Union([1], List(Flat(solutions), DenominatorRat)))];
end;

EDIM_Uncompiled.IntegralSolutions := {A, B, bound} ->
  List(EDIM_Uncompiled.SolveAny(A, B), x -> First([x], x -> x <> fail
    and ForAll(x, entry -> IsInt(entry) and AbsInt(entry) <= bound)));

EDIM_Uncompiled.Nullspace := function(A)
  if EDIM_IsEmpty(A) then
    return EDIM_Identity(Length(A));
  fi;
  # Each row of this basis holds a 1, so its least integral multiple is primitive.
  return List(NullspaceMat(A),
              x -> ShallowCopy(x * Lcm(List(x, DenominatorRat))));
end;

EDIM_Uncompiled.IndependentColumns := function(A)
  if EDIM_IsEmpty(A) then
    return [];
  fi;
  return LinearIndependentColumns(A);
end;

EDIM_Uncompiled.HadamardBound := A ->
  RootInt(Product(A, row -> Maximum(1, Sum(row, x -> x ^ 2))));

# The library's digits lie in [-p/2, p/2[, hence the signs. It wants <A> square.
EDIM_Uncompiled.Digits := function(A, inverse, p, steps, v)
  local zeros, digits, rest;
  if ForAny(inverse, row -> EDIM_PositionUnfit(row, IsInt) <> fail) then
    return false;
  fi;
  zeros := ListWithIdenticalEntries(Maximum(0, Length(v[1]) - Length(A)), 0);
  digits := PadicCoefficients(Concatenation(A, List(zeros, x -> 0 * v[1])),
    List(inverse, row -> Concatenation(row, zeros)), -v[1], p, steps);
  rest := Remove(digits);
  if not ForAll(Flat([digits, rest]), IsInt) then
    return fail;
  fi;
  return Concatenation(List(digits, x -> -x{[1 .. Length(A)]}), [-rest]);
end;

# The first remainder below <k> in Euclid's algorithm is the only candidate.
EDIM_Uncompiled.RationalFromResidue := function(n, k, l, x)
  local pair;
  pair := [[n, 0], [x mod n, 1]];
  while pair[2][1] >= k do
    pair := [pair[2], pair[1] - QuoInt(pair[1][1], pair[2][1]) * pair[2]];
  od;
  if AbsInt(pair[2][2]) > l or GcdInt(pair[2][2], n) > 1 then
    return fail;
  fi;
  return pair[2][1] / pair[2][2];
end;

EDIM_Uncompiled.HermiteWithTransform := function(A)
  local form;
  if EDIM_IsEmpty(A) then
    return [List(A, ShallowCopy), EDIM_Identity(Length(A))];
  fi;
  form := HermiteNormalFormIntegerMatTransform(A);
  return List([form.normal, form.rowtrans], MutableCopyMatrix);
end;

EDIM_Uncompiled.Hermite := A -> EDIM_Uncompiled.HermiteWithTransform(A)[1];

EDIM_Uncompiled.ExtendedGcd := function(numbers)
  local form;
  form := EDIM_Uncompiled.HermiteWithTransform(TransposedMat(numbers));
  return [form[1][1][1], form[2][1]];
end;

EDIM_Uncompiled.SmithWithTransforms := function(A)
  local form;
  if EDIM_IsEmpty(A) then
    return [List(A, ShallowCopy), EDIM_Identity(Length(A)), []];
  fi;
  form := SmithNormalFormIntegerMatTransforms(A);
  return List([form.normal, form.rowtrans, form.coltrans], MutableCopyMatrix);
end;

EDIM_Uncompiled.HermiteForm := EDIM_Uncompiled.Hermite;

EDIM_Uncompiled.HermiteFormWithTransform := EDIM_Uncompiled.HermiteWithTransform;

EDIM_Uncompiled.Kernel := function(A)
  if EDIM_IsEmpty(A) then
    return EDIM_Identity(Length(A));
  fi;
  return List(NullspaceIntMat(A), ShallowCopy);
end;

# No vector of the larger kernel vanishes in its first places, so these are still
# a Hermite basis.
EDIM_Uncompiled.KernelMod := function(A, m)
  local kernel;
  kernel := EDIM_Uncompiled.Kernel(
    Concatenation(A, m * EDIM_Identity(EDIM_NrCols(A))));
  return Filtered(List(kernel, x -> x{[1 .. Length(A)]} mod m),
                  x -> not IsZero(x));
end;

EDIM_Uncompiled.Saturation := function(A)
  local Orthogonal;
  Orthogonal := rows -> EDIM_Uncompiled.Kernel(
    List([1 .. EDIM_NrCols(A)], j -> List(rows, row -> row[j])));
  return Orthogonal(Orthogonal(A));
end;

# These operations also get the numbers of columns, which no empty list shows,
# and whether all matrices were sparse.
BindGlobal("EDIM_UncompiledWithShapes", rec());

EDIM_UncompiledWithShapes.Determinant := function(A, cols, sparse)
  if Length(A) <> cols[1] then
    return StringFormatted("<A> must be square, not {} x {}", Length(A), cols[1]);
  elif EDIM_IsEmpty(A) then
    return 1;
  fi;
  return DeterminantIntMat(A);
end;

EDIM_UncompiledWithShapes.SmithFormWithTransforms := function(A, cols, sparse)
  if Length(A) = 0 then
    return [[], [], EDIM_Identity(cols[1])];
  fi;
  return EDIM_Uncompiled.SmithWithTransforms(A);
end;

EDIM_UncompiledWithShapes.SolveIntegral := function(A, B, cols, sparse)
  if Length(B) > 0 and cols[1] <> cols[2] then
    return StringFormatted("<B> must have rows of length {}, not {}",
                           cols[1], cols[2]);
  fi;
  return List(B, function(b)
    if ForAll(b, IsZero) then
      return ListWithIdenticalEntries(Length(A), 0);
    elif Length(A) = 0 then
      return fail;
    fi;
    return ShallowCopy(SolutionIntMat(A, b));
  end);
end;

# The engine returns rows as a record if they are to be sparse.
BindGlobal("EDIM_AsResult", function(rows, cols, sparse)
  if not sparse then
    return rows;
  fi;
  return rec(rows := Length(rows), cols := cols,
             entries := SparseIntMat(rows)![3]);
end);

EDIM_UncompiledWithShapes.Cokernel := function(A, cols, sparse)
  local form, orders, kept;
  form := EDIM_UncompiledWithShapes.SmithFormWithTransforms(A, cols, sparse);
  orders := List([1 .. cols[1]], j -> Sum(form[1], row -> row[j]));
  kept := PositionsProperty(orders, d -> d <> 1);
  return [orders{kept},
    EDIM_AsResult(List(form[3], row -> row{kept}), Length(kept), sparse),
    EDIM_AsResult(EDIM_Uncompiled.Inverse(form[3]){kept}, cols[1], sparse)];
end;

EDIM_UncompiledWithShapes.Product := function(A, B, cols, sparse)
  local product;
  if Length(B) <> cols[1] and Length(A) + cols[1] > 0 then
    return StringFormatted("<B> must have {} rows, not {}", cols[1], Length(B));
  elif EDIM_IsEmpty(A) or EDIM_IsEmpty(B) then
    product := List(A, row -> ListWithIdenticalEntries(cols[2], 0));
  else
    product := List(A, row -> ShallowCopy(row * B));
  fi;
  return EDIM_AsResult(product, cols[2], sparse);
end;

# Checks and sorts the entries of a sparse matrix.
EDIM_Uncompiled.Load := function(A)
  local triples, places, twice, i;
  i := First([1, 2], i -> A![i] >= 2 ^ 32);
  if i <> fail then
    return StringFormatted("<{}> must be less than 2^32", ["rows", "cols"][i]);
  fi;
  triples := ListN(A![3][1], A![3][2], A![3][3], {i, j, x} -> [i, j, x]);
  i := PositionProperty(triples,
    t -> not t[1] in [1 .. A![1]] or not t[2] in [1 .. A![2]]);
  if i <> fail then
    return StringFormatted(
      "<entries> has a position outside the {} x {} matrix, as item {}",
      A![1], A![2], i);
  fi;
  places := List(triples, t -> t{[1, 2]});
  twice := First(Collected(places), pair -> pair[2] > 1);
  if twice <> fail then
    twice := Positions(places, twice[1]);
    return StringFormatted(
      "<entries> has one position twice, as items {} and {}",
      twice[1], twice[2]);
  fi;
  triples := Filtered(SortedList(triples), t -> t[3] <> 0);
  return rec(rows := A![1], cols := A![2],
             entries := List([1 .. 3], k -> List(triples, t -> t[k])));
end;

# gap/uncompiled_homology.gi fills this record.
BindGlobal("EDIM_UncompiledOnComplexes", rec());

# These two take the place of the kernel module's functions.

BindGlobal("EDIM_IsPlainRows", A -> IsPlistRep(A) and IsDenseList(A)
  and ForAll(A, row -> IsPlistRep(row) and Length(row) = Length(A[1])));

BindGlobal("EDIM_Engine", function(operation, arguments, threads, verbose)
  local count, cols, sparse, A, i, k;
  if IsSparseIntMat(arguments[1]) and operation = "Load" then
    return EDIM_Uncompiled.Load(arguments[1]);
  elif IsBound(EDIM_UncompiledOnComplexes.(operation)) then
    return CallFuncList(EDIM_UncompiledOnComplexes.(operation), arguments);
  elif not IsBound(EDIM_Uncompiled.(operation))
      and not IsBound(EDIM_UncompiledWithShapes.(operation)) then
    return "this function needs EDIM to be compiled";
  fi;
  count := 1;
  if operation in ["Product", "SolveIntegral"] then
    count := 2;
  fi;
  sparse := ForAll(arguments{[1 .. count]}, IsSparseIntMat);
  arguments := ShallowCopy(arguments);
  cols := [];
  for i in [1 .. count] do
    A := arguments[i];
    if IsStringRep(A) then
      return "reading files needs EDIM to be compiled";
    elif IsSparseIntMat(A) then
      cols[i] := A![2];
      arguments[i] := List([1 .. A![1]], k -> ListWithIdenticalEntries(A![2], 0));
      for k in [1 .. Length(A![3][1])] do
        arguments[i][A![3][1][k]][A![3][2][k]] := A![3][3][k];
      od;
    elif IsList(A) then
      cols[i] := EDIM_NrCols(A);
      if ForAny(A, row -> Length(row) <> cols[i]
                or EDIM_PositionUnfit(row, IsInt) <> fail) then
        return false;
      fi;
    fi;
  od;
  if IsBound(EDIM_UncompiledWithShapes.(operation)) then
    return CallFuncList(EDIM_UncompiledWithShapes.(operation),
                        Concatenation(arguments, [cols, sparse]));
  fi;
  return CallFuncList(EDIM_Uncompiled.(operation), arguments);
end);

BindGlobal("EDIM_TinyDivisors", ReturnFail);
BindGlobal("EDIM_TinyHermite", ReturnFail);
BindGlobal("EDIM_TinyIsIntegral", ReturnFalse);
BindGlobal("EDIM_TinyPPart", ReturnFalse);
BindGlobal("EDIM_TinyRankOne", ReturnFalse);
