"""The sweep's two tables: every function meets every matrix that it takes."""

from __future__ import annotations

from dataclasses import dataclass

# How far a function goes: those with long answers or slow algorithms leave out the larger sizes.
SMALL, MEDIUM, LARGE = range(3)


@dataclass(frozen=True)
class Function:
    name: str
    # In terms of the matrix A, and of the FACTS in braces.
    arguments: str = "A"
    needs: str = ""  # keys of CONDITIONS
    reach: int = LARGE
    fractions: bool = False
    answer: str = "result"  # the part that is unique; empty if none is
    # For a hook: other operations through which a method of ours would serve it.
    through: str = ""
    timed: str = ""  # the GAP function to time, where that is not the name's first word
    proves_rank: bool = False  # where its peer trusts the one that it is given


@dataclass(frozen=True)
class Matrix:
    name: str
    expression: str
    size: int
    fractions: bool


# Our side computes these once for each matrix. A rank modulo a prime is a lower bound, which is
# all that a condition needs.
CONDITIONS = {
    "square": "Length(A) = Length(A[1])",
    "independent": "RankMod(List(A, r -> r * Lcm(Set(r, DenominatorRat))), 2^31 - 1) = Length(A)",
    "unit": "RankMod(A, 251) = Length(A)",
    "several": "Length(A[1]) > 1",
    "factorable": "WithoutSmallPrimes(Product(ElementaryDivisorsIntMat(A))) < 10^12",
    "word": "Length(ElementaryDivisorsPPartRk(A, 2)) < 59",
}
FACTS = {
    "rank": "RankIntMat(A)",
    "exp": "Length(ElementaryDivisorsPPartRk(A, 2))",
    "det": "Product(ElementaryDivisorsIntMat(A))",
}
REGULAR = "square independent"
COEFFICIENTS = "CoefficientsOfUnivariatePolynomial(result)"

# Beside the library. One runs only if EDIM has a method for it.
HOOKS = [
    Function("ElementaryDivisorsMat"),
    Function("SmithNormalFormIntegerMat"),
    Function("InverseMatMod", "A, 251", "square"),
    Function("Decomposition", "A, [InRowLattice(A)], 5", "independent"),
    Function("DeterminantMat", needs="square", fractions=True, through="DeterminantMatDestructive"),
    Function("RankMat", fractions=True, through="RankMatDestructive"),
    Function("Inverse", needs="square", reach=MEDIUM, fractions=True, through="InverseMutable"),
    Function("NullspaceMat", fractions=True, through="NullspaceMatDestructive"),
    Function(
        "TriangulizedNullspaceMat", fractions=True, through="TriangulizedNullspaceMatDestructive"
    ),
    Function("SolutionMat", "A, InRowLattice(A)", fractions=True, through="SolutionMatDestructive"),
    Function("TriangulizedMat", fractions=True, through="TriangulizeMat"),
    Function("HermiteNormalFormIntegerMat"),
    Function("HermiteNormalFormIntegerMatTransform", reach=MEDIUM),
    Function("BaseIntMat"),
    Function("BaseIntersectionIntMats", "A, 2 * Reversed(A) + 1", reach=MEDIUM),
    Function("NullspaceIntMat"),
    Function("DiagonalizeMat", timed="Diagonalized"),
    Function("SolutionIntMat", "A, InRowLattice(A)"),
    Function("SemiEchelonMat", fractions=True, through="SemiEchelonMatDestructive"),
    Function(
        "SemiEchelonMatTransformation",
        reach=MEDIUM,
        fractions=True,
        through="SemiEchelonMatTransformationDestructive",
    ),
    Function("PROD", "A, A", "square", fractions=True),
    *(
        Function(name, "A", "square", MEDIUM, True, COEFFICIENTS, through=f"{name}MatrixNC")
        for name in ("CharacteristicPolynomial", "MinimalPolynomial")
    ),
]

# Beside EDIM 1.3.8.
ORIGINALS = [
    Function("ElementaryDivisorsPPartRk", "A, 2"),
    Function("ElementaryDivisorsPPartRk with rank", "A, 3, {rank}", reach=MEDIUM),
    Function("ElementaryDivisorsPPartRkI", "A, 2, {rank}", reach=MEDIUM),
    Function("ElementaryDivisorsPPartRkII", "A, 2, {rank}", reach=MEDIUM),
    Function("ElementaryDivisorsPPartRkExp", "A, 2, {rank}, {exp}", reach=MEDIUM),
    Function("ElementaryDivisorsPPartRkExpSmall", "A, 2, {rank}, {exp}, 0", "word"),
    Function("ElementaryDivisorsPPartHavasSterling", "A, 2, {exp}", reach=MEDIUM),
    Function("InverseRatMat", needs=REGULAR, reach=MEDIUM, fractions=True),
    Function("RationalSolutionIntMat", "A, Ramp(Length(A))", REGULAR, MEDIUM),
    Function("ExponentSquareIntMatFullRank", needs=REGULAR, reach=MEDIUM),
    Function("ElementaryDivisorsSquareIntMatFullRank", needs=REGULAR, reach=MEDIUM),
    Function(
        "ElementaryDivisorsIntMatDeterminant",
        "A, {det}, {rank}",
        "factorable",
        MEDIUM,
        answer="Filtered(result, d -> d <> 0)",  # 1.3.8 adds zeros
        proves_rank=True,
    ),
    # For a single number, 1.3.8 forgets the list around the multiplier.
    Function("GcdexIntLLL", "Last(A)", "several", SMALL, timed="v -> CallFuncList(GcdexIntLLL, v)"),
    Function("HermiteIntMatLLL", reach=SMALL),
    Function("HermiteIntMatLLLTrans", reach=SMALL),
    Function("SmithIntMatLLL", reach=SMALL),
    Function("SmithIntMatLLLTrans", reach=SMALL, answer="result[1]"),
    Function(
        "RatNumberFromModular",
        "CornerModulus(A), Corner(A), Corner(A), (1 - 1 / Corner(A)) mod CornerModulus(A)",
        reach=MEDIUM,
    ),
    Function("InverseIntMatMod", "A, 251", "square"),
    Function("HadamardBoundIntMat"),
    Function("CheapFactorsInt", "Corner(A)", reach=SMALL),
    Function("RankMod 2", "A, 2"),
    Function("RankMod 251", "A, 251"),
    Function("RankMod 2^89 - 1", "A, 2^89 - 1", reach=MEDIUM),
    Function("RankMod 6", "A, 6", reach=MEDIUM, answer=""),
    Function(
        "PAdicLinComb",
        "A, InverseIntMatMod(A, 251), 251, 10, Ramp(Length(A))",
        "square unit",
        MEDIUM,
    ),
]


def family(
    name: str,
    expression: str,
    small: tuple[int, ...] = (3, 12),
    medium: tuple[int, ...] = (50,),
    large: tuple[int, ...] = (),
    fractions: bool = False,
) -> list[Matrix]:
    """`expression` is in terms of n."""
    return [
        Matrix(f"{name} {n}", f"CallFuncList(n -> {expression}, [{n}])", size, fractions)
        for size, orders in ((SMALL, small), (MEDIUM, medium), (LARGE, large))
        for n in orders
    ]


MATRICES = [
    *family("random", "Families.Random(n, n, 100, 1)", (1, 2, 3, 4, 5, 6, 12)),
    *family("Gram", "Families.Gram(n)", (2, 4, 6, 12)),
    *family("upper triangular", "Families.Triangular(n, 100, 1)", large=(200,)),
    *family("lower triangular", "Structured.Band(n, n, 0, Structured.Positive)"),
    *family("unit triangular", "Structured.Band(n, 0, n, x -> 1)", large=(600,)),
    *family("unit lower triangular", "Structured.Band(n, n, 0, x -> 1)"),
    *family("tridiagonal", "Structured.Band(n, 1, 1, Structured.Positive)", (12,), large=(200,)),
    *family("banded", "Structured.Band(n, 4, 4, Structured.Positive)", (12,)),
    *family("rank 2", "Structured.LowRank(n, 2, 100)", large=(300,)),
    *family("rank 1 of 200 digits", "Structured.LowRank(n, 1, 10^200)", large=(400,)),
    *family("binomial", "Structured.Table(n, {i, j} -> Binomial(i - 1, j - 1))"),
    *family("Pascal", "Structured.Table(n, {i, j} -> Binomial(i + j - 2, j - 1))", large=(120,)),
    *family("Vandermonde", "Families.Vandermonde(n)", medium=(40,), large=(200,)),
    *family("j! Stirling2", "Structured.Surjections(n)", medium=(40,), large=(150,)),
    *family("Hankel of factorials", "Families.Hankel(n, Factorial)", medium=(30,), large=(80,)),
    *family("Hankel of Bell numbers", "Families.Hankel(n, Bell)", medium=(30,), large=(80,)),
    *family("scaled Hilbert", "Lcm([1 .. 2 * n - 1]) * Structured.Hilbert(n)", medium=(40,)),
    *family("Hilbert", "Structured.Hilbert(n)", (2, 3, 6, 12), fractions=True),
    *family("fractions", "Structured.Fractions(n)", (1, 2, 4, 12), fractions=True),
    *family("diagonal", "DiagonalMat(Ramp(n))", large=(300,)),
    *family("identity", "IdentityMat(n)", (1, 3, 12), large=(300,)),
    *family("permutation", "Families.Shuffled(IdentityMat(n), 1)"),
    *family("zero", "NullMat(n, n)", (1, 3, 12), large=(300,)),
    *family("Trefethen", "Families.Dense(Families.Trefethen(n))", (12,), large=(2000,)),
    *family("one row of 1000 bits", "Families.LongRow(n, 1000)", (3, 8), (30,)),
    *family("long last entry", "Families.LongPart(n, n, [n], [n], 100000)", (), (20,)),
    *family("long last column", "Families.LongPart(n, n, [1 .. n], [n], 30000)", (), (30,)),
    *family("single row", "Families.Random(1, n, 100, 1)", (5, 40), (2000,)),
    *family("single column", "Families.Random(n, 1, 100, 1)", (5, 40), (300,)),
    *family("wide", "Families.Random(n, 4 * n, 100, 1)", (2, 8), (30,)),
    *family("tall", "Families.Random(4 * n, n, 100, 1)", (2, 8), (30,)),
    *family("30 digits", "Families.Random(n, n, 10^30, 1)", (1, 2, 4, 8), (30,)),
    *family("70 digits", "Families.Random(n, n, 10^70, 1)", (), (16, 32)),
    *family("1000 digits", "Families.Random(n, n, 10^1000, 1)", (1, 2), (4, 8)),
]
