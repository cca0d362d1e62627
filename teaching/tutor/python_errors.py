"""Read one of Python's errors as a tutor would: the student's line, and what it means."""

import ast
import difflib
import importlib.util
import itertools
import math
import re
import traceback
from collections.abc import Iterable
from numbers import Number
from types import FrameType
from typing import Any

import numpy as np
import pandas as pd

from .student_code import is_students, parsed, quote

_NUMPY_CALLS_IT = {"ln": "log", "trapz": "trapezoid", "product": "prod", "arg": "angle"}

# What each message means, whatever led to it. {0}, {1} are the groups of the pattern.
_READINGS = {
    r"for \^|bitwise_xor": "Python writes a power as **, not ^.",
    r"local variable '(\w+)'": "{0} is used before this function has given it a value.",
    r"only integers, slices|indices must be integers(?: or slices)?, not str": (
        "an array or a list is indexed by position, with a whole number as in V[0], "
        "and not by a label or a decimal."
    ),
    r"indices must be integers or slices, not tuple": (
        "a plain list takes one index at a time. Write [i][j], or make it an np.array."
    ),
    r"indices must be integers|cannot be interpreted as an integer": (
        "a position or a count must be a whole number, of type int, and this is not."
    ),
    r"index (-?\d+) is out of bounds.* size (\d+)": (
        "there are {1} items, so there is no position {0}. Python counts from 0."
    ),
    r"index out of range": "this asks for a position past the end. Python counts from 0.",
    r"too many indices": "this gives the array more indices than it has dimensions.",
    r"'(?:function|method|builtin_function_or_method|numpy.ufunc)' object is not subscr": (
        "a function takes round brackets, not square ones."
    ),
    r"'(?:int|float|numpy.float64)' object is not (?:subscr|iter)|index to scalar"
    r"|non-iterable (?:int|float|numpy.float64)|type '(?:int|float|numpy.float64)' has no len": (
        "this treats a single number as if it were a list of them."
    ),
    r"too many values to unpack \(expected (\d+)": (
        "there are {0} names here, and more values than that to put in them."
    ),
    r"not enough values to unpack \(expected (\d+), got (\d+)": (
        "there are {0} names here, and only {1} values to put in them."
    ),
    r"multiply sequence|can only concatenate|operand type.*'(?:list|tuple)'": (
        "this does arithmetic with a plain list or tuple, which does not work number by "
        "number. An np.array does."
    ),
    r"operand type.*'(?:function|method|numpy.ufunc|Labelled|builtin_function_or_method)'"
    r"|not supported between.*'(?:function|method|builtin_function_or_method)'": (
        "this uses a function as if it were a number. Call it, with its arguments in "
        "round brackets."
    ),
    r"'NoneType'": "something here is None, which is what a function gives if it has no `return`.",
    r"truth value of an? ": (
        "`if`, `and`, `or`, `max` and the like need one True or False, and here they get a "
        "whole array. Join arrays with & or |, each comparison in brackets, or reduce one "
        "with np.all or np.any."
    ),
    r"(?:length-1|size-1|0-dimensional) arrays": (
        "this function takes one number, and is given an array. NumPy's own take arrays."
    ),
    r"broadcast together with shapes (\S+) (\S+)|from shape (\S+) into shape (\S+)": (
        "arrays of shapes {0} and {1} cannot be paired off number by number."
    ),
    r"^matmul: |not aligned": "the sizes in this matrix product do not fit together.",
    r"inhomogeneous|element with a sequence": (
        "one of these items is a list or an array, where a single number is needed."
    ),
    r"is not in list": (
        "`.index` looks for an exact match, and a computed number is seldom exact. Look for "
        "the nearest."
    ),
    r"invalid value encountered in (?:scalar )?divide": "this divides zero by zero.",
    r"by zero": "this divides by zero, or takes the logarithm of zero.",
    r"math domain error|expected a (?:positive|nonnegative) input|encountered in (?:log|sqrt)": (
        "this takes the root or the logarithm of a number that is below zero, or zero."
    ),
    r"not supported between.*complex": "complex numbers have no order. Their sizes, abs(z), do.",
    r"must have different signs": (
        "brentq needs one end where the function is above zero and one where it is below."
    ),
    r"cannot assign to field": (
        "a frozen model cannot be changed, or store "
        "anything. For working, use a plain name."
    ),
    r"maximum recursion depth": "this function calls itself, and never stops doing so.",
    r"forgot a comma": (
        "two things stand side by side. Between them should come a comma or an operator, or "
        "else they are text, which needs quotes."
    ),
    r"return arrays must be": "NumPy's functions such as np.log take one argument, and no base.",
    r"invalid (?:decimal|imaginary) literal": "a product needs its *, as in 2 * N.",
    r"(\S+)\(\) takes (?:from \d+ to )?(\d+) positional arguments? but (\d+)": (
        "{0} is defined with {1} argument(s), and is called with {2}. (For a method, "
        "both counts include `self`, which must come first in its `def`.)"
    ),
    r"(\S+)\(\) missing \d+ required .*?: (.*)": "{0} is called with nothing for {1}.",
}


def is_blank(error: Exception) -> bool:
    """Python names the type of a skeleton's ... when it is asked to compute with one."""
    return bool(
        re.search(r"'ellipsis'|type ellipsis|\bellipsis object|\bEllipsis\b", str(error))
    )


def read_error(error: Exception) -> str:
    """Give the student's own line, and what the error shows about it."""
    kind, said = type(error).__name__, str(error).rstrip(".")
    frame, node, place = _locate(error)
    if isinstance(error, SyntaxError):
        said, place = error.msg, f"Line {error.lineno}, `{(error.text or '').strip()}`"
    reading = (frame and _with_evidence(error, frame, node, place)) or _from_message(said)
    reading = f"{reading} ({kind})" if reading else f"{said}. ({kind})"
    return f"{place}: {reading}" if place else f"Trying your answer failed: {reading}"


def _from_message(said: str) -> str:
    for pattern, reading in _READINGS.items():
        if found := re.search(pattern, said):
            return reading.format(*filter(None, found.groups()))
    return ""


def _locate(error: Exception) -> tuple[FrameType | None, ast.AST | None, str]:
    """Find the last place that the error passed through in the student's own cell."""
    frames = (frame for frame, _ in traceback.walk_tb(error.__traceback__))
    places = zip(frames, traceback.extract_tb(error.__traceback__), strict=True)
    theirs = [(frame, at) for frame, at in places if is_students(frame)]
    if not theirs:
        return None, None, ""
    frame, at = [p for p in theirs if p[1].filename == theirs[0][1].filename][-1]
    if isinstance(error, RecursionError):  # the last frame had not begun
        frame, at = theirs[0]
    end = at.end_lineno, at.end_colno
    nodes = (n for n in ast.walk(parsed(at.filename)) if isinstance(n, ast.expr))
    node = next(
        (
            n
            for n in nodes
            if (n.col_offset, n.end_lineno, n.end_col_offset) == (at.colno, *end)
        ),
        None,
    )
    return frame, node, quote(at.filename, at.lineno or 0)


def _with_evidence(
    error: Exception, frame: FrameType, node: ast.AST | None, line: str
) -> str:
    """Look at what the names on the line really held."""
    names = {**frame.f_globals, **frame.f_locals}
    if type(error) is NameError and error.name:
        return f"there is no name {error.name} here.{_meant_name(error.name, frame, line)}"
    if "truth value of an" in str(error) and re.search(r"[&|][^(]*[<>=]", line):
        return "& and | are worked out before a comparison is. Put each comparison in brackets."
    if "truth value of an" in str(error) and re.search(r"[<>]=? *\w+ *[<>]", line):
        return (
            "a chain such as a < x < b does not work on an array. Write (a < x) & (x < b)."
        )
    if isinstance(node, ast.BinOp) and "broadcast" in str(error):
        sides = {ast.unparse(side): _value(side, names) for side in (node.left, node.right)}
        if shapes := [
            f"`{k}` has shape {np.shape(v)}" for k, v in sides.items() if v is not None
        ]:
            return f"{_from_message(str(error))} Here {' and '.join(shapes)}."
    if type(error) is AttributeError and error.name:
        owner = ast.unparse(node.value) if isinstance(node, ast.Attribute) else "it"
        return _no_attribute(owner, error.obj, error.name, frame)
    if isinstance(node, ast.Call) and "object is not callable" in str(error):
        called, value = ast.unparse(node.func), _value(node.func, names)
        if hasattr(value, "__getitem__") and not isinstance(value, Number):
            return f"`{called}` is not a function. To pick from it, use square brackets."
        what = "a number, not a function" if isinstance(value, Number) else "not a function"
        return f"`{called}` is {what}, and a bracket straight after it tries to call it."
    if isinstance(node, ast.Subscript):
        whole, key = _value(node.value, names), _value(node.slice, names)
        text = ast.unparse(node.value)
        if isinstance(key, str) and isinstance(whole, np.ndarray | list | tuple):
            return f"{text} has positions, as in {text}[0], and no labels such as {key!r}."
        if isinstance(error, KeyError):
            return _no_label(text, whole, key)
        if isinstance(error, IndexError) and text.endswith("iloc"):
            return "iloc counts rows from 0. For a label, such as a year, use loc."
    return ""


def _value(node: ast.expr, names: dict[str, Any]) -> Any:
    """Work out a part of the line again, unless that means calling something."""
    if any(isinstance(part, ast.Call) for part in ast.walk(node)):
        return None
    try:
        return eval(ast.unparse(node), names)
    except Exception:
        return None


def _nearest(name: str, choices: Iterable[Any]) -> str | None:
    """Pick what a misspelling might be: another case, other underscores, or nearly alike."""
    plain = {str(c).lower().replace("_", ""): str(c) for c in choices if str(c)[:1] != "_"}
    found = difflib.get_close_matches(name.lower().replace("_", ""), plain, 1, 0.8)
    found = found or [c for c in plain if c == name.lower().rstrip("0123456789")]
    return plain[found[0]] if found else None


def _product(name: str, names: dict[str, Any]) -> str:
    """Read a name as two others with the * left out, if it can be."""
    halves = ((name[:i], name[i:]) for i in range(1, len(name)))
    fits = (h for h in halves if all(isinstance(names.get(n), Number) for n in h))
    return " * ".join(next(fits, ()))


def _meant_name(name: str, frame: FrameType, line: str) -> str:
    names, code = {**frame.f_globals, **frame.f_locals}, frame.f_code
    if "self" in names and hasattr(names["self"], name):
        return f" Did you mean self.{name}?"
    if name == "self":
        return " It belongs inside a method, as the first argument of its `def`."
    if re.search(rf"\b{name}\.\w", line) and importlib.util.find_spec(name):
        return (
            " The lessons import it as np."
            if name == "numpy"
            else f" It needs `import {name}`."
        )
    if (
        re.search(rf"\b{name}\(", line)
        or name == "pi"
        or re.search(r"\be ?(\*\*|\^)", line)
    ):
        meant = _NUMPY_CALLS_IT.get(name, name)
        for prefix, module in [
            ("np", np),
            ("np.linalg", np.linalg),
            ("cw", names.get("cw")),
        ]:
            if module and hasattr(module, meant):
                return f" Did you mean {prefix}.{meant}?"
        if hasattr(importlib.import_module("scipy.optimize"), name):
            return f" It needs `from scipy.optimize import {name}`."
    if product := _product(name, frame.f_locals):
        return f" Did you mean {product}?"
    if near := _nearest(name, frame.f_locals):
        return f" The nearest name is {near}."
    if given := [
        n for n in code.co_varnames[: code.co_argcount] if n not in ("self", ".0")
    ]:
        return (
            f" This function is given {', '.join(given)}, and "
            f"no line of it sets {name} from those."
        )
    quotes = " If it is text, it needs quotes." * bool(
        re.search(rf"[\[{{,] ?{name}[,:\]]", line)
    )
    return f" Nothing that has been run gives it a value.{quotes}"


def _no_label(text: str, whole: Any, key: Any) -> str:
    table = getattr(getattr(whole, "obj", whole), "index", None)
    if hasattr(whole, "columns") and isinstance(key, Number | tuple):
        return f"{text}[...] picks a column, by its name. For a row, use {text}.loc[...]."
    labels = (
        [*whole.keys()] if hasattr(whole, "keys") else [*table] if table is not None else []
    )
    some = ", ".join(
        map(repr, labels if len(labels) < 9 else [*labels[:2], "...", labels[-1]])
    )
    by_place = " To pick by position, use .iloc." * (table is not None and type(key) is int)
    return (
        f"{text} has no label {key!r}. Its labels are {some}.{by_place}" if labels else ""
    )


def _no_attribute(owner: str, thing: Any, name: str, frame: FrameType) -> str:
    said = f"{owner} has no {name}."
    if thing is None:
        return ""
    if thing is np or thing is math:
        for prefix, module in [("np", np), ("np.linalg", np.linalg)]:
            if hasattr(module, meant := _NUMPY_CALLS_IT.get(name, name)):
                return f"{said} Did you mean {prefix}.{meant}?"
    if isinstance(thing, list | tuple) and hasattr(np.ndarray, name):
        return (
            f"{owner} is a plain {type(thing).__name__}, with no {name}. An np.array has."
        )
    if isinstance(thing, np.ndarray) and (hasattr(list, name) or hasattr(pd.Series, name)):
        return (
            f"{owner} is a NumPy array, and .{name} belongs to a list or to a pandas table."
        )
    if owner == "self" and (product := _product(name, {**frame.f_locals, **vars(thing)})):
        return f"{said} Did you mean self.{product}?"
    if owner == "self" and name in frame.f_locals:
        return f"{said} Did you mean plain {name}?"
    if near := _nearest(name, dir(thing)):
        return f"{said} The nearest name is {owner}.{near}."
    parts = itertools.islice(getattr(thing, "__dict__", {}).items(), 20)
    if part := next((p for p, value in parts if name in dir(value)), None):
        return f"{said} Did you mean {owner}.{part}.{name}?"
    if owner == "self":
        return f"{said} Nothing has stored it, as `self.{name} = ...` would."
    return said
