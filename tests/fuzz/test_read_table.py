"""Whatever the file, `read_table` gives the right columns or an error of its own."""

import copy
import xml.etree.ElementTree as xml

import numpy as np
import pytest
from hypothesis import strategies as st

from kinlib import read_table
from tests.fuzz.fuzzing import damaged, fuzz, is_explained, pick
from tests.workbooks import SHEET, packed, parts, workbook

NAMES = ["psi", "phi (deg)", "Côté", "x", "y [mm]"]
LABELS = ["A", "left", "run 2", "pin B 3"]
NO_NUMBERS = ["NaN", "inf", "#N/A", "#DIV/0!", "n/a", "(45)", "1e999"]
ATTRIBUTES = ["", "0", "-1", "2", "99999", "1e999", "nan", "A0", "B9", "XFD1", "s", "d", "b", "é"]


@pytest.fixture
def read(tmp_path):
    def read(data, **options):
        """The columns, or None if the file is refused."""
        (tmp_path / "run").write_bytes(data)
        try:
            table = read_table(tmp_path / "run", **options)
        except ValueError as error:
            assert is_explained(error, "run: "), error
            return None
        values = np.array(list(table.values()))
        assert values.ndim == 2 and values.size and np.isfinite(values).all() and repr(table)
        return {name: table[name].tolist() for name in table}

    return read


def text_table(draw, spoil):
    """A file as somebody might save it, and its columns. `spoil` puts a word for one number."""
    names = draw(st.lists(st.sampled_from(NAMES), min_size=1, max_size=3, unique=True))
    row = st.tuples(*[st.integers(-99_999, 99_999).map(lambda n: n / 100)] * len(names))
    values = draw(st.lists(row, min_size=2, max_size=4))
    separator, mark = pick(draw, [(",", "."), *((s, m) for s in [*";\t| ", "  "] for m in ".,")])
    quote = pick(draw, ["", '"'])
    rows = [list(names), *([str(value).replace(".", mark) for value in row] for row in values)]
    if spoil:
        pick(draw, rows[1:])[pick(draw, range(len(names)))] = pick(draw, NO_NUMBERS)
    if draw(st.booleans()):
        at = pick(draw, [0, len(names)])
        labels = LABELS[:2] if separator == " " and not quote else LABELS
        for index, cells in enumerate(rows):
            cells.insert(at, pick(draw, labels) if index else "note")
    lines = pick(draw, [[], ["Gripper", ""], ["# run 4"]])
    lines = lines + [separator.join(quote + cell + quote for cell in cells) for cells in rows]
    text = pick(draw, ["\n", "\r\n", "\r"]).join(lines + pick(draw, [[], [""]]))
    data = text.encode(pick(draw, ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be"]))
    return data, dict(zip(names, map(list, zip(*values))))


def test_text(read):
    def check(draw):
        kind = pick(draw, ["sound", "spoiled", "damaged", "damaged", "options"])
        data, columns = text_table(draw, spoil=kind == "spoiled")
        if kind in ("sound", "spoiled"):
            assert read(data) == (columns if kind == "sound" else None), data
            return kind
        options = {}
        if kind == "options":
            encodings = [None, "ascii", "utf-16", "utf-32", "utf-7", "shift_jis", "idna", "hex", ""]
            options = {"encoding": pick(draw, encodings), "decimal": pick(draw, [None, ".", ","])}
        return "read" if read(damaged(draw, data), **options) else "refused"

    fuzz(check, 250)


def rearranged(draw, content):
    """XML with one element lost, repeated or moved, or with another attribute or text."""
    root = xml.fromstring(content)
    parent, child = pick(draw, [(p, c) for p in root.iter() for c in p] or [(root, root)])
    kind = pick(draw, ["attribute", "text", "lose", "repeat", "move"])
    if kind == "attribute":
        child.set(pick(draw, [*child.attrib, "t", "s"]), pick(draw, ATTRIBUTES))
    elif kind == "text" or parent is child:
        child.text = pick(draw, [*ATTRIBUTES, "9" * 400])
    else:
        if kind != "repeat":
            parent.remove(child)
        if kind != "lose":
            parent.insert(pick(draw, range(len(parent) + 1)), copy.deepcopy(child))
    return xml.tostring(root)


def test_workbooks(read):
    rows = [["Gripper"], ["pin", "psi", "phi"], ["A", 30, 240.5], ["B", -45.25, "225"], ["C", 1, 2]]
    columns = {"psi": [30, -45.25, 1], "phi": [240.5, 225, 2]}
    sound = workbook(run=rows, notes=[["Read me"]], hidden=[["a"], [1]])
    assert read(sound) == columns

    def check(draw):
        kind, files = pick(draw, ["zip", "order", "xml", "xml", "bytes", "part"]), parts(sound)
        name = pick(draw, [SHEET] * len(files) + list(files))
        if kind == "order":  # Each row and each cell says where it belongs.
            root = xml.fromstring(files[SHEET])
            parent = pick(draw, [root.find("{*}sheetData"), *root.findall(".//{*}row")])
            parent[:] = draw(st.permutations(list(parent)))
            files[SHEET] = xml.tostring(root)
        elif kind == "part":
            del files[name]
        elif kind != "zip":
            files[name] = (rearranged if kind == "xml" else damaged)(draw, files[name])
        data = damaged(draw, sound) if kind == "zip" else packed(files)
        found = read(data, sheet=pick(draw, [None, "run"]))
        if kind in ("zip", "order", "part"):  # No cell has another value.
            assert found in (None, columns)
        return "read" if found else "refused"

    fuzz(check, 150)
