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

from command import has_two_part
from inputs import gram
from report import figure
from tools import Missing, Outcome

EDIM = "target/command/mpi/edim"
MPIRUN = ["mpirun", "--oversubscribe", "--bind-to", "none"]
MPIRUN += ["--allow-run-as-root"] * (os.geteuid() == 0)
# Through shared memory, so that nothing leaves this machine.
MPIRUN += ["--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]
N = 11000
TURNS = 3
LEAST_SPEED_UP = 1.6
MOST_MEMORY_SHARE = 0.35

# The cluster that the model is for.
RANKS_PER_NODE, THREADS_PER_RANK = 4, 16
NETWORK_BYTES_PER_SECOND = 10e9
SIZES, NODES = (250_000, 1_000_000), (16, 64, 256)


@dataclasses.dataclass
class Run:
    seconds: float
    right: bool
    table: str  # of --stats

    def column(self, name: str) -> list[float]:
        heading, *lines = (line.split() for line in self.table.splitlines())
        return [float(line[heading.index(name)]) for line in lines]


def two_part(ranks: int) -> Run:
    path = gram(N).path().with_suffix(".npy")
    if not path.exists():
        subprocess.run([EDIM, "convert", gram(N).as_plain_rows(), "-o", path], check=True)
    job = f"-n {ranks} {EDIM} p-part --prime 2 --threads 1 --json --stats {path}".split()
    start = time.perf_counter()
    done = subprocess.run([*MPIRUN, *job], capture_output=True, text=True, check=True)
    seconds = time.perf_counter() - start
    return Run(seconds, has_two_part(gram(N), json.loads(done.stdout)), done.stderr)


def received_bytes(n: int, height: int, width: int) -> float:
    """By each rank: panels, the entries under their pivots, and its block of the input."""
    others_down, others_across = 1 - 1 / height, 1 - 1 / width
    return n * n * (others_down / width + others_across * (1 / height + 2 / (height * width)))


def predicted_seconds(two: Run, n: int, height: int, width: int) -> tuple[float, float, float]:
    """For products, serial work and messages, from the times of two ranks in one column."""
    ranks, scale = height * width, n / N
    products = sum(two.column("updates")) * scale**3 / (ranks * THREADS_PER_RANK)
    on_the_path = sum(two.column("panels")) + max(two.column("packing"))
    serial = (on_the_path / width + sum(two.column("reading")) / ranks) * scale**2
    messages = RANKS_PER_NODE * received_bytes(n, height, width) / NETWORK_BYTES_PER_SECOND
    return products, serial, messages


def prediction(two: Run) -> list[str]:
    names = ["n", "nodes", "GB a node", "products", "serial", "messages", "total", "in one column"]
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


def speed() -> tuple[str, str, bool, list[Run]]:
    runs = [two_part(ranks) for _ in range(TURNS) for ranks in (1, 2)]
    one, two = (min(runs[first::2], key=lambda run: run.seconds) for first in (0, 1))
    ratio, two.right = one.seconds / two.seconds, all(run.right for run in runs)
    found = f"one rank {figure(one.seconds)} s, two {figure(two.seconds)} s"
    return found, f"at least {LEAST_SPEED_UP}x: {ratio:.2f}x", ratio >= LEAST_SPEED_UP, [two]


def memory() -> tuple[str, str, bool, list[Run]]:
    runs = [two_part(1), two_part(4)]
    one, four = (max(run.column("peak-MB")) for run in runs)
    found = f"one rank {one:.0f} MB, the largest of four {four:.0f} MB"
    return (
        found,
        f"at most {MOST_MEMORY_SHARE}: {four / one:.2f}",
        four <= MOST_MEMORY_SHARE * one,
        runs,
    )


ROWS = {"speed of two ranks": speed, "memory of four ranks": memory}


def select(pattern: str) -> list[str]:
    return [work for work in ROWS if re.search(pattern, f"cluster: {work}: {gram(N).name}")]


def run(rows: list[str]) -> Outcome:
    if not shutil.which("mpirun"):
        raise Missing("The group cluster needs Open MPI; see doc/cluster.md.")
    subprocess.run(["make", "--silent", "command", "MPI=1"], check=True)
    outcome = Outcome(["| work | input | `edim` | target | met |", "| --- " * 5 + "|"], [], False)
    details = []
    for work in rows:
        found, target, met, runs = ROWS[work]()
        right, last = all(run.right for run in runs), runs[-1]
        verdict = ("yes" if met else "NO") if right else "WRONG"
        outcome.lines.append(f"| {' | '.join((work, gram(N).name, found, target, verdict))} |")
        outcome.data.append(
            {"group": "cluster", "work": work, "found": found, "met": met, **vars(last)}
        )
        outcome.failed |= not right
        modelled = received_bytes(N, 2, len(last.column("rank")) // 2) / 1e6
        details += ["", "```", last.table + "```", f"The model has {modelled:.0f} MB received."]
        details += ["", *prediction(last)] if ROWS[work] is speed else []
    outcome.lines += details
    return outcome
