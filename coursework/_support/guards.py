"""Checks on what students pass in, with messages that say what to change."""

import functools
import inspect
import math
from collections.abc import Callable
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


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


def vector(name: str, values: ArrayLike) -> Array:
    """Return a new one-dimensional array of finite floats."""
    try:
        V = np.array(values, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        V = None
    if V is None or V.ndim != 1 or not np.isfinite(V).all():
        raise ValueError(
            f"{name} must be a flat list of finite numbers, such as [30, 4], "
            f"but it is {values!r}."
        )
    return V


def rates(result: Any, state: Any, source: str = "F") -> Any:
    """Return what `source` gave as one rate for each variable of `state`."""
    if result is None:
        raise TypeError(f"{source} returned nothing. End it with a `return` line.")
    if isinstance(result, float) and isinstance(state, float):
        return result
    try:
        found = np.array(result)
        if found.dtype == float and found.shape == getattr(state, "shape", None):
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


def _own(argument: Any) -> Any:
    """Copy an array, so that an F which writes into V cannot spoil the step."""
    return argument.copy() if isinstance(argument, np.ndarray) else argument


def checked(F: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a solver's method F so that its result passes through `rates`."""
    signature = inspect.signature(F)

    @functools.wraps(F)
    def checked_F(*args: Any, **kwargs: Any) -> Any:
        try:
            result = F(*map(_own, args), **kwargs)
        except TypeError as error:
            if error.__traceback__ and error.__traceback__.tb_next:
                raise  # raised inside F, not by the attempt to call it
            raise TypeError(
                f"F is defined as F{signature}, which does not fit this call. Define it "
                "as `def F(self, t, N):` (or V for N), and pass a time and a state."
            ) from None
        return rates(result, args[2]) if len(args) > 2 else result

    return checked_F
