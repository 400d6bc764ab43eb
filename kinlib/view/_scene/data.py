"""A picture as plain data: panels side by side, and the frames that they move through."""

from __future__ import annotations

from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from kinlib.numeric._inputs import Floats, finite_array, positive_number, whole_number
from kinlib.view._scene.colors import color_key
from kinlib.view._scene.drawing import Drawing, Text, per_frame_text
from kinlib.view._scene.panel import Limits, Panel, Plot
from kinlib.view._scene.space import Space

AnyPanel = TypeVar("AnyPanel", bound=Drawing)


class SceneData:
    """All that a `Scene` holds. The renderers read it, and it knows nothing of them."""

    def __init__(
        self,
        description: str,
        *,
        frames: int | ArrayLike = 1,
        label: str = "",
        unit: str = "",
        start: float | None = None,
        seconds: float = 6.0,
        height: float = 360,
        autoplay: bool = False,
    ) -> None:
        if not isinstance(description, str) or not description.strip():
            raise ValueError('A scene needs a description in words: Scene("A four-bar that...").')
        if np.ndim(frames) == 0:
            frames = np.arange(whole_number("frames", frames, 1))
        self.description = description
        self.frames = finite_array("frames", frames, (None,))
        if not len(self.frames):
            raise ValueError("frames is empty. A scene needs one frame or more.")
        wanted = self.frames[0] if start is None else finite_array("start", start, ())
        self._start = int(np.argmin(np.abs(self.frames - wanted)))
        self._label, self._unit, self._autoplay = str(label), str(unit), bool(autoplay)
        self._seconds = positive_number("seconds", seconds)
        self._height = positive_number("height", height)
        self._columns: list[tuple[float, list[Drawing]]] = []
        self._said: list[tuple[list[str], str]] = []

    def panel(
        self,
        *,
        xlim: Limits = None,
        ylim: Limits = None,
        title: str = "",
        xlabel: str = "",
        ylabel: str = "",
        width: float = 1.0,
        below: bool = False,
    ) -> Panel:
        """Add a flat drawing, to scale, that shows at least these limits; with axes if labeled.

        A new panel starts a column of relative `width`, or goes `below` the last one.
        """
        return self._place(Panel(self.frames, title, (xlim, ylim), (xlabel, ylabel)), width, below)

    def plot(
        self,
        *,
        xlim: Limits = None,
        ylim: Limits = None,
        title: str = "",
        xlabel: str | None = None,
        ylabel: str = "",
        xticks: ArrayLike | None = None,
        yticks: ArrayLike | None = None,
        ylog: bool = False,
        width: float = 1.0,
        below: bool = False,
    ) -> Plot:
        """Add a graph. Its x axis is labeled as the frames are, unless `xlabel` is given."""
        if xlabel is None:
            xlabel = f"{self._label} ({self._unit.strip()})" if self._unit else self._label
        plot = Plot(self.frames, title, (xlim, ylim), (xlabel, ylabel))
        if ylog and ylim is not None:
            positive_number("The low end of a logarithmic ylim", ylim[0])
        plot._ticks, plot._ylog = [xticks, yticks], bool(ylog)
        return self._place(plot, width, below)

    def space(
        self,
        *,
        center: ArrayLike | None = None,
        radius: float | None = None,
        azim: float = -60,
        elev: float = 22,
        title: str = "",
        width: float = 1.0,
        below: bool = False,
    ) -> Space:
        """Add a view of space that shows `radius` around `center`, or else all that is drawn.

        `azim` and `elev` place the eye as in matplotlib, and so are in degrees.
        """
        return self._place(Space(self.frames, title, center, radius, (azim, elev)), width, below)

    def say(self, text: Text, *, color: str = "ink") -> None:
        """Add a line of words above the panels: one string, or one for each frame."""
        self._said.append((per_frame_text(text, len(self.frames)), color_key(color)))

    def __repr__(self) -> str:
        return self.description

    @property
    def _postures(self) -> Floats | None:
        """Rows: the input angle and the branch, in each frame, of the first four-bar drawn."""
        found = (rows for _, column in self._columns for panel in column for rows in panel._loops)
        return next(found, None)

    def _place(self, panel: AnyPanel, width: float, below: bool) -> AnyPanel:
        if not (below and self._columns):
            self._columns.append((positive_number("width", width), []))
        self._columns[-1][1].append(panel)
        return panel
