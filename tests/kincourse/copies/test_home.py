"""The home page: what the server reads in a copy, and what the student sees and clicks."""

import base64
import io
import json
import zipfile

import pytest
from PIL import Image
from playwright.sync_api import expect

from kincourse.copies.progress import chapters_in
from tests.course_files import CHAPTERS, ROOT, cells

SHEET = "exercises/01_grashof.ipynb"


def sheet(*tasks):
    """Each task is its points, and what its graded cell shows."""
    made = []
    for number, (points, shown) in enumerate(tasks, 1):
        outputs = [{"data": {"text/plain": [shown]}}] if shown else []
        graded = {"nbgrader": {"grade": True, "points": points}}
        made.append({"cell_type": "markdown", "source": f"## {number}. Task ({points} points)"})
        made.append({"cell_type": "code", "metadata": graded, "outputs": outputs})
    return json.dumps({"cells": made})


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content)


def test_every_chapter_has_a_title_words_and_a_picture():
    found = chapters_in(ROOT)
    assert [chapter["path"] for chapter in found] == [f"notebooks/{n}.ipynb" for n in CHAPTERS]
    for number, chapter in enumerate(found):
        assert chapter["title"].startswith(f"{number}. ") and 15 < len(chapter["question"]) < 250
        picture = Image.open(io.BytesIO(base64.b64decode(chapter["picture"])))
        assert picture.width <= 560 and len(picture.getcolors(10**6)) > 50


def test_the_question_is_the_first_that_is_asked(tmp_path):
    opening = {"cell_type": "markdown", "source": ["# 7. *Gears*\n", "\nIt is 1.5 m.\nWhy? How?"]}
    write(tmp_path, {"notebooks/07_a.ipynb": json.dumps({"cells": [opening]})})
    shown = {"path": "notebooks/07_a.ipynb", "title": "7. Gears", "question": "Why?", "sheets": []}
    assert chapters_in(tmp_path) == [shown]


def test_marks_are_those_saved_and_a_damaged_file_is_named(tmp_path):
    tasks = (2, "2"), (3, "1.5"), (1, None), (1, "nan"), (1, "oops"), (1, "-4"), (1, "99")
    files = {"notebooks/01_a.ipynb": "{", "exercises/problems/01_a.ipynb": "[]"}
    write(tmp_path, files | {"exercises/01_a.ipynb": sheet(*tasks)})
    (chapter,) = chapters_in(tmp_path)
    problems, exercises = chapter["sheets"]
    assert chapter["damaged"] and chapter["title"] == "01_a" and problems["damaged"]
    assert [task["earned"] for task in exercises["tasks"]] == [2, 1.5, 0, 0, 0, 0, 1]
    assert exercises["tasks"][1] == {"cell": 2, "title": "2. Task", "points": 3, "earned": 1.5}


def test_a_released_sheet_shows_its_marks(tmp_path):
    (archive,) = (ROOT / "tests/released").glob("*.zip")
    with zipfile.ZipFile(archive) as released:
        name = next(n for n in released.namelist() if n.endswith(SHEET))
        write(tmp_path, {SHEET: released.read(name).decode(), "notebooks/01_grashof.ipynb": ""})
    (tasks,) = (sheet["tasks"] for sheet in chapters_in(tmp_path)[0]["sheets"])
    assert sum(task["points"] for task in tasks) == 18 and sum(t["earned"] for t in tasks) == 8


@pytest.mark.browser
def test_it_opens_first_follows_the_saved_marks_and_leads_on(lab, browser):
    points = sum(
        cell["metadata"].get("nbgrader", {}).get("points", 0)
        for cell in cells("exercises", "01_grashof", "code")
    )
    (lab.folder / "notebooks/02_householder.ipynb").write_text("<b>")
    with lab.open(browser, viewport={"width": 1366, "height": 650}) as tab:
        home = tab.page.locator(".kinlib-home")
        cards = home.locator("article")
        assert cards.count() == len(CHAPTERS) and "damaged" in cards.nth(2).inner_text()
        assert home.evaluate("home => home.scrollWidth <= home.clientWidth")
        assert home.locator("nav").inner_text().startswith("Begin: 0.")
        assert "Nbgrader" not in tab.page.locator("#jp-MainMenu").inner_text()

        cards.nth(1).get_by_role("link", name=f"Exercises 0 of {points:g}").click()
        tab.wait_for_kernel()
        sources = [cell["source"] for cell in cells("exercises", "01_grashof")]
        answer = next(i for i, source in enumerate(sources) if "def is_grashof" in source)
        editor = tab.cell(answer).locator(".cm-content")
        editor.click()
        editor.press("ControlOrMeta+a")
        tab.page.keyboard.insert_text("def is_grashof(*a): return 2 * (min(a) + max(a)) < sum(a)")
        tab.run_all()
        last = tab.cell(len(sources) - 1)
        last.get_by_text(f"Score: 1 of {points:g}").wait_for()
        assert "output_pin: not attempted" in last.inner_text()
        tab.command("docmanager:save")

        tab.page.locator(".jp-NotebookPanel-toolbar").get_by_text("Course").click()
        cards.nth(1).get_by_role("link", name=f"Exercises 1 of {points:g}").wait_for()
        home.get_by_role("link", name="Exercises of chapter 1: 2.").click()
        active = f"{tab.PANEL}.content?.activeCell.model.sharedModel.getSource()"
        tab.page.wait_for_function(f"/^#+ 2\\./m.test({active})")
        expect(tab.page.locator(".jp-Cell.jp-mod-active")).to_be_in_viewport(timeout=60_000)
        assert tab.errors == []
