"""The group "walk": leaves an easy input in small steps along one axis, and looks for a jump."""

from __future__ import annotations

import contextlib
import dataclasses
import json
import re
from dataclasses import dataclass
from pathlib import Path

from report import figure
from tools import Outcome
from worker import Call, Timing, Worker

MOST_JUMP = 3.0
# A series ends at the first call that takes longer.
CAP_SECONDS = 3.0
BATCHES = 3
# The slower end of a jump above MOST_JUMP is measured again so often.
TURNS = 2
SIZES = "[Bits(call.arguments), Bits(result)]"

# A function and its arguments.
WORK = {
    "all divisors": ("ElementaryDivisorsIntMat", "A"),
    "2-part": ("ElementaryDivisorsPPartRk", "A, 2"),
    "rank mod 251": ("RankMod", "A, 251"),
    "solve": ("RationalSolutionIntMat", "A, Ramp(Length(A))"),
    "rank mod a prime": ("RankMod", "A, PrimeBelow(2^#)"),
    "rank mod a composite": ("RankMod", "A, PrimeBelow(2^#) * PrimeBelow(PrimeBelow(2^#))"),
}
ANY_SHAPE = ("all divisors", "2-part", "rank mod 251")
REGULAR = (*ANY_SHAPE, "solve")


@dataclass(frozen=True)
class Axis:
    name: str
    matrix: str  # a GAP expression; here and in WORK, # stands for the step
    steps: tuple[int, ...]
    work: tuple[str, ...]


def rising(first: int, last: int, *more: int) -> tuple[int, ...]:
    """By factors of about the root of 2: a quadratic cost doubles."""
    steps = (round(first * 2 ** (k / 2)) for k in range(2 * last.bit_length()))
    return tuple(sorted({*(step for step in steps if step < last), last, *more}))


SIDES = (150, 200, 250, 290, 299, 300, 301, 310, 350, 450, 600)
# Where an entry or a modulus stops fitting a machine's type, or GAP's small integers.
WORD_EDGES = (7, 15, 31, 59, 60, 63)

AXES = [
    Axis(
        "rank defect of Gram 400",
        "Families.Planted(400, 400, Families.ManualProfile(400 - #), 3)",
        (0, 1, 2, 4, 8, 16, 32, 64, 128, 200, 260, 300),
        ANY_SHAPE,
    ),
    Axis(
        "shape, rows of Gram with 300 columns",
        "Families.Planted(#, 300, Families.ManualProfile(Minimum(#, 300)), 3)",
        SIDES,
        ANY_SHAPE,
    ),
    Axis(
        "shape, rows of Random with 300 columns",
        "Families.Random(#, 300, 100, 1)",
        SIDES,
        ANY_SHAPE,
    ),
    Axis(
        "entry length in bits, n = 60",
        "Families.Random(60, 60, 2^# - 1, 1)",
        rising(4, 1024, *WORD_EDGES),
        REGULAR,
    ),
    Axis(
        "entry length in bits, n = 8",
        "Families.Random(8, 8, 2^# - 1, 1)",
        rising(16, 32768),
        REGULAR,
    ),
    Axis(
        "entry length in bits, one entry of Random 200",
        "Structured.SomeLong(200, 1, #)",
        rising(8, 5000, *WORD_EDGES),
        REGULAR,
    ),
    Axis(
        "share of long entries, how many of Random 80 have 256 bits",
        "Structured.SomeLong(80, #, 256)",
        (0, *rising(1, 80), 160, 320, 640, 1280, 2560, 4500, 6400),
        REGULAR,
    ),
    Axis("depth, divisors up to k! at n = 300", "Families.Deep(300, #)", rising(2, 60), REGULAR),
    Axis(
        "depth, divisors up to 2^k at n = 150",
        "Families.Planted(150, 150, List([1 .. 150], i -> 2^QuoInt(# * i, 150)), 1)",
        rising(1, 256),
        ("all divisors", "2-part", "solve"),
    ),
    Axis(
        "modulus in bits, Gram 300",
        "Families.Gram(300)",
        rising(4, 512, *WORD_EDGES),
        ("rank mod a prime",),
    ),
    Axis(
        "modulus, bits of each of its two primes, Gram 300",
        "Families.Gram(300)",
        rising(4, 256),
        ("rank mod a composite",),
    ),
]


@dataclass
class Point:
    step: int
    call: Call
    timing: Timing


def jump(pair: tuple[Point, Point]) -> float:
    """Up or down."""
    less, more = sorted(point.timing.seconds for point in pair)
    return more / less


@dataclass
class Series:
    axis: Axis
    work: str
    points: list[Point] = dataclasses.field(default_factory=list)

    def call(self, step: int) -> Call:
        return Call(
            *(text.replace("#", str(step)) for text in (self.axis.matrix, *WORK[self.work]))
        )

    def neighbours(self) -> list[tuple[Point, Point]]:
        timed = [point for point in self.points if point.timing.status != "failed"]
        return list(zip(timed, timed[1:]))

    def times(self) -> str:
        times = (f"{point.step}: {milliseconds(point.timing)}" for point in self.points)
        return f"- {self.axis.name}; {self.work} (ms): {', '.join(times)}"

    def line(self) -> str:
        cells = ["", "", "", "", "?"]
        if self.neighbours():
            before, after = pair = max(self.neighbours(), key=jump)
            change = after.timing.seconds / before.timing.seconds
            cells[:2] = f"{before.step} to {after.step}", f"{figure(change)}x"
            if after.timing.status == "ok":
                sizes = zip(*(json.loads(point.timing.summary) for point in pair))
                cells[2:4] = (f"{figure(new / old)}x" for old, new in sizes)
            else:
                cells[1] = f"> {cells[1]}"
            if jump(pair) > MOST_JUMP:
                cells[4] = "NO"
            elif self.points[-1].timing.status == "ok":
                cells[4] = "yes"
        return f"| {' | '.join([self.axis.name, self.work, *cells])} |"


def milliseconds(timing: Timing) -> str:
    if timing.status == "failed":
        return f"FAILED ({timing.summary})"
    return "> " * (timing.status == "stopped") + figure(timing.seconds * 1e3)


def select(pattern: str) -> list[Series]:
    return [
        Series(axis, work)
        for axis in AXES
        for work in axis.work
        if re.search(pattern, f"walk: {work}: {axis.name}")
    ]


def walk(ours: Worker, axis: Axis, along: list[Series]) -> None:
    """The series share each matrix, since making it may take longer than the calls."""
    for step in axis.steps:
        for series in along:
            if all(point.timing.status == "ok" for point in series.points):
                call = series.call(step)
                series.points.append(
                    Point(step, call, ours.time(call, CAP_SECONDS, BATCHES, SIZES))
                )
    for _ in range(TURNS):
        for pair in (pair for series in along for pair in series.neighbours()):
            slower = max(pair, key=lambda point: point.timing.seconds)
            if jump(pair) > MOST_JUMP and slower.timing.status == "ok":
                again = ours.time(slower.call, CAP_SECONDS, BATCHES, SIZES)
                slower.timing = slower.timing.better(again)


def run(selected: list[Series]) -> Outcome:
    with contextlib.closing(Worker(Path("dev/gap"), "2")) as ours:
        for axis in AXES:
            walk(ours, axis, [series for series in selected if series.axis is axis])
    lines = [
        *(series.times() for series in selected),
        "",
        f"| axis | work | largest jump | time | input | answer | within {MOST_JUMP:g}x |",
        "| --- " * 7 + "|",
        *(series.line() for series in selected),
    ]
    data = [
        {"group": "walk", "axis": s.axis.name, "work": s.work, **dataclasses.asdict(point)}
        for s in selected
        for point in s.points
    ]
    failed = any(point.timing.status == "failed" for s in selected for point in s.points)
    return Outcome(lines, data, failed)
