"""The class list."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..files import HomeworkError, digest
from ..tables import Row, Table
from .platforms import PLATFORMS, Platform

# Headings without their spaces or punctuation, the most trusted first; and what a student
# would call each.
_ID = {
    "studentid": "student number",
    "studentnumber": "student number",
    "studentno": "student number",
    "idnumber": "student number",
    "sisuserid": "student number",
    "orgdefinedid": "student number",
    "sisloginid": "username",
    "id": "id",
    "username": "username",
    "userid": "id",
}
_LAST_RESORT = {
    "emailaddress": "email address",
    "email": "email address",
    "identifier": "participant number",
}
_NAME = ["name", "fullname", "studentname", "student"]
_GIVEN = ["firstname", "givenname", "forename"]
_FAMILY = ["lastname", "surname", "familyname"]

# "Total: 30", or "30 students"
_FOOTER = re.compile(r"(?i)(total|count)\b[\w ]*:? +\d+.*|\d+ (students|rows|records)")
# 1.23E+11, or 7.0
_TURNED_INTO_A_NUMBER = re.compile(r"\d([.,]\d+)?[Ee]\+\d+|\d+[.,]0+")
# The "2 hours late" of "Submitted for grading - 2 hours late"
_LATENESS = re.compile(r"\w[^-]*\blate\b")
_INVISIBLE = ("Cc", "Cf")  # Unicode's categories of control and formatting characters
_LONGEST_ID = 40  # characters, in a file's name


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    listed: str = field(default="", compare=False)  # their cell in the column of ids
    aliases: tuple[str, ...] = field(default=(), compare=False)  # all that identify them
    key: str = field(default="", compare=False)  # what the platform's downloads call them
    late: str = field(default="", compare=False)  # as the export has it
    line: int = field(default=0, compare=False)

    def stem(self, set_name: str) -> str:
        """Name this student's files, safely on every system whatever the id holds.

        Examples
        --------
        >>> Student("007").stem("fisheries")
        'fisheries_007'
        """
        plain = re.sub(r"[^A-Za-z0-9_-]+", "-", self.id)[:_LONGEST_ID]
        if plain == self.id:
            return f"{set_name}_{plain}"
        return f"{set_name}_{plain}-{digest(self.id)[:8]}"  # two ids may be made alike


def squash(heading: str) -> str:
    """Drop spaces, punctuation and capitals, so that "Student ID" is "studentid"."""
    return re.sub(r"[\W_]", "", heading).casefold()


def _tidy(cell: str) -> str:
    """Drop invisible characters, and give each accented letter one spelling."""
    text = unicodedata.normalize("NFC", " ".join(cell.split()))
    text = "".join(c for c in text if unicodedata.category(c) not in _INVISIBLE).strip()
    return re.sub(r'^="(.*)"$', r"\1", text)  # ="007" makes Excel keep the zeros


def _is_header(cells: list[str]) -> bool:
    """Look for a heading of ids. A last resort must stand alone, or by names or grades."""
    headings = {squash(cell) for cell in cells} - {""}
    if headings.intersection(_ID):
        return True
    if not headings.intersection(_LAST_RESORT):
        return False
    return len(headings) == 1 or bool(headings & {*_NAME, *_GIVEN, "grade"})


def _read(path: Path, id_column: str) -> Table:
    """Read from the header down. That is the line with `id_column`, if one is named."""
    chosen = squash(id_column)
    if chosen:
        table = Table(path, lambda cells: chosen in map(squash, cells))
        if not table.rows:
            raise HomeworkError(f"{path} has no column headed {id_column}.")
        return table
    table = Table(path, _is_header)
    if not table.rows:
        raise HomeworkError(
            f"{path} has no column headed id (or student id, ID number, username or "
            "email address). Name the column with --id-column, or begin the file with "
            "the line id,name"
        )
    return table


def _platform(squashed: list[str]) -> Platform | None:
    """The platform whose export has these headings, if any."""
    joined = ",".join(squashed)
    return next((p for p in PLATFORMS if re.search(p.signs, joined)), None)


def _id_columns(squashed: list[str], chosen: str) -> list[int]:
    """The place of every column that identifies a student, the most trusted first."""
    kinds = [*_ID, *_LAST_RESORT]
    if chosen and chosen not in kinds:
        kinds.append(chosen)
    places = [place for place, heading in enumerate(squashed) if heading in kinds]
    return sorted(places, key=lambda place: kinds.index(squashed[place]))


class Roster:
    """A table with a column of ids, and perhaps names. Ids stay text.

    `known` gives the ids of an earlier release, by each thing that the student was called.
    Those ids are kept, whichever columns this roster has.
    """

    def __init__(
        self, path: Path, known: Mapping[str, str] | None = None, id_column: str = ""
    ) -> None:
        self.path = path
        self._known = known or {}
        self.table = _read(path, id_column)
        (_, self.headings), *rows = self.table.rows
        self.squashed = [squash(cell) for cell in self.headings]
        self.platform = _platform(self.squashed)
        chosen = squash(id_column)
        self._id_columns = _id_columns(self.squashed, chosen)

        self.passed_over = [(line, cells) for line, cells in rows if self._is_nobody(cells)]
        rows = [row for row in rows if row not in self.passed_over]
        if not rows:
            raise HomeworkError(f"{path} has headings, but no students.")

        self._released_column = self._find_released_column(rows)
        heading = chosen or self.squashed[self._usual_column(rows)]
        self._listed_column = self._column(heading)
        self.called = (_ID | _LAST_RESORT).get(heading, id_column)  # by a student
        self.students = [self._student(row) for row in rows]
        self._refuse_repeated_ids()

    def _column(self, heading: str) -> int:
        """The place of a squashed heading, which must be there only once."""
        if self.squashed.count(heading) > 1:
            raise HomeworkError(
                f"{self.path} has two columns headed {heading}. Rename one."
            )
        return self.squashed.index(heading)

    def _cell(self, cells: list[str], headings: list[str]) -> str | None:
        """A row's cell under the first of these headings that the roster has, if any."""
        for heading in headings:
            if heading in self.squashed:
                return cells[self._column(heading)]
        return None

    def _id(self, cell: str) -> str:
        """Tidy a cell, and take off what the platform puts before every id."""
        return _tidy(cell).removeprefix(self.platform.prefix if self.platform else "")

    def _released(self, cell: str) -> str | None:
        """The id under which the student in this cell had an earlier release, if any."""
        return self._known.get(_tidy(cell)) or self._known.get(self._id(cell))

    def _is_nobody(self, cells: list[str]) -> bool:
        """Is this a footer, or a platform's own row, such as Points Possible?"""
        ids = [cells[place] for place in self._id_columns]
        if any(_FOOTER.fullmatch(cell) for cell in ids):
            return True
        if not self.platform:
            return False
        if re.search(self.platform.sham, "\t".join(cells) + "\t"):
            return True
        return not any(self._id(cell) for cell in ids)

    def _find_released_column(self, rows: list[Row]) -> int | None:
        """The column with most ids of an earlier release, if it has half as many as it could."""

        def released_in(place: int) -> int:
            return len([line for line, cells in rows if self._released(cells[place])])

        best = max(self._id_columns, key=released_in)
        possible = min(len(rows), len(set(self._known.values())))
        return best if possible > 0 and released_in(best) >= possible / 2 else None

    def _usual_column(self, rows: list[Row]) -> int:
        """The column that the ids come from, unless the instructor names another."""
        if self._released_column is not None:
            return self._released_column
        ids = {
            place: [self._id(cells[place]) for _, cells in rows]
            for place in self._id_columns
        }
        full = [place for place in ids if all(ids[place])]
        used = [place for place in ids if any(ids[place])]
        # An export may have gaps, so another column is better. In a list that a person
        # typed a gap is a mistake, which will be reported.
        if self.platform and full:
            return full[0]
        return used[0] if used else self._id_columns[0]

    def _student(self, row: Row) -> Student:
        line, cells = row
        ids = [self._id(cells[place]) for place in self._id_columns]
        aliases = tuple(id_ for id_ in ids if id_)
        listed = self._id(cells[self._listed_column])
        if not listed and self.platform:
            listed = aliases[0]
        self._check_id(listed, line)
        by_heading = dict(zip(self.squashed, cells, strict=True))
        late = _LATENESS.search(by_heading.get("status", ""))
        return Student(
            id=self._earlier_id(cells) or listed,
            name=self._name(cells),
            listed=listed,
            aliases=aliases,
            key=self._platform_key(by_heading),
            late=late[0] if late else "",
            line=line,
        )

    def _check_id(self, id_: str, line: int) -> None:
        where = f"{self.path}, line {line}:"
        heading = self.headings[self._listed_column]
        if not id_:
            raise HomeworkError(f"{where} {heading!r} is empty.")
        if id_ == heading:
            raise HomeworkError(f"{where} the headings are repeated. Delete this line.")
        if _TURNED_INTO_A_NUMBER.fullmatch(id_):
            raise HomeworkError(
                f"{where} a spreadsheet has turned an id into the number {id_}. Format the "
                "column as text, and enter the ids again."
            )

    def _earlier_id(self, cells: list[str]) -> str | None:
        """The id that this row's student keeps from an earlier release, if any."""
        if self._released_column is None:
            return None
        places = [self._released_column]
        if self.platform:  # that cell may have been filled in, or changed, since then
            places += self._id_columns
        for place in places:
            released = self._released(cells[place])
            if released:
                return released
        return None

    def _name(self, cells: list[str]) -> str:
        """Join the given and family names. Without both columns, use a plain one too."""
        given, family = self._cell(cells, _GIVEN), self._cell(cells, _FAMILY)
        if given is not None and family is not None:
            names = [given, family]
        else:
            names = [given or "", self._cell(cells, _NAME) or "", family or ""]
        return _tidy(" ".join(names))

    def _platform_key(self, by_heading: dict[str, str]) -> str:
        """What the platform's downloads call a student: the 7001 of "Participant 7001"."""
        if not (self.platform and self.platform.key and self.platform.key in by_heading):
            return ""
        return self._id(by_heading[self.platform.key]).rpartition(" ")[2]

    def _refuse_repeated_ids(self) -> None:
        first_lines: dict[str, int] = {}
        for student in self.students:
            first = first_lines.setdefault(student.id.casefold(), student.line)
            if first != student.line:
                raise HomeworkError(
                    f"{self.path}, line {student.line}: the id {student.id!r} is already "
                    f"on line {first}."
                )

    def describe(self) -> str:
        """Say how the file was understood.

        A student's `listed` id is the one that this roster gives. Their `id` is the same,
        unless an earlier release knew them by another.
        """
        source = f", read as from {self.platform.name}" if self.platform else ""
        heading = self.headings[self._listed_column]
        lines = [
            f"{self.path.name}{source}: {len(self.students)} student(s), with ids from the "
            f"column {heading!r}, such as {self.students[0].listed!r}."
        ]
        kept = [s for s in self.students if s.id != s.listed]
        if kept:
            lines.append(
                f"  {len(kept)} keep the id of an earlier release, as {kept[0].listed!r} "
                f"keeps {kept[0].id!r}."
            )
        cells = dict(self.table.rows)  # by line number
        lines += [
            f"  Line {s.line} has none there, so {s.listed!r} is used."
            for s in self.students
            if not self._id(cells[s.line][self._listed_column])
        ]
        # Quote the first filled cell of each row that was not taken for a student.
        lines += [
            f"  Passed over line {line}: {next(filter(None, row))!r}."
            for line, row in self.passed_over
        ]
        return "\n".join(lines)


def read_roster(path: Path) -> list[Student]:
    """List the students in a roster."""
    return Roster(path).students
