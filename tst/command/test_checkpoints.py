"""Checkpoints without MPI. ranks.py has those with it."""

from __future__ import annotations

import shutil
from pathlib import Path

from long_jobs import LongJobs, mixed, terminate

TWO_PART = "p-part -p 2 deep --checkpoint saved"
# Release 2.0.0 wrote these, for the inputs that their tests generate.
RELEASED = Path(__file__).parent / "checkpoints-2.0.0"


class Checkpoints(LongJobs):
    def test_killed_runs_resume(self) -> None:
        expected, resumed = self.save_deep(45), 0
        for point in self.seeded_points(6):
            process = self.start(f"{TWO_PART} --checkpoint-interval 0")
            self.run_to(process, point)
            process.kill()
            _, output, errors = self.finish(process)
            self.assertIn((output, errors), [("", ""), (expected, "")])
            resumed += self.has_saved("remainder")
            if output:
                self.forget()
        self.assertGreater(resumed, 0)
        self.assertEqual(self.output(TWO_PART), expected)
        self.assertFalse(self.has_saved("remainder"))

    def test_sigterm_saves_and_only_that_job_resumes(self) -> None:
        expected = self.save_deep(70)
        self.stop_within_a_pass(TWO_PART, terminate)
        self.write("other", self.read("deep") + "\n")
        self.refuses(TWO_PART.replace("deep", "other"), 1, "is of another input")
        self.refuses(TWO_PART.replace("-p 2", "-p 3"), 1, "another job: p-part --prime 2")
        block = next(self.folder.glob("saved/block-*"))
        intact = block.read_bytes()
        block.write_bytes(intact[:-1])
        self.refuses(TWO_PART, 1, f"{block.name}: the checkpoint is damaged")
        block.write_bytes(intact)
        self.assertEqual(self.output(TWO_PART), expected)

    def test_each_job_gives_its_usual_answer(self) -> None:
        self.save_rows("a", mixed([1] * 30 + [6] * 9, 40, 40))
        for number, job in enumerate(["divisors", "det", "rank", "rank -p 3", "p-part -p 3"]):
            for _ in range(2):
                found = self.output(f"{job} a --checkpoint saved{number}")
                self.assertEqual(found, self.output(f"{job} a"))
        self.assertEqual(self.output("p-part -p 3 a --rank 39"), "9 0\n")
        self.refuses("p-part -p 3 a --rank 40", 1, "a: the matrix does not have the given --rank")

    def restore(self, name: str) -> None:
        self.forget()
        shutil.copytree(RELEASED / name, self.folder / "saved")

    def test_a_pass_that_the_first_release_saved_goes_on(self) -> None:
        expected = self.save_deep(24)
        self.restore("p-part")
        self.assertEqual(self.output(TWO_PART), expected)
        # A run that started afresh would not miss the blocks.
        self.restore("p-part")
        next(self.folder.glob("saved/block-*")).write_bytes(b"")
        self.refuses(TWO_PART, 1, "the checkpoint is damaged")

    def test_results_that_the_first_release_saved_are_used(self) -> None:
        self.save_rows("a", mixed([1] * 60 + [30] * 30 + [3600] * 30, 120, 120))
        line = "divisors a --checkpoint saved --checkpoint-interval 0"
        self.output(line)
        self.assertTrue(self.has_saved("results"))
        self.restore("divisors")
        before = self.saved()
        self.assertEqual(self.output(line), "1^60 30^30 3600^30\n")
        # Any task that was computed again under another key would have been saved.
        self.assertEqual(self.saved(), before)

    def test_unfit_arguments(self) -> None:
        self.write("a", "2\n")
        self.refuses("det - --checkpoint saved", 2, "need a file", "2\n")
        self.refuses("det a --checkpoint .", 1, "holds files, but no checkpoint")
        self.refuses("det a --checkpoint a", 1, "edim: a: ")
        self.refuses("det missing --checkpoint saved", 1, "edim: missing: ")
        self.refuses("det a --checkpoint-interval 5", 2, "--checkpoint <DIR>")
        self.refuses("det a --checkpoint saved --checkpoint-interval=-1", 2, "number of seconds")
        self.assertEqual(self.files(), ["a"])
