"""A damaged sheet of solutions or file of checks is read, or refused in words that name it."""

import contextlib
import json

import pytest

from kincourse.authoring.sources import read_solution, sheet_from
from kinlib.course._sheet import NoCheck, stored_check
from tests.fuzz.fuzzing import damaged, fuzz, pick, reshaped
from tests.kincourse.small_course import make_course, write

# Damage makes odd escapes in code, and cells that nbformat mends.
pytestmark = pytest.mark.filterwarnings("ignore")


def test_a_file_of_checks(tmp_path):
    name = "exercises/.checks/01_sums.json"
    good = sheet_from(read_solution(make_course(tmp_path), "01_sums")).files()[name]

    def check(draw):
        as_bytes = pick(draw, [True, False])
        write(
            tmp_path / name, damaged(draw, good) if as_bytes else reshaped(draw, json.loads(good))
        )
        try:
            assert stored_check("01_sums", "square").exercise.name == "square"
        except NoCheck as error:
            assert name in str(error).replace("\\", "/")
            return "refused"
        return "read"

    with contextlib.chdir(tmp_path):
        fuzz(check, 150)


def test_a_sheet_of_solutions(tmp_path):
    path = make_course(tmp_path) / "solutions/01_sums.ipynb"
    good = json.loads(path.read_text())
    for number, cell in enumerate(good["cells"]):
        cell["id"] = f"cell-{number}"  # In place of a random one.

    def check(draw):
        if pick(draw, [True, False]):
            notebook = reshaped(draw, good)
        else:
            notebook = json.loads(json.dumps(good))
            cell = pick(draw, notebook["cells"])
            cell["source"] = damaged(draw, cell["source"].encode()).decode("utf-8", "replace")
        write(path, notebook)
        try:
            files = sheet_from(read_solution(tmp_path, "01_sums")).files()
        except ValueError as error:
            assert "01_sums.ipynb" in str(error)
            return "refused"
        assert b"BEGIN SOLUTION" not in b"".join(files.values())
        return "read"

    fuzz(check, 100)
