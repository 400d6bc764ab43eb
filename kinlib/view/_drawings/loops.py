"""Drawings of the common mechanisms, in the course's colors."""

from __future__ import annotations

import numpy as np

from kinlib.planar import FourBarPosture, SliderCrankPosture
from kinlib.view._scene.panel import Panel


def draw_fourbar(
    panel: Panel,
    posture: FourBarPosture,
    *,
    point: tuple[float, float] | None = None,
    labels: bool = False,
) -> None:
    """Draw a four-bar; `point` is a coupler point (distance, angle) to carry on a plate.

    With `labels` the joints are named A, B, C and D, from the input pivot to the output pivot.
    Where the loop cannot close, the input is drawn alone, and the picture says why.

    >>> from kinlib import Scene
    >>> from kinlib.planar import FourBar
    >>> scene = Scene("A wiper.", frames=90)
    >>> draw_fourbar(scene.panel(), FourBar(4, 1, 3.5, 3).cycle(90), point=(2, 0.5), labels=True)
    """
    linkage = posture.linkage
    a, d, c = (0, 0), (linkage.a1, 0), posture.output_pin
    panel.segment(a, d, color="ground", dashed=True)
    panel.ground(a, label="A" if labels else "")
    panel.ground(d, label="D" if labels else "")
    panel.link(d, c, color="output")
    panel._note_loop(posture.input_angle, posture.branch)
    _input_and_coupler(panel, posture, point, labels)


def draw_slider_crank(
    panel: Panel,
    posture: SliderCrankPosture,
    *,
    point: tuple[float, float] | None = None,
    labels: bool = False,
) -> None:
    """Draw a slider-crank, as `draw_fourbar` draws a four-bar.

    >>> from kinlib import Scene
    >>> from kinlib.planar import SliderCrank
    >>> psi = np.arange(0, 360, 4)
    >>> scene = Scene("An engine.", frames=psi)
    >>> draw_slider_crank(scene.panel(), SliderCrank(1, 3).solve(np.radians(psi)))
    """
    linkage = posture.linkage
    reached = np.atleast_1d(posture.slide)[np.atleast_1d(posture.assembles)]
    if reached.size:
        spare = 0.15 * (linkage.a2 + linkage.a3)
        panel.rail((reached.min() - spare, linkage.offset), (reached.max() + spare, linkage.offset))
    panel.ground((0, 0), label="A" if labels else "")
    panel.slider(posture.output_pin)
    _input_and_coupler(panel, posture, point, labels)


def _input_and_coupler(
    panel: Panel,
    posture: FourBarPosture | SliderCrankPosture,
    point: tuple[float, float] | None,
    labels: bool,
) -> None:
    psi, c = posture.input_angle, posture.output_pin
    b = posture.linkage.a2 * np.stack([np.cos(psi), np.sin(psi)], axis=-1)
    if point is not None:
        corners = np.broadcast_arrays(posture.input_pin, c, posture.coupler_point(*point))
        panel.polygon(np.stack(corners, axis=-2), color="coupler")
    panel.link(posture.input_pin, c, color="coupler")
    panel.link((0, 0), b, color="input")
    if labels:
        panel.text(b, "B", offset=(-13, 15))
        panel.text(c, "C", offset=(13, 20))
    if not posture.assembles.all():
        panel.when(~posture.assembles).text(b, "cannot assemble", color="red", offset=(0, -22))
