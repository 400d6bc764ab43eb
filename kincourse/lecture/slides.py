"""Sorts a chapter's cells into slides and speaker's notes, by their slide types and marks."""

import difflib
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from kincourse.lecture.marks import is_folded, marks, misspelled, name_of, unmarked
from kincourse.lecture.outputs import Slot
from kincourse.lecture.parts import Part, markdown_of, prose_parts, split_at_headings

_QUESTION = re.compile(r"(?<!\*)\*([^*\n]+\?)\*(?!\*)")


@dataclass
class Code:
    """A cell in the code view. A folded one shows only its `title` at first."""

    source: str
    title: str = ""


@dataclass
class Slide:
    """`code` is that of the slide's own cells, then that of the hidden cells leading to it."""

    title: str
    section: str = ""  # Named at the foot, if the title is the slide's own.
    caption: str = ""
    optional: bool = False
    is_break: bool = False
    parts: list[Part | Slot] = field(default_factory=list)
    beside: list[Part | Slot] = field(default_factory=list)
    code: list[Code] = field(default_factory=list)

    @property
    def steps(self) -> int:
        """The key presses that it takes to show all of it."""
        return max((part.step for part in self.parts + self.beside), default=0)


@dataclass
class Note:
    """What lies between two slides of a section ends the one and leads to the other."""

    part: Part | Slot
    after: int | None
    before: int | None = None


@dataclass
class Deck:
    """The slides, notes that name theirs by index, and what is wrong with the marks."""

    title: str = "Lecture"
    slides: list[Slide] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def slots(self) -> list[Slot]:
        shown = [part for slide in self.slides for part in slide.parts + slide.beside]
        return [x for x in shown + [note.part for note in self.notes] if isinstance(x, Slot)]


def deck(cells: Iterable[Any]) -> Deck:
    """The lecture in these notebook cells. It does not depend on their outputs."""
    builder = _Builder(list(cells))
    for index, cell in enumerate(builder.cells):
        kind = cell["metadata"].get("slideshow", {}).get("slide_type")
        if cell["cell_type"] == "markdown":
            builder.deck.faults += misspelled(cell["source"])
        if kind in ("slide", "subslide", "fragment"):
            builder.show(index, joins=kind == "fragment")
        else:
            builder.leave_out(index, noted=kind != "skip")
    return builder.finish()


class _Builder:
    def __init__(self, cells: list[Any]) -> None:
        self.cells, self.deck = cells, Deck()
        self.section = self.subsection = self.question = ""
        self.optional = 0  # The level of the heading of the optional section that we are in.
        self.pause: str | None = None  # The words of a break that is due.
        self.last: int | None = None  # The latest slide of this section.
        self.waiting: list[Note] = []
        self.hidden_code: list[Code] = []

    def leave_out(self, index: int, noted: bool) -> None:
        cell = self.cells[index]
        for name in (
            {"title", "picture", "caption", "steps"} & set(self.read(cell)) if noted else ()
        ):
            self.deck.faults.append(
                f'The mark "{name}" does nothing in a cell that is not on a slide. Give the slide '
                f"type Slide or Fragment to the cell that starts {cell['source'][:60]!r}."
            )
        if cell["cell_type"] == "markdown":
            for level, text in self.sections(cell):
                if noted and not level:
                    self.note(Part("prose", text))
                    self.question = ["", *_QUESTION.findall(text)][-1]
        elif cell["cell_type"] == "code":
            self.hidden_code.append(_code(cell))
            self.note(Slot(index, "note" if noted else "errors"))

    def show(self, index: int, joins: bool) -> None:
        cell = self.cells[index]
        said, is_code = self.read(cell), cell["cell_type"] == "code"
        parts: list[Part | Slot] = [Slot(index, "slide")] if is_code else [*self.prose(cell, said)]
        if not (joins and self.deck.slides):
            self.start()
        slide, self.last = self.deck.slides[-1], len(self.deck.slides) - 1
        if said.get("title"):
            slide.title, slide.section = said["title"], self.section
        slide.caption = said.get("caption", slide.caption)
        slide.optional |= "optional" in said
        if is_code and not (slide.parts or slide.section or {"title", "caption"} & set(said)):
            parts = [Slot(index, "opening", 0, self.question[:1].upper() + self.question[1:])]
        beside = [self.picture(said["picture"])] if "picture" in said else []
        first = slide.steps + 1 if slide.parts or slide.beside else 0
        for part in parts + beside:
            part.step += first
        slide.parts += parts
        slide.beside += beside
        if run := [_code(self.cells[x.cell]) for x in parts + beside if isinstance(x, Slot)]:
            own = sum(isinstance(x, Slot) for x in slide.parts + slide.beside) - len(run)
            slide.code[own:own] = run
            slide.code += [code for code in self.hidden_code if code not in run]
            self.hidden_code = []
        for note in self.waiting:
            note.before = self.last
        self.waiting, self.question = [], ""

    def read(self, cell: Any) -> dict[str, str]:
        """The cell's marks. A break comes before the next slide that starts."""
        said = marks(cell["source"], cell["cell_type"])
        self.pause = said.get("break", self.pause)
        return said

    def start(self) -> None:
        if self.pause is not None:
            words: list[Part | Slot] = [Part("prose", f"# Break\n\n{self.pause}")]
            self.deck.slides.append(Slide("Break", is_break=True, parts=words))
        title = " · ".join(filter(None, [self.section, self.subsection]))
        self.deck.slides.append(Slide(title, optional=bool(self.optional)))
        self.pause = None

    def picture(self, name: str) -> Part | Slot:
        names = [name_of(cell) if cell["cell_type"] == "code" else "" for cell in self.cells]
        if name and names.count(name) == 1:
            return Slot(names.index(name), "beside")
        near = difflib.get_close_matches(name, [other for other in names if other != name], 1)
        self.deck.faults.append(
            f'A picture needs exactly one code cell whose first line is "# {name}".'
            + "".join(f' Did you mean "{other}"?' for other in near)
        )
        return Part("error", self.deck.faults[-1])

    def prose(self, cell: Any, said: dict[str, str]) -> list[Part]:
        parts: list[Part] = []
        for level, text in self.sections(cell):
            step = parts[-1].step if parts else 0
            if level == 1:
                parts.append(Part("prose", f"# {text}", step))
            elif not level:
                parts += prose_parts(text, "steps" in said, step)
        return parts

    def sections(self, cell: Any) -> Iterator[tuple[int, str]]:
        """The cell's headings and its prose without marks, while the headings take effect."""
        above = 0
        for level, text in split_at_headings(markdown_of(cell)):
            if level:
                self.head(above := level, unmarked(text).strip())
            if "optional" in marks(text):
                self.optional = self.optional or above
            if words := unmarked(text).strip("\n").rstrip():
                yield level, words

    def head(self, level: int, text: str) -> None:
        if level <= self.optional:
            self.optional = 0
        if level == 1:
            self.deck.title = text
        if level == 3:
            self.subsection = text
        else:
            self.section, self.subsection, self.last = text, "", None
            # The notes of a section with no slide go on waiting for the next one.
            self.waiting = [note for note in self.waiting if note.after is None]

    def note(self, part: Part | Slot) -> None:
        self.deck.notes.append(Note(part, self.last))
        self.waiting.append(self.deck.notes[-1])

    def finish(self) -> Deck:
        if self.deck.slides:
            self.deck.slides[-1].code += self.hidden_code
            for note in self.waiting:
                note.after = len(self.deck.slides) - 1
        slots = self.deck.slots()
        shown = {slot.cell for slot in slots if slot.role == "beside"}
        for slot in slots:
            if slot.role == "note" and slot.cell in shown:
                slot.role = "errors"  # The notes need not repeat a slide's picture.
        return self.deck


def _code(cell: Any) -> Code:
    title = (name_of(cell) or "Code") if is_folded(cell) else ""
    return Code(unmarked(cell["source"], "code"), title)
