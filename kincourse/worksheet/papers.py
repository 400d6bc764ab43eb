"""Which problems are set, and each student's own draw of them."""

import hashlib
import json
from pathlib import Path
from typing import NamedTuple

from kincourse.authoring.problems import Source, draws, read_source, source_path
from kincourse.material import chapters
from kincourse.worksheet.students import Student
from kinlib.course._problems.question import Question

_TRIES = 200
_SIGNS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"  # None is taken for another when it is read or typed.


class Task(NamedTuple):
    """One problem of the examination."""

    source: Source
    name: str

    @property
    def title(self) -> str:
        return self.source.problems[self.name].title


class Paper(NamedTuple):
    """A question for each task. `code` names these very questions and answers, and not the seed."""

    student: Student
    code: str
    questions: list[Question]
    redrawn: bool

    @property
    def points(self) -> float:
        return sum(question.points for question in self.questions)


def tasks(root: Path, wanted: list[str]) -> list[Task]:
    """`1` is all of chapter 1's problems, and `1.3` is the third on its sheet."""
    sources: dict[str, Source] = {}
    found = []
    for text in wanted:
        word, dot, number = text.partition(".")
        for chapter in chapters(root, [word]):
            if chapter not in sources:
                sources[chapter] = _source(root, chapter)
            names = {str(n): name for n, name in enumerate(sources[chapter].problems, 1)}
            if dot and number not in names:
                raise ValueError(f"There is no problem {text}: {chapter} has 1 to {len(names)}.")
            found += [(chapter, name) for name in ([names[number]] if dot else names.values())]
    return [Task(sources[chapter], name) for chapter, name in dict.fromkeys(found)]


def draw_papers(set_: list[Task], students: list[Student], seed: str) -> list[Paper]:
    """A paper depends on the seed and its student alone, unless it comes out like another's."""
    papers: dict[Student, Paper] = {}
    taken: set[str] = set()
    # The roster's order must not decide who draws again, and copy 10 must come after copy 9.
    for student in sorted(students, key=lambda s: (len(s.identity), s.identity)):
        for attempt in range(_TRIES):
            paper = _draw(set_, student, seed, attempt)
            signs = {paper.code, _digest([question.asked() for question in paper.questions]).hex()}
            if not signs & taken:
                break
        else:
            raise ValueError(
                f"These problems gave only {len(papers)} different papers, and {len(students)} are "
                "needed. Set more problems, or give them more numbers to draw from."
            )
        papers[student] = paper
        taken |= signs
    return [papers[student] for student in students]


def spelled(number: int, groups: int) -> str:
    """The number's last digits, in groups of three such as `7KQ-M9X`."""
    signs = "".join(_SIGNS[number // len(_SIGNS) ** k % len(_SIGNS)] for k in range(3 * groups))
    return "-".join(signs[k : k + 3] for k in range(0, len(signs), 3))


def _source(root: Path, chapter: str) -> Source:
    if not source_path(root, chapter).is_file():
        others = [name for name in chapters(root) if source_path(root, name).is_file()]
        raise ValueError(
            f"{chapter} has no problems in {source_path(root, chapter).parent}. "
            f"The chapters that have: {', '.join(others) or 'none'}."
        )
    return read_source(root, chapter)


def _draw(set_: list[Task], student: Student, seed: str, attempt: int) -> Paper:
    """Whatever changes these seeds changes the papers that instructors have already printed."""
    questions = [
        draws(source, name, [json.dumps([seed, student.identity, source.chapter, attempt])])[0]
        for source, name in set_
    ]
    content = [(q.given, [(p.answer, p.accuracy, p.points) for p in q.parts]) for q in questions]
    return Paper(student, spelled(int.from_bytes(_digest(content)), 2), questions, attempt > 0)


def _digest(content: object) -> bytes:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).digest()
