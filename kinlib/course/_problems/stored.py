"""Finds the file that holds a sheet's problems. It is hidden, among those of the checks.

For practice it is {"format": 1, "source": [line, ...]}, the code of the author's notebook. For
marks it is a pool of draws, and has no code.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, TypeVar

from kinlib.course._problems.pool import unpack_pool
from kinlib.course._problems.problem import Problem, run_source
from kinlib.course._sheet import FOLDER, NoCheck, find_stored

FORMAT = 1
Found = TypeVar("Found")
_MEND = "Start the course again, from its newest version. What you have typed is not lost."


def file_name(chapter: str, issue: str = "") -> str:
    """What the file is called, in the folder of the checks."""
    return f"{chapter}_problems_{issue}.json.gz" if issue else f"{chapter}_problems.json"


def pack_source(source: str) -> bytes:
    """The file of a sheet for practice."""
    stored = {"format": FORMAT, "source": source.splitlines(keepends=True)}
    return (json.dumps(stored, indent=0, ensure_ascii=False) + "\n").encode()


def stored_problem(chapter: str, name: str) -> Problem:
    """One problem of a sheet for practice."""
    return _stored(file_name(chapter), _unpack_source, name)


def stored_draws(chapter: str, name: str, issue: str) -> list[dict[str, Any]]:
    """One problem's pool, on a sheet for marks."""
    return _stored(file_name(chapter, issue), unpack_pool, name)


def _stored(file: str, unpack: Callable[[bytes], Mapping[str, Found]], name: str) -> Found:
    if (path := find_stored(file)) is None:
        raise NoCheck(
            f"This sheet's problems were not found. They are in the hidden file exercises/{FOLDER}/"
            f"{file} of the course that it came with.\nMove the sheet back into "
            f"exercises/problems/ there, and restart its kernel. If it is there already: {_MEND}"
        )
    try:
        return unpack(path.read_bytes())[name]
    except ValueError as error:
        raise NoCheck(f"{path} cannot be used: {error}. Delete it. {_MEND}") from None
    except KeyError:
        raise NoCheck(f"This sheet no longer has a problem called {name}.") from None


@lru_cache(maxsize=4)
def _unpack_source(content: bytes) -> dict[str, Problem]:
    try:
        stored = json.loads(content)
        newer, source = stored["format"] != FORMAT, "".join(stored.get("source", ""))
    except (ValueError, LookupError, TypeError, RecursionError):
        raise ValueError("it is damaged") from None
    if newer:
        raise ValueError("it was written for a newer kinlib")
    return run_source(source, "its code")
