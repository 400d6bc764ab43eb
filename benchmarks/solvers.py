"""`lstsq` against LAPACK, and `newton_gauss` against SciPy."""

import time
import timeit
from collections.abc import Callable

import numpy as np
import scipy.linalg
import scipy.optimize

from kinlib.numeric import lstsq, newton_gauss

RNG = np.random.default_rng(0)


def seconds(call: Callable[[], object]) -> float:
    return min(timeit.repeat(call, timer=time.process_time, number=100, repeat=7)) / 100


def accuracy(kappa: float) -> None:
    errors = []
    for _ in range(300):
        U, V = (np.linalg.qr(RNG.normal(size=(rows, 6)))[0] for rows in (60, 6))
        A, x = U * np.geomspace(1, 1 / kappa, 6) @ V, RNG.normal(size=6)
        b = A @ x
        answers = lstsq(A, b).x, scipy.linalg.lstsq(A, b, lapack_driver="gelsy")[0]
        errors.append(np.linalg.norm(answers - x, axis=1) / np.linalg.norm(x))
    ours, lapack = np.median(errors, axis=0)
    print(f"lstsq, condition {kappa:.0e}: median error {ours:.1e}, {ours / lapack:.2f} x LAPACK's")


def speed(name: str, ours: Callable[[], object], peers: dict[str, Callable[[], object]]) -> None:
    taken = seconds(ours)
    ratios = ", ".join(f"{taken / seconds(call):.2f} x {peer}" for peer, call in peers.items())
    print(f"{name}: {taken * 1e6:.0f} microseconds, {ratios}")


def gap(angles: np.ndarray) -> np.ndarray:
    """In the loop of the four-bar (4, 1, 3.5, 3) with its input at 60°."""
    x = 0.5 + 3.5 * np.cos(angles[0]) - 3 * np.cos(angles[1]) - 4
    return np.array([x, 0.75**0.5 + 3.5 * np.sin(angles[0]) - 3 * np.sin(angles[1])])


def gap_jacobian(angles: np.ndarray) -> np.ndarray:
    return np.array([-np.sin(angles), np.cos(angles)]) * [3.5, -3]


if __name__ == "__main__":
    for kappa in 1e2, 1e6, 1e10, 1e13:
        accuracy(kappa)
    A, b, start = RNG.normal(size=(61, 3)), RNG.normal(size=61), [0.6, 1.8]
    speed("lstsq, 61 by 3", lambda: lstsq(A, b), {"numpy": lambda: np.linalg.lstsq(A, b)})
    speed(
        "newton_gauss, closing a four-bar",
        lambda: newton_gauss(gap, start, jacobian=gap_jacobian),
        {
            "least_squares": lambda: scipy.optimize.least_squares(gap, start, gap_jacobian),
            "root": lambda: scipy.optimize.root(gap, start, jac=gap_jacobian),
        },
    )
