"""Sheets of problems that were issued for marks, as the instructor's side remembers them.

Each has a folder `assessed/CHAPTER/ISSUE/`, which is written once and never changed. It holds
the sheet and the pool that students get, and `record.json`, which they do not: {"format": 1,
"number": 1 for the chapter's first issue, "seed", "opening" and "code": of the author's notebook
as it was then, "givens": {problem: [the numbers of each draw, ...]}}.
"""

import json
import secrets
from pathlib import Path
from typing import Any, NamedTuple

from kincourse.authoring.problems import Source, draws, read_source, sheet, sheet_path
from kincourse.material import CHECKS, PACKAGED, file_digest, write_atomically
from kinlib.course._problems.pool import pack_pool
from kinlib.course._problems.problem import run_source
from kinlib.course._problems.stored import file_name

FORMAT = 1
POOL = 500  # Draws of each problem.
_DECISIVE = "opening", "code", "givens"
_RECORD, _SHEET, _POOL = "record.json", "sheet.ipynb", "pool.json.gz"


class Issue(NamedTuple):
    """One set of numbers for a chapter. Its `name` is in each student's sheet."""

    folder: Path
    number: int
    seed: str
    opening: str
    code: str
    givens: dict[str, list[dict[str, Any]]]

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def chapter(self) -> str:
        return self.folder.parent.name

    def source(self) -> Source:
        """The problems as they were when they were issued."""
        problems = run_source(self.code, f"The code in {self.folder / _RECORD}")
        return Source(self.chapter, self.opening, self.code, problems)

    def files(self) -> dict[str, bytes]:
        """What students get, by its paths in a course."""
        try:
            pool, notebook = ((self.folder / name).read_bytes() for name in (_POOL, _SHEET))
        except OSError as error:
            raise ValueError(f"{error.filename} is lost. Restore it from your backup.") from None
        pool_path = f"{CHECKS}/{file_name(self.chapter, self.name)}"
        return {pool_path: pool, sheet_path(self.chapter): notebook}


def issues_folder(root: Path) -> Path:
    """Not in an installed package, which the next update would replace."""
    return (Path.cwd() if root == PACKAGED else root) / "assessed"


def issued_chapters(root: Path) -> list[str]:
    """Those that have an issue."""
    return sorted({path.parts[-3] for path in issues_folder(root).glob(f"*/*/{_RECORD}")})


def read_issues(root: Path, chapter: str) -> list[Issue]:
    """Every issue of a chapter, the newest last."""
    found = map(_read, (issues_folder(root) / chapter).glob(f"*/{_RECORD}"))
    return sorted(found, key=lambda issue: (issue.number, issue.name))


def issue_for(root: Path, chapter: str, seed: str | None) -> Issue:
    """The issue with this seed, or with none the newest. It is made if there is no such issue."""
    issues = read_issues(root, chapter)
    if same := [issue for issue in issues if seed in (None, issue.seed)]:
        return same[-1]
    source, seed = read_source(root, chapter), seed or secrets.token_hex(8)
    print(f"Drawing {POOL} versions of each problem of {chapter}.", flush=True)
    pool, givens = {}, {}
    for name in source.problems:
        questions = draws(source, name, (f"assessed {seed} {index}" for index in range(POOL)))
        pool[name] = [question.asked() for question in questions]
        givens[name] = [question.given for question in questions]
    record = {"format": FORMAT, "number": len(issues) + 1, "seed": seed}
    record |= dict(zip(_DECISIVE, (source.opening, source.code, givens)))
    folder = issues_folder(root) / chapter / _name(record)
    write_atomically(issues_folder(root) / ".gitignore", b"*\n")  # A repository may be public.
    write_atomically(folder / _POOL, pack_pool(pool))
    write_atomically(folder / _SHEET, sheet(source, folder.name))
    write_atomically(folder / _RECORD, json.dumps(record).encode())  # Last: it makes the issue.
    print(f"The keys are in {folder}. Back that up: grade needs it.")
    return _read(folder / _RECORD)


def _name(record: dict[str, Any]) -> str:
    """A digest of all that decides a key, so that a record which was changed is found out."""
    return file_digest(json.dumps([record[key] for key in _DECISIVE]).encode())[:8]


def _read(path: Path) -> Issue:
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] == FORMAT and _name(stored) == path.parent.name:
            number, seed = int(stored["number"]), str(stored["seed"])
            return Issue(path.parent, number, seed, *(stored[key] for key in _DECISIVE))
        newer = stored["format"] > FORMAT
    except (ValueError, LookupError, TypeError, ArithmeticError, RecursionError):
        newer = False
    if newer:
        raise ValueError(f"{path} was written by a newer kinlib. Update this one.")
    raise ValueError(f"{path} is damaged. Restore it from your backup.")
