"""Finds the worked solutions in an author's notebook, by their place and by their heading.

In doubt a cell is left out and the author is told: that is mended sooner than a leaked exam.
"""

import re
from typing import Any

USUAL = "**Solution"  # How the course heads them. These go without a word.

_KIND = r"(?:(?:a|an|the|my|our|worked|model|sample|full|official|suggested|reference|show)[ -]+)*"
_WHICH = r"(?: +(?:to|for|of))?(?: +(?:exercise|question|problem|part))?(?: *\(?\d[\w.]*\)?)?"
_START = rf"(?:(?:exercise|question|problem|part) +)?(?:\(?\d[\w.]*\)?[ :–—-]*)?{_KIND}"
_END = rf"{_WHICH} *(?:$|[.:(–—-])"
_SOLUTION = re.compile(rf"{_START}(?:solutions?|answer key){_END}", re.IGNORECASE)
# These could be a line of a statement ("Answer: in radians"), so they count only to open a cell.
_OPENING = re.compile(
    rf"{_START}(?:(?:answers?|soln?|key|working){_END}|solutions +(?:to|for|of)\b)"
    rf"|{_KIND}solution\b",
    re.IGNORECASE,
)
_HEADING = re.compile(r"\s*(#+ |<h\d|.+\n(=+|-+) *(\n|$))")


def role(cell: Any) -> str:
    """What a marked cell is: "answer", "check", "score", "code" or "text"."""
    marks = cell.metadata.get("nbgrader", {})
    if cell.cell_type != "code":
        return "text"
    if re.fullmatch(r"score\(.*\)", cell.source.strip()):
        return "score"
    return "answer" if marks.get("solution") else "check" if marks.get("grade") else "code"


def worked_solutions(cells: list[Any]) -> dict[int, int]:
    """For each cell that holds one, by its index, the character at which it starts."""
    names = [cell.metadata.nbgrader.grade_id for cell in cells if role(cell) == "check"]
    found, unchecked, under_heading = {}, False, False
    for index, cell in enumerate(cells):
        kind, text = role(cell), cell.source
        if kind not in ("text", "code"):
            unchecked, under_heading = kind == "answer", False
            continue
        if kind == "text" and _HEADING.match(text):
            under_heading = False
        start = _start_in_text(text) if kind == "text" else _start_in_code(text, names)
        if under_heading or (unchecked and kind == "text"):
            found[index] = 0
        elif start is not None:
            found[index] = start
        if kind == "text" and start is not None:
            # What follows a heading, or a label with nothing after it, is the solution itself.
            rest = text[start:]
            under_heading |= bool(_HEADING.match(rest) or _SOLUTION.fullmatch(_plain(rest)))
    return found


def _start_in_text(text: str) -> int | None:
    if text.lstrip().startswith(USUAL):
        return 0
    lines = [line for line in re.finditer(r".+", text) if _plain(line[0])]
    for line in lines:
        words, first = _plain(line[0]), line is lines[0]
        statement = re.search(r"\([\d.]+ (points?|marks?)\)$", words)
        wrapped = line[0][0].islower() and not first and text[line.start() - 2] != "\n"
        if (_SOLUTION.match(words) and not wrapped) or (
            first and not statement and _OPENING.match(words)
        ):
            return 0 if first else line.start()
    return None


def _start_in_code(source: str, names: list[str]) -> int | None:
    """A second version of an answer, or code under a comment that says what it is."""
    if any(re.search(rf"(?m)^def +{re.escape(name)}\(", source) for name in names):
        return 0
    comments = re.finditer(r"(?m)^#.*", source)
    return 0 if any(_SOLUTION.match(_plain(comment[0])) for comment in comments) else None


def _plain(line: str) -> str:
    """The words of a line, without the markup of Markdown, HTML or LaTeX, or a leading sign."""
    words = re.sub(r"<[^<>]*>|&\w+;|\[!|\\[A-Za-z]+|[*_`~#$\[\]{}|]", " ", line)
    return re.sub(r"^\W+", "", " ".join(words.split()))
