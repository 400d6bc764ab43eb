"""A problem's statement and worked solution, in one student's numbers, for their feedback."""

from html import escape

from kincourse.grading.problems import Keys
from kincourse.grading.running.marking import Outcome
from kinlib.course._problems.markup import html, plain_text


def worked_solutions(keys: Keys, outcomes: list[Outcome]) -> dict[str, str]:
    """As HTML, by the last part of each problem. A problem left blank takes the sheet's id."""
    usual = next((outcome.id for outcome in outcomes if outcome.id), "")
    last = {outcome.exercise.rpartition("_")[0]: outcome for outcome in outcomes}
    return {
        outcome.exercise: _worked(keys, outcome.issue, name, outcome.id or usual)
        for name, outcome in last.items()
        if usual and outcome.issue in keys.issues
    }


def _worked(keys: Keys, issue: str, name: str, whose: str) -> str:
    problem, question = keys.question(issue, name, whose)
    asked = [question.statement, *(f"**({p.letter})** {p.prompt}" for p in question.parts)]
    statement, steps = (html(t, math=_formula) for t in ("\n\n".join(asked), question.solution))
    figure = question.drawing.svg(solved=True) if question.drawing else ""
    title = f"<h3>Worked solution: {escape(problem.title)}</h3>"
    return f'<div class="worked">{title}{statement}{figure}{steps}</div>'


def _formula(tex: str, display: bool) -> str:
    """The page runs no script, so this is MathML; or where that cannot be made, plain text."""
    from latex2mathml.converter import convert

    try:
        return convert(tex, display="block" if display else "inline")
    except Exception:  # Its errors have no common base.
        return escape(plain_text(f"${tex}$"))
