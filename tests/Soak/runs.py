"""Runs that are kept going through faults, and compared in the end with one undisturbed `dsampler sample`."""

import itertools
import json
import random
import subprocess
import threading
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

from hosts import Node, until


class Client:
    """Repeats a step on a thread of its own, with a pause after each."""

    def __init__(self, step: Callable[[], None], pause: float) -> None:
        self._stopping = threading.Event()
        self._has_ended_well = False
        self._thread = threading.Thread(target=self._repeat, args=(step, pause), daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join()
        if not self._has_ended_well:
            raise AssertionError("A client broke off.")

    def _repeat(self, step: Callable[[], None], pause: float) -> None:
        while not self._stopping.wait(pause):
            step()
        self._has_ended_well = True


class Run:
    def __init__(self, nodes: list[Node], route: str, body: str, through: Node | None = None) -> None:
        self.nodes = nodes
        starter = through or nodes[0]
        key = {"Idempotency-Key": str(uuid.uuid4())}
        self.started = json.loads(until("a run to start", lambda: starter.send("POST", route, body, key, timeout=120)))
        self.id: str = self.started["id"]
        self.route = f"/v1/runs/{self.id}"
        self._turns = itertools.cycle(nodes)

    def send(self, method: str, path: str, body: str | None = None, headers: dict[str, str] | None = None) -> Any:
        """Tries one node after another, as a careful client does."""
        return until(f"{method} {path}", lambda: json.loads(next(self._turns).send(method, path, body, headers)))

    def status(self) -> Any:
        return self.send("GET", self.route)

    def stop(self) -> None:
        self.send("POST", f"{self.route}/cancel")

    def check(self, program: str) -> int:
        """Returns the number of samples compared."""
        raise NotImplementedError

    def ended(self) -> Any:
        until("the run to end", lambda: self.status()["status"] != "running")
        ended = self.status()
        parts = [ended["comparisons"][part] for part in ("learning", "sampling", "unused", "skipped")]
        if sum(parts) != ended["comparisons"]["read"] or min(parts) < 0:
            raise AssertionError(f"The accounts of run {self.id} do not add up: {ended}")
        return ended

    def compare(self, expected: list[str]) -> int:
        rows = self.nodes[0].send("GET", f"{self.route}/samples?format=csv", timeout=120).splitlines()[1:]
        numbered = [[str(number), item] for number, item in enumerate(expected, 1)]
        if not rows or [row.split(",")[:2] for row in rows] != numbered:
            raise AssertionError(f"Run {self.id} has {len(rows)} samples, not the {len(expected)} of one process.")
        return len(rows)

    def compare_with_start_of(self, command: list[str]) -> int:
        count = self.ended()["sample_count"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
            try:
                return self.compare([line.rstrip("\n") for line in itertools.islice(process.stdout, count)])
            finally:
                process.kill()


def flags(settings: dict[str, Any]) -> list[str]:
    texts = {name: ",".join(value) if isinstance(value, list) else value for name, value in settings.items()}
    return [f"--{name.replace('_', '-')}={text}" for name, text in texts.items()]


class Simulation(Run):
    def __init__(self, nodes: list[Node], design: str, settings: dict[str, Any], through: Node | None = None) -> None:
        super().__init__(nodes, "/v1/runs", json.dumps({"source": design} | settings), through)
        self._arguments = ["sample", design, *flags(settings)]

    def check(self, program: str) -> int:
        return self.compare_with_start_of([program, *self._arguments])


class Upload(Run):
    """A table that is sampled in blocks so small that it takes minutes."""

    TABLE = "winner,loser,count\na,b,600000\nb,a,400000\na,c,700000\nc,a,300000\n"

    def __init__(self, nodes: list[Node], seed: int, folder: Path, through: Node) -> None:
        super().__init__(nodes, f"/v1/uploads?method=cftp&block_size=20&seed={seed}", self.TABLE, through)
        table = folder / f"table-{self.id}.csv"
        table.write_text(self.TABLE)
        self._arguments = ["sample", str(table), *flags({"method": "cftp", "block_size": 20, "seed": seed})]

    def check(self, program: str) -> int:
        return self.compare_with_start_of([program, *self._arguments])


class Feed(Run):
    """A run that gets five batches a second, each under a key of its own."""

    ITEMS = list("abcdefgh")
    ROWS = 400
    HEADER = "winner,loser\n"

    def __init__(self, nodes: list[Node], seed: int, folder: Path, through: Node | None = None) -> None:
        self._settings = {"items": self.ITEMS, "seed": seed}
        super().__init__(nodes, "/v1/runs", json.dumps(self._settings), through)
        self._coins = random.Random(seed)
        self._batches = itertools.count()
        self._file = folder / f"feed-{self.id}.csv"
        self._file.write_text(self.HEADER)
        self._client = Client(self._push, pause=0.2)

    def stop(self) -> None:
        self._client.stop()
        self.send("POST", f"{self.route}/close")

    def check(self, program: str) -> int:
        # Through a pipe, since a redirected file would be shuffled.
        command = [program, "sample", "-", *flags(self._settings), "--output=json"]
        piped = subprocess.run(command, input=self._file.read_bytes(), capture_output=True, check=True)
        expected = json.loads(piped.stdout)
        ended = self.ended()
        for field in ("comparisons", "attempts"):
            if ended[field] != expected[field]:
                raise AssertionError(f"Run {self.id} has {field} {ended[field]}, and one process {expected[field]}.")
        return self.compare(expected["samples"])

    def _push(self) -> None:
        rows = "".join(self._row() for _ in range(self.ROWS))
        key = {"Idempotency-Key": f"batch-{next(self._batches)}"}
        self.send("POST", f"{self.route}/comparisons", self.HEADER + rows, key)
        with self._file.open("a") as kept:
            kept.write(rows)

    def _row(self) -> str:
        first, second = self._coins.sample(range(len(self.ITEMS)), 2)
        first_wins = self._coins.random() < (first + 1) / (first + second + 2)
        winner, loser = (first, second) if first_wins else (second, first)
        return f"{self.ITEMS[winner]},{self.ITEMS[loser]}\n"
