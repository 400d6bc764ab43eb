"""Whose numbers a sheet of problems was done with. A doubt is a lead, and changes no mark."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Protocol, TypeVar

from kincourse.grading.records.roster import Person
from kincourse.grading.running.marking import Outcome
from kincourse.grading.submissions.listing import plain
from kinlib.course._problems.pool import plain_id

_IDS = {"username", "id", "sis"}  # The columns of a roster that can say what an id should be.
_FEW = 0.2  # Of a class.


class Sheet(Protocol):
    student: str
    chapter: str
    outcomes: list[Outcome]


Marked = TypeVar("Marked", bound=Sheet)


def doubts(
    results: Sequence[Marked], known_as: dict[str, list[str]], people: dict[str, Person]
) -> Iterator[tuple[Marked, str, str]]:
    """A result, a note that its student reads too, and any warning that names another student."""
    owners, users = defaultdict(set), defaultdict(set)
    for student in known_as.keys() | people.keys():
        for name in *known_as.get(student, ()), *people.get(student, {}).values():
            for form in name, name.partition("@")[0]:
                owners[plain_id(form)].add(student)
    for result in results:
        for typed in _ids(result):
            users[result.chapter, typed].add(result.student)
    for result in results:
        for typed, shown in _ids(result).items():
            if result.student in owners[typed]:
                continue
            note = f"It was done under the id {shown}, which is not known to be this student's."
            start = f"{result.student} did {result.chapter} under the id {shown}"
            if owners[typed]:
                yield result, note, f"{start}, which is that of {_listed(owners[typed])}."
            elif others := users[result.chapter, typed] - {result.student}:
                yield result, note, f"{start}, and so did {_listed(others)}."
            elif _IDS & people.get(result.student, {}).keys():
                yield result, note, ""
    yield from _other_issues(results)


def _ids(result: Sheet) -> dict[str, str]:
    """Those under which something was typed, each as it was typed."""
    return {plain_id(o.id): plain(o.id) for o in result.outcomes if o.id and o.code}


def _listed(students: set[str]) -> str:
    return "; ".join(sorted(students)[:5]) + " and others" * (len(students) > 5)


def _other_issues(results: Sequence[Marked]) -> Iterator[tuple[Marked, str, str]]:
    """Such as last year's, whose solutions are out."""
    sheets = [(r, r.outcomes[0].issue) for r in results if r.outcomes and r.outcomes[0].issue]
    issues = Counter((result.chapter, issue) for result, issue in sheets)
    classes = Counter(result.chapter for result, _ in sheets)
    for result, issue in sheets:
        if issues[result.chapter, issue] <= _FEW * classes[result.chapter]:
            yield result, f"It is of the issue {issue}, which few others in the class have.", ""
