"""A problem's Markdown as HTML. Any HTML in it stays text."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from html import escape
from typing import Any

_MATH = re.compile(r"\$\$(.+?)\$\$|(?<!\\)\$([^$]+)\$", re.DOTALL)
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
    formulas = [math(block or line, bool(block)) for block, line in _MATH.findall(markdown)]
    page = _parser()(_MATH.sub(_HOLE, markdown)).strip()
    if inline and page.count("<p>") == 1:
        page = re.sub(r"(?s)^<p>(.*)</p>$", r"\1", page)
    return re.sub(_HOLE, lambda _: formulas.pop(0) if formulas else "", page)


@cache
def _parser() -> Any:
    import mistune  # JupyterLab brings it.

    return mistune.create_markdown(escape=True, plugins=["table"])
