"""A student works a sheet in a real JupyterLab, and nothing that they type is lost."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect

from kincourse.authoring import issues
from kincourse.copies.progress import chapters_in
from kincourse.grading.problems import Keys
from kincourse.material import write_atomically
from kinlib.course._problems.markup import html
from tests.course.problems.course_problems import SOURCES, problems_of
from tests.course_files import ROOT
from tests.lab import serve

pytestmark = pytest.mark.browser
SHEET = "exercises/problems/01_grashof.ipynb"
LAPTOP = {"viewport": {"width": 1366, "height": 650}}
WAIT = {"timeout": 120_000}
MARKUP = "<img src=x onerror=alert(1)>"


def card(tab, number):
    """The problem, once it is alive and in view."""
    tab.cell(2 * number).locator(".kinlib-problem :is(fieldset, form button)").first.wait_for()
    return tab.cell(2 * number).locator(".kinlib-problem")


def answer(problem, letter, text):
    box = problem.get_by_label(f"({letter})").and_(problem.locator("input"))
    box.fill(text)
    box.press("Enter")
    return problem.locator(".kinlib-mark").nth("abcd".index(letter))


def wait_until_saved(problem):
    expect(problem.locator(".kinlib-saved")).to_have_text("Saved in this notebook.", **WAIT)


def after(tab, action):
    """Do what makes the problems anew, and wait until the old ones have gone."""
    old = card(tab, 2).element_handle()
    action()
    tab.page.wait_for_function("old => !old.isConnected", arg=old)


def test_practice_is_marked_at_once_and_outlasts_every_restart(browser, tmp_path):
    first = problems_of("01_grashof")["close_the_loop"].draw("first")
    (other,) = first.parts[1].mistakes["That is the posture on the other branch."]
    a1, a2, a4, psi = (first.given[name] for name in ("a1", "a2", "a4", "psi"))
    B, C = a2 * np.exp(1j * np.radians(psi)), a1 + a4 * np.exp(1j * np.radians(other))
    typed = [MARKUP, "", "", f"{other:.1f}°".replace(".", ","), f"{np.angle(C - B, deg=True):.2f}"]

    def is_as_left(tab):
        problem = card(tab, 2)
        expect(problem.locator(".kinlib-total")).to_have_text("1 of 4 points", **WAIT)
        return [box.input_value() for box in problem.locator("[type=text]").all()] == typed

    with serve(tmp_path) as lab, lab.open(browser, SHEET, **LAPTOP) as tab:
        problem = card(tab, 2)  # With no click.
        problem.locator(".kinlib-statement mjx-container").first.wait_for()
        assert problem.bounding_box()["height"] < 500
        problem.locator("[type=text]").first.fill(MARKUP)
        expect(answer(problem, "b", "1,234")).to_contain_text("could mean", **WAIT)
        expect(answer(problem, "b", typed[3])).to_contain_text("other branch", **WAIT)
        expect(answer(problem, "c", typed[4])).to_contain_text("given your earlier", **WAIT)
        wait_until_saved(problem)
        after(tab, lambda: tab.page.evaluate(f"{tab.PANEL}.sessionContext.restartKernel()"))
        assert is_as_left(tab)
        after(tab, tab.run_all)
        assert is_as_left(tab)
        tab.command("docmanager:save")
        tab.page.reload()
        tab.wait_for_kernel()
        assert is_as_left(tab)
    saved = (lab.folder / SHEET).read_text("utf-8")
    assert "widget-view" not in saved and "Your answer to (a): &lt;img" in saved
    (sheet,) = (s for c in chapters_in(lab.folder) for s in c["sheets"] if s["path"] == SHEET)
    assert [task["earned"] for task in sheet["tasks"]] == [0, 1, 0, 0, 0, 0]

    with serve(tmp_path) as lab, lab.open(browser, SHEET, **LAPTOP) as tab:
        assert is_as_left(tab) and not tab.page.locator(".jp-Notebook img[src=x]").count()
        problem = card(tab, 2)
        problem.get_by_text("Show solution").press("Enter")
        expect(problem.locator(".kinlib-solution")).to_contain_text(first.parts[1].answer, **WAIT)
        # What is copied from the solution earns no record.
        answer(problem, "b", str(first.parts[1].key[0]))
        expect(answer(problem, "c", str(first.parts[2].key[0]))).to_contain_text("✓ Right.", **WAIT)
        problem.get_by_text("New numbers").click()
        expect(problem.locator(".kinlib-total")).to_have_text("0 of 4 points, best 1", **WAIT)
        expect(problem.locator(".kinlib-solution")).to_be_hidden()
        wait_until_saved(problem)
        work = json.loads((lab.folder / SHEET).read_bytes())["metadata"]["kinlib"]["work"]
        assert work["close_the_loop"]["given"] != first.given and not tab.errors


@pytest.fixture(scope="module")
def tab(browser, lab):
    with lab.open(browser, SHEET, **LAPTOP) as opened:
        yield opened


def test_the_ruler_measures_true_by_mouse_and_by_keys(tab):
    given = problems_of("01_grashof")["with_a_ruler"].draw("first").given
    problem = card(tab, 5)
    ruler, reading = problem.locator(".kinlib-ruler"), problem.locator(".kinlib-reading")
    ruler.hover()
    boxes = [pin.bounding_box() for pin in problem.locator(".kinlib-figure circle").all()]
    A, D = ((b["x"] + b["width"] / 2, b["y"] + b["height"] / 2) for b in boxes[:2])
    tab.page.mouse.move(*A)
    tab.page.mouse.down()
    tab.page.mouse.move(*D)
    tab.page.mouse.up()
    length, _, _, angle = reading.inner_text().split()
    assert float(length) == pytest.approx(given["a1"], abs=1.5) and angle == "0°"
    for key in "Enter", "Shift+ArrowUp", "Shift+ArrowUp", "Enter":
        ruler.press(key)
    expect(reading).to_contain_text("at 90°, 90.0° from the last")


def test_a_save_that_fails_says_so_and_is_made_later(lab, tab):
    problem = card(tab, 1)
    tab.page.route("**/api/contents**", lambda route: route.abort())
    tab.page.route("**/api/contents/**", lambda route: route.abort())
    answer(problem, "a", "77")
    expect(problem.locator(".kinlib-saved")).to_contain_text("NOT SAVED", **WAIT)
    tab.page.unroute_all()
    wait_until_saved(problem)
    assert '"77"' in (lab.folder / SHEET).read_text("utf-8")


def test_where_answers_cannot_be_kept_the_sheet_says_so(browser, lab):
    path, notebook = "bare.ipynb", json.loads((ROOT / SHEET).read_bytes())
    del notebook["metadata"]["kinlib"]
    write_atomically(lab.folder / path, json.dumps(notebook).encode())
    with lab.open(browser, path, **LAPTOP) as tab:
        tab.run_all()
        problem = card(tab, 1)
        expect(problem).to_contain_text("cannot save your answers here")
        expect(answer(problem, "a", "9999")).to_contain_text("Not right", **WAIT)
        assert not tab.errors


def test_the_numbers_of_an_id_are_those_that_the_grader_marks(browser, lab, tmp_path, monkeypatch):
    monkeypatch.setattr(issues, "POOL", 20)
    source = "solutions/problems/01_grashof.ipynb"
    write_atomically(tmp_path / source, (ROOT / source).read_bytes())
    issue = issues.issue_for(tmp_path, "01_grashof", "term")
    path = "exercises/problems/marks.ipynb"
    for name, content in issue.files().items():
        write_atomically(lab.folder / (path if name == SHEET else name), content)
    keys = Keys(tmp_path, "01_grashof")
    _, question = keys.question(issue.name, "swing_and_time", "ADDM123")
    with lab.open(browser, path, **LAPTOP) as tab:
        card(tab, 1).get_by_label("Your student id").press_sequentially("add-m 123")
        tab.page.keyboard.press("Enter")
        problem = card(tab, 3)
        expect(problem).to_contain_text(" ".join(question.statement.split()), **WAIT)
        assert not problem.get_by_text("Show solution").count()
        expect(answer(problem, "a", f"{question.parts[0].key[0]}")).to_contain_text("Read", **WAIT)
        expect(answer(problem, "d", "1,250")).to_contain_text("could mean", **WAIT)
        problem.get_by_text("Change").click()
        problem.get_by_label("Your student id").fill(MARKUP)
        tab.page.keyboard.press("Enter")
        expect(problem).to_contain_text("typed for the id add-m 123", **WAIT)
        expect(problem).to_contain_text(MARKUP)
        wait_until_saved(problem)
    stamp = json.loads((lab.folder / path).read_bytes())["metadata"]["kinlib"]
    earning = [(p.name, p.whose) for p in keys.marked(keys.work_in(stamp)) if p.mark.earned]
    assert earning == [("swing_and_time_a", "add-m 123")]


def test_every_formula_of_every_problem_can_be_typeset(tab):
    questions = [p.draw(0) for path in SOURCES for p in problems_of(path.stem).values()]
    texts = [text for q in questions for text in (q.statement, q.solution)]
    texts += [t for q in questions for p in q.parts for t in (p.prompt, *p.options, *p.mistakes)]
    script = """async (page) => {
        const node = document.body.appendChild(document.createElement("div"));
        node.innerHTML = page;
        await PANEL.content.rendermime.latexTypesetter.typeset(node);
        const faults = node.querySelectorAll('mjx-merror, mjx-mtext[style*="red"]');
        return [node.querySelectorAll("mjx-container").length, [...faults].map((f) => f.outerHTML)];
    }"""
    page = "".join(map(html, texts))
    script = script.replace("PANEL", tab.PANEL)
    assert tab.page.evaluate(script, page) == [page.count(r"\(") + page.count(r"\["), []]
    assert len(tab.page.evaluate(script, html(r"$\frac{1}$ $\nosuch$"))[1]) == 2
