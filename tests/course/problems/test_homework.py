"""An instructor issues a sheet for marks, and grades what comes back."""

import gzip
import json
import re
import shutil
import zipfile

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from kincourse.authoring import issues
from kincourse.copies import handout, lab
from kinlib.course._problems.pool import unpack_pool
from kinlib.course._problems.views import assessed_view
from tests.fuzz.fuzzing import fuzz, reshaped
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

SHEET, NAME = "exercises/problems/01_sums.ipynb", "01_sums_problems"
CODE = r"""
from kinlib import problem


def engine(q, crank, speed):
    q.say(f"A crank of {crank} mm turns at {speed} rev/min.")
    q.figure("A crank.").link((0, 0), (crank, 0))
    q.overlay.text((0, 0), "Overlaid")
    stroke = q.number("The stroke?", 2 * crank, "mm", mistakes={r"Half of $2a_2$.": crank})
    q.step(rf"Across the circle: $2\cdot{crank}={stroke}$.")
    q.number("The mean speed?", stroke * speed / 30, "mm/s", points=2)


problem(engine, "An engine", crank=range(20, 900), speed=range(100, 9000))
"""
SECRETS = ["Across the circle", "Half of", "Overlaid", "def engine", "sesame", "A private note"]


def author(root, code=CODE):
    texts = map(new_markdown_cell, ["# Problems on sums", "A private note"])
    notebook = new_notebook(cells=[*texts, new_code_cell(code)])
    write(root / "solutions/problems/01_sums.ipynb", notebook)


@pytest.fixture
def root(tmp_path, monkeypatch):
    monkeypatch.setattr(issues, "POOL", 60)
    monkeypatch.setattr(handout, "_program", dict)  # The program is the same for every handout.
    author(course := make_course(tmp_path / "course"))
    return course


def hand_out(root, target, *words):
    status, said = kinlib(root, "handout", root.parent / target, *words)
    assert status == 0, said
    return said


def contents(path):
    if path.is_dir():
        found = (p for p in path.rglob("*") if p.is_file())
        return {p.relative_to(path).as_posix(): p.read_bytes() for p in found}
    with zipfile.ZipFile(path) as archive:
        return {name.partition("/")[2]: archive.read(name) for name in archive.namelist()}


def leaks(path):
    files = [gzip.decompress(c) if n.endswith(".gz") else c for n, c in contents(path).items()]
    return {secret for secret in SECRETS for content in files if secret.encode() in content}


def done(given, whose, stroke=lambda crank: 2 * crank, typed=None):
    """The sheet of a student who reads their statement, and works on from their own stroke."""
    files = contents(given)
    (pool,) = (unpack_pool(content) for name, content in files.items() if name.endswith(".gz"))
    statement = assessed_view("engine", pool["engine"], {"id": whose})["asked"]["statement"]
    crank, speed = map(int, re.findall(r"\d+", statement))
    typed = typed or {"a": [f"{stroke(crank)} mm"], "b": [f"{stroke(crank) * speed / 30:.1f}"]}
    notebook = json.loads(files[SHEET])
    notebook["metadata"]["kinlib"] |= {"work": {"engine": {"id": whose, "typed": typed}}}
    return notebook


@pytest.fixture
def given(root):
    hand_out(root, "given", "1", "--assessed", "--seed", "sesame")
    return root.parent / "given"


def graded(root, sheets, *flags):
    for name, notebook in sheets.items():
        write(root.parent / f"in/{name}.ipynb", notebook)
    out = root.parent / "marks"
    return out, grade(root, root.parent / "in", out, *flags)


@pytest.mark.parametrize("target", ["given", "given.zip"])
def test_a_sheet_for_marks_holds_no_key_and_stays_as_issued(root, target):
    path = root.parent / target
    hand_out(root, target, "1")
    assert leaks(path) == set(SECRETS[:4])
    said = hand_out(root, target, "1", "--assessed", "--seed", "sesame")
    assert not leaks(path) and "can work out every key" in said
    assert not any(f"{NAME}.json".encode() in c for c in contents(path).values())
    issued = {name: c for name, c in contents(path).items() if "problems" in name}
    assert len(issued) == 2

    author(root, CODE.replace("range(20, 900)", "range(5, 9)"))
    for words in ["2"], [], ["1", "--assessed"], ["1", "--assessed", "--seed", "sesame"]:
        said = hand_out(root, target, *words)
        assert contents(path).items() >= issued.items() and not leaks(path)
        assert ("without your edits" in said) == ("--assessed" in words)
    hand_out(root, target, "1", "--assessed", "--seed", "spring")
    anew = {name: c for name, c in contents(path).items() if "problems" in name}
    assert len(anew) == 2 and not anew.items() & issued.items()
    assert "were issued for marks" in hand_out(root, "other.zip", "1")


def test_the_same_seed_gives_the_same_numbers_and_ids_get_different_ones(root, given):
    shutil.rmtree(root / "assessed")
    status, said = kinlib(root, "handout", given)
    assert status == 1 and "is missing here" in said and not leaks(given)
    hand_out(root, "again", "1", "--assessed", "--seed", "sesame")
    sheets = [json.dumps(done(root.parent / "again", f"s{n}")) for n in range(30)]
    assert sheets == [json.dumps(done(given, f"s{n}")) for n in range(30)]
    assert len({re.search(r"\d+ mm", sheet)[0] for sheet in sheets}) > 15


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["out", "--seed", "x"], "goes with --assessed"),
        (["out", "2", "--assessed"], "solutions/problems/"),
        (["assessed/out", "1"], "for your keys"),
    ],
)
def test_a_handout_that_cannot_be_meant_is_refused(root, words, message):
    status, said = kinlib(root, "handout", *words)
    assert status == 1 and message in said and not (root / words[0]).exists()


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("2 * crank,|2 * crnk,", "engine raised NameError"),
        ("points=2|points=1 + crank % 2", "same parts and points"),
        ("def engine|deff engine", "SyntaxError"),
    ],
)
def test_faulty_problems_are_named_and_stop_only_themselves(root, fault, message):
    author(root, CODE.replace(*fault.split("|")))
    status, said = kinlib(root, "handout", root.parent / "given", "1", "--assessed")
    assert status == 1 and message in said and "solutions/problems/01_sums.ipynb" in said
    files = contents(root.parent / "given")
    assert "exercises/01_sums.ipynb" in files and SHEET not in files
    assert not (root / "assessed").exists()


@pytest.mark.parametrize("target", ["given", "given.zip"])
def test_problems_with_no_chapter_go_only_when_named(root, target):
    (root / "solutions/problems/01_sums.ipynb").rename(root / "solutions/problems/90_exam.ipynb")
    assert "90_exam" not in hand_out(root, target) and not leaks(root.parent / target)
    hand_out(root, target, "90", "--assessed")
    hand_out(root, target)
    assert "exercises/problems/90_exam.ipynb" in contents(root.parent / target)
    assert not leaks(root.parent / target)


def test_a_new_sheet_is_put_beside_one_that_was_worked_on(root, monkeypatch):
    hand_out(root, "given", "1")
    monkeypatch.setattr(lab, "course_root", lambda: root.parent / "given")
    copy = lab.prepare(root.parent / "mine")
    worked = json.loads((copy / SHEET).read_bytes())
    worked["metadata"]["kinlib"]["work"] = {"engine": {"typed": {"a": ["40"]}}}
    write(copy / SHEET, worked)
    lab.prepare(copy)
    assert len(list((copy / SHEET).parent.iterdir())) == 1
    hand_out(root, "given", "1", "--assessed")
    lab.prepare(copy)
    (beside,) = (copy / SHEET).parent.glob("01_sums (for marks, *).ipynb")
    assert beside.read_bytes() == (root.parent / "given" / SHEET).read_bytes()
    assert json.loads((copy / SHEET).read_bytes()) == worked


def test_a_class_is_marked_by_parts_from_the_typed_text_alone(root, given):
    forged = done(given, "dan", typed={"a": ["<script>x</script>"], "b": ["=open('ran','w')"]})
    forged["metadata"]["kinlib"]["work"]["engine"] |= {"best": 3, "given": {"crank": 1}}
    forged["cells"].append(new_code_cell(f"open({str(root / 'ran')!r}, 'w')"))
    stripped = done(given, "gus") | {"metadata": {}}
    practice = done(given, "fay")
    practice["metadata"]["kinlib"]["issue"] = ""
    sheets = {
        "ada/01_sums": done(given, "Ada"),
        "ada/code": answered(root, **RIGHT),
        "bob/01_sums": done(given, "bob", lambda crank: crank),
        "cyd/x": done(given, "cyd", typed={"a": ["1,234"]}),
        "dan/x": forged,
        "eve/x": json.loads((given / SHEET).read_bytes()),
        "fay/x": practice,
        "gus/x": stripped,
    }
    out, said = graded(root, sheets)
    assert grades(out, NAME) == {
        "ada": (3, "graded"),
        "bob": (2, "graded"),
        "cyd": (0, "graded"),
        "dan": (0, "graded"),
        "eve": (0, "blank"),
        "fay": (0, "foreign"),
        "gus": (0, "unreadable"),
    }
    assert grades(out)["ada"] == (7, "graded") and "under the id" not in said
    assert "for practice" in said and "answers were taken out" in said
    hints = {(row["student"], row["exercise"]): row["hint"] for row in table(out / "marks.csv")}
    assert hints["bob", "engine_a"] == "Half of 2a₂." and "earlier" in hints["bob", "engine_b"]
    assert "could mean" in hints["cyd", "engine_a"] and not (root / "ran").exists()
    pages = "".join(page.read_text("utf-8") for page in out.rglob("*.html"))
    assert "&lt;script&gt;x" in pages and "<script" not in pages and "Across" not in pages

    rows = f"student,chapter,exercise,score\ncyd,1,engine_a,0.5\ndan,{NAME},,1\nada,1,,6\n"
    (out / "overrides.csv").write_text(rows)
    graded(root, {}, "--solutions", "1")
    assert [grades(out, NAME)[name][0] for name in ("ada", "cyd", "dan")] == [3, 0.5, 1]
    assert grades(out)["ada"][0] == 6
    crank = int(sheets["bob/01_sums"]["metadata"]["kinlib"]["work"]["engine"]["typed"]["a"][0][:-3])
    page = (out / "feedback/bob.html").read_text("utf-8")
    assert f"(a) {2 * crank} mm" in page and "Overlaid" in page and r"\cdot" not in page


def test_formulas_in_the_feedback_are_mathml(root, given):
    out, _ = graded(root, {"ada": done(given, "ada")}, "--solutions", "1")
    assert "<mn>2</mn>" in (out / "feedback/ada.html").read_text("utf-8")


def test_a_sheet_done_under_anothers_id_is_reported(root, given):
    ids = {"Ada King": "u-17", "Bob Ray": "U17", "Cyd Lee": "u99", "Dan Poe": "u20"}
    sheets = {name: done(given, whose) for name, whose in ids.items()}
    out, said = graded(root, sheets)
    assert f"Bob Ray did {NAME} under the id U17, and so did Ada King." in said
    assert "Cyd Lee did" not in said and "u99" not in said

    roster = write(
        root.parent / "class.csv", b"name,id\nAda King,u17\nBob Ray,u18\nCyd Lee,u19\nDan Poe,u20\n"
    )
    out, said = graded(root, {}, "--roster", roster)
    assert f"Bob Ray did {NAME} under the id U17, which is that of Ada King." in said
    assert re.findall(r"(?m)^(.*), 01_sums_problems: It was done", said) == ["Bob Ray", "Cyd Lee"]
    assert "which is that of Ada King" in (out / "summary.html").read_text("utf-8")
    assert "Ada" not in (out / "feedback/Bob Ray.html").read_text("utf-8")
    assert {score for score, _ in grades(out, NAME).values()} == {3}


def test_a_sheet_of_an_issue_that_few_have_is_reported(root, given):
    old = done(given, "old")
    hand_out(root, "given", "1", "--assessed", "--seed", "spring")
    out, said = graded(root, {"old": old} | {name: done(given, name) for name in "abcd"})
    assert re.findall(r"(?m)^(.*), 01_sums_problems: It is of the issue", said) == ["old"]
    assert {score for score, _ in grades(out, NAME).values()} == {3}


def test_a_mended_key_counts_but_a_changed_question_does_not(root, given):
    sheets = {"ada": done(given, "ada"), "bob": done(given, "bob", lambda crank: 3 * crank)}
    out, _ = graded(root, sheets)

    def scores(code):
        author(root, code)
        said = graded(root, {}, "--chapters", "1_problems")[1]
        return [score for score, _ in grades(out, NAME).values()], "without your edits" in said

    mended = CODE.replace("2 * crank,", "3 * crank,")
    assert scores(mended) == ([2, 3], False)
    assert scores(mended.replace("A crank of", "A rod of")) == ([3, 2], True)
    assert scores("not Python at all") == ([3, 2], True)


def test_lost_or_damaged_keys_cost_no_marks_and_are_named(root, given):
    out, _ = graded(root, {"ada": done(given, "ada")})
    (record,) = root.glob("assessed/*/*/record.json")
    record.write_bytes(record.read_bytes()[:200])
    status, said = kinlib(root, "grade", root.parent / "in", "--out", out)
    assert status == 1 and "record.json is damaged" in said
    assert grades(out, NAME) == {"ada": (3, "graded")}
    shutil.rmtree(root / "assessed")
    assert "keys are not in" in grade(root, root.parent / "in", root.parent / "fresh")


def test_solutions_of_a_sheet_that_was_not_issued_are_refused(root, given):
    write(root.parent / "in/ada.ipynb", done(given, "ada"))
    status, said = kinlib(root, "grade", root.parent / "in", "--out", "../out", "--solutions", "2")
    assert status == 1 and "no problems that were issued" in said


def test_whatever_a_sheets_metadata_holds_it_is_marked_or_refused(root, given):
    sound, sheets = done(given, "ada"), {}

    def collect(draw):
        stamp = reshaped(draw, sound["metadata"]["kinlib"])
        sheets[f"s{len(sheets)}"] = sound | {"metadata": {"kinlib": stamp}}
        return type(stamp).__name__

    fuzz(collect, 120)
    out, _ = graded(root, sheets, "--solutions", "1")
    found = grades(out, NAME)
    assert found.keys() == sheets.keys() and len(set(found.values())) >= 4
