"""Read one of Python's errors as a tutor would: the student's line, and what it means."""

import ast
import re
import traceback
from dataclasses import dataclass
from numbers import Number
from types import FrameType
from typing import Any

import numpy as np

from .error_messages import Reading, meaning_of
from .student_code import is_students, parsed, quote, visible_names
from .unknown_names import no_such_attribute, no_such_name

_UNBRACKETED_COMPARISON = r"[&|][^(]*[<>=]"  # x > 0 & x < 1
_CHAINED_COMPARISON = r"[<>]=? *\w+ *[<>]"  # 0 < x < 1
_MOST_LABELS = 8  # a longer list is shortened


@dataclass
class _Site:
    """Where an error arose in the student's own code."""

    frame: FrameType
    node: ast.AST | None  # the expression that failed, if it can be found
    line: str  # as `quote` gives it


def is_blank(error: Exception) -> bool:
    """Python names the type of a skeleton's ... when it is asked to compute with one."""
    return bool(
        re.search(r"'ellipsis'|type ellipsis|\bellipsis object|\bEllipsis\b", str(error))
    )


def is_missing_return(error: Exception) -> bool:
    """Recognise a solver's complaint that the student's model gave it None.

    That is a plain TypeError, from `coursework._support.guards.rates`. The student sees the
    name of its type, so it has no class of its own, and is known by its words.
    """
    return "returned nothing" in str(error)


def read_error(error: Exception) -> str:
    """Give the student's own line, and what the error shows about it."""
    return reading_of(error).text


def reading_of(error: Exception) -> Reading:
    """As `read_error`, but also say whether the text offers a correction."""
    site = _locate(error)
    if isinstance(error, SyntaxError):
        message = error.msg
        place = f"Line {error.lineno}, `{(error.text or '').strip()}`"
    else:
        message = str(error).rstrip(".")
        place = site.line if site else "Trying your answer failed"
    reading = _from_evidence(error, site) if site else None
    if reading is None:
        reading = _from_message(message)
    text = f"{place}: {reading.text} ({type(error).__name__})"
    return Reading(text, reading.has_correction)


def _from_message(message: str) -> Reading:
    """Put a familiar message in plain words, and pass any other on whole."""
    meaning = meaning_of(message)
    if meaning:
        return Reading(meaning)
    # Python and its libraries sometimes offer a correction of their own.
    return Reading(f"{message}.", has_correction="Did you mean" in message)


def _locate(error: Exception) -> _Site | None:
    """Find the last place that the error passed through in the student's own cell.

    That is the first cell in the traceback. Any later one holds the lesson's code.
    """
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    positions = traceback.extract_tb(error.__traceback__)
    calls = zip(frames, positions, strict=True)
    in_notebook = [(frame, position) for frame, position in calls if is_students(frame)]
    if not in_notebook:
        return None
    frame, position = in_notebook[0]
    if not isinstance(error, RecursionError):  # whose last frame had not begun
        in_cell = [(f, p) for f, p in in_notebook if p.filename == position.filename]
        frame, position = in_cell[-1]
    line = quote(position.filename, position.lineno or 0)
    return _Site(frame, _expression_at(position), line)


def _expression_at(position: traceback.FrameSummary) -> ast.expr | None:
    """Find the part of a cell that a traceback would underline."""
    underlined = (position.colno, position.end_lineno, position.end_colno)
    for node in ast.walk(parsed(position.filename)):
        if not isinstance(node, ast.expr):
            continue
        if (node.col_offset, node.end_lineno, node.end_col_offset) == underlined:
            return node
    return None


def _from_evidence(error: Exception, site: _Site) -> Reading | None:
    """Look at the line, and at what its names really held. Give None if that adds nothing."""
    node = site.node
    if type(error) is NameError and error.name:
        return no_such_name(error.name, site.frame, site.line)
    if type(error) is AttributeError and error.name:
        if error.obj is None:  # the fault lies in whatever gave None, not in the name
            return None
        owner = ast.unparse(node.value) if isinstance(node, ast.Attribute) else "it"
        return no_such_attribute(owner, error.obj, error.name, site.frame)
    names = visible_names(site.frame)
    text = (
        _bad_comparison(error, site.line)
        or _unlike_shapes(error, node, names)
        or _not_a_function(error, node, names)
        or _bad_index(error, node, names)
    )
    return Reading(text) if text else None


def _bad_comparison(error: Exception, line: str) -> str:
    """Notice a comparison that would work on numbers, and does not on arrays."""
    if "truth value of an" not in str(error):
        return ""
    if re.search(_UNBRACKETED_COMPARISON, line):
        return "& and | are worked out before a comparison is. Put each comparison in brackets."
    if re.search(_CHAINED_COMPARISON, line):
        return (
            "a chain such as a < x < b does not work on an array. Write (a < x) & (x < b)."
        )
    return ""


def _unlike_shapes(error: Exception, node: ast.AST | None, names: dict[str, Any]) -> str:
    """Give the shape of each side, where two arrays could not be combined."""
    if not (isinstance(node, ast.BinOp) and "broadcast" in str(error)):
        return ""
    sides = {ast.unparse(side): _value(side, names) for side in (node.left, node.right)}
    shapes = [
        f"`{text}` has shape {np.shape(value)}"
        for text, value in sides.items()
        if value is not None
    ]
    if not shapes:
        return ""
    return f"{meaning_of(str(error))} Here {' and '.join(shapes)}."


def _not_a_function(error: Exception, node: ast.AST | None, names: dict[str, Any]) -> str:
    """Notice `V(0)` for `V[0]`, or `r(1 - N)` for `r * (1 - N)`."""
    if not (isinstance(node, ast.Call) and "object is not callable" in str(error)):
        return ""
    called = ast.unparse(node.func)
    value = _value(node.func, names)
    if hasattr(value, "__getitem__") and not isinstance(value, Number):
        return f"`{called}` is not a function. To pick from it, use square brackets."
    what = "a number, not a function" if isinstance(value, Number) else "not a function"
    return f"`{called}` is {what}, and a bracket straight after it tries to call it."


def _bad_index(error: Exception, node: ast.AST | None, names: dict[str, Any]) -> str:
    """Notice a label in place of a position, the reverse, or a label that is not there."""
    if not isinstance(node, ast.Subscript):
        return ""
    text = ast.unparse(node.value)
    container = _value(node.value, names)
    key = _value(node.slice, names)
    if isinstance(key, str) and isinstance(container, np.ndarray | list | tuple):
        return f"{text} has positions, as in {text}[0], and no labels such as {key!r}."
    if isinstance(error, KeyError):
        return _no_such_label(text, container, key)
    if isinstance(error, IndexError) and text.endswith("iloc"):
        return "iloc counts rows from 0. For a label, such as a year, use loc."
    return ""


def _no_such_label(text: str, container: Any, key: Any) -> str:
    """List the labels that a dict or a table does have. The student wrote it as `text`."""
    if hasattr(container, "columns") and isinstance(key, Number | tuple):
        return f"{text}[...] picks a column, by its name. For a row, use {text}.loc[...]."
    table = getattr(container, "obj", container)  # `table.loc` keeps its table as `obj`
    rows = getattr(table, "index", None)
    if hasattr(container, "keys"):
        labels = list(container.keys())
    else:
        labels = [] if rows is None else list(rows)
    if not labels:
        return ""
    if len(labels) > _MOST_LABELS:
        labels = [labels[0], labels[1], "...", labels[-1]]
    said = f"{text} has no label {key!r}. Its labels are {', '.join(map(repr, labels))}."
    if rows is not None and type(key) is int:
        said += " To pick by position, use .iloc."
    return said


def _value(node: ast.expr, names: dict[str, Any]) -> Any:
    """Work out a part of the line again. Give None if that fails, or would mean a call."""
    if any(isinstance(part, ast.Call) for part in ast.walk(node)):
        return None
    try:
        return eval(ast.unparse(node), names)
    except Exception:
        return None
