#!/usr/bin/env python3
"""Times whole processes of dsampler beside choix, on simulated files, and prints a Markdown table.

Usage: peers.py PUBLISHED/dsampler CHOIX, where CHOIX is a folder that holds the choix package. It needs Linux, pandas and SciPy.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUNDS = 5

CHOIX = """
import sys, choix, numpy, pandas
votes = pandas.read_csv(sys.argv[1], dtype="category")
items = votes.winner.cat.categories.union(votes.loser.cat.categories)
winners, losers = (votes[side].cat.set_categories(items).cat.codes.to_numpy(numpy.int64) for side in ("winner", "loser"))
wins = numpy.bincount(winners * len(items) + losers, minlength=len(items) ** 2).reshape(len(items), -1)
for item, strength in zip(items, choix.ilsr_pairwise_dense(wins)):
    print(item, strength, sep=",")
"""

PANDAS = "import sys, pandas; pandas.read_csv(sys.argv[1])"


def measure(command: list[str], output: Path) -> tuple[float, float, float]:
    """Seconds in all, seconds until dsampler says how many rows it read, and the peak megabytes."""
    start, read = time.perf_counter(), float("nan")
    with output.open("w") as stdout, subprocess.Popen(command, stdout=stdout, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr is not None
        said = [(line, time.perf_counter() - start) for line in process.stderr]
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{command} failed: {said}")
    return time.perf_counter() - start, next((at for line, at in said if " rows" in line), read), usage.ru_maxrss / 1024


def strengths(output: Path, column: int) -> dict[str, float]:
    return {cells[0]: float(cells[column]) for line in output.read_text().splitlines() if (cells := line.split(","))[0] != "item"}


def main(program: str, choix: str) -> None:
    os.environ["PYTHONPATH"] = choix
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def simulate(spec: str, rows: int) -> str:
            file = folder / f"{spec}-{rows}.csv"
            measure([program, "simulate", f"sim:{spec}", "--rows", str(rows), "--seed", "1"], file)
            return str(file)

        small, long, wide = simulate("complete,items=200", 10**6), simulate("complete,items=200", 10**7), simulate("complete,items=100000", 10**7)
        fit, sample = [program, "fit", "--output", "csv"], [program, "sample", "--seed", "1"]
        commands = {
            "choix behind pandas | 1,000,000 | 200": [sys.executable, "-c", CHOIX, small],
            "`fit` | 1,000,000 | 200": [*fit, small],
            "`sample` | 1,000,000 | 200": [*sample, small],
            "choix behind pandas | 10,000,000 | 200": [sys.executable, "-c", CHOIX, long],
            "`fit` | 10,000,000 | 200": [*fit, long],
            "`sample` | 10,000,000 | 200": [*sample, long],
            "pandas, reading only | 10,000,000 | 100,000": [sys.executable, "-c", PANDAS, wide],
            "`fit` | 10,000,000 | 100,000": [*fit, wide],
        }

        # Taking turns spreads the machine's moods over all the commands.
        rounds = [[measure(command, folder / f"{row}.out") for row, command in enumerate(commands.values())] for _ in range(ROUNDS)]
        print("| Command | Rows | Items | Seconds | Of which reading | Peak MB |\n|---|--:|--:|--:|--:|--:|")
        for label, results in zip(commands, zip(*rounds)):
            seconds, reading, megabytes = map(statistics.median, zip(*results))
            print(f"| {label} | {seconds:.2f} | {reading:.2f} | {megabytes:.0f} |".replace("nan", ""))

        theirs, ours = strengths(folder / "0.out", 1), strengths(folder / "1.out", 2)
        print(f"\nThe two fits differ by at most {max(abs(ours[item] - theirs[item]) for item in theirs):.0e}.")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
