"""What a slide is made of, and how a cell's Markdown is cut into such parts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from kincourse.lecture.marks import CODE

_HEADING = re.compile(r"^```.*?^```|<!--.*?-->|^(#{1,3}) +([^\n]*)$", re.M | re.S)
_ANSWER = re.compile(r"<details[^>]*>\s*(?:<summary>.*?</summary>)?(.*?)</details>", re.S)
_CHOICE = re.compile(r"^[-*+] \*\*([A-H])\.\*\* +(.*(?:\n +\S.*)*)\n*", re.M)
_RIGHT = re.compile(r"\s*\*\*([A-H](?:(?:, | and |, and )[A-H])*)\.\*\*")
# A step starts at a list's item, or at a paragraph that does not go on with the one before it.
_STEP = re.compile(
    rf"{CODE}|\$\$.*?\$\$|\\begin\{{(?P<kind>\w+\*?)\}}.*?\\end\{{(?P=kind)\}}"
    r"|(?P<gap>\n(?=(?:[-*+]|\d+[.)]) )|\n[ ]*\n(?=[^\sa-z])(?!\$\$|\\begin))",
    re.M | re.S,
)


@dataclass
class Part:
    """One thing to show: prose, answer, choices, code, printed, error, picture, demo or rich."""

    kind: str
    text: str
    step: int = 0  # How many key presses into its slide it appears.
    data: dict[str, Any] = field(default_factory=dict)
    width: int = 800


def markdown_of(cell: Any) -> str:
    """The cell's text, with each picture that was pasted into it written in place."""
    text = cell["source"]
    for name, forms in cell.get("attachments", {}).items():
        for form, content in forms.items():
            text = text.replace(f"attachment:{name}", f"data:{form};base64,{content}")
    return text


def split_at_headings(source: str) -> Iterator[tuple[int, str]]:
    """Each heading with its level, and the prose between headings with level 0."""
    start = 0
    for found in _HEADING.finditer(source):
        if found[1]:
            if source[start : found.start()].strip():
                yield 0, source[start : found.start()]
            yield len(found[1]), found[2].strip()
            start = found.end()
    if source[start:].strip():
        yield 0, source[start:]


def prose_parts(text: str, stepwise: bool, step: int = 0) -> list[Part]:
    """Each answer waits for a key press; if `stepwise`, so does each paragraph and item."""
    parts: list[Part] = []
    pieces = _ANSWER.split(text)
    for index, piece in enumerate(pieces):
        if index % 2:
            step += 1
            parts += [Part("answer", piece.strip(), step)] * bool(piece.strip())
            continue
        question, choices = (
            _choices(piece, pieces[index + 1]) if pieces[index + 1 :] else (piece, {})
        )
        for block in _steps(question) if stepwise else [question]:
            if block.strip():
                step += stepwise and bool(parts)
                parts.append(Part("prose", block.strip(), step))
        if choices:
            parts.append(Part("choices", "", step, choices))
    return parts


def _steps(text: str) -> list[str]:
    cuts = [found.end() for found in _STEP.finditer(text) if found["gap"]]
    return [text[start:end] for start, end in zip([0, *cuts], [*cuts, None])]


def _choices(question: str, answer: str) -> tuple[str, dict[str, Any]]:
    """The question without the lettered list that ends it, and each letter's words and truth."""
    found = list(_CHOICE.finditer(question))
    listed = "".join(choice[0] for choice in found)
    if len(found) < 2 or not question.rstrip().endswith(listed.rstrip()):
        return question, {}
    right = named[1] if (named := _RIGHT.match(answer)) else ""
    return question[: found[0].start()], {c[1]: (c[2], c[1] in right) for c in found}
