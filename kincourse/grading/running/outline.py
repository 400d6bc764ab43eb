"""A student's cells as single statements, so that one that fails takes no other with it."""

import ast
import linecache
import re
from typing import Any, NamedTuple

from kincourse.authoring.python import as_python

_HARMLESS = (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)


class Statement(NamedTuple):
    cell: int  # Counted from 1, among cells of every kind.
    node: ast.stmt


def parse(source: str, file: str) -> list[ast.stmt]:
    """The statements of a cell as Jupyter reads it, with their lines kept for tracebacks."""
    source = as_python(source)
    tree = ast.parse(source, file)
    linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
    return tree.body


def outline(cells: list[list[str]], names: list[str]) -> tuple[list[Statement], dict[str, Any]]:
    """The statements to run, and a plan of them for the process that drives this one.

    In the plan, `places` has for each exercise the number of statements to run before it is
    checked, and `last` the number up to its last definition. `faults` has why an answer that
    was written is not there, and `harmless` which statements only define or import.
    """
    statements: list[Statement] = []
    faults: dict[str, str] = {}
    for number, (kind, source, mark) in enumerate(cells, 1):
        outside_quotes = re.sub(r"(?s)```.*?```", "", source) if kind != "code" else source
        meant = [n for n in names if mark == f"{n}-answer" or _has_def(outside_quotes, n)]
        if kind != "code":
            why = (
                f"Its cell, number {number}, is text and not code. Change the cell's type to Code."
            )
            faults |= dict.fromkeys(meant, why)
            continue
        try:
            nodes = parse(source, f"<cell {number}>")
        except Exception as error:  # IPython's reading of magics fails in ways of its own.
            what = f"{type(error).__name__} ({str(getattr(error, 'msg', error))[:200]})"
            line = (getattr(error, "text", None) or "").strip()[:200]
            why = f"Its cell has a {what}" + (f" at the line: {line}" if line else ".")
            faults |= dict.fromkeys(meant, why)
        else:
            statements += [Statement(number, node) for node in nodes]

    # A blank that is left over from copying a cell must not replace the answer.
    written = {n for s in statements if not _is_blank(s.node) for n in names if _defines(s.node, n)}
    kept: list[Statement] = []
    places: dict[str, int] = {}
    last: dict[str, int] = {}
    for statement in statements:
        node = statement.node
        if (called := _own_check(node)) is not None:
            if called in last:
                places[called] = len(kept)
        elif not (_is_blank(node) and getattr(node, "name", "") in written):
            kept.append(statement)
            last |= {name: len(kept) for name in names if _defines(node, name)}
    for name, count in last.items():  # Its check cell is gone: check it where its cell ends.
        places.setdefault(name, sum(s.cell <= kept[count - 1].cell for s in kept))
    return kept, {
        "places": {name: places.get(name, len(kept)) for name in names},
        "last": last,
        "faults": faults,
        "harmless": [isinstance(statement.node, _HARMLESS) for statement in kept],
        "cells": [statement.cell for statement in kept],
    }


def _has_def(source: str, name: str) -> bool:
    return bool(re.search(rf"(?m)^[ \t]*def +{re.escape(name)}\b", source))


def _defines(node: ast.stmt, name: str) -> bool:
    if isinstance(node, ast.Assign) and isinstance(node.value, ast.Lambda | ast.Name):
        return any(isinstance(target, ast.Name) and target.id == name for target in node.targets)
    return isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name == name


def _is_blank(node: ast.stmt) -> bool:
    if not isinstance(node, ast.FunctionDef):
        return False
    body = node.body[1:] if ast.get_docstring(node) is not None else node.body
    if len(body) != 1 or not isinstance(body[0], ast.Raise):
        return False
    raised = getattr(body[0].exc, "func", body[0].exc)
    return isinstance(raised, ast.Name) and raised.id == "NotImplementedError"


def _own_check(node: ast.stmt) -> str | None:
    """If this is the student's call of `check` or `score`, the name that it is given."""
    if not (isinstance(node, ast.Expr) and isinstance(call := node.value, ast.Call)):
        return None
    if getattr(call.func, "id", getattr(call.func, "attr", "")) not in ("check", "score"):
        return None
    name = call.args[0].value if call.args and isinstance(call.args[0], ast.Constant) else None
    return name if isinstance(name, str) else None
