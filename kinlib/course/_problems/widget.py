"""A problem in a notebook. The page keeps the work, and the kernel only answers its questions."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from kinlib.course._problems.svg import dark_style

_BROWSER = Path(__file__).parent / "browser"
_DARK = 'body:is([data-jp-theme-light="false"], .vscode-dark) .kinlib-problem'


def _source(*names: str) -> str:
    return "\n".join((_BROWSER / name).read_text(encoding="utf-8") for name in names)


class ProblemWidget(anywidget.AnyWidget):
    """`place` says whose work this is: {"chapter", "issue", "name"}; an author's has no chapter."""

    _esm = _source("ruler.js", "card.js", "widget.js")
    _css = _source("card.css") + dark_style(_DARK)
    place = traitlets.Dict().tag(sync=True)

    def __init__(self, view_of: Callable[[dict[str, Any]], dict[str, Any]], **place: str) -> None:
        super().__init__(place=place)
        self._view_of = view_of
        self.on_msg(self._answer)

    def __repr__(self) -> str:
        return "To work on this problem, open it in JupyterLab and choose Run ▸ Run All Cells."

    def _answer(self, _: Any, request: dict[str, Any], buffers: Any) -> None:
        reply: dict[str, Any]
        try:
            reply = {"view": self._view_of(request["work"])}
        except Exception as error:  # Or else it would go to a log that nobody sees.
            reply = {"error": f"{type(error).__name__}: {error}"}
        self.send(reply | {"tag": request["tag"]})
