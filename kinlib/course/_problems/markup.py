"""A problem's Markdown as HTML. Any HTML in it stays text."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from html import escape
from typing import Any

_MATH = re.compile(r"\$\$(.+?)\$\$|(?<!\\)\$([^$]+)\$", re.DOTALL)
_SMALL = {"_": "₀₁₂₃₄₅₆₇₈₉", "^": "⁰¹²³⁴⁵⁶⁷⁸⁹"}
_HOLE = "\ue000"  # Stands for a formula, so that Markdown leaves its stars and bars alone.


def _for_mathjax(tex: str, display: bool) -> str:
    return rf"\[{escape(tex)}\]" if display else rf"\({escape(tex)}\)"


def html(
    markdown: str, *, inline: bool = False, math: Callable[[str, bool], str] = _for_mathjax
) -> str:
    r"""`math(tex, display)` writes each formula. With `inline`, one paragraph loses its tags.

    >>> print(html("**Find** $a_1 < a_2$. <b>", inline=True))
    <strong>Find</strong> \(a_1 &lt; a_2\). &lt;b&gt;
    """
    markdown = markdown.replace(_HOLE, "")
    formulas = [
        math((block or line).replace("°", r"{}^\circ "), bool(block))  # Or TeX spaces it badly.
        for block, line in _MATH.findall(markdown)
    ]
    page = _parser()(_MATH.sub(_HOLE, markdown)).strip()
    if inline and page.count("<p>") == 1:
        page = re.sub(r"(?s)^<p>(.*)</p>$", r"\1", page)
    return re.sub(_HOLE, lambda _: formulas.pop(0) if formulas else "", page)


def plain_text(markdown: str) -> str:
    r"""For a table or a terminal, where nothing is typeset.

    >>> plain_text(r"In $k_1$ it is $\frac{a_3^2}{2}\cos\psi$.")
    'In k₁ it is (a₃²)/(2) cos ψ.'
    """
    return _MATH.sub(lambda found: _spelled(found[1] or found[2]), markdown)


def _spelled(tex: str) -> str:
    from kinlib.view._render.typeset import _plain

    tex = re.sub(r"\^\{?\\circ\b\}?", "°", tex.replace("{}", ""))
    tex = re.sub(r"\\(operatorname|mathrm|mathbf|text|left|right|[ ,;!])", "", tex)
    tex = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", tex).replace(r"\sqrt", "√")
    tex = re.sub(r"\\(sin|cos|tan)(?![a-z])", r" \1 ", tex)
    tex = re.sub(r"[_^]\d", lambda found: _SMALL[found[0][0]][int(found[0][1])], tex)
    words = _plain(f"${' '.join(tex.split())}$")
    return re.sub(r"\{(\w+)\}", r"\1", words).translate(str.maketrans("{}", "()"))


@cache
def _parser() -> Any:
    import mistune

    return mistune.create_markdown(escape=True, plugins=["table"])
