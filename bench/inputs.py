"""The input matrices, generated once by GAP and kept under target/bench."""

from __future__ import annotations

import hashlib
import json
import os
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path

from tools import OUTPUT, fetch, import_flint

Matrix = list[list[int]]
SEEDS = (1, 2, 3)


@dataclass(frozen=True)
class Input:
    name: str
    matrix: str = ""  # a GAP expression; empty where the task brings its own input
    divisors: str = ""  # a GAP expression for the nonzero elementary divisors; else FLINT's count
    sparse: bool = False
    seeds: tuple[int, ...] = SEEDS  # the values of the word `seed`, if the expression has it

    def each_seed(self) -> list[Input]:
        if "seed" not in self.matrix:
            return [self]
        return [replace(self, seeds=(seed,)) for seed in self.seeds]

    def path(self) -> Path:
        return generate(self.matrix.replace("seed", str(self.seeds[0])))

    def shape(self) -> tuple[int, int]:
        with self.path().open() as file:
            rows, cols = json.loads(file.readline())
        return rows, cols

    def rows(self) -> Matrix:
        return read_lists(self.path())

    def dense(self) -> Input:
        if not self.sparse:
            return self
        return replace(self, matrix=f"Families.Dense({self.matrix})", sparse=False)

    def known_divisors(self) -> list[int]:
        if self.divisors:
            return read_lists(generate(f"[{self.divisors}]"))[0]
        return divisors_by_flint(self)

    def as_plain_rows(self) -> Path:
        """The matrix in a format that ReadIntMat reads."""
        path = self.path().with_suffix(".rows")
        if not path.exists():
            partial = path.with_suffix(".partial")
            with self.path().open("rb") as source, partial.open("wb") as target:
                target.writelines(line.translate(None, b"[],") for line in source)
            partial.rename(path)
        return path


def divisors_by_flint(a: Input) -> list[int]:
    """Kept beside the input, since FLINT may take longer than the whole row."""
    path = a.path().with_suffix(".divisors")
    if not path.exists():
        form = import_flint().fmpz_mat(a.rows()).snf()
        path.write_text(" ".join(str(entry) for entry in form.entries() if entry))
    return [int(word) for word in path.read_text().split()]


def read_lists(path: Path) -> Matrix:
    with path.open() as file:
        return [json.loads(line) for line in file][1:]


def generate(expression: str) -> Path:
    path = OUTPUT / "inputs" / f"{hashlib.sha256(expression.encode()).hexdigest()[:16]}.txt"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(".partial")
        environment = dict(os.environ, VALUE=expression, OUTPUT=str(partial))
        if "OriginalMatrix" in expression:
            environment["ORIGINAL"] = str(fetch("original"))
        subprocess.run(
            ["dev/gap", "-q", "-A", "-r", "-o", "0", "--quitonbreak", "bench/generate.g"],
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            check=True,
        )
        partial.rename(path)
    return path


def repeated(*pairs: tuple[int, int]) -> str:
    """A GAP expression for the list with each (value, count)."""
    lists = ", ".join(f"ListWithIdenticalEntries({count}, {value})" for value, count in pairs)
    return f"Concatenation([{lists}])"


def gram(n: int) -> Input:
    return Input(f"Gram {n}", f"Families.Gram({n})", f"Families.ManualProfile({n})")


def random(rows: int, cols: int | None = None, seeds: tuple[int, ...] = SEEDS) -> Input:
    name = f"Random {rows}" + (f"x{cols}" if cols else "")
    return Input(name, f"Families.Random({rows}, {cols or rows}, 100, seed)", seeds=seeds)


def long_entries(digits: int) -> Input:
    return Input(f"10x10, {digits} digits", f"Families.Random(10, 10, 10^{digits}, seed)")


def planted(rows: int, cols: int, rank: int, seed: int) -> Input:
    divisors = f"Families.ManualProfile({rank})"
    matrix = f"Families.Planted({rows}, {cols}, {divisors}, {seed})"
    return Input(f"Planted {rows}x{cols} of rank {rank}", matrix, divisors)


def long_random(n: int, bits: int) -> Input:
    return Input(f"{n}x{n}, {bits} bits", f"Families.Random({n}, {n}, 2^{bits}, seed)")


def long_column(rows: int, bits: int) -> Input:
    return Input(f"{rows}x1, {bits} bits", f"Families.Random({rows}, 1, 2^{bits}, seed)")


def boundary(family: str, *divisors: tuple[int, int]) -> Input:
    return Input(family, f"Families.{family}", repeated(*divisors), sparse=True)


def family(call: str) -> Input:
    return Input(call, f"Families.{call}")


MAT = Input("mat", 'OriginalMatrix("mat")', "Families.ManualProfile(242)")
MAT2_DIVISORS = repeated((2, 6), (6, 15), (12, 3), (48, 6), (144, 1), (1008, 2), (15120, 1))
KRONECKER = Input(
    "Kronecker square of mat2",
    'KroneckerProduct(OriginalMatrix("mat2"), OriginalMatrix("mat2"))',
    f"Families.Chain(ListX({MAT2_DIVISORS}, {MAT2_DIVISORS}, PROD))",
)
NUMBERS = Input("100 numbers of 30 digits", "Families.Random(1, 100, 10^30, seed)")
PALEY = Input(
    "PaleyLaplacian(1009)",
    "Families.PaleyLaplacian(1009)",
    repeated((1, 504), (252, 1), (1009 * 252, 503)),
)
PLANTED = Input(
    "Planted 1200x800",
    "Families.Planted(1200, 800, Families.ManualProfile(700), 1)",
    "Families.ManualProfile(700)",
)
POWERS = "List([1 .. 200], i -> 2^i)"
POWERS_OF_TWO = Input("Planted 2^1 .. 2^200", f"Families.Planted(200, 200, {POWERS}, 1)", POWERS)
SHEARED = Input(
    "Gram 200 with a row of 5000 bits",
    "Structured.Sheared(Families.Gram(200), 2^5000)",
    "Families.ManualProfile(200)",
)
ONE_LONG_ENTRY = Input("Random 200 with an entry of 5000 bits", "Families.LongEntry(200, 5000)")
VANDERMONDE = Input("Vandermonde(200)", "Families.Vandermonde(200)", "List([0 .. 199], Factorial)")
DEEP = Input("Deep(1000, 40)", "Families.Deep(1000, 40)", "Families.DeepProfile(1000, 40)")
SPECHT = family("Specht([4, 3, 2, 1])")
TENSOR_FACTOR = repeated((2, 6), (6, 2), (48, 2), (240, 1), (15120, 1))
TENSOR = replace(
    family("Tensor(242)"),
    divisors=f"Families.Chain(ListX(Families.ManualProfile(242), {TENSOR_FACTOR}, PROD))",
)
SHUFFLED_TRIANGLE = Input(
    "Shuffled(Triangular(400, 10))", "Families.Shuffled(Families.Triangular(400, 10, seed), seed)"
)
BLOCKS = Input("Blocks(100, 5, 100)", "Families.Dense(Families.Blocks(100, 5, 100, seed))")
DIAGONAL = Input("diagonal 1 to 400", "DiagonalMat([1 .. 400])")
MATCHING_9 = boundary("Matching(9, 3)", (1, 867), (3, 8))
MATCHING_10 = boundary("Matching(10, 3)", (1, 2563), (3, 1))
MATCHING_11 = boundary("Matching(11, 4)", (1, 10098), (3, 45))
CHESSBOARD_76 = boundary("Chessboard(7, 6, 4)", (1, 8988), (3, 1))
# The "cross-check" rows hold these two against LinBox's ranks.
MATCHING_12 = boundary("Matching(12, 4)", (1, 39479), (3, 56))
CHESSBOARD_77 = boundary("Chessboard(7, 7, 5)", (1, 29382), (3, 66))
CHESSBOARD_78 = boundary("Chessboard(7, 8, 5)", (1, 92916), (3, 35), (6, 8))
MATCHING_13 = boundary("Matching(13, 5)", (1, 133991), (3, 220))
CHESSBOARD_88 = boundary("Chessboard(8, 8, 5)", (1, 276030), (3, 1))
# The first version of the engine found these, by another method.
RANDOM_SPARSE = boundary(
    "RandomSparse(5000, 5000, 6, 3, 1)", (1, 4891), (3, 7), (6, 89), (18, 1), (36, 3)
)
WILSON = repeated((35, 1), (20, 15), (10, 104), (4, 440), (1, 1260))
INCLUSION = Input(
    "Inclusion(16, 4, 7)", "Families.Inclusion(16, 4, 7)", f"Families.Chain({WILSON})", sparse=True
)
GRID_SIDE = 100
GRID = Input(f"GridLaplacian({GRID_SIDE})", f"Families.GridLaplacian({GRID_SIDE})", sparse=True)
MATCHING_COMPLEX = Input("MatchingComplex(12)")


def sparse_family(call: str) -> Input:
    return Input(call, f"Families.{call}", sparse=True)


MATCHING_13_4 = boundary("Matching(13, 4)", (1, 111462), (3, 1))
