"""Which of a student's files is to be marked, and whose numbers does it hold?"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache
from pathlib import Path

from ..._support.shipped import for_students
from ..files import digest
from ..setting.master import PARAMETERS
from ..setting.one_file import as_personal
from ..setting.records import Record
from .inbox import CHECKPOINTS, Cell, Submission
from .owners import Owners
from .recognising import fault, issued_to, written_values
from .roster import Student

_MOST_FAULTS = 5  # that are noted for one student


@dataclass
class Entry:
    """A line of the gradebook: a student, or a file that is nobody's.

    The `status` is one of these.

    graded          There is a notebook to mark.
    missing         They handed in no notebook of this set.
    corrupt         There is no notebook to mark, and a file is damaged.
    doubled         Two notebooks differ, and neither is the later.
    not released    The student has no numbers on record for this set.
    other release   The notebook was issued with other numbers than those on record.
    unmatched       The file could not be given to any student.
    by hand         Set by `grade`: there is no notebook, but a person can give marks.
    not run         Set by `grade`: the run failed, through no fault of the student's.
    """

    student: Student | None
    status: str
    submission: Submission | None = None
    notes: list[str] = field(default_factory=list)
    lender: str | None = None  # the classmate whose numbers the notebook holds
    beside: list[Submission] = field(default_factory=list)  # what else they handed in
    files: list[Submission] = field(default_factory=list)  # everything, the newest first


def _recency(file: Submission) -> tuple[int, datetime]:
    """Order files by the run that they came in, and then by any time in their names."""
    if file.upload and file.upload.when:
        return file.arrival, file.upload.when
    return file.arrival, datetime.min


def _work(file: Submission) -> tuple[str, ...]:
    """What two notebooks must share to count as the same version."""
    return tuple(cell.source for cell in file.cells if cell.source.strip())


@cache
def _course_files() -> dict[str, Path]:
    return {place.name: source for place, source in for_students().items()}


def _is_the_courses(file: Submission) -> bool:
    """A home folder holds the lessons and their data, which are not homework."""
    original = _course_files().get(file.path[-1])
    if original is None:
        return False
    # A lesson is known by its name alone, since the student will have worked in it.
    return bool(file.cells) or original.read_bytes() == file.data


def _attachments(files: list[Submission]) -> list[Submission]:
    """Each file that is not a homework notebook, once only, the oldest first."""
    distinct = {(file.own_path, file.data): file for file in sorted(files, key=_recency)}
    return [
        file
        for file in distinct.values()
        if file.data and not (file.corrupt or file.stamp or _is_the_courses(file))
    ]


def _set_aside_notes(set_aside: list[Submission], usable: list[Submission]) -> list[str]:
    """Point out each notebook that was set aside, unless it is a copy of a usable one."""
    return [
        f"{file.where} has their id typed in it, but was not marked. Grade it from a "
        "folder named with the id of whoever sent it."
        for file in set_aside
        if not any(file.data == other.data for other in usable)
    ]


class Chooser:
    """Makes a student's entry from their files. `issued` is each cell's text as released."""

    def __init__(self, record: Record, owners: Owners, issued: Iterable[str]) -> None:
        self._record = record
        self._master = record.master
        self._owners = owners
        self._unanswered = {source.strip() for source in issued} | {""}

    def entry(self, student: Student, files: list[Submission]) -> Entry:
        """Choose the notebook to mark, and note what the instructor should know."""
        if student.id not in self._record.numbers:
            notes = ["This set was never released to them."]
            return Entry(student, "not released", notes=notes, files=files)

        # If the class shared one notebook, rewrite each copy's cells to hold the numbers
        # of the id typed in it, and add "typed" to its stamp. Other files are unchanged.
        files = [as_personal(self._record, file) for file in files]
        files = self._without_needless_checkpoints(files)
        set_aside = self._outranked(files)
        files = [file for file in files if file not in set_aside]
        # `fault` says why a file cannot be marked as this set, and is "" if it can be.
        usable = [file for file in files if not fault(file, self._master)]
        unusable = [file for file in files if fault(file, self._master)]

        entry = Entry(
            student,
            "graded",
            notes=self._fault_notes(unusable, usable) + _set_aside_notes(set_aside, usable),
            beside=_attachments(unusable),
            files=sorted(files, key=_recency, reverse=True),
        )
        if not usable:
            entry.status = "corrupt" if any(file.corrupt for file in files) else "missing"
            return entry
        entry.submission = self._latest(usable, entry.notes)
        if entry.submission is None:
            entry.status = "doubled"
            return entry
        self._check_numbers(entry, student.id, entry.submission)
        if entry.submission.doubt:
            entry.notes.append(entry.submission.doubt)
        return entry

    def _is_blank(self, cell: Cell) -> bool:
        """Is this cell empty, or just as it was released?"""
        return cell.source.strip() in self._unanswered

    def _has_answers(self, file: Submission) -> bool:
        """Is this a notebook of this set, in which the student has written something?"""
        if fault(file, self._master):
            return False
        cells = [cell for cell in file.cells if cell.grade_id != PARAMETERS]
        return not all(self._is_blank(cell) for cell in cells)

    def _without_needless_checkpoints(self, files: list[Submission]) -> list[Submission]:
        """Drop Jupyter's automatic copies, unless they hold the only answers."""
        saved = [file for file in files if CHECKPOINTS not in file.path]
        checkpoints = [
            file for file in files if CHECKPOINTS in file.path and self._has_answers(file)
        ]
        if any(self._has_answers(file) for file in saved):
            return saved
        why = "Only Jupyter's checkpoint has any answers, so that was marked."
        rescued = [replace(f, doubt=f"{why} {f.doubt}".strip()) for f in checkpoints]
        return saved + rescued

    def _known_only_by_id(self, file: Submission) -> bool:
        """Is this a copy of the class's one notebook, whose path names nobody?"""
        return "typed" in file.stamp and not self._owners.placed(file)

    def _outranked(self, files: list[Submission]) -> list[Submission]:
        """The notebooks known only by a typed id, if there are answers under a name too.

        Anyone can type an id, so that alone cannot displace the student's own work.
        """
        usable = [file for file in files if not fault(file, self._master)]
        known_only_by_id = [file for file in usable if self._known_only_by_id(file)]
        under_a_name = [file for file in usable if file not in known_only_by_id]
        if any(self._has_answers(file) for file in under_a_name):
            return known_only_by_id
        return []

    def _fault_notes(
        self, unusable: list[Submission], usable: list[Submission]
    ) -> list[str]:
        """Say why files cannot be marked, the corrupt ones first.

        If there is a notebook to mark, only a corrupt file that may be a newer copy matters.
        """
        corrupt = [file for file in unusable if file.corrupt]
        if usable:
            last_arrival = max(file.arrival for file in usable)
            noted = [file for file in corrupt if file.arrival >= last_arrival]
        else:
            noted = corrupt + [file for file in unusable if not file.corrupt]
        notes = [f"{file.where} {fault(file, self._master)}." for file in noted]
        return list(dict.fromkeys(notes))[:_MOST_FAULTS]

    def _latest(self, usable: list[Submission], notes: list[str]) -> Submission | None:
        """Choose the notebook to mark, unless two differ and neither is the later.

        One with no answers is chosen only if none has any. The reasons are added to `notes`.
        """
        candidates = [file for file in usable if self._has_answers(file)] or usable
        chosen = max(candidates, key=_recency)
        tied = [file for file in candidates if _recency(file) == _recency(chosen)]
        names = ", ".join(file.where for file in tied)
        if len(set(map(_work, tied))) > 1:
            notes.append(f"These differ: {names}. Grade the one that counts by itself.")
            return None
        if len(tied) > 1:
            notes.append(f"These are the same work: {names}.")
        versions = len(set(map(_work, candidates)))
        if versions > 1:
            kept = f", from their handed-in {chosen.arrival}.zip" if chosen.arrival else ""
            notes.append(f"The latest of {versions} versions was marked{kept}.")
        if max(map(_recency, usable)) > _recency(chosen):
            notes.append("A later copy has no answers in it, and was passed over.")
        return self._with_blanks_filled(chosen, candidates, notes)

    def _with_blanks_filled(
        self, file: Submission, versions: list[Submission], notes: list[str]
    ) -> Submission:
        """Answer its blanks from earlier versions, since a correction may hold nothing else."""
        earlier = self._newest_answers(versions, issued_to(file))
        present = {cell.grade_id for cell in file.cells}
        answered = {cell.grade_id for cell in file.cells if not self._is_blank(cell)}
        blank = present - answered
        taken = [key for key in earlier if key in blank]
        if not taken:
            return file
        notes.append(
            f"It leaves {', '.join(taken)} blank, so the earlier answers were used."
        )
        cells = [earlier[c.grade_id] if c.grade_id in taken else c for c in file.cells]
        return replace(file, cells=cells)

    def _newest_answers(
        self, versions: list[Submission], id_: str | None
    ) -> dict[str, Cell]:
        """The last answer given to each question, in the versions issued to this id."""
        keys = {p.key for p in self._master.parts if p.role == "answer" or p.by_hand}
        answers = {}
        for version in sorted(versions, key=_recency):
            if issued_to(version) != id_:
                continue
            for cell in version.cells:
                if cell.grade_id in keys and not self._is_blank(cell):
                    answers[cell.grade_id] = cell
        return answers

    def _lender(self, id_: str, file: Submission) -> str | None:
        """The classmate whose numbers a notebook holds, if it does not hold this student's.

        If its numbers are nobody's, it goes by whom the notebook was issued to.
        """
        on_record = self._record.numbers
        written = written_values(file).items()
        if on_record[id_].items() <= written:
            return None
        owners = (other for other in on_record if on_record[other].items() <= written)
        lender = next(owners, None) or issued_to(file)
        return lender if lender != id_ and lender in on_record else None

    def _check_numbers(self, entry: Entry, id_: str, file: Submission) -> None:
        """Record in the entry if the notebook is another release's, or a classmate's.

        Its stamp is what `release` wrote in its metadata. There, "numbers" is a digest of
        the numbers that it was issued with, and only the class's shared notebook has "salt".
        """
        issued = issued_to(file)  # the id that the notebook itself gives, if any
        lender = self._lender(id_, file)
        fingerprint = digest(self._record.numbers[id_])
        stamp_agrees = file.stamp.get("numbers") in (None, fingerprint)
        is_their_own = issued == id_ and not lender
        is_the_class_notebook = "salt" in file.stamp
        # A classmate's personal notebook would disagree anyway, so that shows nothing.
        if not stamp_agrees and (is_their_own or is_the_class_notebook):
            entry.status = "other release"
            entry.notes.append(
                "Its numbers are not those on record: is --private the right folder?"
            )
            return
        entry.lender = lender
        if lender:
            note = f"It holds the numbers of {lender!r}, not this student's own."
            if "typed" in file.stamp:  # the numbers came from an id typed in the notebook
                note += (
                    " Its automatic marks are lost. If the id was mistyped, correct it in "
                    "the file, and grade that by itself."
                )
            entry.notes.append(note)
        elif issued not in (None, id_):
            entry.notes.append(f"It was issued to {issued!r}.")
