"""The checks that public functions make on their arguments, one for each kind of input."""

import reprlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def real_array(name: str, value: Any, shape: tuple[Any, ...] = (...,), copy: bool = True) -> Floats:
    """`value` as a new float array of the given shape; it may hold NaN or infinity.

    In `shape`, None is any length and a leading `...` is any stack: (..., 3), (None, 2).
    A caller that neither keeps nor changes the array can do without the `copy`.
    """
    try:
        given = np.asarray(value)
        if given.dtype.kind not in "biufO" or (given.dtype.kind == "O" and None in given):
            raise TypeError
        array = given.astype(float, copy=copy)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(
            f"{name} must be a real number or an array of them, but got {reprlib.repr(value)}."
        ) from None
    if not _fits(array.shape, shape):
        wanted = ", ".join({...: "...", None: "n"}.get(size, str(size)) for size in shape)
        needs = f"have shape ({wanted})" if shape else "be a single number"
        raise ValueError(f"{name} must {needs}, but has shape {array.shape}.")
    return array


def finite_array(
    name: str, value: Any, shape: tuple[Any, ...] = (...,), copy: bool = True
) -> Floats:
    """As `real_array`, and refuses NaN and infinity, naming the first such entry."""
    array = real_array(name, value, shape, copy)
    finite = np.isfinite(array)
    if not finite.all():
        index = tuple(int(i) for i in np.argwhere(~finite)[0])
        entry = f"{name}{list(index)}" if index else "it"
        raise ValueError(f"{name} must be finite, but {entry} is {array[index]}.")
    return array


def positive_number(name: str, value: Any) -> float:
    """One finite number above zero, such as a length."""
    if type(value) in (int, float) and 0 < value < 1e300:  # The usual case needs no array.
        return float(value)
    number = float(finite_array(name, value, ()))
    if number <= 0:
        raise ValueError(f"{name} must be greater than zero, but it is {number:g}.")
    return number


def whole_number(name: str, value: Any, least: int) -> int:
    """One integer that is `least` or more, such as a count."""
    if not isinstance(value, int | np.integer) or value < least:
        raise ValueError(f"{name} must be a whole number, {least} or more, but got {value!r}.")
    return int(value)


def _fits(actual: tuple[int, ...], shape: tuple[Any, ...]) -> bool:
    if shape[:1] == (...,):
        shape = shape[1:]
        actual = actual[max(len(actual) - len(shape), 0) :]
    return len(actual) == len(shape) and all(s in (None, a) for a, s in zip(actual, shape))
