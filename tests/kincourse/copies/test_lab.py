"""`kinlib lab`: the student's copy, and the server on it."""

import json
import socket
import urllib.error
import urllib.request

import psutil
import pytest

from kincourse.cli import main
from kincourse.copies.deliver import deliver
from kincourse.copies.lab import prepare
from kincourse.copies.server import is_own_chapter
from kincourse.notebooks import WIDGET_VIEW, before_saving
from kinlib.view import Scene
from tests.course_files import ROOT, cells


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


def test_an_upgrade_updates_what_is_unchanged_and_keeps_the_rest(tmp_path):
    deliver(dict.fromkeys(["same", "edited", "deleted", "edited, no news"], b"old"), tmp_path)
    for name in "edited", "edited, no news", "mine":
        (tmp_path / name).write_bytes(b"work")
    (tmp_path / "deleted").unlink()
    new = dict.fromkeys(["same", "edited", "deleted", "mine"], b"new") | {"edited, no news": b"old"}
    for _ in range(2):
        assert deliver(new, tmp_path) == ["edited", "mine"]
        kept = dict.fromkeys(["edited", "edited, no news", "mine"], b"work")
        assert contents(tmp_path) == kept | {"same": b"new", "deleted": b"new"}


@pytest.mark.parametrize("record", [b"", b"[1]", b'{"files": 3}', b"\xff\xfe"])
def test_a_damaged_record_loses_nothing(tmp_path, record):
    deliver({"a": b"old"}, tmp_path)
    (tmp_path / "a").write_bytes(b"work")
    (tmp_path / ".kinlib-copy.json").write_bytes(record)
    deliver({"a": b"new"}, tmp_path)
    assert contents(tmp_path) == {"a": b"work"}


@pytest.mark.parametrize(
    ("change", "is_work"),
    [
        ({"outputs": [{"text": "2"}], "execution_count": 9, "source": ["1 +", " 1"]}, False),
        ({"metadata": {"jupyter": {"source_hidden": False}, "trusted": True}}, False),
        ({"source": "1 + 1  # Why?"}, True),
        ({"cell_type": "markdown"}, True),
        ({"metadata": {"tags": ["revise"]}}, True),
        ({"attachments": {"sketch.png": {}}}, True),
    ],
)
def test_a_chapter_that_was_only_read_and_run_is_still_updated(tmp_path, change, is_work):
    def notebook(**change):
        return json.dumps({"cells": [{"cell_type": "code", "source": "1 + 1"} | change]}).encode()

    chapter, sheet = names = "notebooks/01_a.ipynb", "exercises/01_a.ipynb"
    deliver(dict.fromkeys(names, notebook()), tmp_path)
    for name in names:
        (tmp_path / name).write_bytes(notebook(**change))
    assert deliver(dict.fromkeys(names, notebook()), tmp_path) == []
    assert (tmp_path / chapter).read_bytes() == notebook(**change)
    kept = deliver(dict.fromkeys(names, new := notebook(source="2 + 2")), tmp_path)
    assert kept == [chapter] * is_work + [sheet]
    assert (tmp_path / chapter).read_bytes() == (notebook(**change) if is_work else new)


def test_only_the_courses_code_in_the_courses_place_is_vouched_for():
    path = "notebooks/01_grashof.ipynb"
    code = [cell["source"] for cell in cells("notebooks", "01_grashof", "code")]
    assert is_own_chapter(path, code) and is_own_chapter(path, [*code, ""])
    for other in [*code, "1"], code[1:], code[::-1], [code[0] + " ", *code[1:]], []:
        assert not is_own_chapter(path, other)
    for place in f"mine/{path}", f"notebooks/../{path}", "notebooks/02_householder.ipynb", "":
        assert not is_own_chapter(place, code)


def test_saving_takes_out_the_courses_widgets_and_nobody_elses():
    data, metadata = Scene("A film.", frames=2)._repr_mimebundle_()
    ours, theirs = {"data": data, "metadata": metadata}, {"data": dict(data), "metadata": {}}
    notebook = {"metadata": {"widgets": {}}, "cells": [{"outputs": [ours, theirs]}]}
    before_saving({"type": "notebook", "content": notebook})
    assert set(ours["data"]) == {"image/png", "text/plain"} and "page" in metadata["kinlib"]
    assert WIDGET_VIEW in theirs["data"] and "widgets" in notebook["metadata"]


def test_the_copy_is_whole_and_announced(tmp_path, capsys):
    folder = prepare(tmp_path / "mi mecánica")
    assert str(folder) in capsys.readouterr().out
    for name in "notebooks/01_grashof.ipynb", "exercises/01_grashof.ipynb":
        assert (folder / name).read_bytes() == (ROOT / name).read_bytes()


def test_the_course_itself_is_edited_in_place():
    assert prepare(ROOT) == ROOT and not (ROOT / ".kinlib-copy.json").exists()


def test_refusals(tmp_path, capsys):
    (tmp_path / "file").touch()
    inside = [(ROOT / name / "x", "inside the") for name in ("notebooks", "kinlib")]
    for folder, says in (tmp_path / "file", "is a file"), *inside:
        assert main(["lab", str(folder), "--port", "1"]) == 1
        assert says in capsys.readouterr().err


@pytest.mark.browser
def test_the_server_wants_its_token_and_listens_on_loopback_only(lab):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(f"{lab.url}/api/contents")
    listening = [c for c in psutil.Process(lab.pid).net_connections() if c.status == "LISTEN"]
    assert [(c.family, c.laddr.ip) for c in listening] == [(socket.AF_INET, "127.0.0.1")]
