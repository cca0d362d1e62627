"""Share out the files among the students, and make each one's line of the gradebook."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ..setting.one_file import as_personal
from ..setting.records import Record
from .choosing import Chooser, Entry
from .inbox import CHECKPOINTS, Submission
from .keeping import Kept
from .owners import Owners
from .recognising import fault, issued_to
from .roster import Student

_TOP_LEVEL_ZIP = re.compile(r"(?i)[^/]*\.zip")


@dataclass
class _Claim:
    """What is known of whose a file is."""

    file: Submission
    placed: list[str]  # the ids that its path points to
    candidates: list[str]  # the ids to whom it may belong, all things considered
    doubt: str = ""  # what the instructor should be told, if it is given to one of them


def _container(file: Submission) -> str:
    """What a file came in: a platform's label, or else the outermost zip, or its folder."""
    if file.upload:
        return file.upload.added
    names = file.path[:-1]
    for depth, name in enumerate(file.path):
        if name.lower().endswith(".zip"):
            names = file.path[: depth + 1]
            break
    return "/".join(name for name in names if name != CHECKPOINTS)


def _is_receipt(file: Submission) -> bool:
    return file.upload is not None and file.upload.receipt


def _owner(claim: _Claim, handed_in: set[str]) -> str | None:
    """The one candidate, unless that is a guess at someone who has `handed_in` their own."""
    if len(claim.candidates) != 1:
        return None
    id_ = claim.candidates[0]
    is_a_guess = claim.doubt and not claim.placed
    return None if is_a_guess and id_ in handed_in else id_


def _is_worth_reporting(claim: _Claim) -> bool:
    """A checkpoint, or the index page of a download, is not anyone's lost work."""
    path = claim.file.path
    is_index = path[-1] == "index.html" and not claim.candidates
    return CHECKPOINTS not in path and not is_index


class Matcher:
    """Matches files to the `students` of one set. `issued` is each cell's text as released."""

    def __init__(
        self, students: list[Student], record: Record, issued: Iterable[str] = ()
    ) -> None:
        self.students = students
        self.numbers = record.numbers
        self.master = record.master
        self._record = record
        self._owners = Owners(students, self.master.name)
        self._chooser = Chooser(record, self._owners, issued)

    def match(self, submissions: list[Submission], kept: Kept | None = None) -> list[Entry]:
        """Return an entry for each student, and then for each file that is nobody's.

        With `kept`, the files are stored there, and those of earlier runs count too.
        """
        files, strays = self.sort(submissions)
        if kept:
            name = self.master.name
            files = {s.id: kept.update(s.stem(name), files[s.id]) for s in self.students}
        entries = [self._chooser.entry(s, files[s.id]) for s in self.students]
        return entries + strays

    def inside(self, folder: str, found: list[Submission]) -> list[Submission]:
        """Add the name of the folder that was graded to each path, if it is one student's."""
        candidates = {id_ for file in found for id_ in self._claim(file).candidates}
        named_by_folder = self._owners.placed(Submission((folder, "")))
        if len(candidates) > 1 or len(named_by_folder) != 1:
            return found
        return [replace(file, path=(folder, *file.path)) for file in found]

    def sort(
        self, found: list[Submission]
    ) -> tuple[dict[str, list[Submission]], list[Entry]]:
        """Return each student's files, and an entry for each file that is nobody's."""
        claims = [self._claim(file) for file in found if not _is_receipt(file)]
        self._weigh_together(claims)
        # Those with a notebook whose path names them, and nobody else
        handed_in = {c.placed[0] for c in claims if len(c.placed) == 1 and c.file.cells}

        files: dict[str, list[Submission]] = {student.id: [] for student in self.students}
        strays = []
        for claim in claims:
            owner = _owner(claim, handed_in)
            if owner is not None:
                files[owner].append(replace(claim.file, doubt=claim.doubt))
            elif _is_worth_reporting(claim):
                strays.append(self._stray(claim))
        return files, strays

    def _claim(self, file: Submission) -> _Claim:
        """Go by a file's path; or else by the released file's name; or else by the id inside.

        The id inside also decides among several candidates, if it is one of them.
        """
        placed = self._owners.placed(file)
        issued = issued_to(as_personal(self._record, file))
        enrolled = [student.id for student in self.students if student.id == issued]
        candidates = placed or self._owners.named(file) or enrolled[:1]
        if issued and issued in candidates:
            candidates = [issued]
        return _Claim(file, placed, candidates)

    def _weigh_together(self, claims: list[_Claim]) -> None:
        """Fill in each claim's doubt, and let a file with no owner follow its neighbours."""
        candidates_in: dict[str, set[str]] = defaultdict(set)
        for claim in claims:
            candidates_in[_container(claim.file)].update(claim.candidates)
        for claim in claims:
            folder = _container(claim.file)
            placed = claim.placed
            if len(placed) == 1:
                continue  # its own path leaves no doubt
            if placed:
                claim.doubt = (
                    f"Its path could mean any of {placed}, so it goes by the id inside."
                )
            elif folder and len(candidates_in[folder]) == 1:
                # A folder that names nobody, but holds one student's work, is their own.
                if not claim.candidates and not claim.file.stamp:
                    claim.candidates = list(candidates_in[folder])
                if not _TOP_LEVEL_ZIP.fullmatch(folder):
                    claim.doubt = (
                        f"It came in {folder!r}, which names nobody on the roster."
                    )
            elif len(claims) == 1 and not self._owners.named(claim.file):
                claim.doubt = "It is known only by the id inside it."

    def _stray(self, claim: _Claim) -> Entry:
        """Make the entry that says why a file was given to nobody."""
        file, ids = claim.file, claim.candidates
        personal = as_personal(self._record, file)
        issued = issued_to(personal)
        if len(ids) > 1:
            why = f"could belong to any of {', '.join(map(repr, ids))}"
        elif ids:
            why = f"was issued to {ids[0]!r}, who has handed in their own"
        elif issued is not None:
            why = f"was issued to {issued!r}, who is not on the roster"
        else:
            why = fault(personal, self.master) or "names no student"
        status = "corrupt" if file.corrupt else "unmatched"
        return Entry(None, status, file, [f"{file.where} {why}."])
