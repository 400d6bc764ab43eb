"""The ways to install the course, each from a copy of the checkout. Most need the network."""

import contextlib
import os
import runpy
import shutil
import signal
import subprocess
import sys
import time
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement

from tests.course_files import ROOT
from tests.lab import serve

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
CLEAN = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
OFFLINE = CLEAN | {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": ""}


def run(*command, **options):
    options = {"env": CLEAN, "capture_output": True, "text": True, "timeout": 1800} | options
    return subprocess.run(list(map(str, command)), **options)


def succeed(*command, **options):
    result = run(*command, **options)
    assert result.returncode == 0, result.stdout[-5000:] + result.stderr[-5000:]
    return result.stdout


@pytest.fixture
def clone(tmp_path):
    folder = tmp_path / "mi mecánica 2"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "__pycache__", "my-course"))
    return folder


def assert_live(lab, browser):
    with lab.open(browser, "notebooks/00_start_here.ipynb") as tab:
        tab.wait_until_alive()
        cell = next(c for c in tab.cells_with_widgets() if c.locator(".kinlib-demo").count())
        before = tab.pixels(cell.locator("canvas"))
        tab.slide(cell.locator(".noUi-handle"))
        tab.wait_for_pixels(cell.locator("canvas"), before)


def test_conda_and_pip_agree():
    listed = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    nbval = [r for r in PROJECT["optional-dependencies"]["dev"] if r.startswith("nbval")]
    wanted = [f"python{PROJECT['requires-python']}", *PROJECT["dependencies"], *nbval, "pip"]
    *by_pip, course = listed.pop()["pip"]
    assert sorted(listed + by_pip) == sorted(wanted) and course == "-e ."


def test_every_requirement_is_pinned_within_its_bounds():
    lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    pins = {pin.name: next(iter(pin.specifier)).version for pin in map(Requirement, lines)}
    extras = [r for extra in PROJECT["optional-dependencies"].values() for r in extra]
    for wanted in map(Requirement, PROJECT["dependencies"] + extras):
        assert wanted.name == "kinlib" or pins[wanted.name.lower()] in wanted.specifier


def test_an_old_python_is_told_what_to_do(clone):
    old = "import runpy, sys; sys.version_info = (3, 9, 0)"
    old += "; runpy.run_path('start.py', None, '__main__')"
    result = run(sys.executable, "-c", old, cwd=clone)
    assert result.returncode == 1 and "3.11 or later, and this is Python 3.9" in result.stderr
    assert not (clone / ".venv").exists()


def test_the_install_says_how_far_it_is():
    progress = runpy.run_path(str(ROOT / "start.py"))["progress"]
    log = "Collecting numpy>=2 (from kinlib)\n  Downloading numpy.whl\nCollecting scipy\n"
    assert "".join(progress(log, 0)) == "  1 of 2: downloading package 2, scipy"
    log += "Installing collected packages: six, numpy, scipy, kinlib\n"
    assert "".join(progress(log, 1)) == "  2 of 2: unpacking [#####...............] 1 of 4"
    assert progress(log + "\nSuccessfully installed", 0)[1].endswith("#] 4 of 4")


@pytest.mark.install
@pytest.mark.browser
@pytest.mark.skipif(os.name == "nt", reason="kills a process group")
def test_start_mends_a_failed_and_a_killed_install_and_then_needs_no_network(
    clone, tmp_path, browser
):
    start = sys.executable, str(clone / "start.py")
    failed = run(*start, "--help", env=OFFLINE)
    assert failed.returncode == 1 and "run the same command again" in failed.stderr

    options = {"env": CLEAN, "stdout": subprocess.PIPE, "start_new_session": True}
    with subprocess.Popen([*start, "--help"], **options) as killed:
        assert b"Installing" in killed.stdout.readline()
        time.sleep(1)
        os.killpg(killed.pid, signal.SIGKILL)
    (half := clone / ".venv" / "half a package").touch()

    said = succeed(*start, "--help").splitlines()
    assert said[1:3] == ["  1 of 2: downloading", "  2 of 2: unpacking"] and not half.exists()
    with serve(tmp_path / "server", start, env=OFFLINE) as lab:
        assert "Installing" not in lab.log.read_text("utf-8")
        assert_live(lab, browser)


@pytest.mark.install
@pytest.mark.browser
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_package_carries_the_live_course(source, clone, tmp_path, browser):
    pip = sys.executable, "-m", "pip", "--quiet"
    if source == "wheel":
        succeed(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, clone)
        (package,) = tmp_path.glob("*.whl")
    else:
        clone = clone.rename(tmp_path / "repository")
        git = "git", "-C", clone, "-c", "user.name=test", "-c", "user.email=test@example.invalid"
        for words in ["init"], ["add", "."], ["commit", "-m", "All"]:
            succeed(*git, *words)
        package = f"git+{clone.as_uri()}"
    succeed(*pip, "install", "--no-deps", "--target", tmp_path / "site", package)
    for path in clone.glob("kin*/**/*.*"):  # A line of .gitignore could leave some out.
        assert (tmp_path / "site" / path.relative_to(clone)).exists() or path.suffix == ".pyc"
    shutil.rmtree(clone)
    environment = CLEAN | {"PYTHONPATH": str(tmp_path / "site")}
    assert (tmp_path / "site/share/jupyter/labextensions/kinlib/package.json").is_file()
    (tmp_path / "site/kincourse/packaged/notebooks/from the package").touch()

    mine = tmp_path / "server/course/exercises/01_grashof.ipynb"
    mine.parent.mkdir(parents=True)
    mine.write_text("my work")
    command = [sys.executable, str(next((tmp_path / "site").glob("bin/kinlib*")))]
    with serve(tmp_path / "server", command, env=environment) as lab:
        assert (lab.folder / "notebooks/from the package").exists()
        assert mine.read_text() == "my work"
        assert_live(lab, browser)


@pytest.mark.install
def test_the_oldest_allowed_dependencies(tmp_path):
    """Runs the mathematics and two chapters, or what KINLIB_OLDEST names, on the lower bounds."""
    succeed(sys.executable, "-m", "venv", tmp_path / "old")
    python = next((tmp_path / "old").glob("*/python" + ".exe" * (os.name == "nt")))
    oldest = [r.replace(">=", "==") for r in PROJECT["dependencies"]]
    tools = "pytest", "pytest-xdist", "hypothesis", "nbval", "playwright", "pyyaml"
    tools += ("markdown-it-py",)
    succeed(python, "-m", "pip", "install", "--quiet", "--no-compile", *oldest, *tools)
    usual = "kinlib/numeric kinlib/planar kinlib/spatial kinlib/robots kinlib/view tests/view"
    usual += " notebooks/01_grashof.ipynb notebooks/04_screw_parameters.ipynb"
    paths = os.environ.get("KINLIB_OLDEST", usual).split()
    environment = CLEAN | {"PYTHONPATH": str(ROOT)}
    with contextlib.chdir(ROOT):
        succeed(python, "-m", "pytest", "-m", "not browser", *paths, env=environment)
