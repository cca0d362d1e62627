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
    """Store `content`, with the number of the format that it is in."""
    text = json.dumps({"format": FORMAT, **content}, indent=1)
    save(path, text.encode() + b"\n")


def load_json(path: Path, *keys: str, **optional: Any) -> dict[str, Any]:
    """Read a file written by `save_json`, and return only the entries asked for.

    The file must hold `keys`. Each `optional` entry is given with its default, as in
    ``load_json(path, "students", due="")``.
    """
    try:
        content = json.loads(path.read_bytes())
        if content["format"] > FORMAT:
            raise HomeworkError(f"{path} is from a newer release of the course. Upgrade.")
        with_defaults = optional | content
        return {key: with_defaults[key] for key in (*keys, *optional)}
    except (ValueError, KeyError, TypeError):
        raise HomeworkError(f"{path} is damaged. Restore it from a backup.") from None


class Output:
    """A folder of generated files. One that a person has changed is copied aside first."""

    def __init__(self, folder: Path, set_name: str) -> None:
        self.folder = folder
        self._set_name = set_name
        self._list_file = folder / ".coursework" / "written.json"
        self._written: dict[str, str] = {}  # each file's digest, as it was last written
        if self._list_file.exists():
            stored = load_json(self._list_file, "set", "files")
            if stored["set"] != set_name:
                raise HomeworkError(
                    f"{folder} holds the marks for {stored['set']}. Choose another --out."
                )
            self._written = stored["files"]

    def write(self, name: str, data: bytes) -> None:
        path = self.folder / name
        old = path.read_bytes() if path.exists() else None
        if old != data:
            edited = old is not None and digest(old) != self._written.get(name)
            if edited:
                print(f"Your version of {name} is kept as {keep_copy(path).name}.")
            save(path, data)
        self._written[name] = digest(data)
        save_json(self._list_file, {"set": self._set_name, "files": self._written})
