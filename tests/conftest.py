"""The browser and the JupyterLab that the browser tests share, and which tests are quick."""

import os

import pytest

from tests.firefox import NO_FIREFOX, firefox
from tests.lab import NO_BROWSER, chromium, serve

SLOW = "tests/chapters/", "tests/fuzz/", "tests/kincourse/book/test_whole_book.py"
BROWSERS = {"chromium": (chromium, NO_BROWSER), "firefox": (firefox, NO_FIREFOX)}


def pytest_configure(config):
    config.addinivalue_line("markers", "firefox: its `browser` is Chromium, and then Firefox")


def pytest_generate_tests(metafunc):
    if "browser" in metafunc.fixturenames and metafunc.definition.get_closest_marker("firefox"):
        metafunc.parametrize("browser", BROWSERS, indirect=True, scope="module")


@pytest.fixture(scope="module")
def browser(request):
    start, missing = BROWSERS[getattr(request, "param", "chromium")]
    with start() as found:
        if found is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(missing)
        yield found


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    with serve(tmp_path_factory.mktemp("lab")) as server:
        yield server


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        where = item.nodeid.partition("::")[0]
        marked = any(map(item.get_closest_marker, ("browser", "install")))
        if not (marked or where.endswith(".ipynb") or where.startswith(SLOW)):
            item.add_marker("quick")
