#!/usr/bin/env python3
"""Times the richer fits against the plain one, on a million simulated rows among 200 items.

Usage: models.py PUBLISHED_DSAMPLER [RUNS]

With pandas and scikit-learn installed, it also times their fit of the features model and compares the estimates.
"""
import importlib.util
import json
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from typing import Any

ROWS = 1_000_000
ITEMS = 200
VOTERS = 10_000
ADVANTAGE = 0.2
NU = 0.5

# For each feature, its typical size and its effect on the ratio scale.
FEATURES = {"length": (400, 1.0), "headers": (3, 0.2), "lists": (6, 0.3), "bold": (8, 0.1)}

FEATURE_FLAGS = [flag for name in FEATURES for flag in ("--feature", f"{name}={name}_a,{name}_b")]
CASES: dict[str, list[str]] = {
    "plain": [],
    "Davidson with advantage": ["--ties", "davidson", "--advantage"],
    "Rao-Kupper with advantage": ["--ties", "rao-kupper", "--advantage"],
    "four features, clustered": [*FEATURE_FLAGS, "--feature-scale", "ratio", "--cluster", "voter"],
    "1,000 bootstrap rounds": ["--errors", "bootstrap"],
}


@dataclass
class Measurement:
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def write_votes(path: str) -> None:
    rng = random.Random(1)
    strengths = [rng.gauss(0, 0.7) for _ in range(ITEMS)]
    columns = [f"{name}_{side}" for name in FEATURES for side in "ab"]
    with open(path, "w") as file:
        print("model_a", "model_b", "winner", "voter", *columns, sep=",", file=file)
        for _ in range(ROWS):
            first, second = rng.sample(range(ITEMS), 2)
            gap = strengths[first] - strengths[second] + ADVANTAGE
            values = []
            for size, effect in FEATURES.values():
                a = int(rng.expovariate(1 / size))
                b = int(rng.expovariate(1 / size))
                gap += effect * (a - b) / max(1, a + b)
                values += [a, b]
            shares = [math.exp(gap / 2), NU, math.exp(-gap / 2)]
            winner = rng.choices(["model_a", "tie", "model_b"], shares)[0]
            print(f"item{first}", f"item{second}", winner, f"v{rng.randrange(VOTERS)}", *values, sep=",", file=file)


def measure(command: list[str]) -> Measurement:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    assert process.stdout is not None
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        sys.exit(f"Failed: {' '.join(command)}")
    return Measurement(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, output)


def fit_with_peer(path: str) -> None:
    """Prints the features' coefficients from a sparse logistic regression, which gives no errors."""
    numpy: Any = importlib.import_module("numpy")
    pandas: Any = importlib.import_module("pandas")
    sparse: Any = importlib.import_module("scipy.sparse")
    linear_model: Any = importlib.import_module("sklearn.linear_model")

    votes = pandas.read_csv(path)
    votes = votes[votes.winner != "tie"]
    count = len(votes)
    ids, _ = pandas.factorize(pandas.concat([votes.model_a, votes.model_b]))
    items = sparse.csr_matrix((numpy.repeat([1.0, -1.0], count), (numpy.tile(numpy.arange(count), 2), ids)))
    sides = [(votes[f"{name}_a"], votes[f"{name}_b"]) for name in FEATURES]
    ratios = numpy.column_stack([(a - b) / numpy.maximum(1, a + b) for a, b in sides])
    regression = linear_model.LogisticRegression(C=1e12, fit_intercept=False, tol=1e-6, max_iter=1000)
    regression.fit(sparse.hstack([items, ratios], format="csr"), votes.winner == "model_a")
    print(json.dumps(regression.coef_[0][-len(FEATURES):].tolist()))


def report(results: dict[str, list[Measurement]]) -> None:
    plain_seconds = statistics.median(run.seconds for run in results["plain"])
    plain_cpu = statistics.median(run.cpu_seconds for run in results["plain"])
    print("| Fit | Seconds | Times plain | CPU seconds | Times plain | Peak MB |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, runs in results.items():
        seconds = statistics.median(run.seconds for run in runs)
        cpu = statistics.median(run.cpu_seconds for run in runs)
        peak = max(run.megabytes for run in runs)
        cells = [f"{seconds:.2f}", f"{seconds / plain_seconds:.2f}", f"{cpu:.2f}", f"{cpu / plain_cpu:.2f}"]
        print("|", " | ".join([name, *cells, f"{peak:.0f}"]), "|")


def main(dsampler: str, runs: int) -> None:
    has_peer = all(importlib.util.find_spec(package) for package in ("pandas", "sklearn"))
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "votes.csv")
        write_votes(path)
        commands = {name: [dsampler, "fit", path, "--output", "json", *flags] for name, flags in CASES.items()}

        # The cases take turns, so that a busy spell of the machine falls on all of them.
        results: dict[str, list[Measurement]] = {name: [] for name in commands}
        for _ in range(runs):
            for name, command in commands.items():
                results[name].append(measure(command))
        if has_peer:
            results["scikit-learn: four features, no errors"] = [measure([sys.executable, __file__, "--peer", path])]

    report(results)
    if has_peer:
        ours = [term["estimate"] for term in json.loads(results["four features, clustered"][0].output)["terms"]]
        theirs = json.loads(results["scikit-learn: four features, no errors"][0].output)
        print(f"\nThe two fits' coefficients differ by at most {max(abs(a - b) for a, b in zip(ours, theirs)):.0e}.")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    if sys.argv[1] == "--peer":
        fit_with_peer(sys.argv[2])
    else:
        main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 5)
