"""Choose a table's header, from among the lines above its numbers."""

import re
from typing import NamedTuple

from .cells import Choice, Row, count_filled, is_value, names_notes, names_time, tidy
from .refusals import Refusal
from .row_checks import check_rows as check_rows  # released from this module
from .row_checks import offer_as_they_stand

_ANY_DELIMITER = re.compile(r" ?[,;] ?| ")


class _Body(NamedTuple):
    """The rows of data that a header has to fit."""

    rows: list[Row]
    width: int  # how many columns need a heading
    delimiter: str | None


def named_header(
    rows: list[Row], wanted: list[Choice], delimiter: str | None
) -> tuple[list[str], list[Row]]:
    """Find the line that holds the headings asked for. Return it, and the rows below it.

    If there is no such line, return [] and all the rows.
    """
    names = {tidy(choice).lower() for choice in wanted if isinstance(choice, str)}
    if not names:
        return [], rows
    for i, row in enumerate(rows):
        if names <= {cell.lower() for cell in row.cells}:
            below = rows[i + 1 :]
            header = _header_over(row, below, delimiter)
            if header:
                return header, _until_next_table(row, names, below)
    return [], rows


def _header_over(row: Row, below: list[Row], delimiter: str | None) -> list[str]:
    """Return the row's headings, or [] if it is only a sentence that has those words in it."""
    data = [line for line in below if line.is_data]
    if not data:
        return row.cells
    body = _Body(data, max(len(line.cells) for line in data), delimiter)
    header = _headings(row, body)
    if delimiter == " " and not _lines_up(header, body):
        return []
    return header


def _until_next_table(head: Row, names: set[str], below: list[Row]) -> list[Row]:
    """Stop where another table begins: one of the headings returns, without the others."""
    places = [i for i, cell in enumerate(head.cells) if cell.lower() in names]
    for end, row in enumerate(below):
        returns = [row.at(i) == head.at(i) for i in places]
        if any(returns) and not all(returns) and not row.is_data:
            return below[:end]
    return below


def find_header(
    above: list[Row],
    below: list[Row],
    numeric: list[int],
    delimiter: str | None,
    lenient: bool,
) -> list[str]:
    """Return the name of each column, or [] if the lines above the body give none.

    `numeric` lists the columns that hold values, counted from 0. `lenient` is true if the
    caller has chosen the columns, so that the header need not fit all the others.
    """
    data = [row for row in below if row.is_data]
    if not data:  # a header needs some rows to be measured against
        data = below
    body = _Body(data, numeric[-1] + 1, delimiter)
    header = _header_naming_time(above, body, numeric, lenient)
    return header or _header_of_words(above, body, numeric)


def _candidates(above: list[Row]) -> tuple[list[Row], list[Row]]:
    """Return the last two plain lines, in order, and the comments, nearest first.

    Units may lie under the header and a title over it, and it may itself be a comment.
    """
    plain = [row for row in above if not row.comment]
    comments = [row for row in reversed(above) if row.comment]
    return plain[-2:], comments


def _header_naming_time(
    above: list[Row], body: _Body, numeric: list[int], lenient: bool
) -> list[str]:
    """Look for a line with Year, Day or the like over one of the first two numeric columns."""
    plain, comments = _candidates(above)
    for row in plain + comments:
        names = _headings(row, body)
        has_time = any(map(names_time, _headings_over(numeric[:2], names)))
        if not has_time or count_filled(names) < 2:
            continue
        if _lines_up(names, body) and len(names) >= body.width:
            return names
        if lenient:
            if body.delimiter != " ":
                return names
        elif row is above[-1] and not row.comment and names_time(names[0]):
            # This is surely the header, so it must not be passed over in silence.
            raise _misfit(row, names, body, numeric)
    return []


def _misfit(row: Row, names: list[str], body: _Body, numeric: list[int]) -> Refusal:
    """Make the error for a header with too many headings, or too few."""
    uneven = (line for line in body.rows if len(line.cells) != len(names))
    example = next(uneven, body.rows[0])
    # Headings that were cut at spaces may be in pieces, so offer the columns by number.
    usable_names = [] if body.delimiter == " " else names
    return Refusal(
        f"{row.place} has {len(names)} headings, but {example.place.lower()} "
        f"has {len(example.cells)} cells. Give each column one heading, and put "
        'any heading or number that holds the delimiter in quotes: "1,234".',
        offer_as_they_stand(usable_names, numeric),
    )


def _header_of_words(above: list[Row], body: _Body, numeric: list[int]) -> list[str]:
    """Look for a line that has a heading over some column of counts.

    The last two plain lines are tried, the nearer first, and only then a comment. With no
    word such as Year to go by, any comment but the nearest is taken for a mere remark.
    """
    plain, comments = _candidates(above)
    count_columns = numeric[1:]  # the first column of values stands in for the times
    for row in plain[::-1] + comments[:1]:
        names = _headings(row, body)
        if row.comment and not _comment_could_be_header(names, body):
            continue
        over_counts = _headings_over(count_columns, names)
        if not over_counts:
            continue
        if is_value(names[0]):  # a line that begins with a number or a date is like data
            continue
        # Units, such as "(kg)", lie under the header. They serve as one only for want of
        # a second plain line.
        only_units = all(name.startswith(("(", "[")) for name in over_counts)
        if only_units and len(plain) > 1:
            continue
        # Commas inside numbers, as in 1,234, make the rows wider than their header. So a
        # short line just above them is accepted, for `check_rows` to report that fault.
        may_be_short = body.delimiter == "," and row is above[-1]
        if (len(names) >= body.width or may_be_short) and _lines_up(names, body):
            return names
    return []


def _comment_could_be_header(names: list[str], body: _Body) -> bool:
    """Is it cut into words as the table is, and by something plainer than spaces?"""
    if body.delimiter == " " or len(names) != len(body.rows[0].cells):
        return False
    return all(name[:1].isalpha() for name in names)


def _headings_over(columns: list[int], names: list[str]) -> list[str]:
    """Return the headings of those of the columns that have one."""
    return [names[i] for i in columns if i < len(names) and names[i]]


def _headings(row: Row, body: _Body) -> list[str]:
    """Read a row as a header, so that each heading stands over its own column."""
    names = row.cells
    if len(names) == 1:  # perhaps typed with another delimiter than the numbers have
        parts = _ANY_DELIMITER.split(names[0])
        if len(parts) == body.width and names_time(parts[0]):
            names = parts
    if _has_row_names(names, body):
        return ["", *names]
    return names


def _has_row_names(names: list[str], body: _Body) -> bool:
    """Does each row begin with a name that has no heading, as R's write.table leaves it?"""
    one_short = all(len(row.cells) == len(names) + 1 for row in body.rows)
    if not (body.delimiter and all(names) and one_short):
        return False
    if all(row.quoted for row in body.rows):
        return True
    # Without R's quotes, the extra cell could be a note, or half of a number such as 30,5.
    if body.delimiter == "," or len(names) < 2 or body.width <= len(names):
        return False
    numbered = all(row.at(0) in (str(i), str(i + 1)) for i, row in enumerate(body.rows))
    return numbered or not names_time(names[0])


def _lines_up(names: list[str], body: _Body) -> bool:
    """Is there no spare heading, other than Notes? One shows a title or heading cut in pieces."""
    lengths = {len(row.cells) for row in body.rows}
    if body.delimiter == " " and lengths != {len(names)}:
        spare = names[body.width :]
    else:
        spare = [name for name in names[max(lengths) :] if name]
    return not spare or names_notes(spare[0])
