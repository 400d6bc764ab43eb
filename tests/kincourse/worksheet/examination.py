"""A course with a problem of every kind, and readers of what `kinlib worksheet` writes for it."""

import re
import zlib
from html import unescape

import numpy as np
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.kincourse.small_course import kinlib, write

HEAD = "import numpy as np\nfrom kinlib import problem\n"
SUMS = r"""
def add(q, a, b):
    q.say(f"Two rods, of {a} and {b} mm, lie end to end.")
    total = q.number("How long is $a+b$?", a + b, "mm", mistakes={"Never subtract.": a - b})
    q.step(rf"The secret is addition: $\frac{{{2 * a}}}{{2}}+{b}={total}$.")
    rods = ["the first", "the second"]
    q.choice("Which is longer?", rods[b > a], rods)
problem(add, "Rods", a=range(1001, 3001, 2), b=range(1000, 3000, 2))

def few(q, n):
    q.say(f"A gear has {n} teeth.")
    q.number("How many have two?", 2 * n)
problem(few, "Few numbers", n=range(20, 26))
"""
KINDS = r'''
def small(q, length):
    q.say("A watch has this lever.")
    q.figure("A lever.").link((0, 0), (length, 0), color="output")
    q.number("Measure it.", length, "mm", measured=True)
problem(small, "Enlarged", length=[52, 53, 54, 55])

def plot(q, lift):
    q.say(r"A follower moves by $$s=\frac{h}{2}\left(1-\cos\frac{\pi\theta}{\beta}\right).$$")
    view = q.figure("Curves.", kind="plot", size=(170, 70), xlabel="θ (°)", ylabel="s (mm)")
    x = np.linspace(0, 180, 61)
    for k, color in enumerate(["blue", "red", "green", "purple", "orange"], 1):
        view.line(np.c_[x, lift * np.sin(np.radians(x)) ** k * k], color=color)
    view.legend({"one": "blue", "two": "red", "three": "green", "four": "purple", "five": "orange"})
    laws = [r"$\sin\theta$", r"$\dfrac{\theta}{\beta}$", "none of these, " + "by a long way, " * 12]
    q.choice("Which law is curve one?", laws[0], laws)
problem(plot, "A plot of $s$", lift=range(10, 40))

def space(q, z):
    q.say(r"""A body has the pose
        $$T=\begin{bmatrix}0&-1&0&20\\1&0&0&0\\0&0&1&%d\\0&0&0&1\end{bmatrix},\qquad
        \boldsymbol{\omega}\times\mathbf{r}=\mathbf{v}.$$""" % z)
    view = q.figure("A box on a post.", kind="space", size=(180, 180))
    view.floor(100)
    view.axes(60)
    view.box((40, 30, 20), center=(20, 0, z))
    view.cylinder((20, 0, 0), (20, 0, z - 10), 5, color="yellow")
    q.number("Where is it?", dict(x=20, y=0.0, z=z, vx=1.0, vy=2.0), ["mm"] * 3 + ["rad/s²"] * 2)
    q.number("Choose any height above it.", z + 1, "mm", test=lambda h: None, points=2.5)
    q.number("Double that.", 2 * z + 2, "mm")
problem(space, "In space", z=range(40, 90))

def tables(q, n):
    def table(rows, columns):
        lines = [[f"$x_{{{k}}}$" for k in range(columns)], ["--:"] * columns]
        lines += [[f"{n + k + row}.125" for k in range(columns)] for row in range(rows)]
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)
    q.say("A wide table and a long one, with <script>document.title = 'run'</script> as text.")
    q.say(table(2, 14))
    q.say("$$" + "+".join(f"a_{{{k}}}^2" for k in range(30)) + "$$")
    q.say(table(36, 3))
    q.number("Which is the first?", n + 0.125, points=4)
problem(tables, "Tables", n=range(100, 900))
'''


def write_problems(root, chapter, code):
    opening = (
        f"# Problems\n\nSee [the chapter](../../notebooks/{chapter}.ipynb). A rod is $a$ long."
    )
    cells = [new_markdown_cell(opening), new_code_cell(HEAD + code)]
    write(root / f"solutions/problems/{chapter}.ipynb", new_notebook(cells=cells))
    write(root / f"notebooks/{chapter}.ipynb", new_notebook())


def make_course(root):
    write_problems(root, "01_sums", SUMS)
    write_problems(root, "02_kinds", KINDS)
    write(root / "notebooks/03_bare.ipynb", new_notebook())
    return root


def worksheet(root, out, *words):
    status, said = kinlib(root, "worksheet", *words, "--out", out)
    assert status == 0, said
    return said


def papers(out):
    return {path.name: path.read_text("utf-8") for path in sorted(out.glob("papers/*.html"))}


def files(out):
    return {p.relative_to(out): p.read_bytes() for p in out.rglob("*") if p.is_file()}


def words(page):
    """What a reader sees of some HTML."""
    page = re.sub(r"(?s)<(script|style)\b.*?</\1>", "", page)
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", page)).split())


def code_of(paper):
    return re.search(r"Paper (\w{3}-\w{3})", paper)[1]


def key_entries(path):
    return dict(re.findall(r'(?s)<article id="(.{7})">(.*?)</article>', path.read_text("utf-8")))


def pdf_pages(pdf):
    """For each page of a PDF by Chromium, its size and the straight strokes on it, in millimeters.

    A stroke is its color and its two ends.
    """
    pages = []
    pattern = rb"(?s)/Type /Page\n.*?/MediaBox \[0 0 (\S+) (\S+)\].*?/Contents (\d+) 0 R"
    for width, height, number in re.findall(pattern, pdf):
        start = re.search(rb"(?s)\n%s 0 obj.*?stream\n" % number, pdf).end()
        commands = zlib.decompressobj().decompress(pdf[start:]).decode("latin-1")
        pages.append((np.array([float(width), float(height)]) * 25.4 / 72, [*_strokes(commands)]))
    return pages


def _strokes(commands):
    matrix, color, saved, numbers, path = np.eye(3) * 25.4 / 72, "#000000", [], [], []
    for word in commands.split():
        if re.fullmatch(r"-?[\d.]+", word):
            numbers.append(float(word))
            continue
        if word == "q":
            saved.append((matrix, color))
        elif word == "Q":
            matrix, color = saved.pop()
        elif word == "cm":
            matrix = np.c_[np.reshape(numbers, (3, 2)), (0, 0, 1)] @ matrix
        elif word == "RG":
            color = "#" + bytes(round(255 * x) for x in numbers).hex()
        elif word in ("m", "l", "c"):
            path.append(([*numbers[-2:], 1] @ matrix)[:2])
        elif word in ("S", "f", "f*", "B", "n"):
            if word == "S" and len(path) == 2:
                yield color, *path
            path = []
        numbers = []
