"""Decide which column holds the times."""

import re
import warnings

import numpy as np

from .cells import DURATION, Column, is_date, is_value, names_time, rough_value
from .refusals import CALLER_LEVEL, Options, Refusal

# Headings that can mean a time, but beside another column of times may well be a series
_MAY_BE_COUNTS = re.compile(r"(?i)(t|winter|an|ar|tag)\b")
# A word for a time anywhere in a heading, as in "Study day", but not "Eggs per day" or "Eggs/day"
_TIME_WORD = re.compile(
    r"(?i)(?<![a-z])(?<!per.)(?<!/)(year|month|week|day|hour|minute|time|date)s?(?![a-z])"
)
# No heading, or the one that pandas gives a column that had none
_NO_HEADING = re.compile(r"(?i)|unnamed: \d+")
# Those, and others that row numbers are given: ...1 and X.1 by R; #, No. or ID by people
_ROW_NUMBER_HEADING = re.compile(
    r"(?i)|unnamed: \d+|\.\.\.\d|x(\.?\d)?|#|no\.?|id|index|row ?(names?)?"
)
_COMPACT_DATE = re.compile(r"[12]\d{3}[01]\d[0-3]\d")  # 20200325
_EARLIEST_YEAR = 1500
_LATEST_YEAR = 2200
_LONGEST_USUAL_STEP = 5  # in years, between one census and the next
_MOST_OFFERED = 4  # columns, when nothing marks any as the times


def find_times(columns: list[Column], chosen: Column | None) -> tuple[Column, list[Column]]:
    """Return the column of times, and the others less row numbers and other times."""
    timed = _headed_as_times(columns)
    if chosen:
        times = chosen
        _warn_if_it_restarts(chosen, timed)
    elif timed:
        times = _joined_dates(timed) or _best_headed(timed, columns)
    else:
        times = _guess_from_values(columns)

    surely_times = [c for c in timed if not _MAY_BE_COUNTS.match(c.name)]
    has_header = any(column.name for column in columns)
    others = []
    for column in columns:
        if column.number == times.number or column in surely_times:
            continue
        if column.number < times.number and _is_index(column, has_header):
            continue
        others.append(column)
    return times, others


def instead(columns: list[Column]) -> dict[str, Options]:
    """Offer each of these as the column of times."""
    offers: dict[str, Options] = {}
    for column in columns:
        first = str(column.cells[0])
        when = f"If the times are in column {column.number}, from {first!r}"
        offers[when] = {"time": column.choice}
    return offers


def _warn_if_it_restarts(chosen: Column, timed: list[Column]) -> None:
    """Say so if the chosen week, month or day goes back when a column of years goes on."""
    years = [c for c in timed if c.name.lower() == "year" and len(set(c.cells)) > 1]
    if not years or chosen.name.lower() not in ("week", "month", "day"):
        return
    goes_back = _steps(chosen) < 0
    new_year = _steps(years[0]) > 0
    if (goes_back & new_year).any():
        warnings.warn(
            f"{chosen.name} starts again each year. Leave out time= to join the two.",
            stacklevel=CALLER_LEVEL + 3,  # here, find_times and _table_down
        )


# Going by the headings


def _headed_as_times(columns: list[Column]) -> list[Column]:
    """List the columns headed Year, Day or the like. A bare T counts only if none other is."""
    timed = [column for column in columns if names_time(column.name)]
    return [column for column in timed if column.name.lower() != "t"] or timed


def _joined_dates(timed: list[Column]) -> Column | None:
    """Join columns for the year and week; the year, month and perhaps day; or date and time."""
    by_name = {column.name.lower(): column for column in timed}
    names = set(by_name)
    if names == {"date", "time"} and any(":" in cell for cell in by_name["time"].cells):
        return _join([by_name["date"], by_name["time"]], " ")
    if names == {"year", "week"}:
        return _join([by_name["year"], by_name["week"]], "-W")
    if names == {"year", "month"}:
        return _join([by_name["year"], by_name["month"]], "-")
    if names == {"year", "month", "day"}:
        return _join([by_name["year"], by_name["month"], by_name["day"]], "-")
    return None


def _join(parts: list[Column], separator: str) -> Column:
    """Make one column of dates, which takes the number of its rightmost part."""
    rows = zip(*(part.cells for part in parts), strict=True)
    cells = [separator.join(row).strip() for row in rows]
    return Column(max(part.number for part in parts), "Date", cells, parts[0].places)


def _best_headed(timed: list[Column], columns: list[Column]) -> Column:
    """Choose among the columns headed as times, or refuse if two are as good."""
    # Each preference in turn narrows the field, unless it would leave nothing.
    timed = [column for column in timed if any(map(is_value, column.cells))] or timed
    timed = [column for column in timed if holds_dates(column)] or timed
    timed = [column for column in timed if not holds_durations(column)] or timed
    if len(timed) > 1:
        raise _several_times(timed, columns)
    return timed[0]


def _several_times(timed: list[Column], columns: list[Column]) -> Refusal:
    """Make the error for rival columns. A heading that repeats suggests a table in parts."""
    names = [column.name for column in timed]
    if len(set(names)) == len(names):
        return Refusal(f"Any of {names} could be the times.", instead(timed))
    numbers = [column.number for column in timed]
    first_part = [c.number for c in columns if numbers[0] < c.number < numbers[1]]
    return Refusal(
        f"Columns {numbers} all hold times. If the table is in parts, "
        "side by side, move them one below another.",
        {"To read the first part": {"time": numbers[0], "columns": first_part}},
    )


# Going by the values


def _guess_from_values(columns: list[Column]) -> Column:
    """Without a heading to go by, take dates or years, or else the first column if it will do."""
    columns = [column for column in columns if any(map(is_value, column.cells))]
    if holds_durations(columns[0]) and not any(map(_holds_dates_or_years, columns)):
        return columns[0]
    columns = [column for column in columns if not holds_durations(column)] or columns

    first = columns[0]
    if _holds_dates_or_years(first):
        return first
    return _later_times(first, columns[1:]) or _first_if_it_will_do(columns)


def _later_times(first: Column, later: list[Column]) -> Column | None:
    """Find dates or consecutive years further along. Refuse if a column only may be times."""
    rivals = [c for c in later if _TIME_WORD.search(c.name) and (_steps(c) > 0).all()]
    for column in later:
        steps = np.diff(np.sort(_rough_values(column)))
        if holds_dates(column):
            return column
        if not _holds_years(column):
            continue
        if (steps == 1).all():
            return column
        if (steps > 0).all() and np.median(steps) <= _LONGEST_USUAL_STEP:
            raise _either(first, column)
    if rivals:
        raise _either(first, rivals[0])
    return None


def _either(first: Column, rival: Column) -> Refusal:
    cause = f"Either {first.label} or {rival.label} could be the times."
    return Refusal(cause, instead([rival, first]))


def _first_if_it_will_do(columns: list[Column]) -> Column:
    """Take the first column if there is no header, or it is evenly spaced or unheaded.

    Under a header, row numbers will not do.
    """
    first = columns[0]
    evenly_spaced = _is_evenly_spaced(first)
    if not any(column.name for column in columns):
        return first
    if not _is_row_numbers(first) and (evenly_spaced or not first.name):
        return first
    if not first.name and len(columns) > 2:  # row numbers, with enough beside them to offer
        columns = columns[1:]
    raise Refusal(
        "No heading, such as Year, Day or Date, marks a column as the times.",
        instead(columns[:_MOST_OFFERED]),
    )


# What a column holds


def holds_dates(column: Column) -> bool:
    """Are at least half of the cells dates, or all of them like 20200325?"""
    if all(map(_COMPACT_DATE.fullmatch, column.cells)):
        return True
    dates = [cell for cell in column.cells if is_date(cell)]
    return len(dates) >= len(column.cells) / 2


def holds_durations(column: Column) -> bool:
    """Are most of the cells like 26:15?"""
    durations = [cell for cell in column.cells if DURATION.fullmatch(cell)]
    return len(durations) > len(column.cells) / 2


def _holds_years(column: Column) -> bool:
    numbers = [x for x in _rough_values(column) if not np.isnan(x)]
    return bool(numbers) and all(_EARLIEST_YEAR <= x <= _LATEST_YEAR for x in numbers)


def _holds_dates_or_years(column: Column) -> bool:
    return holds_dates(column) or _holds_years(column)


def _is_index(column: Column, has_header: bool) -> bool:
    """Is this the index that R, pandas or a spreadsheet puts on the left?"""
    if has_header and _NO_HEADING.fullmatch(column.name):
        return True
    return _is_row_numbers(column)


def _is_row_numbers(column: Column) -> bool:
    """Does it number the rows from 0 or 1, in any order, under a heading that suits that?"""
    if not _ROW_NUMBER_HEADING.fullmatch(column.name):
        return False
    from_zero = {str(i) for i in range(len(column.cells))}
    from_one = {str(i + 1) for i in range(len(column.cells))}
    return set(column.cells) in (from_zero, from_one)


def _is_evenly_spaced(column: Column) -> bool:
    steps = _steps(column)
    return len(steps) > 1 and np.allclose(steps, steps[0]) and steps[0] != 0


def _rough_values(column: Column) -> list[float]:
    return [rough_value(cell) for cell in column.cells]


def _steps(column: Column) -> np.ndarray:
    """Give the change from each row to the next, with NaN beside a cell that is no number."""
    return np.diff(_rough_values(column))
