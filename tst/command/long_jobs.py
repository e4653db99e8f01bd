"""Inputs and interruptions for the tests of checkpoints and of MPI."""

from __future__ import annotations

import contextlib
import os
import random
import shutil
import signal
import subprocess
import time
from collections.abc import Callable, Iterator

from harness import Case, Matrix

STOPPED = "edim: stopped; the same command resumes from the checkpoint\n"
# Seconds after a save. Builds differ a hundredfold in speed, and one of these suits each.
DELAYS = (0.02, 0.2, 0.005, 0.08, 0.001)


def terminate(pid: int) -> None:
    os.kill(pid, signal.SIGTERM)


def mixed(divisors: list[int], rows: int, cols: int) -> Matrix:
    """A dense matrix with these elementary divisors."""
    source, padded = random.Random(rows), divisors + [0] * rows
    a = [[padded[i] * (i == j) for j in range(cols)] for i in range(rows)]
    for _ in range(2):
        for _ in range(6):
            source.shuffle(a)
            for i in range(1, len(a), 2):
                a[i] = [x - y for x, y in zip(a[i], a[i - 1])]
        a = [list(column) for column in zip(*a)]
    return a


def p_part(divisors: list[int], p: int) -> str:
    counts = [len(divisors)]
    while counts[-1]:
        counts.append(sum(d % p ** len(counts) == 0 for d in divisors))
    return " ".join(map(str, counts[1:])) + "\n"


class LongJobs(Case):
    def save_rows(self, name: str, a: Matrix) -> None:
        self.write(name, "".join(" ".join(map(str, row)) + "\n" for row in a))

    def save_deep(self, n: int) -> str:
        """Writes "deep", whose 2-part has many levels at several precisions, and returns that."""
        divisors = [2 ** (2 * i) for i in range(n)]
        self.save_rows("deep", mixed(divisors, n, n + 1))
        return p_part(divisors, 2)

    def saved(self) -> set[tuple[str, int]]:
        """The files of progress in the checkpoint, and when they were written."""
        found = set()
        with contextlib.suppress(FileNotFoundError):
            for entry in os.scandir(self.folder / "saved"):
                if (
                    entry.name.startswith(("remainder", "results", "sums"))
                    and "." not in entry.name
                ):
                    found.add((entry.name, entry.stat().st_mtime_ns))
        return found

    def has_saved(self, kind: str) -> bool:
        return any(name.startswith(kind) for name, _ in self.saved())

    def forget(self) -> None:
        shutil.rmtree(self.folder / "saved", ignore_errors=True)

    def wait_for_a_save(self, process: subprocess.Popen[bytes]) -> None:
        before = self.saved()
        self.wait_until(lambda: self.saved() - before or process.poll() is not None)

    def seeded_points(self, count: int) -> Iterator[tuple[int, float]]:
        """Each is a number of saves, and a time after the last of them."""
        source = random.Random(count)
        return ((source.randint(1, 4), source.random() / 100) for _ in range(count))

    def run_to(self, process: subprocess.Popen[bytes], point: tuple[int, float]) -> None:
        for _ in range(point[0]):
            self.wait_for_a_save(process)
        time.sleep(point[1])

    def stop_within_a_pass(self, line: str, send: Callable[[int], object], **options: int) -> None:
        """Leaves a checkpoint that only the signal can have caused. `send` gets the pid."""
        for attempt in range(30):
            self.forget()
            process = self.start(line, **options)
            self.run_to(process, (1 + attempt % 2, DELAYS[attempt % len(DELAYS)]))
            with contextlib.suppress(ProcessLookupError, IndexError):
                if process.poll() is None:
                    send(process.pid)
            status, output, errors = self.finish(process)
            # It may have come too late, or while the file was being read.
            if status != 0:
                self.assertEqual((status, output, errors.count(STOPPED)), (143, "", 1), errors)
                if self.has_saved("remainder"):
                    return
        self.fail("the signal never saved a pass")
