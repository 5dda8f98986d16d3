"""The tests' judge: judge.py HABIT [RECORD]. Item k of item0, item1, ... has the strength 1/(k + 1).

Its verdict depends only on the question, so that runs can be compared. Each question is first added to RECORD.
"""

import json
import os
import random
import subprocess
import sys
import time

habit = sys.argv[1]
record = open(sys.argv[2], "a", buffering=1) if len(sys.argv) > 2 else None


def strength(name):
    return 1 / (1 + int(name[4:])) if name.startswith("item") else 1


def verdict(question, lean=1):
    first, second = lean * strength(question["first"]), strength(question["second"])
    coin = random.Random(question["id"].split("-")[0]).random()
    return "first" if coin * (first + second) < first else "second"


def say(question, winner):
    print(json.dumps({"id": question["id"], "winner": winner}), flush=True)


def contrary(question):
    return "second" if verdict(question) == "first" else "first"


if habit == "spawns":
    # The grandchild is orphaned at once, ignores SIGTERM, and holds the judge's output open.
    orphan = f"(trap '' TERM; exec sleep 600) & echo $! {os.getpid()} > '{sys.argv[2]}.pids'"
    subprocess.run(["sh", "-c", orphan], stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

held = None
for number, line in enumerate(sys.stdin, start=1):
    if record:
        record.write(line)
    question = json.loads(line)
    is_first_try = "-" not in question["id"]
    if habit == "dies" and number > 10:
        sys.exit(7)
    if habit in ("stalls", "spawns") and number > 10:
        time.sleep(600)
    if habit == "slow" and number == 11:
        sys.stdin.read()  # It answers only once it has been told that no more questions will come.

    if habit == "ties":
        say(question, "tie")
    elif habit == "leans":
        say(question, verdict(question, lean=5))
    elif habit == "unsure" and is_first_try and number % 3 == 0:
        say(question, None)
    elif habit == "late" and is_first_try and number in (3, 8):
        held = question
    elif habit == "repeats":
        say(question, verdict(question))
        say(question, contrary(question))
    else:
        if held:
            say(held, contrary(held))
            held = None
        say(question, verdict(question))
