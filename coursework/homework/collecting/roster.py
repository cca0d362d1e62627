"""The class list."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from ..files import HomeworkError, digest
from ..tables import read_table

# Headings without their spaces or punctuation, the most trusted first.
_ID = ["studentid", "studentnumber", "studentno", "idnumber", "sisuserid", "id"]
_ID += ["username", "userid"]  # a last resort
_NAME = ["name", "fullname", "studentname", "student"]
_GIVEN = ["firstname", "givenname", "forename"]
_FAMILY = ["lastname", "surname", "familyname"]


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""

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


def _squash(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading).casefold()


def _tidy(cell: str) -> str:
    """Drop invisible characters, and give each accented letter one spelling."""
    text = unicodedata.normalize("NFC", " ".join(cell.split()))
    return "".join(c for c in text if unicodedata.category(c) not in ("Cc", "Cf")).strip()


def read_roster(path: Path) -> list[Student]:
    """Read a CSV file with a column of ids, and perhaps names. Ids stay text."""
    rows = read_table(path, lambda cells: any(_squash(cell) in _ID for cell in cells))
    if not rows:
        raise HomeworkError(
            f"{path} has no column headed id (or student id, student number, ID number or "
            "username). Its first line should be like this: id,name"
        )
    headings = [_squash(cell) for cell in rows[0][1]]

    def column(choices: list[str]) -> list[int]:
        found = next((choice for choice in choices if choice in headings), None)
        if found and headings.count(found) > 1:
            raise HomeworkError(f"{path} has two columns headed {found}. Rename one.")
        return [headings.index(found)] if found else []

    (id_column,) = column(_ID)
    given, family = column(_GIVEN), column(_FAMILY)
    name_columns = given + family if given and family else given + column(_NAME) + family
    students: list[Student] = []
    lines: dict[str, int] = {}
    for line, cells in rows[1:]:
        # ="007" is how some programs make Excel keep the zeros.
        id_ = re.sub(r'^="(.*)"$', r"\1", _tidy(cells[id_column]))
        where = f"{path}, line {line}:"
        if not id_:
            raise HomeworkError(f"{where} {rows[0][1][id_column]!r} is empty.")
        if id_ == rows[0][1][id_column]:
            raise HomeworkError(f"{where} the headings are repeated. Delete this line.")
        if re.fullmatch(r"\d([.,]\d+)?[Ee]\+\d+|\d+[.,]0+", id_):
            raise HomeworkError(
                f"{where} a spreadsheet has turned an id into the number {id_}. Format the "
                "column as text, and enter the ids again."
            )
        if (first := lines.setdefault(id_.casefold(), line)) != line:
            raise HomeworkError(f"{where} the id {id_!r} is already on line {first}.")
        students.append(Student(id_, _tidy(" ".join(cells[i] for i in name_columns))))
    if not students:
        raise HomeworkError(f"{path} has headings, but no students.")
    return students
