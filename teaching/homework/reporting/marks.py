"""marks.csv, which holds every mark and adjustment that a person has given."""

import re
from dataclasses import dataclass
from pathlib import Path

from ..files import HomeworkError
from ..setting.master import Master
from ..tables import as_text, from_text, read_table, table_bytes

COLUMNS = ["student", "question", "out_of", "mark", "comment", "fingerprint"]
DISPUTED = "disputed"  # a column that is added when two markers differ
_NUMBER = r"\d*[.,]?\d+"
_ADJUSTMENT = rf"(?i)excused|[-+]?{_NUMBER}|[-+]{_NUMBER} ?%"  # 0, -4, +2 or -10%


@dataclass(frozen=True)
class HandMark:
    """What marks.csv holds for one answer."""

    mark: float | None
    comment: str
    fingerprint: str  # of the answer that was marked
    disputed: str = ""  # what another marker gave


@dataclass(frozen=True)
class Adjustment:
    text: str = ""  # marks, a percentage of those available, or "excused"
    reason: str = ""

    @property
    def excused(self) -> bool:
        return self.text.lower() == "excused"

    def applied(self, total: float, out_of: float) -> float:
        """Adjust a total, within the marks available.

        Examples
        --------
        >>> Adjustment("-10%").applied(31, 40), Adjustment("-4").applied(3, 40)
        (27.0, 0)
        """
        unit = out_of / 100 if self.text.endswith("%") else 1
        change = _number(self.text.rstrip(" %") or "0") * unit
        return min(max(0, round(total + change, 6)), out_of)


class MarkSheet:
    """The sheet as the instructor left it. No row or column of it is ever dropped.

    A student is named by their file's stem, as in fisheries_007, which no spreadsheet
    takes for a number.
    """

    def __init__(self, path: Path, master: Master) -> None:
        self.headings = list(COLUMNS)
        self.changed = not path.exists()  # does it need to be written?
        self._rows: dict[tuple[str, str], list[str]] = {}  # by student and question
        self.points = {part.key: part.points for part in master.graded}
        # What stands in the place of a question, on the row of an adjustment
        self.adjusting = "total adjustment" if "adjustment" in self.points else "adjustment"
        if path.exists():
            self._read(path)

    def _read(self, path: Path) -> None:
        """Take in the file's rows, and report all of their faults together."""
        table = read_table(path, lambda cells: set(COLUMNS) <= set(cells))
        if not table:
            raise HomeworkError(f"{path} must keep its headings: {', '.join(COLUMNS)}.")
        (_, self.headings), *rows = table
        faults = []
        for line, row in rows:
            student = row[self.headings.index("student")]
            question = row[self.headings.index("question")]
            doubled = (student, question) in self._rows
            self._rows[student, question] = row
            mark, comment = self.typed(student, question)
            fault = self.fault(question, mark, comment)
            if doubled and not fault:
                fault = f"{student} has a second row for {question}."
            if fault:
                faults.append(f"{path}, line {line}: {fault}")
        if faults:
            raise HomeworkError(
                "\n".join([*faults, "Correct that, and run this command again."])
            )

    def fault(self, question: str, mark: str, comment: str) -> str:
        """Say what is wrong with a mark, if anything is."""
        if question == self.adjusting:
            return _adjustment_fault(mark, comment)
        if question not in self.points:
            return f"this set has no question {question!r}."
        most = self.points[question]
        if mark and not (re.fullmatch(_NUMBER, mark) and _number(mark) <= most):
            return f"the mark {mark!r} is not a number from 0 to {most:g}."
        return ""

    def _get(self, student: str, question: str, column: str) -> str:
        """The text of one cell, which is empty if there is no such row or column."""
        row = self._rows.get((student, question), ())
        return from_text(dict(zip(self.headings, row, strict=False)).get(column, ""))

    def put(self, student: str, question: str, **cells: str) -> None:
        """Fill cells of a row, adding the row or a column if need be."""
        if (student, question) not in self._rows:
            self._rows[student, question] = [""] * len(self.headings)
            out_of = f"{self.points[question]:g}" if question in self.points else ""
            cells |= {"student": student, "question": question, "out_of": out_of}
        for column, value in cells.items():
            if value == self._get(student, question, column):
                continue
            if column not in self.headings:
                self._add_column(column)
            # A mark has been checked, and an adjustment such as -4 is to stay a number.
            text = value if column == "mark" else as_text(value)
            self._rows[student, question][self.headings.index(column)] = text
            self.changed = True

    def _add_column(self, heading: str) -> None:
        self.headings.append(heading)
        for row in self._rows.values():
            row.append("")

    def students(self) -> set[str]:
        """Those who have been given a mark, or an adjustment."""
        return {
            student
            for student, question in self._rows
            if self._get(student, question, "mark")
        }

    def typed(self, student: str, question: str) -> tuple[str, str]:
        """A mark and its comment, as text."""
        mark = self._get(student, question, "mark").replace("\N{MINUS SIGN}", "-")
        return mark, self._get(student, question, "comment")

    def get(self, student: str, question: str) -> HandMark:
        """What is on the sheet for an answer. The row of an adjustment gives no `mark`."""
        mark = self._get(student, question, "mark")
        return HandMark(
            mark=_number(mark) if mark and question in self.points else None,
            comment=self._get(student, question, "comment"),
            fingerprint=self._get(student, question, "fingerprint"),
            disputed=self._get(student, question, DISPUTED),
        )

    def adjustment(self, student: str) -> Adjustment:
        return Adjustment(*self.typed(student, self.adjusting))

    def offer(self, student: str, question: str, points: float, fingerprint: str) -> None:
        """Make sure of a row for an answer and, until it is marked, keep it up to date."""
        if not self._get(student, question, "mark"):
            self.put(student, question, out_of=f"{points:g}", fingerprint=fingerprint)

    def to_bytes(self) -> bytes:
        return table_bytes([self.headings, *self._rows.values()])


def _adjustment_fault(text: str, reason: str) -> str:
    if text and not re.fullmatch(_ADJUSTMENT, text):
        return f"the adjustment {text!r} is not like -4, +2, -10% or excused."
    if text and not reason:
        return "an adjustment needs a reason, as its comment."
    return ""


def _number(mark: str) -> float:
    return float(mark.replace(",", "."))
