"""A GAP process at a terminal."""

import os
import pty
import re
import select
import signal
import subprocess
import termios
from fcntl import ioctl
from pathlib import Path

PATIENCE = 60
COLOUR = re.compile(r"\x1b\[\d*m")
PROMPT = re.compile(r"(gap|brk(_\d+)?)> $")


class Session:
    """Its stdout is the terminal, and its stderr a pipe. The break loop talks on stderr."""

    def __init__(self, command: list[str], **environment: str) -> None:
        self.terminal, far_end = pty.openpty()
        modes = termios.tcgetattr(far_end)
        modes[3] &= ~termios.ECHO
        termios.tcsetattr(far_end, termios.TCSANOW, modes)
        self.errors, errors_far_end = os.pipe()
        self.process = subprocess.Popen(
            [*command, "-A", "-r", "-b", "-n", "-x", "4000"],
            stdin=far_end,
            stdout=far_end,
            stderr=errors_far_end,
            env={**os.environ, "TERM": "dumb", **environment},
            start_new_session=True,
            preexec_fn=lambda: ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.close(errors_far_end)
        os.close(far_end)
        self.unread = {self.terminal: "", self.errors: ""}
        self.prompt = ""

    def close(self) -> None:
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        os.close(self.terminal)
        os.close(self.errors)

    def send(self, code: str) -> None:
        os.write(self.terminal, " ".join(code.split()).encode() + b"\n")

    def press_ctrl_c(self) -> None:
        os.write(self.terminal, b"\x03")

    def has_output(self, seconds: float) -> bool:
        """Whether anything appears on stdout within that time."""
        return bool(select.select([self.terminal], [], [], seconds)[0])

    def listen(self, seconds: float) -> bool:
        ready = select.select(list(self.unread), [], [], seconds)[0]
        for source in ready:
            try:
                more = os.read(source, 1 << 16).decode(errors="replace")
            except OSError:
                more = ""
            if not more:
                raise EOFError(f"GAP ended after {self.unread}")
            self.unread[source] = COLOUR.sub("", self.unread[source] + more)
        return bool(ready)

    def take(self, source: int) -> str:
        while self.listen(0):
            pass
        text, self.unread[source] = self.unread[source], ""
        return text

    def answer(self) -> str:
        """What appears on stdout before the next prompt."""
        while True:
            for source, text in self.unread.items():
                if match := PROMPT.search(text):
                    self.prompt = match.group(1)
                    self.unread[source] = text[: match.start()]
                    return self.take(self.terminal).strip()
            if not self.listen(PATIENCE):
                raise TimeoutError(f"no prompt after {self.unread}")

    def ask(self, code: str) -> str:
        self.send(code)
        return self.answer()

    def run(self, code: str) -> str:
        """As `ask`, for code that must not raise an error."""
        text = self.ask(code)
        if self.prompt != "gap":
            raise AssertionError(f"{code} gave {text} {self.stderr()}")
        return text

    def stderr(self) -> str:
        """What has been written there since the last look."""
        return self.take(self.errors)

    def cpu_seconds(self) -> float:
        """Unlike the clock, this does not depend on the load of the machine."""
        stat = Path(f"/proc/{self.process.pid}/stat").read_text()
        user, system = stat.rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    def memory(self, field: str) -> int:
        """A size in bytes from the process's status, such as VmRSS."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.partition(field + ":")[2].split()[0]) << 10
