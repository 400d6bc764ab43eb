"""WRONG: (exercise, answer, part of its hint). RIGHT: other right forms.

Each answer gets the solution as its first argument.
"""

import numpy as np

from kinlib.planar import burmester, dyad_at


def from_the_first(right, poses, p, g):
    r = poses[:, :2] @ [1, 1j]
    turns = np.exp(1j * (poses[:, 2] - poses[0, 2]))
    lengths = abs(r + turns * (complex(*p) - r[0]) - complex(*g))
    return np.sqrt(np.mean((lengths - lengths[0]) ** 2))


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
]

RIGHT = [
    ("fixed_pivot", lambda right, *task: tuple(right(*task))),
    ("edge_points", lambda right, *task: list(right(*task))[::-1]),
    ("edge_points", lambda right, *task: set(right(*task))),
    ("reverse_engineer", lambda right, poses: np.round(right(poses), 4)),
    ("pick_machine", lambda right, poses: list(right(poses))),
    ("pick_machine", lambda right, poses: np.array(right(poses), dtype=object)),
]
