"""Names the misconception behind a wrong answer, but only one that fits several inputs."""

from __future__ import annotations

import copy
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from kinlib.course._compare import numbers, same


@dataclass(frozen=True)
class Trial:
    """One call of the student's function. `answer` is what it returned, or the error it raised."""

    inputs: tuple[Any, ...]
    answer: Any
    expected: Any  # None where the exercise has only a test.
    accepts: Callable[[Any], bool]  # Whether a value would be a right answer to these inputs.


Guess = tuple[str, Callable[[Trial], bool]]  # A hint, and whether it explains one trial.


def diagnose(guesses: Iterable[Guess], failure: Trial, trials: Callable[[], list[Trial]]) -> str:
    """The hint of the guess that explains this failure and most of the others, or ""."""
    # Over half of the failures are enough, since the answer may have a second fault elsewhere.
    best, most = "", 0.5
    for hint, explains in guesses:
        fits = partial(_holds, explains)
        if fits(failure) and (share := _share_explained(fits, failure, trials())) > most:
            best, most = hint, share
            if share == 1:
                break
    return best


def _holds(explains: Callable[[Trial], bool], trial: Trial) -> bool:
    try:
        return bool(explains(trial))
    except Exception:  # The guess makes no sense for this answer.
        return False


def _share_explained(fits: Callable[[Trial], bool], failure: Trial, trials: list[Trial]) -> float:
    """Of the failures. A guess that fits only one, or may fit by chance, must fit every trial."""
    if not _could_be_chance(failure.answer):
        hits = [fits(trial) for trial in trials if not trial.accepts(trial.answer)]
        if sum(hits) >= 2 or isinstance(failure.answer, Exception):  # Its words are evidence.
            return sum(hits) / len(hits)
    return float(all(map(fits, trials)))


def _could_be_chance(answer: Any) -> bool:
    """A count, a name or a yes or no agrees with many a mistake on a few inputs."""
    array = numbers(answer)
    return not isinstance(answer, Exception) if array is None else bool(np.all(array % 1 == 0))


def outcome(function: Callable[..., Any], inputs: tuple[Any, ...]) -> Any:
    """What the function returns for a copy of these inputs, or the error that it raises."""
    try:
        return function(*copy.deepcopy(inputs))
    except Exception as error:
        return error


def listed_mistakes(
    mistakes: Mapping[str, Callable[..., Any]], tolerance: float, angle: bool
) -> Iterator[Guess]:
    """The answer does what one of the author's mistaken functions does."""

    def does_as(mistaken: Callable[..., Any], trial: Trial) -> bool:
        pair = trial.answer, outcome(mistaken, trial.inputs)
        if any(isinstance(one, Exception) for one in pair):
            return len({re.sub(r"\d", "", repr(one)) for one in pair}) == 1
        # A division by zero gives NaN or either infinity, by the order of the arithmetic.
        both_broke = all(map(_is_not_finite, pair)) and not trial.accepts(pair[1])
        return both_broke or same(*pair, tolerance, angle)

    return ((hint, partial(does_as, mistaken)) for hint, mistaken in mistakes.items())


def _is_not_finite(value: Any) -> bool:
    return (array := numbers(value)) is not None and not np.isfinite(array).all()


def unit_slips() -> Iterator[Guess]:
    """The answer is right, in the other unit of angle."""
    yield "The value is right in degrees. Return radians.", _mended_by(np.radians)
    yield "The value is right in radians, but degrees were asked for.", _mended_by(np.degrees)


def value_slips(angle: bool) -> Iterator[Guess]:
    """The slips that any answer with one expected value can have."""
    yield "The size is right, but the sign is flipped.", _mended_by(np.negative)
    if angle:
        hint = "It is half a turn off. Use arctan2(y, x), and mind the signs."
        yield hint, _mended_by(lambda got: got + np.pi)
    hint = "It is close, but not close enough. Do not round, and do not approximate."
    yield hint, lambda trial: same(trial.answer, trial.expected, 2e-3, angle)


def _mended_by(mend: Callable[[Any], Any]) -> Callable[[Trial], bool]:
    return lambda trial: trial.accepts(mend(numbers(trial.answer)))


def argument_slips(function: Callable[..., Any], failure: Trial) -> Iterator[Guess]:
    """The answer comes right when some of its arguments are put into the other unit of angle."""

    def comes_right(places: tuple[int, ...], convert: Any, back: Any, trial: Trial) -> bool:
        inputs = tuple(convert(x) if k in places else x for k, x in enumerate(trial.inputs))
        answer = outcome(function, inputs)
        return trial.accepts(answer) or trial.accepts(back(answer))

    if _could_be_chance(failure.expected) or _is_not_finite(failure.expected):
        return  # A count, a yes or no, or "there is none" could come right for any argument.
    for places in _subsets([k for k, x in enumerate(failure.inputs) if numbers(x) is not None]):
        *others, last = (str(k + 1) for k in places)
        which = f"arguments {', '.join(others)} and {last}" if others else f"argument {last}"
        for read, given in (np.degrees, np.radians), (np.radians, np.degrees):
            hint = f"It reads {which} as {read.__name__}, but it is given {given.__name__}."
            yield hint, partial(comes_right, places, read, given)


def _subsets(places: list[int]) -> Iterator[tuple[int, ...]]:
    """The smallest first. Of many arguments, only each alone and all together."""
    sizes = range(1, len(places) + 1) if len(places) <= 6 else (1, len(places))
    for size in sizes:
        yield from itertools.combinations(places, size)
