"""Runs the benchmark. Started by `make bench`; bench/README.md describes FILTER and PEERS."""

from __future__ import annotations

import dataclasses
import json
import os
import re
import subprocess
import sys
import time

import cluster_rows
import command
import published
import report
import sweep
import walk
from measure import Measurement, measure
from report import Result
from rows import GROUPS, ON_REQUEST, Row
from sides import Side, released
from tools import OUTPUT, Missing, Outcome, build_ours, has_feature, processor

# Each of these groups is an ignored Rust test that prints a table.
RUST_GROUPS = {"kernel": "kernel_share_of_peak", "rates": "predicted_times"}
RUST_TEST = "dev/cargo test --release --locked --lib -- --ignored --nocapture --format terse"
# With PEERS=released: the least ratio that keeps us within 10%, and how long the two take turns,
# first for every row and then for one that seems to miss it.
LEAST_RATIO_TO_RELEASED = 0.91
SECONDS_BESIDE_RELEASED = (3.0, 20.0)
# A peer that only has to be slower is stopped once it has run for both of these.
LEAST_SECONDS_BEHIND = 2.0
TIMES_OURS_BEHIND = 3


def select(pattern: str) -> list[tuple[str, Row]]:
    groups = {**GROUPS, **{name: rows for name, rows in ON_REQUEST.items() if name in pattern}}
    return [
        (group, row)
        for group, rows in groups.items()
        for row in rows
        if re.search(pattern, f"{group}: {row.task.name}: {row.input.name}: {row.side.name}")
    ]


def run_beside_released(group: str, row: Row) -> Result:
    peer = released(row.side)
    row = Row(row.task, row.input, {peer: LEAST_RATIO_TO_RELEASED}, side=row.side, cap=row.cap)
    for seconds in SECONDS_BESIDE_RELEASED:
        times = measure(row.side, [peer], row.task, row.input, row.cap, seconds)
        result = Result(group, row, times[row.side], {peer: times[peer]})
        if result.ours.status != "ok" or False not in result.verdicts().values():
            break
    return result


def run_row(group: str, row: Row, peers: str) -> Result:
    if peers == "released":
        return run_beside_released(group, row)
    sides = {"none": [], "targets": [*row.targets], "all": [*row.targets, *row.others]}[peers]

    def alone(peer: Side, cap: float | None) -> Measurement:
        return measure(None, [peer], row.task, peer.input or row.input, cap, row.seconds)[peer]

    in_turns = sides if row.in_turns else []
    measured = measure(row.side, in_turns, row.task, row.input, row.cap, row.seconds)
    ours = measured.pop(row.side)
    measured.update({side: alone(side, row.cap) for side in sides if side not in in_turns})
    if peers != "none":
        early = max(LEAST_SECONDS_BEHIND, TIMES_OURS_BEHIND * ours.seconds)
        cap = row.cap if peers == "all" else min(early, row.cap or early)
        measured.update({side: alone(side, cap) for side in row.behind})
    return Result(group, row, ours, measured)


def rust_groups(pattern: str, peers: str) -> list[str]:
    """Only `kernel` runs unasked."""
    by_default = ["kernel"] if peers != "released" else []
    names = [name for name in RUST_GROUPS if name in pattern or name in by_default]
    return [name for name in names if re.search(pattern, name)]


def run_rust_test(name: str) -> Outcome:
    done = subprocess.run([*RUST_TEST.split(), name], stdout=subprocess.PIPE, text=True)
    printed = re.search(r"running 1 test\n(.*)\n\.\ntest result: ok", done.stdout, re.DOTALL)
    if not printed:
        return Outcome([f"`{RUST_TEST} {name}` printed no table:", done.stdout], [], failed=True)
    return Outcome(printed[1].splitlines(), [], failed=False)


def notes(results: list[Result]) -> list[str]:
    """What each side said about itself, or why it gave no time."""
    sides = [pair for r in results for pair in {**r.peers, r.row.side: r.ours}.items()]
    return sorted({f"- {side.name}: {measurement.note}" for side, measurement in sides})


def as_data(result: Result) -> dict[str, object]:
    return {
        "group": result.group,
        "work": result.row.task.name,
        "input": result.row.input.name,
        "side": result.row.side.name,
        "ours": dataclasses.asdict(result.ours),
        "peers": {side.name: dataclasses.asdict(m) for side, m in result.peers.items()},
        "targets": result.verdicts(),
    }


def main(pattern: str, peers: str) -> None:
    if peers not in ("none", "targets", "all", "released"):
        sys.exit("PEERS must be none, targets, all or released")
    try:
        selected, in_rust = select(pattern), rust_groups(pattern, peers)
        of_pages = published.select(pattern) if "published" in pattern else []
        series = walk.select(pattern) if "walk" in pattern else []
        cells = sweep.select(pattern, every_size=peers == "all") if "sweep" in pattern else []
        of_command = command.select(pattern) if "command" in pattern else []
        of_cluster = cluster_rows.select(pattern) if "cluster" in pattern else []
    except re.error as error:
        sys.exit(f"FILTER is not a regular expression: {error}")
    in_gap = selected or cells or series or of_command or of_cluster or of_pages
    if not (in_gap or in_rust):
        groups = [*GROUPS, *RUST_GROUPS, *ON_REQUEST, "sweep", "walk", "command", "cluster"]
        sys.exit(f"FILTER matches no row. Groups: {', '.join(groups)}, published")
    if in_gap:
        build_ours()
    OUTPUT.mkdir(parents=True, exist_ok=True)
    saved = OUTPUT / time.strftime("%Y%m%d-%H%M%S")

    def emit(*lines: str) -> None:
        with saved.with_suffix(".md").open("a") as file:
            for stream in (sys.stdout, file):
                print(*lines, sep="\n", file=stream, flush=True)

    data: list[dict[str, object]] = []

    def save(*more: dict[str, object]) -> None:
        data.extend(more)
        saved.with_suffix(".json").write_text(json.dumps(data, indent=1))

    features = ", ".join(filter(has_feature, ("avx2", "avx512f", "avx512_vnni", "amx_int8")))
    emit(f"{processor().get('model name', '')} ({features}), {os.cpu_count()} cores", "")
    results: list[Result] = []
    for group, row in selected:
        if not results:
            emit(report.HEADER)
        if not results or results[-1].group != group:
            emit(f"| **{group}** | | | | | | | |")
        results.append(run_row(group, row, peers))
        emit(results[-1].line())
        save(as_data(results[-1]))
    emit("", *report.growth(results), *report.gains_by_threads(results))
    emit(*report.transform_lengths(results), *report.first_vectors(results), *notes(results))
    outcomes = [sweep.run(cells)] if cells else []
    outcomes += [walk.run(series)] if series else []
    outcomes += [command.run(of_command)] if of_command else []
    outcomes += [cluster_rows.run(of_cluster)] if of_cluster else []
    outcomes += [published.run(of_pages)] if of_pages else []
    outcomes += [run_rust_test(RUST_GROUPS[group]) for group in in_rust]
    for outcome in outcomes:
        emit(*outcome.lines, "")
        save(*outcome.data)
    print(f"Saved as {saved}.md and .json")

    statuses = {m.status for r in results for m in (r.ours, *r.peers.values())}
    if statuses & {"WRONG", "FAILED"} or any(r.ours.status == "out of memory" for r in results):
        sys.exit("A call failed or gave a wrong answer: see the table.")
    if any(outcome.failed for outcome in outcomes):
        sys.exit("A call failed, was too slow or gave another answer: see the table.")


if __name__ == "__main__":
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    try:
        main(os.environ.get("FILTER", ""), os.environ.get("PEERS") or "targets")
    except Missing as error:
        sys.exit(str(error))
