"""The frame and wording of the feedback and the summary: HTML with no script and no request."""

import re
from html import escape
from urllib.parse import quote

from kincourse.grading.records.results import Result

STATUSES = {
    "graded": "",
    "blank": "No exercise was attempted in the file that was handed in.",
    "missing": "Nothing was handed in.",
    "unreadable": "The file that was handed in could not be read.",
    "foreign": "What was handed in is not an exercise notebook of this course.",
}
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
.worked { background: #fff; color: #1f2328; padding: .3em .9em; border: 1px solid #8886 }
.worked > svg { max-width: 100%; height: auto } .worked p { margin: .5em 0 }
math { font-size: 1.1em } math[display="block"] { margin: .5em 0 }
.bar { display: inline-block; height: 1em; vertical-align: middle; print-color-adjust: exact }
.bar.failed { background: #d55e00 } .bar.skipped { background: #999 } small .bar { width: 1em }
"""


def anchor(result: Result, exercise: str = "") -> str:
    return quote(f"{result.chapter}-{exercise}".strip("-"))


def mistake(hint: str) -> str:
    """A hint without what differs from one student to the next."""
    if found := re.match(
        r"It raised \w+|Its cell has a \w+|That is not right for this input", hint
    ):
        return f"{found[0]}."
    return re.sub(r"(?<![\w.])-?\d+\.\d+(e-?\d+)?|(?<=number )\d+", "…", hint)[:300]


def page(title: str, parts: list[str]) -> bytes:
    head = [
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; style-src 'unsafe-inline'\">",
        f"<title>{escape(title)}</title>\n<style>{_STYLE}</style>\n<h1>{escape(title)}</h1>",
    ]
    return "\n".join([*head, *parts, "</html>\n"]).encode("utf-8", "replace")
