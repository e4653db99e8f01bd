"""The tasks of the groups on polynomials, on other rings, and on the jobs of user_jobs.g."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import checks
import proofs
from inputs import Input
from tasks import Task

POINT = 1000003


def is_charpoly(p: int) -> checks.Check:
    def check(a: Input, f: list[int]) -> bool:
        rows = [[POINT * (i == j) - x for j, x in enumerate(row)] for i, row in enumerate(a.rows())]
        value = sum(c * pow(POINT, k, p) for k, c in enumerate(f))
        return int(proofs.modulo(proofs.matrix(rows), p).det()) == value % p

    return check


def is_minpoly(a: Input, f: list[int]) -> bool:
    p = proofs.PRIMES[0]
    minimal = proofs.modulo(proofs.matrix(a.rows()), p).minpoly()
    return [c % p for c in f] == [int(c) for c in minimal.coeffs()]


CHARPOLY = Task("characteristic", "CharPolyIntMat(A)", is_charpoly(proofs.PRIMES[0]), "charpoly")
MINPOLY = Task("minimal", "MinPolyIntMat(A)", is_minpoly, "minpoly")
CHARPOLY_MOD = Task(
    "characteristic mod 32003", "CharPolyIntMat(A, 32003)", is_charpoly(32003), "charpoly-mod 32003"
)


def many_charpolys(count: int) -> Task:
    call = f"Times({count}, {{}} -> {CHARPOLY.call})"
    name = f"{count} times characteristic"
    return replace(CHARPOLY, name=name, call=call, foreign=f"charpoly {count}")


def modular(p: int) -> list[Task]:
    """The input is square and invertible. An answer is one row, or the number of rows."""

    def solves(a: Input, x: Any) -> bool:
        image = (proofs.matrix([x]) * proofs.matrix(a.rows())).entries()
        return all((int(y) - k) % p == 0 for k, y in enumerate(image, 1))

    def has_every_row(a: Input, count: Any) -> bool:
        return bool(count == a.shape()[0])

    ramp = "[1 .. Length(A)]"
    tasks = [
        ("inverse", f"InverseIntMatMod(A, {p})", solves, f"{ramp} * result"),
        ("kernel", f"NullspaceIntMatMod(A, {p})", checks.equals(0), "Length(result)"),
        ("solve", f"SolutionsIntMatMod(A, [{ramp}], {p})", solves, "result[1]"),
        ("echelon", f"EchelonIntMatMod(A, {p})", has_every_row, "Length(result)"),
    ]
    return [
        Task(f"{name} mod {p}", call, check, f"{name}-mod {p}", answer=answer)
        for name, call, check, answer in tasks
    ]


def cyclotomic(rows: int, cols: int, n: int) -> Input:
    """The coefficients of Families.Cyclotomic(rows, cols, n, 4, 1), side by side."""
    row = f"Concatenation(Families.Random({cols}, {n}, 4, 1000 + i))"
    return Input(f"Cyclotomic({rows}, {cols}, {n}, 4, 1)", f"List([1 .. {rows}], i -> {row})")


def over_cyclotomics(name: str, call: str, holds: str, n: int) -> Task:
    """Each side checks its own answer, by products with one vector or modulo a prime."""
    entry = f"j -> CycList(row{{{n} * j - {n} + [1 .. {n}]}})"
    setup = f"A := List(A, row -> List([1 .. Length(row) / {n}], {entry}));"
    foreign = f"cyclotomic-{name} {n}"
    return Task(f"{name} over Q(E({n}))", call, checks.equals(1), foreign, setup, f"Flag({holds})")


CYCLOTOMIC_INVERSE = over_cyclotomics("inverse", "Inverse(A)", "A[1] * result = One(A)[1]", 5)
CYCLOTOMIC_KERNEL = over_cyclotomics(
    "kernel", "NullspaceMat(List(A))", "Length(result) = 5 and IsZero(Sum(result) * A)", 13
)
CYCLOTOMIC_DETERMINANT = over_cyclotomics(
    "determinant", "DeterminantMat(A)", "IsDeterminantOverE5(result)", 5
)

TINY_RINGS = {
    "Z": "1",
    "Q": "1 / 3",
    "Q(E(5))": "E(5)",
    "GF(4)": "Z(4)",
    "GF(257)": "Z(257)",
    "GF(65537)": "Z(65537)",
    "Z/1000": "One(ZmodnZ(1000))",
    "Q[u]": "Indeterminate(Rationals)",
}
TINY_CALLS = ("a * a", "Inverse(a)", "DeterminantMat(a)", "RankMat(a)")


def tiny(ring: str, call: str, n: int) -> Task:
    """The answer is held against the library's, taken before EDIM is loaded."""
    matrix = f"Families.Planted({n}, {n}, List([1 .. {n}], i -> 1), 1) * {TINY_RINGS[ring]}"
    timed = f"Times({2000 // n**2}, {{}} -> {call})"
    setup = f"a := {matrix}; expected := {call};"
    name = f"{call} over {ring}"
    return Task(name, timed, checks.equals(True), setup=setup, answer="result = expected")


def user_job(name: str, checksum: int) -> Task:
    """`checksum` is that of GAP's own answer."""
    setup = 'Read("bench/user_jobs.g");'
    setup += f"if IsBound(UserJobNeeds.{name}) then Perform(UserJobNeeds.{name},"
    setup += "function(p) LoadPackage(p, false : OnlyNeeded); end); fi;"
    check, answer = checks.equals(checksum), "CrcString(String(result))"
    return Task(name, f"UserJobs.{name}()", check, setup=setup, answer=answer)


# Each job's least ratio, and its checksum.
USER_JOBS = {
    "GraphSpectrum": (30, 79118452),
    "DenseCharPoly": (30, 29113778),
    "JohnsonEigenspaces": (30, 48416861),
    "GaussEchelon": (30, 11342637),
    "IharaZeta": (30, -62409066),
    "MarkovPower": (20, -44325019),
    "ClassAlgebra": (6, 122073401),
    "Subspaces": (6, -11676298),
    "SpechtWords": (6, -22866012),
    "TensorDecomposition": (4, -44991211),
    "Newforms": (3, -61523208),
    "LieDerivations": (1.3, 98827866),
    "PrimeFieldLarge": (25, -75031512),
    "WeilEigenspaces": (25, -123722021),
    "WeilProducts": (25, -6733743),
    "PrimeField32003": (15, -97900240),
    "ModPrimePower": (15, -22252542),
    "TableInverse": (15, 62927172),
    "Repsn": (1.3, -41588119),
}
