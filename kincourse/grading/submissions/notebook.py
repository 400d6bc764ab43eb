"""A handed-in file as cells, and which chapter's exercises they are."""

import json
import re
from typing import Any

from kincourse.authoring.problems import FORMAT, SUFFIX
from kincourse.grading.chapter import Cell, Chapter
from kincourse.grading.submissions.listing import Entry, Unreadable
from kinlib.tables._text import decode

MAX_CELLS = 2_000
MAX_CODE = 1_000_000  # Characters.
_KINDS = ("code", "markdown", "raw")
_AGAIN = "Save it from JupyterLab, and hand it in again."
_DEFINED = re.compile(r"^[ \t]*def +(\w+)|^(\w+) *= *lambda", re.MULTILINE)
_CHECKED = re.compile(r"""\bcheck\(\s*["'](\w+)["']""")
_ASKED = re.compile(r"^from kinlib import ask$", re.MULTILINE)
_PROBLEMS = re.compile(rb'(?:"problems": *"|\bask\(\\")([^"\\\n]{1,200})')
_STAMP = re.compile(rb'"(?:grade_id|chapter)": *"([^"\n]{1,200})"')


class Foreign(ValueError):
    """The file is sound, but is not an exercise notebook of this course."""


def read_notebook(entry: Entry, chapters: dict[str, Chapter]) -> tuple[Chapter, list[Cell]]:
    """Raises `Unreadable` or `Foreign`. Saved outputs and the kernel's name are not looked at."""
    named = entry.parts[-1].lower().endswith(".ipynb")
    start = entry.read(200)
    other = Foreign("It is not a notebook. Hand in the .ipynb file from exercises/.")
    if start.startswith((b"%PDF", b"PK\x03\x04")):
        raise other
    if not named and not start.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{"):
        raise other
    data = entry.read()
    if not data.strip():
        raise Unreadable("It is empty. Save the notebook, and hand it in again.")
    try:
        text = decode(data, None)
    except ValueError:
        text = data.decode("utf-8-sig", "replace")  # A bad byte is most often in a comment.
    try:
        notebook = json.loads(text, strict=False)
    except (ValueError, RecursionError, MemoryError):
        if not named and '"cell_type"' not in text:
            raise other from None
        raise Unreadable(f"It is damaged or cut short. {_AGAIN}") from None
    if not isinstance(notebook, dict) or not isinstance(notebook.get("cells"), list):
        if named:
            raise Unreadable(
                f"It has no list of cells, so it is not a notebook of format 4. {_AGAIN}"
            )
        raise other
    cells = _cells(notebook["cells"])
    if _text(notebook, "metadata", "kinlib", "problems"):
        return _problems(notebook["metadata"]["kinlib"], chapters)
    code = "\n".join(cell.source for cell in cells)
    if _ASKED.search(code) and not _DEFINED.search(code):
        raise Unreadable(f"It is a sheet of problems whose answers were taken out. {_AGAIN}")
    return _recognize(cells, _text(notebook, "metadata", "kinlib", "chapter"), chapters), cells


def _problems(stamp: dict[str, Any], chapters: dict[str, Chapter]) -> tuple[Chapter, list[Cell]]:
    """Its answers are in its metadata, and its cells are not looked at."""
    chapter, issue = chapters.get(stamp["problems"] + SUFFIX), _text(stamp, "issue")
    if not issue:
        raise Foreign("It is a sheet of problems for practice, which earns no marks.")
    if stamp.get("format") != FORMAT:
        raise Unreadable("It is a sheet of problems that needs a newer kinlib to mark it.")
    if chapter and chapter.fault:
        return chapter, []
    if not (chapter and chapter.keys and issue in chapter.keys.issues):
        raise Unreadable(
            "It is a sheet of problems whose keys are not in the instructor's folder assessed/. "
            "It must be graded in the course that handed it out."
        )
    return chapter, [Cell("typed", chapter.keys.work_in(stamp))]


def guess_chapter(entry: Entry, chapters: dict[str, Chapter]) -> str:
    """The chapter that an unusable file was meant for, by what is left of it, or ""."""
    try:
        start = entry.read(10**6)
    except Unreadable:
        start = b""
    stamps = {stamp.decode("utf-8", "replace") for stamp in _STAMP.findall(start)}
    if found := _PROBLEMS.search(start):
        stamps = {found[1].decode("utf-8", "replace") + SUFFIX}
    weights = {
        name: len(stamps & {name, *(task.name for task in chapter.tasks)})
        + 0.5 * (name in entry.parts[-1].lower())
        for name, chapter in chapters.items()
    }
    best = max(weights, key=lambda name: weights[name])
    return best if weights[best] else ""


def _cells(listed: list[Any]) -> list[Cell]:
    if len(listed) > MAX_CELLS:
        raise Unreadable(f"It has over {MAX_CELLS:,} cells. Delete those that no answer needs.")
    cells = []
    for number, cell in enumerate(listed, 1):
        source = cell.get("source", "") if isinstance(cell, dict) else None
        if isinstance(source, list) and all(isinstance(line, str) for line in source):
            source = "".join(source)
        if not isinstance(source, str) or _text(cell, "cell_type") not in _KINDS:
            raise Unreadable(f"Its cell {number} is damaged. {_AGAIN}")
        source = re.sub("\r\n?", "\n", source.encode("utf-8", "replace").decode())
        mark = _text(cell, "metadata", "nbgrader", "grade_id")[:200]
        # Prose is kept only to find an answer that was turned into it.
        kind = "code" if cell["cell_type"] == "code" else "markdown"
        cells.append(Cell(kind, source if kind == "code" else source[:5000], mark))
    if sum(len(cell.source) for cell in cells if cell.kind == "code") > MAX_CODE:
        raise Unreadable(f"It has over {MAX_CODE:,} characters of code. Delete pasted data.")
    return cells


def _text(value: Any, *keys: str) -> str:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value if isinstance(value, str) else ""


def _recognize(cells: list[Cell], stamp: str, chapters: dict[str, Chapter]) -> Chapter:
    """Cells outweigh the stamp in the metadata, which survives a Save As and a paste."""
    code = "\n".join(cell.source for cell in cells if cell.kind == "code")
    checked = {cell.mark.removesuffix("-answer") for cell in cells} | set(_CHECKED.findall(code))
    defined = {function or name for function, name in _DEFINED.findall(code)}

    def weight(chapter: Chapter) -> float:
        if chapter.keys:
            return 0
        names = {task.name for task in chapter.tasks}
        found = 2 * len(names & checked) + len(names & defined) + 2.5 * (stamp == chapter.name)
        return found if found >= min(2, len(names)) else 0

    best = max(chapters.values(), key=weight)
    heading = cells[0].source.partition("\n")[0] if cells else ""
    is_text = heading and any(heading == chapter.heading for chapter in chapters.values())
    if is_text and not checked & {task.name for task in best.tasks}:
        raise Foreign("It is the chapter itself. Hand in the file of that name from exercises/.")
    if not weight(best):
        raise Foreign(
            "It has none of this course's exercises. Hand in the notebook from exercises/."
        )
    return best
