"""The HTML of a slide's parts: at first from the stored outputs, and again as each cell runs."""

import json
from dataclasses import asdict
from html import escape
from pathlib import Path
from typing import Any

from nbconvert.filters import markdown2html_mistune
from nbconvert.filters.highlight import Highlight2HTML

from kincourse.lecture.outputs import Slot, fill
from kincourse.lecture.parts import Part
from kincourse.lecture.slides import deck
from kincourse.notebooks import WIDGET_VIEW

TEMPLATE = Path(__file__).parent / "template"


def filters() -> dict[str, Any]:
    """What `index.html.j2` calls."""
    return {"deck": deck, "file_text": _file_text, "prose": _prose, "code": _code, "show": _show}


def before_running(_request: Any, notebook: Any, **_: Any) -> None:
    """Voilà's `prelaunch_hook`. Each cell learns its slots, since it is later handled alone."""
    for cell in notebook.cells:
        cell.metadata["slots"] = []
    for slot in deck(notebook.cells).slots():
        notebook.cells[slot.cell].metadata["slots"].append(asdict(slot))


def after_cell(cell: Any, **_: Any) -> None:
    """nbclient's `on_cell_executed`. Voilà sends the cell to the page, where `running.js` hears."""
    slots = [Slot(**slot) for slot in cell.metadata["slots"]]
    cell["filled"] = {slot.role: "".join(map(_part, fill(slot, cell))) for slot in slots}


def _show(part: Part | Slot, cells: list[Any]) -> str:
    if isinstance(part, Part):
        return _part(part)
    # A stored widget has no kernel, and other stored outputs may hold scripts: both wait.
    stored = "".join(
        _part(x, live=False) for x in fill(part, cells[part.cell]) if x.kind != "error"
    )
    return (
        f'<div class="slot waiting" data-cell="{part.cell}" data-role="{part.role}" '
        f'data-step="{part.step}">{stored}</div>'
    )


def _part(part: Part, live: bool = True) -> str:
    if part.kind == "caption":
        return f'<div class="caption described">{_prose(part.text)}</div>'
    start = (
        f'<div class="part {part.kind}" data-step="{part.step}" style="--width: {part.width:g}">'
    )
    return f"{start}{_content(part, live)}</div>"


def _content(part: Part, live: bool) -> str:
    if part.kind in ("prose", "answer"):
        return _prose(part.text)
    if part.kind == "choices":
        return "".join(_choice(letter, *choice) for letter, choice in part.data.items())
    if part.kind == "code":
        return _code(part.text)
    if part.kind in ("printed", "error"):
        return f"<pre>{escape(part.text.rstrip())}</pre>"
    if part.kind == "rich":
        return _output(part.data) * live
    png = escape(part.data.get("image/png", ""))
    still = f'<img src="data:image/png;base64,{png}" alt="{escape(part.text)}">' * bool(png)
    if WIDGET_VIEW in part.data and live:
        return still + _output({WIDGET_VIEW: part.data[WIDGET_VIEW]})
    return still


def _choice(letter: str, words: str, right: bool) -> str:
    hands = f'<input type="number" min="0" placeholder="0" aria-label="Hands for {letter}">'
    return f'<div class="choice{" right" * right}"><b>{letter}</b>{_prose(words)}{hands}</div>'


def _output(data: dict[str, Any]) -> str:
    """`running.js` has Jupyter's own renderers draw this."""
    return f'<div data-output="{escape(json.dumps(data))}"></div>'


def _prose(text: str) -> str:
    return f'<div class="markdown">{markdown2html_mistune(text)}</div>'


def _code(source: str) -> str:
    return Highlight2HTML()(source, "python")


def _file_text(name: str) -> str:
    return (TEMPLATE / name).read_text(encoding="utf-8")
