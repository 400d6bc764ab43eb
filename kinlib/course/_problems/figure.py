"""A problem's figure: a scene of one panel, which a flat drawing fills at a round scale."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np

from kinlib.course._problems.svg import svg
from kinlib.course._problems.units import factor
from kinlib.view._render.page import Layer, lay_out
from kinlib.view._render.scene import Scene
from kinlib.view._scene.items import WIDTH, Window, page_line, page_text

PAGE_UNIT = 25.4 / 96  # Millimeters of paper: a CSS pixel.
_SCALES = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
_BAR = 12  # Page units, below the drawing, for the bar that shows its scale.
_KINDS = ("panel", "plot", "space")


class Figure:
    """Frame 0 of `scene` is what the student is given, and frame 1 adds the solution's `overlay`.

    `view` is drawn in real lengths, in `unit`; with no unit it is a sketch, and has no scale.
    `size` is its width and height on paper, in millimeters.
    """

    def __init__(
        self, description: str, kind: str, unit: str, size: tuple[float, float], **options: Any
    ) -> None:
        if kind not in _KINDS:
            raise ValueError(f"A figure's kind is one of {_KINDS}, but got {kind!r}.")
        if unit and factor(unit, "mm") is None:
            raise ValueError(f'A figure\'s unit is a length such as "mm", or "", not {unit!r}.')
        if not (40 <= size[0] <= 180 and 20 <= size[1] <= 180):
            raise ValueError(f"A figure is from (40, 20) to (180, 180) mm in size, not {size}.")
        self.unit, self.size = unit if kind == "panel" else "", size
        self._pixels = round(size[0] / PAGE_UNIT), round(size[1] / PAGE_UNIT)
        self.scene = Scene(description, frames=2, height=self._pixels[1] - _BAR * bool(self.unit))
        self.view = getattr(self.scene, kind)(width=self._pixels[0], **options)
        self.scene.panel(width=WIDTH - self._pixels[0])  # A scene is wider than this figure.
        self.overlay = self.view.when([False, True])

    @cached_property
    def scale(self) -> float | None:
        """How many times larger the machine is than the printed figure: 2.5 for 1:2.5."""
        if not self.unit:
            return None
        least = (factor(self.unit, "mm") or 1) / (self._fitted.scale[0] * PAGE_UNIT) * (1 - 1e-9)
        decade = 10.0 ** math.floor(math.log10(least))
        return next(round(step * decade, 9) for step in _SCALES if step * decade >= least)

    @property
    def step(self) -> float | None:
        """The real length, in `unit`, that one page unit stands for."""
        return self.scale and self.scale * PAGE_UNIT / (factor(self.unit, "mm") or 1)

    def svg(self, solved: bool = False) -> str:
        """The figure, with a bar to show its scale. Printed at its natural size, it is true."""
        return svg(self._layers, int(solved), self._pixels, self.scene.description)

    @cached_property
    def _fitted(self) -> Window:
        """What the panel would show if it had no round scale to keep to."""
        window = lay_out(self.scene).layers[1].window
        assert window is not None
        return window

    @cached_property
    def _layers(self) -> list[Layer]:
        if not self.step:
            return lay_out(self.scene).layers
        low, high, fitted = self._fitted
        middle, half = (low + high) / 2, (high - low) / 2 * fitted * self.step
        self.view._limits = list(np.stack([middle - half, middle + half], axis=1))
        return [*lay_out(self.scene).layers, self._bar(self.step)]

    def _bar(self, step: float) -> Layer:
        decade = 10.0 ** math.floor(math.log10(110 * step))
        length = max(k * decade for k in (1, 2, 5) if k * decade <= 110 * step)
        right, y = 6 + length / step, self._pixels[1] - 6
        bar = page_line([(6, y - 5), (6, y), (right, y), (right, y - 5)], "ink", 1.2)
        words = page_text(right + 6, y - 3, f"{length:g} {self.unit}", align="left", size=12)
        return Layer((0, 0, *self._pixels), [bar, words])
