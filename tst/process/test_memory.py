"""Limits on memory, and leaks."""

import resource

from harness import MIB, GapTest, needs_proc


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
