"""The input angles and branches that take a four-bar, flat or spherical, round its motion.

`clearances` is the room left at ψ = 0 and at ψ = π: zero at a change point, and negative where
the input cannot pass.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from kinlib.numeric._inputs import Floats, common_stack, finite_array, real_array, whole_number

_TURN = 2 * np.pi


def branch_signs(branch: ArrayLike) -> Floats:
    """A branch, or an array of them, checked to be +1 or -1."""
    signs = real_array("branch", branch)
    wrong = signs[np.abs(signs) != 1]
    if wrong.size:
        raise ValueError(f"branch must be +1 or -1, but got {wrong[0]:g}.")
    return signs


def with_branches(name: str, inputs: ArrayLike, branch: ArrayLike) -> tuple[Floats, Floats]:
    """The inputs of a `solve` and the sign of each one's branch, checked, and of one shape."""
    values, signs = finite_array(name, inputs), branch_signs(branch)
    stack = common_stack(**{name: values.shape}, branch=signs.shape)
    return np.broadcast_to(values, stack).copy(), np.broadcast_to(signs, stack).copy()


def flips(psi: Floats, clearances: tuple[float, float]) -> Floats:
    """-1 where an odd number of change points lies between the first angle and this one."""
    folded, stretched = clearances
    passed = (folded == 0) * (psi // _TURN) + (stretched == 0) * ((psi + np.pi) // _TURN)
    return 1 - 2 * ((passed - passed.flat[0]) % 2) if psi.size else psi


def closed_motion(
    frames: int,
    branch: int,
    clearances: tuple[float, float],
    limits: tuple[float, float],
    near: ArrayLike | None = None,
) -> tuple[Floats, Floats]:
    """The input angle and the branch of each frame; `limits` are the least and greatest |ψ|.

    With `near`, an input angle and a branch, it is the circuit that comes nearer to that posture.
    """
    if near is not None:
        angle, side = finite_array("near", near, (2,))

        def miss(circuit: tuple[Floats, Floats]) -> float:
            psi, sign = circuit
            return float(np.min(1 - np.cos(psi - angle) + 2 * (sign != branch_signs(side))))

        circuits = (closed_motion(frames, b, clearances, limits) for b in (branch, -branch))
        return min(circuits, key=miss)
    t = np.linspace(0, _TURN, whole_number("frames", frames, 1), endpoint=False)
    (start, end), sign = limits, branch_signs(branch)
    if min(clearances) >= 0:
        psi = 2 * t if clearances.count(0) == 1 else t
    else:
        if start == 0:
            start = -end
        elif end == np.pi:
            end = _TURN - start
        elif branch == -1:
            start, end = -start, -end
        psi = start + (end - start) * np.sin(t / 2) ** 2  # Slow at the limits, as a rocker is.
        sign = np.where(t < np.pi, sign, -sign)
    return psi, sign * flips(psi, clearances)
