"""Writes the output folder: the tables, the feedback and the summary."""

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from kincourse.grading.records.results import Class, Result, due_chapters, total
from kincourse.grading.records.roster import Person
from kincourse.grading.records.sheets import csv_bytes
from kincourse.grading.reports.feedback import feedback_page
from kincourse.grading.reports.summary import summary_page
from kincourse.material import file_digest, write_atomically

_PLACE, _MARKS = ("student", "chapter"), ("score", "max_score", "status")
_KNOWN_BY = ("name", "username", "id", "sis", "email")
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)  # On Windows.


def write_reports(out: Path, graded: Class, written: dict[str, str]) -> dict[str, str]:
    """`written` has the digest of each file as it was last written; returns the new ones."""
    digests = {}
    for name, content in _files(graded):
        path, digests[name] = out / name, file_digest(content)
        present = file_digest(path.read_bytes()) if path.is_file() else None
        if present == digests[name]:
            continue
        if present not in (None, written.get(name)):
            kept = _set_aside(path)
            if name in written:
                print(f"{path.name} was edited, and is kept as {kept}. Marks go in overrides.csv.")
            else:
                print(f"Your own {path.name} is kept as {kept}, since the results take its name.")
        write_atomically(path, content)
    for path in out.glob("feedback/*.html"):  # Pages of students who are no longer there.
        name = f"feedback/{path.name}"
        if name not in digests and written.get(name) == file_digest(path.read_bytes()):
            path.unlink()
    return digests


def _files(graded: Class) -> Iterator[tuple[str, bytes]]:
    results, students = graded.results, defaultdict(list)
    for result in results:
        students[result.student].append(result)
    pages = _page_names(list(students))
    for student, own in students.items():
        yield pages[student], feedback_page(student, own)
    yield "summary.html", summary_page(students, graded.warnings, graded.changes, pages)
    yield "totals.csv", csv_bytes(_totals(students, graded.people))
    yield "marks.csv", csv_bytes(_marks(results))
    rows = [(r.student, r.chapter, r.score, r.max_score, r.status) for r in results]
    yield "grades.csv", csv_bytes([(*_PLACE, *_MARKS), *rows])


def _marks(results: list[Result]) -> Iterator[list[str | float]]:
    yield [*_PLACE, "exercise", *_MARKS, "auto_score", "hint", "file"]
    for r in results:
        for o in r.outcomes:
            marks = r.earned(o), o.points, o.status, o.earned
            yield [r.student, r.chapter, o.exercise, *marks, o.private or o.hint, r.file]


def _totals(
    students: dict[str, list[Result]], people: dict[str, Person]
) -> Iterator[list[str | float]]:
    """A row for each student, with the roster's columns, by which a gradebook can match it."""
    people = {  # Canvas heads the names "Student", and the files may have gone by another column.
        student: {"name": person["student"]} | person
        if person.get("student", student) != student
        else person
        for student, person in people.items()
    }
    columns = [c for c in _KNOWN_BY if any(c in person for person in people.values())]
    names = due_chapters(students)
    yield ["student", *columns, *names, "total", "max_score"]
    for student, own in students.items():
        known = [people.get(student, {}).get(column, "") for column in columns]
        scores: dict[str, str | float] = {result.chapter: result.score for result in own}
        yield [student, *known, *(scores.get(name, "") for name in names), *total(own)]


def _page_names(students: list[str]) -> dict[str, str]:
    """The student's name where every system can have it as a file, or else one made from it."""
    alike = Counter(student.casefold() for student in students)
    names = {}
    for student in students:
        name = re.sub(r"[^\w ,.'()@-]", "_", student)[:50].strip(" .-")
        if name != student or alike[student.casefold()] > 1 or _RESERVED.fullmatch(name):
            name = f"{name.replace('.', '_')}~{file_digest(student.encode())[:8]}"
        names[student] = f"feedback/{name}.html"
    return names


def _set_aside(path: Path) -> str:
    names = (path.with_name(f"{path.stem}.edited-{n}{path.suffix}") for n in itertools.count(1))
    kept = next(name for name in names if not name.exists())
    write_atomically(kept, path.read_bytes())
    return kept.name
