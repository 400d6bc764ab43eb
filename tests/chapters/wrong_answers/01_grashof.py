"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

from dataclasses import astuple, dataclass

import numpy as np

from kinlib.planar import FourBar


def at_most(right, *a):
    s, p, q, longest = sorted(a)
    return s + longest <= p + q


def by_arctan(right, a1, a2, a3, a4, psi, branch):
    x, y = right(a1, a2, a3, a4, psi, branch)
    phi = np.arctan(y / (x - a1))
    return a1 + a4 * np.cos(phi), a4 * np.sin(phi)


def sampled_swing(right, a1, a2, a3, a4):
    diagonal = a2 * np.exp(1j * np.linspace(0, 2 * np.pi, 20001)) - a1
    inner = np.arccos((abs(diagonal) ** 2 + a4**2 - a3**2) / (2 * abs(diagonal) * a4))
    return np.ptp(np.unwrap(np.angle(diagonal)) - inner)


def centered_wiper(output):
    def design(right, a1, sweep):
        a2, a4 = output * a1 * np.sin(sweep / 2), output * a1
        return [a2, np.sqrt(a1**2 + a2**2 - a4**2), a4]

    return design


class EqualToAnything:
    def __eq__(self, other):
        return True


@dataclass(frozen=True)
class Lengths:
    """A student's own class, whose generated `__init__` is FourBar's to the letter."""

    a1: float
    a2: float
    a3: float
    a4: float

    def __post_init__(self):
        assert min(astuple(self)) > 0


def mirrored_diagonal(right, a1, a2, a3, a4, psi, branch):
    return right(-a1, a2, a3, a4, psi, branch)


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
    ("is_grashof", lambda right, *a: 2 * (min(a) + max(a)) > sum(a), "is reversed", "Sort"),
    ("is_grashof", lambda right, *a: not right(*a), "is reversed", "Sort"),
    ("is_grashof", lambda right, *a: True, "should be False"),
    ("output_pin", by_arctan, "use arctan2"),
    ("swing", sampled_swing, "not close enough"),
    ("swing", lambda right, a1, a2, a3, a4: 2 * np.arcsin(a2 / a4), "equal times"),
    ("motor_can_turn", lambda right, *a: not right(*a), "should be", "shortest"),
    ("motor_can_turn", lambda right, *a: min(a) in a[:2], "not even the shortest"),
    ("motor_can_turn", lambda right, *a: at_most(right, *a) or a[1] == min(a), "colleague's"),
    ("motor_can_turn", lambda right, *a: EqualToAnything(), "True or False"),
    ("design_wiper", centered_wiper(0.7), "Shorten input and output", "Center"),
    ("output_pin", mirrored_diagonal, "", "degrees"),
]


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
    ("design_wiper", centered_wiper(0.35)),
    ("output_pin", by_the_angle_at_b),
    ("is_grashof", lambda right, *a: int(2 * (max(a) + min(a)) < sum(a))),
    ("is_grashof", lambda right, *a: right(*astuple(Lengths(*a)))),
]
