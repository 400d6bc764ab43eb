"""From graded files to one result for each student and chapter."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from kincourse.grading.chapter import Chapter, Task
from kincourse.grading.records.changes import Change
from kincourse.grading.records.ids import doubts
from kincourse.grading.records.overrides import Override
from kincourse.grading.records.roster import Person, Roster
from kincourse.grading.records.store import Handed, Store
from kincourse.grading.running.marking import Outcome
from kincourse.grading.submissions.listing import plain
from kincourse.grading.submissions.naming import Owner

_LATE = re.compile(r"(?:^|[/_])LATE_(?:\d+|anon)_")  # As Canvas names a file.


class Manual(NamedTuple):
    score: float
    comment: str = ""


@dataclass
class Result:
    """`status` is graded, blank, unreadable, foreign or missing.

    `manual` has the instructor's marks by exercise, and under "" one for the whole chapter.
    One that is not `due` is shown only because it may be the wrong file, and is in no total.
    `worked` gives the solutions that are released, as HTML by the exercise that each follows.
    """

    student: str
    chapter: str
    status: str
    outcomes: list[Outcome]
    file: str = ""
    notes: list[str] = field(default_factory=list)
    manual: dict[str, Manual] = field(default_factory=dict)
    title: str = "No chapter"
    due: bool = True
    worked: Callable[[], dict[str, str]] = dict

    def earned(self, outcome: Outcome) -> float:
        if outcome.exercise in self.manual:
            return self.manual[outcome.exercise].score
        return outcome.earned

    @property
    def score(self) -> float:
        return self.manual[""].score if "" in self.manual else sum(map(self.earned, self.outcomes))

    @property
    def max_score(self) -> float:
        return sum(outcome.points for outcome in self.outcomes)


def due_chapters(students: dict[str, list[Result]]) -> list[str]:
    return sorted({r.chapter for own in students.values() for r in own if r.due})


def total(own: list[Result]) -> tuple[float, float]:
    """One student's marks for the term, and the most that they could be."""
    return sum(r.score for r in own if r.due), sum(r.max_score for r in own if r.due)


class Class:
    """`results` in order of student and chapter, and `warnings` for the instructor alone.

    `people` has what the roster says of each student.
    """

    def __init__(
        self,
        store: Store,
        chapters: dict[str, Chapter],
        versions: dict[str, str],
        overrides: list[Override],
        wanted: list[str],
    ) -> None:
        self._store, self._chapters = store, chapters
        self.warnings: list[str] = []
        self.changes: list[tuple[Change, str]] = []
        sources = store.sources()
        self._roster = Roster(
            store.state["roster"], (_owner(file) for files in sources.values() for file in files)
        )
        self.people: dict[str, Person] = dict(zip(self._roster.students, store.state["roster"]))
        self._files: dict[str, list[tuple[str, Handed]]] = defaultdict(list)
        self._senders: dict[str, dict[str, set[str]]] = {}  # By source and chapter.
        self._gather(sources, versions)
        students = sorted({*self._roster.students, *self._files}, key=lambda s: (s.casefold(), s))
        handed = {
            (student, name): self._handed_in(student, name)
            for student in students
            for name in {file.chapter for _, file in self._files[student]} & chapters.keys()
        }
        # One student's untouched copies of later chapters do not make those due for everybody.
        attempted = {name for (_, name), result in handed.items() if result.status == "graded"}
        due = set(wanted) or attempted or {name for _, name in handed}
        if not due and len(chapters) == 1:
            due = set(chapters)
        # Such a copy is shown only where it may have been sent in place of one that is due.
        extra = {(s, name) for s, name in handed if any((s, d) not in handed for d in due)}
        extra |= {key for key, result in handed.items() if result.status != "blank"}
        extra |= {(self._named(o.student, students), o.chapter) for o in overrides}
        self.results = [
            handed.get((student, name)) or self._handed_in(student, name)
            for student in students
            for name in chapters
            if name in due or (not wanted and (student, name) in extra)
        ]
        listed = {result.student for result in self.results}
        self.results += [self._handed_in(s, "") for s in students if s not in listed]
        self._override(overrides, students)
        for result, note, warning in doubts(self.results, self._known_as(), self.people):
            result.notes.append(note)
            self.warnings += [warning] if warning else []
        for result in self.results:
            result.due = result.chapter in due or bool(result.manual)

    def note_changes(self, changes: list[Change]) -> None:
        """List them under the students' names here, with a remark where an override stands."""
        manual = {(result.student, result.chapter): result.manual for result in self.results}
        known = {file.student: name for name, files in self._files.items() for _, file in files}
        for change in sorted(
            {c._replace(student=known.get(c.student, c.student)) for c in changes}
        ):
            by_hand = manual.get((change.student, change.chapter), {}).keys() & {
                "",
                change.exercise,
            }
            self.changes.append((change, "The mark set by hand still counts." * bool(by_hand)))

    def _known_as(self) -> dict[str, list[str]]:
        """Every name that each student goes by, in their files and on the roster."""
        return {
            student: [student, *self.people.get(student, {}).values()]
            + [name for _, file in files for name in (file.student, *file.aliases)]
            for student, files in self._files.items()
        }

    def _gather(self, sources: dict[str, list[Handed]], versions: dict[str, str]) -> None:
        strangers = set()
        faulty = {name for name, chapter in self._chapters.items() if chapter.fault}
        for source, files in sources.items():
            senders = self._senders[source] = defaultdict(set)
            for file in files:
                student = self._roster.find(_owner(file))
                if student is None and self._roster.students:
                    strangers.add(file.student)
                if len(sources) > 1:
                    file = file._replace(file=f"{plain(Path(source).name)}/{file.file}")
                self._files[student or file.student].append((source, file))
                if file.chapter:
                    senders[file.chapter].add(student or file.student)
            sound = [f for f in files if f.chapter not in faulty]
            if any(file.key and file.checks != versions.get(file.chapter) for file in sound):
                self.warnings.append(
                    f"{plain(source)} was graded before the checks, the library or the options "
                    "changed. Its marks are kept; grade it again to bring them up to date."
                )
        for name in sorted(strangers):
            self.warnings.append(f"{name} matches nobody on the roster, or more than one person.")

    def _handed_in(self, student: str, name: str) -> Result:
        """Of several files the highest mark counts; then the most attempted; then the last."""
        graded: dict[str, list[Outcome]] = {}
        faulty = []
        for source, file in sorted(self._files[student], key=lambda found: found[1].file):
            if file.key and file.chapter == name:
                if (outcomes := self._store.outcomes(file.key)) is not None:
                    label = f"{file.file} #{len(graded) + 1}" if file.file in graded else file.file
                    graded[label] = outcomes
                    continue
                file = file._replace(
                    problem="unreadable", reason="Its marks are lost; grade again."
                )
            if file.problem and (
                file.chapter == name if file.chapter else self._may_be_for(name, student, source)
            ):
                faulty.append(file)
        if graded:
            best = max(reversed(graded), key=lambda path: _merit(graded[path]))
            status = "graded" if _merit(graded[best])[1] else "blank"
            result = Result(student, name, status, graded[best], best)
            if len(graded) > 1:
                marks = ", ".join(f"{path} ({_merit(o)[0]:g})" for path, o in graded.items())
                result.notes.append(f"Of {len(graded)} files the highest mark counts: {marks}.")
            if _LATE.search(best):
                result.notes.append(f"Canvas marks {best} as late.")
            # Beside a sound notebook, a picture or a PDF is no news.
            faulty = [f for f in faulty if f.problem != "foreign"]
        else:
            faulty.sort(key=lambda file: (file.problem != "unreadable", not file.chapter))
            status = faulty[0].problem if faulty else "missing"
            outcomes = [Outcome(t.name, t.title, t.points, status) for t in self._tasks(name)]
            result = Result(student, name, status, outcomes, faulty[0].file if faulty else "")
        result.notes += [f"{file.file}: {file.reason}" for file in faulty[:5]]
        if name:
            heading = self._chapters[name].heading
            result.title = heading[2:] if heading.startswith("# ") else name
        return result

    def _tasks(self, name: str) -> list[Task]:
        """A faulty sheet's exercises are known only from the marks that it gave while sound."""
        if not name or not self._chapters[name].fault:
            return self._chapters[name].tasks if name else []
        keys = [
            f.key for own in self._files.values() for _, f in own if f.key and f.chapter == name
        ]
        marked: list[Outcome] = next(filter(None, map(self._store.outcomes, keys)), [])
        return [Task(o.exercise, o.title, o.points, False) for o in marked]

    def _may_be_for(self, name: str, student: str, source: str) -> bool:
        """Whether a file that shows no chapter, such as a PDF, may have been meant for this one.

        It stands for what many others sent and this student did not, or else for anything there.
        """
        senders = self._senders[source]
        most = max(map(len, senders.values()), default=0)
        lacking = [c for c, who in senders.items() if 2 * len(who) > most and student not in who]
        return name in (lacking or senders) or not senders

    def _named(self, name: str, students: list[str]) -> str:
        """The student whom the instructor means."""
        alike = [s for s in students if " ".join(s.casefold().split()) == name.casefold()]
        if name not in alike and len(alike) == 1:
            return alike[0]
        return name if name in alike else self._roster.find(Owner(name)) or name

    def _override(self, overrides: list[Override], students: list[str]) -> None:
        results = {(result.student, result.chapter): result for result in self.results}
        for override in overrides:
            student = self._named(override.student, students)
            if result := results.get((student, override.chapter)):
                result.manual[override.exercise] = Manual(override.score, override.comment)
            elif student not in students:
                self.warnings.append(
                    f"Row {override.row} of overrides.csv is NOT applied: there is no student "
                    f"{override.student}. Copy the name from grades.csv."
                )
        for result in self.results:
            if "" in result.manual and len(result.manual) > 1:
                self.warnings.append(
                    f"overrides.csv sets the whole of {result.chapter} for {result.student}, so "
                    "its rows for single exercises there do not change that mark."
                )


def _owner(file: Handed) -> Owner:
    return Owner(file.student, tuple(file.aliases))


def _merit(outcomes: list[Outcome]) -> tuple[float, int]:
    return sum(o.earned for o in outcomes), sum(o.status != "not attempted" for o in outcomes)
