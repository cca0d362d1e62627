"""Check tables of counts and weights, and line their columns up with a model."""

import re
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .noise import Noise, Poisson
from .prediction import Series

_TIME_NAMES = {"t", "time", "year", "month", "week", "day", "date"}
_ZERO = (
    'zero has no logarithm. Use log=False, with errors="negative binomial" if the counts are '
    "whole; or, if the zeros mean that nobody counted, make them gaps with "
    "counts.where(counts > 0)"
)
_NEGATIVE = (
    "a count must be finite and not negative. A reading that may be, such as one less a "
    "blank, needs observe= and normal errors"
)
_OTHER_NAMES = {  # headings that are understood to mean each variable
    "prey": {"n", "hare"},
    "predator": {"p", "lynx"},
    "grey": {"gray"},
    "s": {"susceptible"},
    "i": {"infected", "infectious"},
    "r": {"recovered"},
}
_SHORTEST_WORD = 3  # a shorter name is a symbol: the plural of I is not "is"
_BETWEEN_WORDS = re.compile(r"[\W_]+")  # anything but letters and digits
_WHOLE_TOLERANCE = 1e-6  # a count this close to a whole number is whole
_LARGEST_WEIGHT = 1e300  # anything larger is as good as infinite


def _folded(name: Any) -> str:
    return str(name).strip().lower()


def _same(name: Any, choices: Iterable[Any]) -> list[Any]:
    """Pick out `name` itself, or failing that, whatever differs from it only in case."""
    alike = [choice for choice in choices if _folded(choice) == _folded(name)]
    exact = [choice for choice in alike if choice == name]
    return exact or alike


def _likely_columns(variable: str, counts: pd.DataFrame) -> list[Any]:
    """Look for the name, then for another name or a plural, then for one inside a heading.

    For the variable "prey", those three would find "Prey", "Hares" and "Snowshoe hare".
    """
    found = _same(variable, counts)
    if found:
        return found

    names = {variable.lower(), *_OTHER_NAMES.get(variable.lower(), ())}
    words = set()
    for name in names:
        if len(name) >= _SHORTEST_WORD:
            words |= {name, name + "s", name + "es"}
    found = [column for column in counts if _folded(column) in names | words]
    if found:
        return found

    return [
        column
        for column in counts
        if words.intersection(_BETWEEN_WORDS.split(str(column).lower()))
    ]


def _match_by_heading(variables: tuple[str, ...], counts: pd.DataFrame) -> dict[str, Any]:
    """Give each variable the column that is named after it, if there is one."""
    matched = {}
    for variable in variables:
        found = _likely_columns(variable, counts)
        if len(found) > 1:
            raise ValueError(
                f"Any of {found} could be {variable}. Choose with columns=, or give "
                "replicates as a dict of tables."
            )
        if found and found[0] is not None:
            matched[variable] = found[0]
    return matched


def _match_as_asked(
    variables: tuple[str, ...], counts: pd.DataFrame, columns: Mapping[str, str]
) -> dict[str, Any]:
    """Check `columns`, and spell its names as the model and the table do."""
    refusal = (
        f"columns must map some of the variables {list(variables)} to some of the "
        f"columns {list(counts)}, as in {{'variable': 'column'}}, but it is {columns}."
    )
    if not isinstance(columns, Mapping) or not columns:
        raise ValueError(refusal)
    matched = {}
    for variable, column in columns.items():
        its_names = _same(variable, variables)
        its_columns = _same(column, counts)
        if len(its_names) != 1 or len(its_columns) != 1:
            raise ValueError(refusal)
        matched[its_names[0]] = its_columns[0]
    return matched


def match_columns(
    variables: tuple[str, ...], counts: pd.DataFrame, columns: Mapping[str, str] | None
) -> dict[str, Any]:
    """Decide which column holds each observed variable, as in {"prey": "Hares"}.

    `columns` is as given to `fit`. Without it, the headings decide, provided that they
    account for every variable or for every column. If no heading means anything, and there
    are as many columns as variables, they are taken in order.
    """
    if columns is None:
        found = _match_by_heading(variables, counts)
    else:
        found = _match_as_asked(variables, counts, columns)
    if len(set(found.values())) < len(found):
        raise ValueError(
            f"One column cannot hold two variables, as in {found}. Choose with columns=."
        )
    every_variable_found = len(found) == len(variables)
    every_column_used = len(found) == counts.shape[1]
    if columns is not None or every_variable_found or every_column_used:
        return found
    if not found and counts.shape[1] == len(variables):
        found = dict(zip(variables, counts.columns, strict=True))
        if len(variables) > 1:
            warnings.warn(
                "No column is named after a variable, so they are taken in order. "
                f"If that is right, say so with columns={found}.",
                stacklevel=6,  # the line that called `fit`
            )
        return found
    message = (
        f"Cannot tell which of the columns {list(counts)} holds which of the variables "
        f"{list(variables)}. Say so with columns={{{variables[0]!r}: 'its column', ...}}."
    )
    if len(variables) == 1:
        message += " If they are replicates, pass dict(counts) as the counts."
    raise ValueError(message)


def column_named(name: Any, counts: pd.DataFrame) -> Any:
    """Give the heading as the table spells it, which may be in another case."""
    found = _same(name, counts)
    if len(found) != 1:
        raise ValueError(f"There is no column {name!r}. Choose from {list(counts)}.")
    return found[0]


def tables_of(counts: Any, numbered: bool) -> dict[Any, pd.DataFrame]:
    """Label each replicate's table. A table that stands alone is labelled None.

    A Series with no name is headed "count", unless the columns are being chosen by number.
    """
    tables = {}
    for label, table in _labelled(counts).items():
        if isinstance(table, pd.Series) and table.name is None and not numbered:
            table = table.rename("count")
        tables[label] = pd.DataFrame(table)
        _check_layout(tables[label])

    # Lone columns headed "Jar A" and "Jar B" are counts of one thing, and need one heading.
    one_column_each = all(table.shape[1] == 1 for table in tables.values())
    headings = {table.columns[0] for table in tables.values()}
    if one_column_each and len(headings) > 1:
        return {label: table.set_axis(["count"], axis=1) for label, table in tables.items()}
    return tables


def _labelled(counts: Any) -> dict[Any, Any]:
    """Label a dict of tables by its keys, a list from 0, and a lone table as None."""
    if isinstance(counts, Mapping) and counts:
        tables = dict(counts)
    elif isinstance(counts, list | tuple) and counts:
        tables = dict(enumerate(counts))
    else:
        tables = {None: counts}
    if not all(isinstance(table, pd.DataFrame | pd.Series) for table in tables.values()):
        raise TypeError(
            "counts must be a DataFrame indexed by time, as `load(name)` and "
            f"`read_counts(path)` return, but it is a {type(counts).__name__}."
        )
    return tables


def _check_layout(counts: pd.DataFrame) -> None:
    """Require a name for each column, and a time for each row, with none repeated."""
    if counts.columns.has_duplicates or counts.columns.empty:
        raise ValueError(
            f"counts needs columns with different names, and has {list(counts)}."
        )
    default_index = counts.index.name is None and isinstance(counts.index, pd.RangeIndex)
    for column in counts:
        if default_index and str(column).lower() in _TIME_NAMES:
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
        raise ValueError(
            f"Time {repeated} has more than one row of counts. Keep one; or, if they are of "
            "different populations, give a dict with a table for each."
        )


def observations(
    counts: pd.DataFrame, found: Mapping[Any, Series], noise: Noise, signed: bool
) -> pd.DataFrame:
    """Return each series' counts, in order of time, with NaN for the gaps.

    `found` gives the series of each column that is used. `signed` says that they may be
    readings below zero, if the kind of error allows that.
    """
    table = pd.DataFrame(index=counts.index)
    for column, series in found.items():
        try:
            values = counts[column].astype(float)
            table[series.name] = values
        except (TypeError, ValueError) as error:
            raise ValueError(f"Column {column!r} must hold numbers: {error}") from None
        _check_values(column, values, noise, signed)
    return table.sort_index()


def _check_values(column: Any, values: pd.Series, noise: Noise, signed: bool) -> None:
    """Refuse a count that this kind of error could not have produced."""

    def refuse_any(bad: Any, reason: str) -> None:
        if bad.any():
            time = values.index[bad][0]
            raise ValueError(f"{column} is {values[time]:g} at time {time}: {reason}.")

    must_be_whole = isinstance(noise, Poisson)
    out_of_range = np.isinf(values)
    if must_be_whole or noise.log or not signed:
        out_of_range = out_of_range | (values < 0)
    refuse_any(out_of_range, _NEGATIVE)
    if noise.log:
        refuse_any(values == 0, _ZERO)
    if must_be_whole:
        refuse_any(
            (values - values.round()).abs() > _WHOLE_TOLERANCE,
            f"{noise.name} errors are for whole counts. For an index or a density, "
            "use log=True in their place",
        )


def weights_of(
    weights: Any, table: pd.DataFrame, found: Mapping[Any, Series], counts: pd.DataFrame
) -> pd.DataFrame:
    """Give each of `counts` a weight, which is 1 unless `weights` says otherwise.

    `table` is the user's own, and `counts` is what `observations` made of it: sorted by
    time, and headed by series. `found` gives the series of each column of `table` that is
    used. A list of weights follows the order of the rows of `table`.
    """
    result = pd.DataFrame(1.0, counts.index, counts.columns)
    if weights is None:
        return result
    if isinstance(weights, pd.DataFrame) and weights.shape[1] == 1:
        weights = weights.iloc[:, 0]  # a lone column serves for every series
    if isinstance(weights, Mapping | pd.DataFrame):
        by_column = {column_named(name, table): weights[name] for name in weights}
    else:
        by_column = dict.fromkeys(found, weights)
    for column, series in found.items():
        try:
            given = pd.Series(by_column.get(column, 1), table.index, dtype=float)
        except (TypeError, ValueError):
            raise ValueError(
                f"{column} needs a number for its weight, or one for each of its "
                f"{len(table)} rows."
            ) from None
        given = given.loc[counts.index]
        # NaN is not between any limits, so this also finds a count with no weight.
        bad = counts[series.name].notna() & ~given.between(0, _LARGEST_WEIGHT)
        if bad.any():
            time = counts.index[bad][0]
            raise ValueError(
                f"The weight of {column} at time {time} is {given[time]:g}. Every count needs "
                "a finite weight that is not negative, and a Series needs the same times."
            )
        result[series.name] = given
    return result
