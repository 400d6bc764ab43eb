"""What JupyterHub runs for a student, as that student: `python -m kinlib.course._hub`."""

import os
import sys
from pathlib import Path

from kincourse.copies.deliver import deliver
from kincourse.copies.lab import use_settings
from kincourse.copies.server import ON_COPY
from kincourse.material import course_files, course_root, write_atomically

_NOTICE = "NEWER-VERSIONS.txt"


def update(folder: Path) -> None:
    """Make or update the copy. The student sees no terminal, so a file says what was kept."""
    behind = deliver(course_files(course_root()), folder)
    if not behind:
        (folder / _NOTICE).unlink(missing_ok=True)
        return
    lines = [
        "The course has newer versions of these files. You changed yours, so they were kept.",
        "To get the newer one, rename yours, and then stop and start your server",
        "(File > Hub Control Panel).",
        "",
        *behind,
        "",
    ]
    write_atomically(folder / _NOTICE, "\n".join(lines).encode())


def main() -> None:
    """Run the student's JupyterLab on `~/my-course`, which no other account can read."""
    from jupyterhub.singleuser import main as serve

    os.umask(0o077)
    folder = Path.home() / "my-course"
    folder.mkdir(exist_ok=True)
    try:
        update(folder)
    except OSError as error:  # A student whose disk is full must get in, to make room.
        print(f"Could not update {folder}: {error}", file=sys.stderr)
    use_settings()
    if os.environ.setdefault("JUPYTERHUB_ROOT_DIR", str(folder)) == str(folder):
        os.environ[ON_COPY] = "1"
    serve()
