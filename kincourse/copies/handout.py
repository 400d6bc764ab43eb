"""`kinlib handout`: a copy of the course that starts by itself and holds no solution."""

import contextlib
import io
import re
import time
import zipfile
from pathlib import Path

from kincourse.authoring.handing import problem_files, problem_files_in, problem_files_of
from kincourse.authoring.issues import issues_folder
from kincourse.authoring.sources import SECRET, read_solution, sheet_from
from kincourse.copies.dead_links import without_dead_links
from kincourse.copies.deliver import OWN_COPY, deliver, is_edited_in_own_copy, withdraw
from kincourse.material import (
    CHECKS,
    HOME,
    PACKAGES,
    chapters,
    data_files,
    is_in_course,
    write_atomically,
)

_STAMP = b"kinlib handout"
_LAUNCHER = ("start.py", "pyproject.toml", "constraints.txt", "environment.yml", "LICENSE")
_FOR_TEACHERS = tuple(
    f"kincourse/{part}"
    for part in ("authoring/", "book/", "grading/", "worksheet/")
    + ("copies/handout.py", "copies/dead_links.py")
)
_README = """\
# Mechanism kinematics

With Python 3.11 or later, run this in the folder that holds this file:

    python start.py

The first start installs what the course needs, which takes the network and a few minutes.
JupyterLab then opens your own copy of the course, in `my-course/`.

If your system has no `python`, type `python3`, or `py` on Windows. Ctrl+C in the terminal stops it.

Read a chapter in `notebooks/`, and do its exercises in `exercises/`. Save, and hand in your
file from `my-course/exercises/`. The file of the same name in `exercises/`, beside this one,
stays blank. Problems for pencil are in `my-course/exercises/problems/`.

To get more chapters, unpack the new handout over this folder and start again. Your work in
`my-course/` is kept. If it unpacks into a new folder instead, move `my-course/` into that one
before you start.
"""


def handout(
    root: Path, folder: Path, wanted: list[str], *, assessed: bool = False, seed: str | None = None
) -> None:
    """Write the wanted chapters, or all, to a folder or a zip. Those it has are kept up to date.

    If `assessed`, the wanted chapters' problems are for marks, and stay so in this handout.
    A faulty sheet stays as it was last handed out, and is an error once the rest is written.
    """
    target = folder.expanduser().resolve()
    zipped = target.suffix.lower() == ".zip" and not target.is_dir()
    _check_target(root.resolve(), target, zipped)
    names = chapters(root)
    if not names:
        raise ValueError(f"{root} has no chapters. Run this in the folder with start.py.")
    earlier = _zipped_notebooks(target) if zipped else {}
    had = [Path(path).stem for path in earlier] if zipped else chapters(target)
    chosen = {*chapters(root, wanted), *had}
    chosen_names = [name for name in names if name in chosen or name.startswith("00")]
    program, texts = _program(), _chapters(root, chosen_names)
    before = problem_files_of(earlier) if zipped else problem_files_in(target)
    problems, faults = problem_files(root, chosen_names, wanted, before, assessed, seed)
    sheets, unsound = _sheets(root, chosen_names, earlier)
    files, faults = _linked(texts | sheets | problems) | program, unsound | faults
    if zipped:
        write_atomically(target, _zip(files))
    else:
        _take_back(target, before.keys() - files.keys())
        for name in deliver(files, target):
            print(f"Kept the changed {name}. For its newer version, rename it and run this again.")
        if program:
            withdraw(target, [package.name for package in PACKAGES], keeping=files)
    present = {Path(path).stem for path in files if path.endswith(".ipynb")}
    written = [name for name in chosen_names if name in present and name not in faults]
    print(f"Wrote the handout to {target}, with {', '.join(written)}.")
    if program:
        print("Students start it with: python start.py")
    else:
        print("It holds the notebooks alone: only a checkout of the course has start.py to give.")
    _warn_of_own_work(root, target, chosen_names)
    if faults:
        lines = [f"The sheet {name} was NOT handed out. {why}" for name, why in faults.items()]
        raise ValueError("\n".join(lines))


def _take_back(target: Path, retired: set[str]) -> None:
    """A sheet that is now for marks must not have last week's generator beside it."""
    hidden = {name for name in retired if name.startswith(CHECKS)}
    if hidden:
        others = {f"{CHECKS}/{path.name}" for path in (target / CHECKS).iterdir()} - hidden
        withdraw(target, [CHECKS], keeping=others)
    for name in hidden:
        (target / name).unlink(missing_ok=True)  # Even if it was changed.


def _check_target(root: Path, target: Path, zipped: bool) -> None:
    if target == root or is_in_course(target, root):
        raise ValueError(f"{target} is part of the course. Choose a new folder for the handout.")
    if target.exists() and not target.is_dir() and not zipped:
        raise ValueError(f"{target} is a file. Name a folder or a zip for the handout.")
    if root.is_relative_to(target) or any((target / "solutions").rglob("*.ipynb")):
        raise ValueError(f"{target} holds solutions. Choose a new folder for the handout.")
    if target.is_relative_to(keys := issues_folder(root)) or (
        keys.is_dir() and target in keys.parents
    ):
        raise ValueError(f"{keys} is for your keys. Choose a new folder for the handout.")


def _warn_of_own_work(root: Path, target: Path, names: list[str]) -> None:
    """Both come of running `python start.py`: in the course to edit it, or in the handout."""
    folders = "notebooks", "solutions", "solutions/problems"
    for path in (f"{folder}/{name}.ipynb" for folder in folders for name in names):
        if is_edited_in_own_copy(root, path):
            print(
                f"Warning: your edits in {OWN_COPY}/{path} are neither handed out nor graded by. "
                f"To use them, copy that file over {path} and run this again."
            )
    if own := [name for name in (OWN_COPY, ".venv") if (target / name).is_dir()]:
        print(
            f"Warning: the folder also holds your own {' and '.join(own)}, which students must "
            "not get. Give this command a name.zip, and post that."
        )


def _zip(files: dict[str, bytes]) -> bytes:
    """Every week's zip has the same top folder, so that it unpacks over the last."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = _STAMP
        for name, data in files.items():
            entry = zipfile.ZipInfo(f"kinematics/{name}", time.localtime()[:6])
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _zipped_notebooks(path: Path) -> dict[str, bytes]:
    """An earlier handout's, with their checks. Any other zip, as of a class's work, is kept."""
    if not path.exists():
        return {}
    with contextlib.suppress(zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        if archive.comment == _STAMP:
            return {
                name.partition("/")[2]: archive.read(name)
                for name in archive.namelist()
                if name.endswith(".ipynb") or f"/{CHECKS}/" in name
            }
    raise ValueError(f"{path} is not an earlier handout, and was left alone. Choose another name.")


def _chapters(root: Path, names: list[str]) -> dict[str, bytes]:
    """The chapters' texts and the data, as they are."""
    texts = [path for name in names if (root / (path := f"notebooks/{name}.ipynb")).is_file()]
    files = data_files(root) | {path: (root / path).read_bytes() for path in texts}
    for path, content in files.items():
        if re.search(SECRET.encode(), content, re.IGNORECASE):
            raise ValueError(
                f"{path} would give away a solution or a hidden test. Those belong in solutions/, "
                "marked exactly as docs/authors.md shows. Nothing was written."
            )
    return files


def _sheets(
    root: Path, names: list[str], earlier: dict[str, bytes]
) -> tuple[dict[str, bytes], dict[str, str]]:
    """The sheets' files, made afresh so that an edit needs no refresh, and the faults by sheet."""
    files: dict[str, bytes] = {}
    faults = {}
    for name in names:
        if not (root / "solutions" / f"{name}.ipynb").is_file():
            continue
        try:
            sheet = sheet_from(read_solution(root, name))
        except ValueError as error:
            faults[name] = str(error)
            own = f"exercises/{name}.ipynb", f"{CHECKS}/{name}.json"
            files |= {path: earlier[path] for path in own if path in earlier}
            continue
        files |= sheet.files()
        for notice in sheet.notices:
            print(f"Warning: {notice}")
    return files, faults


def _linked(files: dict[str, bytes]) -> dict[str, bytes]:
    return {
        path: without_dead_links(path, content, files) if path.endswith(".ipynb") else content
        for path, content in files.items()
    }


def _program() -> dict[str, bytes]:
    """What a student runs, and what installs it. The tests stay behind: they hold answers."""
    if not (HOME / "start.py").is_file():
        return {}
    paths = [Path(name) for name in _LAUNCHER]
    paths += [p.relative_to(HOME) for package in PACKAGES for p in sorted(package.rglob("*"))]
    paths = [path for path in paths if not path.as_posix().startswith(_FOR_TEACHERS)]
    return {"README.md": _README.encode()} | {
        path.as_posix(): (HOME / path).read_bytes()
        for path in paths
        if (HOME / path).is_file()
        and not any(part[0] == "." or part == "__pycache__" for part in path.parts)
    }
