"""Where the course's notebooks are, and how a student gets a copy that is theirs."""

import hashlib
import json
import os
import uuid
from pathlib import Path

FOLDERS = ("notebooks", "exercises", "solutions")
LIBRARY = Path(__file__).resolve().parents[1]
OWN_COPY = "my-course"
_RECORD = ".kinlib-copy.json"  # {"format": 1, "files": {path: SHA-256 as it was delivered}}


def course_root() -> Path:
    """The folder that holds `notebooks/`: inside the package, or the checkout around it."""
    packaged = Path(__file__).resolve().parent / "material"
    return packaged if packaged.is_dir() else packaged.parents[2]


def working_root() -> Path:
    """The course that a command acts on: the one here if there is one, or else the installed."""
    return Path.cwd() if (Path.cwd() / "notebooks").is_dir() else course_root()


def is_in_course(path: Path, root: Path) -> bool:
    """Whether what is written at this resolved path would go out with every copy of the course."""
    return any(map(path.is_relative_to, [LIBRARY, *(root.resolve() / name for name in FOLDERS)]))


def chapters(root: Path, wanted: list[str] | None = None) -> list[str]:
    """Chapter names such as `01_grashof`: all of them, or those wanted by number or name."""
    names = sorted({p.stem for folder in FOLDERS for p in (root / folder).glob("[0-9]*.ipynb")})
    found = []
    for text in wanted or names:
        matches = [name for name in names if {text, text.zfill(2)} & {name, *name.split("_", 1)}]
        if not matches:
            raise ValueError(f"There is no chapter {text}. The chapters are: {', '.join(names)}.")
        found += matches
    return list(dict.fromkeys(found))


def course_files(root: Path) -> dict[str, bytes]:
    """Every file of the course by its relative path, without hidden ones such as checkpoints."""
    paths = (p.relative_to(root) for folder in FOLDERS for p in sorted((root / folder).rglob("*")))
    return {
        path.as_posix(): (root / path).read_bytes()
        for path in paths
        if (root / path).is_file() and not any(part[0] in "._" for part in path.parts)
    }


def deliver(files: dict[str, bytes], target: Path) -> list[str]:
    """Write what is missing in `target`, and update what is still as it was delivered.

    A changed file is never touched. Returns those of them that have a newer version.
    """
    record, behind = _read_record(target / _RECORD), []
    for name, content in files.items():
        path, new = target / name, file_digest(content)
        present = file_digest(path.read_bytes()) if path.is_file() else None
        if present == new:
            record[name] = new
        elif not os.path.lexists(path) or (present and present == record.get(name)):
            write_atomically(path, content)
            record[name] = new
        elif record.get(name) != new:
            behind.append(name)
    write_atomically(target / _RECORD, json.dumps({"format": 1, "files": record}).encode())
    return behind


def is_edited_in_own_copy(root: Path, name: str) -> bool:
    """Whether this notebook was edited in my-course/, where `root`'s commands do not look.

    Running it and saving it is no edit.
    """

    def written(path: Path) -> list[tuple[str, str]]:
        return [
            ("".join(cell["source"]), cell["metadata"].get("slideshow", {}).get("slide_type", ""))
            for cell in json.loads(path.read_bytes())["cells"]
            if cell["source"]
        ]

    own = root / OWN_COPY / name
    try:
        touched = file_digest(own.read_bytes()) != _read_record(root / OWN_COPY / _RECORD).get(name)
        return touched and (not (root / name).exists() or written(own) != written(root / name))
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return False


def write_atomically(path: Path, content: bytes) -> None:
    """Replace the file whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _read_record(path: Path) -> dict[str, str]:
    """With no readable record every file counts as changed, which loses nothing."""
    try:
        return dict(json.loads(path.read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def file_digest(content: bytes) -> str:
    """The SHA-256 by which a later run tells whether someone has changed a file."""
    return hashlib.sha256(content).hexdigest()


def processors() -> int:
    """How many this process may use, which in a container is fewer than the machine has."""
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return usable or 1
