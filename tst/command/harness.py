"""Runs the command in a folder of its own."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any, Callable

Matrix = list[list[int]]
# Only a hang takes so long.
PATIENCE = 60


def command(line: str) -> list[str]:
    return [os.environ["EDIM"], *line.split()]


class Case(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text)

    def read(self, name: str) -> str:
        return (self.folder / name).read_text()

    def files(self) -> list[str]:
        return sorted(os.listdir(self.folder))

    def save(self, name: str, a: Matrix) -> None:
        entries = (f"{i} {j} {x}\n" for i, row in enumerate(a, 1) for j, x in enumerate(row, 1))
        self.write(name, f"{len(a)} {len(a[0])} M\n{''.join(entries)}0 0 0\n")

    def start(self, line: str, **options: Any) -> subprocess.Popen[bytes]:
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        process = subprocess.Popen(command(line), cwd=self.folder, **{**pipes, **options})
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def finish(self, process: subprocess.Popen[bytes], text: str = "") -> tuple[int, str, str]:
        output, errors = process.communicate(text.encode(), PATIENCE)
        return process.returncode, (output or b"").decode(), (errors or b"").decode()

    def output(self, line: str, text: str = "") -> str:
        status, output, errors = self.finish(self.start(line), text)
        self.assertEqual((status, errors), (0, ""), line)
        return output

    def json(self, line: str, text: str = "") -> Any:
        def refuse(number: str) -> None:
            self.fail(f"{number} is not in a string")

        return json.loads(self.output(f"{line} --json", text), parse_int=refuse)

    def refuses(self, line: str, status: int, message: str, text: str = "") -> None:
        found, output, errors = self.finish(self.start(line), text)
        self.assertEqual((found, output), (status, ""), f"{line}: {errors}")
        self.assertIn(message, errors)

    def wait_until(self, holds: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not holds():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.005)
