"""Check that every row lines up under the header, so that no count is in the wrong column.

Throughout, `numeric` lists the columns that hold values, counted from 0, and `header` is []
if the table has none.
"""

import re
import warnings

from .cells import Choice, Row, is_value, is_words, names_notes, names_time, readings
from .refusals import CALLER_LEVEL, MOST_LISTED, Options, Refusal

# Two cells that may be the halves of one number. They are sought in a row joined by tabs.
_CUT_AT_COMMA = re.compile(r"\t\d{1,3}\t\d{3}(\.\d+)?(\t|$)")  # 1,234
_CUT_AT_SPACE = re.compile(
    r"\t([1-9]\d{0,2})\t(0\d\d)(\t|$)"
)  # 1 050: no count begins with 0


def check_rows(
    body: list[Row],
    header: list[str],
    numeric: list[int],
    delimiter: str | None,
    taken: list[int],
) -> None:
    """Refuse a row with too few cells or too many numbers: its counts may have shifted.

    `taken` lists the columns that the caller chose, if any, counted from 0. Then only a
    number or a note that was visibly cut in two is refused, and a mere doubt gives at most
    a warning.
    """
    _refuse_cut_numbers(body, header, delimiter, last=max(taken or numeric))
    if header:
        _refuse_cut_notes(body, header, numeric)
    doubt = _first_doubt(body, header, numeric)
    if not doubt:
        return
    if not taken:
        raise Refusal(doubt, offer_as_they_stand(header, numeric))

    uneven = len({len(row.cells) for row in body}) != 1
    # Even if every row is alike, the last column may have lost its decimals, as in 30,5.
    takes_last_column = max(taken) + 1 == len(header)
    may_be_cut = delimiter == "," and takes_last_column
    if uneven or may_be_cut:
        warnings.warn(
            f"{doubt} It has been read as it stands.",
            stacklevel=CALLER_LEVEL + 3,  # here, find_columns and _table_down
        )


def _refuse_cut_numbers(
    body: list[Row], header: list[str], delimiter: str | None, last: int
) -> None:
    """Look for 1,234 or 1 050 cut at the delimiter, as far along as column `last`."""
    usual_length = max(len(header), min(len(row.cells) for row in body))
    for row in body:
        joined = "\t".join(row.cells[: last + 2])  # the second half is in the next column
        if delimiter == " ":
            halves = _CUT_AT_SPACE.search(joined)
            if halves:
                raise ValueError(
                    f"{row.place}: '{halves[1]} {halves[2]}' looks like one number, but spaces "
                    "also separate the columns. Take the spaces out of the numbers."
                )
        elif delimiter == "," and len(row.cells) > usual_length:
            ends_in_note = is_words(row.at(usual_length - 1))
            if not ends_in_note and _CUT_AT_COMMA.search(joined):
                raise ValueError(_too_many_numbers(row))


def _refuse_cut_notes(body: list[Row], header: list[str], numeric: list[int]) -> None:
    """Look for a note such as `wet, windy` whose second half has pushed the counts along."""
    for row in body:
        if len(row.cells) > len(header) and any(is_words(row.at(i)) for i in numeric[1:]):
            raise ValueError(
                f"{row.place} has {len(row.cells)} cells under {len(header)} headings, and words "
                "where a count should be. Put any note that holds the delimiter in quotes."
            )


def _first_doubt(body: list[Row], header: list[str], numeric: list[int]) -> str:
    """Describe the first row with a count too few or too many; "" if there is none."""
    time = numeric[0]
    needed = _last_column_of_counts(body, header, numeric) + 1
    unheaded = [i for i in range(time + 1, len(header)) if not header[i]]
    for row in body:
        # A row that stops at its time has no counts to misplace.
        if time + 1 < len(row.cells) < needed and is_value(row.at(time)):
            return (
                f"{row.place} has {len(row.cells)} cells where others have {needed}, "
                "so it is not clear which count is missing. Write NA in its place."
            )
        spare = _overflow(row, header, numeric) + [row.at(i) for i in unheaded]
        if any(map(readings, spare)):
            return _too_many_numbers(row)
    return ""


def _last_column_of_counts(body: list[Row], header: list[str], numeric: list[int]) -> int:
    """Find it, allowing for a headed column that has a number in only a few rows."""
    headed = [i for i, name in enumerate(header) if name and not names_notes(name)]
    with_a_number = [i for i in headed if any(readings(row.at(i)) for row in body)]
    return max(numeric + with_a_number)


def _overflow(row: Row, header: list[str], numeric: list[int]) -> list[str]:
    """Return the cells past the table's right edge, where no number should be."""
    if not header:
        return [row.at(numeric[-1] + 1)]
    note_runs_on = is_words(row.at(len(header) - 1)) or is_words(row.at(len(header)))
    return [] if note_runs_on else row.cells[len(header) :]


def _too_many_numbers(row: Row) -> str:
    return (
        f"{row.place} has more numbers than the table has columns. Give each column a "
        'heading, and put any number that holds the delimiter in quotes: "1,234".'
    )


def offer_as_they_stand(header: list[str], numeric: list[int]) -> dict[str, Options]:
    """Offer the columns of numbers that are not times, by heading where that is unique."""
    times = [i for i, name in enumerate(header) if names_time(name)] or numeric[:1]
    choices: list[Choice] = []
    for i in numeric:
        if i in times:
            continue
        if not header:
            choices.append(i + 1)
        elif i < len(header) and header[i]:
            choices.append(header[i] if header.count(header[i]) == 1 else i + 1)
    return {"To read the cells where they stand": {"columns": choices[:MOST_LISTED]}}
