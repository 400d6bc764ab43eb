"""Runs inside a chapter's kernel, after its last cell: moves every control of every demo."""

import gc
import itertools
import traceback
import warnings

import numpy as np

from kinlib.view import Demo


def sweep():
    demos = [thing for thing in gc.get_objects() if isinstance(thing, Demo)]
    first = [picture(demo) for demo in demos]
    for demo, before in zip(demos, first):
        name = demo._function.__name__
        assert demo.error is None, f"{name} starts with {demo!r}"
        starts, changed = dict(demo._starts), set()
        for values in settings(demo):
            with warnings.catch_warnings(action="error"):
                demo.set(**starts | values)
            if demo.error is not None and not is_refusal(demo.error):
                raise AssertionError(f"{name} fails at {values}") from demo.error
            if picture(demo) != before:
                changed |= set(values)
        assert changed == set(starts), f"In {name}, {set(starts) - changed} change nothing"
        demo.reset()
        assert [picture(d) for d in demos] == first, (
            f"After {name} was moved and reset, a picture differs. "
            "Does a demo read a global that a later cell changes, or draw unseeded numbers?"
        )
    assert demos
    print(len(demos), "demos swept")


def settings(demo):
    """Each control at each of its ends, all at their ends together, and every preset."""
    ends = {name: extremes(demo, name) for name in demo.controls}
    singly = [{name: value} for name, values in ends.items() for value in values]
    together = [{name: values[k] for name, values in ends.items()} for k in (0, -1)]
    return [*singly, *together, *map(dict, demo._presets.values())]


def extremes(demo, name):
    control = demo.controls[name]
    if hasattr(control, "options"):
        return list(control._options_values)
    if isinstance(control.value, bool):
        return [False, True]
    for handle in demo._page.handles:
        if handle["name"] == name:
            return list(itertools.product(*handle["limits"]))
    power = getattr(control, "base", None)
    return [power**end if power else end for end in (control.min, control.max)]


def picture(demo):
    page = demo._canvas.page
    numbers = np.nan_to_num(np.frombuffer(page["buffer"], "<f4")).round(1) + 0.0
    return numbers.tobytes(), page["drawing"], page["message"]


def is_refusal(error):
    """A ValueError that the mathematics or the demo raises on purpose is a message, not a fault."""
    last = traceback.extract_tb(error.__traceback__)[-1]
    module = list(traceback.walk_tb(error.__traceback__))[-1][0].f_globals["__name__"]
    ours = module.startswith(("kinlib.", "__main__"))
    ours &= not module.startswith(("kinlib.view", "kinlib.numeric._inputs"))
    return isinstance(error, ValueError) and ours and last.line.startswith("raise")
