"""Runs in a chapter's kernel: makes each scene and demo give out what its web page needs."""

import contextlib
import io
from typing import Any

import ipywidgets

from kinlib.view import Demo, Scene
from kinlib.view._demo.controls import Point
from kinlib.view._render.export import as_json
from kinlib.view._render.figures import picture
from kinlib.view._render.page import Page, lay_out
from kinlib.view._render.still import figure

Bundle = tuple[dict[str, Any], dict[str, Any]]


def load_ipython_extension(shell: Any) -> None:
    """Each still picture gets `cases` in its metadata: the pages that can take its place."""
    formatter = shell.display_formatter.mimebundle_formatter
    formatter.for_type(Scene, _scene)
    formatter.for_type(Demo, _demo)


def _scene(scene: Scene) -> Bundle:
    page = lay_out(scene)
    moves = len(scene.frames) > 1 or any(layer.camera for layer in page.layers)
    return _bundle(page, [{"name": "", "page": as_json(page), "controls": []}] if moves else [])


def _demo(demo: Demo) -> Bundle:
    """Presets are few, so each is worked out now, and its button needs no Python."""
    page, cases = demo._page, [_case("Reset", demo)]
    present = {name: control.value for name, control in demo.controls.items()}
    with contextlib.redirect_stdout(io.StringIO()):
        for name, values in demo._presets.items():
            demo.set(**demo._starts | dict(values))
            cases.append(_case(name, demo))
        if demo._presets:
            demo.set(**present)
    return _bundle(page, cases)


def _case(name: str, demo: Demo) -> dict[str, Any]:
    labels = {handle["name"]: handle["label"] for handle in demo._page.handles}
    controls = [
        (labels.get(key) or getattr(control, "description", "") or key, _reading(control))
        for key, control in demo.controls.items()
    ]
    return {"name": str(name), "page": as_json(demo._page), "controls": controls}


def _reading(control: Any) -> str:
    if isinstance(control, Point):
        return "({:.3g}, {:.3g})".format(*control.value)
    if isinstance(control.value, bool) and not hasattr(control, "label"):
        return "on" if control.value else "off"
    if isinstance(control, ipywidgets.FloatSlider):
        return f"{control.value:g}"
    return str(getattr(control, "label", control.value))


def _bundle(page: Page, cases: list[dict[str, Any]]) -> Bundle:
    data, metadata = picture(figure(page), page.message or page.scene.description)
    metadata["image/png"]["cases"] = cases
    return data, metadata
