"""WRONG: (exercise, answer, part of its hint). RIGHT: other right forms.

Each answer gets the solution as its first argument.
"""

import numpy as np

from kinlib.planar import burmester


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


WRONG = [
    ("carried", lambda right, B, C, P, B2, C2: P + B2 - B, "turns as well"),
    ("carried", mirrored, "mirror image"),
    ("on_curve", lambda right, *x: False, "both branches"),
    ("on_curve", lambda right, *x: right(*x) or x[0] < 0.1, "too wide"),
    ("twin", lambda right, *x: right(*x)[[0, 2, 1]], "exchanged"),
    ("inputs", dyads_themselves, "K, not B"),
    ("inputs", lambda right, *x: right(*x)[:1], "you gave 1"),
    ("best_place", lambda right, *x: [*x[2].mean(axis=0), *right(*x)[2:]], "not the mean"),
    ("best_place", lambda right, *x: np.array(right(*x))[[0, 1, 3, 2]], "in that order"),
    ("worst_gap", lambda right, *x: distances(*x).min(axis=0).max(), "both ways"),
    ("worst_gap", lambda right, *x: distances(*x).max(), "smaller distance"),
    ("design_feeder", hoecken, "transmission angle is 23.1°"),
    ("design_feeder", lambda right, *x: right(*x) + (0, 0.03 * x[0]), "strays"),
]

RIGHT = [
    ("carried", lambda right, *x: tuple(right(*x))),
    ("inputs", lambda right, *x: np.array(right(*x))[::-1]),
    ("design_feeder", lambda right, *x: right(*x) * (-1, 1) + (x[0], 0)),
]
