"""The benchmark's rows and their targets."""

from __future__ import annotations

from dataclasses import dataclass, field

import inputs as i
import tasks as t
from inputs import Input, gram, random
from sides import (
    AVX2,
    AVX512,
    EDIM,
    FFLAS,
    FLINT,
    GAP,
    IML,
    LINBOX,
    OURS,
    PARI,
    PORTABLE,
    RELEASED,
    TWO_THREADS,
    Side,
)


@dataclass
class Row:
    task: t.Task
    input: Input
    # The peers that run by default, each with the least ratio of its time to ours, if any.
    targets: dict[Side, float | None] = field(default_factory=dict)
    others: tuple[Side, ...] = ()  # run with PEERS=all
    side: Side = OURS
    in_turns: bool = False  # for a ratio so small that drift between the sides would hide it
    cap: float | None = 75  # seconds after which a call is stopped
    times_the_cap: float = 0  # the least ratio of the cap to our time
    bytes_per_entry: float = 0  # the most that the call may add to the process
    gigabytes: float = 0  # the most that the process may hold


SCALE_SIZES = (1100, 2200, 5500, 11000)
PLOT_SIZES = (250, 500, 1000, 2000, 4000)
LARGEST = (i.MATCHING_12, i.CHESSBOARD_77)

GROUPS = {
    "p-parts": [
        Row(t.TWO_PART, gram(4000), {EDIM: 80, LINBOX: 30}, bytes_per_entry=6),
        Row(t.p_part(3, 3), gram(4000), {EDIM: 80}),
        Row(t.p_part(2, 40), gram(2000), {EDIM: 40}),
        Row(t.p_part_unaided(3), gram(2000), {EDIM: 60}),
        Row(t.TWO_PART, i.MAT, {EDIM: 6}),
        Row(t.rank_mod(251), gram(4000), {FFLAS: 3}, (FLINT, EDIM)),
        Row(t.rank_mod(1000003), gram(4000), {FFLAS: 0.9}, (FLINT,)),
        Row(t.rank_mod(2), gram(4000), {EDIM: 8}),
        Row(t.p_part_unaided(2), i.PLANTED, {}, (EDIM,), times_the_cap=20),
    ],
    "back ends": [
        Row(t.TWO_PART, gram(4000), {EDIM: None, LINBOX: None}, side=AVX512),
        Row(t.TWO_PART, gram(4000), {EDIM: 40}, side=AVX2),
        Row(t.TWO_PART, gram(4000), {EDIM: 10}, side=PORTABLE),
        Row(t.TWO_PART, gram(4000), {OURS: 1.6}, side=TWO_THREADS, in_turns=True),
    ],
    "lifting": [
        Row(t.INVERSE, i.MAT, {FLINT: 3}, (EDIM, PARI)),
        Row(t.INVERSE, gram(1000), {FLINT: 4}, (PARI, EDIM)),
        Row(t.INVERSE, random(200), {PARI: 3}, (FLINT, IML, EDIM)),
        Row(t.SOLVE, random(500), {FLINT: 5}, (IML, EDIM)),
        Row(t.SOLVE, random(2000), {FLINT: 8}, (IML,)),
        Row(t.SQUARE_DIVISORS, i.MAT, {EDIM: 25}, (LINBOX, GAP, PARI, FLINT)),
        Row(t.SQUARE_DIVISORS, gram(1000), {EDIM: 50}, (LINBOX, FLINT, PARI)),
        Row(t.SQUARE_DIVISORS, i.KRONECKER, {EDIM: 30}, (LINBOX,)),
        Row(t.SQUARE_DIVISORS, random(500), {FLINT: 10}, (LINBOX, PARI)),
        Row(t.SQUARE_DIVISORS, gram(4000), bytes_per_entry=32),
    ],
    "LLL": [
        Row(t.HERMITE, random(100), {EDIM: 50}, (PARI, FLINT)),
        Row(t.HERMITE, i.MAT, {PARI: 10}, (EDIM, FLINT)),
        Row(t.HERMITE, random(80, 40), {EDIM: 8}),
        Row(t.SMITH, random(100), {EDIM: 40}),
        Row(t.GCD, i.NUMBERS, {EDIM: 5}),
    ],
    "any matrix": [
        Row(t.DIVISORS, i.PALEY, {}, (LINBOX, GAP), times_the_cap=50, gigabytes=4),
        Row(t.DIVISORS, i.PLANTED, {}, (LINBOX,), times_the_cap=20, gigabytes=4),
        Row(t.SPARSE_DIVISORS, i.MATCHING_10, {LINBOX: 30}, (GAP,), gigabytes=4),
        Row(t.SPARSE_DIVISORS, i.MATCHING_11, {LINBOX: 30}, gigabytes=4),
        Row(t.SPARSE_DIVISORS, i.CHESSBOARD_76, {LINBOX: 30}, gigabytes=4),
        *(
            Row(t.SPARSE_DIVISORS, a, {}, (LINBOX,), cap=70, times_the_cap=1, gigabytes=4)
            for a in LARGEST
        ),
    ],
    "decomposition": [
        Row(t.DECOMPOSITION, random(300), {GAP: 50}),
        Row(t.TENSOR_PRODUCTS, Input("character table 2.B"), {GAP: 3}),
    ],
    "library": [
        Row(t.HOMOLOGY, Input("matching complex on 9 points"), {GAP: None}),
        *(
            Row(task, Input("Gram 2, 3, 4, 6, 10"), {GAP: 1}, in_turns=True)
            for task in t.SMALL_CALLS
        ),
    ],
}

# These take long, and run only when the filter holds the group's name.
ON_REQUEST = {
    "scale": [
        *(Row(t.TWO_PART, gram(n), cap=None) for n in (*SCALE_SIZES, 20000)),
        Row(t.TWO_PART, gram(11000), {OURS: 1.8}, side=TWO_THREADS, in_turns=True, cap=None),
        Row(t.TWO_PART, gram(20000), {OURS: None}, side=TWO_THREADS, cap=None),
        *(Row(t.SQUARE_DIVISORS, gram(n), cap=None) for n in SCALE_SIZES),
        Row(t.SQUARE_DIVISORS, gram(11000), {OURS: None}, side=TWO_THREADS, cap=None),
        Row(t.FILE_TO_DIVISORS, gram(11000), side=TWO_THREADS, cap=None),
    ],
    "record": [Row(t.TWO_PART, gram(11000), {EDIM: 150}, cap=None)],
    "plot": [
        *(Row(t.TWO_PART, gram(n), {EDIM: None, LINBOX: None}) for n in PLOT_SIZES),
        *(Row(t.TWO_PART, gram(n), cap=None) for n in SCALE_SIZES[2:]),
    ],
    "no cliffs": [
        Row(t.DIVISORS, i.planted(800, 800, 770, 3), {RELEASED: 15}),
        Row(t.DIVISORS, i.planted(1060, 1100, 1030, 3), {RELEASED: 15}),
        Row(t.DIVISORS, i.POWERS_OF_TWO, {RELEASED: 20}),
        Row(t.DIVISORS, i.SHEARED, {RELEASED: 10}),
        Row(t.DIVISORS, i.ONE_LONG_ENTRY, {RELEASED: 20}),
        Row(t.p_part_unaided(2), i.VANDERMONDE, {RELEASED: 10}),
        Row(t.DIVISORS, i.DEEP, {RELEASED: 3}),
        Row(t.DIVISORS, i.long_random(30, 8192), {FLINT: 3}, (RELEASED,)),
        Row(t.rank_mod(2**89 - 1, "2^89 - 1"), gram(1000), {RELEASED: 10}),
        *(
            Row(t.SOLVE, i.long_entries(digits), {FLINT: 1}, (RELEASED,), in_turns=True)
            for digits in (1000, 10000)
        ),
        Row(t.SOLVE, i.long_random(100, 512), {FLINT: 4}, (RELEASED,)),
    ],
    "limits": [
        Row(t.rank_mod(2**61 - 1, "2^61 - 1"), gram(1000)),
        *(Row(t.HERMITE, a, {FLINT: None}) for a in (random(200), random(160, 80))),
    ],
    "cross-check": [Row(t.RANKS, a, {LINBOX: None}, cap=None) for a in LARGEST],
}
