"""A problem as a generator, and the problems that a notebook or its code defines."""

from __future__ import annotations

import contextlib
import json
import os
import random
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from kinlib.course._problems.parts import Answer
from kinlib.course._problems.question import Question, Unsound

REGISTRY = "_kinlib_problems"  # In the notebook's own namespace: {name: Problem}.
_TRIES = 20_000
_APART = 2  # Tolerances. Then no answer is near both the key and a known mistake.


@dataclass(frozen=True, repr=False)
class Problem:
    """`write(q, **given)` writes a question. `ranges` has the values of each given."""

    write: Callable[..., object]
    title: str
    ranges: dict[str, Any]

    @property
    def name(self) -> str:
        return self.write.__name__

    @cached_property
    def points(self) -> float:
        """What every draw is worth."""
        return self.draw(0).points

    def draw(self, seed: object) -> Question:
        """A sound question: the same for the same seed, which may be a number or any text."""
        rng = random.Random(f"{self.name} {seed}")  # Unlike NumPy's, its `random` never changes.
        for _ in range(_TRIES):
            try:
                return self.pose({name: _pick(rng, each) for name, each in self.ranges.items()})
            except Unsound:
                continue
        raise ValueError(
            f"No sound numbers were found for {self.name}. Either q.require is hardly ever met, "
            "or a known mistake always gives the key."
        )

    def pose(self, given: dict[str, Any], *, strict: bool = True, pencil: bool = False) -> Question:
        """The question for these numbers. If `strict`, numbers that make no good one are refused.

        With `pencil` it is worked from its own printed figures, as a reader would.
        """
        question = Question(given, strict=strict and not pencil, pencil=pencil)
        with np.errstate(all="ignore"):  # A mistake may have no value.
            self.write(question, **given)
        question.finish()
        if not question.parts:
            raise ValueError(f"{self.name} asks nothing. Call q.number or q.choice in it.")
        for part in question.parts:
            if part.boxes and not np.isfinite(part.key).all():
                raise ValueError(
                    f"Part ({part.letter}) of {self.name} has no finite key for {given}. "
                    "Rule such numbers out with q.require."
                )
            if "%" in part.accuracy and not all(box.within > 1e-12 for box in part.boxes):
                raise ValueError(
                    f"Part ({part.letter}) of {self.name} has the key 0 for {given}. A share of "
                    "that is no tolerance. Give it within=, or rule that out with q.require."
                )
            question.require(
                *(not part.is_near(wrong, part.key, _APART) for wrong in part.mistakes.values())
            )
        return question

    def carry(self, first: Question, answers: Mapping[str, Answer]) -> Question:
        """The question as it goes on from a student's answers, as far as it can."""
        question = Question(first.given, answers, strict=False)
        # A wrong answer may be a length that closes no loop.
        with contextlib.suppress(Exception), np.errstate(all="ignore"):
            self.write(question, **first.given)
        question.drawing = first.drawing  # The student measures on that one.
        question.finish()
        return question


def load_problems(path: str | os.PathLike[str]) -> dict[str, Problem]:
    """The problems of a notebook in solutions/problems/, in order and by name, with no kernel."""
    return run_source(notebook_source(Path(path)), str(path))


def notebook_source(path: Path) -> str:
    """The code of a notebook, as one program."""
    try:
        cells = json.loads(path.read_bytes())["cells"]
        code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    except (ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{path} is not a notebook that can be read: {error}") from None
    return "\n\n\n".join(code) + "\n"


def run_source(source: str, where: str) -> dict[str, Problem]:
    """The problems that an author's program defines. `where` names it in an error."""
    namespace: dict[str, Any] = {"__name__": "problems"}
    try:
        exec(compile(source, where, "exec"), namespace)
    except Exception as error:
        raise ValueError(f"{where} failed with {type(error).__name__}: {error}") from error
    return namespace.get(REGISTRY, {})


def _pick(rng: random.Random, values: Any) -> Any:
    share = rng.random()
    if callable(values):
        return _plain(values(np.random.default_rng(int(share * 2**53))))
    return _plain(values[int(share * len(values))])


def _plain(value: Any) -> Any:
    """As it comes back from JSON and JavaScript, where a draw is kept."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        value = float(f"{value:.12g}")  # Not 0.30000000000000004, in a statement.
        return int(value) if value.is_integer() else value
    return value
