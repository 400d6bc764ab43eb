"""The instructor's side of a chapter: its exercises, and the code that checks them."""

import hashlib
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from kincourse.authoring.issues import issued_chapters
from kincourse.authoring.problems import SUFFIX
from kincourse.authoring.sources import blanked, read_solution, sheet_from
from kincourse.authoring.worked import role, worked_solutions
from kincourse.grading.problems import Keys
from kincourse.material import PACKAGES, chapters

_TITLE = re.compile(r"##+ +(.+)")
# In a notebook's JSON, which may not parse: check("name", on one line or on two.
_CHECKED = re.compile(r"""\bcheck\((?:\\n(?:",\s*")?)? *(?:\\"|')(\w+)""")


class Cell(NamedTuple):
    """`kind` is "code", or "markdown" for any other. `mark` is its nbgrader `grade_id`, or "".

    A sheet of problems is one cell of the kind "typed", with all of its answers.
    """

    kind: str
    source: str
    mark: str = ""


class Task(NamedTuple):
    """An exercise. `hidden` says that its check has a part that students were not given."""

    name: str
    title: str
    points: float
    hidden: bool


@dataclass(frozen=True)
class Chapter:
    """Only `solved` holds solutions, and it never goes to a process with a student's code."""

    name: str
    tasks: list[Task]
    given: list[str]  # The sheet's code that is neither answer nor check, such as the imports.
    given_inline: list[str]  # The same with the checks' helpers, as sheets with checks had.
    visible: list[str]  # All the code, with blank answers: what a student's own check runs.
    whole: list[str]  # The same, with hidden tests.
    solved: list[Cell]
    heading: str  # The first line of the chapter's text, which is sometimes handed in by mistake.
    fault: str = ""  # Why it cannot be graded by. Then it has no code, and only its tasks' names.
    keys: Keys | None = None  # For a sheet of problems, which has no code either.


def read_chapters(root: Path) -> dict[str, Chapter]:
    """Every chapter that has exercises, as `solutions/` has them now."""
    names = [name for name in chapters(root) if (root / "solutions" / f"{name}.ipynb").is_file()]
    found = {}
    for name in names:
        try:
            if (chapter := _read(root, name)).tasks:
                found[name] = chapter
        except ValueError as error:
            found[name] = _faulty(root, name, str(error))
    found |= {name + SUFFIX: _problems(root, name) for name in issued_chapters(root)}
    if not found:
        raise ValueError(f"{root} has no solutions to grade by. Run this in the full course.")
    return dict(sorted(found.items()))


def sheets_named(root: Path, course: dict[str, Chapter], words: Sequence[str]) -> list[str]:
    """The sheets that these words mean: `1` is both of chapter 1's, and `1_problems` is one."""
    found = []
    for word in words:
        if word in course and word.endswith(SUFFIX):
            found.append(word)
            continue
        ends = [SUFFIX] if word.endswith(SUFFIX) else ["", SUFFIX]
        for name in chapters(root, [word.removesuffix(SUFFIX)]):
            if not (sheets := [name + end for end in ends if name + end in course]):
                lack = "exercises" if "" in ends else "problems that were issued for marks"
                raise ValueError(f"Chapter {name} has no {lack}.")
            found += sheets
    return list(dict.fromkeys(found))


def fingerprint(data: dict[str, bytes]) -> str:
    """Changes with the data or the library, since either can change a mark."""
    digest = hashlib.sha256(json.dumps(list(data)).encode())
    code = (path.read_bytes() for package in PACKAGES for path in sorted(package.rglob("*.py")))
    for content in [*data.values(), *code]:
        digest.update(hashlib.sha256(content).digest())
    return digest.hexdigest()


def _read(root: Path, name: str) -> Chapter:
    solution = read_solution(root, name)
    worked = worked_solutions(solution.cells)
    given = [cell.source for cell in sheet_from(solution).notebook.cells if role(cell) == "code"]
    chapter, title = Chapter(name, [], given, [], [], [], [], _heading(root, name)), ""
    for index, (cell, blank) in enumerate(zip(solution.cells, blanked(solution).cells)):
        kind, marks = role(cell), cell.metadata.get("nbgrader", {})
        if kind == "text" and worked.get(index) != 0 and (found := _TITLE.match(cell.source)):
            title = re.sub(r" *\([\d.]+ points?\) *$", "", found[1]).replace("`", "")
        if kind in ("text", "score"):
            continue
        chapter.solved.append(Cell("code", cell.source, marks.get("grade_id", "")))
        chapter.visible.append(blank.source)
        chapter.whole.append(cell.source if kind == "check" else blank.source)
        if kind == "check":
            hidden = cell.source != blank.source
            chapter.tasks.append(Task(marks["grade_id"], title, marks["points"], hidden))
            title = ""
        elif kind == "code" and index not in worked:
            chapter.given_inline.append(blank.source)
    return chapter


def _problems(root: Path, name: str) -> Chapter:
    """A sheet that was issued for marks, with a task for each part of each problem."""
    try:
        keys = Keys(root, name)
        tasks = [Task(p.name, p.title, p.points, False) for p in keys.blank()]
    except ValueError as error:
        return Chapter(name + SUFFIX, [], [], [], [], [], [], "", str(error))
    return Chapter(name + SUFFIX, tasks, [], [], [], keys.version, [], keys.heading, keys=keys)


def _faulty(root: Path, name: str, fault: str) -> Chapter:
    """Enough of it to know a student's sheet, and to keep the marks that it has given."""
    text = (root / "solutions" / f"{name}.ipynb").read_text("utf-8", "replace")
    tasks = [Task(found, "", 0, False) for found in dict.fromkeys(_CHECKED.findall(text))]
    return Chapter(name, tasks, [], [], [], [], [], _heading(root, name), fault)


def _heading(root: Path, name: str) -> str:
    try:
        first = json.loads((root / "notebooks" / f"{name}.ipynb").read_bytes())["cells"][0]
        return "".join(first["source"]).partition("\n")[0]
    except (OSError, ValueError, LookupError, TypeError):
        return ""
