"""The command under Open MPI's mpirun, on this machine alone. .ci/cluster runs it.

EDIM_MPI names the build with MPI. The usual program is the plain build that it must agree with.
"""

from __future__ import annotations

import contextlib
import os
import random
import signal
import struct
import subprocess
from pathlib import Path
from typing import Any
from unittest import mock

from long_jobs import DELAYS, LongJobs, mixed, p_part, terminate

MPIRUN = ["mpirun", "--quiet", "--oversubscribe", "--bind-to", "none"]
MPIRUN += ["--allow-run-as-root"] * (os.geteuid() == 0)
# Through shared memory, so that nothing leaves this machine.
MPIRUN += ["--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]
# The seconds that mpirun waits before SIGTERM, and again before SIGKILL.
PAUSE = "OMPI_MCA_odls_base_sigkill_timeout"
TWO_PART = "p-part -p 2 deep --checkpoint saved"


def ranks_of(launcher: int) -> list[int]:
    lists = Path(f"/proc/{launcher}/task").glob("*/children")
    return [int(pid) for children in lists for pid in children.read_text().split()]


class Ranks(LongJobs):
    def start(self, line: str, ranks: int = 0, **options: Any) -> subprocess.Popen[bytes]:
        """Each part of a line with colons is started on so many ranks."""
        if not ranks:
            return super().start(line, **options)
        program = f"-n {ranks} {os.environ['EDIM_MPI']}".split(" ", 2)
        words = [word for part in line.split(":") for word in (":", *program, *part.split())]
        pipes: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        environment = {**os.environ, PAUSE: str(options.get("pause", 0))}
        process = subprocess.Popen([*MPIRUN, *words[1:]], cwd=self.folder, env=environment, **pipes)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.terminate)
        return process

    def on(self, ranks: int, line: str) -> str:
        status, output, errors = self.finish(self.start(line, ranks))
        self.assertEqual((status, errors), (0, ""), f"{line} on {ranks} ranks")
        return output

    def fails(self, ranks: int, line: str, status: int, message: str) -> None:
        found, output, errors = self.finish(self.start(line, ranks))
        self.assertEqual((found, output, errors.count("edim: ")), (status, "", 1), errors)
        self.assertIn(message, errors)

    def agrees(self, *lines: str) -> None:
        for line in lines:
            expected = self.output(line)
            for ranks in (1, 2, 3, 4):
                self.assertEqual(self.on(ranks, line), expected, f"{line} on {ranks} ranks")

    def test_ragged(self) -> None:
        divisors = [1] * 280 + [2] * 20 + [12] * 7
        self.save_rows("tall", mixed(divisors, 551, 307))
        self.save("wide", mixed([1] * 30 + [45] * 7, 37, 101))
        self.assertEqual(self.output("p-part -p 2 tall"), p_part(divisors, 2))
        self.agrees("p-part -p 2 tall", "p-part -p 3 wide", "rank -p 1000003 wide")

    def test_singular(self) -> None:
        self.save_rows("a", mixed([1] * 50 + [6] * 20 + [24] * 5, 120, 120))
        self.write("wide", str(mixed([1] * 30 + [2**20] * 3, 40, 90)))
        self.agrees("p-part -p 2 a", "rank -p 3 a", "rank a", "divisors a", "p-part -p 2 wide")

    def test_deep(self) -> None:
        self.assertEqual(self.save_deep(40), self.output("p-part -p 2 deep"))
        self.agrees("p-part -p 2 deep --json")

    def test_primes_are_shared(self) -> None:
        source = random.Random(1)
        self.save_rows(
            "a", [[source.randint(-(2**40), 2**40) for _ in range(50)] for _ in range(50)]
        )
        self.save_rows("b", mixed([1] * 100 + [30] * 60 + [3600] * 40, 200, 200))
        self.agrees("det a", "divisors b")

    def test_tiny_and_empty(self) -> None:
        for text in ("8\n", "0 5 M\n0 0 0\n", "0 0 0 0 0\n" * 5):
            self.write("a", text)
            self.assertEqual(self.on(4, "p-part -p 2 a"), self.output("p-part -p 2 a"))

    def test_threads_and_statistics(self) -> None:
        divisors = [1] * 300 + [2] * 20
        self.save_rows("a", mixed(divisors, 320, 320))
        status, output, table = self.finish(self.start("p-part -p 2 a --threads 2 --stats", 4))
        self.assertEqual((status, output), (0, p_part(divisors, 2)))
        heading, *lines = (line.split() for line in table.splitlines())
        received = [float(line[heading.index("received-MB")]) for line in lines]
        self.assertEqual([megabytes > 0 for megabytes in received], [True] * 4)

    def test_other_subcommands_run_once(self) -> None:
        self.write("a", "2 4 4 0\n-6 6 12 0\n")
        for line in ("hermite a", "--version"):
            self.assertEqual(self.on(3, line), self.output(line))
        status, _, errors = self.finish(self.start("p-part a", 3))
        self.assertEqual((status, errors.count("Usage")), (2, 1))

    def test_bad_input_ends_the_job(self) -> None:
        rows = ["1 " * 40 + "\n"] * 100
        self.write("good", "".join(rows))
        # Rank 3 of 4 reads this line.
        rows[50] = "1 " * 39 + "x\n"
        self.write("bad", "".join(rows))
        self.fails(4, "p-part -p 2 bad", 1, "bad, line 51")
        self.fails(3, "divisors bad", 1, "bad, line 51")
        self.fails(3, "det good", 1, "must be square")
        self.fails(2, "p-part -p 4 good", 2, "must be a prime")
        self.fails(2, "rank -", 2, "need a file")
        self.fails(1, "rank -p 2 good : rank -p 2 missing", 1, "missing: ")
        self.write("longer", self.read("good") * 2)
        self.fails(1, "rank -p 2 good : rank -p 2 longer", 1, "is not the same on all ranks")

    def test_a_stale_copy_ends_the_job(self) -> None:
        a = [[int(i == j) for j in range(40)] for i in range(40)]
        for name, entry in (("new", 2), ("copy", 2), ("stale", 4)):
            # Rank 1 reads this row, so rank 0 uses nothing that differs.
            a[20][20] = entry
            self.save_rows(name, a)
            self.output(f"convert {name} -o {name}.npy")
        for job, ending in (("p-part -p 2", ""), ("p-part -p 2", ".npy"), ("det", ".npy")):
            new, copy, stale = (f"{job} {name}{ending}" for name in ("new", "copy", "stale"))
            self.fails(1, f"{new} : {stale}", 1, "is not the same on all ranks")
            self.fails(1, f"{stale} : {new} : {new}", 1, "is not the same on all ranks")
            self.assertEqual(self.on(2, f"{new} : {copy}"), self.output(new))
        self.fails(
            1, "det new --checkpoint saved : det stale --checkpoint saved", 1, "not the same"
        )
        # The checkpoint of several copies is that of any one.
        self.on(1, "det new --checkpoint saved : det copy --checkpoint saved")
        self.assertEqual(self.output("det new --checkpoint saved"), "2\n")

    def test_independent_runs_stay_apart(self) -> None:
        self.write("a", "6\n")
        both = "convert a -o 1.txt : convert a -o 2.txt"
        for line in (both, "rank -p 2 a : rank -p 5 a", "det a : info a"):
            self.fails(1, line, 1, "different jobs; independent runs need EDIM_NO_MPI=1")
        with mock.patch.dict(os.environ, EDIM_NO_MPI="1"):
            self.assertEqual(self.on(1, both) + self.read("1.txt") + self.read("2.txt"), "6\n6\n")
            self.assertEqual(sorted(self.on(1, "det a : rank a").split()), ["1", "6"])

    def test_only_one_rank_shows_a_note(self) -> None:
        self.write("a", "x,y,z\n2,0,0\n0,4,0\n")
        status, output, errors = self.finish(self.start("p-part -p 2 a", 3))
        self.assertEqual((status, output, errors.count("left out")), (0, "2 1 0\n", 1))

    def test_one_rank_lacks_memory(self) -> None:
        n = 6000
        header = f"{{'descr': '|i1', 'fortran_order': False, 'shape': ({n}, {n})}}\n".encode()
        front = b"\x93NUMPY\x01\x00" + struct.pack("<H", len(header)) + header
        (self.folder / "a.npy").write_bytes(front + b"\x01" * n * n)
        line = "p-part -p 2 a.npy"
        self.fails(1, f"{line} : {line} --memory 64M", 1, "not enough memory")

    def kill_a_rank(self, launcher: subprocess.Popen[bytes], source: random.Random) -> None:
        # The job may be over.
        with contextlib.suppress(OSError, IndexError):
            os.kill(source.choice(ranks_of(launcher.pid)), signal.SIGKILL)

    def test_a_killed_rank_ends_the_job(self) -> None:
        self.save_deep(70)
        launcher = self.start("p-part -p 2 deep", 3)
        self.wait_until(lambda: len(ranks_of(launcher.pid)) == 3)
        victim = ranks_of(launcher.pid)[2]
        # A tenth of a second of its own time is past the start of MPI.
        self.wait_until(lambda: int(Path(f"/proc/{victim}/stat").read_text().split()[13]) >= 10)
        os.kill(victim, signal.SIGKILL)
        status, output, _ = self.finish(launcher)
        self.assertEqual((status, output), (128 + signal.SIGKILL, ""))

    def resumes(self, line: str, expected: str, kind: str, kills: int) -> None:
        source, resumed = random.Random(2), 0
        for point in self.seeded_points(kills):
            launcher = self.start(f"{line} --checkpoint-interval 0", source.randint(1, 4))
            self.run_to(launcher, point)
            self.kill_a_rank(launcher, source)
            status, output, errors = self.finish(launcher)
            self.assertIn(status, (0, 128 + signal.SIGKILL), errors)
            self.assertIn(output, ("", expected))
            resumed += status != 0 and self.has_saved(kind)
            if output:
                self.forget()
        self.assertGreater(resumed, 0)
        self.assertEqual(self.on(4, line), expected)

    def test_a_killed_p_part_resumes(self) -> None:
        self.resumes(TWO_PART, self.save_deep(45), "remainder", 8)

    def test_killed_divisors_resume(self) -> None:
        self.save_rows("a", mixed([1] * 100 + [30] * 60 + [3600] * 40, 200, 200))
        self.resumes("divisors a --checkpoint saved", "1^100 30^60 3600^40\n", "results", 3)

    def test_a_signal_saves_and_the_plain_build_resumes(self) -> None:
        expected = self.save_deep(60)
        for send in (
            lambda launcher: os.kill(launcher, signal.SIGUSR1),
            lambda launcher: terminate(ranks_of(launcher)[-1]),
        ):
            self.stop_within_a_pass(TWO_PART, send, ranks=4)
            self.assertEqual(self.output(TWO_PART), expected)

    def test_sigterm_to_mpirun_saves(self) -> None:
        expected = self.save_deep(110)
        # Between two passes there is nothing to save.
        for attempt in range(15):
            self.forget()
            launcher = self.start(TWO_PART, 2, pause=1)
            self.run_to(launcher, (1, DELAYS[attempt % len(DELAYS)]))
            terminate(launcher.pid)
            status, output, errors = self.finish(launcher)
            self.assertEqual((status != 0, output), (True, ""), errors)
            if self.has_saved("remainder"):
                break
        self.assertTrue(self.has_saved("remainder"))
        self.assertEqual(self.output(TWO_PART), expected)

    def test_ranks_resume_from_the_plain_build(self) -> None:
        expected = self.save_deep(70)
        self.stop_within_a_pass(TWO_PART, terminate)
        self.assertEqual(self.on(3, TWO_PART), expected)
