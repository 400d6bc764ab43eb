"""The page that one student gets back."""

from html import escape

from kincourse.grading.records.results import Result
from kincourse.grading.reports.pages import STATUSES, anchor, page
from kincourse.grading.running.marking import Outcome

_SIGNS = {"passed": "✓", "failed": "✗", "not attempted": "○"}


def feedback_page(student: str, results: list[Result]) -> bytes:
    parts = []
    for result in results:
        marks = f'<span class="marks">{result.score:g} of {result.max_score:g}</span>'
        parts.append(f'<h2 id="{anchor(result)}">{marks}{escape(result.title)}</h2>')
        ran = result.status in ("graded", "blank")
        lines = [f"Graded from {result.file}." * ran, STATUSES[result.status], *result.notes]
        parts += [f"<p>{escape(line)}</p>" for line in lines if line]
        if whole := result.manual.get(""):
            said = f"Your instructor set the chapter's mark to {whole.score:g}. {whole.comment}"
            parts.append(f'<div class="box manual"><p>{escape(said)}</p></div>')
        worked = result.worked()
        parts += [
            _box(result, outcome) + worked.get(outcome.exercise, "")
            for outcome in result.outcomes
            if ran or outcome.exercise in result.manual
        ]
    if any(outcome.details for result in results for outcome in result.outcomes):
        parts.append(
            "<p><small>Your answers were run again, on other inputs than your notebook's check "
            "drew. Run a call shown above in your notebook to see the fault.</small></p>"
        )
    return page(f"Feedback for {student}", parts)


def _box(result: Result, outcome: Outcome) -> str:
    manual = result.manual.get(outcome.exercise)
    name = f"<code>{escape(outcome.exercise)}</code>"
    code = f"<summary>Your answer</summary><pre>{escape(str(outcome.code))}</pre>"
    folded = f"<details{' open' * (outcome.status == 'failed')}>{code}</details>"
    typed = f"<p>Your answer: <code>{escape(outcome.code)}</code></p>"
    lines = [
        f'<span class="marks">{result.earned(outcome):g} of {outcome.points:g}</span>',
        f"<b>{_SIGNS.get(outcome.status, '○')} {escape(outcome.title)}</b> {name}: ",
        escape(outcome.status),
        f"<p>{escape(outcome.hint)}</p>" * bool(outcome.hint),
        f"<pre>{escape(outcome.details)}</pre>" * bool(outcome.details),
        (typed if outcome.issue else folded) * bool(outcome.code),
        f"<p><b>Your instructor set this mark.</b> {escape(manual.comment)}</p>" if manual else "",
    ]
    kind = "manual" if manual else outcome.status if outcome.status in ("passed", "failed") else ""
    place = anchor(result, outcome.exercise)
    return f'<div class="box {kind}" id="{place}">{"".join(lines)}</div>'
