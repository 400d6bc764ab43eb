"""Reads a number as a person types it. The text is matched against patterns, and never run."""

from __future__ import annotations

import math
import re
import unicodedata

from kinlib.course._problems.units import factor, is_unit

MAX_LENGTH = 60
_HOW = "Type one number, such as -4.12, 1.2e3 or 3/4."
_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-") | {"⁄": "/", "∕": "/", "٫": ".", "’": "'", "º": "°", "˚": "°"}
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_DIGITS = r"(?:[0-9]+(?:[.,'][0-9]+|[ ][0-9]{3}(?![0-9/]))*[.,]?|[.,][0-9]+)"
_NUMBER = re.compile(
    rf"""(?:[^\W\d]\w{{0,9}}\ ?(?=[=≈]))?[=≈~]?\ ?  # As in "φ = 102.9".
    (?P<sign>[-+]?)\ ?
    (?:(?P<whole>[0-9]+)\ (?=[0-9]+/[0-9]))?  # As in "1 1/2".
    (?P<digits>{_DIGITS})?
    (?:(?:e|\ ?[x×*·]\ ?10(?:\^|\*\*))(?P<power>[-+]?[0-9]{{1,3}}))?
    (?P<pi>\ ?[*·]?\ ?(?:π|pi))?
    (?:\ ?/\ ?(?P<below>{_DIGITS}))?
    \ ?(?P<unit>.*?)\.?""",
    re.VERBOSE | re.IGNORECASE,
)


class Unreadable(ValueError):
    """The text is no number, or could be two. The message tells the student what to type."""


def read_number(text: str, unit: str = "") -> float:
    """The number in `unit`, to which it is converted if another unit was typed after it.

    >>> [read_number(text, "mm") for text in ("-4,12", "1.2e3", "3/4", "2 cm")]
    [-4.12, 1200.0, 0.75, 20.0]
    """
    found = _NUMBER.fullmatch(_plain(text)) if len(text) <= MAX_LENGTH else None
    if not found or not (found["digits"] or found["pi"]):
        raise Unreadable(f"That is not a number. {_HOW}")
    if found["power"] and not found["digits"]:
        raise Unreadable(f"That is not a number. {_HOW}")
    size = _conversion(found["unit"], unit)
    if found["pi"] and unit == "°" and not found["unit"]:
        raise Unreadable("With π it looks like radians. Give degrees, or type rad after it.")
    value = float(f"{_decimal(found['digits'] or '1')}e{found['power'] or 0}")
    if not (below := float(_decimal(found["below"] or "1"))):
        raise Unreadable("That divides by zero.")
    value = (int(found["whole"] or 0) + value / below) * (math.pi if found["pi"] else 1) * size
    if not abs(value) < 1e100:
        raise Unreadable("That number is too large.")
    return -value if found["sign"] == "-" else value


def _plain(text: str) -> str:
    """With ASCII digits and signs, and single spaces. Unicode's own rules would make 10² 102."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
    text = re.sub("(?=[¼-¾⅐-⅞])", " ", text).translate(_SIGNS)
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    seen = (c for c in text if unicodedata.category(c) != "Cf")
    return " ".join("".join(str(unicodedata.decimal(c, c)) for c in seen).split())


def _decimal(digits: str) -> str:
    """The digits with a decimal point, and with nothing between their thousands."""
    digits = digits.rstrip(".,")
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        point, whole = digits.replace(",", "."), digits.replace(",", "")
        raise Unreadable(f"{digits} could mean {point} or {whole}. Type one of those.")
    if re.fullmatch(r"[0-9]*[.,]?[0-9]+", digits):
        return digits.replace(",", ".")
    grouped = r"([1-9][0-9]{0,2}([ ,.'])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?"
    if found := re.fullmatch(grouped, digits):
        return f"{found[1].replace(found[2], '')}.{found[3] or 0}"
    raise Unreadable(f"That is not one number. {_HOW}")


def _conversion(typed: str, wanted: str) -> float:
    size = factor(typed, wanted) if typed else 1.0
    if size is not None:
        return size
    if is_unit(typed):
        asked = f"a number in {wanted}" if wanted else "a number with no unit"
        raise Unreadable(f"That unit does not fit: this asks for {asked}.")
    if re.search(r"\b[ac]?cw\b|clockwise", typed, re.IGNORECASE):
        raise Unreadable("Give the direction by a sign, not in words.")
    raise Unreadable(f"What follows the number is no unit that is known here. {_HOW}")
