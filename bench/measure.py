"""Times sides on one task.

A driver loads its input and prints "@ " and a line about itself. Then it answers each line
"Run();" with "@ " and the nanoseconds of one call, and "Answer();" with "@ " and the last call's
answer as JSON. Its other output is ignored. Memory is read from outside, through /proc.
The driver for GAP also starts over with another input on "Load(<file>);".
"""

from __future__ import annotations

import contextlib
import functools
import json
import os
import queue
import re
import subprocess
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from inputs import Input
from sides import Side
from tasks import Task
from tools import Missing

# A short call is repeated, up to so many times or seconds, and its best time counts.
MOST_RUNS = 30
ENOUGH_SECONDS = 3.0
# In rows without a cap, long enough for a mean that can be held against that of a long call.
MOST_RUNS_UNCAPPED = 5000
ENOUGH_SECONDS_UNCAPPED = 30.0
# The same for all sides together, where they take turns.
ENOUGH_SECONDS_IN_TURNS = 120.0
# A peer that needs longer runs on one seed only.
SLOW_SECONDS = 5.0
# A driver is stopped before it endangers the machine.
MOST_BYTES = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") * 2 // 3


@dataclass
class Measurement:
    # "ok", "stopped" (seconds is then the cap), "out of memory", "missing", "WRONG" or "FAILED"
    status: str
    seconds: float = 0.0
    runs: int = 0
    peak_bytes: int = 0  # of the whole process, in the first call
    added_bytes: int = 0  # the part of that which was not there before the call
    note: str = ""
    total_seconds: float = 0.0
    # Over all calls but the first: their time, and that of all threads at work in them.
    repeated_seconds: float = 0.0
    busy_seconds: float = 0.0
    digits: int = 0  # of the longest entry in the transforms
    first_norm: int = 0  # of a reduced basis
    by_seed: list[Measurement] = field(default_factory=list)  # where this is their median

    def worst(self) -> Measurement:
        return max(self.by_seed, key=lambda run: run.seconds, default=self)

    def mean_seconds(self) -> float:
        return self.total_seconds / self.runs


class TooLarge(Exception):
    """A driver that was stopped for its memory."""


class Driver:
    def __init__(self, command: list[str], environment: dict[str, str]) -> None:
        self.process = subprocess.Popen(
            command,
            env={**os.environ, "PYTHONINTMAXSTRDIGITS": "0", **environment},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        self.replies: queue.Queue[str | None] = queue.Queue()
        self.chatter: list[str] = []
        self.too_large = False
        self.blas_kernels = environment.get("OPENBLAS_CORETYPE", r"\w+")
        for watcher in (self.listen, self.limit_memory):
            threading.Thread(target=watcher, daemon=True).start()

    def limit_memory(self) -> None:
        with contextlib.suppress(OSError, IndexError):  # the process has ended
            while self.peak_bytes() <= MOST_BYTES:
                time.sleep(0.25)
            self.too_large = True
            self.process.kill()

    def listen(self) -> None:
        assert self.process.stdout
        for line in self.process.stdout:
            if line.startswith("@ "):
                self.replies.put(line[2:].strip())
            elif line.startswith("  ***   at top-level"):  # PARI lives on after an error
                self.process.kill()
            else:
                self.chatter.append(line)
        self.replies.put(None)

    def send(self, command: str) -> None:
        assert self.process.stdin
        print(command, file=self.process.stdin, flush=True)

    def ask(self, command: str = "", timeout: float | None = None) -> str:
        if command:
            self.send(command)
        reply = self.replies.get(timeout=timeout)
        if reply is None:
            raise ChildProcessError(f"exit {self.process.wait()}: {''.join(self.chatter[-12:])}")
        return reply

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        if self.too_large:  # the cause of whatever else went wrong
            raise TooLarge(f"stopped on a row where it passed {MOST_BYTES / 1e9:.0f} GB")

    def busy_seconds(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def peak_bytes(self, reset: bool = False) -> int:
        folder = Path(f"/proc/{self.process.pid}")
        if reset:
            (folder / "clear_refs").write_text("5")
        return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", (folder / "status").read_text())[0])


def require_fair_blas(greeting: str, kernels: str) -> None:
    if "OpenBLAS" in greeting and not re.search(f"kernels {kernels}, threads 1$", greeting):
        raise ChildProcessError(f"not on one thread and this processor's kernels: {greeting}")


def first_call(driver: Driver, cap: float | None) -> Measurement:
    greeting = driver.ask()
    require_fair_blas(greeting, driver.blas_kernels)
    before = driver.peak_bytes(reset=True)
    try:
        seconds = int(driver.ask("Run();", cap)) / 1e9
    except queue.Empty:
        return Measurement("stopped", cap or 0.0, note=greeting)
    peak = driver.peak_bytes()
    return Measurement("ok", seconds, 1, peak, peak - before, greeting, seconds)


def repeat(calls: dict[Driver, Measurement], most_runs: int, enough_seconds: float) -> None:
    for _ in range(most_runs - 1):
        if sum(best.total_seconds + best.seconds for best in calls.values()) >= enough_seconds:
            return
        for driver, best in calls.items():
            before = driver.busy_seconds() - time.monotonic()
            seconds = int(driver.ask("Run();")) / 1e9
            # Around the call, one thread is at work.
            best.busy_seconds += driver.busy_seconds() - time.monotonic() - before + seconds
            best.repeated_seconds += seconds
            best.seconds, best.runs = min(best.seconds, seconds), best.runs + 1
            best.total_seconds += seconds


@functools.lru_cache(maxsize=1)
def is_right(task: Task, a: Input, answer: str) -> bool:
    """The next side often gives the same answer, and a check may take seconds."""
    return task.check(a, json.loads(answer))


def judge(measurement: Measurement, task: Task, a: Input, answer: str) -> None:
    answer = answer.replace(" ", "")
    if not is_right(task, a, answer):
        measurement.status = "WRONG"
    elif task.first_norm:
        measurement.first_norm = task.first_norm(json.loads(answer))
    elif task.transforms:
        _, *transforms = json.loads(answer)
        longest = max(abs(entry) for matrix in transforms for row in matrix for entry in row)
        measurement.digits = len(str(longest))


def median(runs: list[Measurement]) -> Measurement:
    """It is only a lower bound if a run that was stopped is not above it."""
    if failed := [run for run in runs if run.status not in ("ok", "stopped")]:
        return failed[0]
    lower = sorted(runs, key=lambda run: run.seconds)[: len(runs) // 2 + 1]
    return replace(
        lower[-1],
        status="stopped" if any(run.status == "stopped" for run in lower) else "ok",
        by_seed=runs if len(runs) > 1 else [],
        # A later seed may find the memory of an earlier one.
        peak_bytes=max(run.peak_bytes for run in runs),
        added_bytes=max(run.added_bytes for run in runs),
    )


def is_slow(runs: list[Measurement]) -> bool:
    return bool(runs) and (runs[0].status != "ok" or runs[0].seconds > SLOW_SECONDS)


@functools.cache
def run(
    sides: tuple[Side, ...],
    on_every_seed: Side | None,
    task: Task,
    whole: Input,
    cap: float | None,
    seconds: float,
) -> dict[Side, Measurement]:
    runs: dict[Side, list[Measurement]] = {side: [] for side in sides}
    drivers: dict[Side, Driver] = {}
    with contextlib.ExitStack() as stack:
        for a in whole.each_seed():
            finished = {}
            for side in [s for s in sides if s is on_every_seed or not is_slow(runs[s])]:
                command, environment = side.launch(side.task or task, a)
                # GAP takes a second to start, so one that is in good order gets the next seed.
                if side in drivers and "SETUP" in environment:
                    drivers[side].send(f'Load("{environment["INPUT"]}");')
                else:
                    drivers[side] = Driver(command, environment)
                    stack.callback(drivers[side].close)
                runs[side].append(first_call(drivers[side], cap))
                if runs[side][-1].status == "ok":
                    finished[side] = runs[side][-1]
                else:
                    drivers.pop(side).close()
            calls = {drivers[side]: best for side, best in finished.items()}
            repeat(calls, MOST_RUNS if cap else MOST_RUNS_UNCAPPED, seconds)
            for side, best in finished.items():
                judge(best, side.task or task, a, drivers[side].ask("Answer();"))
    return {side: median(of_side) for side, of_side in runs.items()}


def measure(
    ours: Side | None,
    peers: Sequence[Side],
    task: Task,
    a: Input,
    cap: float | None,
    seconds: float | None = None,
) -> dict[Side, Measurement]:
    """Each side's median over the seeds of the input.

    The sides take turns, so that a change in the machine's speed meets them all. `seconds` is for
    how long short calls are repeated, in place of the usual time. The seeds share it.
    """
    sides = (ours, *peers) if ours else tuple(peers)
    alone = ENOUGH_SECONDS if cap else ENOUGH_SECONDS_UNCAPPED
    seconds = seconds or (alone if len(sides) == 1 else ENOUGH_SECONDS_IN_TURNS)
    seeds = len(a.each_seed())
    try:
        # With one seed, a side's run is found in the cache when it returns as a peer.
        return dict(run(sides, ours if seeds > 1 else None, task, a, cap, seconds / seeds))
    except Missing as error:
        failure = Measurement("missing", note=str(error))
    except TooLarge as error:
        failure = Measurement("out of memory", note=str(error))
    except (OSError, ValueError, TypeError, IndexError) as error:  # or an answer of the wrong shape
        failure = Measurement("FAILED", note=str(error))
    return dict.fromkeys(sides, failure)
