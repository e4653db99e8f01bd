"""The walk's tables: each operation of quick_rows.py meets every axis that its domain allows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Callable

import quick_rows as q


@dataclass(frozen=True)
class Domain:
    rows: int
    cols: int
    needs: str = ""  # words of `Axis.keeps`
    argument: str = "A"  # what the operation takes in place of the matrix A


REGULAR = "square independent"
# An operation has the domain of its first input in quick_rows.py, or else the default.
DEFAULT = Domain(60, 60, REGULAR)
BY_INPUTS = [
    (q.LARGE, Domain(360, 360)),
    (q.REGULAR, Domain(150, 150, REGULAR)),
    (q.TALL, Domain(90, 60)),
    (q.WIDE, Domain(60, 90)),
    (q.SMALL, Domain(36, 30)),
    (q.STORED, Domain(150, 150, "square", "Stored(A)")),
    (q.COMPLEX, Domain(90, 60, "", "[A]")),
]
# These take other matrices than their inputs there, or are too slow for that size.
BY_NAME = {
    "ElementaryDivisorsIntMat": Domain(150, 150),
    "ElementaryDivisorsIntMatDeterminant": Domain(150, 150),
    "RankMod 2^89 - 1": Domain(150, 150),
    "CokernelIntMat": Domain(150, 150),
    "ReadIntMat": Domain(150, 150),
    "WriteIntMat": Domain(150, 150),
    "DetIntMat": Domain(150, 150, "square"),
    "ProductIntMat": Domain(150, 150, "square"),
    "HermiteIntMat square": Domain(360, 360, REGULAR),
    "EDIM.DecompositionInt": Domain(60, 90, "independent"),
    "CheapFactorsInt": Domain(36, 30, "numbers"),
    "RatNumberFromModular": Domain(36, 30, "numbers"),
}

# Each key is walked for its variants, which are the same call of the engine.
VARIANTS = {
    "ElementaryDivisorsPPartRk": "ElementaryDivisorsPPartRkI ElementaryDivisorsPPartRkII"
    " ElementaryDivisorsPPartRkExp ElementaryDivisorsPPartRkExpSmall"
    " ElementaryDivisorsPPartHavasSterling",
    # AbelianInvariants has a group for its input, and passes on its relations.
    "ElementaryDivisorsIntMat": "ElementaryDivisorsMat SmithNormalFormIntegerMat DiagonalizeMat"
    " AbelianInvariants",
    "HermiteIntMat": "HermiteNormalFormIntegerMat BaseIntMat",
    "HermiteIntMatTrans": "HermiteNormalFormIntegerMatTransform",
    "IntegralNullspaceIntMat": "NullspaceIntMat",
    "IntegralSolutionsIntMat": "SolutionIntMat",
    "InverseIntMatMod": "EDIM.InverseMatMod InverseMatMod",
    "InverseRatMat": "InverseMutable InverseSameMutability",
    "RankIntMat": "RankMatDestructive",
    "DetIntMat": "DeterminantMatDestructive",
    "RationalNullspaceIntMat": "NullspaceMat NullspaceMatDestructive"
    " TriangulizedNullspaceMatDestructive",
    "RationalSolutionsIntMat": "SolutionMatDestructive",
    "PAdicLinComb": "EDIM.PadicCoefficients",
    "EDIM.DecompositionInt": "Decomposition",
    "HomologyIntMats": "Homology",
    "CharPolyIntMat": "CharacteristicPolynomialMatrixNC",
    "MinPolyIntMat": "MinimalPolynomialMatrixNC",
    "ProductIntMat": "MatScalarProducts",
}

# The arguments of the operations that have a modulus, along an axis that chooses it.
COMPOSITE = {"RankMod 251": "A, {0}", "NullspaceIntMatMod": "A, {0}"}
INVERTING = {
    "InverseIntMatMod": "A, {0}",
    "PAdicLinComb": "A, InverseIntMatMod(A, {0}), {0}, 30, Ramp(Length(A))",
}
PRIME = COMPOSITE | {"ElementaryDivisorsPPartRk": "A, {0}"}


def operations() -> list[q.Operation]:
    variants = " ".join(VARIANTS.values()).split()
    rows = (*q.FUNCTIONS, *q.HOOKS, *q.HAP_HOOKS)
    # The axes are of integer matrices, so the rows over other rings have none.
    return [row for row in rows if row.name not in variants and row.answer != q.PRINTED]


def domain(operation: q.Operation) -> Domain:
    first = next(iter(operation.inputs))
    by_inputs = next((domain for inputs, domain in BY_INPUTS if first in inputs), DEFAULT)
    return BY_NAME.get(operation.name, by_inputs)


@dataclass(frozen=True)
class Axis:
    name: str
    # A GAP expression in the step k, the domain's sides m and n, and the shorter side r.
    matrix: str
    steps: Callable[[int], Sequence[int]]  # for that r
    # "square" and "independent" rows if the domain has them, and "numbers" if each entry grows.
    keeps: str = REGULAR
    level: bool = False  # no step is harder than another, so any two are compared
    modulus: str = ""  # a GAP expression in k
    modular: dict[str, str] | None = None  # the operations that get it
    of_modulus: bool = False  # only the modulus changes, and has about k bits

    def takes(self, operation: q.Operation) -> bool:
        if self.of_modulus:
            return operation.name in (self.modular or {})
        return set(domain(operation).needs.split()) <= set(self.keeps.split())


def doubling(first: int, last: int, *more: int) -> list[int]:
    powers = (first << k for k in range(last.bit_length()))
    return sorted({*(step for step in powers if step < last), last, *more})


def order(name: str, matrix: str) -> Axis:
    return Axis(
        f"order, k rows and columns of {name} shuffled",
        f"Structured.PartlyShuffled({matrix}, k)",
        lambda r: (0, r // 8, r // 4, r // 2, r),
        level=True,
    )


def modulus(name: str, value: str, matrix: str, last: int, modular: dict[str, str]) -> Axis:
    steps = doubling(4, last, *WORD_EDGES)
    name = f"modulus, {name}"
    return Axis(name, matrix, lambda _: steps, modulus=value, modular=modular, of_modulus=True)


# Where an entry or a modulus stops fitting a machine's type, or GAP's small integers.
WORD_EDGES = (7, 15, 31, 59, 60, 63)
GRAM = "Plant(m, n, Families.ManualProfile(r))"
TWO_PRIMES = "PrimeBelow(2^k) * PrimeBelow(PrimeBelow(2^k))"

AXES = [
    Axis("seed", "Families.Random(m, n, 100, k)", lambda _: range(1, 9), level=True),
    order("a triangle", "Families.Triangular(r, 10, 1)"),
    order("blocks", "Families.Dense(Families.Blocks(r / 5, 5, 100, 1))"),
    order("a matrix with a long last column", "Families.LongPart(m, n, [1 .. m], [n], 2000)"),
    *(
        Axis(
            f"share, {p} divides k percent of the divisors",
            f"Plant(m, n, Share(r, {p}, k))",
            lambda _: (0, 10, 50, 90, 100),
            level=True,
            modulus=str(p),
            modular=PRIME,
        )
        for p in (2, 3, 5)
    ),
    Axis(
        "rank defect",
        "Plant(m, n, Families.ManualProfile(r - k))",
        lambda r: doubling(1, r // 2, 0, 3 * r // 4),
        "square",
    ),
    Axis(
        "shape, k more columns than rows",
        "Plant(r, r + k, Families.ManualProfile(r))",
        lambda r: (0, 1, 4, r // 4, r // 2, r),
        "independent",
    ),
    Axis(
        "shape, k more rows than columns",
        "Families.Random(r + k, r, 100, 1)",
        lambda r: (0, 1, 4, r // 4, r // 2, r),
        "",
    ),
    Axis(
        "entry length in bits, half the size",
        "Families.Random(m / 2, n / 2, 2^k - 1, 1)",
        lambda _: doubling(4, 512, *WORD_EDGES),
    ),
    Axis(
        "entry length in bits, 8 x 8",
        "Families.Random(8, 8, 2^k - 1, 1)",
        lambda _: doubling(64, 32768),
        f"{REGULAR} numbers",
    ),
    Axis(
        "entry length in bits, the first entry",
        "Families.LongPart(m, n, [1], [1], k)",
        lambda _: doubling(16, 4096),
    ),
    Axis(
        "long entries, k of 256 bits, half the size",
        "Structured.SomeLong(r / 2, k, 256)",
        lambda r: (0, *doubling(1, r * r // 4)[::2]),
    ),
    Axis(
        "depth, divisors up to k!",
        "Plant(m, n, Families.DeepProfile(r, k))",
        lambda _: (2, 4, 6, 8, 12, 16, 24, 32),
    ),
    Axis(
        "depth, divisors up to 2^k",
        "Plant(m, n, List([1 .. r], i -> 2^QuoInt(k * i, r)))",
        lambda _: doubling(2, 128),
    ),
    modulus("a prime of k bits", "PrimeBelow(2^k)", GRAM, 512, PRIME | INVERTING),
    modulus("two primes of k bits", TWO_PRIMES, GRAM, 256, COMPOSITE | INVERTING),
    modulus(
        "2^k + 1 and one column of k bits",
        "2^k + 1",
        "Families.Random(200, 1, 2^k, 1)",
        32768,
        {"NullspaceIntMatMod": "A, {0}"},
    ),
]
