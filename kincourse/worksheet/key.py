"""The key: for each paper, a grid of the answers that pass, and the worked solutions under it."""

import math
from html import escape

from kincourse.worksheet.markup import counted, document, figure, prose
from kincourse.worksheet.papers import Paper, Task
from kinlib.course._problems.parts import Box, Number, Part
from kinlib.course._problems.question import Question
from kinlib.course._problems.units import with_unit

_HOW = (
    "<p>Under each answer is the range that passes, and in brackets its points. A later part that "
    "is right for the student's own earlier answer earns its points too.</p>"
    '<p class="screen"><label>Find a paper by name or code <input type="search" autofocus></label> '
    "<output></output> <small>Only what shows is printed.</small></p>"
)


def key_page(set_: list[Task], papers: list[Paper], wanted: list[str], seed: str) -> bytes:
    """It says how the papers were made, so that they can be made again."""
    head = (
        f"<h1>Key to {counted(len(papers), 'paper')}</h1><p><b>Not for students.</b> Made by "
        f"<code>worksheet {escape(' '.join(wanted))}</code> with the seed "
        f"<code>{escape(seed)}</code>.</p>{_HOW}"
    )
    return document("Key", "\n".join([head, *(_entry(set_, p) for p in papers)]), "key", whole=True)


def passing(box: Box, key: float) -> str:
    """The least and the greatest number that pass. For an angle, also those a turn away."""
    if not box.within:
        return "exactly"
    places = max(1 - math.floor(math.log10(box.within)), 0)
    middles = [key]
    if box.period:
        middles += [key % box.period, math.remainder(key, box.period)]
    ranges = (f"{m - box.within:z.{places}f} to {m + box.within:z.{places}f}" for m in middles)
    return " or ".join(dict.fromkeys(ranges)).replace("-", "−")


def _entry(set_: list[Task], paper: Paper) -> str:
    titles = [f"{n}. {prose(task.title, inline=True)}" for n, task in enumerate(set_, 1)]
    rows = "".join(
        f"<tr><th>{title}{''.join(_cell(question, part) for part in question.parts)}"
        for title, question in zip(titles, paper.questions)
    )
    return (
        f'<article id="{paper.code}"><div class="answers"><h2><span>{paper.code}</span> '
        f"<bdi>{escape(paper.student.label)}</bdi> <small>{counted(paper.points, 'point')}</small>"
        f"</h2><table>{rows}</table></div><details><summary>Worked solutions of {paper.code}"
        f"</summary>{''.join(map(_worked, titles, paper.questions))}</details></article>"
    )


def _cell(question: Question, part: Part) -> str:
    if isinstance(part.key, str):
        lines = [f"<b>{prose(part.key, inline=True)}</b>"]
    else:
        lines = [_number(box, key, ranged=not part.test) for box, key in zip(part.boxes, part.key)]
    if part.test:
        lines.append("<small>An example. Test the student's own.</small>")
    elif any(earlier.test for earlier in question.parts if earlier.letter < part.letter):
        lines.append("<small>For that example only.</small>")
    return (
        f'<td><div class="cell"><span>({part.letter})</span><div>{"".join(lines)}</div>'
        f"<span>[{part.points:g}]</span></div>"
    )


def _number(box: Box, key: float, ranged: bool) -> str:
    answer = f"{box.label} = " * bool(box.label) + with_unit(key, box.unit)
    return f"<b>{escape(answer)}</b>" + f"<small>{passing(box, key)}</small>" * ranged


def _worked(title: str, question: Question) -> str:
    drawing = figure(question.drawing, solved=True) if question.drawing else ""
    parts = "".join(
        f"<div><p><b>({part.letter})</b> {prose(part.prompt, inline=True)} "
        f"<b>{'For example, ' * bool(part.test)}{prose(part.answer, inline=True)}</b></p>"
        f"{''.join(map(prose, part.steps))}{_mistakes(part)}</div>"
        for part in question.parts
    )
    given = f"<div><h3>{title}</h3>{prose(question.statement)}{drawing}</div>"
    return f"<section>{given}{parts}</section>"


def _mistakes(part: Part) -> str:
    """What each known mistake gives, so that the marker knows it at sight."""
    lines = []
    for hint, wrong in part.mistakes.items():
        if not isinstance(wrong, str):
            wrong = ", ".join(with_unit(Number(x), box.unit) for box, x in zip(part.boxes, wrong))
        lines.append(f"<li>Not {prose(wrong, inline=True)}. {prose(hint, inline=True)}")
    return f'<ul class="mistakes">{"".join(lines)}</ul>' * bool(lines)
