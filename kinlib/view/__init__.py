"""Pictures: a `Scene` is drawn live in the browser, and as a still picture by matplotlib.

- A scene's parts: `Panel`, `Plot`, `Space`, in the named `COLORS`.
- Whole mechanisms: `draw_fourbar`, `draw_slider_crank`, `draw_planar_linkage`, `draw_cam`,
  `draw_spherical`, `draw_linkage`, `draw_vector_paths`, `draw_arm`, `draw_stewart`.
- Controls: `explore` makes a `Demo`, with `Slider`, `Choice`, `Handle` and `Presets`.
- Ordinary matplotlib figures: `use_style`, `show`.
- Computed results, typeset: `show_text`, `show_table`.
"""

from kinlib.view._demo.controls import Choice, Handle, Presets, Slider
from kinlib.view._demo.explore import Demo, explore
from kinlib.view._drawings.arm import draw_arm
from kinlib.view._drawings.cam import draw_cam
from kinlib.view._drawings.linkage import draw_linkage
from kinlib.view._drawings.loops import draw_fourbar, draw_slider_crank
from kinlib.view._drawings.planar_linkage import draw_planar_linkage
from kinlib.view._drawings.spherical import draw_spherical
from kinlib.view._drawings.stewart import draw_stewart
from kinlib.view._drawings.vector_paths import draw_vector_paths
from kinlib.view._render.figures import show, use_style
from kinlib.view._render.scene import Scene
from kinlib.view._render.typeset import show_table, show_text
from kinlib.view._scene.colors import COLORS
from kinlib.view._scene.panel import Panel, Plot
from kinlib.view._scene.space import Space

__all__ = [
    "COLORS",
    "Choice",
    "Demo",
    "Handle",
    "Panel",
    "Plot",
    "Presets",
    "Scene",
    "Slider",
    "Space",
    "draw_arm",
    "draw_cam",
    "draw_fourbar",
    "draw_linkage",
    "draw_planar_linkage",
    "draw_slider_crank",
    "draw_spherical",
    "draw_stewart",
    "draw_vector_paths",
    "explore",
    "show",
    "show_table",
    "show_text",
    "use_style",
]
