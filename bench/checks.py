"""Checks of the answers, in plain Python, so that they share no code with any side."""

import math
import random
from typing import Any, Callable

from inputs import Input, Matrix

Check = Callable[[Input, Any], bool]

# Identities that would be slow over the integers are checked modulo this prime.
PRIME = 2**127 - 1


def p_part(p: int) -> Check:
    def check(a: Input, answer: Any) -> bool:
        divisors = a.known_divisors()
        depths = range(1, max(divisors).bit_length() + 1)
        counts = [sum(d % p**i == 0 for d in divisors) for i in depths]
        return bool(answer == counts[: counts.index(0) + 1])

    return check


def known_rank(a: Input, p: int) -> int:
    return sum(d % p != 0 for d in a.known_divisors())


def rank(p: int) -> Check:
    return lambda a, answer: bool(answer == known_rank(a, p))


def ranks(primes: tuple[int, ...]) -> Check:
    return lambda a, answer: bool(answer == [known_rank(a, p) for p in primes])


def equals(expected: Any) -> Check:
    return lambda _, answer: bool(answer == expected)


def divisors(a: Input, answer: Any) -> bool:
    return bool(answer == a.known_divisors())


def same_volume(a: Input, pivots: Any) -> bool:
    return bool(math.prod(pivots) == math.prod(a.known_divisors()))


def grid_divisors(side: int) -> Check:
    """Their product is the number of spanning trees, which the eigenvalues give modulo a prime."""

    def check(_: Input, answer: Any) -> bool:
        order = 2 * side
        candidates = range(order * 10**6 + 1, order * 10**7, order)
        prime = next(q for q in candidates if all(q % d for d in range(2, math.isqrt(q) + 1)))
        roots = (pow(base, (prime - 1) // order, prime) for base in range(2, prime))
        root = next(r for r in roots if all(pow(r, k, prime) != 1 for k in range(1, order)))
        path = [2 - pow(root, k, prime) - pow(root, -k, prime) for k in range(side)]
        trees = math.prod([(x + y) % prime for x in path for y in path][1:])
        return (
            len(answer) == side**2 - 1
            and is_chain(answer)
            and (side**2 * math.prod(answer) - trees) % prime == 0
        )

    return check


def solution(a: Input, answer: tuple[list[int], int]) -> bool:
    """x * a = d * [1 .. n]. An inverse is handed in as [1 .. n] times it."""
    x, d = answer
    expected = [d * j % PRIME for j in range(1, a.shape()[1] + 1)]
    return d % PRIME != 0 and times(x, a.rows()) == expected


def gcd(a: Input, answer: tuple[int, list[int]]) -> bool:
    (numbers,), (g, multipliers) = a.rows(), answer
    return g == math.gcd(*numbers) == sum(c * n for c, n in zip(multipliers, numbers))


def hermite(a: Input, answer: list[Matrix]) -> bool:
    form, left = answer
    leads = [next((j for j, entry in enumerate(row) if entry), len(row)) for row in form]
    pivots = [(i, j) for i, j in enumerate(leads) if j < len(form[i])]
    return (
        leads == sorted(leads)
        and len({j for _, j in pivots}) == len(pivots)
        and all(abs(form[k][j]) < form[i][j] for i, j in pivots for k in range(i))
        and is_unimodular(left)
        and is_product(form, left, a.rows())
    )


def smith(a: Input, answer: list[Matrix]) -> bool:
    form, left, right = answer
    return (
        all(i == j for i, row in enumerate(form) for j, entry in enumerate(row) if entry)
        and is_chain([row[i] for i, row in enumerate(form)])
        and is_unimodular(left)
        and is_unimodular(right)
        and is_product(form, left, a.rows(), right)
    )


def is_chain(numbers: list[int]) -> bool:
    return all(a > 0 and b > 0 and b % a == 0 for a, b in zip(numbers, numbers[1:]))


def times(vector: list[int], matrix: Matrix) -> list[int]:
    vector = [x % PRIME for x in vector]
    return [sum(x * y for x, y in zip(vector, column)) % PRIME for column in zip(*matrix)]


def is_product(product: Matrix, *factors: Matrix) -> bool:
    """Freivalds' test."""
    vector = [random.randrange(PRIME) for _ in product]
    expected = times(vector, product)
    for factor in factors:
        vector = times(vector, factor)
    return vector == expected


def is_unimodular(matrix: Matrix) -> bool:
    rows, determinant = [list(row) for row in matrix], 1
    while rows:
        row = [entry % PRIME for entry in rows.pop()]
        column = next((j for j, entry in enumerate(row) if entry), None)
        if column is None:
            return False
        pivot = row.pop(column)
        determinant, inverse = determinant * pivot % PRIME, pow(pivot, -1, PRIME)
        for other in rows:
            factor = other.pop(column) * inverse % PRIME
            other[:] = [x - factor * y for x, y in zip(other, row)]
    return determinant in (1, PRIME - 1)
