"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

import numpy as np
import scipy.linalg
import scipy.optimize

from kinlib.numeric import lstsq, newton_gauss


def normal_with(sign):
    return lambda right, a: a + sign(a[0]) * np.linalg.norm(a) * np.eye(len(a))[0]


def by_normal_equations(right, A, b):
    def misfit(S):
        nudge = 1e-13 * np.eye(S.shape[1])  # Round-off may make SᵀS exactly singular.
        return np.linalg.norm(b - S @ np.linalg.solve(S.T @ S + nudge, S.T @ b))

    return [misfit(A[:, : j + 1]) for j in range(A.shape[1])]


def largest_residual(right, psi, phi):
    A, b = np.column_stack([np.ones_like(psi), np.cos(phi), -np.cos(psi)]), np.cos(phi - psi)
    return np.argmax(np.abs(b - A @ lstsq(A, b).x))


def undamped(right, points, x):
    for _ in range(30):
        away = points - x[:2]
        distance = np.hypot(*away.T)
        J = np.column_stack([away / distance[:, None], np.ones(len(points))])
        x = x + np.linalg.lstsq(J, distance - x[2])[0]
    return x


def algebraic_circle(right, points, x):
    a, b, c = lstsq(np.column_stack([2 * points, np.ones(len(points))]), (points**2).sum(1)).x
    return a, b, np.sqrt(c + a**2 + b**2)


def from_the_other_published_dyad(right, poses):
    r, turn = poses[:, 0] + 1j * poses[:, 1], np.exp(1j * (poses[:, 2] - poses[0, 2]))

    def f(x):
        squares = np.abs(r + turn * (complex(*x[:2]) - r[0]) - complex(*x[2:])) ** 2
        return squares[1:] - squares[0]

    laid = np.exp(1j * (poses[0, 2] - np.radians(313.72)))
    return newton_gauss(f, (r[0] + laid * np.array([-0.19 + 2.96j, -7.13 - 0.35j])).view(float)).x


def by_gram_schmidt(right, A, b):
    Q, lengths = np.zeros((len(b), 0)), []
    for column in A.T:
        q = column - Q @ (Q.T @ column)
        Q = np.column_stack([Q, q / np.linalg.norm(q)])
        lengths.append(np.linalg.norm(b - Q @ (Q.T @ b)))
    return lengths


def by_scipy(solve):
    def misfits(right, A, b):
        parts = [A[:, : j + 1] for j in range(A.shape[1])]
        return [np.linalg.norm(b - S @ solve(S, b)) for S in parts]

    return misfits


def by_scipys_qr(S, b):
    Q, R = scipy.linalg.qr(S, mode="economic")
    return np.linalg.solve(R, Q.T @ b)


def boxed(tolerance=1e-6, damped=True):
    """The chapter's damped Newton-Gauss."""

    def fit_circle(right, points, x):
        def f(x):
            return np.linalg.norm(points - x[:2], axis=1) - x[2]

        for _ in range(100):
            unit = (points - x[:2]) / np.linalg.norm(points - x[:2], axis=1, keepdims=True)
            step = lstsq(np.column_stack([unit, np.ones(len(points))]), f(x)).x
            if np.linalg.norm(step) < tolerance:
                return x + step
            while damped and np.linalg.norm(f(x + step)) > np.linalg.norm(f(x)):
                step = step / 2
            x = x + step
        raise RuntimeError("It did not converge.")

    return fit_circle


def scipys_circle(right, points, x):
    return scipy.optimize.least_squares(lambda x: np.hypot(*(points - x[:2]).T) - x[2], x).x


def starts_in_degrees(right, ratio):
    *lengths, psi0, phi0 = right(ratio)
    return *lengths, *np.degrees([psi0, phi0])


def one_sign(sign):
    """Reflections that always send a column to the same side, and fail if it is there already."""

    def misfits(right, A, b):
        u = A[:, 0] + sign * np.linalg.norm(A[:, 0]) * np.eye(len(b))[0]
        mirror = np.eye(len(b)) - 2 * np.outer(u, u) / (u @ u)
        return right(mirror @ A, mirror @ b)

    return misfits


WRONG = [
    ("reflect", lambda right, v, u: (v + right(v, u)) / 2, "in the mirror"),
    ("reflect", lambda right, v, u: v - 2 * u * (u @ v), "unit vector"),
    ("reflect", lambda right, v, u: -v, "must be along u"),
    ("mirror_normal", normal_with(np.sign), "np.sign(0)"),
    ("mirror_normal", normal_with(lambda first: -1 if first >= 0 else 1), "farther image"),
    ("misfits", lambda right, A, b: np.square(right(A, b)), "sums of squares"),
    ("misfits", by_normal_equations, "ill-conditioned"),
    ("misfits", lambda right, A, b: [lstsq(A, b).residual_norm] * A.shape[1], "It uses lstsq"),
    ("fit_fourbar", lambda right, *x: np.abs(right(*x)), "Keep the signs"),
    ("fit_fourbar", lambda right, psi, phi, a1: right(psi, phi, 1), "Scale the lengths"),
    ("fit_fourbar", lambda right, psi, phi, a1: right(psi[::3], phi[::3], a1), "should be"),
    ("find_typo", largest_residual, "a bad row can hide"),
    ("find_typo", lambda right, *pairs: right(*pairs) - 10, "from 0 to 9"),
    ("fit_circle", undamped, "damp the steps"),
    ("fit_circle", algebraic_circle, "Another circle fits better"),
    ("best_dyad", from_the_other_published_dyad, "only a local minimum"),
    ("best_dyad", lambda right, poses: np.roll(right(poses), 2), "exchanged"),
    ("design_reducer", lambda right, ratio: right(0.6), "The output is off"),
    ("design_reducer", lambda right, ratio: np.multiply(right(ratio), [1, 1, -1, 1, 1]), "Add π"),
    ("reflect", lambda right, v, u: (np.eye(len(u)) - 2 * (u @ u.T) / (u @ u)) @ v, "np.outer"),
    ("reflect", lambda right, v, u: 2 * right(v, u), "keeps lengths", "unit vector"),
    ("misfits", by_gram_schmidt, "lost its digits", "normal equations"),
    ("misfits", by_scipy(lambda S, b: scipy.linalg.lstsq(S, b)[0]), "It uses lstsq"),
    ("misfits", by_scipy(by_scipys_qr), "It uses qr"),
    ("fit_fourbar", lambda right, *x: right(*x)[::-1], "exchanged"),
    ("fit_circle", boxed(damped=False), "Damp the steps", "Add rows"),
    *[("fit_circle", boxed(tolerance), "against 1e-6") for tolerance in (1e-10, 1e-12)],
    ("fit_circle", scipys_circle, "It uses least_squares"),
    ("design_reducer", starts_in_degrees, "in degrees"),
    *[("misfits", one_sign(sign), "0/0") for sign in (1, -1)],
]


def mirrored_reducer(right, ratio):
    *lengths, psi0, phi0 = right(ratio)
    return [*lengths, 2 * np.pi - psi0 - np.pi / 3, -phi0 - ratio * np.pi / 3]


def by_leverage(right, psi, phi):
    """One fit, with each residual scaled by how much of an error in its row it would show."""
    A, b = np.column_stack([np.ones_like(psi), np.cos(phi), -np.cos(psi)]), np.cos(phi - psi)
    shown = np.eye(len(b)) - A @ np.linalg.pinv(A)
    return np.argmax((shown @ b) ** 2 / np.diag(shown))


RIGHT = [
    ("reflect", lambda right, v, u: list(right(v, -u))),
    ("mirror_normal", lambda right, a: -right(a) / np.linalg.norm(right(a))),
    ("find_typo", lambda right, *pairs: int(right(*pairs))),
    ("design_reducer", mirrored_reducer),
    ("find_typo", by_leverage),
    ("fit_circle", boxed(1e-6)),
    ("fit_circle", boxed(1e-7)),
]

# Answers that lean on a function of the check: (exercise, that function, code).
LEANING = [
    (
        "find_typo",
        "test_typo",
        """
def find_typo(psi, phi):
    for guess in range(10):
        try:
            test_typo(guess, psi, phi)
        except AssertionError:
            continue
        return guess
""",
    ),
]
