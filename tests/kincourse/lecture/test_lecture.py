"""`kinlib lecture` as a lecturer uses it, on a small chapter with some faults planted."""

import contextlib
import http.client
import re
import signal
import socket
import sys
from urllib.parse import urlsplit

import nbformat
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from kincourse.cli import main
from kincourse.copies.deliver import deliver
from kincourse.lecture.command import configure, find_chapter
from kincourse.material import course_files
from tests.lecture import hall, present

pytestmark = pytest.mark.firefox

PREDICT = "**Predict.** Is $x^2<0$?\n\n<details><summary>Answer</summary>\n\nNever.\n\n</details>"
DEMO = """
import numpy as np
from kinlib import Scene, explore
from kinlib.view import Presets

def crank(length=2.0, ghost=False, hue="red"):
    turn = np.radians(np.arange(360))
    scene = Scene("A crank.", frames=360, height=480)
    tip = length * np.stack([np.cos(turn), np.sin(turn)], axis=-1)
    scene.panel(xlim=(-4, 4), ylim=(-4, 4)).link((0, 0), tip, color=hue)
    return scene

cases = Presets({"Long": {"length": 3}})
explore(crank, length=(1, 3, 0.1), ghost=False, hue=["red", "blue"], cases=cases)
"""
CELLS = [
    (new_markdown_cell, "slide", "# 7. Small\n\nA chapter."),
    (new_markdown_cell, "", "## 7.1 Squares\n\nSay this about $y_1$ aloud." + "\n\nMore." * 30),
    (new_markdown_cell, "slide", PREDICT),
    (new_code_cell, "slide", DEMO),
    (new_code_cell, "slide", "1 / 0"),
    (new_markdown_cell, "slide", "Too many words. " * 200),
    (new_markdown_cell, "slide", r"$\nonsense$"),
    (new_code_cell, "slide", "Scene('Tall.', height=900)"),
    (new_code_cell, "slide", "print('The end, after a failure.')"),
]


def write(folder, name, cells):
    made = [new(text, metadata={"slideshow": {"slide_type": kind}}) for new, kind, text in cells]
    (folder / "notebooks").mkdir(exist_ok=True)
    nbformat.write(new_notebook(cells=made), folder / "notebooks" / f"{name}.ipynb")


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lecture")
    write(folder, "07_small", CELLS)
    write(folder, "08_plain", [(new_markdown_cell, "", "No slides.")])
    (folder / "notebooks" / "09_broken.ipynb").write_text("{")
    return folder


@pytest.fixture(scope="module")
def server(course):
    """Started on a port that is taken."""
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        with present(course, "7", f"--port={port}") as url:
            yield url, port


@pytest.fixture(scope="module")
def opened(browser, server):
    with hall(browser, server[0]) as tab:
        yield tab


@pytest.fixture
def tab(opened):
    opened.press("Escape", "Home")
    yield opened
    assert opened.errors == []


def ours(word):
    return [p for p in psutil.Process().children(True) if word in " ".join(p.cmdline())]


@pytest.mark.parametrize(
    "words, message",
    [
        (["99"], "no chapter 99. The chapters are: 07_small, 08_plain"),
        ([], "Name a chapter, before any flag: 07_small, 08_plain"),
        (["--no-browser", "7"], "before any flag"),
        (["plain"], "08_plain.ipynb has no slides"),
        (["mine.ipynb"], "There is no"),
        (["8"], "has no slides"),
        (["9"], "is not a notebook that can be read"),
    ],
)
def test_a_chapter_that_cannot_be_shown_is_explained(course, words, message, monkeypatch, capsys):
    monkeypatch.chdir(course)
    assert main(["lecture", *words]) == 1
    assert message in capsys.readouterr().err


def test_a_lecturers_own_version_is_pointed_out_and_can_be_named(tmp_path, capsys):
    write(tmp_path, "07_small", CELLS)
    deliver(course_files(tmp_path), tmp_path / "my-course")
    assert find_chapter(tmp_path, "7") == tmp_path / "notebooks/07_small.ipynb"
    assert capsys.readouterr().out == ""
    write(tmp_path / "my-course", "07_small", [(new, "slide", text) for new, _, text in CELLS])
    find_chapter(tmp_path, "7")
    own = capsys.readouterr().out.partition("present ")[2].strip()
    assert find_chapter(tmp_path, own) == tmp_path / "my-course/notebooks/07_small.ipynb"


def test_without_voila_it_says_what_to_install(course, monkeypatch):
    monkeypatch.setitem(sys.modules, "voila.app", None)
    with pytest.raises(ValueError, match="python start.py lecture"):
        configure(course / "notebooks" / "07_small.ipynb", [])


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("address", ["0.0.0.0", "", "::"])
def test_an_address_beyond_loopback_is_refused_before_listening(course, address, monkeypatch):
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    with pytest.raises(ValueError, match="listens only on this computer"):
        configure(course / "notebooks" / "07_small.ipynb", [f"--Voila.ip={address}"])


def test_a_busy_port_gets_another_on_loopback_under_no_other_name(server):
    port = urlsplit(server[0]).port
    assert port != server[1]
    (process,) = ours("lecture 7")
    listening = [c.laddr for c in process.net_connections() if c.status == psutil.CONN_LISTEN]
    assert listening == [("127.0.0.1", port)]
    connection = http.client.HTTPConnection("127.0.0.1", port)
    connection.request("GET", "/", headers={"Host": "elsewhere.invalid"})
    assert connection.getresponse().status == 403
    connection.close()


@pytest.mark.browser
@pytest.mark.parametrize(
    "ahead, back", [("ArrowRight", "ArrowLeft"), ("PageDown", "PageUp"), ("Space", "ArrowUp")]
)
def test_keys_step_and_an_answer_waits_for_one(tab, ahead, back):
    answer, seen = tab.page.get_by_text("Never."), []
    for key in back, ahead, ahead, ahead, back, back, "End", ahead:
        tab.press(key)
        seen.append(tab.place + "!" * answer.is_visible())
    assert seen == ["1", "2", "2.1!", "3", "2.1!", "2", "8", "8"]


@pytest.mark.browser
def test_a_focused_slider_keeps_the_arrows_but_not_the_clicker(tab):
    tab.press(*["PageDown"] * 3)
    canvas, slider = tab.slide.locator("canvas"), tab.slide.locator(".noUi-handle")
    tab.settle()
    start = tab.pixels(canvas)
    slider.focus()
    tab.press("ArrowRight")
    tab.wait_for_pixels(canvas, start)
    assert (tab.place, slider.get_attribute("aria-valuenow")) == ("3", "2.1")
    tab.press("PageDown")
    assert tab.place == "4"
    tab.press("ArrowLeft")
    assert (tab.place, slider.get_attribute("aria-valuenow")) == ("3", "2.1")
    tab.slide.locator(".kinlib-scrubber").focus()
    tab.press("ArrowRight", "r")
    tab.wait_for_pixels(canvas, start, same=True)
    assert tab.place == "3"


@pytest.mark.browser
def test_a_preset_play_and_reset(tab):
    tab.press(*["PageDown"] * 3)
    canvas = tab.slide.locator("canvas")
    tab.settle()
    start = tab.pixels(canvas)
    for change in tab.slide.get_by_role("button", name="Long").click, lambda: tab.press("p"):
        change()
        tab.wait_for_pixels(canvas, start)
        tab.press("r")
        tab.wait_for_pixels(canvas, start, same=True)


@pytest.mark.browser
def test_code_notes_help_and_black_are_each_a_key_away(tab):
    tab.press("PageDown")
    for key, selector in ("n", "text=aloud"), ("?", "#help"), (".", "#black"):
        assert not tab.page.locator(selector).is_visible()
        tab.press(key)
        assert tab.page.locator(selector).is_visible()
    tab.press("PageDown")
    assert tab.place == "2" and not tab.page.locator("#black").is_visible()
    tab.press("PageDown", "PageDown", "c")
    assert "def crank(" in tab.page.locator("#code").inner_text()
    tab.press("n")
    assert tab.page.locator("#notes").inner_text().strip() == "This slide has no notes."


@pytest.mark.browser
def test_notes_in_a_second_window_follow_and_steer(tab):
    with tab.page.expect_popup() as popup:
        tab.press("s")
    assert not popup.value.get_by_text("aloud").is_visible()
    popup.value.keyboard.press("PageDown")
    assert tab.place == "2" and popup.value.get_by_text("aloud").is_visible()
    assert not tab.page.get_by_text("aloud").is_visible()
    place, coming = (popup.value.locator(part) for part in (".place", "#notes > footer"))
    assert place.inner_text() == "2 / 8 · 7.1 Squares"
    assert "Never." in coming.inner_text() and not tab.page.get_by_text("Never.").is_visible()
    assert coming.evaluate("part => part.getBoundingClientRect().bottom <= innerHeight + 1")
    popup.value.keyboard.press("PageDown")
    assert " ".join(coming.inner_text().split()) == "Next: 7.1 Squares A crank."
    popup.value.close()


@pytest.mark.browser
def test_the_overview_jumps_by_key_or_by_click(tab):
    tab.press("o", "ArrowDown", "ArrowRight", "Enter")
    assert tab.place == "7"
    tab.press("o")
    tab.page.locator(".frame").nth(2).click()
    assert tab.place == "3" and tab.faults() == []


@pytest.mark.browser
def test_full_screen(tab):
    for key, state in ("f", "!!"), ("F5", "!"):
        tab.press(key)
        tab.page.wait_for_function(f"{state}document.fullscreenElement")


@pytest.mark.browser
def test_the_walk_finds_each_planted_fault_and_no_other(tab):
    faults = {number: " ".join(tab.faults()) for number in tab.walk()}
    assert [number for number, words in faults.items() if words] == [4, 5, 6, 7]
    assert "ZeroDivisionError" in faults[4] and "words shrink" in faults[5]
    assert "equation is faulty" in faults[6] and "picture shrinks" in faults[7]
    assert "off the screen" not in " ".join(faults.values())
    assert "The end, after a failure." in tab.slide.inner_text()


@pytest.mark.browser
def test_it_prints_a_page_a_slide_with_the_demo_as_a_picture(tab, browser):
    if browser.browser_type.name != "chromium":
        pytest.skip("Playwright takes the page's own size only from Chromium.")
    tab.press("o")
    pdf = tab.page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type /Page\b", pdf)) == 8
    assert set(re.findall(rb"/MediaBox \[(.*?)\]", pdf)) == {b"0 0 960 540"}
    assert len(re.findall(rb"/Subtype /Image", pdf)) >= 2


@pytest.mark.browser
def test_a_reload_returns_to_the_same_step_and_leaves_no_kernel_behind(tab):
    tab.press("PageDown", "PageDown")
    (kernel,) = ours(tab.page.evaluate("jupyterapp.widgetManager.kernel.id"))
    tab.page.reload(wait_until="commit")
    tab.wait_until_live()
    assert tab.place == "2.1" and tab.page.get_by_text("Never.").is_visible()
    kernel.wait(60)


@pytest.mark.browser
def test_a_stopped_server_is_announced_beside_a_demo_and_the_slides_go_on(
    browser, course, tmp_path
):
    with contextlib.ExitStack() as window:
        with present(tmp_path, "7", cwd=course) as url:
            tab = window.enter_context(hall(browser, url))
            notice = tab.page.get_by_text("Python has stopped")
            tab.press(*["PageDown"] * 3)
            assert not notice.is_visible()
        notice.wait_for()
        canvas = tab.slide.locator("canvas")
        start = tab.pixels(canvas)
        tab.press("p")
        tab.wait_for_pixels(canvas, start)
        tab.press("PageDown")
        assert tab.place == "4" and not notice.is_visible()
    log = (tmp_path / "lecture.log").read_text("utf-8")
    assert "is not trusted" not in log and "without encryption" not in log
