"""A Jupyter server extension, which serves the plugins in `extension/` and answers them."""

from pathlib import Path
from typing import Any

from jupyter_server.base.handlers import FileFindHandler

_PLUGINS = Path(__file__).parent / "extension"


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    here = f"{server.base_url}kinlib"
    server.web_app.settings.setdefault("page_config_data", {})["kinlib"] = {
        "modules": [f"{here}/static/{path.name}" for path in sorted(_PLUGINS.glob("*.js"))],
    }
    files = {"path": str(_PLUGINS), "no_cache_paths": ["/"]}
    server.web_app.add_handlers(".*$", [(f"{here}/static/(.*)", FileFindHandler, files)])
