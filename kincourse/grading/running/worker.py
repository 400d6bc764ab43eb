"""The process that runs one notebook. It answers each line of JSON on its input with another."""

import ast
import builtins
import codeop
import contextlib
import json
import os
import random
import sys
import types
from typing import IO, Any
from unittest import mock

import numpy as np

from kincourse.grading.running.outline import Statement, outline, parse
from kinlib.course._check import REGISTRY
from kinlib.course._exercise import Exercise
from kinlib.course._guard import Printout, guarded

MAX_WRITTEN_BYTES = 100 * 10**6
MAX_CPU_SECONDS = 1800  # For a process that outlives a command that was killed.


class Worker:
    """The checks live in namespaces of their own, so that no name of the student's upsets them."""

    def __init__(self) -> None:
        sys.modules["__main__"] = module = types.ModuleType("__main__")
        self.student = vars(module)
        self.checks: dict[str, dict[str, Any]] = {}
        self.statements: list[Statement] = []
        self.compile = codeop.Compile()  # Remembers `from __future__` imports.
        self.seed = ""

    def prepare(
        self, given: list[str], versions: dict[str, list[str]], seed: str
    ) -> dict[str, float]:
        """Collect the instructor's checks, unjudged. Returns the seconds that each allows."""
        self.seed = seed
        with mock.patch.object(Exercise, "judge"):
            for version, sources in versions.items():
                self.checks[version] = {"__name__": "__main__"}
                self._run_cells(sources, self.checks[version], version)
        self._run_cells(given, self.student, "given")
        return {name: found.seconds for name, found in self.checks["whole"][REGISTRY].items()}

    def read(self, cells: list[list[str]], names: list[str]) -> dict[str, Any]:
        self.statements, plan = outline(cells, names)
        return plan

    def run(self, index: int) -> str:
        """Run one of the student's statements. Returns what it raised, or ""."""
        cell, node = self.statements[index]
        self._reseed()
        answers = {name: self.student.get(name) for name in self.checks["whole"][REGISTRY]}
        try:
            with guarded(self.student, Printout()):
                self._execute(node, f"<cell {cell}>", self.student)
        except BaseException as error:
            return f"{type(error).__name__} ({str(error)[:200]})"
        finally:  # Trying an answer out with `swing = swing(4, 1, 3, 3)` must not destroy it.
            for name, answer in answers.items():
                if callable(answer) and not callable(self.student.get(name)):
                    self.student[name] = answer
        return ""

    def judge(self, name: str, version: str) -> list[str]:
        """The status, the hint and the details."""
        self._reseed()
        if name not in self.student:
            return ["not attempted", f"No code cell defines {name}. Keep the name as given.", ""]
        checks = self.checks[version]
        checks[name] = self.student[name]  # A test may call its own answer again.
        try:
            result = checks[REGISTRY][name].judge(self.student)
        except KeyboardInterrupt:
            return ["failed", "It raised KeyboardInterrupt.", ""]
        return [result.status, result.hint[:2000], result.details[:4000]]

    def _run_cells(self, sources: list[str], namespace: dict[str, Any], label: str) -> None:
        for number, source in enumerate(sources):
            file = f"<{label} {number}>"
            for node in parse(source, file):
                try:
                    self._execute(node, file, namespace)
                except NotImplementedError:  # The answers here are blank.
                    continue
                except Exception as error:
                    start = " ".join(source.split())[:40]
                    error.add_note(f' in line {node.lineno} of the cell that starts "{start}"')
                    raise

    def _execute(self, node: ast.stmt, file: str, namespace: dict[str, Any]) -> None:
        exec(self.compile(ast.Module([node], []), file, "exec"), namespace)  # type: ignore[arg-type]

    def _reseed(self) -> None:
        """An answer that searches at random does the same each time that it is graded."""
        os.environ["KINLIB_SEED"] = self.seed
        random.seed(self.seed)
        np.random.seed(random.getrandbits(32))  # noqa: NPY002
        vars(np.random.bit_generator)["randbits"] = random.getrandbits  # For default_rng().


def main() -> None:
    requests, replies = _take_streams()
    _limit(int(sys.argv[1]))
    # Magics and shell lines do nothing, and neither does showing a value.
    vars(builtins).update(get_ipython=mock.Mock, display=lambda *_, **__: None)
    worker, own = Worker(), os.getpid()
    dumps, loads = json.dumps, json.loads
    for line in requests:
        method, *arguments = loads(line)
        try:
            reply = {"value": getattr(worker, method)(*arguments)}
        except BaseException as error:
            where = "".join(getattr(error, "__notes__", []))[:100]
            reply = {"error": f"{type(error).__name__} ({str(error)[:300]}){where}"}
        if os.getpid() != own:  # The student's code forked.
            break
        replies.write(dumps(reply).encode() + b"\n")
        replies.flush()
    os._exit(0)


def _take_streams() -> tuple[IO[bytes], IO[bytes]]:
    """Keep the pipes apart, so that all that is printed goes nowhere and all input is empty."""
    streams = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in 0, 1, 2:
        os.dup2(nowhere, descriptor)
    return streams


def _limit(memory_bytes: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    limits = {
        resource.RLIMIT_AS: memory_bytes,
        resource.RLIMIT_FSIZE: MAX_WRITTEN_BYTES,
        resource.RLIMIT_CPU: MAX_CPU_SECONDS,
        resource.RLIMIT_CORE: 0,
    }
    for kind, value in limits.items():
        with contextlib.suppress(ValueError, OSError):  # Where refused, the session watches.
            resource.setrlimit(kind, (value, value))
