"""The papers and the key in a browser, and on paper: lengths are measured in the PDF."""

import re
import shutil

import numpy as np
import pytest

from kinlib.view._scene.colors import COLORS
from tests.course_files import ROOT
from tests.kincourse.small_course import write
from tests.kincourse.worksheet.examination import (
    SUMS,
    key_entries,
    make_course,
    pdf_pages,
    words,
    worksheet,
    write_problems,
)

pytestmark = pytest.mark.browser
SIZES = {"A4": (210, 297), "Letter": (215.9, 279.4)}
NAMES = ["Ada King", "Zoë <i>Li</i> " + "de la Long " * 12 + "Name"]
# How far anything sticks out of its page, or the page has had to grow, in millimeters.
EXCESS = """pages => Math.max(...pages.flatMap(page => {
    const {right, height} = page.getBoundingClientRect();
    const inside = [...page.querySelectorAll('table, figure > svg, .math > svg, .box, .option, b')];
    return [height - 252 * 96 / 25.4, ...inside.map(e => e.getBoundingClientRect().right - right)];
})) * 25.4 / 96"""


@pytest.fixture(scope="module")
def kinds(tmp_path_factory):
    home = tmp_path_factory.mktemp("kinds")
    roster = write(home / "class.csv", "\n".join(["name", *NAMES]).encode())
    worksheet(make_course(home / "course"), home / "out", 2, 1, "--roster", roster, "--seed", "oak")
    return home / "out"


@pytest.fixture
def show(browser):
    page, trouble = browser.new_page(viewport={"width": 1366, "height": 650}), []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("request", lambda asked: asked.url.startswith("file:") or trouble.append(asked.url))

    def show(path):
        page.goto(path.as_uri(), timeout=120_000)
        return page

    yield show
    page.close()
    assert not trouble


def lengths(strokes, color):
    return [np.linalg.norm(end - start) for ink, start, end in strokes if ink == color]


def printed(page, size):
    """The strokes on each side of paper, once it is seen that each is one whole, unscaled page."""
    sides = pdf_pages(page.pdf(format=size))
    assert len(sides) == page.locator(".page").count()
    for paper, strokes in sides:
        assert paper == pytest.approx(SIZES[size], abs=0.5)
        assert lengths(strokes, "#000000") == [pytest.approx(100, abs=0.05)]
    return [strokes for _, strokes in sides]


@pytest.mark.parametrize("size", SIZES)
def test_a_link_measured_in_the_pdf_has_the_length_in_the_key(show, tmp_path, size):
    worksheet(ROOT, tmp_path, 1, "--copies", 2, "--seed", "oak")
    page = show(tmp_path / "all-papers.html")
    sides, texts = printed(page, size), page.locator(".page").all_text_contents()
    found = [(text, side) for text, side in zip(texts, sides) if "Measure the real length" in text]
    assert len(found) == 2
    for (text, side), entry in zip(found, key_entries(tmp_path / "key.html").values()):
        scale = float(re.search(r"Scale 1:([\d.]+)", text)[1])
        real = float(re.search(r"With a ruler \(a\) ([\d.]+) mm", words(entry))[1])
        assert lengths(side, COLORS["output"]) == [pytest.approx(real / scale, abs=0.05)]


@pytest.mark.parametrize("size", SIZES)
def test_every_kind_of_problem_prints_unscaled(show, kinds, size):
    page = show(next(kinds.glob("papers/ada-*")))
    [measured] = lengths(printed(page, size)[1], COLORS["output"])
    drawn, real = map(
        int, re.search(r"Scale (\d+):(\d+)", page.text_content("figcaption")).groups()
    )
    entry = words(next(iter(key_entries(kinds / "key.html").values())))
    key = float(re.search(r"Enlarged \(a\) ([\d.]+) mm", entry)[1])
    assert drawn > real and measured == pytest.approx(key * drawn / real, abs=0.05)


@pytest.mark.firefox
def test_each_page_is_named_numbered_and_holds_what_is_on_it(show, kinds):
    page = show(kinds / "all-papers.html")
    for paper, name, code in zip(
        page.locator(".paper").all(), NAMES, key_entries(kinds / "key.html")
    ):
        texts = paper.locator(".page").all_text_contents()
        assert texts and len(texts) % 2 == 0  # Or the next paper would begin on this one's back.
        for number, text in enumerate(texts, 1):
            assert text.startswith(f"{name}Paper {code}")
            assert text.endswith(f"Page {number} of {len(texts)}")
        assert paper.locator(".part").count() == 9 and paper.locator(".box").count() == 11
        assert "Problem 3 continues" in "".join(texts) and "Problem 3, continued" in "".join(texts)
    assert page.locator(".math").count() == page.locator(".math > svg").count() > 0
    assert page.title() == "2 papers" and not page.locator(".fault").count()
    page.add_style_tag(content=".page { padding: 0 !important; margin: 0 !important }")
    page.add_style_tag(content=".page { content-visibility: visible !important }")
    assert page.locator(".page").evaluate_all(EXCESS) < 0.2


def test_a_plot_tells_its_curves_apart_without_color(show, kinds):
    page = show(next(kinds.glob("papers/ada-*")))
    for_each = (
        "paths => paths.map(p => [p.getAttribute('stroke'), getComputedStyle(p).strokeDasharray])"
    )
    dashes = dict(page.locator(".plot path").evaluate_all(for_each))
    assert len({dashes[COLORS[hue]] for hue in ("blue", "red", "green", "purple", "orange")}) == 5


def test_a_paper_that_is_sent_alone_can_be_read_and_says_what_it_lacks(show, kinds, tmp_path):
    shutil.copy(next(kinds.glob("papers/ada-*")), tmp_path / "alone.html")
    page = show(tmp_path / "alone.html")
    assert "mathjax.js is not beside" in page.inner_text("body > .fault")
    assert "How long is a+b?" in page.text_content(".paper") and page.locator(".page").count()


def test_a_faulty_formula_is_pointed_out(show, tmp_path):
    write_problems(tmp_path, "01_sums", SUMS.replace("$a+b$", r"$\\nosuch$"))
    worksheet(tmp_path, tmp_path / "out", 1, "--copies", 1)
    assert r"\nosuch" in show(tmp_path / "out/all-papers.html").inner_text("body > .fault")


def test_the_key_finds_a_paper_and_sets_its_solution(show, kinds):
    page, (ada, zoe) = show(kinds / "key.html"), key_entries(kinds / "key.html")
    for typed, code in ("li zoe", zoe), (ada.lower().replace("-", ""), ada):
        page.fill("input", typed)
        assert page.locator("article:visible").get_attribute("id") == code
    page.click("summary:visible")
    page.wait_for_selector(f'[id="{ada}"] details [data-mml-node="mfrac"]')
    assert not page.locator(".fault").count()
