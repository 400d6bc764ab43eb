"""WRONG: (exercise, answer, part of its hint). RIGHT: other right forms.

Each answer gets the solution as its first argument.
"""

import numpy as np

from kinlib.planar import FourBar


def at_most(right, *a):
    s, p, q, longest = sorted(a)
    return s + longest <= p + q


WRONG = [
    ("is_grashof", at_most, "Equality is a change point"),
    ("is_grashof", lambda right, a1, a2, a3, a4: a1 + a2 < a3 + a4, "Sort the lengths"),
    ("is_grashof", lambda right, *a: FourBar(*a).grashof_margin > 0, "It uses FourBar"),
    ("output_pin", lambda right, *x: right(*x[:5], -x[5]), "the other branch"),
    ("output_pin", lambda right, *x: np.subtract(right(*x), (x[0], 0)), "as seen from D"),
    ("output_pin", lambda right, *x: right(*x[:4], np.radians(x[4]), x[5]), "as degrees"),
    ("swing", lambda right, *a: np.degrees(right(*a)), "right in degrees"),
    ("swing", lambda right, *a: -right(*a), "sign is flipped"),
    (
        "worst_transmission",
        lambda right, a1, a2, a3, a4: np.arccos((a3**2 + a4**2 - (a1 - a2) ** 2) / (2 * a3 * a4)),
        "the greatest is worse",
    ),
    ("motor_can_turn", at_most, "Is it the input?"),
    ("motor_can_turn", lambda right, *a: right(*a) and a[1] == min(a), "ground is the shortest"),
    ("longest_crank", lambda right, a1, a3, a4: a3 + a4 - a1, "too long"),
    ("cranks", lambda right, *k: right(*k)[::-1], "exchanged"),
    ("design_wiper", lambda right, a1, sweep: right(a1, sweep / 2), "should swing"),
    ("design_wiper", lambda right, a1, sweep: right(a1, sweep)[::-1], "not a crank-rocker"),
]


def another_wiper(right, a1, sweep):
    a2, a4 = 0.35 * a1 * np.sin(sweep / 2), 0.35 * a1
    return [a2, np.sqrt(a1**2 + a2**2 - a4**2), a4]


def by_the_angle_at_b(right, a1, a2, a3, a4, psi, branch):
    B = a2 * np.exp(1j * psi)
    d = abs(a1 - B)
    C = B + a3 * (a1 - B) / d * np.exp(
        1j * branch * np.arccos((a3**2 + d**2 - a4**2) / (2 * a3 * d))
    )
    return C.real, C.imag


RIGHT = [
    ("output_pin", lambda right, *x: list(right(*x))),
    ("cranks", lambda right, *k: np.array(right(*k))),
    ("design_wiper", another_wiper),
    ("output_pin", by_the_angle_at_b),
    ("is_grashof", lambda right, *a: int(2 * (max(a) + min(a)) < sum(a))),
]
