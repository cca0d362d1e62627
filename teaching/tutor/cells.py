"""Reply when an exercise's cell fails, or never ends, before it reaches the check."""

import ast
import re
from types import FrameType
from typing import Any

from IPython.core.getipython import get_ipython

from .python_errors import is_blank, read_error
from .student_code import parsed
from .watchdog import Stuck, Watch

# A line that starts `check.something(`, unless it calls one of the helpers that judge nothing.
_CALLS_A_CHECK = re.compile(r"^check\.(?!show_|mystery|sealed)\w+\(", re.MULTILINE)


class _CellWatch(Watch):
    """A cell may do slow and honest work, so stop it only in a `while` loop."""

    def loop(self) -> tuple[FrameType, int] | None:
        """Go by the text, since a `while` may have slowed to less than a round a second."""
        if not self.top:
            return None
        inner_frames = [frame for frame in self.seen if frame is not self.top]
        for frame in [self.top, *inner_frames]:
            first_line = _enclosing_while(frame)
            if first_line is not None:
                return frame, first_line
        return None

    def should_stop(self) -> bool:
        if self.loop():
            return True
        self.halfway += self.seconds  # look again later
        return False

    def report(self) -> str:
        return f"{super().report()} (For a long search, use a cell with no check in it.)"


def _enclosing_while(frame: FrameType) -> int | None:
    """Give the first line of the outermost `while` loop that a frame is inside, if any."""
    for node in ast.walk(parsed(frame.f_code.co_filename)):
        if not isinstance(node, ast.While):
            continue
        if node.lineno <= frame.f_lineno <= (node.end_lineno or 0):
            return node.lineno
    return None


# The watch on the cell that is running, if it has one. It starts in one of IPython's
# callbacks and ends in another, so no `with` block can hold it.
_watching: list[Watch] = []


def _is_exercise(cell: str) -> bool:
    return bool(_CALLS_A_CHECK.search(cell))


def _stop_watching() -> None:
    while _watching:
        _watching.pop().__exit__()


def _before_cell(info: Any) -> None:
    _stop_watching()
    if _is_exercise(info.raw_cell) and "while" in info.raw_cell:
        _watching.append(_CellWatch().__enter__())


def _after_cell(result: Any) -> None:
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
    """Start looking after exercise cells, if this is a notebook and that has not begun."""
    shell = get_ipython()
    if shell and _before_cell not in shell.events.callbacks["pre_run_cell"]:
        shell.events.register("pre_run_cell", _before_cell)
        shell.events.register("post_run_cell", _after_cell)
