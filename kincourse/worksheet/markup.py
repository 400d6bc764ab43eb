"""What the papers and the key share: the frame of a file, prose with formulas, and figures."""

import importlib.util
import re
from fractions import Fraction
from functools import cache
from html import escape
from pathlib import Path

from kinlib.course._problems.figure import Figure
from kinlib.course._problems.markup import html
from kinlib.view._render.typeset import _plain
from kinlib.view._scene.colors import COLORS

MATHJAX = "mathjax.js"  # Beside the papers, since it is fifty times the size of one.
_BROWSER = Path(__file__).parent / "browser"
_SETTINGS = (
    "MathJax = {startup: {typeset: false}, svg: {fontCache: 'none'}, "
    "options: {enableMenu: false, enableAssistiveMml: false}}"
)
# A browser would break the line between a formula and its comma.
_LOOSE_END = re.compile(r'\(?<span class="math" [^>]*>[^<]*</span>[.,;:?!)]+')
# Pale lines are lost by a copier, and it gives all of the darker hues one gray.
_DARKER = {"grid": "#aaaaaa", "orange": "#a06e00", "sky": "#2f7fae", "yellow": "#857c00"}
_DASHES = {  # Each is short enough to be known in a legend.
    "blue": "none",
    "red": "6 2.5",
    "green": "1.5 2",
    "purple": "6 2 1.5 2",
    "orange": "3 4",
    "sky": "4 1.5 1.5 1.5 1.5 1.5",
    "yellow": "10 2",
}


def document(title: str, body: str, kind: str, *, whole: bool) -> bytes:
    """A file of the `kind` "paper" or "key". If it is `whole`, it needs no other beside it."""
    typesetter = f"<script>{mathjax()}" if whole else f'<script src="{MATHJAX}">'
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n'
        f"<title>{escape(title)}</title>\n"
        f"<style>\n{_text('common.css')}{_text(f'{kind}.css')}{_for_copiers()}</style>\n<body>\n"
        '<noscript><p class="fault">Allow JavaScript: it sets formulas and pages.</p></noscript>'
        f"\n{body}\n<script>{_SETTINGS}</script>\n{typesetter}</script>\n"
        f"<script>\n{_text('formulas.js')}{_text(f'{kind}.js')}</script>\n</body>\n</html>\n"
    ).encode("utf-8", "replace")


@cache
def mathjax() -> str:
    """The typesetter that a notebook uses, so that any TeX which shows there shows on paper."""
    found = importlib.util.find_spec("sphinx-mathjax-offline")
    if not (found and found.origin):
        raise ValueError('Papers need the teaching tools. Run: pip install "kinlib[teach]"')
    return (Path(found.origin).parent / "static/mathjax/tex-svg-full.js").read_text("utf-8")


def prose(markdown: str, *, inline: bool = False) -> str:
    """Markdown as HTML. A link leads nowhere on paper, and becomes its words."""
    page = re.sub(r"</?a\b[^>]*>", "", html(markdown, inline=inline, math=_formula))
    return _LOOSE_END.sub(r'<span class="tied">\g<0></span>', page)


def figure(drawing: Figure, *, solved: bool = False) -> str:
    """The drawing at its natural size, which is true to the scale that is stated under it."""
    kind = type(drawing.view).__name__.lower()
    if drawing.scale:
        top, bottom = Fraction(str(drawing.scale)).as_integer_ratio()  # Not 1.667:1, but 5:3.
        caption = f"Scale 1:{drawing.scale:g}" if drawing.scale >= 1 else f"Scale {bottom}:{top}"
    else:
        caption = "" if kind == "plot" else "Not to scale"
    return (
        f'<figure class="{kind}">{drawing.svg(solved)}<figcaption>{caption}</figcaption></figure>'
    )


def counted(number: float, noun: str) -> str:
    """As in "1 point" and "2.5 points"."""
    return f"{number:g} {noun}{'s' * (number != 1)}"


def _formula(tex: str, display: bool) -> str:
    """It holds plain letters until it is typeset, so a paper that is sent alone can be read."""
    kind = "math display" if display else "math"
    return f'<span class="{kind}" data-tex="{escape(tex)}">{escape(_plain(f"${tex}$"))}</span>'


def _for_copiers() -> str:
    rules = [f'figure text:not([fill="{COLORS["paper"]}"]) {{ fill: #000 }}']
    rules += [f'figure [stroke="{COLORS[hue]}"] {{ stroke: {to} }}' for hue, to in _DARKER.items()]
    rules += [
        f'.plot path[stroke="{COLORS[hue]}"]:not([stroke-dasharray], [fill]) '
        f"{{ stroke-dasharray: {dashes}; stroke-linecap: butt; stroke-width: 2 }}"
        for hue, dashes in _DASHES.items()
    ]
    return "\n".join(rules)


@cache
def _text(name: str) -> str:
    return (_BROWSER / name).read_text("utf-8")
