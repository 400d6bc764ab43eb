"""The player with no kernel: grips that nobody asked for, touch, branches, and the eased view."""

import json

import numpy as np
import pytest

from kinlib import Scene, explore
from kinlib.planar import FollowerMotion, FourBar, SliderCrank, TranslatingCam, catalog
from kinlib.robots import SerialArm, Stewart
from kinlib.spatial import Joint, SphericalFourBar, drive, pose_from_angles
from kinlib.view import (
    draw_arm,
    draw_cam,
    draw_fourbar,
    draw_linkage,
    draw_planar_linkage,
    draw_slider_crank,
    draw_spherical,
    draw_stewart,
)
from kinlib.view._render.export import as_json
from kinlib.view._render.page import lay_out
from kinlib.view._render.sources import PLAYER, browser_source

pytestmark = [pytest.mark.browser, pytest.mark.firefox]

TURN = np.radians(np.arange(0, 360, 3))
WIPER = FourBar(4, 1, 3.5, 3)
HINGES = [Joint("R", (0, 1), [0, 0, 1], [0, 0, 0]), Joint("P", (1, 2), [1, 0, 0], [2, 0, 0])]
CAM = TranslatingCam(FollowerMotion([(np.pi, 2), (np.pi, -2)]), 5, roller=1)
TILTS = pose_from_angles([0, 0, 1], 0.3 * np.c_[np.sin(TURN), np.cos(TURN), 0 * TURN])
MACHINES = {
    "four-bar": lambda s: draw_fourbar(s.panel(), WIPER.solve(TURN)),
    "slider-crank": lambda s: draw_slider_crank(s.panel(), SliderCrank(1, 3).solve(TURN)),
    "leg": lambda s: draw_planar_linkage(s.panel(), catalog.jansen(), catalog.jansen().move(TURN)),
    "cam": lambda s: draw_cam(s.panel(), CAM, TURN),
    "by hand": lambda s: s.panel().link((0, 0), np.c_[np.cos(TURN), np.sin(TURN)], color="blue"),
    "sphere": lambda s: draw_spherical(s.space(), SphericalFourBar(1, 0.5, 1, 0.8).cycle(120).axes),
    "spatial": lambda s: draw_linkage(s.space(), HINGES, drive(HINGES, {0: TURN})),
    "arm": lambda s: draw_arm(
        s.space(), SerialArm([[0, 1, 1.5], [1, 0, 0]]), np.c_[TURN, 0 * TURN]
    ),
    "platform": lambda s: draw_stewart(s.space(), Stewart.symmetric(), TILTS),
}
# Where the first grip is, in some frame, on a page that shows the picture at its own size.
GRIP = """frame => {
    const layer = player.page.layers[1], grip = layer.items.find(item => item.style.grip);
    return grip && project(player.page, layer, grip, frame, player.cameras[1])[0].slice(0, 2);
}"""


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 800, "height": 500}) as window:
        yield with_player(window.new_page())


def with_player(page):
    page.set_content(
        f"<style>body {{ margin: 0; height: 300vh }} {browser_source('player.css')}</style><body>"
    )
    start = "Object.assign(window, { project, unpacked, player: new Player(document.body) });"
    page.add_script_tag(content=browser_source(*PLAYER, "unpack.js") + start)
    return page


def show(page, laid_out):
    page.evaluate("sent => player.show(unpacked(sent))", json.loads(as_json(laid_out)))


def machine(name, **options):
    scene = Scene(name, frames=np.degrees(TURN), **options)
    MACHINES[name](scene)
    return lay_out(scene)


def drag(page, points):
    page.mouse.move(*points[0])
    page.mouse.down()
    for point in points[1:]:
        page.mouse.move(*point)
    page.mouse.up()
    return page.evaluate("player.frame")


@pytest.mark.parametrize("name", MACHINES)
def test_every_machine_follows_its_grip(page, name):
    show(page, machine(name))
    eye = page.evaluate("player.cameras")
    assert abs(drag(page, [page.evaluate(GRIP, k) for k in range(0, 81, 10)]) - 80) <= 2
    assert page.evaluate("player.cameras") == eye


def test_the_grip_is_the_input_pin_and_any_bar_can_be_pulled(page):
    laid_out = machine("four-bar")
    show(page, laid_out)
    scale, x, y, _ = laid_out.layers[1].view
    posture = WIPER.solve(TURN)
    B, C = (pin * (scale, -scale) + (x, y) for pin in (posture.input_pin, posture.output_pin))
    np.testing.assert_allclose(page.evaluate(GRIP, 17), B[17], atol=0.01)
    assert abs(drag(page, ((B + C) / 2)[:41:5].tolist()) - 40) <= 1
    assert drag(page, [(5, 5), B[70].tolist()]) == page.evaluate("player.frame") != 70


def test_steps_have_no_grip(page):
    show(page, machine("four-bar", seconds=60))
    assert page.evaluate(GRIP, 0) is None


def test_a_finger_turns_the_crank_and_elsewhere_scrolls(browser):
    if browser.browser_type.name != "chromium":
        pytest.skip("Only Chromium's protocol can move a finger.")
    with browser.new_context(viewport={"width": 800, "height": 500}, has_touch=True) as window:
        page = with_player(window.new_page())
        show(page, machine("four-bar"))
        screen = window.new_cdp_session(page)

        def swipe(points):
            for k, (x, y) in enumerate(points):
                touch = {"type": "touchMove" if k else "touchStart"}
                screen.send("Input.dispatchTouchEvent", touch | {"touchPoints": [{"x": x, "y": y}]})
            screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

        swipe([page.evaluate(GRIP, k) for k in range(0, 31, 3)])  # It starts straight up.
        page.wait_for_function("player.frame === 30")
        assert page.evaluate("scrollY") == 0
        swipe([(20, y) for y in range(300, 100, -20)])
        page.wait_for_function("scrollY > 0")


@pytest.mark.parametrize("by_hand", [False, True])
@pytest.mark.parametrize("side", [1, -1])
def test_a_rocker_keeps_its_branch(page, side, by_hand):
    for k, a2 in enumerate(np.arange(2.8, 3.45 if by_hand else 4, 0.1)):
        posture = FourBar(4, a2, 3.5, 3).cycle()
        psi = np.degrees(posture.input_angle)
        scene = Scene("A rocker.", frames=psi, unit="°")
        if by_hand:  # Then the branch is told by the way the input swings, up to a change point.
            scene.panel().link(posture.input_pin, posture.output_pin)
        else:
            draw_fourbar(scene.panel(), posture)
        show(page, lay_out(scene))
        if k == 0:
            first = np.argmin(np.abs(psi - 60) + 999 * (posture.branch != side))
            page.evaluate("frame => player.seek(frame)", int(first))
        frame = page.evaluate("player.frame")
        assert posture.branch[frame] == side and abs(psi[frame] - 60) < 2


def test_the_view_eases_when_it_must_grow(page):
    def crank(length=1.0):
        scene = Scene("A crank.", frames=len(TURN))
        scene.panel().link((0, 0), length * np.c_[np.cos(TURN), np.sin(TURN)], color="input")
        return scene

    demo = explore(crank, length=(1.0, 3.0))
    show(page, demo._page)
    center, first = 400, page.evaluate(GRIP, 0)[0]
    page.evaluate("""() => {
        [window.clock, window.matchMedia] = [0, () => ({ matches: false })];
        performance.now = () => clock;
    }""")
    demo.controls["length"].value = 2
    show(page, demo._page)
    seen = []
    for time in range(0, 401, 50):
        page.evaluate("time => { clock = time; player.draw() }", time)
        seen.append((page.evaluate(GRIP, 0)[0] - center) / (first - center))
    # At first it is twice as long in the old view; at last it fills the new one as before.
    np.testing.assert_allclose([seen[0], seen[-1]], [2, 1], atol=0.01)
    assert (np.diff(seen) <= 0).all() and np.diff(seen).min() > -0.35


@pytest.mark.parametrize(("words", "seen"), [({}, False), ({"label": "t", "unit": " s"}, True)])
def test_a_bare_number_is_not_read_out(page, words, seen):
    show(page, machine("four-bar", **words))
    assert page.locator(".kinlib-readout").is_visible() == seen
