"""Which edition of each course file a student's copy was made from."""

import contextlib
import json
from pathlib import Path

from ..homework.files import HomeworkError, digest, load_json, save_json


def sources(data: bytes, exercises: bool = True) -> list[str] | None:
    """Return what is typed in each cell, or None if this is not a readable notebook."""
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
        self._folder, self._file = folder, folder / ".coursework" / "editions.json"
        self._known: dict[str, str] = {}
        with contextlib.suppress(OSError, HomeworkError, ValueError, TypeError):
            self._known = dict(load_json(self._file, "files")["files"])
        self._saved = dict(self._known)

    def knows(self, place: Path) -> bool:
        return place.as_posix() in self._known

    def record(self, place: Path, original: bytes) -> None:
        self._known[place.as_posix()] = edition(original)

    def untouched(self, place: Path) -> bool:
        return self._known.get(place.as_posix()) == edition(self._copy(place))

    def outdated(self, place: Path, original: Path) -> bool:
        """Say whether the copy may have been made from something other than `original`."""
        new = original.read_bytes()
        if self._known.get(place.as_posix()) == edition(new):
            return False
        copy = self._copy(place)
        same = edition(copy) == edition(new)
        if not self.knows(place) and (given := sources(new, exercises=False)):
            same = set(given) <= set(sources(copy) or [])  # answers and added cells apart
        if same:
            self.record(place, new)
        return not same

    def save(self) -> None:
        if self._known != self._saved:
            save_json(self._file, {"files": self._known})

    def _copy(self, place: Path) -> bytes:
        path = self._folder / place
        return path.read_bytes() if path.is_file() else b""
