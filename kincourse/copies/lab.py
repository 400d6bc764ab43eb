"""`kinlib lab`: JupyterLab on the student's own copy of the course."""

import os
import re
from pathlib import Path

from kincourse.copies.deliver import OWN_COPY, deliver
from kincourse.copies.server import ON_COPY
from kincourse.material import course_files, course_root, is_in_course


def prepare(folder: Path | None) -> Path:
    """Make or update the copy, say where it is, and return that folder."""
    root = course_root()
    home = root if (root / "start.py").is_file() else Path.cwd()
    target = (folder or home / OWN_COPY).expanduser().resolve()
    if target == root:
        print(f"Editing the course itself, in {target}")
        return target
    if is_in_course(target, root):
        raise ValueError(f"{target} is inside the course. Choose another folder for your copy.")
    if target.exists() and not target.is_dir():
        raise ValueError(f"{target} is a file. Name a folder for your copy of the course.")
    files = course_files(root)
    if kept := deliver(files, target):
        print("Kept these files of yours. To get a newer version, rename yours and start again.")
        print("\n".join(f"    {name}" for name in kept))
    for name in kept:
        if name.startswith("exercises/") and (new := _new_exercises(files[name], target / name)):
            # The terminal soon scrolls away, but a file shows in JupyterLab.
            beside = name.removesuffix(".ipynb") + " (new exercises).ipynb"
            deliver({beside: files[name]}, target)
            print(f"Your {name} lacks {', '.join(new)}. Copy those cells from {beside}")
        if name.startswith("exercises/problems/") and (kind := _other(files[name], target / name)):
            beside = f"{name.removesuffix('.ipynb')} ({kind}).ipynb"
            deliver({beside: files[name]}, target)
            print(f"Your {name} is kept. The new sheet is {beside}")
    print(f"Your copy of the course is in {target}", flush=True)
    return target


def _new_exercises(newer: bytes, own: Path) -> list[str]:
    """The exercises that were added after the student began."""
    text = own.read_bytes() if own.is_file() else b""
    names = re.findall(rb'"grade_id": "(\w+)-answer"', newer)
    return [n.decode() for n in names if not re.search(rb'"%b-answer"|def +%b\b' % (n, n), text)]


def _other(newer: bytes, own: Path) -> str:
    """What kind of sheet of problems this is, if it asks any that the student's does not."""
    text = own.read_bytes() if own.is_file() else b""
    if all(call in text for call in re.findall(rb"\bask\(.*\)", newer)):
        return ""
    issue = re.search(rb'"issue": "(\w+)"', newer)
    return f"for marks, {issue[1].decode()}" if issue else "new problems"


def use_settings() -> None:
    """Give a Jupyter server that this process starts the settings and extension in `jupyter/`.

    The settings keep a slider's move from showing as "busy": that would fetch the tab's icon
    again, and lay out the toolbar and the whole chapter twice, before each picture.
    """
    for name in "JUPYTER_CONFIG_PATH", "JUPYTER_PATH":
        folders = [str(Path(__file__).parent / "jupyter"), os.environ.get(name)]
        os.environ[name] = os.pathsep.join(filter(None, folders))
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # The kernel must be the one that has kinlib.


def lab(folder: Path | None, flags: list[str]) -> None:
    """Run JupyterLab until it is stopped. The settings in `jupyter/` yield to the flags."""
    target = prepare(folder)
    use_settings()
    root = [] if "ServerApp.root_dir" in " ".join(flags) else [f"--ServerApp.root_dir={target}"]
    os.environ[ON_COPY] = "1" if root else ""

    from jupyterlab.labapp import LabApp

    LabApp.launch_instance([*root, *flags])
