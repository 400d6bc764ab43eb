"""A Jupyter server extension: it serves the plugins in `extension/`, and answers them.

Any Jupyter of the course's environment loads it. Only one that `kinlib lab` or a hub has started
on a copy of the course has a home page, and runs chapters unasked.
"""

import asyncio
import json
import os
import runpy
from pathlib import Path
from typing import Any

from jupyter_server.base.handlers import APIHandler, FileFindHandler
from tornado import web

from kincourse.copies.progress import chapters_in
from kincourse.material import HOME, course_root
from kincourse.notebooks import before_saving, cells_in, part, text

ON_COPY = "KINLIB_COPY"  # The environment variable that tells the server so.
_PLUGINS = Path(__file__).parent / "extension"


def is_own_chapter(path: str, code: list[Any]) -> bool:
    """Whether the notebook at this place in a copy has that chapter's code, and no other.

    The code alone would not do: in another folder, its imports could find that folder's files.
    """
    for chapter in (course_root() / "notebooks").glob("*.ipynb"):
        if path == f"notebooks/{chapter.name}":
            cells = cells_in(chapter.read_bytes())
            own = [text(cell, "source") for cell in cells if part(cell, "cell_type", str) == "code"]
            return list(filter(None, code)) == list(filter(None, own))
    return False


class _Own(APIHandler):
    @web.authenticated
    def post(self) -> None:
        asked = self.get_json_body()
        self.finish(json.dumps(is_own_chapter(part(asked, "path", str), part(asked, "code", list))))


class _Chapters(APIHandler):
    @web.authenticated
    async def get(self) -> None:
        copy = Path(self.contents_manager.root_dir)
        self.finish(json.dumps(await asyncio.to_thread(chapters_in, copy)))


class _Player(web.RequestHandler):
    """The very player that a live widget has. Like the plugins, it is public code."""

    def get(self, kind: str) -> None:
        # To import kinlib.view would cost each student's server a second, and 37 MB.
        found = runpy.run_path(str(HOME / "kinlib/view/_render/sources.py"))
        source, script = found["browser_source"], found["PLAYER"]
        self.set_header("Content-Type", "text/css" if kind == "css" else "text/javascript")
        self.set_header("Cache-Control", "no-cache")
        self.finish(
            source("player.css") if kind == "css" else source(*script) + "\nexport { Player };"
        )


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    # Taken away, so that a Jupyter started from this one's terminal does not inherit it.
    here, on_copy = f"{server.base_url}kinlib", bool(os.environ.pop(ON_COPY, ""))
    server.contents_manager.register_pre_save_hook(before_saving)
    server.web_app.settings.setdefault("page_config_data", {})["kinlib"] = {
        "modules": [f"{here}/static/{path.name}" for path in sorted(_PLUGINS.glob("*.js"))],
        "onCopy": on_copy,
    }
    handlers: list[Any] = [
        (rf"{here}/static/player\.(js|css)", _Player),
        (f"{here}/static/(.*)", FileFindHandler, {"path": str(_PLUGINS), "no_cache_paths": ["/"]}),
    ]
    if on_copy:
        handlers += [(f"{here}/own", _Own), (f"{here}/chapters", _Chapters)]
    server.web_app.add_handlers(".*$", handlers)
