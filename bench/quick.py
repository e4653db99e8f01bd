"""`make bench-quick`: every public operation, in turns with a build of the commit BASE."""

from __future__ import annotations

import contextlib
import os
import re
import statistics
import sys
import time
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import quick_rows
from inputs import SEEDS
from quick_rows import Operation
from report import figure
from tools import DRIVERS, OUTPUT, Missing, build_ours, fetch, one_core
from worker import Call, Failed, Stopped, Timing, Worker

MOST_RATIO = 1.1
CAP_SECONDS = 10.0
BATCHES = 2
# After its first call each side gets so many turns, unless it has taken this long.
TURNS, ENOUGH_SECONDS = 4, 0.5
# The rows that seem to have lost are measured again in new processes, since both a disturbance and
# an unlucky layout of memory can outlast all turns. That ends at the deadline.
ROUNDS_AGAIN, TURNS_AGAIN, ENOUGH_SECONDS_AGAIN = 5, 12, 1.5
DEADLINE_SECONDS = 280.0
# Each crash costs a new GAP, so a broken build would take far longer.
MOST_FAILED = 20

HEADER = "| operation | input | now (ms) | base (ms) | ratio | verdict |\n" + "| --- " * 6 + "|"
FAILURES = ("LOST", "WRONG", "FAILED")


@dataclass
class Row:
    operation: Operation
    input_name: str
    matrix: str
    ours: Timing = field(default_factory=lambda: Timing("failed"))
    base: Timing = field(default_factory=lambda: Timing("failed"))
    # Our time over the base's in each turn. A machine changes its speed too often for the best
    # times of the two sides to be compared.
    ratios: list[float] = field(default_factory=list)

    def verdict(self) -> str:
        ours, base = self.ours, self.base
        if ours.status == "failed" or ours.status == base.status == "stopped":
            return "FAILED"
        if ours.status == "ok" and not ours.summary.startswith("[ true,"):
            return "WRONG"
        if base.status == "failed":
            return "base fails" if ours.status == "ok" else "FAILED"
        if ours.status == base.status and ours.summary != base.summary:
            return "WRONG"
        return "LOST" if statistics.median(self.ratios) > MOST_RATIO else "ok"

    def line(self) -> str:
        ratio = figure(statistics.median(self.ratios)) if self.ratios else ""
        times = [milliseconds(self.ours), milliseconds(self.base), ratio]
        return f"| {' | '.join([self.operation.name, self.input_name, *times, self.verdict()])} |"


def milliseconds(timing: Timing) -> str:
    if timing.status == "failed":
        return timing.summary
    return "> " * (timing.status == "stopped") + figure(timing.seconds * 1e3)


def select(pattern: str) -> list[Row]:
    """The rows of one input come together, so that it is made once."""
    rows = []
    for operations in (quick_rows.FUNCTIONS + quick_rows.HOOKS, quick_rows.HAP_HOOKS):
        seeded = [
            Row(operation, name.replace("seed)", f"{seed})"), matrix.replace("seed", str(seed)))
            for operation in operations
            for name, matrix in operation.inputs.items()
            for seed in (SEEDS if "seed" in matrix else SEEDS[:1])
        ]
        rows += sorted(seeded, key=lambda row: row.matrix)
    return [row for row in rows if re.search(pattern, f"{row.operation.name}: {row.input_name}")]


def call_again(worker: Worker, first: Timing) -> Timing:
    try:
        return Timing("ok", int(worker.value("BestOf(1)", CAP_SECONDS)) / 1e9, first.summary)
    except (Stopped, Failed) as error:
        return Timing("failed", summary=f"a repeated call failed: {error!r}")


def measure(row: Row, ours: Worker, base: Worker, turns: int, enough_seconds: float) -> None:
    operation = row.operation
    call = Call(row.matrix, operation.function(), operation.arguments)
    summary = f"[{operation.check}, Digest({operation.answer})]"
    pair = [worker.time(call, CAP_SECONDS, BATCHES, summary) for worker in (ours, base)]
    row.ours, row.base = pair
    for turn in range(turns + 1):
        if any(timing.status == "failed" for timing in pair):
            row.ours, row.base = pair
            return
        row.ratios.append(pair[0].seconds / pair[1].seconds)
        row.ours, row.base = row.ours.better(pair[0]), row.base.better(pair[1])
        if turn == turns or (turn + 1) * max(t.seconds for t in pair) > enough_seconds:
            return
        pair = [call_again(ours, row.ours), call_again(base, row.base)]


@one_core()
def run(rows: list[Row], base_gap: Path) -> None:
    deadline = time.monotonic() + DEADLINE_SECONDS
    ours, base = (Worker(gap, "2", DRIVERS / "quick.g") for gap in (Path("dev/gap"), base_gap))
    failed: list[str] = []
    with contextlib.closing(ours), contextlib.closing(base):
        for done, row in enumerate(rows):
            if done % 100 == 0:
                print(f"{done} of {len(rows)} rows", file=sys.stderr)
            measure(row, ours, base, TURNS, ENOUGH_SECONDS)
            failed += [row.line()] * (row.verdict() == "FAILED")
            if len(failed) == MOST_FAILED:
                sys.exit(
                    "\n".join([HEADER, *failed, "So many rows failed that the run ends here."])
                )
    for _ in range(ROUNDS_AGAIN):
        with contextlib.closing(ours), contextlib.closing(base):
            for row in rows:
                if row.verdict() == "LOST" and time.monotonic() < deadline:
                    measure(row, ours, base, TURNS_AGAIN, ENOUGH_SECONDS_AGAIN)
    if time.monotonic() >= deadline:
        print("Time ran out, so some rows that lost may be noise.", file=sys.stderr)


def main(pattern: str, commit: str) -> None:
    quick_rows.require_every_operation()
    try:
        rows = select(pattern)
    except re.error as error:
        sys.exit(f"FILTER is not a regular expression: {error}")
    if not rows:
        sys.exit('FILTER matches no row. It is searched for in "operation: input".')
    base = fetch("released", commit)
    build_ours()
    OUTPUT.mkdir(parents=True, exist_ok=True)
    start = time.monotonic()
    run(rows, base / "gap")

    rows.sort(key=lambda row: (row.operation.name, row.input_name))
    saved = OUTPUT / time.strftime("quick-%Y%m%d-%H%M%S.md")
    saved.write_text("\n".join([HEADER, *(row.line() for row in rows), ""]))
    if shown := [row for row in rows if pattern or row.verdict() != "ok"]:
        print(HEADER, *(row.line() for row in shown), "", sep="\n")
    counts = Counter(row.verdict() for row in rows)
    verdicts = ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())
    print(
        f"{len(rows)} rows beside {base.name[:12]} in {time.monotonic() - start:.0f} s: {verdicts}"
    )
    if ratios := [statistics.median(row.ratios) for row in rows if row.ratios]:
        print(f"The geometric mean of now / base is {statistics.geometric_mean(ratios):.3f}.")
    print(f"All rows are in {saved}")
    if any(counts[verdict] for verdict in FAILURES):
        sys.exit("A row lost over 10%, failed or gave a wrong answer: see the table.")


if __name__ == "__main__":
    try:
        main(os.environ.get("FILTER", ""), os.environ.get("BASE", ""))
    except Missing as error:
        sys.exit(str(error))
