"""What is folded in a notebook is folded in the book, under its title."""

import nbformat

from kincourse.book.pages import write_sources
from tests.kincourse.book import site
from tests.kincourse.book.site import code, text

FOLDED = {"jupyter": {"source_hidden": True}}


def test_folded_cells_keep_their_titles_and_checks_stay_out(tmp_path):
    root, source = tmp_path / "root", tmp_path / "source"
    chapter = [
        text("# 1. Arm\n\nDo [problems](../exercises/problems/01_arm.ipynb)."),
        code("# The <arm>\nreach = 2", metadata=FOLDED),
        code("untitled = 1", metadata=FOLDED),
        code("# A comment\nshown = 1"),
    ]
    sheet = [site.STATEMENT, site.SETUP, code('check("reach", chapter="01_arm")')]
    site.write_course(
        root, notebooks__01_arm=chapter, exercises__01_arm=sheet, exercises__problems__01_arm=sheet
    )
    (root / "exercises/.checks").mkdir()
    (root / "exercises/.checks/20_exam.json").write_text("{}")
    write_sources(root, ["01_arm"], source, whole=True)
    intro, titled, untitled, shown = nbformat.read(source / "notebooks/01_arm.ipynb", 4).cells
    assert titled.metadata.mystnb.code_prompt_show == "The <arm>" and titled.source == "reach = 2"
    assert titled.metadata.tags == untitled.metadata.tags == ["hide-input"]
    assert "mystnb" not in untitled.metadata and "tags" not in shown.metadata
    assert "Do problems." in intro.source
    assert [path.name for path in (source / "exercises").iterdir()] == ["01_arm.ipynb"]
    assert "chapter=" not in (source / "exercises/01_arm.ipynb").read_text("utf-8")
