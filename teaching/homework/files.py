"""Storing things so that an interruption, or a second run, loses nothing."""

import hashlib
import json
from pathlib import Path
from typing import Any

from .._support.storing import keep_copy, save

FORMAT = 1
"""The version of everything stored. Every later release must still read version 1."""


class HomeworkError(Exception):
    """A problem that the instructor can put right, told in plain words."""


def digest(value: Any) -> str:
    """Fingerprint some bytes, or anything that JSON can hold."""
    data = value if isinstance(value, bytes) else json.dumps(value, sort_keys=True).encode()
    return hashlib.sha256(data).hexdigest()[:24]


def save_json(path: Path, content: dict[str, Any]) -> None:
    save(path, json.dumps({"format": FORMAT, **content}, indent=1).encode() + b"\n")


def load_json(path: Path, *keys: str, **optional: Any) -> dict[str, Any]:
    """Read a file written by `save_json`, which must hold `keys`. Others have defaults."""
    try:
        content = json.loads(path.read_bytes())
        if content["format"] > FORMAT:
            raise HomeworkError(f"{path} is from a newer release of the course. Upgrade.")
        return {key: (optional | content)[key] for key in (*keys, *optional)}
    except (ValueError, KeyError, TypeError):
        raise HomeworkError(f"{path} is damaged. Restore it from a backup.") from None


class Output:
    """A folder of generated files. One that a person has changed is copied aside first."""

    def __init__(self, folder: Path, set_name: str) -> None:
        self.folder, self._set_name = folder, set_name
        self._list = folder / ".coursework" / "written.json"
        self._written: dict[str, str] = {}
        if self._list.exists():
            stored = load_json(self._list, "set", "files")
            if stored["set"] != set_name:
                raise HomeworkError(
                    f"{folder} holds the marks for {stored['set']}. Choose another --out."
                )
            self._written = stored["files"]

    def write(self, name: str, data: bytes) -> None:
        path = self.folder / name
        old = path.read_bytes() if path.exists() else None
        if old != data:
            if old is not None and digest(old) != self._written.get(name):
                print(f"Your version of {name} is kept as {keep_copy(path).name}.")
            save(path, data)
        self._written[name] = digest(data)
        save_json(self._list, {"set": self._set_name, "files": self._written})
