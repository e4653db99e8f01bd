"""The group "command": the edim program as a whole process, with a table of its own."""

from __future__ import annotations

import dataclasses
import functools
import json
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Callable

import checks
from inputs import Input, gram
from report import figure
from tools import OUTPUT, Missing, Outcome, fetch

EDIM = "target/command/edim"
PROBE = [sys.executable, "-S", "bench/command_probe.py"]
SMALL_RUNS = 1000
LARGE_RUNS = 7
# The coordinate files have so many lines of the matrix, each with so many entries.
LINES, IN_A_LINE = 500_000, 10
ARRAY_SIDE = 3000


@dataclasses.dataclass
class Finding:
    ours: str
    peer: str
    target: str
    met: bool | None  # None without the peer
    right: bool


def kept(name: str, lines: Iterator[str]) -> Path:
    path = OUTPUT / "inputs" / name
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.with_suffix(".partial").open("w") as file:
            file.writelines(lines)
        path.with_suffix(".partial").rename(path)
    return path


def nonzero(source: random.Random) -> int:
    return source.randrange(-1000, 1000) or 1000


def coordinates(by_rows: bool) -> Iterator[str]:
    source = random.Random(1)
    yield f"%%MatrixMarket matrix coordinate integer general\n{LINES} {LINES} {LINES * IN_A_LINE}\n"
    for line in range(1, LINES + 1):
        for place in sorted(source.sample(range(1, LINES + 1), IN_A_LINE)):
            i, j = (line, place) if by_rows else (place, line)
            yield f"{i} {j} {nonzero(source)}\n"


def shuffled() -> Iterator[str]:
    header, *entries = coordinates(True)
    random.Random(1).shuffle(entries)
    yield from (header, *entries)


def symmetric() -> Iterator[str]:
    """Below the diagonal and by columns, as the format's authors write it."""
    source, places = random.Random(1), set[tuple[int, ...]]()
    while len(places) < LINES * IN_A_LINE:
        places.add(tuple(sorted(source.sample(range(1, LINES + 1), 2))))
    yield f"%%MatrixMarket matrix coordinate integer symmetric\n{LINES} {LINES} {len(places)}\n"
    yield from (f"{i} {j} {nonzero(source)}\n" for j, i in sorted(places))


def array() -> Iterator[str]:
    source = random.Random(1)
    yield f"%%MatrixMarket matrix array integer general\n{ARRAY_SIDE} {ARRAY_SIDE}\n"
    yield from (f"{nonzero(source)}\n" for _ in range(ARRAY_SIDE**2))


def seconds(*command: str) -> float:
    """From the start of the process to its end. The C locale is wc's fastest."""
    quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    start = time.perf_counter()
    _, status = os.waitpid(os.posix_spawn(command[0], command, {}, file_actions=quiet), 0)
    if status:
        raise ChildProcessError(f"{' '.join(command)} failed")
    return time.perf_counter() - start


def beside_wc() -> Finding:
    path = str(kept("small.txt", iter(["2 4 4\n-6 6 12\n10 -4 -16\n"])))
    wc = shutil.which("wc") or "wc"
    turns = [(seconds(EDIM, "divisors", path), seconds(wc, path)) for _ in range(SMALL_RUNS)]
    ours, theirs = map(statistics.median, zip(*turns))
    return Finding(
        f"{figure(ours * 1e3)} ms",
        f"wc {figure(theirs * 1e3)} ms",
        f"at most 3x wc: {figure(ours / theirs)}x",
        ours <= 3 * theirs,
        subprocess.check_output([EDIM, "divisors", path]) == b"2 6 12\n",
    )


def beside_scipy(name: str, lines: Callable[[], Iterator[str]], nonzeros: int) -> Finding:
    command = [EDIM, "info", "--json", "--threads", "1", str(kept(name, lines()))]
    right = json.loads(subprocess.check_output(command))["nonzeros"] == str(nonzeros)
    try:
        environment = {**os.environ, "PYTHONPATH": str(fetch("scipy")), "OPENBLAS_NUM_THREADS": "1"}
    except Missing:
        return Finding(f"{figure(seconds(*command))} s", "SciPy missing", "", None, right)
    ours, theirs = [], []
    for _ in range(LARGE_RUNS):
        ours.append(seconds(*command))
        reply = subprocess.check_output([*PROBE, "mmread", command[-1]], env=environment)
        version, taken, found = json.loads(reply)
        theirs.append(taken)
    return Finding(
        f"{figure(min(ours))} s",
        f"SciPy {version} {figure(min(theirs))} s",
        f"at most 1x SciPy: {figure(min(ours) / min(theirs))}x",
        min(ours) <= min(theirs),
        right and found == nonzeros,
    )


def memory(job: str, a: Input, most: int, is_right: Callable[[Input, Any], bool]) -> Finding:
    command = [EDIM, *job.split(), "--json", "--threads", "1", str(a.as_plain_rows())]
    answer, usage = subprocess.check_output([*PROBE, "peak", *command]).splitlines()
    taken, peak = json.loads(usage)
    per_entry = peak / a.shape()[0] / a.shape()[1]
    return Finding(
        f"{figure(taken)} s, peak {peak / 1e6:.0f} MB",
        "",
        f"at most {most} B/entry: {per_entry:.1f}",
        per_entry <= most,
        is_right(a, json.loads(answer)),
    )


def has_divisors(a: Input, answer: Any) -> bool:
    runs = answer["divisors"]
    return checks.divisors(a, [int(run["value"]) for run in runs for _ in range(int(run["count"]))])


def has_two_part(a: Input, answer: Any) -> bool:
    return checks.p_part(2)(a, [int(count) for count in answer["divisible"]])


ROWS: dict[tuple[str, str], Callable[[], Finding]] = {
    ("start-up", "3x3"): beside_wc,
    **{
        ("reading", f"Matrix Market, {count} entries, {layout}"): functools.partial(
            beside_scipy, f"{layout.replace(' ', '-')}.mtx", lines, count
        )
        for layout, lines, count in (
            ("coordinates by rows", functools.partial(coordinates, True), LINES * IN_A_LINE),
            ("coordinates by columns", functools.partial(coordinates, False), LINES * IN_A_LINE),
            ("coordinates shuffled", shuffled, LINES * IN_A_LINE),
            ("coordinates symmetric", symmetric, 2 * LINES * IN_A_LINE),
            ("array", array, ARRAY_SIDE**2),
        )
    },
    **{
        (f"memory of {job}", gram(n).name): functools.partial(memory, job, gram(n), most, check)
        for n in (4000, 11000)
        for job, most, check in (("p-part -p 2", 4, has_two_part), ("divisors", 8, has_divisors))
    },
}


def select(pattern: str) -> list[tuple[str, str]]:
    return [row for row in ROWS if re.search(pattern, f"command: {': '.join(row)}")]


def run(rows: list[tuple[str, str]]) -> Outcome:
    subprocess.run(["make", "--silent", "command", "MPI="], check=True)
    outcome = Outcome(
        ["| work | input | `edim` | peer | target | met |", "| --- " * 6 + "|"], [], failed=False
    )
    for work, a in rows:
        found = ROWS[work, a]()
        met = {True: "yes", False: "NO", None: "?"}[found.met] if found.right else "WRONG"
        outcome.lines.append(
            f"| {' | '.join((work, a, found.ours, found.peer, found.target, met))} |"
        )
        outcome.data.append({"group": "command", "work": work, "input": a, **vars(found)})
        outcome.failed |= not found.right
    return outcome
