"""Slides made for a hall, the lecturer's tools, and a lecture that starts before it has run."""

import re

import nbformat
import pytest
from playwright.sync_api import expect

from kinlib import Scene
from tests.lecture import code, hall, present, prose

pytestmark = [pytest.mark.browser, pytest.mark.firefox]
expect.set_options(timeout=120_000)

DEMO = """# A crank
from kinlib import Scene, explore
from kinlib.view import show_table, show_text

def crank(length=2.0):
    scene = Scene(f"A crank {length:g} long.", height=480)
    scene.panel(xlim=(-4, 4), ylim=(-4, 4)).link((0, 0), (length, 0))
    return scene

explore(crank, length=(1, 3, 0.5))
"""
SLOW = """# The answer
import pathlib, time
while pathlib.Path("hold").exists():
    time.sleep(0.05)
show_text(f"It is $x$ = {-1.5}.")
show_table(["Class", "Words"], [["a-very-long-name-for-a-class", "Many words. " * 12]])
"""
STEPS = """<!-- title: It is $r$ long --><!-- picture: A crank --><!-- steps -->
<!-- caption: The crank again. -->
It takes a good many words to say so, and they need a column of their own, beside the picture.

1. So $r>0$.
2. Hence it turns.
"""
PREDICT = "Which?\n\n- **A.** This\n- **B.** That\n\n<details>\n\n**B.** Of course.\n\n</details>"
_PICTURE, _ABOUT = Scene("The stored picture.")._repr_mimebundle_()
STORED = nbformat.v4.new_output("display_data", _PICTURE, metadata=_ABOUT)
# Holds the page up just as a widget's script is being loaded.
BUSY = """() => {
  const create = URL.createObjectURL;
  URL.createObjectURL = (blob) => {
    for (const end = Date.now() + 2100; Date.now() < end; );
    return (URL.createObjectURL = create)(blob);
  };
}"""
CELLS = [
    prose("# 7. Hall\n\n<!-- picture: A crank -->", "slide"),
    code(DEMO, "", STORED, folded=True),
    prose("## 7.1 Cranks"),
    prose(STEPS, "slide"),
    prose(PREDICT, "slide"),
    prose("<!-- break -->\n## 7.2 More\n<!-- optional -->"),
    prose("Five", "slide"),
    prose("Six", "slide"),
    prose("## 7.3 Last"),
    code(SLOW, "slide", folded=True),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hall")
    nbformat.write(nbformat.v4.new_notebook(cells=CELLS), folder / "hall.ipynb")
    return folder


@pytest.fixture(scope="module")
def url(folder):
    with present(folder, "hall.ipynb") as url:
        yield url


@pytest.fixture(scope="module")
def opened(browser, url):
    with hall(browser, url) as tab:
        yield tab


@pytest.fixture
def tab(opened):
    opened.press("Escape", "Escape", "Home")
    yield opened
    assert opened.errors == []


def turn_to(tab, place):
    tab.page.evaluate("place => location.hash = place", place)
    tab.page.wait_for_selector(f'.current[data-number="{place.partition(".")[0]}"]')
    tab.settle()


def stroke(tab, *points):
    tab.page.mouse.move(*points[0])
    tab.page.mouse.down()
    for point in points[1:]:
        tab.page.mouse.move(*point, steps=2)
    tab.page.mouse.up()


def inked(tab, where=".current .slide"):
    return tab.page.locator(f"{where} polyline").count()


def test_the_first_slides_are_live_while_a_later_cell_runs_and_its_slide_says_so(
    browser, url, folder
):
    (folder / "hold").touch()
    with hall(browser, url, wait=False) as tab:
        try:
            tab.page.evaluate(BUSY)
            notice, canvas = tab.page.get_by_text("Not ready yet"), tab.slide.locator("canvas")
            expect(canvas).to_have_attribute("aria-label", "A crank 2 long.")
            expect(notice).to_be_hidden()
            tab.slide.locator(".noUi-handle").press("ArrowRight")
            tab.press("Escape", "End")
            expect(notice).to_be_visible()
            assert "not ready" in tab.faults()
        finally:
            (folder / "hold").unlink()
        expect(tab.slide).to_contain_text("= −1.5.")
        expect(notice).to_be_hidden()
        tab.press("Home")
        expect(canvas).to_have_attribute("aria-label", "A crank 2.5 long.")
        assert tab.errors == []


def test_the_slides_show_their_stored_pictures_before_voila_has_loaded(browser, url):
    with browser.new_context() as window:
        window.route(re.compile(r"/voila\.js$"), lambda route: route.abort())
        page = window.new_page()
        page.goto(url, wait_until="commit")
        expect(page.locator(".current h1")).to_have_text("7. Hall")
        expect(page.locator(".current").get_by_alt_text("The stored picture.")).to_be_visible()
        expect(page.get_by_text("Not ready yet")).to_be_visible()
        page.keyboard.press("End")
        expect(page.locator(".current header")).to_have_text("7.3 Last")


def test_every_slide_fits_and_no_word_of_a_table_breaks(tab):
    assert {number: tab.faults() for number in tab.walk()} == dict.fromkeys(range(1, 8), [])
    name = tab.slide.get_by_text("a-very-long-name-for-a-class")
    assert name.evaluate("name => name.getClientRects().length") == 1
    assert (
        tab.slide.locator("mjx-container").count() == 1 and "import" not in tab.slide.inner_text()
    )


def test_steps_come_beside_a_demo_that_two_slides_share_and_nothing_moves(tab):
    tab.press("PageDown")
    tab.settle()
    canvas, seen = tab.slide.locator("canvas"), []
    for key in "Escape", "PageDown", "PageDown":
        tab.press(key)
        seen.append((tab.slide.locator("li:visible").count(), canvas.bounding_box()))
    assert seen == [(count, seen[0][1]) for count in range(3)]
    words = tab.slide.locator(".words").bounding_box()
    assert words["x"] + words["width"] <= seen[0][1]["x"]
    assert tab.slide.locator("ol").last.get_attribute("start") == "2"
    assert tab.slide.get_by_text("The crank again.").is_visible()
    tab.slide.locator(".noUi-handle").press("ArrowRight")
    tab.press("Escape", "Home")
    expect(canvas).to_have_attribute("aria-label", "A crank 2.5 long.")
    tab.press("r", "c")
    expect(canvas).to_have_attribute("aria-label", "A crank 2 long.")
    assert "def crank(" in tab.page.locator("#code").inner_text()


def test_the_right_choice_is_marked_only_with_the_answer_and_hands_are_tallied(tab):
    def marked():
        script = "all => all.map(b => getComputedStyle(b, '::after').content.includes('✓'))"
        return tab.slide.locator(".choice > b").evaluate_all(script)

    turn_to(tab, "3")
    tab.press("t", "3", "0", "Tab", "9", "0")
    shares = "all => all.map(choice => choice.style.getPropertyValue('--share'))"
    assert tab.slide.locator(".choice").evaluate_all(shares) == ["25%", "75%"]
    assert marked() == [False, False]
    tab.press("PageDown")
    assert marked() == [False, True]
    tab.press("o")
    assert marked() == [False, False]


def test_ink_stays_with_its_slide_on_any_screen_and_can_be_erased(tab):
    turn_to(tab, "5")
    stroke(tab, (100, 100), (300, 100))
    assert inked(tab) == 0
    tab.page.get_by_role("button", name="Pen", exact=True).click()
    stroke(tab, (100, 100), (300, 100))
    stroke(tab, (100, 400), (300, 400))
    tab.press("PageDown")
    assert inked(tab) == 0
    tab.press("PageUp")
    tab.resize(640, 500)
    place = tab.slide.locator("polyline").last.bounding_box()
    tab.resize(1280, 720)
    middle = place["x"] + place["width"] / 2, place["y"] + place["height"] / 2
    assert middle == pytest.approx((100, 270), abs=1)
    tab.press("e")
    stroke(tab, (200, 30), (200, 290))
    counts = [inked(tab)]
    for key in "zxzx":
        tab.press(key)
        counts.append(inked(tab))
    assert counts == [1, 2, 0, 2, 0]


def test_a_stylus_draws_past_a_resting_palm_and_its_far_end_erases(tab):
    def send(kind, pointer, number, x, button=0):
        event = {"pointerType": pointer, "pointerId": number, "button": button}
        tab.page.locator("#glass").evaluate(
            "(glass, [kind, event]) => glass.dispatchEvent(new PointerEvent(kind, event))",
            [f"pointer{kind}", event | {"clientX": x, "clientY": 200, "bubbles": True}],
        )

    tab.press("d")
    send("down", "touch", 7, 900)
    assert inked(tab) == 1
    for event in ("down", "pen", 8, 100), ("move", "touch", 7, 950), ("move", "pen", 8, 300):
        send(*event)
    send("up", "pen", 8, 300)
    points = tab.slide.locator("polyline").get_attribute("points").split()
    assert {round(float(point.split(",")[0])) for point in points} == {100, 300}
    send("down", "pen", 8, 200, button=5)
    send("up", "pen", 8, 200)
    assert inked(tab) == 0


def test_the_pointer_follows_the_mouse_and_leaves_it_the_demo(tab):
    pointer = tab.page.locator("#pointer")
    tab.press("l")
    tab.page.mouse.move(400, 300)
    box = pointer.bounding_box()
    assert (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) == pytest.approx((400, 300))
    tab.slide.locator(".noUi-handle").click()
    assert tab.page.evaluate("document.activeElement.role") == "slider"
    tab.press("Escape")
    assert not pointer.is_visible()


def test_a_board_keeps_its_ink_through_a_reload_and_is_printed(tab, browser):
    turn_to(tab, "6")
    tab.press("w")
    stroke(tab, (100, 100), (300, 300))
    tab.press("PageDown")
    assert tab.place == "6" and not tab.page.locator("#glass").is_visible()
    tab.page.reload(wait_until="commit")
    tab.wait_until_live()
    assert (inked(tab), inked(tab, ".current .board")) == (0, 1)
    if browser.browser_type.name == "chromium":
        assert len(re.findall(rb"/Type /Page\b", tab.page.pdf(prefer_css_page_size=True))) == 8
    tab.press("w", "x")


def test_the_notes_window_has_a_clock_and_sees_the_break_and_the_optional_part_coming(tab):
    with tab.page.expect_popup() as popup:
        tab.press("s")
    notes = popup.value
    ahead, elapsed = notes.locator(".ahead"), notes.locator(".elapsed")
    expect(ahead).to_have_text("Break in 3 slides. Optional part of 2 slides in 4 slides.")
    tab.press("k")
    assert tab.place == "1"
    turn_to(tab, "4")
    expect(ahead).to_have_text("Optional part of 2 slides next. K skips it.")
    notes.keyboard.press("k")
    expect(notes.locator(".place")).to_have_text("7 / 7 · 7.3 Last")
    expect(notes.locator("header time")).to_have_text(re.compile(r"\d:\d\d"))
    tab.page.evaluate("() => { const later = Date.now() + 6e6; Date.now = () => later }")
    expect(elapsed).to_have_text(re.compile(r"^1\d\d:\d\d elapsed"))
    elapsed.click()
    expect(elapsed).to_have_text("0:00 elapsed")
    notes.close()
