"""Whatever is typed, it is read as the number that was meant, or gets a message."""

import math

import pytest
from hypothesis import strategies as st

from kinlib.course._problems.marking import mark
from kinlib.course._problems.typed import Unreadable, read_number
from tests.course.problems.course_problems import problems_of
from tests.fuzz.fuzzing import damaged, fuzz, pick

PIECES = [*"0123456789.,-−+e/ ^×π°'=½²⁻\0\n", "10", "000", "999", "mm", "rad", "/s", "pi", "<b>"]
UNITS = ["", "mm", "°", "rad/s", "N·m"]


def test_any_text_is_a_finite_number_or_a_message_that_does_not_repeat_it():
    def check(draw):
        pieces = st.lists(st.sampled_from(PIECES), max_size=9).map("".join)
        spoiled = damaged(draw, b"-1,234.5e-2 mm").decode("utf-8", "surrogateescape")
        text = draw(pieces | st.text(max_size=70) | st.just(spoiled))
        try:
            assert math.isfinite(read_number(text, pick(draw, UNITS)))
        except Unreadable as error:
            assert str(error).endswith(".") and "<" not in str(error)
            return "refused"
        return "read"

    fuzz(check, 600)


def test_a_number_is_never_misread():
    def check(draw):
        value = draw(st.integers(-(10**7), 10**7)) / 10 ** draw(st.integers(0, 4))
        form = pick(draw, [".4f", ",.4f", ".8e", ".9g", ",.9g"])
        groups, point = pick(draw, [",.", ".,", " ,", " .", "'."])
        marks = {",": groups, ".": point, "-": pick(draw, "-−–")}
        text = format(value, form).translate(str.maketrans(marks))
        if text.count(".") == 1 and groups == "." and "," not in text:
            return "a lone point is a decimal point"
        unit, size = pick(draw, [("", 1), (" mm", 1), ("cm", 10), (" m", 1000)])
        try:
            assert read_number(text + unit, "mm") == pytest.approx(value * size, rel=1e-9)
        except Unreadable as error:
            assert "could mean" in str(error) and len(text.partition(",")[2]) == 3
            return "ambiguous"
        return "read"

    fuzz(check, 400)


def test_any_numbers_are_marked_without_a_fault():
    problems = list(problems_of("01_grashof").values())
    numbers = st.floats(-1e99, 1e99).map(repr) | st.sampled_from(["0", "-1", "90", "150", "", "x"])

    def check(draw):
        problem = pick(draw, problems)
        question = problem.draw(draw(st.integers(0, 9)))
        typed = {
            part.letter: [draw(numbers) for _ in part.boxes] or [pick(draw, part.options)]
            for part in question.parts
        }
        marks = mark(problem, question, typed)
        assert all(marks[part.letter].earned in (0, part.points) for part in question.parts)
        return marks["b"].status

    fuzz(check, 150)
