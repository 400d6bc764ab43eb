"""`explore`, driven from the kernel's side."""

import json

import ipywidgets
import pytest

from kinlib import Scene, explore
from kinlib.view import Choice, Handle, Presets, Slider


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


def test_the_view_holds_while_a_slider_moves_and_fits_again_after_a_choice():
    demo = explore(bar, length=(1, 8), color=["red", "blue"])
    right_edges = [demo._page.layers[1].window.high[0]]
    for name, value in ("length", 8), ("color", "blue"):
        demo.controls[name].value = value
        right_edges.append(demo._page.layers[1].window.high[0])
    assert right_edges[0] == right_edges[1] < 8 < right_edges[2]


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
