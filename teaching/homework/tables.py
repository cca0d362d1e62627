"""Tables of text, to and from spreadsheets."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterable, Sequence
from itertools import dropwhile
from pathlib import Path
from typing import Any

from coursework._support.decoding import decode
from coursework.reading.splitting import sniff

from .files import HomeworkError

Row = tuple[int, list[str]]  # a line number, and the cells that begin on it

# The start of a cell that begins with =, +, - or @; and the same with a ' put in front.
# A spreadsheet that expects another separator starts a new cell after it, quoted or not.
_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[\s"]*[=+\-@])""")
_DEFUSED = re.compile(r"""(^|[;\t\r\n])'(?=[\s"]*[=+\-@])""")
_ENCODINGS = [  # by the bytes that a file begins with
    (b"\xff\xfe", "utf-16"),
    (b"\xfe\xff", "utf-16"),
    (b"\xef\xbb\xbf", "utf-8-sig"),
    (b"", "utf-8"),
]
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # .xlsx, and the older .xls
_SEPARATORS = ",;\t|"


def _separator(text: str, is_header: Callable[[list[str]], bool]) -> str:
    """Choose the separator that splits a header into most cells."""
    return sniff(
        text, _SEPARATORS, lambda row: len(row.cells) if is_header(row.cells) else 0
    )


def _quotes_every_cell(text: str, separator: str) -> bool:
    """Is the first line three or more cells, each in quotation marks?"""
    quoted = '"[^"]*"'
    return bool(re.match(f"({quoted}[{separator}]){{2,}}{quoted}[\r\n]", text))


def _split(path: Path, text: str, separator: str) -> list[Row]:
    """Read CSV, allowing for spaces before a cell's opening quotation mark."""
    spaced = bool(re.search(f'(?m)(^|[{separator}]) +"', text))
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=spaced, strict=True)
    rows = []
    line = 1
    try:
        for cells in reader:
            rows.append((line, cells))
            line = reader.line_num + 1
    except csv.Error:
        raise HomeworkError(f"{path}: line {line} has a stray quotation mark.") from None
    return rows


def _shown(cell: Any) -> str:
    """A workbook's cell as text, with the zeros that its format puts in front."""
    if type(cell.value) in (int, float) and cell.value == int(cell.value):
        is_padded = set(cell.number_format) == {"0"}  # the format 000 shows 7 as 007
        return str(int(cell.value)).zfill(len(cell.number_format) if is_padded else 0)
    return "" if cell.value is None else str(cell.value)


def _sheets(path: Path) -> list[list[Row]]:
    import openpyxl  # type: ignore[import-untyped, unused-ignore]

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), data_only=True)
    except Exception:  # damage can surface in any of its parsers
        raise HomeworkError(
            f"{path} is a workbook that cannot be read. Save it as .xlsx or CSV UTF-8."
        ) from None
    return [
        [(line, list(map(_shown, row))) for line, row in enumerate(sheet.iter_rows(), 1)]
        for sheet in book.worksheets
    ]


def _from_the_header(sheet: list[Row], is_header: Callable[[list[str]], bool]) -> list[Row]:
    """Trim each cell, and drop empty rows and whatever is above the header."""
    trimmed = [(line, [cell.strip() for cell in cells]) for line, cells in sheet]
    rows = dropwhile(lambda row: not is_header(row[1]), trimmed)
    return [(line, cells) for line, cells in rows if any(cells)]


def _padded(path: Path, rows: list[Row], separator: str) -> list[Row]:
    """Make every row as wide as the first, refusing one that holds more."""
    _, headings = rows[0]
    width = len(headings)
    padded = []
    for line, cells in rows:
        if any(cells[width:]):
            raise HomeworkError(
                f"{path}, line {line}: there are more cells than headings. Put "
                f"quotation marks round a cell that contains {separator!r}."
            )
        padded.append((line, (cells + [""] * width)[:width]))
    return padded


class Table:
    """A CSV file, or the first sheet of a workbook that has a header.

    `rows` are the header and those below it, trimmed, and padded to the header's width.
    There are none if no line is a header. `raw` is every row as it stands, by its line.
    """

    def __init__(self, path: Path, is_header: Callable[[list[str]], bool]) -> None:
        if not path.is_file():
            raise HomeworkError(f"There is no file {path}.")
        data = path.read_bytes()
        self.is_workbook = data.startswith(_WORKBOOK_STARTS)
        try:
            text = "" if self.is_workbook else decode(data)
        except ValueError as error:
            raise HomeworkError(f"{path}: {error}") from None

        # The file's manner, for `like_this`
        self._separator = _separator(text, is_header)
        self._ending = "\r\n" if "\r" in text else "\n"
        self._quoted = _quotes_every_cell(text, self._separator)
        self._encoding = next(name for bom, name in _ENCODINGS if data.startswith(bom))

        self.rows: list[Row] = []
        sheets = (
            _sheets(path) if self.is_workbook else [_split(path, text, self._separator)]
        )
        for sheet in sheets:
            self.raw = dict(sheet)
            rows = _from_the_header(sheet, is_header)
            if rows:
                self.rows = _padded(path, rows, self._separator)
                break

    def like_this(self, rows: Iterable[Sequence[str]]) -> bytes:
        """Write rows in this file's manner. A workbook or a code page gives UTF-8 text."""
        stream = io.StringIO(newline="")
        csv.writer(
            stream,
            delimiter=self._separator,
            lineterminator=self._ending,
            quoting=csv.QUOTE_ALL if self._quoted else csv.QUOTE_MINIMAL,
        ).writerows(rows)
        return stream.getvalue().encode(self._encoding)


def read_table(path: Path, is_header: Callable[[list[str]], bool]) -> list[Row]:
    """Return the header and the rows below it, or nothing if no line is a header."""
    return Table(path, is_header).rows


def as_text(cell: str) -> str:
    """Stop a spreadsheet from taking text for a formula.

    Examples
    --------
    >>> print(as_text("=1+1"), as_text("Student-A"))
    '=1+1 Student-A
    """
    return _FORMULA.sub(r"\1'", cell)


def from_text(cell: str) -> str:
    """Undo `as_text`."""
    return _DEFUSED.sub(r"\1", cell)


def figure(value: float | None) -> str:
    """Write a mark, or nothing for one that is not known."""
    return "" if value is None else f"{value:g}"


def table_bytes(rows: Iterable[Sequence[str]]) -> bytes:
    """Write CSV, with the byte-order mark that Excel needs to show accents."""
    stream = io.StringIO(newline="")
    csv.writer(stream).writerows(rows)
    return stream.getvalue().encode("utf-8-sig", "replace")
