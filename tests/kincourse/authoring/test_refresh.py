"""`kinlib refresh`, on a course of one small chapter."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from kincourse.cli import main

ANSWER = "def two():\n    ### BEGIN SOLUTION\n    return 1 + 1\n    ### END SOLUTION"
CHECK = "check('two', points=3, expect=lambda: 2)"


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in "notebooks", "solutions":
        (tmp_path / folder).mkdir()
    (tmp_path / "start.py").touch()

    def write(folder, *sources):
        made = [(new_markdown_cell if s[0] == "*" else new_code_cell)(s) for s in sources]
        nbformat.write(new_notebook(cells=made), path := tmp_path / folder / "03_small.ipynb")
        return path

    return write


def test_it_stores_still_pictures_and_blank_exercises_and_repeats_itself(write, tmp_path):
    chapter = write("notebooks", "from kinlib import Scene\nScene('Moving.', frames=2)")
    imports = "from kinlib import check, score"
    solution = write("solutions", imports, ANSWER, "**Solution.** Add.", CHECK, "score()")
    paths = chapter, solution, tmp_path / "exercises" / solution.name
    assert main(["refresh", "3"]) == 0
    first = [path.read_text("utf-8") for path in paths]
    assert "image/png" in first[0] and "widget" not in first[0]
    assert "Score: 3 of 3" in first[1]
    assert not any(secret in first[2] for secret in ("1 + 1", "Add.", "Score"))
    assert main(["refresh"]) == 0
    assert [path.read_text("utf-8") for path in paths] == first


@pytest.mark.parametrize(
    ("folder", "sources", "says"),
    [
        ("notebooks", ["1 / 0"], "ZeroDivisionError"),
        ("notebooks", ["import warnings; warnings.warn('old')"], "warns"),
        ("solutions", ["from kinlib import check", ANSWER, CHECK[:-2] + "3)"], "its own check"),
        ("solutions", [ANSWER], "no check after it"),
        ("solutions", [CHECK], "one cell with ### BEGIN SOLUTION"),
        ("solutions", [ANSWER, "check(name)"], "Write the name and points out"),
    ],
)
def test_a_faulty_notebook_is_reported_and_left_alone(write, capsys, folder, sources, says):
    path = write(folder, *sources)
    before = path.read_bytes()
    assert main(["refresh"]) == 1
    assert says in capsys.readouterr().err and path.read_bytes() == before


def test_an_unknown_chapter_gets_the_list(write, capsys):
    write("notebooks", "1")
    assert main(["refresh", "9"]) == 1
    assert "The chapters are: 03_small" in capsys.readouterr().err


def test_a_faulty_sheet_stops_no_other_and_a_chapters_imports_are_folded(write, tmp_path, capsys):
    write("solutions", ANSWER).rename(tmp_path / "solutions/01_faulty.ipynb")
    chapter = write("notebooks", "import math")
    write("solutions", "from kinlib import check", ANSWER, CHECK)
    assert main(["refresh"]) == 1
    assert "solutions/01_faulty.ipynb, cell 1 (" in capsys.readouterr().err
    assert nbformat.read(chapter, 4).cells[0].metadata.jupyter.source_hidden
    assert "lambda: 2" in (tmp_path / "exercises/.checks/03_small.json").read_text()
