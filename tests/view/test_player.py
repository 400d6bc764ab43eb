"""The live renderer in a real JupyterLab: mouse, keys, themes, errors, and its still twin."""

import base64
import io
import json

import nbformat
import numpy as np
import pytest
from PIL import Image, ImageFilter
from playwright.sync_api import expect

from kinlib.view._render.figures import pixels

pytestmark = [pytest.mark.browser, pytest.mark.firefox]
expect.set_options(timeout=60_000)

DEMO = """
import time
import numpy as np
from kinlib import Scene, explore
from kinlib.planar import FourBar
from kinlib.view import Handle, Presets, draw_fourbar

def demo(a2=1.0, point=(6.0, 3.0), slow=0.0):
    time.sleep(slow)
    linkage = FourBar(4, a2, 3.5, 3)
    posture = linkage.solve(np.radians(np.arange(360)))
    said = f"{linkage.kind} {a2:.1f} at {point[0]:.1f} {point[1]:.1f}"
    scene = Scene(said, frames=np.arange(360), label="ψ", unit="°", start=90, height=300)
    view = scene.panel(xlim=(-2, 8), ylim=(-3.7, 3.7))
    draw_fourbar(view, posture, point=(2, 0.5), labels=True)
    view.grip(posture.input_pin)
    view.dot(point)
    view.regions([[0, 1], [1, 2]], [None, "sky", "yellow"], extent=(5, 7, -3, -1))
    scene.plot(ylim=(0, 180)).curve(np.degrees(posture.output_angle), label="<b>φ</b>")
    return scene

def solids():
    scene = Scene("Solids.")
    view = scene.space()
    view.floor(4)
    view.axes()
    view.box((1, 1, 1), center=(1, 1, 0.5))
    view.cylinder((-1, 0, 0), (-1, 0, 1), 0.3, color="green")
    view.bar((-1, 0, 0.5), (1, 2, 0.8), color="input")
    view.helix((0, -1, 0), (0, -1, 2), 0.3)
    view.axis((0, -1, 0), (0, 0, 1))
    return scene

def hops(seconds):
    x = np.array([1, 2, 3, 4, 5, 11, 12, 13, 14, 15])
    scene = Scene("A dot that glides and jumps.", frames=10, seconds=seconds, height=100)
    scene.panel(xlim=(0, 16), ylim=(-0.5, 0.5)).dot(np.c_[x, 0 * x])
    return scene
"""
CELLS = [
    DEMO,
    "explore(demo, a2=(0.5, 12.0, 0.1), point=Handle(), p=Presets({'Flat': {'a2': 2.5}}))",
    "solids()",
    "explore(lambda a2=0.5: demo(a2, slow=0.1), a2=(0.5, 3.0, 0.01))",
    "hops(seconds=1.5)",
    "hops(seconds=3)",
]


@pytest.fixture(scope="module")
def tab(lab, browser):
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, lab.folder / "player.ipynb")
    with lab.open(browser, "player.ipynb", device_scale_factor=2) as tab:
        tab.run_all()
        yield tab
        assert tab.errors == []


@pytest.fixture
def cell(tab):
    cell = tab.cell(1)
    cell.get_by_role("button", name="Reset", exact=True).click()
    tab.page.wait_for_timeout(300)
    tab.wait_for_kernel()
    expect(cell.locator("canvas")).to_have_attribute("aria-label", "crank-rocker 1.0 at 6.0 3.0")
    expect(cell.locator(".kinlib-readout")).to_have_text("ψ = 90°")
    return cell


def image(tab, canvas):
    return Image.open(io.BytesIO(base64.b64decode(tab.pixels(canvas).split(",")[1]))).convert("RGB")


def type_value(cell, value):
    cell.locator(".widget-readout").fill(str(value))
    cell.locator(".widget-readout").press("Enter")


def on_page(canvas, x, y):
    box = canvas.bounding_box()
    return box["x"] + x * box["width"] / 800, box["y"] + y * box["width"] / 800


@pytest.mark.parametrize(("index", "function"), [(1, "demo"), (2, "solids")])
def test_both_renderers_paint_the_same_picture(tab, cell, index, function):
    exec(DEMO, namespace := {})
    live, still = (
        image(tab, tab.cell(index).locator("canvas")),
        pixels(namespace[function]().figure(), 2),
    )
    assert live.width == 2 * tab.cell(index).locator(".kinlib-stage").evaluate("e => e.clientWidth")
    size = 400, still.height // 4
    one, other = (
        np.array(p.resize(size).filter(ImageFilter.BoxBlur(1)), float) for p in (live, still)
    )
    inked, differing = (np.sum(np.abs(one - x).max(axis=-1) > 50) for x in (255, other))
    assert differing < 0.05 * inked


def test_it_waits_until_played_and_then_plays_by_keys(tab, cell):
    canvas, readout = cell.locator("canvas"), cell.locator(".kinlib-readout")
    for key, angle in ("ArrowRight", 91), ("Home", 0), ("ArrowLeft", 359), ("End", 359):
        canvas.press(key)
        expect(readout).to_have_text(f"ψ = {angle}°")
    canvas.press("Space")
    expect(readout).not_to_have_text("ψ = 359°")
    canvas.press("Space")
    expect(cell.get_by_role("button", name="Play")).to_be_visible()


@pytest.mark.parametrize(("index", "glides"), [(4, True), (5, False)])
def test_playing_glides_between_quick_frames_but_not_across_a_jump(tab, index, glides):
    cell = tab.cell(index)
    cell.locator("canvas").scroll_into_view_if_needed()
    places = cell.evaluate("""cell => new Promise(resolve => {
        const [pen, seen] = [cell.querySelector("canvas").getContext("2d"), []];
        const [button, scrubber] = cell.querySelectorAll(".kinlib-play, .kinlib-scrubber");
        let [laps, frame] = [0, 0];
        pen.arc = (x) => {
            seen.push(x / 50);
            [laps, frame] = [laps + (scrubber.valueAsNumber < frame), scrubber.valueAsNumber];
            if (laps === 2) setTimeout(() => {
                if (button.textContent === "Pause") button.click();
                resolve(seen);
            });
        };
        button.click();
    })""")
    places = np.round(places, 3)
    assert np.any(places % 1) == glides and places[-1] % 1 == 0  # It pauses on a true frame.
    assert not np.any((places > 5) & (places < 11))


def test_the_crank_and_the_plot_scrub_when_dragged(tab, cell):
    canvas, mouse = cell.locator("canvas"), tab.page.mouse
    canvas.hover()
    mouse.move(*on_page(canvas, 80, 112))  # The input pin, at 40 page units to a unit of length.
    mouse.down()
    mouse.move(*on_page(canvas, 40, 152), steps=3)
    mouse.up()
    scrubber = cell.locator(".kinlib-scrubber")
    assert abs(int(scrubber.input_value()) - 180) < 12
    mouse.click(*on_page(canvas, 700, 150))
    assert abs(int(scrubber.input_value()) - 271) < 6


def test_a_slider_crosses_the_classes_and_comes_back_to_its_first_picture(tab, cell):
    canvas, other = cell.locator("canvas"), tab.cell(3).locator("canvas")
    first, untouched = tab.pixels(canvas), tab.pixels(other)
    tab.cell(1)
    for a2, kind in (2.4, "crank-rocker"), (2.5, "change-point"), (2.8, "triple-rocker"):
        type_value(cell, a2)
        expect(canvas).to_have_attribute("aria-label", f"{kind} {a2} at 6.0 3.0")
    type_value(cell, 1)
    tab.wait_for_pixels(canvas, first, same=True)
    assert tab.pixels(other) == untouched


def test_an_error_is_a_message_that_the_next_good_value_clears(tab, cell):
    height = cell.bounding_box()["height"]
    type_value(cell, 12)
    expect(cell.locator(".kinlib-message")).to_contain_text("cannot close a loop")
    assert cell.bounding_box()["height"] == height
    cell.get_by_role("button", name="Flat").click()
    expect(cell.locator(".kinlib-message")).to_be_hidden()


def test_a_handle_follows_the_mouse_and_the_keys(tab, cell):
    canvas, handle = cell.locator("canvas"), cell.locator(".kinlib-handle")
    unit = 40 * canvas.bounding_box()["width"] / 800
    tab.drag(handle, -2 * unit, unit)
    expect(canvas).to_have_attribute("aria-label", "crank-rocker 1.0 at 4.0 2.0")
    handle.press("ArrowUp")
    expect(canvas).to_have_attribute("aria-label", "crank-rocker 1.0 at 4.0 2.1")


def test_space_orbits_zooms_and_resets(tab):
    cell = tab.cell(2)
    canvas = cell.locator("canvas")
    seen = [tab.pixels(canvas)]
    tab.drag(canvas, 60, 20)
    seen.append(tab.pixels(canvas))
    cell.get_by_role("button", name="Zoom in").click()
    seen.append(tab.pixels(canvas))
    canvas.press("ArrowUp")
    assert len({*seen, tab.pixels(canvas)}) == 4
    cell.get_by_role("button", name="Reset the view").click()
    assert tab.pixels(canvas) == seen[0]


def test_a_flood_of_moves_drops_stale_values_and_never_blanks(tab):
    cell = tab.cell(3)
    canvas = cell.locator("canvas")
    canvas.evaluate(
        """canvas => new MutationObserver(() => (window.seen ??= []).push([
            canvas.ariaLabel, canvas.height, new Set(canvas.getContext("2d")
                .getImageData(0, canvas.height / 2, canvas.width, 1).data).size
        ])).observe(canvas, { attributeFilter: ["aria-label"] })"""
    )
    cell.locator(".noUi-handle").evaluate(
        """knob => { for (let i = 0; i < 250; i++)
            knob.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" })) }"""
    )
    expect(canvas).to_have_attribute("aria-label", "triple-rocker 3.0 at 6.0 3.0")
    _, heights, shades = zip(*tab.page.evaluate("window.seen"))
    assert len(heights) < 10 and len(set(heights)) == 1 and min(shades) > 5


def test_saving_keeps_the_still_pictures_and_no_dead_widgets(tab, lab):
    tab.command("docmanager:save")
    saved = json.loads((lab.folder / "player.ipynb").read_text("utf-8"))
    kinds = [set(cell["outputs"][0]["data"]) for cell in saved["cells"][1:]]
    assert kinds == [{"image/png", "text/plain"}] * (len(CELLS) - 1)


def test_it_follows_the_theme(tab, cell):
    canvas = cell.locator("canvas")
    light = tab.pixels(canvas)
    assert image(tab, canvas).getpixel((1, 1)) == (255, 255, 255)
    tab.command("apputils:change-theme", {"theme": "JupyterLab Dark"})
    tab.wait_for_pixels(canvas, light)
    assert image(tab, canvas).getpixel((1, 1)) == (17, 17, 17)
