"""Numerical tools that every chapter shares.

Solvers:

- `_householder`: QR and linear least squares. `_subspaces`: ranks, null spaces, shortest solutions.
- `_newton_gauss`: nonlinear equations from a guess; `_equations` checks and differences them.
- `_curve`: one assembly, followed as its input moves; `_curve_samples` reads off many postures.
- `_homotopy`: every root of a system of quadrics, with no guess.
- `_line_circle`, `_conics`, `_waves`: every root of three small problems, directly.
- `_dual`: dual numbers.

What planar and spatial linkages have in common:

- `_joint`: the joint. `_loops`: the loops that joints make.
- `_cycle`: a four-bar's inputs and branches. `_pairs`: its task. `_defects`: the verdict on it.
- `_inputs`: the checks on arguments. `_arrays`: small operations on arrays.
"""

from kinlib.numeric._dual import Dual
from kinlib.numeric._homotopy import Paths, solve_quadrics, track_roots
from kinlib.numeric._householder import LeastSquares, lstsq, qr
from kinlib.numeric._newton_gauss import Iteration, newton_gauss

__all__ = [
    "Dual",
    "Iteration",
    "LeastSquares",
    "Paths",
    "lstsq",
    "newton_gauss",
    "qr",
    "solve_quadrics",
    "track_roots",
]
