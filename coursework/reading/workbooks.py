"""Take the rows from one sheet of an .xlsx workbook."""

import io
import warnings
import zipfile
from typing import Any

from .cells import FAULT, Exact, Row, tidy
from .limits import MAX_CELLS, MAX_UNPACKED, TooBig, check
from .refusals import Refusal

Sheet = dict[int, tuple[Any, ...]]  # the cells of each row that has any, by its number


def workbook_rows(data: bytes, sheet: str | None) -> list[Row]:
    """Return the rows of the sheet named, or else of the only one that holds a table."""
    tables = _read_workbook(data)
    if sheet is None:
        return _only_table(tables)
    if sheet not in tables:
        raise ValueError(f"There is no sheet {sheet!r}. Choose from {list(tables)}.")
    return tables[sheet]


def _read_workbook(data: bytes) -> dict[str, list[Row]]:
    """Return the rows of every sheet, by its name."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check(sum(part.file_size for part in archive.filelist), MAX_UNPACKED)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            values = _sheets(data, data_only=True)
            formulas = _sheets(data, data_only=False)
    except TooBig:
        raise
    except Exception as error:  # damage can surface in any of openpyxl's parsers
        raise ValueError(
            f"This is not an .xlsx workbook, or it is damaged ({error}). "
            "Save it as .xlsx or CSV."
        ) from None
    return {name: _rows(values[name], formulas[name]) for name in values}


def _only_table(tables: dict[str, list[Row]]) -> list[Row]:
    """Return the one sheet with two or more rows of data. With none, return the first."""
    filled = []
    for name, rows in tables.items():
        if len([row for row in rows if row.is_data]) > 1:
            filled.append(name)
    if len(filled) > 1:
        first = {"For the first": {"sheet": filled[0]}}
        raise Refusal(f"The sheets {filled} all hold numbers, so choose one.", first)
    if filled:
        return tables[filled[0]]
    return next(iter(tables.values()), [])


def _sheets(data: bytes, data_only: bool) -> dict[str, Sheet]:
    """Read every sheet. A formula gives its last result if `data_only`, and else its text."""
    # Slow to import, and most lessons never need it
    import openpyxl  # type: ignore[import-untyped, unused-ignore]

    book: Any = openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=data_only
    )
    sheets: dict[str, Sheet] = {}
    for page in book.worksheets:
        page.reset_dimensions()  # some programs record the wrong ones
        rows: Sheet = {}
        width = 0
        for number, row in enumerate(page.iter_rows(values_only=True), 1):
            if any(value is not None for value in row):  # and not merely formatted
                width = max(width, len(row))
                check(number * width, MAX_CELLS)
                rows[number] = row
        sheets[page.title] = rows
    return sheets


def _rows(values: Sheet, formulas: Sheet) -> list[Row]:
    """Turn a sheet into rows of text, all of one length."""
    width = max(map(len, formulas.values()), default=0)
    rows = []
    for number, typed in formulas.items():
        shown = values.get(number, [None] * len(typed))
        cells = [_text(*pair) for pair in zip(shown, typed, strict=True)]
        comment = cells[0].startswith("#") and not FAULT.match(cells[0])
        if comment:
            cells[0] = cells[0].lstrip("# ")
        rows.append(Row(f"Row {number}", cells + [""] * (width - len(cells)), comment))
    return rows


def _text(value: Any, formula: Any) -> str:
    if type(value) in (int, float):  # and not bool
        return Exact(value)
    if value is None:
        # A formula that was never calculated must not pass for a gap, unless it can give "".
        return "" if formula is None or '""' in str(formula) else str(formula)
    return tidy(str(value))
