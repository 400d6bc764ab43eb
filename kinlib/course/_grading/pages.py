"""A student's feedback and the class summary, each one HTML file with no script and no request."""

import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from html import escape
from urllib.parse import quote

from kinlib.course._grading.marking import Outcome
from kinlib.course._grading.results import Result

Link = Callable[..., str]  # To a result in its student's feedback.

_STATUSES = {
    "graded": "",
    "blank": "No exercise was attempted in the file that was handed in.",
    "missing": "Nothing was handed in.",
    "unreadable": "The file that was handed in could not be read.",
    "foreign": "What was handed in is not an exercise notebook of this course.",
}
_SIGNS = {"passed": "✓", "failed": "✗", "not attempted": "○"}
_STYLE = """
:root { color-scheme: light dark }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em;
  overflow-wrap: anywhere }
h2 { margin-top: 1.8em; border-bottom: 1px solid #8886 }
.box { border-left: 5px solid #888; padding: .3em .9em; margin: .7em 0; break-inside: avoid }
.box.passed { border-color: #009e73 } .box.failed { border-color: #d55e00 }
.box.manual { border-color: #0072b2 } .box p { margin: .2em 0 }
.marks { float: right; margin-left: 1em; font-weight: bold } small { opacity: .75 }
pre { white-space: pre-wrap; margin: .4em 0; padding: .5em; background: #8882; font-size: .85em }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; padding: .3em .8em .3em 0; border-bottom: 1px solid #8883 }
td:not(:last-child), th { overflow-wrap: break-word }
summary { cursor: pointer; font-size: .85em; opacity: .75 } td { vertical-align: baseline }
.notes td:first-child { min-width: 9em } .wide { overflow-x: auto } .class { white-space: nowrap }
.class :is(th, td):not(:first-child) { text-align: right }
.chart td:first-child { width: 48% } .chart td:last-child { width: 4em; text-align: right }
.chart th:last-child { text-align: right; white-space: nowrap }
.bar { display: inline-block; height: 1em; vertical-align: middle; print-color-adjust: exact }
.bar.failed { background: #d55e00 } .bar.skipped { background: #999 } small .bar { width: 1em }
"""


def feedback_page(student: str, results: list[Result]) -> bytes:
    parts = []
    for result in results:
        marks = f'<span class="marks">{result.score:g} of {result.max_score:g}</span>'
        parts.append(f'<h2 id="{_anchor(result)}">{marks}{escape(result.title)}</h2>')
        ran = result.status in ("graded", "blank")
        lines = [f"Graded from {result.file}." * ran, _STATUSES[result.status], *result.notes]
        parts += [f"<p>{escape(line)}</p>" for line in lines if line]
        if whole := result.manual.get(""):
            said = f"Your instructor set the chapter's mark to {whole.score:g}. {whole.comment}"
            parts.append(f'<div class="box manual"><p>{escape(said)}</p></div>')
        parts += [_box(result, o) for o in result.outcomes if ran or o.exercise in result.manual]
    if any(outcome.details for result in results for outcome in result.outcomes):
        parts.append(
            "<p><small>Your answers were run again, on other inputs than your notebook's check "
            "drew. Run a call shown above in your notebook to see the fault.</small></p>"
        )
    return _page(f"Feedback for {student}", parts)


def summary_page(
    students: dict[str, list[Result]], warnings: list[str], pages: dict[str, str]
) -> bytes:
    def link(result: Result, exercise: str = "", words: str = "") -> str:
        address = f"{quote(pages[result.student])}#{_anchor(result, exercise)}"
        return f'<a href="{address}">{escape(words or result.student)}</a>'

    chapters = defaultdict(list)
    for own in students.values():
        for result in own:
            chapters[result.chapter].append(result)
    parts = [f'<div class="box failed"><p>{escape(warning)}</p></div>' for warning in warnings]
    for _, own in sorted(chapters.items()):
        parts += _chapter_summary(own, link)
    return _page("Class summary", [*parts, "<h2>Students</h2>", _class_table(students, link)])


def _chapter_summary(results: list[Result], link: Link) -> Iterator[str]:
    counts = Counter(result.status for result in results)
    said = ", ".join(f"{counts[status]} {status}" for status in _STATUSES if counts[status])
    yield f"<h2>{escape(results[0].title)}</h2>\n<p>{said}."
    if graded := [result for result in results if result.status == "graded"]:
        scores = [result.score for result in graded]
        yield (
            f"Among those graded, the mean is {statistics.mean(scores):.1f} and the median "
            f"{statistics.median(scores):g}, out of {max(r.max_score for r in graded):g}.</p>"
        )
        yield _exercise_chart(graded) + _mistake_chart(graded, link)
    if odd := [result for result in results if result.notes]:
        rows = [[link(r), r.status, "<br>".join(map(escape, r.notes))] for r in odd]
        yield "<h3>To look into</h3>" + _table(["Student", "Status", "Note"], rows, "notes")
    for status, words in ("blank", "Attempted nothing"), ("missing", "Handed in nothing"):
        if names := [link(result) for result in results if result.status == status]:
            yield f"<p><b>{words}:</b> {'; '.join(names)}.</p>"


def _class_table(students: dict[str, list[Result]], link: Link) -> str:
    """A dash tells work that is missing from work that earned nothing."""
    names = sorted({result.chapter for own in students.values() for result in own} - {""})
    rows = []
    for student, own in students.items():
        cells = {
            r.chapter: link(r, "", f"{r.score:g}{'*' * bool(r.manual)}")
            if r.manual or r.status != "missing"
            else "–"
            for r in own
        }
        total = f"{sum(r.score for r in own):g} of {sum(r.max_score for r in own):g}"
        rows.append([escape(student), *(cells.get(name, "") for name in names), total])
    headers = [escape(name if len(names) < 5 else name.split("_")[0]) for name in names]
    table = _table(["Student", *headers, "Total"], rows, "class")
    return f'<div class="wide">{table}</div><p><small>– missing &ensp; * set by hand</small></p>'


def _anchor(result: Result, exercise: str = "") -> str:
    return quote(f"{result.chapter}-{exercise}".strip("-"))


def mistake(hint: str) -> str:
    """A hint without what differs from one student to the next."""
    if found := re.match(
        r"It raised \w+|Its cell has a \w+|That is not right for this input", hint
    ):
        return f"{found[0]}."
    return re.sub(r"(?<![\w.])-?\d+\.\d+(e-?\d+)?|(?<=number )\d+", "…", hint)[:300]


def _box(result: Result, outcome: Outcome) -> str:
    manual = result.manual.get(outcome.exercise)
    name = f"<code>{escape(outcome.exercise)}</code>"
    code = f"<summary>Your answer</summary><pre>{escape(str(outcome.code))}</pre>"
    lines = [
        f'<span class="marks">{result.earned(outcome):g} of {outcome.points:g}</span>',
        f"<b>{_SIGNS.get(outcome.status, '○')} {escape(outcome.title)}</b> {name}: ",
        escape(outcome.status),
        f"<p>{escape(outcome.hint)}</p>" * bool(outcome.hint),
        f"<pre>{escape(outcome.details)}</pre>" * bool(outcome.details),
        f"<details{' open' * (outcome.status == 'failed')}>{code}</details>" * bool(outcome.code),
        f"<p><b>Your instructor set this mark.</b> {escape(manual.comment)}</p>" if manual else "",
    ]
    kind = "manual" if manual else outcome.status if outcome.status in ("passed", "failed") else ""
    place = _anchor(result, outcome.exercise)
    return f'<div class="box {kind}" id="{place}">{"".join(lines)}</div>'


def _exercise_chart(results: list[Result]) -> str:
    lost: dict[str, list[float]] = defaultdict(lambda: [0, 0])
    for result in results:
        for o in result.outcomes:
            label = f"{escape(o.title)} <small><code>{escape(o.exercise)}</code></small>"
            lost[label][o.status == "not attempted"] += o.points - result.earned(o)
    if not any(map(sum, lost.values())):
        return ""
    key = '<span class="bar failed"></span> failed &ensp;'
    key += '<span class="bar skipped"></span> not attempted'
    return "<h3>Which exercises cost most</h3>" + _chart("Exercise", f"<small>{key}</small>", lost)


def _mistake_chart(results: list[Result], link: Link) -> str:
    losses: dict[tuple[str, str], float] = defaultdict(float)
    makers = defaultdict(list)
    for result in results:
        for o in result.outcomes:
            if o.status == "failed" and (loss := o.points - result.earned(o)) > 0:
                key = o.exercise, mistake(o.private or o.hint)
                losses[key] += loss
                makers[key].append(link(result, o.exercise))
    lost = {}
    for (name, hint), loss in sorted(losses.items(), key=lambda item: -item[1])[:12]:
        who = makers[name, hint]
        count = f"<code>{escape(name)}</code>, {len(who)} student{'s' * (len(who) != 1)}"
        label = f"{escape(hint)}<details><summary>{count}</summary>{'; '.join(who)}</details>"
        lost[label] = [loss, 0]
    return "<h3>Which mistakes cost most</h3>" + _chart("Hint given", "", lost) if lost else ""


def _chart(what: str, key: str, lost: dict[str, list[float]]) -> str:
    """Bars of points lost, the longest first, each in two parts: failed and not attempted."""
    longest = max(map(sum, lost.values()))
    rows = []
    for label, parts in sorted(lost.items(), key=lambda item: -sum(item[1])):
        bars = "".join(
            f'<span class="bar {kind}" style="width:{99 * part / longest:.1f}%" '
            f'title="{part:g} points"></span>'
            for kind, part in zip(("failed", "skipped"), parts)
            if part > 0
        )
        rows.append([label, bars, f"{sum(parts):g}"])
    return _table([what, key, "Points lost"], rows, "chart")


def _table(headers: list[str], rows: list[list[str]], kind: str = "") -> str:
    lines = ["".join(f"<th>{cell}</th>" for cell in headers)]
    lines += ["".join(f"<td>{cell}</td>" for cell in row) for row in rows]
    return f'<table class="{kind}">' + "\n".join(f"<tr>{line}</tr>" for line in lines) + "</table>"


def _page(title: str, parts: list[str]) -> bytes:
    head = [
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; style-src 'unsafe-inline'\">",
        f"<title>{escape(title)}</title>\n<style>{_STYLE}</style>\n<h1>{escape(title)}</h1>",
    ]
    return "\n".join([*head, *parts, "</html>\n"]).encode("utf-8", "replace")
