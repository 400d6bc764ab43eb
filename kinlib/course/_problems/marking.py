"""Marks typed answers, part by part. A slip costs its marks once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from kinlib.course._problems.parts import Answer, Part
from kinlib.course._problems.problem import Problem
from kinlib.course._problems.question import Question
from kinlib.course._problems.typed import Unreadable, read_number
from kinlib.course._problems.units import rivals

Typed = Mapping[str, Sequence[str]]  # By a part's letter: the text of each box, or the option.
_CLOSE = 3  # Tolerances.
_UNIT_NAMES = {"°": "degrees", "rad": "radians"}


class Mark(NamedTuple):
    """`status` is right, carried (right, given an earlier slip), wrong, unreadable or blank."""

    status: str
    earned: float = 0
    hint: str = ""


def mark(problem: Problem, question: Question, typed: Typed) -> dict[str, Mark]:
    """A mark for each part, by its letter."""
    marks: dict[str, Mark] = {}
    answers: dict[str, Answer] = {}
    designs: dict[str, Answer] = {}  # Right answers that are not the key, but replace it.

    def after(earlier: dict[str, Answer], index: int) -> Part | None:
        parts = problem.carry(question, earlier).parts if earlier else question.parts
        return parts[index] if index < len(parts) else None

    for index, asked in enumerate(question.parts):
        letter = asked.letter
        try:
            answer = read_answer(asked.asked(), typed.get(letter, ()))
        except Unreadable as error:
            marks[letter] = Mark("unreadable", 0, str(error))
            continue
        if answer is None:
            marks[letter] = Mark("blank")
            continue
        part = after(designs, index) or asked
        if _is_right(part, answer):
            marks[letter] = Mark("right", asked.points)
        elif answers and (own := after(answers, index)) and _is_right(own, answer):
            slipped = any(earlier.status == "wrong" for earlier in marks.values())
            hint = "Right, given your earlier answer: a slip costs its marks once." * slipped
            marks[letter] = Mark("carried" if slipped else "right", asked.points, hint)
        else:
            marks[letter] = Mark("wrong", 0, _hint(part, answer))
        # Zeros would make most later parts trivial.
        if marks[letter].earned or any(answer):
            answers[letter] = _nearest_turn(part, answer)
        if part.test and marks[letter].earned:
            designs[letter] = answers[letter]
    return marks


def typed_in(work: Any) -> Typed:
    """The texts in a student's work on a problem, which may be any JSON. The rest is left out."""
    typed = work.get("typed") if isinstance(work, dict) else None
    return {
        letter: texts
        for letter, texts in (typed.items() if isinstance(typed, dict) else ())
        if isinstance(texts, list) and all(isinstance(text, str) for text in texts)
    }


def read_answer(asked: Mapping, texts: Sequence[str]) -> Answer | None:
    """What was typed for a part, as `Part.asked` gives it; None if nothing was."""
    filled = [text for text in texts if text.strip()]
    if not filled:
        return None
    if asked["options"]:
        if len(texts) != 1 or texts[0] not in asked["options"]:
            raise Unreadable("Pick one of the choices.")
        return texts[0]
    if not len(filled) == len(texts) == len(asked["boxes"]):
        raise Unreadable("Type a number in each box of this part.")
    return tuple(read_number(text, box["unit"]) for text, box in zip(texts, asked["boxes"]))


def _is_right(part: Part, answer: Answer) -> bool:
    return not _objection(part, answer) if part.test else part.is_near(answer, part.key)


def _objection(part: Part, answer: Answer) -> str:
    """What a part's test has against a design."""
    assert part.test is not None
    try:
        with np.errstate(all="ignore"):
            verdict = part.test(*answer)
    except AssertionError as error:
        return str(error) or "That does not meet the requirements."
    except Exception:  # No student's numbers may stop the marking of a class.
        return "No machine can be built with those numbers."
    return "" if verdict is None or verdict else "That does not meet the requirements."


def _hint(part: Part, answer: Answer) -> str:
    for hint, wrong in part.mistakes.items():
        if part.is_near(answer, wrong):
            return hint
    if part.test:
        return _objection(part, answer)
    if isinstance(answer, str):
        return ""
    if part.is_near(tuple(-value for value in answer), part.key):
        return "The size is right, but the sign is wrong."
    unit = part.boxes[0].unit
    for other, size in rivals(unit).items():
        if part.is_near(tuple(value * size for value in answer), part.key):
            given, wanted = (_UNIT_NAMES.get(name, name) for name in (other, unit))
            return f"That is the value in {given}. Give it in {wanted}."
    if part.is_near(answer, part.key, _CLOSE):
        advice = "Measure again" if part.measured else "Keep four figures at every step"
        return f"Close, but not {part.accuracy}. {advice}."
    return ""


def _nearest_turn(part: Part, answer: Answer) -> Answer:
    """An angle that is a turn away must not upset a later part, such as a difference."""
    if isinstance(answer, str) or isinstance(part.key, str):
        return answer
    return tuple(
        key + box.error(value, key) if box.period else value
        for box, value, key in zip(part.boxes, answer, part.key)
    )
