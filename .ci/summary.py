"""Reads a folder of TRX test results. Names the skipped tests with their reasons, the failed ones, and the totals."""

import sys
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree


def summarize(folder: Path) -> bool:
    """Returns whether some test passed and none failed."""
    passed = 0
    failed: list[str] = []
    skipped: dict[str, list[str]] = defaultdict(list)
    for file in folder.glob("*.trx"):
        for result in ElementTree.parse(file).iterfind(".//{*}UnitTestResult"):
            name = result.attrib["testName"].removeprefix("DistributedSampler.")
            outcome = result.attrib["outcome"]
            if outcome == "Passed":
                passed += 1
            elif outcome == "NotExecuted":
                reason = result.findtext(".//{*}Message") or result.findtext(".//{*}StdOut") or "No reason was given."
                skipped[reason.strip()].append(name)
            else:
                failed.append(name)

    for reason, names in sorted(skipped.items()):
        print_list(f"Skipped: {reason}", names)
    if failed:
        print_list("Failed:", failed)

    skipped_count = sum(len(names) for names in skipped.values())
    print(f"{passed} passed, {len(failed)} failed" + (f", {skipped_count} skipped" if skipped_count else ""))
    return passed > 0 and not failed


def print_list(title: str, names: list[str]) -> None:
    print(title)
    for name in sorted(names):
        print(f"  {name}")


if __name__ == "__main__":
    sys.exit(0 if summarize(Path(sys.argv[1])) else 1)
