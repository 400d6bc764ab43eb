"""How cells become slides and notes."""

import base64
import io
import zipfile

import nbformat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nbformat.v4 import new_output
from PIL import Image

from kincourse.lecture.marks import marks, unmarked
from kincourse.lecture.outputs import Slot, fill
from kincourse.lecture.slides import deck
from tests.course_files import ROOT
from tests.lecture import code, prose


def printed(text):
    return new_output("stream", text=text)


def parts(slide, cells=()):
    """Each part's kind, text and step, with the slots filled from these cells."""
    return [
        (filled.kind, filled.text, part.step)
        for part in slide.parts + slide.beside
        for filled in (fill(part, cells[part.cell]) if isinstance(part, Slot) else [part])
    ]


def test_a_slide_takes_the_last_headings_but_not_a_comment_in_code():
    lecture = deck(
        [
            prose("# 1. Cams\n\nWhy?", "slide"),
            prose("## 1.1 Lift\n\n```\n## not a heading\n```"),
            prose("One", "slide"),
            prose("### Dwell\n\nTwo", "subslide"),
            prose("## 1.2 Jerk\n\nThree", "slide"),
        ]
    )
    titles = [slide.title for slide in lecture.slides]
    assert titles == ["1. Cams", "1.1 Lift", "1.1 Lift · Dwell", "1.2 Jerk"]
    assert lecture.title == "1. Cams"
    assert parts(lecture.slides[3]) == [("prose", "Three", 0)]


def test_answers_and_fragments_each_wait_for_a_key():
    question = "Which?\n\n<details><summary>Answer</summary>\n\nThis.\n\n</details>"
    (slide,) = deck([prose(question, "fragment"), prose(question, "fragment")]).slides
    kinds = [(kind, step) for kind, _, step in parts(slide)]
    assert kinds == [("prose", 0), ("answer", 1), ("prose", 2), ("answer", 3)]
    assert slide.steps == 3 and slide.parts[1].text == "This."


def test_notes_go_with_the_slides_of_their_own_section():
    lecture = deck(
        [
            prose("One", "slide"),
            prose("between"),
            prose("secret", "skip"),
            prose("Two", "slide"),
            prose("ends\n## Bare\nalone\n## Next\nopens"),
            prose("Three", "slide"),
            prose("## References\nlast"),
        ]
    )
    assert {note.part.text.strip(): (note.after, note.before) for note in lecture.notes} == {
        "between": (0, 1),
        "ends": (1, None),
        "alone": (None, 2),
        "opens": (None, 2),
        "last": (2, None),
    }


def test_code_shows_only_where_it_is_the_lesson_and_never_if_folded():
    cells = [
        code("import math"),
        code("print(1)", "slide", printed("1"), printed("\n2")),
        code("# title: Eff\ndef f(): ...", "slide", printed("3")),
        code("# Helpers\ndef g(): ...", "slide", printed("4"), folded=True),
        code("x = 1", "fragment", folded=True),
    ]
    one, two, three = deck(cells).slides
    assert parts(one, cells) == [("printed", "1\n2", 0)]
    assert [cell.source for cell in one.code] == ["print(1)", "import math"]
    assert parts(two, cells) == [("code", "def f(): ...", 0), ("printed", "3", 0)]
    assert parts(three, cells) == [("printed", "4", 0)]
    assert [cell.title for cell in two.code + three.code] == ["", "Helpers", "Code"]


def test_a_demo_is_captioned_by_its_question_or_description_unless_it_is_marked():
    view = {"application/vnd.jupyter.widget-view+json": {"model_id": "m"}, "text/plain": "A cam."}
    sources = "demo", "demo", "# Cam\n# title: It jumps\ndemo", "# caption: Look.\ndemo"
    cells = [prose("It asks: *does it jump?* **Really?**")]
    cells += [code(source, "slide", new_output("display_data", view)) for source in sources]
    slides = deck(cells).slides
    found = [[text for kind, text, _ in parts(s, cells) if kind == "caption"] for s in slides]
    assert found == [["Does it jump?"], ["A cam."], [], []]
    assert [slide.caption for slide in slides] == ["", "", "", "Look."]


def test_a_picture_is_named_from_before_or_after_and_loses_its_margins():
    image = Image.new("RGB", (1600, 600), "white")
    image.paste("red", (700, 100, 876, 200))
    image.save(file := io.BytesIO(), "png")
    data = {"image/png": base64.b64encode(file.getvalue()).decode(), "text/plain": "Red."}
    still = new_output("display_data", data, metadata={"image/png": {"width": 800}})
    asks = prose("## 1.1 Lift\n<!-- title: It is red -->\nSee. <!-- picture: A block -->", "slide")
    cells = [asks, code("# A block\nscene", "", still, folded=True), asks]
    lecture = deck(cells)
    for slide in lecture.slides:
        assert (slide.title, slide.section, slide.code[0].title) == (
            "It is red",
            "1.1 Lift",
            "A block",
        )
        assert parts(slide, cells) == [("prose", "See.", 0), ("picture", "Red.", 0)]
        assert fill(slide.beside[0], cells[1])[0].width == 100  # 176 pixels and two margins of 12.
    assert lecture.faults == [] and fill(lecture.notes[0].part, cells[1]) == []


@pytest.mark.parametrize(
    "cells, complaint",
    [
        ([prose("<!-- picture: A blok -->", "slide"), code("# A block")], 'Did you mean "A block"'),
        ([prose("<!-- picture: A -->", "slide"), code("# A"), code("# A")], "exactly one code"),
        ([prose("<!-- picture -->", "slide"), code("x")], "exactly one code"),
        ([prose("<!-- titel: A --> <!-- todo: more -->", "slide")], 'Write "title"'),
        ([prose("<!-- steps -->\nOne")], "not on a slide"),
    ],
)
def test_a_faulty_mark_is_explained(cells, complaint):
    (fault,) = deck(cells).faults
    assert complaint in fault


def test_a_derivation_comes_a_paragraph_or_an_item_at_a_time():
    steps = [
        "First\n\n$$a\n\n- b$$\n\nwhere it goes on.",
        "Second:",
        "1. One\n\n   More of it.\n   - within",
        "2. Two",
        "```\nx\n\nY\n```",
    ]
    text = "<!-- steps -->\n" + "\n\n".join(steps).replace("\n\n2.", "\n2.")
    (slide,) = deck([prose("Given.", "slide"), prose(text, "fragment")]).slides
    assert parts(slide) == [("prose", words, i) for i, words in enumerate(["Given.", *steps])]


@pytest.mark.parametrize("answer, right", [("**B.** So.", "B"), ("**A and C.**", "AC"), ("A.", "")])
def test_choices_are_the_lettered_list_before_an_answer(answer, right):
    text = (
        f"Which?\n\n- **A.** x\n- **B.** $y$\n  and more\n- **C.** z\n\n<details>{answer}</details>"
    )
    question, choices, shown = deck([prose(text, "slide")]).slides[0].parts
    assert (question.text, choices.step, shown.step) == ("Which?", 0, 1)
    assert [words for words, _ in choices.data.values()] == ["x", "$y$\n  and more", "z"]
    assert "".join(letter for letter, (_, true) in choices.data.items() if true) == right


def test_a_break_is_a_slide_and_an_optional_part_ends_with_its_section():
    slides = deck(
        [
            prose("## A\n\na", "slide"),
            prose("ends\n\n<!-- break: Ten minutes. -->\n## B\n<!-- optional -->\nopens"),
            prose("b", "slide"),
            prose("### Deeper\n\nc", "slide"),
            prose("## C\n\nd", "slide"),
            prose("<!-- optional -->\ne", "slide"),
            prose("### Aside\n<!-- optional -->"),
            prose("f", "slide"),
            prose("### Back\n\ng", "slide"),
        ]
    ).slides
    seen = [slide.parts[0].text + "?" * slide.optional + "!" * slide.is_break for slide in slides]
    assert seen == ["a", "# Break\n\nTen minutes.!", "b?", "c?", "d", "e?", "f?", "g"]


def test_what_only_looks_like_a_mark_is_left_alone():
    text = "Write `<!-- steps -->`.\n\n```\n<!-- title: x -->\n```\n<!-- steps to take -->"
    source = "# Two\n# breaks\nx = 1\n# title: late"
    assert (marks(text), unmarked(text)) == ({}, text)
    assert (marks(source, "code"), unmarked(source, "code")) == ({}, source)
    assert unmarked("One <!-- steps -->\n\nTwo\n<!-- break -->\nlines") == "One \n\nTwo\nlines"


def test_a_released_chapter_gives_the_lecture_that_it_gave():
    with zipfile.ZipFile(ROOT / "tests/released/5ca2146.zip") as archive:
        cells = nbformat.reads(archive.read("my-course/notebooks/01_grashof.ipynb"), 4).cells
    lecture = deck(cells)
    assert (len(lecture.slides), lecture.faults) == (28, [])
    kinds = [[(kind, step) for kind, _, step in parts(slide, cells)] for slide in lecture.slides]
    assert kinds[2:4] == [[("caption", 0), ("picture", 0)], [("prose", 0), ("answer", 1)]]
    assert kinds[6] == [("code", 0), ("printed", 0)]
    assert lecture.slides[6].title == "1.2 Closing the loop"


def test_a_pasted_picture_is_kept():
    cell = prose("![x](attachment:a.png)", "slide", attachments={"a.png": {"image/png": "QQ=="}})
    assert deck([cell]).slides[0].parts[0].text == "![x](data:image/png;base64,QQ==)"


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.sampled_from(["slide", "fragment", "", "notes"]), st.booleans())))
def test_no_prose_is_lost_or_doubled(plan):
    plan = [*plan, ("slide", False), ("", True)]
    lecture = deck(prose("## H\n" * head + f"p{i}", kind) for i, (kind, head) in enumerate(plan))
    shown = [part.text for slide in lecture.slides for part in slide.parts]
    noted = [n.part.text.strip() for n in lecture.notes if {n.after, n.before} != {None}]
    assert sorted(shown + noted) == sorted(f"p{i}" for i in range(len(plan)))
