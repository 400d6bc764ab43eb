"""Units as people type them after a number, and how one is turned into another."""

from __future__ import annotations

import math
import re
from collections import Counter

# Each unit's size, and what it measures.
_SIMPLE = {
    name: (size, kind)
    for kind, sizes in {
        "length": {
            "mm millimeter millimetre": 1e-3,
            "cm centimeter centimetre": 1e-2,
            "m meter metre": 1.0,
            "km": 1e3,
            "in inch inches": 0.0254,
        },
        "time": {"ms": 1e-3, "s sec second": 1.0, "min minute": 60.0, "h hour": 3600.0},
        "angle": {"rad radian": 1.0, "° deg degree": math.pi / 180, "rev turn": math.tau},
        "force": {"n newton": 1.0, "kn": 1e3},
        "power": {"w watt": 1.0, "kw": 1e3},
        "mass": {"g": 1e-3, "kg": 1.0},
        "share": {"% percent": 1.0},
    }.items()
    for names, size in sizes.items()
    for name in names.split()
}
_SHORT = {"rpm": "rev/min", "r/min": "rev/min", "nm": "n m", "nmm": "n mm", "knm": "kn m"}
_FACTOR = re.compile(r"(/?) ?([a-z]+|[°%])(?:\^?(-?[1-4]))? ?[*·⋅.]? ?")
# Those in which an answer is often given by mistake.
_USUAL = "mm cm m ° rad rad/s rev/min °/s mm/s m/s mm/s² m/s² N kN N·m N·mm W kW s ms"


def factor(given: str, wanted: str) -> float | None:
    """What a number in the unit `given` is multiplied by to be in `wanted`; None if it cannot."""
    if _tidy(given) == _tidy(wanted):
        return 1.0
    one, other = _measure(given), _measure(wanted)
    return one[0] / other[0] if one and other and one[1] == other[1] else None


def rivals(unit: str) -> dict[str, float]:
    """Other usual units for the same quantity, each with its factor to this one."""
    factors = {other: factor(other, unit) for other in _USUAL.split()}
    return {other: size for other, size in factors.items() if size and not math.isclose(size, 1)}


def is_unit(text: str) -> bool:
    """Whether this is a unit that is known here."""
    return _measure(text) is not None


def with_unit(number: object, unit: str) -> str:
    """A space comes before every unit but ° and %."""
    return f"{number}{unit}" if unit in ("", "°", "%") else f"{number} {unit}"


def _tidy(unit: str) -> str:
    plain = unit.lower().translate(str.maketrans("º˚⁻−¹²³", "°°--123")).replace(" per ", "/")
    plain = " ".join(plain.split())
    return _SHORT.get(plain, plain)


def _measure(unit: str) -> tuple[float, dict[str, int]] | None:
    """The unit's size, and the power of each kind of quantity in it."""
    text, size = _tidy(unit), 1.0
    powers: Counter[str] = Counter()
    if not text or _FACTOR.sub("", text):
        return None
    for divided, name, digits in _FACTOR.findall(text):
        # Not "ms" for meters, but "degrees" for "degree".
        simple = _SIMPLE.get(name) or (len(name) > 3 and _SIMPLE.get(name.removesuffix("s")))
        if not simple:
            return None
        power = int(digits or 1) * (-1 if divided else 1)
        size *= simple[0] ** power
        powers[simple[1]] += power
    return (size, dict(powers)) if 0 < size < math.inf else None
