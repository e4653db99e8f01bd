"""Tests that need a GAP process of their own.

Usage: [ONLY=part_of_a_name] run.py GAP-COMMAND...

The command must end by executing GAP, so that the two are one process.
"""

import contextlib
import functools
import gzip
import os
import re
import resource
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

sys.dont_write_bytecode = True
from session import Session  # noqa: E402

GAP = sys.argv[1:]
TOP = Path(__file__).resolve().parents[2]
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
    "ElementaryDivisorsIntMat(Concatenation(long, long{[1, 2]} * 3) + 1)",
    "ElementaryDivisorsIntMat(Concatenation(large{[2 .. 1500]}, [large[1] * 7 ^ 900 + 1]))",
    "ElementaryDivisorsIntMat(List([1 .. 400], i -> List([1 .. 400], j -> i ^ j)))",
    "RationalSolutionIntMat(longer, [1 .. 12])",
    "ElementaryDivisorsIntMat(longer{[1 .. 4]}{[1 .. 4]} * 5 ^ 900000 + 1)",
    "HermiteIntMatLLLTrans(large)",
    "SmithIntMatLLLTrans(large)",
    "HermiteIntMat(long)",
    "HermiteIntMatTrans(large)",
    "SmithIntMatTrans(large)",
    "DetIntMat(long)",
    "IntegralNullspaceIntMat(large{[1 .. 1500]}{[1 .. 900]})",
    "NullspaceIntMatMod(large, 2 ^ 521)",
    "IntegralSolutionsIntMat(long, long + 1)",
    "SaturationIntMat(long{[1 .. 100]})",
    "CokernelIntMat(long)",
    "CokernelIntMat(sparse)",
    "HermiteIntMat(sparse)",
    "HomologyIntMats([sparse])",
    "ProductIntMat(long * 7 ^ 9000, long * 5 ^ 9000)",
    "GcdexIntLLL(Concatenation(long{[1 .. 5]}))",
    "PAdicLinComb([[2]], [[2]], 3, 10 ^ 12, [1])",
    "SmithNormalFormIntegerMat(long)",
    "ElementaryDivisorsIntMat(sparse)",
    "RankMod(sparse, 2 ^ 127 - 1)",
    "Decomposition(large, large + 1, 5000)",
]


@functools.cache
def plain_workspace():
    """A folder with the workspace of a GAP without EDIM, which starts ten times sooner."""
    folder = tempfile.TemporaryDirectory()
    with contextlib.closing(Session(GAP)) as gap:
        gap.answer()
        gap.run(f'SaveWorkspace("{folder.name}/plain");')
    return folder


class GapTest(unittest.TestCase):
    def launch(self, *options, **environment):
        options = options or ("-L", f"{plain_workspace().name}/plain")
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

    def shim(self, name, *more_flags):
        """A library for LD_PRELOAD or LoadDynamicModule, built from a C file beside this one."""
        library, source = self.folder() / f"{name}.so", Path(__file__).with_name(f"{name}.c")
        flags = ["-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", *more_flags]
        subprocess.run(["cc", *flags, source, "-o", library], check=True)
        return str(library)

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
    def interrupt(self, gap, code, after, press=Session.press_ctrl_c):
        """Presses Ctrl-C once the code has run for `after` seconds of processor time."""
        start = gap.cpu_seconds()
        gap.send(code)
        while gap.cpu_seconds() < start + after:
            gap.listen(0.01)
            self.assertFalse(any(gap.unread.values()), f"ended too soon: {gap.unread}")
        pressed = gap.cpu_seconds()
        press(gap)
        text = gap.answer() + gap.stderr()
        self.assertEqual(gap.prompt, "brk")
        self.assertIn("user interrupt", text)
        self.assertLess(gap.cpu_seconds() - pressed, 0.5)

    def test_every_function_stops_and_quit_leaves_a_session(self):
        gap = self.start()
        gap.run("large := Noise(1500);; long := Noise(150) + Noise(150) ^ 2 * 7 ^ 900;;")
        gap.run("longer := Noise(12) + Noise(12) ^ 2 * 7 ^ 40000;;")
        gap.run("""sparse := SparseIntMat(9000, 9000, List(Cartesian([1 .. 9000], [1 .. 7]),
            at -> [at[1], 1 + PowerModInt(5, at[1] * at[2], 10007) mod 1283 + 1283 * (at[2] - 1),
                   1 + at[1] mod (at[2] + 1)]));;""")
        for call in LONG_CALLS:
            with self.subTest(call):
                self.interrupt(gap, call + ";;", after=0.25)
                gap.run("quit;")
                self.check_alive(gap)

    def test_threads_stop_and_memory_is_freed(self):
        gap = self.start()
        gap.run('A := Noise(2500);; SetUserPreference("EDIM", "Threads", 2);')
        before = gap.memory("VmRSS")
        self.interrupt(gap, "InverseRatMat(A);;", after=1.5)
        self.assertEqual(gap.memory("Threads") >> 10, 1)
        self.assertLess(gap.memory("VmRSS") - before, (gap.memory("VmHWM") - before) / 3)

    def test_the_handler_of_a_host_stops_a_call(self):
        def alarm(gap):
            gap.process.send_signal(signal.SIGALRM)

        gap = self.start(LD_PRELOAD=self.shim("host_handler"))
        gap.run('A := Noise(1500);; SetUserPreference("EDIM", "Threads", 2);')
        for call in ["RankMod(A, 2 ^ 521 - 1)", "RankMod(Repeat(Repeat(1, 10 ^ 6), 10 ^ 5), 2)"]:
            self.interrupt(gap, call + ";;", after=0.4, press=alarm)
            gap.run("quit;")
            self.check_alive(gap)

    def start_in_a_host(self):
        """A session in which HostCall(f) calls f as Sage did before August 2025."""
        config = TOP / os.environ.get("EDIM_CONFIG", "bin/config")
        script = '. "$0" && printf %s "$EDIM_GAP_CFLAGS"'
        flags = shlex.split(subprocess.check_output(["sh", "-c", script, config], text=True))
        gap = self.launch()
        gap.run(f'LoadDynamicModule("{self.shim("host_jump", "-w", *flags)}");')
        gap.run(SETUP)
        gap.run('A := Noise(1500);; SetUserPreference("EDIM", "Threads", 2);')
        return gap

    def test_a_host_that_jumps_out_of_a_call_leaves_nothing_behind(self):
        gap = self.start_in_a_host()
        for _ in range(3):
            start = gap.cpu_seconds()
            gap.send("HostCall({} -> RankMod(A, 2 ^ 521 - 1));")
            while gap.cpu_seconds() < start + 0.4:
                gap.listen(0.01)
            gap.process.send_signal(signal.SIGALRM)
            self.assertEqual(gap.answer(), "fail")
            self.assertEqual(gap.memory("Threads") >> 10, 1)
            self.check_alive(gap)

    def test_the_timer_of_a_host_does_not_keep_a_call_from_ending(self):
        gap = self.start_in_a_host()
        gap.send("RankMod(A, 10007) = RankMod(A, 10009);")
        deadline = time.monotonic() + 60
        while not gap.has_output(0.001):
            self.assertLess(time.monotonic(), deadline)
            gap.process.send_signal(signal.SIGALRM)
        self.assertEqual(gap.answer(), "true")

    def test_ctrl_c_still_stops_a_call_that_a_timer_has_met(self):
        def timer_then_ctrl_c(gap):
            gap.process.send_signal(signal.SIGALRM)
            start = gap.cpu_seconds()
            while gap.cpu_seconds() < start + 0.15:
                gap.listen(0.01)
            gap.process.send_signal(signal.SIGINT)

        gap = self.start_in_a_host()
        self.interrupt(gap, "RankMod(A, 2 ^ 521 - 1);;", after=0.4, press=timer_then_ctrl_c)
        gap.run("quit;")
        self.check_alive(gap)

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
                   large := Repeat(Repeat(2 ^ 64, 12000), 12000);;""")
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
        root = self.folder()
        group = root / "sys/fs/cgroup/job"
        for folder in [group, root / "proc/self"]:
            folder.mkdir(parents=True)
        (root / "proc/self/cgroup").write_text("0::/job\n")
        (group / "memory.max").write_text(f"{1000 * MIB}\n")
        (group / "memory.current").write_text(f"{940 * MIB}\n")
        gap = self.start(LD_PRELOAD=self.shim("overlay"), OVERLAY=str(root))
        call = "RankMod(Repeat([1 .. 3000] + 0, 3000), 1000003);"
        self.check_error(gap, call, self.NEEDS + ".* 60 MiB")
        (group / "memory.stat").write_text(f"active_file {800 * MIB}\n")
        self.assertEqual(gap.run(call), "1")
        (group / "memory.stat").unlink()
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
            calls := [[InverseRatMat, A], [InverseRatMat, singular], [SmithIntMatLLL, bad],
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


class Installing(GapTest):
    """Copies of the package in a root of their own, in a GAP that sees no other EDIM."""

    def copy(self, root, name, module=None):
        folder = root / "pkg" / name
        shutil.copytree(TOP / "gap", folder / "gap")
        for file in ["PackageInfo.g", "init.g", "read.g"]:
            shutil.copy(TOP / file, folder)
        if module:
            (folder / "bin" / self.arch).mkdir(parents=True)
            shutil.copy(module, folder / "bin" / self.arch / "ediv.so")
        return folder

    def version_1(self, root, module=None):
        """A stand-in that is loaded without running any code."""
        folder = self.copy(root, "old", module)
        info = (folder / "PackageInfo.g").read_text().replace('"2.0.0"', '"1.3.8"')
        (folder / "PackageInfo.g").write_text(
            info + "GAPInfo.PackageInfoCurrent.AvailabilityTest := ReturnTrue;"
        )
        for file in ["init.g", "read.g"]:
            (folder / file).write_text("")

    def load(self, root):
        """The banner, and the name of the folder that was loaded."""
        gap = self.launch("-l", f"{root};")
        gap.run(f"""GAPInfo.PackagesInfo.edim := Filtered(PackageInfo("edim"),
            info -> StartsWith(info.InstallationPath, "{root}"));; ColorPrompt(false);""")
        self.check(gap, 'LoadPackage("edim", false);')
        folder = Path(gap.run("Print(GAPInfo.PackagesLoaded.edim[1]);")).name
        banner = gap.run("""info := First(PackageInfo("edim"),
            info -> info.InstallationPath = GAPInfo.PackagesLoaded.edim[1]);;
            Print(info.BannerFunction(info));""")
        return gap, folder, banner

    def setUp(self):
        self.arch = self.launch().run("Print(GAPInfo.Architecture);")
        self.ours = TOP / "bin" / self.arch / "ediv.so"
        # A module that GAP can load, but that is not ours.
        self.foreign = self.folder() / "ediv.so"
        self.foreign.write_bytes(self.ours.read_bytes().replace(b"EDIM_Engine", b"EDIM_Former"))

    def test_the_compiled_copy_is_loaded(self):
        for ours, theirs, wanted in [
            (self.ours, self.foreign, "new"),
            (None, self.foreign, "old"),
            (self.foreign, self.foreign, "old"),
            (None, None, "new"),
        ]:
            with self.subTest(ours=ours, theirs=theirs):
                root = self.folder()
                self.copy(root, "new", ours)
                self.version_1(root, theirs)
                self.assertEqual(self.load(root)[1], wanted)

    def test_the_banner_tells_of_an_uncompiled_copy(self):
        for module in [self.ours, self.foreign, None]:
            with self.subTest(module=module):
                root = self.folder()
                self.copy(root, "new", module)
                gap, _, banner = self.load(root)
                self.check_alive(gap)
                self.check(gap, "not IsBound(EDIM_Former);")
                self.assertRegex(banner, "(?s)Loading EDIM 2.*by The EDIM")
                advice = re.search(r"(?s)not compiled.*\./configure", banner)
                self.assertEqual(bool(advice), module != self.ours, banner)


class Toolchains(GapTest):
    """dev/cargo on a PATH of stand-ins."""

    def cargo(self, **scripts):
        folder = self.folder()
        for tool in ["dirname", "grep", "sed", "sort", "tr"]:
            (folder / tool).symlink_to(shutil.which(tool))
        for name, script in scripts.items():
            (folder / name).write_text(f"#!/bin/sh\n{script}\n")
            (folder / name).chmod(0o755)
        environment = {"PATH": str(folder), "HOME": str(folder)}
        done = subprocess.run([TOP / "dev/cargo"], env=environment, capture_output=True, text=True)
        return done.returncode, (done.stdout + done.stderr).strip()

    def version(self, number):
        return f'echo "cargo {number}.0 with ${{RUSTC##*/}}"'

    def test_a_newer_cargo_is_found_and_gets_its_own_rustc(self):
        old = {"cargo": self.version("1.75"), "cargo-1.80": self.version("1.80"), "rustc": ""}
        for suffix in ["web", "1.101"]:
            new = {f"cargo-{suffix}": self.version("1.101"), f"rustc-{suffix}": ""}
            self.assertEqual(self.cargo(**old, **new), (0, f"cargo 1.101.0 with rustc-{suffix}"))

    def test_otherwise_one_command_is_named(self):
        def apt(names, fit):
            return f"""case $2 in cargo-1.) printf '%s\\n' {names} ;;
                {fit}) echo '  Candidate: 1.101.0+dfsg1' ;; *) echo '  Candidate: 1.75.0' ;; esac"""

        for tools, command in [
            ({"apt-cache": apt("", "cargo-web")}, "sudo apt install cargo-web"),
            ({"apt-cache": apt("cargo-1.80 cargo-1.99", "*99")}, "sudo apt install cargo-1.99"),
            ({"brew": ""}, "brew install rust"),
        ]:
            status, text = self.cargo(cargo=self.version("1.75"), **tools)
            self.assertEqual((status, text.splitlines()[-1].strip()), (1, command))
            self.assertIn("found 1.75", text)


if __name__ == "__main__":
    only = os.environ.get("ONLY", "test")
    result = unittest.main(argv=[sys.argv[0], "-v", "-k", only], exit=False).result
    failed, skipped = len(result.failures + result.errors), len(result.skipped)
    print(
        f"{max(0, result.testsRun - failed - skipped)} passed, {failed} failed, {skipped} skipped"
    )
    sys.exit(not result.wasSuccessful())
