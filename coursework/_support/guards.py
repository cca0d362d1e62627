"""Checks on what students pass in, with messages that say what to change."""

import math
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
FLOAT = np.dtype(float)


def number(name: str, value: Any) -> float:
    """Return `value` as a float, if it is one finite number."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, Real):
        raise TypeError(f"{name} must be a single number, but it is {value!r}.")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, but it is {value}.")
    return float(value)


def positive(name: str, value: Any) -> float:
    """Return `value` as a float, if it is finite and above zero."""
    if number(name, value) <= 0:
        raise ValueError(f"{name} must be greater than zero, but it is {value}.")
    return float(value)


def whole(name: str, value: Any, least: int) -> int:
    """Return `value` as an int, if it is a whole number no smaller than `least`."""
    if number(name, value) < least or value != int(value):
        raise ValueError(
            f"{name} must be a whole number from {least} up, but it is {value}."
        )
    return int(value)


def floats(values: Any, ndmin: int = 0) -> Array:
    """Return a new array of floats, or a lone NaN of no dimension if these are not that."""
    try:
        return np.array(values, dtype=float, ndmin=ndmin)
    except (TypeError, ValueError):
        return np.array(np.nan)


def vector(name: str, values: ArrayLike) -> Array:
    """Return a new one-dimensional array of finite floats."""
    V = floats(values, ndmin=1)
    if V.ndim != 1 or not np.isfinite(V).all():
        raise ValueError(
            f"{name} must be a flat list of finite numbers, such as [30, 4], "
            f"but it is {values!r}."
        )
    return V


def rates(result: Any, state: Any, source: str = "F") -> Any:
    """Return what `source` gave as one rate for each variable of `state`."""
    if result is None:
        raise TypeError(f"{source} returned nothing. End it with a `return` line.")
    try:
        found = np.array(result)
        if found.dtype is FLOAT and found.shape == getattr(state, "shape", ()):
            return found
        if found.dtype.kind == "c":  # such as the root of a negative population
            found = np.full(found.shape, np.nan)
        elif found.dtype.kind == "O":
            found = np.vectorize(float, otypes=[float])(found)
        found = found.astype(float, copy=False)
    except (TypeError, ValueError):
        raise TypeError(
            f"{source} must return numbers, one rate for each variable, "
            f"but it returned {result!r}."
        ) from None
    shape = np.shape(state)
    if found.shape == shape:
        return found
    if found.size == np.size(state) == 1:
        return found.reshape(shape)
    raise ValueError(
        f"{source} returned {found.size} value(s), in shape {found.shape}, for a state of "
        f"length {np.size(state)}. Return one rate for each variable, in the same order."
    )
