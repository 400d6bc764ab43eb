"""`kinlib worksheet`: who gets which numbers, what the key says, and what is never overwritten."""

import json
import os
import re
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kincourse.worksheet import folder
from kincourse.worksheet.key import passing
from kincourse.worksheet.students import Student
from kinlib.course._problems.parts import Box
from tests.course_files import ROOT
from tests.kincourse.small_course import kinlib, write
from tests.kincourse.worksheet.examination import (
    SUMS,
    code_of,
    files,
    key_entries,
    make_course,
    papers,
    words,
    worksheet,
    write_problems,
)

THREE = "1.1", "--copies", 3, "--seed", "oak"


@pytest.fixture
def root(tmp_path):
    return make_course(tmp_path / "course")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "exam"


def roster(root, text):
    return "--roster", write(root.parent / "class.csv", text.encode())


def rods(paper):
    return tuple(map(int, re.search(r"of (\d+) and (\d+) mm", words(paper)).groups()))


def refused(root, out, *words):
    before = files(root.parent)
    status, said = kinlib(root, "worksheet", *words, "--out", out)
    assert status == 1 and files(root.parent) == before
    return said


def test_the_key_answers_each_paper_and_no_paper_holds_any_of_it(root, out):
    worksheet(root, out, "1.1", "--copies", 12, "--seed", "hornbeam")
    key, everyone = key_entries(out / "key.html"), (out / "all-papers.html").read_text("utf-8")
    assert len(key) == len({rods(paper) for paper in papers(out).values()}) == 12
    for paper in papers(out).values():
        (a, b), entry = rods(paper), words(key[code_of(paper)])
        assert f"(a) {a + b} mm {0.99 * (a + b):.0f} to {1.01 * (a + b):.0f} [1]" in entry
        assert f"(b) the {'first' if a > b else 'second'} [1]" in entry
        assert "The secret is addition" in entry and f"Not {a - b} mm".replace("-", "−") in entry
        assert f"of {a} and {b} mm" in everyone and str(a + b) not in words(paper)
        assert "[1 point, within 1%]" in words(paper)
        assert "See the chapter. A rod is a long" in words(paper) and "href" not in paper
    for secret in b"hornbeam", b"The secret", b"Never subtract":
        holders = {path.name for path, content in files(out).items() if secret in content}
        assert holders - {".kinlib-worksheet.json"} == {"key.html"}


def test_a_seed_gives_the_same_bytes_in_another_process(root, out, tmp_path):
    worksheet(root, out, "1", "2", "--copies", 2, "--seed", "é")
    command = [sys.executable, "-m", "kinlib", "worksheet", "1", "2", "--copies", "2"]
    command += ["--seed", "e\u0301", "--out", tmp_path / "again"]
    environment = os.environ | {"PYTHONHASHSEED": "7", "PYTHONPATH": str(ROOT)}
    subprocess.run(command, cwd=root, env=environment, check=True, capture_output=True)
    assert files(out) == files(tmp_path / "again")


def test_a_seed_gives_the_papers_that_it_always_gave(root, out):
    worksheet(root, out, "1.1", "--seed", "oak", *roster(root, "name,id\nAda King,A17\n"))
    assert {name: rods(paper) for name, paper in papers(out).items()} == {
        "ada-king-NKG-Y7Q.html": (2157, 1536)
    }


def test_a_paper_outlasts_changes_to_the_roster_and_to_the_other_problems(root, tmp_path):
    def ada(name, text, *flags):
        worksheet(root, tmp_path / name, *flags, *roster(root, text))
        return next(rods(p) for file, p in papers(tmp_path / name).items() if "ada" in file)

    one, other = "name,id\nAda Kign,a17\nBo Li,2\n", "ID;Name\n3;Cy Ng\nA17;Ada King\n"
    first = ada("a", one, "1.1", "--seed", "oak")
    assert (
        first == ada("b", other, "2.1", "1", "--seed", "oak") != ada("c", one, "1", "--seed", "x")
    )


def test_a_seed_is_made_told_and_kept(root, out, tmp_path):
    seed = re.search(r"seed (\S+)", worksheet(root, out, "1.1", "--copies", 2))[1]
    first = papers(out)
    assert seed in worksheet(root, out, "1.1", "--copies", 3)
    assert first.items() < papers(out).items() and not list(out.glob("key.earlier*"))
    worksheet(root, tmp_path / "same", "1.1", "--copies", 2, "--seed", seed)
    assert papers(tmp_path / "same") == first
    assert seed not in worksheet(root, tmp_path / "other", "1.1", "--copies", 2)


def test_no_two_papers_are_alike_even_when_the_numbers_are_few(root, out):
    assert "only 6 different papers" in refused(root, out, "1.2", "--copies", 7, "--seed", "oak")
    assert "drawn again" in worksheet(root, out, "1.2", "--copies", 6, "--seed", "oak")
    teeth = [int(re.search(r"has (\d+) teeth", paper)[1]) for paper in papers(out).values()]
    assert sorted(teeth) == list(range(20, 26))


def test_names_stay_text_and_their_files_stay_among_the_papers(root, out):
    names = ["<img src=x onerror=f()>", "../../key", "CON", "a/b\\c:d", "名" * 200, "Zoë $x$ *y*"]
    text = "name,id\n" + "".join(f"{name},{n}\n" for n, name in enumerate([*names, "CON"], 100))
    worksheet(root, out, "1.1", *roster(root, text))
    assert len(papers(out)) == 7 and len(files(out)) == 11
    pages = [(out / name).read_text("utf-8") for name in ("key.html", "all-papers.html")]
    for page in *pages, "".join(papers(out).values()):
        assert "<img src=x" not in page and all(name in words(page) for name in names)


@settings(derandomize=True, deadline=None)
@given(st.text(min_size=1, max_size=300))
def test_any_name_makes_a_file_name_that_the_record_takes_back(name):
    file = Student(name, name, "").file_name("ABC-234")
    assert len(file.encode()) < 200 and file[0] not in ".-" and not set(file) & set('/\\:*?"<>| ')
    record = {"format": 1, "seed": "s", "codes": [], "files": {f"papers/{file}": []}}
    assert folder.read_record(json.dumps(record).encode(), ROOT).files == record["files"]


@pytest.mark.parametrize(
    ("box", "key", "text"),
    [
        (Box("", "°", 0.5, 360), -130.687, "−131.19 to −130.19 or 228.81 to 229.81"),
        (Box("", "°", 2, 360), 350, "348.0 to 352.0 or −12.0 to −8.0"),
        (Box("", "°", 0.5, 360), 102.887, "102.39 to 103.39"),
        (Box("", "s", 0.00002), 0.002, "0.001980 to 0.002020"),
        (Box("", "", 0), 3, "exactly"),
    ],
)
def test_the_range_that_passes(box, key, text):
    assert passing(box, key) == text


def test_a_design_is_keyed_as_an_example(root, out):
    worksheet(root, out, "2.3", "--copies", 1)
    [entry] = map(words, key_entries(out / "key.html").values())
    assert re.search(r"\(b\) \d+ mm An example\..*\[2\.5\] \(c\) .* For that example only", entry)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["1", "--copies", 0], "--copies must be from 1"),
        (["1", "--copies", 10**9], "--copies must be from 1"),
        (["1", "--copies", 1, "--seed", " "], "Give --seed a word"),
        (["9", "--copies", 1], "There is no chapter 9"),
        (["1.3", "--copies", 1], "01_sums has 1 to 2"),
        (["3", "--copies", 1], "The chapters that have: 01_sums, 02_kinds"),
        (["1", "--roster", "absent.csv"], "absent.csv"),
    ],
)
def test_bad_input_is_explained(root, out, flags, message):
    assert message in refused(root, out, *flags)


def test_students_who_share_an_id_are_refused(root, out):
    said = refused(root, out, "1", *roster(root, "name,id\nAda,a7\nBo,A7\n"))
    assert "Ada (a7) and Bo (A7) cannot be told apart" in said


def test_a_faulty_problem_is_named(root, out):
    write_problems(root, "01_sums", SUMS.replace("2 * n", "n / 0"))
    assert "few raised ZeroDivisionError" in refused(root, out, "1", "--copies", 2)


def test_the_key_goes_neither_into_the_course_nor_among_papers(root, out):
    worksheet(root, out, *THREE)
    assert "with the course" in refused(root, root / "exercises/exam", *THREE)
    assert "among the papers" in refused(root, out / "papers", *THREE)
    assert "not a folder" in refused(root, out / "key.html" / "exam", *THREE)


def test_another_seed_does_not_replace_a_key(root, out):
    worksheet(root, out, *THREE)
    assert "with the seed oak" in refused(root, out, "1.1", "--copies", 3, "--seed", "elm")


@pytest.mark.parametrize("change", ["fewer students", "other answers"])
def test_the_key_of_papers_that_are_gone_is_kept(root, out, change):
    worksheet(root, out, *THREE)
    old, notes = (out / "key.html").read_bytes(), write(out / "papers/notes.txt", b"mine")
    copies = 2 if change == "fewer students" else 3
    if change == "other answers":
        write_problems(root, "01_sums", SUMS.replace('a + b, "mm"', 'a + b + 1, "mm"'))
    assert "kept as key.earlier-1.html" in worksheet(root, out, "1.1", "--copies", copies)
    assert (out / "key.earlier-1.html").read_bytes() == old and notes.read_bytes() == b"mine"
    assert [*map(code_of, papers(out).values())] == [*key_entries(out / "key.html")]


@pytest.mark.parametrize("pattern", ["key.html", "all-papers.html", "papers/copy-003-*"])
def test_a_file_that_was_edited_is_not_replaced_or_deleted(root, out, pattern):
    worksheet(root, out, *THREE)
    path = write(next(out.glob(pattern)), b"mine")
    assert str(path) in refused(root, out, "1.1", "--copies", 2)


def test_a_file_of_the_same_name_is_not_replaced(root, out):
    assert str(write(out / "key.html", b"mine")) in refused(root, out, *THREE)


@pytest.mark.parametrize("change", [{"format": 2}, {"files": {"../class.csv": []}}, {"seed": 1}])
def test_a_record_that_cannot_be_trusted_stops_the_run(root, out, change):
    worksheet(root, out, *THREE)
    path = out / ".kinlib-worksheet.json"
    write(path, json.loads(path.read_bytes()) | change)
    assert "is damaged, or from a newer kinlib" in refused(root, out, *THREE)


def test_a_run_that_was_cut_short_can_be_run_again(root, out, tmp_path, monkeypatch):
    def full_disk(path, content):
        if path.name == "all-papers.html":
            raise OSError("No space left.")
        write(path, content)

    worksheet(root, out, "1.1", "--copies", 2, "--seed", "oak")
    with monkeypatch.context() as patch:
        patch.setattr(folder, "write_atomically", full_disk)
        assert kinlib(root, "worksheet", "1.1", "--copies", 4, "--out", out)[0] == 1
    worksheet(root, out, *THREE)
    worksheet(root, tmp_path / "clean", *THREE)
    assert files(tmp_path / "clean").items() <= files(out).items()
