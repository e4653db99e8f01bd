"""The group "cluster": the command under Open MPI, and the cost model of doc/cluster.md."""

from __future__ import annotations

import dataclasses
import json
import math
import os
import re
import shutil
import subprocess
import time
from typing import Any, Callable

from command import has_divisors, has_two_part
from inputs import Input, gram, planted
from report import figure
from tools import Missing, Outcome

EDIM = "target/command/mpi/edim"
MPIRUN = ["mpirun", "--oversubscribe", "--bind-to", "none"]
MPIRUN += ["--allow-run-as-root"] * (os.geteuid() == 0)
# Through shared memory, so that nothing leaves this machine.
MPIRUN += ["--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]
N, DIVISORS_N = 11000, 4000
SINGULAR = planted(4000, 4000, 3990, 1)
TURNS = 3
LEAST_SPEED_UP = 1.6
MOST_MEMORY_SHARE = 0.35
BUSY = ("reading", "panels", "packing", "updates", "other")

# The cluster that the model is for.
RANKS_PER_NODE, THREADS_PER_RANK = 4, 16
NETWORK_BYTES_PER_SECOND = 10e9
SIZES, NODES = (250_000, 1_000_000), (16, 64, 256)


@dataclasses.dataclass
class Run:
    seconds: float
    processor_seconds: float  # of all processes
    right: bool
    table: str  # of --stats

    def column(self, name: str) -> list[float]:
        heading, *lines = (line.split() for line in self.table.splitlines())
        return [float(line[heading.index(name)]) for line in lines]

    def spent(self, activity: str) -> float:
        """Its share of all processor time, which unlike the clock ignores other programs."""
        busy = sum(sum(self.column(name)) for name in BUSY)
        return self.processor_seconds * sum(self.column(activity)) / busy


@dataclasses.dataclass
class Finding:
    ours: str
    target: str
    met: bool | None  # None without a target
    right: bool
    notes: list[str]


def launch(ranks: int, job: str, a: Input, is_right: Callable[[Input, Any], bool]) -> Run:
    path = a.path().with_suffix(".npy")
    if not path.exists():
        subprocess.run([EDIM, "convert", a.as_plain_rows(), "-o", path], check=True)
    words = f"-n {ranks} {EDIM} {job} --threads 1 --json --stats {path}".split()
    start, before = time.perf_counter(), os.times()
    done = subprocess.run([*MPIRUN, *words], capture_output=True, text=True, check=True)
    seconds, used = time.perf_counter() - start, sum(os.times()[2:4]) - sum(before[2:4])
    return Run(seconds, used, is_right(a, json.loads(done.stdout)), done.stderr)


def two_part(ranks: int) -> Run:
    return launch(ranks, "p-part --prime 2", gram(N), has_two_part)


def received_bytes(n: int, height: int, width: int) -> float:
    """By each rank: panels, the entries under their pivots, and its block of the input."""
    others_down, others_across = 1 - 1 / height, 1 - 1 / width
    return n * n * (others_down / width + others_across * (1 / height + 2 / (height * width)))


def predicted_seconds(two: Run, n: int, height: int, width: int) -> tuple[float, float, float]:
    """For products, serial work and messages, from the times of two ranks in one column."""
    ranks, scale = height * width, n / N
    products = two.spent("updates") * scale**3 / (ranks * THREADS_PER_RANK)
    on_the_path = two.spent("panels") + two.spent("packing") / 2
    serial = (on_the_path / width + (two.spent("reading") + two.spent("other")) / ranks) * scale**2
    messages = RANKS_PER_NODE * received_bytes(n, height, width) / NETWORK_BYTES_PER_SECOND
    return products, serial, messages


def prediction(two: Run) -> list[str]:
    names = [
        "n",
        "nodes",
        "GB a node",
        "products",
        "serial",
        "messages",
        "total",
        "in one dimension",
    ]
    lines = ["Predicted, in seconds:", "", f"| {' | '.join(names)} |", "| ---: " * len(names) + "|"]
    for n in SIZES:
        for nodes in NODES:
            side = math.isqrt(nodes * RANKS_PER_NODE)
            parts = predicted_seconds(two, n, side, side)
            in_a_column = sum(predicted_seconds(two, n, side * side, 1))
            gigabytes = sum(two.column("peak-MB")) / 1e3 * (n / N) ** 2 / nodes
            cells = (
                f"{x:.0f}" if x >= 10 else f"{x:.1f}"
                for x in (gigabytes, *parts, sum(parts), in_a_column)
            )
            lines.append(f"| {n:,} | {nodes} | {' | '.join(cells)} |")
    return lines


def details(run: Run) -> list[str]:
    modelled = received_bytes(N, 2, len(run.column("rank")) // 2) / 1e6
    spent = ", ".join(f"{name} {run.spent(name):.2f} s" for name in BUSY)
    summary = f"Processor time: {spent}. The model has each rank receive {modelled:.0f} MB."
    return ["", "```", run.table + "```", summary]


def compared(one: Run, two: Run) -> str:
    on_the_clock = f"one rank {figure(one.seconds)} s, two {figure(two.seconds)} s"
    in_all = f"{figure(one.processor_seconds)} s and {figure(two.processor_seconds)} s"
    return f"{on_the_clock}; processor time {in_all}"


def best_of_one_and_two(start: Callable[[int], Run], turns: int) -> tuple[Run, Run, bool]:
    runs = [start(ranks) for _ in range(turns) for ranks in (1, 2)]
    one, two = (min(runs[first::2], key=lambda run: run.seconds) for first in (0, 1))
    return one, two, all(run.right for run in runs)


def speed() -> Finding:
    one, two, right = best_of_one_and_two(two_part, TURNS)
    ratio = one.seconds / two.seconds
    target, notes = (
        f"at least {LEAST_SPEED_UP}x: {ratio:.2f}x",
        [*details(two), "", *prediction(two)],
    )
    return Finding(compared(one, two), target, ratio >= LEAST_SPEED_UP, right, notes)


def memory() -> Finding:
    runs = [two_part(1), two_part(4)]
    one, four = (max(run.column("peak-MB")) for run in runs)
    return Finding(
        f"one rank {one:.0f} MB, the largest of four {four:.0f} MB",
        f"at most {MOST_MEMORY_SHARE}: {four / one:.2f}",
        four <= MOST_MEMORY_SHARE * one,
        all(run.right for run in runs),
        details(runs[1]),
    )


def singular() -> Finding:
    runs = [launch(ranks, "p-part --prime 2", SINGULAR, has_two_part) for ranks in (1, 2, 4)]
    one, _, four = (max(run.column("peak-MB")) for run in runs)
    peaks = f"peak of one rank {one:.0f} MB, the largest of four {four:.0f} MB"
    return Finding(f"{compared(*runs[:2])}; {peaks}", "", None, all(run.right for run in runs), [])


def divisors() -> Finding:
    one, two, right = best_of_one_and_two(
        lambda ranks: launch(ranks, "divisors", gram(DIVISORS_N), has_divisors), 1
    )
    return Finding(compared(one, two), "", None, right, [])


ROWS = {
    ("2-part, speed of two ranks", gram(N).name): speed,
    ("2-part, memory of four ranks", gram(N).name): memory,
    ("2-part with a proof of the rank", SINGULAR.name): singular,
    ("all divisors, speed of two ranks", gram(DIVISORS_N).name): divisors,
}


def select(pattern: str) -> list[tuple[str, str]]:
    return [row for row in ROWS if re.search(pattern, f"cluster: {': '.join(row)}")]


def run(rows: list[tuple[str, str]]) -> Outcome:
    if not shutil.which("mpirun"):
        raise Missing("The group cluster needs Open MPI; see doc/cluster.md.")
    subprocess.run(["make", "--silent", "command", "MPI=1"], check=True)
    findings = {row: ROWS[row]() for row in rows}
    lines = ["| work | input | `edim` | target | met |", "| --- " * 5 + "|"]
    for row, found in findings.items():
        met = {True: "yes", False: "NO", None: ""}[found.met] if found.right else "WRONG"
        lines.append(f"| {' | '.join((*row, found.ours, found.target, met))} |")
    return Outcome(
        lines + [line for found in findings.values() for line in found.notes],
        [{"group": "cluster", "work": w, "input": a, **vars(f)} for (w, a), f in findings.items()],
        failed=not all(found.right for found in findings.values()),
    )
