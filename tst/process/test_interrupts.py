"""Stopping a call, and its reports of progress."""

import gzip
import os
import shlex
import signal
import subprocess
import time

from harness import MIB, SETUP, TOP, GapTest, needs_proc
from session import Session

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
    "LLLIntMat(large)",
    "LLLIntMatTrans(Concatenation(long, long{[1 .. 50]} + 1))",
    "ShortVectorsIntMat(Noise(90) * TransposedMat(Noise(90)), Noise(90)[1] ^ 2)",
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
    "CharPolyIntMat(large)",
    "MinPolyIntMat(sparse)",
    "CharPolyIntMat(large, 2 ^ 521 - 1)",
    "SolutionsIntMatMod(large, large + 1, 2 ^ 521)",
    "SemiEchelonMat(long)",
    "Inverse(large{[1 .. 200]}{[1 .. 200]} + E(7) * IdentityMat(200))",
    "ProductIntMat(long * 7 ^ 9000, long * 5 ^ 9000)",
    "GcdexIntLLL(Concatenation(long{[1 .. 5]}))",
    "PAdicLinComb([[2]], [[2]], 3, 10 ^ 12, [1])",
    "SmithNormalFormIntegerMat(long)",
    "ElementaryDivisorsIntMat(sparse)",
    "RankMod(sparse, 2 ^ 127 - 1)",
    "Decomposition(large, large + 1, 5000)",
]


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
        # The call must outlast both watches by far, on any processor.
        call = "CharPolyIntMat(A * 1001 + 1);"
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
