"""Flat panels: the one that draws a mechanism to scale, and the plot beside it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinlib.numeric._inputs import Floats, finite_array, real_array
from kinlib.view._scene import glyphs
from kinlib.view._scene.colors import color_key
from kinlib.view._scene.drawing import Drawing, Text, stroke, unit
from kinlib.view._scene.items import BACK, BASE, PINS, Window

Limits = tuple[float, float] | None


class Panel(Drawing):
    """A flat drawing with the same scale across and up. Get one from `Scene.panel`.

    >>> from kinlib import Scene
    >>> view = Scene("A crank on its pivot.").panel()
    >>> view.ground((0, 0), label="A")
    >>> view.link((0, 0), (1, 1), color="input")
    """

    _to_scale = True
    _ylog = False

    def __init__(
        self, frames: Floats, title: str, limits: Sequence[Limits], labels: tuple[str, str]
    ) -> None:
        super().__init__(frames, title)
        self._limits = [_interval(name, pair) for name, pair in zip(("xlim", "ylim"), limits)]
        self._labels = labels
        self._ticks: list[ArrayLike | None] = [None, None]

    def ground(self, point: ArrayLike, *, angle: float = 0.0, label: Text = "") -> None:
        """A pivot on hatched ground, which lies below it unless turned by `angle`."""
        self._mark(self._point(point), glyphs.GROUND, angle, BASE)
        self.pin(point)
        if len(label):
            beside = 29 * np.exp(1j * (angle + np.radians(192)))
            self.text(point, label, offset=(beside.real, beside.imag))

    def slider(self, point: ArrayLike, *, angle: ArrayLike = 0.0, color: str = "output") -> None:
        """The block of a sliding joint that runs in the direction `angle`."""
        self._mark(self._point(point), glyphs.block(color_key(color)), angle, BASE)

    def rail(self, start: ArrayLike, end: ArrayLike) -> None:
        """Hatched ground for a block whose center runs from `start` to `end`; on its right."""
        ends = self._join(start, end)
        along = unit(ends[:, 1:] - ends[:, :1])

        def spaced(window: Window) -> Floats:
            length = np.nan_to_num(np.linalg.norm(ends[0, 1] - ends[0, 0])) * window.scale[0]
            steps = np.linspace(0, 1, int(np.clip(length / 8, 2, 400)))[:, None]
            return ends[:, :1] + steps * (ends[:, 1:] - ends[:, :1])

        def edge(window: Window) -> Floats:
            return ends + along[..., ::-1] * (11, -11) / window.scale[0]

        self._add("line", edge, stroke("ground", 2, False), BASE)
        self._mark(spaced, glyphs.HATCH, np.arctan2(along[:, 0, 1], along[:, 0, 0]), BASE)
        self._add("mark", ends, {"glyph": []})  # Draws nothing: keeps the ends in view.

    def circle(
        self,
        center: ArrayLike,
        radius: ArrayLike,
        *,
        color: str = "gray",
        width: float = 1.3,
        dashed: bool = False,
    ) -> None:
        """A circle."""
        radii = self._per_frame("radius", radius)[:, None, None]
        path = self._point(center) + radii * _directions(np.linspace(0, 2 * np.pi, 97))
        self.line(path, color=color, width=width, dashed=dashed)

    def angle(
        self,
        vertex: ArrayLike,
        start: ArrayLike,
        end: ArrayLike,
        *,
        label: Text = "",
        color: str = "ink",
        radius: float = 30,
    ) -> None:
        """An arc that marks the angle from direction `start` to `end`; `radius` in page units."""
        first, last = self._per_frame("start", start), self._per_frame("end", end)
        arc = _directions(first[:, None] + (last - first)[:, None] * np.linspace(0, 1, 25))
        center = self._point(vertex)
        self._add("line", lambda w: center + arc * radius / w.scale, stroke(color, 1.4, False))
        if len(label):
            self.text(vertex, label, color=color, offset=(radius + 12) * arc[:, 12])

    def regions(
        self,
        index: ArrayLike,
        colors: Sequence[str | None],
        *,
        extent: tuple[float, float, float, float],
        alpha: float = 0.45,
    ) -> None:
        """A map: cell [row, column] has the color `colors[index[row, column]]`; None is clear.

        `extent` is (left, right, bottom, top), and row 0 is at the bottom.
        """
        cells = finite_array("index", index, (None, None))
        if not np.isin(cells, np.arange(min(len(colors), 256))).all():
            raise ValueError(f"Each index must be a whole number from 0 to {len(colors) - 1}.")
        left, right, bottom, top = finite_array("extent", extent, (4,))
        keys = [None if color is None else color_key(color) for color in colors]
        corners = np.array([[[left, top], [right, bottom]]])
        item = self._add("image", corners, {"colors": keys, "alpha": float(alpha)}, BACK)
        item.arrays["cells"] = cells[None, ::-1]

    def _mark(self, points: Any, glyph: glyphs.Glyph, angle: ArrayLike, order: int = PINS) -> None:
        turn = self._per_frame("angle", angle)
        if "pose" in self._arrays:
            turn = turn + np.arctan2(self._arrays["pose"][:, 1, 0], self._arrays["pose"][:, 0, 0])
        self._add("mark", points, {"glyph": glyph}, order).arrays["angle"] = turn


class Plot(Panel):
    """A graph whose cursor moves with the frames. Get one from `Scene.plot`.

    >>> from kinlib import Scene
    >>> psi = np.arange(0, 360, 5)
    >>> plot = Scene("The height of a crank's tip.", frames=psi).plot(ylabel="height")
    >>> plot.curve(np.sin(np.radians(psi)))
    """

    _to_scale = False

    def curve(
        self,
        y: ArrayLike,
        *,
        x: ArrayLike | None = None,
        color: str = "blue",
        label: str = "",
        dashed: bool = False,
        period: float | None = None,
    ) -> None:
        """One value for each frame, against the frames' own values or against `x`.

        Give an angle's `period`, such as 360, and no line is drawn where it wraps around.
        """
        across = self._frames if x is None else self._per_frame("x", x)
        points = np.stack(np.broadcast_arrays(across, self._per_frame("y", y)), axis=-1)
        jumps = np.flatnonzero(np.abs(np.diff(points[:, 1])) > (period or np.inf) / 2)
        path = np.insert(points, jumps + 1, np.nan, axis=0)
        self.line(path, color=color, width=2.2, dashed=dashed)
        if len(self._frames) > 1:
            self.dot(points, color=color)
            if not any(item.style.get("cursor") for item in self._items):
                style = stroke("gray", 1, False) | {"cursor": True}
                self._add("line", lambda window: _span(window, points[:, 0], 0), style, BASE)
        if label:
            self.legend({label: color})

    def hline(self, y: ArrayLike, *, color: str = "gray", dashed: bool = True) -> None:
        """A level line right across the plot."""
        level = self._per_frame("y", y)
        self._add("line", lambda window: _span(window, level, 1), stroke(color, 1.3, dashed), BASE)

    def vline(self, x: ArrayLike, *, color: str = "gray", dashed: bool = True) -> None:
        """An upright line right across the plot."""
        place = self._per_frame("x", x)
        self._add("line", lambda window: _span(window, place, 0), stroke(color, 1.3, dashed), BASE)

    def band(self, low: float, high: float, *, color: str = "green", axis: str = "y") -> None:
        """Shade the strip where y, or x, is between two values."""
        if axis not in ("x", "y"):
            raise ValueError(f"axis must be 'x' or 'y', but got {axis!r}.")
        edges = real_array("low and high", [low, high], (2,))

        def strip(window: Window) -> Floats:
            one, other = _span(window, edges, "xy".index(axis))
            return np.concatenate([one, other[::-1]])[None]

        style = {"fill": color_key(color), "fillAlpha": 0.14, "closed": True}
        self._add("line", strip, style, BACK)


def _span(window: Window, values: Floats, axis: int) -> Floats:
    """For each value, the line across the window on which that coordinate has that value."""
    ends = np.tile([window.low, window.high], (len(values), 1, 1))
    ends[..., axis] = values[:, None]
    return ends


def _directions(angles: Floats) -> Floats:
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def _interval(name: str, pair: Limits) -> Floats | None:
    if pair is None:
        return None
    interval = finite_array(name, pair, (2,))
    if interval[0] >= interval[1]:
        raise ValueError(f"{name} must be (low, high) with low below high, but got {pair}.")
    return interval
