"""Runs the chapters, since a stored notebook holds only a still picture of each animation."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat

from kincourse.authoring.execute import execute
from kincourse.lecture.marks import unmarked
from kincourse.material import processors
from kincourse.notebooks import read_clean

_LOAD = 'get_ipython().run_line_magic("load_ext", "kincourse.book.kernel")'


def run_chapters(paths: list[Path]) -> list[nbformat.NotebookNode]:
    """Each notebook with fresh outputs, a few at a time. One that fails or warns is an error."""
    pool = ThreadPoolExecutor(min(processors(), 4))
    try:
        return list(pool.map(_run, paths))
    finally:
        pool.shutdown(cancel_futures=True)


def _run(path: Path) -> nbformat.NotebookNode:
    name, notebook = f"{path.parent.name}/{path.name}", read_clean(path)
    print(f"Running {name}\n", end="", flush=True)
    notebook.cells.insert(0, nbformat.from_dict(nbformat.v4.new_code_cell(_LOAD)))
    execute(notebook, path, "the book was not written")
    del notebook.cells[0]
    for cell in notebook.cells:  # The lecture's marks would get into the glossary and the code.
        cell.source = unmarked(cell.source, cell.cell_type).strip("\n")
    return notebook
