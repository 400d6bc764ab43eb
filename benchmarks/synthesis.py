"""Race `burmester` and `chains` against pylinkage, in one run.

    python start.py bench synthesis [TASKS]

Each task (1,000 by default) is five poses of the coupler of a seeded random four-bar, which lies
anywhere in the plane. A solver recovers it if both of its dyads are among those returned.
pylinkage searches a grid and accepts errors of 1%, so it is also judged at a loose tolerance.
Only its dyad search is timed, not its building of linkages. Its cache of chains is empty when
its clock starts; kinlib keeps none. Times are CPU times on one thread.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import platform
import sys
import time
from collections.abc import Callable
from importlib.metadata import version

import networkx as nx
import numpy as np
from pylinkage.synthesis import Pose
from pylinkage.synthesis.burmester import compute_circle_point_curve
from pylinkage.topology.enumeration import enumerate_topologies

from benchmarks._goals import at_least
from kinlib.planar import FourBar, burmester, chains

TOLERANCES = (1e-6, 5e-2)  # For each pivot, as a fraction of the longest link.


def task(seed: int) -> tuple[np.ndarray, np.ndarray, float]:
    """Five poses, the true (fixed, moving) pivots of both dyads, and the longest link."""
    rng = np.random.default_rng(seed)
    while 2.1 * max(lengths := rng.uniform(1, 5, 4)) > sum(lengths):
        pass
    posture = FourBar(*lengths).cycle(360)
    five = np.sort(rng.choice(360, 5, replace=False))
    B, C = (pin[five] @ [1, 1j] for pin in (posture.input_pin, posture.output_pin))
    shift, arm = rng.uniform(-3, 3, (2, 2)) @ [1, 1j]
    turn, theta = rng.uniform(0, 2 * np.pi), posture.coupler_angle[five]
    r = shift + np.exp(1j * turn) * (B + arm * np.exp(1j * theta))
    pivots = shift + np.exp(1j * turn) * np.array([[0, B[0]], [lengths[0], C[0]]])
    return np.column_stack([r.real, r.imag, theta + turn]), pivots, max(lengths)


def ours(poses: np.ndarray) -> list:
    return [(complex(*dyad.center), complex(*dyad.circle)) for dyad in burmester(poses)]


def theirs(poses: np.ndarray) -> list:
    found = compute_circle_point_curve([Pose(*row) for row in poses.tolist()])
    return list(zip(found.center_curve, found.circle_curve))


def timed(work: Callable, argument: object) -> tuple[float, list]:
    start = time.process_time()
    answer = work(argument)
    return time.process_time() - start, answer


def miss(found: list, pivots: np.ndarray) -> float:
    """How far the worse of the two true dyads is from the nearest one found."""
    gaps = np.abs(np.reshape(found, (-1, 1, 2)) - pivots).max(axis=-1)
    return np.nan_to_num(gaps, nan=np.inf).min(axis=0, initial=np.inf).max()


def race_poses(count: int) -> None:
    results = {"kinlib": [], "pylinkage": []}
    for poses, pivots, size in map(task, range(count)):
        for rows, solver in zip(results.values(), (ours, theirs)):
            seconds, found = timed(solver, poses)
            rows.append((seconds, miss(found, pivots) / size))
    print(f"Five poses, {count} tasks")
    medians = []
    for name, rows in results.items():
        seconds, misses = np.transpose(rows)
        medians.append(np.median(seconds))
        recovered = ", ".join(f"{(misses < limit).sum()} to {limit:g}" for limit in TOLERANCES)
        print(f"  {name:10} median {1e3 * medians[-1]:6.2f} ms; recovered {recovered}")
    at_least("the dyads of five poses", medians[1] / medians[0], 2)


def race_chains() -> None:
    print("The chains of eight links")
    times, answers = [], []
    for name, solver in ("kinlib", chains), ("pylinkage", enumerate_topologies):
        seconds, found = timed(solver, 8)
        times.append(seconds)
        answers.append(found)
        print(f"  {name:10} {len(found)} chains in {seconds:.3f} s")
    # pylinkage names a joint for its two links, as in J2_5.
    graphs = [nx.Graph(joint[1:].split("_") for joint in chain.nodes) for chain in answers[1]]
    same = np.array([[nx.is_isomorphic(one, other) for other in graphs] for one in answers[0]])
    if {*same.sum(axis=0), *same.sum(axis=1)} != {1}:
        sys.exit("The two lists of chains differ.")
    at_least("the 16 eight-link chains", times[1] / times[0], 100)


if __name__ == "__main__":
    peers = ", ".join(f"{name} {version(name)}" for name in ("pylinkage", "numpy"))
    print(f"{platform.machine()}, Python {platform.python_version()}, {peers}")
    race_poses(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
    race_chains()
