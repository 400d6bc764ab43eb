"""`kinlib grade`, from the submissions to the output folder."""

import io
import sys
import time
from collections import Counter
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from kincourse.authoring.problems import SUFFIX
from kincourse.grading.batch import Batch
from kincourse.grading.chapter import fingerprint, read_chapters, sheets_named
from kincourse.grading.records.overrides import read_overrides
from kincourse.grading.records.results import Class
from kincourse.grading.records.roster import read_roster
from kincourse.grading.records.store import Store, locked
from kincourse.grading.reports.files import write_reports
from kincourse.grading.reports.worked import worked_solutions
from kincourse.grading.running.marking import Marker
from kincourse.grading.running.sandbox import Sandbox
from kincourse.grading.submissions.listing import entries
from kincourse.grading.submissions.naming import owners
from kincourse.material import data_files, is_in_course, processors
from kinlib.numeric._inputs import positive_number, whole_number


@dataclass(frozen=True)
class Options:
    """The command's flags. With no `roster` or `seed`, those of the last run are used."""

    roster: Path | None = None
    chapters: tuple[str, ...] = ()
    seed: str | None = None
    jobs: int | None = None
    seconds: float = 10
    memory: int = 2048
    force: bool = False
    solutions: tuple[str, ...] = ()


def grade(root: Path, submissions: Path, out: Path, options: Options) -> None:
    """Grade one folder or zip into `out`, which keeps the marks of those graded before."""
    if find_spec("nbgrader") is None:
        raise ValueError('This needs nbgrader: pip install "kinlib[teach]".')
    if isinstance(sys.stdout, io.TextIOWrapper):  # A name may have letters that a console lacks.
        sys.stdout.reconfigure(errors="replace")
    root, source, out = (path.expanduser().resolve() for path in (root, submissions, out))
    _check(root, source, out, options)
    roster = options.roster and options.roster.expanduser().resolve()
    people = read_roster(roster) if roster else None
    with entries(source, [out, *filter(None, [roster])]) as found:
        course = read_chapters(root)
        wanted = sheets_named(root, course, options.chapters)
        problems = [word.removesuffix(SUFFIX) + SUFFIX for word in options.solutions]
        released = sheets_named(root, course, problems)
        if wanted and all(course[name].fault for name in wanted):
            raise ValueError("\n".join(course[name].fault for name in wanted))
        named = owners([entry.parts for entry in found], course, zipped=source.is_file())
        owned = [(entry, owner) for entry, owner in zip(found, named) if owner]
        if not owned and not people:
            raise ValueError(f"{source} has no submissions in it.")
        with locked(out):
            store = Store(out)
            store.state["roster"] = people or store.state["roster"]
            store.state["seed"] = options.seed or store.state["seed"]
            read_overrides(out / "overrides.csv", course)  # A slip is told before the long wait.
            store.save()
            data = data_files(root)
            private = [root, source, out, *map(Path, store.state["sources"])]
            sandbox = Sandbox(data, [*private, *filter(None, [roster])], options.memory)
            _announce(sandbox)
            marker = Marker(sandbox, store.state["seed"], options.seconds)
            jobs = options.jobs or min(processors(), 8)
            batch = Batch(course, marker, store, fingerprint(data), jobs, options.force)
            try:
                files = batch.run(owned)
                if any(file.key for file in files) or not batch.faults:
                    store.renew(batch.newer)
                    store.set_source(source, files, unmarked=batch.faults)
                    store.save()
                    graded = _report(out, batch, wanted, released)
                    _tell(out, graded, batch, {file.chapter for file in files})
            except KeyboardInterrupt:
                print("\nStopped. Run the same command to go on from here.", file=sys.stderr)
                raise
            if batch.faults:
                raise ValueError("\n".join(_unmarked(batch)))


def _unmarked(batch: Batch) -> list[str]:
    return [f"Notebooks of {name} were NOT marked. {why}" for name, why in batch.faults.items()]


def _reworded(batch: Batch) -> list[str]:
    return [
        f"In {name}, these no longer ask what was issued, so they were marked without your "
        f"edits: {', '.join(sorted(chapter.keys.reworded))}."
        for name, chapter in batch.chapters.items()
        if chapter.keys and chapter.keys.reworded
    ]


def _check(root: Path, source: Path, out: Path, options: Options) -> None:
    positive_number("--seconds", options.seconds)
    whole_number("--memory", options.memory, 1)
    whole_number("--jobs", 1 if options.jobs is None else options.jobs, 1)
    if options.seed == "":
        raise ValueError("An empty --seed would draw the inputs that students saw. Give a word.")
    if out.exists() and not out.is_dir():
        raise ValueError(f"{out} is a file. Give --out a folder.")
    if out == source or source.is_relative_to(out / "feedback"):
        raise ValueError("The results need a folder of their own. Give --out another.")
    if is_in_course(out, root):
        raise ValueError(f"{out} would be handed out with the course. Give --out another folder.")


def _announce(sandbox: Sandbox) -> None:
    if not sandbox.problem:
        print(
            "Students' code runs in bubblewrap, with no network and none of your files.", flush=True
        )
        return
    print(
        f"WARNING: {sandbox.problem}.\nStudents' code will run as you, with limits on time and "
        "memory only. It can use the network, and read and change your files.",
        file=sys.stderr,
        flush=True,
    )
    if sys.stderr.isatty():
        print("Starting in 10 seconds. Press Ctrl+C to stop.", file=sys.stderr, flush=True)
        time.sleep(10)


def _report(out: Path, batch: Batch, wanted: list[str], released: list[str]) -> Class:
    from kincourse.grading.records.gradebook import record

    store, state = batch.store, batch.store.state
    versions = {name: batch.version(chapter) for name, chapter in batch.chapters.items()}
    overrides = read_overrides(out / "overrides.csv", batch.chapters)
    graded = Class(store, batch.chapters, versions, overrides, wanted)
    graded.warnings += _unmarked(batch) + [
        f"{name} cannot be graded until it is mended. {chapter.fault}"
        for name, chapter in batch.chapters.items()
        if chapter.fault and name not in batch.faults
    ]
    results = graded.results
    graded.warnings += _reworded(batch)
    for result in results:
        if result.chapter in released and (keys := batch.chapters[result.chapter].keys):
            result.worked = partial(worked_solutions, keys, result.outcomes)
    listed = record(out / "gradebook.db", results, state["overridden"])
    # Chapters that are left out of this report keep their place in the list.
    shown = {(result.student, result.chapter) for result in results}
    state["overridden"] = [k for k in state["overridden"] if tuple(k[:2]) not in shown] + listed
    store.save()
    graded.note_changes(batch.changes)
    state["written"] = write_reports(out, graded, state["written"])
    store.save()
    return graded


def _tell(out: Path, graded: Class, batch: Batch, present: set[str]) -> None:
    """The notes of earlier weeks are left to the summary: `present` has this week's chapters."""
    results = graded.results
    for result in results:
        if not present - {""} or result.chapter in present:
            for note in result.notes:
                print(f"{result.student}, {result.chapter or 'no chapter'}: {note}")
    if graded.changes:
        print("These stored marks changed, though the notebooks did not:")
    for change, remark in graded.changes:
        marks = f"was {change.was:g}, is {change.now:g}. {remark}".strip()
        print(f"    {change.student}, {change.chapter}, {change.exercise}: {marks}")
    for warning in graded.warnings:
        if warning not in _unmarked(batch):  # Those come last, as the command's error.
            print(f"Warning: {warning}")
    counts = Counter(result.status for result in results)
    print(f"Notebooks run: {batch.counts['graded']}. Already marked: {batch.counts['kept']}.")
    if by_hand := sum(len(result.manual) for result in results):
        print(f"Marks set by hand: {by_hand}.")
    print("Rows of grades.csv:", ", ".join(f"{n} {s}" for s, n in counts.most_common()) + ".")
    print(f"The marks, the feedback and summary.html are in {out}")
