"""Cut text into rows of cells, finding out what separates them."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from .cells import DATE, FAULT, Row, holds_data, is_value, is_words, tidy

DELIMITERS = ("\t", ";", "|", ",", " ")
_SAMPLE = 1000  # lines on which each is tried
_LONGEST_RECORD = 20  # lines over which a quoted cell may run
_LINE_END = re.compile(r"\r*\n|[\r\x85\u2028]")
_FILE_MARKS = "\ufeff\x1a"  # a byte-order mark, and the end of a DOS file
_COMMENT = re.compile(r'\s*("?#+|%+|//+)')  # at the start of a line
_REMARK = re.compile(rf'(?<=\d) +(?!{FAULT.pattern})#[^"]*$')  # a comment after the numbers
_RULE = re.compile(r"[-=_*+:|\s]*")  # a blank line, or one ruled across the page
# In quotes, a date, a heading with its (unit), or anything else between spaces
_WORD = re.compile(rf'(?i)"(?:[^"]|"")*"|{DATE}(?!\S)|[^\W\d]\S* \([^()]*\)|[^ ]+')

_Span = tuple[int, int]  # where a column starts and ends, in characters along the line


class _SpacedLine(NamedTuple):
    """A row that was cut at spaces, and where on the line each of its cells stood."""

    row: Row
    text: str
    words: list[re.Match[str]]  # one for each cell


def split(text: str, delimiter: str | None) -> tuple[list[Row], str]:
    """Return the rows, and the delimiter under which most of them hold values."""
    # Failing whole rows of values, a lone number will do: the rest may be odd dates.
    for is_wanted in (_is_data, _has_a_value):
        mark = delimiter or sniff(text, DELIMITERS, is_wanted)
        rows = list(_rows(_lines(text), mark))
        if any(map(is_wanted, rows)):
            break
    return rows, mark


def _is_data(row: Row) -> bool:
    return row.is_data


def _has_a_value(row: Row) -> bool:
    return any(map(is_value, row.cells))


def sniff(text: str, delimiters: Iterable[str], worth: Callable[[Row], int]) -> str:
    """Choose the delimiter whose rows are worth most; of two that tie, the earlier."""
    lines = _lines(text)[:_SAMPLE]
    return max(delimiters, key=lambda mark: sum(map(worth, _rows(lines, mark))))


def _lines(text: str) -> list[str]:
    return _LINE_END.split(text.strip(_FILE_MARKS))


def _rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        return _spaced_rows(lines)
    return _delimited_rows(lines, delimiter)


def _delimited_rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    """Split at a delimiter other than a space, passing over blank and ruled lines."""
    done = 0
    while done < len(lines):
        line, comment = _uncomment(lines[done])
        if '"' in line:
            following = [] if comment else lines[done + 1 : done + _LONGEST_RECORD]
            cells, lines_used = _quoted([line, *following], delimiter)
        else:
            cells = line.split(delimiter)
            lines_used = 1
        if not _RULE.fullmatch(line):
            yield _row(done + 1, line, cells, comment)
        done += lines_used


def _row(number: int, line: str, cells: list[str], comment: bool) -> Row:
    quoted = line.lstrip().startswith('"')
    return Row(f"Line {number}", [tidy(cell) for cell in cells], comment, quoted)


def _uncomment(line: str) -> tuple[str, bool]:
    """Return a line's text, and whether it is a comment, whose text may yet be the header."""
    mark = _COMMENT.match(line)
    if not mark or FAULT.match(line.lstrip(' "')):
        return _REMARK.sub("", line), False
    text = line[mark.end() :]
    if '"' in mark[0]:  # the mark was inside a quoted cell, as in "# Year"
        text = '"' + text
    return text, True


def _quoted(lines: list[str], delimiter: str) -> tuple[list[str], int]:
    """Return the cells of one record, and how many lines its quoted cells run over."""
    ended = (line + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True)
    try:
        cells = next(reader)
    except csv.Error:  # a cell of absurd length
        return lines[0].split(delimiter), 1
    swallowed = lines[1 : reader.line_num]
    # A stray quotation mark, such as a ditto, must not swallow rows of counts.
    if any(holds_data([tidy(c) for c in line.split(delimiter)]) for line in swallowed):
        return lines[0].split(delimiter), 1
    return cells, reader.line_num


def _spaced_rows(lines: list[str]) -> Iterator[Row]:
    """Split at spaces. A blank cell can then be seen only from the spacing."""
    spaced = _cut_at_spaces(lines)
    full, spans = _full_lines_and_spans(spaced)
    padded = any("  " in line.text.strip() for line in full)
    for line in spaced:
        if not _has_a_value(line.row):
            cells = _phrases(line, len(spans))
        elif len(line.row.cells) >= len(spans):
            cells = line.row.cells
        elif padded:
            cells = _aligned(line, spans)
        else:
            cells = _single_spaced(line, len(spans))
        yield line.row._replace(cells=cells)


def _cut_at_spaces(lines: list[str]) -> list[_SpacedLine]:
    """Make a cell of each word, passing over blank and ruled lines."""
    spaced = []
    for number, raw in enumerate(lines, 1):
        text, comment = _uncomment(raw.expandtabs())
        if not _RULE.fullmatch(text):
            words = list(_WORD.finditer(text))
            cells = [word[0].strip('"') for word in words]
            spaced.append(_SpacedLine(_row(number, text, cells, comment), text, words))
    # Words between the numbers are far likelier in a title, if any line does without them.
    if any(holds_data(line.row.cells) for line in spaced if not line.row.comment):
        return [line._replace(row=line.row._replace(prose=True)) for line in spaced]
    return spaced


def _full_lines_and_spans(
    lines: list[_SpacedLine],
) -> tuple[list[_SpacedLine], list[_Span]]:
    """Find the lines of data that have no cell missing, and from them where each column lies."""
    data = [line for line in lines if line.row.is_data]
    width = max((_cells_before_note(line.row) for line in data), default=0)
    full = [line for line in data if _cells_before_note(line.row) == width]
    spans = []
    for i in range(width):
        start = min(line.words[i].start() for line in full)
        end = max(line.words[i].end() for line in full)
        spans.append((start, end))
    return full, spans


def _cells_before_note(row: Row) -> int:
    """Count the cells up to the first words that follow a value."""
    seen_value = False
    for i, cell in enumerate(row.cells):
        if not seen_value:
            seen_value = is_value(cell)
        elif is_words(cell):
            return i
    return len(row.cells)


def _phrases(line: _SpacedLine, width: int) -> list[str]:
    """Keep headings of several words whole, if wider spaces set enough of them apart."""
    phrases = [tidy(phrase) for phrase in re.split(r" {2,}", line.text.strip())]
    if width <= len(phrases) < len(line.row.cells) and '"' not in line.text:
        return phrases
    return line.row.cells


def _aligned(line: _SpacedLine, spans: list[_Span]) -> list[str]:
    """Put each cell in the column that it stands under, if that is beyond doubt."""
    placed = [""] * len(spans)
    for cell, word in zip(line.row.cells, line.words, strict=True):
        under = [
            i
            for i, (start, end) in enumerate(spans)
            if start < word.end() and word.start() < end
        ]
        if len(under) != 1 or placed[under[0]]:
            return line.row.cells
        placed[under[0]] = cell
    return placed


def _single_spaced(line: _SpacedLine, width: int) -> list[str]:
    """Where one space is the rule, read each further space as a blank cell, if that fills it."""
    placed = []
    next_starts = [word.start() for word in line.words[1:]] + [len(line.text) + 1]
    for cell, word, next_start in zip(line.row.cells, line.words, next_starts, strict=True):
        further_spaces = next_start - word.end() - 1
        placed += [cell] + [""] * further_spaces
    return placed if len(placed) == width else line.row.cells
