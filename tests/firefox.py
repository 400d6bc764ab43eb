"""The machine's own Firefox, driven by Playwright through WebDriver BiDi.

Playwright asks every new window to set its color scheme, by a command that Firefox ESR lacks. So
Playwright starts this file in Firefox's place. It starts Firefox and passes all else on unchanged.
"""

import asyncio
import contextlib
import json
import os
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright
from tornado import httpserver, netutil, web, websocket

NO_FIREFOX = "No Firefox was found. Install one (apt install firefox-esr), or set KINLIB_FIREFOX."
_NAMES = "firefox-esr", "firefox"
_LACKING = "emulation.setMediaFeaturesOverride"
_LARGEST = 2**30  # Of a message, which may hold a picture.
_PREFERENCES = {
    "network.dns.disabled": True,  # The tests' servers have a number, and nothing else is wanted.
    "network.trr.mode": 5,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "app.normandy.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
    "widget.gtk.overlay-scrollbars.enabled": True,  # They take no room in headless Chromium either.
    "ui.useOverlayScrollbars": 1,
    "full-screen-api.allow-trusted-requests-only": False,
}


@contextlib.contextmanager
def firefox():
    """A browser, or None if the machine has none."""
    names = [os.environ["KINLIB_FIREFOX"]] if os.environ.get("KINLIB_FIREFOX") else _NAMES
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None or os.name == "nt":  # The starter is a shell script.
        yield None
        return
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        starter, command = Path(scratch) / "firefox", [sys.executable, "-I", __file__, path]
        starter.write_text(f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n')
        starter.chmod(0o700)
        with playwright.firefox.launch(
            channel="moz-firefox", executable_path=starter, firefox_user_prefs=_PREFERENCES
        ) as browser:
            yield browser


class _Relay(websocket.WebSocketHandler):
    def initialize(self, address):
        self.address = address

    async def open(self):
        self.set_nodelay(True)
        self.firefox = await websocket.websocket_connect(
            self.address + self.request.path,
            on_message_callback=self.back,
            max_message_size=_LARGEST,
        )

    def on_message(self, message):
        command = json.loads(message)
        if command["method"] == _LACKING:
            self.back(json.dumps({"type": "success", "id": command["id"], "result": {}}))
        else:
            self.firefox.write_message(message)

    def back(self, message):
        if message is None:
            self.close()
        elif self.ws_connection:
            self.write_message(message)


async def _relay(command):
    """Run Firefox, and announce the relay's address where it announces its own."""
    process = await asyncio.create_subprocess_exec(*command, stderr=asyncio.subprocess.PIPE)
    async for raw in process.stderr:
        line = raw.decode(errors="replace")
        if found := re.search(r"WebDriver BiDi listening on (\S+)", line):
            routes = [(r".*", _Relay, {"address": found[1]})]
            sockets = netutil.bind_sockets(0, "127.0.0.1")
            application = web.Application(routes, websocket_max_message_size=_LARGEST)
            httpserver.HTTPServer(application).add_sockets(sockets)
            line = line.replace(found[1], f"ws://127.0.0.1:{sockets[0].getsockname()[1]}")
        print(line, end="", file=sys.stderr, flush=True)
    return await process.wait()


if __name__ == "__main__":
    sys.exit(asyncio.run(_relay(sys.argv[1:])))
