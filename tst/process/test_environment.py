"""Forks, workspaces and settings."""

import re

from harness import GapTest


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
        self.check_error(restored, "RankIntMat([[E(3)]]);", "row 1, column 1")


class Environment(GapTest):
    def test_back_ends_and_threads_agree(self):
        call = """SetUserPreference("EDIM", "Threads", 0); A := Noise(150);;
            CrcString(String([ElementaryDivisorsIntMat(6 * A), RankMod(A, 30),
              RationalSolutionIntMat(A, [1 .. 150]), RationalNullspaceIntMat(
              A{[1 .. 150]}{[1 .. 140]}), InverseRatMat(Families.Gram(150))]));"""
        usual = self.start(EDIM_SIMD="", EDIM_NUM_THREADS="1").run(call)
        self.assertTrue(re.fullmatch(r"-?\d+", usual), usual)
        self.assertEqual(self.start(EDIM_SIMD="portable", EDIM_NUM_THREADS="3").run(call), usual)

    def check_warns_once(self, gap, name):
        calls = """A := Families.Gram(9);; [ElementaryDivisorsMat(A), RankIntMat(A)]
            = [DiagonalOfMat(SmithNormalFormIntegerMat(A)), 9]
            and Tests.EngineCalls(ElementaryDivisorsMat, A) = 1;"""
        self.check(gap, calls)
        self.assertRegex(gap.stderr(), rf"\A#W  EDIM: <{name}> must .*; using the default\n\Z")
        self.check(gap, calls)
        self.assertEqual(gap.stderr(), "")

    def test_an_unfit_variable_warns_once(self):
        for name in ["EDIM_SIMD", "EDIM_NUM_THREADS"]:
            self.check_warns_once(self.start(**{name: "auto"}), name)

    def test_an_unfit_preference_warns_once(self):
        gap = self.start()
        for name, value in [("Threads", '"many"'), ("AccelerateLibrary", "fail")]:
            gap.run(f'SetUserPreference("EDIM", "{name}", {value});')
            self.check_warns_once(gap, name)
