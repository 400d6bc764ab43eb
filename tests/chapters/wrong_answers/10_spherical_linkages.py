"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

import itertools

import numpy as np

from kinlib.spatial import SphericalFourBar, spherical_burmester


def as_in_the_plane(right, arcs):
    a1, a2, a3, a4 = arcs
    return a1 + a2 <= a3 + a4 and abs(a1 - a2) >= abs(a3 - a4)


def not_tilted(right, arcs, psi, branch):
    c, s = np.cos(arcs[0]), np.sin(arcs[0])
    return right(arcs, psi, branch) @ [[c, 0, s], [0, 1, 0], [-s, 0, c]]


def at_zero(right, arcs):
    a1, a2, a3, a4 = arcs
    return np.arccos((np.cos(a1 - a2) - np.cos(a3) * np.cos(a4)) / (np.sin(a3) * np.sin(a4)))


def reversed_pin(right, *task):
    alpha2, alpha3, alpha4 = right(*task)
    return [alpha2, np.pi - alpha3, np.pi - alpha4]


def ranked_by(merit):
    def best_machine(right, R):
        dyads = spherical_burmester(R)
        pairs = itertools.permutations(range(len(dyads)), 2)
        return max(pairs, key=lambda pair: merit(dyads[pair[0]].assess(dyads[pair[1]])))

    return best_machine


def works(verdict):
    return verdict.input_is_crank and not verdict.defects


WRONG = [
    ("greatest_bend", lambda right, ratio: np.arccos(1 / ratio), "with the least"),
    ("greatest_bend", lambda right, ratio: np.degrees(right(ratio)), "right in degrees"),
    ("output_hinge", lambda right, arcs, psi, branch: right(arcs, psi, -branch), "other branch"),
    ("output_hinge", not_tilted, "Tilt it"),
    ("motor_can_turn", as_in_the_plane, "more than 180°"),
    ("motor_can_turn", lambda right, arcs: SphericalFourBar(*arcs).input_is_crank, "It uses"),
    ("worst_transmission", at_zero, "is worse"),
    ("fit_links", lambda right, *x: right(*x)[::-1], "exchanged"),
    ("moving_axis", lambda right, R, b: right((R @ R[0].T).mT, b), "transpose is missing"),
    ("moving_axis", lambda right, R, b: R[0].T @ right(R, b), "body's coordinates"),
    ("best_machine", lambda right, R: right(R)[::-1], "as the input"),
    ("best_machine", ranked_by(works), "another transmits better"),
    ("best_machine", ranked_by(lambda v: v.worst_transmission * v.input_is_crank), "will not do"),
    ("best_machine", ranked_by(lambda v: v.worst_transmission * (not v.defects)), "will not do"),
    ("design_fan", lambda right, alpha1, sweep: right(alpha1, 1.1 * sweep), "should swing"),
    ("design_fan", lambda right, *task: right(*task)[::-1], "not a crank-rocker"),
    ("motor_can_turn", lambda right, arcs: not right(arcs), "should be", "180°"),
]

RIGHT = [
    ("output_hinge", lambda right, *x: list(right(*x))),
    ("moving_axis", lambda right, R, b: -7 * right(R, b)),
    ("best_machine", lambda right, R: np.array(right(R))),
    ("best_machine", ranked_by(lambda v: v.worst_transmission * works(v))),
    ("design_fan", reversed_pin),
]

# Answers that lean on a function of the check: (exercise, that function, code).
LEANING = [
    (
        "best_machine",
        "test_machine",
        """
def best_machine(R):
    for guess in itertools.permutations(range(6), 2):
        try:
            test_machine(guess, R)
        except AssertionError:
            continue
        return guess
""",
    ),
]
