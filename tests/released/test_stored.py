"""What users stored with a release opens whole, keeps its marks, and can be worked on.

`5ca2146.zip` was written by that release's own commands. Never make it again with later code.

- `my-course/`: a student's copy, with four of chapter 1's eight exercises done and run, and a file
  of notes. Chapter 0 has been deleted from it.
- `solutions/30_quiz.ipynb`: an instructor's own sheet, with a hidden test.
- `week1.zip` and `class.csv`: a class's submissions, right, half done, wrong, blank and damaged.
- `marks/`: their marks, graded with `--seed autumn`, and one override.
"""

import shutil
import zipfile
from pathlib import Path

import nbformat
import pytest

from kincourse.authoring.execute import execute
from kincourse.copies import lab
from tests.course_files import ROOT
from tests.kincourse.small_course import grade, grades, kinlib, table, write

SHEET = "exercises/01_grashof.ipynb"
MARKS = {
    "s001": (18, "graded"),
    "s002": (8, "graded"),
    "s003": (17.5, "graded"),  # 15, and 2.5 by the override
    "s004": (0, "blank"),
    "s005": (0, "unreadable"),
    "s006": (0, "missing"),
}


@pytest.fixture
def stored(tmp_path):
    with zipfile.ZipFile(Path(__file__).with_name("5ca2146.zip")) as archive:
        archive.extractall(tmp_path / "stored")
    return tmp_path / "stored"


@pytest.fixture
def course(tmp_path, stored):
    """Today's first chapter, to which the instructor has brought their own sheet."""
    for name in "notebooks/01_grashof.ipynb", "solutions/01_grashof.ipynb":
        write(tmp_path / "course" / name, (ROOT / name).read_bytes())
    shutil.copytree(stored / "solutions", tmp_path / "course/solutions", dirs_exist_ok=True)
    return tmp_path / "course"


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("[!.]*") if p.is_file()}


def by_exercise(out):
    wanted = "student", "chapter", "exercise", "score", "max_score", "status", "auto_score"
    return {tuple(row[column] for column in wanted) for row in table(out / "marks.csv")}


def run(notebook, path):
    execute(notebook, path, "the sheet is of no use")
    return notebook.cells[-1].outputs[0].data["text/plain"]


def one_more_answer(path):
    notebook = nbformat.read(path, as_version=4)
    (cell,) = (c for c in notebook.cells if c.source.startswith("def longest_crank"))
    cell.source = "def longest_crank(a1, a3, a4):\n    return min(a3 + a4 - a1, a1 - abs(a3 - a4))"
    return notebook


def test_a_students_copy_is_updated_and_their_work_is_untouched(stored):
    own = stored / "my-course"
    before = contents(own)
    lab.prepare(own)
    after = contents(own)
    for name in SHEET, "exercises/30_quiz.ipynb", "notes.md":
        assert after[Path(name)] == before[Path(name)]
    for name in "notebooks/00_start_here.ipynb", "notebooks/01_grashof.ipynb":
        assert after[Path(name)] == (ROOT / name).read_bytes()


def test_a_half_done_sheet_keeps_its_score_and_can_be_gone_on_with(stored):
    path = stored / "my-course" / SHEET
    lab.prepare(stored / "my-course")
    assert "8 of 18" in run(nbformat.read(path, as_version=4), path)
    assert "10 of 18" in run(one_more_answer(path), path)


def test_stored_marks_are_kept_without_their_submissions_when_late_work_comes(stored, course):
    out = stored / "marks"
    assert grades(out, "01_grashof") == MARKS
    before, overrides = by_exercise(out), (out / "overrides.csv").read_bytes()
    late = write(stored / "late/s006.ipynb", one_more_answer(stored / "my-course" / SHEET))
    assert "Notebooks run: 1." in grade(course, late.parent, out)
    assert grades(out, "01_grashof") == MARKS | {"s006": (10, "graded")}
    assert {row for row in before if row[0] != "s006"} <= by_exercise(out)
    assert (out / "overrides.csv").read_bytes() == overrides
    assert "one slip of sign" in (out / "feedback/s003.html").read_text("utf-8")
    assert not list(out.rglob("*.edited-*"))


def test_stored_submissions_earn_the_same_marks_again(stored, course, tmp_path):
    out = tmp_path / "afresh"
    write(out / "overrides.csv", (stored / "marks/overrides.csv").read_bytes())
    flags = "--roster", stored / "class.csv", "--seed", "autumn"
    assert "Notebooks run: 6." in grade(course, stored / "week1.zip", out, *flags)
    assert by_exercise(out) == by_exercise(stored / "marks")


def test_an_instructors_own_sheet_is_handed_out_as_it_was_but_for_its_check(
    stored, course, tmp_path
):
    assert kinlib(course, "handout", tmp_path / "out", 30)[0] == 0
    now, then = (
        [cell.source for cell in nbformat.read(top / "exercises/30_quiz.ipynb", 4).cells]
        for top in (tmp_path / "out", stored / "my-course")
    )
    assert now == [*then[:4], 'check("diagonal", chapter="30_quiz")', *then[5:]]
    scores = []
    for top in tmp_path / "out", stored / "my-course":
        sheet = nbformat.read(path := top / "exercises/30_quiz.ipynb", 4)
        sheet.cells[3].source = "def diagonal(a1, a2, psi):\n    return np.hypot(a1, a2)"
        run(sheet, path)
        scores.append(sheet.cells[4].outputs)
    assert scores[0] == scores[1] and "holds only at 90°" in scores[0][0].data["text/html"]
    assert "(2, 2, 0)" not in (tmp_path / "out/exercises/.checks/30_quiz.json").read_text("utf-8")
