"""A drawing of a spherical four-bar on its sphere."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from kinlib.numeric._arrays import cross
from kinlib.numeric._inputs import Floats, real_array
from kinlib.view._scene.space import Space

_LINKS = "input", "coupler", "output", "ground"


def draw_spherical(
    space: Space, axes: ArrayLike, *, labels: bool = False, globe: bool = True
) -> None:
    """Draw the links as arcs of the unit sphere, between hinges along the unit vectors `axes`.

    `axes` has the rows A, B, C and D: (4, 3), or (frames, 4, 3) as a posture's. What is NaN is
    left out. With `globe=False` the sphere is too, as for a second linkage on the same one.

    >>> from kinlib.spatial import SphericalFourBar
    >>> from kinlib.view import Scene
    >>> scene = Scene("A spherical crank-rocker.", frames=24)
    >>> draw_spherical(scene.space(), SphericalFourBar(1, 0.5, 1, 0.8).cycle(24).axes)
    """
    if not isinstance(space, Space):
        raise ValueError("A spherical linkage needs a view of space: pass scene.space().")
    hinges = np.moveaxis(real_array("axes", axes, (..., 4, 3)), -2, 0)
    A, B, C, D = hinges
    toward_d = D - np.vecdot(A, D)[..., None] * A
    psi = np.arctan2(np.vecdot(cross(A, D), B), np.vecdot(toward_d, B))
    space._note_loop(psi, np.where(np.vecdot(cross(B, D), C) < 0, -1, 1))
    if globe:
        space.sphere((0, 0, 0), 0.96, color="sky", alpha=0.13)
        space.dot((0, 0, 0), color="gray", size=3)
    for k, (hinge, name, color) in enumerate(zip(hinges, "ABCD", _LINKS)):
        space.bar(*_arc(hinge, hinges[(k + 1) % 4]), color=color, width=6)
        space.segment((0, 0, 0), hinge, color="gray", width=1, dashed=True)
        fixed = name in "AD"
        space.cylinder(0.93 * hinge, 1.1 * hinge, 0.05, color="ground" if fixed else "coupler")
        if fixed:
            space.bar(1.1 * hinge, 1.25 * hinge, color="input" if k == 0 else "output", width=4)
        if labels:
            space.text(1.14 * hinge, name, offset=(-17, 0) if fixed else (11, 11))


def _arc(start: Floats, end: Floats) -> list[Floats]:
    """Points along the shorter great-circle arc. In sincs, so that it may have no length."""
    turn = np.arccos(np.clip(np.vecdot(start, end), -1, 1))[..., None] / np.pi
    return [
        ((1 - t) * np.sinc((1 - t) * turn) * start + t * np.sinc(t * turn) * end) / np.sinc(turn)
        for t in np.linspace(0, 1, 15)
    ]
