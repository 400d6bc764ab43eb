"""Every solution earns full marks, a blank none, and a plausible slip its own hint."""

import ast
import contextlib
import functools
import runpy

import nbformat
import numpy as np
import pytest

from kincourse.authoring.sources import exercises_from, mark_cells
from kinlib.course._check import REGISTRY
from tests.course_files import EXERCISES, ROOT, cells

pytestmark = pytest.mark.parametrize("chapter", EXERCISES)


@functools.cache
def run(folder, chapter):
    """The notebook's namespace after its last cell, and that cell's value."""
    namespace = {"__name__": "__main__"}
    *sources, last = (cell["source"] for cell in cells(folder, chapter, "code"))
    with contextlib.chdir(ROOT / folder):
        for source in sources:
            exec(source, namespace)
        return namespace, eval(compile(ast.parse(last, mode="eval"), chapter, "eval"), namespace)


def judge(chapter, name, answer):
    namespace, _ = run("solutions", chapter)
    with contextlib.chdir(ROOT / "solutions"):
        return namespace[REGISTRY][name].judge(namespace | {name: answer})


def listed(chapter, kind):
    return runpy.run_path(str(ROOT / "tests/chapters/wrong_answers" / f"{chapter}.py")).get(
        kind, []
    )


def answers(chapter, kind):
    """A chapter's WRONG or RIGHT answers, each given the solution as its first argument."""
    namespace, _ = run("solutions", chapter)
    for name, function, *hint in listed(chapter, kind):
        yield name, functools.partial(function, namespace[name]), *hint


def test_solutions_earn_full_marks(chapter):
    _, score = run("solutions", chapter)
    assert len(score.results) >= 6
    assert score.earned == score.out_of > 0, "\n".join(map(str, score.results))


@pytest.mark.parametrize("seed", ["a", "b", "c"])
def test_solutions_pass_on_other_drawn_inputs(chapter, seed, monkeypatch):
    namespace, _ = run("solutions", chapter)
    monkeypatch.setenv("KINLIB_SEED", seed)
    for name in namespace[REGISTRY]:
        result = judge(chapter, name, namespace[name])
        assert result.status == "passed", str(result)


def test_blanks_earn_nothing(chapter):
    _, score = run("exercises", chapter)
    assert {result.status for result in score.results} == {"not attempted"}
    assert score.earned == 0


def test_empty_and_memorized_answers_earn_nothing(chapter):
    namespace, _ = run("solutions", chapter)
    for name, exercise in namespace[REGISTRY].items():
        useless = [None, np.nan, np.array([]), [], 0, True, ""]
        if exercise.draw:
            with contextlib.chdir(ROOT / "solutions"):
                useless.append(namespace[name](*exercise._inputs()[0]))
        for value in useless:
            result = judge(chapter, name, lambda *_, value=value: value)
            assert result.status == "failed" and result.hint, f"{name} accepts {value!r}"


def test_each_exercise_names_a_plausible_slip(chapter):
    wrong = list(answers(chapter, "WRONG"))
    assert {name for name, *_ in wrong} == set(run("solutions", chapter)[0][REGISTRY])
    for name, answer, hint, *wrong_causes in wrong:
        result = judge(chapter, name, answer)
        assert result.status == "failed" and hint in result.hint, str(result)
        assert not any(cause in result.hint for cause in wrong_causes), str(result)


def test_an_answer_cannot_lean_on_the_check(chapter):
    """Not in today's sheet, nor in one that has its checks in it, as the solutions do."""
    for name, helper, code in listed(chapter, "LEANING"):
        for folder, hint in ("exercises", f"'{helper}' is not defined"), ("solutions", "It uses"):
            namespace = dict(run(folder, chapter)[0])
            exec(code, namespace)
            result = judge(chapter, name, namespace[name])
            assert result.status == "failed" and hint in result.hint, str(result)


def test_other_right_forms_pass(chapter):
    right = list(answers(chapter, "RIGHT"))
    assert right
    for name, answer in right:
        result = judge(chapter, name, answer)
        assert result.status == "passed", str(result)


def test_exercises_have_not_drifted_from_solutions(chapter):
    stored, solution, exercises = (
        nbformat.read(ROOT / folder / f"{chapter}.ipynb", as_version=4)
        for folder in ("solutions", "solutions", "exercises")
    )
    mark_cells(solution, chapter)
    assert solution == stored and exercises_from(solution) == exercises, "Run: kinlib refresh"
    assert "SOLUTION" not in nbformat.writes(exercises)
