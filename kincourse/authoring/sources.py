"""Solution notebooks as nbgrader sources, and the sheets of exercises that are made from them."""

import ast
import copy
import json
import re
import textwrap
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from nbformat import NotebookNode

from kincourse.authoring.givens import serves_checks, students_code
from kincourse.authoring.python import as_python, pieces
from kincourse.authoring.worked import USUAL, role, worked_solutions
from kincourse.material import CHECKS
from kinlib.course._sheet import FORMAT

SECRET = r"#+ *BEGIN (SOLUTION|HIDDEN TESTS)"
_ANSWER = "### BEGIN SOLUTION"
_CELL = {"cell_type": str, "source": str, "metadata": dict}
_MOST_OPEN_LINES = 25  # Of code that is not the student's.


class Sheet(NamedTuple):
    """What students get. `checks` is the code that judges it, and `notices` are for its author."""

    notebook: NotebookNode
    checks: list[str]
    notices: list[str]

    def files(self) -> dict[str, bytes]:
        """The notebook and its checks, by their paths in a course."""
        chapter = self.notebook.metadata.kinlib.chapter
        checks = {"format": FORMAT, "cells": [code.splitlines(True) for code in self.checks]}
        texts = {
            f"{CHECKS}/{chapter}.json": json.dumps(checks, indent=1, ensure_ascii=False),
            f"exercises/{chapter}.ipynb": nbformat.writes(self.notebook),
        }
        return {path: f"{text}\n".encode() for path, text in texts.items()}


def checked_exercise(source: str) -> tuple[str, float] | None:
    """The name and points of the exercise, if this cell ends in a call of `check`."""
    if (call := last_check(source)) is None:
        return None
    if any(keyword.arg == "chapter" for keyword in call.keywords):
        raise ValueError("That is a student's line. Write the check itself, with expect= or test=.")
    try:
        points = [ast.literal_eval(k.value) for k in call.keywords if k.arg == "points"]
        name, most = ast.literal_eval(call.args[0]), (points or [1])[0]
        if isinstance(name, str) and isinstance(most, int | float):
            return name, most
    except (ValueError, IndexError):
        pass
    raise ValueError('Write the name and points out, as in check("name", points=2, ...).')


def mark_cells(solution: NotebookNode, chapter: str) -> None:
    """Give answer and check cells their nbgrader metadata, and the score its total."""
    points: dict[str, float] = {}
    answers: list[int] = []
    cells = solution.cells
    for index, cell in enumerate(cells):
        if cell.cell_type != "code":
            continue
        cell.metadata.pop("nbgrader", None)
        try:
            pieces(cell.source)
            found = checked_exercise(cell.source)
        except SyntaxError as error:
            raise _fault(chapter, cells, index, f"It has a SyntaxError ({error.msg}).") from None
        except ValueError as error:
            raise _fault(chapter, cells, index, str(error)) from None
        if _ANSWER in cell.source:
            answers.append(index)
        elif found:
            name = found[0]
            if name in points or len(answers) != 1:
                why = f"{name} needs a name of its own, and one cell with {_ANSWER} before its "
                raise _fault(chapter, cells, index, why + "check.")
            points[name] = found[1]
            cells[answers.pop()].metadata.nbgrader = nbgrader_metadata(
                f"{name}-answer", solution=True
            )
            cell.metadata.nbgrader = nbgrader_metadata(
                name, grade=True, locked=True, points=found[1]
            )
    if answers:
        raise _fault(chapter, cells, answers[0], "This answer has no check after it.")
    for cell in cells:
        if role(cell) == "score":
            cell.source = f'score("{chapter}", out_of={sum(points.values()):g})'


def read_solution(root: Path, chapter: str) -> NotebookNode:
    """A chapter's solutions as they stand now, marked as `refresh` would mark them."""
    path = root / "solutions" / f"{chapter}.ipynb"
    try:
        solution = nbformat.read(path, as_version=4)
        for number, cell in enumerate(solution.cells, 1):
            if not all(isinstance(cell.get(key), kind) for key, kind in _CELL.items()):
                raise ValueError(f"its cell {number} is damaged.")
    except Exception as error:  # nbformat fails on a damaged file in many ways of its own.
        raise ValueError(f"{path} is not a notebook that can be read: {error}") from None
    mark_cells(solution, chapter)
    solution.metadata = nbformat.from_dict(
        {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "kinlib": {"chapter": chapter},
            "language_info": {"name": "python"},
        }
    )
    return solution


def blanked(solution: NotebookNode) -> NotebookNode:
    """The same cells, with blank answers, and without hidden tests or outputs."""
    try:
        from nbgrader.preprocessors import ClearHiddenTests, ClearSolutions
    except ImportError:
        raise ValueError('This needs nbgrader: pip install "kinlib[teach]".') from None

    notebook, chapter = copy.deepcopy(solution), solution.metadata.kinlib.chapter
    steps, resources = (ClearSolutions(), ClearHiddenTests()), {"language": "python"}
    for index, cell in enumerate(notebook.cells):
        try:
            for step in steps:
                step.preprocess_cell(cell, resources, index)
            if re.search(SECRET, cell.source, re.IGNORECASE):
                raise RuntimeError
            if cell.cell_type == "code":
                pieces(cell.source)
                cell.outputs, cell.execution_count = [], None
        except (RuntimeError, SyntaxError):
            why = (
                f"It is not marked rightly, and would give away what it hides. {_ANSWER} and "
                "### END SOLUTION go round whole statements of an answer, in a code cell. ### BEGIN"
                " HIDDEN TESTS and ### END HIDDEN TESTS go round lines that a check can do without."
            )
            raise _fault(chapter, solution.cells, index, why) from None
    return notebook


def sheet_from(solution: NotebookNode) -> Sheet:
    """The student's notebook, with one line for each check, and the code of those checks."""
    notebook, chapter = blanked(solution), solution.metadata.kinlib.chapter
    worked, cells, checks, notices = worked_solutions(solution.cells), [], [], []
    for index, cell in enumerate(notebook.cells):
        if role(cell) not in ("text", "score") and (
            index not in worked or serves_checks(cell, solution.cells)
        ):
            checks.append(as_python(cell.source))
        if index in worked:
            cell.source, rest = cell.source[: worked[index]].rstrip(), cell.source[worked[index] :]
            _drop_unused_pictures(cell)
            if rest.strip() and not rest.lstrip().startswith(USUAL):
                notices.append(
                    f"{_place(chapter, index, rest)} is left out, as a worked solution. If it is "
                    "for students, put it above the answer, under another heading."
                )
        if cell.source or index not in worked:
            cells.append(cell)
    notebook.cells = _without_checks(cells, solution.cells, chapter)
    _fold_long_setup(notebook.cells)
    return Sheet(notebook, checks, notices)


def exercises_from(solution: NotebookNode) -> NotebookNode:
    """The student's notebook: no solutions, explanations, checks or outputs."""
    return sheet_from(solution).notebook


def _without_checks(cells: list[Any], solved: list[Any], chapter: str) -> list[Any]:
    emptied = set()
    for index, code in students_code(cells, solved).items():
        cell = cells[index]
        if role(cell) == "check" and (call := last_check(cell.source)):
            name, sheet = (
                json.dumps(text, ensure_ascii=False)
                for text in (cell.metadata.nbgrader.grade_id, chapter)
            )
            code = f"{code}\n\n{ast.unparse(call.func)}({name}, chapter={sheet})".lstrip()
            cell.metadata.get("jupyter", {}).pop("source_hidden", None)
        if cell.source and not code:
            emptied.add(index)
        cell.source = code
    return [cell for index, cell in enumerate(cells) if index not in emptied]


def _fold_long_setup(cells: list[Any]) -> None:
    """JupyterLab shows a folded cell's first line, so that says what the cell gives."""
    code = [cell for cell in cells if role(cell) in ("code", "check", "score")]
    lines = [line for cell in code for line in cell.source.splitlines() if line.strip()]
    if len(lines) <= _MOST_OPEN_LINES or role(first := code[0]) != "code":
        return
    parts = pieces(first.source)
    if any(piece.imports for piece in parts) and not first.source.lstrip().startswith("%%"):
        names = [name for piece in parts if not piece.imports for name in sorted(piece.sets)]
        title = ", ".join(["Run this first. Click to read it: imports", *names])
        first.source = f"# {textwrap.shorten(title, 90, placeholder=' …')}\n{first.source}"
        first.metadata.setdefault("jupyter", {})["source_hidden"] = True


def _drop_unused_pictures(cell: Any) -> None:
    for name in list(cell.get("attachments", {})):
        if f"attachment:{name}" not in cell.source:
            del cell.attachments[name]


def last_check(source: str) -> ast.Call | None:
    """The call of `check` in which this cell ends, if it does."""
    try:
        last = ast.parse(as_python(source)).body[-1]
    except (SyntaxError, IndexError):
        return None
    call = last.value if isinstance(last, ast.Expr) else None
    if isinstance(call, ast.Call) and ast.unparse(call.func) in ("check", "kinlib.check"):
        return call
    return None


def _place(chapter: str, index: int, text: str) -> str:
    """JupyterLab does not number cells, so the first words are given too."""
    words = " ".join(text.split())
    start = words[:40] + "…" * (len(words) > 40)
    return f'solutions/{chapter}.ipynb, cell {index + 1} ("{start}")'


def _fault(chapter: str, cells: list[Any], index: int, why: str) -> ValueError:
    return ValueError(f"{_place(chapter, index, cells[index].source)}: {why}")


def nbgrader_metadata(grade_id: str, **fields: Any) -> dict[str, Any]:
    """A cell's entry "nbgrader"; the flags that are not given are false."""
    blank = {"grade": False, "locked": False, "solution": False, "task": False}
    return blank | {"grade_id": grade_id, "schema_version": 3} | fields
