"""Where a line cuts the unit circle: the equation that closes every one-loop linkage."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinlib.numeric._inputs import Floats, real_array


def line_circle(
    a: ArrayLike, b: ArrayLike, c: ArrayLike, branch: ArrayLike, discriminant: ArrayLike
) -> Floats:
    """The angle x in (-π, π] with a cos x + b sin x + c = 0, or NaN where there is none.

    Of the two roots, `branch` is the sign of a sin x - b cos x. The caller supplies the
    `discriminant` a² + b² - c², because it knows a factored form that keeps its digits
    where the line just touches the circle. Unlike the quadratic in tan(x/2), this form
    does not lose the root x = π.
    """
    half_chord = np.sqrt(np.where(np.greater_equal(discriminant, 0), discriminant, np.nan))
    return direction_angle(*toward_cut(a, b, c, np.multiply(branch, half_chord)))


def toward_cut(a: Any, b: Any, c: Any, half_chord: Floats) -> tuple[Floats, Floats]:
    """(cos x, sin x) times a² + b²: go -c along the normal (a, b), then along the line."""
    return -a * c - b * half_chord, a * half_chord - b * c


def direction_angle(x: Floats, y: Floats) -> Floats:
    """The angle of the vector (x, y), in (-π, π]."""
    angle = np.arctan2(y, x)
    return np.where(angle == -np.pi, np.pi, angle)[()]


def wrap(angle: ArrayLike) -> Floats:
    """The same angle in (-π, π]."""
    angle = np.asarray(angle, dtype=float)
    wrapped = angle - 2 * np.pi * np.round(angle / (2 * np.pi))
    return np.where(wrapped <= -np.pi, np.pi, np.minimum(wrapped, np.pi))[()]


def branch_signs(branch: ArrayLike) -> Floats:
    """A branch, or an array of them, checked to be +1 or -1."""
    signs = real_array("branch", branch)
    wrong = signs[np.abs(signs) != 1]
    if wrong.size:
        raise ValueError(f"branch must be +1 or -1, but got {wrong[0]:g}.")
    return signs
