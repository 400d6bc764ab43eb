"""The library behind the course in mechanism kinematics.

- `kinlib.numeric`: least squares, nonlinear equations, every root of a system, dual numbers.
- `kinlib.planar`: linkages in the plane, their design, and cams.
- `kinlib.spatial`: screws, mobility, and linkages in space.
- `kinlib.robots`: the Stewart platform, a Schönflies robot, and serial arms.
- `kinlib.view`: pictures that move. `Scene` and `explore` start one.
- `kinlib.course`: `check` and `score`, for the exercises; `problem` and `ask`, for the problems.
- `kinlib.tables`: `read_table`, for your own measurements.

The names here are loaded when first used, so that the mathematics never waits for the widgets.
"""

from importlib import import_module as _import_module
from typing import Any as _Any

_HOMES = {
    "Scene": "kinlib.view",
    "explore": "kinlib.view",
    "ask": "kinlib.course",
    "check": "kinlib.course",
    "score": "kinlib.course",
    "problem": "kinlib.course",
    "read_table": "kinlib.tables",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> _Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'kinlib' has no attribute {name!r}")
    return getattr(_import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted([*globals(), *_HOMES])
