#!/usr/bin/env python3
"""Keeps runs going on three nodes and PostgreSQL through seeded faults, and checks their samples.

Needs root, Python 3.11, and Debian's postgresql, iproute2, nftables and openssl. It exits with 1 if a sample differs,
something acknowledged is lost, or a target is missed.
"""

import argparse
import random
import statistics
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from faults import SUPERVISOR_LOSSES, Faults, Outcome
from hosts import isolate, program_path, start_cluster
from judged import Asking, Poll
from runs import Feed, Simulation

KINDS = [*SUPERVISOR_LOSSES, "kill", "restart", "leave", "pause", "stall", "store"]
FATAL_KINDS = ("kill", "restart", "leave")
LONGEST_FAILOVER = 15
MEDIAN_AFTER_KILL = 6
LARGEST_JOURNAL_MB = 100
FLAT = 1.25

SIZES = """SELECT (SELECT count(*) FROM journal),
    (SELECT coalesce(sum(length(message)), 0) FROM journal)
        + (SELECT coalesce(sum(length(snapshot)), 0) FROM snapshot),
    pg_total_relation_size('journal') + pg_total_relation_size('snapshot')"""


@dataclass
class Reading:
    at: float
    elder_megabytes: int
    most_megabytes: int
    entries: int
    journal_bytes: int
    journal_disk_bytes: int


def processor_ticks() -> tuple[int, int]:
    """Busy and all."""
    ticks = [int(field) for field in Path("/proc/stat").read_text().split()[1:9]]
    return sum(ticks) - ticks[3] - ticks[4], sum(ticks)


def deal(coins: random.Random, among: list[str], count: int) -> list[str]:
    """Every kind about equally often. All nodes are killed first and last, so one process can live in between."""
    kinds = [among[turn % len(among)] for turn in range(count - 2)]
    coins.shuffle(kinds)
    return ["kill-all", *kinds, "kill-all"]


def soak(faults: Faults, coins: random.Random, seconds: float, kinds: list[str]) -> tuple[list[Outcome], list[Reading]]:
    elder = coins.choice(faults.nodes)
    outcomes: list[Outcome] = []
    readings: list[Reading] = []
    start = time.monotonic()
    for number, kind in enumerate(kinds, 1):
        pick, hold = coins.random(), coins.uniform(1, 6)
        while True:
            time.sleep(2)
            memory = {node: node.megabytes() for node in faults.nodes}
            sizes = faults.postgres.numbers(SIZES)
            readings.append(Reading(time.monotonic() - start, memory[elder], max(memory.values()), *sizes))
            if readings[-1].at >= seconds * number / len(kinds):
                break

        mortal = [node for node in faults.nodes if node is not elder or kind not in FATAL_KINDS]
        supervisors = faults.supervisors()
        victims = [node for node in mortal if node in supervisors] or mortal
        victim = victims[int(pick * len(victims))]
        outcome = faults.cause(kind, victim, hold)
        outcome.at = readings[-1].at
        outcome.kind += "" if victim in supervisors or not outcome.victim else " of a worker"
        outcomes.append(outcome)
        now = time.strftime("%T", time.gmtime())
        print(f"{now} {number:3} {outcome}\n{'':13}{readings[-1]}", file=sys.stderr)
    return outcomes, readings


def medians_by_quarter(points: list[tuple[float, float]], end: float) -> list[float]:
    quarters = [[value for at, value in points if min(3, int(4 * at / end)) == quarter] for quarter in range(4)]
    return [statistics.median(values or [float("nan")]) for values in quarters]


def report(outcomes: list[Outcome], readings: list[Reading]) -> list[str]:
    """Prints the figures as Markdown, and returns the targets that were missed."""
    print("| Fault | Times | Median seconds | Longest |\n|---|--:|--:|--:|")
    for kind in sorted({outcome.kind for outcome in outcomes}):
        times = [outcome.seconds for outcome in outcomes if outcome.kind == kind]
        print(f"| {kind} | {len(times)} | {statistics.median(times):.1f} | {max(times):.1f} |")

    losses = [outcome for outcome in outcomes if outcome.kind in SUPERVISOR_LOSSES]
    figures = {
        "Seconds to fail over": [(loss.at, loss.seconds) for loss in losses],
        "Of which after the claim": [(loss.at, loss.recovery or 0) for loss in losses],
        "Memory of the oldest process, MB": [(reading.at, reading.elder_megabytes) for reading in readings],
        "Memory of the largest process, MB": [(reading.at, reading.most_megabytes) for reading in readings],
        "Journal entries": [(reading.at, reading.entries) for reading in readings],
        "Journal and snapshots, kB": [(reading.at, reading.journal_bytes / 1e3) for reading in readings],
        "Their tables on disk, MB": [(reading.at, reading.journal_disk_bytes / 1e6) for reading in readings],
    }
    print("\n| Median in each quarter | 1 | 2 | 3 | 4 |\n|---|--:|--:|--:|--:|")
    missed = []
    for name, points in figures.items():
        quarters = medians_by_quarter(points, readings[-1].at)
        print(f"| {name} | {' | '.join(f'{value:.1f}' for value in quarters)} |")

        # The first quarter is left out, since heaps and tables grow to size in it. Parts of a second are noise.
        if quarters[3] > FLAT * quarters[1] + 1:
            missed.append(f"not flat: {name}")

    return missed + check_limits(outcomes, readings)


def check_limits(outcomes: list[Outcome], readings: list[Reading]) -> list[str]:
    falsely_downed = sum(outcome.falsely_downed for outcome in outcomes)
    largest_journal = max(reading.journal_disk_bytes for reading in readings) / 1e6
    kills = [outcome.seconds for outcome in outcomes if outcome.kind == "kill"]
    print(f"\nNodes downed without cause: {falsely_downed}. The journal on disk at most: {largest_journal:.0f} MB.")

    losses = [outcome for outcome in outcomes if outcome.kind in SUPERVISOR_LOSSES]
    slow = [loss for loss in losses if loss.seconds > LONGEST_FAILOVER]
    missed = [f"{loss.kind} at {loss.at:.0f} s took {loss.seconds:.1f} s" for loss in slow]
    if falsely_downed > 0:
        missed.append("a node was downed without cause")
    if largest_journal > LARGEST_JOURNAL_MB:
        missed.append(f"the journal passed {LARGEST_JOURNAL_MB} MB")
    if kills and statistics.median(kills) > MEDIAN_AFTER_KILL:
        missed.append(f"the median failover after kill -9 passed {MEDIAN_AFTER_KILL} s")
    return missed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=program_path, help="a published dsampler")
    parser.add_argument("--minutes", type=float, default=20)
    parser.add_argument("--faults", type=int, default=42)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", nargs="+", choices=sorted(set(KINDS)), default=KINDS, help="the kinds of fault")
    options = parser.parse_args()
    isolate()

    folder, postgres, nodes = start_cluster(options.program)

    # Blocks this small make most coupling attempts span several, and so several nodes.
    settings = {"seed": options.seed, "block_size": 4000}
    runs = [
        Simulation(nodes, "sim:valley,items=21", settings | {"method": "cftp", "lanes": 2}),
        Simulation(nodes, "sim:complete,items=64", settings | {"method": "forest"}),
        *[Feed(nodes, options.seed + offset, folder) for offset in range(3)],
        Asking(nodes, options.seed),
        Poll(nodes),
    ]
    before = processor_ticks()
    coins = random.Random(options.seed)
    faults = Faults(nodes, postgres, [run.id for run in runs])
    outcomes, readings = soak(faults, coins, 60 * options.minutes, deal(coins, options.only, options.faults))
    busy, ticks = (now - then for now, then in zip(processor_ticks(), before))
    for run in runs:
        run.stop()

    minutes = readings[-1].at / 60
    print(f"Seed {options.seed}: {len(outcomes)} faults in {minutes:.1f} minutes, the cores {busy / ticks:.0%} busy.\n")
    missed = report(outcomes, readings)
    samples = sum(run.check(options.program) for run in runs)
    print(f"All {samples:,} samples of {len(runs)} runs are those of one process, and nothing acknowledged was lost.")
    for target in missed:
        print(f"Missed: {target}.")
    postgres.crash()
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
