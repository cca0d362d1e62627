"""Reply when an exercise's cell fails, or never ends, before it reaches the check."""

import ast
import re
from types import FrameType
from typing import Any

from IPython.core.getipython import get_ipython

from .python_errors import is_blank, read_error
from .student_code import parsed
from .watchdog import Stuck, Watch


class _CellWatch(Watch):
    """A cell may do slow and honest work, so stop it only in a `while` loop."""

    def loop(self) -> tuple[FrameType, int] | None:
        """Go by the text, since a `while` may have slowed to less than a round a second."""
        frames = [f for f in self.seen if f is not self.top]
        for frame in [self.top, *frames] if self.top else ():
            for node in ast.walk(parsed(frame.f_code.co_filename)):
                if isinstance(node, ast.While) and node.lineno <= frame.f_lineno <= (
                    node.end_lineno or 0
                ):
                    return frame, node.lineno
        return None

    def should_stop(self) -> bool:
        if not (loop := self.loop()):
            self.halfway += self.seconds  # look again later
        return bool(loop)

    def report(self) -> str:
        return f"{super().report()} (For a long search, use a cell with no check in it.)"


_watching: list[Watch] = []


def _is_exercise(cell: str) -> bool:
    return bool(re.search(r"^check\.(?!show_|mystery|sealed)\w+\(", cell, re.MULTILINE))


def _stop_watching() -> None:
    while _watching:
        _watching.pop().__exit__()


def _before(info: Any) -> None:
    _stop_watching()
    if _is_exercise(info.raw_cell) and "while" in info.raw_cell:
        _watching.append(_CellWatch().__enter__())


def _after(result: Any) -> None:
    _stop_watching()
    if not (result and _is_exercise(result.info.raw_cell)):
        return
    error = result.error_before_exec or result.error_in_exec
    if isinstance(error, Stuck):
        print(f"Not yet. {error}")
    elif isinstance(error, Exception) and is_blank(error):
        print("Not attempted yet: this cell still has a ... to replace.")
    elif isinstance(error, Exception):
        print(f"Not yet. {read_error(error)}")


def attend() -> None:
    """Start looking after exercise cells, if this is a notebook."""
    if shell := get_ipython():
        shell.events.register("pre_run_cell", _before)
        shell.events.register("post_run_cell", _after)
