"""`problem` and `ask`: the one call of an author's notebook, and that of a student's sheet."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from kinlib.course._problems.problem import REGISTRY, Problem
from kinlib.course._problems.stored import stored_draws, stored_problem
from kinlib.course._problems.views import assessed_view, practice_view


class _Previewed(Problem):
    """As a cell's value it shows as a student will see it."""

    def __repr__(self) -> str:
        return f"Problem {self.name}: {self.title}"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        self.draw("first")  # An author needs the traceback of a fault.
        return _widget(partial(practice_view, self), name=self.name)._repr_mimebundle_(**options)


def problem(write: Callable[..., object], title: str, /, **ranges: Any) -> Problem:
    """Make a problem for pencil. As the last line of its cell, it shows as a student sees it.

    `write(q, **numbers)` writes one question, with `q.require`, `q.say`, `q.figure`, `q.number`,
    `q.choice`, `q.rounded` and `q.step`. Each of its other arguments is drawn from the list or
    range of that name here, or by a function of a NumPy generator.

    >>> def stroke(q, crank):
    ...     q.say(f"An engine has a crank of {crank} mm.")
    ...     s = q.number("Find its stroke.", 2 * crank, "mm", mistakes={"Only half.": crank})
    ...     q.step(f"The piston crosses the crank's whole circle: $2 · {crank} = {s}$ mm.")
    >>> engine = problem(stroke, "An engine", crank=range(30, 60, 5))
    >>> engine.pose({"crank": 40}).parts[0].answer
    '80 mm'
    """
    if not inspect.isfunction(write) or not write.__name__.isidentifier():
        raise ValueError('problem takes a named function first: problem(stroke, "Title", ...).')
    try:
        inspect.signature(write).bind(None, **ranges)
    except TypeError as error:
        raise ValueError(f"{write.__name__} takes q, then one of each range: {error}.") from None
    for name, values in ranges.items():
        listed = hasattr(values, "__getitem__") and hasattr(values, "__len__") and len(values)
        if isinstance(values, str | dict) or not (callable(values) or listed):
            raise ValueError(f"Give {name} a list or a range of values to draw, not {values!r}.")
    made = _Previewed(write, str(title), ranges)
    sys._getframe(1).f_globals.setdefault(REGISTRY, {})[made.name] = made
    return made


def ask(chapter: str, name: str, *, issue: str = "") -> Any:
    """Show one problem of a chapter's sheet, with boxes for the answers. A sheet's cells do that.

    `issue` names the numbers that an instructor has issued for marks. Without it, it is practice.

    >>> ask("01_grashof", "classify")
    To work on this problem, open it in JupyterLab and choose Run ▸ Run All Cells.
    """
    if issue:
        view_of = partial(assessed_view, name, stored_draws(chapter, name, issue))
    else:
        view_of = partial(practice_view, stored_problem(chapter, name))
    return _widget(view_of, chapter=chapter, name=name, issue=issue)


def _widget(view_of: Callable[..., Any], **place: str) -> Any:
    from kinlib.course._problems.widget import ProblemWidget  # Marking needs no Jupyter.

    return ProblemWidget(view_of, **place)
