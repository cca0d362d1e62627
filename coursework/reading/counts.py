"""`read_counts`: from a file to rows, from rows to columns, and from columns to numbers."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from .cells import Column, Row, is_gap
from .files import Source, read_rows
from .layout import find_columns
from .numbers import decimal_mark, is_notes, to_counts
from .splitting import DELIMITERS
from .times import find_times, read_times

Choice = str | int  # a column's heading, or its number counted from 1


def read_counts(
    path: Source,
    *,
    time: Choice | None = None,
    columns: Sequence[Choice] | None = None,
    by: Choice | None = None,
    repeats: str | None = None,
    missing: Sequence[str | float] = (),
    decimal: str | None = None,
    dayfirst: bool | None = None,
    date_format: str | None = None,
    time_unit: str = "years",
    sheet: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Read a table of counts from a text file or an .xlsx workbook, of up to 2 MB.

    Give only the path at first. If the file could be read in two ways, the error says
    which argument settles it.

    Parameters
    ----------
    path : str, Path or open file
    time : str or int, optional
        The column of times, by its heading or by its number counted from 1.
    columns : list of str or int, optional
        The columns of counts. By default, every other column of numbers.
    by : str or int, optional
        In a table with a row for each time and species, the column that names the species.
    repeats : {"mean", "sum", "first", "last"}, optional
        How to combine rows that have the same time.
    missing : list, optional
        Further marks for a gap, besides blanks, NA, N/A, NaN and dashes.
    decimal : {".", ","}, optional
        The decimal mark. The other is then a thousands separator.
    dayfirst : bool, optional
        Whether 03/04/2020 is in April.
    date_format : str, optional
        The form of dates that are not recognised, such as "%d/%m/%y".
    time_unit : {"years", "days"}
        Dates become years (mid-2020 is 2020.5), or days since the first of them.
    sheet, delimiter, encoding : str, optional
        The sheet of a workbook; or a text file's delimiter and encoding, if not as detected.

    Returns
    -------
    DataFrame
        Indexed by time, in order, with a float column for each series and NaN for the gaps.

    Raises
    ------
    ValueError
        Naming the line that cannot be read, or that is ambiguous, and the cause.

    Examples
    --------
    >>> from io import StringIO
    >>> file = StringIO("Pond survey\\nYear;Newts;Notes\\n2021;3,5;dry\\n2020;12;\\n")
    >>> read_counts(file)["Newts"].to_dict()
    {2020: 12.0, 2021: 3.5}
    """
    _check_choice("repeats", repeats, [None, "mean", "sum", "first", "last"])
    _check_choice("decimal", decimal, [None, ".", ","])
    _check_choice("dayfirst", dayfirst, [None, True, False])
    _check_choice("time_unit", time_unit, ["years", "days"])
    _check_choice("delimiter", delimiter, [None, *DELIMITERS])

    rows, delimiter = read_rows(path, delimiter, sheet, encoding)
    found = find_columns(_blanked(rows, _listed(missing)), delimiter)
    times, others = find_times(found, None if time is None else _pick(time, found))
    labels = None if by is None else _pick(by, found)
    if columns is None:
        series = [c for c in others if c is not labels and not is_notes(c)]
    else:
        series = [_pick(choice, found) for choice in _listed(columns)]
    names = _series_names(series)

    mark = decimal or decimal_mark([times, *series], delimiter)
    index = read_times(times, mark, dayfirst, date_format, time_unit)
    counts = pd.DataFrame(
        {name: to_counts(c, mark) for name, c in zip(names, series, strict=True)}, index
    )
    if repeats is None:
        _refuse_repeats(index, times, labels, [c for c in others if is_notes(c)])
    if labels is None:
        return _combined(counts, repeats)
    return _widened(counts, labels, repeats)


def _check_choice(name: str, value: Any, choices: list[Any]) -> None:
    if value not in choices:
        allowed = " or ".join(repr(choice) for choice in choices if choice is not None)
        raise ValueError(f"{name} must be {allowed}, but it is {value!r}.")


def _listed(values: Any) -> list[Any]:
    return [values] if isinstance(values, str | int | float) else list(values)


def _blanked(rows: list[Row], missing: list[Any]) -> list[Row]:
    marks = {str(mark).lower() for mark in missing}
    marks |= {f"{mark}.0" for mark in marks}
    return [
        row._replace(cells=["" if cell.lower() in marks else cell for cell in row.cells])
        for row in rows
    ]


def _pick(choice: Choice, found: list[Column]) -> Column:
    wanted = str(choice).strip().lower()
    if isinstance(choice, str):
        picked = [c for c in found if c.label == choice]
        picked = picked or [c for c in found if c.label.lower() == wanted]
    else:
        picked = [c for c in found if c.number == choice]
    if len(picked) != 1:
        listing = ", ".join(f"{c.number} ({c.label!r})" for c in found)
        raise ValueError(f"{choice!r} does not pick out one of the columns: {listing}.")
    return picked[0]


def _series_names(series: list[Column]) -> list[str]:
    if not series:
        raise ValueError("There is no column of counts beside the times.")
    names = [column.name or f"Series {i}" for i, column in enumerate(series, 1)]
    if len(set(names)) < len(names):
        twin = next(name for name in names if names.count(name) > 1)
        numbers = [column.number for column in series if column.name == twin]
        raise ValueError(
            f"Columns {numbers} are all headed {twin!r}. Rename them, or choose by number, "
            f"as in columns=[{numbers[0]}]."
        )
    return names


def _refuse_repeats(
    index: pd.Index, times: Column, labels: Column | None, notes: list[Column]
) -> None:
    seen: dict[Any, int] = {}
    keys = zip(index, labels.cells, strict=True) if labels else index
    for i, key in enumerate(keys):
        if seen.setdefault(key, i) == i:
            continue
        advice = 'Correct it, or combine such rows with repeats="mean", "sum", "first" or "last".'
        for column in notes if labels is None else []:
            if len(set(zip(index, column.cells, strict=True))) == len(index) and all(
                column.cells
            ):
                choice = column.name or column.number
                advice += f" If {column.label!r} names the series, pass by={choice!r}."
        raise times.fault(
            i, f"repeats the time on {times.places[seen[key]].lower()}. {advice}"
        )


def _combined(counts: pd.DataFrame, repeats: str | None) -> pd.DataFrame:
    if repeats is None:
        return counts.sort_index()
    groups = counts.groupby(level=0)
    if repeats == "sum":  # a sum with a part missing is not known
        return groups.sum().where(counts.notna().groupby(level=0).all())
    return groups.agg(repeats)


def _widened(counts: pd.DataFrame, labels: Column, repeats: str | None) -> pd.DataFrame:
    """Give each species of a long table a column of its own."""
    if counts.shape[1] > 1:
        raise ValueError(
            f"With by=, choose one of {list(counts)}: columns=[{counts.columns[0]!r}]."
        )
    for i, label in enumerate(labels.cells):
        if is_gap(label):
            raise labels.fault(i, "does not name a series.")
    parts = counts.groupby(pd.Index(labels.cells), sort=False)
    wide = {str(label): _combined(part, repeats).iloc[:, 0] for label, part in parts}
    return pd.DataFrame(wide).sort_index()
