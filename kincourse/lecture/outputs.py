"""A code cell's outputs as parts of a slide. They fill slots, as slides show before it runs."""

import base64
import functools
import io
import re
from dataclasses import dataclass
from typing import Any

from PIL import Image, ImageChops

from kincourse.lecture.marks import is_folded, unmarked
from kincourse.lecture.parts import Part
from kincourse.notebooks import WIDGET_VIEW

_TERMINAL_COLOR = re.compile(r"\x1b\[[0-9;]*m")
_MARGIN = 12  # What a trimmed picture keeps, in pixels.


@dataclass
class Slot:
    """The place for the outputs of the cell with this index.

    Its role is "slide" (the cell is marked), "opening" (and starts a slide that has no caption,
    for which `question` may serve), "beside" (a mark asks for it), "note", or "errors" alone.
    """

    cell: int
    role: str
    step: int = 0
    question: str = ""


def fill(slot: Slot, cell: Any) -> list[Part]:
    """What the cell's present outputs put in this slot."""
    parts = _outputs(cell, live=slot.role not in ("note", "errors"))
    pictures = [part for part in parts if part.kind in ("picture", "demo")]
    if slot.role == "errors":
        return [part for part in parts if part.kind == "error"]
    if slot.role == "beside":
        missing = Part("error", "The cell that this slide's picture names shows nothing.")
        ran = cell.get("execution_count") is not None
        return [_trimmed(part) for part in pictures or parts or [missing] * ran]
    if slot.role == "note":
        return parts
    source = unmarked(cell["source"], "code")
    if not is_folded(cell) and (not parts or (not pictures and re.search("^def ", source, re.M))):
        parts.insert(0, Part("code", source))  # Here the code is the lesson.
    if slot.role == "opening" and len(pictures) == 1:
        caption = (pictures[0].kind == "demo" and slot.question) or pictures[0].text
        parts.insert(0, Part("caption", caption))
    return parts


def _outputs(cell: Any, live: bool) -> list[Part]:
    parts: list[Part] = []
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        words = output.get("text") or data.get("text/plain", "")
        if output["output_type"] == "error":
            message = _TERMINAL_COLOR.sub("", f"{output['ename']}: {output['evalue']}")
            parts.append(Part("error", f"This cell failed. {message}"))
        elif live and (WIDGET_VIEW in data or "kinlib" in output.get("metadata", {})):  # It moves.
            parts.append(Part("demo", words, data=data))
        elif "image/png" in data:
            pixels = int.from_bytes(base64.b64decode(data["image/png"])[16:20], "big")
            width = output["metadata"].get("image/png", {}).get("width", pixels)
            parts.append(Part("picture", words, data=data, width=width))
        elif set(data) - {"text/plain"} == {"text/markdown"}:
            parts.append(Part("prose", data["text/markdown"]))
        elif set(data) - {"text/plain", WIDGET_VIEW}:
            parts.append(Part("rich", words, data=data))
        elif parts and parts[-1].kind == "printed":
            parts[-1].text += words
        else:
            parts.append(Part("printed", words))
    return parts


def _trimmed(part: Part) -> Part:
    """A still picture without its blank margins, which the words beside it can use."""
    if part.kind != "picture":
        return part
    png, share = _cropped(part.data["image/png"])
    return Part("picture", part.text, data={"image/png": png}, width=round(part.width * share))


@functools.lru_cache(maxsize=64)  # A dozen slides may show one picture, and the hall is waiting.
def _cropped(png: str) -> tuple[str, float]:
    """The picture, and what is left of its width."""
    try:
        image = Image.open(io.BytesIO(base64.b64decode(png)))
        colors = image.convert("RGBA")
    except OSError:
        return png, 1
    paper = Image.new("RGBA", image.size, colors.getpixel((0, 0)))
    box = ImageChops.difference(colors, paper).getbbox(alpha_only=False)
    if box is None or getattr(image, "is_animated", False):
        return png, 1
    left, top = (max(side - _MARGIN, 0) for side in box[:2])
    right, bottom = (min(side + _MARGIN, most) for side, most in zip(box[2:], image.size))
    image.crop((left, top, right, bottom)).save(file := io.BytesIO(), "png")
    return base64.b64encode(file.getvalue()).decode(), (right - left) / image.width
