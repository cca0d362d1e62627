"""The class list."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..files import HomeworkError, digest
from ..tables import Row, Table
from .platforms import PLATFORMS

# Headings without their spaces or punctuation, the most trusted first; and what a student
# would call each.
_ID = {
    **dict.fromkeys(["studentid", "studentnumber", "studentno"], "student number"),
    **dict.fromkeys(["idnumber", "sisuserid", "orgdefinedid"], "student number"),
    "sisloginid": "username",
    "id": "id",
    "username": "username",
    "userid": "id",
}
_LAST_RESORT = {"emailaddress": "email address", "email": "email address"}
_LAST_RESORT["identifier"] = "participant number"
_FOOTER = r"(?i)(total|count)\b[\w ]*:? +\d+.*|\d+ (students|rows|records)"
_NAME = ["name", "fullname", "studentname", "student"]
_GIVEN = ["firstname", "givenname", "forename"]
_FAMILY = ["lastname", "surname", "familyname"]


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
        plain = re.sub(r"[^A-Za-z0-9_-]+", "-", self.id)[:40]
        return f"{set_name}_{plain}" + (
            "" if plain == self.id else f"-{digest(self.id)[:8]}"
        )


def squash(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading).casefold()


def _tidy(cell: str) -> str:
    """Drop invisible characters, and give each accented letter one spelling."""
    text = unicodedata.normalize("NFC", " ".join(cell.split()))
    text = "".join(c for c in text if unicodedata.category(c) not in ("Cc", "Cf")).strip()
    return re.sub(r'^="(.*)"$', r"\1", text)  # which makes Excel keep the zeros


def _is_header(cells: list[str]) -> bool:
    headings = {squash(cell) for cell in cells} - {""}
    named = headings & {*_NAME, *_GIVEN, "grade"} or len(headings) == 1
    return bool(headings & {*_ID} or headings & {*_LAST_RESORT} and named)


class Roster:
    """A table with a column of ids, and perhaps names. Ids stay text.

    `known` gives the ids of an earlier release, by each thing that the student was called.
    Those ids are kept, whichever columns this roster has.
    """

    def __init__(
        self, path: Path, known: Mapping[str, str] | None = None, id_column: str = ""
    ) -> None:
        self.path, self._known, chosen = path, known or {}, squash(id_column)
        self.table = Table(
            path, (lambda cells: chosen in map(squash, cells)) if chosen else _is_header
        )
        if not self.table.rows:
            raise HomeworkError(
                f"{path} has no column headed {id_column}."
                if chosen
                else f"{path} has no column headed id (or student id, ID number, username or "
                "email address). Name the column with --id-column, or begin the file with "
                "the line id,name"
            )
        (_, self.headings), *rows = self.table.rows
        self.squashed = [squash(cell) for cell in self.headings]
        joined = ",".join(self.squashed)
        self.platform = next((p for p in PLATFORMS if re.search(p.signs, joined)), None)
        kinds = dict.fromkeys([*_ID, *_LAST_RESORT, *filter(None, [chosen])])
        self._ids = [i for kind in kinds for i, h in enumerate(self.squashed) if h == kind]
        self.passed_over = [row for row in rows if self._is_nobody(row[1])]
        rows = [row for row in rows if row not in self.passed_over]
        if not rows:
            raise HomeworkError(f"{path} has headings, but no students.")
        self._matched, usual = self._choose(rows)
        (self._listed,) = self._column([chosen or self.squashed[usual]])
        self.called = (_ID | _LAST_RESORT).get(self.squashed[self._listed], id_column)
        self.students = [self._student(row) for row in rows]
        lines: dict[str, int] = {}
        for s in self.students:
            if (first := lines.setdefault(s.id.casefold(), s.line)) != s.line:
                raise HomeworkError(
                    f"{path}, line {s.line}: the id {s.id!r} is already on line {first}."
                )

    def _column(self, choices: list[str]) -> list[int]:
        found = next((choice for choice in choices if choice in self.squashed), None)
        if found and self.squashed.count(found) > 1:
            raise HomeworkError(f"{self.path} has two columns headed {found}. Rename one.")
        return [self.squashed.index(found)] if found else []

    def _id(self, cell: str) -> str:
        return _tidy(cell).removeprefix(self.platform.prefix if self.platform else "")

    def _released(self, cell: str) -> str | None:
        return self._known.get(_tidy(cell)) or self._known.get(self._id(cell))

    def _is_nobody(self, cells: list[str]) -> bool:
        """Is this one of a platform's own rows, such as Points Possible or a test student?"""
        if any(re.fullmatch(_FOOTER, cells[i]) for i in self._ids):
            return True
        if not self.platform:
            return False
        if re.search(self.platform.sham, "\t".join(cells) + "\t"):
            return True
        return not any(self._id(cells[i]) for i in self._ids)

    def _choose(self, rows: list[Row]) -> tuple[int | None, int]:
        """Find the column that holds most released ids, if any does; and the one to use."""
        hits = {i: sum(bool(self._released(c[i])) for _, c in rows) for i in self._ids}
        best = max(hits, key=hits.__getitem__)
        if hits[best] >= min(len(rows), len({*self._known.values()})) / 2 > 0:
            return best, best
        # A gap in a list that a person typed is a mistake. In an export it is not.
        for enough in (all, any) if self.platform else (any,):
            for i in self._ids:
                if enough(self._id(cells[i]) for _, cells in rows):
                    return None, i
        return None, self._ids[0]

    def _student(self, row: Row) -> Student:
        line, cells = row
        aliases = tuple(filter(None, (self._id(cells[i]) for i in self._ids)))
        id_ = self._id(cells[self._listed]) or (aliases[0] if self.platform else "")
        where, heading = f"{self.path}, line {line}:", self.headings[self._listed]
        if not id_:
            raise HomeworkError(f"{where} {heading!r} is empty.")
        if id_ == heading:
            raise HomeworkError(f"{where} the headings are repeated. Delete this line.")
        if re.fullmatch(r"\d([.,]\d+)?[Ee]\+\d+|\d+[.,]0+", id_):
            raise HomeworkError(
                f"{where} a spreadsheet has turned an id into the number {id_}. Format the "
                "column as text, and enter the ids again."
            )
        # Their other cells are consulted too, in case this one has been filled or changed.
        others = (self._released(cells[i]) for i in self._ids if self.platform)
        released = None
        if self._matched is not None:
            released = self._released(cells[self._matched]) or next(
                filter(None, others), None
            )
        given, family = self._column(_GIVEN), self._column(_FAMILY)
        names = given + family if given and family else given + self._column(_NAME) + family
        name = _tidy(" ".join(cells[i] for i in names))
        cell = dict(zip(self.squashed, cells, strict=True))
        key = (
            self._id(cell[self.platform.key]) if self.platform and self.platform.key else ""
        )
        key = key.rpartition(" ")[2]  # as in "Participant 7001"
        late = re.search(r"\w[^-]*\blate\b", cell.get("status", ""))
        return Student(
            released or id_, name, id_, aliases, key, late[0] if late else "", line
        )

    def describe(self) -> str:
        """Say how the file was understood."""
        source = f", read as from {self.platform.name}" if self.platform else ""
        lines = [
            f"{self.path.name}{source}: {len(self.students)} student(s), with ids from the "
            f"column {self.headings[self._listed]!r}, such as {self.students[0].listed!r}."
        ]
        if kept := [s for s in self.students if s.id != s.listed]:
            lines.append(
                f"  {len(kept)} keep the id of an earlier release, as {kept[0].listed!r} "
                f"keeps {kept[0].id!r}."
            )
        cells = dict(self.table.rows)
        lines += [
            f"  Line {s.line} has none there, so {s.listed!r} is used."
            for s in self.students
            if not self._id(cells[s.line][self._listed])
        ]
        lines += [
            f"  Passed over line {line}: {next(filter(None, row))!r}."
            for line, row in self.passed_over
        ]
        return "\n".join(lines)


def read_roster(path: Path) -> list[Student]:
    """List the students in a roster."""
    return Roster(path).students
