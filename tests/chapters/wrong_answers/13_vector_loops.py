"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

import numpy as np

from kinlib.planar import CylinderRocker, FourBar, SliderCrank
from kinlib.spatial import VectorPaths


def half_coriolis(right, r, r_dot, *rest):
    return right(r, r_dot / 2, *rest)


def outward(right, r, r_dot, r_ddot, theta, theta_dot, theta_ddot):
    return right(r, r_dot, r_ddot + 2 * r * theta_dot**2, theta, theta_dot, theta_ddot)


def steady_bell_crank(right, psi, omega, bend):
    first = FourBar(1, 2.5, 3, 3).solve(psi)
    second = SliderCrank(2, 6).solve(first.output_angle + bend)
    rates = second.rates(first.rates(omega).output_velocity)
    return *right(psi, omega, bend)[:2], rates.slide_acceleration


def on_every_broken_path(right, signs, vectors):
    return np.abs(signs[np.linalg.norm(signs @ vectors, axis=1) > 0.5]).sum(axis=0).argmax()


def shaper(crank, lever, height, rod):
    """Another description, whose second path starts at the pivot of the lever."""
    sketch = {"crank": (0, 1), "s": (0, 3), "arm": (0, 4), "rod": rod, "ram": (5 + rod[0], 0)}
    paths = {"crank - s": (0, -2), "arm + rod - ram": (-5, height + 2)}
    known = {"length(crank)": crank, "length(arm)": lever, "length(rod)": 2}
    known |= {"angle(crank)": np.pi / 2, "angle(arm, s)": 0, "angle(ram)": 0}
    return VectorPaths(sketch, paths, known)


WRONG = [
    ("rocker", lambda right, *x: np.subtract((np.pi, 0), right(*x)), "inner angle"),
    ("rocker", lambda right, *x: (CylinderRocker(*x[:2]).solve(x[2]).output_angle, 0), "It uses"),
    ("tip_acceleration", half_coriolis, "Coriolis"),
    ("tip_acceleration", outward, "along the boom"),
    ("ram", steady_bell_crank, "is the bell crank?"),
    ("ram", lambda right, *x: np.subtract(right(*x), (1, 0, 0)), "from the motor"),
    ("apex_motion", lambda right, *x: (right(*x)[0], (0, 0, 0)), "not steady"),
    ("misprinted", on_every_broken_path, "sound paths"),
    ("slotted_lever", lambda right, *x: shaper(*x, (-2, 0)), "other assembly"),
    ("mount", lambda right, *x: right(*x[:2], 0.9 * x[2]), "should swing"),
    (
        "slotted_lever",
        lambda right, a, b, height: right(a, b, height - 2),
        "where that path begins",
        "in line",
    ),
    ("mount", lambda right, *x: right(*x)[::-1], "exchanged", "Share"),
    ("tip_acceleration", lambda right, *x: right(*x[:3], 0, *x[4:]), "is wrong", "stone"),
]

RIGHT = [
    ("apex_motion", lambda right, *x: np.array(right(*x)).tolist()),
    ("misprinted", lambda right, *x: np.int64(right(*x))),
    ("slotted_lever", lambda right, *x: shaper(*x, (2, 0))),
    ("mount", lambda right, *x: np.multiply(right(*x), (1.002, 1))),
]

# Answers that lean on a function of the check: (exercise, that function, code).
LEANING = [
    (
        "misprinted",
        "test_misprinted",
        """
def misprinted(signs, vectors):
    for guess in range(len(vectors)):
        try:
            test_misprinted(guess, signs, vectors)
        except AssertionError:
            continue
        return guess
""",
    ),
]
