"""Goes through the files of one source, and has each notebook marked unless that was done."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field

from kincourse.grading.chapter import Cell, Chapter
from kincourse.grading.records.changes import Change, changes
from kincourse.grading.records.store import FORMAT, Handed, Store
from kincourse.grading.running.marking import Marker, Outcome
from kincourse.grading.submissions.listing import Entry, Unreadable, unpacked
from kincourse.grading.submissions.naming import Owner
from kincourse.grading.submissions.notebook import Foreign, guess_chapter, read_notebook

MAX_VERSIONS = 10  # Of one chapter, by one student.

Running = dict[Future[list[Outcome]], str]  # With the words that announce each.
Stored = tuple[str, str]  # A student, and the key to the marks of a notebook of theirs.


@dataclass
class Batch:
    """Only the notebooks being marked are held in memory. `surroundings` is a fingerprint.

    After a run, `faults` has why a chapter's notebooks were left unmarked, `changes` the stored
    marks that came out otherwise, and `newer` the file that takes the place of each stored one.
    """

    chapters: dict[str, Chapter]
    marker: Marker
    store: Store
    surroundings: str
    jobs: int
    force: bool
    counts: Counter[str] = field(default_factory=Counter)
    faults: dict[str, str] = field(default_factory=dict)
    changes: list[Change] = field(default_factory=list)
    newer: dict[Stored, Handed] = field(default_factory=dict)
    _rehearsed: set[str] = field(default_factory=set)

    def version(self, chapter: Chapter) -> str:
        """Changes with anything but the submission that could change a mark."""
        limits = float(self.marker.seconds), self.marker.sandbox.megabytes
        checks = chapter.tasks, chapter.whole, chapter.visible
        return _digest(FORMAT, self.surroundings, self.marker.seed, limits, checks)

    def run(self, owned: list[tuple[Entry, Owner]]) -> list[Handed]:
        files: list[Handed] = []
        running: Running = {}
        stored = self._stored()
        before: list[tuple[Handed, list[Outcome]]] = []
        versions: dict[tuple[str, str], set[str]] = defaultdict(set)
        with ThreadPoolExecutor(self.jobs) as pool:
            try:
                for number, (entry, owner) in enumerate(owned, 1):
                    for file, cells in self._read(entry, owner):
                        versions[file.student, file.chapter] |= {file.key} - {""}
                        if file.key and len(versions[file.student, file.chapter]) > MAX_VERSIONS:
                            why = f"It was not run: only {MAX_VERSIONS} files for a chapter are."
                            file = file._replace(key="", problem="surplus", reason=why)
                        files.append(file)
                        if not file.key:
                            continue
                        chapter = self.chapters[file.chapter]
                        known = not self.force and self.store.outcomes(file.key) is not None
                        if not known and not self._is_sound(chapter):
                            continue
                        before += [(file, old) for old in self._replace(file, cells, stored)]
                        if known:
                            self.counts["kept"] += 1
                            continue
                        self._collect(running, self.jobs - 1)
                        label = f"[{number}/{len(owned)}] {file.student}, {file.chapter}"
                        running[pool.submit(self._mark, file.key, chapter, cells)] = label
                self._collect(running, 0)
            except BaseException:
                self.marker.sandbox.stopping.set()
                raise
        for file, old in before:
            new = self.store.outcomes(file.key) or old
            self.changes += changes(file.student, file.chapter, old, new)
        return [file for file in files if file.chapter not in self.faults]

    def _is_sound(self, chapter: Chapter) -> bool:
        """Whether the instructor's own solutions pass. If not, only this chapter is stopped."""
        if chapter.name not in self._rehearsed:
            self._rehearsed.add(chapter.name)
            try:
                self.marker.rehearse(chapter)
            except ValueError as error:
                self.faults[chapter.name] = str(error)
        return chapter.name not in self.faults

    def _stored(self) -> dict[str, set[Stored]]:
        """For each version of the checks, who has marks under which key."""
        stored = defaultdict(set)
        for files in self.store.sources().values():
            for file in files:
                stored[file.checks].add((file.student, file.key))
        return stored

    def _replace(
        self, file: Handed, cells: list[Cell], stored: dict[str, set[Stored]]
    ) -> Iterator[list[Outcome]]:
        """The marks that this student has for these very cells, which the new ones replace."""
        for checks, marked in stored.items():
            if (file.student, key := _digest(checks, cells)) in marked:
                self.newer[file.student, key] = file
                if (key != file.key or self.force) and (old := self.store.outcomes(key)):
                    # Only the marks are held, so that memory stays flat.
                    yield [Outcome(o.exercise, "", o.points, o.status) for o in old]

    def _mark(self, key: str, chapter: Chapter, cells: list[Cell]) -> list[Outcome]:
        outcomes = self.marker.mark(chapter, cells)
        self.store.keep(key, outcomes)
        return outcomes

    def _collect(self, running: Running, room: int) -> None:
        """Wait until no more than `room` are running, and show each that ends."""
        while len(running) > room:
            for future in wait(running, 0.5, FIRST_COMPLETED).done:
                label, outcomes = running.pop(future), future.result()
                earned, most = sum(o.earned for o in outcomes), sum(o.points for o in outcomes)
                print(f"{label}: {earned:g} of {most:g}", flush=True)
                self.counts["graded"] += 1

    def _read(self, entry: Entry, owner: Owner, top: bool = True) -> Iterator[tuple[Handed, list]]:
        """The file, or those in it if it is a zip, each with its cells."""
        file = Handed(owner.student, list(owner.aliases), "/".join(entry.parts), "")
        try:
            if top and entry.parts[-1].lower().endswith(".zip"):
                if not (inner := unpacked(entry)):
                    raise Unreadable("It is an empty zip.")
                for member in inner:
                    yield from self._read(member, owner, top=False)
                return
            chapter, cells = read_notebook(entry, self.chapters)
        except (Unreadable, Foreign) as error:
            problem = "foreign" if isinstance(error, Foreign) else "unreadable"
            meant = guess_chapter(entry, self.chapters)
            yield file._replace(chapter=meant, problem=problem, reason=str(error)), []
        else:
            checks = self.version(chapter)
            key = _digest(checks, cells)
            yield file._replace(chapter=chapter.name, key=key, checks=checks), cells


def _digest(*things: object) -> str:
    return hashlib.sha256(json.dumps(things).encode()).hexdigest()[:32]
