"""The sheets of problems that are made from solutions/problems/."""

import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from kincourse.authoring.sources import nbgrader_metadata
from kincourse.material import CHECKS
from kincourse.notebooks import METADATA, cells_in, part, text
from kinlib.course._problems.problem import Problem, notebook_source, run_source
from kinlib.course._problems.question import Question
from kinlib.course._problems.stored import file_name, pack_source

FORMAT = 1  # Of a sheet's metadata, where copies/extension/problems.js adds the student's work.
SUFFIX = "_problems"  # After the name of its chapter, in that of a sheet.
_TRIALS = 20
_TYPING = "Type numbers as you write them: `-4.12`, `-4,12`, `1.2e3`, `3/4` or `2 cm`."
_PRACTICE = (
    f"**This sheet is for practice.** {_TYPING} Press Enter, and the part is marked. A slip costs "
    "its marks once: later parts are judged by your own earlier answers too."
)
_ASSESSED = (
    "**This sheet is for marks.** Give your student id, and you get your own numbers. "
    f"{_TYPING} A slip costs its marks once, so go on from your own answers. They are saved as you "
    "type. Hand in this file, from `my-course/exercises/problems/`."
)


class Source(NamedTuple):
    """An author's notebook: its first cell of text, its code, and the problems which that makes."""

    chapter: str
    opening: str
    code: str
    problems: dict[str, Problem]


def source_path(root: Path, chapter: str) -> Path:
    """Where a chapter's problems are written, if it has any."""
    return root / "solutions" / "problems" / f"{chapter}.ipynb"


def sheet_path(chapter: str) -> str:
    """Where students find them, in their copy."""
    return f"exercises/problems/{chapter}.ipynb"


def read_source(root: Path, chapter: str) -> Source:
    """A chapter's problems as they stand now."""
    path, where = source_path(root, chapter), f"solutions/problems/{chapter}.ipynb"
    problems = run_source(code := notebook_source(path), where)
    if not problems:
        raise ValueError(f"{where} has no problem. End a cell with problem(function, title, ...).")
    texts = (c for c in cells_in(path.read_bytes()) if part(c, "cell_type", str) == "markdown")
    opening = text(next(texts, {}), "source")
    # Any other text may be a note on a solution.
    return Source(chapter, opening if opening.startswith("# ") else f"# {chapter}", code, problems)


def draws(source: Source, name: str, seeds: Iterable[object]) -> list[Question]:
    """Draws of one problem. A fault in any of them is an error that names it."""
    problem, where = source.problems[name], f"solutions/problems/{source.chapter}.ipynb"
    try:
        questions = [problem.draw(seed) for seed in seeds]
        questions[0].asked()
    except Exception as error:
        raise ValueError(f"In {where}, {name} raised {type(error).__name__}: {error}") from error
    if len({tuple(part.points for part in question.parts) for question in questions}) > 1:
        raise ValueError(f"In {where}, {name} must have the same parts and points in every draw.")
    return questions


def practice_files(source: Source) -> dict[str, bytes]:
    """The sheet and its generator, by their paths in a course."""
    for name in source.problems:
        draws(source, name, range(_TRIALS))
    return {
        f"{CHECKS}/{file_name(source.chapter)}": pack_source(source.code),
        sheet_path(source.chapter): sheet(source),
    }


def sheet(source: Source, issue: str = "") -> bytes:
    """The student's notebook: a heading and one folded cell for each problem."""
    words = f"{source.opening}\n\n{_ASSESSED if issue else _PRACTICE}"
    cells = [new_markdown_cell(words, id="opening")]
    for number, (name, problem) in enumerate(source.problems.items(), 1):
        points = float(problem.points)
        heading = f"## {number}. {problem.title} ({points:g} point{'s' * (points != 1)})"
        names = ", ".join(json.dumps(word, ensure_ascii=False) for word in (source.chapter, name))
        # The course's JupyterLab runs a cell unasked only if it is exactly of this form.
        code = (
            f"# Problem {number}. If it does not show, choose Run ▸ Run All Cells.\n"
            f"from kinlib import ask\n\nask({names}{f', issue={json.dumps(issue)}' * bool(issue)})"
        )
        metadata: dict = {"jupyter": {"source_hidden": True}, "editable": False, "deletable": False}
        if not issue:  # The home page adds up the graded cells, and this one's marks are not known.
            metadata["nbgrader"] = _graded(name, problem)
        cells.append(new_markdown_cell(heading, id=f"heading-{number}"))
        cells.append(new_code_cell(code, id=f"problem-{number}", metadata=metadata))
    stamp = {"format": FORMAT, "problems": source.chapter, "issue": issue}
    notebook = new_notebook(cells=cells, metadata=METADATA | {"kinlib": stamp})
    return (nbformat.writes(notebook) + "\n").encode()


def mark_problems(notebook: Any, source: Source) -> None:
    """In the author's notebook too, each problem is one graded cell."""
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.metadata.pop("nbgrader", None)
            found = re.search(r"^problem\(\s*(\w+)", cell.source, re.MULTILINE)
            if found and found[1] in source.problems:
                cell.metadata.nbgrader = _graded(found[1], source.problems[found[1]])


def _graded(name: str, problem: Problem) -> dict[str, Any]:
    return nbgrader_metadata(name, grade=True, locked=True, points=float(problem.points))
