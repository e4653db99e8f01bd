"""Holds the inner loops of the NEON tiles against llvm-mca's models of some cores.

Usage: model_arm.py TOOLS PROGRAM, with the folder of dev/fetch-arm and a program with the tiles.
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

LEAST_SHARE = 0.8
# Shown but not judged: this model counts up to six operations for a load, and dispatches six.
UNJUDGED = "neoverse-v2"
MULTIPLIES = ("mla", "smlal", "sdot", "smmla")
CORES = {
    "Widening": ("apple-m1", "neoverse-n1", "neoverse-v1", "neoverse-v2"),
    "wrapping": ("apple-m1", "neoverse-n1", "neoverse-v1", "neoverse-v2"),
    "Dotprod": ("apple-m1", "neoverse-n1", "neoverse-v1", "neoverse-v2"),
    "I8mm": ("apple-m2", "neoverse-n2", "neoverse-v1", "neoverse-v2"),
}


def output(command: list[str], text: str = "") -> str:
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


def inner_loops(function: str) -> Iterator[list[str]]:
    """The loops that multiply and have no branch but their last instruction."""
    code = {int(at, 16): text for at, text in re.findall(r"^ *(\w+):\t(.*)", function, re.M)}
    branch = re.compile(r"(b|b\.\w+|[ct]bn?z)\t(?:.*, )?(\w+) <.*")
    for end, text in code.items():
        if (jump := branch.fullmatch(text)) and min(code) <= (start := int(jump[2], 16)) < end:
            body = [code[at] for at in range(start, end, 4)]
            if any(x.startswith(MULTIPLIES) for x in body) and not any(map(branch.fullmatch, body)):
                yield [*body, "b.ne 0"]


def cycles(tools: Path, core: str, code: list[str], measure: str) -> float:
    command = [str(tools / "llvm-mca"), "-mtriple=aarch64", f"-mcpu={core}", "-iterations=1000"]
    return float(re.findall(rf"{measure}: *([\d.]+)", output(command, "\n".join(code)))[0])


def share_of_peak(tools: Path, core: str, loop: list[str]) -> float:
    multiplies = [text for text in loop if text.startswith(MULTIPLIES)]
    peak = cycles(tools, core, multiplies, "Block RThroughput")
    return 1000 * peak / cycles(tools, core, loop, "Total Cycles")


def main(tools: Path, program: str) -> int:
    functions = output([str(tools / "objdump"), "-dC", "--no-show-raw-insn", program]).split("\n\n")
    faults = 0
    for kind, cores in CORES.items():
        name = re.compile(rf"\w+ <.*{kind}( as .*::tile::<8|::neon::tile)")
        tiles = [x for x in functions if name.match(x)]
        loops = [loop for tile in tiles for loop in inner_loops(tile)]
        if not loops or any(re.match(r"bl|st|.*\bsp\b", text) for x in loops for text in x):
            print(f"{kind}: the inner loop is missing, spills or calls")
            return 1
        for core in cores:
            share = min(share_of_peak(tools, core, loop) for loop in loops)
            print(f"{kind} on {core}: {share:.0%} of the multiply peak")
            faults += share < LEAST_SHARE and core != UNJUDGED
    return min(faults, 1)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2]))
