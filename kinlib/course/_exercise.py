"""One exercise: its inputs, its test and its hints, and how an answer is judged by them."""

from __future__ import annotations

import contextlib
import copy
import functools
import os
import time
import traceback
import warnings
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from kinlib.course import _diagnosis
from kinlib.course._compare import same, shown, unusable, wrong_form
from kinlib.course._diagnosis import Guess, Trial
from kinlib.course._guard import Printout, Stopped, call_without, guarded, refuse_test, time_limit
from kinlib.course._result import CheckResult
from kinlib.numeric._inputs import finite_array


@dataclass
class Exercise:
    """The arguments of `check`, kept so that `score` can judge the latest answer."""

    name: str
    points: float
    draw: Callable[[np.random.Generator], Any] | None
    cases: Sequence[Any]
    trials: int
    expect: Callable[..., Any] | None
    test: Callable[..., Any] | None
    shape: tuple[int | None, ...] | None
    angle: bool
    tolerance: float
    mistakes: Mapping[str, Callable[..., Any]]
    forbid: Sequence[Any]
    seconds: float
    last: tuple[Any, ...] | None = None  # The answer and the inputs of the last call judged.

    def judge(self, namespace: dict[str, Any]) -> CheckResult:
        """Call the function of this name on each input, as far as the first that it fails."""
        function, self.last = namespace.get(self.name), None
        if function is None:
            return self._result("not attempted", f"Run the cell that defines {self.name} first.")
        if not callable(function):
            hint = f"{self.name} is no longer a function. Run the cell with its def again."
            return self._result("failed", hint)
        printout, details, all_inputs = Printout(), "", self._inputs()
        deadline, failure = time.monotonic() + self.seconds, None
        try:
            with guarded(namespace, printout), time_limit(self.seconds):
                refuse_test(function, self.test)
                for inputs in all_inputs:
                    printout.text, self.last = "", None
                    details = f"{self.name}({', '.join(map(shown, inputs))})"
                    answer = call_without(self.forbid, function, copy.deepcopy(inputs))
                    details += f"\nreturned {shown(answer)}"
                    hint, self.last = self._fault(answer, inputs, self._expected(inputs))
                    if hint:
                        failure = inputs, answer
                        break
                else:
                    return self._result("passed")
        except NotImplementedError:
            hint = "Write your answer in place of the raise, run that cell, then run this one."
            return self._result("not attempted", hint)
        except Stopped as stop:
            hint = str(stop)
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # SystemExit too.
            hint, failure = _raised(error, function), (inputs, error)
        if failure and (named := self._name_slip(namespace, *failure, all_inputs, deadline)):
            if isinstance(failure[1], BaseException):  # Its own advice may contradict the hint.
                details += f"\nraised {type(failure[1]).__name__}"
            hint = named
        printed = f"\nand printed {printout.text.rstrip()}" if printout.text else ""
        return self._result("failed", hint, details + printed)

    def _result(self, status: str, hint: str = "", details: str = "") -> CheckResult:
        return CheckResult(self.name, self.points, status, hint, details)

    def _inputs(self) -> list[tuple[Any, ...]]:
        """The drawn inputs, then the edge cases: a slip is easier to name on ordinary ones."""
        seed = zlib.crc32(f"{os.environ.get('KINLIB_SEED', '')}:{self.name}".encode())
        rng = np.random.default_rng(seed)
        with warnings.catch_warnings(action="ignore"):  # The student did not choose these numbers.
            drawn = [self.draw(rng) for _ in range(self.trials)] if self.draw else []
        found = [case if isinstance(case, tuple) else (case,) for case in [*drawn, *self.cases]]
        return found or [()]

    def _expected(self, inputs: tuple[Any, ...]) -> Any:
        return None if self.expect is None else self.expect(*copy.deepcopy(inputs))

    def _trial(self, inputs: tuple[Any, ...], answer: Any) -> Trial:
        expected = self._expected(inputs)

        def accepts(value: Any) -> bool:
            return not (isinstance(value, Exception) or self._fault(value, inputs, expected)[0])

        return Trial(inputs, answer, expected, accepts)

    def _fault(
        self, answer: Any, inputs: tuple[Any, ...], expected: Any
    ) -> tuple[str, tuple[Any, ...] | None]:
        """What is wrong with this answer, or "", and the arguments for `show`, if it has a form."""
        if self.expect is None:
            if hint := unusable(answer, self.shape is not None):
                return hint, None
        elif not same(answer, expected, self.tolerance, self.angle):
            hint = wrong_form(answer, expected) or self._failed_test(answer, inputs)
            plain = f"That is not right for this input, where it should be {shown(expected)}."
            return hint or plain, (answer, *inputs)
        if self.shape is not None:
            try:
                answer = finite_array("What it returns", answer, self.shape)
            except ValueError as error:
                return str(error), None
        return self._failed_test(answer, inputs), (answer, *inputs)

    def _failed_test(self, answer: Any, inputs: tuple[Any, ...]) -> str:
        try:
            verdict = None if self.test is None else self.test(answer, *copy.deepcopy(inputs))
        except (AssertionError, ValueError) as error:
            return str(error) or "It does not meet the statement's conditions for this input."
        except Exception as error:
            return f"What it returns does not have the form that the statement asks for ({error})."
        if isinstance(verdict, str):
            return verdict
        return "" if verdict is None or verdict else "It is not right for this input."

    def _name_slip(
        self,
        namespace: dict[str, Any],
        inputs: tuple[Any, ...],
        answer: Any,
        all_inputs: list[tuple[Any, ...]],
        deadline: float,
    ) -> str:
        """The misconception behind this failure, if one is found in the time that is left."""
        function, left = namespace[self.name], max(deadline - time.monotonic(), 0.1)

        @functools.cache
        def trials() -> list[Trial]:
            return [self._trial(x, _diagnosis.outcome(function, x)) for x in all_inputs]

        # The verdict is in: nothing that the answer does on other inputs may change it.
        any_accident = contextlib.suppress(Stopped, SystemExit, Exception)
        with any_accident, guarded(namespace, Printout()), time_limit(left):
            failure = self._trial(inputs, answer)
            return _diagnosis.diagnose(self._guesses(function, failure), failure, trials)
        return ""

    def _guesses(self, function: Callable[..., Any], failure: Trial) -> Iterator[Guess]:
        yield from _diagnosis.listed_mistakes(self.mistakes, self.tolerance, self.angle)
        yield from _diagnosis.unit_slips()
        if self.expect is not None:  # A search for a design may never end on converted arguments.
            yield from _diagnosis.value_slips(self.angle)
            yield from _diagnosis.argument_slips(function, failure)


def _raised(error: BaseException, function: Callable[..., Any]) -> str:
    """The error, and the line of the answer that it came from."""
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    lines = [f.line for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
    where = f" at the line: {lines[-1]}" if lines and lines[-1] else "."
    return f"It raised {type(error).__name__} ({str(error)[:300]}){where}"
