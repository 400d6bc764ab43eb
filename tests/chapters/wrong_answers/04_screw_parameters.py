"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

import numpy as np

from kinlib.spatial import Screw, twist_from_velocities


def changed(change):
    """The solution's screw (e, r, theta, u), changed."""
    return lambda right, T: change(*right(T))


def skew_part_only(right, T):
    _, r, theta, u = right(T)
    e = (T - T.T)[[2, 0, 1], [1, 2, 0]]
    return e / np.linalg.norm(e), r, theta, u


def may_mirror(right, before, after):
    c, c_after = before.mean(axis=0), after.mean(axis=0)
    U, _, Vt = np.linalg.svd((after - c_after).T @ (before - c))
    return U @ Vt, c_after - U @ Vt @ c


def fits_anything(right, points, velocities):
    rows = np.vstack([np.hstack([-np.cross(np.eye(3), p), np.eye(3)]) for p in points])
    return np.linalg.lstsq(rows, velocities.ravel())[0]


def printed_method(right, points, velocities):
    twist = right(points, velocities)
    P, rates = ((rows - rows.mean(axis=0)).T for rows in (points, velocities))
    M, twice_vect = np.trace(P) * np.eye(3) - P, (rates - rates.T)[[2, 0, 1], [1, 2, 0]]
    omega = np.linalg.lstsq(M, twice_vect, rcond=1e-10)[0]
    return twist if np.isnan(twist).any() else [*omega, *twist[3:]]


def centroid_velocity(right, points, velocities):
    return right(points - points.mean(axis=0), velocities)


def slide_rate(right, omega, p, p_dot):
    r, h = right(omega, p, p_dot)
    return r, h * np.linalg.norm(omega)


def elementwise(right, p, e, r, theta, u):
    cos, sin = np.cos(theta), np.sin(theta)
    Q = cos * np.eye(3) + sin * np.cross(np.eye(3), e) + (1 - cos) * e * e.T
    return r + Q @ (p - r) + u * e


def scaled_point(factor):
    def axis_and_pitch(right, omega, p, p_dot):
        r, h = right(omega, p, p_dot)
        return factor(omega) * r, h

    return axis_and_pitch


def angle_by_arccos(right, T):
    e, r, _, u = right(T)
    return e, r, np.arccos(np.clip((np.trace(T[:3, :3]) - 1) / 2, -1, 1)), u


def by_the_first_marker(right, before, after):
    Q, _ = right(before, after)
    return Q, after[0] - Q @ before[0]


def rigid_unless(breaks, pairs=((0, 1), (1, 2), (2, 0))):
    """The twist, or NaNs if `breaks` holds for the stretching of one of these pairs of points."""

    def twist_of(right, p, p_dot):
        if any(breaks((p_dot[i] - p_dot[j]) @ (p[i] - p[j])) for i, j in pairs):
            return np.full(6, np.nan)
        return fits_anything(right, p, p_dot)

    return twist_of


def changes(rate):
    return abs(rate) > 1e-6


WRONG = [
    ("ride", lambda right, p, e, r, theta, u: right(p, e, 0 * r, theta, u), "through the origin"),
    ("ride", lambda right, p, e, r, theta, u: right(p, e, r, -theta, u), "left-handed"),
    ("ride", lambda right, p, e, r, theta, u: right(p, e, r, theta, 0), "slide is missing"),
    ("axis_and_pitch", lambda right, omega, p, v: right(omega, 0 * p, v), "not at the origin"),
    ("axis_and_pitch", slide_rate, "slide per second"),
    ("screw_of", changed(lambda e, r, theta, u: (-e, r, theta, u)), "Only the axis is negated"),
    ("screw_of", changed(lambda e, r, theta, u: (e, r, np.degrees(theta), u)), "in degrees"),
    ("screw_of", changed(lambda e, r, theta, u: (-e, r, theta, -u)), "turns the wrong way"),
    ("screw_of", changed(lambda e, r, theta, u: (e, r, theta, abs(u))), "with its sign"),
    ("screw_of", changed(lambda e, r, theta, u: (e, -r, theta, u)), "not in the right place"),
    ("screw_of", skew_part_only, "symmetric part"),
    ("screw_of", lambda right, T: right(Screw.from_matrix(T).as_matrix()), "It uses Screw"),
    ("fit_pose", may_mirror, "Q is a mirror"),
    ("fit_pose", lambda right, p, q: (right(p, q)[0], (q - p).mean(axis=0)), "of the centroid"),
    ("twist_of", lambda right, *x: np.roll(right(*x), 3), "omega first"),
    ("twist_of", printed_method, "for every triangle"),
    ("twist_of", centroid_velocity, "not at the centroid"),
    ("twist_of", fits_anything, "No rigid body"),
    ("twist_of", lambda right, *x: twist_from_velocities(*x, tolerance=99), "It uses"),
    ("third_point", lambda right, p1, p2: (p1 + p2) / 2, "below 30°"),
    ("third_point", lambda right, p1, p2: right(p1, p2) + (0.01, -0.02, 0.005), "not singular"),
    ("slipped", lambda right, p, q: np.linalg.norm(q - p, axis=1).argmax(), "traveled farthest"),
    ("design_plate", lambda right, a, b: [[0, 0], [a, 0], [a, b], [0, b]], "differ by only"),
    ("design_plate", lambda right, a, b: right(a, 0.7 * b), "more than with the corners"),
    ("design_plate", lambda right, a, b: right(a, b) - (a / 2, b / 2), "off the plate"),
    ("ride", lambda right, p, e, r, *x: right(p, e, r, *x) - r, "Add r back"),
    ("ride", elementwise, "np.outer"),
    ("axis_and_pitch", scaled_point(np.linalg.norm), "square of the length", "order"),
    ("axis_and_pitch", scaled_point(lambda omega: -1), "Mind the order"),
    ("axis_and_pitch", scaled_point(lambda omega: 3), "not on the axis", "order"),
    ("screw_of", angle_by_arccos, "so small a turn"),
    ("screw_of", changed(lambda e, r, theta, u: (e, r, theta * (theta > 1e-6), u)), "so small"),
    ("fit_pose", by_the_first_marker, "one marker", "not of the centroid"),
    ("twist_of", rigid_unless(lambda rate: rate > 1e-6), "No rigid body"),
    *[
        ("twist_of", rigid_unless(changes, [(k, k - 1), (k - 1, k - 2)]), "No rigid")
        for k in range(3)
    ],
    ("twist_of", rigid_unless(lambda rate: rate != 0), "allow for round-off", "0/0"),
    ("slipped", lambda right, p, q: (right(p, q) + 1) % len(p), "not that one", "farthest"),
]

RIGHT = [
    ("ride", lambda right, *x: list(right(*x))),
    ("axis_and_pitch", lambda right, w, p, v: (p + right(w, 0 * p, v)[0], right(w, p, v)[1])),
    ("screw_of", changed(lambda e, r, theta, u: (-e, r, -theta, -u))),
    ("screw_of", changed(lambda e, r, theta, u: [list(-e), r + 3 * e, 2 * np.pi - theta, -u])),
    ("twist_of", lambda right, *x: list(right(*x))),
    ("third_point", lambda right, p1, p2: p1 + p2 - right(p1, p2)),
    ("design_plate", lambda right, a, b: ((a, b) - right(a, b))[::-1].tolist()),
    ("twist_of", rigid_unless(changes)),
]
