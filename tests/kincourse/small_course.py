"""A course of two tiny chapters, and the notebooks that students make of it."""

import contextlib
import csv
import io
import json
import zipfile

from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from kincourse.authoring.sources import blanked, exercises_from, read_solution
from kincourse.cli import main

RIGHT = {"double": "return x + x", "square": "return x**2", "halve": "return 0.5 * x"}
SECRETS = ["x * 2 + 0", "Twice is the trick", "987654"]
DRAW = "draw=lambda rng: rng.uniform(3, 9), trials=3"


def exercise(name, points, body, check):
    return [
        new_markdown_cell(f"## The {name} of it ({points} points)\n\nWrite `{name}(x)`."),
        new_code_cell(f"def {name}(x):\n    ### BEGIN SOLUTION\n    {body}\n    ### END SOLUTION"),
        new_markdown_cell("**Solution.** Twice is the trick."),
        new_code_cell(f'check(\n    "{name}",\n    points={points},\n    {DRAW},\n    {check}\n)'),
    ]


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    return path


def make_course(root):
    """Chapter 1 has double (1 point), square (2) and halve (4, with a hidden case)."""
    hidden = "### BEGIN HIDDEN TESTS\n    cases=[987654],\n    ### END HIDDEN TESTS"
    mistake = 'mistakes={"That is twice, not squared.": lambda x: 2 * x},'
    chapters = {
        "01_sums": exercise("double", 1, "return x * 2 + 0", "expect=lambda x: 2 * x, seconds=2,")
        + exercise("square", 2, "return x * x", f"expect=lambda x: x**2, {mistake}")
        + exercise("halve", 4, "return x / 2", f"expect=lambda x: x / 2,\n    {hidden}"),
        "02_powers": exercise("cube", 3, "return x**3", "expect=lambda x: x**3,")
        + exercise("root", 2, "return x**0.5", "expect=np.sqrt,"),
    }
    links = "See [one](01_sums.ipynb), [two](02_powers.ipynb#top), [it](../solutions/01_sums.ipynb)"
    links += ", [web](https://example.org/a), `a[i](x)` and $f[a](b)$."
    write(root / "notebooks/00_start_here.ipynb", new_notebook(cells=[new_markdown_cell(links)]))
    write(root / "notebooks/data/gain.csv", b"gain\n2\n")
    for name, cells in chapters.items():
        first = new_code_cell("import numpy as np\n\nfrom kinlib import check, score")
        cells = [new_markdown_cell(f"# Exercises {name}"), first, *cells, new_code_cell("score()")]
        write(root / f"solutions/{name}.ipynb", new_notebook(cells=cells))
        text = [new_markdown_cell(f"# {name}"), new_code_cell("def double(x): 1\ndef square(x): 1")]
        write(root / f"notebooks/{name}.ipynb", new_notebook(cells=text))
    return root


def answered(root, /, chapter="01_sums", inline=False, **bodies):
    """The handed-out notebook, or one with its checks `inline`, with these answers."""
    notebook = (blanked if inline else exercises_from)(read_solution(root, chapter))
    for name, body in bodies.items():
        code = "\n".join(f"    {line}" for line in body.splitlines())
        notebook.cells[place(notebook, f"{name}-answer")].source = f"def {name}(x):\n{code}"
    return notebook


def place(notebook, mark):
    marks = [cell.metadata.get("nbgrader", {}).get("grade_id") for cell in notebook.cells]
    return marks.index(mark)


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", compression) as archive:
        for name, content in files.items():
            archive.writestr(name, content if isinstance(content, bytes) else json.dumps(content))
    return file.getvalue()


def kinlib(root, *words):
    """Run a command in the course, and return its exit status and all that it printed."""
    said = io.StringIO()
    with contextlib.chdir(root), contextlib.redirect_stdout(said), contextlib.redirect_stderr(said):
        return main([str(word) for word in words]), said.getvalue()


def grade(root, submissions, out, *flags):
    status, said = kinlib(root, "grade", submissions, "--out", out, *flags)
    assert status == 0, said
    return said


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def grades(out, chapter="01_sums"):
    rows = [row for row in table(out / "grades.csv") if row["chapter"] == chapter]
    return {row["student"]: (float(row["score"]), row["status"]) for row in rows}
