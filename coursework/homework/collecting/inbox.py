"""Reading submissions from folders and zips. Nothing is unpacked, and nothing written."""

import io
import json
import os
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import IO, Any

from ..files import FORMAT, HomeworkError

LARGEST = 200_000_000  # bytes in one file
DEEPEST = 3  # zips within zips
_CLUTTER = {"__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini"}


@dataclass(frozen=True)
class Cell:
    is_code: bool
    source: str
    grade_id: str = ""
    id: str = ""
    pictures: tuple[str, ...] = ()  # pasted into it, as data: addresses


@dataclass
class Submission:
    """One file. `cells` is empty unless it is a notebook that could be read."""

    path: tuple[str, ...]
    cells: list[Cell] = field(default_factory=list)
    stamp: dict[str, Any] = field(default_factory=dict)  # what `release` wrote in it
    problem: str = ""
    corrupt: bool = False

    @property
    def where(self) -> str:
        return _text("/".join(self.path))


def _text(value: Any) -> str:
    text = "".join(value) if isinstance(value, list) else str(value or "")
    return text.encode(errors="replace").decode().replace("\r\n", "\n")


def _table(parent: Any, *keys: str) -> dict[str, Any]:
    for key in keys:
        parent = parent.get(key) if isinstance(parent, dict) else None
    return parent if isinstance(parent, dict) else {}


def _pictures(attachments: dict[str, Any]) -> Iterator[str]:
    for name in attachments:
        for kind, data in _table(attachments, name).items():
            if re.fullmatch(r"image/(png|jpeg|gif|webp)", kind):
                yield f"data:{kind};base64,{_text(data)}"


def parse(path: tuple[str, ...], data: bytes) -> Submission:
    """Read only what marking needs, so that a fault elsewhere in the file costs nothing."""
    try:
        notebook = json.loads(data)
        cells = [
            Cell(
                cell["cell_type"] == "code",
                _text(cell.get("source")),
                _text(_table(cell, "metadata", "nbgrader").get("grade_id")),
                _text(cell.get("id")),
                tuple(_pictures(_table(cell, "attachments"))),
            )
            for cell in notebook["cells"]
        ]
    except (ValueError, KeyError, TypeError, RecursionError):
        problem = "is damaged, or is not a notebook" if data else "is empty"
        return Submission(path, problem=problem, corrupt=True)
    stamp = _table(notebook, "metadata", "coursework")
    if stamp.get("format", FORMAT) not in range(1, FORMAT + 1):
        return Submission(
            path, stamp=stamp, problem="is from a newer release of the course"
        )
    return Submission(path, cells, stamp, "" if cells else "has no cells")


def _is_clutter(name: str) -> bool:
    return name in _CLUTTER or (name.startswith(".") and name not in (".", ".."))


def _read(
    path: tuple[str, ...], open_: Callable[[], IO[bytes]], depth: int
) -> Iterator[Submission]:
    name = path[-1].lower()
    if ".ipynb" not in name and not name.endswith((".zip", ".json")):
        yield Submission(path, problem="is not a notebook")
        return
    try:
        with open_() as stream:
            data = stream.read(LARGEST + 1)
        if len(data) > LARGEST:
            raise OSError(f"it is over {LARGEST // 10**6} MB")
        if not name.endswith(".zip"):
            yield parse(path, data)
        elif depth < DEEPEST:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                yield from _unzip(path, archive, depth + 1)
        else:
            raise OSError("it is inside too many zips")
    except Exception as error:  # each kind of compression has its own errors
        yield Submission(path, problem=f"cannot be read: {error}", corrupt=True)


def _unzip(
    path: tuple[str, ...], archive: zipfile.ZipFile, depth: int
) -> Iterator[Submission]:
    for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
        names = entry.filename.replace("\\", "/").split("/")
        if names[-1] and not any(map(_is_clutter, names)):
            yield from _read((*path, *names), partial(archive.open, entry), depth)


def _open(path: Path) -> IO[bytes]:
    if not path.is_file():
        raise OSError("it is not an ordinary file")
    return path.open("rb")


def collect(source: Path, leave_out: tuple[Path, ...] = ()) -> list[Submission]:
    """Read a folder, a zip or one notebook, passing over the folders in `leave_out`."""
    if not source.exists():
        raise HomeworkError(f"There is no folder or file {source}.")
    if source.is_file() and source.suffix.lower() == ".zip":
        try:
            with zipfile.ZipFile(source) as archive:
                return list(_unzip((), archive, 1))
        except zipfile.BadZipFile:
            raise HomeworkError(f"{source} is damaged. Download it again.") from None
    if source.is_file():
        return list(_read((source.name,), partial(_open, source), 0))
    found: list[Submission] = []
    skipped = {path.resolve() for path in leave_out}

    def unreadable(error: OSError) -> None:
        names = Path(error.filename).relative_to(source).parts or (".",)
        found.append(
            Submission(names, problem="is a folder that cannot be read", corrupt=True)
        )

    for folder, folders, files in os.walk(source, onerror=unreadable):
        folders[:] = sorted(
            name
            for name in folders
            if not _is_clutter(name) and Path(folder, name).resolve() not in skipped
        )
        for path in (Path(folder, name) for name in sorted(files) if not _is_clutter(name)):
            found.extend(_read(path.relative_to(source).parts, partial(_open, path), 0))
    return found
