"""The group "sweep": looks for a call that loading EDIM makes slower, or answers differently."""

from __future__ import annotations

import contextlib
import dataclasses
import functools
import re
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from report import figure
from sweep_cells import CONDITIONS, FACTS, HOOKS, MATRICES, ORIGINALS, Function, Matrix
from tools import Outcome, fetch, one_core
from worker import Call, Failed, Stopped, Timing, Worker

# We may take so many times the peer's time, and so many seconds more.
MOST_RATIO = 1.25
SLACK_SECONDS = 2e-6
CAP_SECONDS = 2.0
FACT_CAP_SECONDS = 10.0
# No call is stopped sooner, so that a hiccup does not pass for slowness.
LEAST_LIMIT_SECONDS = 0.02
BATCHES = 3
# A suspicious cell is measured again in turns: so often, unless that takes longer than this.
MOST_TURNS = 12
ENOUGH_SECONDS = 2.0
BATCHES_IN_TURNS = 6

FAILURES = ("SLOWER", "DIFFERENT", "FAILED")


@dataclass
class Cell:
    function: str
    matrix: str
    ours: Timing
    peer: Timing
    exempt: bool = False  # from the limit on its time

    def ratio(self) -> float:
        """Our time over the peer's, which has the slack added: above MOST_RATIO fails."""
        return self.ours.seconds / (self.peer.seconds + SLACK_SECONDS / MOST_RATIO)

    def verdict(self) -> str:
        ours, peer = self.ours, self.peer
        if ours.status == "failed":
            return "both refuse" if peer.status == "failed" else "FAILED"
        if peer.status == "failed":
            return "peer fails"
        if ours.status == peer.status == "ok" and ours.summary != peer.summary:
            return "DIFFERENT"
        if peer.status == "ok" and self.ratio() > MOST_RATIO:
            return "exempt" if self.exempt and ours.status == "ok" else "SLOWER"
        return "ok" if ours.status == "ok" else "undecided"

    def written_ratio(self) -> str:
        if "failed" in (self.ours.status, self.peer.status) or self.verdict() == "undecided":
            return ""
        bound = "> " * (self.ours.status == "stopped") + "< " * (self.peer.status == "stopped")
        return bound + figure(self.ratio())

    def line(self) -> str:
        times = f"{microseconds(self.ours)} | {microseconds(self.peer)}"
        ending = f"{self.written_ratio()} | {self.verdict()}"
        return f"| {self.function} | {self.matrix} | {times} | {ending} |"


def microseconds(timing: Timing) -> str:
    if timing.status == "failed":
        return timing.summary
    return "> " * (timing.status == "stopped") + figure(timing.seconds * 1e6)


def select(pattern: str, every_size: bool) -> list[tuple[Function, Matrix]]:
    """Small matrices first, while the heaps are small too."""
    return [
        (function, matrix)
        for matrix in sorted(MATRICES, key=lambda matrix: matrix.size)
        for function in (*HOOKS, *ORIGINALS)
        if every_size or matrix.size <= function.reach
        if function.fractions or not matrix.fractions
        if re.search(pattern, f"sweep: {function.name}: {matrix.name}")
    ]


@functools.cache
def fact(ours: Worker, matrix: Matrix, expression: str) -> str | None:
    ours.load(matrix.expression)
    try:
        return ours.value(expression, FACT_CAP_SECONDS)
    except Stopped:
        return None


def make_call(ours: Worker, function: Function, matrix: Matrix) -> Call | None:
    """None if the function does not take the matrix. Raises Stopped if we cannot tell."""

    def known(expression: str) -> str:
        if (value := fact(ours, matrix, expression)) is None:
            raise Stopped
        return value

    if any(known(CONDITIONS[need]) != "true" for need in function.needs.split()):
        return None
    arguments = re.sub(r"{(\w+)}", lambda name: known(FACTS[name[1]]), function.arguments)
    return Call(matrix.expression, function.timed or function.name.split()[0], arguments)


def clearly_longer(timing: Timing) -> float:
    return 1.5 * timing.seconds + LEAST_LIMIT_SECONDS


def measure(ours: Worker, peer: Worker, function: Function, matrix: Matrix) -> Cell | None:
    try:
        call = make_call(ours, function, matrix)
    except Stopped:
        return Cell(function.name, matrix.name, Timing("stopped"), Timing("stopped"))
    except Failed as error:
        return Cell(function.name, matrix.name, Timing("failed", 0, str(error)), Timing("stopped"))
    if call is None:
        return None
    digest = f"Digest({function.answer or 0})"
    first = ours.time(call, CAP_SECONDS, BATCHES, digest)
    limit = clearly_longer(first) if first.status == "ok" else CAP_SECONDS / MOST_RATIO
    cell = Cell(function.name, matrix.name, first, peer.time(call, limit, BATCHES, digest))
    # At rank 1 the proof takes a long product for each entry, and is worth it.
    cell.exempt = function.proves_rank and fact(ours, matrix, FACTS["rank"]) == "1"
    for turn in range(MOST_TURNS):
        if cell.verdict() != "SLOWER" or turn * cell.ours.seconds > ENOUGH_SECONDS:
            break
        limit = clearly_longer(cell.peer)
        cell.ours = cell.ours.better(ours.time(call, limit, BATCHES_IN_TURNS, digest))
        cell.peer = cell.peer.better(peer.time(call, limit, BATCHES_IN_TURNS, digest))
    return cell


def is_hooked(ours: Worker, function: Function) -> bool:
    names = (function.name, *function.through.split())
    return any(ours.value(f'IsHooked("{name}")') == "true" for name in names)


def tables(cells: list[Cell], unhooked: list[Function]) -> list[str]:
    header = "| function | matrix | EDIM 2 (us) | peer (us) | ratio | verdict |\n" + "| --- " * 6
    lines = []
    by_function = sorted(cells, key=lambda cell: cell.function)
    for title, chosen in {
        "Failing cells": [c for c in by_function if c.verdict() in FAILURES],
        "Cells in which neither side finished": [c for c in cells if c.verdict() == "undecided"],
        "The worst cell of each function": worst(cells),
    }.items():
        if chosen:
            lines += [f"{title}:", "", f"{header}|", *(cell.line() for cell in chosen), ""]
    counts = Counter(cell.verdict() for cell in cells)
    lines.append(f"- {len(cells)} cells: {', '.join(f'{n} {v}' for v, n in counts.most_common())}")
    if unhooked:
        lines.append(f"- EDIM has no method for {', '.join(f.name for f in unhooked)}")
    return lines


def worst(cells: list[Cell]) -> list[Cell]:
    timed = sorted((cell for cell in cells if cell.written_ratio()), key=Cell.ratio)
    return sorted({cell.function: cell for cell in timed}.values(), key=Cell.ratio, reverse=True)


@one_core()
def run(selected: list[tuple[Function, Matrix]]) -> Outcome:
    ours = Worker(Path("dev/gap"), "2")
    library = Worker(fetch("gap-latest") / "gap", None)
    original = Worker(fetch("gap-wheel") / "gap", "=1.3.8")
    cells = []
    with contextlib.closing(ours), contextlib.closing(library), contextlib.closing(original):
        functions = {function for function, _ in selected}
        unhooked = [hook for hook in HOOKS if hook in functions and not is_hooked(ours, hook)]
        selected = [pair for pair in selected if pair[0] not in unhooked]

        def cell_of(function: Function, matrix: Matrix) -> Cell | None:
            return measure(ours, library if function in HOOKS else original, function, matrix)

        measured = []
        for done, (function, matrix) in enumerate(selected):
            if done % 250 == 0:
                print(f"sweep: {done} of {len(selected)}, at {matrix.name}", file=sys.stderr)
            measured.append(cell_of(function, matrix))
        for pair, cell in zip(selected, measured):
            # A disturbance can outlast all the turns of a short call.
            if cell and cell.verdict() == "SLOWER":
                cell = cell_of(*pair)
            cells += [cell] if cell else []
    data = [{"group": "sweep", **dataclasses.asdict(c), "verdict": c.verdict()} for c in cells]
    return Outcome(tables(cells, unhooked), data, any(c.verdict() in FAILURES for c in cells))
