"""What a problem asks for: parts, each a choice or one box or more for numbers."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from kinlib.course._problems.units import with_unit

Answer = tuple[float, ...] | str  # A number for each box, or the option that is chosen.


class Number(float):
    """A float that prints as in a worked example. `{x:p}` puts a negative one in parentheses.

    >>> x = Number(-0.8660254)
    >>> f"{x} and {x:p} and {Number(32512.3)} and {Number(1e-17)}"
    '−0.8660 and (−0.8660) and 32512 and 0'
    """

    digits: int

    def __new__(cls, value: float, digits: int = 4) -> Self:
        number = super().__new__(cls, value)
        number.digits = digits
        return number

    def printed(self) -> float:
        """The value that a reader copies from the page."""
        return float(str(self).replace("−", "-"))

    def __str__(self) -> str:
        if not math.isfinite(self) or abs(self) < 1e-10:
            return "0" if math.isfinite(self) else str(float(self))
        places = max(self.digits - 1 - math.floor(math.log10(abs(self))), 0)
        text = f"{self * (1 + 1e-13):.{places}f}".replace("-", "−")  # A half goes up, as by hand.
        exact = math.isclose(self, round(float(self), places), rel_tol=1e-9)
        return text.rstrip("0").rstrip(".") if places and exact else text

    def __format__(self, spec: str) -> str:
        if spec not in ("", "p"):
            return super().__format__(spec)
        return f"({self})" if spec and str(self).startswith("−") else str(self)


class Box(NamedTuple):
    """A place for one number. It is right `within` so much of the key, give or take `period`s."""

    label: str
    unit: str
    within: float
    period: float = 0

    def error(self, value: float, key: float) -> float:
        """How far the value is above the key, the shorter way round."""
        return math.remainder(value - key, self.period) if self.period else value - key


@dataclass
class Part:
    """A part has `boxes` or else `options`. With a `test`, the key is one right answer of many.

    `prompt`, the options, the hints in `mistakes` and the `steps` of its solution are Markdown.
    `accuracy` tells the student how near to come, in words that do not give the key away.
    """

    letter: str
    prompt: str
    points: float
    key: Answer
    boxes: tuple[Box, ...] = ()
    options: tuple[str, ...] = ()
    mistakes: dict[str, Answer] = field(default_factory=dict)
    test: Callable[..., object] | None = None
    accuracy: str = ""
    measured: bool = False
    steps: list[str] = field(default_factory=list)

    @property
    def answer(self) -> str:
        """The key as it is printed, with its labels and units."""
        if isinstance(self.key, str):
            return self.key
        return ", ".join(
            f"{box.label} = " * bool(box.label) + with_unit(key, box.unit)
            for box, key in zip(self.boxes, self.key)
        )

    def is_near(self, answer: Answer, goal: Answer, slack: float = 1) -> bool:
        """Whether two answers agree to `slack` times the tolerance."""
        if isinstance(answer, str) or isinstance(goal, str):
            return answer == goal
        return all(
            math.isfinite(a - b) and abs(box.error(a, b)) <= slack * box.within + 1e-9 * abs(b)
            for box, a, b in zip(self.boxes, answer, goal)
        )

    def asked(self) -> dict[str, Any]:
        """All that a student is shown of it, as JSON."""
        return {
            "letter": self.letter,
            "prompt": self.prompt,
            "points": self.points,
            "boxes": [{"label": box.label, "unit": box.unit} for box in self.boxes],
            "options": list(self.options),
            "accuracy": self.accuracy,
        }
