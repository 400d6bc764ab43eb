"""The stored marks that come out otherwise when the same notebook is marked again."""

from typing import NamedTuple

from kincourse.grading.running.marking import Outcome


class Change(NamedTuple):
    """`was` and `now` are the check's own marks, before any override."""

    student: str
    chapter: str
    exercise: str
    was: float
    now: float


def changes(student: str, chapter: str, old: list[Outcome], new: list[Outcome]) -> list[Change]:
    """An exercise that was added or withdrawn has no mark on the other side, which counts as 0."""
    was, now = ({o.exercise: o.earned for o in outcomes} for outcomes in (old, new))
    found = [Change(student, chapter, n, was.get(n, 0), now.get(n, 0)) for n in now | was]
    return [change for change in found if change.was != change.now]
