"""The shapes of marks, in page units with y up. They keep their size at any scale.

A glyph is a list of parts. A part is a circle of radius `r` or an outline `xy`, with a style.
"""

from __future__ import annotations

from typing import Any

Glyph = list[dict[str, Any]]

_CORNERS = {
    "square": [(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
    "diamond": [(-1.3, 0), (0, -1.3), (1.3, 0), (0, 1.3)],
    "triangle": [(-1.15, -0.8), (1.15, -0.8), (0, 1.3)],
}


def _stroke(*xy: tuple[float, float], color: str = "ground", width: float = 1.2) -> dict[str, Any]:
    return {"xy": xy, "stroke": color, "width": width}


PIN: Glyph = [{"r": 5, "fill": "paper", "stroke": "ink", "width": 1.7}]
HATCH: Glyph = [_stroke((0, -11), (-6, -18))]
GROUND: Glyph = [
    _stroke((0, 2), (-11, -18), (11, -18), width=1.5) | {"fill": "grid", "closed": True},
    _stroke((-18, -18), (18, -18), width=2),
    *(_stroke((x, -18), (x - 6, -25)) for x in range(-13, 19, 6)),
]
GRIP: Glyph = [{"r": 13, "fill": "orange", "fillAlpha": 0.35, "stroke": "orange", "width": 1.2}]
HANDLE: Glyph = [{"r": 11, "fill": "orange", "fillAlpha": 0.45, "stroke": "ink", "width": 1.8}]


def block(color: str) -> Glyph:
    """The block of a sliding joint."""
    outline = _stroke((-19, -10), (19, -10), (19, 10), (-19, 10), color="ink", width=1.4)
    return [outline | {"fill": color, "closed": True}]


def marker(shape: str, color: str, size: float) -> Glyph:
    """A marker whose radius is about `size`."""
    if shape == "circle":
        return [{"r": size, "fill": color, "stroke": "paper", "width": min(1, size / 5)}]
    if shape == "ring":
        return [{"r": size, "stroke": color, "width": 2}]
    if shape == "cross":
        return [_stroke((-size, -y), (size, y), color=color, width=2) for y in (size, -size)]
    if shape not in _CORNERS:
        known = ", ".join(["circle", "ring", "cross", *_CORNERS])
        raise ValueError(f"{shape!r} is no marker. Use one of: {known}.")
    corners = [(size * x, size * y) for x, y in _CORNERS[shape]]
    return [_stroke(*corners, color="paper", width=1) | {"fill": color, "closed": True}]
