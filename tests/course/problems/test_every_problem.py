"""What must hold of every problem in solutions/problems/, in each of a few hundred draws.

A chapter adds only `routes/NN_name.py`. For each problem that has a function of the same name,
which takes the drawn numbers, asserts that they make a sound machine, and returns an answer for
each part, found by another method than the problem's. Where many are right, it gives its own.
"""

import functools
import re
import runpy
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from kincourse.authoring.problems import practice_files, read_source
from tests.course.problems.course_problems import SOURCES, as_typed, marked, problems_of
from tests.course_files import ROOT

DRAWS = 250
ALL = [(path.stem, name) for path in SOURCES for name in problems_of(path.stem)]


@functools.cache
def routes(chapter):
    return runpy.run_path(str(Path(__file__).parent / "routes" / f"{chapter}.py"))


@pytest.fixture(scope="module", params=ALL, ids="-".join)
def drawn(request):
    chapter, name = request.param
    problem = problems_of(chapter)[name]
    return chapter, problem, [problem.draw(seed) for seed in range(DRAWS)]


def statuses(problem, question, answers):
    marks = marked(problem, question, **dict(zip("abcdefgh", answers)))
    return [mark.status for mark in marks.values()]


def test_each_machine_is_sound_and_its_key_agrees_with_another_route(drawn):
    chapter, problem, questions = drawn
    for question in questions:
        answers = routes(chapter)[problem.name](**question.given)
        assert statuses(problem, question, answers) == ["right"] * len(answers), question.given
        for part, answer in zip(question.parts, answers):
            if part.test:
                break  # From here on the route follows its own design.
            found = answer if part.options else tuple(map(float, as_typed(answer)))
            assert part.is_near(found, part.key, slack=0.1), (question.given, part.letter, found)


def test_the_solution_redone_from_its_own_rounded_figures_passes(drawn):
    _, problem, questions = drawn
    for question in questions:
        for part in problem.pose(question.given, pencil=True).parts:
            copied = part.key if part.options else [key.printed() for key in part.key]
            # Each by itself, or else a drift would pass as a slip that is carried forward.
            mark = marked(problem, question, **{part.letter: copied})[part.letter]
            assert mark.status == "right", (question.given, part.letter, mark)


def test_each_known_mistake_fails_and_is_named(drawn):
    _, problem, questions = drawn
    known, named = set(), set()
    for question in questions:
        for part in question.parts:
            for hint, wrong in part.mistakes.items():
                mark = marked(problem, question, **{part.letter: wrong})[part.letter]
                assert mark.status == "wrong" and mark.hint in part.mistakes, question.given
                known.add(hint)
                named.add(mark.hint)
    assert known and named == known


def test_it_is_an_examination_question_that_no_constant_answers(drawn):
    _, problem, questions = drawn
    (points,) = {tuple(part.points for part in question.parts) for question in questions}
    assert 2 <= len(points) <= 4
    assert len({repr(question.given) for question in questions}) >= 60
    for parts in zip(*(question.parts for question in questions)):
        assert all(part.steps for part in parts), f"({parts[0].letter}) has no worked solution."
        for guess in parts[:10] if not parts[0].test else []:
            hits = sum(part.is_near(guess.key, part.key) for part in parts)
            assert hits <= 0.75 * DRAWS, f"({guess.letter}) is nearly always {guess.answer}."


def test_its_words_hold_no_raw_number_or_open_formula(drawn):
    for question in drawn[2]:
        texts = [question.statement, question.solution]
        texts += [text for part in question.parts for text in (part.prompt, *part.mistakes)]
        for text in texts:
            raw = re.search(r"\.\d{9}|\de-\d|\b(nan|inf|np\.\w+)\b|[\0-\t\v-\x1f]|[-+][-−]\d", text)
            assert not raw, f"Use q.rounded, a raw string or {{x:p}}, for {raw[0]!r} in: {text}"
            assert text.count("$") % 2 == 0 and text.count("{") == text.count("}"), text


def test_its_figure_has_its_labels_in_view(drawn):
    for question in drawn[2][:25]:
        assert question.drawing, "A problem has a figure."
        root = ElementTree.fromstring(question.drawing.svg(solved=True))
        size = np.array([root.get("width"), root.get("height")], float)
        for label in root.findall(".//{*}text"):
            place = np.array([label.get("x"), label.get("y")], float)
            assert (place >= 5).all() and (place <= size - 5).all(), (question.given, label.text)


@pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
def test_the_students_sheet_is_up_to_date(source):
    for path, content in practice_files(read_source(ROOT, source.stem)).items():
        assert (ROOT / path).read_bytes() == content, f"Run: python start.py refresh {source.stem}"
