"""Runs a property on generated inputs, and has the kinds of damage that the fuzz tests share.

By default the inputs are few, and the same in every run. With KINLIB_FUZZ=SECONDS, each test
draws fresh ones for that long, and `pytest -s` shows how many.
"""

import copy
import os
import time
from collections import Counter

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

SECONDS = float(os.environ.get("KINLIB_FUZZ") or 0)

PIECES = [
    *(bytes([byte]) for byte in b"\"',;|\t \n\r#.-+e()[]{}<>&\\/:=@019\0\x1a\x1f\x81\xe9\xff"),
    *(word.encode() for word in ["NaN", "1e999", "sep=", "# ", "\ufeff", "\u2212", "\u2028", "²"]),
    *[b"\xff\xfe", b"PK\x03\x04", b"PK\x05\x06", b"\xff" * 4, b"\\ud800", b"9" * 5000],
]
ODD_TEXT = ["", " ", "\0", "\ud800", "a\nb", "../x", "<b>", "=1", "名" * 300, "passed", "01_sums"]
ODD_VALUES = [None, True, -1, 0, 2, 0.5, 10**400, float("nan"), float("inf"), *ODD_TEXT]
ODD_VALUES += [[], [[]], [1], ["x"], [None] * 3, {}, {"": ""}, {"name": 1}, {"cells": []}]


def fuzz(check, examples):
    """`check(draw)` asserts the property, and returns a word for what became of its input."""
    counts = Counter()

    @settings(
        max_examples=300 if SECONDS else examples,
        derandomize=not SECONDS,
        database=None,
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    @given(st.data())
    def run(data):
        counts[check(data.draw)] += 1

    start = time.monotonic()
    run()
    while time.monotonic() - start < SECONDS:
        run()
    print(f"\n{counts.total()} inputs in {time.monotonic() - start:.0f} s: {dict(counts)}")
    assert len(counts) > 1, "Every input met the same end, so they test too little."


def pick(draw, choices):
    choices = list(choices)
    return choices[draw(st.integers(0, len(choices) - 1))]


def damaged(draw, data):
    """With bytes changed, inserted, lost or repeated, or with its end cut off."""
    data = bytearray(data)
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        at = pick(draw, [at, len(data) - at])  # Small numbers are drawn most, and ends matter.
        kind = pick(draw, ["change", "flip", "insert", "lose", "repeat", "cut"])
        if kind in ("change", "insert"):
            piece = draw(st.sampled_from(PIECES) | st.binary(min_size=1, max_size=3))
            data[at : at + len(piece) * (kind == "change")] = piece
        elif kind == "flip":
            bit = 1 << draw(st.integers(0, 7))
            data[at : at + 1] = bytes(byte ^ bit for byte in data[at : at + 1])
        elif kind == "cut":
            del data[at:]
        else:
            span = slice(at, at + draw(st.integers(1, 40)))
            data[span] = data[span] * 2 * (kind == "repeat")
    return bytes(data)


def reshaped(draw, value):
    """A copy of a JSON value in which a part or two are lost, or are something else."""
    top = [copy.deepcopy(value)]
    for _ in range(draw(st.integers(1, 2))):
        whole, key = pick(draw, _places(top))
        if whole is not top and draw(st.integers(0, 4)) == 0:
            del whole[key]
        else:
            whole[key] = copy.deepcopy(pick(draw, ODD_VALUES))
    return top[0]


def _places(whole):
    for key in whole if isinstance(whole, dict) else range(len(whole)):
        yield whole, key
        if isinstance(whole[key], dict | list):
            yield from _places(whole[key])


def is_explained(error, start):
    """A reader's own message names the file and is whole sentences, which Python's are not."""
    message = str(error)
    return type(error) is ValueError and message.startswith(str(start)) and message.endswith(".")
