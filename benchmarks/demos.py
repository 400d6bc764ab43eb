"""Every demo in a real JupyterLab: its slowest answer to a move, and how smoothly it plays.

    python start.py bench demos [CHAPTER ...]

Each slider jumps to both ends and back, each handle is dragged two ways, and each choice, box and
preset is picked. The control with the slowest move then goes round twice more, and the figure is
its slowest move's median. The peer is the `interact` four-bar of `slider.py`, in the same run.
"""

import statistics
import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from benchmarks._goals import at_least
from benchmarks.slider import PEER, jupyterlab, race
from tests.course_files import CHAPTERS
from tests.lab import Tab

Move = Callable[[], object]
STEPS = 4.5  # Frames a second. A slower scene is a series of steps, and no animation.

# From the last input to the first frame rendered with the kernel's answer, which relabels the
# canvas. A move that changes nothing gets no answer, and gives null.
STOPWATCH = """cell => { window.waited = new Promise(resolve => {
    let start, busy;
    const listening = new AbortController();
    for (const type of ["pointermove", "click", "change"]) {
        const options = { capture: true, signal: listening.signal };
        addEventListener(type, e => { start ??= e.timeStamp }, options);
    }
    const done = time => { listening.abort(); watcher.disconnect(); resolve(time) };
    const watcher = new MutationObserver(() => requestAnimationFrame(() => {
        const rendered = new MessageChannel();
        rendered.port1.onmessage = () => done(performance.now() - start);
        rendered.port2.postMessage(0);
    }));
    watcher.observe(cell.querySelector("canvas"), { attributeFilter: ["aria-label"] });
    const kernel = window.jupyterapp.shell.currentWidget.sessionContext.session.kernel;
    const quiet = (_, { content }) => {
        busy = content.execution_state ? content.execution_state !== "idle" : busy;
        if (content.execution_state === "idle") setTimeout(() => busy || done(null), 1000);
    };
    kernel.iopubMessage.connect(quiet);
    listening.signal.onabort = () => kernel.iopubMessage.disconnect(quiet);
    setTimeout(() => start === undefined || busy || done(null), 3000);
})}"""

# Plays for two seconds: the pictures painted, and the scene's own frames passed, in a second.
PLAY = """async cell => {
    const [button, scrubber] = [".kinlib-play", ".kinlib-scrubber"].map(s => cell.querySelector(s));
    const next = () => new Promise(requestAnimationFrame);
    const [pen, count] = [cell.querySelector("canvas").getContext("2d"), Number(scrubber.max) + 1];
    button.click();
    const start = await next();
    let [now, frames, pictures, shown] = [start, 0, 0, scrubber.value];
    pen.clip = () => { painted = true; CanvasRenderingContext2D.prototype.clip.call(pen) };
    let painted = false;
    while (now - start < 2000) {
        now = await next();
        [pictures, painted] = [pictures + painted, false];
        [frames, shown] = [frames + ((scrubber.value - shown + count) % count), scrubber.value];
    }
    delete pen.clip;
    button.click();
    return [frames, pictures].map(count => (1000 * count) / (now - start));
}"""


class Stopwatch:
    """Makes one move of a demo's control, and gives the milliseconds to its picture."""

    def __init__(self, tab: Tab, cell: Any) -> None:
        self.tab, self.cell, self.mouse = tab, cell, tab.page.mouse

    def time(self, move: Move) -> float:
        self.tab.page.wait_for_timeout(350)  # Until the last move has eased.
        self.cell.evaluate(STOPWATCH)
        move()
        return self.tab.page.evaluate("window.waited") or 0.0

    def drag(self, knob: Any, right: float, down: float = 0) -> float:
        knob.hover(force=True)
        box = knob.bounding_box()
        x, y = box["x"] + box["width"] / 2 + right, box["y"] + box["height"] / 2 + down
        self.mouse.down()
        waited = self.time(lambda: self.mouse.move(x, y))
        self.mouse.up()
        return waited

    def slide(self, slider: Any, share: float) -> float:
        knob = slider.locator(".noUi-handle")
        distance = share - position(knob)
        width = slider.locator(".noUi-base").bounding_box()["width"]
        return self.drag(knob, distance * width) if abs(distance) > 0.01 else 0.0

    def click(self, target: Any) -> float:
        return self.time(lambda: target.evaluate("target => target.click()"))

    def pick(self, menu: Any, index: int) -> float:
        change = """(menu, index) => {
            menu.selectedIndex = index;
            menu.dispatchEvent(new Event("change", { bubbles: true }));
        }"""
        return self.time(lambda: menu.evaluate(change, index))

    def controls(self) -> Iterator[tuple[str, list[Callable[[], float]]]]:
        """Each control's name, and moves that bring it back to where it started."""
        find = self.cell.locator
        for slider in find(".widget-slider").all():
            shares = 0, 1, position(slider.locator(".noUi-handle"))
            yield label(slider), [partial(self.slide, slider, share) for share in shares]
        for handle in find(".kinlib-handle").all():
            name = handle.get_attribute("title").split(":")[0]
            yield name, [partial(self.drag, handle, step, step) for step in (12, -12)]
        for dropdown in find(".widget-dropdown").all():
            menu = dropdown.locator("select")
            count, start = menu.evaluate("menu => [menu.length, menu.selectedIndex]")
            order = [(start + k + 1) % count for k in range(count)]
            yield label(dropdown), [partial(self.pick, menu, index) for index in order]
        for box in find(".widget-checkbox").all():
            yield box.inner_text().strip(), [partial(self.click, box.locator("input"))] * 2
        yield "presets", [partial(self.click, b) for b in find(".kinlib-buttons button").all()]


def position(knob: Any) -> float:
    """From 0 to 1, by its place: the values that it reports are rounded to a tenth."""
    return knob.evaluate("""knob => {
        const [own, rail] = [knob, knob.closest(".noUi-base")].map(e => e.getBoundingClientRect());
        return (own.left + own.width / 2 - rail.left) / rail.width;
    }""")


def label(control: Any) -> str:
    return control.locator("label").first.inner_text()


def slowest_move(tab: Tab, cell: Any) -> tuple[float, float, str]:
    """The median of all moves; the slowest move, and its control."""
    rounds = [(n, moves, [m() for m in moves]) for n, moves in Stopwatch(tab, cell).controls()]
    usual = statistics.median(time for *_, times in rounds for time in times if time)
    name, moves, times = max(rounds, key=lambda found: max(found[2]))
    again = ([move() for move in moves] for _ in range(2))
    return usual, max(map(statistics.median, zip(times, *again))), name


def measure(tab: Tab, chapter: str) -> Iterator[tuple[float, float]]:
    """Prints a row for each live picture, and gives its slowest move and its frame rate."""
    tab.wait_until_alive()
    for cell in tab.cells_with_widgets():
        for playing in cell.get_by_role("button", name="Pause").all():
            playing.click()
        cell.locator(".kinlib-canvas").first.scroll_into_view_if_needed()
        row, slowest, rate = "", 0.0, float("inf")
        if cell.locator(".kinlib-play").first.is_visible():
            frames, pictures = cell.evaluate(PLAY)
            row = f"{frames:7.1f}{pictures:9.0f}"
            rate = pictures if frames > STEPS else rate
        if cell.locator(".kinlib-demo").count():
            usual, slowest, control = slowest_move(tab, cell)
            row = f"{row:16}{usual:10.0f}{slowest:9.0f}  {control}"
        if row:
            words = cell.locator(".kinlib-canvas").first.get_attribute("aria-label")
            print(f"{chapter[:2]} {words[:40]:41}{row}", flush=True)
            yield slowest, rate


def main(numbers: list[int]) -> None:
    found = []
    with jupyterlab() as (lab, browser):
        peer = race(lab, browser, [PEER])[PEER]
        print(f"{'':44}{'in a second':>16}{'a move, ms':>19}")
        print(f"{'':44}{'frames':>7}{'pictures':>9}{'median':>10}{'slowest':>9}")
        for chapter in CHAPTERS:
            if not numbers or int(chapter[:2]) in numbers:
                with lab.open(browser, f"notebooks/{chapter}.ipynb") as tab:
                    found += measure(tab, chapter)
        peer += race(lab, browser, [PEER])[PEER]
    moves, rates = zip(*found)
    middle = statistics.median(filter(None, moves))
    print(f"{sum(map(bool, moves))} demos; half answer their slowest move within {middle:.0f} ms.")
    print(f"{PEER}: {statistics.median(peer):.0f} ms.")
    at_least("the slowest move of any demo", statistics.median(peer) / max(moves), 1)
    at_least("the slowest animation", min(rates), 24, " pictures a second")


if __name__ == "__main__":
    main([int(word) for word in sys.argv[1:]])
