#!/usr/bin/env python3
"""Upgrades three busy nodes from the release of stored format 1, one at a time, as docs/operations.md describes.

Needs what soak.py needs. It fails if a sample differs from that of one undisturbed process, or anything is lost.
"""

import argparse
import json
import random
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from faults import progress_of
from hosts import (
    REPOSITORY,
    Node,
    Postgres,
    Refused,
    Unavailable,
    isolate,
    program_path,
    start_cluster,
    until,
    wait_until_formed,
)
from judged import ITEMS, Asking, Poll
from runs import Feed, Run, Simulation, Upload

FORMAT_1_COMMIT = "fcfdfd6"
NEW_KINDS = {"/v1/runs": {"source": "ask", "items": ITEMS}, "/v1/polls": {"name": "Which?", "items": ITEMS}}


def build_old() -> str:
    """From this repository's own history."""
    folder = tempfile.mkdtemp(prefix="dsampler-old-")
    source = subprocess.check_output(["git", "-C", REPOSITORY, "archive", FORMAT_1_COMMIT])
    subprocess.run(["tar", "-xC", folder], input=source, check=True)
    publish = "dotnet publish src/Node -c Release -o out --disable-build-servers".split()
    subprocess.run(publish, cwd=folder, stdout=sys.stderr, check=True)
    return f"{folder}/out/dsampler"


def require(condition: bool, promise: str) -> None:
    if not condition:
        raise AssertionError(f"Broken: {promise}.")
    print(f"Kept: {promise}.")


def refusal(node: Node, method: str, path: str, body: object = None) -> str:
    """The text of a node's refusal, or nothing if it takes the request."""
    try:
        node.send(method, path, None if body is None else json.dumps(body), timeout=30)
    except (Refused, Unavailable) as error:
        return str(error)
    return ""


def stored_format(postgres: Postgres) -> int:
    return postgres.numbers("SELECT version FROM store_version")[0]


def replace(node: Node, program: str, nodes: list[Node], runs: list[Run]) -> None:
    """Every run must go on while the node is away, and again when it is back."""
    if (code := node.end(signal.SIGTERM)) != 0:
        raise AssertionError(f"{node.name} left with exit code {code}.")
    advance(runs)
    node.program = program
    node.start()
    until(f"{node.name} to be ready", lambda: node.send("GET", "/readyz") is not None)
    wait_until_formed(nodes)
    advance(runs)


def advance(runs: list[Run]) -> None:
    for run in runs:
        before = progress_of(run.status())
        until(f"run {run.id} to go on", lambda: progress_of(run.status()) > before)


class KeyedPush(Run):
    """`runs push --key` on games with sides and ties. Each try gets one file further than the one before."""

    ROWS = 500

    def __init__(self, nodes: list[Node], folder: Path, through: Node | None = None) -> None:
        super().__init__(nodes, "/v1/runs", "{}", through)
        self._folder = folder
        self._files: list[str] = []

    def try_again(self, program: str, node: Node) -> None:
        coins = random.Random(len(self._files))
        games = [[*coins.sample(ITEMS, 2), coins.choice(["model_a", "model_b", "tie"])] for _ in range(self.ROWS)]
        file = self._folder / f"games-{self.id}-{len(self._files)}.csv"
        file.write_text("model_a,model_b,winner\n" + "".join(",".join(game) + "\n" for game in games))
        self._files.append(str(file))
        node.command(program, "runs", "push", self.id, *self._files, "--key=games")
        read = self.status()["comparisons"]["read"]
        require(read == self.ROWS * len(self._files), f"try {len(self._files)} of a keyed push adds only what is new")


def upgrade(old: str, new: str) -> None:
    folder, postgres, nodes = start_cluster(old)
    first, second, third = nodes
    coupling = {"method": "cftp", "seed": 1, "block_size": 4000, "lanes": 2}
    forest = {"method": "forest", "seed": 1, "block_size": 4000}
    as_old: list[Run] = [
        Simulation(nodes, "sim:valley,items=15", coupling),
        Simulation(nodes, "sim:complete,items=64", forest),
        Feed(nodes, 1, folder),
    ]
    begun_on_old = KeyedPush(nodes, folder)
    begun_on_old.try_again(old, first)
    advance(as_old)

    replace(first, new, nodes, as_old)
    for route, body in NEW_KINDS.items():
        said = refusal(first, "POST", route, body)
        require(second.address in said and "Upgrade every node" in said, f"a new kind at {route} waits, and says why")
    as_old += [Feed(nodes, 2, folder, first), Simulation(nodes, "sim:complete,items=32", forest, first)]
    as_new: list[Run] = [Upload(nodes, 1, folder, first)]
    begun_on_new = KeyedPush(nodes, folder, first)
    begun_on_new.try_again(new, first)
    begun_on_old.try_again(new, first)
    advance(as_old + as_new)

    # Going back puts every run on an old node, those that the new one started too.
    replace(first, old, nodes, as_old + as_new)
    require(stored_format(postgres) == 1, "an upgrade can be undone")
    begun_on_new.try_again(old, second)
    for node in nodes:
        replace(node, new, nodes, as_old + as_new)
    begun_on_old.try_again(new, third)
    said = refusal(third, "GET", f"{begun_on_new.route}/estimate?ties=half")
    require("keeps only who won" in said, "a feed whose ties an old node dropped gives no estimate that needs them")

    later: list[Run] = [Feed(nodes, 3, folder), Asking(nodes, 1), Poll(nodes)]
    as_new += later
    advance(later)
    require(stored_format(postgres) == 2, "new kinds of run start once every node is upgraded")
    require(not any(node.times_downed() for node in nodes), "no node is downed")
    for run in as_old + as_new:
        run.stop()
    samples = sum(run.check(old) for run in as_old) + sum(run.check(new) for run in as_new)
    print(f"All {samples:,} samples of {len(as_old + as_new)} runs are those of one process, and nothing was lost.")
    postgres.crash()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=program_path, help="a published dsampler")
    parser.add_argument("--old", type=program_path, help=f"a published dsampler of {FORMAT_1_COMMIT}, or it is built")
    options = parser.parse_args()
    old = options.old or build_old()
    isolate(f"--old={old}")
    upgrade(old, options.program)


if __name__ == "__main__":
    main()
