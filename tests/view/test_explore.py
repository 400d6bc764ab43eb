"""`explore`, driven from the kernel's side."""

import json

import ipywidgets
import numpy as np
import pytest

from kinlib import Scene, explore
from kinlib.planar import FourBar
from kinlib.view import Choice, Handle, Presets, Slider, draw_fourbar


def bar(length=2.0, color="red", point=(1, 0), n=3, flag=False):
    if length > 8:
        raise ValueError("Too long.")
    scene = Scene(f"{length:g} {color} {list(map(float, point))} {n!r} {flag}")
    scene.panel().link((0, 0), (length, 1 / n), color=color)
    return scene


def test_each_kind_of_control_starts_at_the_default_and_reaches_the_function():
    demo = explore(bar, length=(1, 9), color=["blue", "red"], point=Handle(), n=(0, 5), flag=True)
    assert repr(demo) == "2 red [1.0, 0.0] 3 True"
    demo.set(length=2.5, color="blue", point=(0.5, 0.25), n=4, flag=False)
    assert repr(demo) == "2.5 blue [0.5, 0.25] 4 False"
    demo.reset()
    assert repr(demo) == "2 red [1.0, 0.0] 3 True"


def test_a_drag_that_arrives_after_a_reset_is_dropped():
    demo = explore(bar, point=Handle())
    demo.reset()
    for resets, place in (0, (1, 0)), (1, (0.5, 0.5)):
        demo._canvas.dragged = {"name": "point", "value": [0.5, 0.5], "resets": resets}
        assert demo.controls["point"].value == place


def test_any_widget_is_a_control():
    box = ipywidgets.FloatText(4)
    demo = explore(bar, length=box, color=Choice({"warm": "red", "cold": "blue"}))
    box.value = 5
    assert repr(demo).startswith("5 red")


def test_an_error_keeps_the_last_picture_and_clears():
    demo = explore(bar, length=Slider(1, 9, 0.5), n=(0, 5))
    for values, message in ({"length": 9}, "Too long."), ({"length": 2, "n": 0}, "ZeroDivision"):
        demo.set(**values)
        assert demo._canvas.page["message"].startswith(message)
        assert json.loads(demo._canvas.page["drawing"])[1:]
    demo.set(n=1)
    assert demo.error is None and demo._canvas.page["message"] == ""


def test_a_demo_that_starts_badly_says_so_in_its_output_and_recovers():
    demo = explore(lambda length=9.0: bar(length), length=(1, 9))
    assert demo._repr_mimebundle_()[0]["text/plain"] == "Too long."
    demo.controls["length"].value = 3
    assert repr(demo).startswith("3 red")
    assert "must return a Scene" in repr(explore(lambda: None))


def test_the_view_holds_until_the_drawing_outgrows_it_or_shrinks_in_it():
    demo = explore(bar, length=(1.0, 8.0))
    seen = []
    for length in 4, 4.01, 3.7, 8, 2:
        demo.controls["length"].value = length
        window = demo._page.layers[1].window
        assert 0.7 < length / (window.high - window.low)[0] < 0.95
        seen.append(window.high[0])
    assert seen[0] == seen[1] == seen[2] and len(set(seen)) == 3


def test_a_view_of_space_follows_too_and_a_plot_keeps_its_axes():
    def pole(height=1.0):
        scene = Scene("A pole.", frames=2)
        scene.space().bar((0, 0, 0), (0, 0, height))
        scene.plot().curve([0, height])
        return scene

    demo = explore(pole, height=(1.0, 4.0))
    before = demo._page.layers
    demo.controls["height"].value = 4
    after = demo._page.layers
    assert before[1].view[0] / after[1].view[0] == pytest.approx(4)
    assert before[2].window.high[1] == after[2].window.high[1]


def test_the_view_waits_until_a_handle_is_let_go():
    def crank(tip=(1, 1)):
        scene = Scene("A crank.")
        scene.panel().link((0, 0), tip)
        return scene

    demo = explore(crank, tip=Handle(xlim=(-9, 9), ylim=(-9, 9)))
    tops = [demo._page.layers[1].window.high[1]]
    for held in True, False:
        demo._canvas.dragged = {"name": "tip", "value": [1, 5], "held": held, "resets": 0}
        tops.append(demo._page.layers[1].window.high[1])
    assert tops[0] == tops[1] < 5 < tops[2]


@pytest.mark.parametrize("place", [(1, 1), (1, -1), (-1, 1), (-1, -1)])
def test_near_keeps_the_readers_circuit_through_every_class(place):
    def loop(a2=2.8, near=None):
        scene = Scene("A four-bar.", frames=90)
        draw_fourbar(scene.panel(), FourBar(4, a2, 3.5, 3).cycle(90, near=near))
        return scene

    demo = explore(loop, a2=(0.5, 4.0))
    demo._canvas.near = {"angle": place[0], "branch": place[1], "resets": 0}
    for a2 in 1, 2.5, 3, 3.5, 4:
        demo.set(a2=a2)
        psi, branch = demo.scene._postures
        assert (np.cos(psi - place[0])[branch == place[1]] > 0.99).any()
    demo.reset()
    demo.set(a2=1)
    assert len(set(demo.scene._postures[1])) == 1


def test_a_preset_is_drawn_once_from_the_starting_values():
    calls = []
    demo = explore(
        lambda length=2.0, n=3: calls.append((length, n)) or bar(length, n=n),
        length=(1, 8),
        n=(1, 5),
        cases=Presets({"Long": {"length": 7}}),
    )
    demo.controls["n"].value = 5
    demo.widget.children[-1].children[0].click()
    assert calls == [(2, 3), (2, 5), (7, 3)]


@pytest.mark.parametrize(
    ("controls", "says"),
    [
        ({"size": (0, 1)}, "do not fit the parameters"),
        ({"length": (3, 1)}, "from low to high"),
        ({"length": (3, 5)}, "starts at 2, outside"),
        ({"length": 3}, "is no control"),
        ({"color": []}, "no choices"),
        ({"cases": Presets({"A": {"size": 1}})}, "no control 'size'"),
    ],
)
def test_refusals(controls, says):
    with pytest.raises(ValueError, match=says):
        explore(bar, **controls)
