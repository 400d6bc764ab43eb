"""Whatever an author types, there is a lecture, and none of the words is lost or doubled."""

import re

from hypothesis import strategies as st

from kincourse.lecture.page import after_cell, before_running, filters
from kincourse.lecture.slides import deck
from tests.fuzz.fuzzing import damaged, fuzz, pick
from tests.lecture import code, prose

MARKS = [
    *(f"<!-- {mark} -->" for mark in ["steps", "optional", "break", "title: $x$", "picture: P"]),
    *["<!-- caption:\nlong -->", "<!-- titel: x -->", "<details>\n\n**B.**\n\n</details>"],
]
LINES = ["", "@", "- @", "1. @", "   @", "$$@$$", "- **A.** @", "- **B.** @", "`@`", "## H", *MARKS]


def test_marked_cells():
    def check(draw):
        texts = [
            "\n".join(draw(st.lists(st.sampled_from(LINES), max_size=9)))
            for _ in range(draw(st.integers(1, 3)))
        ]
        numbers = iter(range(99))
        texts = [re.sub("@", lambda _: f"word{next(numbers)}", text) for text in texts]
        whole = draw(st.booleans())
        if not whole:
            texts[0] = damaged(draw, texts[0].encode()).decode(errors="replace")
        cells = [prose(text, pick(draw, ["slide", "fragment", ""])) for text in texts]
        cells += [code("# P\n# title: x\n1", "slide")]
        lecture, show = deck(cells), filters()["show"]
        before_running(None, type("Notebook", (), {"cells": cells}))
        after_cell(cells[-1])
        assert set(cells[-1].filled) == {slot.role for slot in lecture.slots()}
        parts = [part for slide in lecture.slides for part in slide.parts]
        page = "".join(show(part, cells) for part in parts + [n.part for n in lecture.notes])
        if whole:
            assert sorted(re.findall(r"word\d+", page)) == sorted(
                re.findall(r"word\d+", " ".join(texts))
            )
        return "explained" if lecture.faults else "sound"

    fuzz(check, 150)
