"""Ordinary matplotlib figures in the course's style, shown as small, sharp, described pictures."""

from __future__ import annotations

import base64
import io
import os
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from PIL import Image

from kinlib.view._scene.colors import COLORS

_DENSITY = 2  # Pixels of the picture for each pixel of the page: sharp on dense screens.


def use_style() -> None:
    """Give every later matplotlib figure the course's size, colors and lettering.

    >>> with matplotlib.rc_context():  # In a notebook, just call it once.
    ...     use_style()
    ...     Figure().get_size_inches().tolist()
    [8.0, 3.4]
    """
    hues = "blue", "red", "green", "purple", "orange", "sky", "gray"
    style: dict[Any, Any] = {
        "figure.figsize": (8, 3.4),
        "figure.constrained_layout.use": True,
        "font.size": 10,
        "axes.titlesize": 10.5,
        "axes.titleweight": "bold",
        "axes.prop_cycle": matplotlib.rcsetup.cycler(color=[COLORS[hue] for hue in hues]),
        "axes.edgecolor": COLORS["gray"],
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.grid": True,
        "axes.axisbelow": True,
        "grid.color": COLORS["grid"],
        "legend.framealpha": 0.9,
        "legend.edgecolor": "none",
        "lines.linewidth": 1.8,
    }
    matplotlib.rcParams.update(style)


def show(figure: Figure, description: str) -> None:
    """Show a matplotlib figure, with words for a reader who cannot see it, and close it.

    Outside a notebook only the words are printed; `figure.savefig` writes the picture.

    >>> fig = Figure()
    >>> _ = fig.subplots().plot([0, 1, 2], [0, 1, 4])
    >>> show(fig, "A parabola.")
    A parabola.
    """
    from IPython import get_ipython
    from IPython.display import display
    from matplotlib import pyplot

    if not isinstance(figure, Figure) or not isinstance(description, str):
        raise ValueError('show needs a figure and its description: show(fig, "The plot of...").')
    if get_ipython() is None:
        print(description)
    else:
        data, metadata = picture(figure, description)
        display(data, metadata=metadata, raw=True)
    pyplot.close(figure)


def picture(figure: Figure, description: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """A notebook output with the figure as a PNG."""
    image = pixels(figure, _DENSITY)
    # A palette makes the file a third of the size, which keeps a notebook light to open.
    # Refining it smooths pale shading, and is worth its time in a picture that is published.
    refine = 2 if os.environ.get("KINLIB_REFRESH") else 0
    file = io.BytesIO()
    image.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=refine).save(file, "png")
    data = {"image/png": base64.b64encode(file.getvalue()).decode(), "text/plain": description}
    return data, {"image/png": {"width": round(image.width / _DENSITY), "alt": description}}


def pixels(figure: Figure, density: float) -> Image.Image:
    """The figure with `density` pixels for each hundredth of an inch."""
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=100 * density, pil_kwargs={"compress_level": 0})
    return Image.open(file).convert("RGB")
