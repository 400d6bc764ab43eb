"""A term of grading: the layouts, the roster, overrides, late work and interruptions."""

import json
import os
import shutil
import signal
import subprocess
import sys

import nbformat
import pytest

from kincourse.grading.records.sheets import csv_bytes
from tests.course_files import ROOT
from tests.kincourse.small_course import (
    RIGHT,
    answered,
    exercise,
    grade,
    grades,
    kinlib,
    make_course,
    table,
    write,
    zipped,
)


@pytest.fixture
def root(tmp_path):
    return make_course(tmp_path / "course")


@pytest.fixture
def inbox(tmp_path):
    return tmp_path / "in"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "the marks ü"


def override(out, *rows):
    write(out / "overrides.csv", csv_bytes([("student", "chapter", "exercise", "score"), *rows]))


def contents(folder):
    return {p: (p.read_bytes(), p.stat().st_mtime_ns) for p in folder.rglob("*") if p.is_file()}


def test_the_real_first_chapter(tmp_path, inbox, out):
    for folder in "solutions", "notebooks":
        name = f"{folder}/01_grashof.ipynb"
        write(tmp_path / "real" / name, (ROOT / name).read_bytes())
        write(inbox / folder / "work.ipynb", (ROOT / name).read_bytes())
    write(inbox / "blank/work.ipynb", (ROOT / "exercises/01_grashof.ipynb").read_bytes())
    text = (ROOT / "solutions/01_grashof.ipynb").read_text("utf-8")
    write(inbox / "slip/work.ipynb", text.replace("across = branch", "across = -branch").encode())
    grade(tmp_path / "real", inbox, out)
    assert grades(out, "01_grashof") == {
        "solutions": (18, "graded"),
        "slip": (15, "graded"),
        "blank": (0, "blank"),
        "notebooks": (0, "foreign"),
    }
    assert "That is the other branch." in (out / "feedback/slip.html").read_text("utf-8")


def test_a_moodle_zip_with_a_roster(root, tmp_path, out):
    right, part = answered(root, **RIGHT), answered(root, double=RIGHT["double"])
    files = {
        "José Núñez_11_assignsubmission_file_/a.ipynb": right,
        "José Núñez_11_assignsubmission_file_/b.ipynb": part,
        "José Núñez_11_assignsubmission_file_/c.txt": answered(root, "02_powers", cube="return 1"),
        "=1+1_12_assignsubmission_file/mine.zip": zipped({"exercises/x.ipynb": part}),
        "Cut Short_13_assignsubmission_file/a.ipynb": json.dumps(right).encode()[:900],
        "Pat Scan_14_assignsubmission_file/work.pdf": b"%PDF-1.7",
        "../../<script>_15_assignsubmission_file/../a.ipynb": part,
    }
    names = "Nunez;Jose\r\nShort;Cut\r\nScan;Pat\r\nMüller;Zoë\r\n"
    roster = write(tmp_path / "class.csv", f"Surname;First name\r\n{names}".encode("cp1252"))
    source = write(tmp_path / "deep/down/all.zip", zipped(files))
    before = set(tmp_path.rglob("*"))
    said = grade(root, source, out, "--roster", roster)
    assert grades(out) == {
        "Jose Nunez": (7, "graded"),
        "'=1+1": (1, "graded"),
        "<script>": (1, "graded"),
        "Cut Short": (0, "unreadable"),
        "Pat Scan": (0, "foreign"),
        "Zoë Müller": (0, "missing"),
    }
    assert grades(out, "02_powers")["Cut Short"] == (0, "missing")
    assert grades(out, "02_powers")["Jose Nunez"] == (0, "graded")
    assert "Of 2 files the highest mark counts" in said and "=1+1 matches nobody" in said
    header = b"\xef\xbb\xbfstudent,chapter,score,max_score,status\r\n"
    assert (out / "grades.csv").read_bytes().startswith(header)
    assert len(list((out / "feedback").iterdir())) == 6
    assert all("<script" not in path.read_text("utf-8") for path in out.rglob("*.html"))
    assert all(path.is_relative_to(out) for path in set(tmp_path.rglob("*")) - before)

    override(out, ("=1+1", 1, "square", 2))
    grade(root, source, out, "--chapters", 1)  # The roster is remembered.
    assert grades(out)["'=1+1"] == (3, "graded") and "Zoë Müller" in grades(out)
    assert not grades(out, "02_powers")


def test_only_what_changed_is_run_again(root, inbox, out, tmp_path):
    write(inbox / "ada.ipynb", answered(root, **RIGHT))
    write(inbox / "bob.ipynb", answered(root, square=RIGHT["square"]))
    before = contents(inbox)
    assert "Notebooks run: 2." in grade(root, inbox, out)
    assert contents(inbox) == before
    assert "Notebooks run: 0." in grade(root, inbox, out)

    write(inbox / "ada.ipynb", answered(root, double=RIGHT["double"]))
    (inbox / "bob.ipynb").rename(inbox / "rob.ipynb")
    assert "Notebooks run: 1." in grade(root, inbox, out)
    assert grades(out) == {"ada": (1, "graded"), "rob": (2, "graded")}
    assert sorted(path.name for path in (out / "feedback").iterdir()) == ["ada.html", "rob.html"]

    late = {"cyd_LATE_7_901_x.ipynb": answered(root, halve=RIGHT["halve"])}
    assert "Notebooks run: 1." in grade(root, write(tmp_path / "late.zip", zipped(late)), out)
    assert grades(out) == {"ada": (1, "graded"), "rob": (2, "graded"), "cyd_7": (4, "graded")}

    solution = nbformat.read(root / "solutions/01_sums.ipynb", 4)
    solution.cells[2:6] = exercise("negate", 5, "return -x", "expect=np.negative")
    write(root / "solutions/01_sums.ipynb", solution)
    notebook = answered(root, negate="return 0 - x")
    write(inbox / "ada.ipynb", notebook)
    said = grade(root, inbox, out)
    assert "Notebooks run: 2." in said and "late.zip was graded before the checks" in said
    assert [(row["score"], row["max_score"]) for row in table(out / "grades.csv")] == [
        ("5", "11"),
        ("4", "7"),
        ("2", "11"),
    ]


@pytest.mark.parametrize("name", ["submissions.zip", "inbox"])
def test_a_path_used_every_week_keeps_the_earlier_weeks(root, tmp_path, out, name):
    first = {"ada/a.ipynb": answered(root, **RIGHT), "bob/a.ipynb": b""}
    second = {"bob/a.ipynb": answered(root, "02_powers", cube="return x * x * x")}
    for week in first, second, second:
        shutil.rmtree(tmp_path / "inbox", ignore_errors=True)
        write(tmp_path / "submissions.zip", zipped(week))
        for path, content in week.items():
            write(tmp_path / "inbox" / path, content)
        grade(root, tmp_path / name, out)
    assert grades(out) == {"ada": (7, "graded"), "bob": (0, "unreadable")}
    assert grades(out, "02_powers") == {"ada": (0, "missing"), "bob": (3, "graded")}


def test_overrides_survive_regrading(root, inbox, out):
    from nbgrader.api import Gradebook

    write(inbox / "Ada/a.ipynb", answered(root, double=RIGHT["double"]))
    write(inbox / "bob/a.ipynb", b"")
    grade(root, inbox, out)
    rows = "ada;1;square;1,5;Nearly <b>\nbob;01_sums;;3\neve;1;;1\n"
    write(out / "overrides.csv", f"Student;Chapter;Exercise;Score;Comment\n{rows}".encode())
    with Gradebook(f"sqlite:///{out}/gradebook.db") as book:
        assert book.find_submission("01_sums", "Ada").score == 1
        book.find_grade("halve", "01_sums", "01_sums", "Ada").manual_score = 3
        book.db.commit()
    write(inbox / "Ada/a.ipynb", answered(root, double="return 0"))
    assert "Row 4 of overrides.csv is NOT applied" in grade(root, inbox, out, "--force")
    assert grades(out) == {"Ada": (4.5, "graded"), "bob": (3, "unreadable")}
    assert "Nearly &lt;b&gt;" in (out / "feedback/Ada.html").read_text("utf-8")
    with Gradebook(f"sqlite:///{out}/gradebook.db") as book:
        submission = book.find_submission("01_sums", "Ada")
        assert (submission.score, submission.max_score) == (4.5, 7)

    override(out)
    (out / "grades.csv").write_text("my own marks")
    assert "kept as grades.edited-1.csv" in grade(root, inbox, out)
    assert (out / "grades.edited-1.csv").read_text() == "my own marks"
    assert grades(out) == {"Ada": (3, "graded"), "bob": (0, "unreadable")}


def test_inputs_are_new_to_the_student_and_the_same_each_time(root, inbox, tmp_path, monkeypatch):
    seen = []
    namespace = {"double": lambda x: seen.append(x) or 2 * x}
    monkeypatch.delenv("KINLIB_SEED", raising=False)
    for cell in answered(root, inline=True).cells[:6]:
        if cell.cell_type == "code" and "def " not in cell.source:
            exec(cell.source, namespace)
    assert len(seen) == 3
    memorized = f"return 2 * x if x in {seen} else 0"
    chance = "import random\nreturn np.random.default_rng().random() + random.random() + hash('a')"
    write(inbox / "ada.ipynb", answered(root, double=memorized, square=f"{chance} % 9"))
    pages = []
    for name, flags in ("a", ()), ("b", ()), ("b", ("--seed", "other")):
        grade(root, inbox, tmp_path / name, *flags)
        assert grades(tmp_path / name) == {"ada": (0, "graded")}
        pages.append((tmp_path / name / "feedback/ada.html").read_text("utf-8"))
    assert pages[0] == pages[1] != pages[2]


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_an_interrupted_run_goes_on(root, inbox, out, how):
    write(inbox / "a.ipynb", answered(root, **RIGHT))
    write(inbox / "b.ipynb", answered(root, square="import time\ntime.sleep(1)\nreturn x * x"))
    with subprocess.Popen(
        [sys.executable, "-m", "kinlib", "grade", inbox, "--out", out, "--jobs", "1"],
        cwd=root,
        env=os.environ | {"PYTHONPATH": str(ROOT), "TMPDIR": str(root)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert any(line.startswith("[1/2] a, 01_sums: 7 of 7") for line in process.stdout)
        process.send_signal(getattr(signal, how))
        assert "Traceback" not in process.stdout.read()
    assert process.returncode in (130, -9) and not (out / "grades.csv").exists()
    assert "Notebooks run: 1. Already marked: 1." in grade(root, inbox, out)
    assert grades(out) == {"a": (7, "graded"), "b": (2, "graded")}


def test_a_solution_that_fails_its_check_fails_no_student(root, inbox, out):
    write(inbox / "ada.ipynb", answered(root, **RIGHT))
    path = root / "solutions/01_sums.ipynb"
    path.write_text(path.read_text().replace("lambda x: x**2", "lambda x: x**3"))
    status, said = kinlib(root, "grade", inbox, "--out", out)
    assert status == 1 and "the solution of square fails its own check" in said
    assert not (out / "grades.csv").exists()


@pytest.mark.parametrize(
    "file, content, message",
    [
        (".kinlib-grading/state.json", b'{"format": 2}', "newer kinlib"),
        (".kinlib-grading/state.json", b"[", "is damaged"),
        ("gradebook.db", b"not a database" * 99, "gradebook.db cannot be written"),
        ("overrides.csv", b"student,chapter,score\nada,1,8", "row 2: the score must be"),
        ("overrides.csv", b"student,chapter,score\nada,1,nan", "from 0 to 7"),
        ("overrides.csv", b"student,chapter,score\nada,5,1", "no chapter '5'"),
        ("overrides.csv", b"student,chapter,exercise,score\nada,1,cube,1", "no exercise 'cube'"),
        ("overrides.csv", b'student,chapter,score,comment\na,1,1,"So\nb,1,2,', "quotation mark"),
        ("overrides.csv", b"ada,1,,1", "needs the header row"),
    ],
)
def test_a_faulty_output_folder_is_explained(root, inbox, out, file, content, message):
    write(inbox / "ada.ipynb", b"")
    write(inbox / "bob_01_sums.ipynb", b"")
    write(out / file, content)
    status, said = kinlib(root, "grade", inbox, "--out", out)
    assert status == 1 and message in said and (out / file).read_bytes() == content


@pytest.mark.parametrize(
    "words, message",
    [
        (["nowhere", "--out", "../out"], "no folder or zip"),
        (["../in", "--out", "../in"], "folder of their own"),
        (["../in", "--out", "notebooks/marks"], "would be handed out"),
        (["../in", "--out", "../out"], "no submissions"),
        (["../in", "--out", "../out", "--jobs", "0"], "--jobs"),
        (["../in", "--out", "../out", "--seed", ""], "students saw"),
    ],
)
def test_bad_requests_are_refused(root, inbox, words, message):
    inbox.mkdir()
    status, said = kinlib(root, "grade", *words)
    assert status == 1 and message in said
