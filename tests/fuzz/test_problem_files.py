"""A damaged file of problems, or record of an issue, is read or is refused with its name."""

import gzip
import json

import pytest

from kincourse.authoring import issues
from kincourse.authoring.problems import practice_files, read_source
from kincourse.grading.chapter import read_chapters
from kinlib.course._problems.stored import stored_draws, stored_problem
from tests.course.problems.test_homework import NAME, author
from tests.fuzz.fuzzing import damaged, fuzz, pick, reshaped
from tests.kincourse.small_course import write


@pytest.fixture
def issue(tmp_path, monkeypatch):
    monkeypatch.setattr(issues, "POOL", 2)
    monkeypatch.chdir(tmp_path)
    author(tmp_path)
    return issues.issue_for(tmp_path, "01_sums", "term")


def spoiled(draw, content):
    if pick(draw, [True, False]):
        return damaged(draw, content)
    return json.dumps(reshaped(draw, json.loads(content))).encode()


def test_a_students_files(issue, tmp_path):
    (pool_path, pool), _ = issue.files().items()
    (code_path, code), _ = practice_files(read_source(tmp_path, "01_sums")).items()

    def check(draw):
        inner = gzip.compress(spoiled(draw, gzip.decompress(pool)))
        write(tmp_path / pool_path, pick(draw, [inner, damaged(draw, pool)]))
        write(tmp_path / code_path, spoiled(draw, code))
        try:
            if pick(draw, [True, False]):
                stored_draws("01_sums", "engine", issue.name)
            else:
                stored_problem("01_sums", "engine")
        except ValueError as error:
            assert "01_sums_problems" in str(error) or "engine" in str(error)
            return "refused"
        return "read"

    fuzz(check, 150)


def test_the_instructors_record(issue, tmp_path):
    record = (path := issue.folder / "record.json").read_bytes()

    def check(draw):
        write(path, spoiled(draw, record))
        sheet = read_chapters(tmp_path)[NAME]
        assert "record.json" in sheet.fault or [task.points for task in sheet.tasks] == [1, 2]
        return bool(sheet.fault)

    fuzz(check, 150)
