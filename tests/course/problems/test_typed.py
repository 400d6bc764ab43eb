"""Numbers are read as people type them, and what could be two numbers is not guessed."""

import math

import pytest

from kinlib.course._problems.typed import Unreadable, read_number

PLAIN = {
    -4.12: ["-4.12", "-4,12", "−4.12", "– 4.12", " -4.12 ", "-4.12.", "－４．１２", "\u200e-4.12"],
    1200: ["1.2e3", "1,2E+3", "1.2×10^3", "1.2 x 10³", "1.2*10**3", "1 200", "1'200", "1,200.0"],
    0.75: ["3/4", "3 / 4", ".75", ",75", "0,750", "¾", "+0.75", "1.5/2", "7.5·10⁻¹", "٠٫٧٥"],
    1.5: ["1 1/2", "1½", "k₁ = 1.5", "=1,5", "≈ 1.5", "1.500"],
    1234567.5: ["1,234,567.5", "1.234.567,5", "1 234 567,5", "1\u202f234\u202f567.5"],
    1.2345: ["1,2345"],
    math.pi / 2: ["π/2", "pi / 2", "0.5π", "0.5*pi"],
}


@pytest.mark.parametrize(("value", "text"), [(v, t) for v, ts in PLAIN.items() for t in ts])
def test_each_way_to_write_a_number(value, text):
    assert read_number(text) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("12mm", "mm", 12),
        ("1,2 cm", "mm", 12),
        ("0.012 meters", "mm", 12),
        ("2 in", "mm", 50.8),
        ("30°", "°", 30),
        ("30º", "°", 30),
        ("φ = −30 degrees", "°", -30),
        ("π/6 rad", "°", 30),
        ("180 deg", "rad", math.pi),
        ("60 rpm", "rad/s", math.tau),
        ("60 RPM", "rev/min", 60),
        ("2 rad s⁻¹", "rad/s", 2),
        ("3 m/s^2", "mm/s²", 3000),
        ("3 m/s2", "m/s²", 3),
        ("1/2 m/s", "mm/s", 500),
        ("4 Nm", "N·m", 4),
        ("4000 N*mm", "N·m", 4),
        ("250 ms", "s", 0.25),
        ("40 teeth", "teeth", 40),
        ("12 %", "%", 12),
    ],
)
def test_a_unit_after_the_number_is_converted(text, unit, value):
    assert read_number(text, unit) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        ("1,234", "", "could mean 1.234 or 1234"),
        ("-12,500 mm", "mm", "could mean 12.500 or 12500"),
        ("π/6", "°", "looks like radians"),
        ("3 s", "mm", "asks for a number in mm"),
        ("3 m/s", "m/s²", "asks for a number in m/s²"),
        ("3 mm", "", "with no unit"),
        ("2 rad/s cw", "rad/s", "by a sign"),
        ("1/0", "", "divides by zero"),
        ("1e999", "", "too large"),
        *((text, "°", "Type one number") for text in ["", "-", "nan", "inf", "e3", "1.2.3", "1 2"]),
        *((text, "", "Type one number") for text in ["10²", "2+2", "3 or 4", "1, 2", "±3", "--3"]),
        *((text, "°", "Type one number") for text in ["30°15'", "__import__('os')", "9" * 61]),
        ("1 1/2e3", "", "Type one number"),
    ],
)
def test_what_is_ambiguous_or_unreadable_gets_a_message(text, unit, message):
    with pytest.raises(Unreadable, match=message):
        read_number(text, unit)
