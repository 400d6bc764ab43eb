"""Which files a handout gets for each chapter's problems: those for practice, or for marks."""

import fnmatch
import json
from pathlib import Path

from kincourse.authoring.issues import issue_for, issued_chapters, read_issues
from kincourse.authoring.problems import (
    SUFFIX,
    practice_files,
    read_source,
    sheet_path,
    source_path,
)
from kincourse.material import CHECKS, chapters
from kincourse.notebooks import part
from kinlib.course._problems.problem import notebook_source

Files = dict[str, bytes]
_PATTERNS = sheet_path("*"), f"{CHECKS}/*{SUFFIX}.json", f"{CHECKS}/*{SUFFIX}_*.json.gz"


def problem_files_in(folder: Path) -> Files:
    """Those of an earlier handout in a folder."""
    paths = (path for pattern in _PATTERNS for path in folder.glob(pattern))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def problem_files_of(files: Files) -> Files:
    """Those among the files of an earlier zip."""
    return {path: files[path] for pattern in _PATTERNS for path in fnmatch.filter(files, pattern)}


def problem_files(
    root: Path,
    names: list[str],
    wanted: list[str],
    earlier: Files,
    assessed: bool,
    seed: str | None,
) -> tuple[Files, dict[str, str]]:
    """The files for a handout's chapters, and the faults by sheet. A faulty one stays as it was.

    Those that were `wanted` this time may be `assessed`.
    """
    if seed is not None and not (assessed and seed):
        raise ValueError("--seed takes a word, and goes with --assessed.")
    # Problems with no chapter may be an exam, so they go only when they are asked for by name.
    usual = [name for name in names if (root / "notebooks" / f"{name}.ipynb").is_file()]
    asked = chapters(root, wanted) if wanted else usual
    marked = [name for name in asked if assessed and source_path(root, name).is_file()]
    if assessed and not marked:
        raise ValueError("--assessed needs a chapter that has a notebook in solutions/problems/.")
    files: Files = {}
    faults = {}
    for name in names:
        starts = sheet_path(name), f"{CHECKS}/{name}{SUFFIX}"
        own = {path: content for path, content in earlier.items() if path.startswith(starts)}
        try:
            if own or name in usual + asked:
                files |= _files(root, name, own, name in marked, seed)
        except ValueError as error:
            faults[name + SUFFIX] = str(error)
            files |= own
    return files, faults


def _files(root: Path, chapter: str, earlier: Files, assessed: bool, seed: str | None) -> Files:
    issued = _issue_in(earlier.get(sheet_path(chapter), b""))
    if issued and not (assessed and seed):
        # The numbers that these students have, whatever has been edited or issued since.
        same = [issue for issue in read_issues(root, chapter) if issue.name == issued]
        if not same:
            raise ValueError(f"It is for marks, but assessed/{chapter}/{issued} is missing here.")
        issue = same[0]
    elif assessed:
        issue = issue_for(root, chapter, seed)
    elif source_path(root, chapter).is_file():
        if chapter in issued_chapters(root):
            print(
                f"Warning: the problems of {chapter} were issued for marks, but this handout has "
                "them for practice, with their solutions. If that is too soon, add --assessed."
            )
        return practice_files(read_source(root, chapter))
    else:
        return {}
    if assessed and notebook_source(source_path(root, chapter)) != issue.code:
        print(
            f"Warning: the problems of {chapter} stay as they were issued, without your edits. "
            "To issue them anew, with other numbers, give a new --seed."
        )
    if earlier and not issued:
        print(
            f"Warning: this handout had the problems of {chapter} for practice. They are taken "
            "out, but a student who has them can work out every key."
        )
    return issue.files()


def _issue_in(sheet: bytes) -> str:
    try:
        return part(part(part(json.loads(sheet), "metadata", dict), "kinlib", dict), "issue", str)
    except ValueError:
        return ""
