"""Lays a scene out on a page, so that the two renderers have only primitives left to paint."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from kinlib.numeric._inputs import Floats
from kinlib.view._render.axes import Rect, axes, has_axes, heading
from kinlib.view._render.fit import ball_serves, box_serves, flat_box, logarithmic, space_ball
from kinlib.view._scene.data import SceneData
from kinlib.view._scene.items import WIDTH, Item, Window, fitted_size, page_text
from kinlib.view._scene.panel import Panel
from kinlib.view._scene.space import Space

_FAR = 1e5  # Page units. Renderers crawl or fail on points much farther out of view.


@dataclass
class Layer:
    """Items, in painting order, clipped to a rectangle.

    Points are in page units, y down. With a `camera` (azimuth, elevation) they are in space
    instead, about the center of the view, in the same units. A layer with no axes has a `view`,
    by which the player eases from one page to the next: the scale, and where the origin lies.
    """

    rect: Rect
    items: list[Item]
    camera: list[float] | None = None
    window: Window | None = None
    view: list[float] | None = None


@dataclass
class Page:
    """A scene, laid out: a layer of words and axes, then a layer for each panel."""

    scene: SceneData
    layers: list[Layer]
    held: dict[Any, Any]
    handles: list[dict[str, Any]] = field(default_factory=list)
    message: str = ""


def lay_out(
    scene: SceneData,
    held: dict[Any, Any] | None = None,
    *,
    follow: bool = True,
    handles: Sequence[tuple[int, Floats]] = (),
) -> Page:
    """With the `held` of an earlier page, panels without limits show what they showed there.

    But those with no axes `follow` a drawing that has outgrown that view, or shrunk in it.
    `handles` are points to keep in view, each with the number of its panel.
    """
    held = dict(held or {})
    words = [
        page_text(WIDTH / 2, 15 + 22 * i, texts, fill=color, size=fitted_size(texts, 15, 770))
        for i, (texts, color) in enumerate(scene._said)
    ]
    lines = max(len(words), held.setdefault("lines", len(words)))
    top, left = 4.0 + 22 * lines + 4 * bool(lines), 0.0
    layers = [Layer((0, 0, WIDTH, scene._height), words)]
    for share, column in scene._columns:
        width = WIDTH * share / sum(share for share, _ in scene._columns)
        height = (scene._height - top) / len(column)
        for row, panel in enumerate(column):
            items, rect = heading(panel, (left, top + row * height, width, height))
            words += items
            key, size = (len(layers), type(panel)), np.array(rect[2:])
            if isinstance(panel, Space):
                ball = space_ball(panel, size)
                given = panel._radius and panel._center is not None
                if key not in held or given or (follow and not ball_serves(held[key], ball, size)):
                    held[key] = ball
                layers.append(_space_layer(panel, rect, held[key]))
            elif isinstance(panel, Panel):
                box = flat_box(panel, size, [at for k, at in handles if k == len(layers) - 1])
                free = np.array([limits is None for limits in panel._limits])
                held[key] = np.where(free, held.get(key, box), box)
                if follow and not has_axes(panel) and not box_serves(held[key], box, size):
                    held[key] = box
                layers.append(_flat_layer(panel, rect, held[key], words))
        left += width
    return Page(scene, layers, held)


def _flat_layer(panel: Panel, rect: Rect, box: Floats, words: list[Item]) -> Layer:
    size, middle = np.array(rect[2:]), box.mean(axis=0)
    scale = size / (box[1] - box[0])
    if panel._to_scale:
        scale = np.full(2, scale.min())
        if has_axes(panel):  # Axes end at the limits; a bare drawing uses all of its cell.
            spare = size - scale * (box[1] - box[0])
            size = size - spare
            rect = (rect[0] + spare[0] / 2, rect[1] + spare[1] / 2, size[0], size[1])
        box = middle + np.array([[-0.5], [0.5]]) * size / scale
    if has_axes(panel):
        words += axes(panel, rect, box)
    matrix = np.diag([scale[0], -scale[1], 1, 1])
    matrix[:2, 3] = np.array(rect[:2]) + size / 2 - matrix[:2, :2] @ middle
    if panel._ylog:
        box = np.stack([box[:, 0], 10 ** box[:, 1]], axis=-1)
    window = Window(box[0], box[1], scale)
    view = None if has_axes(panel) else [scale[0], *matrix[:3, 3]]
    return Layer(rect, _placed(panel._items, window, matrix, panel._ylog), window=window, view=view)


def _space_layer(space: Space, rect: Rect, ball: Floats) -> Layer:
    center, radius = ball[:3], ball[3]
    scale = min(rect[2:]) / 2 / radius
    matrix = np.diag([scale, scale, scale, 1])
    matrix[:3, 3] = -scale * center
    window = Window(center - 0.7 * radius, center + 0.7 * radius, np.full(3, scale))
    items = _placed(space._items, window, matrix)
    return Layer(rect, items, camera=space._angles.tolist(), view=[scale, *matrix[:3, 3]])


def _placed(items: list[Item], window: Window, matrix: Floats, log: bool = False) -> list[Item]:
    """The items in painting order, taken by `matrix` from the panel's units to the layer's."""
    placed, d = [], len(window.low)
    for item in sorted(items, key=lambda item: item.order):
        points = item.points(window) if callable(item.points) else item.points
        points, arrays = logarithmic(points) if log else points, dict(item.arrays)
        if "pose" in arrays:
            arrays["pose"] = (matrix @ arrays["pose"])[:, :3]
        else:
            points = points * matrix.diagonal()[:d] + matrix[:d, 3]
            if (np.abs(points) > _FAR).any():
                points *= _FAR / np.maximum(np.abs(points).max(axis=-1, keepdims=True), _FAR)
        placed.append(replace(item, points=points, arrays=arrays))
    return placed
