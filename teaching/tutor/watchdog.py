"""Stop a student's endless loop, and say where it is.

Python's tracing hook does the watching, since Windows has no alarm signal, and a browser
has neither threads nor subprocesses. So one long call into compiled code cannot be stopped.
"""

import dis
import functools
import linecache
import math
import re
import sys
from collections import Counter
from numbers import Real
from time import monotonic
from types import CodeType, FrameType
from typing import Any

from .student_code import is_students, quote

PATIENCE = 7.0
"""The seconds allowed for each call of a student's function."""


class Stuck(BaseException):
    """Raised inside the loop. It is no Exception, so that `except Exception` lets it by."""

    def _render_traceback_(self) -> list[str]:
        return []  # for IPython


class Watch:
    """Within `with Watch():`, limit each call of a student's code by time or by `steps`."""

    def __init__(self, seconds: float | None = None, steps: float = math.inf) -> None:
        self.seconds, self.limit = PATIENCE if seconds is None else seconds, steps
        self.steps = 0  # lines run and functions called
        self.top: FrameType | None = None  # the student's outermost running frame
        self.seen: dict[FrameType, tuple[Counter[int], dict[str, Any]]] = {}

    def __enter__(self) -> "Watch":
        self.before = sys.gettrace(), sys.getprofile()
        sys.settrace(self.on_call)
        return self

    def __exit__(self, *_: Any) -> None:
        self.top = None
        sys.settrace(self.before[0])
        sys.setprofile(self.before[1])

    def on_call(self, frame: FrameType, event: str, _: Any) -> Any:
        if self.top:
            self.tick(frame)
        if not is_students(frame):
            return None
        if not self.top:
            self.top, self.halfway, self.seen = frame, monotonic() + self.seconds / 2, {}
        frame.f_trace_opcodes = _jumps_on_the_spot(frame.f_code)
        return self.on_line

    def on_line(self, frame: FrameType, event: str, _: Any) -> Any:
        if event == "return":
            self.seen.pop(frame, None)
            if frame is self.top:
                self.top = None
        elif event in ("line", "opcode") and self.top and self.tick(frame):
            for new in {self.top, frame} - self.seen.keys():
                self.seen[new] = Counter(), dict(new.f_locals)
            self.seen[frame][0][frame.f_lineno] += 1
        return self.on_line

    def tick(self, frame: FrameType) -> bool:
        """Count a step, and say whether it is late enough to start taking notes."""
        self.steps += 1
        late = monotonic() - self.halfway
        if self.steps > self.limit:
            raise Stuck
        if (overdue := late - self.seconds / 2) > 0:
            # A bare `except` in the loop would swallow Stuck, so wait for its first line.
            loop = self.loop()
            at_start = not loop or loop == (frame, frame.f_lineno)
            if (at_start or overdue > self.seconds / 7) and self.should_stop():
                self.stop()
        return late > 0

    def should_stop(self) -> bool:
        return True

    def stop(self) -> None:
        """Raise Stuck. Python drops a hook that raises, so leave another to make sure."""
        report = self.report()

        def insist(frame: FrameType, event: str, _: Any) -> None:
            if event == "return" and frame is self.top:
                raise Stuck(report)

        sys.setprofile(insist)
        raise Stuck(report)

    def loop(self) -> tuple[FrameType, int] | None:
        """Find the outermost loop that is still turning: its frame and first line."""
        for frame, (lines, _) in sorted(self.seen.items(), key=lambda s: _depth(s[0])):
            if again := [line for line, times in lines.items() if times > 1]:
                return frame, min(again)
        return None

    def report(self) -> str:
        waited = f"after {self.seconds:g} seconds"
        if not (loop := self.loop()):
            assert self.top
            place = quote(self.top.f_code.co_filename, self.top.f_lineno)
            return f"{place}: this was still running {waited}."
        frame, line = loop
        file, now = frame.f_code.co_filename, frame.f_locals
        then = self.seen[frame][1] if frame in self.seen else {}
        text = linecache.getline(file, line)
        named = [n for n in dict.fromkeys(re.findall(r"(?<![.\w])\w+", text)) if n in then]
        numbers = {n: now[n] for n in then if isinstance(now.get(n), Real)}
        values = {n: numbers[n] for n in named if n in numbers}
        moved = {
            n: x
            for n, x in (values or numbers).items()
            if x is not then[n] and x != then[n]
        }
        said = f"{quote(file, line)}: this loop was still going round {waited}."
        if moved:
            return f"{said} It had reached {_listed(moved)}. Will that ever end it?"
        if values:
            return f"{said} It stays at {_listed(values)}. What should change each time?"
        return f"{said} What is meant to end it?"


@functools.lru_cache
def _jumps_on_the_spot(code: CodeType) -> bool:
    """`while True: pass` never starts a new line, so it has to be watched more closely."""
    steps = dis.get_instructions(code)
    return any(
        step.opname == "JUMP_BACKWARD" and step.argval == step.offset for step in steps
    )


def _depth(frame: FrameType | None) -> int:
    return 1 + _depth(frame.f_back) if frame else 0


def _listed(values: dict[str, Any]) -> str:
    return ", ".join(
        f"{name} = {float(value):.6g}"
        if isinstance(value, float) or abs(value) < 1e300
        else f"a vast {name}"
        for name, value in values.items()
    )
