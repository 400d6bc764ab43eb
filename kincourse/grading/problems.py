"""Marks a sheet of problems by parts, from the text that was typed. Nothing in it is ever run."""

import contextlib
import json
from typing import Any, NamedTuple

from kincourse.authoring.issues import Issue
from kincourse.authoring.problems import Source
from kincourse.notebooks import part
from kinlib.course._problems.marking import Mark, Typed, mark, typed_in
from kinlib.course._problems.markup import plain_text
from kinlib.course._problems.pool import index_for, plain_id
from kinlib.course._problems.problem import Problem
from kinlib.course._problems.question import Question
from kinlib.course._problems.typed import MAX_LENGTH

SUFFIX = "_problems"  # After the chapter's name, in the marks.
_MOST_TEXT = 1000  # Characters of an option; a number has far fewer.


class MarkedPart(NamedTuple):
    """`whose` is the id under which it was typed."""

    name: str
    title: str
    points: float
    mark: Mark
    typed: str
    whose: str


class Keys:
    """The issues of one chapter. `today` is its notebook as it stands, if that can be read."""

    def __init__(self, issues: list[Issue], today: Source | None) -> None:
        self.issues = {issue.name: issue for issue in issues}
        self.newest = issues[-1].name
        self._sources = {issue.name: issue.source() for issue in issues}
        self._today = today
        self.reworded: set[str] = set()  # Problems whose edits could not be used.

    @property
    def version(self) -> list[str]:
        """All that could change a mark."""
        return [*self.issues, self._today.code if self._today else ""]

    def question(self, issue: str, name: str, whose: str) -> tuple[Problem, Question]:
        """What this id was asked. A mended key counts, if the question is still the same."""
        givens, issued = self.issues[issue].givens[name], self._sources[issue].problems[name]
        given = givens[index_for(whose, name, len(givens))]
        asked = issued.pose(given, strict=False)
        if self._today is None or self._today.code == self._sources[issue].code:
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
        return [
            found
            for number, (name, (whose, typed)) in enumerate(problems.items(), 1)
            for found in self._marked(number, *self.question(issue, name, whose), whose, typed)
        ]

    def _marked(
        self, number: int, problem: Problem, question: Question, whose: str, typed: Typed
    ) -> list[MarkedPart]:
        marks = mark(problem, question, typed)
        return [
            MarkedPart(
                f"{problem.name}_{letter}",
                f"{number}. {problem.title} ({letter})",
                asked.points,
                marks[letter]._replace(hint=plain_text(marks[letter].hint)),
                "; ".join(text[: 2 * MAX_LENGTH] for text in typed.get(letter, [])),
                whose,
            )
            for letter, asked in zip(marks, question.parts)
        ]


def _seen(question: Question) -> dict[str, Any]:
    """All but the tolerances, which an instructor may well widen afterward."""
    asked = question.asked()
    return asked | {"parts": [each | {"accuracy": ""} for each in asked["parts"]]}


def _text(typed: str) -> str:
    return typed.encode("utf-8", "replace").decode()
