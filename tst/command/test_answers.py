"""Each subcommand's answer, held against its definition or against planted divisors."""

from __future__ import annotations

import math
import random
from fractions import Fraction
from typing import Any

from harness import Case, Matrix

A = "2 4 4\n-6 6 12\n10 -4 -16\n"
LONG = 6 * 10**30


def product(a: Any, b: Any) -> Any:
    return [[sum(x * y for x, y in zip(row, column)) for column in zip(*b)] for row in a]


def diagonal(values: list[int], rows: int, cols: int) -> Matrix:
    padded = values + [0] * rows
    return [[padded[i] * (i == j) for j in range(cols)] for i in range(rows)]


def determinant(a: Matrix) -> int:
    minors = ([row[:j] + row[j + 1 :] for row in a[1:]] for j in range(len(a)))
    return sum((-1) ** j * a[0][j] * determinant(m) for j, m in enumerate(minors)) if a else 1


def planted(divisors: list[int], rows: int, cols: int) -> Matrix:
    """By steps of determinant 1."""
    source, a = random.Random(1), diagonal(divisors, rows, cols)
    for _ in range(40):
        i, j = source.sample(range(len(a)), 2)
        a[i] = [x - y for x, y in zip(a[i], a[j])]
        a = [list(column) for column in zip(*a)]
    return a


def integers(matrix: Any) -> Matrix:
    """From the JSON of either storage."""
    if "entries" in matrix:
        return [[int(entry) for entry in row] for row in matrix["entries"]]
    a = diagonal([], int(matrix["rows"]), int(matrix["columns"]))
    for i, j, value in matrix["triples"]:
        a[int(i) - 1][int(j) - 1] = int(value)
    return a


def runs(*pairs: tuple[int, int]) -> list[dict[str, str]]:
    return [{"value": str(value), "count": str(count)} for value, count in pairs]


class Answers(Case):
    def setUp(self) -> None:
        super().setUp()
        self.square = planted([1, 2, 2, LONG], 4, 4)
        self.wide = planted([1, 2, 2, 12], 5, 6)
        self.save("square", self.square)
        self.save("wide", self.wide)

    def test_polynomials(self) -> None:
        a = "2 1 1\n1 2 1\n1 1 2\n"
        self.assertEqual(self.output("charpoly -", a), "-4 9 -6 1\n")
        self.assertEqual(self.output("charpoly - --prime 5", a), "1 4 4 1\n")
        self.assertEqual(self.json("minpoly -", a), {"coefficients": ["4", "-5", "1"]})
        self.assertEqual(self.output("minpoly - --modulus 3", a), "1 1 1\n")
        self.refuses("charpoly wide", 1, "wide: the matrix must be square, not 5 x 6")
        self.refuses("minpoly square --prime 6", 2, "--prime must be a prime")

    def matrix(self, name: str) -> Matrix:
        return integers(self.json(f"convert {name}")["matrix"])

    def rows(self, line: str, text: str = "") -> list[list[Fraction]]:
        lines = self.output(line, text).splitlines()
        return [[Fraction(word) for word in row.split()] for row in lines]

    def test_divisors(self) -> None:
        self.assertEqual(self.output("divisors -", A), "2 6 12\n")
        self.assertEqual(self.output("divisors wide"), "1 2^2 12\n")
        self.assertEqual(self.output("divisors -", "2 2 M\n0 0 0\n"), "\n")
        expected = {"rank": "4", "divisors": runs((1, 1), (2, 2), (LONG, 1))}
        self.assertEqual(self.json("divisors square"), expected)

    def test_rank(self) -> None:
        self.assertEqual(self.json("rank wide"), {"rank": "4"})
        self.assertEqual(self.output("rank wide --prime 3"), "3\n")
        self.assertEqual(self.output(f"rank wide -p {2**127 - 1}"), "4\n")
        self.assertEqual(self.output("rank wide --modulus 6"), "1 modulo 2\n3 modulo 3\n")
        self.assertEqual(self.json("rank wide -p 2"), {"ranks": [{"modulus": "2", "rank": "1"}]})

    def test_p_part(self) -> None:
        self.assertEqual(self.output("p-part --prime 2 wide"), "3 1 0\n")
        self.assertEqual(self.output("p-part --prime 7 wide"), "0\n")
        self.assertEqual(self.json("p-part -p 3 wide"), {"prime": "3", "divisible": ["1", "0"]})
        self.refuses("p-part --prime 6 wide", 2, "--prime must be a prime")

    def test_det(self) -> None:
        self.assertEqual(self.output("det -", A), "-144\n")
        self.assertEqual(self.json("det square"), {"determinant": str(4 * LONG)})
        self.refuses("det wide", 1, "edim: wide: the matrix must be square")

    def test_hermite(self) -> None:
        self.assertEqual(self.output("hermite -", A), "2 4 4\n0 6 0\n0 0 12\n")
        self.assertEqual(self.output("hermite wide -o h.csv --transform l.mtx"), "")
        self.assertEqual(self.matrix("h.csv"), self.rows("hermite wide"))
        self.assertEqual(product(self.matrix("l.mtx"), self.wide), self.matrix("h.csv"))
        self.assertEqual(abs(determinant(self.matrix("l.mtx"))), 1)

    def test_smith(self) -> None:
        form = diagonal([1, 2, 2, 12], 5, 6)
        self.assertEqual(self.rows("smith wide"), form)
        answer = self.json("smith wide --left - --right r.csv")
        left, right = integers(answer["left"]), self.matrix("r.csv")
        self.assertEqual(list(answer), ["matrix", "left"])
        self.assertEqual(integers(answer["matrix"]), form)
        self.assertEqual(product(product(left, self.wide), right), form)
        self.assertEqual(abs(determinant(left) * determinant(right)), 1)
        self.assertEqual(self.output("smith wide --right -").count("\n\n"), 1)

    def test_kernel(self) -> None:
        (x,) = self.rows("kernel wide")
        self.assertEqual(product([x], self.wide), [[0] * 6])
        self.assertEqual(math.gcd(*map(int, x)), 1)
        self.assertEqual(self.output("kernel square"), "0 4 M\n0 0 0\n")

    def test_cokernel(self) -> None:
        group = "(Z/2)^2 + Z/12 + Z^2\n"
        self.assertEqual(self.output("cokernel wide"), group)
        self.assertEqual(self.output("cokernel -", "1\n"), "0\n")
        expected = {"torsion": runs((2, 2), (12, 1)), "rank": "2"}
        self.assertEqual(self.json("cokernel wide"), expected)
        self.assertEqual(self.output("cokernel wide --generators g.sms --projection p.sms"), group)

        def coordinates(a: Matrix) -> Matrix:
            rows = product(a, self.matrix("p.sms"))
            return [[x % m if m else x for x, m in zip(row, (2, 2, 12, 0, 0))] for row in rows]

        self.assertEqual(coordinates(self.wide), diagonal([], 5, 5))
        self.assertEqual(coordinates(self.matrix("g.sms")), diagonal([1] * 5, 5, 5))

    def test_solve(self) -> None:
        b = product([[1, 2, 3, 4, 5], [0, 7, 0, 0, 1]], self.wide)
        self.save("b", b)
        self.assertEqual(product(self.rows("solve wide b"), self.wide), b)
        x = self.json("solve --integer wide b")
        self.assertEqual((list(x), product(integers(x["matrix"]), self.wide)), (["matrix"], b))
        self.write("a", "2 0 0\n0 4 0\n")
        self.assertEqual(self.output("solve a -", "2 4 0\n1 -3 0\n"), "1 1\n1/2 -3/4\n")
        self.refuses("solve --integer a -", 1, "row 2 has no integer solution", "2 4 0\n1 0 0\n")
        self.refuses("solve a -", 1, "standard input: row 1 has no rational solution", "0 0 1\n")
        self.refuses("solve a wide", 1, "wide: the matrix must have rows of length 3")

    def test_inverse(self) -> None:
        identity = diagonal([1] * 4, 4, 4)
        self.assertEqual(product(self.rows("inverse square"), self.square), identity)
        self.assertEqual(self.output("inverse square -o x.mtx"), f"denominator {LONG}\n")
        self.assertEqual(product(self.matrix("x.mtx"), self.square), diagonal([LONG] * 4, 4, 4))
        answer = self.json("inverse square")
        self.assertEqual(answer["denominator"], str(LONG))
        self.assertEqual(integers(answer["matrix"]), self.matrix("x.mtx"))
        self.assertEqual(self.output("inverse - --to csv", "-3\n"), "denominator 3\n-1\n")
        self.refuses("inverse -", 1, "standard input: the matrix is singular", "0\n")
        self.refuses("inverse wide", 1, "wide: the matrix must be square")

    def test_homology(self) -> None:
        # The Klein bottle.
        self.save("d1", [[0], [0]])
        self.save("d2", [[2, 0]])
        self.assertEqual(self.output("homology d1 d2"), "H0 = Z\nH1 = Z/2 + Z\nH2 = 0\n")
        groups = self.json("homology d1 d2")["groups"]
        self.assertEqual(groups[1], {"torsion": runs((2, 1)), "rank": "1"})
        self.refuses("homology d2 d2", 1, "the boundaries must fit together")
        self.refuses("homology square square", 1, "must form a complex")
        self.assertEqual(self.output("homology -p 2 d1 d2"), "H0 = Z/2\nH1 = (Z/2)^2\nH2 = Z/2\n")
        cohomology = self.output("homology --cohomology d1 d2")
        self.assertEqual(cohomology, "H^0 = Z\nH^1 = Z\nH^2 = Z/2\n")
        self.refuses("homology --modulus 4 d1 d2", 1, "must be a prime")

    def test_sparse_results(self) -> None:
        self.assertEqual(self.output("hermite --sparse -", "4\n6\n"), "2 1 M\n1 1 2\n0 0 0\n")
        self.assertEqual(self.output("kernel --modulus 3 --any-basis -", "4\n5\n"), "1 1\n")
        self.assertNotIn("entries", self.json("kernel --sparse -", "4\n6\n")["matrix"])
        self.save("relations", [[2, 4, 4], [-6, 6, 12]])
        self.output("cokernel relations -o generators.sms")
        lines = self.output("cokernel relations --coordinates-of generators.sms").splitlines()
        rows = [[int(word) for word in line.split()] for line in lines[1:]]
        self.assertEqual(lines[0], "Z/2 + Z/6 + Z")
        self.assertEqual([[x % 2, y % 6, z] for x, y, z in rows], diagonal([1, 1, 1], 3, 3))

    def test_info(self) -> None:
        self.assertEqual(
            self.output("info -", "0 4 0\n-9 1 0\n").split(),
            ["format", "rows", "storage", "dense", "rows", "2", "columns", "3"]
            + ["nonzeros", "3", "bits", "4"],
        )
        facts = self.json("info -", f"7 9 M\n1 1 {LONG}\n2 2 0\n0 0 0\n")
        expected = ["sms", "sparse", "7", "9", "1", str(LONG.bit_length())]
        self.assertEqual(list(facts.values()), expected)
