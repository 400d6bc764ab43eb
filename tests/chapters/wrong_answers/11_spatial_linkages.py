"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

import numpy as np

from kinlib.numeric import Dual
from kinlib.spatial import SphericalFourBar


def velocity_ratio(right, arcs, psi):
    behind, ahead = SphericalFourBar(*arcs).solve([psi - 1e-5, psi + 1e-5]).output_angle
    return np.sin(ahead - behind) / 2e-5


def by_the_transmission_angle(right, arcs, psi):
    return -1 / np.sin(arcs[3]) / np.sin(SphericalFourBar(*arcs).solve(psi).transmission_angle)


def whatever_the_sign(right, q, q0):
    angle = 2 * np.arccos(Dual(q[0], q0[0]))
    return angle.primal, angle.dual


def slide_with(fault):
    def answer(right, k, k0, d, psi, phi):
        lever = (k[3] - k[2] * np.cos(psi)) * np.sin(phi) + np.sin(psi) * np.cos(phi)
        return right(k, k0, d, psi, phi) + d * fault(k, psi, phi) / lever

    return answer


def slide_by_differences(right, k, k0, d, psi, phi):
    h = np.array([-1e-4, 1e-4])
    (k1, k2, k3, k4), x = k[:, None] + k0[:, None] * h, psi + d * h
    gap = k1 + k2 * np.cos(x) + (k3 * np.cos(x) - k4) * np.cos(phi) + np.sin(x) * np.sin(phi)
    lever = (k[3] - k[2] * np.cos(psi)) * np.sin(phi) + np.sin(psi) * np.cos(phi)
    return (gap[0] - gap[1]) / 2e-4 / lever


def smaller_wiper(right, a1, sweep):
    a4 = 0.35 * a1
    return [a4 * np.sin(sweep / 2), a1, a4, a4 * np.cos(sweep / 2), 0]


def by_arctan(right, lengths, alpha, s2, s4, psi):
    """As if from arctan(Q / P), which is half a turn off where P is negative."""
    return right(lengths, alpha, s2, s4, psi) + np.pi * (lengths[1] * np.cos(psi) > lengths[0])


WRONG = [
    ("divide", lambda right, x, x0, y, y0: (x / y, x0 / y), "Both dual parts"),
    ("divide", lambda right, x, x0, y, y0: Dual(x, x0) / Dual(y, y0), "It uses Dual"),
    ("sensitivity", velocity_ratio, "derivative by ψ"),
    ("measure", lambda right, *x: np.abs(right(*x)), "wrong sign"),
    ("turn_and_slide", lambda right, *q: np.divide(right(*q), 2), "half the angle"),
    ("turn_and_slide", whatever_the_sign, "over π"),
    ("output_slide", slide_with(lambda k, psi, phi: np.cos(psi) * np.sin(phi)), "part of Q"),
    ("output_slide", slide_with(lambda k, psi, phi: -2 * k[1] * np.sin(psi)), "part of R"),
    ("distances", lambda right, twists, a1, *x: right(twists, 0, *x), "right for a1 = 0"),
    ("rssr_output", lambda right, a, alpha, *x: right(a, -alpha, *x), "tilted the wrong way"),
    ("design_wiper", lambda right, a1, sweep: right(a1, 1.1 * sweep), "should swing"),
    ("sensitivity", lambda right, *x: Dual(1, right(*x)), ".dual"),
    ("rssr_output", by_arctan, "half a turn"),
]

RIGHT = [
    ("sensitivity", by_the_transmission_angle),
    ("measure", lambda right, e1, p1, e2, p2: list(right(e2, p2, e1, p1))),
    ("output_slide", slide_by_differences),
    ("rssr_output", lambda right, *x: right(*x) - 2 * np.pi),
    ("design_wiper", smaller_wiper),
]
