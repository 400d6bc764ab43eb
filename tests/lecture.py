"""A real `kinlib lecture`, and a browser tab that steps through it with the keyboard."""

import contextlib
import re
import sys
from pathlib import Path

import nbformat

from tests.lab import Tab, any_port, running

SCREENS = (1280, 720), (1920, 1080)

# What the hall would see wrong on the present slide. Sizes are in pixels of a screen 720 high.
_FAULTS = """() => {
  const slide = document.querySelector(".current .slide"), faults = new Set();
  const unit = innerHeight / 720, page = document.scrollingElement;
  const seen = (node) => node.checkVisibility({ visibilityProperty: true })
    && !node.closest("mjx-assistive-mml");
  const name = (node) => `"${node.textContent.trim().slice(0, 40) || node.localName}"`;
  const [top, bottom] = [slide.querySelector("header"), slide.querySelector("footer")];
  const inside = (box) => box.left >= 0 && box.right <= innerWidth
    && box.top >= top.getBoundingClientRect().bottom - 3 * unit
    && box.bottom <= bottom.getBoundingClientRect().top + 3 * unit;
  if (page.scrollHeight > innerHeight || page.scrollWidth > innerWidth) faults.add("it scrolls");
  const nodes = [...slide.querySelectorAll(".content *")].filter(seen);
  if (!nodes.some((node) => node.offsetHeight)) faults.add("it is empty");
  let least = Infinity;
  for (const node of nodes.filter((node) => !node.closest("mjx-math *"))) {
    const style = getComputedStyle(node), box = node.getBoundingClientRect();
    if (box.width && box.height && !inside(box)) faults.add("it runs off the screen");
    const words = [...node.childNodes].filter((child) => child.nodeType === 3 && child.data.trim());
    if (words.length && !node.closest("sub, sup")) {
      least = Math.min(least, parseFloat(style.fontSize) / unit);
      const spills = node.clientWidth && node.scrollWidth > node.clientWidth + 1;
      if (spills) faults.add(`${name(node)} is cut off`);
      const raw = words.some((word) => /[$]|\\\\[a-z]{2}/.test(word.data));
      if (raw && !node.closest("pre, code")) faults.add(`${name(node)} is not typeset`);
    }
    if (node.matches("img, canvas")) {
      const scale = box.width / unit / style.getPropertyValue("--width");
      if (scale < 0.99) faults.add(`its picture shrinks to ${(100 * scale).toFixed()}%`);
    }
    if (node.matches(".error, .kinlib-message")) faults.add(node.textContent);
  }
  if (least < 17.9) faults.add(`its words shrink to ${least.toFixed(1)} px, below 18`);
  if (slide.querySelector("mjx-merror, mjx-mtext[style*=red]")) faults.add("an equation is faulty");
  const loaded = (font) => font.family.includes("MJXTEX") && font.status === "loaded";
  if (slide.querySelector("mjx-c") && ![...document.fonts].some(loaded)) faults.add("no math font");
  if (slide.querySelector(".demo > img") && !slide.querySelector("canvas")) faults.add("not live");
  if (slide.querySelector(".waiting")) faults.add("not ready");
  return [...faults];
}"""


def prose(text, kind="", **rest):
    return nbformat.v4.new_markdown_cell(text, metadata={"slideshow": {"slide_type": kind}}, **rest)


def code(source, kind="", *outputs, folded=False):
    metadata = {"slideshow": {"slide_type": kind}, "jupyter": {"source_hidden": folded}}
    return nbformat.v4.new_code_cell(source, metadata=metadata, outputs=list(outputs))


@contextlib.contextmanager
def present(scratch, chapter, *flags, cwd=None):
    """Run `kinlib lecture`, with Jupyter's own state kept in `scratch`, and give its address."""
    command = [sys.executable, "-m", "kinlib", "lecture", chapter, "--no-browser"]
    command += flags or [any_port()]
    log = Path(scratch) / "lecture.log"
    with running(command, log, r"http://127.0.0.1:\d+/", 300, cwd=cwd or scratch) as (_, found):
        yield found[0]


@contextlib.contextmanager
def hall(browser, url, wait=True):
    """A tab on the lecture. Any request to another server is refused, and counts as an error."""
    size = dict(zip(("width", "height"), SCREENS[0]))
    with browser.new_context(viewport=size, reduced_motion="reduce") as window:
        tab = Slides(window.new_page())
        elsewhere = re.compile(f"^(?!{re.escape(url)})https?:")
        window.route(elsewhere, lambda route: (tab.errors.append(route.request.url), route.abort()))
        tab.page.goto(url, wait_until="commit")
        if wait:
            tab.wait_until_live()
        yield tab


class Slides(Tab):
    def wait_until_live(self):
        self.page.wait_for_selector("body.live", state="attached", timeout=600_000)

    @property
    def slide(self):
        return self.page.locator(".current .slide")

    @property
    def place(self):
        """As in the address: "3", or "3.1" after a step."""
        return self.page.evaluate("location.hash.slice(1)")

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def settle(self):
        self.page.evaluate(
            "async () => { for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame) }"
        )

    def resize(self, width, height):
        self.page.set_viewport_size({"width": width, "height": height})
        self.settle()

    def walk(self):
        """Each slide's number, when all of its steps are showing."""
        self.press("Home")
        for number in range(1, self.page.locator(".slide").count() + 1):
            steps = int(self.slide.get_attribute("data-steps"))
            self.press(*["PageDown"] * steps)
            assert self.place == (f"{number}.{steps}" if steps else str(number))
            self.settle()
            yield number
            self.press("PageDown")

    def faults(self):
        return self.page.evaluate(_FAULTS)

    def nudge(self, demo):
        """Move each of a demo's controls a little, with the keyboard."""
        for control in demo.locator(".kinlib-controls :is([role=slider], select, input)").all():
            key = control.evaluate(
                """node => {
                    node.focus();
                    const { ariaValueNow, ariaValueMax, selectedIndex, length } = node;
                    if (node.type === "checkbox") return "Space";
                    if (node.options) return selectedIndex < length - 1 ? "ArrowDown" : "ArrowUp";
                    return +ariaValueNow < +ariaValueMax ? "ArrowRight" : "ArrowLeft";
                }"""
            )
            self.press(key)
        for handle in demo.locator(".kinlib-handle").all():
            handle.focus()
            self.press("ArrowRight", "ArrowDown")
