"""Marks a sheet of problems by parts, from the text that was typed. Nothing in it is ever run."""

import contextlib
import json
from pathlib import Path
from typing import Any, NamedTuple

from kincourse.authoring.issues import read_issues
from kincourse.authoring.problems import Source, read_source
from kincourse.notebooks import part
from kinlib.course._problems.marking import Mark, mark, typed_in
from kinlib.course._problems.markup import plain_text
from kinlib.course._problems.pool import index_for, plain_id
from kinlib.course._problems.problem import Problem
from kinlib.course._problems.question import Question

_MOST_TEXT = 1000  # Characters of an option; a number has far fewer.


class MarkedPart(NamedTuple):
    """`whose` is the id under which it was typed, on a sheet of this `issue`."""

    name: str
    title: str
    points: float
    mark: Mark
    typed: str
    issue: str
    whose: str


class Keys:
    """The issues of one chapter. `version` is all that could change a mark."""

    def __init__(self, root: Path, chapter: str) -> None:
        self.issues = {issue.name: issue for issue in read_issues(root, chapter)}
        self._sources = {name: issue.source() for name, issue in self.issues.items()}
        self._newest = list(self.issues)[-1]
        self.heading = self._sources[self._newest].opening.partition("\n")[0]
        try:
            self._today = read_source(root, chapter)
        except (ValueError, OSError):  # What was issued can still be marked.
            self._today = Source(chapter, "", "", {})
        self.version = [self._today.code]
        self.reworded: set[str] = set()  # Problems whose edits could not be used.

    def blank(self) -> list[MarkedPart]:
        """The parts of the newest issue, with nothing typed."""
        parts = self.marked(self.work_in({"issue": self._newest}))
        self.reworded.clear()  # That is news only if somebody hands the sheet in.
        return parts

    def question(self, issue: str, name: str, whose: str) -> tuple[Problem, Question]:
        """What this id was asked. A mended key counts, if the question is still the same."""
        givens, issued = self.issues[issue].givens[name], self._sources[issue].problems[name]
        given = givens[index_for(whose, name, len(givens))]
        asked = issued.pose(given, strict=False)
        if self._today.code == self._sources[issue].code:
            return issued, asked
        with contextlib.suppress(Exception):  # Today's may be gone, or take other numbers.
            mended = self._today.problems[name]
            if _seen(again := mended.pose(given, strict=False)) == _seen(asked):
                return mended, again
        self.reworded.add(name)
        return issued, asked

    def work_in(self, stamp: dict[str, Any]) -> str:
        """What counts in a notebook's metadata, whatever else that holds, as JSON."""
        work = {}
        for name in self.issues[stamp["issue"]].givens:
            own = part(part(stamp, "work", dict), name, dict)
            whose = _text(part(own, "id", str)[:100])
            typed = {
                letter: [_text(text[:_MOST_TEXT]) for text in texts[:20]]
                for letter, texts in sorted(typed_in(own).items())[:26]
            }
            work[name] = [whose, typed] if plain_id(whose) else ["", {}]
        return json.dumps([stamp["issue"], work])

    def marked(self, work: str) -> list[MarkedPart]:
        """Every part of the sheet, for what `work_in` gave."""
        issue, problems = json.loads(work)
        parts = []
        for number, (name, (whose, typed)) in enumerate(problems.items(), 1):
            problem, question = self.question(issue, name, whose)
            for asked, given in zip(question.parts, mark(problem, question, typed).values()):
                letter, words = asked.letter, given._replace(hint=plain_text(given.hint))
                names = f"{name}_{letter}", f"{number}. {problem.title} ({letter})"
                text = "; ".join(typed.get(letter, []))[:_MOST_TEXT]
                parts.append(MarkedPart(*names, asked.points, words, text, issue, whose))
        return parts


def _seen(question: Question) -> dict[str, Any]:
    """All but the tolerances, which an instructor may well widen afterward."""
    asked = question.asked()
    return asked | {"parts": [each | {"accuracy": ""} for each in asked["parts"]]}


def _text(typed: str) -> str:
    return typed.encode("utf-8", "replace").decode()
