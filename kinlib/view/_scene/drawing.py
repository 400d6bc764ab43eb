"""What can be drawn in any panel, flat or in space."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from kinlib.numeric._inputs import Floats, real_array
from kinlib.view._scene import glyphs
from kinlib.view._scene.colors import color_key
from kinlib.view._scene.items import BODY, PINS, WORDS, Item, Window

Text = str | Sequence[str]


class Drawing:
    """A panel's contents. Sizes, widths and offsets are in page units: a scene is 800 wide.

    With D the panel's dimensions, a point is (D,), or (frames, D) if it moves, and a path is
    (n, D) or (frames, n, D). What is NaN is not drawn, and a NaN in a path breaks it.
    """

    _dimensions = 2

    def __init__(self, frames: Floats, title: str) -> None:
        self._frames, self._title = frames, str(title)
        self._items: list[Item] = []
        self._legend: dict[str, str] = {}
        self._loops: list[Floats] = []
        self._arrays: dict[str, Floats] = {}
        self._alpha, self._fit = 1.0, True

    def moved(self, pose: ArrayLike) -> Self:
        """This panel, for drawing in the coordinates of a body that has this pose (or poses).

        In the plane a pose is (x, y, angle); in space, a 4×4 matrix.
        """
        return self._with(_arrays=self._arrays | {"pose": self._compose(self._matrices(pose))})

    def when(self, shown: ArrayLike) -> Self:
        """This panel, for drawing what shows only in the frames where `shown` is true."""
        mask = self._per_frame("shown", shown) * self._arrays.get("when", 1)
        return self._with(_arrays=self._arrays | {"when": mask})

    def faded(self, alpha: float = 0.3) -> Self:
        """This panel, for drawing ghosts: 0 is invisible and 1 is solid."""
        return self._with(_alpha=self._alpha * float(np.clip(alpha, 0, 1)))

    def unfitted(self) -> Self:
        """This panel, for drawing what may run out of view and must not set its limits."""
        return self._with(_fit=False)

    def legend(self, entries: Mapping[str, str]) -> None:
        """Say above the panel what colors mean: {"text": "color"}."""
        self._legend.update({str(text): color_key(color) for text, color in entries.items()})

    def line(
        self, path: ArrayLike, *, color: str = "ink", width: float = 2, dashed: bool = False
    ) -> None:
        """A line through the points of a path."""
        self._add("line", self._path(path), stroke(color, width, dashed))

    def segment(
        self,
        start: ArrayLike,
        end: ArrayLike,
        *,
        color: str = "ink",
        width: float = 1.5,
        dashed: bool = False,
    ) -> None:
        """A straight line from one point to another."""
        self._add("line", self._join(start, end), stroke(color, width, dashed))

    def axis(
        self,
        point: ArrayLike,
        direction: ArrayLike,
        *,
        color: str = "gray",
        width: float = 1.3,
        dashed: bool = True,
    ) -> None:
        """An endless straight line."""
        through, along = self._point(point), unit(self._point(direction))
        if "pose" in self._arrays:
            pose, d = self._arrays["pose"], self._dimensions
            through = through @ pose[:, :d, :d].mT + pose[:, None, :d, 3]
            along = along @ pose[:, :d, :d].mT

        def across(window: Window) -> Floats:
            middle = (window.low + window.high) / 2
            foot = through + np.sum((middle - through) * along, -1, keepdims=True) * along
            return foot + along * np.linalg.norm(window.high - middle) * np.array([[-1], [1]])

        self._add("line", across, stroke(color, width, dashed)).arrays.pop("pose", None)

    def trace(
        self, point: ArrayLike, *, color: str = "trace", label: Text = "", grow: bool = False
    ) -> None:
        """A moving point and its whole path; with `grow`, only the path so far."""
        path = self._point(point).swapaxes(0, 1)
        self._add("line", path, stroke(color, 2, False) | {"grow": bool(grow)})
        self.dot(point, color=color, label=label)

    def arrow(
        self,
        tail: ArrayLike,
        vector: ArrayLike,
        *,
        color: str = "ink",
        width: float = 2.5,
        label: Text = "",
    ) -> None:
        """An arrow, labeled at its tip."""
        tip = self._point(tail)[:, 0] + self._point(vector)[:, 0]
        self._add("line", self._join(tail, tip), stroke(color, width, False) | {"head": True})
        self._label(tip, label, color)

    def polygon(self, path: ArrayLike, *, color: str = "coupler", alpha: float = 0.25) -> None:
        """A filled outline, such as a plate."""
        fill = {"fill": color_key(color), "fillAlpha": float(alpha), "closed": True}
        self._add("line", self._path(path), stroke(color, 1.5, False) | fill)

    def bar(self, *points: ArrayLike, color: str = "coupler", width: float = 7) -> None:
        """A solid bar through these points, with no pins: for a link with joints of its own."""
        if len(points) < 2:
            raise ValueError("A bar needs two points or more, each its own argument: bar(A, B).")
        self._add("line", self._join(*points), stroke(color, width, False) | {"outline": True})

    def link(self, *pins: ArrayLike, color: str = "coupler", label: Text = "") -> None:
        """A bar between two pins, or a plate with a pin at each of three or more corners."""
        if len(pins) < 2:
            raise ValueError("A link needs two pins or more, each its own argument: link(A, B).")
        corners = self._join(*pins)
        if len(pins) > 2:
            self.polygon(corners, color=color)
            self.bar(*pins, pins[0], color=color, width=4)
        else:
            self.bar(*pins, color=color)
        self._add("mark", corners, {"glyph": glyphs.PIN}, PINS)
        if len(label):
            beside = 19 * unit(corners[:, 1] - corners[:, 0])[:, 1::-1] * (-1, 1)
            offset = (0, 0) if len(pins) > 2 else beside if self._dimensions == 2 else (14, 14)
            self.text(corners.mean(1), label, color=color, offset=offset)

    def pin(self, point: ArrayLike, *, label: Text = "") -> None:
        """A pin joint, or in space a ball joint."""
        self._add("mark", self._point(point), {"glyph": glyphs.PIN}, PINS)
        self._label(point, label, "ink")

    def dot(
        self,
        point: ArrayLike,
        *,
        color: str = "ink",
        size: float = 5,
        marker: str = "circle",
        label: Text = "",
    ) -> None:
        """One marked point: a circle, ring, cross, square, diamond or triangle."""
        self.dots(self._point(point), color=color, size=size, marker=marker)
        self._label(point, label, color)

    def dots(
        self, path: ArrayLike, *, color: str = "ink", size: float = 4, marker: str = "circle"
    ) -> None:
        """A mark at every point of a path."""
        glyph = glyphs.marker(marker, color_key(color), float(size))
        self._add("mark", self._path(path), {"glyph": glyph}, PINS)

    def text(
        self,
        point: ArrayLike,
        text: Text,
        *,
        color: str = "ink",
        size: float = 15,
        offset: ArrayLike = (0, 0),
        align: str = "center",
    ) -> None:
        """One line of plain Unicode, or one for each frame, `offset` right of and above a point."""
        if align not in ("left", "center", "right"):
            raise ValueError(f"align must be 'left', 'center' or 'right', but got {align!r}.")
        style = {"fill": color_key(color), "size": float(size), "align": align, "halo": True}
        style["texts"] = per_frame_text(text, len(self._frames))
        item = self._add("text", self._point(point), style, WORDS)
        item.arrays["offset"] = self._per_frame("offset", offset, (2,))

    def grip(self, point: ArrayLike) -> None:
        """Let the reader run through the frames by dragging this moving point."""
        order = PINS if self._dimensions == 2 else WORDS  # In space, solids would hide it.
        self._add("mark", self._point(point), {"glyph": glyphs.GRIP, "grip": True}, order)

    def _note_loop(self, input_angle: ArrayLike, branch: ArrayLike) -> None:
        """Say which posture each frame shows, so that a demo can keep the reader on theirs."""
        if self._alpha == 1 and np.size(input_angle) == len(self._frames) > 1:
            self._loops.append(np.nan_to_num(np.broadcast_arrays(input_angle, branch)))

    def _label(self, point: ArrayLike, label: Text, color: str) -> None:
        if len(label):
            self.text(point, label, color=color, offset=(7, 14), align="left")

    def _add(
        self,
        kind: str,
        points: Floats | Callable[[Window], Floats],
        style: dict[str, Any],
        order: int = BODY,
    ) -> Item:
        style = style | {"alpha": self._alpha * style.get("alpha", 1)}
        item = Item(kind, points, style, order, dict(self._arrays), self._fit)
        self._items.append(item)
        return item

    def _with(self, **changes: Any) -> Self:
        """A twin that draws into the same list of items."""
        twin = copy.copy(self)
        vars(twin).update(changes)
        return twin

    def _compose(self, matrices: Floats) -> Floats:
        return self._arrays["pose"] @ matrices if "pose" in self._arrays else matrices

    def _matrices(self, pose: ArrayLike) -> Floats:
        x, y, angle = self._per_frame("pose", pose, (3,)).T
        matrices = np.tile(np.eye(4), (len(x), 1, 1))
        matrices[:, :2, 3] = np.stack([x, y], -1)
        matrices[:, 0, 0] = matrices[:, 1, 1] = np.cos(angle)
        matrices[:, 0, 1], matrices[:, 1, 0] = -np.sin(angle), np.sin(angle)
        return matrices

    def _per_frame(self, name: str, value: ArrayLike, shape: tuple[Any, ...] = ()) -> Floats:
        """`value` with a leading frame axis, of length 1 if it came without one."""
        array = real_array(name, value, (..., *shape))
        array[np.isinf(array)] = np.nan
        if array.ndim == len(shape):
            return array[None]
        if array.ndim > len(shape) + 1 or len(array) not in (1, len(self._frames)):
            raise ValueError(
                f"{name} has shape {array.shape}, but the scene has {len(self._frames)} "
                f"frame(s). Give one value, or one for each frame of Scene(..., frames=...)."
            )
        return array

    def _point(self, point: ArrayLike) -> Floats:
        return self._per_frame("A point", point, (self._dimensions,))[:, None]

    def _path(self, path: ArrayLike) -> Floats:
        given = np.empty((0, self._dimensions)) if np.shape(path) == (0,) else path
        return self._per_frame("A path", given, (None, self._dimensions))

    def _join(self, *points: ArrayLike) -> Floats:
        return np.concatenate(np.broadcast_arrays(*map(self._point, points)), axis=1)


def stroke(color: str, width: float, dashed: bool) -> dict[str, Any]:
    """The style of a line."""
    return {"stroke": color_key(color), "width": float(width), "dashed": bool(dashed)}


def unit(vectors: Floats) -> Floats:
    """Unit vectors; NaN, and so not drawn, where there is no direction."""
    length = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return vectors / np.where(length > 0, length, np.nan)


def per_frame_text(text: Text, frames: int) -> list[str]:
    """One string, or one for each frame."""
    texts = [str(line) for line in text] if np.ndim(text) else [str(text)]
    if len(texts) not in (1, frames):
        raise ValueError(f"Got {len(texts)} texts for {frames} frame(s). Give one, or one each.")
    return texts
