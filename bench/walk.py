"""The group "walk": leaves an easy input in small steps along one axis, and looks for a jump."""

from __future__ import annotations

import contextlib
import dataclasses
import itertools
import json
import re
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from quick_rows import Operation, require_every_operation
from report import figure
from tools import DRIVERS, Outcome, one_core
from walk_series import AXES, Axis, domain, operations
from worker import Call, Timing, Worker

MOST_JUMP = 3.0
CAP_SECONDS = 1.0
# Once it has two points, a series ends after a call that takes longer.
ENOUGH_SECONDS = 0.1
BATCHES = 1
# The slower end of a series' worst jump is measured again so often, while that is above MOST_JUMP.
TURNS = 3

HEADER = "| work | axis | k | time (ms) | input | answer | unexplained | within 3x |"


@dataclass
class Point:
    step: int
    call: Call
    timing: Timing
    right: bool | None = None  # None where there is no answer, or no check for it
    input_bits: int = 0
    answer_bits: int = 0


@dataclass
class Jump:
    fast: Point
    slow: Point

    def unexplained(self) -> float:
        """The growth of the time over that of the bits in input and answer together."""
        fast, slow = self.fast, self.slow
        growth = (slow.input_bits + slow.answer_bits) / (fast.input_bits + fast.answer_bits)
        if slow.timing.status == "stopped":
            growth = slow.input_bits / fast.input_bits
        return slow.timing.seconds / fast.timing.seconds / max(1, growth)

    def cells(self) -> list[str]:
        fast, slow = self.fast, self.slow
        stopped = slow.timing.status == "stopped"
        return [
            f"{fast.step} to {slow.step}",
            f"{figure(fast.timing.seconds * 1e3)} to {'> ' * stopped}"
            + figure(slow.timing.seconds * 1e3),
            f"{figure(slow.input_bits / fast.input_bits)}x",
            "" if stopped else f"{figure((slow.answer_bits + 1) / (fast.answer_bits + 1))}x",
            f"{'> ' * stopped}{figure(self.unexplained())}x",
        ]


@dataclass
class Series:
    axis: Axis
    operation: Operation
    points: list[Point] = dataclasses.field(default_factory=list)

    def shape(self) -> tuple[int, int]:
        return domain(self.operation).rows, domain(self.operation).cols

    def call(self, step: int) -> Call:
        axis, operation, (m, n) = self.axis, self.operation, self.shape()
        values = {"k": step, "m": m, "n": n, "r": min(m, n), "A": domain(operation).argument}

        def filled(text: str) -> str:
            return re.sub(r"\b[kmnrA]\b", lambda name: str(values[name[0]]), text)

        arguments = operation.arguments
        if axis.modular and operation.name in axis.modular:
            arguments = axis.modular[operation.name].format(axis.modulus)
        return Call(filled(axis.matrix), operation.function(), filled(arguments))

    def has_ended(self) -> bool:
        timings = [point.timing for point in self.points]
        return any(t.status != "ok" for t in timings) or (
            len(timings) > 1 and timings[-1].seconds > ENOUGH_SECONDS
        )

    def jump(self) -> Jump | None:
        """The worst one, up or down, if it is above MOST_JUMP."""
        timed = [point for point in self.points if point.timing.status != "failed"]
        pairs = itertools.combinations(timed, 2) if self.axis.level else zip(timed, timed[1:])
        jumps = [Jump(*sorted(pair, key=lambda point: point.timing.seconds)) for pair in pairs]
        worst = max(jumps, key=Jump.unexplained, default=None)
        return worst if worst and worst.unexplained() > MOST_JUMP else None

    def verdict(self) -> str:
        statuses = {point.timing.status for point in self.points}
        if any(point.right is False for point in self.points):
            return "WRONG"
        if "failed" in statuses:
            return "FAILED"
        if self.jump():
            return "NO"
        return "stopped" if "stopped" in statuses else "yes"

    def faults(self) -> list[str]:
        return [
            f"- {self.verdict()}: {point.call.function}({point.call.arguments}) for "
            f"A = {point.call.matrix}: {point.timing.summary}"
            for point in self.points
            if point.right is False or point.timing.status == "failed"
        ]


def select(pattern: str) -> list[Series]:
    require_every_operation()
    return [
        Series(axis, operation)
        for axis in AXES
        for operation in operations()
        if axis.takes(operation) and re.search(pattern, f"walk: {operation.name}: {axis.name}")
    ]


def measure(ours: Worker, series: Series, step: int) -> Point:
    call, name = series.call(step), series.operation.name
    summary = f"[IsRight({json.dumps([name, name.split()[0]])}), Bits(result)]"
    point = Point(step, call, ours.time(call, CAP_SECONDS, BATCHES, summary))
    if point.timing.status == "ok":
        point.right, point.answer_bits = json.loads(point.timing.summary.replace("fail", "null"))
    if point.timing.status != "failed":
        ours.load(call.matrix)  # a stopped call may have cost the GAP
        # Residues are as long as their modulus.
        bits = f"{step} * Product(DimensionsMat(A))" if series.axis.of_modulus else "InputBits()"
        point.input_bits = int(ours.value(bits))
    return point


def walk(ours: Worker, along: list[Series]) -> None:
    """These series share each matrix, since making it may take longer than the calls."""
    for step in along[0].axis.steps(min(along[0].shape())):
        for series in along:
            if not series.has_ended():
                series.points.append(measure(ours, series, step))
    for _ in range(TURNS):
        slower = [jump.slow for series in along if (jump := series.jump())]
        for point in sorted(slower, key=lambda point: point.step):
            if point.timing.status == "ok" and point.timing.seconds < 3 * ENOUGH_SECONDS:
                again = ours.time(point.call, CAP_SECONDS, BATCHES, "true")
                point.timing.seconds = point.timing.better(again).seconds


def report(selected: list[Series]) -> list[str]:
    jumps = [(series, jump) for series in selected if (jump := series.jump())]
    lines = [HEADER, "| --- " * 8 + "|"] if jumps else []
    for series, jump in sorted(jumps, key=lambda pair: -pair[1].unexplained()):
        work = "{}, {}x{}".format(series.operation.name, *series.shape())
        lines.append(f"| {' | '.join([work, series.axis.name, *jump.cells()])} | NO |")
    counts = Counter(series.verdict() for series in selected)
    verdicts = ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())
    calls = sum(len(series.points) for series in selected)
    lines += ["", f"- {len(selected)} series of {calls} points: {verdicts}"]
    if unchecked := {
        series.operation.name
        for series in selected
        if any(point.timing.status == "ok" and point.right is None for point in series.points)
    }:
        lines.append(f"- {DRIVERS}/checks.g has no check for {', '.join(sorted(unchecked))}")
    return lines + [fault for series in selected for fault in series.faults()]


@one_core()
def run(selected: list[Series]) -> Outcome:
    with contextlib.closing(Worker(Path("dev/gap"), "2", DRIVERS / "walk.g")) as ours:
        for axis, group in itertools.groupby(selected, lambda series: series.axis):
            print(f"walk: {axis.name}", file=sys.stderr)
            for _, along in itertools.groupby(sorted(group, key=Series.shape), Series.shape):
                walk(ours, list(along))
    data = [
        {"group": "walk", "axis": s.axis.name, "work": s.operation.name, "verdict": s.verdict()}
        | dataclasses.asdict(point)
        for s in selected
        for point in s.points
    ]
    return Outcome(report(selected), data, any(series.faults() for series in selected))
