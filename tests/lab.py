"""A real JupyterLab, started as a student starts it, and a Chromium to drive it."""

import contextlib
import os
import re
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

NO_BROWSER = (
    "No Chromium was found. Install one (apt install chromium, or .venv/bin/playwright install "
    "chromium), or set KINLIB_BROWSER to the path of Chrome."
)
_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@contextlib.contextmanager
def chromium():
    """A browser, or None if the machine has none."""
    with sync_playwright() as playwright:
        names = [
            "chromium",
            "chromium-browser",
            "google-chrome",
            playwright.chromium.executable_path,
        ]
        names = [os.environ["KINLIB_BROWSER"]] if os.environ.get("KINLIB_BROWSER") else names
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            yield None
        else:
            with playwright.chromium.launch(executable_path=path, args=_FLAGS) as browser:
                yield browser


def any_port():
    return f"--port={20000 + secrets.randbelow(10000)}"


@contextlib.contextmanager
def running(command, log, address, seconds, env=os.environ, **popen):
    """A server, once its log matches `address`, with Jupyter's own state kept beside that log."""
    environment = dict(env)
    for name in "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR":
        environment[name] = str(log.parent / name.lower())
    with log.open("w") as file:
        server = subprocess.Popen(
            command, env=environment, stdin=subprocess.DEVNULL, stdout=file, stderr=file, **popen
        )
    try:
        deadline = time.monotonic() + seconds
        while not (found := re.search(address, log.read_text("utf-8"))):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text("utf-8")
            time.sleep(0.1)
        yield server, found
    finally:
        server.terminate()
        try:
            server.wait(30)
        except subprocess.TimeoutExpired:
            server.kill()
            server.wait()


@contextlib.contextmanager
def serve(scratch, command=(sys.executable, "-m", "kinlib"), **popen):
    """Run `kinlib lab` on `scratch/course`, with Jupyter's own state kept in `scratch` too."""
    scratch = Path(scratch)
    scratch.mkdir(parents=True, exist_ok=True)
    log, token = scratch / "server.log", secrets.token_hex(16)
    flags = ["--no-browser", "--allow-root", "--expose-app-in-browser", any_port()]
    command = [*command, "lab", str(scratch / "course"), *flags]
    popen = (
        {"cwd": scratch} | popen | {"env": popen.get("env", os.environ) | {"JUPYTER_TOKEN": token}}
    )
    seconds = 900  # The command may have to install first.
    with running(command, log, r"(http://127.0.0.1:\d+)/lab", seconds, **popen) as (server, found):
        yield Lab(found[1], token, scratch / "course", log, server.pid)


class Lab:
    def __init__(self, url, token, folder, log, pid):
        self.url, self.token, self.folder, self.log, self.pid = url, token, folder, log, pid

    @contextlib.contextmanager
    def open(self, browser, path=None, **context):
        """A tab on this notebook; with no path, on what the server opens by itself."""
        options = {"viewport": {"width": 1280, "height": 1000}} | context
        with browser.new_context(**options) as window:
            tab = Tab(window.new_page())
            where = f"/lab/workspaces/w{secrets.token_hex(4)}/tree/{path}" if path else "/"
            tab.page.goto(f"{self.url}{where}?token={self.token}")
            tab.wait_for_kernel() if path else tab.wait_for_home()
            try:
                yield tab
            finally:
                tab.page.evaluate(f"{Tab.PANEL}?.sessionContext?.shutdown()")


class Tab:
    PANEL = "window.jupyterapp?.shell.currentWidget"

    def __init__(self, page):
        self.page, self.errors = page, []
        page.set_default_timeout(180_000)
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("console", lambda m: m.type == "error" and self.errors.append(m.text))

    def wait_for_kernel(self):
        self.page.wait_for_function(f"{self.PANEL}?.sessionContext?.kernelDisplayStatus === 'idle'")
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def wait_for_home(self):
        self.page.locator(".kinlib-home h1").wait_for()
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def wait_until_alive(self):
        """Until a chapter of the course, which runs by itself, has run."""
        self.page.wait_for_function(f"{self.PANEL}?.node.dataset.kinlib === 'resting'")
        self.wait_for_kernel()

    def command(self, name, arguments=None):
        script = "async ([name, args]) => { await window.jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments or {}])

    def run_all(self):
        self.command("notebook:run-all-cells")
        self.wait_for_kernel()

    def cells_with_widgets(self):
        """Each cell whose output moves, brought into view in its turn."""
        indices = self.page.evaluate(
            f"""[...{self.PANEL}.content.model.cells].flatMap((cell, i) =>
                /widget-view|"kinlib":/.test(JSON.stringify(cell.outputs?.toJSON())) ? [i] : [])"""
        )
        for index in indices:
            cell = self.cell(index)
            cell.locator(".kinlib-canvas").first.wait_for()
            yield cell

    def cell(self, index):
        self.page.evaluate(f"{self.PANEL}.content.scrollToItem({index}, 'end').catch(() => 0)")
        return self.page.locator(f'.jp-Notebook .jp-Cell[data-windowed-list-index="{index}"]')

    def drag(self, target, right, down=0, steps=4):
        """Drag from the middle of `target`, with the mouse."""
        box, last, mouse = None, (), self.page.mouse
        while box != last:  # After a jump, cells find their heights, and the target moves.
            target.hover()
            self.page.evaluate(
                f"async () => {{ {'await new Promise(requestAnimationFrame);' * 3} }}"
            )
            box, last = target.bounding_box(), box
        mouse.down()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        mouse.move(x + right, y + down, steps=steps)
        mouse.up()

    def slide(self, knob):
        """Drag a slider toward its far end; again, if the page scrolled from under the mouse."""
        now, low, high = (knob.get_attribute(f"aria-value{k}") for k in ("now", "min", "max"))
        for _ in range(4):
            self.drag(knob, 90 if 2 * float(now) <= float(low) + float(high) else -90, steps=2)
            if knob.get_attribute("aria-valuenow") != now:
                return
        raise AssertionError("The slider does not follow the mouse.")

    def pixels(self, canvas):
        return canvas.evaluate("canvas => canvas.toDataURL()")

    def wait_for_pixels(self, canvas, picture, same=False):
        """Wait until the canvas differs from `picture`, or until it is the same again."""
        self.page.wait_for_function(
            "([canvas, picture, same]) => (canvas.toDataURL() === picture) === same",
            arg=[canvas.element_handle(), picture, same],
            polling=100,
            timeout=60_000,
        )
