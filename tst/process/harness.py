"""What the tests share: starting GAP, and checking what it says."""

import contextlib
import functools
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from session import Session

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
