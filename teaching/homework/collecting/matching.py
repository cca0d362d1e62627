"""Which of a student's files is to be marked, and whose numbers does it hold?"""

import ast
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache
from pathlib import Path

from ..._support.shipped import for_students
from ..files import digest
from ..setting.master import PARAMETERS, Numbers
from ..setting.one_file import as_personal
from ..setting.records import Record
from .inbox import CHECKPOINTS, Submission
from .keeping import Kept
from .owners import Owners
from .roster import Student

_SLIP = (
    " Its automatic marks are lost. If the id was mistyped, correct it in the file, and "
    "grade that by itself."
)


@dataclass
class Entry:
    """A line of the gradebook: a student, or a file that is nobody's."""

    student: Student | None
    status: str
    submission: Submission | None = None
    notes: list[str] = field(default_factory=list)
    lender: str | None = None  # the classmate whose numbers the notebook holds
    beside: list[Submission] = field(default_factory=list)  # what else they handed in
    files: list[Submission] = field(default_factory=list)  # everything, the newest first


@cache
def _course_files() -> dict[str, Path]:
    return {place.name: source for place, source in for_students().items()}


def _is_the_courses(file: Submission) -> bool:
    """A home folder holds the lessons and their data, which are not homework."""
    ours = _course_files().get(file.path[-1])
    return bool(ours and (file.cells or ours.read_bytes() == file.data))


def _recency(file: Submission) -> tuple[int, datetime]:
    return file.arrival, file.upload and file.upload.when or datetime.min


def _container(file: Submission) -> str:
    """The folder that a file came in, or the part of its name that a platform added."""
    if file.upload:
        return file.upload.added
    zips = [n for n, name in enumerate(file.path, 1) if name.lower().endswith(".zip")]
    return "/".join(
        name for name in file.path[: min(zips, default=-1)] if name != CHECKPOINTS
    )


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
        self._record, self._owners = record, Owners(students, self.master.name)

    def _issued_to(self, submission: Submission) -> str | None:
        if isinstance(stamped := submission.stamp.get("student"), str):
            return stamped
        typed = ast.literal_eval(_written_values(submission).get("student_id", "None"))
        return typed if isinstance(typed, str) else None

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

    def _has_answers(self, file: Submission) -> bool:
        return not (self._fault(file) or self._untouched(file))

    def _beside(self, files: list[Submission]) -> list[Submission]:
        """Each file that is not a homework notebook, the oldest first."""
        newest = {(file.own_path, file.data): file for file in sorted(files, key=_recency)}
        return [
            file
            for file in newest.values()
            if file.data and not (file.corrupt or file.stamp or _is_the_courses(file))
        ]

    def _entry(self, student: Student, files: list[Submission]) -> Entry:
        if student.id not in self.numbers:
            notes = ["This set was never released to them."]
            return Entry(student, "not released", notes=notes, files=files)
        files = [as_personal(self._record, file) for file in files]
        copies = [f for f in files if CHECKPOINTS in f.path and self._has_answers(f)]
        files = [file for file in files if CHECKPOINTS not in file.path]
        if not any(map(self._has_answers, files)):
            why = "Only Jupyter's checkpoint has any answers, so that was marked."
            files += [replace(file, doubt=f"{why} {file.doubt}".strip()) for file in copies]
        usable = [file for file in files if not self._fault(file)]
        # Anyone can type an id, so that alone cannot displace work handed in under a name.
        typed = [f for f in usable if "typed" in f.stamp and not self._owners.placed(f)]
        if typed := typed * any(self._has_answers(f) for f in usable if f not in typed):
            files = [file for file in files if file not in typed]
            usable = [file for file in usable if file not in typed]
        others = [file for file in files if self._fault(file)]
        # Other files matter only if the work is not there, or if they may be a newer copy.
        since = max((file.arrival for file in usable), default=0)
        told = [f for f in others if not usable or f.corrupt and f.arrival >= since]
        told.sort(key=lambda file: not file.corrupt)
        notes = [*dict.fromkeys(f"{file.where} {self._fault(file)}." for file in told)][:5]
        notes += [
            f"{file.where} has their id typed in it, but was not marked. Grade it from a "
            "folder named with the id of whoever sent it."
            for file in typed
            if not any(file.data == other.data for other in usable)
        ]
        entry = Entry(student, "graded", None, notes, beside=self._beside(others))
        entry.files = sorted(files, key=_recency, reverse=True)
        if not usable:
            entry.status = "corrupt" if any(file.corrupt for file in files) else "missing"
        elif file := self._latest(usable, notes):
            entry.submission = file
            self._check_numbers(entry, student.id, file)
        else:
            entry.status = "doubled"
        return entry

    def _latest(self, usable: list[Submission], notes: list[str]) -> Submission | None:
        """Choose the notebook to mark, unless two differ and neither is the later."""

        def work(file: Submission) -> tuple[str, ...]:
            return tuple(cell.source for cell in file.cells if cell.source.strip())

        answered = [file for file in usable if not self._untouched(file)] or usable
        file = max(answered, key=_recency)
        latest = [other for other in answered if _recency(other) == _recency(file)]
        names = ", ".join(other.where for other in latest)
        if len({*map(work, latest)}) > 1:
            notes.append(f"These differ: {names}. Grade the one that counts by itself.")
            return None
        if len(latest) > 1:
            notes.append(f"These are the same work: {names}.")
        if earlier := {work(other) for other in answered} - {work(file)}:
            kept = f", from their handed-in {file.arrival}.zip" * bool(file.arrival)
            notes.append(f"The latest of {len(earlier) + 1} versions was marked{kept}.")
        if max(map(_recency, usable)) > _recency(file):
            notes.append("A later copy has no answers in it, and was passed over.")
        return self._filled(file, answered, notes)

    def _filled(
        self, file: Submission, versions: list[Submission], notes: list[str]
    ) -> Submission:
        """Answer its blanks from earlier versions, since a correction may hold nothing else."""
        keys = {p.key for p in self.master.parts if p.role == "answer" or p.by_hand}
        earlier = {
            cell.grade_id: cell
            for version in sorted(versions, key=_recency)
            if self._issued_to(version) == self._issued_to(file)
            for cell in version.cells
            if cell.grade_id in keys and cell.source.strip() not in self._issued
        }
        blank = {c.grade_id for c in file.cells if c.source.strip() in self._issued}
        blank -= {c.grade_id for c in file.cells if c.source.strip() not in self._issued}
        if not (taken := [key for key in earlier if key in blank]):
            return file
        notes.append(
            f"It leaves {', '.join(taken)} blank, so the earlier answers were used."
        )
        cells = [earlier[c.grade_id] if c.grade_id in taken else c for c in file.cells]
        return replace(file, cells=cells)

    def _check_numbers(self, entry: Entry, id_: str, file: Submission) -> None:
        issued, entry.lender = self._issued_to(file), self._lender(id_, file)
        on_record = file.stamp.get("numbers") in (None, digest(self.numbers[id_]))
        if not on_record and (issued == id_ and not entry.lender or "salt" in file.stamp):
            entry.status, entry.lender = "other release", None
            entry.notes.append(
                "Its numbers are not those on record: is --private the right folder?"
            )
        elif entry.lender:
            entry.notes.append(
                f"It holds the numbers of {entry.lender!r}, not this student's own."
                + _SLIP * ("typed" in file.stamp)
            )
        elif issued not in (None, id_):
            entry.notes.append(f"It was issued to {issued!r}.")
        entry.notes += filter(None, [file.doubt])

    def _claims(self, file: Submission) -> tuple[list[str], list[str]]:
        """Those whom its path points to; and those to whom it may belong."""
        placed = self._owners.placed(file)
        issued = self._issued_to(as_personal(self._record, file))
        enrolled = any(student.id == issued for student in self.students)
        ids = placed or self._owners.named(file) or [issued or ""] * enrolled
        return placed, [issued] if issued and issued in ids else ids

    def _stray(self, file: Submission, ids: list[str]) -> Entry:
        personal = as_personal(self._record, file)
        if len(ids) > 1:
            why = f"could belong to any of {', '.join(map(repr, ids))}"
        elif ids:
            why = f"was issued to {ids[0]!r}, who has handed in their own"
        elif (issued := self._issued_to(personal)) is not None:
            why = f"was issued to {issued!r}, who is not on the roster"
        else:
            why = self._fault(personal) or "names no student"
        status = "corrupt" if file.corrupt else "unmatched"
        return Entry(None, status, file, [f"{file.where} {why}."])

    def inside(self, folder: str, found: list[Submission]) -> list[Submission]:
        """Add the name of the folder that was graded to each path, if it is one student's."""
        whose = {id_ for file in found for id_ in self._claims(file)[1]}
        if len(whose) > 1 or len(self._owners.placed(Submission((folder, "")))) != 1:
            return found
        return [replace(file, path=(folder, *file.path)) for file in found]

    def sort(
        self, found: list[Submission]
    ) -> tuple[dict[str, list[Submission]], list[Entry]]:
        """Return each student's files, and an entry for each file that is nobody's."""
        claims = [
            (file, *self._claims(file))
            for file in found
            if not (file.upload and file.upload.receipt)
        ]
        sure = {ids[0] for file, placed, ids in claims if len(placed) == 1 and file.cells}
        within: dict[str, set[str]] = defaultdict(set)
        for file, _, ids in claims:
            within[_container(file)].update(ids)
        files: dict[str, list[Submission]] = {student.id: [] for student in self.students}
        strays = []
        for file, placed, ids in claims:
            # A folder that names nobody, but holds one student's work, is somebody's own.
            folder, doubt = _container(file), ""
            if folder and not placed and len(within[folder]) == 1:
                ids = [*within[folder]] if not ids and not file.stamp else ids
                if not re.fullmatch(r"(?i)[^/]*\.zip", folder):
                    doubt = f"It came in {folder!r}, which names nobody on the roster."
            elif len(placed) > 1:
                doubt = f"Its path could mean any of {placed}, so it goes by the id inside."
            elif not placed and len(claims) == 1 and not self._owners.named(file):
                doubt = "It is known only by the id inside it."
            if len(ids) == 1 and (placed or not doubt or ids[0] not in sure):
                files[ids[0]].append(replace(file, doubt=doubt))
            elif CHECKPOINTS not in file.path and (ids or file.path[-1] != "index.html"):
                strays.append(self._stray(file, ids))
        return files, strays

    def match(self, submissions: list[Submission], kept: Kept | None = None) -> list[Entry]:
        """Return an entry for each student, and then for each file that is nobody's."""
        files, strays = self.sort(submissions)
        if kept:
            name = self.master.name
            files = {s.id: kept.update(s.stem(name), files[s.id]) for s in self.students}
        return [*(self._entry(s, files[s.id]) for s in self.students), *strays]
