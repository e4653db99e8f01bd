"""Which copy of the package loads, and which toolchain builds it."""

import re
import shutil
import subprocess
from pathlib import Path

from harness import TOP, GapTest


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
