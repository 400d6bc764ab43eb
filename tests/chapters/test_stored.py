"""What a reader gets from a committed notebook before running it."""

import re

import pytest

from tests.course_files import CHAPTERS, ROOT, cells

pytestmark = pytest.mark.parametrize("chapter", CHAPTERS)


def test_every_demo_is_a_still_picture_and_a_stored_page(chapter):
    assert "widget-view" not in (ROOT / "notebooks" / f"{chapter}.ipynb").read_text("utf-8")
    for cell in cells("notebooks", chapter, "code"):
        assert cell["execution_count"], "Run: kinlib refresh"
        if re.search(r"^explore\(", cell["source"], re.MULTILINE):
            assert "image/png" in cell["outputs"][-1]["data"]
            assert "page" in cell["outputs"][-1]["metadata"]["kinlib"]


def test_every_picture_has_a_description(chapter):
    outputs = [output for cell in cells("notebooks", chapter, "code") for output in cell["outputs"]]
    pictures = [output for output in outputs if "image/png" in output.get("data", {})]
    assert pictures
    for picture in pictures:
        assert len(picture["metadata"].get("image/png", {}).get("alt", "").split()) >= 4


def test_links_lead_somewhere(chapter):
    for folder in "notebooks", "solutions":
        if (ROOT / folder / f"{chapter}.ipynb").exists():
            text = "\n".join(cell["source"] for cell in cells(folder, chapter, "markdown"))
            for target in re.findall(r"\]\(([\w./-]+\.(?:ipynb|csv|md))(?:#[^)]*)?\)", text):
                assert (ROOT / folder / target).exists(), f"{folder}/{chapter} links to {target}"


def test_the_file_is_light(chapter):
    assert (ROOT / "notebooks" / f"{chapter}.ipynb").stat().st_size < 2e6
