"""The browser's files. Jupyter's server runs this file by itself, so it imports none of kinlib."""

from __future__ import annotations

from pathlib import Path

PLAYER = "paint.js", "carry.js", "grips.js", "player.js"


def browser_source(*names: str) -> str:
    """These files of the browser's side, joined: one module, with no build step."""
    folder = Path(__file__).parent / "browser"
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)
