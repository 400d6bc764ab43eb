"""`show_text` and `show_table`: what a notebook gets, and what a script prints."""

import sys
from types import SimpleNamespace

import IPython.display
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from kinlib.view import show_table, show_text


def shown(function, *given, **options):
    """The Markdown and the plain text that a kernel would send."""
    sent = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys.modules["IPython"], "get_ipython", lambda: SimpleNamespace(kernel=1))
        patch.setattr(IPython.display, "display", lambda data, raw: sent.append(data))
        function(*given, **options)
    return sent[0]["text/markdown"], sent[0]["text/plain"]


def entries(markdown):
    tokens = MarkdownIt().enable("table").parse(markdown)
    return ["".join(c.content for c in t.children) for t in tokens if t.type == "inline"]


@pytest.mark.parametrize(
    "text, markdown, plain",
    [
        ("(-1, -.5) to **-2°**", "(−1, −.5) to **−2°**", "(−1, −.5) to −2°"),
        ("-0.00, -0.001 and -0.", "0.00, −0.001 and 0.", "0.00, −0.001 and 0."),
        ("a 3-RPR, 2-3, 1e-9", "a 3-RPR, 2-3, 1e-9", "a 3-RPR, 2-3, 1e-9"),
        (r"$\Delta<-1\le\lambda_1$", r"$\Delta<-1\le\lambda_1$", "Δ<−1≤λ_1"),
        ("`f(-0.0)` <b>", "`f(-0.0)` &lt;b>", "f(-0.0) <b>"),
        ("$x -0.0 = -0.0$", "$x -0.0 = 0.0$", "x −0.0 = 0.0"),
    ],
)
def test_a_sentence_has_true_minus_signs(text, markdown, plain):
    assert shown(show_text, text) == (markdown, plain)


def test_a_table_keeps_its_columns_whatever_they_hold():
    rows = [
        ["a|b\nc", np.int64(-3), np.True_, np.array([-1e-9, 2])],
        ["$|x|$", -np.inf, None, np.nan],
    ]
    markdown, _ = shown(show_table, ["p", "q", "r", "s"], rows, digits=[0, 0, 0, 1])
    assert entries(markdown)[4:8] == ["a|b c", "−3", "yes", "(0.0, 2.0)"]
    assert entries(markdown)[8:] == [r"$\vert{}x\vert{}$", "−∞", "–", "–"]


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.lists(st.tuples(*2 * [st.floats(-1e6, 1e6)]), max_size=4), st.integers(0, 5))
def test_both_forms_read_back_as_the_numbers(rows, digits):
    markdown, plain = shown(show_table, ["x", "y"], np.array(rows), digits=digits)
    assert entries(markdown) == plain.split() and "-" not in plain
    read = [float(word.replace("−", "-")) for word in plain.split()[2:]]
    assert read == pytest.approx(np.ravel(rows), abs=0.501 * 10**-digits)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: show_text(3.0), "needs a string"),
        (lambda: show_table("xy", [[1, 2]]), "needs headings and rows"),
        (lambda: show_table(["x"], [1, 2]), "needs headings and rows"),
        (lambda: show_table(["x", "y"], ["ab"]), "needs headings and rows"),
        (lambda: show_table(["x", "y"], [[1, 2], [3]]), "2 headings, but row 2 has 1"),
        (lambda: show_table(["x", "y"], [], digits=[1]), "or 2 counts"),
        (lambda: show_table(["x"], [], digits=-1), "digits must be a count"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call()
