"""`check` and `score`: every right form passes, and no accident earns marks or does harm."""

import signal
import sys
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kinlib import check, score
from kinlib.numeric import Dual
from kinlib.planar import FourBar, Linkage, pin


def judged(answer, **options):
    """The result of a check in a notebook of its own, by default of the angle of (x, y)."""
    usual = {"draw": lambda rng: tuple(rng.uniform(-1, 1, 2)), "expect": np.arctan2, "angle": True}
    namespace = {"check": check, "f": answer, "options": usual | options}
    return eval("check('f', points=2, **options)", namespace)


def forever(*_):
    while True:
        try:  # noqa: SIM105
            sum(range(100))
        except Exception:
            pass


def blank(*_):
    raise NotImplementedError


@pytest.mark.parametrize(
    "answer",
    [
        np.arctan2,
        lambda y, x: np.arctan2(y, x) - 2 * np.pi,
        lambda y, x: [float(np.angle(complex(x, y)))],
        lambda y, x: print("x" * 10**6) or np.arctan2(y, x),
    ],
)
def test_right_forms_pass(answer, capsys):
    result = judged(answer)
    assert (result.status, result.earned, repr(result)) == ("passed", 2, "2")
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("answer", "hint"),
    [
        (lambda y, x: np.degrees(np.arctan2(y, x)), "right in degrees"),
        (lambda y, x: -np.arctan2(y, x), "sign is flipped"),
        (lambda y, x: np.arctan(y / x), "half a turn"),
        (lambda y, x: np.arctan2(y, x).round(3), "Do not round"),
        (lambda y, x: None, "returned None"),
        (lambda y, x: np.sqrt(-1.0), "returned NaN"),
        (lambda y, x: np.array([]), r"shape (0,)"),
        (lambda y, x: "north", "real numbers"),
        (lambda y, x: 1j, "real numbers"),
        (lambda y, x: Dual(y, x), ".dual"),
        (lambda y, x: 1 / 0, "ZeroDivisionError"),
        (lambda y, x: sys.exit(), "SystemExit"),
        (lambda y, x: input(), "waits for input"),
        (lambda: 0, "TypeError"),
        (forever, "still running"),
        (0.5, "no longer a function"),
    ],
)
def test_a_failure_earns_nothing_and_says_why(answer, hint):
    result = judged(answer, seconds=0.3 if answer is forever else 20)
    assert (result.status, repr(result)) == ("failed", "0") and hint in result.hint


@pytest.mark.parametrize(("value", "hint"), [(np.inf, "returned infinity"), (np.nan, "NaN")])
def test_an_answer_that_is_not_finite_never_reaches_the_test(value, hint):
    result = judged(lambda y, x: [1, value], expect=None, shape=(2,), test=lambda *_: True)
    assert result.status == "failed" and hint in result.hint


def test_an_endless_loop_is_stopped_where_there_is_no_alarm(monkeypatch):
    monkeypatch.delattr(signal, "setitimer", raising=False)
    assert "still running" in judged(forever, seconds=0.2).hint


def test_exit_does_not_reach_the_kernel():
    ended = []
    namespace = {"check": check, "exit": lambda: ended.append(True)}
    exec("def f(): exit()\nresult = check('f', expect=lambda: 1)", namespace)
    assert "exit()" in namespace["result"].hint and not ended
    namespace["exit"]()
    assert ended


def test_a_blank_is_not_attempted():
    assert judged(blank).status == judged(None).status == "not attempted"


def test_a_failure_shows_the_call_as_text():
    result = judged(lambda y, x: print("<script>") or "<img>", draw=None, cases=[(1.0, 2.0)])
    assert result.details == "f(1.0, 2.0)\nreturned '<img>'\nand printed <script>"
    assert "<script>" not in result._repr_html_() and "<img>" not in result._repr_html_()


def test_an_answer_cannot_pass_by_changing_its_input():
    def wipe(x):
        x[:] = 0
        return x

    assert judged(wipe, draw=lambda rng: rng.random(3), expect=lambda x: 2 * x).status == "failed"


@pytest.mark.parametrize(
    ("forbidden", "use"),
    [
        (FourBar, lambda: FourBar(4, 1, 3.5, 3)),
        (FourBar.kind, lambda: FourBar(4, 1, 3.5, 3).kind),
        (FourBar.from_freudenstein, lambda: FourBar.from_freudenstein(1, 2, 2)),
        (np.linalg.lstsq, lambda: np.linalg.lstsq(np.eye(2), np.ones(2))),
        (sorted, lambda: sorted("ab")),
    ],
)
def test_forbidden_help_earns_nothing(forbidden, use):
    assert "It uses" in judged(lambda y, x: use() and np.arctan2(y, x), forbid=[forbidden]).hint
    assert judged(np.arctan2, forbid=[forbidden]).status == "passed"


def test_a_forbidden_class_may_hold_members_that_are_not_functions():
    class Generic:
        __class_getitem__ = classmethod(type(list[int]))  # SciPy 1.18's Rotation has this.
        unreadable = property()

        def angle(self, y, x):
            return np.arctan2(y, x)

    assert judged(np.arctan2, forbid=[Generic]).status == "passed"
    assert "It uses Generic" in judged(Generic().angle, forbid=[Generic]).hint


def test_a_students_own_class_is_not_taken_for_a_forbidden_one():
    @dataclass(frozen=True)
    class Lengths:
        a1: float
        a2: float
        a3: float
        a4: float

        def __post_init__(self):
            pass

    answer = lambda y, x: Lengths(4, 1, 3.5, 3) and np.arctan2(y, x)  # noqa: E731
    assert judged(answer, forbid=[FourBar]).status == "passed"


def test_a_sheets_own_copy_of_a_forbidden_helper_is_forbidden_too():
    helper, own = "def angle(y, x):\n    return np.arctan2(y, x)", "def angle(*p): return f(*p)"
    checks, sheet, honest = {"np": np}, {"np": np}, {"f": np.arctan2}
    for source, namespace in (helper, checks), ("\n\n" + helper, sheet), (own, honest):
        exec(source, namespace)
    assert "It uses angle" in judged(sheet["angle"], forbid=[checks["angle"]]).hint
    assert judged(honest["angle"], forbid=[checks["angle"]]).status == "passed"


def test_an_answer_cannot_try_its_guesses_on_the_test():
    namespace = {"check": check}
    exec(
        "def test_root(k, n): return k * k == n\n"
        "def fits(k, n): return test_root(k, n)\n"
        "def f(n): return next(k for k in range(n) if fits(k, n))\n"
        "def g(n): return n**0.5\n"
        "found = [check(name, cases=[4, 9], test=test_root) for name in 'fg']",
        namespace,
    )
    searched, worked = namespace["found"]
    assert "It uses test_root" in searched.hint and worked.status == "passed"


def test_a_count_that_fits_a_mistake_on_some_inputs_is_not_called_that_mistake():
    options = {"draw": None, "cases": [2, 0, 3, 4], "expect": lambda n: n + 1, "angle": False}
    options["mistakes"] = {"Doubled.": lambda n: 2 * n, "Squared.": lambda n: n * n}
    assert judged(lambda n: n * n, **options).hint == "Squared."
    assert "should be 3" in judged(lambda n: 2**n - (n == 0), **options).hint


def test_a_mistake_is_named_in_spite_of_a_second_fault_at_an_edge_case():
    options = {"cases": [(0.0, 0.0)], "mistakes": {"Exchanged.": lambda y, x: np.arctan2(x, y)}}
    assert judged(lambda y, x: np.arctan2(x, y) + 0 / float(x), **options).hint == "Exchanged."


def test_of_two_mistakes_the_one_that_fits_more_inputs_is_named():
    options = {"draw": None, "cases": [0.3, 0.7, 0.9, -0.6], "expect": np.sin}
    options["mistakes"] = {"Doubled.": lambda x: 2 * x, "Doubled, no sign.": lambda x: abs(2 * x)}
    assert judged(lambda x: abs(2 * x), **options).hint == "Doubled, no sign."


def test_a_mistake_may_raise():
    def fails(words):
        def answer(y, x):
            raise RuntimeError(words)

        return answer

    mistakes = {"Damp the steps.": fails("It ran away after 3 steps.")}
    result = judged(fails("It ran away after 12 steps."), mistakes=mistakes)
    assert result.hint == "Damp the steps." and "raised RuntimeError" in result.details
    assert "It raised RuntimeError" in judged(fails("Something else."), mistakes=mistakes).hint

    def fails_once(y, x):
        return np.arctan2(y, x) if x else fails("It ran away after 5 steps.")(y, x)

    assert judged(fails_once, cases=[(1, 0)], mistakes=mistakes).hint == "Damp the steps."


@pytest.mark.parametrize("accident", [forever, blank, lambda: sys.exit(), lambda: input()])
def test_an_accident_while_the_hint_is_sought_leaves_the_first_failure(accident):
    options = {"draw": None, "cases": [0.5, 1.5], "expect": np.sin, "seconds": 1}
    result = judged(lambda x: -np.sin(x) if x == 0.5 else accident(), **options)
    assert result.status == "failed" and "should be 0.479" in result.hint


def tip(*angles):
    return np.array([np.cos(np.cumsum(angles)).sum(), np.sin(np.cumsum(angles)).sum()])


@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.sets(st.integers(0, 3), min_size=1), st.booleans())
def test_a_slip_of_units_is_named_in_any_arguments_and_either_direction(places, in_degrees):
    def converted(*angles):
        return tip(*(np.radians(x) if k in places else x for k, x in enumerate(angles)))

    answer, expect = (tip, converted) if in_degrees else (converted, tip)
    options = {"draw": lambda rng: tuple(rng.uniform(0.5, 3, 4)), "trials": 3, "angle": False}
    hint = judged(answer, expect=expect, **options).hint
    assert {int(c) - 1 for c in hint if c.isdigit()} == places
    assert hint.endswith("given degrees." if in_degrees else "given radians.")


def test_a_slip_of_units_is_named_within_one_array_and_on_one_input():
    options = {"draw": None, "cases": [([30, 60],)], "expect": lambda q: tip(*np.radians(q))}
    assert "argument 1 as radians" in judged(lambda q: tip(*q), angle=False, **options).hint


def test_degrees_are_named_where_there_is_only_a_test():
    options = {"expect": None, "test": lambda angle, y, x: np.isclose(np.tan(angle), y / x)}
    assert "right in degrees" in judged(lambda y, x: np.degrees(np.arctan(y / x)), **options).hint


def test_units_are_not_blamed_where_there_should_be_no_answer():
    options = {"draw": None, "cases": [1.2, 1.4], "expect": np.arccos}
    assert "should be nan" in judged(lambda x: np.arccos(x / 2), **options).hint


def test_a_test_that_trips_on_an_answer_fails_it_with_words():
    def bare(answer, y, x):
        raise AssertionError

    for test in bare, (lambda answer, y, x: answer[3]), (lambda answer, y, x: np.False_):
        result = judged(np.arctan2, expect=None, test=test)
        assert result.status == "failed" and len(result.hint.split()) > 5


def test_inputs_repeat_until_the_seed_changes(monkeypatch):
    first, again = (judged(lambda y, x: 9).details for _ in range(2))
    monkeypatch.setenv("KINLIB_SEED", "other")
    assert first == again != judged(lambda y, x: 9).details


def test_a_check_that_cannot_fail_is_refused():
    with pytest.raises(ValueError, match="cannot fail"):
        judged(np.arctan2, expect=None)


def test_the_score_judges_the_latest_answers_and_misses_unrun_checks():
    namespace = {"check": check, "score": score, "f": lambda: 1}
    exec("check('f', points=2, expect=lambda: 1)", namespace)
    assert eval("score('01_grashof', out_of=2)", namespace).earned == 2
    namespace["f"] = lambda: 3
    text = repr(eval("score('01_grashof', out_of=5)", namespace))
    assert "0 of 5" in text and "worth 3 were not run" in text
    assert "exercises/01_grashof.ipynb" in text


def test_a_warning_about_drawn_numbers_does_not_reach_the_student(capsys):
    def nearly_a_parallelogram(*_):
        corners = [(0, 0), (-22.98, 19.28), (-2.28, 96.56), (20.71, 77.27)]
        return len(Linkage([pin((k, (k + 1) % 4), corners[k]) for k in range(4)]).joints)

    with pytest.warns(UserWarning, match="change point"):
        nearly_a_parallelogram()
    namespace = {"check": check, "same": lambda x: x, "f": nearly_a_parallelogram}
    assert eval("check('same', draw=f, trials=1, expect=f, show=f)", namespace).status == "passed"
    assert capsys.readouterr().err == ""
