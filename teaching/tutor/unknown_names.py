"""Work out what a student meant by a name, or an attribute, that does not exist."""

import difflib
import importlib.util
import itertools
import math
import re
from collections.abc import Iterable, Mapping
from numbers import Number
from types import FrameType
from typing import Any

import numpy as np
import pandas as pd

from .error_messages import Reading
from .student_code import visible_names

_NUMPY_CALLS_IT = {"ln": "log", "trapz": "trapezoid", "product": "prod", "arg": "angle"}
_POWER_OF_E = r"\be ?(\*\*|\^)"  # e**x or e^x
_LEAST_LIKENESS = 0.8  # of a misspelling to the name meant, on difflib's scale of 0 to 1
_MOST_PARTS = 20  # how many of an object's attributes to look inside


def no_such_name(name: str, frame: FrameType, line: str) -> Reading:
    """Read a NameError, which was raised in `frame` by the quoted `line`."""
    hint = (
        _slip_with_self(name, frame)
        or _missing_import(name, line)
        or _library_name(name, frame, line)
        or _mistyped_local(name, frame)
        or _never_set(name, frame, line)
    )
    return Reading(f"there is no name {name} here. {hint.text}", hint.has_correction)


def _slip_with_self(name: str, frame: FrameType) -> Reading | None:
    """Notice `K` for `self.K`, or a `self` that the function was not given."""
    names = visible_names(frame)
    if "self" in names and hasattr(names["self"], name):
        return _did_you_mean(f"self.{name}")
    if name == "self":
        return Reading("It belongs inside a method, as the first argument of its `def`.")
    return None


def _missing_import(name: str, line: str) -> Reading | None:
    """Notice `math.log(N)` with no `import math`."""
    has_dot_after = re.search(rf"\b{name}\.\w", line)
    if not (has_dot_after and importlib.util.find_spec(name)):
        return None
    if name == "numpy":
        return Reading("The lessons import it as np.")
    return Reading(f"It needs `import {name}`.")


def _library_name(name: str, frame: FrameType, line: str) -> Reading | None:
    """Notice `log(N)` for `np.log(N)`, without taking a variable `mean` for `np.mean`."""
    is_called = re.search(rf"\b{name}\(", line)
    if not (is_called or name == "pi" or re.search(_POWER_OF_E, line)):
        return None
    full_name = _in_numpy(name)
    if full_name:
        return _did_you_mean(full_name)
    cw = visible_names(frame).get("cw")
    if cw and hasattr(cw, name):
        return _did_you_mean(f"cw.{name}")
    if hasattr(importlib.import_module("scipy.optimize"), name):
        return Reading(f"It needs `from scipy.optimize import {name}`.")
    return None


def _mistyped_local(name: str, frame: FrameType) -> Reading | None:
    """Notice `rN` for `r * N`, or `k` for `K`."""
    product = _as_product(name, frame.f_locals)
    if product:
        return _did_you_mean(product)
    nearest = _nearest(name, frame.f_locals)
    if nearest:
        return Reading(f"The nearest name is {nearest}.")
    return None


def _never_set(name: str, frame: FrameType, line: str) -> Reading:
    """With no guess at what was meant, say where a value could have come from."""
    code = frame.f_code
    arguments = code.co_varnames[: code.co_argcount]
    # Python runs a comprehension as a function, whose one argument is called ".0".
    given = [argument for argument in arguments if argument not in ("self", ".0")]
    if given:
        return Reading(
            f"This function is given {', '.join(given)}, and "
            f"no line of it sets {name} from those."
        )
    hint = "Nothing that has been run gives it a value."
    is_item_or_key = re.search(rf"[\[{{,] ?{name}[,:\]]", line)  # table[Hare], {Hare: 1}
    if is_item_or_key:
        hint += " If it is text, it needs quotes."
    return Reading(hint)


def no_such_attribute(owner: str, thing: Any, name: str, frame: FrameType) -> Reading:
    """Read an AttributeError: `thing`, which the student wrote as `owner`, has no `name`."""
    if isinstance(thing, list | tuple) and hasattr(np.ndarray, name):
        return Reading(
            f"{owner} is a plain {type(thing).__name__}, with no {name}. An np.array has."
        )
    if isinstance(thing, np.ndarray) and (hasattr(list, name) or hasattr(pd.Series, name)):
        return Reading(
            f"{owner} is a NumPy array, and .{name} belongs to a list or to a pandas table."
        )
    fact = f"{owner} has no {name}."
    hint = _meant_attribute(owner, thing, name, frame)
    if hint:
        return Reading(f"{fact} {hint.text}", hint.has_correction)
    if owner == "self":
        return Reading(f"{fact} Nothing has stored it, as `self.{name} = ...` would.")
    return Reading(fact)


def _meant_attribute(owner: str, thing: Any, name: str, frame: FrameType) -> Reading | None:
    """Try each thing that `owner.name` might have been meant for, the likeliest first."""
    if thing is np or thing is math:
        full_name = _in_numpy(name)
        if full_name:
            return _did_you_mean(full_name)
    if owner == "self":
        product = _as_product(name, {**frame.f_locals, **vars(thing)})
        if product:
            return _did_you_mean(f"self.{product}")
        if name in frame.f_locals:
            return _did_you_mean(f"plain {name}")
    nearest = _nearest(name, dir(thing))
    if nearest:
        return Reading(f"The nearest name is {owner}.{nearest}.")
    parts = getattr(thing, "__dict__", {})
    for part, value in itertools.islice(parts.items(), _MOST_PARTS):
        if name in dir(value):  # such as fit.K, for fit.model.K
            return _did_you_mean(f"{owner}.{part}.{name}")
    return None


def _did_you_mean(correction: str) -> Reading:
    return Reading(f"Did you mean {correction}?", has_correction=True)


def _in_numpy(name: str) -> str:
    """Give NumPy's full name for something, such as "np.log" for "ln", or else ""."""
    name = _NUMPY_CALLS_IT.get(name, name)
    if hasattr(np, name):
        return f"np.{name}"
    if hasattr(np.linalg, name):
        return f"np.linalg.{name}"
    return ""


def _as_product(name: str, names: Mapping[str, Any]) -> str:
    """Read "rN" as "r * N", if both halves are the names of numbers. Or else give ""."""
    for cut in range(1, len(name)):
        left, right = name[:cut], name[cut:]
        if isinstance(names.get(left), Number) and isinstance(names.get(right), Number):
            return f"{left} * {right}"
    return ""


def _nearest(name: str, choices: Iterable[Any]) -> str | None:
    """Pick what a misspelling might be: another case, other underscores, or nearly alike."""

    def simplified(text: str) -> str:
        return text.lower().replace("_", "")

    public = [choice for choice in map(str, choices) if not choice.startswith("_")]
    spellings = {simplified(choice): choice for choice in public}
    close = difflib.get_close_matches(simplified(name), spellings, 1, _LEAST_LIKENESS)
    if close:
        return spellings[close[0]]
    return spellings.get(name.lower().rstrip("0123456789"))  # such as N0, for N
