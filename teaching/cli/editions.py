"""Which edition of each course file a student's copy was made from."""

import contextlib
import json
from pathlib import Path

from ..homework.files import HomeworkError, digest, load_json, save_json


def sources(data: bytes, exercises: bool = True) -> list[str] | None:
    """Return what is typed in each cell, or None if this is not a readable notebook.

    Without `exercises`, the cells that a student is meant to fill in are left out.
    """
    try:
        return [
            "".join(cell["source"])
            for cell in json.loads(data)["cells"]
            if exercises or "exercise" not in cell["metadata"].get("tags", [])
        ]
    except (ValueError, LookupError, TypeError):
        return None


def edition(data: bytes) -> str:
    """Fingerprint a file. Outputs and line endings do not make a new edition."""
    return digest(sources(data) or data.replace(b"\r\n", b"\n"))


class Editions:
    """A folder's record. If it is lost, each copy is compared with its original."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._file = folder / ".coursework" / "editions.json"
        self._known: dict[str, str] = {}  # the edition of each place
        with contextlib.suppress(OSError, HomeworkError, ValueError, TypeError):
            self._known = dict(load_json(self._file, "files")["files"])
        self._saved = dict(self._known)

    def knows(self, place: Path) -> bool:
        return place.as_posix() in self._known

    def record(self, place: Path, original: bytes) -> None:
        """Note that the copy was made from `original`. Nothing is stored until `save`."""
        self._known[place.as_posix()] = edition(original)

    def untouched(self, place: Path) -> bool:
        """Is the copy still just the edition that it was made from?"""
        return self._known.get(place.as_posix()) == edition(self._read_copy(place))

    def outdated(self, place: Path, original: Path) -> bool:
        """Say whether the copy may have been made from something other than `original`.

        If the copy itself shows that it is up to date, that is put on record.
        """
        latest = original.read_bytes()
        if self._known.get(place.as_posix()) == edition(latest):
            return False
        if self._looks_made_from(place, latest):
            self.record(place, latest)
            return False
        return True

    def _looks_made_from(self, place: Path, original: bytes) -> bool:
        """Compare the copy with an original, where the record does not say that they match.

        A lesson with no record at all may have answers and added cells, so long as it has
        every other cell of the original.
        """
        copy = self._read_copy(place)
        if not self.knows(place):
            given = sources(original, exercises=False)
            if given:
                return set(given) <= set(sources(copy) or [])
        return edition(copy) == edition(original)

    def save(self) -> None:
        if self._known != self._saved:
            save_json(self._file, {"files": self._known})

    def _read_copy(self, place: Path) -> bytes:
        path = self._folder / place
        return path.read_bytes() if path.is_file() else b""
