"""What is taken out of a notebook before it is stored."""

from typing import Any

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def strip_widgets(notebook: dict[str, Any]) -> None:
    """Leave each demo's still picture: a widget whose kernel is gone says "model not found"."""
    _part(notebook, "metadata", dict).pop("widgets", None)
    for cell in _part(notebook, "cells", list):
        for output in _part(cell, "outputs", list):
            if "image/png" in _part(output, "data", dict):
                output["data"].pop(_WIDGET_VIEW, None)


def before_saving(model: dict[str, Any], **_: Any) -> None:
    """Jupyter's `pre_save_hook`."""
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        strip_widgets(model["content"])


def _part(whole: Any, key: str, kind: type) -> Any:
    """Empty if it is absent or of another kind: a hook that raises would stop the saving."""
    part = whole.get(key) if isinstance(whole, dict) else None
    return part if isinstance(part, kind) else kind()
