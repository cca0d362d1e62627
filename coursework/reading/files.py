"""Open a text file or a workbook, and return its rows."""

import os
import warnings
from pathlib import Path
from typing import IO, Any

from .._support.decoding import decode, doubtful_page
from .cells import Row
from .limits import MAX_BYTES, MAX_CELLS, check
from .splitting import split
from .workbooks import workbook_rows

Source = str | os.PathLike[str] | IO[str] | IO[bytes]


def read_rows(
    data: str | bytes, delimiter: str | None, encoding: str | None, sheet: str | None
) -> tuple[list[Row], str | None, str]:
    """Return the rows, their delimiter (None in a workbook), and any code page in doubt."""
    page = ""
    check(len(data), MAX_BYTES)
    if isinstance(data, bytes):
        if data.startswith(b"PK\x03\x04"):
            return workbook_rows(data, sheet), None, page
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise ValueError(
                "This is an old .xls or a password-protected workbook. Save it as .xlsx."
            )
        page = "" if encoding else doubtful_page(data)
        data = data.decode(encoding) if encoding else decode(data)
    if sheet is not None:
        raise ValueError("sheet= is for a workbook, and this is a text file.")
    rows, delimiter = split(data, delimiter)
    check(len(rows) * max((len(row.cells) for row in rows), default=0), MAX_CELLS)
    return rows, delimiter, page


def warn_of_code_page(headings: list[Any], page: str) -> None:
    """Say so if a heading would be spelt as plausibly, and otherwise, on an old Mac.

    Or if it has lost letters, as in an upload to JupyterLite, which keeps only UTF-8.
    """
    if lost := [heading for heading in map(str, headings) if "\ufffd" in heading]:
        message = (
            f"The heading {lost[0]!r} has lost a letter. Save the original as CSV UTF-8."
        )
        return warnings.warn(message, stacklevel=5)
    for heading in map(str, headings if page else []):
        if (other := heading.encode(page, "replace").decode("mac_roman")) != heading:
            message = f"The heading {heading!r} may be {other!r}. If so, pass encoding='mac_roman'."
            return warnings.warn(message, stacklevel=5)


def contents(source: Source) -> str | bytes:
    if not isinstance(source, str | os.PathLike):
        if not hasattr(source, "read"):
            raise TypeError(
                'read_counts needs the path of a file, such as "counts.csv", but was '
                f"given a {type(source).__name__}."
            )
        data = source.read(MAX_BYTES + 1)
        if not data and getattr(source, "seekable", bool)() and source.tell():
            raise ValueError(
                "This stream has been read to its end. Make it afresh, or seek(0)."
            )
        return data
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
