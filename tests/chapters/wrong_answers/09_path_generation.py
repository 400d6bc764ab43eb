"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

import numpy as np
from scipy.optimize import newton

from kinlib.planar import PathGenerator, burmester


def mirrored(right, B, C, P, B2, C2):
    along = (C2 - B2) / np.hypot(*(C2 - B2))
    arm = right(B, C, P, B2, C2) - B2
    return B2 + 2 * (arm @ along) * along - arm


def dyads_themselves(right, points, psi):
    return [(dyad.center, dyad.circle) for dyad in burmester(np.column_stack([points, psi]))]


def distances(curve, path):
    return np.linalg.norm(curve[:, None] - path, axis=-1)


def hoecken(right, stroke, lift):
    joints = np.array([(0, 0), (-1, 0), (0.5, 2), (2, 0), (2, 4)])
    return (joints - (0, 4)) * stroke / 4


def just_too_low(right, stroke, lift):
    """A feeder that comes back at 0.998 of the lift, which two decimals would show as 1.00."""

    def excess(asked):
        x, y = PathGenerator.from_joints(right(stroke, asked)).curve(2000).T
        return y[(x - stroke / 2) * (np.roll(x, 1) - stroke / 2) <= 0].max() / lift - 0.998

    return right(stroke, newton(excess, 0.85 * lift, x1=0.9 * lift, tol=1e-3 * lift))


WRONG = [
    ("carried", lambda right, B, C, P, B2, C2: P + B2 - B, "turns as well"),
    ("carried", mirrored, "mirror image"),
    ("on_curve", lambda right, *x: False, "two branches"),
    ("on_curve", lambda right, *x: right(*x) or x[0] < 0.1, "off the curve"),
    ("twin", lambda right, *x: right(*x)[[0, 2, 1]], "exchanged"),
    ("inputs", dyads_themselves, "K, not B"),
    ("inputs", lambda right, *x: right(*x)[:1], "you gave 1"),
    ("best_place", lambda right, *x: [*x[2].mean(axis=0), *right(*x)[2:]], "not the mean"),
    ("best_place", lambda right, *x: np.array(right(*x))[[0, 1, 3, 2]], "in that order"),
    ("worst_gap", lambda right, *x: distances(*x).min(axis=0).max(), "both ways"),
    ("worst_gap", lambda right, *x: distances(*x).max(), "smaller distance"),
    ("design_feeder", hoecken, "transmission angle is 23.0"),
    ("design_feeder", lambda right, *x: right(*x) + (0, 0.03 * x[0]), "strays"),
    ("worst_gap", lambda right, *x: distances(*x).min(axis=0).mean(), "hide one bad spot"),
    ("worst_gap", lambda right, *x: distances(*x).min(axis=1).max(), "both ways", "mean"),
    ("best_place", lambda right, *x: np.add(right(*x), [1, 0, 0, 0]), "fits better", "mean"),
    ("design_feeder", just_too_low, "outside 1 to 1.3", "1.00"),
]

RIGHT = [
    ("carried", lambda right, *x: tuple(right(*x))),
    ("inputs", lambda right, *x: np.array(right(*x))[::-1]),
    ("design_feeder", lambda right, *x: right(*x) * (-1, 1) + (x[0], 0)),
]
