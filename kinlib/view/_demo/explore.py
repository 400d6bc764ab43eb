"""`explore`: a function that returns a scene, with controls for its parameters."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, cast

import ipywidgets
import numpy as np

from kinlib.view._demo.controls import NO_DEFAULT, Handle, Point, Presets, make_control
from kinlib.view._render.live import Canvas, bundle, packed
from kinlib.view._render.page import Page, lay_out
from kinlib.view._render.scene import Scene


def explore(function: Callable[..., Scene], **controls: Any) -> Demo:
    """Show `function`'s scene, and draw it again whenever a control changes.

    Each keyword names a parameter and gives its control: a `Slider` or (low, high, step), a
    `Choice` or a list or dict, True or False, a `Handle`, or any ipywidgets widget with a
    value. One more keyword, of any name, may give `Presets`. A drawing without limits fills
    its panel, and the view follows it. A plot keeps its axes while sliders and handles move.

    If the scene has a four-bar, a parameter `near` that has no control gets the reader's input
    angle and branch. Pass it on to `cycle`, which then draws the circuit that the reader is on.

    >>> def bar(length=2.0):
    ...     scene = Scene(f"A bar {length:g} long.")
    ...     scene.panel(xlim=(-1, 4), ylim=(-1, 1)).link((0, 0), (length, 0))
    ...     return scene
    >>> demo = explore(bar, length=(1, 3, 0.1))
    >>> demo.set(length=3)
    >>> demo.scene
    A bar 3 long.
    """
    return Demo(function, controls)


class Demo:
    """What `explore` returns.

    `controls` holds the widgets by name, and `widget` is the whole demo. `scene` is the last
    good one, and `error` is what the function raised for the present values, or None.

    >>> demo = explore(lambda n=2: Scene(f"A share of {1 / n}."), n=(0, 4))
    >>> demo.set(n=0)
    >>> demo.scene, type(demo.error).__name__
    (A share of 0.5., 'ZeroDivisionError')
    """

    def __init__(self, function: Callable[..., Scene], controls: dict[str, Any]) -> None:
        self._function = function
        self._presets = {
            name: values
            for spec in controls.values()
            if isinstance(spec, Presets)
            for name, values in spec.cases.items()
        }
        self._specs = {k: spec for k, spec in controls.items() if not isinstance(spec, Presets)}
        defaults = _defaults(function, self._specs)
        self.controls = {k: make_control(k, spec, defaults[k]) for k, spec in self._specs.items()}
        for values in self._presets.values():
            self._check_names(values)
        self._starts = {name: control.value for name, control in self.controls.items()}
        self._batched, self._resets, self._dragging = False, 0, False
        self._near: tuple[float, float] | None = None
        self._takes_near = "near" in inspect.signature(function).parameters.keys() - controls
        self.error: Exception | None = None
        self._page = lay_out(Scene("Nothing is drawn yet."))
        self._canvas = Canvas(self._solve(refit=True), near=self._takes_near)
        self._canvas.observe(self._on_drag, "dragged")
        self._canvas.observe(self._on_near, "near")
        for control in self.controls.values():
            control.observe(self._on_change, "value")
        sliders, buttons = self._control_rows()
        self.widget = ipywidgets.VBox([self._canvas, sliders, buttons]).add_class("kinlib-demo")
        # Controls stand two to a row, and the picture leaves room for them.
        self.widget.add_class(f"kinlib-rows-{min((len(sliders.children) + 1) // 2, 4)}")

    @property
    def scene(self) -> Scene:
        """The last scene that the function returned."""
        return cast(Scene, self._page.scene)

    def set(self, **values: Any) -> None:
        """Move several controls, and draw once."""
        self._check_names(values)
        self._batched = True
        try:
            for name, value in values.items():
                control = self.controls[name]
                control.value = tuple(value) if isinstance(control, Point) else value
        finally:
            self._batched = False
            self._draw(refit=True)

    def reset(self) -> None:
        """Put the controls, the frame and the viewpoint back to their start."""
        self._resets, self._near, self._dragging = self._resets + 1, None, False
        self.set(**self._starts)

    def __repr__(self) -> str:
        return _message(self.error) if self.error else self.scene.description

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return bundle(self._page, self.widget)

    def _check_names(self, values: Any) -> None:
        for name in set(values) - set(self.controls):
            raise ValueError(
                f"There is no control {name!r}; there are: {', '.join(self.controls)}."
            )

    def _on_change(self, change: Any) -> None:
        if not self._batched:
            glides = isinstance(change.owner, Point) or hasattr(change.owner, "readout")
            self._draw(refit=not glides)

    def _on_drag(self, change: Any) -> None:
        drag = change.new
        if drag["resets"] != self._resets:  # A drag still on its way must not undo a reset.
            return
        # The view stands still under the reader's hand, and follows once they let go.
        self._dragging, control = bool(drag.get("held")), self.controls[drag["name"]]
        if control.value != tuple(drag["value"]):
            control.value = tuple(drag["value"])
        elif not self._dragging and not self.error:
            self._lay_out(self.scene, self._page.held)
            self._send(self._page)

    def _on_near(self, change: Any) -> None:
        if change.new["resets"] == self._resets:
            self._near = change.new["angle"], change.new["branch"]

    def _draw(self, refit: bool) -> None:
        self._send(self._solve(refit))

    def _send(self, page: Page) -> None:
        self._canvas.page = packed(page) | {"resets": self._resets, "near": self._takes_near}

    def _solve(self, refit: bool) -> Page:
        """The page for the present values; after an error, the last one with a message on it."""
        values = {
            name: np.array(control.value) if isinstance(control, Point) else control.value
            for name, control in self.controls.items()
        }
        if self._takes_near and self._near:
            values["near"] = self._near
        try:
            scene = self._function(**values)
            if not isinstance(scene, Scene):
                raise TypeError(f"The function must return a Scene, not {type(scene).__name__}.")
            self._lay_out(scene, None if refit or not self._page.layers[1:] else self._page.held)
            self.error = None
            if self._near is None and scene._postures is not None:
                self._near = tuple(scene._postures[:, scene._start])
        except Exception as error:
            self.error = error
            handles = self._handles(self._page) if self._page.handles else []
            self._page = replace(self._page, message=_message(error), handles=handles)
        return self._page

    def _lay_out(self, scene: Scene, held: dict[Any, Any] | None) -> None:
        points = [
            (spec.panel, np.array(self.controls[name].value))
            for name, spec in self._specs.items()
            if isinstance(spec, Handle)
        ]
        page = lay_out(scene, held, follow=not self._dragging, handles=points)
        self._page = replace(page, handles=self._handles(page))

    def _handles(self, page: Page) -> list[dict[str, Any]]:
        """Each handle's place on the page, and what the browser needs to move it."""
        found = []
        for name, spec in self._specs.items():
            if not isinstance(spec, Handle):
                continue
            layer = dict(enumerate(page.layers[1:])).get(spec.panel)
            if layer is None or layer.window is None:
                raise ValueError(f"The handle {name} needs panel {spec.panel} to be a flat one.")
            (low, high, scale), value = layer.window, np.array(self.controls[name].value)
            inside = np.array([low + 10 / scale, high - 10 / scale]).T
            limits = [
                inside[k] if lim is None else lim for k, lim in enumerate((spec.xlim, spec.ylim))
            ]
            at = np.array(layer.rect[:2]) + (value - (low[0], high[1])) * scale * (1, -1)
            arrays = {"at": at, "value": value, "scale": scale * (1, -1), "limits": limits}
            numbers = {key: np.array(array, float).tolist() for key, array in arrays.items()}
            found.append({"name": name, "label": spec.label or name, "panel": spec.panel} | numbers)
        return found

    def _control_rows(self) -> list[ipywidgets.Box]:
        widgets = [c for c in self.controls.values() if isinstance(c, ipywidgets.Widget)]
        longest = max((len(getattr(widget, "description", "")) for widget in widgets), default=0)
        for widget in widgets:
            if hasattr(getattr(widget, "style", None), "description_width"):
                widget.style.description_width = f"{longest + 1}ch"
        cases = {
            name: partial(self.set, **self._starts | dict(v)) for name, v in self._presets.items()
        }
        buttons = []
        for name, action in [*cases.items(), ("Reset", self.reset)]:
            buttons.append(ipywidgets.Button(description=name, layout={"width": "auto"}))
            buttons[-1].on_click(lambda _, action=action: action())
        return [
            ipywidgets.Box(widgets).add_class("kinlib-controls"),
            ipywidgets.Box(buttons).add_class("kinlib-buttons"),
        ]


def _defaults(function: Callable[..., Scene], controls: dict[str, Any]) -> dict[str, Any]:
    """Each control's default in the function's signature, once the two are seen to fit."""
    if not callable(function):
        raise ValueError("explore needs the function itself, not its result: explore(f, x=(0, 1)).")
    signature = inspect.signature(function)
    try:
        signature.bind(**controls)
    except TypeError as error:
        raise ValueError(f"The controls do not fit the parameters {signature}: {error}.") from None
    parameters = signature.parameters
    return {k: parameters[k].default if k in parameters else NO_DEFAULT for k in controls}


def _message(error: Exception) -> str:
    """A refusal speaks for itself; any other error is named too."""
    plain = type(error) is ValueError and str(error)
    return str(error) if plain else f"{type(error).__name__}: {error}"
