"""marks.csv, in which the instructor enters the marks for written answers."""

import re
from dataclasses import dataclass
from pathlib import Path

from ..files import HomeworkError
from ..setting.master import Master
from ..tables import as_text, read_table, table_bytes

COLUMNS = ["student", "question", "out_of", "mark", "comment", "fingerprint"]


@dataclass(frozen=True)
class HandMark:
    mark: float | None
    comment: str
    fingerprint: str  # of the answer that was marked


class MarkSheet:
    """The sheet as the instructor left it. No row or column of it is ever dropped.

    A student is named by their file's stem, as in fisheries_007, which no spreadsheet
    takes for a number.
    """

    def __init__(self, path: Path, master: Master) -> None:
        self.headings, self.changed = list(COLUMNS), not path.exists()
        self._rows: dict[tuple[str, str], list[str]] = {}
        if not path.exists():
            return
        table = read_table(path, lambda cells: set(COLUMNS) <= set(cells))
        if not table:
            raise HomeworkError(f"{path} must keep its headings: {', '.join(COLUMNS)}.")
        self.headings = table[0][1]
        points = {part.key: part.points for part in master.graded}
        faults = []
        for line, row in table[1:]:
            student, question, mark = (self._get(row, c) for c in COLUMNS[:2] + ["mark"])
            where = f"{path}, line {line}:"
            if question not in points:
                faults.append(f"{where} this set has no question {question!r}.")
            elif (student, question) in self._rows:
                faults.append(f"{where} {student} has a second row for {question}.")
            elif mark and not (
                re.fullmatch(r"\d*[.,]?\d+", mark) and _number(mark) <= points[question]
            ):
                faults.append(
                    f"{where} the mark {mark!r} is not a number from 0 to {points[question]:g}."
                )
            self._rows[student, question] = row
        if faults:
            raise HomeworkError(
                "\n".join([*faults, "Correct that, and run this command again."])
            )

    def _get(self, row: list[str], column: str) -> str:
        return row[self.headings.index(column)]

    def students(self) -> set[str]:
        """Those who have been given a mark."""
        return {key[0] for key, row in self._rows.items() if self._get(row, "mark")}

    def get(self, student: str, question: str) -> HandMark:
        row = self._rows.get((student, question), [""] * len(self.headings))
        mark, comment, fingerprint = (self._get(row, column) for column in COLUMNS[3:])
        return HandMark(_number(mark) if mark else None, comment, fingerprint)

    def offer(self, student: str, question: str, points: float, fingerprint: str) -> None:
        """Make sure of a row for an answer and, until it is marked, keep it up to date."""
        row = self._rows.setdefault((student, question), [""] * len(self.headings))
        if not self._get(row, "mark") and self._get(row, "fingerprint") != fingerprint:
            known = [as_text(student), question, f"{points:g}", None, None, fingerprint]
            for column, value in zip(COLUMNS, known, strict=True):
                if value is not None:
                    row[self.headings.index(column)] = value
            self.changed = True

    def to_bytes(self) -> bytes:
        return table_bytes([self.headings, *self._rows.values()])


def _number(mark: str) -> float:
    return float(mark.replace(",", "."))
