"""The course's files: where they are, and how they are read and written."""

import hashlib
import os
import uuid
from pathlib import Path

FOLDERS = ("notebooks", "exercises", "solutions")
CHECKS = "exercises/.checks"  # where kinlib looks for the checks of the sheets beside it
_HERE = Path(__file__).resolve().parent
HOME = _HERE.parent  # a checkout, a handout, or the folder that a wheel was installed in
PACKAGES = (HOME / "kinlib", _HERE)
PACKAGED = _HERE / "packaged"  # where a wheel has the FOLDERS


def course_root() -> Path:
    """The folder that holds `notebooks/`: inside the package, or the checkout around it."""
    return PACKAGED if PACKAGED.is_dir() else HOME


def working_root() -> Path:
    """The course that a command acts on: the one here if there is one, or else the installed."""
    return Path.cwd() if (Path.cwd() / "notebooks").is_dir() else course_root()


def is_in_course(path: Path, root: Path) -> bool:
    """Whether what is written at this resolved path would go out with every copy of the course."""
    return any(map(path.is_relative_to, [*PACKAGES, *(root.resolve() / name for name in FOLDERS)]))


def chapters(root: Path, wanted: list[str] | None = None) -> list[str]:
    """Chapter names such as `01_grashof`: all of them, or those wanted by number or name."""
    folders = *FOLDERS, "solutions/problems", "exercises/problems"
    names = sorted({p.stem for folder in folders for p in (root / folder).glob("[0-9]*.ipynb")})
    found = []
    for text in wanted or names:
        matches = [name for name in names if {text, text.zfill(2)} & {name, *name.split("_", 1)}]
        if not matches:
            raise ValueError(f"There is no chapter {text}. The chapters are: {', '.join(names)}.")
        found += matches
    return list(dict.fromkeys(found))


def course_files(root: Path) -> dict[str, bytes]:
    """Every file of the course by its relative path. Of hidden ones, only the sheets' checks."""
    paths = (p.relative_to(root) for folder in FOLDERS for p in sorted((root / folder).rglob("*")))
    return {
        path.as_posix(): (root / path).read_bytes()
        for path in paths
        if (root / path).is_file() and not _is_hidden(path)
    }


def _is_hidden(path: Path) -> bool:
    parts = [path.name] if path.parent == Path(CHECKS) else path.parts
    return any(part[0] in "._" for part in parts)


def data_files(root: Path) -> dict[str, bytes]:
    """What any chapter or answer may read: no notebook, and nothing that belongs to one sheet."""
    private = ("solutions/", f"{CHECKS}/", "exercises/problems/")
    return {
        path: content
        for path, content in course_files(root).items()
        if not (path.endswith(".ipynb") or path.startswith(private))
    }


def write_atomically(path: Path, content: bytes) -> None:
    """Replace the file whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def file_digest(content: bytes) -> str:
    """The SHA-256 by which a later run tells whether someone has changed a file."""
    return hashlib.sha256(content).hexdigest()


def processors() -> int:
    """How many this process may use, which in a container is fewer than the machine has."""
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return usable or 1
