"""The cross product, for code that runs at every move of a slider."""

import numpy as np

from kinlib.numeric._inputs import Floats

NEXT, LAST = np.array([1, 2, 0]), np.array([2, 0, 1])  # of x, y and z, in cyclic order


def cross(a: Floats, b: Floats) -> Floats:
    """As `np.cross`, whose checks take several times as long as the product of a few vectors."""
    return a.take(NEXT, -1) * b.take(LAST, -1) - a.take(LAST, -1) * b.take(NEXT, -1)
