"""A notebook's cell as plain Python, and the global names that its statements set and use."""

import ast
import re
import symtable
from collections.abc import Iterable
from typing import NamedTuple

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


class Piece(NamedTuple):
    """Whole lines of a cell: a statement, with the comments and blank lines above it."""

    text: str
    nodes: list[ast.stmt]
    sets: set[str]
    uses: set[str]

    @property
    def imports(self) -> bool:
        return any(isinstance(node, ast.Import | ast.ImportFrom) for node in self.nodes)


def as_python(source: str) -> str:
    """Code under `%time` or `%%capture` stays, and other magics become calls of get_ipython()."""
    source = re.sub(r"\A(\s*)%%(time|capture|prun)\b.*", r"\1", source)
    source = re.sub(r"(?m)^([ \t]*(?:\w+ *= *)?)%time +", r"\1", source)
    try:
        ast.parse(source)
    except SyntaxError:
        from IPython.core.inputtransformer2 import TransformerManager

        return TransformerManager().transform_cell(source)
    return source


def pieces(source: str) -> list[Piece]:
    """The cell cut between its statements, or whole if a magic has moved its lines."""
    python, lines = as_python(source), source.split("\n")
    body = ast.parse(python).body
    if not body or python.rstrip().count("\n") != source.rstrip().count("\n"):
        return [_piece(source, body)]
    found, start, nodes = [], 0, []
    for node, following in zip(body, [*body[1:], None]):
        nodes.append(node)
        if following is None or following.lineno != node.end_lineno:  # Not joined by a semicolon.
            end = node.end_lineno if following else len(lines)
            found.append(_piece("\n".join(lines[start:end]), nodes))
            start, nodes = end or 0, []
    return found


def joined(cell: list[Piece], keep: list[bool]) -> str:
    """The pieces that are kept, spaced as a formatter would space them where others are gone."""
    text, last = "", -1
    for index in (i for i, kept in enumerate(keep) if kept):
        piece = cell[index]
        if not text:
            text = piece.text.lstrip("\n") if index else piece.text
        elif index == last + 1:
            text += "\n" + piece.text
        else:
            wide = any(isinstance(n, _DEFINITIONS) for n in [*cell[last].nodes, *piece.nodes])
            text += "\n" * (3 if wide else 2) + piece.text.lstrip("\n")
        last = index
    return text


def needed(names: set[str], among: Iterable[Piece]) -> set[str]:
    """These names, and all that the pieces which set them use in turn."""
    names, waiting = set(names), list(among)
    while found := [piece for piece in waiting if piece.sets & names]:
        waiting = [piece for piece in waiting if not piece.sets & names]
        names = names.union(*(piece.uses for piece in found))
    return names


def _piece(text: str, nodes: list[ast.stmt]) -> Piece:
    table = symtable.symtable("\n".join(map(ast.unparse, nodes)), "<cell>", "exec")
    sets = {s.get_name() for s in table.get_symbols() if s.is_assigned() or s.is_imported()}
    for node in nodes:
        if not isinstance(node, _DEFINITIONS):
            sets |= {name for inner in ast.walk(node) if (name := _changed(inner))}
    return Piece(text, nodes, sets, _globals(table))


def _globals(table: symtable.SymbolTable) -> set[str]:
    own = {s.get_name() for s in table.get_symbols() if s.is_referenced() and s.is_global()}
    return own.union(*map(_globals, table.get_children()))


def _changed(node: ast.AST) -> str:
    """The name whose value this changes in place, as in `a[0] = 1` or `a.append(1)`, or ""."""
    match node:
        case ast.Expr(ast.Call(ast.Attribute(target))):
            pass
        case ast.Subscript(target, ctx=ast.Store()) | ast.Attribute(target, ctx=ast.Store()):
            pass
        case _:
            return ""
    while isinstance(target, ast.Subscript | ast.Attribute):
        target = target.value
    return target.id if isinstance(target, ast.Name) else ""
