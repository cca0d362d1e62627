"""The instructor's private folder: the course secret, and what was released to whom."""

import secrets
from pathlib import Path

from ..._support.storing import keep_copy, save
from ..collecting.roster import Student
from ..files import HomeworkError, load_json, save_json
from .master import Master, Numbers, find, short_name


def course_secret(private: Path) -> str:
    """Read the secret, or make one for a new course."""
    path = private / "secret.json"
    if not path.exists():
        if any(private.glob("*/release.json")):
            raise HomeworkError(
                f"{path} is missing. Restore it from a backup, or start a new private "
                "folder with --private. Sets already released can still be graded."
            )
        private.mkdir(mode=0o700, parents=True, exist_ok=True)
        save_json(path, {"secret": secrets.token_hex(32)})
        path.chmod(0o600)
        if not (private / ".gitignore").exists():
            save(private / ".gitignore", b"*\n")
        print(
            f"Made the course secret in {private}. Back that folder up, and keep it private."
        )
    return str(load_json(path, "secret")["secret"])


class Record:
    """One set as it was released: a copy of its master, and each student's numbers.

    Later edits of the master change nothing, unless `revised` asks for them.
    """

    def __init__(self, set_or_path: str, private: Path, revised: bool = False) -> None:
        name = short_name(Path(set_or_path))
        try:
            current = Master(find(set_or_path))
            name = current.name
        except HomeworkError:
            if revised or not (private / name / "release.json").exists():
                raise
            current = None  # the stored copy is all that is needed
        self._copy = private / name / "master.ipynb"
        self._list = private / name / "release.json"
        self.numbers: dict[str, Numbers] = {}
        if current and not self._list.exists():
            self.master = current
            return
        self.numbers = load_json(self._list, "students")["students"]
        self.master = Master(self._copy, name)
        if current and current.digest != self.master.digest:
            if revised:
                self._adopt(current)
            else:
                print(
                    f"{current.path} has changed since it was released, so the copy in "
                    f"{self._copy.parent} is used. To use the changes, add --revised."
                )

    def _adopt(self, revision: Master) -> None:
        def outline(master: Master) -> tuple[set[str], set[str]]:
            answers = {p.key for p in master.parts if p.role == "answer" or p.by_hand}
            return answers, set(master.parameter_names())

        if outline(revision) != outline(self.master):
            raise revision.error(
                "a revision must keep the names of the parameters and of the answer cells. "
                "Rename the file to release it as a new set or, if nobody has the old "
                f"notebooks, delete {self._copy.parent}."
            )
        self.master = revision

    def check_ids(self, students: list[Student]) -> None:
        """Notice an id that a spreadsheet has altered since the release."""
        gone = set(self.numbers) - {student.id for student in students}
        similar = {old.casefold().lstrip("0"): old for old in gone}
        for new in (student.id for student in students if student.id not in self.numbers):
            if old := similar.get(new.casefold().lstrip("0")):
                raise HomeworkError(
                    f"The roster has the id {new!r}, but this set was released to {old!r}. "
                    "A spreadsheet may have dropped zeros: restore the ids, as text."
                )

    def save(self) -> None:
        if self.master.path != self._copy:
            data = self.master.path.read_bytes()
            if self._copy.exists() and self._copy.read_bytes() != data:
                keep_copy(self._copy)
            save(self._copy, data)
        save_json(self._list, {"students": self.numbers})
