"""Line a table of counts up with the variables of a model."""

import re
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

_TIME_NAMES = {"t", "time", "year", "month", "week", "day", "date"}
_ZERO = (
    "zero has no logarithm. Use log=False; or, if the zeros mean that nobody counted, "
    "make them gaps with counts.where(counts > 0)"
)
_OTHER_NAMES = {
    "prey": {"n", "hare"},
    "predator": {"p", "lynx"},
    "grey": {"gray"},
    "s": {"susceptible"},
    "i": {"infected", "infectious"},
    "r": {"recovered"},
}


def _same(name: Any, choices: Iterable[Any]) -> list[Any]:
    """Pick out `name` itself, or failing that, whatever differs from it only in case."""
    alike = [c for c in choices if str(c).strip().lower() == str(name).strip().lower()]
    return [c for c in alike if c == name] or alike


def _find(variable: str, counts: pd.DataFrame) -> Any:
    """Look for the name, then for another name or a plural, then for one inside a heading."""
    names = {variable.lower(), *_OTHER_NAMES.get(variable.lower(), ())}
    words = {name + ending for name in names if len(name) > 2 for ending in ("", "s", "es")}
    found = (
        _same(variable, counts)
        or [c for c in counts if str(c).strip().lower() in names | words]
        or [c for c in counts if words & {*re.split(r"[\W_]+", str(c).lower())}]
    )
    if len(found) > 1:
        raise ValueError(f"Any of {found} could be {variable}. Choose with columns=.")
    return found[0] if found else None


def _as_told(
    variables: tuple[str, ...], counts: pd.DataFrame, columns: Mapping[str, str]
) -> dict[str, Any]:
    told = columns.items() if isinstance(columns, Mapping) else []
    pairs = [(_same(name, variables), _same(column, counts)) for name, column in told]
    if not pairs or any(len(side) != 1 for pair in pairs for side in pair):
        raise ValueError(
            f"columns must map some of the variables {list(variables)} to some of the "
            f"columns {list(counts)}, as in {{'variable': 'column'}}, but it is {columns}."
        )
    return {name: column for (name,), (column,) in pairs}


def match_columns(
    variables: tuple[str, ...], counts: pd.DataFrame, columns: Mapping[str, str] | None
) -> dict[str, Any]:
    """Decide which column holds each observed variable."""
    if counts.columns.has_duplicates or counts.columns.empty:
        raise ValueError(
            f"counts needs columns with different names, and has {list(counts)}."
        )
    if columns is None:
        found = {v: c for v in variables if (c := _find(v, counts)) is not None}
    else:
        found = _as_told(variables, counts, columns)
    if len(set(found.values())) < len(found):
        raise ValueError(
            f"One column cannot hold two variables, as in {found}. Choose with columns=."
        )
    if columns is not None or len(found) in (len(variables), counts.shape[1]):
        return found
    if not found and counts.shape[1] == len(variables):
        found = dict(zip(variables, counts.columns, strict=True))
        if len(variables) > 1:
            warnings.warn(
                "No column is named after a variable, so they are taken in order. "
                f"If that is right, say so with columns={found}.",
                stacklevel=4,
            )
        return found
    raise ValueError(
        f"Cannot tell which of the columns {list(counts)} holds which of the variables "
        f"{list(variables)}. Say so with columns={{{variables[0]!r}: 'its column', ...}}."
    )


def observations(
    variables: tuple[str, ...],
    counts: pd.DataFrame,
    columns: Mapping[str, str] | None,
    log: bool,
) -> pd.DataFrame:
    """Return the observed variables' counts, in order of time, with NaN for the gaps."""
    unnamed = counts.index.name is None and isinstance(counts.index, pd.RangeIndex)
    for column in counts:
        if unnamed and str(column).lower() in _TIME_NAMES:
            raise ValueError(
                f"Times belong in the index: use counts.set_index({column!r})."
            )
    if not pd.api.types.is_numeric_dtype(counts.index) or counts.index.hasnans:
        raise ValueError(
            "The index of counts must hold the times, all as numbers. "
            "read_counts turns dates into numbers."
        )
    if counts.index.has_duplicates:
        repeated = counts.index[counts.index.duplicated()][0]
        raise ValueError(f"Time {repeated} has more than one row of counts. Keep one.")
    matched = match_columns(variables, counts, columns)
    table = pd.DataFrame(index=counts.index)
    for variable, column in matched.items():
        try:
            table[variable] = values = counts[column].astype(float)
        except (TypeError, ValueError) as error:
            raise ValueError(f"Column {column!r} must hold numbers: {error}") from None
        if values.isna().all():
            raise ValueError(f"Column {column!r} holds no counts.")
        for bad, reason in [
            ((values == np.inf) | (values < 0), "a count must be finite and not negative"),
            ((values == 0) & log, _ZERO),
        ]:
            if bad.any():
                time = values.index[bad][0]
                raise ValueError(f"{column} is {values[time]:g} at time {time}: {reason}.")
    return table.dropna(how="all").sort_index()
