"""A scene as a file: a still picture, a film, or a web page that plays by itself."""

from __future__ import annotations

import base64
import html
import io
import itertools
import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from kinlib.view._render.figures import picture, pixels
from kinlib.view._render.live import packed
from kinlib.view._render.page import Page
from kinlib.view._render.sources import PLAYER, browser_source
from kinlib.view._render.still import figure
from kinlib.view._scene.colors import THEMES

_GIF_TICK = 40  # Milliseconds. A GIF counts in tens, and viewers slow down very short pictures.
_MP4_RATE = 30

_WEB_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{description}</title>
<link rel="icon" href="data:,">
<style>
body {{ margin: 0; background: {paper}; }}
main {{ --kinlib-width: 100%; margin: auto; max-width: calc((100vh - 3em) * {aspect:.4f}); }}
img {{ width: 100%; }}
{css}
</style>
</head>
<body data-theme="{theme}">
<main><img alt="{description}" src="data:image/png;base64,{still}"></main>
<script type="module">
{script}
const main = document.querySelector("main");
main.replaceChildren();
new Player(main).show(unpacked({page}));
</script>
</body>
</html>
"""


def save(page: Page, path: str | os.PathLike[str], frame: int | None, theme: str) -> None:
    """Write the file only once all of it is made, so that a failure spoils no earlier one."""
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f'save needs a file name, such as "wiper.gif", but got {path!r}.')
    file = Path(path).expanduser()
    kind = file.suffix.lower()
    if kind not in _MAKERS:
        raise ValueError(f"The name {file.name!r} must end in one of: {', '.join(_MAKERS)}.")
    if not file.parent.is_dir():
        raise ValueError(f"There is no folder {file.parent}. Make it first, or save elsewhere.")
    if file.is_dir():
        raise ValueError(f"{file} is a folder. Name a file.")
    figure(page, frame, theme)  # Refuses a bad frame or theme.
    start = page.scene._start if frame is None else int(frame)
    file.write_bytes(_MAKERS[kind](page, start, theme, kind[1:]))


def as_json(page: Page, **changes: int) -> str:
    """The page for `unpacked` in the browser. With no `<` in it, no text can end its script."""
    data: dict[str, Any] = packed(page) | changes
    data["buffer"] = base64.b64encode(data["buffer"]).decode()
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def _still(page: Page, start: int, theme: str, kind: str) -> bytes:
    file = io.BytesIO()
    metadata = {"Title": " ".join(page.scene.description.split())}
    still = figure(page, start, theme)
    still.savefig(file, format=kind, dpi=200, metadata=metadata, bbox_inches=still.bbox_inches)
    return file.getvalue()


def _web_page(page: Page, start: int, theme: str, kind: str) -> bytes:
    still, _ = picture(figure(page, start, theme), "")
    return _WEB_PAGE.format(
        description=html.escape(page.scene.description),
        paper=THEMES[theme]["paper"],
        aspect=page.layers[0].rect[2] / page.scene._height,
        theme=theme,
        still=still["image/png"],
        css=browser_source("player.css"),
        script=browser_source(*PLAYER, "unpack.js"),
        page=as_json(page, start=start),
    ).encode()


def _shots(page: Page, start: int, rate: float) -> Iterator[tuple[int, int]]:
    """One play from `start`, at `rate` ticks a second: each frame shown, and for how many ticks."""
    count, ticks = len(page.scene.frames), max(round(page.scene._seconds * rate), 1)
    for frame, run in itertools.groupby((start + np.arange(ticks) * count // ticks) % count):
        yield int(frame), len(list(run))


def _gif(page: Page, start: int, theme: str, kind: str) -> bytes:
    shots = list(_shots(page, start, 1000 / _GIF_TICK))
    images = [pixels(figure(page, frame, theme), 1) for frame, _ in shots]
    # One palette, from the whole play, keeps what stands still from flickering.
    samples = np.vstack([np.asarray(image) for image in images[:: len(images) // 12 + 1]])
    palette = Image.fromarray(samples).quantize(255, Image.Quantize.MAXCOVERAGE)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    file, durations = io.BytesIO(), [_GIF_TICK * ticks for _, ticks in shots]
    pace = durations if rest else durations[0]
    first.save(file, "gif", save_all=True, append_images=rest, duration=pace, loop=0)
    return file.getvalue()


def _mp4(page: Page, start: int, theme: str, kind: str) -> bytes:
    ffmpeg = shutil.which("ffmpeg")
    if ffmpeg is None:
        raise ValueError("MP4 needs the program ffmpeg. Install it, or save as .gif or .html.")
    with tempfile.TemporaryDirectory() as folder:
        numbers = itertools.count()
        for frame, ticks in _shots(page, start, _MP4_RATE):
            shot = _still(page, frame, theme, "png")
            for number in itertools.islice(numbers, ticks):
                Path(folder, f"{number}.png").write_bytes(shot)
        # Slide programs and phones play only H.264 in yuv420p, which needs even sides.
        flags = f"-nostdin -loglevel error -framerate {_MP4_RATE} -i %d.png -vcodec h264"
        flags += " -vf crop=trunc(iw/2)*2:trunc(ih/2)*2 -pix_fmt yuv420p -movflags +faststart"
        command = [os.path.abspath(ffmpeg), *flags.split(), "film.mp4"]
        done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
        if done.returncode:
            raise ValueError(f"ffmpeg failed; save as .gif or .html. It said:\n{done.stderr}")
        return Path(folder, "film.mp4").read_bytes()


_MAKERS = dict.fromkeys((".png", ".svg", ".pdf"), _still) | {
    ".gif": _gif,
    ".mp4": _mp4,
    ".html": _web_page,
}
