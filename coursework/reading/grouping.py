"""Rows that share a time: refuse them, combine them, or sort them into series."""

from collections.abc import Iterable

import pandas as pd

from .cells import Choice, Column, is_gap, readings
from .refusals import Options


def telling_apart(keys: list[object], columns: list[Column]) -> list[Column]:
    """Choose columns which, with the `keys`, make every row different. [] if none will.

    There is one key for each row, such as its time. Earlier columns are preferred.
    """

    def different_rows(chosen: list[Column]) -> int:
        return len(set(zip(keys, *(column.cells for column in chosen), strict=True)))

    # Take each column that helps, and then put back any that the others make needless.
    chosen: list[Column] = []
    for column in columns:
        if different_rows([*chosen, column]) > different_rows(chosen):
            chosen.append(column)
    for column in chosen[::-1]:
        others = [c for c in chosen if c is not column]
        if different_rows(others) == len(keys):
            chosen = others
    return chosen if different_rows(chosen) == len(keys) else []


def by_argument(labels: list[Column]) -> Choice | list[Choice]:
    """Write these columns as one would give them to `by=`: in a list only if there are several."""
    choices = [column.choice for column in labels]
    return choices if len(choices) > 1 else choices[0]


def series_name(labels: Iterable[str]) -> str:
    """Join a row's labels, less any blanks, as in "Hare, North"."""
    return ", ".join(label for label in labels if label)


def refuse_repeats(
    index: pd.Index, times: Column, labels: list[Column], columns: list[Column]
) -> None:
    """Refuse two rows with the same time and `labels`. One of `columns` may tell them apart."""
    keys: list[object] = list(zip(index, *(column.cells for column in labels), strict=True))
    first_row: dict[object, int] = {}
    for i, key in enumerate(keys):
        if key in first_row:
            earlier = times.places[first_row[key]].lower()
            unused = [c for c in columns if c != times and c not in labels]
            offers = _offers_for_repeats(keys, labels, unused)
            raise times.fault(i, f"repeats the time on {earlier}.", offers)
        first_row[key] = i


def _offers_for_repeats(
    keys: list[object], labels: list[Column], unused: list[Column]
) -> dict[str, Options]:
    offers: dict[str, Options] = {}
    further = _possible_labels(keys, unused)
    if further:
        offers["If the rows are of different series"] = {
            "by": by_argument(labels + further)
        }
    to_average = 'To average such rows (or take their "sum", "first" or "last")'
    offers[to_average] = {"repeats": "mean"}
    return offers


def _possible_labels(keys: list[object], columns: list[Column]) -> list[Column]:
    """Find columns that could name the series: words, or failing that a few whole numbers."""
    filled = [c for c in columns if not any(map(is_gap, c.cells))]
    filled.sort(key=lambda column: len(set(column.cells)))
    worded = [c for c in filled if not any(map(readings, c.cells))]
    found = telling_apart(keys, worded)
    if found:
        return found

    whole = [c for c in filled if all(map(str.isdecimal, c.cells))]
    found = telling_apart(keys, worded + whole)
    # Counts tell the rows apart too, but would leave most series with only one row.
    series = set(zip(*(column.cells for column in found), strict=True))
    return found if len(series) <= len(keys) / 2 else []


def combined(counts: pd.DataFrame, repeats: str | None) -> pd.DataFrame:
    """Sort the rows, and merge those with the same time, and columns with the same name."""
    if repeats is None:
        return counts.sort_index()
    if counts.columns.has_duplicates:
        counts = combined(counts.T, repeats).T
    groups = counts.groupby(level=0)
    if repeats == "sum":  # a sum with a part missing is not known
        return groups.sum().where(counts.notna().groupby(level=0).all())
    return groups.agg(repeats)


def widened(
    counts: pd.DataFrame, labels: list[Column], repeats: str | None
) -> pd.DataFrame:
    """Give each species of a long table a column of its own, for each thing counted."""
    names = []
    for i, cells in enumerate(zip(*(column.cells for column in labels), strict=True)):
        if all(map(is_gap, cells)):
            raise labels[0].fault(i, "does not name a series.")
        names.append(series_name(cells))

    several_counted = len(counts.columns) > 1
    wide = {}
    for name, rows in counts.groupby(pd.Index(names), sort=False):
        for heading, values in combined(rows, repeats).items():
            wide[f"{name}: {heading}" if several_counted else name] = values
    return pd.DataFrame(wide).sort_index()
