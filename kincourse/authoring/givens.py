"""Parts the code that a sheet gives for answers to use from the code that only checks need."""

import re
from typing import Any

from kincourse.authoring.python import Piece, joined, needed, pieces
from kincourse.authoring.worked import role

# In a statement, code is in backticks or has an underscore. "parts" alone is only a word.
_CODE = re.compile(r"```.*?```|`[^`]+`|<code>.*?</code>|\b\w+_\w+", re.DOTALL)


def students_code(cells: list[Any], solved: list[Any]) -> dict[int, str]:
    """What is left of each given cell and check cell, by its index, without the check itself.

    A statement goes if the checks need it and neither the text nor a solution names it. Imports
    all stay, since a right answer may use a function that the author's does not.
    """
    cut = {i: pieces(c.source) for i, c in enumerate(cells) if role(c) in ("code", "check")}
    given = [piece for i in cut if role(cells[i]) == "code" for piece in cut[i]]
    answers = _of_role(solved, "answer")
    for_checks = needed(_used(_of_role(solved, "check")), given)
    offered = [piece for piece in given if piece.imports or not piece.sets & for_checks]
    # A check's own cell gives only what code cannot do without: a word in the text is no reason.
    helpers = [piece for i in cut if role(cells[i]) == "check" for piece in cut[i][:-1]]
    lent = needed(_used([*answers, *offered]) | {"check", "kinlib"}, [*given, *helpers])
    wanted = needed(lent | _set(offered) | _named_in_text(cells), given)
    lent -= _set([*given, *answers])
    return {
        i: joined(cell, [bool(piece.sets & wanted) or piece in offered for piece in cell])
        if role(cells[i]) == "code"
        else joined(cell, [bool(piece.sets & lent) for piece in cell[:-1]])
        for i, cell in cut.items()
    }


def serves_checks(cell: Any, solved: list[Any]) -> bool:
    """Whether this cell sets a name, other than an answer's, that a check needs."""
    for_checks = needed(_used(_of_role(solved, "check")), _of_role(solved, "code"))
    return bool(_set(pieces(cell.source)) & for_checks - _set(_of_role(solved, "answer")))


def _of_role(cells: list[Any], kind: str) -> list[Piece]:
    return [piece for cell in cells if role(cell) == kind for piece in pieces(cell.source)]


def _used(among: list[Piece]) -> set[str]:
    return {name for piece in among for name in piece.uses}


def _set(among: list[Piece]) -> set[str]:
    return {name for piece in among for name in piece.sets}


def _named_in_text(cells: list[Any]) -> set[str]:
    code = " ".join(" ".join(_CODE.findall(cell.source)) for cell in cells if role(cell) == "text")
    return set(re.findall(r"(?<![\w.])\w+", code))
