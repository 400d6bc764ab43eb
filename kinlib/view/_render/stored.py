"""A moving picture as it is stored beside its PNG, so that it plays with no kernel.

It is the entry "kinlib" of the output's metadata, which other programs pass over:
{"format": 1, "page": base64, "layout": the widgets' outline}. The page is zlib's compression of
a line of JSON and then the numbers. `kincourse/copies/extension/stored.js` reads it.
"""

from __future__ import annotations

import base64
import json
import math
import zlib
from typing import Any

import anywidget
import ipywidgets
import numpy as np

_DROPPED = 9  # Of a float32's bits. What is left places a point within 0.02 of a page unit.
_MOST = 500_000  # Bytes. A larger page is left out, and its PNG shows until the cell runs.


def for_storing(page: dict[str, Any], widget: ipywidgets.Widget) -> dict[str, Any]:
    """The metadata for a `packed` page, and for the widget that shows it."""
    bits = np.frombuffer(page["buffer"], "<u4")
    runs = _runs(page, len(bits))
    parts = np.split(bits, np.cumsum([rows * columns for rows, columns, _ in runs])[:-1])
    steps = np.concatenate([_steps(part, *run) for part, run in zip(parts, runs)])
    header = {key: value for key, value in page.items() if key != "buffer"} | {"runs": runs}
    # Most steps are small, so their high bytes, when put together, are long rows of zeros.
    planes = steps.astype("<u4").view("u1").reshape(-1, 4).T.tobytes()
    packet = zlib.compress(json.dumps(header, default=float).encode() + b"\n" + planes)
    whole = {"page": base64.b64encode(packet).decode()} if len(packet) <= _MOST else {}
    return {"kinlib": {"format": 1, "layout": _outline(widget)} | whole}


def _runs(page: dict[str, Any], size: int) -> list[tuple[int, int, int]]:
    """Each array as a table, of a row for each frame or point: rows, columns, bits to drop."""
    starts = {0: (1, 0)}
    for layer in json.loads(page["drawing"]):
        for array in (value for item in layer["items"] for value in item.values()):
            match array:
                case [int(offset), int(frames), *shape]:
                    starts[offset] = frames if frames > 1 or not shape else shape[0], _DROPPED
    starts[page["frames"][0]] = 1, 0  # These are read out, and so are kept whole.
    edges, runs = sorted(starts), []
    for start, end in zip(edges, [*edges[1:], size]):
        rows = math.gcd(starts[start][0], end - start) or 1
        runs.append((rows, (end - start) // rows, starts[start][1]))
    return runs


def _steps(bits: Any, rows: int, columns: int, dropped: int) -> Any:
    """Column by column, each number's change from the last, with the sign as the lowest bit."""
    rounded = (bits.reshape(rows, columns).T.ravel() + ((1 << dropped) >> 1)) >> dropped
    change = np.diff(rounded, prepend=np.uint32(0)).view("i4")
    return ((change << 1) ^ (change >> 31)).view("u4")


def _outline(widget: Any) -> dict[str, Any]:
    """Enough to keep the controls' room, so that nothing jumps when they come alive."""
    kinds = {
        anywidget.AnyWidget: "picture",
        ipywidgets.VBox: "column",
        ipywidgets.Box: "row",
        ipywidgets.Button: "button",
    }
    outline = {
        "kind": next((kind for cls, kind in kinds.items() if isinstance(widget, cls)), "control"),
        "classes": list(getattr(widget, "_dom_classes", ())),
        "label": getattr(widget, "description", ""),
        "children": [_outline(child) for child in getattr(widget, "children", ())],
    }
    return {key: value for key, value in outline.items() if value}
