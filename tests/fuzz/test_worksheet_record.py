"""A damaged record of an earlier run is refused, or else names only the command's own files."""

import json
from pathlib import Path

from hypothesis import strategies as st

from kincourse.worksheet.folder import read_record
from tests.fuzz.fuzzing import damaged, fuzz, is_explained, reshaped

FILES = {"key.html": ["1f"], "papers/ada-ABC-234.html": ["2e", "3d"]}
RECORD = {"format": 1, "seed": "oak", "codes": ["ABC-234"], "files": FILES}


def test_damaged_records():
    def check(draw):
        if draw(st.booleans()):
            content = damaged(draw, json.dumps(RECORD).encode())
        else:
            content = json.dumps(reshaped(draw, RECORD)).encode()
        try:
            record = read_record(content, Path("record"))
        except ValueError as error:
            assert is_explained(error, "record")
            return "refused"
        assert all(text.isprintable() for text in [record.seed, *record.codes])
        assert all(Path(name).parts[:-1] in [(), ("papers",)] for name in record.files)
        return "read"

    fuzz(check, 150)
