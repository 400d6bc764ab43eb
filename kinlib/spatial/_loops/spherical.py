"""The spherical four-bar: four hinges whose axes meet in one point."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from kinlib._mechanism.cycle import closed_motion, with_branches
from kinlib._mechanism.defects import Assessment, judge, mirror_barriers
from kinlib._mechanism.pairs import angle_pairs
from kinlib.numeric._arrays import zero_or_more
from kinlib.numeric._inputs import finite_array
from kinlib.numeric._line_circle import line_circle
from kinlib.spatial._loops.spherical_equation import arcs_of, fit_parameters, parameters_of
from kinlib.spatial._loops.spherical_posture import SphericalPosture

_NAMES = ("alpha1 (ground)", "alpha2 (input)", "alpha3 (coupler)", "alpha4 (output)")
_EQUAL = 1e-12  # Sums of arcs this close, relative to the longest arc, are equal.
_ROUND_OFF = 1e-14
_TURN = 2 * np.pi


@dataclass(frozen=True)
class SphericalFourBar:
    """A spherical four-bar with arcs α1 to α4, each between 0 and π: ground to output.

    The input turns about A = (0, 0, 1) and the output about D = (sin α1, 0, cos α1). Seen from
    outside the sphere, ψ and φ run counterclockwise from the direction of the arc from A to D,
    so that small arcs give the planar `FourBar`, branches included.

    >>> linkage = SphericalFourBar(*np.radians([60, 30, 55, 45]))
    >>> print(linkage.kind, np.degrees(linkage.solve(0).output_angle).round(2))
    crank-rocker 83.7
    """

    alpha1: float
    alpha2: float
    alpha3: float
    alpha4: float

    def __post_init__(self) -> None:
        for name, arc in zip(_NAMES, self.arcs):
            object.__setattr__(self, name[:6], _arc(name, arc))
        demand, supply = _span(*self.arcs[:2]), _span(*self.arcs[2:])
        if min(demand[1], supply[1]) - max(demand[0], supply[0]) <= _EQUAL * max(self.arcs):
            one, other = (" to ".join(f"{x:.4g}°" for x in np.degrees(s)) for s in (demand, supply))
            raise ValueError(
                f"These arcs cannot close a loop that moves: ground and input span {one}, "
                f"but coupler and output span {other}. Change an arc so that the ranges overlap."
            )

    @classmethod
    def from_freudenstein(cls, k1: float, k2: float, k3: float, k4: float) -> Self:
        """The linkage with k1 + k2 cos ψ + k3 cos ψ cos φ - k4 cos φ + sin ψ sin φ = 0.

        >>> np.degrees(SphericalFourBar.from_freudenstein(0, 0, 0.5, 0).arcs).round(9)
        array([60., 90., 90., 90.])
        """
        return cls(*arcs_of(finite_array("k", [k1, k2, k3, k4], (4,))))

    @classmethod
    def fit(
        cls, psi: ArrayLike, phi: ArrayLike, *, ground: float | None = None, error: str = "design"
    ) -> Self:
        """The linkage through four pairs (ψ, φ), or nearest to more. Always `assess` it.

        `ground` fixes α1, the angle between the shafts, and then three pairs are enough. The
        `error` made least is "design", that of the equation, or "structural", that of φ itself.

        >>> psi, phi = np.radians([[20, 70, 120, 170], [68.5966, 71.1568, 101.1950, 138.5905]])
        >>> np.degrees(SphericalFourBar.fit(psi, phi).arcs).round(1)
        array([60., 30., 55., 45.])
        """
        if error not in ("design", "structural"):
            raise ValueError(f"error must be 'design' or 'structural', but got {error!r}.")
        k3 = None if ground is None else np.cos(_arc("ground", ground))
        return cls(*arcs_of(fit_parameters(*angle_pairs(psi, phi), k3, error == "structural")))

    @property
    def arcs(self) -> tuple[float, float, float, float]:
        """Ground, input, coupler and output."""
        return self.alpha1, self.alpha2, self.alpha3, self.alpha4

    @property
    def freudenstein(self) -> tuple[float, ...]:
        """The (k1, k2, k3, k4) of the equation in `from_freudenstein`."""
        return tuple(parameters_of(np.array(self.arcs)).tolist())

    @property
    def input_is_crank(self) -> bool:
        """Whether the input can turn fully, be it through a change point."""
        return min(_clearances(*self.arcs)) >= 0

    @property
    def output_is_crank(self) -> bool:
        """Whether the output can turn fully, be it through a change point."""
        return min(_clearances(self.alpha1, self.alpha4, self.alpha3, self.alpha2)) >= 0

    @property
    def kind(self) -> str:
        """The class, by the same six names as a planar four-bar's."""
        folded, stretched = _clearances(*self.arcs)
        if folded == 0 or stretched == 0:
            return "change-point"
        if self.input_is_crank:
            return "double-crank" if self.output_is_crank else "crank-rocker"
        if self.output_is_crank:
            return "rocker-crank"
        return "double-rocker" if max(folded, stretched) < 0 else "triple-rocker"

    @property
    def input_limits(self) -> tuple[float, float]:
        """The least and greatest |ψ| that assemble: (0, π) for a crank.

        >>> np.degrees(SphericalFourBar(*np.radians([60, 50, 40, 45])).input_limits).round(2)
        array([  0.  , 110.68])
        """
        whole = 2 * np.sin(self.alpha1) * np.sin(self.alpha2)
        least, short = np.sqrt(np.clip(-np.array(_clearances(*self.arcs)) / whole, 0, 1)) + 0.0
        return float(2 * np.arcsin(least)), float(2 * np.arccos(short))

    def solve(self, psi: ArrayLike, branch: ArrayLike = 1) -> SphericalPosture:
        """The posture at each input angle, with NaN where the loop does not close: see `.reason`.

        Seen from outside, branch +1 puts C left of the arc from B to D. Where B lies on the
        output's axis and the loop closes, any output angle will do, and one of them is given.

        >>> SphericalFourBar(*np.radians([60, 50, 40, 45])).solve([1, 2]).assembles.tolist()
        [True, False]
        """
        psi, sign = with_branches("psi", psi, branch)
        a1, a2, a3, a4 = self.arcs
        s1, s2, s3, s4 = np.sin(self.arcs)
        rise, fall = 2 * s2 * np.sin(psi / 2) ** 2, 2 * s2 * np.cos(psi / 2) ** 2
        # With δ the diagonal from B to D, u = cos(α3 - α4) - cos δ and w = cos δ - cos(α3 + α4).
        # Written so, they keep their digits for small arcs and near a change point.
        folded, stretched = _clearances(*self.arcs)
        noise = _ROUND_OFF * max(self.arcs) * max(s1, s2, s3, s4)
        u, w = zero_or_more(folded + s1 * rise, noise), zero_or_more(stretched + s1 * fall, noise)
        a, b = s4 * (np.sin(a1 - a2) + np.cos(a1) * rise), -s4 * s2 * np.sin(psi)
        c = _cosine_gap(a3, a4) + np.cos(a4) * (_cosine_gap(0, a1 - a2) + s1 * rise)
        phi, mu = line_circle(a, b, c, sign, u * w), 2 * np.arctan2(np.sqrt(u), np.sqrt(w))
        return SphericalPosture(self.arcs, psi[()], phi, sign * mu, sign[()])

    def cycle(
        self, frames: int = 360, branch: int = 1, *, near: ArrayLike | None = None
    ) -> SphericalPosture:
        """One whole closed motion, smooth through change points, in postures that all assemble.

        A rocker swings to its limit and comes back on the other branch. Where a linkage has
        two circuits, `branch` picks one;
        or `near`, a pair (ψ, branch), picks the one that has that posture, or comes nearest.

        >>> bool(SphericalFourBar(*np.radians([60, 50, 40, 45])).cycle().assembles.all())
        True
        """
        clearances = _clearances(*self.arcs)
        return self.solve(*closed_motion(frames, branch, clearances, self.input_limits, near))

    def assess(self, psi: ArrayLike, phi: ArrayLike) -> Assessment:
        """Judge whether it passes the postures (psi[j], phi[j]) in order, as `planar.assess` does.

        >>> linkage, psi = SphericalFourBar(*np.radians([60, 30, 55, 45])), [0, 1, 2]
        >>> print(linkage.assess(psi, linkage.solve(psi).output_angle))
        crank-rocker: the input is a crank
        no circuit, branch or order defect
        worst transmission angle 37.4°
        """
        psi, phi = angle_pairs(psi, phi)
        _, _, k3, k4 = self.freudenstein
        return judge(
            self,
            psi,
            (k4 - k3 * np.cos(psi)) * np.sin(phi) + np.sin(psi) * np.cos(phi),
            barriers=mirror_barriers(*self.input_limits),
            extremes=(0, np.pi),  # cos μ is linear in cos ψ
            change_point=self.kind == "change-point",
        )


def _arc(name: str, value: float) -> float:
    arc = float(finite_array(name, value, ()))
    if not 0 < arc < np.pi:
        raise ValueError(f"{name} must be between 0 and π, in radians, but it is {arc:g}.")
    return arc


def _span(one: float, other: float) -> tuple[float, float]:
    """The least and greatest distance, the short way round, that two hinged arcs can span."""
    return abs(one - other), min(one + other, _TURN - one - other)


def _cosine_gap(x: float, y: float) -> float:
    """cos x - cos y, with no loss of digits."""
    return 2 * np.sin((y + x) / 2) * np.sin((y - x) / 2)


def _clearances(*arcs: float) -> tuple[float, float]:
    """The room left as the second arc passes over the first, and as it points away."""
    demand, supply = _span(*arcs[:2]), _span(*arcs[2:])
    folded, stretched = (
        0.0 if abs(x - y) <= _EQUAL * max(arcs) else float(_cosine_gap(x, y))
        for x, y in [(supply[0], demand[0]), (demand[1], supply[1])]
    )
    return folded, stretched
