"""Fetches and builds what the drivers run on."""

import contextlib
import functools
import hashlib
import importlib
import os
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

OUTPUT = Path("target/bench")
DRIVERS = Path("bench/drivers")


class Missing(Exception):
    """A peer that cannot be had on this machine."""


@dataclass
class Outcome:
    """What a group with a table of its own hands back."""

    lines: list[str]
    data: list[dict[str, Any]]
    failed: bool


@functools.cache
def try_fetch(*name: str) -> str:
    return subprocess.run(["dev/fetch", *name], stdout=subprocess.PIPE, text=True).stdout.strip()


def fetch(*name: str) -> Path:
    if not try_fetch(*name):
        raise Missing(f"dev/fetch {' '.join(name)} failed")
    return Path(try_fetch(*name))


@functools.cache
def import_flint() -> Any:
    sys.path.insert(0, str(fetch("flint")))
    return importlib.import_module("flint")


def build_ours() -> None:
    """Builds for the GAP that EDIM 1.3.8 runs in, or else for the configured one."""
    if try_fetch("gap-latest"):
        os.environ["EDIM_CONFIG"] = "bin/config-latest"
        subprocess.run(["./configure", str(fetch("gap-latest"))], check=True)
    subprocess.run(["make", "--silent", "any-gap"], check=True)


@contextlib.contextmanager
def one_core() -> Iterator[None]:
    """The cores of a shared machine differ in speed, so all sides get the same."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


@functools.cache
def processor() -> dict[str, str]:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    return {key.strip(): value.strip() for key, _, value in (x.partition(":") for x in lines)}


def has_feature(name: str) -> bool:
    return name in processor().get("flags", "").split()


def algebra_libraries() -> list[Path]:
    openblas = next(fetch("algebra").glob("usr/lib/*/openblas-pthread"))
    return [openblas, openblas.parent]


def algebra_environment() -> dict[str, str]:
    return {
        "LD_LIBRARY_PATH": ":".join(map(str, algebra_libraries())),
        "OPENBLAS_NUM_THREADS": "1",
        "OMP_NUM_THREADS": "1",
        # Left to itself, an older OpenBLAS takes slower kernels on a processor it does not know.
        **({"OPENBLAS_CORETYPE": "SkylakeX"} if has_feature("avx512f") else {}),
    }


@functools.cache
def compiled_driver(name: str, *libraries: str) -> Path:
    source = DRIVERS / f"{name}.cpp"
    # It is compiled for this processor's features, and kept with the libraries that it links.
    made_from = (
        source.read_text() + (DRIVERS / "driver.h").read_text() + processor().get("flags", "")
    )
    program = fetch("algebra") / f"{name}-{hashlib.sha256(made_from.encode()).hexdigest()[:8]}"
    if program.exists():
        return program
    headers = fetch("algebra") / "usr/include"
    command = [os.environ.get("CXX", "g++"), "-std=gnu++17", "-O3", "-march=native", "-w"]
    command += ["-DNDEBUG", "-DDISABLE_COMMENTATOR", "-pthread", str(source), "-o", str(program)]
    command += [f"-I{path}" for path in (headers, headers / algebra_libraries()[1].name)]
    command += [f"-L{path}" for path in algebra_libraries()]
    command += [f"-l{library}" for library in (*libraries, "openblas", "gmpxx", "gmp")]
    try:
        subprocess.run(command, env={**os.environ, **algebra_environment()}, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise Missing(f"{source} did not compile") from error
    return program
