"""Lattice reduction, short vectors and the option --small."""

from __future__ import annotations

from harness import Case
from test_answers import determinant, integers, product

A = [[1, 100], [1, 101], [2, 201]]
COLUMN = [[116085838], [181081878], [314252913], [10346840]]


class Lattices(Case):
    def test_basis_and_transform(self) -> None:
        self.assertEqual(self.output("lll - --delta 0.75", str(A)), "1 0\n0 1\n")
        found = self.json("lll - --transform -", str(A))
        left = integers(found["transform"])
        self.assertEqual(product(left, A), [[1, 0], [0, 1], [0, 0]])
        self.assertEqual(abs(determinant(left)), 1)
        self.refuses("lll - --delta 1/4", 2, "above 1/4", str(A))

    def test_gram_matrices(self) -> None:
        self.assertEqual(self.output("lll - --gram", "[[1, 5], [5, 27]]"), "1 0\n0 2\n")
        self.refuses("lll - --gram", 1, "the matrix must be positive semidefinite", "[[-1]]")
        found = self.json("short-vectors - --bound 2 --norms -", "[[2, -1], [-1, 2]]")
        self.assertEqual(integers(found["matrix"]), [[0, 1], [1, 0], [1, 1]])
        self.assertEqual(integers(found["norms"]), [[2], [2], [2]])
        self.refuses(f"short-vectors - --bound {10**40}", 1, "not enough memory", "[[1]]")

    def test_small_entries(self) -> None:
        self.save("a", COLUMN)
        for line, key, first in [
            ("hermite a --transform -", "transform", 1),
            ("smith a --left -", "left", 1),
            ("kernel a", "matrix", 0),
            ("solve --integer a -", "matrix", 1),
        ]:
            rows = integers(self.json(f"{line} --small", "[[1]]")[key])
            self.assertEqual(product(rows, COLUMN)[0], [first])
            self.assertLess(max(abs(x) for row in rows for x in row), 2000)
