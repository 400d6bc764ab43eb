"""The four-bar linkage: what kind it is, how far it moves, and its posture at any input."""

from __future__ import annotations

from dataclasses import dataclass
from enum import EnumType, StrEnum
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from kinlib._mechanism.cycle import branch_signs, closed_motion, flips, with_branches
from kinlib.numeric._arrays import zero_or_more
from kinlib.numeric._inputs import Floats, finite_array, positive_number
from kinlib.numeric._line_circle import line_circle, wrap
from kinlib.planar._loops.fourbar_posture import FourBarPosture

_NAMES = ("a1 (ground)", "a2 (input)", "a3 (coupler)", "a4 (output)")
_EQUAL = 1e-12  # Sums of lengths this close, relative to the longest link, are equal.
_ROUND_OFF = 1e-14
_TURN = 2 * np.pi


class _MembersOnly(EnumType):
    def __dir__(cls) -> list[str]:  # Or help() would list every method of str.
        return list(cls.__members__)


class FourBarKind(StrEnum, metaclass=_MembersOnly):
    """The classes of four-bar. In a two-word name the input comes first.

    >>> FourBar(1, 4, 3.5, 3).kind == FourBarKind.DOUBLE_CRANK == "double-crank"
    True
    """

    CRANK_ROCKER = "crank-rocker"
    ROCKER_CRANK = "rocker-crank"
    DOUBLE_CRANK = "double-crank"
    DOUBLE_ROCKER = "double-rocker"
    TRIPLE_ROCKER = "triple-rocker"
    CHANGE_POINT = "change-point"


@dataclass(frozen=True)
class FourBar:
    """A planar four-bar with pivots at (0, 0) and (a1, 0); any one unit of length.

    The input a2 is at angle ψ, the coupler a3 at θ and the output a4 at φ, all in radians,
    counterclockwise from +x.

    >>> wiper = FourBar(4, 1, 3.5, 3)
    >>> print(wiper.kind, np.degrees(wiper.solve(np.radians(60)).output_angle).round(2))
    crank-rocker 102.89
    """

    a1: float
    a2: float
    a3: float
    a4: float

    def __post_init__(self) -> None:
        for name, length in zip(_NAMES, self.lengths):
            object.__setattr__(self, name[:2], positive_number(name, length))
        *others, longest = sorted(self.lengths)
        if sum(others) <= longest * (1 + _EQUAL):
            raise ValueError(
                f"These links cannot close a loop that moves: "
                f"{_NAMES[self.lengths.index(longest)]} is {longest:g}, and the other three add "
                f"up to only {sum(others):g}. Shorten it, or lengthen another."
            )

    @classmethod
    def from_freudenstein(cls, k1: float, k2: float, k3: float, *, ground: float = 1.0) -> Self:
        """The linkage with k1 + k2 cos φ - k3 cos ψ = cos(φ - ψ) and this ground length.

        >>> np.round(FourBar.from_freudenstein(1, 2, 2, ground=4).lengths, 9).tolist()
        [4.0, 2.0, 4.0, 2.0]
        """
        a1, k1 = positive_number("ground", ground), float(finite_array("k1", k1, ()))
        for name, k, link in ("k2", k2, "input"), ("k3", k3, "output"):
            if finite_array(name, k, ()) <= 0:
                raise ValueError(
                    f"{name} must be greater than zero, but it is {k:g}. Zero means an endless "
                    f"{link} link. If it is negative, measure the {link} angle from the opposite "
                    f"direction (add π to it) and find the parameters again."
                )
        a2, a4 = a1 / k2, a1 / k3
        a3_squared = a1**2 + a2**2 + a4**2 - 2 * k1 * a2 * a4
        if a3_squared <= 0:
            raise ValueError(f"No coupler has a squared length of {a3_squared:g}. Lower k1.")
        return cls(a1, a2, np.sqrt(a3_squared), a4)

    @property
    def lengths(self) -> tuple[float, float, float, float]:
        """Ground, input, coupler and output."""
        return self.a1, self.a2, self.a3, self.a4

    @property
    def freudenstein(self) -> tuple[float, float, float]:
        """The (k1, k2, k3) of k1 + k2 cos φ - k3 cos ψ = cos(φ - ψ)."""
        a1, a2, a3, a4 = self._shape
        return (a1**2 + a2**2 - a3**2 + a4**2) / (2 * a2 * a4), a1 / a2, a1 / a4

    @property
    def grashof_margin(self) -> float:
        """The two middle lengths less the shortest and the longest; above 0, a link revolves."""
        s, p, q, longest = sorted(self._shape)
        return _snap(p + q - s - longest) * max(self.lengths)

    @property
    def kind(self) -> FourBarKind:
        """The class, by Grashof's rule and by where the shortest link is."""
        if self.grashof_margin == 0:
            return FourBarKind.CHANGE_POINT
        if self.grashof_margin < 0:
            return FourBarKind.TRIPLE_ROCKER
        by_shortest = "double-crank", "crank-rocker", "double-rocker", "rocker-crank"
        return FourBarKind(by_shortest[self.lengths.index(min(self.lengths))])

    @property
    def input_is_crank(self) -> bool:
        """Whether the input can turn fully, be it through a change point."""
        return min(_clearances(*self._shape)) >= 0

    @property
    def output_is_crank(self) -> bool:
        """Whether the output can turn fully, be it through a change point."""
        a1, a2, a3, a4 = self._shape
        return min(_clearances(a1, a4, a3, a2)) >= 0

    @property
    def coupler_revolves(self) -> bool:
        """Whether the coupler can turn fully, as seen from the ground."""
        a1, a2, a3, a4 = self._shape
        return min(_clearances(a1, a3, a2, a4)) >= 0

    @property
    def input_limits(self) -> tuple[float, float]:
        """The least and greatest |ψ| that assemble: (0, π) for a crank.

        Short of 0, coupler and output are folded; short of π, they are stretched.

        >>> np.degrees(FourBar(4, 3, 2.5, 2.5).input_limits).round(6).tolist()
        [0.0, 90.0]
        """
        return _limits(*self._shape)

    @property
    def output_limits(self) -> tuple[float, float]:
        """The least and greatest |φ| that assemble: (0, π) for a crank."""
        a1, a2, a3, a4 = self._shape
        least, greatest = _limits(a1, a4, a3, a2)  # The mirror image, driven from the output.
        return np.pi - greatest, np.pi - least

    @property
    def transmission_limits(self) -> tuple[float, float]:
        """The least and greatest size of the transmission angle, in [0, π]."""
        a1, a2, a3, a4 = self._shape
        return _limits(a3, a4, a1, a2)  # The angle between a3 and a4, as if a3 were the ground.

    def solve(self, psi: ArrayLike, branch: ArrayLike = 1) -> FourBarPosture:
        """The posture at each input angle, with NaN where the loop does not close.

        Branch +1 puts the output pin left of the ray from the input pin to the output pivot.

        >>> FourBar(4, 3, 2.5, 2.5).solve(np.radians([60, 90, 120])).assembles.tolist()
        [True, True, False]
        """
        psi, sign = with_branches("psi", psi, branch)
        P, Q, R, discriminant, mu = self._freudenstein_terms(psi)
        phi = line_circle(P, Q, R, sign, discriminant)  # P cos φ + Q sin φ + R = 0
        # With the input pin on the output pivot, P = Q = 0 and the equation says nothing. Just
        # before and after that, a kite lies along the ground.
        on_pivot = (P**2 + Q**2 < _EQUAL**2) & np.isfinite(discriminant)
        if on_pivot.any():
            outward = (np.mod(psi, _TURN) < 1) == (sign > 0)
            phi = np.where(on_pivot, np.where(outward, 0.0, np.pi), phi)[()]
        mu = sign * mu
        return FourBarPosture(self, psi[()], wrap(phi - mu), phi, mu, sign[()], on_pivot)

    def follow(self, psi: ArrayLike, branch: int = 1) -> FourBarPosture:
        """As `solve`, but moving smoothly through change points, where the branch must flip.

        `branch` holds at the first angle. Do not wrap the angles: 350° is followed by 370°.

        >>> FourBar(4, 1, 4, 1).follow(np.radians([90, 270])).output_pin.round(9).tolist()
        [[4.0, 1.0], [4.0, -1.0]]
        """
        psi = finite_array("psi", psi)
        return self.solve(psi, branch_signs(branch) * flips(psi, _clearances(*self._shape)))

    def cycle(
        self, frames: int = 360, branch: int = 1, *, near: ArrayLike | None = None
    ) -> FourBarPosture:
        """One whole closed motion, in `frames` postures that all assemble.

        A crank turns from ψ = 0 until the linkage is back where it began, which takes two
        turns if it has one change point. A rocker swings to its limit and comes back on
        the other branch. Where a linkage has two circuits, `branch` picks one;
        or `near`, a pair (ψ, branch), picks the one that has that posture, or comes nearest.

        >>> bool(FourBar(4, 3, 1, 3.5).cycle().assembles.all())
        True
        """
        clearances = _clearances(*self._shape)
        return self.solve(*closed_motion(frames, branch, clearances, self.input_limits, near))

    def _freudenstein_terms(self, psi: Floats) -> tuple[Floats, ...]:
        """P = k2 - cos ψ, Q = -sin ψ, R = k1 - k3 cos ψ, Δ = P² + Q² - R², and the size of μ.

        Written just so, they would lose their digits near a change point, where their terms
        cancel. So cos ψ is entered as 1 - 2 sin²(ψ/2), and Δ as a product.
        """
        a1, a2, a3, a4 = self._shape
        sin, cos = np.sin(psi / 2), np.cos(psi / 2)
        less, more = 2 * sin**2, 2 * cos**2  # 1 - cos ψ and 1 + cos ψ
        gap, spread = _snap(a1 - a2), _snap(a4 - a3)
        P = gap / a2 + less
        Q = -2 * sin * cos
        R = (gap**2 + spread * (a3 + a4)) / (2 * a2 * a4) + a1 / a4 * less
        # The diagonal d, from the input pin to the output pivot, closes the loop if neither
        # u = d² - (a3 - a4)² nor w = (a3 + a4)² - d² is negative.
        folded, stretched = _clearances(a1, a2, a3, a4)
        u = zero_or_more(folded + 2 * a1 * a2 * less, _ROUND_OFF)
        w = zero_or_more(stretched + 2 * a1 * a2 * more, _ROUND_OFF)
        mu = np.arctan2(2 * np.sqrt(u * w), w - u)  # the law of cosines: w - u = 4 a3 a4 cos μ
        return P, Q, R, u * w / (2 * a2 * a4) ** 2, mu

    @property
    def _shape(self) -> tuple[float, ...]:
        """The lengths with the longest as the unit, so that no result depends on the scale."""
        longest = max(self.lengths)
        return tuple(length / longest for length in self.lengths)


def _snap(difference: float) -> float:
    return 0.0 if abs(difference) <= _EQUAL else difference


def _clearances(a1: float, a2: float, a3: float, a4: float) -> tuple[float, float]:
    """The room left as a2 passes over a1, and as it points away; negative if it cannot."""
    gap, spread = abs(a1 - a2), abs(a3 - a4)
    return _snap(gap - spread) * (gap + spread), _snap(a3 + a4 - a1 - a2) * (a1 + a2 + a3 + a4)


def _limits(a1: float, a2: float, a3: float, a4: float) -> tuple[float, float]:
    """The least and greatest angle between a1 and a2: the law of cosines, in half angles."""
    folded, stretched = _clearances(a1, a2, a3, a4)
    least, short = (min(max(-room / (4 * a1 * a2), 0), 1) for room in (folded, stretched))
    return float(2 * np.arcsin(np.sqrt(least))), float(2 * np.arccos(np.sqrt(short)))
