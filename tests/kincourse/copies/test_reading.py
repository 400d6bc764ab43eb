"""A chapter is alive when it is opened. Nothing else runs unasked, and reading changes nothing."""

import io
import os
import sys

import nbformat
import pytest
from nbformat.sign import NotebookNotary
from PIL import Image

from tests.lab import Tab, any_port, running

pytestmark = pytest.mark.browser
CHAPTER = "notebooks/00_crank.ipynb"
FILM, DEMO, STILL, PHOTO = range(2, 6)
LAPTOP = {"viewport": {"width": 1366, "height": 650}}
KERNEL = f"{Tab.PANEL}.sessionContext.session.kernel"


def move_the_slider(tab):
    cell = tab.cell(DEMO)
    cell.locator(".noUi-handle").wait_for()
    before = tab.pixels(cell.locator("canvas"))
    tab.slide(cell.locator(".noUi-handle"))
    tab.wait_for_pixels(cell.locator("canvas"), before)


def see_it_play(tab):
    canvas = tab.cell(FILM).locator("canvas")
    tab.wait_for_pixels(canvas, tab.pixels(canvas))


def cells_run(tab):
    """Asked of the kernel itself, behind whatever it has been sent."""
    script = f"{KERNEL}.requestExecute({{code: 'pass'}}).done.then(r => r.content.execution_count)"
    return tab.page.evaluate(script) - 1


def wait_for_kernels(tab, *numbers):
    """Until the server has a kernel for these chapters, and for no other."""
    script = """async (wanted) => {
        const { sessions } = jupyterapp.serviceManager;
        for (let tries = 0; tries < 900; tries++) {
            await sessions.refreshRunning();
            var paths = [...sessions.running()].map(({ path }) => path).sort();
            if (String(paths) === String(wanted)) break;
            await new Promise((resolve) => setTimeout(resolve, 100));
        }
        return paths;
    }"""
    wanted = [f"notebooks/0{number}_crank.ipynb" for number in numbers]
    assert tab.page.evaluate(script, wanted) == wanted


def test_it_moves_before_python_does_and_the_reader_is_not_disturbed(small_lab, browser):
    (gate := small_lab.folder / "notebooks/wait").touch()
    delivered = (small_lab.folder / CHAPTER).read_bytes()
    with small_lab.open(browser, **LAPTOP) as tab:
        tab.page.get_by_text("Begin: A crank").click()
        see_it_play(tab)
        demo = tab.cell(DEMO)
        demo.get_by_text("Python is starting").wait_for()
        scrubber = demo.locator(".kinlib-stored .kinlib-scrubber")
        scrubber.hover()
        tab.page.mouse.down()
        frame, place, height = scrubber.input_value(), *measure(demo)
        gate.unlink()
        demo.locator(".kinlib-arriving canvas").wait_for(state="attached")
        tab.page.locator("[data-kinlib=resting]").wait_for()
        assert scrubber.is_visible() and frame != "0"  # It is not taken from under the mouse.
        tab.page.mouse.up()
        demo.locator(".noUi-handle").wait_for()
        assert demo.locator(".kinlib-scrubber").input_value() == frame
        assert measure(demo) == pytest.approx((place, height), abs=1)
        move_the_slider(tab)

        tab.page.evaluate(f"({Tab.PANEL}.content).widgets[1].inputHidden = true")
        assert not tab.page.evaluate(f"{Tab.PANEL}.model.dirty")
        tab.command("application:close")
        wait_for_kernels(tab)
        assert (small_lab.folder / CHAPTER).read_bytes() == delivered and tab.errors == []


def measure(cell):
    box = cell.locator(".kinlib-picture").bounding_box()
    return box["y"], box["height"]


def test_it_outlives_a_restart_a_reload_and_a_reopening(small_lab, browser):
    path = "notebooks/01_crank.ipynb"
    with small_lab.open(browser, path, **LAPTOP) as tab:
        tab.wait_until_alive()
        tab.run_all()  # The outputs now name widgets, which the restart ends.
        tab.command("docmanager:save")
        assert b"widget-view" not in (small_lab.folder / path).read_bytes()
        old = tab.cell(DEMO).locator(".noUi-handle").element_handle()
        tab.page.evaluate(f"{Tab.PANEL}.sessionContext.restartKernel()")
        old.wait_for_element_state("hidden")
        move_the_slider(tab)
        tab.page.reload()
        tab.wait_for_kernel()
        see_it_play(tab)
        move_the_slider(tab)
        tab.command("application:close")
        wait_for_kernels(tab)
        tab.command("docmanager:open", {"path": path})
        move_the_slider(tab)


def test_kernels_do_not_pile_up_and_one_with_work_in_it_is_kept(small_lab, browser):
    with small_lab.open(browser, CHAPTER, **LAPTOP) as tab:
        tab.wait_until_alive()
        assert cells_run(tab) == 5  # To ask is to run something of one's own.
        for number in range(1, 5):
            tab.command("docmanager:open", {"path": f"notebooks/0{number}_crank.ipynb"})
            tab.wait_until_alive()
        wait_for_kernels(tab, 0, 2, 3, 4)
        tab.page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
        saved = """async () => {
            const id = location.pathname.split("/")[3];
            const { workspaces } = jupyterapp.serviceManager;
            const saved = async () => JSON.stringify(await workspaces.fetch(id));
            while (!(await saved()).includes("04_crank")) await new Promise(requestAnimationFrame);
        }"""
        tab.page.evaluate(saved)
        tab.page.reload()  # As on the next day.
        tab.wait_until_alive()
        assert tab.page.locator(".jp-NotebookPanel").count() == 5
        wait_for_kernels(tab, 4)


@pytest.mark.parametrize("path", ["notebooks/02_crank.ipynb", "exercises/02_crank.ipynb"])
def test_an_edited_chapter_or_another_notebook_waits_for_one_click(small_lab, browser, path):
    file, notebook = small_lab.folder / path, nbformat.read(small_lab.folder / CHAPTER, 4)
    if path.startswith("notebooks"):
        notebook.cells[STILL].source = "1 / 0"
    file.parent.mkdir(exist_ok=True)
    nbformat.write(notebook, file)
    try:
        with small_lab.open(browser, path, **LAPTOP) as tab:
            see_it_play(tab)
            button = tab.cell(DEMO).get_by_role("button", name="Run this notebook")
            button.wait_for()
            assert cells_run(tab) == 0 and not tab.page.evaluate(f"{Tab.PANEL}.model.dirty")
            button.click()
            move_the_slider(tab)
            if path.startswith("notebooks"):
                tab.cell(STILL).get_by_text("division by zero").wait_for()
            else:
                tab.cell(STILL).locator(".cm-content").press_sequentially(" ")
            assert tab.page.evaluate(f"{Tab.PANEL}.model.dirty")
    finally:
        file.write_bytes((small_lab.folder / CHAPTER).read_bytes())


def test_odd_stored_data_is_a_still_or_text_and_the_dark_theme_spares_a_photo(small_lab, browser):
    notebook = nbformat.read(small_lab.folder / CHAPTER, 4)
    film, demo = (notebook.cells[index].outputs[0].metadata.kinlib for index in (FILM, DEMO))
    film.page = film.page[:100]
    demo.layout.children[1].children[0].label = "<b>bold</b>"
    nbformat.write(notebook, small_lab.folder / "odd.ipynb")
    with small_lab.open(browser, "odd.ipynb", **LAPTOP) as tab:
        tab.cell(DEMO).get_by_text("<b>bold</b>", exact=True).wait_for()
        tab.page.evaluate("document.body.dataset.jpThemeLight = 'false'")
        corners = []
        for index in FILM, STILL, PHOTO:
            shot = tab.cell(index).locator(".jp-RenderedImage img").screenshot()
            corners.append(Image.open(io.BytesIO(shot)).convert("L").getpixel((5, 5)))
        assert corners == pytest.approx([17, 17, 255], abs=2) and tab.errors == []


@pytest.mark.parametrize("program", ["notebook", "jupyterlab"])
def test_plain_jupyter_reopens_a_saved_chapter_with_its_pictures(
    program, small_course, browser, tmp_path
):
    pytest.importorskip(program)
    notebook = nbformat.read(small_course / CHAPTER, 4)
    # As a release that had no cure for it saved this demo.
    view = {"version_major": 2, "version_minor": 0, "model_id": "gone"}
    notebook.cells[DEMO].outputs[0].data["application/vnd.jupyter.widget-view+json"] = view
    nbformat.write(notebook, file := tmp_path / "saved.ipynb")
    flags = "--no-browser", "--allow-root", "--expose-app-in-browser", "--ip=127.0.0.1", any_port()
    options = {"env": os.environ | {"JUPYTER_TOKEN": (token := os.urandom(16).hex())}}
    command, address = [sys.executable, "-m", program, *flags], r"http://127.0.0.1:\d+"
    with (
        running(command, tmp_path / "log", address, 300, cwd=tmp_path, **options) as (_, found),
        browser.new_context(**LAPTOP) as window,
    ):
        tab, route = Tab(window.new_page()), "notebooks" if program == "notebook" else "lab/tree"
        tab.page.goto(f"{found[0]}/{route}/saved.ipynb?token={token}")
        tab.wait_for_kernel()
        tab.run_all()
        move_the_slider(tab)
        tab.command("docmanager:save")
        assert b"widget-view" not in file.read_bytes()  # So any front end shows the PNG.

        nbformat.write(notebook, file)
        notary = NotebookNotary(data_dir=str(tmp_path / "jupyter_data_dir"))
        notary.sign(nbformat.read(file, 4))  # Only in a trusted notebook is a widget tried.
        notary.store.close()
        tab.page.reload()
        tab.wait_for_kernel()
        assert tab.page.evaluate(f"{Tab.PANEL}.model.cells.get({DEMO}).trusted")
        see_it_play(tab)
        tab.cell(DEMO).get_by_role("button", name="Run this notebook").click()
        move_the_slider(tab)
        assert tab.page.locator(".kinlib-home").count() == 0
