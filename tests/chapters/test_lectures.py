"""Every slide of every lecture, on two screens. KINLIB_SHOTS=DIR saves their pictures there."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import TimeoutError as Timeout

from kincourse.lecture.outputs import Slot
from kincourse.lecture.slides import deck
from tests.course_files import CHAPTERS, cells
from tests.lecture import SCREENS, hall, present


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_chapter_marks_enough_slides_for_a_lecture(chapter):
    lecture = deck(cells("notebooks", chapter))
    assert lecture.faults == []
    number = int(chapter[:2])
    assert len(lecture.slides) >= (25 if 1 <= number <= 6 else 18 if number else 5)


def test_chapter_1_is_a_pattern_for_the_others():
    chapter = cells("notebooks", "01_grashof")
    lecture = deck(chapter)
    slides = lecture.slides
    assert slides[0].beside and len({slide.title for slide in slides}) == len(slides)
    assert sum(slide.is_break for slide in slides) == 1 and any(slide.optional for slide in slides)
    for slide in slides:
        kinds = [part.kind for part in slide.parts if not isinstance(part, Slot)]
        assert "answer" not in kinds or ("choices" in kinds and slide.beside), slide.title
        for slot in (part for part in slide.parts + slide.beside if isinstance(part, Slot)):
            assert all(o["output_type"] != "stream" for o in chapter[slot.cell]["outputs"])


@pytest.mark.browser
@pytest.mark.parametrize("chapter", CHAPTERS)
def test_every_slide_fits_and_every_demo_answers(chapter, browser, tmp_path):
    faults, shots = [], os.environ.get("KINLIB_SHOTS")
    with present(tmp_path, chapter) as url, hall(browser, url) as tab:
        for width, height in SCREENS:
            tab.resize(width, height)
            for number in tab.walk():
                found = tab.faults()
                if (width, height) == SCREENS[0]:
                    if shots:
                        tab.page.screenshot(path=Path(shots) / chapter / f"{number:02}.png")
                    found += dead_demos(tab)
                faults += [f"slide {number} at {width}×{height}: {fault}" for fault in found]
        failed = tab.page.locator("#notes :is(.error, mjx-merror)").all_text_contents()
        faults += [f"in the notes: {text}" for text in failed] + tab.errors
    assert not faults, "\n".join(faults)


def dead_demos(tab):
    """A demo's picture must follow its controls, and only the kernel can then reset it."""
    for demo in tab.slide.locator(".kinlib-demo").all():
        canvas = demo.locator("canvas")
        start = tab.pixels(canvas)
        try:
            tab.nudge(demo)
            tab.wait_for_pixels(canvas, start)
            demo.get_by_role("button", name="Reset", exact=True).click()
            tab.wait_for_pixels(canvas, start, same=True)
        except Timeout:
            yield "its demo does not follow its controls, or does not reset"
