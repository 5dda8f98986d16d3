"""Runs that ask their own questions. In the end `dsampler verify` draws their samples again from their answers."""

import itertools
import json
import random
import subprocess
from typing import Any

from hosts import Node, until
from runs import Client, Run

ITEMS = list("abcd")


class Judged(Run):
    def __init__(self, nodes: list[Node], route: str, settings: dict[str, Any]) -> None:
        super().__init__(nodes, route, json.dumps({"items": ITEMS} | settings))
        self._coins = random.Random(self.id)
        self._acknowledged = 0

    def judge(self, request: dict[str, Any], headers: dict[str, str] | None = None) -> None:
        """Borrows questions once, and answers them."""
        questions = self.send("POST", f"{self.route}/questions", json.dumps(request), headers)["questions"]
        if questions:
            answers = [{"id": question["id"], "winner": self._verdict(question)} for question in questions]
            self.send("POST", f"{self.route}/answers", json.dumps({"answers": answers}), headers)
            self._acknowledged += len(answers)

    def check(self, program: str) -> int:
        stored = self.ended()["comparisons"]["read"]
        if stored != self._acknowledged:
            raise AssertionError(f"Run {self.id} has {stored} answers, and acknowledged {self._acknowledged}.")
        transcript = self.nodes[0].send("GET", f"{self.route}/transcript", timeout=120)
        verify = subprocess.run([program, "verify", "-"], input=transcript, capture_output=True, text=True, check=True)
        return self.compare(verify.stdout.splitlines())

    def _verdict(self, question: Any) -> str:
        first, second = (ITEMS.index(question[side]) + 1 for side in ("first", "second"))
        return "first" if self._coins.random() < first / (first + second) else "second"


class Asking(Judged):
    """An asking run with one judge, who is quick, and so asks for short leases."""

    def __init__(self, nodes: list[Node], seed: int) -> None:
        super().__init__(nodes, "/v1/runs", {"source": "ask", "count": 100_000, "budget": 1_000_000, "seed": seed})
        self._client = Client(lambda: self.judge({"count": 16, "timeout": 0.5}), pause=0.05)

    def stop(self) -> None:
        self._client.stop()
        super().stop()


class Poll(Judged):
    """A poll that gets five new voters a second, and is closed at the end."""

    def __init__(self, nodes: list[Node]) -> None:
        super().__init__(nodes, "/v1/polls", {"name": "Which?", "winners": 2})
        self._voters = itertools.count()
        self._client = Client(self._vote, pause=0.2)

    def stop(self) -> None:
        self._client.stop()
        self.send("POST", f"{self.route}/close")
        until("the draw", lambda: self.status()["status"] != "running" or self._vote())

    def _vote(self) -> None:
        voter = {"Authorization": f"Bearer {self.started['vote_token']}", "Voter": f"voter{next(self._voters)}"}
        self.judge({"count": 6}, voter)
