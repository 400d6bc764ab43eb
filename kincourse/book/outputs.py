"""A cell's pictures as HTML. Each is a still, which `site/book.js` swaps for a player."""

import base64
import io
import json
from html import escape
from pathlib import Path
from typing import Any

from PIL import Image

from kincourse.book.markdown import to_myst
from kincourse.material import file_digest, write_atomically
from kincourse.notebooks import WIDGET_VIEW

_NEEDS_PYTHON = '<a href="../index.html#running-the-course">{} Python</a>'


def rewrite_outputs(cell: Any, folder: Path) -> bool:
    """Move the cell's pictures and scenes to files in `folder`. Says whether it had any."""
    pictured = False
    for output in cell.outputs:
        data = output.get("data", {})
        if "image/png" in data:
            about = output.metadata.get("image/png", {})
            text, pictured = _figure(base64.b64decode(data["image/png"]), about, folder), True
        elif WIDGET_VIEW in data:
            text = f'<p class="kinlib-needs">{_NEEDS_PYTHON.format("This control needs")}.</p>'
        else:
            if "text/markdown" in data:
                data["text/markdown"] = to_myst(data["text/markdown"], lambda goal: False)
            continue
        output.data, output.metadata = {"text/html": text}, {}
    return pictured


def _figure(png: bytes, about: dict[str, Any], folder: Path) -> str:
    width, height = Image.open(io.BytesIO(png)).size
    shown = about.get("width", width)
    image = (
        f'<img src="{_store(png, ".png", folder)}" alt="{escape(about.get("alt", "A figure."))}" '
        f'width="{shown}" height="{round(height * shown / width)}" loading="lazy">'
    )
    cases = about.get("cases", [])
    parts = [f'<div class="kinlib-view">{image}</div>']
    if cases:
        parts.append(_buttons(cases, folder))
    if cases and cases[0]["controls"]:
        readings = "".join(
            f"<span>{escape(label)} <b>{escape(value)}</b></span> "
            for label, value in cases[0]["controls"]
        )
        note = _NEEDS_PYTHON.format("Changing these needs")
        parts.append(f'<p class="kinlib-needs">{note}: {readings}</p>')
    return f'<div class="kinlib-figure">{"".join(parts)}</div>'


def _buttons(cases: list[dict[str, Any]], folder: Path) -> str:
    """A button for each case, the opening one last. Scripts can be loaded from disk; JSON not."""
    buttons = []
    for case in [*cases[1:], cases[0]]:
        script = _store(f"document.currentScript.page = {case['page']};".encode(), ".js", folder)
        values = escape(json.dumps([value for _, value in case["controls"]]))
        buttons.append(
            f'<button data-scene="{script}" data-values="{values}">{escape(case["name"])}</button>'
        )
    return f'<div class="kinlib-cases" hidden>{" ".join(buttons)}</div>'


def _store(content: bytes, suffix: str, folder: Path) -> str:
    """The name comes from the content, so that no browser keeps a stale copy."""
    name = file_digest(content)[:16] + suffix
    write_atomically(folder / name, content)
    return f"../{folder.name}/{name}"
