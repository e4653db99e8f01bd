"""Checks of bases and transforms, from their definitions, with FLINT's arithmetic."""

from __future__ import annotations

import json
import math
import random
from typing import Any

from checks import is_chain, is_product
from inputs import Input, Matrix
from tools import import_flint

# Determinants that would be slow over the integers are taken modulo these primes.
PRIMES = (2**61 - 1, 2**62 - 57)
MOST_MINORS = 8

SparseRows = list[dict[int, int]]


def matrix(rows: Matrix) -> Any:
    return import_flint().fmpz_mat(rows)


def modulo(a: Any, p: int) -> Any:
    return import_flint().nmod_mat(a, p)


def is_unimodular(a: Any) -> bool:
    return [int(modulo(a, p).det()) for p in PRIMES] in ([1, 1], [p - 1 for p in PRIMES])


def hermite_pivots(form: Matrix) -> list[int] | None:
    """The pivots' columns, if this is a Hermite form as GAP's library defines it."""
    leads = [next((j for j, entry in enumerate(row) if entry), len(row)) for row in form]
    pivots = [j for j, row in zip(leads, form) if j < len(row)]
    is_echelon = leads == sorted(leads) and len(set(pivots)) == len(pivots)
    is_reduced = all(
        form[i][j] > 0 and all(0 <= form[k][j] < form[i][j] for k in range(i))
        for i, j in enumerate(pivots)
    )
    return pivots if is_echelon and is_reduced else None


def spans_everything(x: Any, multiple: Any, scale: int) -> bool:
    """Whether the rows of x span all integer vectors.

    The maximal minors of `multiple` are `scale` times those of x, and may be cheaper. Random
    combinations of them leave a few primes that could divide the index, and a rank decides each.
    """
    rows, cols, common = x.nrows(), x.ncols(), 0
    if rows == cols:
        return is_unimodular(x)
    for _ in range(MOST_MINORS):
        mix = matrix([random.choices((-1, 0, 1), k=rows) for _ in range(cols)])
        common = math.gcd(common, int((mix * multiple).det()) // scale)
        if 0 < common < 2**60:
            primes = [int(p) for p, _ in import_flint().fmpz(common).factor()]
            return all(modulo(x, p).rank() == cols for p in primes)
    return False


def hermite_form(a: Input, form: Matrix) -> bool:
    """A = X * H for an integer X whose rows span everything, so both span one lattice."""
    rows, pivots = a.dense().rows(), hermite_pivots(form)
    if not pivots or (len(form), len(form[0])) != a.shape():
        return False
    at_pivots = matrix([[row[j] for j in pivots] for row in rows])
    x = matrix(at_pivots)
    for k, j in enumerate(pivots):
        if form[k][j] > 1:  # else the column of H is a unit vector
            known = x * matrix([[form[i][j] * (i < k)] for i in range(len(pivots))])
            for i in range(len(rows)):
                x[i, k] = (x[i, k] - known[i, 0]) // form[k][j]
    volume = math.prod(form[k][j] for k, j in enumerate(pivots))
    return x * matrix(form[: len(pivots)]) == matrix(rows) and spans_everything(
        x, at_pivots, volume
    )


def hermite_with_transform(a: Input, answer: list[Matrix]) -> bool:
    form, left = answer
    return (
        hermite_pivots(form) is not None
        and is_unimodular(matrix(left))
        and is_product(form, left, a.dense().rows())
    )


def smith_with_transforms(a: Input, answer: list[Matrix]) -> bool:
    form, left, right = answer
    entries = [(i, j, entry) for i, row in enumerate(form) for j, entry in enumerate(row) if entry]
    return (
        all(i == j == k for k, (i, j, _) in enumerate(entries))
        and is_chain([1, *(entry for _, _, entry in entries)])
        and is_unimodular(matrix(left))
        and is_unimodular(matrix(right))
        and is_product(form, left, a.dense().rows(), right)
    )


def determinant(a: Input, answer: int) -> bool:
    square = matrix(a.rows())
    return all(int(modulo(square, p).det()) == answer % p for p in PRIMES)


def kernel(a: Input, basis: Matrix) -> bool:
    """A Hermite basis of as many solutions as the rank allows, which spans a saturated lattice."""
    whole, columns = matrix(a.dense().rows()), matrix(basis).transpose()
    return (
        len(hermite_pivots(basis) or []) == len(basis)
        and len(basis) == whole.nrows() - modulo(whole, PRIMES[0]).rank()
        and (matrix(basis) * whole).is_zero()
        and spans_everything(columns, columns, 1)
    )


def product_with_reversed(a: Input, answer: Matrix) -> bool:
    return is_product(answer, a.rows(), a.rows()[::-1])


def sparse_rows(count: int, entries: Matrix) -> SparseRows:
    rows: SparseRows = [{} for _ in range(count)]
    for i, j, entry in entries:
        rows[i - 1][j - 1] = entry
    return rows


def parse_sparse(text: str) -> SparseRows:
    count, _, entries = json.loads(f"[{text.removeprefix('SparseIntMat(').removesuffix(')')}]")
    return sparse_rows(count, entries)


def sparse_product(left: SparseRows, right: SparseRows) -> SparseRows:
    product: SparseRows = [{} for _ in left]
    for total, row in zip(product, left):
        for k, factor in row.items():
            for j, entry in right[k].items():
                total[j] = total.get(j, 0) + factor * entry
    return product


def dense_product(left: Matrix, right: Matrix) -> SparseRows:
    return [dict(enumerate(map(int, row))) for row in (matrix(left) * matrix(right)).tolist()]


def cokernel(a: Input, answer: list[Any]) -> bool:
    """The projection maps the cokernel onto a group with its invariants, and so is one to one."""
    invariants, projection, generators = answer
    (rows, cols), divisors = a.shape(), a.known_divisors()
    if invariants != [d for d in divisors if d != 1] + [0] * (cols - len(divisors)):
        return False
    if a.sparse:
        projection = parse_sparse(projection)
        relations = sparse_product(sparse_rows(rows, a.rows()), projection)
        units = sparse_product(parse_sparse(generators), projection)
    else:
        relations, units = (dense_product(left, projection) for left in (a.rows(), generators))
    for i, row in enumerate(units):
        row[i] = row.get(i, 0) - 1
    return len(units) == len(invariants) and not any(
        entry % invariants[j] if invariants[j] else entry
        for row in (*relations, *units)
        for j, entry in row.items()
    )
