"""The shipped JupyterHub configuration: its login, and a class of two on a real hub."""

import json
import shutil
import stat
from functools import partial

import pytest
from traitlets.config.loader import PyFileConfigLoader

from kincourse.copies.hub import update
from tests.course_files import ROOT
from tests.hub import Hub
from tests.lab import Tab

pytest.importorskip("fcntl", reason="JupyterHub does not run on Windows")
FIRST, SECOND = "notebooks/00_start_here.ipynb", "notebooks/01_grashof.ipynb"


def shipped(folder):
    Hub(folder)
    return PyFileConfigLoader("jupyterhub_config.py", path=str(folder)).load_config()


def test_the_shipped_login_is_real_and_only_for_the_class(tmp_path):
    (tmp_path / "handout" / "kinlib").mkdir(parents=True)
    config = shipped(tmp_path)
    assert config.JupyterHub.authenticator_class == "pam"
    assert config.JupyterHub.spawner_class == "localprocess"
    assert dict(config.PAMAuthenticator) == {"allowed_groups": {"students"}}
    assert not config.Authenticator and not config.DummyAuthenticator
    assert config.JupyterHub.bind_url.startswith("http://127.0.0.1:")
    assert stat.S_IMODE((tmp_path / "state").stat().st_mode) == 0o700


@pytest.mark.parametrize("folders", [[], ["kinlib", "solutions"]])
def test_the_hub_refuses_a_missing_handout_or_the_whole_course(tmp_path, folders):
    for name in folders:
        (tmp_path / "handout" / name).mkdir(parents=True)
    with pytest.raises(SystemExit, match="is not a handout. Write it with"):
        shipped(tmp_path)


def test_the_notice_goes_when_the_student_has_taken_the_newer_version(tmp_path, monkeypatch):
    files, notice = {"a.txt": b"old"}, tmp_path / "NEWER-VERSIONS.txt"
    monkeypatch.setattr("kincourse.copies.hub.course_files", lambda root: files)
    update(tmp_path)
    (tmp_path / "a.txt").write_bytes(b"mine")
    files["a.txt"] = b"new"
    update(tmp_path)
    assert "a.txt" in notice.read_text()
    (tmp_path / "a.txt").rename(tmp_path / "mine.txt")
    update(tmp_path)
    assert (tmp_path / "a.txt").read_bytes() == b"new" and not notice.exists()


def log_in(window, hub, student, password):
    tab = Tab(window.new_page())
    tab.page.set_default_timeout(600_000)
    tab.page.goto(hub.url)
    tab.page.get_by_label("Username").fill(student)
    tab.page.get_by_label("Password").fill(password)
    tab.page.get_by_role("button", name="Sign in").click()
    return tab


def move_a_live_demo(tab):
    tab.page.locator(".kinlib-home").get_by_text("Begin: ").click()
    tab.wait_until_alive()
    demo = next(cell for cell in tab.cells_with_widgets() if cell.locator(".kinlib-demo").count())
    canvas, knob = demo.locator("canvas"), demo.locator(".noUi-handle").first
    before = tab.pixels(canvas)
    tab.slide(knob)
    tab.wait_for_pixels(canvas, before)


@pytest.mark.browser
def test_two_students_work_apart_and_keep_their_work_through_an_update(browser, tmp_path):
    hub, course = Hub(tmp_path), tmp_path / "course"
    shutil.copytree(ROOT / "notebooks", course / "notebooks")
    shutil.copytree(ROOT / "solutions", course / "solutions")
    hub.hand_out("0", course=course)
    window = partial(browser.new_context, reduced_motion="reduce")  # Nothing plays by itself.
    with hub.running(), window() as one, window() as two:
        for student, password in ("student1", "wrong"), ("stranger", hub.password):
            log_in(one, hub, student, password).page.get_by_text("Invalid username").wait_for()
        tabs = {
            student: log_in(own, hub, student, hub.password)
            for student, own in (("student1", one), ("student2", two))
        }
        for student, tab in tabs.items():
            move_a_live_demo(tab)
            if student == "student1":
                note = f"{tab.PANEL}.model.cells.get(0).sharedModel.updateSource(0, 0, 'A note. ')"
                tab.page.evaluate(note)
                tab.command("docmanager:save")
            copy = hub.copy_of(student)
            assert stat.S_IMODE(copy.stat().st_mode) == 0o700
            assert not (copy / "solutions").exists() and not (copy / SECOND).exists()
            (kernel,) = copy.parent.rglob("kernel-*.json")
            assert "curve_secretkey" in json.loads(kernel.read_bytes())
        for (student, tab), other in zip(tabs.items(), reversed(tabs)):
            token = tab.page.evaluate("window.jupyterapp.serviceManager.serverSettings.token")
            for owner, status in (student, 200), (other, 403):
                address = f"{hub.url}/user/{owner}/api/contents/{FIRST}"
                reply = tab.page.request.get(address, headers={"Authorization": f"token {token}"})
                assert reply.status == status
            page = tab.page.context.new_page()
            assert page.goto(f"{hub.url}/user/{other}/lab").status == 403
            tab.page.close()

    work = (hub.copy_of("student1") / FIRST).read_bytes()
    assert work != (tmp_path / "handout" / FIRST).read_bytes()
    (course / FIRST).write_bytes((course / FIRST).read_bytes().replace(b"Start here", b"Revised"))
    hub.hand_out("1", course=course)
    with hub.running():
        for student in tabs:
            hub.start(student)
            assert hub.ask("GET", f"/user/{student}/api/contents/{SECOND}")["type"] == "notebook"
    assert (hub.copy_of("student1") / FIRST).read_bytes() == work
    assert FIRST in (hub.copy_of("student1") / "NEWER-VERSIONS.txt").read_text()
    assert b"Revised" in (hub.copy_of("student2") / FIRST).read_bytes()
