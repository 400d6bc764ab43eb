"""Slider to pixel in a real JupyterLab: our canvas against `interact` with inline matplotlib.

Three ways draw one four-bar with its coupler curve and a plot of its output angle. The
clock starts when the browser gets the mouse's move, and stops after the first frame that it
renders with the new picture. The ways take turns, so that each meets the same machine.
A fourth only has the kernel write the value in a label, which is the least a move can cost.
"""

import statistics
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import nbformat

from benchmarks._goals import at_least
from tests.lab import NO_BROWSER, Lab, Tab, chromium, serve

ROUNDS, MOVES = 4, 12
SETUP = """
import matplotlib.pyplot as plt
import numpy as np
from ipywidgets import FloatSlider, Label, VBox, interact
from kinlib import Scene, explore
from kinlib.planar import FourBar
from kinlib.view import draw_fourbar

degrees = np.arange(360)

def ours(a2=1.0):
    posture = FourBar(4, a2, 3.5, 3).solve(np.radians(degrees))
    scene = Scene("A four-bar.", frames=degrees, start=60)
    view = scene.panel(xlim=(-3, 6), ylim=(-3, 5))
    draw_fourbar(view, posture, point=(2, 0.5))
    view.trace(posture.coupler_point(2, 0.5))
    scene.plot(ylim=(0, 180)).curve(np.degrees(posture.output_angle))
    return scene

def theirs(a2=1.0):
    posture = FourBar(4, a2, 3.5, 3).solve(np.radians(degrees))
    b, c, path = posture.input_pin[60], posture.output_pin[60], posture.coupler_point(2, 0.5)
    _, (view, plot) = plt.subplots(1, 2, figsize=(8, 3.6))
    view.plot(*np.transpose([(0, 0), b, c, (4, 0)]), "o-", *path.T)
    view.fill(*np.transpose([b, c, path[60]]), alpha=0.3)
    view.set(xlim=(-3, 6), ylim=(-3, 5), aspect="equal")
    view.set_axis_off()
    plot.plot(degrees, np.degrees(posture.output_angle))
    plot.set(ylim=(0, 180))
    plt.show()

def bare():
    slider, label = FloatSlider(1, min=0.5, max=2.4, step=0.01), Label("1").add_class("answer")
    slider.observe(lambda change: setattr(label, "value", str(change.new)), "value")
    return VBox([label, slider])
"""
CELLS = [
    SETUP,
    "interact(theirs, a2=(0.5, 2.4, 0.01));",
    "explore(ours, a2=(0.5, 2.4, 0.01))",
    "bare()",
]
PEER = "interact, inline matplotlib"
GOALS = {"kernel re-solving": 4, "scrubbing": 12}
WAYS = {
    PEER: (1, ".noUi-handle"),
    "kernel re-solving": (2, ".noUi-handle"),
    "scrubbing": (2, ".kinlib-scrubber"),
    "a bare ipywidgets label": (3, ".noUi-handle"),
}

# Resolves `window.waited` with the milliseconds from the next mouse move to the new picture.
STOPWATCH = """cell => { window.waited = new Promise(resolve => {
    let start;
    addEventListener("pointermove", e => { start = e.timeStamp }, { once: true, capture: true });
    const stop = () => requestAnimationFrame(() => {
        const rendered = new MessageChannel();
        rendered.port1.onmessage = () => resolve(performance.now() - start);
        rendered.port2.postMessage(0);
    });
    const pen = cell.querySelector("canvas")?.getContext("2d");
    const label = cell.querySelector(".answer");
    if (label) {
        const changed = (_, watcher) => { watcher.disconnect(); stop() };
        new MutationObserver(changed).observe(label, { childList: true });
    } else if (pen) {  // Painting starts with setTransform, and runs to its end in the same task.
        pen.setTransform = (...m) => { delete pen.setTransform; pen.setTransform(...m); stop() };
    } else cell.addEventListener("load", stop, { once: true, capture: true });
})}"""


def timed_moves(tab: Tab, cell: Any, selector: str, direction: int) -> list[float]:
    """Hold the control, and move it a few pixels at a time, waiting for each picture."""
    knob, mouse = cell.locator(selector).first, tab.page.mouse
    knob.hover()
    box, times = knob.bounding_box(), []
    mouse.down()
    for k in range(1, MOVES + 1):
        tab.wait_for_kernel()
        cell.evaluate(STOPWATCH)
        mouse.move(box["x"] + box["width"] / 2 + 6 * k * direction, box["y"] + box["height"] / 2)
        time.sleep(0.25)  # Asking at once would take a core from the move that is being timed.
        times.append(tab.page.evaluate("window.waited"))
    mouse.up()
    return times


@contextmanager
def jupyterlab() -> Iterator[tuple[Lab, Any]]:
    with tempfile.TemporaryDirectory() as scratch, serve(scratch) as lab, chromium() as browser:
        if browser is None:
            raise SystemExit(NO_BROWSER)
        yield lab, browser


def race(lab: Lab, browser: Any, ways: Iterable[str]) -> dict[str, list[float]]:
    """The milliseconds of every move, for each of these ways."""
    times: dict[str, list[float]] = {name: [] for name in ways}
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, lab.folder / "race.ipynb")
    with lab.open(browser, "race.ipynb") as tab:
        tab.run_all()
        for turn in range(ROUNDS):
            for name, found in times.items():
                index, selector = WAYS[name]
                found += timed_moves(tab, tab.cell(index), selector, (-1) ** turn)
    return times


def main() -> None:
    with jupyterlab() as (lab, browser):
        times = race(lab, browser, WAYS)
    medians = {name: statistics.median(found) for name, found in times.items()}
    for name, found in times.items():
        slow = statistics.quantiles(found, n=10)[-1]
        print(f"{name:28} median {medians[name]:4.0f} ms, 9 in 10 under {slow:4.0f}")
    for name, goal in GOALS.items():
        at_least(f"slider to pixel, {name}", medians[PEER] / medians[name], goal)


if __name__ == "__main__":
    main()
