"""overrides.csv: marks that the instructor sets by hand. It is made once, and never rewritten."""

import math
import re
from pathlib import Path
from typing import NamedTuple

from kincourse.authoring.problems import SUFFIX
from kincourse.grading.chapter import Chapter
from kincourse.grading.records.sheets import csv_bytes, read_sheet
from kincourse.material import write_atomically

_COLUMNS = ("student", "chapter", "exercise", "score", "comment")


class Override(NamedTuple):
    """With no `exercise`, the score is the whole chapter's."""

    row: int
    student: str
    chapter: str
    exercise: str
    score: float
    comment: str


def read_overrides(path: Path, chapters: dict[str, Chapter]) -> list[Override]:
    """A row that cannot be meant as it stands is an error, so that no mark is silently lost."""
    if not path.exists():
        write_atomically(path, csv_bytes([_COLUMNS]))
    meanings, rows, commas = read_sheet(path, lambda n: n.lower() * (n.lower() in _COLUMNS))
    if not {"student", "chapter", "score"} <= set(meanings):
        raise ValueError(f"{path} needs the header row {','.join(_COLUMNS)}.")
    if twice := [column for column in _COLUMNS[:-1] if meanings.count(column) > 1]:
        raise ValueError(f"{path} has two columns called {twice[0]}. Rename or delete one.")
    found = []
    for number, cells in rows:
        try:
            _check_unread(meanings, cells, chapters)
            row = dict(zip(meanings, _rejoined(meanings, cells) if commas else cells))
            found.append(_override(number, row, chapters))
        except ValueError as error:
            raise ValueError(f"{path}, row {number}: {error}") from None
    return found


def _check_unread(meanings: list[str], cells: list[str], chapters: dict[str, Chapter]) -> None:
    """Under a misspelled header, an exercise's mark would become the whole chapter's."""
    unread = {cell for cell, meaning in zip(cells, meanings) if not meaning}
    names = unread & {task.name for chapter in chapters.values() for task in chapter.tasks}
    if names and "exercise" not in meanings:
        raise ValueError(f"{min(names)} is an exercise, so its column needs the header exercise.")


def _rejoined(meanings: list[str], cells: list[str]) -> list[str]:
    """A comma with no quotation marks is mended in the comment, and refused in the score."""
    after, last = meanings.index("score") + 1, len(meanings) - 1
    pair = " and ".join(cells[after - 1 : after + 1])
    moved = len(cells) > len(meanings) or meanings[after : after + 1] == ["comment"]
    if moved and re.fullmatch(r"\d+ and \d\d?", pair):
        raise ValueError(
            f"the score and the next cell are {pair}. Write a decimal point, not a comma, "
            "or put a word in the comment."
        )
    if meanings[last] == "comment" and len(cells) > last:
        return [*cells[:last], ", ".join(filter(None, cells[last:]))]
    return cells


def _override(number: int, row: dict[str, str], chapters: dict[str, Chapter]) -> Override:
    student, chapter, exercise, score, comment = (row.get(column, "") for column in _COLUMNS)
    names = [name for name in chapters if chapter.zfill(2) in (name, name.split("_")[0])]
    if len(names) > 1:  # A bare number means the exercises, unless the row names a problem's part.
        parts = [name for name in names if exercise in [t.name for t in chapters[name].tasks]]
        names = parts or [name for name in names if not name.endswith(SUFFIX)]
    if not student:
        raise ValueError("it names no student. Copy the name from grades.csv.")
    if len(names) != 1:
        raise ValueError(f"there is no chapter {chapter!r}. Use one of {', '.join(chapters)}.")
    points = {task.name: task.points for task in chapters[names[0]].tasks}
    faulty = chapters[names[0]].fault  # Then its exercises and their points are not known.
    if exercise and exercise not in points and not faulty:
        raise ValueError(f"there is no exercise {exercise!r}. Use one of {', '.join(points)}.")
    most = math.inf if faulty else points.get(exercise, sum(points.values()))
    value = float(score.replace(",", ".")) if re.fullmatch(r"([0-9]*[.,])?[0-9]+", score) else -1
    if not 0 <= value <= most:
        raise ValueError(f"the score must be a number from 0 to {most:g}, but is {score!r}.")
    return Override(number, student, names[0], exercise, value, comment)
