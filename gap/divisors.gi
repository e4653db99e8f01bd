# One engine serves all variants. <p> is a prime, and <rk> and <exp> are counts
# or fail.
BindGlobal("EDIM_PPart", function(A, p, rk, exp, verbose)
  local counts;
  counts := EDIM_TinyPPart(A, p, rk, exp);
  if not IsIdenticalObj(counts, false) then
    return counts;
  fi;
  A := EDIM_Source(A);
  counts := EDIM_ResultIfIntegral("PPart", [A, p, rk, exp],
                                  verbose or InfoLevel(InfoEDIM) > 0);
  if IsIdenticalObj(counts, false) then
    EDIM_RefuseEntries("PPart", A);
  fi;
  return counts;
end);

BindGlobal("EDIM_OptionalRank", function(optional, usage)
  if Length(optional) = 0 then
    return fail;
  fi;
  EDIM_RequireAtMost(optional, 1, usage);
  return EDIM_CheckedCount("rk", optional[1]);
end);

InstallGlobalFunction(ElementaryDivisorsPPartRk, function(A, p, rk...)
  rk := EDIM_OptionalRank(rk, "ElementaryDivisorsPPartRk(<A>, <p>[, <rk>])");
  EDIM_RequirePrime("p", p);
  return EDIM_PPart(A, p, rk, fail, false);
end);

InstallGlobalFunction(ElementaryDivisorsPPartRkI, function(A, p, rk)
  EDIM_RequirePrime("p", p);
  return EDIM_PPart(A, p, EDIM_CheckedCount("rk", rk), fail, false);
end);

InstallGlobalFunction(ElementaryDivisorsPPartRkII,
  {A, p, rk} -> ElementaryDivisorsPPartRkI(A, p, rk));

InstallGlobalFunction(ElementaryDivisorsPPartRkExp, function(A, p, rk, exp)
  EDIM_RequirePrime("p", p);
  return EDIM_PPart(A, p, EDIM_CheckedCount("rk", rk),
                    EDIM_CheckedCount("exp", exp), false);
end);

# Tells whether version 1.3.8 could compute modulo <p>^(<exp> + 1) in machine words.
BindGlobal("EDIM_FitsWords", function(p, exp)
  local q, product;
  if exp >= 60 then
    return false;
  fi;
  q := p ^ (exp + 1);
  product := (q - 1) * (p - 1);
  # Small integers end at 2^60.
  return IsSmallIntRep(q) and (IsSmallIntRep(product) or product < 2 ^ 64);
end);

# For each small prime, the exponents below this pass EDIM_FitsWords.
BindGlobal("EDIM_WordExponents", ListWithIdenticalEntries(1000, 0));
EDIM_WordExponents{Primes} := List(Primes, p -> LogInt(2 ^ 59, p) - 1);

if EDIM_IsCompiled then
  InstallGlobalFunction("ElementaryDivisorsPPartRkExpSmall",
  function(A, p, rk, exp, il)
    local counts;
    # The checks below take longer than the usual call on a small matrix.
    if IsInt(p) and IsInt(rk) and IsInt(exp) and 0 < p and p < 1000
        and exp < EDIM_WordExponents[p] and IsIdenticalObj(il, 0) then
      counts := EDIM_TinyPPart(A, p, rk, exp);
      if IsIdenticalObj(counts, false) and EDIM_IsPlainRows(A)
          and InfoLevel(InfoEDIM) = 0 then
        counts := EDIM_Engine("PPart", [A, p, rk, exp],
                              GAPInfo.UserPreferences.edim.Threads, false);
      fi;
      if IsPlistRep(counts) or IsIdenticalObj(counts, fail) then
        return counts;
      fi;
    fi;
    EDIM_RequirePrime("p", p);
    rk := EDIM_CheckedCount("rk", rk);
    exp := EDIM_CheckedCount("exp", exp);
    EDIM_RequireInteger("il", il);
    # The engine has no such limit, but programs rely on this error.
    if not EDIM_FitsWords(p, exp) then
      ErrorNoReturn("exponent too large, ",
                    "see ?ElementaryDivisorsPPartRkExpSmall");
    elif il > 0 then
      PrintTo("*errout*", "#I  EDIM: ", p, "-part for rank ", rk, "\n");
    fi;
    return EDIM_PPart(A, p, rk, exp, il > 0);
  end);
fi;

InstallGlobalFunction(ElementaryDivisorsPPartHavasSterling, function(A, p, d)
  EDIM_RequirePrime("p", p);
  return EDIM_Run("TruncatedPPart", EDIM_Source(A), p, EDIM_CheckedCount("d", d));
end);

InstallGlobalFunction(ElementaryDivisorsIntMat,
  A -> EDIM_Run("Divisors", EDIM_Source(A)));

InstallGlobalFunction(ElementaryDivisorsSquareIntMatFullRank,
function(A, hints...)
  EDIM_CheckHints(hints, 2,
    "ElementaryDivisorsSquareIntMatFullRank(<A>[, <p>[, <nr>]])");
  if Length(hints) = 2 then
    EDIM_RequireAtLeast("nr", hints[2], 0);
  fi;
  A := EDIM_SquareRows("A", A);
  # A kernel vector costs less than the divisors of a singular matrix, and the
  # rank modulo a small prime nearly always spares the search for one.
  if EDIM_Run("RankMod", A, 251)[1][2] < Length(A)
      and EDIM_Run("Exponent", A, 0) = fail then
    return fail;
  fi;
  return EDIM_Run("Divisors", A);
end);

# Returns integers with the same primes as <det>.
BindGlobal("EDIM_DeterminantFactors", function(det)
  local IsPower;
  if IsInt(det) and det <> 0 then
    return [det];
  fi;
  IsPower := pair -> IsDenseList(pair) and Length(pair) = 2
    and ForAll(pair, IsInt) and pair[1] <> 0 and pair[2] >= 0;
  if not IsDenseList(det) or not ForAll(det, IsPower) then
    EDIM_Refuse("det", "be a nonzero integer or a list of pairs ",
                "[prime, multiplicity]");
  fi;
  return List(Filtered(det, pair -> pair[2] > 0), pair -> pair[1]);
end);

InstallGlobalFunction(ElementaryDivisorsIntMatDeterminant,
function(A, det, rk...)
  local divisors;
  # With right hints, the usual call on a tiny matrix needs no more.
  divisors := EDIM_TinyDivisors(A);
  if IsPlistRep(divisors) and IsInt(det) and det <> 0
      and (Length(divisors) = 0 or det mod divisors[Length(divisors)] = 0)
      and Length(rk) = 1 and IsIdenticalObj(rk[1], Length(divisors)) then
    return divisors;
  elif Length(rk) = 1 and IsIdenticalObj(rk[1], 1) and IsInt(det) and det <> 0
      and EDIM_TinyRankOne(A) and GcdInt(det, A[1][1]) = 1 then
    return [1];
  fi;
  rk := EDIM_OptionalRank(rk,
    "ElementaryDivisorsIntMatDeterminant(<A>, <det>[, <rk>])");
  return EDIM_Run("DivisorsAt", EDIM_Source(A),
                  [EDIM_DeterminantFactors(det)], rk);
end);

# Returns the <factors>, with each perfect power among them taken apart.
BindGlobal("EDIM_WithoutPowers", function(factors, nr)
  local parts, factor, root;
  parts := [];
  for factor in factors do
    root := factor;
    if factor > 10 ^ 6 and not factor in Primes2 then
      root := SmallestRootInt(factor);
    fi;
    if root = factor then
      Add(parts, factor);
    else
      Append(parts, Concatenation(ListWithIdenticalEntries(
        LogInt(factor, root), CheapFactorsInt(root, nr))));
    fi;
  od;
  Sort(parts);
  return parts;
end);

BindGlobal("EDIM_ProductOfPrimes", Product(Primes));

InstallGlobalFunction(CheapFactorsInt, function(n, optional...)
  local nr, factors, rest, small, large, p, DivideOut;
  EDIM_RequireInteger("n", n);
  nr := 2000;
  if Length(optional) > 0 then
    EDIM_RequireAtMost(optional, 1, "CheapFactorsInt(<n>[, <nr>])");
    nr := optional[1];
    EDIM_RequireAtLeast("nr", nr, 0);
  fi;
  # The library's trial division settles these.
  if AbsInt(n) < 1000000 then
    return FactorsInt(n);
  fi;
  # One gcd does the work of most trial divisions.
  factors := [];
  rest := AbsInt(n);
  small := GcdInt(rest, EDIM_ProductOfPrimes);
  DivideOut := function(p)
    while rest mod p = 0 do
      Add(factors, p);
      rest := QuoInt(rest, p);
    od;
  end;
  if small > 1 then
    Perform(FactorsInt(small), DivideOut);
  fi;
  # These are the primes that the library has met.
  for p in Primes2 do
    if p * p > rest then
      break;
    elif rest mod p = 0 then
      DivideOut(p);
    fi;
  od;
  Perform(Filtered(ProbablePrimes2, p -> rest mod p = 0), DivideOut);
  if rest > 1000000 and not (IsSmallIntRep(rest) and EDIM_IsPrime(rest)) then
    large := EDIM_WithoutPowers([rest], nr);
    # FactorsInt would announce each probable prime that it has met before.
    if Length(large) = 1 then
      large := Concatenation(FactorsRho(rest, 1, 16, nr
                                        : UseProbabilisticPrimalityTest));
      # What is left after the rho method has found a factor may be a power.
      if Length(large) > 1 then
        large := EDIM_WithoutPowers(large, nr);
      fi;
    fi;
    Append(factors, large);
  elif rest > 1 then
    Add(factors, rest);
  fi;
  Sort(factors);
  if n < 0 then
    factors[1] := -1 * factors[1];
  fi;
  return factors;
end);
