"""Whose is each file, and whose numbers does it hold?

Where a file was handed in counts for more than what it says of itself, since a student
can edit the one and not the other.
"""

import ast
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..files import digest
from ..setting.master import PARAMETERS, Numbers
from ..setting.records import Record
from .inbox import Submission
from .roster import Student


@dataclass
class Entry:
    """A line of the gradebook: a student, or a file that is nobody's."""

    student: Student | None
    status: str
    submission: Submission | None = None
    notes: list[str] = field(default_factory=list)
    lender: str | None = None  # the classmate whose numbers the notebook holds


def _words(text: str) -> str:
    """Reduce text to ' word word ', without accents, capitals or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(c for c in letters if not unicodedata.combining(c))
    return " " + " ".join(re.findall(r"[^\W_]+", plain)) + " "


def _spellings(student: Student) -> set[str]:
    """The ways in which a learning platform may write a student into a path."""
    # A short number is as likely to be part of a date, or the 1 of "hw 1".
    found = set() if re.fullmatch(r"\d{1,4}|.", student.id) else {_words(student.id)}
    names = _words(student.name).split()
    for turn in range(len(names)) if len(names) > 1 else ():
        order = names[turn:] + names[:turn]
        found |= {f" {' '.join(order)} ", f" {''.join(order)} "}
    return {spelling for spelling in found if spelling.strip()}


def _written_values(submission: Submission) -> dict[str, str]:
    """Read the parameter cell as it was handed in, without running it."""
    values = {}
    for cell in submission.cells:
        if cell.is_code and re.search(r"(?m)^student_id *=", cell.source):
            for name, value in re.findall(r"(?m)^(\w+) *= *(.+)", cell.source):
                try:
                    values[name] = repr(ast.literal_eval(value))
                except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
                    continue
    return values


class Matcher:
    def __init__(
        self, students: list[Student], record: Record, issued: Iterable[str] = ()
    ) -> None:
        self._issued = {source.strip() for source in issued} | {""}  # the unanswered cells
        self.students, self.numbers, self.master = students, record.numbers, record.master
        self._spellings = {student.id: _spellings(student) for student in students}
        self._stems = {s.id: _words(s.stem(self.master.name)) for s in students}

    def _issued_to(self, submission: Submission) -> str | None:
        if isinstance(stamped := submission.stamp.get("student"), str):
            return stamped
        typed = ast.literal_eval(_written_values(submission).get("student_id", "None"))
        return typed if isinstance(typed, str) else None

    def _owners(self, submission: Submission) -> list[str]:
        """The ids that the best evidence points to; more than one means doubt."""
        *folders, name = submission.path
        for exact in (*folders, name.removesuffix(".ipynb")):
            if exact in self._spellings:
                return [exact]
        # Anyone can pass on a file called fisheries_007, so set that much of the name aside.
        path = _words("/".join(submission.path))
        named = [id_ for id_, stem in self._stems.items() if stem in path]
        for id_ in sorted(named, key=len, reverse=True):
            path = path.replace(self._stems[id_], " / ")
        placed = [i for i, ways in self._spellings.items() if any(w in path for w in ways)]
        issued = self._issued_to(submission)
        if issued is not None and issued not in self._spellings and not placed + named:
            return []
        candidates = placed or named or ([] if issued is None else [issued])
        return [issued] if issued is not None and issued in candidates else candidates

    def _fault(self, submission: Submission) -> str:
        """Why this file cannot be marked as this set, if it cannot."""
        if submission.problem:
            return submission.problem
        if submission.stamp.get("set", self.master.name) != self.master.name:
            return f"belongs to the set {submission.stamp['set']!r}"
        keys = {cell.grade_id for cell in submission.cells if cell.grade_id}
        shared = keys & {part.key for part in self.master.parts}
        known = (
            submission.stamp
            or len(shared) > max(2, len(keys) / 2)  # any two sets have a few in common
            or set(self.master.parameter_names()) <= set(_written_values(submission))
        )
        return "" if known else "is not a notebook of this set"

    def _lender(self, id_: str, submission: Submission) -> str | None:
        values = _written_values(submission).items()

        def holds(numbers: Numbers) -> bool:
            return numbers.items() <= values

        if holds(self.numbers[id_]):
            return None
        lender = next((i for i, numbers in self.numbers.items() if holds(numbers)), None)
        lender = lender or self._issued_to(submission)
        return lender if lender != id_ and lender in self.numbers else None

    def _untouched(self, submission: Submission) -> bool:
        cells = (cell for cell in submission.cells if cell.grade_id != PARAMETERS)
        return all(cell.source.strip() in self._issued for cell in cells)

    def _entry(self, student: Student, files: list[Submission]) -> Entry:
        usable = [file for file in files if not self._fault(file)]
        others = [file for file in files if self._fault(file)]
        # A home folder holds many other files, which matter only if the work is not there.
        worth_telling = [file for file in others if file.corrupt] if usable else others
        worth_telling.sort(key=lambda file: not file.corrupt)
        notes = [f"{file.where} {self._fault(file)}." for file in worth_telling[:5]]
        if student.id not in self.numbers:
            return Entry(
                student, "not released", notes=["This set was never released to them."]
            )
        if not usable:
            corrupt = any(file.corrupt for file in files)
            return Entry(student, "corrupt" if corrupt else "missing", notes=notes)
        usable = [file for file in usable if not self._untouched(file)] or usable
        file, names = usable[0], ", ".join(file.where for file in usable)
        if len({tuple(c.source for c in f.cells if c.source.strip()) for f in usable}) > 1:
            notes.append(f"These differ: {names}. Keep one, and grade again.")
            return Entry(student, "doubled", notes=notes)
        if len(usable) > 1:
            notes.append(f"These are the same work: {names}.")
        issued, lender = self._issued_to(file), self._lender(student.id, file)
        on_record = file.stamp.get("numbers") in (None, digest(self.numbers[student.id]))
        if issued == student.id and not on_record and not lender:
            notes.append(
                "Its numbers are not those on record: is --private the right folder?"
            )
            return Entry(student, "other release", file, notes)
        if lender:
            notes.append(f"It holds the numbers of {lender!r}, not this student's own.")
        elif issued not in (None, student.id):
            notes.append(f"It was issued to {issued!r}.")
        return Entry(student, "graded", file, notes, lender)

    def match(self, submissions: list[Submission]) -> list[Entry]:
        """Return an entry for each student, and then for each file that is nobody's."""
        files: dict[str, list[Submission]] = {student.id: [] for student in self.students}
        strays = []
        for submission in submissions:
            owners = self._owners(submission)
            if len(owners) == 1:
                files[owners[0]].append(submission)
                continue
            issued = self._issued_to(submission)
            if owners:
                why = f"could belong to any of {', '.join(map(repr, owners))}"
            elif issued is not None:
                why = f"was issued to {issued!r}, who is not on the roster"
            else:
                why = self._fault(submission) or "names no student"
            status = "corrupt" if submission.corrupt else "unmatched"
            strays.append(Entry(None, status, submission, [f"{submission.where} {why}."]))
        return [*(self._entry(s, files[s.id]) for s in self.students), *strays]
