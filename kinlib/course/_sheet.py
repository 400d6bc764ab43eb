"""Finds and runs the file that holds a sheet's checks, apart from the student's own names.

That file is `exercises/.checks/CHAPTER.json`: {"format": 1, "cells": [[line, ...], ...]}. Its
cells are the Python of the author's notebook, with blank answers and without hidden tests.
"""

from __future__ import annotations

import ast
import contextlib
import functools
import io
import json
import sys
import textwrap
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

from kinlib.course._exercise import Exercise

FOLDER = ".checks"  # JupyterLab lists no folder whose name starts with a dot.
FORMAT = 1
COLLECTED = "_kinlib_collected"  # A namespace with this name has its checks listed, not judged.

_HOME = Path(__file__).resolve().parents[2]
# The course that came with this library: a checkout or a handout, or else a wheel.
_INSTALLED = (_HOME / "exercises", _HOME / "kincourse" / "packaged" / "exercises")
_MEND = "Start the course again, from its newest version"


class Check(NamedTuple):
    """`namespace` is where the check's own functions look for names."""

    exercise: Exercise
    show: Callable[..., Any] | None
    namespace: dict[str, Any]


class NoCheck(ValueError):
    """The fault is not in the student's code, so Jupyter is told to show no traceback."""

    def _render_traceback_(self) -> list[str]:
        return [textwrap.fill(line, 88, break_long_words=False) for line in str(self).splitlines()]


def stored_check(chapter: str, name: str) -> Check:
    """The check as its file has it now, so that an update reaches a kernel that is running."""
    if (path := find_stored(f"{chapter}.json")) is None:
        raise NoCheck(
            f"The checks of {chapter} were not found, so this answer was not judged. They are in "
            f"the hidden file exercises/{FOLDER}/{chapter}.json of the course that this sheet came "
            "with.\nMove the sheet back into that exercises/ folder and restart its kernel. If it "
            f"is there already, {_MEND.lower()}.\nYour answers can be handed in as they are."
        )
    checks = _collect(path, path.read_bytes())
    if name not in checks:
        raise NoCheck(
            f"{chapter} has no check called {name}, only {', '.join(checks) or 'none'}. If you "
            f"changed this line, change it back. If not, the sheet and {path} are of different "
            f"versions. {_MEND}."
        )
    return checks[name]


def find_stored(file: str) -> Path | None:
    """Beside the sheet; else in the copy that it was moved within; else in the installed course."""
    here = Path.cwd()
    folders = here, here / "exercises", here.parent, here.parent / "exercises", *_INSTALLED
    return next(filter(Path.is_file, (folder / FOLDER / file for folder in folders)), None)


@functools.lru_cache(maxsize=4)
def _collect(path: Path, content: bytes) -> dict[str, Check]:
    statements = _statements(path, content)
    namespace: dict[str, Any] = {"__name__": "__main__", COLLECTED: {}, "get_ipython": mock.Mock}
    try:
        with contextlib.chdir(path.parents[1]), _unseen():  # Data is read from where the sheet was.
            for statement in statements:
                # The answers are blank here, so code that tries one out gets no further.
                with contextlib.suppress(NotImplementedError, NameError):
                    exec(compile(ast.Module([statement], []), "<checks>", "exec"), namespace)
    except Exception as error:
        raise NoCheck(
            f"The checks in {path} did not start: {type(error).__name__} ({error}). {_MEND}, and "
            "tell your instructor if that does not help."
        ) from None
    return namespace.pop(COLLECTED)


def _statements(path: Path, content: bytes) -> list[ast.stmt]:
    try:
        stored = json.loads(content)
        if stored["format"] == FORMAT:
            return [node for cell in stored["cells"] for node in ast.parse("".join(cell)).body]
        if stored["format"] > FORMAT:
            raise NoCheck(f"{path} was written for a newer kinlib. {_MEND}.")
    except NoCheck:
        raise
    except (ValueError, LookupError, TypeError, SyntaxError, RecursionError):
        pass
    raise NoCheck(f"{path} is damaged. Delete it. {_MEND}, which puts it back.")


@contextlib.contextmanager
def _unseen() -> Iterator[None]:
    """What the sheet's own cells print or draw must not show again under a check."""
    with contextlib.ExitStack() as stack:
        stack.enter_context(contextlib.redirect_stdout(io.StringIO()))
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        if capture := sys.modules.get("IPython.utils.capture"):
            stack.enter_context(capture.capture_output(stdout=False, stderr=False))
        before = _figures()
        yield
        for number in _figures() - before:
            sys.modules["matplotlib.pyplot"].close(number)


def _figures() -> set[int]:
    pyplot = sys.modules.get("matplotlib.pyplot")
    return set(pyplot.get_fignums()) if pyplot else set()
