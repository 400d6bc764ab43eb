"""An instructor edits a sheet that was handed out: mends a check, or leaves the sheet faulty."""

import json
import zipfile

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from tests.kincourse.small_course import (
    RIGHT,
    answered,
    grade,
    grades,
    kinlib,
    make_course,
    table,
    write,
)

FAULTS = {
    "text": new_markdown_cell("### BEGIN SOLUTION\nBecause.\n### END SOLUTION"),
    "unended": new_code_cell("### BEGIN HIDDEN TESTS\n1"),
    "lowercase": new_code_cell("### begin solution\n1"),
    "syntax": new_code_cell("def broken(:"),
    "unchecked": new_code_cell("### BEGIN SOLUTION\n1\n### END SOLUTION"),
    "a student's line": new_code_cell('check("cube", chapter="02_powers")'),
}
HEADER = "student,chapter,exercise,score,comment\n"


@pytest.fixture
def root(tmp_path):
    return make_course(tmp_path / "course")


def spoil(root, cell):
    """Make this the 11th cell of chapter 2's solutions."""
    notebook = json.loads((path := root / "solutions/02_powers.ipynb").read_text())
    notebook["cells"].insert(10, cell)
    write(path, notebook)


def edit(root, old, new):
    path = root / "solutions/01_sums.ipynb"
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_sheet_is_named_and_the_others_are_handed_out(root, tmp_path, fault):
    spoil(root, FAULTS[fault])
    status, said = kinlib(root, "handout", tmp_path / "out")
    assert status == 1 and "NOT handed out. solutions/02_powers.ipynb, cell 11 (" in said
    assert {p.name for p in (tmp_path / "out/exercises").rglob("*_*")} == {
        "01_sums.ipynb",
        "01_sums.json",
    }
    assert kinlib(root, "handout", tmp_path / "one", 1)[0] == 0


def test_a_zip_keeps_the_last_sound_version_of_a_sheet(root, tmp_path):
    def content():
        with zipfile.ZipFile(tmp_path / "out.zip") as archive:
            return {name: archive.read(name) for name in archive.namelist() if "/02_" in name}

    kinlib(root, "handout", tmp_path / "out.zip")
    before = content()
    spoil(root, FAULTS["text"])
    assert kinlib(root, "handout", tmp_path / "out.zip", 1)[0] == 1
    assert content() == before and "kinematics/exercises/.checks/02_powers.json" in before


def test_a_faulty_sheet_stops_only_its_own_grading_and_keeps_its_marks(root, tmp_path):
    inbox, out = tmp_path / "in", tmp_path / "marks"
    write(inbox / "ada/2.ipynb", answered(root, "02_powers", cube="return x**3"))
    write(out / "overrides.csv", f"{HEADER}ada,2,root,1,\n".encode())
    grade(root, inbox, out)
    sound = (root / "solutions/02_powers.ipynb").read_bytes()
    write(inbox / "bob/2.ipynb", answered(root, "02_powers", root="return x**0.5"))
    spoil(root, FAULTS["text"])

    write(tmp_path / "week1/bob.ipynb", answered(root, **RIGHT))
    assert "02_powers.ipynb, cell 11" in grade(root, tmp_path / "week1", out)
    write(inbox / "ada/1.ipynb", answered(root, square=RIGHT["square"]))
    for damage in None, b"{ cut short":
        if damage:
            write(root / "solutions/02_powers.ipynb", damage)
        status, said = kinlib(root, "grade", inbox, "--out", out)
        assert status == 1 and "Notebooks of 02_powers were NOT marked." in said
        assert grades(out) == {"ada": (2, "graded"), "bob": (7, "graded")}
        assert grades(out, "02_powers") == {"ada": (4, "graded"), "bob": (0, "missing")}
        assert {row["max_score"] for row in table(out / "totals.csv")} == {"12"}

    write(root / "solutions/02_powers.ipynb", sound)
    grade(root, inbox, out)
    assert grades(out, "02_powers") == {"ada": (4, "graded"), "bob": (2, "graded")}


def test_code_that_raises_is_named_by_its_cell(root, tmp_path):
    write(tmp_path / "in/ada.ipynb", answered(root, "02_powers", cube="return x**3"))
    spoil(root, new_code_cell("a = 1\nb = a / 0"))
    status, said = kinlib(root, "grade", tmp_path / "in", "--out", tmp_path / "marks")
    assert status == 1 and 'in line 2 of the cell that starts "a = 1 b = a / 0"' in said


@pytest.mark.parametrize("again", ["in", "moved"])
def test_a_mended_check_lists_the_marks_that_it_changes(root, tmp_path, again):
    inbox, out = tmp_path / "in", tmp_path / "marks"
    for name in "ada", "bob":
        write(inbox / f"{name}.ipynb", answered(root, square="return x * abs(x)"))
    write(inbox / "cy.ipynb", answered(root, **RIGHT))
    write(inbox / "di.ipynb", answered(root, square="return 0"))
    write(out / "overrides.csv", f"{HEADER}bob,1,square,1.5,\n".encode())
    assert "marks changed" not in grade(root, inbox, out)

    edit(root, "expect=lambda x: x**2,", "cases=[-3], expect=lambda x: x**2,")
    write(inbox / "di.ipynb", answered(root, square="return x * x"))  # New work is no such change.
    said = grade(root, inbox.rename(tmp_path / again), out)
    assert [line.strip() for line in said.splitlines() if ": was " in line] == [
        "ada, 01_sums, square: was 2, is 0.",
        "bob, 01_sums, square: was 2, is 0. The mark set by hand still counts.",
    ]
    marks = {name: mark for name, (mark, _) in grades(out).items()}
    assert marks == {"ada": 0, "bob": 1.5, "cy": 7, "di": 2}
    row = "<td>ada</td><td>01_sums</td><td>square</td><td>2</td><td>0</td>"
    assert row in (out / "summary.html").read_text("utf-8")
    assert "marks changed" not in grade(root, tmp_path / again, out)


def test_a_checks_helper_serves_only_the_sheets_that_held_it(root, tmp_path):
    edit(root, "import check, score", "import check, score\\nPOWER = 2")
    edit(root, "lambda x: x**2", "lambda x: x**POWER")
    for name, inline in ("old", True), ("new", False):
        notebook = answered(root, inline=inline, square="return x**POWER")
        del notebook.cells[1]
        write(tmp_path / f"in/{name}.ipynb", notebook)
    grade(root, tmp_path / "in", tmp_path / "marks")
    assert grades(tmp_path / "marks") == {"old": (2, "graded"), "new": (0, "graded")}
