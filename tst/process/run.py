"""Tests that need a GAP process of their own.

Usage: [ONLY=part_of_a_name] run.py GAP-COMMAND...

The command must end by executing GAP, so that the two are one process.
"""

import gzip
import os
import re
import resource
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

sys.dont_write_bytecode = True
from session import Session  # noqa: E402

GAP = sys.argv[1:]
MIB = 1 << 20
needs_proc = unittest.skipUnless(sys.platform == "linux", "needs /proc")

# Noise(n) is an n x n matrix without structure. It is made much faster than a random one.
SETUP = """
ColorPrompt(false); LoadPackage("edim", false);; ReadPackage("edim", "tst/helpers.g");;
SetUserPreference("EDIM", "Threads", 1);
Repeat := {x, n} -> ListWithIdenticalEntries(n, x);;
Noise := function(n) local pool, source;
  pool := Families.Random(1, 40 * n, 100, 1)[1];
  source := RandomSource(IsMersenneTwister, 1);
  return List(List([1 .. n], i -> [Random(source, 1, 20 * n), 1 + i mod 19]),
    pick -> pool{[pick[1], pick[1] + pick[2] .. pick[1] + (n - 1) * pick[2]]}
      + pool{[pick[2] + 1 .. pick[2] + n] + Random(source, 0, 38 * n)} * 3);
end;;
"""

# Each would take many seconds.
LONG_CALLS = [
    "ElementaryDivisorsPPartRk(large, 2 ^ 127 - 1)",
    "ElementaryDivisorsPPartHavasSterling(large, 2 ^ 127 - 1, 3)",
    "RankMod(large, 2 ^ 521 - 1)",
    "InverseIntMatMod(large, 2 ^ 521 - 1)",
    "InverseRatMat(large)",
    "RationalSolutionsIntMat(large, large{[1 .. 1000]} + 1)",
    "RationalNullspaceIntMat(large{[1 .. 1500]}{[1 .. 900]})",
    "ElementaryDivisorsIntMat(long)",
    "RationalSolutionIntMat(long, [1 .. 150])",
    "ExponentSquareIntMatFullRank(long)",
    "HermiteIntMatLLLTrans(large)",
    "SmithIntMatLLLTrans(large)",
    "GcdexIntLLL(Concatenation(long{[1 .. 5]}))",
    "PAdicLinComb([[2]], [[2]], 3, 10 ^ 12, [1])",
    "SmithNormalFormIntegerMat(long)",
    "ElementaryDivisorsIntMat(sparse)",
    "RankMod(sparse, 2 ^ 127 - 1)",
    "Decomposition(large, large + 1, 5000)",
]


class GapTest(unittest.TestCase):
    def launch(self, *options, **environment):
        gap = Session([*GAP, *options], **environment)
        self.addCleanup(gap.close)
        gap.answer()
        return gap

    def start(self, *options, **environment):
        gap = self.launch(*options, **environment)
        gap.run(SETUP)
        self.assertEqual(gap.run("EDIM_IsCompiled;"), "true")
        return gap

    def folder(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return Path(folder.name)

    def check(self, gap, code):
        self.assertEqual(gap.run(code), "true", code)

    def check_alive(self, gap):
        self.check(gap, "ElementaryDivisorsIntMat([[2, 4], [6, 20]]) = [2, 8];")

    def check_error(self, gap, code, pattern):
        """The code raises this error, and the session goes on after `quit;`."""
        text = gap.ask(code) + gap.stderr()
        self.assertEqual(gap.prompt, "brk", text)
        self.assertRegex(text, pattern)
        gap.run("quit;")


@needs_proc
class Interrupts(GapTest):
    def interrupt(self, gap, code, after):
        """Presses Ctrl-C once the code has run for `after` seconds of processor time."""
        start = gap.cpu_seconds()
        gap.send(code)
        while gap.cpu_seconds() < start + after:
            gap.listen(0.01)
            self.assertFalse(any(gap.unread.values()), f"ended too soon: {gap.unread}")
        pressed = gap.cpu_seconds()
        gap.press_ctrl_c()
        text = gap.answer() + gap.stderr()
        self.assertEqual(gap.prompt, "brk")
        self.assertIn("user interrupt", text)
        self.assertLess(gap.cpu_seconds() - pressed, 0.5)

    def test_every_function_stops_and_quit_leaves_a_session(self):
        gap = self.start()
        gap.run("large := Noise(1500);; long := Noise(150) + Noise(150) ^ 2 * 7 ^ 900;;")
        gap.run("""sparse := SparseIntMat(9000, 9000, List(Cartesian([1 .. 9000], [1 .. 7]),
            at -> [at[1], 1 + PowerModInt(5, at[1] * at[2], 10007) mod 1283 + 1283 * (at[2] - 1),
                   1 + at[1] mod (at[2] + 1)]));;""")
        for call in LONG_CALLS:
            with self.subTest(call):
                self.interrupt(gap, call + ";;", after=0.4)
                gap.run("quit;")
                self.check_alive(gap)

    def test_threads_stop_and_memory_is_freed(self):
        gap = self.start()
        gap.run('A := Noise(2500);; SetUserPreference("EDIM", "Threads", 2);')
        before = gap.memory("VmRSS")
        self.interrupt(gap, "InverseRatMat(A);;", after=1.5)
        self.assertEqual(gap.memory("Threads") >> 10, 1)
        self.assertLess(gap.memory("VmRSS") - before, (gap.memory("VmHWM") - before) / 3)

    def test_return_gives_the_answer(self):
        gap = self.start()
        gap.run("""n := 60;; repeat n := n + QuoInt(n, 4); A := Noise(n); start := Runtime();
                   wanted := InverseRatMat(A); until Runtime() - start > 500;""")
        self.interrupt(gap, "got := InverseRatMat(A);;", after=0.1)
        # The argument moves while the call is interrupted.
        gap.ask('GASMAN("collect"); RankIntMat([[1]]);')
        gap.run("return;")
        self.check(gap, "got = wanted;")

    def test_conversions_stop(self):
        gap = self.start()
        # Shared rows make matrices that are huge to convert and small to hold.
        gap.run("""small := Repeat(Repeat(1, 10 ^ 6), 10 ^ 5);;
                   large := Repeat(Repeat(2 ^ 64, 4000), 4000);;""")
        for call in ["RankMod(small, 2)", "RankMod(large, 2)"]:
            with self.subTest(call):
                self.interrupt(gap, call + ";;", after=0.15)
                gap.run("quit;")
        self.check_alive(gap)

    def test_files_stop_and_nothing_is_half_written(self):
        gap = self.start()
        file = self.folder() / "a.sms"
        content = gzip.compress((b"1 " * 1000 + b"\n") * 1000) * 300
        file.write_bytes(content)
        for call in ['ReadIntMat("{}")', 'WriteIntMat("{}", Repeat(Repeat(1, 10 ^ 4), 10 ^ 4))']:
            with self.subTest(call):
                self.interrupt(gap, call.format(file) + ";;", after=0.3)
                gap.run("quit;")
        self.assertEqual(list(file.parent.iterdir()), [file])
        self.assertEqual(file.read_bytes(), content)

    def test_building_a_result_stops(self):
        gap = self.start()
        before = gap.memory("VmRSS")
        gap.send("got := Unpack(SparseIntMat(10 ^ 7, 0, []));;")
        # The engine's own matrix has no entries, so all growth is GAP's rows.
        while gap.memory("VmRSS") < before + 30 * MIB:
            gap.listen(0.001)
        gap.press_ctrl_c()
        gap.answer()
        self.assertIn("user interrupt", gap.stderr())
        self.assertLess(gap.memory("VmRSS") - before, 300 * MIB)
        gap.run("return;")
        self.check(gap, "Length(got) = 10 ^ 7 and Last(got) = [];")


class Progress(GapTest):
    def watch(self, gap, code, seconds):
        """What a long call writes to stderr in its first seconds."""
        gap.stderr()
        gap.send(code)
        self.assertFalse(gap.has_output(seconds), "wrote to stdout")
        lines = gap.stderr().splitlines()
        gap.press_ctrl_c()
        gap.answer()
        gap.run("quit;")
        return lines

    def test_level_0_is_silent_and_level_1_reports_once_a_second(self):
        gap = self.start()
        gap.run("A := Noise(1500);;")
        call = "RankMod(A, 2 ^ 521 - 1);"
        self.assertEqual(self.watch(gap, call, 1.5), [])
        gap.run("SetInfoLevel(InfoEDIM, 1);")
        start = time.monotonic()
        lines = self.watch(gap, call, 3.5)
        self.assertTrue(1 <= len(lines) <= time.monotonic() - start, lines)
        for line in lines:
            self.assertRegex(line, r"^#I  EDIM: [a-z -]+, \d+% done(, \d+ s left)?$")

    def test_il_and_info_go_to_stderr(self):
        gap = self.start()
        gap.stderr()
        for il, wanted in [(0, ""), (1, "#I  EDIM: 2-part for rank 1\n")]:
            call = f"ElementaryDivisorsPPartRkExpSmall([[2]], 2, 1, 3, {il});"
            self.assertEqual((gap.run(call), gap.stderr()), ("[ 1, 0 ]", wanted))
        shown = gap.run(r'SetInfoLevel(InfoEDIM, 1); Info(InfoEDIM, 1, "note\n");')
        self.assertEqual((shown, gap.stderr()), ("", "note\n"))


@needs_proc
class Memory(GapTest):
    NEEDS = r"not enough memory: needs \d+ MiB"

    def test_more_than_the_machine_has(self):
        gap = self.start()
        for rows, cols in [(10**6, 10**6), (4 * 10**9, 0)]:
            self.check_error(gap, f"Unpack(SparseIntMat({rows}, {cols}, []));;", self.NEEDS)
        self.check_alive(gap)

    def test_under_ulimit(self):
        gap = self.start()
        gap.run('A := Noise(2500);; SetUserPreference("EDIM", "Threads", 2);')
        gap.run("shared := Repeat(Repeat(2 ^ (10 ^ 7), 1000), 1000);;")
        calls = ["InverseRatMat(A)", "RankMod(A, 2 ^ 521 - 1)", "HermiteIntMatLLLTrans(A)"]
        for room in [20, 70, 120]:
            limit = gap.memory("VmSize") + room * MIB
            resource.prlimit(gap.process.pid, resource.RLIMIT_AS, (limit, resource.RLIM_INFINITY))
            for call in [*calls, "RankIntMat(shared)"]:
                with self.subTest(call, room=room):
                    self.check_error(gap, call + ";;", self.NEEDS)
        self.check_alive(gap)

    def test_in_a_simulated_cgroup(self):
        root, source = self.folder(), Path(__file__).with_name("overlay.c")
        shim, group = root / "overlay.so", root / "sys/fs/cgroup/job"
        flags = ["-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"]
        subprocess.run(["cc", *flags, source, "-o", shim], check=True)
        for folder in [group, root / "proc/self"]:
            folder.mkdir(parents=True)
        (root / "proc/self/cgroup").write_text("0::/job\n")
        (group / "memory.max").write_text(f"{1000 * MIB}\n")
        (group / "memory.current").write_text(f"{940 * MIB}\n")
        gap = self.start(LD_PRELOAD=str(shim), OVERLAY=str(root))
        call = "RankMod(Repeat([1 .. 3000] + 0, 3000), 1000003);"
        self.check_error(gap, call, self.NEEDS + ".* 60 MiB")
        (group / "memory.max").write_text("max\n")
        self.assertEqual(gap.run(call), "1")

    def test_nothing_leaks_when_a_result_exceeds_the_limit_of_gap(self):
        gap = self.start("-o", "200m")
        # GAP reserves its own addresses at the start, so VmSize shows the engine's memory alone.
        before = gap.memory("VmSize")
        text = gap.ask("Unpack(SparseIntMat(5000, 5000, []));;") + gap.stderr()
        self.assertIn("memory limit", text)
        self.assertEqual(gap.ask("RankIntMat([[1, 2]]);") + gap.stderr().strip(), "1")
        gap.run("quit;")
        self.assertLess(gap.memory("VmSize") - before, 20 * MIB)

    def test_ten_thousand_calls_do_not_grow_the_process(self):
        gap = self.start()
        gap.run("""A := Noise(12);; B := A * 2 ^ 70;; S := Tests.Sparse(A);;
            bad := Concatenation(B, [A[1] / 1009]);;
            singular := Concatenation([A[2]], A{[2 .. 12]});;
            calls := [[InverseRatMat, A], [InverseRatMat, singular], [RankIntMat, bad],
              [ElementaryDivisorsIntMat, S], [HermiteIntMatLLLTrans, A], [RankMod, B, 6],
              [ReadIntMat, "/no/such/file"], [SparseIntMat, 1, 1, [[1, 1, 1], [1, 1, 1]]],
              [RationalSolutionsIntMat, singular, B], [ElementaryDivisorsPPartRkExp, B, 2, 12, 1]];;
            Rounds := function(count) local i, call; for i in [1 .. count] do
              for call in calls do CallFuncList(Tests.ErrorOf, call); od; od; end;;
            Rounds(100);""")
        before = gap.memory("VmData")
        gap.run("Rounds(1000);")
        self.assertLess(gap.memory("VmData") - before, 256 << 10)

    def test_collections_while_a_result_is_built(self):
        gap = self.start("-m", "1m")
        gap.run("""A := Families.Random(70, 70, 2 ^ 70, 1);; x := [1 .. 70];; results := [];;
            Collections := {} -> GasmanStatistics().npartial + GasmanStatistics().nfull;;
            hits := 0;; while hits < 3 do before := Collections(); Add(results, InverseRatMat(A));
            hits := hits + SignInt(Collections() - before); od; GASMAN("collect");""")
        self.check(gap, "Length(Set(results)) = 1 and results[1][9] * A = One(A)[9];")


class Lifecycle(GapTest):
    THREADED = """SetUserPreference("EDIM", "Threads", 3); A := Families.Gram(400);;
        Works := {} -> ElementaryDivisorsIntMat(A) = Families.ManualProfile(400);; Works();"""

    def test_child_of_a_fork(self):
        gap = self.start()
        if gap.run('LoadPackage("io", false);') != "true":
            self.skipTest("this GAP lacks the IO package")
        self.check(gap, self.THREADED)
        gap.run("pid := IO_fork();; if pid = 0 then IO_exit(7 + Number([Works()], IdFunc)); fi;")
        self.check(gap, "IO_WaitPid(pid, true).status = 8 * 256 and Works();")

    def test_saved_workspace(self):
        gap = self.start()
        self.check(gap, self.THREADED)
        workspace = str(self.folder() / "workspace")
        gap.run("S := SparseIntMat(2, 10 ^ 9, [[1, 5, 2 ^ 70], [2, 10 ^ 9, 6]]);;")
        self.check(gap, f'SaveWorkspace("{workspace}");')
        restored = self.launch("-L", workspace)
        self.check(restored, "Works() and ElementaryDivisorsIntMat(S) = [2, 3 * 2 ^ 70];")
        self.check_error(restored, "RankIntMat([[1 / 2]]);", "row 1, column 1")


class Environment(GapTest):
    def test_back_ends_and_threads_agree(self):
        call = """SetUserPreference("EDIM", "Threads", 0); A := Noise(150);;
            CrcString(String([ElementaryDivisorsIntMat(6 * A), RankMod(A, 30),
              RationalSolutionIntMat(A, [1 .. 150]), RationalNullspaceIntMat(
              A{[1 .. 150]}{[1 .. 140]}), InverseRatMat(Families.Gram(150))]));"""
        usual = self.start(EDIM_SIMD="", EDIM_NUM_THREADS="1").run(call)
        self.assertTrue(re.fullmatch(r"-?\d+", usual), usual)
        self.assertEqual(self.start(EDIM_SIMD="portable", EDIM_NUM_THREADS="3").run(call), usual)

    def test_unfit_settings_are_errors(self):
        for name in ["EDIM_SIMD", "EDIM_NUM_THREADS"]:
            self.check_error(self.start(**{name: "fast"}), "RankIntMat([[1]]);", f"<{name}> must")


if __name__ == "__main__":
    only = os.environ.get("ONLY", "test")
    result = unittest.main(argv=[sys.argv[0], "-v", "-k", only], exit=False).result
    failed, skipped = len(result.failures + result.errors), len(result.skipped)
    print(
        f"{max(0, result.testsRun - failed - skipped)} passed, {failed} failed, {skipped} skipped"
    )
    sys.exit(not result.wasSuccessful())
