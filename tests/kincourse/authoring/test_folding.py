import copy

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from kincourse.authoring.folding import fold_cells

PICTURE = new_output("display_data", {"image/png": ""}, metadata={"image/png": {"alt": "A\nbar."}})
FOLDED = {"jupyter": {"source_hidden": True}}


@pytest.mark.parametrize(
    ("cell", "title"),
    [
        (new_code_cell("import numpy as np\nfrom kinlib import Scene"), "# Imports"),
        (new_code_cell("import numpy as np\nuse_style()"), "# Imports"),
        (new_code_cell("def helper(view):\n    view.link(A, B)"), "# Drawing"),
        (new_code_cell("# The wiper\nexplore(wiper)"), "# The wiper"),
        (new_code_cell("wiper()", outputs=[PICTURE]), "# Picture: A bar."),
        (new_code_cell("assert 1 < 2", metadata=FOLDED), "# Code"),
        (new_code_cell("%%time\nplt.plot(x)"), "%%time"),
    ],
)
def test_drawing_is_folded_under_a_title_once(cell, title):
    notebook, source = new_notebook(cells=[cell]), cell.source
    fold_cells(notebook)
    fold_cells(notebook)
    assert cell.metadata["jupyter"]["source_hidden"]
    assert cell.source.splitlines()[0] == title
    assert cell.source in (source, f"{title}\n{source}")


def test_the_subject_stays_open():
    cells = [
        new_code_cell("from kinlib.planar import FourBar\nFourBar(4, 1, 3.5, 3).kind"),
        new_code_cell("Scene('A first drawing.')", metadata={"tags": ["open"]}),
        new_code_cell("%timeit 1 + 1"),
        new_code_cell(""),
        new_markdown_cell("Call `explore(f)`."),
    ]
    notebook = new_notebook(cells=copy.deepcopy(cells))
    fold_cells(notebook)
    assert notebook.cells == cells
