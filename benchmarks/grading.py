"""`kinlib grade` beside plain `nbgrader autograde`, on the same simulated class and two cores.

With --scale, `kinlib grade` alone, on that class and on one ten times as large.
"""

import argparse
import contextlib
import copy
import csv
import os
import random
import shutil
import sys
import sysconfig
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import nbformat
import psutil

from kincourse.authoring.sources import blanked, read_solution

ROOT = Path(__file__).resolve().parents[1]
CHAPTER = "01_grashof"


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float


def make_class(folder: Path, count: int) -> None:
    """Laid out as nbgrader wants it. No two notebooks are alike, so no result can be reused."""
    solution, rng = read_solution(ROOT, CHAPTER), random.Random(0)
    # With the checks inline, since nbgrader puts them back into every submission.
    blank, solved = blanked(solution), {cell.id: cell.source for cell in solution.cells}
    for place in "solutions", f"source/{CHAPTER}":
        (folder / place).mkdir(parents=True)
    nbformat.write(solution, folder / f"solutions/{CHAPTER}.ipynb")
    source = copy.deepcopy(solution)
    source.cells = [cell for cell in source.cells if cell.id in {c.id for c in blank.cells}]
    nbformat.write(source, folder / f"source/{CHAPTER}/{CHAPTER}.ipynb")
    shutil.copytree(ROOT / "notebooks/data", folder / "notebooks/data")
    for number in range(count):
        notebook = copy.deepcopy(blank)
        for cell in notebook.cells:
            if cell.metadata.get("nbgrader", {}).get("solution"):
                right = solved[cell.id].replace("###", "#").replace("SOLUTION", "")
                wrong = cell.source.replace("raise NotImplementedError()", "return 0")
                (chosen,) = rng.choices([right, wrong, cell.source], [70, 20, 10])
                cell.source = f"{chosen}\n# student {number}"
        (place := folder / f"submitted/s{number:03}/{CHAPTER}").mkdir(parents=True)
        nbformat.write(notebook, place / f"{CHAPTER}.ipynb")


def measure(folder: Path, *words: str) -> Cost:
    """Run a module. Its processes are sampled, since the system loses count of sandboxed ones."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    environment = os.environ | {"PATH": path, "PYTHONPATH": str(ROOT), "OMP_NUM_THREADS": "1"}
    cpu, peak, began = {}, 0, time.perf_counter()
    with (folder / "log.txt").open("w") as log:
        head = psutil.Popen(
            [sys.executable, "-m", *words], cwd=folder, env=environment, stdout=log, stderr=log
        )
        while head.poll() is None:
            memory, family = 0, []
            with contextlib.suppress(psutil.Error):
                family = [head, *head.children(recursive=True)]
            for process in family:
                with contextlib.suppress(psutil.Error):
                    cpu[process.pid, process.create_time()] = sum(process.cpu_times()[:2])
                    memory += process.memory_info().rss
            peak = max(peak, memory)
            time.sleep(0.1)
    if head.returncode:
        sys.exit((folder / "log.txt").read_text())
    return Cost(time.perf_counter() - began, sum(cpu.values()), peak / 2**20)


def ours(folder: Path) -> Cost:
    return measure(folder, "kinlib", "grade", "submitted", "--out", "marks", "--jobs", "2")


def show(label: str, count: int, cost: Cost) -> None:
    print(
        f"{label:<19}{count:>4} notebooks {cost.wall:7.1f} s wall {cost.cpu:7.1f} s CPU "
        f"{cost.megabytes:5.0f} MB at most",
        flush=True,
    )


def race(folder: Path, count: int) -> None:
    from nbgrader.api import Gradebook

    make_class(folder, count)
    show("kinlib grade", count, mine := ours(folder))
    print((folder / "log.txt").read_text().splitlines()[0], flush=True)
    measure(folder, "nbgrader", "generate_assignment", CHAPTER)
    show("nbgrader autograde", count, theirs := measure(folder, "nbgrader", "autograde", CHAPTER))
    with (folder / "marks/grades.csv").open(encoding="utf-8-sig") as file:
        marks = {row["student"]: float(row["score"]) for row in csv.DictReader(file)}
    with Gradebook(f"sqlite:///{folder}/gradebook.db") as book:
        agree = sum(book.find_submission(CHAPTER, s).score == mark for s, mark in marks.items())
    print(f"The marks agree for {agree} of {count} students.")
    wall, cpu = theirs.wall / mine.wall, theirs.cpu / mine.cpu
    print(f"kinlib's rate is {wall:.1f} times nbgrader's by the clock, and {cpu:.1f} times by CPU.")


def scale(folder: Path, count: int) -> None:
    costs = []
    for size in count, 10 * count:
        make_class(folder / str(size), size)
        costs.append(ours(folder / str(size)))
        show("kinlib grade", size, costs[-1])
    show("  and again", 10 * count, ours(folder / str(10 * count)))
    wall, cpu, memory = (large / small for small, large in zip(*costs))
    print(f"Ten times the class: time x {wall:.1f}, CPU x {cpu:.1f}, memory x {memory:.2f}.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=30, help="students (default: 30)")
    parser.add_argument("--scale", action="store_true")
    arguments = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    with tempfile.TemporaryDirectory() as scratch:
        (scale if arguments.scale else race)(Path(scratch), arguments.count)
