"""Each part is marked by its tolerance, a slip is named, and it costs its marks once."""

import json
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

from kinlib import problem
from kinlib.course._problems.markup import html
from kinlib.course._problems.parts import Number
from kinlib.course._problems.views import practice_view
from tests.course.problems.course_problems import marked, problems_of

# The worked example's wiper: its output stands at 102.89° or at −130.69°.
WIPER = {"a1": 200, "a2": 50, "a3": 175, "a4": 150, "psi": 60, "branch": 1}
RATIOS = 2.292, 4, 1.333


def marks_of(name, given, **answers):
    found = problems_of("01_grashof")[name]
    return marked(found, found.pose(given), **answers)


@pytest.mark.parametrize(
    ("typed", "status", "hint"),
    [
        ("102.89", "right", ""),
        ("103", "right", ""),
        ("−257,1°", "right", ""),
        ("462.9", "right", ""),
        ("1.796 rad", "right", ""),
        ("103.6", "wrong", "Close, but not within 0.5°"),
        ("-102.9", "wrong", "the sign is wrong"),
        ("1.796", "wrong", "the value in radians. Give it in degrees."),
        ("-130.7", "wrong", "other branch"),
        ("229.3", "wrong", "other branch"),
        ("102,890", "unreadable", "could mean"),
        (" ", "blank", ""),
    ],
)
def test_an_angle(typed, status, hint):
    mark = marks_of("close_the_loop", WIPER, b=typed)["b"]
    assert (mark.status, mark.earned) == (status, 2 * (status == "right")) and hint in mark.hint


def test_a_wrong_answer_of_no_known_kind_gets_no_guess():
    assert marks_of("close_the_loop", WIPER, b=17)["b"] == ("wrong", 0, "")


def test_a_slip_costs_its_marks_once():
    B, C = 50 * np.exp(1j * np.radians(60)), 200 + 150 * np.exp(1j * np.radians(-130.69))
    theta = np.angle(C - B, deg=True)
    marks = marks_of("close_the_loop", WIPER, a=RATIOS, b=-130.69, c=theta)
    assert [(m.status, m.earned) for m in marks.values()] == [
        ("right", 1),
        ("wrong", 0),
        ("carried", 1),
    ]
    assert marks_of("close_the_loop", WIPER, a=RATIOS, b=102.89, c=theta)["c"].status == "wrong"
    # The true answer still counts after a slip.
    assert marks_of("close_the_loop", WIPER, b=-130.69, c=36.03)["c"].status == "right"


def test_a_slip_that_closes_no_loop_carries_nothing():
    marks = marks_of("close_the_loop", WIPER, a=(90, 4, 1.333), b=5, c=36.03)
    assert [mark.status for mark in marks.values()] == ["wrong", "wrong", "right"]


def test_zeros_earn_nothing_and_a_turn_away_upsets_no_later_part():
    given = {"a1": 200, "a2": 60, "a3": 170, "a4": 140, "speed": 60}
    assert not any(m.earned for m in marks_of("swing_and_time", given, a=0, b=0, c=0).values())
    marks = marks_of("swing_and_time", given, a=50 + 360, b=70, c=20)
    assert [marks[letter].status for letter in "abc"] == ["wrong", "wrong", "carried"]


def test_a_class_follows_the_students_own_margin():
    given = {"a1": 170, "a2": 65, "a3": 95, "a4": 160, "psi": 90}
    marks = marks_of("classify", given, a=-20, b="triple-rocker", c="<b>")
    assert [mark.status for mark in marks.values()] == ["wrong", "carried", "unreadable"]


@pytest.mark.parametrize(
    ("design", "hint"),
    [
        ((260, 245), "at most 250 mm"),
        ((200, 120), "make a triple-rocker"),
        ((200, 200), "That swings 6"),
        ((111.8, 70.7), "transmission angle"),
        ((200, 1), "No machine"),
        ((-200, 180), "No machine"),
    ],
)
def test_a_design_that_misses_the_brief_is_told_why(design, hint):
    mark = marks_of("design_a_wiper", {"a4": 100, "swing": 60, "room": 250}, a=50, b=design)["b"]
    assert mark.status == "wrong" and hint in mark.hint


def test_after_a_design_of_their_own_the_examples_answer_is_wrong():
    given = {"a4": 100, "swing": 60, "room": 250}
    example = problems_of("01_grashof")["design_a_wiper"].pose(given).parts[2].key
    own = np.degrees(np.arccos((150**2 + 100**2 - 123.2**2) / (2 * 150 * 100)))
    for least, status in (own, "right"), (example, "wrong"):
        marks = marks_of("design_a_wiper", given, a=50, b=(173.2, 150), c=least)
        assert [mark.status for mark in marks.values()] == ["right", "right", status]


def bar(q, length, unit="mm"):
    view = q.figure("A bar.", unit=unit)
    view.link((0, 0), (length, 0))
    q.number("Measure it.", length, unit, measured=True)
    q.overlay.dot((2 * length, 0), label="secret")


@pytest.mark.parametrize(("length", "unit", "mm"), [(7, "mm", 1), (130, "mm", 1), (0.4, "m", 1000)])
def test_a_figure_is_true_to_its_scale_and_a_ruler_is_good_enough(length, unit, mm):
    question = problem(bar, "A bar", length=[length], unit=[unit]).draw(0)
    figure = question.drawing
    root = ElementTree.fromstring(figure.svg())
    first, last = (float(pin.get("cx")) for pin in root.findall(".//{*}circle"))
    assert (last - first) * 25.4 / 96 * figure.scale == pytest.approx(length * mm, rel=2e-3)
    assert (last - first) * question.asked()["ruler"]["step"] == pytest.approx(length, rel=2e-3)
    assert question.parts[0].boxes[0].within * mm / figure.scale == pytest.approx(1.5, abs=0.05)
    # What is drawn after the part still has its room, and only the solution shows it.
    assert first + 2 * (last - first) < float(root.get("width"))
    assert "secret" in figure.svg(solved=True) and "secret" not in json.dumps(question.asked())


@pytest.mark.parametrize("kind", ["space", "plot"])
def test_a_figure_in_space_or_a_graph_has_no_scale(kind):
    def write(q):
        view = q.figure("A <thing>.", kind=kind)
        view.box((1, 2, 3)) if kind == "space" else view.line([(0, 0), (90, 2)])
        q.number("How many?", 6)

    question = problem(write, "A thing").draw(0)
    root = ElementTree.fromstring(question.drawing.svg())
    assert question.drawing.scale is None and root.get("aria-label") == "A <thing>."
    assert len(root.findall(".//{*}path")) >= 6
    assert marked(problem(write, ""), question, a=6.01)["a"].status == "wrong"  # A count is exact.


@pytest.mark.parametrize(
    ("write", "message"),
    [
        (lambda q: None, "asks nothing"),
        (lambda q: q.require(False), "No sound numbers"),
        (lambda q: q.number("x", 2.0, mistakes={"Same.": 2.001}), "always gives the key"),
        (lambda q: q.number("x", np.nan), "no finite key"),
        (lambda q: q.number("x", 0.0, "mm"), "Give it within="),
        (lambda q: q.number("x", {"a": 1, "b": 2}, mistakes={"One.": 1}), "as many"),
        (lambda q: q.number("x", 5, "mm", measured=True), "has a scale"),
        (lambda q: q.choice("x", "c", ["a", "b"]), "one of the options"),
        (lambda q: q.step("x"), "after the part"),
        (lambda q: q.figure("A bar.", size=(400, 80)), "in size"),
    ],
)
def test_an_authors_slip_gets_a_clear_error(write, message):
    write.__name__ = "slip"
    with pytest.raises(ValueError, match=message):
        problem(write, "A slip").draw(0)


@pytest.mark.parametrize("ranges", [{}, {"length": 5}, {"length": []}, {"length": [1], "b": [2]}])
def test_each_argument_needs_its_range(ranges):
    with pytest.raises(ValueError, match="range"):
        problem(bar, "A bar", **ranges)


def test_a_draw_is_plain_json_and_the_same_for_the_same_seed():
    def write(q, point, step):
        q.number("x", point[0] + step + 1)

    made = problem(write, "", point=lambda rng: rng.integers(9, size=2), step=np.arange(3) * 0.1)
    givens = [made.draw(seed).given for seed in range(20)]
    assert json.loads(json.dumps(givens)) == givens == [made.draw(s).given for s in range(20)]
    assert {repr(given["step"]) for given in givens} == {"0", "0.1", "0.2"}


def test_numbers_print_as_by_hand():
    values = [1.5625, 145.04, 145.0, 0.000123456, 9.99996, -1e-17, 123456.7]
    assert " ".join(str(Number(x)) for x in values) == "1.563 145.0 145 0.0001235 10.000 0 123457"


def test_markdown_keeps_its_formulas_and_loses_its_html():
    page = html("| a | b |\n|---|---|\n| $|x|*y*$ | <script> |\n\n[x](javascript:alert(1))")
    assert r"<td>\(|x|*y*\)</td>" in page and "<script" not in page and "javascript:" not in page


@pytest.mark.parametrize("given", [None, [], {"a1": "<img>"}, WIPER | {"a2": 190}])
def test_kept_numbers_that_no_longer_fit_are_replaced_with_a_word(given):
    view = practice_view(problems_of("01_grashof")["close_the_loop"], {"given": given, "typed": 3})
    assert "new numbers" in view["note"] and view["given"] != given and "solution" not in view


def test_marking_loads_no_jupyter():
    code = "import sys; from kinlib import ask, problem; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"matplotlib", "ipywidgets", "IPython", "scipy", "mistune"} & set(loaded)
