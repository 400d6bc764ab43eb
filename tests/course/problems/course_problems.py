"""The course's problems, and the typing of answers to them."""

import functools

import numpy as np

from kinlib.course._problems.marking import mark
from kinlib.course._problems.problem import load_problems
from tests.course_files import ROOT

SOURCES = sorted((ROOT / "solutions" / "problems").glob("[0-9]*.ipynb"))


@functools.cache
def problems_of(chapter):
    return load_problems(ROOT / "solutions" / "problems" / f"{chapter}.ipynb")


def as_typed(answer):
    """A text for each box, or the option."""
    return [answer] if isinstance(answer, str) else [repr(float(x)) for x in np.ravel(answer)]


def marked(problem, question, **answers):
    """The marks, by letter, of a student who types these numbers or texts."""
    return mark(problem, question, {letter: as_typed(a) for letter, a in answers.items()})
