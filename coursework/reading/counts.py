"""`read_counts`: from a file to rows, from rows to columns, and from columns to numbers."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from numbers import Integral
from typing import Any, NamedTuple

import pandas as pd

from .across import find_across
from .cells import (
    Choice,
    Column,
    Gap,
    Row,
    Stamp,
    is_gap,
    is_words,
    names_time,
    pick,
    readings,
    rough_value,
)
from .dates import parse
from .files import Source, contents, read_rows, warn_of_code_page
from .grouping import combined, refuse_repeats, widened
from .layout import find_columns
from .numbers import decimal_mark, is_notes, strays, to_counts
from .refusals import Refusal, explained
from .splitting import DELIMITERS
from .time_column import find_times, instead
from .times import read_times


class _Table(NamedTuple):
    """A file's columns, still as text, sorted by the part that each plays."""

    times: Column
    series: list[Column]  # the counts
    labels: list[Column]  # those that `by` picks, to name the series of a long table
    columns: list[Column]  # every one that was found
    across: bool  # in the file, the times ran across the page


def read_counts(
    path: Source,
    *,
    time: Choice | None = None,
    columns: Sequence[Choice] | None = None,
    by: Choice | Sequence[Choice] | None = None,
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
        The columns of counts. By default, every other column of numbers. Given with
        `time`, these are all that is looked at.
    by : str or int, or a list of them, optional
        The column that names the series, in a table with a row for each time and species,
        or with times across the page.
    repeats : {"mean", "sum", "first", "last"}, optional
        How to combine rows that have the same time.
    missing : list, optional
        Further marks for a gap, besides blanks, NA, N/A, NaN and dashes. A row that has
        one for its time is left out.
    decimal : {".", ","}, optional
        The decimal mark. The other is then a thousands separator.
    dayfirst : bool, optional
        Whether 03/04/2020 is in April.
    date_format : str, optional
        The form of dates that are not recognised, such as "%d/%m/%y".
    time_unit : {"years", "days"}
        Dates become years (mid-2020 is 2020.5), or days since the first of them.
        Times such as 26:15:00 become hours, or days.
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

    if not isinstance(time, str | Integral | None):
        raise TypeError(f"time must be one heading or number, but it is {time!r}.")
    options = {
        "time": time,
        "columns": columns,
        "by": by,
        "repeats": repeats,
        "missing": _listed(missing),
        "decimal": decimal,
        "dayfirst": dayfirst,
        "date_format": date_format,
        "sheet": sheet,
    }
    # Before an error offers a remedy, `explained` tries it, by reading again with other options.
    # The cache saves splitting the file into rows afresh for each of those trials.
    rows_of_sheet = cache(partial(read_rows, contents(path), delimiter, encoding))
    return explained(partial(_read, rows_of_sheet, time_unit), options)


def _read(
    rows_of_sheet: Callable[[str | None], tuple[list[Row], str | None, str]],
    time_unit: str,
    *,
    time: Choice | None,
    columns: Any,
    by: Any,
    repeats: str | None,
    missing: list[Any],
    decimal: str | None,
    dayfirst: bool | None,
    date_format: str | None,
    sheet: str | None,
) -> pd.DataFrame:
    """Make one attempt at the file. The options are those of `read_counts`.

    `rows_of_sheet` gives the file's rows, its delimiter, and the name of its encoding if
    that was a doubtful guess.
    """
    gap_marks = {str(mark).lower() for mark in missing}
    gap_codes = {rough_value(mark) for mark in gap_marks if readings(mark)}  # such as -999
    chosen = None if columns is None else _listed(columns)
    groups = _listed(by)

    rows, delimiter, code_page = rows_of_sheet(sheet)
    rows = _tagged(rows, gap_marks, date_format)
    rows = [row for row in rows if not all(map(is_gap, row.cells))]

    table = _table_across(rows, time, chosen, groups, repeats)
    if table is None:
        table = _table_down(rows, delimiter, time, chosen, groups)
    names = _series_names(table, chosen is not None, repeats)
    table = _less_unknown_times(table, gap_marks, gap_codes)

    decimal = decimal or decimal_mark([table.times, *table.series], delimiter)
    try:
        index = read_times(table.times, decimal, dayfirst, date_format, time_unit)
    except Refusal as refusal:
        # The wrong column may have been taken, so offer each of the others as `time=`.
        refusal.offers |= instead(_other_times(table))
        raise
    values = _read_series(table.series, decimal, gap_codes)
    counts = pd.DataFrame(values, index=names, columns=index, dtype=float).T

    counts = _one_row_for_each_time(counts, table, repeats)
    if chosen is None and gap_codes:  # a column may have held nothing but codes
        counts = counts.dropna(axis=1, how="all")
    warn_of_code_page([counts.index.name, *counts.columns], code_page)
    return counts


def _check_choice(name: str, value: Any, choices: list[Any]) -> None:
    if value not in choices:
        allowed = " or ".join(repr(choice) for choice in choices if choice is not None)
        raise ValueError(f"{name} must be {allowed}, but it is {value!r}.")


def _listed(values: Any) -> list[Any]:
    """Make a list of an argument that may be None, one thing or several."""
    if values is None:
        return []
    return [values] if isinstance(values, str | int | float) else list(values)


def _tagged(rows: list[Row], gap_marks: set[str], date_format: str | None) -> list[Row]:
    """Note which words are gaps, and which are dates, by what the caller has said."""

    def tag(cell: str) -> str:
        if not is_words(cell):
            return cell
        if cell.lower() in gap_marks:
            return Gap(cell)
        if date_format and parse(cell, date_format):
            return Stamp(cell)
        return cell

    if not (gap_marks or date_format):
        return rows
    return [row._replace(cells=[tag(cell) for cell in row.cells]) for row in rows]


def _table_across(
    rows: list[Row],
    time: Choice | None,
    chosen: list[Choice] | None,
    groups: list[Choice],
    repeats: str | None,
) -> _Table | None:
    """Find a table whose times run across the page, if that is how it is laid out."""
    columns = find_across(rows, time, groups, chosen or [])
    if not columns:
        return None
    times, *others = columns
    if chosen is None:
        series = others
    elif repeats:  # a name may then pick several rows, to be pooled
        series = [c for c in others if c.name in chosen or c.number in chosen]
    else:
        series = [pick(choice, columns) for choice in chosen]
    return _Table(times, series, labels=[], columns=columns, across=True)


def _table_down(
    rows: list[Row],
    delimiter: str | None,
    time: Choice | None,
    chosen: list[Choice] | None,
    groups: list[Choice],
) -> _Table:
    """Find a table whose times run down a column."""
    wanted = chosen + groups if chosen else []
    columns = find_columns(rows, delimiter, time, wanted)
    times, others = find_times(columns, None if time is None else pick(time, columns))
    labels = [pick(choice, columns) for choice in groups]
    if chosen is None:
        series = [c for c in others if c not in labels and not is_notes(c)]
    else:
        series = [pick(choice, columns) for choice in chosen]
    return _Table(times, series, labels, columns, across=False)


def _series_names(table: _Table, were_chosen: bool, repeats: str | None) -> list[str]:
    """Name the series. Two may share a heading only if they were chosen, or will be pooled."""
    if not table.series:
        raise ValueError("There is no column of counts beside the times.")
    names = [column.name or f"Series {i}" for i, column in enumerate(table.series, 1)]
    if table.across and repeats:
        return names  # `combined` pools those of one name

    named = list(zip(table.series, names, strict=True))
    twins = [column for column, name in named if names.count(name) > 1]
    if twins and not were_chosen:
        raise _same_name(twins, table)
    return [f"{name} ({c.number})" if c in twins else name for c, name in named]


def _same_name(twins: list[Column], table: _Table) -> Refusal:
    """Make the error for series that share a name, telling only of the first such name."""
    name = twins[0].name
    numbers = [c.number for c in twins if c.name == name]
    if table.across:
        return Refusal(
            f"{len(numbers)} rows are named {name!r}. Give `by` more labels.",
            {"To add them up": {"repeats": "sum"}},
        )
    time = table.times.number
    counts = [c.number for c in table.series if c.name != table.times.name]
    return Refusal(
        f"Columns {numbers} are all headed {name!r}.",
        {
            f"If the times in column {time} serve them all": {
                "time": time,
                "columns": counts,
            }
        },
    )


def _less_unknown_times(
    table: _Table, gap_marks: set[str], gap_codes: set[float]
) -> _Table:
    """Drop the rows whose time is one of the marks in `missing`."""
    kept = [
        i
        for i, cell in enumerate(table.times.cells)
        if not _is_unknown_time(cell, gap_marks, gap_codes)
    ]
    if not kept:
        raise ValueError("missing= leaves no row with a time.")

    def shortened(column: Column) -> Column:
        cells = [column.cells[i] for i in kept]
        places = [column.places[i] for i in kept]
        return replace(column, cells=cells, places=places)

    return table._replace(
        times=shortened(table.times),
        series=[shortened(column) for column in table.series],
        labels=[shortened(column) for column in table.labels],
        columns=[shortened(column) for column in table.columns],
    )


def _is_unknown_time(cell: str, gap_marks: set[str], gap_codes: set[float]) -> bool:
    """Is this time one of the marks for a gap? Day 0 is not, even if a count of 0 is."""
    if readings(cell):
        value = rough_value(cell)
        return value < 0 and value in gap_codes
    return cell.lower() in gap_marks


def _other_times(table: _Table) -> list[Column]:
    """List the columns headed as times, other than the one that was taken."""
    taken = table.times.number
    return [c for c in table.columns if names_time(c.name) and c.number != taken]


def _read_series(
    series: list[Column], decimal: str, gap_codes: set[float]
) -> list[list[float]]:
    """Read each column of counts. An error in one offers to keep only the sound others."""
    sound = [c.choice for c in series if not strays(c) and any(map(readings, c.cells))]
    values = []
    for column in series:
        others = [choice for choice in sound if choice != column.choice]
        values.append(to_counts(column, decimal, gap_codes, others))
    return values


def _one_row_for_each_time(
    counts: pd.DataFrame, table: _Table, repeats: str | None
) -> pd.DataFrame:
    """Sort the rows. Those that share a time go to different series, or are combined or refused."""
    if repeats is None:
        possible_labels = [] if table.across else table.columns
        refuse_repeats(counts.index, table.times, table.labels, possible_labels)
    if table.labels:
        return widened(counts, table.labels, repeats)
    return combined(counts, repeats)
