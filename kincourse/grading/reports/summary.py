"""The page from which the instructor sees how the class did."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from html import escape
from urllib.parse import quote

from kincourse.grading.records.changes import Change
from kincourse.grading.records.results import Result, due_chapters, total
from kincourse.grading.reports.pages import STATUSES, anchor, mistake, page

Link = Callable[..., str]  # To a result in its student's feedback.


def summary_page(
    students: dict[str, list[Result]],
    warnings: list[str],
    changes: list[tuple[Change, str]],
    pages: dict[str, str],
) -> bytes:
    def link(result: Result, exercise: str = "", words: str = "") -> str:
        address = f"{quote(pages[result.student])}#{anchor(result, exercise)}"
        return f'<a href="{address}">{escape(words or result.student)}</a>'

    chapters = defaultdict(list)
    for own in students.values():
        for result in own:
            chapters[result.chapter].append(result)
    parts = [f'<div class="box failed"><p>{escape(warning)}</p></div>' for warning in warnings]
    if changes:
        parts += ["<h2>Marks that this run changed</h2>", _changes_table(changes)]
    for _, own in sorted(chapters.items()):
        parts += _chapter_summary(own, link)
    return page("Class summary", [*parts, "<h2>Students</h2>", _class_table(students, link)])


def _changes_table(changes: list[tuple[Change, str]]) -> str:
    rows = [
        [*map(escape, (c.student, c.chapter, c.exercise)), f"{c.was:g}", f"{c.now:g}", remark]
        for c, remark in changes
    ]
    return _table(["Student", "Chapter", "Exercise", "Was", "Is", ""], rows, "notes")


def _chapter_summary(results: list[Result], link: Link) -> Iterator[str]:
    counts = Counter(result.status for result in results)
    said = ", ".join(f"{counts[status]} {status}" for status in STATUSES if counts[status])
    yield f"<h2>{escape(results[0].title)}</h2>\n<p>{said}."
    if graded := [result for result in results if result.status == "graded"]:
        scores = [result.score for result in graded]
        yield (
            f"Among those graded, the mean is {statistics.mean(scores):.1f} and the median "
            f"{statistics.median(scores):.1f}, out of {max(r.max_score for r in graded):g}.</p>"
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
    names = due_chapters(students)
    rows = []
    for student, own in students.items():
        cells = {
            r.chapter: link(r, "", f"{r.score:g}{'*' * bool(r.manual)}")
            if r.manual or r.status != "missing"
            else "–"
            for r in own
        }
        marks = "{:g} of {:g}".format(*total(own))
        rows.append([escape(student), *(cells.get(name, "") for name in names), marks])
    headers = [escape(name if len(names) < 5 else name.split("_")[0]) for name in names]
    table = _table(["Student", *headers, "Total"], rows, "class")
    return f'<div class="wide">{table}</div><p><small>– missing &ensp; * set by hand</small></p>'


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
