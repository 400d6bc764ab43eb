"""`kinlib lecture N`: Voilà runs a chapter, and the files in `template/` show it as slides."""

import ipaddress
import os
from pathlib import Path
from typing import Any

from kincourse.copies.deliver import OWN_COPY, is_edited_in_own_copy
from kincourse.lecture.slides import deck
from kincourse.material import chapters
from kincourse.notebooks import read_clean


def lecture(root: Path, chapter: str | None, flags: list[str]) -> None:
    """Serve the chapter until the server is stopped. The flags are Voilà's."""
    path = find_chapter(root, chapter)
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # The kernel must be the one that has kinlib.
    server = configure(path, flags)
    print(f"Presenting {path}\nIn the slides, ? lists the keys. Here, Ctrl+C stops.", flush=True)
    server.start()


def find_chapter(root: Path, chapter: str | None) -> Path:
    """The chapter's notebook, or the one at this path, once it is seen to have slides."""
    if chapter is None:
        raise ValueError(f"Name a chapter, before any flag: {', '.join(chapters(root))}.")
    if chapter.endswith(".ipynb"):
        path = Path(chapter).expanduser().resolve()
    else:
        name = f"notebooks/{chapters(root, [chapter])[0]}.ipynb"
        path = root / name
        if is_edited_in_own_copy(root, name):
            own = root / OWN_COPY / name
            print(f"Your edits in {OWN_COPY}/ are not shown. For those, present {own}")
    if not path.is_file():
        raise ValueError(f"There is no {path}. Name a chapter, or the path of a notebook.")
    planned = deck(read_clean(path).cells)
    if not planned.slides:
        raise ValueError(
            f"{path} has no slides. In JupyterLab, give some cells the slide type Slide "
            f"(Property Inspector ▸ Common Tools)."
        )
    for fault in planned.faults:
        print(f"In {path.name}: {fault}")
    return path


def configure(path: Path, flags: list[str]) -> Any:
    """A Voilà application for this notebook, ready to start."""
    try:
        from voila.app import Voila
    except ImportError:
        raise ValueError(
            "Lectures need Voilà. Use python start.py lecture N, or in the course's folder "
            'run pip install ".[teach]".'
        ) from None
    from jupyter_server.services.kernels.kernelmanager import MappingKernelManager
    from traitlets.config import Config
    from zmq import has

    from kincourse.lecture import page

    settings: dict[str, Any] = {
        "Voila": {"ip": "127.0.0.1"},
        "VoilaConfiguration": {
            "allow_template_override": "NO",
            "allow_theme_override": "NO",
            "show_tracebacks": True,
            "progressive_rendering": True,
            "prelaunch_hook": page.before_running,
            "extension_denylist": ["@jupyter/nbgrader", "@jupyter-notebook/lab-extension"],
        },
        # A failed cell costs a slide, not the lecture.
        "VoilaExecutor": {"allow_errors": True, "on_cell_executed": page.after_cell},
        "VoilaExporter": {"filters": page.filters()},
    }
    if has("curve") and "transport_encryption" in MappingKernelManager.class_trait_names():
        settings["MappingKernelManager"] = {"transport_encryption": "auto"}
    server = Voila(config=Config(settings))
    server.initialize([str(path), *flags])
    if not _is_loopback(server.ip):
        raise ValueError(
            f"A lecture has no login, so it listens only on this computer, not on {server.ip!r}. "
            f"Leave out Voila.ip; docs/hosting.md tells how to serve a class."
        )
    # With no login, a page from another site must not get in under a name that it points here.
    # Voilà hears no answer to a ping while it runs the chapter, and would hang up on a long one.
    server.tornado_settings = server.tornado_settings | {
        "allow_remote_access": False,
        "ws_ping_interval": 0,
    }
    server.voila_configuration.preheat_kernel = False  # Voilà cannot do that and show cells early.
    # Trust decides nothing here: presenting a notebook runs it.
    server.log.addFilter(lambda record: "is not trusted" not in str(record.msg))
    server.template_paths = [str(page.TEMPLATE), *server.template_paths]
    return server


def _is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address == "localhost"
