"""The live renderer's Python side: sends a page to the canvas in the browser."""

from __future__ import annotations

import json
from typing import Any

import anywidget
import numpy as np
import traitlets
from ipywidgets import Widget

from kinlib.numeric._inputs import Floats
from kinlib.view._render.figures import picture
from kinlib.view._render.page import Page
from kinlib.view._render.sources import PLAYER, browser_source
from kinlib.view._render.still import figure
from kinlib.view._render.stored import for_storing
from kinlib.view._scene.colors import THEMES
from kinlib.view._scene.glyphs import HANDLE

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_FOOTER = "A still picture. In the course's JupyterLab, it moves."


class Canvas(anywidget.AnyWidget):
    """Shows `page`. It reports where the reader has `dragged` a handle, and `near` what posture."""

    _esm = browser_source(*PLAYER, "widget.js")
    _css = browser_source("player.css")
    page = traitlets.Dict().tag(sync=True)
    dragged = traitlets.Dict().tag(sync=True, echo_update=False)
    near = traitlets.Dict().tag(sync=True, echo_update=False)

    def __init__(self, page: Page, **extra: Any) -> None:
        super().__init__(page=packed(page) | extra)


def packed(page: Page) -> dict[str, Any]:
    """The page as JSON, in which each array is [offset, *shape] in one buffer of float32."""
    chunks: list[Floats] = []
    size = 0

    def stored(array: Any) -> list[int]:
        nonlocal size
        chunks.append(array.ravel())
        size += array.size
        return [size - array.size, *array.shape]

    layers = [
        {
            "rect": [float(side) for side in layer.rect],
            "camera": layer.camera,
            "view": layer.view,
            "items": [
                {"kind": item.kind, "order": item.order, "style": item.style}
                | {name: stored(array) for name, array in item.arrays.items()}
                | {"points": stored(item.points)}
                for item in layer.items
            ],
        }
        for layer in page.layers
    ]
    scene = page.scene
    return {
        "description": scene.description,
        "height": scene._height,
        "frames": stored(scene.frames),
        "postures": scene._postures is not None and stored(scene._postures),
        "start": scene._start,
        "label": scene._label,
        "unit": scene._unit,
        "seconds": scene._seconds,
        "autoplay": scene._autoplay,
        # As text, or ipywidgets would search every style for buffers, at both ends, at each move.
        "drawing": json.dumps(layers, separators=(",", ":"), default=float),
        "handles": page.handles,
        "handleStyle": HANDLE[0],
        "message": page.message,
        "themes": THEMES,
        "buffer": np.clip(np.concatenate(chunks), -1e30, 1e30).astype("<f4").tobytes(),
    }


def bundle(page: Page, widget: Widget | None) -> tuple[dict[str, Any], dict[str, Any]]:
    """A notebook output: the widget, and a still picture for wherever that cannot run."""
    still = figure(page, footer=_FOOTER if widget else "")
    data, metadata = picture(still, page.message or page.scene.description)
    if widget is not None:
        data[WIDGET_VIEW] = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
        metadata |= for_storing(packed(page), widget)
    return data, metadata
