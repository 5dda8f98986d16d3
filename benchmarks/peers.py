#!/usr/bin/env python3
"""Times whole processes of dsampler beside choix and pandas, on simulated files, and prints a Markdown table.

Usage: peers.py DSAMPLER CHOIX [ROUNDS]

DSAMPLER is a published or installed program, and CHOIX a folder that holds the choix package.
It needs Linux, pandas and SciPy.
"""

import csv
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

CHOIX = """
import sys, choix, numpy, pandas
votes = pandas.read_csv(sys.argv[1], dtype="category")
items = votes.winner.cat.categories.union(votes.loser.cat.categories)
codes = (votes[side].cat.set_categories(items).cat.codes for side in ("winner", "loser"))
winners, losers = (side.to_numpy(numpy.int64) for side in codes)
wins = numpy.bincount(winners * len(items) + losers, minlength=len(items) ** 2).reshape(len(items), -1)
for item, strength in zip(items, choix.ilsr_pairwise_dense(wins)):
    print(item, strength, sep=",")
"""

PANDAS = "import sys, pandas; pandas.read_csv(sys.argv[1])"


@dataclass
class Case:
    """A command on a file. The first on each file is the peer, which the others are held against."""

    name: str
    command: list[str]
    seconds: list[float] = field(default_factory=list)
    megabytes: list[float] = field(default_factory=list)

    def run(self, output: Path) -> None:
        start = time.perf_counter()
        with output.open("w") as stdout, tempfile.TemporaryFile("w+") as stderr:
            process = subprocess.Popen(self.command, stdout=stdout, stderr=stderr)
            _, status, usage = os.wait4(process.pid, 0)
            self.seconds.append(time.perf_counter() - start)
            self.megabytes.append(usage.ru_maxrss / 1024)
            if status != 0:
                stderr.seek(0)
                sys.exit(f"{self.command} failed: {stderr.read()}")


def simulate(program: str, items: int, rows: int, folder: Path) -> str:
    file = folder / f"{items}-{rows}.csv"
    design = f"sim:complete,items={items}"
    Case("simulate", [program, "simulate", design, "--rows", str(rows), "--seed", "1"]).run(file)
    return str(file)


def as_battles(votes: str) -> str:
    """The same votes as an arena exports them: sides, ties, long names, quoted prompts of two lines, and CRLF."""
    with open(votes) as source, open(votes + ".battles", "w", newline="") as target:
        coins = random.Random(1)
        next(source)
        writer = csv.writer(target)
        writer.writerow(["id", "model_a", "model_b", "winner", "prompt"])
        for number, pair in enumerate(csv.reader(source)):
            names = [f"vendor/{item}-instruct-2024-08-06" for item in pair]
            side = coins.randrange(2)
            outcome = "tie" if number % 7 == 0 else ["model_a", "model_b"][side]
            writer.writerow([number, names[side], names[1 - side], outcome, f'Is "{number}" prime?\nSay why, briefly.'])
        return target.name


def cases_by_file(program: str, folder: Path) -> dict[str, list[Case]]:
    def fit(file: str) -> Case:
        return Case("`fit`", [program, "fit", "--output", "csv", file])

    def against_choix(file: str) -> list[Case]:
        peer = Case("choix behind pandas", [sys.executable, "-c", CHOIX, file])
        return [peer, fit(file), Case("`sample`", [program, "sample", "--seed", "1", file])]

    def against_pandas(file: str) -> list[Case]:
        return [Case("pandas, reading only", [sys.executable, "-c", PANDAS, file]), fit(file)]

    small = simulate(program, 200, 10**6, folder)
    return {
        "1 million rows, 200 items": against_choix(small),
        "10 million rows, 200 items": against_choix(simulate(program, 200, 10**7, folder)),
        "10 million rows, 100,000 items": against_pandas(simulate(program, 100_000, 10**7, folder)),
        "1 million battles with prompts": against_pandas(as_battles(small)),
    }


def strengths(output: Path, column: int) -> dict[str, float]:
    rows = csv.reader(output.read_text().splitlines())
    return {cells[0]: float(cells[column]) for cells in rows if cells[0] != "item"}


def print_table(files: dict[str, list[Case]]) -> None:
    print("| File | Command | Seconds | Of the peer's | Peak MB |\n|---|---|--:|--:|--:|")
    for file, cases in files.items():
        for case in cases:
            seconds = statistics.median(case.seconds)
            share = seconds / statistics.median(cases[0].seconds)
            label = file if case is cases[0] else ""
            print(f"| {label} | {case.name} | {seconds:.2f} | {share:.2f} | {statistics.median(case.megabytes):.0f} |")


def main(program: str, choix: str, rounds: str = "5") -> None:
    os.environ["PYTHONPATH"] = choix
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = cases_by_file(program, folder)
        cases = [case for of_file in files.values() for case in of_file]
        os.sync()

        # Taking turns spreads the machine's moods over all the commands.
        for _ in range(int(rounds)):
            for number, case in enumerate(cases):
                case.run(folder / f"{number}.out")
        print_table(files)

        theirs, ours = strengths(folder / "0.out", 1), strengths(folder / "1.out", 2)
        print(f"\nThe two fits differ by at most {max(abs(ours[item] - theirs[item]) for item in theirs):.0e}.")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*sys.argv[1:])
