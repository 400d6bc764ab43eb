"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

import numpy as np

from kinlib.planar import FourBar, fit_function


def linear_fit(psi, phi):
    A = np.column_stack([np.ones_like(psi), np.cos(phi), -np.cos(psi)])
    return np.linalg.lstsq(A, np.cos(phi - psi))[0]


def errors(*x):
    return FourBar(*x[:4]).solve(x[4], [[1], [-1]]).output_angle - x[5]


def guessed_zeros(right, d_psi, d_phi):
    design = fit_function(0.7 + d_psi, 1.8 + d_phi)
    return *np.add((0.7, 1.8), design.offsets), *design.linkage.lengths[1:]


def bend_over_w(right, psi, w, dw, phi, v, dv):
    return right(psi, 1, 0, phi, v / w, (dv - v / w * dw) / w)


def zeros_in_degrees(right, *law):
    alpha, beta, *lengths = right(*law)
    return *np.degrees([alpha, beta]), *lengths


def one_upper_wall(right, psi, phi, k2, k3):
    free = np.mean(np.cos(phi - psi) - k2 * np.cos(phi) + k3 * np.cos(psi))
    return np.clip(free, k3 - abs(1 - k2), 1 + k2 - k3)


WRONG = [
    ("precision_points", lambda right, *x: np.linspace(*x), "none at an end"),
    ("precision_points", lambda right, a, b, n: np.linspace(a, b, n + 2)[1:-1], "half a step"),
    ("one_branch", lambda right, psi, phi: True, "two branches"),
    ("one_branch", lambda right, psi, phi: False, "Either branch"),
    ("bloch_k", lambda right, psi, w, dw, *x: right(psi, w, 0, *x), "comes from dw"),
    ("bloch_k", lambda right, psi, w, dw, *x: right(psi, 1, 0, *x), "The slope is"),
    ("quality", lambda right, *x: right(*x[:4], 0, 2 * np.pi), "whole turn"),
    ("quality", lambda right, *x: right(*x) ** 2, "squared"),
    (
        "worst_error",
        lambda right, *x: np.abs(np.angle(np.exp(1j * errors(*x)))).min(axis=0).max(),
        "Too small",
    ),
    ("worst_error", lambda right, *x: np.abs(errors(*x)).max(axis=1).min(), "Too large"),
    ("worst_error", lambda right, *x: np.degrees(right(*x)), "right in degrees"),
    ("refine", lambda right, *pairs: linear_fit(*pairs), "the linear fit"),
    (
        "best_k1",
        lambda right, psi, phi, k2, k3: np.mean(
            np.cos(phi - psi) - k2 * np.cos(phi) + k3 * np.cos(psi)
        ),
        "not a crank",
    ),
    ("design_meter", guessed_zeros, "other dial zeros"),
    ("design_meter", lambda right, *x: np.add(right(*x), [0, np.pi, 0, 0, 0]), "reversed link"),
    ("bloch_k", bend_over_w, "divide by w²", "comes from dw"),
    ("worst_error", lambda right, *x: right(*x) / 2, "Too small", "pair to pair"),
    ("design_meter", zeros_in_degrees, "in degrees", "reversed link"),
    ("best_k1", one_upper_wall, "not a crank"),
]


def sampled_quality(right, a1, a2, a3, a4, start, end):
    psi = start + (end - start) * (np.arange(2000) + 0.5) / 2000
    return np.mean(np.sin(FourBar(a1, a2, a3, a4).solve(psi).transmission_angle) ** 2) ** 0.5


def by_cosines(right, *x):
    return np.arccos(np.cos(errors(*x)).min(axis=1).max())


RIGHT = [
    ("precision_points", lambda right, *x: list(right(*x))[::-1]),
    ("one_branch", lambda right, *x: np.bool_(right(*x))),
    ("quality", sampled_quality),
    ("design_meter", lambda right, *x: np.subtract(right(*x), [2 * np.pi, 0, 0, 0, 0])),
    ("worst_error", by_cosines),
    ("precision_points", lambda right, *x: set(right(*x))),
]

# Answers that lean on a function of the check: (exercise, that function, code).
LEANING = [
    (
        "worst_error",
        "is_promise_kept",
        """
def worst_error(*record):
    low, high = 0, np.pi
    while high - low > 1e-6:
        middle = (low + high) / 2
        low, high = (low, middle) if is_promise_kept(middle, *record) else (middle, high)
    return high
""",
    ),
]
