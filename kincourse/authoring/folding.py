"""Folds the cells of a chapter that import or draw. JupyterLab shows a folded cell's first line."""

import ast
import re
import textwrap
from typing import Any

KEEP_OPEN = "open"  # The tag of a cell in which drawing is the lesson.
_DRAWS = re.compile(r"\b(Scene|explore|use_style)\(|\bplt\.|\b(view|panel|space|ax)\.\w+\(")


def fold_cells(notebook: Any) -> None:
    """Fold what imports or draws, leave folded what its author folded, and give each a title."""
    for cell in notebook.cells:
        if cell.cell_type != "code" or KEEP_OPEN in cell.metadata.get("tags", []):
            continue
        folded = cell.metadata.get("jupyter", {}).get("source_hidden")
        if folded or _only_imports(cell.source) or _draws(cell):
            cell.metadata.setdefault("jupyter", {})["source_hidden"] = True
            # A cell magic works only on the first line.
            if not cell.source.lstrip().startswith(("#", "%%")):
                cell.source = f"# {_title(cell)}\n{cell.source}"


def _draws(cell: Any) -> bool:
    return bool(_DRAWS.search(cell.source) or _descriptions(cell))


def _descriptions(cell: Any) -> list[str]:
    pictured = [output for output in cell.outputs if "image/png" in output.get("data", {})]
    return [output.metadata.get("image/png", {}).get("alt", "") for output in pictured]


def _only_imports(source: str) -> bool:
    try:
        statements = ast.parse(source).body
    except SyntaxError:
        return False
    return bool(statements) and all(isinstance(s, ast.Import | ast.ImportFrom) for s in statements)


def _title(cell: Any) -> str:
    if described := next(filter(None, _descriptions(cell)), ""):
        return "Picture: " + textwrap.shorten(described, 80, placeholder=" …")
    if re.match(r"import |from ", cell.source):
        return "Imports"
    return "Drawing" if _draws(cell) else "Code"
