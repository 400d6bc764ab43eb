"""The comments by which a cell tells the lecture how to show it. A reader does not see them."""

import difflib
import re
from collections.abc import Iterator
from typing import Any

NAMES = "title", "picture", "caption", "steps", "optional", "break"
CODE = r"^[ ]*(?P<fence>```+|~~~+).*?^[ ]*(?P=fence)|(?P<ticks>`+)[^\n]+?(?P=ticks)"
_NAME = "|".join(NAMES)
_IN_PROSE = re.compile(
    rf"{CODE}|<!--\s*(?P<name>{_NAME})\s*(?::(?P<words>(?:(?!-->).)*))?-->(?:(?<=>)[ ]*\n)?",
    re.M | re.S,
)
_IN_CODE = re.compile(rf"^# (?P<name>{_NAME})(?::(?P<words>.*))?$\n?", re.M)
_OPENING_COMMENTS = re.compile(r"(?:#.*\n?)*")


def marks(text: str, kind: str = "markdown") -> dict[str, str]:
    """The marks in a cell's text, each with the words after its colon."""
    return {found["name"]: " ".join((found["words"] or "").split()) for found in _find(text, kind)}


def unmarked(text: str, kind: str = "markdown") -> str:
    """The text without its marks."""
    for found in reversed(list(_find(text, kind))):
        before = text[: found.start()]
        ends_a_line = found[0].endswith("\n") and before.rpartition("\n")[2].strip()
        text = before + "\n" * bool(ends_a_line) + text[found.end() :]
    return text


def misspelled(text: str) -> Iterator[str]:
    """A complaint for each comment in a Markdown cell that is nearly a mark."""
    rest = re.sub(CODE, "", unmarked(text), flags=re.M | re.S)
    for word in re.findall(r"<!--\s*(\w+)\s*(?::|-->)", rest):
        for name in difflib.get_close_matches(word.lower(), NAMES, 1, 0.75):
            yield f'"{word}" is not a mark. Write "{name}", in a comment that ends with -->.'


def name_of(cell: Any) -> str:
    """A code cell's name is the comment on its first line, which is all that shows when folded."""
    first = unmarked(cell["source"], "code").partition("\n")[0]
    return " ".join(first[1:].split()) if first.startswith("#") else ""


def is_folded(cell: Any) -> bool:
    return bool(cell["metadata"].get("jupyter", {}).get("source_hidden"))


def _find(text: str, kind: str) -> Iterator[re.Match[str]]:
    if kind == "code":
        opening = _OPENING_COMMENTS.match(text)
        return _IN_CODE.finditer(text, 0, opening.end() if opening else 0)
    return (found for found in _IN_PROSE.finditer(text) if found["name"])
