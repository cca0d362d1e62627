"""Open a text file or a workbook, and return its rows."""

import os
import warnings
from pathlib import Path
from typing import IO, Any

from .._support.decoding import decode, doubtful_page
from .cells import Row
from .limits import MAX_BYTES, MAX_CELLS, check
from .refusals import CALLER_LEVEL
from .splitting import split
from .workbooks import workbook_rows

Source = str | os.PathLike[str] | IO[str] | IO[bytes]

# How each kind of file begins
_XLSX_SIGNATURE = b"PK\x03\x04"
_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_LOST_LETTER = "\ufffd"  # what a decoder puts for a byte that it cannot read


def read_rows(
    data: str | bytes, delimiter: str | None, encoding: str | None, sheet: str | None
) -> tuple[list[Row], str | None, str]:
    """Return the rows, their delimiter (None in a workbook), and any code page in doubt."""
    page = ""
    check(len(data), MAX_BYTES)
    if isinstance(data, bytes):
        if data.startswith(_XLSX_SIGNATURE):
            return workbook_rows(data, sheet), None, page
        if data.startswith(_XLS_SIGNATURE):
            raise ValueError(
                "This is an old .xls or a password-protected workbook. Save it as .xlsx."
            )
        if encoding:
            data = data.decode(encoding)
        else:
            page = doubtful_page(data)
            data = decode(data)
    if sheet is not None:
        raise ValueError("sheet= is for a workbook, and this is a text file.")
    rows, delimiter = split(data, delimiter)
    width = max((len(row.cells) for row in rows), default=0)
    check(len(rows) * width, MAX_CELLS)
    return rows, delimiter, page


def warn_of_code_page(headings: list[Any], page: str) -> None:
    """Say so if a heading would be spelt as plausibly, and otherwise, on an old Mac.

    Or if it has lost letters, as in an upload to JupyterLite, which keeps only UTF-8.
    """
    doubt = _doubt_about([str(heading) for heading in headings], page)
    if doubt:
        warnings.warn(doubt, stacklevel=CALLER_LEVEL + 1)


def _doubt_about(headings: list[str], page: str) -> str:
    """Describe the first heading that may be misspelt; "" if there is none."""
    for heading in headings:
        if _LOST_LETTER in heading:
            return f"The heading {heading!r} has lost a letter. Save the original as CSV UTF-8."
    if not page:
        return ""
    for heading in headings:
        on_mac = heading.encode(page, "replace").decode("mac_roman")
        if on_mac != heading:
            return f"The heading {heading!r} may be {on_mac!r}. If so, pass encoding='mac_roman'."
    return ""


def contents(source: Source) -> str | bytes:
    """Read a path or an open file, up to one byte past the limit, to show if it is too big."""
    if isinstance(source, str | os.PathLike):
        return _file_contents(source)
    if not hasattr(source, "read"):
        raise TypeError(
            'read_counts needs the path of a file, such as "counts.csv", but was '
            f"given a {type(source).__name__}."
        )
    data = source.read(MAX_BYTES + 1)
    if (
        not data
        and hasattr(source, "seekable")
        and source.seekable()
        and source.tell() != 0
    ):
        raise ValueError(
            "This stream has been read to its end. Make it afresh, or seek(0)."
        )
    return data


def _file_contents(source: str | os.PathLike[str]) -> bytes:
    if isinstance(source, str) and "\n" in source.strip():
        raise FileNotFoundError(
            "read_counts was given a file's text, and not its name. Wrap the text in "
            "io.StringIO, as in read_counts(StringIO(text))."
        )
    path = Path(source).expanduser()
    if not os.path.exists(path):
        raise FileNotFoundError(
            f"There is no file {str(source)[:200]!r}. Check the name and its ending. A bare "
            f"name is looked for in the current folder, {Path.cwd()}."
        )
    if path.is_dir():
        raise IsADirectoryError(f"{str(source)!r} is a folder. Name a file inside it.")
    with path.open("rb") as file:
        return file.read(MAX_BYTES + 1)
