"""Whatever a student's copy holds, the home page is made, and no writing of theirs is lost."""

import json

from kincourse.copies.deliver import deliver
from kincourse.copies.progress import chapters_in
from kinlib.view import Scene
from tests.fuzz.fuzzing import damaged, fuzz, pick, reshaped

NAME = "notebooks/01_a.ipynb"


def notebook():
    data, metadata = Scene("Nothing.", height=60)._repr_mimebundle_()
    outputs = [{"data": data, "metadata": metadata}, {"data": {"text/plain": "1"}}]
    graded = {"nbgrader": {"grade": True, "points": 2}}
    return {
        "cells": [
            {"cell_type": "markdown", "source": "# 1. A\n\nWhy?"},
            {"cell_type": "code", "source": ["x"], "metadata": graded, "outputs": outputs},
        ]
    }


def test_any_file_is_listed_and_is_replaced_only_if_it_holds_nothing_new(tmp_path):
    good = notebook()
    content = json.dumps(good).encode()
    (tmp_path / "exercises").mkdir()

    def check(draw):
        (tmp_path / NAME).unlink(missing_ok=True)
        deliver({NAME: content}, tmp_path)
        ways = [lambda: damaged(draw, content), lambda: json.dumps(reshaped(draw, good)).encode()]
        own = pick(draw, ways)()
        for name in NAME, "exercises/01_a.ipynb":
            (tmp_path / name).write_bytes(own)
        (chapter,) = json.loads(json.dumps(chapters_in(tmp_path), allow_nan=False))
        assert all(0 <= t["earned"] <= t["points"] for t in chapter["sheets"][0].get("tasks", []))
        if deliver({NAME: content + b"\n\n\n"}, tmp_path):
            assert (tmp_path / NAME).read_bytes() == own
            return "kept"
        assert ["".join(c["source"]) for c in json.loads(own)["cells"]] == ["# 1. A\n\nWhy?", "x"]
        return "updated"

    fuzz(check, 200)
