"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

import numpy as np
import scipy.linalg

from kinlib.robots import Stewart
from kinlib.spatial import move_points, pose_from_twist


def turned_backward(right, a, b, home, pose):
    before, after = (np.linalg.norm(b @ T[:3, :3] + T[:3, 3] - a, axis=1) for T in (home, pose))
    return after - before


def point_in_world_axes(right, a, b, pose, point, force):
    return right(a, b, pose, move_points(np.linalg.inv(pose), point), force)


def sense_from_v(right, *x):
    twist = right(*x)
    return -np.sign(twist[5]) * twist


def newton_with(moment_of_platform, on_the_right):
    def step(right, a, b, pose, legs):
        along = move_points(pose, b) - a
        lengths = np.linalg.norm(along, axis=1)
        u = along / lengths[:, None]
        J = np.hstack([np.cross(b if moment_of_platform else a, u), u])
        move = pose_from_twist(np.linalg.solve(J, legs - lengths))
        return pose @ move if on_the_right else move @ pose

    return step


def tracker_with(gamma):
    """The chapter's tracker, with its 200 equal steps."""

    def track(right, f):
        f, n = np.array(f), len(f) - 1
        g, x = gamma * np.array([1, *[0] * (n - 1), -1]), np.exp(2j * np.pi * np.arange(n) / n)
        for s in np.linspace(1, 0, 201)[:-1]:
            h = (1 - s) * f + s * g
            x = x + np.polyval(g - f, x) / np.polyval(np.polyder(h), x) / 200
            h = h - (g - f) / 200
            for _ in range(3):
                x = x - np.polyval(h, x) / np.polyval(np.polyder(h), x)
        return x

    return track


def forces_with(unit=True, order=1, transpose=True):
    def leg_forces(right, a, b, pose, point, force):
        u = move_points(pose, b) - a
        u = u / np.linalg.norm(u, axis=1, keepdims=True) if unit else u
        J, load = np.hstack([np.cross(a, u), u]), [np.cross(move_points(pose, point), force), force]
        return np.linalg.solve(J.T if transpose else J, -np.concatenate(load[::order]))

    return leg_forces


def additive_step(right, a, b, pose, legs):
    u = move_points(pose, b) - a
    lengths = np.linalg.norm(u, axis=1)
    twist = np.linalg.solve(np.hstack([np.cross(a, u), u]), lengths * (legs - lengths))
    A = np.vstack([np.column_stack([np.cross(np.eye(3), twist[:3]), twist[3:]]), np.zeros(4)])
    return pose + A @ pose


def lowest_power_first(right, coefficients):
    """The chapter's tracker, given the sheet's coefficients as they are."""
    return tracker_with(np.exp(0.8j))(right, coefficients[::-1])


WRONG = [
    ("extensions", turned_backward, "applied backward"),
    ("extensions", lambda right, a, b, *T: Stewart(a, b).legs(T[1]), "It uses Stewart"),
    ("leg_forces", lambda right, *x: -right(*x), "oppose the load"),
    ("leg_forces", point_in_world_axes, "moments do not"),
    ("falling_twist", lambda right, *x: np.roll(right(*x), 3), "locked leg"),
    ("falling_twist", lambda right, *x: -right(*x), "origin rises"),
    ("falling_twist", lambda right, *x: np.zeros(6), "no motion"),
    ("falling_twist", sense_from_v, "not v alone"),
    ("newton_step", newton_with(True, True), "in whose axes"),
    ("newton_step", newton_with(True, False), "in whose axes"),
    ("newton_step", newton_with(False, True), "in whose axes"),
    ("three_two_one", lambda right, *x: right(*x)[:1], "Keep both points"),
    ("three_two_one", lambda right, *x: [], "you have none"),
    ("three_two_one", lambda right, *x: 2 * right(*x), "listed twice"),
    ("fold_length", lambda right, *x: right(*x) + 0.1, "has ended before"),
    ("fold_length", lambda right, *x: right(*x) - 0.01, "followed farther"),
    ("all_roots", tracker_with(1), "γ"),
    ("all_roots", lambda right, f: np.roots(f), "It uses roots"),
    ("design_hexapod", lambda right, r, h: (0.6 * r, np.pi / 12, np.pi / 4), "force is too great"),
    ("design_hexapod", lambda right, r, h: (0.8 * r, 0.1, 0.94), "ratio is too great"),
    ("design_hexapod", lambda right, r, h: (0.5 * r, 0, np.pi / 3), "apart"),
    ("design_hexapod", lambda right, r, h: (0.5 * r, 0.3, 0.3), "singular"),
    ("design_hexapod", lambda right, r, h: (0.5 * r, 5, 50), "radians"),
    ("leg_forces", forces_with(unit=False), "unit vectors", "transpose"),
    ("leg_forces", forces_with(order=-1), "moment first", "transpose"),
    ("leg_forces", forces_with(transpose=False), "transpose"),
    ("newton_step", additive_step, "no longer a rotation"),
    ("newton_step", lambda right, a, b, T, L: right(a, b, right(a, b, T, L), L), "more than one"),
    ("three_two_one", lambda right, a, sides, L: right(a, sides[[0, 2, 1]], L), "", "Keep both"),
    ("all_roots", lowest_power_first, "read backward", "γ"),
    ("all_roots", lambda right, f: scipy.linalg.eigvals(scipy.linalg.companion(f)), "It uses eig"),
]

RIGHT = [
    ("falling_twist", lambda right, *x: list(50 * right(*x))),
    ("three_two_one", lambda right, *x: np.array(right(*x)[::-1])),
    ("all_roots", tracker_with(np.exp(0.8j))),
    ("all_roots", lambda right, f: list(right(f)[::-1])),
    ("design_hexapod", lambda right, r, h: [0.45 * r, np.radians(5), np.radians(50)]),
    ("all_roots", lambda right, f: set(right(f))),
    ("leg_forces", forces_with()),
]

# Answers that lean on a function of the check: (exercise, that function, code).
LEANING = [
    (
        "design_hexapod",
        "test_hexapod",
        """
def design_hexapod(r, height):
    for guess in np.linspace([0.6 * r, 0.08, 0.9], [0.4 * r, 0.08, 0.85], 9):
        try:
            test_hexapod(guess, r, height)
        except AssertionError:
            continue
        return guess
""",
    ),
]
