"""`kinlib refresh`: run chapters again, clean their outputs, and regenerate their exercises."""

from pathlib import Path

import nbformat

from kincourse.authoring.execute import execute
from kincourse.authoring.folding import fold_cells
from kincourse.authoring.problems import mark_problems, practice_files, read_source
from kincourse.authoring.sources import mark_cells, sheet_from
from kincourse.material import chapters, write_atomically
from kincourse.notebooks import METADATA, read_clean, strip_widgets


def refresh(root: Path, wanted: list[str]) -> None:
    """A notebook that fails or warns is reported and left as it was, and the others go on."""
    if not (root / "start.py").is_file():
        raise ValueError("refresh rewrites the course itself. Run it in the folder with start.py.")
    faults = []
    for name in chapters(root, wanted):
        kinds = ("notebooks", _chapter), ("solutions", _sheet), ("solutions/problems", _problems)
        for folder, remake in kinds:
            try:
                if (path := root / folder / f"{name}.ipynb").exists():
                    remake(path)
            except ValueError as error:
                faults.append(str(error))
    if faults:
        raise ValueError("\n".join(faults))


def _chapter(path: Path) -> None:
    notebook = read_clean(path)
    fold_cells(notebook)
    _write(path, _run(notebook, path))


def _sheet(path: Path) -> None:
    source = read_clean(path)
    mark_cells(source, path.stem)
    source.metadata["kinlib"] = {"chapter": path.stem}
    sheet = sheet_from(source)
    _write(path, _run(source, path))
    for name, content in sheet.files().items():
        write_atomically(path.parents[1] / name, content)
        print(f"Wrote {name}", flush=True)
    for notice in sheet.notices:
        print(f"Warning: {notice}")


def _problems(path: Path) -> None:
    """The author's notebook is stored with no outputs: a problem shows only while it is alive."""
    root, notebook = path.parents[2], read_clean(path)
    source = read_source(root, path.stem)
    files = practice_files(source)
    mark_problems(notebook, source)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    files[path.relative_to(root).as_posix()] = (nbformat.writes(notebook) + "\n").encode()
    for name, content in files.items():
        write_atomically(root / name, content)
        print(f"Wrote {name}", flush=True)


def _run(notebook: nbformat.NotebookNode, path: Path) -> nbformat.NotebookNode:
    execute(notebook, path, "it was left as it was", KINLIB_REFRESH="1")
    for cell in notebook.cells:
        marks = cell.metadata.get("nbgrader", {})
        if marks.get("grade") and float(cell.outputs[-1].data["text/plain"]) < marks["points"]:
            raise ValueError(
                f"In solutions/{path.name}, the solution of {marks['grade_id']} fails its own "
                f"check, so the file was left as it was. Run that check to see why."
            )
    notebook.metadata.update(nbformat.from_dict(METADATA))
    strip_widgets(notebook)
    return notebook


def _write(path: Path, notebook: nbformat.NotebookNode) -> None:
    write_atomically(path, (nbformat.writes(notebook) + "\n").encode())
    print(f"Wrote {path.parent.name}/{path.name}", flush=True)
