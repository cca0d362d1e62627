"""The process in which one notebook runs.

Cells run a statement at a time. The runner is told as each begins, so if it has to kill
this process it knows which statement to leave out of the next.
"""

import ast
import base64
import importlib
import json
import multiprocessing
import os
import reprlib
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from ..expect import Wrong
from .plan import Step
from .shell import Transcript, unattended_shell

LARGEST_FILE = 200_000_000  # bytes that a notebook may write to one file


def _describe(error: BaseException) -> str:
    return f"{type(error).__name__}: {str(error)[:500]}".removesuffix(": ")


def _verdict(error: BaseException) -> str:
    """Say why a test failed, quoting neither the test nor a library's account of it."""
    frames = traceback.extract_tb(error.__traceback__)
    if isinstance(error, Wrong):
        return str(error)[:500]
    if lines := [frame.lineno for frame in frames if frame.filename == "<student>"]:
        return (
            f"Your code stopped, on line {lines[-1]} of its cell, with {_describe(error)}"
        )
    if isinstance(error, AssertionError):
        authored = frames[-1].filename == "<test>" and str(error)
        return authored or "The answer is not right."
    if isinstance(error, TypeError | AttributeError | NotImplementedError):
        return f"The answer does not have the form asked for. {_describe(error)}"
    return (
        f"The answer could not be used as the question describes ({type(error).__name__})."
    )


def _lacked(error: BaseException) -> str:
    """Name what the student's computer had, and this one has not."""
    if isinstance(error, ModuleNotFoundError) and error.name:
        return f"the module {error.name}"
    if isinstance(error, FileNotFoundError) and error.filename:
        return f"the file {error.filename}"
    return f"something ({_describe(error)})" * isinstance(
        error, ImportError | FileNotFoundError
    )


def _brief(value: Any) -> str:
    """Show an answer in a line or two, with numbers to six figures."""
    with suppress(Exception):  # it may be anything
        array = np.asarray(value)
        if array.dtype.kind in "iufc":
            style: Any = {"all": lambda x: f"{x:.6g}"}
            return np.array2string(
                array, 200, None, None, ", ", formatter=style, threshold=30
            )
    return reprlib.repr(value)


class Session:
    def __init__(self, pipe: Any, stopped: dict[str, str], figures: bool) -> None:
        self.pipe, self.stopped = pipe, stopped
        self.transcript = Transcript(figures)
        self.shell = unattended_shell(self.transcript)
        self.theirs: dict[str, Any] = self.shell.user_ns
        self.ours: dict[str, Any] = {"__name__": "__main__"}
        self.marks: dict[str, float] = {}  # the best that each test has given so far
        self.unanswered: set[str] = set()  # tests whose last verdict was on a blank
        self.marked: dict[str, dict[str, Any]] = {}  # the answers that earned those marks

    def send(self, *message: Any) -> None:
        self.pipe.send_bytes(json.dumps(message).encode())

    def guarded(
        self, place: str, action: Callable[[], Any]
    ) -> tuple[Any, BaseException | None]:
        if place in self.stopped:
            return None, Wrong(self.stopped[place])
        self.send("begin", place)
        try:
            return action(), None
        except BaseException as error:  # exit() and KeyboardInterrupt too
            if lacked := _lacked(error):
                self.send("lacked", lacked[:200])
            return None, error

    def parse(self, source: str) -> list[ast.stmt]:
        return ast.parse(self.shell.transform_cell(source), "cell").body

    def execute(self, body: list[ast.stmt], label: str, space: dict[str, Any]) -> Any:
        """Run statements, and return the value of the last if it is an expression."""
        last = body[-1] if body else None
        if not isinstance(last, ast.Expr):
            return exec(compile(ast.Module(body, []), label, "exec"), space)
        self.execute([*body[:-1], ast.Pass(lineno=1, col_offset=0)], label, space)
        return eval(compile(ast.Expression(last.value), label, "eval"), space)

    def run_ours(self, step: Step) -> Any:
        return self.execute(self.parse(step.source), "<test>", self.ours)

    def run_statement(self, node: ast.stmt, echo: bool) -> None:
        value = self.execute([node], "<student>", self.theirs)
        if echo and value is not None and value is not ...:
            print(repr(value))

    def run_cell(self, number: int, step: Step) -> bool:
        """Run as much of a cell as will run. Say whether it lacked a name."""
        self.transcript.take()
        importlib.invalidate_caches()  # the cell before may have written a module
        body, error = self.guarded(f"{number}", partial(self.parse, step.source))
        errors = [("", error)]
        for count, node in enumerate(body or []):
            action = partial(self.run_statement, node, node is body[-1])
            errors.append(
                (f"Line {node.lineno}: ", self.guarded(f"{number}.{count}", action)[1])
            )
        errors.append(("", self.guarded(f"{number}.figures", self.transcript.show)[1]))
        told = [
            line + (str(error) if isinstance(error, Wrong) else _describe(error))
            for line, error in errors
            if error is not None
        ]
        self.send("cell", number, self.transcript.take() | {"errors": told[:5]})
        return any(isinstance(error, NameError) for _, error in errors)

    def answers(self, step: Step) -> dict[str, Any]:
        """The student's values as text, and their functions and classes as they are."""
        given = {name: self.theirs.get(name, ...) for name in step.names}
        return {
            n: v if callable(v) else _brief(v) for n, v in given.items() if v is not ...
        }

    def judge(self, number: int, step: Step) -> tuple[float, str]:
        self.ours.update({name: self.theirs.get(name, ...) for name in step.names})
        value, error = self.guarded(f"{number}", partial(self.run_ours, step))
        drawing, self.transcript.draws = self.transcript.draws, False
        self.transcript.show()  # whatever a test draws or prints is not for the student
        self.transcript.draws = drawing
        if error is not None:
            return 0.0, _verdict(error)
        if isinstance(value, Real) and not isinstance(value, bool):
            mark = float(min(max(0.0, float(value)), step.points))  # nbgrader's part marks
            return mark, "" if mark == step.points else "Partly right."
        return step.points, ""

    def run_test(self, number: int, step: Step, last: bool = False) -> None:
        """Keep a test's best mark. On its `last` run, say if the answer has since got worse."""
        best = self.marks.get(step.key, -1)
        answers = self.guarded(f"{number}", partial(self.answers, step))[0] or {}
        changed = [
            n for n, v in answers.items() if v != self.marked.get(step.key, {}).get(n)
        ]
        if best == step.points and not (last and changed):
            return
        mark, message = self.judge(number, step)
        if mark > best or mark == best and step.key in self.unanswered:
            self.marks[step.key], self.marked[step.key] = mark, answers
            values = {name: text for name, text in answers.items() if isinstance(text, str)}
            self.send("test", step.key, {"mark": mark, "message": message}, values)
        elif last and mark < best:
            self.send("contradicted", *changed)
        self.unanswered.discard(step.key)
        if not mark and len(answers) < len(step.names):
            self.unanswered.add(step.key)

    def run(self, steps: list[Step]) -> None:
        again: list[tuple[int, Step]] = []
        for number, step in enumerate(steps):
            if step.kind == "file":
                with suppress(OSError, ValueError):  # a name that this system forbids
                    Path(step.key).parent.mkdir(parents=True, exist_ok=True)
                    Path(step.key).write_bytes(base64.b64decode(step.source))
            elif step.kind == "trusted":
                _, error = self.guarded(f"{number}", partial(self.run_ours, step))
                if error is not None:
                    return self.send("failed", f"The set-up failed. {_describe(error)}")
            elif step.kind == "test":
                self.run_test(number, step)
            elif not any(name in self.theirs for name in step.names):
                lacked_name = self.run_cell(number, step)
                if step.kind != "skeleton" and (lacked_name or again):
                    again.append((number, step))
        # Cells out of order: what lacked a name may have it now, as on a second Run All,
        # and an answer may have been given below its test.
        tests = {step.key: (n, step) for n, step in enumerate(steps) if step.kind == "test"}
        for number, step in again:
            self.run_cell(number, step)
        for number, step in tests.values():
            self.run_test(number, step, last=True)
        self.send("done")


def _follow_parent() -> None:
    """End an endless loop even if the grader itself is killed."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def work(
    pipe: Any, steps: list[Step], stopped: dict[str, str], figures: bool, folder: str
) -> None:
    """Run the steps in `folder`, leaving out the places that were `stopped` before."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the runner's business
    threading.Thread(target=_follow_parent, daemon=True).start()
    if sys.platform != "win32":
        import resource

        for limit, most in [
            (resource.RLIMIT_FSIZE, LARGEST_FILE),
            (resource.RLIMIT_CORE, 0),
        ]:
            with suppress(ValueError):  # it is lower already
                resource.setrlimit(limit, (most, most))
    os.chdir(folder)
    sys.path.append(folder)  # last, so that a student's file replaces no library
    Session(pipe, stopped, figures).run(steps)
    threading.Event().wait()  # for the runner, which ends this and anything it started
