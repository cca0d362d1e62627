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
from collections.abc import Mapping
from numbers import Real
from time import monotonic
from types import CodeType, FrameType
from typing import Any, NamedTuple

from .student_code import is_students, quote

PATIENCE = 7.0
"""The seconds allowed for each call of a student's function."""

_PLAIN_NAME = r"(?<![.\w])\w+"  # a word that does not follow a dot
_VAST = 1e300  # a whole number much larger than this cannot be made a float


class Stuck(BaseException):
    """Raised inside the loop. It is no Exception, so that `except Exception` lets it by."""

    def _render_traceback_(self) -> list[str]:
        return []  # for IPython


class _Notes(NamedTuple):
    """What has been seen of one frame since note-taking began."""

    visits: Counter[int]  # how often each line has run
    first_values: dict[str, Any]  # its variables, as they were at the start


class Watch:
    """Within `with Watch():`, limit each call of a student's code by time or by `steps`.

    For the first half of its time a call is only timed. In the second half, notes are taken
    of the lines that it runs, so that the report can say which loop it is stuck in.
    """

    def __init__(self, seconds: float | None = None, steps: float = math.inf) -> None:
        self.seconds = PATIENCE if seconds is None else seconds
        self.limit = steps
        self.steps = 0  # lines run and functions called
        self.top: FrameType | None = None  # the student's outermost running frame
        self.halfway = math.inf  # when that frame will have had half of its time
        self.seen: dict[FrameType, _Notes] = {}

    def __enter__(self) -> "Watch":
        self.before = sys.gettrace(), sys.getprofile()
        sys.settrace(self.on_call)
        return self

    def __exit__(self, *_: Any) -> None:
        self.top = None
        trace, profile = self.before
        sys.settrace(trace)
        sys.setprofile(profile)

    def on_call(self, frame: FrameType, event: str, _: Any) -> Any:
        """Python calls this as any function starts. It returns the hook for that one's lines."""
        if self.top:
            self.tick(frame)
        if not is_students(frame):
            return None
        if not self.top:
            self.top = frame
            self.halfway = monotonic() + self.seconds / 2
            self.seen = {}
        frame.f_trace_opcodes = _jumps_on_the_spot(frame.f_code)
        return self.on_line

    def on_line(self, frame: FrameType, event: str, _: Any) -> Any:
        """Python calls this at each line of the student's code, and as a function ends."""
        if event == "return":
            self.seen.pop(frame, None)
            if frame is self.top:
                self.top = None
        elif event in ("line", "opcode") and self.top:
            past_halfway = self.tick(frame)
            if past_halfway:
                for noted in (self.top, frame):
                    if noted not in self.seen:
                        self.seen[noted] = _Notes(Counter(), dict(noted.f_locals))
                self.seen[frame].visits[frame.f_lineno] += 1
        return self.on_line

    def tick(self, frame: FrameType) -> bool:
        """Count a step, and stop at a limit. Say whether it is late enough to take notes."""
        self.steps += 1
        since_halfway = monotonic() - self.halfway
        if self.steps > self.limit:
            raise Stuck
        overdue = since_halfway - self.seconds / 2
        if overdue > 0:
            # A bare `except` in the loop would swallow Stuck, so wait a little for the
            # loop's first line, which is outside it.
            loop = self.loop()
            at_start = not loop or loop == (frame, frame.f_lineno)
            waited_enough = overdue > self.seconds / 7
            if (at_start or waited_enough) and self.should_stop():
                self.stop()
        return since_halfway > 0

    def should_stop(self) -> bool:
        """A subclass may let a call run on when its time is up."""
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
        for frame in sorted(self.seen, key=_depth):
            repeated = [
                line for line, times in self.seen[frame].visits.items() if times > 1
            ]
            if repeated:
                return frame, min(repeated)
        return None

    def report(self) -> str:
        """Tell the student where their code is stuck."""
        waited = f"after {self.seconds:g} seconds"
        loop = self.loop()
        if not loop:
            assert self.top
            place = quote(self.top.f_code.co_filename, self.top.f_lineno)
            return f"{place}: this was still running {waited}."
        frame, line = loop
        file = frame.f_code.co_filename
        earlier = self.seen[frame].first_values if frame in self.seen else {}
        progress = _progress(linecache.getline(file, line), earlier, frame.f_locals)
        return f"{quote(file, line)}: this loop was still going round {waited}. {progress}"


def _progress(first_line: str, earlier: Mapping[str, Any], now: Mapping[str, Any]) -> str:
    """Say whether a loop's numbers are moving: those in its first line, or else any."""
    numbers = {name: now[name] for name in earlier if isinstance(now.get(name), Real)}
    words = re.findall(_PLAIN_NAME, first_line)
    in_first_line = {name: numbers[name] for name in words if name in numbers}
    moved = {
        name: value
        for name, value in (in_first_line or numbers).items()
        if value is not earlier[name] and value != earlier[name]  # NaN is unequal to itself
    }
    if moved:
        return f"It had reached {_listed(moved)}. Will that ever end it?"
    if in_first_line:
        return f"It stays at {_listed(in_first_line)}. What should change each time?"
    return "What is meant to end it?"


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
        if isinstance(value, float) or abs(value) < _VAST
        else f"a vast {name}"
        for name, value in values.items()
    )
