"""The instructor's private folder: the course secret, and what was released to whom."""

import secrets
from collections import defaultdict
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


def _read_release(path: Path) -> dict[str, Any]:
    """Read a set's release.json, in which only the students' numbers are required."""
    return load_json(path, "students", aliases={}, one_file={}, column="", due="")


def _ids_by_alias(releases: list[dict[str, Any]]) -> dict[str, str]:
    """Give each released id, by itself and by everything that only its student was called."""
    owners = defaultdict(set)
    for release in releases:
        for id_, aliases in release["aliases"].items():
            for alias in aliases:
                owners[alias].add(id_)
    known = {alias: ids.pop() for alias, ids in owners.items() if len(ids) == 1}
    for release in releases:
        for id_ in release["students"]:
            known[id_] = id_
    return known


def _loosely(id_: str) -> str:
    """Drop what a spreadsheet may change in an id: its case, and zeros in front."""
    return id_.casefold().lstrip("0")


def _outline(master: Master) -> tuple[set[str], set[str]]:
    """Return what students' notebooks rely on: the answer cells' keys, and the parameters."""
    answers = {part.key for part in master.parts if part.role == "answer" or part.by_hand}
    return answers, set(master.parameter_names())


class Record:
    """One set as it was released: a copy of its master, and each student's numbers.

    Later edits of the master change nothing, unless `revised` asks for them.

    Attributes
    ----------
    master
        The instructor's notebook, with its solutions and tests, that marking is to use.
    numbers
        For each student's id, the values of the parameters that were drawn for them.
    aliases
        For each id, whatever else a roster has called that student, such as a username.
    one_file
        Empty, unless the class was given one notebook to share. A student types their id into
        that to unlock their numbers: see one_file.py. "salt" is the random text that goes
        into the locks, and "ids" maps what a student types to their id on record.
    column
        The heading, in the learning platform's export, under which this set's marks go.
    due
        The deadline, as last given, or "".
    """

    master: Master

    def __init__(self, set_or_path: str, private: Path, revised: bool = False) -> None:
        """Read from the `private` folder the record of a set, given by name or master's path.

        Once a set is released, its stored copy serves if the original is lost or broken,
        unless the original is to be used as `revised`.
        """
        try:
            current = Master(find(set_or_path))  # the original, as it now stands
            name = current.name
        except HomeworkError:
            name = short_name(Path(set_or_path))
            if revised or not (private / name / "release.json").exists():
                raise
            current = None  # the stored copy is all that is needed
        self._private = private
        self._master_copy = private / name / "master.ipynb"
        self._release_file = private / name / "release.json"
        self.numbers: dict[str, Numbers] = {}
        self.aliases: dict[str, list[str]] = {}
        self.one_file: dict[str, Any] = {}
        self.column = ""
        self.due = ""
        if current and not self._release_file.exists():
            self.master = current  # it is yet to be released
            return

        self._load(name)  # which makes the stored copy `self.master`
        if current and current.digest != self.master.digest:
            if revised:
                self._adopt(current)
            else:
                print(
                    f"{current.path} has changed since it was released, so the copy in "
                    f"{self._master_copy.parent} is used. To use the changes, add --revised."
                )

    def _load(self, name: str) -> None:
        stored = _read_release(self._release_file)
        self.numbers = stored["students"]
        self.aliases = stored["aliases"]
        self.one_file = stored["one_file"]
        self.column = stored["column"]
        self.due = stored["due"]
        self.master = Master(self._master_copy, name)

    def _adopt(self, revision: Master) -> None:
        """Use a revised master, if it still fits the notebooks that students have."""
        if _outline(revision) != _outline(self.master):
            raise revision.error(
                "a revision must keep the names of the parameters and of the answer cells. "
                "Rename the file to release it as a new set or, if nobody has the old "
                f"notebooks, delete {self._master_copy.parent}."
            )
        self.master = revision

    @property
    def fingerprint(self) -> str:
        """Tell this release from another class's. Latecomers do not change it."""
        first_student = list(self.numbers.items())[:1]  # their id and numbers, if any
        return digest([self.master.name, *first_student])

    def other_sets(self) -> dict[str, dict[str, Any]]:
        """What is on record for each of the class's other sets."""
        found = {}
        for path in sorted(self._private.glob("*/release.json")):
            if path != self._release_file:
                with suppress(HomeworkError):  # damage there need not hold this set up
                    found[path.parent.name] = _read_release(path)
        return found

    def roster(self, path: Path, id_column: str = "") -> Roster:
        """Read a roster, keeping the ids of this release, or else of the earlier sets."""
        releases = [self._as_stored()] if self.numbers else list(self.other_sets().values())
        roster = Roster(path, _ids_by_alias(releases), id_column)
        print(roster.describe())
        self.check_ids(roster.students)
        return roster

    def check_ids(self, students: list[Student]) -> None:
        """Notice an id that a spreadsheet has altered since the release."""
        listed = [student.id for student in students]
        gone = {_loosely(old): old for old in set(self.numbers) - set(listed)}
        for new in listed:
            old = gone.get(_loosely(new))
            if old and new not in self.numbers:
                raise HomeworkError(
                    f"The roster has the id {new!r}, but this set was released to {old!r}. "
                    "A spreadsheet may have dropped zeros: restore the ids, as text."
                )

    def _as_stored(self) -> dict[str, Any]:
        """Return what goes in release.json."""
        return {
            "students": self.numbers,
            "aliases": self.aliases,
            "one_file": self.one_file,
            "column": self.column,
            "due": self.due,
        }

    def save(self) -> None:
        """Store the record and its master. A master that is replaced is kept beside it."""
        if self.master.path != self._master_copy:
            data = self.master.path.read_bytes()
            if self._master_copy.exists() and self._master_copy.read_bytes() != data:
                keep_copy(self._master_copy)
            save(self._master_copy, data)
        save_json(self._release_file, self._as_stored())
