"""Runs every benchmark, each in its own process, and then lists the goals met and missed."""

import os
import subprocess
import sys
from pathlib import Path

from benchmarks._goals import MET, MISSED


def run(name: str) -> list[str]:
    """Show what a benchmark prints as it comes, and return its lines about goals."""
    print(f"\n=== {name}", flush=True)
    command, goals = [sys.executable, "-u", "-X", "utf8", "-m", f"benchmarks.{name}"], []
    environment = {"OMP_NUM_THREADS": "1"} | dict(os.environ)
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, encoding="utf-8", env=environment
    ) as process:
        for line in process.stdout:
            print(line, end="", flush=True)
            if line.startswith((MET, MISSED)):
                goals.append(line.rstrip())
    if process.returncode:
        goals.append(f"{MISSED}{name} did not finish; its reason is above")
    return goals


if __name__ == "__main__":
    names = sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py"))
    goals = [line for name in names for line in run(name)]
    print("\n=== all goals", *goals, sep="\n")
    sys.exit(any(line.startswith(MISSED) for line in goals))
