"""The output folder. Only what an earlier run wrote there is replaced, and no key is lost.

Its record is {"format": 1, "seed": text, "codes": [of the papers in the key, ...],
"files": {path: [digest, ...]}}. A file has several digests only while it is being replaced.
"""

import itertools
import json
import os
import re
from pathlib import Path
from typing import NamedTuple

from kincourse.material import file_digest, is_in_course, write_atomically

FORMAT = 1
KEY, PAPERS, ALL = "key.html", "papers", "all-papers.html"
_RECORD = ".kinlib-worksheet.json"
_OURS = re.compile(rf"{KEY}|{ALL}|{PAPERS}/[\w-]+\.\w+")


class Record(NamedTuple):
    """What a run has left in a folder. In a new folder, all of it is empty."""

    seed: str
    codes: list[str]
    files: dict[str, list[str]]


def open_folder(out: Path, root: Path) -> Record:
    """The record of the last run, if `out`, which is resolved, may be written in."""
    if is_in_course(out, root):
        raise ValueError(f"{out} would be handed out with the course. Give --out another folder.")
    for place in out, *out.parents:
        if place.name.lower() == PAPERS and (place.parent / _RECORD).exists():
            raise ValueError(f"The key would be among the papers in {place}. Give --out another.")
    nearest = next(path for path in (out / PAPERS, out, *out.parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise ValueError(f"{nearest} is not a folder. Give --out another folder.")
    if not os.access(nearest, os.W_OK):
        raise ValueError(f"You may not write in {nearest}. Give --out another folder.")
    path = out / _RECORD
    return read_record(path.read_bytes(), path) if path.exists() else Record("", [], {})


def read_record(content: bytes, path: Path) -> Record:
    """Raises ValueError unless it is sound, since the files that it names may be deleted."""
    try:
        stored = json.loads(content)
        record = Record(*(stored[field] for field in Record._fields))
        lists = [[record.seed], record.codes, *record.files.values()]
        sound = all(map(_are_words, lists)) and all(map(_OURS.fullmatch, record.files))
        if sound and stored["format"] == FORMAT:
            return record
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        pass
    raise ValueError(
        f"{path} is damaged, or from a newer kinlib. Give --out a new folder; the seed is in {KEY}."
    )


def publish(out: Path, old: Record, seed: str, codes: list[str], files: dict[str, bytes]) -> str:
    """Write the files. Returns the new name of the earlier key, if it is still needed."""
    for name in sorted({*files, *old.files}):
        if _is_foreign(out / name, old.files.get(name, []), files.get(name)):
            raise ValueError(
                f"{out / name} is not as this command left it, or is not its file. Nothing was "
                "written. Move it away, or give --out a new folder."
            )
    kept = _keep_key(out) if set(old.codes) - set(codes) and (out / KEY).exists() else ""
    digests = {name: [file_digest(content)] for name, content in files.items()}
    both = {n: old.files.get(n, []) + digests.get(n, []) for n in {*old.files, *digests}}
    _record(out, Record(seed, codes, both))  # First, so that a run cut short can be run again.
    for name, content in files.items():
        write_atomically(out / name, content)
    for name in old.files.keys() - files.keys():
        (out / name).unlink(missing_ok=True)
    _record(out, Record(seed, codes, digests))
    return kept


def _are_words(values: object) -> bool:
    return isinstance(values, list) and all(
        isinstance(value, str) and value.isprintable() for value in values
    )


def _is_foreign(path: Path, digests: list[str], wanted: bytes | None) -> bool:
    if path.is_symlink() or not path.is_file():
        return os.path.lexists(path)
    content = path.read_bytes()
    return content != wanted and file_digest(content) not in digests


def _keep_key(out: Path) -> str:
    names = (f"key.earlier-{n}.html" for n in itertools.count(1))
    name = next(name for name in names if not os.path.lexists(out / name))
    write_atomically(out / name, (out / KEY).read_bytes())
    return name


def _record(out: Path, record: Record) -> None:
    stored = {"format": FORMAT} | record._asdict()
    write_atomically(out / _RECORD, json.dumps(stored, sort_keys=True).encode())
