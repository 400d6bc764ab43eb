"""A handout holds the course and no solution, and spares what was changed in it."""

import json
import os
import site
import subprocess
import sys
import zipfile

import pytest
from nbformat.v4 import new_code_cell, new_notebook

from kincourse.copies import lab
from kincourse.copies.deliver import deliver
from kincourse.material import course_files
from tests.course_files import EXERCISES, ROOT, cells
from tests.kincourse.small_course import (
    RIGHT,
    SECRETS,
    answered,
    exercise,
    grade,
    grades,
    kinlib,
    make_course,
    write,
    zipped,
)


@pytest.fixture
def root(tmp_path):
    return make_course(tmp_path / "course")


def names(folder):
    return sorted(path.stem for path in folder.glob("*.ipynb"))


def everything(folder):
    return b"\n".join(path.read_bytes() for path in folder.rglob("*") if path.is_file()).decode(
        "utf-8", "replace"
    )


def first_page(out):
    return "".join(
        json.loads((out / "notebooks/00_start_here.ipynb").read_text())["cells"][0]["source"]
    )


def test_no_file_has_a_solution_or_a_hidden_test(root, tmp_path):
    for stray in "exercises/01_sums.ipynb", "notebooks/Untitled.ipynb", "solutions/notes.txt":
        write(root / stray, (root / "solutions/01_sums.ipynb").read_bytes())
    assert kinlib(root, "handout", tmp_path / "out")[0] == 0
    assert names(tmp_path / "out/exercises") == ["01_sums", "02_powers"]
    assert (tmp_path / "out/notebooks/data/gain.csv").is_file()
    for secret in SECRETS:
        assert secret in everything(root) and secret not in everything(tmp_path / "out")


def test_the_real_handout_has_no_solution_and_runs_its_own_library(tmp_path):
    assert kinlib(ROOT, "handout", tmp_path)[0] == 0
    assert names(tmp_path / "exercises") == EXERCISES
    assert not {"solutions", "tests", "benchmarks"} & {path.name for path in tmp_path.iterdir()}
    for name in "start.py", "pyproject.toml", "constraints.txt", "README.md":
        assert (tmp_path / name).is_file()
    for chapter in EXERCISES:
        text = (tmp_path / "exercises" / f"{chapter}.ipynb").read_text("utf-8")
        assert "SOLUTION" not in text and "**Solution" not in text
        assert text.count("raise NotImplementedError()") >= sum(
            "BEGIN SOLUTION" in cell["source"] for cell in cells("solutions", chapter)
        )
    code = "from kincourse.copies.lab import prepare; prepare(None)"
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True, capture_output=True)
    assert names(tmp_path / "my-course/exercises") == EXERCISES
    assert not (tmp_path / "my-course/solutions").exists()


def test_links_follow_the_chapters_that_are_handed_out(root, tmp_path):
    out = tmp_path / "out"
    kinlib(root, "handout", out, "1")
    assert names(out / "notebooks") == ["00_start_here", "01_sums"]
    rest = ", it, [web](https://example.org/a), `a[i](x)` and $f[a](b)$."
    assert first_page(out) == "See [one](01_sums.ipynb), two" + rest
    kinlib(root, "handout", out, "2")
    assert first_page(out) == "See [one](01_sums.ipynb), [two](02_powers.ipynb#top)" + rest


def test_a_new_exercise_is_handed_out_and_a_changed_file_is_kept(root, tmp_path):
    out = tmp_path / "out"
    kinlib(root, "handout", out)
    (out / "exercises/02_powers.ipynb").write_text("mine")
    for name in "01_sums", "02_powers":
        notebook = json.loads((root / f"solutions/{name}.ipynb").read_text())
        notebook["cells"][-1:-1] = exercise("negate", 5, "return -x", "expect=np.negative")
        write(root / f"solutions/{name}.ipynb", notebook)
    assert "Kept the changed exercises/02_powers.ipynb" in kinlib(root, "handout", out)[1]
    assert (out / "exercises/02_powers.ipynb").read_text() == "mine"
    text = (out / "exercises/01_sums.ipynb").read_text()
    assert "def negate" in text and "return -x" not in text and "out_of=12" in text


@pytest.mark.parametrize(
    "folder, chapter, message",
    [
        (".", "1", "part of the course"),
        ("notebooks/out", "1", "part of the course"),
        ("..", "1", "holds solutions"),
        ("../out", "9", "no chapter 9"),
    ],
)
def test_bad_requests_are_refused(root, folder, chapter, message):
    status, said = kinlib(root, "handout", folder, chapter)
    assert status == 1 and message in said


def test_a_solution_outside_its_place_stops_the_handout(root, tmp_path):
    cell = new_code_cell("### BEGIN SOLUTION\n1\n### END SOLUTION")
    write(root / "notebooks/02_powers.ipynb", new_notebook(cells=[cell]))
    status, said = kinlib(root, "handout", tmp_path / "out")
    assert status == 1 and "would give away" in said and not (tmp_path / "out").exists()


def test_a_zip_unpacks_to_what_a_folder_holds_and_keeps_its_chapters(root, tmp_path):
    for target in "out", "out.zip":
        for chapter in "1", "powers":
            assert kinlib(root, "handout", tmp_path / target, chapter)[0] == 0
    with zipfile.ZipFile(tmp_path / "out.zip") as archive:
        archive.extractall(tmp_path)
    folder, unpacked = (
        {p.relative_to(top): p.read_bytes() for p in top.rglob("[!.]*") if p.is_file()}
        for top in (tmp_path / "out", tmp_path / "kinematics")
    )
    assert unpacked == folder and len(names(tmp_path / "kinematics/exercises")) == 2


@pytest.mark.parametrize("content", [zipped({"ada.ipynb": b"work"}), b"no zip"], ids=["zip", "not"])
def test_another_zip_is_not_replaced(root, tmp_path, content):
    status, said = kinlib(root, "handout", write(tmp_path / "week1.zip", content))
    assert status == 1 and "not an earlier handout" in said
    assert (tmp_path / "week1.zip").read_bytes() == content


def test_the_instructors_own_work_in_the_wrong_place_is_pointed_out(root, tmp_path):
    out, own = tmp_path / "out", root / "my-course/solutions/01_sums.ipynb"
    deliver(course_files(root), root / "my-course")
    notebook = json.loads(own.read_text())
    notebook["cells"][1]["execution_count"] = 1
    write(own, notebook)
    assert "Warning" not in kinlib(root, "handout", out)[1]
    notebook["cells"][-1:-1] = exercise("negate", 5, "return -x", "expect=np.negative")
    write(own, notebook)
    (out / "my-course").mkdir()
    said = kinlib(root, "handout", out)[1]
    assert "edits in my-course/solutions/01_sums.ipynb are neither" in said
    assert "holds your own my-course," in said and said.count("Warning") == 2


def test_a_copy_that_is_only_older_is_not_offered_in_place_of_the_instructors_edits(root, tmp_path):
    name = "solutions/01_sums.ipynb"
    deliver(course_files(root), root / "my-course")
    notebook = json.loads((root / name).read_text())
    notebook["cells"][1]["execution_count"] = 1
    write(root / "my-course" / name, notebook)
    notebook["cells"][-1:-1] = exercise("negate", 5, "return -x", "expect=np.negative")
    write(root / name, notebook)
    status, said = kinlib(root, "handout", tmp_path / "out")
    assert status == 0 and "Warning" not in said


def test_a_student_who_has_begun_gets_an_added_exercise(root, tmp_path, monkeypatch, capsys):
    out, own = tmp_path / "out", tmp_path / "out/my-course/exercises/01_sums.ipynb"
    monkeypatch.setattr(lab, "course_root", lambda: out)
    kinlib(root, "handout", out)
    lab.prepare(None)
    work = write(own, answered(root, **RIGHT)).read_bytes()
    solution = json.loads((root / "solutions/01_sums.ipynb").read_text())
    for added in [], exercise("negate", 5, "return -x", "expect=np.negative"):
        solution["cells"][0]["source"] += " Reworded."
        solution["cells"][-1:-1] = added
        write(root / "solutions/01_sums.ipynb", solution)
        kinlib(root, "handout", out)
        lab.prepare(None)
        beside = list(own.parent.glob("01_sums (new exercises).ipynb"))
        assert bool(beside) == bool(added) and own.read_bytes() == work
    assert "lacks negate." in capsys.readouterr().out and "def negate" in beside[0].read_text()

    beside[0].unlink()
    notebook = json.loads(work)
    notebook["cells"].append(new_code_cell("def negate(x):\n    return 0 - x"))
    write(tmp_path / "in/ada.ipynb", write(own, notebook).read_bytes())
    lab.prepare(None)
    assert not beside[0].exists()
    grade(root, tmp_path / "in", tmp_path / "marks")
    assert grades(tmp_path / "marks") == {"ada": (12, "graded")}


def test_an_exam_needs_no_chapter(root, tmp_path):
    first = new_code_cell("from kinlib import check, score")
    cells = [first, *exercise("negate", 5, "return -x", "expect=lambda x: 0 - x")]
    write(root / "solutions/20_midterm.ipynb", new_notebook(cells=cells))
    assert kinlib(root, "handout", tmp_path / "out", "20")[0] == 0
    blank = (tmp_path / "out/exercises/20_midterm.ipynb").read_text()
    write(
        tmp_path / "in/ada.ipynb",
        blank.replace("raise NotImplementedError()", "return -x").encode(),
    )
    grade(root, tmp_path / "in", tmp_path / "marks")
    assert grades(tmp_path / "marks", "20_midterm") == {"ada": (5, "graded")}
    assert "20_midterm" in kinlib(root, "handout", tmp_path / "all.zip")[1]
    status, said = kinlib(root, "lecture", "20")
    assert status == 1 and "There is no" in said


def test_a_handout_has_what_a_student_runs_and_no_teachers_tool(root, tmp_path):
    out = tmp_path / "out"
    assert kinlib(root, "handout", out)[0] == 0
    assert not [p for p in out.rglob("*") if {"grading", "authoring", "book"} & set(p.parts[-4:])]
    # With -S no installed copy can stand in for a part that the handout lacks.
    path = os.pathsep.join([str(out), *site.getsitepackages()])

    def python(*words):
        options = {"cwd": out, "env": os.environ | {"PYTHONPATH": path}, "text": True}
        return subprocess.run([sys.executable, "-S", *words], capture_output=True, **options)

    needed = "kincourse.copies.lab, kincourse.lecture.command, kinlib.course._hub, kinlib.view"
    assert python("-c", f"import {needed}").returncode == 0
    for words in ["grade", "in", "--out", "marks"], ["handout", "x"], ["refresh"], ["book", "x"]:
        done = python("-m", "kinlib", *words)
        assert done.returncode == 1 and "Run this command in the full course" in done.stderr


def test_an_earlier_handout_loses_the_code_that_is_gone_and_nothing_changed(root, tmp_path):
    out, gone = tmp_path / "out", "kinlib/course/_grading/store.py"
    kept = "kinlib/planar/_cam.py", "notebooks/data/earlier.csv"
    deliver(dict.fromkeys([gone, *kept], b"as released"), out)
    (out / kept[0]).write_text("mine")
    (out / "kinlib/own.py").write_text("mine")
    assert kinlib(root, "handout", out)[0] == 0
    assert not (out / gone).parent.exists()
    assert all((out / name).is_file() for name in [*kept, "kinlib/own.py", "kinlib/__init__.py"])


def test_only_the_checks_of_what_is_handed_out_go_and_they_reach_a_begun_copy(
    root, tmp_path, monkeypatch
):
    out, checks = tmp_path / "out", "exercises/.checks/01_sums.json"
    for stray in ".checks/20_exam.json", "problems/01_sums.ipynb", "problems/key.json":
        write(root / "exercises" / stray, {"cells": []})
    monkeypatch.setattr(lab, "course_root", lambda: out)
    assert kinlib(root, "handout", out, 1)[0] == 0
    assert {p.name for p in (out / "exercises").rglob("*.*")} == {
        ".checks",
        "01_sums.json",
        "01_sums.ipynb",
    }
    own = lab.prepare(None)
    work = write(own / "exercises/01_sums.ipynb", answered(root, **RIGHT)).read_bytes()
    solution = root / "solutions/01_sums.ipynb"
    solution.write_text(solution.read_text().replace("not squared", "a better hint"))
    kinlib(root, "handout", out, 1)
    lab.prepare(None)
    assert "a better hint" in (own / checks).read_text()
    assert (own / "exercises/01_sums.ipynb").read_bytes() == work
