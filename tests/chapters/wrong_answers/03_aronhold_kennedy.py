"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

import numpy as np

from kinlib.planar import Linkage, pin


def by_the_library(right, *points):
    linkage = Linkage([pin((k, (k + 1) % 4), points[k]) for k in range(4)])
    return linkage.move().centers[[0, 1], [2, 3]]


def every_pair(right, pairs):
    links = np.max(pairs) + 1
    return links * (links - 1) // 2


def crossing(B, C):
    return B[0] - B[1] * (C[0] - B[0]) / (C[1] - B[1])


def by_arctan(right, sigma, n1, n2):
    first = np.arctan(np.sin(sigma) / (n2 / n1 + np.cos(sigma)))
    return first, sigma - first


WRONG = [
    ("instant_center", lambda right, P, vP, omega: right(P, vP, -omega), "wrong side"),
    ("instant_center", lambda right, P, *x: right(P, *x) - P, "as seen from P"),
    ("pitch_point", lambda right, P1, w1, P2, w2: right(P1, w2, P2, w1), "velocities"),
    ("hidden_centers", lambda right, *x: right(*x)[::-1], "exchanged"),
    ("hidden_centers", lambda right, *x: np.zeros((2, 3)), "is no point"),
    ("hidden_centers", by_the_library, "It uses Linkage"),
    ("velocity_ratio", lambda right, *x: 1 / right(*x), "upside down"),
    ("velocity_ratio", lambda right, *x: abs(right(*x)), "sign is lost"),
    ("reachable", every_pair, "Too many"),
    ("reachable", lambda right, pairs: right(pairs) - len(pairs), "The joints count too"),
    ("reachable", lambda right, pairs: 2 * right(pairs), "counts once"),
    ("moving_centrode", lambda right, fixed, poses: right(fixed, poses * (1, 1, -1)), "turn back"),
    ("cone_angles", lambda right, *x: right(*x)[::-1], "would slip"),
    ("cone_angles", lambda right, *x: np.degrees(right(*x)), "degrees"),
    ("least_sliding", lambda right, w1, *x: right(-w1, *x), "so subtract"),
    ("design_hinge", lambda right, target, ratio: right(target, ratio + 0.05), "The ratio is"),
    ("design_hinge", lambda right, target, ratio: right(target + 0.2, ratio), "not at the target"),
    ("hidden_centers", lambda right, *x: [center / center[2] for center in right(*x)], "w = 0"),
    ("velocity_ratio", lambda right, a1, B, C: abs(1 - a1 / crossing(B, C)), "upside down, and"),
    ("velocity_ratio", lambda right, a1, *x: crossing(*x) / (crossing(*x) - a1), "at infinity"),
    ("cone_angles", by_arctan, "Use arctan2"),
]


def another_hinge(right, target, ratio):
    B, mesh = 0.5 * target / target[1], np.array([4 * ratio / (ratio - 1), 0])
    along = np.linalg.solve(np.c_[B - mesh, (4, 0) - target], (4, 0) - mesh)[0]
    return [B, mesh + along * (B - mesh)]


def by_matrix_products(right, pairs):
    links = np.max(pairs) + 1
    known = np.zeros((links, links))
    for i, j in pairs:
        known[i, j] = known[j, i] = 1
    for _ in range(links**2):
        known = np.maximum(known, known @ known >= 2) * (1 - np.eye(links))
    return known.sum() / 2


RIGHT = [
    ("instant_center", lambda right, *x: right(*x).tolist()),
    ("hidden_centers", lambda right, *x: np.multiply(right(*x), [[-3], [1e-4]])),
    ("design_hinge", another_hinge),
    ("reachable", by_matrix_products),
]

# Answers that lean on a function of the check: (exercise, that function, code).
LEANING = [
    (
        "reachable",
        "test_reachable",
        """
def reachable(pairs):
    for guess in range(29):
        try:
            test_reachable(guess, pairs)
        except AssertionError:
            continue
        return guess
""",
    ),
]
