"""The instructor's private folder: the course secret, and what was released to whom."""

import secrets
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..._support.storing import keep_copy, save
from ..collecting.roster import Roster, Student
from ..files import HomeworkError, digest, load_json, save_json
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


def _stored(path: Path) -> dict[str, Any]:
    return load_json(path, "students", aliases={}, one_file={}, column="", due="")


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
        self.aliases: dict[str, list[str]] = {}  # all that rosters have called each id
        self.one_file: dict[str, Any] = {}  # its `salt`, and `ids` by what a student types
        self.column = ""  # of the platform's export, which this set's marks go into
        self.due = ""  # the deadline, as last given
        if current and not self._list.exists():
            self.master = current
            return
        self.numbers, self.aliases, self.one_file, self.column, self.due = _stored(
            self._list
        ).values()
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

    @property
    def fingerprint(self) -> str:
        """Tell this release from another class's. Latecomers do not change it."""
        return digest([self.master.name, *[*self.numbers.items()][:1]])

    def other_sets(self) -> dict[str, dict[str, Any]]:
        """What is on record for each of the class's other sets."""
        found = {}
        for path in sorted(
            {*self._list.parent.parent.glob("*/release.json")} - {self._list}
        ):
            with suppress(HomeworkError):  # damage there need not hold this set up
                found[path.parent.name] = _stored(path)
        return found

    def roster(self, path: Path, id_column: str = "") -> Roster:
        """Read a roster, keeping the ids of this release, or else of the earlier sets."""
        own: list[dict[str, Any]] = [{"students": self.numbers, "aliases": self.aliases}]
        sets = own if self.numbers else [*self.other_sets().values()]
        pairs = {(a, id_) for s in sets for id_, more in s["aliases"].items() for a in more}
        uses = Counter(alias for alias, _ in pairs)
        known = {alias: id_ for alias, id_ in pairs if uses[alias] == 1}
        known |= {id_: id_ for stored in sets for id_ in stored["students"]}
        roster = Roster(path, known, id_column)
        print(roster.describe())
        self.check_ids(roster.students)
        return roster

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
        more = {
            "aliases": self.aliases,
            "one_file": self.one_file,
            "column": self.column,
            "due": self.due,
        }
        save_json(self._list, {"students": self.numbers, **more})
