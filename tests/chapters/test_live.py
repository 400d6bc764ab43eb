"""Each chapter as a student opens it, on a laptop. Stills hide dead demos: pixels must move."""

import pytest

from tests.course_files import CHAPTERS, cells

pytestmark = pytest.mark.browser
# With reduced motion nothing plays by itself, so only the mouse can change a picture.
LAPTOP = {"viewport": {"width": 1366, "height": 650}, "reduced_motion": "reduce"}
# A point in view where the picture offers its mechanism to the mouse.
GRIP = """(canvas) => {
    const { left, top, right, bottom } = canvas.getBoundingClientRect();
    const found = {};
    for (let clientY = top + 8; clientY < bottom; clientY += 8) {
        for (let clientX = left + 8; clientX < right; clientX += 8) {
            canvas.dispatchEvent(new PointerEvent("pointermove", { clientX, clientY }));
            if (document.elementFromPoint(clientX, clientY) !== canvas) continue;
            (found[canvas.style.cursor] ??= []).push([clientX, clientY]);
        }
    }
    const points = found.grab ?? [];
    return points[points.length >> 1];
}"""


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_it_opens_on_a_machine_to_drag_and_its_demos_answer_the_mouse(chapter, lab, browser):
    demos = sum("explore(" in cell["source"] for cell in cells("notebooks", chapter, "code"))
    with lab.open(browser, f"notebooks/{chapter}.ipynb", **LAPTOP) as tab:
        drag_the_first_machine(tab)
        tab.wait_until_alive()
        moved = 0
        for cell in tab.cells_with_widgets():
            cell.locator(".kinlib-stored .kinlib-demo").first.wait_for(state="detached")
            canvas = cell.locator(".kinlib-canvas").first
            assert cell.locator(".kinlib-message").first.inner_text() == ""
            if cell.locator(".kinlib-demo").count():
                assert_it_fits(tab, cell)
                before = tab.pixels(canvas)
                move_a_control(tab, cell)
                tab.wait_for_pixels(canvas, before)
                moved += 1
        assert moved == demos > 0
        assert not tab.page.evaluate(f"{tab.PANEL}.model.dirty")  # As a cell that failed would.
        assert tab.errors == []


def assert_it_fits(tab, cell):
    pane = tab.page.locator(".jp-Notebook").bounding_box()
    demo, picture = (cell.locator(part).last.bounding_box() for part in (".kinlib-demo", "canvas"))
    words = cell.locator("canvas").last.get_attribute("aria-label")
    assert demo["height"] <= pane["height"] and picture["width"] >= 640, words


def drag_the_first_machine(tab):
    picture = tab.page.locator(".kinlib-picture").first
    picture.locator("canvas").first.wait_for()
    if picture.locator(".kinlib-demo").count():
        picture.locator(".kinlib-stored").wait_for(state="detached")
    canvas, mouse = picture.locator("canvas"), tab.page.mouse
    box, pane = canvas.bounding_box(), tab.page.locator(".jp-Notebook").bounding_box()
    assert box["y"] + 0.85 * box["height"] < pane["y"] + pane["height"], "It is below the screen."
    before = tab.pixels(canvas)
    if picture.locator(".kinlib-handle").count():
        tab.drag(picture.locator(".kinlib-handle").first, 15, 15)
    else:
        grip = canvas.evaluate(GRIP)
        assert grip, "Nothing in the first picture can be dragged."
        mouse.move(*grip)
        mouse.down()
        for right, down in (
            (60, 0),
            (0, -60),
            (-60, 0),
            (0, 60),
        ):  # It may be at one end of a stroke.
            mouse.move(grip[0] + right, grip[1] + down, steps=3)
            if tab.pixels(canvas) != before:
                break
        mouse.up()
    tab.wait_for_pixels(canvas, before)


def move_a_control(tab, cell):
    if cell.locator(".noUi-handle").count():
        tab.slide(cell.locator(".noUi-handle").first)
    elif cell.locator(".kinlib-handle").count():
        tab.drag(cell.locator(".kinlib-handle").first, 15, 15, steps=2)
    elif cell.locator("select").count():
        menu = cell.locator("select").first
        menu.select_option(index=int(menu.evaluate("menu => menu.selectedIndex") == 0))
    else:
        cell.locator("input[type=checkbox]").first.click()
