"""The process in which one notebook runs.

Cells run a statement at a time. The runner is told as each begins, so if it has to kill
this process it knows which statement to leave out of the next.

Each message to the runner is a JSON list:

    ["begin", place]                  something that might never end is about to run
    ["cell", number, shown]           a step's text, figures and errors
    ["test", key, verdict, values]    a test's best mark so far, and the values it saw
    ["lacked", what]                  a package or file that this computer has not
    ["contradicted", name, ...]       answers that earned marks, and later got worse
    ["failed", why] or ["done"]       the end

A place is a step's number, as in "7", or a piece of that step: "7.0" is its first
statement, and "7.figures" is the drawing of its figures.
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
_LONGEST_ERROR = 500  # characters
_LONGEST_LACK = 200  # characters
_MOST_ERRORS = 5  # from one cell
_NOT_MARKED = -1  # below any mark that a test can give
_NUMBER_KINDS = "iufc"  # NumPy's letters for int, unsigned int, float and complex
# Code is compiled under these file names, so that a traceback shows whose it is.
_STUDENT_FILE = "<student>"
_TEST_FILE = "<test>"


def _describe(error: BaseException) -> str:
    return f"{type(error).__name__}: {str(error)[:_LONGEST_ERROR]}".removesuffix(": ")


def _verdict(error: BaseException) -> str:
    """Say why a test failed, quoting neither the test nor a library's account of it."""
    if isinstance(error, Wrong):
        return str(error)[:_LONGEST_ERROR]
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == _STUDENT_FILE]
    if lines:
        return (
            f"Your code stopped, on line {lines[-1]} of its cell, with {_describe(error)}"
        )
    if isinstance(error, AssertionError):
        if frames[-1].filename == _TEST_FILE and str(error):
            return str(error)  # the master's author wrote it, in an `assert`
        return "The answer is not right."
    if isinstance(error, TypeError | AttributeError | NotImplementedError):
        return f"The answer does not have the form asked for. {_describe(error)}"
    return (
        f"The answer could not be used as the question describes ({type(error).__name__})."
    )


def _lacked(error: BaseException) -> str:
    """Name what the student's computer had and this one has not, or "" for other errors."""
    if isinstance(error, ModuleNotFoundError) and error.name:
        return f"the module {error.name}"
    if isinstance(error, FileNotFoundError) and error.filename:
        return f"the file {error.filename}"
    if isinstance(error, ImportError | FileNotFoundError):
        return f"something ({_describe(error)})"
    return ""


def _brief(value: Any) -> str:
    """Show an answer in a line or two, with numbers to six figures."""
    with suppress(Exception):  # it may be anything
        array = np.asarray(value)
        if array.dtype.kind in _NUMBER_KINDS:
            style: Any = {"all": lambda x: f"{x:.6g}"}
            return np.array2string(
                array, max_line_width=200, separator=", ", formatter=style, threshold=30
            )
    return reprlib.repr(value)


def _write_file(step: Step) -> None:
    with suppress(OSError, ValueError):  # a name that this system forbids
        path = Path(step.key)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(base64.b64decode(step.source))


class Session:
    """One attempt at a notebook.

    There are two namespaces. The student's cells run in `theirs`. The master's set-up and
    tests run in `ours`, where nothing that the student assigns can replace them.
    """

    def __init__(self, pipe: Any, stopped: dict[str, str], figures: bool) -> None:
        self.pipe = pipe
        self.stopped = stopped  # the places that ended earlier attempts, and why
        self.transcript = Transcript(figures)
        self.shell = unattended_shell(self.transcript)
        self.theirs: dict[str, Any] = self.shell.user_ns
        self.ours: dict[str, Any] = {"__name__": "__main__"}
        self.marks: dict[str, float] = {}  # the best that each test has given so far
        self.marked: dict[str, dict[str, Any]] = {}  # the answers that earned those marks
        self.unanswered: set[str] = set()  # tests whose last verdict was on a blank

    def send(self, *message: Any) -> None:
        self.pipe.send_bytes(json.dumps(message).encode())

    def guarded(
        self, place: str, action: Callable[[], Any]
    ) -> tuple[Any, BaseException | None]:
        """Do something that may fail or never end. Return (value, None) or (None, error).

        If an earlier attempt was stopped at this place, it is not tried again.
        """
        if place in self.stopped:
            return None, Wrong(self.stopped[place])
        self.send("begin", place)
        try:
            return action(), None
        except BaseException as error:  # exit() and KeyboardInterrupt too
            lacked = _lacked(error)
            if lacked:
                self.send("lacked", lacked[:_LONGEST_LACK])
            return None, error

    def parse(self, source: str) -> list[ast.stmt]:
        """Split a cell into statements, translating IPython's own syntax on the way."""
        return ast.parse(self.shell.transform_cell(source), "cell").body

    def execute(self, body: list[ast.stmt], label: str, space: dict[str, Any]) -> Any:
        """Run statements, and return the value of the last if it is an expression."""
        last = body[-1] if body else None
        if not isinstance(last, ast.Expr):
            exec(compile(ast.Module(body, []), label, "exec"), space)
            return None
        exec(compile(ast.Module(body[:-1], []), label, "exec"), space)
        return eval(compile(ast.Expression(last.value), label, "eval"), space)

    def run_ours(self, step: Step) -> Any:
        return self.execute(self.parse(step.source), _TEST_FILE, self.ours)

    def run_statement(self, node: ast.stmt, echo: bool) -> None:
        """Run one of the student's statements. With `echo`, show its value as Jupyter would."""
        value = self.execute([node], _STUDENT_FILE, self.theirs)
        if echo and value is not None and value is not ...:
            print(repr(value))

    def run_cell(self, number: int, step: Step) -> bool:
        """Run as much of a cell as will run. Say whether it lacked a name.

        `number` is the step's, from which each place is named: see the top of this file. A
        cell that lacked a name is worth running again, since a later one may define it.
        """
        self.transcript.take()  # discard whatever was shown before this cell
        importlib.invalidate_caches()  # the cell before may have written a module
        errors: list[tuple[str, BaseException]] = []  # each after its "Line 3: ", if any

        def attempt(place: str, action: Callable[[], Any], line: str = "") -> Any:
            value, error = self.guarded(place, action)
            if error is not None:
                errors.append((line, error))
            return value

        statements = attempt(f"{number}", partial(self.parse, step.source)) or []
        for count, node in enumerate(statements):
            action = partial(self.run_statement, node, echo=node is statements[-1])
            attempt(f"{number}.{count}", action, line=f"Line {node.lineno}: ")
        attempt(f"{number}.figures", self.transcript.show)

        # A `Wrong`, such as the reason why a statement was left out, is already worded.
        messages = [
            line + (str(error) if isinstance(error, Wrong) else _describe(error))
            for line, error in errors
        ]
        shown = self.transcript.take() | {"errors": messages[:_MOST_ERRORS]}
        self.send("cell", number, shown)
        return any(isinstance(error, NameError) for _, error in errors)

    def _values_for(self, test: Step) -> dict[str, Any]:
        """The student's values of the names that a test needs. A missing one is `...`."""
        return {name: self.theirs.get(name, ...) for name in test.names}

    def answers(self, step: Step) -> dict[str, Any]:
        """The student's values as text, and their functions and classes as they are."""
        return {
            name: value if callable(value) else _brief(value)
            for name, value in self._values_for(step).items()
            if value is not ...
        }

    def _discard_figures(self) -> None:
        draws = self.transcript.draws
        self.transcript.draws = False
        self.transcript.show()
        self.transcript.draws = draws

    def judge(self, number: int, step: Step) -> tuple[float, str]:
        """Run a test on the answers as they stand. Return the mark, and what was wrong."""
        self.ours.update(self._values_for(step))
        value, error = self.guarded(f"{number}", partial(self.run_ours, step))
        self._discard_figures()  # whatever a test draws is not for the student
        if error is not None:
            return 0.0, _verdict(error)
        if isinstance(value, Real) and not isinstance(value, bool):
            # As in nbgrader, a test that ends in a number gives that many marks.
            mark = float(min(max(0.0, float(value)), step.points))
            return mark, "" if mark == step.points else "Partly right."
        return step.points, ""

    def _changed_since_marked(self, key: str, answers: dict[str, Any]) -> list[str]:
        """Name the answers that differ from those that earned this test's best mark."""
        marked = self.marked.get(key, {})
        return [name for name, value in answers.items() if value != marked.get(name)]

    def _keep_mark(
        self, key: str, mark: float, message: str, answers: dict[str, Any]
    ) -> None:
        self.marks[key] = mark
        self.marked[key] = answers
        values = {name: text for name, text in answers.items() if isinstance(text, str)}
        self.send("test", key, {"mark": mark, "message": message}, values)

    def run_test(self, number: int, step: Step, last: bool = False) -> None:
        """Keep a test's best mark. On its `last` run, say if the answer has since got worse."""
        best = self.marks.get(step.key, _NOT_MARKED)
        answers, error = self.guarded(f"{number}", partial(self.answers, step))
        if error is not None:
            answers = {}
        changed = self._changed_since_marked(step.key, answers)
        may_be_spoilt = last and changed
        if best == step.points and not may_be_spoilt:
            return

        mark, message = self.judge(number, step)
        # For the same mark, a verdict on an answer says more than "has no value yet".
        replaces_blank = mark == best and step.key in self.unanswered
        if mark > best or replaces_blank:
            self._keep_mark(step.key, mark, message, answers)
        elif last and mark < best:
            self.send("contradicted", *changed)

        if mark == 0 and len(answers) < len(step.names):
            self.unanswered.add(step.key)
        else:
            self.unanswered.discard(step.key)

    def _answered_elsewhere(self, step: Step) -> bool:
        """Is this a skeleton that would overwrite what the student wrote in another cell?"""
        return any(name in self.theirs for name in step.names)

    def run(self, steps: list[Step]) -> None:
        """Run the steps in order, and then give cells that were out of order a second go."""
        to_repeat: list[tuple[int, Step]] = []  # from the first cell that lacked a name
        for number, step in enumerate(steps):
            if step.kind == "file":
                _write_file(step)
            elif step.kind == "trusted":
                _, error = self.guarded(f"{number}", partial(self.run_ours, step))
                if error is not None:
                    self.send("failed", f"The set-up failed. {_describe(error)}")
                    return
            elif step.kind == "test":
                self.run_test(number, step)
            elif not self._answered_elsewhere(step):
                lacked_name = self.run_cell(number, step)
                if step.kind != "skeleton" and (lacked_name or to_repeat):
                    to_repeat.append((number, step))
        self._second_pass(steps, to_repeat)
        self.send("done")

    def _second_pass(self, steps: list[Step], to_repeat: list[tuple[int, Step]]) -> None:
        """Repeat some cells, and then run each test once more.

        A cell that lacked a name may have it by the end, as on a second Run All, and an
        answer may have been given below its test.
        """
        for number, step in to_repeat:
            self.run_cell(number, step)
        tests = {}  # by key, since a test comes several times if its answer was duplicated
        for number, step in enumerate(steps):
            if step.kind == "test":
                tests[step.key] = (number, step)
        for number, step in tests.values():
            self.run_test(number, step, last=True)


def _follow_parent() -> None:
    """End an endless loop even if the grader itself is killed."""
    parent = multiprocessing.parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)


def _limit_files() -> None:
    """Cap the size of any file written, and let a crash leave no core dump."""
    if sys.platform != "win32":
        import resource

        limits = {resource.RLIMIT_FSIZE: LARGEST_FILE, resource.RLIMIT_CORE: 0}
        for limit, most in limits.items():
            with suppress(ValueError):  # it is lower already
                resource.setrlimit(limit, (most, most))


def work(
    pipe: Any, steps: list[Step], stopped: dict[str, str], figures: bool, folder: str
) -> None:
    """Run the steps in `folder`, leaving out the places that were `stopped` before."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the runner's business
    threading.Thread(target=_follow_parent, daemon=True).start()
    _limit_files()
    os.chdir(folder)
    sys.path.append(folder)  # last, so that a student's file replaces no library
    Session(pipe, stopped, figures).run(steps)
    threading.Event().wait()  # for the runner, which ends this and anything it started
