"""Marks one notebook: its code runs from the top, and the instructor's checks judge the answers.

When something ends the worker, a new one runs what went well so far, and carries on.
"""

import re
import time
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from kincourse.grading.chapter import Cell, Chapter, Task
from kincourse.grading.problems import MarkedPart
from kincourse.grading.running.sandbox import Sandbox
from kincourse.grading.running.session import Lost, Session

_START_SECONDS = 300
_IMPORT_SECONDS = 60
_GRACE_SECONDS = 3  # A check's own time limit gets the first word.
_PATIENCE = 6  # In statement limits; after that, only definitions and imports are run.
_MOST_CODE = 4000  # Characters of an answer that the feedback quotes.
_INLINE = re.compile(r"(?s)\bcheck\(.*\b(expect|test) *=")  # A sheet that holds its own checks.
_HIDDEN = "It passes the check in your notebook, but fails on further cases that were not shown."


class Outcome(NamedTuple):
    """What became of one exercise.

    `private` is a hint from a hidden test, for the instructor. `code` is the answer's cell.
    A part of a problem has its typed text there, and the `issue` and `id` that chose its numbers.
    """

    exercise: str
    title: str
    points: float
    status: str
    hint: str = ""
    details: str = ""
    private: str = ""
    code: str = ""
    issue: str = ""
    id: str = ""

    @property
    def earned(self) -> float:
        """The mark before any override."""
        return self.points if self.status == "passed" else 0


@dataclass(frozen=True)
class Marker:
    """`seconds` is the limit on each statement outside a check."""

    sandbox: Sandbox
    seed: str
    seconds: float

    def mark(self, chapter: Chapter, cells: list[Cell]) -> list[Outcome]:
        if chapter.keys:
            return [_outcome(part) for part in chapter.keys.marked(cells[0].source)]
        with _Run(self, chapter, cells) as run:
            return run.outcomes()

    def rehearse(self, chapter: Chapter) -> None:
        """Refuse to fail a whole class on a check that the instructor's own solution fails."""
        if chapter.fault:
            raise ValueError(chapter.fault)
        if chapter.keys:
            return
        with _Run(self, chapter, chapter.solved) as run:
            outcomes = run.outcomes()
            self.sandbox.keep_fonts(run.home)
        for outcome in outcomes:
            if outcome.status != "passed":
                raise ValueError(
                    f"In solutions/{chapter.name}.ipynb, the solution of {outcome.exercise} fails "
                    f"its own check with the seed {self.seed!r}. Mend it, and run this again.\n"
                    f"{outcome.private or outcome.hint}\n{outcome.details}".rstrip()
                )


def _outcome(part: MarkedPart) -> Outcome:
    blank, hint = part.mark.status == "blank", part.mark.hint
    status = "passed" if part.mark.earned else "not attempted" if blank else "failed"
    hint = hint or "That is not the answer." * (status == "failed")
    names = part.name, part.title
    return Outcome(*names, part.points, status, hint, "", "", part.typed, part.issue, part.whose)


class _Run(ExitStack):
    """Holds the live worker and its folder. A new worker never gets a folder that was used."""

    home: Path

    def __init__(self, marker: Marker, chapter: Chapter, cells: list[Cell]) -> None:
        super().__init__()
        self._marker, self._chapter, self._cells = marker, chapter, cells
        self._session: Session | None = None
        self._plan: dict[str, Any] = {}
        self._allowed: dict[str, float] = {}
        self._position, self._spent, self._losses = 0, 0.0, 0
        self._done: list[int] = []  # The statements that a new worker must run again.
        self._errors: list[str] = []
        self._fatal: set[str] = set()  # Exercises that are not worth the wait of a second try.

    def outcomes(self) -> list[Outcome]:
        tasks = self._chapter.tasks
        try:
            self._worker()
            places, end = self._plan["places"], len(self._plan["cells"])
            found = {}
            for task in sorted(tasks, key=lambda task: places[task.name]):
                self._advance(places[task.name])
                found[task.name] = self._judge(task)
            # As the notebook's last cell does, look again: an answer may be mended further down.
            for task in tasks:
                first, place = found[task.name], places[task.name]
                redefined = self._plan["last"].get(task.name, 0) > place
                hopeful = place < end and task.name not in self._fatal
                if first.status != "passed" and (redefined or hopeful):
                    self._advance(end)
                    second = self._judge(task)
                    if redefined or second.status == "passed" or first.status == "not attempted":
                        found[task.name] = second
            return [found[task.name] for task in tasks]
        except Lost as lost:
            hint = f"The notebook's code could not be read. {lost}"
            return [Outcome(task.name, task.title, task.points, "failed", hint) for task in tasks]

    def _worker(self) -> Session:
        """The live worker, or a new one in the state that the last one had."""
        while self._session is None:
            self.home = self.enter_context(self._marker.sandbox.scratch())
            session = self._session = Session(self._marker.sandbox, self.home)
            self.callback(session.close)
            self._prepare(session)
            names = [task.name for task in self._chapter.tasks]
            self._plan = session.ask("read", self._cells, names, seconds=60)
            for index in list(self._done):
                try:
                    session.ask("run", index, seconds=2 * self._limit(index))
                except Lost:
                    self._done.remove(index)
                    self._drop()
                    break
        return self._session

    def _prepare(self, session: Session) -> None:
        chapter = self._chapter
        versions = {"whole": chapter.whole}
        if chapter.visible != chapter.whole:
            versions["visible"] = chapter.visible
        inline = any(cell.kind == "code" and _INLINE.search(cell.source) for cell in self._cells)
        given = chapter.given_inline if inline else chapter.given
        request = "prepare", given, versions, self._marker.seed
        try:
            self._allowed = session.ask(*request, seconds=_START_SECONDS)
        except Lost as lost:
            memory = self._marker.sandbox.megabytes
            raise ValueError(
                f"The code of solutions/{chapter.name}.ipynb did not start, with blank answers "
                f"and {memory} MB of memory. {lost}\n{session.noise}".strip()
            ) from None

    def _limit(self, index: int) -> float:
        """An import can be slow on a busy machine, through no fault of the student's."""
        return max(self._marker.seconds, _IMPORT_SECONDS * self._plan["harmless"][index])

    def _drop(self) -> None:
        self.close()
        self._session = None

    def _advance(self, place: int) -> None:
        """Run the student's statements as far as this one."""
        seconds = self._marker.seconds
        for index in range(self._position, place):
            tired = self._spent > _PATIENCE * seconds or self._losses >= _PATIENCE
            spent = self._spent > 2 * _PATIENCE * seconds or self._losses >= 2 * _PATIENCE
            if spent or (tired and not self._plan["harmless"][index]):
                self._errors.append(
                    "Some statements were left out, as too many ran long or crashed."
                )
                continue
            worker, cell, began = self._worker(), self._plan["cells"][index], time.monotonic()
            try:
                if raised := str(worker.ask("run", index, seconds=self._limit(index)))[:300]:
                    if raised.startswith("MemoryError"):
                        raise Lost("It ran out of memory.")
                    self._errors.append(f"Cell {cell} raised {raised}.")
                self._done.append(index)
            except Lost as lost:
                self._errors.append(f"A statement in cell {cell} was left out. {lost}")
                self._losses += 1
                self._drop()
            self._spent += min(time.monotonic() - began, seconds)
        self._position = max(self._position, place)

    def _judge(self, task: Task) -> Outcome:
        status, hint, details = self._verdict(task.name, "whole")
        private = ""
        if status == "failed" and task.hidden:  # Tell only what the student's own check tells.
            private = hint
            status, hint, details = self._verdict(task.name, "visible")
            if status != "failed":
                status, hint, details = "failed", _HIDDEN, ""
        if status == "not attempted" and task.name in self._plan["faults"]:
            status, hint = "failed", self._plan["faults"][task.name]
        if hint.startswith(("It raised NameError", "No code cell")):
            details = "\n".join([details, *list(dict.fromkeys(self._errors))[:5]]).strip()
        if status == "not attempted" and task.name in self._plan["last"]:
            hint = ""  # The check's hint is about which cell to run next.
        code = "" if status == "not attempted" else self._answer(task.name)
        return Outcome(task.name, task.title, task.points, status, hint, details, private, code)

    def _answer(self, name: str) -> str:
        """The cell whose definition counts, or else the one that was left for the answer."""
        if count := self._plan["last"].get(name):
            source = self._cells[self._plan["cells"][count - 1] - 1].source
        else:
            source = next((c.source for c in self._cells if c.mark == f"{name}-answer"), "")
        return source[:_MOST_CODE].rstrip() + "\n…" * (len(source) > _MOST_CODE)

    def _verdict(self, name: str, version: str) -> tuple[str, str, str]:
        worker = self._worker()
        try:
            seconds = self._allowed[name]
            reply = worker.ask("judge", name, version, seconds=seconds, grace=_GRACE_SECONDS)
            match reply:
                case ["passed" | "failed" | "not attempted" as status, str(hint), str(details)]:
                    verdict = status, hint[:2000], details[:4000]
                case _:
                    raise Lost("It interfered with the check.")
            if "MemoryError" in hint[:40]:  # What it took may still be held.
                raise Lost(f"It used over {self._marker.sandbox.megabytes} MB of memory.")
        except Lost as lost:
            self._drop()
            self._fatal.add(name)
            return "failed", str(lost), ""
        if hint.startswith("It was still running"):
            self._fatal.add(name)
        return verdict
