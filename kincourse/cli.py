"""The `kinlib` command. Each subcommand imports what it needs only when it is run."""

import argparse
import sys
from pathlib import Path

from kincourse.material import working_root


def main(argv: list[str] | None = None) -> int:
    """Run a command, and return the exit status."""
    words = (sys.argv[1:] if argv is None else argv) or ["lab"]
    parser = _parser()
    ours, flags = _split(words)
    arguments = parser.parse_args(ours)
    try:
        return arguments.run(arguments, flags) or 0
    except (ValueError, OSError) as error:
        print(f"kinlib {arguments.command}: {error}", file=sys.stderr)
        return 1
    except ModuleNotFoundError as error:
        if not (error.name or "").startswith("kincourse."):
            raise
        print(
            f"kinlib {arguments.command}: this is a handout, which has only lab and lecture. "
            "Run this command in the full course.",
            file=sys.stderr,
        )
        return 1
    except KeyboardInterrupt:
        return 130


def _split(words: list[str]) -> tuple[list[str], list[str]]:
    """For a command that starts a server, all from the first flag on is the server's."""
    if words[0] not in ("lab", "lecture") or {"-h", "--help"} & set(words):
        return words, []
    first = next((i for i, word in enumerate(words) if word.startswith("-")), len(words))
    return words[:first], words[first:]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="kinlib", description="A course in mechanism kinematics.")
    commands = parser.add_subparsers(dest="command", required=True)

    lab = commands.add_parser(
        "lab",
        help="open your own copy of the course in JupyterLab",
        epilog="Flags after DIR, such as --port 9000, go to Jupyter.",
    )
    lab.add_argument("folder", metavar="DIR", nargs="?", type=Path, help="default: my-course")
    lab.set_defaults(run=_lab)

    lecture = commands.add_parser(
        "lecture",
        help="lecturers: present a chapter as slides with live demos",
        epilog="Flags after N, such as --port 9000 or --no-browser, go to Voilà.",
    )
    lecture.add_argument(
        "chapter", metavar="N", nargs="?", help="a chapter's number or name, or a notebook's path"
    )
    lecture.set_defaults(run=_lecture)

    book = commands.add_parser("book", help="build the course as a static site")
    book.add_argument("folder", metavar="DIR", type=Path, help="new, empty, or an earlier book")
    book.add_argument("--chapters", metavar="N", nargs="+", default=[], help="default: all")
    book.set_defaults(run=_book)

    refresh = commands.add_parser("refresh", help="authors: re-run chapters, regenerate exercises")
    refresh.add_argument("chapters", metavar="N", nargs="*", help="default: every chapter")
    refresh.set_defaults(run=_refresh)

    handout = commands.add_parser("handout", help="instructors: write a copy without solutions")
    handout.add_argument("folder", metavar="DIR", type=Path, help="a folder, or a name.zip")
    handout.add_argument("chapters", metavar="N", nargs="*", help="default: every chapter")
    marks = "these chapters' problems are for marks: each student's own numbers, and no key"
    handout.add_argument("--assessed", action="store_true", help=marks)
    handout.add_argument("--seed", metavar="WORD", help="a new word issues new numbers")
    handout.set_defaults(run=_handout)
    _add_grade(commands.add_parser("grade", help="instructors: grade a class's notebooks"))
    _add_worksheet(commands.add_parser("worksheet", help="instructors: print papers and a key"))
    return parser


def _lab(arguments: argparse.Namespace, flags: list[str]) -> None:
    from kincourse.copies.lab import lab

    lab(arguments.folder, flags)


def _lecture(arguments: argparse.Namespace, flags: list[str]) -> None:
    from kincourse.lecture.command import lecture

    lecture(working_root(), arguments.chapter, flags)


def _book(arguments: argparse.Namespace, flags: list[str]) -> None:
    from kincourse.book.build import book

    book(working_root(), arguments.folder, arguments.chapters)


def _refresh(arguments: argparse.Namespace, flags: list[str]) -> None:
    from kincourse.authoring.refresh import refresh

    refresh(working_root(), arguments.chapters)


def _handout(arguments: argparse.Namespace, flags: list[str]) -> None:
    from kincourse.copies.handout import handout

    marks = {"assessed": arguments.assessed, "seed": arguments.seed}
    handout(working_root(), arguments.folder, arguments.chapters, **marks)


def _add_grade(grade: argparse.ArgumentParser) -> None:
    add = grade.add_argument
    add("submissions", metavar="SUBMISSIONS", type=Path, help="a folder, or a zip")
    add("--out", metavar="DIR", type=Path, required=True, help="where the marks are kept")
    add("--roster", metavar="FILE", type=Path, help="the class list, as CSV or .xlsx")
    add("--chapters", metavar="N", nargs="+", default=(), help="report these (default: all tried)")
    add("--seed", metavar="WORD", help="decides the drawn inputs")
    add("--jobs", metavar="N", type=int, help="notebooks at a time (default: the cores, up to 8)")
    add("--seconds", metavar="S", type=float, default=10, help="for a statement (default: 10)")
    add("--memory", metavar="MB", type=int, default=2048, help="for a notebook (default: 2048)")
    add("--force", action="store_true", help="run again what is already marked")
    release = "put the worked solutions of these sheets of problems in the feedback"
    add("--solutions", metavar="N", nargs="+", default=(), help=release)
    grade.set_defaults(run=_grade)


def _grade(arguments: argparse.Namespace, flags: list[str]) -> None:
    from kincourse.grading.command import Options, grade

    options = Options(**{name: getattr(arguments, name) for name in Options.__annotations__})
    grade(working_root(), arguments.submissions, arguments.out, options)


def _add_worksheet(worksheet: argparse.ArgumentParser) -> None:
    add, either = worksheet.add_argument, worksheet.add_mutually_exclusive_group(required=True)
    add("problems", metavar="N", nargs="+", help="a chapter, or one of its problems, such as 1.3")
    add("--out", metavar="DIR", type=Path, required=True, help="gets papers/ and key.html")
    either.add_argument("--roster", metavar="FILE", type=Path, help="the class, as CSV or .xlsx")
    either.add_argument("--copies", metavar="K", type=int, help="so many papers with no name")
    add("--seed", metavar="WORD", help="decides the numbers (default: the folder's, or a new one)")
    worksheet.set_defaults(run=_worksheet)


def _worksheet(arguments: argparse.Namespace, flags: list[str]) -> None:
    from kincourse.worksheet.command import worksheet

    who = arguments.roster or arguments.copies
    worksheet(working_root(), arguments.problems, arguments.out, who, arguments.seed)
