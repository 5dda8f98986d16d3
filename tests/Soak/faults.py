"""Each fault, from its cause until the cluster is whole again."""

import signal
import time
from dataclasses import dataclass
from typing import Any

from hosts import Node, Postgres, until, wait_until_formed

SUPERVISOR_LOSSES = ("kill", "freeze", "partition", "unplug")


@dataclass
class Outcome:
    kind: str
    victim: str
    at: float = 0
    seconds: float = 0
    """From the fault, or for the store and a full restart from its end, until every run has moved on."""
    recovery: float | None = None
    """The part of that after the last run was claimed by its new node."""
    falsely_downed: int = 0


def progress_of(run: Any) -> int:
    """Its samples, or for a poll, which draws only at its close, its votes."""
    return int(run["comparisons"]["read"] if run["source"] == "poll" else run["sample_count"])


class Faults:
    def __init__(self, nodes: list[Node], postgres: Postgres, runs: list[str]) -> None:
        self.nodes, self.postgres, self.runs = nodes, postgres, runs
        self._downed = {node: 0 for node in nodes}

    def supervisors(self) -> list[Node]:
        addresses = {run["node"] for run in until("the runs", lambda: self._list(self.nodes[0]))}
        return [node for node in self.nodes if node.address in addresses]

    def cause(self, kind: str, victim: Node, hold: float) -> Outcome:
        outcome = Outcome(kind, "" if kind in ("kill-all", "store") else victim.name)
        getattr(self, "_" + kind.replace("-", "_"))(outcome, victim, hold)
        wait_until_formed(self.nodes)
        may_be_downed = kind in ("freeze", "stall", "partition", "unplug")
        outcome.falsely_downed = self.downed_besides(victim if may_be_downed else None)
        return outcome

    def downed_besides(self, expected: Node | None) -> int:
        """Nodes downed since the last call."""
        before, self._downed = self._downed, {node: node.times_downed() for node in self.nodes}
        return sum(max(0, self._downed[node] - before[node] - (node is expected)) for node in self.nodes)

    def _kill(self, outcome: Outcome, victim: Node, hold: float) -> None:
        victim.end(signal.SIGKILL)
        self._fail_over(outcome, victim, hold)
        victim.start()

    def _restart(self, outcome: Outcome, victim: Node, _: float) -> None:
        victim.end(signal.SIGKILL)
        victim.start()
        self._time_flow(outcome, self._others(victim)[0])

    def _leave(self, outcome: Outcome, victim: Node, hold: float) -> None:
        victim.process.terminate()
        self._fail_over(outcome, victim, hold)
        if (code := victim.end(signal.SIGTERM)) != 0:
            raise AssertionError(f"{victim.name} left with exit code {code}.")
        victim.start()

    def _freeze(self, outcome: Outcome, victim: Node, hold: float) -> None:
        victim.process.send_signal(signal.SIGSTOP)
        self._fail_over(outcome, victim, hold)
        victim.process.send_signal(signal.SIGCONT)

    def _pause(self, outcome: Outcome, victim: Node, _: float, seconds: float = 2) -> None:
        """As long as a bad garbage collection, which must not get a node downed."""
        victim.process.send_signal(signal.SIGSTOP)
        time.sleep(seconds)
        victim.process.send_signal(signal.SIGCONT)
        self._time_flow(outcome, self._others(victim)[0])

    def _stall(self, outcome: Outcome, victim: Node, hold: float) -> None:
        """The node wakes while the others decide on it, and blames them. It may be downed, and they must not be."""
        self._pause(outcome, victim, hold, seconds=3 + hold)
        time.sleep(8)

    def _partition(self, outcome: Outcome, victim: Node, hold: float, keeps_store: bool = True) -> None:
        victim.cut(keeps_store)
        self._fail_over(outcome, victim, hold)
        victim.heal()

    def _unplug(self, outcome: Outcome, victim: Node, hold: float) -> None:
        self._partition(outcome, victim, hold, keeps_store=False)

    def _store(self, outcome: Outcome, asked: Node, hold: float) -> None:
        self.postgres.crash()
        time.sleep(hold)
        self.postgres.start()
        self._time_flow(outcome, asked)

    def _kill_all(self, outcome: Outcome, asked: Node, _: float) -> None:
        for node in self.nodes:
            node.end(signal.SIGKILL)
        for node in self.nodes:
            node.start()
        self._time_flow(outcome, asked)

    def _fail_over(self, outcome: Outcome, victim: Node, hold: float) -> None:
        others = self._others(victim)
        self._time_flow(outcome, others[0], lost=victim)
        wait_until_formed(others)
        time.sleep(hold)

    def _time_flow(self, outcome: Outcome, asked: Node, lost: Node | None = None) -> None:
        """A run flows once the store shows it away from the lost node, and later with more progress than then."""
        start = last_claim = time.monotonic()
        counts: dict[str, int] = {}

        def flowing() -> bool:
            nonlocal last_claim
            runs = self._list(asked)
            for run in runs:
                if run["id"] not in counts and (lost is None or run["node"] != lost.address):
                    counts[run["id"]], last_claim = progress_of(run), time.monotonic()
            return all(run["id"] in counts and progress_of(run) > counts[run["id"]] for run in runs)

        until("samples to flow", flowing)
        outcome.seconds = time.monotonic() - start
        outcome.recovery = None if lost is None else time.monotonic() - last_claim

    def _list(self, asked: Node) -> list[Any]:
        return [run for run in asked.get("/v1/runs")["runs"] if run["id"] in self.runs]

    def _others(self, victim: Node) -> list[Node]:
        return [node for node in self.nodes if node is not victim]
