"""Options for reading and writing, wrong usage, and the generated help."""

import gzip
import os
import re
import subprocess

from harness import Case

A = "1 0 -3\n0 50 6\n"
JOBS = "divisors rank p-part det hermite smith kernel cokernel solve inverse homology convert info"


class Reading(Case):
    def test_bad_input_has_file_line_and_cause(self) -> None:
        self.write("a.sms", "2 2 M\n1 1 1\n2 2 1/2\n0 0 0\n")
        self.refuses("rank a.sms", 1, "edim: a.sms, line 3: '1/2' is a fraction")
        self.refuses("rank -", 1, "edim: standard input, line 2: ", "1 2 3\n4 x 6\n")
        self.refuses("rank -", 1, "holds no matrix")
        self.refuses("rank absent", 1, "edim: absent: ")

    def test_a_refusal_names_the_option_that_settles_it(self) -> None:
        for text, option, rows in [
            ("1 2\n3 4\n", "--format 4ti2", "3 4\n"),
            ("1 2\n3 4\n", "--format rows", "+1 2\n3 4\n"),
            ("1 3 M\n1 1 2\n1 1 5\n0 0 0\n", "--sum-repeats", "7 0 0\n"),
            ("1 3 M\n0 2 5\n0 0 0\n", "--zero-based", "0 0 5\n"),
        ]:
            self.refuses("convert -", 1, option, text)
            self.assertEqual(self.output(f"convert - {option}", text), rows)

    def test_a_pipe_with_a_name_is_read_once(self) -> None:
        self.assertEqual(self.output("p-part -p 2 /dev/stdin", A), "1 0\n")
        self.assertEqual(self.output("divisors /dev/stdin", A), "1 2\n")

    def test_gzip_on_standard_input(self) -> None:
        output, _ = self.start("convert -").communicate(gzip.compress(A.encode()))
        self.assertEqual(output.decode(), A)


class Writing(Case):
    def test_every_format_reads_back(self) -> None:
        for name in ("a.sms", "a.mtx.gz", "a.txt", "a.csv", "a.g", "a.npy"):
            self.assertEqual(self.output(f"convert - -o {name}", A), "")
            self.assertEqual(self.output(f"convert {name}"), A)
        self.assertEqual(self.read("a.csv"), A.replace(" ", ","))
        formats = re.findall(r"possible values: (.*)\]", self.output("--help"))[1].split(", ")
        self.assertIn("4ti2", formats)
        for name in formats:
            self.output(f"convert - -o a.csv --to {name}", A)
            self.assertEqual(self.output(f"convert a.csv --format {name}"), A)

    def test_rows_that_look_like_sizes_read_back(self) -> None:
        for job, text, entries in [
            ("inverse", "[[1, -2], [0, 1]]", [["1", "2"], ["0", "1"]]),
            ("kernel", "[[0], [1]]", [["1", "0"]]),
            ("hermite", "[[3, 2, 1], [0, 0, 0]]", [["3", "2", "1"], ["0", "0", "0"]]),
            ("convert", "[[2, 2, 1], [1, 1, 5]]", [["2", "2", "1"], ["1", "1", "5"]]),
        ]:
            printed = self.output(f"{job} -", text)
            self.assertEqual(self.json("convert -", printed)["matrix"]["entries"], entries)

    def test_a_large_matrix_of_zeros_is_printed_short(self) -> None:
        text = "1000 1000 M\n5 7 -1\n0 0 0\n"
        self.assertEqual(self.output("convert -", text), text)
        ones = ("1 " * 199 + "1\n") * 200
        self.assertEqual(self.output("convert -", ones), ones)

    def test_a_failure_keeps_the_old_file(self) -> None:
        self.write("a.npy", "old")
        self.refuses("convert - -o a.npy", 1, "a.npy: the matrix has an entry", f"{2**64}\n")
        self.assertEqual((self.files(), self.read("a.npy")), (["a.npy"], "old"))

    def test_a_bad_destination_is_refused_before_the_input_is_read(self) -> None:
        os.mkdir(self.folder / "folder.sms")
        self.write("file", "")
        self.refuses("hermite absent -o h.pdf", 2, "unless --to names the format")
        self.refuses("hermite absent --transform no/l.sms", 1, "no/l.sms: No such file")
        self.refuses("kernel absent -o file/k.sms", 1, "file/k.sms: Not a directory")
        self.refuses("inverse absent -o folder.sms", 1, "folder.sms: is not a regular file")
        self.refuses("smith absent --left x.g --right ./x.g", 2, "cannot hold two matrices")


class Usage(Case):
    def test_wrong_usage(self) -> None:
        for line, message in [
            ("", "Usage:"),
            ("divisor a", "divisors"),
            ("det", "<FILE>"),
            ("p-part a", "--prime"),
            ("rank a --prime 1", "at least 2"),
            ("rank a --threads 0", "--threads"),
            ("rank a --memory lots", "such as 500M"),
            ("rank a --memory 8", "at least 64M"),
            ("rank a --format pdf", "4ti2"),
            ("convert a --to octave", "--to"),
            ("solve - -", "only one matrix"),
        ]:
            self.refuses(line, 2, message)

    def test_a_bad_setting(self) -> None:
        process = self.start("rank -", env={**os.environ, "EDIM_NUM_THREADS": "many"})
        status, _, errors = self.finish(process)
        self.assertEqual(status, 2)
        self.assertIn("EDIM_NUM_THREADS must be", errors)

    def test_the_examples_in_the_help_print_what_they_show(self) -> None:
        helps = [self.output(f"{job} --help") for job in JOBS.split()]
        for job, text in zip(JOBS.split(), helps):
            self.assertRegex(text, rf"Example.*\n.*edim {job} ")
        examples = re.findall(r"\$ echo '(.*)' \| edim (.*)\n((?:  .*\n)+)", "".join(helps))
        self.assertEqual(len(examples), 4)
        for text, line, shown in examples:
            self.assertEqual(self.output(line, text), re.sub("(?m)^  ", "", shown))

    def test_man_pages(self) -> None:
        self.output("man a/man1")
        for job in JOBS.split():
            self.assertIn(job, self.read("a/man1/edim.1").replace("\\", ""))
            self.assertIn("--threads", self.read(f"a/man1/edim-{job}.1").replace("\\", ""))

    def test_bash_completes(self) -> None:
        script = self.output("completions bash")
        script += "COMP_WORDS=(edim rank --format 4t); COMP_CWORD=3; _edim edim 4t --format\n"
        script += 'echo "${COMPREPLY[@]}"'
        self.assertEqual(subprocess.check_output(["bash"], input=script, text=True), "4ti2\n")
