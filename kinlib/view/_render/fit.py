"""What part of the plane, or of space, a panel shows."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from kinlib.numeric._inputs import Floats
from kinlib.view._scene.drawing import Drawing
from kinlib.view._scene.panel import Panel
from kinlib.view._scene.space import Space

_SLACK = 10  # Page units of its margin that a drawing may use up before the view follows it.
_LEAST = 0.8  # And how small it may get, as a share of the size at which it would fill the view.


def eye_matrix(azimuth: float, elevation: float) -> Floats:
    """Rows: the directions right, down and toward the eye."""
    ca, sa, ce, se = np.cos(azimuth), np.sin(azimuth), np.cos(elevation), np.sin(elevation)
    return np.array([[-sa, ca, 0], [se * ca, se * sa, -ce], [ce * ca, ce * sa, se]])


def logarithmic(points: Floats) -> Floats:
    """The points with log10(y) for y; NaN where y is not positive."""
    y = np.log10(np.where(points[..., 1] > 0, points[..., 1], np.nan))
    return np.stack([points[..., 0], y], axis=-1)


def flat_box(panel: Panel, size: Floats, also: Sequence[Floats] = ()) -> Floats:
    """Rows low and high: the panel's limits, or else room for all it holds, and `also` these."""
    limited = all(limits is not None for limits in panel._limits)
    points = np.empty((0, 2)) if limited else np.vstack([_drawn_points(panel), *also])
    if panel._ylog:
        points = logarithmic(points[points[:, 1] > 0])
    box = np.array([points.min(0), points.max(0)]) if len(points) else np.array([[0.0, 0], [1, 1]])
    span = box[1] - box[0]
    if panel._to_scale:  # Leave room for hatching and labels, which have sizes in page units.
        margin = 36 * ((span / np.maximum(size - 72, 20)).max() or 0.01) * np.ones(2)
        margin *= not any(panel._labels)
    else:
        flat = span <= 1e-9 * np.abs(box).max(0)
        margin = np.where(flat, 0.1 * np.abs(box).max(0) + (box[1] == 0), (0.012, 0.07) * span)
    box += [-margin, margin]
    box[1] += (box[1] == box[0]) * (1 + np.abs(box[0]))
    for axis, limits in enumerate(panel._limits):
        if limits is not None:
            box[:, axis] = np.log10(limits) if axis and panel._ylog else limits
    return box


def space_ball(space: Space, size: Floats) -> Floats:
    """The center of the view, and the length that half of the panel's shorter side shows."""
    if space._center is not None and space._radius:
        return np.append(space._center, space._radius)
    points, eye = _drawn_points(space), eye_matrix(*space._angles)
    seen = (points if len(points) else np.zeros((1, 3))) @ eye.T
    middle = (seen.min(0) + seen.max(0)) / 2 if space._center is None else eye @ space._center
    reach = (np.abs(seen - middle).max(0)[:2] / np.maximum(size / 2 - 24, 10)).max()
    return np.append(middle @ eye, space._radius or reach * size.min() / 2 or 1.0)


def box_serves(held: Floats, wanted: Floats, size: Floats) -> bool:
    """Whether a view fitted to the box `held` still shows the box `wanted`, and large enough."""
    scale, best = ((size / (high - low)).min() for low, high in (held, wanted))
    reach = np.abs(wanted - held.mean(axis=0)).max(axis=0) * scale
    return bool((reach <= size / 2 + _SLACK).all() and scale >= _LEAST * best)


def ball_serves(held: Floats, wanted: Floats, size: Floats) -> bool:
    """The same for two results of `space_ball`."""
    reach = (np.linalg.norm(wanted[:3] - held[:3]) + wanted[3]) / held[3] * size.min() / 2
    return bool(reach <= size.min() / 2 + _SLACK and wanted[3] >= _LEAST * held[3])


def _drawn_points(panel: Drawing) -> Floats:
    """Every finite point that should be in view, in some frame."""
    d = panel._dimensions
    found = [np.empty((0, d))]
    for item in panel._items:
        if item.fit and not callable(item.points):
            points, pose = item.points, item.arrays.get("pose")
            if pose is not None:
                every = 1 + len(pose) // 48
                points = points[::every] @ pose[::every, :d, :d].mT + pose[::every, None, :d, 3]
            found.append(points.reshape(-1, d))
    points = np.concatenate(found)
    return points[np.isfinite(points).all(axis=1)]
