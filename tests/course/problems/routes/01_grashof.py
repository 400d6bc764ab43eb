"""Chapter 1 by circles and by trial, with neither its formulas nor kinlib."""

import numpy as np
from scipy.optimize import brentq, minimize_scalar

TURN = np.radians(np.arange(360))


def pins(a1, a2, a3, a4, psi, branch=1):
    """B and C as complex numbers, where two circles cross; C is NaN where they do not."""
    B = a2 * np.exp(1j * psi)
    d = abs(a1 - B)
    along = (d**2 + a3**2 - a4**2) / (2 * d)
    square = a3**2 - along**2
    aside = np.sqrt(np.where(square >= 0, square, np.nan))
    return B, B + (along + 1j * branch * aside) * (a1 - B) / d


def turns(a1, a2, a3, a4):
    return bool(np.isfinite(pins(a1, a2, a3, a4, TURN[[0, 90, 180]] + 1e-9)[1]).all())


def kind(a1, a2, a3, a4):
    cranks = turns(a1, a2, a3, a4), turns(a1, a4, a3, a2)
    if any(cranks):
        return "double-crank" if all(cranks) else "crank-rocker" if cranks[0] else "rocker-crank"
    return "double-rocker" if turns(a1, a3, a2, a4) else "triple-rocker"


def transmission(a1, a2, a3, a4, psi=TURN):
    B, C = pins(a1, a2, a3, a4, psi)
    return np.angle((a1 - C) / (B - C), deg=True)


def assert_good_wiper(*lengths):
    assert kind(*lengths) == "crank-rocker"
    assert np.abs(transmission(*lengths) - 90).max() <= 55


def extreme(a1, a2, a3, a4, sign):
    """The input's and the output's angle where the output is least, or with -1 greatest."""

    def phi(psi):
        return sign * np.angle(pins(a1, a2, a3, a4, psi)[1] - a1, deg=True)

    near = TURN[np.argmin(phi(TURN))]
    found = minimize_scalar(phi, bounds=(near - 0.02, near + 0.02), method="bounded")
    return np.degrees(found.x), sign * found.fun


def classify(a1, a2, a3, a4, psi):
    margin = a1 + a2 + a3 + a4 - 2 * (min(a1, a2, a3, a4) + max(a1, a2, a3, a4))
    for change in 4 * np.vstack([np.eye(4), -np.eye(4)]):  # No tie is near.
        assert kind(*change + (a1, a2, a3, a4)) == kind(a1, a2, a3, a4)
    return [margin, kind(a1, a2, a3, a4), kind(a3, a4, a1, a2)]


def close_the_loop(a1, a2, a3, a4, psi, branch):
    assert_good_wiper(a1, a2, a3, a4)
    angles = np.radians([psi, psi + 110, psi + 230])
    B, C = pins(a1, a2, a3, a4, angles, branch)
    phi = np.angle(C - a1)
    ratios = np.linalg.solve(np.c_[np.ones(3), np.cos(phi), -np.cos(angles)], np.cos(phi - angles))
    return [ratios, np.degrees(phi[0]), np.angle(C[0] - B[0], deg=True)]


def swing_and_time(a1, a2, a3, a4, speed):
    assert_good_wiper(a1, a2, a3, a4)
    (start, least), (end, most) = (extreme(a1, a2, a3, a4, sign) for sign in (1, -1))
    return [least, most, most - least, (end - start) % 360 / (6 * speed)]


def jam(a1, a2, a3, a4):
    assert kind(a1, a2, a3, a4) == "triple-rocker"

    def closes(psi):
        return np.isfinite(pins(a1, a2, a3, a4, np.radians(psi))[1]) - 0.5

    tried = np.arange(80, 440)
    first = tried[np.argmax(closes(tried) < 0)]
    stop = brentq(closes, first - 1, first, xtol=1e-4)
    assert first > 90
    B, C = pins(a1, a2, a3, a4, np.radians(stop - 0.01))
    how = "stretched" if ((B - C) / (a1 - C)).real < 0 else "folded"
    longest = brentq(lambda length: turns(a1, length, a3, a4) - 0.5, 1, a2, xtol=1e-3)
    return [f"coupler and output, {how}", stop, longest]


def with_a_ruler(a1, a2, a3, a4, psi, force):
    assert_good_wiper(a1, a2, a3, a4)
    (B, C), (_, mirrored) = (pins(a1, a2, a3, a4, np.radians(psi), side) for side in (1, -1))
    moment = (np.conj(C - a1) * force * (C - B) / a3).imag / 1000
    mu = transmission(a1, a2, a3, a4, np.radians(psi))
    return [abs(C - a1), mu, abs(moment), np.angle(mirrored - a1, deg=True)]


def design_a_wiper(a4, swing, room):
    """By construction: A lies on the line through C₁ and C₂, nearer than the solution puts it."""
    first, last = a4 * np.exp(1j * np.radians([90 - swing / 2, 90 + swing / 2]))
    A = -np.sqrt((0.9 * room) ** 2 - first.imag**2) + 1j * first.imag
    far, near = abs(first - A), abs(last - A)
    lengths = abs(A), (far - near) / 2, (far + near) / 2, a4
    if np.abs(transmission(*lengths) - 90).max() > 44.9:  # A tight brief needs all of the room.
        return design_a_wiper(a4, swing, room * 1.02)
    assert abs(extreme(*lengths, -1)[1] - extreme(*lengths, 1)[1] - swing) < 0.01
    return [lengths[1], (lengths[0], lengths[2]), transmission(*lengths).min()]
