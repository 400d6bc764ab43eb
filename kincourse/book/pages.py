"""Writes what Sphinx reads: the chapters, the exercises, the glossary and the reference."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import nbformat

from kincourse.authoring.folding import KEEP_OPEN
from kincourse.authoring.sources import last_check
from kincourse.book.glossary import Glossary
from kincourse.book.markdown import to_myst
from kincourse.book.outputs import rewrite_outputs
from kincourse.book.reference import reference_pages
from kincourse.book.run import run_chapters
from kincourse.material import course_files, data_files, write_atomically
from kincourse.notebooks import read_clean
from kinlib.view._render.sources import PLAYER, browser_source

_SITE = Path(__file__).parent / "site"
_TO_CHECK = """```{note}
These are the statements. To write answers and have them checked,
<a href="../index.html#running-the-course">run the course</a>.
```"""


def write_sources(root: Path, names: list[str], source: Path, whole: bool) -> None:
    """Fill the folder `source` for these chapters, which may be the `whole` course."""
    # Chapters run in a copy of their own, since one may write files. Solutions are never copied.
    work = source.with_name("course")
    for name, content in course_files(root).items():
        if not name.startswith("solutions/"):
            write_atomically(work / name, content)
    for name, content in data_files(root).items():
        write_atomically(source / name, content)
    chapters = [path for name in names if (path := work / "notebooks" / f"{name}.ipynb").exists()]
    # Exercises with no chapter may be an exam.
    exercises = [path for text in chapters if (path := work / "exercises" / text.name).exists()]
    left_out = partial(_left_out, work / "notebooks", None if whole else names)

    glossary, cover = Glossary(), ""
    for path, notebook in zip(chapters, run_chapters(chapters)):
        glossary.read(path.stem, notebook.cells)
        _show_outputs(notebook, source / "extra" / "_scenes")
        cover = cover or _cover(notebook)
        _write_notebook(notebook, source / path.relative_to(work), left_out)
    for path in exercises:
        _write_notebook(_statements(read_clean(path)), source / path.relative_to(work), left_out)

    contents = [
        cover,
        _contents("Chapters", [f"notebooks/{path.stem}" for path in chapters]),
        _contents("Exercises", [f"exercises/{path.stem}" for path in exercises], ":hidden:"),
        _contents("Look up", ["glossary", "reference/index"]),
    ]
    player = browser_source(*PLAYER, "unpack.js")
    files = {
        "conf.py": _site("conf.py"),
        "index.md": _site("index.md").replace("<!-- contents -->", "\n\n".join(contents)),
        "glossary.md": to_myst(glossary.page(), left_out),
        "static/book.js": f"(() => {{\n{player}\n{_site('book.js')}\n}})();\n",
        "static/book.css": browser_source("player.css") + _site("book.css"),
        "static/icon.svg": _site("icon.svg"),
        "extra/.nojekyll": "",  # Or GitHub Pages hides every folder whose name starts with _.
    } | {f"reference/{name}.md": text for name, text in reference_pages().items()}
    for name, text in files.items():
        write_atomically(source / name, text.encode())


def _site(name: str) -> str:
    return (_SITE / name).read_text("utf-8")


def _left_out(folder: Path, names: list[str] | None, goal: str) -> bool:
    """Whether a link leads to a solution, a folder, a sheet with no page, or an unasked chapter."""
    if not goal or ":" in goal:
        return False
    path = Path(unquote(goal))
    unasked = names is not None and path.suffix == ".ipynb" and path.stem not in names
    notebook = path.suffix == ".ipynb" and (folder / path).exists()
    sheet = "problems" in path.parts or (notebook and not (folder / path.name).exists())
    return unasked or sheet or "solutions" in path.parts or (folder / path).is_dir()


def _contents(caption: str, pages: list[str], option: str = ":maxdepth: 1") -> str:
    lines = ["```{toctree}", f":caption: {caption}", option, "", *pages, "```"]
    return "\n".join(lines) if pages else ""


def _show_outputs(notebook: Any, folder: Path) -> None:
    """Code that draws or imports is folded away; code that computes is the lesson, and shows."""
    for cell in notebook.cells:
        if cell.cell_type == "code":
            pictured = rewrite_outputs(cell, folder)
            draws = pictured or re.search(r"\b(Scene|use_style)\(", cell.source)
            if _is_folded(cell) or (draws and KEEP_OPEN not in cell.metadata.get("tags", [])):
                _fold(cell)


def _is_folded(cell: Any) -> bool:
    return bool(cell.metadata.get("jupyter", {}).get("source_hidden"))


def _fold(cell: Any) -> None:
    """A cell that is folded in JupyterLab has its title, the first line, as the prompt."""
    cell.metadata.tags = [*cell.metadata.get("tags", []), "hide-input"]
    if _is_folded(cell) and (title := re.match(r"#+ *(\S.*)\n?", cell.source)):
        cell.source = cell.source[title.end() :]
        prompts = dict.fromkeys(("code_prompt_show", "code_prompt_hide"), title[1].strip())
        cell.metadata.mystnb = cell.metadata.get("mystnb", {}) | prompts


def _cover(notebook: Any) -> str:
    """The chapter's first moving picture, as the front page needs it, one folder up."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if 'class="kinlib-cases"' in (html := output.get("data", {}).get("text/html", "")):
                return " ".join(html.replace('="../', '="').splitlines())
    return ""


def _statements(notebook: Any) -> Any:
    """An exercise notebook without its checks and its score, which need a kernel."""
    kept: list[Any] = []
    for cell in notebook.cells:
        if cell.cell_type != "code":
            kept.append(cell)
        elif re.fullmatch(r"score\(.*\)", cell.source.strip()):
            if kept and re.fullmatch(r"#+ .*", kept[-1].source.strip()):
                kept.pop()
        elif not last_check(cell.source):
            cell.outputs = []
            imports = re.search(r"^from kinlib import .*\bcheck\b", cell.source, re.MULTILINE)
            if _is_folded(cell) or (imports and "nbgrader" not in cell.metadata):
                cell.metadata.pop("jupyter", None)  # Its title asks the reader to run it.
                _fold(cell)
            kept.append(cell)
    note = nbformat.v4.new_markdown_cell(_TO_CHECK)
    notebook.cells = [*kept[:1], note, *kept[1:]]
    return notebook


def _write_notebook(notebook: Any, path: Path, left_out: Callable[[str], bool]) -> None:
    for cell in notebook.cells:
        cell.pop("id", None)
        if cell.cell_type == "markdown":
            cell.source = to_myst(cell.source, left_out)
    notebook.nbformat_minor = 4  # The last with no cell ids, so that added cells fit any notebook.
    notebook.metadata.language_info = nbformat.from_dict({"name": "python"})
    write_atomically(path, nbformat.writes(notebook).encode())
