"""A page that Python stores is the page that the browser reads, and damage is refused."""

import base64
import json
import zlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kinlib.view import Scene
from kinlib.view._render.live import packed
from kinlib.view._render.page import lay_out
from tests.fuzz.fuzzing import damaged, fuzz, pick, reshaped

READ = """async (text) => {
    const { storedPage } = await import("/kinlib/static/stored.js");
    const page = await storedPage(text).catch(() => null);
    return page && { ...page, buffer: [...new Uint32Array(page.buffer.buffer)] };
}"""


@pytest.fixture(scope="module")
def read(small_lab, browser):
    with small_lab.open(browser) as tab:
        yield lambda text: tab.page.evaluate(READ, text)


def wandering(frames, points, seed):
    random = np.random.default_rng(seed)
    scene = Scene("Lines that wander, with gaps.", frames=random.normal(size=frames) * 1e3)
    for view, size in (scene.panel(), 2), (scene.space(), 3):
        line = random.normal(size=(frames, points, size)).cumsum(axis=0)
        view.line(np.where(random.random((frames, points, 1)) < 0.1, np.nan, line))
        view.line([])
    return scene


def stored(scene):
    return scene._repr_mimebundle_()[1]["kinlib"]


@pytest.mark.browser
@settings(derandomize=True, deadline=None, max_examples=12)
@given(frames=st.integers(1, 40), points=st.integers(2, 9), seed=st.integers(0, 99))
def test_the_browser_reads_what_was_stored(read, frames, points, seed):
    scene = wandering(frames, points, seed)
    sent, got = packed(lay_out(scene)), read(stored(scene)["page"])
    numbers = np.array(got.pop("buffer"), "<u4").view("<f4")
    np.testing.assert_allclose(numbers, np.frombuffer(sent.pop("buffer"), "<f4"), rtol=2**-15)
    assert got == json.loads(json.dumps(sent))
    assert (numbers[sent["frames"][0] :][:frames] == scene.frames.astype("f4")).all()


@pytest.mark.browser
def test_a_damaged_page_is_refused_or_stays_within_its_numbers(read):
    line, _, planes = zlib.decompress(
        base64.b64decode(stored(wandering(3, 2, 0))["page"])
    ).partition(b"\n")
    header = json.loads(line)

    def check(draw):
        changed = pick(
            draw,
            [
                lambda: damaged(draw, line + b"\n" + planes),
                lambda: json.dumps(reshaped(draw, header)).encode() + b"\n" + planes,
                lambda: (
                    line.replace(b",3,2,2]", b",3,%d,2]" % 10 ** draw(st.integers(3, 20)))
                    + b"\n"
                    + planes
                ),
            ],
        )()
        page = read(base64.b64encode(zlib.compress(changed)).decode())
        for layer in json.loads(page["drawing"]) if page else []:
            for offset, *shape in (item["points"] for item in layer["items"] if "points" in item):
                assert offset + np.prod(shape, dtype=float) <= len(page["buffer"])
        return "read" if page else "refused"

    fuzz(check, 60)
    assert read(base64.b64encode(zlib.compress(line + b"\n" + bytes(70_000_000))).decode()) is None


def test_a_smooth_motion_is_small_and_a_huge_one_is_left_out():
    t = np.linspace(0, 2 * np.pi, 360)[:, None] + np.arange(50)
    scene = Scene("Fifty points go round.", frames=360)
    scene.panel().line(np.stack([np.cos(t), np.sin(t)], axis=-1))
    assert len(stored(scene)["page"]) < len(packed(lay_out(scene))["buffer"]) / 3
    assert set(stored(wandering(300, 500, 0))) == {"format", "layout"}
