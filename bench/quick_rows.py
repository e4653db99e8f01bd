"""The rows of `make bench-quick`. Run as a script, it checks that no public operation lacks one."""

from __future__ import annotations

import re
import sys
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Operation:
    """Its GAP expressions may use the helpers in drivers/quick.g."""

    name: str  # its first word is the GAP function
    inputs: dict[str, str]  # GAP expressions for A, by name; those with `seed` run for each seed
    arguments: str = "A"
    answer: str = "result"  # the part of the result that is unique, which the base must give too
    check: str = "true"  # a condition on the rest
    timed: str = ""  # the GAP function to time, where that is not the name's first word

    def function(self) -> str:
        return self.timed or self.name.split()[0]


def inputs(dense: str, sparse: str, long: str) -> dict[str, str]:
    return {f"dense {dense}": dense, f"sparse {sparse}": sparse, f"long {long}": long}


# The sizes keep most calls under 30 ms.
LARGE = inputs("Gram(500, seed)", "Sparse(1500, 1500, seed)", "Long(30, 30, 500, seed)")
SQUARE = inputs("Dense(80, 80, seed)", "Regular(120, seed)", "Long(10, 10, 600, seed)")
REGULAR = inputs("Dense(200, 200, seed)", "Regular(250, seed)", "Long(20, 20, 600, seed)")
TALL = inputs("Dense(90, 60, seed)", "Scattered(150, 100, seed)", "Long(14, 10, 400, seed)")
WIDE = inputs("Dense(60, 90, seed)", "Echelon(80, 120, seed)", "Long(10, 14, 400, seed)")
ANY = inputs("Dense(90, 60, seed)", "Sparse(450, 300, seed)", "Long(14, 10, 400, seed)")
SMALL = inputs("Dense(30, 26, seed)", "Scattered(50, 40, seed)", "Long(7, 5, 200, seed)")
ECHELON = inputs(
    "Upper(Dense(60, 60, seed))", "Echelon(80, 80, seed)", "Upper(Long(9, 9, 600, seed))"
)
STORED = inputs(
    "Stored(Dense(200, 200, seed))", "Sparse(1500, 1500, seed)", "Stored(Long(30, 30, 500, seed))"
)
# With shorter files, the wait for the disk would hide the writer.
WRITTEN = inputs("Gram(500, seed)", "Sparse(30000, 30000, seed)", "Long(100, 100, 500, seed)")
COMPLEX = inputs("Complex(Dense, 50, seed)", "MatchingMaps(10)", "Complex(Long400, 6, seed)")
HAP_COMPLEX = {name: f"HapComplex({maps})" for name, maps in COMPLEX.items()}
# Only at this size do the products take most of an elimination's time.
WITH_LARGER = {**LARGE, "dense Gram 1500": "Gram(1500, 1)"}
# At these seeds the release takes about ten times as long as at its best.
HERMITE_CLIFF = {f"Random 500, seed {seed}": f"Dense(500, 500, {seed})" for seed in (1, 3, 4)}
# Neighbours of the inputs above on which a careless method is far slower.
TENSOR = {"Tensor(40)": "Families.Tensor(40)"}
LONG_COLUMN = {"LongColumn(40, 3000)": "Families.LongColumn(40, 3000)"}
SHORT_KERNEL = {"ShortKernel(24, 16, 3000)": "Families.ShortKernel(24, 16, 3000)"}
TRIANGLE = {"shuffled Triangular(150)": "Families.Shuffled(Families.Triangular(150, 10, 1), 1)"}
BLOCKS = {"Blocks(20, 5)": "Families.Dense(Families.Blocks(20, 5, 100, 1))"}
LONG_PART = {
    "long last entry": "Families.LongPart(20, 20, [20], [20], 30000)",
    "long last column": "Families.LongPart(20, 20, [1 .. 20], [20], 10000)",
}
COVER = {"a subgroup of index 6072": "Jobs.PSL2_23"}

# The release leaves these to the library, which is slow on them.
LITTLE = inputs("Dense(24, 24, seed)", "Regular(30, seed)", "Long(6, 6, 200, seed)")
RINGS = {
    "Cyclotomic(10)": "OverE5(10, 1)",
    "GF(32003)": "OverPrime(100, 32003, 1)",
    "GF(2^31 - 1)": "OverPrime(30, 2^31 - 1, 1)",
}
TABLE = {"the table of S9": "CharacterTable(SymmetricGroup(9))"}
PRINTED = "Printed(result)"

RANK = "RankIntMat(A)"
EXPONENT = "Length(ElementaryDivisorsPPartRk(A, 2))"
SYSTEM = "A, InRowLattice(A)"
SYSTEMS = "A, SomeInRowLattice(A)"
LIFTING = "A, InverseIntMatMod(A, 65521)"
FRACTION = "CornerModulus(A), Corner(A), Corner(A), (1 - 1 / Corner(A)) mod CornerModulus(A)"
GRAM = "ProductIntMat(A, TransposedMat(A))"
TRANSFORMS = "AreTransforms(result, A)"

FUNCTIONS = [
    Operation("ElementaryDivisorsPPartRk", WITH_LARGER, "A, 2"),
    Operation("ElementaryDivisorsPPartRk 3", WITH_LARGER | TENSOR, "A, 3"),
    Operation("ElementaryDivisorsPPartRkI", LARGE | TENSOR, f"A, 5, {RANK}"),
    Operation("ElementaryDivisorsPPartRkII", LARGE, f"A, 2, {RANK}"),
    Operation("ElementaryDivisorsPPartRkExp", LARGE, f"A, 2, {RANK}, {EXPONENT}"),
    Operation("ElementaryDivisorsPPartRkExpSmall", LARGE, f"A, 2, {RANK}, {EXPONENT}, 0"),
    Operation("ElementaryDivisorsPPartHavasSterling", LARGE, "A, 3, 4"),
    Operation("ElementaryDivisorsIntMat", WITH_LARGER),
    Operation("ElementaryDivisorsSquareIntMatFullRank", REGULAR),
    Operation("ElementaryDivisorsIntMatDeterminant", LARGE, f"A, 30, {RANK}"),
    Operation("CheapFactorsInt", SMALL, "Sum(A, row -> row * row) ^ 3 + 2, 200"),
    Operation("RankMod 2", LARGE, "A, 2"),
    Operation("RankMod 251", WITH_LARGER, "A, 251"),
    Operation("RankMod 2^31 - 1", WITH_LARGER, "A, 2^31 - 1"),
    Operation("RankMod 2^89 - 1", LARGE, "A, 2^89 - 1"),
    Operation("InverseIntMatMod", REGULAR, "A, 65521"),
    Operation("InverseRatMat", SQUARE | BLOCKS),
    Operation("RationalSolutionIntMat", REGULAR, "A, Ramp(Length(A))"),
    Operation("RationalSolutionsIntMat", TALL, SYSTEMS),
    Operation("RationalNullspaceIntMat", TALL | SHORT_KERNEL),
    Operation("RankIntMat", LARGE),
    Operation("ExponentSquareIntMatFullRank", REGULAR),
    Operation("RatNumberFromModular", SMALL, FRACTION),
    Operation("HadamardBoundIntMat", REGULAR),
    Operation("PAdicLinComb", REGULAR, f"{LIFTING}, 65521, 30, Ramp(Length(A))"),
    Operation("LLLIntMat", SMALL, answer="HermiteIntMat(result)"),
    Operation("LLLIntMatTrans", SMALL, answer="HermiteIntMat(result[1])", check=TRANSFORMS),
    Operation("LLLGramIntMat", SMALL, GRAM, "ElementaryDivisorsIntMat(result[1])"),
    Operation("ShortVectorsIntMat", SMALL, f"{GRAM} + IdentityMat(Length(A)), 2"),
    Operation("GcdexIntLLL", WIDE, "A[1]"),
    Operation("HermiteIntMatLLL", SMALL),
    Operation("HermiteIntMatLLLTrans", SMALL, answer="result[1]", check=TRANSFORMS),
    Operation("SmithIntMatLLL", SMALL),
    Operation("SmithIntMatLLLTrans", SMALL, answer="result[1]", check=TRANSFORMS),
    Operation("HermiteIntMat", ANY | HERMITE_CLIFF | LONG_COLUMN),
    Operation("HermiteIntMat square", REGULAR),
    Operation("HermiteIntMatTrans", TALL, answer="result[1]", check=TRANSFORMS),
    Operation("SmithIntMatTrans", TALL | BLOCKS, answer="result[1]", check=TRANSFORMS),
    Operation("DetIntMat", REGULAR | TRIANGLE),
    Operation("IntegralNullspaceIntMat", ANY | SHORT_KERNEL),
    Operation("NullspaceIntMatMod", ANY, "A, 360"),
    Operation("IntegralSolutionsIntMat", TALL, SYSTEMS, answer="result * A"),
    Operation("SaturationIntMat", WIDE),
    Operation(
        "CokernelIntMat",
        LARGE | LONG_COLUMN,
        answer="result.invariants",
        check="IsCokernel(result, A)",
    ),
    Operation("ProductIntMat", LARGE, "A, A", answer="RowCombination(result)"),
    Operation("CharPolyIntMat", SQUARE),
    Operation("MinPolyIntMat", SQUARE),
    Operation("SolutionsIntMatMod", TALL, f"{SYSTEMS}, 360", answer="result * A mod 360"),
    Operation("EchelonIntMatMod", WIDE, "A, 251"),
    Operation("HomologyIntMats", COMPLEX),
    Operation(
        "HomologyGeneratorsIntMats", COMPLEX, "A, 1", "result.orders", "AreCycles(result, A)"
    ),
    Operation("HomologyIntMats mod 2", COMPLEX, "A, rec(modulus := 2)"),
    Operation("SimplicialBoundariesIntMat", TALL, "Facets(A)", answer="List(result, NrRows)"),
    Operation("ReadIntMat", LARGE, "Saved(A)", answer="RowCombination(result)"),
    Operation(
        "WriteIntMat", WRITTEN, "A", answer="RowCombination(ReadIntMat(result))", timed="Saved"
    ),
    Operation("SparseIntMat", REGULAR, answer="RowCombination(result)"),
    Operation("Unpack", STORED, answer="RowCombination(result)"),
    Operation("\\* of a vector", STORED, "Ramp(NrRows(A)), A"),
    Operation("\\* of sparse matrices", STORED, "A, A", answer="RowCombination(result)"),
    Operation("\\[\\]", STORED, "A, 7"),
    Operation("\\{\\}", STORED, "A, [7, 1, 7]", answer="RowCombination(result)"),
    Operation("MatElm", STORED, "A, 7, 7"),
    Operation("TransposedMat", STORED, answer="RowCombination(result)"),
    Operation("\\+", STORED, "A, A", answer="RowCombination(result)"),
    Operation("\\^", STORED, "A, 2", answer="RowCombination(result)"),
    Operation("EDIM.DecompositionInt", WIDE, f"{SYSTEMS}, 5"),
    Operation("EDIM.LinearIndependentColumns", WIDE),
    Operation("EDIM.InverseMatMod", REGULAR, "A, 65521"),
    Operation("EDIM.PadicCoefficients", REGULAR, f"{LIFTING}, Ramp(Length(A)), 65521, 30"),
]

HOOKS = [
    Operation("ElementaryDivisorsMat", REGULAR | LONG_PART),
    Operation("SmithNormalFormIntegerMat", TALL),
    Operation("DiagonalizeMat", TALL, timed="Diagonalized"),
    Operation("HermiteNormalFormIntegerMat", TALL),
    Operation("HermiteNormalFormIntegerMatTransform", ECHELON),
    Operation("BaseIntMat", WIDE),
    Operation("BaseIntersectionIntMats", SMALL, "A, 2 * Reversed(A) + 1"),
    Operation("NullspaceIntMat", TALL),
    Operation("SolutionIntMat", WIDE, SYSTEM),
    Operation("InverseMatMod", REGULAR, "A, 65521"),
    Operation("Decomposition", WIDE, f"{SYSTEMS}, 5"),
    Operation("RankMatDestructive", REGULAR),
    Operation("DeterminantMatDestructive", REGULAR | LONG_PART),
    Operation("NullspaceMat", TALL),
    Operation("NullspaceMatDestructive", TALL),
    Operation("TriangulizedNullspaceMatDestructive", TALL),
    Operation("SolutionMatDestructive", SQUARE, "A, Sum(A) + 1"),
    Operation("TriangulizeMat", WIDE, timed="TriangulizedMat"),
    Operation("InverseMutable", SQUARE | BLOCKS),
    Operation("InverseSameMutability", SQUARE, "A / 6"),
    Operation("SemiEchelonMatDestructive", SMALL, timed="SemiEchelonMat"),
    Operation(
        "SemiEchelonMatTransformationDestructive",
        SMALL,
        timed="SemiEchelonMatTransformation",
    ),
    Operation("CharacteristicPolynomialMatrixNC", LITTLE, "Rationals, A, 1", PRINTED),
    Operation("MinimalPolynomialMatrixNC", LITTLE, "Rationals, A, 1", PRINTED),
    Operation("\\* of lists", SQUARE | RINGS, "A, A", PRINTED),
    Operation("InverseMutable over other rings", RINGS, answer=PRINTED),
    Operation(
        "DeterminantMatDestructive of a pencil",
        {"Dense(10)": "Pencil(Dense(10, 10, 1))"},
        answer=PRINTED,
        timed="DeterminantMat",
    ),
    Operation("MatScalarProducts", TABLE, "A, Irr(A), Irr(A)"),
    Operation("AbelianInvariants", COVER, timed="images -> Jobs.Cover(images)()"),
]
# These come last, since HAP changes the speed of the GAP that loads it.
HAP_HOOKS = [Operation("Homology", HAP_COMPLEX, "A, 1")]
# The whole job GaussEchelon times these, which come to the engine as NullspaceMat does.
GAUSS = {
    "RankDestructive",
    "KernelEchelonMatDestructive",
    "EchelonMatDestructive",
    "EchelonMatTransformationDestructive",
}

# These compute nothing, or are the library's own.
EXEMPT = {"InfoInfoEDIM", "EDIM.IntegralizedMat", "NrRows", "NrCols", "ViewString", "String", "\\="}
EXEMPT |= {"EDIM.ReplaceFunctions"}
# These methods for sparse matrices do little, or are one call of an operation that has a row.
EXEMPT |= {"DimensionsMat", "IsZero", "RankMat", "\\-"}
EXEMPT |= {"AdditiveInverseMutable", "AdditiveInverseSameMutability"}
# A method's operation may also be a parameter, whose name is in lower case.
PUBLIC = r'DeclareGlobalFunction\("(\w+)"|^(EDIM\.\w+) :=|Install(?:Other)?Method\(([A-Z\\]\S*),'


def require_every_operation() -> None:
    source = "\n".join(path.read_text() for path in Path("gap").glob("*.g[di]"))
    public = {"".join(groups) for groups in re.findall(PUBLIC, source, re.MULTILINE)}
    listed = {row.name.split()[0] for row in (*FUNCTIONS, *HOOKS, *HAP_HOOKS)} | GAUSS | EXEMPT
    if public - listed:
        sys.exit(f"bench/quick_rows.py has no row for {', '.join(sorted(public - listed))}")
    if listed - public:
        sys.exit(f"gap/ does not define {', '.join(sorted(listed - public))}")


if __name__ == "__main__":
    require_every_operation()
