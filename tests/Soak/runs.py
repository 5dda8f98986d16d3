"""The runs that a soak keeps going, each of which is compared in the end with one undisturbed `dsampler sample`."""

import itertools
import json
import random
import subprocess
import threading
from pathlib import Path
from typing import Any

from hosts import Node, until


class Run:
    def __init__(self, nodes: list[Node], source: str, settings: dict[str, Any]) -> None:
        self.nodes, self.settings = nodes, settings
        self.source = source
        self._turns = itertools.cycle(nodes)
        body = json.dumps({"source": source} | settings)
        self.id: str = self.send("POST", "/v1/runs", body, key=body)["id"]

    def send(self, method: str, path: str, body: str | None = None, key: str | None = None) -> Any:
        """Tries one node after another, as a careful client does."""
        return until(f"{method} {path}", lambda: json.loads(next(self._turns).send(method, path, body, key)))

    def stop(self) -> None:
        self.send("POST", f"/v1/runs/{self.id}/cancel")

    def check(self, program: str) -> int:
        """Returns the number of samples compared."""
        ended = self._ended()
        with subprocess.Popen(self._command(program, self.source), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as command:
            assert command.stdout is not None
            try:
                self._compare([line.rstrip("\n") for line in itertools.islice(command.stdout, ended["sample_count"])])
            finally:
                command.kill()
        return int(ended["sample_count"])

    def _command(self, program: str, source: str) -> list[str]:
        return [program, "sample", source, *[f"--{name.replace('_', '-')}={','.join(value) if isinstance(value, list) else value}" for name, value in self.settings.items()]]

    def _ended(self) -> Any:
        ended = until("the run to end", lambda: (status := self.send("GET", f"/v1/runs/{self.id}"))["status"] != "running" and status)
        parts = [ended["comparisons"][part] for part in ("learning", "sampling", "unused", "skipped")]
        if sum(parts) != ended["comparisons"]["read"] or min(parts) < 0:
            raise AssertionError(f"The accounts of run {self.id} do not add up: {ended}")
        return ended

    def _compare(self, expected: list[str]) -> None:
        rows = self.nodes[0].send("GET", f"/v1/runs/{self.id}/samples?format=csv", timeout=120).splitlines()[1:]
        if not rows or [row.split(",")[:2] for row in rows] != [[str(number), item] for number, item in enumerate(expected, 1)]:
            raise AssertionError(f"The {len(rows)} samples of run {self.id} are not the {len(expected)} of one process.")


class Feed(Run):
    """A run that gets five batches a second, each under a key of its own."""

    ITEMS = list("abcdefgh")
    ROWS = 400
    HEADER = "winner,loser\n"

    def __init__(self, nodes: list[Node], seed: int, folder: Path) -> None:
        super().__init__(nodes, "push", {"items": self.ITEMS, "seed": seed})
        self._file = folder / f"feed-{self.id}.csv"
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._push, args=(random.Random(seed),), daemon=True)
        self._thread.start()

    def stop(self) -> None:
        if not self._thread.is_alive():
            raise AssertionError(f"The feed of run {self.id} broke off.")
        self._stopping.set()
        self._thread.join()
        self.send("POST", f"/v1/runs/{self.id}/close")

    def check(self, program: str) -> int:
        # Through a pipe, since a redirected file would be shuffled.
        piped = subprocess.run([*self._command(program, "-"), "--output=json"], input=self._file.read_bytes(), capture_output=True, check=True)
        expected = json.loads(piped.stdout)
        ended = self._ended()
        if (ended["comparisons"], ended["attempts"]) != (expected["comparisons"], expected["attempts"]):
            raise AssertionError(f"The accounts of run {self.id} are {ended['comparisons']}, and those of one process {expected['comparisons']}.")
        self._compare(expected["samples"])
        return len(expected["samples"])

    def _push(self, coins: random.Random) -> None:
        with self._file.open("w") as kept:
            kept.write(self.HEADER)
            for batch in itertools.count():
                rows = "".join(self._row(coins) for _ in range(self.ROWS))
                self.send("POST", f"/v1/runs/{self.id}/comparisons", self.HEADER + rows, key=f"batch-{batch}")
                kept.write(rows)
                if self._stopping.wait(0.2):
                    return

    def _row(self, coins: random.Random) -> str:
        first, second = coins.sample(range(len(self.ITEMS)), 2)
        winner, loser = (first, second) if coins.random() < (first + 1) / (first + second + 2) else (second, first)
        return f"{self.ITEMS[winner]},{self.ITEMS[loser]}\n"
