"""Whether an answer is the expected one in some right form, and if not, what is wrong with it."""

from __future__ import annotations

import reprlib
from typing import Any

import numpy as np

from kinlib.numeric import Dual
from kinlib.numeric._inputs import Floats, real_array


def same(answer: Any, expected: Any, tolerance: float, angle: bool) -> bool:
    """Numbers agree to `tolerance`, relative to the largest expected; angles up to whole turns."""
    if expected is None or answer is None:
        return answer is expected
    if isinstance(expected, str):
        return isinstance(answer, str) and answer.strip().lower() == expected.lower()
    got, wanted = numbers(answer), numbers(expected)
    if wanted is None:  # Parts of different kinds or shapes: compare them one by one.
        parts = list(answer) if isinstance(answer, tuple | list | np.ndarray) else []
        return len(parts) == len(expected) and all(
            same(part, goal, tolerance, angle) for part, goal in zip(parts, expected)
        )
    if got is None or got.squeeze().shape != wanted.squeeze().shape:
        return False
    got, finite = got.reshape(wanted.shape), np.isfinite(wanted)
    if not np.array_equal(got[~finite], wanted[~finite], equal_nan=True):
        return False
    error, size = got[finite] - wanted[finite], np.abs(wanted[finite]).max(initial=0)
    if angle:
        error, size = (error + np.pi) % (2 * np.pi) - np.pi, 1
    # Round-off in an answer that should be zero is not an error.
    return bool(np.all(np.abs(error) <= max(tolerance * size, min(tolerance, 1e-9))))


def numbers(value: Any) -> Floats | None:
    """The value as an array of floats, or None if it is not one."""
    try:
        return real_array("", value)
    except ValueError:
        return None


def wrong_form(answer: Any, expected: Any) -> str:
    """What is wrong with the kind of thing that came, if anything."""
    got, wanted = numbers(answer), numbers(expected)
    if answer is None:
        return _NONE
    if isinstance(expected, str) and not isinstance(answer, str):
        return "It should return a string."
    if wanted is None:
        return ""
    if isinstance(answer, Dual):
        return _DUAL
    if isinstance(expected, bool | np.bool_) and (got is None or got.size != 1):
        return "It should return True or False."
    if got is None:
        return f"It should return {_form(wanted)}, of real numbers."
    if got.squeeze().shape != wanted.squeeze().shape:
        return f"It should return {_form(wanted)}, but returned {_form(got)}."
    return _NAN if np.any(np.isnan(got.ravel()) & ~np.isnan(wanted.ravel())) else ""


def unusable(answer: Any, numbers_wanted: bool) -> str:
    """Why an answer cannot even be put to a test, or "" if it can."""
    if answer is None:
        return _NONE
    if (array := numbers(answer)) is None:
        return _DUAL if numbers_wanted and isinstance(answer, Dual) else ""
    if np.isnan(array).any():
        return _NAN
    return _INFINITY if numbers_wanted and np.isinf(array).any() else ""


_NONE = "It returned None. Does every path through it end in a return?"
_DUAL = "It returned a Dual, where real numbers are wanted. Its parts are .primal and .dual."
_INFINITY = "It returned infinity. Look for a division by zero."
_NAN = (
    "It returned NaN. Look for 0/0, the square root of a negative number, "
    "or an arccos or arcsin of something beyond ±1, be it only by round-off."
)


def shown(value: Any) -> str:
    """A value as a student would type it, kept short."""
    return _Short().repr(value)


class _Short(reprlib.Repr):
    def __init__(self) -> None:
        super().__init__()
        self.maxlist = self.maxtuple = 12
        self.maxstring = self.maxother = 200

    def repr1(self, x: Any, level: int) -> str:
        if isinstance(x, np.ndarray) and x.size > 60:
            return f"<array of shape {x.shape}>"
        if isinstance(x, np.ndarray | np.generic):
            x = x.tolist()
        return repr(float(f"{x:.10g}")) if isinstance(x, float) else super().repr1(x, level)


def _form(array: Floats) -> str:
    return "a single value" if array.shape == () else f"an array of shape {array.shape}"
