"""The tasks of lattice reduction, and their checks by exact Gram-Schmidt."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import Any

import checks
import proofs
from inputs import Input, Matrix
from proofs import matrix
from tasks import HERMITE_TRANSFORM, Task

CALLS = 5000
# The pairs of each norm up to 8 in Craig(29, 3), as PARI and EDIM both count them.
CRAIG_PAIRS = {6: 6496, 8: 178437}


def is_reduced(gram: Any) -> bool:
    """Row k of the fraction-free factor has a minor, and the coefficients on vector k times it."""
    order, _, _, factor = gram.fflu()
    rows = factor.tolist()
    if not order.is_one() or any(row[k] <= 0 for k, row in enumerate(rows)):
        return False
    minors = [1, *(row[k] for k, row in enumerate(rows))]
    return all(
        all(100 * abs(x) <= 51 * row[k] for x in row[k + 1 :])
        and 100 * (minors[k] * minors[k + 2] + row[k + 1] ** 2) >= 99 * row[k] ** 2
        for k, row in enumerate(rows[:-1])
    )


def nonzero(rows: Matrix) -> Matrix:
    return [row for row in rows if any(row)]


def reduced_basis(a: Input, answer: Matrix) -> bool:
    """The coordinates of the input's rows must be integers, and span all integer vectors."""
    basis, rows = matrix(nonzero(answer)), matrix(a.rows())
    gram = basis * basis.transpose()
    if not is_reduced(gram):
        return False
    solution, denominator = gram.solve(basis * rows.transpose()).numer_denom()
    x = solution.transpose()
    if denominator != 1 or x * basis != rows:
        return False
    if x.nrows() == x.ncols():
        return proofs.is_unimodular(x)
    return bool(matrix(x.hnf().tolist()[: x.ncols()]).is_one())


def reduced_gram(a: Input, answer: Matrix) -> bool:
    """Not every peer gives its transform, so only the determinant is held against the input."""
    return matrix(answer).det() == matrix(a.rows()).det() and is_reduced(matrix(answer))


def short_vectors(a: Input, vectors: Matrix) -> bool:
    images = (matrix(vectors) * matrix(a.rows())).tolist()
    norms = Counter(int(sum(x * y for x, y in zip(v, w))) for v, w in zip(vectors, images))
    pairs = {tuple(max(v, [-x for x in v])) for v in vectors}
    return len(pairs) == len(vectors) and norms == CRAIG_PAIRS


def small_transform(a: Input, answer: list[Matrix]) -> bool:
    is_small = all(abs(x) < 2**15 for row in answer[1] for x in row)
    return is_small and proofs.hermite_with_transform(a, answer)


def job(name: str, digest: int, *packages: str) -> Task:
    """`digest` is that of GAP's own answer."""
    setup = "".join(f'LoadPackage("{package}", false : OnlyNeeded);' for package in packages)
    setup += 'Read("bench/lattice_jobs.g");'
    fresh = f'LatticeJobs.Prepared("{name}")'
    check = checks.equals(digest)
    return Task(name, "fresh()", check, setup=setup, answer="Digest(result)", fresh=fresh)


BASIS = Task(
    "reduced basis",
    "LLLIntMat(A)",
    reduced_basis,
    "lll",
    first_norm=lambda rows: sum(x * x for x in nonzero(rows)[0]),
)
MANY_BASES = replace(
    BASIS,
    name=f"{CALLS} times reduced basis",
    call=f"Times({CALLS}, {{}} -> LLLIntMat(A))",
    foreign=f"lll {CALLS}",
)
GRAM = Task(
    "reduced Gram matrix",
    "LLLGramIntMat(A)",
    reduced_gram,
    "lll-gram",
    answer="result[1]",
    first_norm=lambda rows: int(rows[0][0]),
)
SHORT_VECTORS = Task(
    "vectors up to norm 8",
    "ShortVectorsIntMat(A, 8)",
    short_vectors,
    "short-vectors",
    answer="result.vectors",
)
SMALL_HERMITE = replace(
    HERMITE_TRANSFORM,
    name="small Hermite transform",
    call="HermiteIntMatTrans(A, rec(small := true))",
    check=small_transform,
)
# Each with its target.
JOBS = [
    (job("AlgDep", 1030508875677049126), 30),
    (job("LatticeLLL", 41), 30),
    (job("SmithTransforms", 172262700940307816), 30),
    (job("ThetaSeries", 186901983922274233), 15),
    (job("CharacterLLL", 93, "ctbllib"), 8),
    (job("LatticeMembership", 93616517998679027), 8),
    (job("PolycyclicH2", 803993942282430505, "polycyclic"), 4),
]
