"""One frame of a page as SVG: small, sharp on paper, and made with NumPy alone."""

from __future__ import annotations

from html import escape
from typing import Any

import numpy as np

from kinlib.view._render.page import Layer
from kinlib.view._render.shapes import Shape, shapes
from kinlib.view._scene.colors import COLORS, THEMES

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


def svg(layers: list[Layer], frame: int, size: tuple[float, float], description: str) -> str:
    """At its natural size a page unit is a CSS pixel, which a browser prints as 1/96 inch."""
    width, height = size
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{escape(description)}" '
        f'width="{width:g}" height="{height:g}" viewBox="0 0 {width:g} {height:g}" fill="none" '
        'stroke-linecap="round" stroke-linejoin="round" font-family="system-ui, sans-serif">'
        f"{''.join(_layer(layer, frame) for layer in layers)}</svg>"
    )


def dark_style(selector: str) -> str:
    """CSS that gives the figures inside `selector` the colors of the dark theme."""
    swaps = {light: THEMES["dark"][name] for name, light in COLORS.items()}
    return "\n".join(
        f'{selector} [{paint}="{light}"] {{ {paint}: {dark}; }}'
        for light, dark in swaps.items()
        for paint in ("fill", "stroke")
    )


def _layer(layer: Layer, frame: int) -> str:
    """An inner picture clips what it holds."""
    x, y, width, height = (f"{side:g}" for side in layer.rect)
    body = "".join(map(_shape, shapes(layer, frame)))
    place = f'x="{x}" y="{y}" width="{width}" height="{height}"'
    return f'<svg {place} viewBox="{x} {y} {width} {height}">{body}</svg>' if body else ""


def _shape(shape: Shape) -> str:
    kind, xy, style, _ = shape
    if kind == "image":
        raise ValueError("A problem's figure cannot hold regions. Draw them as polygons.")
    if kind == "text":
        return _text(xy[0, 0], xy[0, 1], style)
    if kind == "circle":
        start = f'<circle cx="{xy[0, 0]:.1f}" cy="{xy[0, 1]:.1f}" r="{style["r"]:g}"'
    else:
        corners = " ".join(f"{x:.1f},{y:.1f}" for x, y in xy.tolist())
        start = f'<path d="M{corners}{"z" * bool(style.get("closed"))}"'
    width, alpha = style.get("width", 1), style.get("alpha", 1)
    fill, line = (COLORS.get(style.get(key, ""), style.get(key)) for key in ("fill", "stroke"))
    if fill and "light" in style:
        fill = _shaded(fill, style["light"])
        line, width = (_shaded(fill, -0.5), 1) if style["edges"] else (alpha == 1 and fill, 0.6)
    cap = "butt" if style.get("dashed") or "drawn" in style else None
    paint = _attributes(
        fill=fill,
        fill_opacity=style.get("fillAlpha"),
        stroke=line,
        stroke_width=line and width,
        stroke_linecap=cap,
        stroke_dasharray=style.get("dashed") and "6 5",
        stroke_dashoffset=style.get("dashed") and round(style.get("drawn", 0), 1),
        opacity=alpha != 1 and str(alpha),
    )
    edge = _attributes(stroke=COLORS["ink"], stroke_width=width + 2.2, stroke_linecap=cap)
    return f"{start}{edge}/>" * bool(style.get("outline") and alpha == 1) + f"{start}{paint}/>"


def _text(x: float, y: float, style: dict[str, Any]) -> str:
    halo = {"stroke": COLORS["paper"], "stroke_width": 3, "paint_order": "stroke"}
    paint = _attributes(
        fill=COLORS.get(style["fill"], style["fill"]),
        font_size=style["size"],
        font_weight=style.get("bold") and "bold",
        text_anchor=_ANCHORS[style["align"]],
        transform=style.get("upright") and f"rotate(-90 {x:.1f} {y:.1f})",
        opacity=style.get("alpha", 1) != 1 and str(style["alpha"]),
        **(halo if style.get("halo") else {}),
    )
    return f'<text x="{x:.1f}" y="{y:.1f}" dy=".35em"{paint}>{escape(style["text"])}</text>'


def _shaded(color: str, light: float) -> str:
    channels = (0.82 * np.array(list(bytes.fromhex(color[1:7]))) + 46) * (0.6 + 0.4 * light)
    return "#" + bytes(channels.clip(0, 255).astype(int).tolist()).hex()


def _attributes(**values: Any) -> str:
    return "".join(
        f' {name.replace("_", "-")}="{value}"' for name, value in values.items() if value
    )
