"""Tables with a row for each series, and the times across the page.

    Species,Site,1990,1991,1992
    Hare,North,30,47,70
    Lynx,North,4,6,9

The columns that do not stand under a time, here Species and Site, are called labels.
"""

import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from .cells import (
    Choice,
    Column,
    Row,
    columns_of,
    count_filled,
    is_date,
    is_gap,
    is_value,
    names_time,
    pick,
    picked,
    readings,
)
from .grouping import by_argument, series_name, telling_apart
from .refusals import Refusal

_YEAR = re.compile(
    r"(?:\[|[^\W\d]\D{0,11})?"  # perhaps a bracket or a short word: X1970, Count 1970
    r"(?P<year>(?:1[5-9]|2[01])\d\d)"  # 1500 to 2199
    r"(?:\.0|[*\]]| ?[(\[].*)?"  # perhaps a tail: 1970.0, 1970*, 1970 [YR1970]
)
# Day 7, week_2, Gen3
_UNIT_THEN_NUMBER = re.compile(
    r"(?i)(?P<unit>day|week|month|year|hour|gen\w*?)[ _.]?(?P<number>\d+)"
)
# 24 h, 1.5d
_NUMBER_THEN_UNIT = re.compile(r"(?i)(?P<number>[\d.]+) ?(?P<unit>h|hrs?|d|min)")
_LEADING_LABELS = 3  # how many are tried first, in naming the rows


class _Grid(NamedTuple):
    """A row of headings that could be times, and the rows of numbers beneath it."""

    head: Row
    unit: str  # such as "Year" or "Day"; empty if the times are bare numbers
    times: dict[int, str]  # by their place in the row, counted from 0
    body: list[Row]

    def is_left_of_times(self, column: Column) -> bool:
        return column.index < min(self.times)


def find_across(
    rows: list[Row], time: Choice | None, by: list[Choice], chosen: list[Choice]
) -> list[Column]:
    """Return the times, and then a column for each series. [] if the table is not so laid.

    `time`, `by` and `chosen` are what `read_counts` was given as time, by and columns.
    """
    grid = _find_grid([row for row in rows if not row.comment])
    if grid is None:
        return []
    columns = columns_of(grid.head.cells, grid.body)
    labels = [c for c in columns if c.index not in grid.times and not c.is_empty]
    if _is_ordinary_table(columns, labels, time):
        return []
    if not (_says_times(grid, labels) or _could_be_bare_times(grid, labels)):
        return []
    if not by and _could_run_either_way(grid, labels):
        raise _ask_which_way(grid, labels)

    naming = [pick(choice, labels) for choice in by] or _naming_labels(grid, labels)
    names = _row_names(grid.body, naming, chosen)
    _check_lengths(grid, names, chosen)
    return _transposed(grid, _time_heading(grid, labels), names)


# Finding the row of times


def _find_grid(rows: list[Row]) -> _Grid | None:
    """Find a row of times with nothing as wide above it.

    The first that says it holds times is taken, or failing that the first of bare numbers.
    """
    widest = 0
    first_bare = None
    for top, head in enumerate(rows):
        width = count_filled(head.cells)
        says_time = names_time(head.at(0))
        # A row such as Day,0,7,14 is plain enough to count even under a wider one.
        if width <= widest and not (says_time and width > 3):
            continue
        widest = max(width, widest)
        grid = _grid_under(head, rows[top + 1 :])
        if not _is_plausible(grid):
            continue
        if grid.unit or says_time:
            return grid
        if first_bare is None:
            first_bare = grid
    return first_bare


def _grid_under(head: Row, below: list[Row]) -> _Grid:
    """Take `head` for the times, passing over subheadings and rows with no counts."""
    unit, times = _times_in(head.cells)
    body = []
    for row in below:
        entries = [cell for cell in row.cells if not is_gap(cell)]
        if len(entries) > 1 and not all(is_gap(row.at(i)) for i in times):
            body.append(row)
    return _Grid(head, unit, times, body)


def _times_in(headings: list[str]) -> tuple[str, dict[int, str]]:
    """Return the unit ("" for bare numbers), and by its place each time among the headings."""
    values = {i: cell for i, cell in enumerate(headings) if is_value(cell)}
    if values and all(map(is_date, values.values())):
        # Having a unit marks these as surely times. Dates are read as years by default.
        return "Year", values

    years = _matches(headings, _YEAR)
    if len(years) > 1 and values.keys() <= years.keys():
        # Beside plain years, a heading such as "Change 2020" is a label.
        places = values or years
        return "Year", {i: years[i]["year"] for i in places}

    spans = _matches(headings, _UNIT_THEN_NUMBER, _NUMBER_THEN_UNIT)
    if spans and not values:
        unit = spans[min(spans)]["unit"]
        return unit, {i: span["number"] for i, span in spans.items()}
    return "", values


def _matches(cells: list[str], *patterns: re.Pattern[str]) -> dict[int, re.Match[str]]:
    """Return, by its place, the match of each cell that fits one of the patterns."""
    found = {}
    for i, cell in enumerate(cells):
        for pattern in patterns:
            if match := pattern.fullmatch(cell):
                found[i] = match
    return found


def _is_plausible(grid: _Grid) -> bool:
    """Are the times in order, with numbers beneath them that are not more of the same?"""
    if len(grid.times) < 2 or not grid.body:
        return False
    if not any(is_value(grid.body[0].at(i)) for i in grid.times):
        return False

    steps = _different_steps(list(grid.times.values()))
    if steps:
        rising = min(steps) > 0
        falling = max(steps) < 0
        if not (rising or (falling and grid.unit)):
            return False

    # Years under the first year suggest a table with no header, unless the steps are even.
    under_first = [row.at(min(grid.times)) for row in grid.body]
    if all(is_date(cell) or _YEAR.fullmatch(cell) for cell in under_first):
        return len(grid.times) > 2 and len(steps) <= 1
    return True


def _different_steps(cells: list[str]) -> set[float]:
    """Collect the differences between successive numbers. Dates give none."""
    # The decimal mark is not settled yet, so 1,125 may be 1125 or 1.125. Taking the
    # smaller keeps it in order between 1 and 1,25.
    numbers = [min(readings(cell).values()) for cell in cells if readings(cell)]
    return {later - earlier for earlier, later in pairwise(numbers)}


# Deciding whether the times do run across


def _is_numeric(label: Column) -> bool:
    return all(map(is_value, label.cells))


def _is_ordinary_table(
    columns: list[Column], labels: list[Column], time: Choice | None
) -> bool:
    """Is there a sign that the times run down the page after all?"""
    if any(_is_numeric(c) and names_time(c.name) for c in labels):
        return True  # a column for each year, with the days running down
    if any(c.name in c.cells for c in labels if c.name):
        return True  # what seemed a heading is a label, so there is no header
    if time is None:
        return False
    # `time=` settles it, unless it picks a label of words, as Day is in Day,0,7,14.
    return any(c not in labels or _is_numeric(c) for c in picked(time, columns))


def _time_in_corner(labels: list[Column]) -> str:
    """Return the first label's heading if it names a time, as in Day,0,7,14; else ""."""
    if labels and names_time(labels[0].name):
        return labels[0].name
    return ""


def _says_times(grid: _Grid, labels: list[Column]) -> bool:
    """Do the headings say that they are times, as 1990, "Day 7" and Day,0,7,14 all do?"""
    return bool(grid.unit or _time_in_corner(labels))


def _could_be_bare_times(grid: _Grid, labels: list[Column]) -> bool:
    """Bare numbers need to be three or more, with a label on their left and one of words."""
    if all(map(_is_numeric, labels)):
        return False
    return grid.is_left_of_times(labels[0]) and len(grid.times) > 2


def _could_run_either_way(grid: _Grid, labels: list[Column]) -> bool:
    """Bare numbers may not be times at all, and a lone label of numbers may be the times."""
    lone_numeric_label = len(labels) == 1 and _is_numeric(labels[0])
    return lone_numeric_label or not _says_times(grid, labels)


def _ask_which_way(grid: _Grid, labels: list[Column]) -> Refusal:
    """Make the error for a table whose times could run across the page or down it."""
    numeric = [c for c in labels if _is_numeric(c)]
    down = numeric[0].number if numeric else min(grid.times) + 1
    return Refusal(
        f"{grid.head.place} could be times that run across the page.",
        {
            "If it is": {"by": by_argument(_naming_labels(grid, labels))},
            f"If they run down column {down}": {"time": down},
        },
    )


# Turning the rows into series


def _naming_labels(grid: _Grid, labels: list[Column]) -> list[Column]:
    """Choose few labels that tell the rows apart: words if they will, and from the left."""
    worded = [c for c in labels if not _is_numeric(c)]
    preferred = [c for c in worded if grid.is_left_of_times(c)] or worded
    leading = preferred[:_LEADING_LABELS]
    for label in leading:
        if len(set(label.cells)) == len(grid.body):
            return [label]

    all_alike: list[object] = [None] * len(grid.body)
    together = telling_apart(all_alike, leading)
    if together:
        return together
    if not preferred:
        return telling_apart(all_alike, labels)
    first = preferred[0]
    others = [c for c in labels if c != first]
    return [first, *telling_apart(list(first.cells), others)]


def _row_names(body: list[Row], naming: list[Column], chosen: list[Choice]) -> list[str]:
    """Name each row by its `naming` labels, or by any cell of its own that was `chosen`."""
    names = [series_name([c.cells[i] for c in naming]) for i in range(len(body))]
    for choice in set(chosen) - set(names):
        holders = [i for i, row in enumerate(body) if choice in row.cells]
        if len(holders) == 1:
            names[holders[0]] = str(choice)
    return names


def _check_lengths(grid: _Grid, names: list[str], chosen: list[Choice]) -> None:
    """Refuse a row with too few counts or too many, unless only others were chosen."""
    for row, name in zip(grid.body, names, strict=True):
        if chosen and name not in chosen:
            continue
        too_short = len(row.cells) <= max(grid.times)
        too_long = any(map(is_value, row.cells[len(grid.head.cells) :]))
        if too_short or too_long:
            raise ValueError(f"{row.place} does not have one cell for each of the times.")


def _time_heading(grid: _Grid, labels: list[Column]) -> str:
    """Choose the name that the times will have, once they are a column."""
    corner_is_empty = len(labels) == 1 and not labels[0].name
    if corner_is_empty:
        return "Time"
    return _time_in_corner(labels) or grid.unit or "Time"


def _transposed(grid: _Grid, time_heading: str, names: list[str]) -> list[Column]:
    """Turn the grid on its side. Each count keeps its place, as in "Line 3, column 4"."""
    rows = []
    for i, time in grid.times.items():
        counts = [row.at(i) for row in grid.body]
        rows.append(Row(f"Column {i + 1}", [time, *counts]))
    times, *series = columns_of([time_heading, *names], rows)

    columns = [times]
    for column, row in zip(series, grid.body, strict=True):
        places = [f"{row.place}, {place.lower()}" for place in column.places]
        columns.append(replace(column, places=places))
    return columns
