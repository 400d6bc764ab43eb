"""A small course, with the real program, for the tests of what a reader meets."""

import os
import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from kincourse.authoring.execute import execute
from kincourse.notebooks import METADATA, strip_widgets
from tests.course_files import ROOT
from tests.lab import serve

CELLS = [
    """import pathlib, time
import numpy as np
from kinlib.view import Scene, explore
while pathlib.Path("wait").exists():  # So that a test can hold the kernel back.
    time.sleep(0.05)
t = np.linspace(0, 360, 72, endpoint=False)
def crank(length=1.0, autoplay=False):
    scene = Scene("A crank that turns.", frames=t, height=200, autoplay=autoplay)
    tip = length * np.stack([np.cos(np.radians(t)), np.sin(np.radians(t))], axis=-1)
    scene.panel(xlim=(-3, 3), ylim=(-3, 3)).link((0, 0), tip)
    return scene""",
    "crank(autoplay=True)",
    "explore(lambda length=1.0: crank(length), length=(0.5, 3, 0.1))",
    "still = Scene('A bar that stands.', height=100)\nstill.panel().link((0, 0), (1, 0))\nstill",
    """import io, IPython.display, PIL.Image
PIL.Image.new("RGB", (40, 40), "white").save(photo := io.BytesIO(), "png")
IPython.display.Image(photo.getvalue(), alt="A photo.")""",
]


@pytest.fixture(scope="session")
def small_course(tmp_path_factory):
    """Its five chapters are alike: words, code, an animation, a demo, a still, and a photo."""
    root = tmp_path_factory.mktemp("small")
    for package in "kinlib", "kincourse":
        shutil.copytree(ROOT / package, root / package)
    (root / "notebooks").mkdir()
    cells = [new_markdown_cell("# A crank\n\nDoes it turn?"), *map(new_code_cell, CELLS)]
    notebook = new_notebook(cells=cells, metadata=METADATA)
    execute(notebook, root / "notebooks" / "any.ipynb", "there is no course")
    notebook.metadata = nbformat.from_dict(METADATA)
    strip_widgets(notebook)
    for number in range(5):
        nbformat.write(notebook, root / "notebooks" / f"0{number}_crank.ipynb")
    return root


@pytest.fixture(scope="module")
def small_lab(browser, small_course, tmp_path_factory):
    environment = os.environ | {"PYTHONPATH": str(small_course)}
    with serve(tmp_path_factory.mktemp("lab"), env=environment) as server:
        yield server
