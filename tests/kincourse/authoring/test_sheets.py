"""A sheet holds one line for each check, what answers need, and no worked solution."""

import ast
import contextlib
import json
import re
import shutil

import nbformat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nbformat.v4 import new_code_cell as code
from nbformat.v4 import new_markdown_cell as text
from nbformat.v4 import new_notebook, new_raw_cell
from nbgrader.nbgraderformat import MetadataValidator

from kincourse.authoring.python import joined, pieces
from kincourse.authoring.sources import mark_cells, read_solution, sheet_from
from kinlib.course import _check, _sheet
from tests.course_files import EXERCISES, ROOT, cells
from tests.kincourse.small_course import write

SETUP = """\
import numpy as np

from kinlib import check, score

GAIN = 2
CASES = [1]
CASES.append(5)


def offered(x):
    return inner(x)


def inner(x):
    return x


# Only the check draws.
def numbers(rng):
    return inner(rng.uniform(1, 9))"""
STATEMENT = "## 1. Twice (2 points)\n\nWrite `twice(x)` for numbers. You may use `offered`."
ANSWER = """\
def twice(x):
    ### BEGIN SOLUTION
    numbers = [x] * GAIN
    return sum(numbers)
    ### END SOLUTION"""
CHECK = """\
def judge(answer, x):
    assert answer == GAIN * offered(x) == twice(x), f"The secret hint, at {x:g}."


check("twice", points=2, draw=numbers, trials=2, cases=CASES, test=judge)"""
LINE = 'check("twice", chapter="30_quiz")'


def sheet(setup=SETUP, check=CHECK, before=(), between=(), after=()):
    made = [code(setup), text(STATEMENT), *before, code(ANSWER), *between, code(check), *after]
    solution = new_notebook(cells=[*made, code("score()")])
    solution.metadata.kinlib = nbformat.from_dict({"chapter": "30_quiz"})
    mark_cells(solution, "30_quiz")
    return sheet_from(solution)


def hand_out(made, top):
    for name, content in made.files().items():
        write(top / name, content)
    return top / "exercises"


def work(made, folder, answer="2 * x"):
    """The student's names after they have run every cell in this folder, with this answer."""
    names = {"__name__": "__main__"}
    folder.mkdir(parents=True, exist_ok=True)
    with contextlib.chdir(folder):
        for cell in made.notebook.cells:
            if cell.cell_type == "code":
                exec(cell.source.replace("raise NotImplementedError()", f"return {answer}"), names)
        return names | {"result": eval(LINE, names), "total": eval(cell.source, names)}


def everything(made):
    return b"".join(made.files().values()).decode()


def test_answers_get_what_they_need_and_nothing_of_the_checks(tmp_path):
    made = sheet()
    names = work(made, hand_out(made, tmp_path), "GAIN * offered(x)")
    assert names["result"].earned == names["total"].earned == 2
    assert {"np", "GAIN", "offered", "inner"} <= names.keys()
    assert not {"CASES", "numbers", "judge"} & names.keys()
    assert names["_kinlib_exercises"] == {"twice": "30_quiz"}
    assert not re.search("secret hint|Only the check", nbformat.writes(made.notebook))
    assert "sum(numbers)" not in everything(made)


@pytest.mark.parametrize(
    "answer, hint",
    [
        ("x", "The secret hint"),
        ("2 * x * (x != 5)", "The secret hint, at 5."),
        ("judge(0, 0)", "NameError"),
        ("globals().update(GAIN=3, offered=abs) or 3 * x", "The secret hint"),
    ],
)
def test_a_wrong_answer_gets_its_hint_and_cannot_reach_the_check(tmp_path, answer, hint):
    made = sheet()
    names = work(made, hand_out(made, tmp_path), answer)
    assert hint in names["result"].hint and names["total"].earned == 0


def test_what_a_solution_takes_from_a_checks_cell_stays(tmp_path):
    made = sheet(SETUP.replace("GAIN = 2\n", ""), f"GAIN = 2\n{CHECK}")
    assert made.notebook.cells[-2].source == f"GAIN = 2\n\n{LINE}"
    assert work(made, hand_out(made, tmp_path), "GAIN * x")["result"].earned == 2


def test_a_cell_of_the_sheet_prints_once_and_may_have_magics(tmp_path, capsys):
    made = sheet(f"{SETUP}\nprint('Welcome')", before=[code("%matplotlib inline\nunit = 1")])
    assert made.notebook.cells.pop(2).source == "%matplotlib inline\nunit = 1"
    assert work(made, hand_out(made, tmp_path))["result"].earned == 2
    assert capsys.readouterr().out == "Welcome\n"


@pytest.mark.parametrize("place", [".", "notebooks", "exercises/old", "installed"])
def test_a_moved_sheet_finds_its_checks_and_their_data(tmp_path, monkeypatch, place):
    made = sheet(check=f"open('../notebooks/data.csv').close()\n{CHECK}")
    write(tmp_path / "course/notebooks/data.csv", b"")
    home, folder = hand_out(made, tmp_path / "course"), tmp_path / "course" / place
    if place == "installed":
        monkeypatch.setattr(_sheet, "_INSTALLED", [home])
        folder = tmp_path / "far/away"
    assert work(made, folder)["result"].earned == 2


def test_a_mended_check_reaches_a_running_kernel(tmp_path):
    names = work(sheet(), home := hand_out(sheet(), tmp_path))
    hand_out(sheet(check=CHECK.replace("GAIN *", "3 *")), tmp_path)
    with contextlib.chdir(home):
        assert names["total"].earned == 2 and eval("score('30_quiz', out_of=2)", names).earned == 0


@pytest.mark.parametrize(
    "content, says",
    [
        (None, "were not found"),
        (b"", "is damaged"),
        (b"[]", "is damaged"),
        ({"format": 1, "cells": [["def"]]}, "is damaged"),
        ({"format": 2}, "newer kinlib"),
        ({"format": 1, "cells": []}, "no check called twice"),
        ({"format": 1, "cells": [["1 / 0"]]}, "did not start: ZeroDivisionError"),
    ],
)
def test_checks_that_cannot_be_had_are_said_to_be_so(tmp_path, content, says):
    home = hand_out(sheet(), tmp_path)
    shutil.rmtree(home / ".checks")
    if content is not None:
        write(home / ".checks/30_quiz.json", content)
    with pytest.raises(ValueError, match=says):
        work(sheet(), home)


HEADINGS = [
    "### Solution",
    "**solution**",
    "**Solution.**",
    "SOLUTION:",
    "_Solution_ -",
    "> **Worked solution**",
    "## 1. Solution (2 points)",
    "#### Solution to exercise 1",
    "## Solution of the doubling",
    "Solutions\n=========",
    "<details><summary>Show solution</summary>",
    "<div class='alert'>\n<h3>Model answer</h3>",
    "---\n✅ **Answer:**",
    "$\\textbf{Solution}$",
    "Exercise 1: solution",
]


@pytest.mark.parametrize("place", ["before", "between", "after"])
@pytest.mark.parametrize("heading", HEADINGS)
def test_a_worked_solution_is_left_out_under_any_heading(heading, place):
    made = sheet(**{place: [text(f"{heading}\n\nThe trick.")]})
    assert "trick" not in everything(made) and made.notebook.cells[1].source == STATEMENT
    assert len(made.notices) == (heading != "**Solution.**")


def test_any_text_between_an_answer_and_its_check_is_left_out_and_named():
    made = sheet(between=[text("Lösung: the trick."), new_raw_cell("The trick again.")])
    assert "trick" not in everything(made)
    assert 'solutions/30_quiz.ipynb, cell 4 ("Lösung: the trick.")' in made.notices[0]


def test_a_solution_in_several_cells_or_in_part_of_one_is_left_out():
    picture = {"a.png": {"image/png": "trick"}}
    section = [text("### Solution"), text("The trick."), code("trick = 1"), text("## Your score")]
    in_part = text("Mind the sign.\n\n**Solution:** ![](attachment:a.png)", attachments=picture)
    in_code = [code("# Another solution\ndef twice(trick): ..."), code("# Solution\ntrick = 2")]
    made = sheet(before=[in_part], between=in_code, after=section)
    assert "trick" not in everything(made)
    kept = [cell.source for cell in made.notebook.cells if cell.cell_type == "markdown"]
    assert kept == [STATEMENT, "Mind the sign.", "## Your score"]


@pytest.mark.parametrize(
    "words",
    [
        "## 2. Solution of a triangle (3 points)",
        "Answer all questions.",
        "Solutions must be in radians.",
        "There is one solution.",
        "Find it.\n\nAnswer: a pair of numbers.",
        "Find the least-squares\nsolution. Return it.",
    ],
)
def test_a_statement_that_speaks_of_solutions_is_kept(words):
    made = sheet(before=[text(words)])
    assert made.notebook.cells[2].source == words and not made.notices


STATEMENTS = ["a = 1", "b = 2; c = 3", "# Why.\nd = (\n    4\n)", "@e\ndef f():\n    pass", "g.h()"]


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.sampled_from(STATEMENTS), st.integers(0, 2), st.booleans())))
def test_taking_statements_out_of_a_cell_leaves_the_others_whole(parts):
    source = "\n".join("\n" * gap + part for part, gap, _ in parts)
    cut = pieces(source)
    assert joined(cut, [True] * len(cut)) == source
    left = joined(cut, [keep for *_, keep in parts])
    wanted = "\n".join(part for part, _, keep in parts if keep)
    assert ast.dump(ast.parse(left)) == ast.dump(ast.parse(wanted))
    assert left.count("# Why.") == wanted.count("# Why.")


@pytest.mark.parametrize("chapter", EXERCISES)
def test_the_courses_sheets_are_short_and_their_checks_are_current(chapter):
    made = sheet_from(read_solution(ROOT, chapter))
    for name, content in made.files().items():
        assert json.loads((ROOT / name).read_bytes()) == json.loads(content), "Run: kinlib refresh"
    assert not made.notices
    MetadataValidator().validate_nb(made.notebook)
    found, open_lines = cells("exercises", chapter), 0
    for before, cell in zip(found, found[1:]):
        marks = cell["metadata"].get("nbgrader", {})
        if marks.get("grade"):
            assert cell["source"] == f'check("{marks["grade_id"]}", chapter="{chapter}")'
            assert before["metadata"]["nbgrader"]["solution"]
        if cell["cell_type"] == "code" and not marks.get("solution"):
            assert not re.search(r"\b(assert|rng)\b", cell["source"])
            folded = cell["metadata"].get("jupyter", {}).get("source_hidden")
            open_lines += 0 if folded else len(list(filter(None, cell["source"].splitlines())))
    assert open_lines <= 25


@pytest.mark.parametrize("chapter", EXERCISES)
def test_the_solutions_pass_when_they_are_typed_into_the_sheet(chapter, monkeypatch):
    monkeypatch.setattr(_check, "_display", lambda *_, **__: None)  # Drawing them is slow.
    monkeypatch.chdir(ROOT / "exercises")
    solved = {cell["id"]: cell["source"] for cell in cells("solutions", chapter)}
    names = {"__name__": "__main__"}
    for cell in cells("exercises", chapter, "code")[:-1]:
        marks = cell["metadata"].get("nbgrader", {})
        if marks.get("grade"):
            assert (result := eval(cell["source"], names)).earned == marks["points"], str(result)
        else:
            exec(solved[cell["id"]] if marks else cell["source"], names)
