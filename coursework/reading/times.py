"""Read the column of times, whether it holds numbers, dates or times since a start."""

import re
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pandas as pd

from .cells import DURATION, Column, is_gap
from .dates import forms, to_dates, to_hours, to_times
from .numbers import strays, to_numbers
from .time_column import find_times as find_times  # released from this module
from .time_column import holds_dates, holds_durations
from .time_column import instead as instead  # released from this module

_EXCEL_DATE = re.compile(r"[1-6]\d{4}([.,]\d+)?")  # as a count of days: 1927 to 2091
_EXCEL_DAY_ZERO = datetime(1899, 12, 30)
_EXCEL_LONG_DURATION = re.compile(r"^1900-01-(\d\d) ")  # 26:45 is 1900-01-01 02:45
_YEAR_AND_WEEK = re.compile(r"((?:1[89]|20)\d\d)(?:-|(?=\d\d$))(\d\d?)$")  # 2020-9, 202009
_YEAR_AND_MONTH = re.compile(r"((?:1[89]|20)\d\d)(0[1-9]|1[0-2])")  # 202012
_SEASON = re.compile(r"(?P<start>\d{4})[-/–](?:\d\d)?(?P<end>\d\d)")  # 1990/91, 1990-1991
_NEW_CENTURY_DROP = 80  # a two-digit year that falls by more has passed 99
_LARGEST_EXACT = 2**53  # beyond this, a float cannot hold every integer
_OMIT = "To leave out such rows"


def read_times(
    column: Column, mark: str, dayfirst: bool | None, date_format: str | None, unit: str
) -> pd.Index:
    """Read the times as numbers, and as integers if they are all whole.

    `mark` is the decimal mark, and `unit` is "years" or "days".
    """
    _refuse_gaps(column)
    column = _respell_weeks(column)
    column = _respell_excel_durations(column)
    column = _respell_seasons(column)
    if not date_format:
        column = _respell_months(column)

    if _holds_excel_dates(column):
        days = to_numbers(column, mark, {})
        times = to_times([_EXCEL_DAY_ZERO + timedelta(day) for day in days], unit)
    elif date_format or holds_dates(column):
        times = to_times(to_dates(column, dayfirst, date_format), unit)
    elif holds_durations(column):
        times = _elapsed_times(column, unit)
    else:
        times = _plain_times(column, mark)
    whole = all(t.is_integer() and abs(t) < _LARGEST_EXACT for t in times)
    return times.astype(int) if whole else times


def _refuse_gaps(column: Column) -> None:
    for i, cell in enumerate(column.cells):
        if is_gap(cell):
            omit = {_OMIT: {"missing": [str(cell)]}}
            raise column.fault(i, "leaves that row's counts without a time.", omit)


def _respell_weeks(column: Column) -> Column:
    """Under a heading such as Week, 2020-09 is not September: write it as 2020-W09."""
    if "week" not in column.name.lower():
        return column
    cells = []
    for cell in column.cells:
        week = _YEAR_AND_WEEK.match(cell)
        cells.append(_YEAR_AND_WEEK.sub(r"\1-W\2", cell) if week else cell)
    return replace(column, cells=cells)


def _respell_excel_durations(column: Column) -> Column:
    """Excel dates 26:45 hours in January 1900. Write it as a day and a time, 01.02:45."""
    if not any(map(DURATION.fullmatch, column.cells)):
        return column
    cells = [_EXCEL_LONG_DURATION.sub(r"\1.", cell) for cell in column.cells]
    return replace(column, cells=cells)


def _respell_seasons(column: Column) -> Column:
    """Date each of the winters 1990/91, 1991/92 and so on by the year in which it began."""
    years = []
    for cell in column.cells:
        season = _SEASON.fullmatch(cell)
        if not season or (int(season["start"]) + 1) % 100 != int(season["end"]):
            return column
        years.append(season["start"])
    return replace(column, cells=years)


def _respell_months(column: Column) -> Column:
    """As numbers, 202012 and 202101 would be far apart. Write them as 2020-12 and 2021-01."""
    months = []
    for cell in column.cells:
        month = _YEAR_AND_MONTH.fullmatch(cell)
        if not month:
            return column
        months.append(f"{month[1]}-{month[2]}")
    return replace(column, cells=months)


def _holds_excel_dates(column: Column) -> bool:
    return "date" in column.name.lower() and all(map(_EXCEL_DATE.fullmatch, column.cells))


def _elapsed_times(column: Column, unit: str) -> pd.Index:
    hours = to_hours(column)
    if unit == "days":
        return pd.Index(hours, name="Days") / 24
    return pd.Index(hours, name="Hours")


def _plain_times(column: Column, mark: str) -> pd.Index:
    """Read numbers. Any other cell may be a date in an unknown form, or a mark for a gap."""
    _refuse_short_years(column)
    offers = forms(column.cells) | {_OMIT: {"missing": strays(column)}}
    return pd.Index(to_numbers(column, mark, offers), name=column.name or "Time")


def _refuse_short_years(column: Column) -> None:
    """Sorted as numbers, the years 98, 99, 00, 01 would put the end before the beginning."""
    short = all(re.fullmatch(r"\d\d?", cell) for cell in column.cells)
    if not (short and "year" in column.name.lower()):
        return
    steps = np.diff([int(cell) for cell in column.cells])
    if (steps < -_NEW_CENTURY_DROP).any():
        raise column.fault(
            int(steps.argmin()) + 1,
            "looks like a year without its century.",
            {"If 99 is 1999 and 00 is 2000": {"date_format": "%y"}},
        )
