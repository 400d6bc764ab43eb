"""One draw of a problem, and the calls with which its author's function writes it."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from inspect import cleandoc
from numbers import Integral
from typing import TYPE_CHECKING, Any

from kinlib.course._problems.parts import Answer, Box, Number, Part
from kinlib.course._problems.units import factor, with_unit
from kinlib.numeric._inputs import positive_number

if TYPE_CHECKING:
    from kinlib.course._problems.figure import Figure

_TURNS = {"°": 360.0, "rad": math.tau}
_RULER = 1.5  # Millimeters of paper.


class Unsound(Exception):
    """These numbers make no good problem, and others must be drawn."""


class Question:
    """The `q` that a problem's function is given, and afterward all that it has written.

    That is the `statement`, the `drawing` (or None), the `parts` and the `solution`, for the
    numbers in `given`. All text is Markdown, with math between dollars.

    The function is run again to mark: each part then returns the student's own answer, which is
    in `carried` by its letter. With `pencil`, every number goes on as it was printed.
    """

    def __init__(
        self,
        given: dict[str, Any],
        carried: Mapping[str, Answer] | None = None,
        *,
        strict: bool = True,
        pencil: bool = False,
    ) -> None:
        self.given, self.statement = given, ""
        self.drawing: Figure | None = None
        self.parts: list[Part] = []
        self._carried, self._strict, self._pencil = carried or {}, strict, pencil
        self._unfinished: list[Callable[[], None]] = []

    def require(self, *conditions: object) -> None:
        """Draw other numbers unless all of these hold. The sooner it is called, the quicker."""
        if self._strict and not all(conditions):
            raise Unsound

    def say(self, text: str) -> None:
        """Add a paragraph to the statement."""
        self.statement = f"{self.statement}\n\n{cleandoc(text)}".strip()

    def figure(
        self,
        description: str,
        *,
        kind: str = "panel",
        unit: str = "mm",
        size: tuple[float, float] = (125, 80),
        **options: Any,
    ) -> Any:
        """A `Scene.panel` to draw the machine in, in real lengths; or a "plot" or a "space".

        `unit=""` makes a sketch with no scale. `size` is in millimeters of paper.
        """
        from kinlib.course._problems.figure import Figure  # Exercises need none of the drawing.

        if self.drawing or self.parts:
            raise ValueError("A problem has one figure, which comes before its first part.")
        self.drawing = Figure(description, kind, unit, size, **options)
        return self.drawing.view

    @property
    def overlay(self) -> Any:
        """The figure's panel, for drawing what only the solution shows."""
        if not self.drawing:
            raise ValueError("Call q.figure before drawing on q.overlay.")
        return self.drawing.overlay

    def rounded(self, *values: float, digits: int = 4) -> Any:
        """These numbers, made to print with `digits` figures: for each that a step quotes."""
        numbers = [Number(value, digits) for value in values]
        if self._pencil:
            numbers = [Number(number.printed(), digits) for number in numbers]
        return numbers[0] if len(numbers) == 1 else tuple(numbers)

    def number(
        self,
        prompt: str,
        key: float | Mapping[str, float],
        unit: str | Sequence[str] = "",
        *,
        points: float = 1,
        mistakes: Mapping[str, Any] | None = None,
        tolerance: float | None = None,
        within: float | None = None,
        measured: bool = False,
        period: float | None = None,
        test: Callable[..., object] | None = None,
    ) -> Any:
        """Ask for a number, or for several as {label: key}. Go on from what this returns.

        It is right to 1%, an angle to 0.5°, and an int with no unit exactly; or to a relative
        `tolerance`, or `within` so many units. If `measured`, it is right to 1.5 mm of paper, 2°
        or 5%. An angle may be whole turns away, unless it has another `period`, or 0.

        Where many answers are right, `test(*numbers)` judges by `assert`s whose messages are the
        hints, and the key is an example. `mistakes` maps a hint to the answer that earns it.
        """
        keys = dict(key) if isinstance(key, Mapping) else {"": key}
        units = [unit] * len(keys) if isinstance(unit, str) else list(unit)
        wrong = {hint: _floats(value) for hint, value in (mistakes or {}).items()}
        if not keys or {len(units), *map(len, wrong.values())} != {len(keys)}:
            raise ValueError(f"The key, the units and each mistake must be as many, in: {prompt}")
        digits = max(getattr(value, "digits", 4) for value in keys.values())
        part = self._add(prompt, points, tuple(Number(value, digits) for value in keys.values()))
        part.test, part.measured = test, measured
        part.mistakes = {hint: v for hint, v in wrong.items() if math.isfinite(sum(v))}
        self._unfinished.append(partial(self._box, part, keys, units, tolerance, within, period))
        return self.rounded(*_floats(self._carried.get(part.letter, part.key)), digits=digits)

    def choice(
        self,
        prompt: str,
        key: str,
        options: Sequence[str],
        *,
        points: float = 1,
        mistakes: Mapping[str, str] | None = None,
    ) -> str:
        """Ask for one of the options. A mistake that happens to give the key is left out."""
        if len(set(options)) != len(options) or {key, *(mistakes or {}).values()} - {*options}:
            raise ValueError(f"The key and each mistake must be one of the options, in: {prompt}")
        part = self._add(prompt, points, str(key))
        part.options = tuple(map(str, options))
        part.mistakes = {hint: str(v) for hint, v in (mistakes or {}).items() if v != key}
        return str(self._carried.get(part.letter, key))

    def step(self, text: str) -> None:
        """Add a paragraph to the worked solution of the part that was last asked."""
        if not self.parts:
            raise ValueError("A step comes after the part that it solves.")
        self.parts[-1].steps.append(cleandoc(text))

    @property
    def points(self) -> float:
        """What all of the parts are worth."""
        return sum(part.points for part in self.parts)

    @property
    def solution(self) -> str:
        """Each part's answer, and then its steps."""
        return "\n\n".join(
            paragraph
            for part in self.parts
            for paragraph in [
                f"**({part.letter}) {'For example, ' * bool(part.test)}{part.answer}**",
                *part.steps,
            ]
        )

    def asked(self) -> dict[str, Any]:
        """All that a student is shown, as JSON. It holds no key."""
        drawing, measured = self.drawing, any(part.measured for part in self.parts)
        ruler = drawing and drawing.step and {"step": drawing.step, "unit": drawing.unit}
        return {
            "statement": self.statement,
            "figure": drawing.svg() if drawing else "",
            "ruler": ruler if measured else None,
            "parts": [part.asked() for part in self.parts],
        }

    def finish(self) -> None:
        """Set the tolerances. A ruler's depends on the scale, and so on all that has been drawn."""
        while self._unfinished:
            self._unfinished.pop()()

    def _box(
        self,
        part: Part,
        keys: dict[str, float],
        units: list[str],
        tolerance: float | None,
        within: float | None,
        period: float | None,
    ) -> None:
        words = []
        for (label, key), unit in zip(keys.items(), units):
            share, gap = tolerance or 0, within or 0
            if tolerance is None and within is None:
                share, gap = self._usual_tolerance(key, unit, part.measured)
            # One component of a vector may be next to zero, and cannot be had to 1% of itself.
            whole = math.hypot(*(k for k, u in zip(keys.values(), units) if u == unit))
            turn = _TURNS.get(unit, 0) if period is None else period
            part.boxes += (Box(label, unit, max(share * max(abs(key), whole / 4), gap), turn),)
            words += [f"{100 * share:g}%"] if share else []
            words += [with_unit(f"{gap:.3g}", unit)] if gap else []
        if words and not part.test:
            part.accuracy = "within " + " or ".join(dict.fromkeys(words))

    def _add(self, prompt: str, points: float, key: Answer) -> Part:
        letter = chr(ord("a") + len(self.parts))
        self.parts.append(Part(letter, cleandoc(prompt), positive_number("points", points), key))
        return self.parts[-1]

    def _usual_tolerance(self, key: float, unit: str, measured: bool) -> tuple[float, float]:
        """As a share of the key, and in its unit."""
        if degree := factor("°", unit):
            return 0, (2 if measured else 0.5) * degree
        if measured and (millimeter := factor("mm", unit)):
            if not (self.drawing and self.drawing.scale):
                raise ValueError("A length can be measured only on a figure that has a scale.")
            return 0, Number(_RULER * self.drawing.scale * millimeter, 2).printed()
        if isinstance(key, Integral) and not unit:
            return 0, 0
        return 0.05 if measured else 0.01, 0


def _floats(value: Any) -> tuple[float, ...]:
    try:
        return tuple(map(float, value))
    except TypeError:
        return (float(value),)
