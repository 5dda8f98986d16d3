"""Writes the fixture of a new stored format. A released format's fixture is never made again.

Usage: make.py DSAMPLER FOLDER [URL of an empty PostgreSQL database]

FOLDER gets a store as a crash leaves it, as a SQLite file or a PostgreSQL dump, and what a node said of its runs.
"""

import base64
import json
import pathlib
import random
import socket
import sqlite3
import struct
import subprocess
import sys
import time
import urllib.request
import zlib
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

    def call(self, path: str, body: object = None, method: str | None = None, key: str = "", voter: str = "") -> Json:
        data = None if body is None else json.dumps(body).encode()
        headers = {name: value for name, value in (("Idempotency-Key", key), ("Voter", voter)) if value}
        request = urllib.request.Request(f"http://{self.address}{path}", data, headers, method=method)
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
            reply: Json = json.load(response)
            return reply

    def wait_until_ready(self) -> None:
        for _ in range(240):
            try:
                self.call("/v1/runs")
                return
            except OSError:
                time.sleep(0.5)
        raise TimeoutError("The node did not start.")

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


def red_dot() -> bytes:
    """A PNG of one pixel."""
    chunks = [b"IHDR" + struct.pack(">IIBBBBB", 1, 1, 8, 2, 0, 0, 0), b"IDAT" + zlib.compress(b"\0\xff\0\0"), b"IEND"]
    framed = [struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks]
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def cast_votes(node: Node, poll: str, voter: str, count: int = 100) -> None:
    questions = node.call(poll + "/questions", {"count": count}, voter=voter)["questions"]
    node.call(poll + "/answers", {"answers": [answer(question) for question in questions]}, voter=voter)


def start_polls(node: Node) -> tuple[str, Json]:
    """Returns a poll that has ended, and what to expect of an open one, whose last voter is half-way."""
    picture = base64.b64encode(red_dot()).decode()
    items = [{"name": ASKED_ITEMS[0], "picture": "data:image/png;base64," + picture}, *ASKED_ITEMS[1:]]
    links = [node.call("/v1/polls", {"name": "Which?", "items": items, "winners": 3}) for _ in range(2)]
    ended, still_open = (f"/v1/runs/{link['id']}" for link in links)
    for poll in (ended, still_open):
        cast_votes(node, poll, "voter 0")
    cast_votes(node, still_open, "voter 1", count=4)

    # One voter's votes are too few, so the log also gets the events that finish a draw.
    node.call(ended + "/close", {})
    while node.call(ended)["status"] == "running":
        cast_votes(node, ended, "voter 0")
    unanswered = node.call(still_open + "/questions", {"count": 100}, voter="voter 1")
    kept = {field: links[1][field] for field in ("id", "vote_token", "seed_hash")}
    return ended, kept | {"picture": picture, "unanswered": unanswered}


def serve(program: str, state: str) -> Json:
    with socket.create_server(("127.0.0.1", 0)) as free:
        node = Node(f"127.0.0.1:{free.getsockname()[1]}")
    with subprocess.Popen([program, "serve", "--http", node.address, "--state", state]) as process:
        try:
            node.wait_until_ready()
            batch = votes(30)
            listening = start_listening_runs(node, batch)
            asking, questions = start_asking_runs(node)
            ended_poll, open_poll = start_polls(node)
            time.sleep(10)
            history = listening[2] + "/history"
            sided = listening[2] + "/estimate?ties=davidson&advantage=true"
            return {
                "batch": batch,
                "questions": questions,
                "sided": {"route": sided, "terms": node.call(sided)["terms"]},
                "history": {"route": history, "body": node.call(history)},
                "poll": open_poll,
                "runs": [node.describe(run) for run in [*listening, *asking, ended_poll]],
            }
        finally:
            process.kill()


def save_store(folder: pathlib.Path, state: str) -> None:
    if state == str(folder):
        store = sqlite3.connect(folder / "dsampler.db")
        store.execute("VACUUM")
        store.close()
        (folder / "dsampler.reserve").unlink()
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
