"""Who gets a paper: the people of a roster, or so many students who write their own names."""

import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from kincourse.grading.records.roster import Person, read_roster

MAX_PAPERS = 2000
_LASTING = ("id", "sis", "username", "email", "student", "name")  # A name's spelling gets mended.


class Student(NamedTuple):
    """`identity` picks the numbers. A copy has no `name`, and is known by its `number` alone."""

    identity: str
    name: str
    number: str

    @property
    def label(self) -> str:
        """What the key calls this student."""
        if not self.name:
            return f"Copy {self.number}"
        return f"{self.name} ({self.number})" if self.number else self.name

    def file_name(self, code: str) -> str:
        """With the paper's code in it, it is nobody else's, and no name that Windows reserves."""
        words = "-".join(re.findall(r"\w+", (self.name or self.label).lower()))[:40].rstrip("-")
        return f"{words or 'paper'}-{code}.html"


def unnamed(copies: int) -> list[Student]:
    """Copy 7 is the same paper however many are made."""
    if not 1 <= copies <= MAX_PAPERS:
        raise ValueError(f"--copies must be from 1 to {MAX_PAPERS:,}, not {copies}.")
    return [Student(f"copy {n}", "", f"{n:03}") for n in range(1, copies + 1)]


def enrolled(roster: Path) -> list[Student]:
    """In the roster's order, which is the order of the printed stack."""
    found: dict[str, Student] = {}
    for student in map(_student, read_roster(roster)):
        if (first := found.setdefault(student.identity, student)) is not student:
            raise ValueError(
                f"In {roster}, {first.label} and {student.label} cannot be told apart, and would "
                "get the same paper. Give each an id of their own, or remove one row."
            )
    if len(found) > MAX_PAPERS:
        raise ValueError(f"{roster} lists over {MAX_PAPERS:,} students. Split it into sections.")
    return list(found.values())


def _student(person: Person) -> Student:
    known = [unicodedata.normalize("NFC", person[c]) for c in _LASTING if c in person]
    name = known[-1] if person.keys() & {"name", "student"} else known[0]
    return Student(" ".join(known[0].casefold().split()), name, known[0] * (known[0] != name))
