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

program, folder = sys.argv[1], pathlib.Path(sys.argv[2])
state = sys.argv[3] if len(sys.argv) > 3 else folder
folder.mkdir()
rng = random.Random(1)
liking = {"tea": 5, "café": 3, "<b>cocoa</b>": 2}


def votes(count: int) -> list[dict[str, str]]:
    pairs = [rng.sample(list(liking), 2) for _ in range(count)]
    won = [pair if rng.random() < liking[pair[0]] / (liking[pair[0]] + liking[pair[1]]) else pair[::-1] for pair in pairs]
    return [{"winner": winner, "loser": loser} for winner, loser in won]


def call(path: str, body: object = None, method: str | None = None, key: str | None = None) -> dict:
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(f"http://{address}{path}", data, {"Idempotency-Key": key} if key else {}, method=method)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
        return json.load(response)


def start(**settings: object) -> str:
    return "/v1/runs/" + call("/v1/runs", {"seed": 1, **settings})["id"]


# A command that is interrupted. Its rare item makes the samples few, and the run long.
(folder / "input.csv").write_text("winner,loser,count\na,b,12000000\nb,a,8000000\na,c,300\nc,a,100\n")
with subprocess.Popen([program, "sample", folder / "input.csv", "--method", "cftp", "--seed", "1", "--state", state], stdout=subprocess.PIPE, text=True) as command:
    printed = [command.stdout.readline().strip() for _ in range(20)]
    assert command.poll() is None, "The command ended before it could be interrupted."
    command.kill()

with socket.create_server(("127.0.0.1", 0)) as free:
    address = f"127.0.0.1:{free.getsockname()[1]}"
with subprocess.Popen([program, "serve", "--http", address, "--state", state]) as node:
    try:
        time.sleep(15)
        runs = [start(source="sim:complete,items=5,set=3", count=40), "/v1/runs/" + call("/v1/uploads?seed=1", votes(300))["id"]]
        feeds = [start(name="open"), start(method="forest", items=list(liking), block_size=400), start(lanes=3, budget=100_000, items=list(liking))]
        batch = votes(30)
        for feed in feeds:
            call(feed + "/comparisons", batch, key="first")
            call(feed + "/comparisons", votes(600) + [{"winner": "water", "loser": "tea"}, {"winner": "tea", "loser": "water"}])
        time.sleep(3)
        call(feeds[0] + "/items", {"items": list(liking)}, "PUT")
        call(feeds[0] + "/comparisons", votes(200))
        time.sleep(3)
        said = [{"run": call(run), "samples": [[s["item"], s["epoch"]] for s in call(run + "/samples")["samples"]],
                 "wins": {row["item"]: row["wins"] for row in call(run + "/estimate")["items"]}} for run in runs + feeds]
    finally:
        node.kill()

(folder / "expected.json").write_text(json.dumps({"printed": printed, "batch": batch, "runs": said}) + "\n")
if state == folder:
    store = sqlite3.connect(folder / "dsampler.db")
    store.execute("VACUUM")
    store.close()
else:
    dump = subprocess.check_output(["pg_dump", "--inserts", "--no-owner", state], text=True)
    (folder / "store.sql").write_text("".join(line + "\n" for line in dump.splitlines() if line and not line.startswith(("--", "\\"))))
