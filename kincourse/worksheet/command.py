"""The command: it draws the papers, writes them with their key, and says what to do next."""

import secrets
import unicodedata
from pathlib import Path

from kincourse.worksheet.booklet import all_papers, booklet, one_paper
from kincourse.worksheet.folder import ALL, KEY, PAPERS, open_folder, publish
from kincourse.worksheet.key import key_page
from kincourse.worksheet.markup import MATHJAX, counted, mathjax
from kincourse.worksheet.papers import Paper, draw_papers, spelled, tasks
from kincourse.worksheet.students import enrolled, unnamed


def worksheet(root: Path, wanted: list[str], out: Path, who: Path | int, seed: str | None) -> None:
    """`who` is a roster, or a number of copies. The `seed` defaults to the folder's own."""
    out = out.expanduser().resolve()
    old = open_folder(out, root)
    seed = _seed(seed, old.seed, out)
    students = unnamed(who) if isinstance(who, int) else enrolled(who.expanduser())
    set_, typesetter = tasks(root, wanted), mathjax()
    print(f"Drawing {counted(len(students), 'paper')} with the seed {seed}", flush=True)
    papers = draw_papers(set_, students, seed)
    bodies = [booklet(set_, paper) for paper in papers]
    files = {  # The key is first, so that no paper is ever there without it.
        KEY: key_page(set_, papers, wanted, seed),
        ALL: all_papers(bodies),
        f"{PAPERS}/{MATHJAX}": typesetter.encode(),
    }
    for paper, body in zip(papers, bodies):
        files[f"{PAPERS}/{paper.student.file_name(paper.code)}"] = one_paper(paper, body)
    _report(out, papers, publish(out, old, seed, [paper.code for paper in papers], files))


def _seed(given: str | None, earlier: str, out: Path) -> str:
    if given is None:
        return earlier or spelled(secrets.randbits(128), 4)
    seed = unicodedata.normalize("NFC", given).strip()
    if not (seed and seed.isprintable()):
        raise ValueError("Give --seed a word, or leave it out to have one made.")
    if earlier not in ("", seed):
        raise ValueError(
            f"{out} has the key of papers that were made with the seed {earlier}. Give --out a new "
            "folder, or delete that one if its papers will not be marked."
        )
    return seed


def _report(out: Path, papers: list[Paper], kept: str) -> None:
    problems = counted(len(papers[0].questions), "problem")
    print(f"Each has {problems}, for {counted(papers[0].points, 'point')}. In {out}:")
    print(f"  {ALL:17}the whole class: open it in a browser, and print it at 100%")
    print(f"  {PAPERS + '/':17}a file for each student")
    print(f"  {KEY:17}the answers, the solutions and the seed: keep it from the students")
    if kept:
        print(f"Some earlier papers have been changed or dropped. Their key is kept as {kept}.")
    if again := sum(paper.redrawn for paper in papers):
        print(
            f"{again} came out like another paper, and had to be drawn again. With so few numbers "
            "to draw from, a paper may change when the roster does."
        )
