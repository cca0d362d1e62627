"""Find the table among a file's rows, passing over titles, comments and footnotes.

Throughout, `numeric` lists the columns that hold values, counted from 0. Until the column of
times is settled, the first of them stands in for it and the others for the counts.
"""

import re
import warnings
from collections import Counter

from .cells import (
    FAULT,
    Choice,
    Column,
    Row,
    columns_of,
    is_value,
    is_words,
    names_time,
    picked,
)
from .dates import forms
from .headers import find_header, named_header
from .refusals import CALLER_LEVEL, Options, Refusal
from .row_checks import check_rows

_SUMMARY = re.compile(r"(?i)(grand )?(total|sum|mean|average|median|min|max|sd)s?\b")
# A number, perhaps with a mark before or after it: c.1902, ~5, 12*
_MARKED_NUMBER = re.compile(r"(?i)(ca?\.? ?|[^\w\s] ?)?\d[\d.,]*[^\s\d]{0,2}")
_MISTYPED_TIME = re.compile(r"\d\S*$")  # one word that begins with a digit, such as 19O2
_YEAR = re.compile(r"\d{4}(\.0)?")


def find_columns(
    rows: list[Row], delimiter: str | None, time: Choice | None, chosen: list[Choice]
) -> list[Column]:
    """Return those columns of the table that hold anything.

    `time` and each of `chosen` is a heading, or a column's number counted from 1. `time`
    matters here only if some columns were chosen.

    A caller who chooses columns is saying that the others do not matter. So the table is
    looked for in the chosen ones and the times alone, if all of those can be located. The
    header then need not fit the other columns, and rows of the wrong length are forgiven
    where they would otherwise be refused.
    """
    wanted = chosen if time is None else [time, *chosen]
    header: list[str] = []
    focus: set[int] = set()  # the only columns to search; if it is empty, search them all
    if chosen:
        # If some line holds the wanted headings, keep only the rows of its own table.
        header, rows = named_header(rows, wanted, delimiter)
        focus = _columns_in_focus(rows, header, wanted, time)
    searched = [_blanked_outside(focus, row) for row in rows] if focus else rows

    numeric = _numeric_columns(searched)
    first = _first_row(searched, numeric)
    above, below = rows[:first], rows[first:]
    if not header:
        header = find_header(above, below, numeric, delimiter, lenient=bool(chosen))
    _warn_of_row_left_out(above, header, numeric)

    body = [row for row in below if not row.comment and row.cells != header]
    if focus:
        body = _less_other_matter(body, searched, numeric)
    body = _less_footnotes(body, numeric)

    # A column with no heading can still be chosen, by its number.
    columns = _columns(header, body, keep_unheaded=bool(chosen))
    taken = _indexes(wanted, columns) if chosen else []
    # Refuse, or warn of, any row whose counts seem to have shifted into the wrong columns.
    check_rows(body, header, numeric, delimiter, taken)
    return [column for column in columns if not column.is_empty]


def _columns(header: list[str], body: list[Row], keep_unheaded: bool) -> list[Column]:
    """Cut the body into columns. Those past the end of a header are dropped, unless kept."""
    width = max(len(row.cells) for row in body)
    if keep_unheaded or not header:
        header = header + [""] * (width - len(header))
    return columns_of(header, body)


def _indexes(wanted: list[Choice], columns: list[Column]) -> list[int]:
    """Say where the wanted columns are, counting from 0. Any not found are passed over."""
    return [column.index for choice in wanted for column in picked(choice, columns)]


# Looking only at the chosen columns


def _columns_in_focus(
    rows: list[Row], header: list[str], wanted: list[Choice], time: Choice | None
) -> set[int]:
    """Locate the wanted columns and the times. The set is empty unless all can be found."""
    width = max((len(row.cells) for row in rows), default=0)
    focus = set(_indexes(wanted, columns_of(header or [""] * width, [])))
    if len(focus) < len(set(wanted)):
        return set()
    if time is not None:
        return focus  # it is among those wanted
    times = {i for i, name in enumerate(header) if names_time(name)}
    return focus | times if times else set()


def _blanked_outside(focus: set[int], row: Row) -> Row:
    """Empty a row's other cells. Words there no longer mark the row as a line of prose."""
    cells = [cell if i in focus else "" for i, cell in enumerate(row.cells)]
    return row._replace(cells=cells, prose=False)


def _less_other_matter(
    body: list[Row], searched: list[Row], numeric: list[int]
) -> list[Row]:
    """Drop the lines that have neither a time nor a count in the columns searched."""
    places = {
        row.place
        for row in searched
        if any(map(is_value, row.cells)) or _has_marked_numbers(row, numeric)
    }
    return [row for row in body if row.place in places]


# Which columns hold values


def _numeric_columns(rows: list[Row]) -> list[int]:
    """Find the columns that mostly hold values. The first is one that most rows fill."""
    data = [row for row in rows if row.is_data]
    if not data:
        raise _no_table(rows)

    # For each column, how many rows reach it, how many have a value there, and how many words
    reached: Counter[int] = Counter()
    values: Counter[int] = Counter()
    words: Counter[int] = Counter()
    for row in data:
        for i, cell in enumerate(row.cells):
            reached[i] += 1
            if is_value(cell):
                values[i] += 1
            elif is_words(cell):
                words[i] += 1

    half = len(data) / 2
    numeric = [i for i in sorted(values) if values[i] >= words[i] and reached[i] > half]
    well_filled = [i for i in numeric if values[i] > half]
    first = min(well_filled or values)
    return [first] + [i for i in numeric if i > first]


def _no_table(rows: list[Row]) -> Refusal:
    """Make the error for a file with no row of data. Its dates may be in an unknown form."""
    rows = [row for row in rows if any(row.cells) and not row.comment]
    with_value = [row for row in rows if any(map(is_value, row.cells))]
    message = "No line holds two numbers, or a number and a date in a known form."
    if rows:
        example = with_value[0] if with_value else rows[-1]
        message += f" {example.place} reads {' '.join(example.cells)[:60]!r}."
    return Refusal(message, _offer_date_formats(with_value))


def _offer_date_formats(rows: list[Row]) -> dict[str, Options]:
    """Offer the formats of the first column of words that could be dates."""
    for cells in zip(*(row.cells for row in rows), strict=False):
        if all(map(is_words, cells)):
            offers = forms(list(cells))
            if offers:
                return offers
    return {}


def _has_counts(row: Row, numeric: list[int]) -> bool:
    """Is there a value where the counts should be, and no words?"""
    cells = [row.at(i) for i in numeric[1:]]
    return any(map(is_value, cells)) and not any(map(is_words, cells))


def _has_marked_numbers(row: Row, numeric: list[int]) -> bool:
    """Is this a row of numbers with marks on them, such as c.1902 and ~5?"""
    time, *counts = (row.at(i) for i in numeric)
    worded = [cell for cell in counts if is_words(cell)]
    return any(counts) and all(map(_MARKED_NUMBER.fullmatch, [time, *worded]))


# Where the table begins


def _first_row(rows: list[Row], numeric: list[int]) -> int:
    """Find the first sound row, then take in any gappy or mistyped ones just above it."""
    timed = [i for i, row in enumerate(rows) if _has_time(row, numeric)]
    sound = (i for i in timed if _has_counts(rows[i], numeric))
    first = next(sound, timed[0])
    for i in reversed(range(first)):
        if rows[i].comment:
            continue
        if not _belongs_to_body(rows[i], numeric):
            break
        first = i
    if _is_pandas_header(rows[first], rows[first + 1 :]):
        return first + 1
    return first


def _has_time(row: Row, numeric: list[int]) -> bool:
    return not row.comment and is_value(row.at(numeric[0]))


def _belongs_to_body(row: Row, numeric: list[int]) -> bool:
    """Is this row, just above the sound ones, more data rather than a header or a title?"""
    if _has_time(row, numeric) or _has_marked_numbers(row, numeric):
        return True
    return _has_counts(row, numeric) and not _is_header_of_numbers(row, numeric)


def _is_header_of_numbers(row: Row, numeric: list[int]) -> bool:
    """Tell a header such as Day,1,2,3 from counts whose time is mistyped, as in 19O2,1,2,3."""
    over_times = row.at(numeric[0])
    if not over_times:
        return _counts_from_zero(row.cells[1:])
    if FAULT.match(over_times):
        return False
    if names_time(over_times):
        return True
    return is_words(over_times) and not re.search(r"\d", over_times)


def _is_pandas_header(row: Row, below: list[Row]) -> bool:
    """Is this 0,1,2 a header, rather than the counts at time 0? It is if years follow."""
    if not (below and _counts_from_zero(row.cells)):
        return False
    return all(_YEAR.fullmatch(line.at(0)) for line in below)


def _counts_from_zero(cells: list[str]) -> bool:
    """Are these 0, 1, 2 and so on, as pandas heads columns that have no names?"""
    return cells == [str(i) for i in range(len(cells))]


def _warn_of_row_left_out(above: list[Row], header: list[str], numeric: list[int]) -> None:
    """Say so if a line between the header and the body holds counts."""
    plain = [row for row in above if not row.comment]
    if len(plain) < 2 or plain[-2].cells != header:
        return
    between = plain[-1]
    if between.cells != header and _has_counts(between, numeric):
        warnings.warn(
            f"{between.place} has counts but no time, so it was left out.",
            stacklevel=CALLER_LEVEL + 3,  # here, find_columns and _table_down
        )


# Where the table ends


def _less_footnotes(rows: list[Row], numeric: list[int]) -> list[Row]:
    """Drop the notes and totals at the end. The first row is always kept."""
    end = len(rows)
    if _ends_in_total(rows, numeric):
        end -= 1
    while end > 1 and _is_footnote(rows[end - 1], numeric):
        end -= 1
    return rows[:end]


def _ends_in_total(rows: list[Row], numeric: list[int]) -> bool:
    """Is the last row a total, even if the times were added up too?

    It is not if another row shares its label or its time: Total is then a series.
    """
    if len(rows) < 2:
        return False
    *others, last = rows
    if last.at(0).lower() not in ("total", "sum"):
        return False
    time = numeric[0]
    return not any(
        row.at(0) == last.at(0) or row.at(time) == last.at(time) for row in others
    )


def _is_footnote(row: Row, numeric: list[int]) -> bool:
    """Is this last row a note or a summary? A mistyped row is kept, to be refused later."""
    time = row.at(numeric[0])
    if is_value(time):
        return False
    opening = next((cell for cell in row.cells if cell), "")
    if _SUMMARY.match(opening):
        return True
    return not (
        _has_counts(row, numeric)
        or _MISTYPED_TIME.match(time)
        or _has_marked_numbers(row, numeric)
    )
