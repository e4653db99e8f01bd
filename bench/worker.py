"""A long-lived GAP (drivers/worker.g) that times many calls and outlives those it has to stop."""

from __future__ import annotations

import contextlib
import queue
import signal
from dataclasses import dataclass
from pathlib import Path

from measure import Driver, TooLarge
from tools import DRIVERS

# For all that is not timed: starting, making a matrix, hashing an answer.
PATIENCE_SECONDS = 60.0
# A GAP that does not heed an interrupt within this time is replaced.
GRACE_SECONDS = 0.7
# A call that takes longer is not repeated in batches.
SHORT_SECONDS = 0.01


class Stopped(Exception):
    """An expression that ran out of time."""


class Failed(Exception):
    """An expression that raised an error or ended its GAP."""


@dataclass(frozen=True)
class Call:
    matrix: str  # a GAP expression, bound to A
    function: str
    arguments: str


@dataclass
class Timing:
    status: str  # "ok", "stopped" (seconds is then a lower bound) or "failed"
    seconds: float = 0.0
    summary: str = ""  # what was asked about the result, or the error

    def better(self, other: Timing) -> Timing:
        """Of two timings of one call: the shorter, or else the higher bound."""
        finished = [timing for timing in (self, other) if timing.status == "ok"]
        if finished:
            return min(finished, key=lambda timing: timing.seconds)
        return max(self, other, key=lambda timing: timing.seconds)


class Worker:
    def __init__(self, gap: Path, edim: str | None, helpers: Path | None = None) -> None:
        self.command = [str(gap), "-q", "-A", "-r", "-T", "-o", "0", str(DRIVERS / "worker.g")]
        self.edim = edim  # the version to load
        self.helpers = helpers  # a GAP file to read after that
        self.driver: Driver | None = None
        self.matrix = ""

    def start(self) -> Driver:
        # A background job inherits an ignored SIGINT, and GAP would leave it so.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        self.driver = Driver(self.command, {"EDIM_NUM_THREADS": "1"})
        self.driver.ask(timeout=PATIENCE_SECONDS)
        if self.edim and self.value(f'LoadPackage("edim", "{self.edim}", false)') != "true":
            raise ChildProcessError(f"{self.command[0]} did not load EDIM {self.edim}")
        if self.helpers:
            self.value(f'READ("{self.helpers}")')
        return self.driver

    def close(self) -> None:
        if self.driver:
            with contextlib.suppress(TooLarge):
                self.driver.close()
        self.driver, self.matrix = None, ""

    def value(self, expression: str, seconds: float = PATIENCE_SECONDS) -> str:
        driver = self.driver or self.start()
        driver.chatter.clear()
        request = f'TakeLateInterrupt();;\nReply({expression});\nPrint("\\n@ end\\n");'
        try:
            reply = driver.ask(request, seconds)
            if reply == "end":
                raise Failed(" ".join("".join(driver.chatter).split())[:200])
            driver.ask()
            return reply.removeprefix("=")
        except queue.Empty:
            self.interrupt(driver)
            raise Stopped from None
        except OSError as error:
            self.close()
            raise Failed(" ".join(str(error).split())[:200]) from error

    def interrupt(self, driver: Driver) -> None:
        driver.process.send_signal(signal.SIGINT)
        try:
            while driver.ask(timeout=GRACE_SECONDS) != "end":
                pass
        except (queue.Empty, OSError):
            self.close()

    def load(self, matrix: str) -> None:
        if matrix != self.matrix:
            self.matrix = ""
            self.value(f"Load({matrix})")
            self.matrix = matrix

    def time(self, call: Call, limit: float, batches: int, summary: str) -> Timing:
        """`summary` is a GAP expression in `result`."""
        try:
            self.load(call.matrix)
            self.value(f"Prepare({call.function}, [{call.arguments}])")
            try:
                nanoseconds = int(self.value("FirstCall()", limit))
            except Stopped:
                return Timing("stopped", limit)
            if nanoseconds < SHORT_SECONDS * 1e9:
                nanoseconds = int(self.value(f"BestOf({batches})"))
            return Timing("ok", nanoseconds / 1e9, self.value(summary))
        except Stopped:
            return Timing("failed", summary="a step that is not timed did not end")
        except Failed as error:
            return Timing("failed", summary=str(error))
