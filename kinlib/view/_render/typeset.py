"""Computed results as a typeset sentence or table, in a notebook, a lecture and the book alike."""

from __future__ import annotations

import re
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np

_VERBATIM = re.compile(r"(`[^`]*`|(?<!\\)\$\$.+?\$\$|(?<!\\)\$.+?\$)", re.DOTALL)
_SIGN = r"(?<![\w)\]}°%'-])-"  # Not the hyphen of 3-RPR, 2-3 or 1e-9.
_SYMBOLS = {"le": "≤", "ge": "≥", "pm": "±", "times": "×", "cdot": "·", "approx": "≈", "circ": "°"}


def show_text(text: str) -> None:
    r"""Show a sentence of Markdown, with formulas between dollar signs, in place of `print`.

    A number's hyphen becomes a minus sign, and −0.0 becomes 0.0. Outside a notebook it prints.

    >>> phi = -130.687
    >>> show_text(rf"The output stands at $\varphi$ = **{phi:.1f}°**.")
    The output stands at φ = −130.7°.
    """
    if not isinstance(text, str):
        raise ValueError(f'show_text needs a string, such as f"It is {{x:.1f}}", not {text!r}.')
    _display(_markdown(text), _plain(text))


def show_table(
    headings: Sequence[str], rows: Iterable[Iterable[Any]], *, digits: int | Sequence[int] = 2
) -> None:
    r"""Show a table with one heading for each column. Outside a notebook it prints.

    Strings are set as by `show_text`. Floats get `digits` decimals: one count, or one for each
    column. True and False become yes and no, and None and NaN a dash.

    >>> show_table(["branch", r"$\varphi$ (°)"], [["left", 102.887], ["right", -130.687]], digits=1)
    branch   φ (°)
    left     102.9
    right   −130.7
    """
    names, values = _checked(headings, rows)
    places = [digits] * len(names) if isinstance(digits, Integral) else list(np.ravel(digits))
    if len(places) != len(names) or not all(str(n).isdecimal() for n in places):
        raise ValueError(f"digits must be a count, or {len(names)} counts, not {digits!r}.")
    cells = [names, *([_entry(x, n) for x, n in zip(row, places)] for row in values)]
    numeric = [any(_is_number(row[k]) for row in values) for k in range(len(names))]

    marked = [[_in_table(cell) for cell in row] for row in cells]
    marked.insert(1, ["--:" if right else ":--" for right in numeric])
    plain = [[_plain(cell) for cell in row] for row in cells]
    widths = [max(map(len, column)) for column in zip(*plain)]
    lines = [
        "  ".join(c.rjust(n) if right else c.ljust(n) for c, n, right in zip(row, widths, numeric))
        for row in plain
    ]
    _display(
        "\n".join(f"| {' | '.join(row)} |" for row in marked), "\n".join(map(str.rstrip, lines))
    )


def _checked(headings: Any, rows: Any) -> tuple[list[str], list[list[Any]]]:
    try:
        names, given = [" ".join(str(name).split()) for name in headings], list(rows)
        values = [list(row) for row in given]
    except TypeError:
        names, given = [], []
    if not names or any(isinstance(x, str) for x in (headings, *given)):
        raise ValueError('show_table needs headings and rows: show_table(["x", "y"], [[1, 2]]).')
    for number, row in enumerate(values, 1):
        if len(row) != len(names):
            raise ValueError(f"There are {len(names)} headings, but row {number} has {len(row)}.")
    return names, values


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _entry(value: Any, digits: Any) -> str:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return f"({', '.join(_entry(x, digits) for x in value)})"
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if value is None or value != value:
        return "–"
    if _is_number(value) and not isinstance(value, Integral):
        return f"{float(value):z.{digits}f}".replace("-inf", "−∞").replace("inf", "∞")
    return " ".join(str(value).split())


def _pieces(text: str) -> list[str]:
    """Words at the even places, and code or formulas at the odd ones."""
    # Round-off decides the sign of a zero, and it would differ from one computer to the next.
    zero, pieces = r"(?=0(\.0+)?(?!\.?\d))", _VERBATIM.split(text)
    pieces[::2] = [re.sub(_SIGN + zero, "", words) for words in pieces[::2]]
    pieces[1::2] = [
        re.sub(r"([$=(,&] *)-" + zero, r"\1", piece) if piece[0] == "$" else piece
        for piece in pieces[1::2]
    ]
    return pieces


def _minus(words: str) -> str:
    return re.sub(_SIGN + r"(?=\.?\d)", "−", words)


def _markdown(text: str) -> str:
    pieces = _pieces(text)
    pieces[::2] = [_minus(words).replace("<", "&lt;") for words in pieces[::2]]
    return "".join(pieces)


def _in_table(text: str) -> str:
    """A bar would end the cell."""
    pieces = _VERBATIM.split(_markdown(text))
    return "".join(
        piece.replace(r"\|", r"\Vert{}").replace("|", r"\vert{}")
        if i % 2 and piece.startswith("$")
        else piece.replace("|", r"\|")
        for i, piece in enumerate(pieces)
    )


def _plain(text: str) -> str:
    pieces = _pieces(text)
    pieces[::2] = [_minus(words.replace("**", "")) for words in pieces[::2]]
    pieces[1::2] = [
        piece[1:-1]
        if piece[0] == "`"
        else _minus(re.sub(r"\\(\w+?)(?![A-Za-z])", _symbol, piece.strip("$")))
        for piece in pieces[1::2]
    ]
    return "".join(pieces)


def _symbol(command: re.Match[str]) -> str:
    """The letter or sign for a TeX command, or else its name."""
    name = command[1].removeprefix("var").replace("ambda", "amda")  # As Unicode spells it.
    try:
        return unicodedata.lookup(f"GREEK {'CAPITAL' if name.istitle() else 'SMALL'} LETTER {name}")
    except KeyError:
        return _SYMBOLS.get(name, command[1])


def _display(markdown: str, plain: str) -> None:
    ipython = sys.modules.get("IPython")  # A script need not wait for it to load.
    if ipython and hasattr(ipython.get_ipython(), "kernel"):
        from IPython.display import display

        display({"text/markdown": markdown, "text/plain": plain}, raw=True)
    else:
        print(plain)
