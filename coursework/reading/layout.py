"""Find the table among a file's rows, passing over titles, comments and footnotes."""

import re
from collections import Counter
from itertools import pairwise

from .cells import Column, Row, is_date, is_gap, is_value, is_words, names_time
from .headers import check_rows, find_header

_SUMMARY = re.compile(r"(?i)(grand )?(total|sum|mean|average|median|min|max|sd)s?\b")
_MARKED = re.compile(r"(?i)(ca?\.? ?|[^\w\s] ?)?\d[\d.,]*[^\s\d]{0,2}")


def find_columns(rows: list[Row], delimiter: str | None) -> list[Column]:
    """Return those columns of the table that hold anything."""
    rows = [row for row in rows if not all(map(is_gap, row.cells))]
    if turned := _turned(rows):
        rows, delimiter = turned, None
    numeric = _numeric_columns(rows)
    first = _first_row(rows, numeric)
    header = find_header(rows[:first], rows[first:], numeric, delimiter)
    body = _body(rows[first:], numeric, header)
    check_rows(body, header, numeric, delimiter)
    names = header or [""] * max(len(row.cells) for row in body)
    places = [row.place for row in body]
    cells = [[row.at(i) for row in body] for i in range(len(names))]
    columns = [Column(i + 1, name, cells[i], places) for i, name in enumerate(names)]
    return [column for column in columns if not all(map(is_gap, column.cells))]


def _turned(rows: list[Row]) -> list[Row]:
    """Turn a table whose times run across the page. Return [] if they do not."""
    table = [row for row in rows if row.is_data]
    if len(table) < 2 or not all(is_words(row.at(0)) for row in table[1:]):
        return []
    corner, *times = table[0].cells
    if any(map(is_words, times)):
        return []
    if corner and not names_time(corner):
        if not _could_be_turned(rows, table):
            return []
        if not all(
            is_date(time) or re.fullmatch(r"(1[5-9]|2[01])\d\d", time) for time in times
        ):
            raise ValueError(
                f"{table[0].place} could be times that run across the page. If it is, write "
                f"Year or Day in place of {corner!r}. If not, add a header."
            )
        table[0] = table[0]._replace(cells=["Year", *times])
    for row in table:
        if len(row.cells) != len(times) + 1:
            raise ValueError(f"{row.place} does not have one cell for each of the times.")
    turned = enumerate(zip(*(row.cells for row in table), strict=True), 1)
    return [Row(f"Column {i}", list(cells)) for i, cells in turned if any(cells)]


def _could_be_turned(rows: list[Row], table: list[Row]) -> bool:
    """Is there no header, a different label on each row, and a first row that rises?"""
    times = table[0].cells[1:]
    above = [row for row in rows[: rows.index(table[0])] if any(row.cells[1:])]
    rising = all(
        a.isdecimal() and b.isdecimal() and int(a) < int(b) for a, b in pairwise(times)
    )
    return (
        len(times) > 2
        and (rising or all(map(is_date, times)))
        and len({row.at(0) for row in table}) == len(table)
        and not any(len(row.cells) >= len(times) for row in above)
    )


def _numeric_columns(rows: list[Row]) -> list[int]:
    """Find the columns that mostly hold values. The first is one that most rows fill."""
    table = [row.cells for row in rows if row.is_data]
    if not table:
        seen = f" {rows[-1].place} reads {' '.join(rows[-1].cells)[:60]!r}." if rows else ""
        raise ValueError(
            f"No line holds both a time and a count, as numbers.{seen} "
            "A date needs its year, and a time of day its date, as in 2024-03-01 09:00."
        )
    values = Counter(i for cells in table for i, c in enumerate(cells) if is_value(c))
    words = Counter(i for cells in table for i, c in enumerate(cells) if is_words(c))
    reached = Counter(i for cells in table for i in range(len(cells)))
    numeric = [i for i in values if values[i] >= words[i] and 2 * reached[i] > len(table)]
    lead = min((i for i in numeric if 2 * values[i] > len(table)), default=min(values))
    return sorted({lead, *(i for i in numeric if i > lead)})


def _has_counts(row: Row, numeric: list[int]) -> bool:
    cells = [row.at(i) for i in numeric[1:]]
    return any(map(is_value, cells)) and not any(map(is_words, cells))


def _annotated(row: Row, numeric: list[int]) -> bool:
    """Is this a row of numbers with marks on them, such as c.1902 and ~5?"""
    time, *counts = (row.at(i) for i in numeric)
    return all(map(_MARKED.fullmatch, [time, *filter(is_words, counts)])) and any(counts)


def _first_row(rows: list[Row], numeric: list[int]) -> int:
    """Find the first sound row, then take in any gappy or mistyped ones just above it."""
    led = [not row.comment and is_value(row.at(numeric[0])) for row in rows]
    sound = (i for i, row in enumerate(rows) if led[i] and _has_counts(row, numeric))
    first = next(sound, led.index(True))
    for i in reversed(range(first)):
        if rows[i].comment:
            continue
        # Series may be headed by numbers, but then no digit stands over the times.
        mistyped = _has_counts(rows[i], numeric) and not _heads_times(rows[i], numeric)
        if not (led[i] or mistyped or _annotated(rows[i], numeric)):
            break
        first = i
    years = [re.fullmatch(r"\d{4}(\.0)?", row.at(0)) for row in rows[first + 1 :]]
    return first + bool(_numbered(rows[first].cells) and years and all(years))


def _heads_times(row: Row, numeric: list[int]) -> bool:
    heading = row.at(numeric[0])
    if not heading:
        return _numbered(row.cells[1:])
    return is_words(heading) and not re.search(r"\d", heading) or names_time(heading)


def _numbered(cells: list[str]) -> bool:
    """Is this the header that pandas gives to columns without names?"""
    return cells == [str(i) for i in range(len(cells))]


def _body(rows: list[Row], numeric: list[int], header: list[str]) -> list[Row]:
    """Drop comments, repeats of the header, and the footnotes and totals at the end."""
    rows = [row for row in rows if not row.comment and row.cells != header]
    while len(rows) > 1 and not is_value(time := rows[-1].at(numeric[0])):
        opening = next(cell for cell in rows[-1].cells if cell)
        mistyped = _has_counts(rows[-1], numeric) or re.match(r"\d\S*$", time)
        if (mistyped or _annotated(rows[-1], numeric)) and not _SUMMARY.match(opening):
            break
        rows.pop()
    return rows
