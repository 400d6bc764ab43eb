"""Runs a chapter, and takes each demo of a two-branch loop through every step of every slider.

The real player picks the frame. A step that moves the bars far is halved again and again: a quick
motion shrinks with it, and a flip to another assembly does not. Each flip is printed.
"""

import contextlib
import gc
import io
import json
import re
import sys
from unittest import mock

import numpy as np
from ipywidgets import FloatSlider, IntSlider

from kinlib.planar import FourBar, SliderCrank
from kinlib.spatial import RCCC, RSSR, SphericalFourBar
from kinlib.view import Demo
from kinlib.view._render.export import as_json
from kinlib.view._render.sources import PLAYER, browser_source
from tests.course_files import cells
from tests.lab import chromium

FAR = 0.1  # Of the machine's size.
HALVINGS = 7
# A synthesis can end in a design that cannot run, or in none. The picture must then say so.
NO_MACHINE = re.compile("defects: |is lost")
START = """Object.assign(window, { unpacked });
window.player = new Player(document.body, undefined, (place) => (window.place = place));
player.draw = () => {};"""
SHOW = "page => (player.show(unpacked(JSON.parse(page))), player.frame)"


class Reader:
    """Someone who has left the scrubber at one share of its way, and moves one slider."""

    def __init__(self, page, demo, share):
        self.page, self.demo = page, demo
        demo.reset()
        demo._resets = page.evaluate("window.resets = (window.resets ?? 0) + 1")
        frame = (self.frame() + int(share * len(demo.scene.frames))) % len(demo.scene.frames)
        place = page.evaluate("n => (window.place = null, player.seek(n), window.place)", frame)
        if place:
            demo._near = place["angle"], place["side"]

    def frame(self):
        extra = {"near": self.demo._takes_near, "resets": self.demo._resets}
        sent = json.loads(as_json(self.demo._page)) | extra
        return self.page.evaluate(SHOW, json.dumps(sent))

    def bars(self, name, value):
        """The ends of the solid bars in the frame shown; None if the demo has no such machine."""
        control = self.demo.controls[name]
        control._trait_values["value"] = value  # A whole-number slider takes halves this way.
        self.demo._draw(refit=False)
        frame, found = self.frame(), []
        for panel in (panel for _, column in self.demo.scene._columns for panel in column):
            for item in panel._items:
                if item.style.get("outline") and item.style["alpha"] == 1:
                    points = item.points[frame % len(item.points)]
                    points = np.pad(points, [(0, 0), (0, 3 - points.shape[1])])
                    poses = item.arrays.get("pose", np.eye(4)[None])
                    pose = poses[frame % len(poses)]
                    found.append(points @ pose[:3, :3].T + pose[:3, 3])
        refused = self.demo.error or NO_MACHINE.search(str(self.demo.scene._said))
        return np.concatenate(found) if found and not refused else None

    def flips(self, name, values):
        last = values[0], self.bars(name, values[0])
        for value in values[1:]:
            now = value, self.bars(name, value)
            ends = [last, now]
            for _ in range(HALVINGS):
                if moved(*ends) <= FAR:
                    break
                half = (ends[0][0] + ends[1][0]) / 2
                middle = half, self.bars(name, half)
                ends = max([ends[0], middle], [middle, ends[1]], key=lambda pair: moved(*pair))
            if moved(*ends) > FAR:
                yield f"{name} from {last[0]:g} to {value:g} moves it by {moved(*ends):.0%}"
            last = now


def moved(one, other):
    (_, before), (_, after) = one, other
    if before is None or after is None or before.shape != after.shape:
        return 0
    both = np.isfinite(before + after).all(axis=1)
    size = np.ptp(np.vstack([before[both], after[both]]), axis=0).max() if both.any() else 0
    return np.abs(after - before)[both].max() / size if size else 0


def has_two_branches(demo):
    with contextlib.ExitStack() as stack:
        solves = [
            stack.enter_context(
                mock.patch.object(loop, "solve", autospec=True, side_effect=loop.solve)
            )
            for loop in (FourBar, SliderCrank, SphericalFourBar, RCCC, RSSR)
        ]
        demo.reset()
    return any(solve.called for solve in solves)


def steps(demo):
    """From its start to either end, for each slider that sets a size and does not count."""
    for name, control in demo.controls.items():
        measures = isinstance(control, IntSlider) and "(" in control.description  # It has a unit.
        if isinstance(control, FloatSlider) or measures:
            start = demo._starts[name]
            for end in {control.min, control.max} - {start}:
                count = round(abs(end - start) / control.step)
                yield name, np.linspace(start, end, count + 1).round(10).tolist()


def main(chapter):
    namespace = {"__name__": "__main__"}
    with contextlib.redirect_stdout(io.StringIO()):
        for cell in cells("notebooks", chapter, "code"):
            exec(cell["source"], namespace)
    demos = [thing for thing in gc.get_objects() if isinstance(thing, Demo)]
    found, count = [], 0
    with chromium() as browser:
        page = browser.new_page()
        page.add_script_tag(content=browser_source(*PLAYER, "unpack.js") + START)
        for demo in filter(has_two_branches, demos):
            for name, values in list(steps(demo)):
                for share in (0, 0.55) if demo._takes_near else (0,):
                    count += len(values) - 1
                    flips = Reader(page, demo, share).flips(name, values)
                    found += [f"{demo._function.__name__}, at {share}: {flip}" for flip in flips]
    print(json.dumps({"steps": count, "flips": found}, indent=1))


if __name__ == "__main__":
    main(sys.argv[1])
