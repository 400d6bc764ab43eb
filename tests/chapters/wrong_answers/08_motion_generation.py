"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

import itertools

import numpy as np

from kinlib.planar import burmester, dyad_at, guide


def from_the_first(right, poses, p, g):
    r = poses[:, :2] @ [1, 1j]
    turns = np.exp(1j * (poses[:, 2] - poses[0, 2]))
    lengths = abs(r + turns * (complex(*p) - r[0]) - complex(*g))
    return np.sqrt(np.mean((lengths - lengths[0]) ** 2))


def whole_angles(right, poses, p):
    r = poses[:, :2] @ [1, 1j]
    places = r + np.exp(1j * poses[:, 2]) * (complex(*p) - r[0])
    chords = places[1:] - places[0]
    return np.linalg.solve(np.c_[chords.real, chords.imag], np.diff(abs(places) ** 2).cumsum() / 2)


def nan_for_none(right, first, second):
    point = right(first, second)
    return [np.nan, np.nan] if point is None else point


def best_angle_alone(right, poses):
    pairs = itertools.permutations(burmester(poses), 2)
    return max(pairs, key=lambda pair: guide(poses, *pair).assessment.worst_transmission)


WRONG = [
    ("find_pole", lambda right, a, b: right(a - (*a[:2], 0), b - (*a[:2], 0)), "Add its position"),
    ("find_pole", lambda right, a, b: right(a * (1, 1, 0), b), "difference of the two angles"),
    ("fixed_pivot", lambda right, poses, p: right(poses, p + poses[0, :2]), "its arm"),
    ("fixed_pivot", lambda right, poses, p: dyad_at(poses, circle=p).center, "It uses dyad_at"),
    ("circle_point", lambda right, poses, g: right(poses, g) - poses[0, :2], "which coordinates"),
    ("circle_point", lambda right, poses, g: right(poses, g + poses[0, :2]), "From where"),
    ("edge_points", lambda right, poses, x: right(poses, x)[:1], "has 3 circle point"),
    ("edge_points", lambda right, poses, x: right(poses, x) - poses[0, 1], "in the world"),
    ("edge_points", lambda right, poses, x: right(poses, x) + 0j, "real roots"),
    ("geometric_error", lambda right, *task: right(*task) ** 2, "square root"),
    ("geometric_error", from_the_first, "from their mean"),
    ("reverse_engineer", lambda right, poses: np.add(right(poses), (0.001, 0, 0)), "The crank"),
    ("reverse_engineer", lambda right, poses: np.add(right(poses), (0, 0.01, 0)), "The rod"),
    ("reverse_engineer", lambda right, poses: np.multiply(right(poses), (1, 1, -1)), "positive"),
    ("pick_machine", lambda right, poses: burmester(poses)[-2:], "defects"),
    ("design_tipper", lambda right, poses: right(poses) - poses[0, :2], "off the chassis"),
    ("design_tipper", lambda right, poses: poses[0, :2] + [(3.7, -0.4), (-0.4, -1.1)], "defects"),
    ("find_pole", nan_for_none, "Return None", "Add its position"),
    ("fixed_pivot", whole_angles, "less the angle of pose 0"),
    ("design_tipper", lambda right, poses: poses[0, :2] + [(-0.4, -1.1), (3.7, -0.4)], ""),
    ("pick_machine", best_angle_alone, "defects: circuit"),
]

RIGHT = [
    ("fixed_pivot", lambda right, *task: tuple(right(*task))),
    ("edge_points", lambda right, *task: list(right(*task))[::-1]),
    ("edge_points", lambda right, *task: set(right(*task))),
    ("reverse_engineer", lambda right, poses: np.round(right(poses), 4)),
    ("pick_machine", lambda right, poses: list(right(poses))),
    ("pick_machine", lambda right, poses: np.array(right(poses), dtype=object)),
]
