"""The command among terminals, signals, pipes and limits."""

from __future__ import annotations

import fcntl
import os
import pty
import random
import re
import resource
import select
import signal
import struct
import subprocess
import sys
import termios
import time
import unittest

from harness import Case

needs_linux = unittest.skipUnless(sys.platform == "linux", "needs Linux")
# As plain rows, this would take minutes to write.
VAST = "100000 100000 M\n0 0 0\n"
XTERM = {**os.environ, "TERM": "xterm"}


def limit_file_size() -> None:
    resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 30, 1 << 30))


def take_terminal() -> None:
    os.setsid()
    fcntl.ioctl(2, termios.TIOCSCTTY, 0)


def threads_of(process: subprocess.Popen[bytes]) -> int:
    return len(os.listdir(f"/proc/{process.pid}/task"))


class Terminal:
    """The command with a terminal for its standard error and its signals."""

    def __init__(self, case: Case, line: str) -> None:
        self.case, self.screen = case, b""
        self.keyboard, device = pty.openpty()
        case.addCleanup(os.close, self.keyboard)
        case.addCleanup(os.close, device)
        fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
        self.process = case.start(line, stderr=device, env=XTERM, preexec_fn=take_terminal)

    def wait_for(self, pattern: bytes) -> None:
        def is_shown() -> object:
            if select.select([self.keyboard], [], [], 0)[0]:
                self.screen += os.read(self.keyboard, 4096)
            return re.search(pattern, self.screen)

        self.case.wait_until(is_shown)


class Process(Case):
    def write_noise(self, n: int) -> None:
        source, digits = random.Random(1), "0123456789"
        self.write("noise", "".join(" ".join(source.choices(digits, k=n)) + "\n" for _ in range(n)))

    def test_only_a_terminal_gets_the_bar(self) -> None:
        self.write_noise(500)
        self.write("a.sms", VAST)
        computing = f"rank noise --prime {2**2203 - 1} --threads 1"
        piped = self.start(computing, env=XTERM)
        bars = {
            computing: rb"eliminating \[[=> ]+\] +\d+%",
            "convert a.sms -o a.txt.gz": rb"writing \[[=> ]+\] +\d+% \d+ [a-z]+ left",
        }
        for terminal, bar in [(Terminal(self, line), bar) for line, bar in bars.items()]:
            terminal.wait_for(bar)
            os.write(terminal.keyboard, b"\x03")
            self.assertEqual(self.finish(terminal.process), (130, "", ""))
            # The prompt gets a clean line.
            terminal.wait_for(rb"\r\x1b\[2K(\^C)?$")
        piped.send_signal(signal.SIGINT)
        self.assertEqual(self.finish(piped), (130, "", ""))
        self.assertEqual(self.files(), ["a.sms", "noise"])

    def test_ctrl_c_ends_a_read_that_blocks(self) -> None:
        os.mkfifo(self.folder / "pipe")
        process = self.start("rank pipe")
        # This returns once the command has opened the other end.
        with open(self.folder / "pipe", "w"):
            process.send_signal(signal.SIGINT)
            self.assertEqual(self.finish(process), (130, "", ""))

    def test_a_signal_while_writing_keeps_the_old_file(self) -> None:
        self.write("a.sms", VAST)
        self.write("b.txt", "old")
        for number, status in ((signal.SIGINT, 130), (signal.SIGTERM, 143)):
            process = self.start("convert a.sms -o b.txt", preexec_fn=limit_file_size)
            self.wait_until(lambda: len(self.files()) == 3)
            process.send_signal(number)
            self.assertEqual(self.finish(process), (status, "", ""))
            self.assertEqual((self.files(), self.read("b.txt")), (["a.sms", "b.txt"], "old"))

    def test_a_closed_pipe_is_quiet(self) -> None:
        self.write("a.sms", VAST)
        self.write("b", "2\n")
        lines = ("convert a.sms --to rows", "det b", "inverse b", "smith b --json")
        for line in (*lines, "completions zsh", "--help"):
            reader, writer = os.pipe()
            os.close(reader)
            process = self.start(line, stdout=writer)
            os.close(writer)
            self.assertEqual(self.finish(process), (0, "", ""), line)

    @needs_linux
    def test_a_full_disk_is_an_error(self) -> None:
        for line in ("det -", "convert -"):
            with open("/dev/full", "w") as full:
                status, _, errors = self.finish(self.start(line, stdout=full), "2\n")
            self.assertEqual(status, 1)
            self.assertIn("edim: standard output: No space left", errors)

    @needs_linux
    def test_memory(self) -> None:
        zero = "4000 4000 M\n0 0 0\n"
        self.refuses("hermite - --memory 100M", 1, "not enough memory", zero)
        self.assertEqual(self.output("hermite - --memory 0.5GiB", zero), zero)

    @needs_linux
    def test_threads(self) -> None:
        self.write_noise(200)
        two = {**os.environ, "EDIM_NUM_THREADS": "2"}
        alone = self.start("det noise --threads 1", env=two)
        while alone.poll() is None:
            self.assertEqual(threads_of(alone), 1)
            time.sleep(0.001)
        self.assertEqual(alone.returncode, 0)
        # Threads start only once there is work for them, so this job must outlast any wait.
        self.write_noise(500)
        shared = self.start(f"rank noise --prime {2**2203 - 1} --threads 4", env=two)
        self.wait_until(lambda: threads_of(shared) >= 4)
