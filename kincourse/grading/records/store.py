"""What the output folder remembers between runs, in .kinlib-grading/."""

import contextlib
import json
import re
import sys
from collections import Counter
from collections.abc import Container, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from kincourse.grading.records.roster import is_person
from kincourse.grading.running.marking import Outcome
from kincourse.material import write_atomically

FORMAT = 1
# What reading JSON of another shape than ours can raise.
_DAMAGE = (ValueError, KeyError, TypeError, AttributeError, RecursionError)


class Handed(NamedTuple):
    """One file that was handed in. It has a `key` to its outcomes, or else a `problem`."""

    student: str
    aliases: list[str]
    file: str
    chapter: str  # "" if a file with a problem does not show it.
    key: str = ""
    checks: str = ""  # Which version of the chapter's checks it was graded by.
    problem: str = ""  # "unreadable", "foreign" or "surplus".
    reason: str = ""


class Store:
    """`state` has the seed, the roster, the files of each source, and what was last written."""

    def __init__(self, out: Path) -> None:
        self._folder = out / ".kinlib-grading"
        path = self._folder / "state.json"
        self.state: dict[str, Any] = {
            "format": FORMAT,
            "seed": "grading",
            "roster": [],
            "sources": {},
            "written": {},
            "overridden": [],
        }
        if not path.exists():
            return
        try:
            stored = json.loads(path.read_bytes())
            if not (newer := stored["format"] > FORMAT):
                self.state = {key: stored[key] for key in self.state}
            sound = self._is_sound()
        except _DAMAGE:
            sound = False
        if not sound:
            raise ValueError(
                f"{path} is damaged. Delete it, and grade each of your submissions again."
            )
        if newer:
            raise ValueError(
                f"{out} was written by a newer kinlib. Update, or choose another folder."
            )

    def _is_sound(self) -> bool:
        state = self.state
        return (
            state["format"] == FORMAT
            and _are_text([*state["written"].values()])
            and isinstance(state["seed"], str)
            and state["seed"] != ""
            and isinstance(state["roster"], list)
            and all(
                is_person(person) and _are_text([*person.values()]) for person in state["roster"]
            )
            and isinstance(state["overridden"], list)
            and all(_are_text(key) and len(key) == 3 for key in state["overridden"])
            and all(_is_sound_file(file) for files in self.sources().values() for file in files)
        )

    def sources(self) -> dict[str, list[Handed]]:
        """The files of each folder or zip that was graded into this folder."""
        return {s: [Handed(**file) for file in fs] for s, fs in self.state["sources"].items()}

    def renew(self, newer: dict[tuple[str, str], Handed]) -> None:
        """Give a notebook its new marks under every path; `newer` is by student and former key.

        Otherwise the higher of the two would count, and a mended check could lower no mark.
        """
        for files in self.state["sources"].values():
            for file in files:
                if new := newer.get((file["student"], file["key"])):
                    file.update(key=new.key, checks=new.checks)

    def set_source(self, source: Path, files: list[Handed], unmarked: Container[str] = ()) -> None:
        """Replace what came from this path, but keep an earlier week that had the same path.

        Canvas calls every download the same, so a zip never takes marks away. A folder does,
        unless most of a chapter's students have left it. `unmarked` chapters stay as they were.
        """
        old, sources = self.sources().get(str(source), []), self.state["sources"]
        files = [*files, *(file for file in old if file.chapter in unmarked)]
        before, now = ({(file.student, file.chapter) for file in each} for each in (old, files))
        had, has = (Counter(chapter for _, chapter in pairs) for pairs in (before, now))
        left = {c for c in had if c and (not source.is_dir() or 2 * has[c] < had[c])}
        gone = [file for file in old if (file.student, file.chapter) not in now]
        if kept := [file for file in gone if file.chapter in left]:
            kept += [file for file in old if not file.chapter]
            sources[f"{source} (earlier, {len(sources)})"] = [file._asdict() for file in kept]
        sources[str(source)] = [file._asdict() for file in files]

    def save(self) -> None:
        write_atomically(self._folder / "state.json", json.dumps(self.state).encode())

    def outcomes(self, key: str) -> list[Outcome] | None:
        """None if this has not been graded, or its record is damaged."""
        try:
            stored = json.loads((self._folder / "results" / f"{key}.json").read_bytes())
            outcomes = [Outcome(**outcome) for outcome in stored["outcomes"]]
            sound = stored["format"] == FORMAT and all(map(_is_sound_outcome, outcomes))
            return outcomes if outcomes and sound else None
        except (OSError, *_DAMAGE):
            return None

    def keep(self, key: str, outcomes: list[Outcome]) -> None:
        record = {"format": FORMAT, "outcomes": [outcome._asdict() for outcome in outcomes]}
        write_atomically(self._folder / "results" / f"{key}.json", json.dumps(record).encode())


def _is_sound_file(file: Handed) -> bool:
    problems = [""] if file.key else ["unreadable", "foreign", "surplus"]
    texts = [file.student, file.file, file.chapter, file.key, file.checks, file.reason]
    return _are_text(texts) and _are_text(file.aliases) and file.problem in problems


def _is_sound_outcome(outcome: Outcome) -> bool:
    quoted = outcome.hint, outcome.details, outcome.private, outcome.code
    return (
        _are_text([outcome.exercise, outcome.title, outcome.issue, outcome.id])
        and 0 <= outcome.points <= sys.maxsize
        and outcome.status in ("passed", "failed", "not attempted")
        # These quote the student's code, which can make any string.
        and all(isinstance(said, str) for said in quoted)
    )


def _are_text(values: Any) -> bool:
    """Whether this is a list of strings that can be written to a file."""
    return isinstance(values, list) and all(
        isinstance(value, str) and not re.search("[\ud800-\udfff]", value) for value in values
    )


@contextlib.contextmanager
def locked(out: Path) -> Iterator[None]:
    """One run at a time in a folder, where the system can lock a file."""
    (out / ".kinlib-grading").mkdir(parents=True, exist_ok=True)
    with (out / ".kinlib-grading" / "lock").open("w") as file:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise ValueError(f"Another run is writing to {out}. Wait for it to end.") from None
            except OSError:  # Some network drives have no locks.
                pass
        yield
