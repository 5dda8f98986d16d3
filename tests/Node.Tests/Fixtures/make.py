"""Writes the fixture of a new stored format. A released format's fixture is never made again.

Usage: make.py DSAMPLER FOLDER [URL of an empty PostgreSQL database]

FOLDER gets a store as a crash leaves it, as a SQLite file or a PostgreSQL dump, and what a node said of its runs.
"""

import json
import pathlib
import random
import socket
import sqlite3
import subprocess
import sys
import time
import urllib.request
from typing import Any

Json = dict[str, Any]

LIKING = {"tea": 5, "café": 3, "<b>cocoa</b>": 2}
ASKED_ITEMS = [f"item{number}" for number in range(6)]
ALWAYS_FIRST = """sed -u 's/.*"id": *\\("[0-9]*"\\).*/{"id": \\1, "winner": "first"}/'"""

rng = random.Random(1)


class Node:
    """A client of the node that writes the store."""

    def __init__(self, address: str) -> None:
        self.address = address

    def call(self, path: str, body: object = None, method: str | None = None, key: str | None = None) -> Json:
        data = None if body is None else json.dumps(body).encode()
        headers = {"Idempotency-Key": key} if key else {}
        request = urllib.request.Request(f"http://{self.address}{path}", data, headers, method=method)
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
            reply: Json = json.load(response)
            return reply

    def start(self, **settings: object) -> str:
        run = self.call("/v1/runs", dict(settings, seed=1))
        return f"/v1/runs/{run['id']}"

    def describe(self, run: str) -> Json:
        return {
            "run": self.call(run),
            "samples": [[sample["item"], sample["epoch"]] for sample in self.call(run + "/samples")["samples"]],
            "wins": {row["item"]: row["wins"] for row in self.call(run + "/estimate")["items"]},
        }


def vote() -> dict[str, str]:
    first, second = rng.sample(list(LIKING), 2)
    if rng.random() < LIKING[first] / (LIKING[first] + LIKING[second]):
        return {"winner": first, "loser": second}
    return {"winner": second, "loser": first}


def votes(count: int) -> list[dict[str, str]]:
    return [vote() for _ in range(count)]


def answer(question: Json) -> Json:
    """Answers as HttpJudge.cs does, which finishes the run in the tests."""
    score = (3 * ASKED_ITEMS.index(question["first"]) + 5 * ASKED_ITEMS.index(question["second"])) % 11
    decided = "first" if score < 7 else "second"
    return {"id": question["id"], "winner": decided if score > 0 else "tie"}


def interrupt_sample(program: str, folder: pathlib.Path, state: str) -> list[str]:
    """Returns the first lines that the command printed. Its rare item makes the samples few, and the run long."""
    table = folder / "input.csv"
    table.write_text("winner,loser,count\na,b,12000000\nb,a,8000000\na,c,300\nc,a,100\n")
    arguments = [program, "sample", str(table), "--method", "cftp", "--seed", "1", "--state", state]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as command:
        assert command.stdout is not None
        printed = [command.stdout.readline().strip() for _ in range(20)]
        assert command.poll() is None, "The command ended before it could be interrupted."
        command.kill()
    return printed


def ask_locally(program: str, folder: pathlib.Path, state: str) -> list[str]:
    """Returns the draws of a command whose answers stay in the store."""
    items = folder / "items.txt"
    items.write_text("".join(item + "\n" for item in ASKED_ITEMS))
    settings = ["--count", "5", "--distinct", "--seed", "1", "--state", state]
    arguments = [program, "ask", str(items), "--judge", ALWAYS_FIRST, *settings]
    return subprocess.check_output(arguments, text=True).splitlines()


def start_listening_runs(node: Node, batch: list[dict[str, str]]) -> list[str]:
    simulation = node.start(source="sim:complete,items=5,set=3", count=40)
    upload = f"/v1/runs/{node.call('/v1/uploads?seed=1', votes(300))['id']}"
    feeds = [
        node.start(name="open"),
        node.start(method="forest", items=list(LIKING), block_size=400),
        node.start(lanes=3, budget=100_000, items=list(LIKING)),
    ]
    newcomer = [{"winner": "water", "loser": "tea"}, {"winner": "tea", "loser": "water"}]
    for feed in feeds:
        node.call(feed + "/comparisons", batch, key="first")
        node.call(feed + "/comparisons", votes(600) + newcomer)
    results = ["tea", "tea", "tie", "café", "tie"]
    sided = [{"home": "tea", "away": "café", "winner": winner} for winner in results]
    node.call(feeds[0] + "/comparisons", sided)
    time.sleep(3)
    node.call(feeds[0] + "/items", {"items": list(LIKING)}, "PUT")
    node.call(feeds[0] + "/comparisons", votes(200))
    return [simulation, upload, *feeds]


def judge(node: Node, run: str, samples: int) -> None:
    while node.call(run)["sample_count"] < samples:
        lent = node.call(run + "/questions", {"count": 4})
        assert lent["status"] in ("running", "completed"), "The run ended short."
        node.call(run + "/answers", {"answers": [answer(question) for question in lent["questions"]]})


def start_asking_runs(node: Node) -> tuple[list[str], list[Json]]:
    """Returns a run that has ended and its twin that has not, and the questions that the twin has out."""
    items = [{"name": item, "text": f"The text of {item}"} for item in ASKED_ITEMS]
    ended, twin = (node.start(source="ask", items=items, count=20, budget=5000) for _ in range(2))
    judge(node, ended, 20)
    judge(node, twin, 6)

    # The log gets an event of each kind that a running run can have.
    lapsed = node.call(twin + "/questions", {"count": 1, "timeout": 0.001})["questions"][0]
    skipped = node.call(twin + "/questions", {"count": 1})["questions"][0]
    node.call(twin + "/answers", {"answers": [answer(lapsed), {"id": skipped["id"], "winner": "skip"}]})
    return [ended, twin], node.call(twin + "/questions", {"count": 3})["questions"]


def serve(program: str, state: str) -> Json:
    with socket.create_server(("127.0.0.1", 0)) as free:
        node = Node(f"127.0.0.1:{free.getsockname()[1]}")
    with subprocess.Popen([program, "serve", "--http", node.address, "--state", state]) as process:
        try:
            time.sleep(15)
            batch = votes(30)
            listening = start_listening_runs(node, batch)
            asking, questions = start_asking_runs(node)
            time.sleep(3)
            sided = listening[2] + "/estimate?ties=davidson&advantage=true"
            return {
                "batch": batch,
                "questions": questions,
                "sided": {"route": sided, "terms": node.call(sided)["terms"]},
                "runs": [node.describe(run) for run in listening + asking],
            }
        finally:
            process.kill()


def save_store(folder: pathlib.Path, state: str) -> None:
    if state == str(folder):
        store = sqlite3.connect(folder / "dsampler.db")
        store.execute("VACUUM")
        store.close()
        return

    dump = subprocess.check_output(["pg_dump", "--inserts", "--no-owner", state], text=True)
    statements = [line for line in dump.splitlines() if line and not line.startswith(("--", "\\"))]
    (folder / "store.sql").write_text("".join(line + "\n" for line in statements))


def main() -> None:
    program = sys.argv[1]
    folder = pathlib.Path(sys.argv[2])
    state = sys.argv[3] if len(sys.argv) > 3 else str(folder)
    folder.mkdir()
    printed = interrupt_sample(program, folder, state)
    asked = ask_locally(program, folder, state)
    expected = {"printed": printed, "asked": asked, **serve(program, state)}
    (folder / "expected.json").write_text(json.dumps(expected) + "\n")
    save_store(folder, state)


if __name__ == "__main__":
    main()
