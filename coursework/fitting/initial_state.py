"""A replicate's initial state, or start: read it from `V0`, and fill its holes from the counts."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._support import Array, guards
from .prediction import Series


def declared_variables(model: Any) -> Any:
    """Give a model's `variables` as it wrote them: several names, one bare name, or ()."""
    return getattr(model, "variables", None) or ()


def count_variables(model: Any, fallback: Any) -> int:
    """Count the variables that a model declares, or if it has none, the items of `fallback`."""
    names = declared_variables(model) or fallback
    return 1 if isinstance(names, str) else len(names)


def given_start(model: Any, V0: Any) -> Any:
    """Turn any form of `V0` into an entry for each variable, with None for each hole.

    For an SIR model, {"S": 762, "R": 0} gives [762, None, 0]. No `V0` at all gives None.
    """
    given = V0(model) if callable(V0) else V0
    if given is None:
        return None
    if isinstance(given, Mapping):
        variables = list(declared_variables(model))
        if callable(V0) or not set(given).issubset(variables):
            raise ValueError(
                f"V0 may be a dict of numbers, by replicate or by the names {variables} that "
                f"the model has as its `variables`, but it has the keys {list(given)}."
            )
        given = [given.get(name) for name in variables]
    return np.array(given, dtype=object, ndmin=1)


def filled_start(
    given: Any, variables: tuple[str, ...], counts: pd.DataFrame, series: list[Series]
) -> tuple[Array, list[int]]:
    """Fill each hole in `given` with that variable's first count above zero.

    Return the start, and the places that were filled so, which are only guesses.
    A variable that was 0 at every count is taken to be absent, and starts at exactly 0,
    provided that some other hole could be filled.
    """
    holes = [i for i, value in enumerate(given) if value is None]
    head_counts = {one.source: counts[one.name] for one in series if not one.per}
    guessed = {}
    always_zero = []
    for i in holes:
        if i not in head_counts:
            continue
        column = head_counts[i].dropna()
        above_zero = column[column > 0]
        if not above_zero.empty:
            guessed[i] = above_zero.iloc[0]
        elif not column.empty:
            always_zero.append(i)

    fillings = dict(guessed)
    if guessed:
        fillings |= dict.fromkeys(always_zero, 0)
    _check_filled(variables, holes, fillings)
    start = [fillings.get(i, value) for i, value in enumerate(given)]
    return guards.vector("V0", start), list(guessed)


def _check_filled(
    variables: tuple[str, ...], holes: list[int], fillings: Mapping[int, float]
) -> None:
    unseen = [variables[i] for i in holes if i not in fillings]
    if unseen:
        raise ValueError(
            f"Nothing was counted of {', '.join(unseen)} as such, or only zeros, so the "
            f"start cannot be guessed. Give it as V0=[{', '.join(variables)}]. If that is "
            f"only a guess, add free={unseen}."
        )
