"""What the home page shows: each chapter in a student's copy, and the marks in its saved sheets."""

import base64
import functools
import io
import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from PIL import Image, ImageOps

from kincourse.notebooks import cells_in, is_course_picture, part, text

_SHEETS = {"Problems": "exercises/problems", "Exercises": "exercises"}
_THUMBNAIL = 560, 260
_FOOTER = 20 / 800  # Of a picture's width: the line that says that it is a still.


def chapters_in(copy: Path) -> list[dict[str, Any]]:
    """Files are named from `copy`. One that cannot be read is listed, as damaged."""
    found = []
    for path in sorted((copy / "notebooks").glob("[0-9][0-9]_*.ipynb")):
        places = {kind: f"{folder}/{path.name}" for kind, folder in _SHEETS.items()}
        sheets = [
            {"kind": kind, "path": place} | _read(copy / place, _marks)
            for kind, place in places.items()
            if (copy / place).is_file()
        ]
        named = {"path": f"notebooks/{path.name}", "title": path.stem, "sheets": sheets}
        found.append(named | _read(path, _opening))
    return found


def _read(path: Path, summary: Callable[[list[Any]], dict[str, Any]]) -> dict[str, Any]:
    try:
        cells = cells_in(path.read_bytes())
    except OSError:
        cells = []
    return summary(cells) if cells else {"damaged": True}


def _opening(cells: list[Any]) -> dict[str, Any]:
    """The title, the first question under it, and the first picture."""
    words = (text(cell, "source") for cell in cells if part(cell, "cell_type", str) == "markdown")
    title, _, rest = re.sub(r"[*$`]", "", next(words, "")).strip().partition("\n")
    sentences = re.split(r"(?<=[.?!]) ", " ".join(rest.split()))
    outputs = (output for cell in cells for output in part(cell, "outputs", list))
    first = next(filter(is_course_picture, outputs), None)
    found = {
        "title": title.startswith("#") and title.lstrip("# "),
        "question": next((s for s in sentences if s.endswith("?")), sentences[0]),
        "picture": first and _thumbnail(text(first["data"], "image/png"), _moves(first)),
    }
    return {key: value for key, value in found.items() if value}


def _moves(output: dict[str, Any]) -> bool:
    return "kinlib" in output["metadata"]


@functools.lru_cache(64)
def _thumbnail(png: str, has_footer: bool) -> str:
    """Small, and without its margins. Both are in base64."""
    try:
        image = Image.open(io.BytesIO(base64.b64decode(png)), formats=["PNG"]).convert("RGB")
        image = image.crop((0, 0, image.width, image.height - has_footer * _FOOTER * image.width))
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return ""
    image = image.crop(ImageOps.invert(image).getbbox())
    if not image.height:
        return ""
    image.thumbnail(_THUMBNAIL)
    image.save(file := io.BytesIO(), "png", compress_level=1)
    return base64.b64encode(file.getvalue()).decode()


def _marks(cells: list[Any]) -> dict[str, Any]:
    """For each graded cell: its points, those earned, and the heading that it stands under."""
    tasks, heading = [], {"cell": 0, "title": ""}
    for index, cell in enumerate(cells):
        grading = part(part(cell, "metadata", dict), "nbgrader", dict)
        if part(cell, "cell_type", str) == "markdown":
            if titles := re.findall(r"^#+ +(.+)", text(cell, "source"), re.MULTILINE):
                heading = {"cell": index, "title": re.sub(r"[*$`]| \(.*\)$", "", titles[-1])}
        elif grading.get("grade") and (points := _number(grading.get("points"))):
            shown = [part(output, "data", dict) for output in part(cell, "outputs", list)]
            earned = _number(text(shown[-1], "text/plain")) if shown else 0
            tasks.append(heading | {"points": points, "earned": min(earned, points)})
    return {"tasks": tasks}


def _number(value: Any) -> float:
    """Zero for all but a positive, finite number."""
    try:
        return float(value) if 0 < float(value) < math.inf else 0
    except (TypeError, ValueError, OverflowError):
        return 0
