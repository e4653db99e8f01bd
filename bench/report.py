"""Turns measurements into the table's lines and the rates of growth."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass

from inputs import gram
from measure import Measurement
from rows import SCALE_SIZES, Row
from sides import MANY_THREADS, OURS, Side

HEADER = (
    "| work | input | EDIM 2 (s) | peers (s) | ratios | memory added | targets | met |\n"
    "| --- | --- | --- | --- | --- | --- | --- | --- |"
)


@dataclass
class Result:
    group: str
    row: Row
    ours: Measurement
    peers: dict[Side, Measurement]

    def label(self, peer: Side) -> str:
        return "one thread" if peer is OURS else peer.name

    def bytes_per_entry(self) -> float:
        return self.ours.added_bytes / math.prod(self.row.input.shape())

    def ratio(self, peer: Side) -> float | None:
        """A lower bound where the peer was stopped."""
        theirs = self.peers.get(peer)
        if self.ours.status == "ok" and theirs and theirs.status in ("ok", "stopped"):
            return theirs.seconds / self.ours.seconds
        return None

    def verdicts(self) -> dict[str, bool | None]:
        """Whether each target is met; None where a peer's time is lacking."""
        row, ours = self.row, self.ours
        verdicts: dict[str, bool | None] = {}
        for peer, least in {**row.targets, **dict.fromkeys(row.behind, 1)}.items():
            if least:
                ratio = self.ratio(peer)
                verdicts[f"{least}x {self.label(peer)}"] = ratio >= least if ratio else None
        if row.times_the_cap and row.cap:
            met = ours.seconds * row.times_the_cap <= row.cap
            verdicts[f"{row.times_the_cap}x the cap of {row.cap} s"] = met
        if row.spread:
            worst = ours.worst()
            best = min(run.seconds for run in ours.by_seed or [ours])
            met = worst.status == "ok" and worst.seconds <= row.spread * best
            verdicts[f"worst seed within {row.spread}x of the best"] = met
        if row.bytes_per_entry:
            met = self.bytes_per_entry() <= row.bytes_per_entry
            verdicts[f"{row.bytes_per_entry} B/entry"] = met
        if row.gigabytes:
            verdicts[f"{row.gigabytes} GB"] = ours.peak_bytes <= row.gigabytes * 1e9
        return verdicts if ours.status == "ok" else dict.fromkeys(verdicts, False)

    def line(self) -> str:
        row, ours = self.row, self.ours
        ratios = [
            f"{'> ' * (theirs.status == 'stopped')}{figure(ratio)}x {self.label(peer)}"
            for peer, theirs in self.peers.items()
            if (ratio := self.ratio(peer))
        ]
        memory = f"{ours.added_bytes / 1e6:.0f} MB"
        if ours.status == "ok" and row.times_the_cap and row.cap:
            ratios.append(f"{figure(row.cap / ours.seconds)}x the cap")
        if row.spread and ours.by_seed:
            ratios.append(f"best {figure(min(run.seconds for run in ours.by_seed))}")
        if row.bytes_per_entry or self.group == "scale":
            memory += f", {self.bytes_per_entry():.1f} B/entry"
        if row.gigabytes or self.group == "scale":
            memory += f", peak {ours.peak_bytes / 1e6:.0f} MB"
        verdicts = self.verdicts()
        cells = [
            row.task.name + ("" if row.side is OURS else f", {row.side.name}"),
            row.input.name,
            time_of(ours) + (f", worst {time_of(ours.worst())}" if ours.by_seed else ""),
            ", ".join(f"{self.label(peer)} {time_of(m)}" for peer, m in self.peers.items()),
            ", ".join(ratios),
            memory if ours.status == "ok" else "",
            ", ".join(verdicts),
            ", ".join({True: "yes", False: "NO", None: "?"}[met] for met in verdicts.values()),
        ]
        return f"| {' | '.join(cells)} |"


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{value:.{max(0, 2 - math.floor(math.log10(value or 1)))}f}"


def time_of(measurement: Measurement) -> str:
    if measurement.status == "stopped":
        return f"> {measurement.seconds:.3g}"
    return figure(measurement.seconds) if measurement.status == "ok" else measurement.status


def growth(results: list[Result]) -> list[str]:
    """The powers of n by which time and memory grow over the scale series."""
    first, last = SCALE_SIZES[0], SCALE_SIZES[-1]
    series = {
        (r.row.task.name, r.row.input): r.ours
        for r in results
        if r.group == "scale" and r.row.side is OURS and r.ours.status == "ok"
    }
    lines = []
    for (work, a), small in series.items():
        if a == gram(first) and (large := series.get((work, gram(last)))):
            best, mean, memory = (
                math.log(ratio, last / first)
                for ratio in (
                    large.seconds / small.seconds,
                    large.mean_seconds() / small.mean_seconds(),
                    large.added_bytes / max(small.added_bytes, 1),
                )
            )
            lines.append(
                f"- {work}, from n = {first} to {last}: the mean time grows as n^{mean:.2f} and "
                f"the best as n^{best:.2f} (target: 3), added memory as n^{memory:.2f} (target: 2)"
            )
    return lines


def gains_by_threads(results: list[Result]) -> list[str]:
    """By mean times, since a best time on two threads needs both cores undisturbed at once."""
    return [
        f"- {r.row.task.name}, {r.row.input.name}: in {r.ours.runs} turns, two threads are "
        f"{figure(one.total_seconds / r.ours.total_seconds)}x one thread by their mean times"
        for r in results
        if r.group == "scale" and r.row.in_turns and (one := r.peers.get(OURS))
        if r.ours.status == one.status == "ok"
    ] + [serial_share(r) for r in results if r.row.side is MANY_THREADS and r.ours.repeated_seconds]


def serial_share(result: Result) -> str:
    """From the time for which cores are idle, and what Amdahl's law makes of it."""
    ours, cores = result.ours, len(os.sched_getaffinity(0))
    share = max(0.0, cores * ours.repeated_seconds / ours.busy_seconds - 1) / max(1, cores - 1)
    gains = ", ".join(f"{1 / (share + (1 - share) / n):.0f}x on {n} cores" for n in (16, 64))
    return f"- {result.row.task.name}, {result.row.input.name}: {share:.1%} serial; at most {gains}"


def first_vectors(results: list[Result]) -> list[str]:
    return [
        f"- {r.row.task.name}, {r.row.input.name}: binary logarithm of the first vector's length: "
        + ", ".join(
            f"{side.name} {math.log2(m.first_norm) / 2:.2f}"
            for side, m in {r.row.side: r.ours, **r.peers}.items()
            if m.first_norm
        )
        for r in results
        if r.ours.first_norm
    ]


def transform_lengths(results: list[Result]) -> list[str]:
    return [
        f"- {r.row.task.name}, {r.row.input.name}: digits of the longest entry of a transform: "
        + ", ".join(
            f"{side.name} {m.digits}"
            for side, m in {r.row.side: r.ours, **r.peers}.items()
            if m.digits
        )
        for r in results
        if r.ours.digits
    ]
