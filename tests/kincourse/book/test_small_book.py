"""`kinlib book` on a small course, read as files and in a browser."""

import contextlib
import importlib
import re

import pytest

from kincourse.cli import main
from tests.kincourse.book import site
from tests.kincourse.book.site import code, live, pixels, reading, text, visit

MARKED = [
    text("<!-- title: For the hall -->\n<!-- steps -->\nA **wrist** turns. <!-- break -->"),
    code(
        "# title: For the hall\nfrom kinlib.view import show_table\n"
        "show_table(['$|x|$', 'kind'], [[-1.5, 'a|b']])"
    ),
]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    root = tmp_path_factory.mktemp("course")
    site.write_course(
        root,
        notebooks__00_start=site.START,
        notebooks__01_arm=[
            *site.ARM,
            *MARKED,
            text("Sit [the exam](../exercises/20_midterm.ipynb)."),
        ],
        exercises__01_arm=site.EXERCISES,
        solutions__01_arm=site.SOLUTIONS,
        exercises__20_midterm=[text("# Midterm\n\nFind `the_exams_question`.")],
    )
    (root / "notebooks/data").mkdir()
    (root / "notebooks/data/arm.csv").write_text("a,b\n1,2\n")
    with contextlib.chdir(root):
        assert main(["book", "my bök"]) == 0
    assert not (root / "notebooks/litter.txt").exists()
    return root / "my bök"


@pytest.fixture(params=["disk", "server"])
def base(request, book):
    if request.param == "disk":
        yield book.as_uri() + "/"
    else:
        with site.hosted(book) as address:
            yield address.replace(book.name, book.as_uri().rpartition("/")[2])


def words(book, name):
    article = re.search(r"<article.*</article>", (book / name).read_text("utf-8"), re.DOTALL)[0]
    return " ".join(re.sub(r"<[^>]*>", "", article).split())


def test_exercises_are_stated_and_no_file_holds_a_solution_or_an_exam(book):
    page = words(book, "exercises/01_arm.html")
    assert "Write reach(a, b)." in page and "Score" not in page
    assert page.count("Show the code") == 1 and page.index("Show the") < page.index("import check")
    for path in filter(lambda path: path.is_file(), book.rglob("*")):
        assert not re.search(b"the_secret_answer|the_checks_own|the_exams", path.read_bytes()), path


def test_a_lectures_marks_are_left_out_and_computed_results_are_typeset(book):
    for name in "notebooks/01_arm.html", "glossary.html":
        assert "For the hall" not in (book / name).read_text("utf-8")
        assert "A wrist turns." in words(book, name)
    assert r"\(\vert{}x\vert{}\) kind −1.50 a|b" in words(book, "notebooks/01_arm.html")


def test_no_file_names_a_folder_of_the_machine(book):
    for path in filter(lambda path: path.is_file(), book.rglob("*")):
        assert b"kinlib-book-" not in path.read_bytes(), path


def test_a_data_file_comes_with_the_book(book):
    link = re.search(
        r'href="([^"]*arm.csv)"', (book / "notebooks/00_start.html").read_text("utf-8")
    )
    assert (book / "notebooks" / link[1]).read_text() == "a,b\n1,2\n"


def test_the_glossary_quotes_the_chapters(book):
    page = words(book, "glossary.html")
    assert "modulus of" in page and "A link is a rigid body. Chapter 0" in page
    assert r"The reach is \[r = a + b,\] where \(a\) is long. Section 1.1" in page
    assert "Links again" not in page and "Zymurgy" not in page


@pytest.mark.parametrize(
    "name", ["numeric", "planar", "planar.catalog", "spatial", "robots", "view", "tables"]
)
def test_the_reference_has_every_public_name(book, name):
    page = (book / f"reference/kinlib.{name}.html").read_text("utf-8")
    for public in importlib.import_module(f"kinlib.{name}").__all__:
        assert f'id="kinlib.{name}.{public}"' in page or f"kinlib.{name}.{public}.html" in page
    assert ('id="kinlib.view.Panel.link"' in page) == (name == "view")  # From a private base.


def test_presets_leave_the_demo_as_it_was_and_bare_widgets_explain(book):
    page = words(book, "notebooks/01_arm.html")
    assert "length 1.0" in page and "This control needs Python." in page


@pytest.mark.browser
def test_animations_play_scrub_and_orbit_with_no_kernel(browser, base):
    with reading(browser, base) as page:
        visit(page, base + "notebooks/01_arm.html")
        demo, space, still = page.locator(".kinlib-figure").all()
        canvas = live(demo)
        opening = pixels(canvas)
        demo.locator(".kinlib-scrubber").fill("9")
        scrubbed = pixels(canvas)
        assert scrubbed != opening and not page.locator("#made").count()

        demo.get_by_role("button", name="<Long>").click()
        demo.locator(".kinlib-needs", has_text="needs Python: length 2.5").wait_for()
        assert pixels(canvas) not in (opening, scrubbed)
        demo.get_by_role("button", name="Reset", exact=True).click()
        demo.locator(".kinlib-needs", has_text="length 1 ").wait_for()
        demo.locator(".kinlib-handle").click()
        demo.get_by_text("Moving pivot needs Python.").wait_for(state="attached")
        assert pixels(canvas) == opening
        demo.get_by_role("button", name="Play").click()
        page.wait_for_function("document.querySelector('.kinlib-scrubber').value !== '0'")

        canvas = live(space)
        before = pixels(canvas)
        canvas.drag_to(canvas, target_position={"x": 50, "y": 50})
        assert pixels(canvas) != before
        assert still.get_by_alt_text("A still bar.").evaluate("i => i.decode().then(() => true)")


@pytest.mark.browser
def test_search_navigation_and_jupyters_markdown(browser, base):
    with reading(browser, base) as page:
        visit(page, base + "index.html")
        page.locator(".sidebar-search").fill("zymurgy")
        page.keyboard.press("Enter")
        page.locator("ul.search").get_by_role("link", name="1. The arm").click()
        page.locator(".prev-page").click()
        page.locator("article").get_by_role("link", name="the arm", exact=True).click()
        assert page.locator("section:target > h2").inner_text().startswith("1.1 The reach")
        assert page.locator("article ol > li").count() == 2
        page.locator("summary", has=page.locator("mjx-container")).click()
        assert page.locator("details[open] em").inner_text() == "not"
        code = "".join(page.locator(".cell_input").all_inner_texts())
        assert page.locator("article").inner_text().count("$") == code.count("$")


@pytest.mark.browser
def test_the_front_page_moves_and_a_term_is_quickly_found(browser, book):
    base = book.as_uri() + "/"
    with reading(browser, base, color_scheme="dark") as page:
        visit(page, base + "index.html")
        assert "An arm" in live(page.locator(".kinlib-figure")).get_attribute("aria-label")
        visit(page, base + "search.html?q=reach")
        page.get_by_text("Search finished").wait_for()
        assert page.locator("ul.search a").first.inner_text() == "Glossary > reach"
        visit(page, base + "glossary.html")
        page.locator(".kinlib-letters").get_by_text("R").click()
        assert page.locator(
            ":target + section h3, section:has(> :target) + section h3"
        ).all_text_contents() == ["reach¶"]
        visit(page, base + "notebooks/01_arm.html")
        still = page.get_by_alt_text("A still bar.")
        assert "invert" in still.evaluate("image => getComputedStyle(image).filter")


@pytest.mark.browser
def test_on_a_phone(browser, book):
    base = book.as_uri() + "/"
    with reading(browser, base, **site.PHONE) as page:
        for name in "glossary", "reference/kinlib.view", "notebooks/01_arm":
            visit(page, f"{base}{name}.html")
        demo = page.locator(".kinlib-figure").first
        assert 300 < live(demo).bounding_box()["width"] < 360
        demo.get_by_role("button", name="Enlarge").tap()
        assert live(demo).bounding_box()["width"] == 800
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        page.locator(".mobile-header .nav-overlay-icon").tap()
        page.locator(".sidebar-tree").get_by_role("link", name="Glossary").tap()
        page.wait_for_url("**/glossary.html")


@pytest.mark.parametrize(
    "cell, message",
    [
        (text("[Gone](07_gone.ipynb)"), "notebooks/01_a.ipynb.*07_gone"),
        (text('<a href="gone.csv">Gone</a>'), "notebooks/01_a.html links to gone.csv"),
        (code("1 / 0"), "01_a.ipynb failed(.|\n)*ZeroDivisionError: division by zero"),
        (code("import warnings; warnings.warn('Mind')"), "01_a.ipynb warns(.|\n)*Mind"),
    ],
    ids=["link", "raw link", "error", "warning"],
)
def test_a_fault_fails_the_build_and_writes_nothing(tmp_path, capsys, cell, message):
    site.write_course(tmp_path, notebooks__01_a=[text("# 1. A"), cell])
    with contextlib.chdir(tmp_path):
        assert main(["book", "out"]) == 1
    assert re.search(message, capsys.readouterr().err) and not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "words, message",
    [
        (["."], "did not write"),
        (["mine.txt"], "is a file"),
        (["mine.txt/book"], "is a file"),
        (["notebooks/book"], "inside the course"),
        (["out", "--chapters", "9"], "The chapters are: 01_a"),
    ],
)
def test_refusals_come_before_any_work(tmp_path, capsys, words, message):
    site.write_course(tmp_path, notebooks__01_a=[text("# 1. A")])
    (tmp_path / "mine.txt").write_text("mine")
    before = sorted(tmp_path.rglob("*"))
    with contextlib.chdir(tmp_path):
        assert main(["book", *words]) == 1
    said = capsys.readouterr()
    assert message in said.err and not said.out and sorted(tmp_path.rglob("*")) == before
