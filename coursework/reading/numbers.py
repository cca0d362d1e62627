"""Settle a file's decimal mark, and turn its cells into numbers."""

import math
import re

from .cells import (
    FAULT,
    Choice,
    Column,
    Exact,
    is_gap,
    is_value,
    is_words,
    names_notes,
    readings,
)
from .refusals import MOST_LISTED, Options

_MARKS = {".": "point", ",": "comma"}
# The start of ~5, <10, c. 30, about 7 or 12 pairs, but not of 9:30; or of a formula
_NEARLY_A_NUMBER = re.compile(r"(?i)([~<>≈≤≥(=$£€]|ca?\.? ?|about )?[-+ ]*\d(?!\d?:\d\d)|=")
_USUAL_GAP_CODES = (-99, -999, -9999, -99999)

_Cell = tuple[Column, int]  # a column, and a row of it


def is_notes(column: Column) -> bool:
    """Tell a column of words from a column of numbers, however badly those were typed."""
    filled = [cell for cell in column.cells if not is_gap(cell)]
    if names_notes(column.name):
        return True
    if any(map(readings, filled)):
        return False
    nearly = [
        cell for cell in filled if _NEARLY_A_NUMBER.match(cell) and not is_value(cell)
    ]
    return len(nearly) <= len(filled) / 2


def decimal_mark(columns: list[Column], delimiter: str | None) -> str:
    """Let numbers that can be read only one way, such as 0,5 or 1,234.5, settle the rest."""
    proofs = _first_proofs(columns)
    if len(proofs) > 1:
        column, i = proofs[","]
        other, j = proofs["."]
        raise column.fault(
            i,
            f"has a decimal comma, but {other.cells[j]!r} ({other.places[j].lower()}) has a "
            "decimal point. Write every number in the same way.",
        )
    if not proofs:
        for column in columns:
            _refuse_ambiguous(column, delimiter)
    return "," if "," in proofs else "."


def _first_proofs(columns: list[Column]) -> dict[str, _Cell]:
    """For each decimal mark, find the first cell that is a number with that mark alone."""
    proofs: dict[str, _Cell] = {}
    for column in columns:
        for i, cell in enumerate(column.cells):
            values = readings(cell)
            if len(values) == 1:
                (mark,) = values
                proofs.setdefault(mark, (column, i))
    return proofs


def _refuse_ambiguous(column: Column, delimiter: str | None) -> None:
    """Refuse a number such as 1,234 or 1.234, whose value depends on the decimal mark."""
    has_whole = any(
        cell.isdecimal() and not isinstance(cell, Exact) for cell in column.cells
    )
    for i, cell in enumerate(column.cells):
        values = readings(cell)
        if len(set(values.values())) < 2:
            continue
        # Between commas, a column that runs 1.234, 2.500 is written to three places.
        if delimiter == "," and "," not in cell and not has_whole:
            continue
        raise column.fault(
            i,
            "is ambiguous, and no other number settles it.",
            {f"If it means {values[mark]:.10g}": {"decimal": mark} for mark in _MARKS},
        )


def to_numbers(column: Column, mark: str, offers: dict[str, Options]) -> list[float]:
    """Read a column, with NaN for its gaps. The `offers` are made for any other cell."""
    numbers = []
    for i, cell in enumerate(column.cells):
        values = readings(cell)
        if values and mark not in values:
            raise column.fault(i, f"is not a number with a decimal {_MARKS[mark]}.")
        number = values.get(mark, math.nan)
        if not (is_gap(cell) or math.isfinite(number)):
            raise column.fault(i, "is not a number.", offers)
        numbers.append(number)
    return numbers


def strays(column: Column) -> list[str]:
    """List the first few different cells that are neither numbers nor gaps."""
    cells = dict.fromkeys(str(cell) for cell in column.cells if is_words(cell))
    return list(cells)[:MOST_LISTED]


def to_counts(
    column: Column, mark: str, codes: set[float], rest: list[Choice]
) -> list[float]:
    """Read counts, less the `codes` for a gap. `rest` are the columns with nothing amiss."""
    offers: dict[str, Options] = {}
    words = strays(column)
    # A word with a digit in it is a mistyped count, and no gap; #DIV/0! is the exception.
    if not any(re.search(r"\d", word) for word in words if not FAULT.match(word)):
        offers["If it marks a gap"] = {"missing": words}
    offers["To leave this column out"] = {"columns": rest[:MOST_LISTED]}
    counts = [math.nan if x in codes else x for x in to_numbers(column, mark, offers)]
    for i, count in enumerate(counts):
        if count in _USUAL_GAP_CODES:
            gap = {"If so": {"missing": [int(count)]}}
            raise column.fault(i, "looks like a code for a gap.", gap)
    return counts
