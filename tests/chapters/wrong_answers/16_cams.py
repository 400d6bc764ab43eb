"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

import numpy as np

from kinlib.planar import FollowerMotion, TranslatingCam

TURN = np.linspace(0, 2 * np.pi, 3601)


def shrunk(sense):
    def profile_point(right, motion, c, e, d, psi):
        z = (e + 1j * (c + motion.lift(psi))) * np.exp(sense * 1j * psi)
        z -= d * z / abs(z)
        return z.real, z.imag

    return profile_point


def rise_only(right, motion, up, down):
    U = np.max(motion.lift(TURN, 1) - np.tan(up) * motion.lift(TURN))
    c = U / (np.tan(up) + np.tan(down))
    return c, c * np.tan(down)


def sharpest_of_either_kind(right, motion, c, e):
    s, s1, s2 = c + motion.lift(TURN), motion.lift(TURN, 1), motion.lift(TURN, 2)
    return np.abs((s**2 + (s1 - e) ** 2) ** 1.5 / (s**2 + (s1 - e) * (2 * s1 - e) - s * s2)).min()


def symmetric_face(right, motion, rho):
    return right(motion, rho)[0], 2 * np.abs(motion.lift(TURN, 1)).max()


def designed(law, roller=0.25, **options):
    def design_cam(right, h, rise, hold, room):
        motion = FollowerMotion([(rise, h), (hold, 0), (2 * np.pi - rise - hold, -h)], law=law)
        return TranslatingCam.smallest(motion, np.radians(30), roller=roller * h, **options)

    return design_cam


WRONG = [
    ("peak_acceleration", lambda right, h, b, rpm: 2 * np.pi * h * (rpm / b) ** 2, "radians a"),
    ("peak_acceleration", lambda right, *x: right.__globals__["true_peak"](*x), "It uses"),
    ("smooth_rise", lambda right, u: 10 * u**3 - 15 * u**4 + 6 * u**5, "chapter's polynomial"),
    ("profile_point", shrunk(1), "which way"),
    ("profile_point", shrunk(-1), "inward normal"),
    ("smallest_cam", rise_only, "The return reaches"),
    ("smallest_cam", lambda right, motion, up, down: right(motion, up, up), "touches both"),
    ("largest_roller", sharpest_of_either_kind, "hollow"),
    ("largest_roller", lambda right, m, c, e: TranslatingCam(m, c).pitch_radius, "It uses"),
    ("worst_angles", lambda right, *x: right(*x)[::-1], "exchanged"),
    ("tappet", symmetric_face, "unequally far"),
    ("design_cam", designed("harmonic"), "acceleration jumps"),
    ("design_cam", designed("cycloidal"), "pitch radius"),
    ("design_cam", designed("polynomial", offset=0), "pitch radius"),
    ("tappet", lambda right, *x: np.multiply(right(*x), (1, 0.5)), "should be", "unequally"),
]

RIGHT = [
    ("peak_acceleration", lambda right, h, b, rpm: 6.283 * h * (rpm * np.pi / 30 / b) ** 2),
    ("smooth_rise", lambda right, u: 35 * u**4 - 84 * u**5 + 70 * u**6 - 20 * u**7),
    ("smallest_cam", lambda right, *x: list(right(*x))),
    ("design_cam", designed("polynomial", roller=0.4)),
]

# Answers that lean on a function of the check: (exercise, that function, code).
LEANING = [
    (
        "peak_acceleration",
        "true_peak",
        """
def peak_acceleration(*task):
    return true_peak(*task)
""",
    ),
]
