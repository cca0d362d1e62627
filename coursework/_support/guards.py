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
    """Return a new array of floats, with at least `ndmin` dimensions.

    Anything that is not numbers gives a single NaN, with no dimensions. The caller's test of
    the shape then fails, and it can word the error to suit.
    """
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
    """Return what a model gave as a new array of floats, shaped like `state`.

    `source` is what to call the model, if `result` is not one rate for each variable.
    """
    if result is None:
        raise TypeError(f"{source} returned nothing. End it with a `return` line.")
    try:
        found = _real_array(result)
    except (TypeError, ValueError):
        raise TypeError(
            f"{source} must return numbers, one rate for each variable, "
            f"but it returned {result!r}."
        ) from None
    shape = state.shape if type(state) is np.ndarray else np.shape(state)  # for speed
    if found.shape == shape:
        return found
    if found.size == np.size(state) == 1:  # with one variable, 0.5 and [0.5] both do
        return found.reshape(shape)
    raise ValueError(
        f"{source} returned {found.size} value(s), in shape {found.shape}, for a state of "
        f"length {np.size(state)}. Return one rate for each variable, in the same order."
    )


def _real_array(values: Any) -> Array:
    """Return a new array of floats. Raise TypeError or ValueError if these are not numbers."""
    found = np.array(values)
    if found.dtype is FLOAT:
        return found
    if np.iscomplexobj(found):  # such as the root of a negative population
        return np.full(found.shape, np.nan)
    if found.dtype == object:  # float() refuses None, which NumPy would take for NaN
        return np.vectorize(float, otypes=[float])(found)
    return found.astype(float)
