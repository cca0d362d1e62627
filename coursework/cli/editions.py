"""Which edition of each course file a student's copy was made from."""

import contextlib
import hashlib
import json
from pathlib import Path

from .._support.storing import save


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
    cells = sources(data)
    content = json.dumps(cells).encode() if cells else data.replace(b"\r\n", b"\n")
    return hashlib.sha256(content).hexdigest()[:24]


class Editions:
    """A folder's record. If it is lost, each copy is compared with its original."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._file = folder, folder / ".coursework" / "editions.json"
        self._known: dict[str, str] = {}
        with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
            self._known = dict(json.loads(self._file.read_bytes())["files"])
        self._saved = dict(self._known)

    def knows(self, place: Path) -> bool:
        return place.as_posix() in self._known

    def record(self, place: Path, original: Path | bytes) -> None:
        data = original if isinstance(original, bytes) else original.read_bytes()
        self._known[place.as_posix()] = edition(data)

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
            content = {"format": 1, "files": self._known}
            save(self._file, json.dumps(content, indent=1).encode())

    def _copy(self, place: Path) -> bytes:
        path = self._folder / place
        return path.read_bytes() if path.is_file() else b""
