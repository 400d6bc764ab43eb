"""Slider to pixel in a real JupyterLab: our canvas against `interact` with inline matplotlib.

Ours is chapter 1's `supply_and_demand`, opened as a student opens it. The peer draws a four-bar
and a plot in a notebook of four cells, which also has `explore` drawing the same, and a slider
that only sets a label. The clock starts when the browser gets the mouse's move, and stops after
the first frame that it renders with the new picture. The ways take turns, so that each meets the
same machine.
"""

import statistics
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import nbformat

from benchmarks._goals import at_least
from tests.lab import NO_BROWSER, Lab, Tab, chromium, serve

ROUNDS, MOVES = 4, 12
LAPTOP = {"width": 1366, "height": 650}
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
    "# The least\nbare()",
]
PEER = "interact, inline matplotlib"
CHAPTER, SMALL = "notebooks/01_grashof.ipynb", "race.ipynb"
GOALS = {"chapter 1, re-solving": 4, "chapter 1, scrubbing": 12}
# Each way's notebook, some words of its cell, and its control.
WAYS = {
    PEER: (SMALL, "interact(theirs", ".noUi-handle"),
    "chapter 1, re-solving": (CHAPTER, "def supply_and_demand", ".noUi-handle >> nth=1"),
    "chapter 1, scrubbing": (CHAPTER, "def supply_and_demand", ".kinlib-scrubber"),
    "four cells, re-solving": (SMALL, "explore(ours", ".noUi-handle"),
    "four cells, a bare label": (SMALL, "\nbare()", ".noUi-handle"),
}

# Resolves `window.waited` with the milliseconds from the next mouse move to the new picture.
STOPWATCH = """cell => { window.waited = new Promise(resolve => {
    let start;
    setTimeout(resolve, 3000, null);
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


def cell_with(tab: Tab, words: str) -> Any:
    cells = f"[...{tab.PANEL}.content.model.cells]"
    find = f"words => {cells}.findIndex(cell => cell.sharedModel.getSource().includes(words))"
    return tab.cell(tab.page.evaluate(find, words))


def timed_moves(tab: Tab, cell: Any, selector: str, pixels: int) -> list[float]:
    """Hold the control, and move it a few pixels at a time, waiting for each picture."""
    knob, mouse = cell.locator(selector).first, tab.page.mouse
    cell.locator(".jp-OutputArea").first.scroll_into_view_if_needed()
    time.sleep(1)  # The cells that have come into view find their heights.
    knob.hover()
    box, times = knob.bounding_box(), []
    mouse.down()
    for k in range(1, MOVES + 1):
        cell.evaluate(STOPWATCH)
        mouse.move(box["x"] + box["width"] / 2 + k * pixels, box["y"] + box["height"] / 2)
        time.sleep(0.4)  # Asking at once would take a core from the move that is being timed.
        times.append(tab.page.evaluate("window.waited"))
    mouse.up()
    if None in times:
        raise SystemExit(f"A move of {selector} gave no new picture: {times}")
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
    nbformat.write(notebook, lab.folder / SMALL)
    with ExitStack() as stack:
        tabs = {}
        for path in dict.fromkeys(WAYS[name][0] for name in times):
            tabs[path] = stack.enter_context(lab.open(browser, path, viewport=LAPTOP))
            tabs[path].run_all() if path == SMALL else tabs[path].wait_until_alive()
        for turn in range(ROUNDS):
            for name, found in times.items():
                path, words, selector = WAYS[name]
                cell = cell_with(tabs[path], words)
                pixels = 6 if path == SMALL else 9  # Each is a step or more of that slider.
                found += timed_moves(tabs[path], cell, selector, pixels * (-1) ** turn)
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
