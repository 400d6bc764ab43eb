"""Calls a student's function so that an ordinary accident costs one exercise, not the kernel.

This is no sandbox: the answer shares its process with the check.
"""

from __future__ import annotations

import _thread
import builtins
import contextlib
import inspect
import io
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from types import CodeType
from typing import Any
from unittest import mock

import numpy as np


class Stopped(BaseException):
    """The answer was stopped, for the reason given. `except Exception` does not swallow it."""


class Printout(io.TextIOBase):
    """Keeps the start of what an answer prints."""

    text = ""

    def write(self, text: str) -> int:
        self.text += text[: 1000 - len(self.text)]
        return len(text)


@contextlib.contextmanager
def guarded(namespace: dict[str, Any], printout: Any) -> Iterator[None]:
    """No waiting for input, no ending the kernel, no warnings, and no flood of output."""

    def refuse(reason: str) -> Callable[..., None]:
        def stop(*_: Any, **__: Any) -> None:
            raise Stopped(reason)

        return stop

    exits = dict.fromkeys(("exit", "quit"), refuse("It calls exit(). End it with return."))
    hidden = {name: namespace[name] for name in exits if name in namespace}
    waits = refuse("It waits for input(). Take what it needs from its arguments.")
    namespace.update(exits)
    try:
        with (
            mock.patch.object(builtins, "input", waits),
            contextlib.redirect_stdout(printout),
            contextlib.redirect_stderr(printout),
            warnings.catch_warnings(action="ignore"),
            np.errstate(all="ignore"),
        ):
            yield
    finally:
        for name in exits:
            namespace.pop(name, None)
        namespace.update(hidden)


@contextlib.contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise `Stopped` in the main thread once this long has passed."""
    reason = f"It was still running after {seconds:g} seconds. Look for a loop that never ends."

    def stop(*_: Any) -> None:
        raise Stopped(reason)

    if threading.current_thread() is not threading.main_thread():
        yield
    elif hasattr(signal, "setitimer"):
        before = signal.signal(signal.SIGALRM, stop)
        signal.setitimer(signal.ITIMER_REAL, seconds, 0.5)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, before)
    else:  # Windows has no alarm, so a timer presses Ctrl+C.
        late = threading.Event()
        timer = threading.Timer(seconds, lambda: [late.set(), _thread.interrupt_main()])  # type: ignore[func-returns-value]
        timer.start()
        try:
            yield
        except KeyboardInterrupt:
            if late.is_set():
                stop()
            raise
        finally:
            timer.cancel()


def call_without(forbidden: Iterable[Any], function: Callable[..., Any], inputs: Any) -> Any:
    """Call the function, and refuse its result if it used anything forbidden, by any name."""
    parts = [part for thing in forbidden for part in _parts(thing)]
    if not parts:
        return function(*inputs)
    # By identity: the `__init__` of two dataclasses with the same fields are equal code.
    names = {id(part): name for part, name in parts}
    # A sheet with its checks in it defines their helpers again, as other objects.
    helpers = [(part, name) for part, name in parts if inspect.iscode(part) and name.isidentifier()]
    copies = {name: _outline(code) for code, name in helpers}
    used: dict[str, None] = {}  # In the order of their first calls.

    def watch(frame: Any, event: str, called: Any) -> None:
        if event == "call":
            called = frame.f_code
            if called.co_name in copies and copies[called.co_name] == _outline(called):
                used[called.co_name] = None
        if id(called) in names and event in ("call", "c_call"):
            used[names[id(called)]] = None

    before = sys.getprofile()
    sys.setprofile(watch)
    try:
        answer = function(*inputs)
    finally:
        sys.setprofile(before)
    if used:
        first = next(iter(used))
        raise Stopped(f"It uses {first}, which does the work that this exercise asks of you.")
    return answer


def _outline(code: CodeType) -> tuple[Any, ...]:
    """What two copies of one function share, wherever each is written."""
    return code.co_qualname, code.co_varnames, code.co_names


def _parts(thing: Any, name: str = "") -> Iterator[tuple[Any, str]]:
    """What the profiler sees when a function, a property or any method of a class is called."""
    if inspect.isclass(thing):
        for member in vars(thing).values():
            if inspect.isfunction(member) or isinstance(member, property | classmethod):
                with contextlib.suppress(ValueError):  # As a generic class's `__class_getitem__`.
                    yield from _parts(member, thing.__name__)
        return
    inner = inspect.unwrap(getattr(thing, "fget", None) or getattr(thing, "__func__", thing))
    if not (hasattr(inner, "__code__") or inspect.isbuiltin(inner)):
        raise ValueError(f"forbid takes functions, properties and classes, but got {thing!r}.")
    yield getattr(inner, "__code__", inner), name or inner.__qualname__


def refuse_test(function: Callable[..., Any], test: Callable[..., Any] | None) -> None:
    """Refuse an answer that tries its candidates on the check's own `test_...` function.

    This reads the answer and does not watch it run, which would slow an honest search.
    """
    name = getattr(test, "__name__", "")
    if name.startswith("test_") and name in _globals_used(function):
        raise Stopped(f"It uses {name}, the check's own test. Work the answer out without it.")


def _globals_used(function: Callable[..., Any]) -> set[str]:
    """The notebook's functions that this one names, directly or through others."""
    namespace = getattr(function, "__globals__", {})
    found: set[str] = set()
    codes = [function.__code__] if inspect.isfunction(function) else []
    for code in codes:  # The list grows as it is read.
        codes += filter(inspect.iscode, code.co_consts)
        for name in set(code.co_names) - found:
            value = namespace.get(name)
            if inspect.isfunction(value) and value.__module__ == function.__module__:
                found.add(name)
                codes.append(value.__code__)
    return found
