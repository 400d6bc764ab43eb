"""What is taken out of a notebook when it is read, and before it is stored."""

import json
from pathlib import Path
from typing import Any

import nbformat

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def read_clean(path: Path) -> nbformat.NotebookNode:
    """The notebook without the metadata that an editor or a kernel leaves in it."""
    try:
        notebook = nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise ValueError(f"{path} is not a notebook that can be read: {error}") from None
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        for key in "execution", "collapsed", "scrolled", "trusted", "lines_to_next_cell":
            cell.metadata.pop(key, None)
    return notebook


def strip_widgets(notebook: dict[str, Any]) -> None:
    """Leave each demo's stored picture: a widget whose kernel is gone says "model not found"."""
    for cell in part(notebook, "cells", list):
        for output in filter(is_course_picture, part(cell, "outputs", list)):
            output["data"].pop(WIDGET_VIEW, None)


def is_course_picture(output: Any) -> bool:
    """Whether kinlib drew it. Its PNGs alone have the same words as text and as `alt`."""
    data, about = part(output, "data", dict), part(output, "metadata", dict)
    words = part(part(about, "image/png", dict), "alt", str)
    return "image/png" in data and bool(words) and words == text(data, "text/plain")


def before_saving(model: dict[str, Any], **_: Any) -> None:
    """Jupyter's `pre_save_hook`."""
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        strip_widgets(model["content"])


def cells_in(content: bytes) -> list[Any]:
    """The cells of a notebook's file, unchecked: read them with `part`. Empty if it is damaged."""
    try:
        return part(json.loads(content), "cells", list)
    except (ValueError, RecursionError):
        return []


def part(whole: Any, key: str, kind: type) -> Any:
    """Empty if it is absent or of another kind: a hook that raises would stop the saving."""
    found = whole.get(key) if isinstance(whole, dict) else None
    return found if isinstance(found, kind) else kind()


def text(whole: Any, key: str) -> str:
    """A part that a notebook may store whole, or as a list of lines."""
    return part(whole, key, str) or "".join(map(str, part(whole, key, list)))
