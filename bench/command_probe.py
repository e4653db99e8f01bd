"""Measurements for command.py that need a fresh process. Each prints a line of JSON.

command_probe.py mmread FILE    SciPy's version, the seconds of the call, the nonzero entries
command_probe.py peak COMMAND   after the command's own output, its seconds and peak bytes
"""

import json
import os
import sys
import time


def mmread(path: str) -> list[object]:
    import scipy.io
    import scipy.sparse

    # What threadpoolctl would set. Reading it first fails if SciPy has renamed it.
    assert scipy.io._fast_matrix_market.PARALLELISM == 0
    scipy.io._fast_matrix_market.PARALLELISM = 1
    start = time.perf_counter()
    a = scipy.io.mmread(path)
    seconds = time.perf_counter() - start
    return [scipy.__version__, seconds, int((a != 0).sum())]


def peak(*command: str) -> list[object]:
    """A child's peak starts at its parent's, so the parent must be small."""
    start = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawn(command[0], command, os.environ), 0)
    if status:
        sys.exit(f"{' '.join(command)} failed")
    return [time.perf_counter() - start, 1024 * usage.ru_maxrss]


if __name__ == "__main__":
    print(json.dumps(mmread(sys.argv[2]) if sys.argv[1] == "mmread" else peak(*sys.argv[2:])))
