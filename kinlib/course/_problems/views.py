"""What a page shows of a problem, given the student's work on it. JSON goes in, and comes out.

Nothing is remembered here: the work lives in the page, and in its notebook. In practice it is
{"given": the drawn numbers, "typed": {letter: [text, ...]}, "solved": whether to show how}.
On a sheet for marks it is {"id": the student's, "typed": ...}.
"""

from __future__ import annotations

import contextlib
import secrets
from collections.abc import Sequence
from typing import Any

from kinlib.course._problems.marking import Mark, mark, read_answer, typed_in
from kinlib.course._problems.markup import html
from kinlib.course._problems.pool import index_for, plain_id
from kinlib.course._problems.problem import Problem
from kinlib.course._problems.typed import Unreadable
from kinlib.course._problems.units import with_unit

View = dict[str, Any]


def practice_view(problem: Problem, work: dict[str, Any]) -> View:
    """With no "given" it is the first draw, which a whole class shares; with "anew", any other."""
    question, note = None, ""
    if work.get("anew"):
        question = problem.draw(secrets.token_hex(8))
    elif "given" in work:
        with contextlib.suppress(Exception):  # It comes from a file, and the problem may be newer.
            question = problem.pose(work["given"])
        note = "" if question else "This problem has been changed, and has new numbers."
    question = question or problem.draw("first")
    marks = mark(problem, question, typed_in(work))
    view = _view(question.asked(), marks) | {"given": question.given, "note": note}
    if work.get("solved"):
        figure = question.drawing.svg(solved=True) if question.drawing else ""
        view["solution"] = {"steps": html(question.solution), "figure": figure}
    return view


def assessed_view(name: str, draws: list[dict[str, Any]], work: dict[str, Any]) -> View:
    """There is no key here, so a mark says only how the text will be read."""
    if not plain_id(work.get("id")):
        return {}
    asked, typed = draws[index_for(work["id"], name, len(draws))], typed_in(work)
    return _view(
        asked, {p["letter"]: _reading(p, typed.get(p["letter"], [])) for p in asked["parts"]}
    )


def _reading(part: dict[str, Any], texts: Sequence[str]) -> Mark:
    try:
        answer = read_answer(part, texts)
    except Unreadable as error:
        return Mark("unreadable", 0, str(error))
    if answer is None or isinstance(answer, str):
        return Mark("read" if answer else "blank")
    numbers = (with_unit(f"{x:.6g}", box["unit"]) for x, box in zip(answer, part["boxes"]))
    return Mark("read", 0, f"Read as {', '.join(numbers)}".replace(" -", " −"))


def _view(asked: dict[str, Any], marks: dict[str, Mark]) -> View:
    parts = [
        part
        | {
            "prompt": html(part["prompt"], inline=True),
            "options": [[option, html(option, inline=True)] for option in part["options"]],
        }
        for part in asked["parts"]
    ]
    return {
        "asked": asked | {"statement": html(asked["statement"]), "parts": parts},
        "marks": {
            k: m._replace(hint=html(m.hint, inline=True))._asdict() for k, m in marks.items()
        },
    }
