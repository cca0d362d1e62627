"""Tell a student's code from a library's, and quote it."""

import ast
import linecache
import sys
from types import FrameType
from typing import Any


def is_students(frame: FrameType) -> bool:
    """A notebook's code belongs to no package, and is not one of Python's own modules."""
    names = frame.f_globals
    return not (
        names.get("__package__") or names.get("__name__") in sys.stdlib_module_names
    )


def visible_names(frame: FrameType) -> dict[str, Any]:
    """Copy the names that a frame can see: the notebook's, and over them its own."""
    return {**frame.f_globals, **frame.f_locals}


def parsed(file: str) -> ast.Module:
    """Read the cell that Python knows by this name. It is empty if the text was not kept."""
    try:
        return ast.parse("".join(linecache.getlines(file)))
    except SyntaxError:
        return ast.Module([], [])


def quote(file: str, line: int) -> str:
    """Name a line, with its text, since JupyterLab does not number lines unless asked."""
    text = linecache.getline(file, line).partition("  #")[0].strip()
    return f"Line {line}, `{text}`" if text else f"Line {line}"
