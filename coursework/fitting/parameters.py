"""Find the numbers in a model that `fit` may adjust, and put new ones in their place."""

import dataclasses
import warnings
from collections.abc import Collection, Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from .._support import guards

_SETTINGS = ("variables", "discrete", "region")  # never parameters, even as fields


def base_name(name: str) -> str:
    """Drop any subscript: "survival[0]" gives "survival", and "N0[A]" gives "N0"."""
    return name.partition("[")[0]


def parameters_of(model: Any) -> dict[str, Any]:
    """List a model's parameters. A sequence, as in `Leslie`, gives "name[0]" and so on."""
    found: dict[str, Any] = {}
    for field in dataclasses.fields(model):
        value = getattr(model, field.name)
        not_numeric = callable(value) or isinstance(value, bool | Mapping | pd.DataFrame)
        if field.name in _SETTINGS or not field.init or not_numeric:
            continue
        if isinstance(value, tuple | list) or np.ndim(value) == 1:
            found |= {f"{field.name}[{i}]": part for i, part in enumerate(value)}
        else:
            found[field.name] = value
    return found


def with_parameters(model: Any, values: Mapping[str, float]) -> Any:
    """Copy a model, changing some of the parameters that `parameters_of` lists."""
    changes: dict[str, Any] = {}
    for key, value in values.items():
        name, _, subscript = key.partition("[")
        if subscript:
            entries = changes.setdefault(name, np.array(getattr(model, name), dtype=float))
            entries[int(subscript[:-1])] = value  # less its closing bracket
        else:
            changes[name] = value
    return dataclasses.replace(model, **changes)


def free_parameters(
    guess: Any, fixed: Collection[str], bounded: Collection[str] = ()
) -> dict[str, float]:
    """Return the guess for each parameter that is not fixed, nor zero and without bounds."""
    values = parameters_of(guess)
    constants = _constants(guess)
    held = _held_names(guess, fixed, values, constants)
    missed = [name for name in constants if name not in held]
    if missed:
        message = (
            f"{', '.join(missed)} cannot be fitted: a parameter needs a line such as "
            f"`{missed[0]}: float`, in a class marked @dataclass. "
            f"If you mean to keep such a number as it is, pass fixed={missed}."
        )
        if not values:
            raise TypeError(message)
        warnings.warn(message, stacklevel=4)  # the line that called `fit`
    free = {}
    for name, value in values.items():
        known_as = {name, base_name(name)}
        if known_as & held:
            continue
        if guards.number(name, value) != 0 or known_as & set(bounded):
            free[name] = float(value)
    return free


def _held_names(
    guess: Any, fixed: Collection[str], parameters: Collection[str], constants: list[str]
) -> set[str]:
    """Read `fixed`, which is one name or several, and check that the model has each."""
    if isinstance(fixed, Mapping):
        raise TypeError(
            f"Put the values in the guess, and only name them: fixed={list(fixed)}."
        )
    held = {fixed} if isinstance(fixed, str) else set(fixed)
    strays = held.difference(parameters, guess.__dataclass_fields__, constants)
    if strays:
        raise ValueError(
            f"Cannot fix {sorted(strays)}: the parameters are "
            f"{list(parameters)}. A known start is given as V0."
        )
    return held


def _constants(model: Any) -> list[str]:
    """Find the numbers in a class that @dataclass passed over, for want of an annotation."""
    names = []
    for name in dir(type(model)):
        if name.startswith("_") or name in model.__dataclass_fields__:
            continue
        value = getattr(type(model), name)
        if isinstance(value, Real) and not isinstance(value, bool):
            names.append(name)
    return names
