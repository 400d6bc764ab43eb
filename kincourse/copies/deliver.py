"""A copy of the course that can be updated without losing what its owner has changed."""

import contextlib
import json
import os
from collections.abc import Container
from pathlib import Path

from kincourse.material import file_digest, write_atomically
from kincourse.notebooks import cells_in, part, text

OWN_COPY = "my-course"
# {"format": 1, "files": {path: SHA-256 as it was delivered}, "chapters": {path: `_writing` of it}}
_RECORD = ".kinlib-copy.json"
# What reading and running leave in a cell's metadata.
_VIEW = {"jupyter", "collapsed", "scrolled", "trusted", "execution", "jp-MarkdownHeadingCollapsed"}


def deliver(files: dict[str, bytes], target: Path) -> list[str]:
    """Write what is missing in `target`, and update what is still as it was delivered.

    A changed file is never touched. Returns those of them that have a newer version.
    A chapter that was only read, run and saved has not been changed.
    """
    record, chapters = (_read_record(target / _RECORD, key) for key in ("files", "chapters"))
    behind = []
    for name, content in files.items():
        path, new = target / name, file_digest(content)
        own = path.read_bytes() if path.is_file() else None
        if own != content:
            if os.path.lexists(path) and record.get(name) == new:
                continue
            if os.path.lexists(path) and not _is_as_delivered(name, own, record, chapters):
                behind.append(name)
                continue
            write_atomically(path, content)
        record[name] = new
        if name.startswith("notebooks/") and name.endswith(".ipynb") and cells_in(content):
            chapters[name] = _writing(content)
    _write_record(target / _RECORD, record, chapters)
    return behind


def _is_as_delivered(
    name: str, own: bytes | None, record: dict[str, str], chapters: dict[str, str]
) -> bool:
    if own is None:
        return False
    return file_digest(own) == record.get(name) or (
        name in chapters and _writing(own) == chapters[name]
    )


def _writing(content: bytes) -> str:
    """A digest of all that a person can write in a notebook's cells."""
    cells = [
        [
            part(cell, "cell_type", str),
            text(cell, "source"),
            part(cell, "attachments", dict),
            {key: value for key, value in part(cell, "metadata", dict).items() if key not in _VIEW},
        ]
        for cell in cells_in(content)
        if text(cell, "source")  # Running the last cell adds an empty one.
    ]
    return file_digest(json.dumps(cells, sort_keys=True).encode())


def withdraw(target: Path, folders: list[str], keeping: Container[str]) -> None:
    """Remove what an earlier release delivered into these folders, unless it has been changed."""
    record = _read_record(target / _RECORD)
    for path in sorted(p for folder in folders for p in (target / folder).rglob("*")):
        name = path.relative_to(target).as_posix()
        retired = name in record and name not in keeping and path.is_file()
        if retired and file_digest(path.read_bytes()) == record[name]:
            path.unlink()
            del record[name]
            with contextlib.suppress(OSError):  # Only an empty folder goes.
                path.parent.rmdir()
    _write_record(target / _RECORD, record, _read_record(target / _RECORD, "chapters"))


def is_edited_in_own_copy(root: Path, name: str) -> bool:
    """Whether this notebook was edited in my-course/, where `root`'s commands do not look.

    Running it and saving it is no edit. Once `root`'s own has changed, an edit cannot be told
    from an older version, and the answer is no.
    """

    def written(path: Path) -> list[tuple[str, str]]:
        return [
            ("".join(cell["source"]), cell["metadata"].get("slideshow", {}).get("slide_type", ""))
            for cell in json.loads(path.read_bytes())["cells"]
            if cell["source"]
        ]

    own, original = root / OWN_COPY / name, root / name
    delivered = _read_record(root / OWN_COPY / _RECORD).get(name)
    try:
        if not original.exists():
            return own.is_file() and delivered is None
        return file_digest(original.read_bytes()) == delivered and written(own) != written(original)
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return False


def _read_record(path: Path, key: str = "files") -> dict[str, str]:
    """With no readable record every file counts as changed, which loses nothing."""
    try:
        return dict(json.loads(path.read_bytes())[key])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def _write_record(path: Path, files: dict[str, str], chapters: dict[str, str]) -> None:
    write_atomically(path, json.dumps({"format": 1, "files": files, "chapters": chapters}).encode())
