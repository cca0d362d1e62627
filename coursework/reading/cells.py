"""Rows and columns of cells, and what a cell holds: a number, a date, a gap or words.

A number, a date or a duration is called a value.
"""

import functools
import math
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from .refusals import Options, Refusal

Choice = str | int  # a column's heading, or its number counted from 1

MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
# An optional time of day, after a date: " 9:30", " 9:30 pm", "T09:30:00+01:00"
CLOCK = r"(?:[T ]\d\d?:\d\d(?::[\d.]+)?(?: ?[ap]m)?(?:Z| UTC|[-+]\d\d:?\d\d)?)?"
_DAY = r"\d\d?(?:st|nd|rd|th)?"
_DATE_FORMS = [
    r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}",  # 2020-03-25, 25/3/20
    r"\d{4}[-/–]\d{1,4}",  # 2020-03, 1990/91
    r"\d\d?[-/]\d{4}",  # 03/2020
    r"\d{4}-?W\d\d?",  # 2020-W09
    rf"{_DAY}[- ]{MONTH},?[- ]\d{{2,4}}",  # 25th March 2020, 25-Mar-20
    rf"{MONTH}[- ](?:{_DAY},? \d{{4}}|\d{{2,4}})",  # March 25, 2020; Mar-20
]
DATE = f"(?:{'|'.join(_DATE_FORMS)}){CLOCK}"
_DATE = re.compile(DATE, re.IGNORECASE)
# 26:15, 26:15:00, or with the days set apart as Python, pandas and plate readers do.
# The groups are the days, hours, minutes and seconds.
DURATION = re.compile(r"(?:(\d+)(?: days?,? |\.))?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
# What a spreadsheet shows in place of a value, in any language
FAULT = re.compile(
    r"#(?:[¡¿]?[^\W\da-z][^\sa-z,;]*[!?]"  # #REF!, #WERT!, #¿NOMBRE?
    r"|N/?[ADVB]\b"  # #N/A, #NV
    r"|#{2,}(?=[,;\t] *\d|$))"  # ####, in a column too narrow for its number
)
_GAPS = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "nd", "n.d.", "missing"}
_GAPS |= {"-", "--", "–", "—", "?", "."}
# A heading for times, in small letters and without its accents
_TIME_NAMES = re.compile(
    # Perhaps a word before it, as in "survey year"
    r"((survey|census|sample|sampling|count|calendar|elapsed|epi|mmwr)[ _.]?)?"
    r"(t|time|date|datetime|timestamp|(year|yr|month|week|day|hour|minute|generation)s?"
    r"|season|winter|annee|an|jahr|ano|anno|jaar|ar|rok|год|datum|fecha|jour|tag|dia)"
    # Perhaps more after it, as in "time (h)", "days since release" or "time_h"
    r"( ?[(\[].*|[ _.](of|since|after|in|post)[ _.].*|[ _.]elapsed|[_.](\w|days|hours|years)\.?)?"
)
_ACCENTS = re.compile("[\u0300-\u036f]")  # once they are parted from their letters
_INVISIBLE = re.compile("[\u200b\ufeff]")  # a zero-width space, or a byte-order mark
_MOST_COLUMNS_SHOWN = 40  # in an error
_MOST_CHARACTERS_SHOWN = 40  # of a cell, in an error


class Row(NamedTuple):
    """The cells of one line, and where to tell the reader to look for it."""

    place: str  # such as "Line 3"
    cells: list[str]
    comment: bool = False
    quoted: bool = False  # it begins with a quotation mark
    prose: bool = False  # so numbers with words between them do not make it data

    def at(self, column: int) -> str:
        """Return a cell, counting from 0, or a blank if the row is too short."""
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def is_data(self) -> bool:
        """Could this be a row of the table's body?"""
        if self.comment:
            return False
        if holds_data(self.cells):
            return True
        return not self.prose and _count_values(self.cells) > 1


@dataclass
class Column:
    """One column of the table's body."""

    number: int  # counted from 1
    name: str  # empty if the file gives none
    cells: list[str]
    places: list[str]  # the line of each cell
    twin: bool = False  # another has the same name

    @property
    def index(self) -> int:
        """Its place in a row's cells, counted from 0."""
        return self.number - 1

    @property
    def is_empty(self) -> bool:
        """Does it hold nothing but gaps?"""
        return all(map(is_gap, self.cells))

    @property
    def label(self) -> str:
        """What to call this column, in a message."""
        return self.name or f"Column {self.number}"

    @property
    def choice(self) -> Choice:
        """What picks this column out, in an argument."""
        return self.name if self.name and not self.twin else self.number

    def fault(
        self, i: int, cause: str, offers: dict[str, Options] | None = None
    ) -> Refusal:
        """Make an error about the cell in row `i`."""
        text = self.cells[i][:_MOST_CHARACTERS_SHOWN]
        cell = repr(str(text)) if text else "the blank"
        return Refusal(f"{self.places[i]}: {cell}, under {self.label!r}, {cause}", offers)


def columns_of(names: list[str], rows: list[Row]) -> list[Column]:
    """Make a column for each name. Any cells further to the right are left out."""
    places = [row.place for row in rows]
    uses = Counter(names)
    return [
        Column(i + 1, name, [row.at(i) for row in rows], places, twin=uses[name] > 1)
        for i, name in enumerate(names)
    ]


def picked(choice: Choice, columns: list[Column]) -> list[Column]:
    """List the columns with this number, or this heading: exactly if any has, else in any case."""
    if not isinstance(choice, str):
        return [c for c in columns if c.number == choice]
    alike = [c for c in columns if c.label.lower() == tidy(choice).lower()]
    return [c for c in alike if c.label == choice] or alike


def pick(choice: Choice, columns: list[Column]) -> Column:
    """Return the one column that `picked` finds, or raise an error that lists the choices."""
    found = picked(choice, columns)
    if len(found) == 1:
        return found[0]
    choices = found or columns
    listing = ", ".join(f"{c.number} ({c.label!r})" for c in choices[:_MOST_COLUMNS_SHOWN])
    if len(choices) > _MOST_COLUMNS_SHOWN:
        listing += ", ..."
    raise ValueError(f"{choice!r} does not pick out one of the columns: {listing}.")


class Exact(str):
    """A number that a spreadsheet stored as a number, so that its meaning is not in doubt."""


class Stamp(str):
    """A date in the form that `date_format` gives."""


class Gap(str):
    """A word that `missing` lists."""


def _number_pattern(point: str, group: str) -> re.Pattern[str]:
    """Match a number with this decimal mark, and this or a space or ' between its thousands."""
    # Groups of three, or India's 12,34,567. The first never begins with 0.
    threes = rf"[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if group == "," else ""
    digits = rf"(?:{threes}{lakhs}|\d+)(?:[{point}]\d*)?|[{point}]\d+"
    return re.compile(rf"[-+]?(?:{digits})(?:[eE][-+]?\d+)?")


_NUMBERS = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}


def tidy(cell: str) -> str:
    """Trim a cell, and replace the look-alike spaces and signs of word processors."""
    if not cell.isascii():
        cell = _INVISIBLE.sub("", unicodedata.normalize("NFC", cell))
        cell = cell.replace("−", "-")
    return " ".join(cell.split())


def readings(cell: str) -> dict[str, float]:
    """Give the cell's value for each decimal mark under which it is a number.

    >>> readings("1,234"), readings("1,23"), readings("many")
    ({'.': 1234.0, ',': 1.234}, {',': 1.23}, {})
    """
    if isinstance(cell, Exact):
        return {".": float(cell), ",": float(cell)}
    return _text_readings(cell)


@functools.lru_cache(maxsize=4096)
def _text_readings(cell: str) -> dict[str, float]:
    if cell.endswith(","):  # "12." is a number, but "12," is part of a list
        return {}
    values = {}
    for mark, pattern in _NUMBERS.items():
        if pattern.fullmatch(cell):
            ungrouped = re.sub(rf"[^-+\deE{mark}]", "", cell)
            values[mark] = float(ungrouped.replace(mark, "."))
    return values


def rough_value(cell: str) -> float:
    """Read a number before the decimal mark is settled, preferring a point. NaN if it is none."""
    values = readings(cell)
    return values.get(".", values.get(",", math.nan))


def is_gap(cell: str) -> bool:
    return cell.lower() in _GAPS or isinstance(cell, Gap)


def is_date(cell: str) -> bool:
    return isinstance(cell, Stamp) or bool(_DATE.fullmatch(cell))


def is_value(cell: str) -> bool:
    """Is this a number, a date or a duration?"""
    return (
        cell.isdecimal()
        or bool(readings(cell) or DURATION.fullmatch(cell))
        or is_date(cell)
    )


def is_words(cell: str) -> bool:
    return not (is_gap(cell) or is_value(cell))


def count_filled(cells: list[str]) -> int:
    """Count the cells that are not blank."""
    return len(cells) - cells.count("")


def _count_values(cells: list[str]) -> int:
    return len([cell for cell in cells if is_value(cell)])


def holds_data(cells: list[str]) -> bool:
    """Are these mostly values, or is one followed by another or a gap? Prose seldom is so."""
    filled = [cell for cell in cells if cell]
    if len(filled) == 1:
        return len(cells) > 1 and is_value(filled[0])
    if _count_values(filled) > len(filled) / 2:
        return True
    return any(is_value(a) and not is_words(b) for a, b in pairwise(cells))


def names_time(name: str) -> bool:
    """Is this the heading of a column of times, such as Year, Année or Time (h)?"""
    letters = unicodedata.normalize("NFD", name.lower())
    return bool(_TIME_NAMES.fullmatch(_ACCENTS.sub("", letters)))


def names_notes(name: str) -> bool:
    """Is this a heading such as Notes or Field comments?"""
    return bool(re.search(r"(?i)\b(note|comment|remark)s?\b", name))
