"""`check` and `score`: the two calls of an exercise notebook."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from kinlib.course._exercise import Exercise
from kinlib.course._result import CheckResult, Score
from kinlib.course._sheet import COLLECTED, Check, stored_check
from kinlib.numeric._inputs import positive_number, whole_number

# In the notebook's own namespace: {name: its Exercise, or the chapter whose file has that}.
REGISTRY = "_kinlib_exercises"

Function = Callable[..., Any]
Draw = Callable[[np.random.Generator], Any]
Shape = tuple[int | None, ...]


def check(
    name: str,
    *,
    points: float = 1,
    draw: Draw | None = None,
    cases: Sequence[Any] = (),
    trials: int = 30,
    expect: Function | None = None,
    test: Function | None = None,
    shape: Shape | None = None,
    angle: bool = False,
    tolerance: float = 1e-6,
    mistakes: Mapping[str, Function] | None = None,
    forbid: Sequence[Any] = (),
    show: Function | None = None,
    seconds: float = 20,
    chapter: str | None = None,
) -> CheckResult:
    """Judge the notebook's function called `name`. Make this the last line of its cell.

    In a sheet, `check("swing", chapter="01_grashof")` runs the check that came with the course.
    The other arguments are for the author of a check.

    Inputs are tuples of arguments: `trials` of them from `draw(rng)`, then the edge `cases`.
    The answer must equal `expect(*inputs)` to the relative `tolerance` (in radians, and up to
    whole turns, if `angle`), or pass `test(answer, *inputs)`, whose `assert` messages are the
    hints, or both. With `shape`, the test gets a finite float array of that shape. None and NaN
    can be right only where `expect` gives them.

    `mistakes` maps a hint to a function that makes that mistake; the hint is given when the
    answer does the same on several inputs. An answer that calls anything in `forbid`, or takes
    over `seconds` in all, fails. `show(answer, *inputs)` returns a picture of the last answer
    judged, right or wrong.

    >>> def half_turn(turns):
    ...     return 180 * turns
    >>> result = check("half_turn", points=2, cases=[1, 3], expect=lambda turns: np.pi * turns)
    >>> print(result)
    ✗ half_turn: failed, 0 of 2 points
    The value is right in degrees. Return radians.
    half_turn(1)
    returned 180
    """
    if not isinstance(name, str):
        raise ValueError('check takes the name of the function, in quotes: check("answer", ...).')
    namespace = sys._getframe(1).f_globals
    if chapter is not None:
        if expect is not None or test is not None:
            raise ValueError(f"The check of {name} takes chapter=, or a test of its own, not both.")
        stored = stored_check(chapter, name)
        namespace.setdefault(REGISTRY, {})[name] = chapter
        return _judge_and_show(stored, namespace)
    if expect is None and test is None:
        raise ValueError(f"The check of {name} cannot fail. Give it expect=, test= or both.")
    exercise = Exercise(
        name,
        positive_number("points", points),
        draw,
        list(cases),
        whole_number("trials", trials, 1),
        expect,
        test,
        shape,
        angle,
        positive_number("tolerance", tolerance),
        dict(mistakes or {}),
        list(forbid),
        positive_number("seconds", seconds),
    )
    own = Check(exercise, show, namespace)
    if COLLECTED in namespace:
        namespace[COLLECTED][name] = own
        return CheckResult(name, exercise.points, "not attempted")
    namespace.setdefault(REGISTRY, {})[name] = exercise
    return _judge_and_show(own, namespace)


def score(chapter: str, *, out_of: float) -> Score:
    """Judge again every exercise whose check was run, so that no mark is stale, and add up.

    >>> def double(x):
    ...     return x + x
    >>> _ = check("double", points=2, cases=[1, 3], expect=lambda x: 2 * x)
    >>> score("01_grashof", out_of=2)
    Score: 2 of 2
    ✓ double: passed, 2 of 2 points
    Save this notebook, and hand in the file exercises/01_grashof.ipynb
    """
    namespace = sys._getframe(1).f_globals
    checks = [
        stored_check(known, name) if isinstance(known, str) else Check(known, None, namespace)
        for name, known in namespace.get(REGISTRY, {}).items()
    ]
    return Score(chapter, out_of, tuple(_judge(each, namespace) for each in checks))


def _judge(found: Check, answers: dict[str, Any]) -> CheckResult:
    if (name := found.exercise.name) in answers:
        found.namespace[name] = answers[name]  # A test may call its own answer again.
    return found.exercise.judge(answers)


def _judge_and_show(found: Check, answers: dict[str, Any]) -> CheckResult:
    result = _judge(found, answers)
    if found.show is not None and found.exercise.last is not None:
        _display(found.show, found.exercise.last, must_work=result.status == "passed")
    return result


def _display(show: Function, arguments: tuple[Any, ...], must_work: bool) -> None:
    from IPython.display import display

    try:
        with warnings.catch_warnings(action="ignore"):
            picture = show(*arguments)
        if picture is not None:
            display(picture)
    except Exception as error:  # A wrong answer may be past drawing; it already has its hint.
        if must_work:
            print(f"The answer is right, but could not be drawn: {error}", file=sys.stderr)
