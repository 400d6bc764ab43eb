"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

from dataclasses import replace

import numpy as np

ALTERNATE = [1, -1, 1, -1]


def her_answer(right, twist, twist_rate, P):
    return right(twist, twist_rate, P) - np.cross(twist[:3], twist[3:])


def by_differences(right, twist, twist_rate, P):
    def velocity(t, point):
        now = twist + t * twist_rate
        return now[3:] + np.cross(now[:3], point)

    ahead, behind = (velocity(t, P + t * velocity(0, P)) for t in (1e-4, -1e-4))
    return (ahead - behind) / 2e-4


def one_step(right, posture, q):
    return posture.pose + posture.platform_rates(q - posture.q)[0]


def standing(right, robot, q, fraction):
    phi, z = right(robot, q, fraction)
    return phi, 2 * q - z


def small_platform(right, robot, pose, i):
    return right(replace(robot, b=robot.b * 0.9999), pose, i)


WRONG = [
    ("pose_of", lambda right, P, Q: [*(P + Q) / 2, right(P, Q)[3]], "neighbors"),
    ("pose_of", lambda right, P, Q: right(Q, P), "turn is wrong"),
    ("limb_heights", lambda right, *x: right(*x)[:2], "both signs"),
    ("limb_heights", small_platform, "heights should be"),
    ("limb_heights", lambda right, robot, pose, i: [robot.solve(pose).q[i]], "It uses"),
    ("holding_forces", lambda right, *x: -right(*x), "oppose the load"),
    ("holding_forces", lambda right, p, load: -np.linalg.solve(p.jacobians[0].T, load), "K as"),
    ("point_acceleration", her_answer, "P moves"),
    ("point_acceleration", lambda right, *x: 1.001 * right(*x), "would slip"),
    ("self_motion", standing, "hangs below"),
    ("self_motion", lambda right, robot, q, k: right(robot, q, 0.7 * k), "greatest turn"),
    ("track", one_step, "Repeat the step"),
    ("track", lambda right, posture, q: posture.robot.follow(posture, q).pose, "It uses"),
    ("design_robot", lambda right, a, b, w: (a / 2, a / 4, [-1] * 4, ALTERNATE), "out of reach"),
    ("design_robot", lambda right, *x: (*right(*x)[:3], [1] * 4), "too symmetric"),
    ("design_robot", lambda right, a, b, w: (2 * a, *right(a, b, w)[1:]), "too long"),
    ("holding_forces", lambda right, *x: 2 * right(*x), "do not balance", "transpose"),
    ("pose_of", lambda right, P, Q: [*P, right(P, Q)[3]], "not the center", "neighbors"),
]

RIGHT = [
    ("limb_heights", lambda right, *x: np.array(right(*x)[::-1])),
    ("holding_forces", lambda right, p, load: list(-p.platform_rates(np.eye(4))[0] @ load)),
    ("point_acceleration", by_differences),
    ("design_robot", lambda right, *x: [*right(*x)[:2], 1, [-1, 1, -1, 1]]),
]
