"""Tables of text, to and from spreadsheets."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import dropwhile
from pathlib import Path

from .._support.decoding import decode
from ..reading.splitting import sniff
from .files import HomeworkError

Row = tuple[int, list[str]]  # a line number, and the cells that begin on it

# A spreadsheet that expects another separator starts a new cell after it, quoted or not.
_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[\s"]*[=+\-@])""")


def _split(path: Path, text: str, separator: str) -> Iterable[Row]:
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error:
        raise HomeworkError(f"{path}: line {line} has a stray quotation mark.") from None


def read_table(path: Path, is_header: Callable[[list[str]], bool]) -> list[Row]:
    """Return the header and the rows below it, or nothing if no line is a header.

    Every row is padded to the header's width.
    """
    if not path.is_file():
        raise HomeworkError(f"There is no file {path}.")
    data = path.read_bytes()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise HomeworkError(f"{path} is a workbook. Save it as CSV UTF-8, and use that.")
    try:
        text = decode(data)
    except ValueError as error:
        raise HomeworkError(f"{path}: {error}") from None
    separator = sniff(text, ",;\t|", lambda row: is_header(row.cells) * len(row.cells))
    rows = list(dropwhile(lambda row: not is_header(row[1]), _split(path, text, separator)))
    if not rows:
        return []
    width = len(rows[0][1])
    for line, cells in rows:
        if any(cells[width:]):
            raise HomeworkError(
                f"{path}, line {line}: there are more cells than headings. Put quotation "
                f"marks round a cell that contains {separator!r}."
            )
    return [(line, (cells + [""] * width)[:width]) for line, cells in rows]


def as_text(cell: str) -> str:
    """Stop a spreadsheet from taking text for a formula.

    Examples
    --------
    >>> print(as_text("=1+1"), as_text("Student-A"))
    '=1+1 Student-A
    """
    return _FORMULA.sub(r"\1'", cell)


def table_bytes(rows: Iterable[Sequence[str]]) -> bytes:
    """Write CSV, with the byte-order mark that Excel needs to show accents."""
    stream = io.StringIO(newline="")
    csv.writer(stream).writerows(rows)
    return stream.getvalue().encode("utf-8-sig", "replace")
