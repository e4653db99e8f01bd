"""FLINT: python_flint.py INPUT TASK

TASK is rank P, inverse, solve, divisors, hermite, hermite-form [TIMES], determinant, product,
lll [TIMES], lll-gram, charpoly [TIMES] or minpoly; or a key of `modular` and a prime.
"""

import json
import sys
import time
from typing import Any, Callable

import flint


def integer_rows(matrix: Any) -> list[list[int]]:
    return [[int(entry) for entry in row] for row in matrix.tolist()]


def with_denominator(vector: Any) -> list[Any]:
    numerators, denominator = vector.numer_denom()
    return [[int(entry) for entry in numerators.entries()], int(denominator)]


def repeated(call: Callable[[], Any], times: int) -> Any:
    for _ in range(times - 1):
        call()
    return call()


def coefficients(polynomial: Any) -> list[int]:
    return [int(c) for c in polynomial.coeffs()]


def modular(task: str, a: Any, v: Any) -> tuple[Callable[[], Any], Callable[[Any], Any]]:
    transposed, column = a.transpose(), v.transpose()
    calls: dict[str, tuple[Callable[[], Any], Callable[[Any], Any]]] = {
        "charpoly-mod": (a.charpoly, coefficients),
        "inverse-mod": (a.inv, lambda inverse: integer_rows(v * inverse)[0]),
        "kernel-mod": (transposed.nullspace, lambda pair: pair[1]),
        "solve-mod": (lambda: transposed.solve(column), lambda x: integer_rows(x.transpose())[0]),
        "echelon-mod": (a.rref, lambda pair: pair[1]),
    }
    return calls[task]


def prepare(task: str, a: Any, *p: str) -> tuple[Callable[[], Any], Callable[[Any], Any]]:
    """The call to time, and what makes an answer of its result."""
    v = flint.fmpz_mat([list(range(1, a.ncols() + 1))])
    if task == "rank":
        return flint.nmod_mat(a, int(p[0])).rank, int
    if task.endswith("-mod"):
        return modular(task, flint.nmod_mat(a, int(p[0])), flint.nmod_mat(v, int(p[0])))
    if task in ("charpoly", "minpoly"):
        return lambda: repeated(getattr(a, task), int(p[0]) if p else 1), coefficients
    if task == "inverse":
        return a.inv, lambda inverse: with_denominator(flint.fmpq_mat(v) * inverse)
    if task == "solve":
        transposed, column = a.transpose(), v.transpose()
        return lambda: transposed.solve(column), with_denominator
    if task == "divisors":
        return a.snf, lambda form: [int(entry) for entry in form.entries() if entry]
    if task == "hermite-form":
        return lambda: repeated(a.hnf, int(p[0]) if p else 1), integer_rows
    if task == "lll":
        return lambda: repeated(a.lll, int(p[0]) if p else 1), integer_rows
    if task == "lll-gram":
        return lambda: a.lll(rep="gram"), integer_rows
    if task == "determinant":
        return a.det, int
    if task == "product":
        b = flint.fmpz_mat(a.tolist()[::-1])
        return lambda: a * b, integer_rows
    return lambda: a.hnf(transform=True), lambda pair: [integer_rows(m) for m in pair]


def main(path: str, task: str, *p: str) -> None:
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    with open(path) as file:
        a = flint.fmpz_mat([json.loads(line) for line in file][1:])
    call, answer = prepare(task, a, *p)
    print(f"@ FLINT {flint.__FLINT_VERSION__}, threads {flint.ctx.threads}", flush=True)
    while input() == "Run();":
        start = time.perf_counter_ns()
        result = call()
        print("@", time.perf_counter_ns() - start, flush=True)
    print("@", json.dumps(answer(result)), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
