"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

import numpy as np

from kinlib.robots import SerialArm


def axial_vector(right, R, wanted):
    E = R @ wanted.T
    return (E - E.T)[[2, 0, 1], [1, 2, 0]] / 2


def centripetal(right, J, rates):
    return np.cross((J * rates)[:3].T, (J * rates)[3:].T).sum(axis=0)


def reversed_normal(right, c, e):
    a, b, alpha, theta = right(c, e)
    return [-a, b, -alpha, theta + np.pi]


def theta_by_arctan(right, c, e):
    a, b, alpha, theta = right(c, e)
    return a, b, alpha, np.arctan(np.tan(theta))


def by_bennetts_formula(right, table, start, inputs):
    alpha, beta = table[:2, 2]
    ratio = np.sin((beta + alpha) / 2) / np.sin((beta - alpha) / 2)
    other = 2 * np.arctan2(ratio * np.cos(inputs / 2), np.sin(inputs / 2))
    return np.column_stack([-other, -inputs, other, inputs])


WRONG = [
    ("two_links", lambda right, *x: right(*x)[:1], "two postures"),
    ("two_links", lambda right, *x: [(s, s + t) for s, t in right(*x)], "from the first link"),
    ("hand_pose", lambda right, table, kinds, q: right(table, "R" * len(q), q), "is a length"),
    ("hand_pose", lambda right, *x: right(*(part[::-1] for part in x)), "reverse order"),
    ("hand_pose", lambda right, table, kinds, q: SerialArm(table, kinds).pose(q), "SerialArm"),
    ("dh_row", lambda right, c, e: np.multiply(right(c, e), [1, 1, -1, 1]), "right-handed"),
    ("dh_row", lambda right, c, e: (np.hypot(*c[:2]), c[2], *right(c, e)[2:]), "off the axis"),
    ("dh_row", lambda right, c, e: [*right(c, e)[:2], *np.degrees(right(c, e)[2:])], "radians"),
    ("tool_jacobian", lambda right, T, kinds, tip: right(T, kinds, 0 * tip), "Use the tip"),
    ("tool_jacobian", lambda right, T, kinds, tip: right(T, "R" * len(kinds), tip), "A P joint"),
    ("turn_error", axial_vector, "A sine is not an angle"),
    ("turn_error", lambda right, R, wanted: right(wanted.T, R.T), "in world axes"),
    ("coasting", centripetal, "Coriolis"),
    ("spare_rates", lambda right, J, v, wish: right(J, v, 0 * wish), "nearer to the wish"),
    ("spare_rates", lambda right, J, v, wish: right(J, v, 0 * wish) + wish, "must not feel"),
    ("drive_loop", lambda right, *x: right(*x) * [-1, 1, 1, 1], "does not close"),
    ("drive_loop", lambda right, *x: right(*x) % [2 * np.pi, 2 * np.pi, 2 * np.pi, 99], "jumps"),
    ("design_arm", lambda right, near, far, side: [np.hypot(far, side) / 2] * 2, "too straight"),
    ("design_arm", lambda right, *x: np.multiply(right(*x), [1.5, 0.5]), "too sharp"),
    ("two_links", lambda right, *x: [(s + 1, t) for s, t in right(*x)], "misses", "first link"),
    ("dh_row", theta_by_arctan, "Use arctan2", "right-handed"),
    (
        "dh_row",
        lambda right, c, e: np.multiply(right(c, e), [-1, 1, -1, 1]),
        "theta gains π",
        "right-handed",
    ),
    ("turn_error", lambda right, *x: right(*x) / 2, "the angle is", "sine"),
    ("drive_loop", by_bennetts_formula, "does not close"),
]

RIGHT = [
    ("two_links", lambda right, *x: np.array(right(*x)[::-1]) + 2 * np.pi),
    ("hand_pose", lambda right, *x: right(*x).tolist()),
    ("dh_row", reversed_normal),
    ("dh_row", lambda right, c, e: np.add(right(c, e), [0, 0, 0, 4 * np.pi])),
    ("design_arm", lambda right, *x: np.multiply(right(*x), [1.03, 0.98])),
]
