"""A student's paper as HTML: a cover and the problems, which browser/paper.js puts on pages.

Nothing here may read a key.
"""

from html import escape
from typing import Any

from kincourse.worksheet.markup import counted, document, figure, prose
from kincourse.worksheet.papers import Paper, Task
from kinlib.course._problems.figure import PAGE_UNIT
from kinlib.course._problems.question import Question

_RULES = """\
- Write each answer in its box, in the unit that follows the box. For a choice, mark one square.
- Show your work. A slip costs its points once, so go on from your own answers.
- Each part says what it is worth, and how near your answer must come.
- Before you measure a figure, check that the bar below is 100 mm long. If it is not, say so.
"""
_PRINTING = (
    '<p class="screen"><button onclick="print()">Print</button> on A4 or Letter, one-sided or '
    "two-sided, at a scale of 100% and not “Fit to page”.</p>"
)
_ROWS = 24  # Of the table of points, in one block.
# The picture is whole pixels in size, or a browser would stretch it so. Inside it are millimeters.
_FOOT = (
    '<footer><svg width="382" height="12" fill="none" role="img" aria-label="A ruler">'
    f'<g transform="translate(1) scale({1 / PAGE_UNIT:.5f})" stroke="#000" stroke-width="0.25">'
    f'<path d="{"".join(f"M{x},2.5V{1 if x % 50 else 0}" for x in range(0, 101, 10))}"/>'
    '<path d="M0,2.5H100"/></g></svg>'
    '<span>100 mm of paper</span><span class="folio"></span></footer>'
)


def booklet(set_: list[Task], paper: Paper) -> str:
    """Each child of a section is a block, which is never cut by the end of a page."""
    problems = [
        _problem(number, task.title, question)
        for number, (task, question) in enumerate(zip(set_, paper.questions), 1)
    ]
    sections = "\n".join([_cover(set_, paper), *problems])
    return f'<article class="paper">\n{_head(paper)}\n{sections}\n{_FOOT}</article>'


def one_paper(paper: Paper, body: str) -> bytes:
    """The file of one student's booklet."""
    return document(f"{paper.student.label}, {paper.code}", _PRINTING + body, "paper", whole=False)


def all_papers(bodies: list[str]) -> bytes:
    """The whole class in one file, to be printed at once."""
    return document(
        counted(len(bodies), "paper"), _PRINTING + "\n".join(bodies), "paper", whole=True
    )


def _head(paper: Paper) -> str:
    student = paper.student
    name = f"<bdi>{escape(student.label)}</bdi>" if student.name else 'Name <i class="line"></i>'
    return f'<header><span class="name">{name}</span><b>Paper {paper.code}</b></header>'


def _cover(set_: list[Task], paper: Paper) -> str:
    student = paper.student
    fields = {"Name": student.name, "Student id": student.number if student.name else ""}
    lines = "".join(
        f'<p>{field} <bdi class="line">{escape(value)}</bdi></p>'
        for field, value in (fields | {"Signature": ""}).items()
    )
    copy = "" if student.name else f"{student.label}. "
    return (
        '<section class="cover"><div><h1>Mechanism kinematics</h1>'
        f"<p>{copy}{counted(len(set_), 'problem')}, {counted(paper.points, 'point')}. "
        "The numbers on this paper are your own.</p></div>"
        f'<div class="fields">{lines}</div>{prose(_RULES)}{_notation(set_)}'
        f"{_marks(set_, paper)}</section>"
    )


def _marks(set_: list[Task], paper: Paper) -> str:
    rows = [
        f"<tr><td>{number}. {prose(task.title, inline=True)}<td>{question.points:g}<td>"
        for number, (task, question) in enumerate(zip(set_, paper.questions), 1)
    ]
    rows[-1] += f"<tr><th>Total<th>{paper.points:g}<td>"
    head = '<div><table class="marks"><tr><th>Problem<th>Points<th>Earned'
    return "".join(
        f"{head}{''.join(rows[k : k + _ROWS])}</table></div>" for k in range(0, len(rows), _ROWS)
    )


def _notation(set_: list[Task]) -> str:
    """The text that opens each chapter's sheet, which defines the symbols that its problems use."""
    numbers: dict[str, list[str]] = {}
    for number, task in enumerate(set_, 1):
        numbers.setdefault(task.source.opening, []).append(str(number))
    return "".join(
        f"<div><h3>For problem{'s' * (len(own) > 1)} {', '.join(own)}</h3>{prose(text)}</div>"
        for opening, own in numbers.items()
        if (text := opening.partition("\n")[2].strip())
    )


def _problem(number: int, title: str, question: Question) -> str:
    blocks = [
        f"<h2><span>{number}. {prose(title, inline=True)}</span>"
        f"<small>{counted(question.points, 'point')}</small></h2>",
        prose(question.statement),
        figure(question.drawing) if question.drawing else "",
        *(_part(part.asked()) for part in question.parts),
    ]
    place = f'data-number="{number}" data-points="{question.points:g}"'
    return f"<section {place}>{''.join(blocks)}</section>"


def _part(part: dict[str, Any]) -> str:
    worth = ", ".join(filter(None, [counted(part["points"], "point"), part["accuracy"]]))
    options = [
        f'<span class="option"><i></i><span>{prose(o, inline=True)}</span></span>'
        for o in part["options"]
    ]
    boxes = [
        f'<span class="box">{escape(box["label"])}{" =" * bool(box["label"])}<i></i>'
        f"<span>{escape(box['unit'])}</span></span>"
        for box in part["boxes"]
    ]
    return (
        f'<div class="part"><b>({part["letter"]})</b><div class="prompt">'
        f"{prose(part['prompt'], inline=True)} <small>[{escape(worth)}]</small></div>"
        f'<div class="{"options" if options else "boxes"}">{"".join(options or boxes)}</div></div>'
    )
