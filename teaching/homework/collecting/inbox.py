"""Reading submissions from folders and zips. Nothing is unpacked, and nothing written."""

import io
import json
import os
import re
import zipfile
from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import IO, Any

from ..files import FORMAT, HomeworkError
from .platforms import Upload, upload

LARGEST = 200_000_000  # bytes in one notebook or zip
LARGEST_OTHER = 25_000_000
PICTURE = r"image/(?:png|jpeg|gif|webp|bmp|svg\+xml)"
DEEPEST = 3  # zips within zips
CHECKPOINTS = ".ipynb_checkpoints"
_CLUTTER = {"__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini", "site-packages"}
# hw.ipynb, or hw.ipynb.json; but not an export, such as hw.ipynb.pdf
_NOTEBOOK_NAME = re.compile(r"\.ipynb(?!.*\.(pdf|html?|py)$)")
_UTF8_FLAG = 0x800  # set on a zip's entry whose name is declared to be UTF-8


@dataclass(frozen=True)
class Cell:
    is_code: bool
    source: str
    grade_id: str = ""
    id: str = ""
    pictures: tuple[str, ...] = ()  # pasted into it, as data: addresses
    # What it showed when the student saved it: pictures as above, and Markdown.
    saved_figures: tuple[str, ...] = field(default=(), compare=False)
    saved_prose: tuple[str, ...] = field(default=(), compare=False)


@dataclass
class Submission:
    """One file. `cells` is empty unless it is a notebook that could be read."""

    path: tuple[str, ...]
    cells: list[Cell] = field(default_factory=list)
    stamp: dict[str, Any] = field(default_factory=dict)  # what `release` wrote in it
    problem: str = ""
    corrupt: bool = False
    data: bytes = field(default=b"", repr=False)
    doubt: str = ""  # a note about whose it is, or that it is only Jupyter's checkpoint
    arrival: int = 0  # it is higher for a file that came in a later run

    @cached_property
    def upload(self) -> Upload | None:
        return upload(self.path)

    @property
    def own_path(self) -> tuple[str, ...]:
        """The path as the student made it, without what a platform has added."""
        if not self.upload:
            return self.path
        below = self.path[self.upload.depth + 1 :]
        if self.upload.file:
            return (self.upload.file, *below)
        return below or self.path

    @property
    def where(self) -> str:
        return _text("/".join(self.path))


def _text(value: Any) -> str:
    """Make text that is safe to write, from a notebook's string or list of lines."""
    text = "".join(value) if isinstance(value, list) else str(value or "")
    return text.encode(errors="replace").decode().replace("\r\n", "\n")


def _dict_at(parent: Any, *keys: str) -> dict[str, Any]:
    """Follow keys into nested dictionaries. Anything missing or misshapen gives {}."""
    for key in keys:
        parent = parent.get(key) if isinstance(parent, dict) else None
    return parent if isinstance(parent, dict) else {}


def _pictures(bundles: Iterable[Any]) -> Iterator[str]:
    """Give a data: address for each bundle that has a picture.

    A bundle is one output or attachment, in each of its forms: ``{"image/png": ...}``.
    """
    for bundle in map(_dict_at, bundles):
        kinds = [kind for kind in bundle if re.fullmatch(PICTURE, kind)]
        if kinds:
            data = _text(bundle[kinds[0]])
            if "<" in data:  # SVG is stored as text, and the rest in base 64
                data = b64encode(data.encode()).decode()
            yield f"data:{kinds[0]};base64,{data}"


def _cell(cell: dict[str, Any]) -> Cell:
    outputs = cell.get("outputs")
    if not isinstance(outputs, list):
        outputs = []
    bundles = [_dict_at(output, "data") for output in outputs]
    prose = [_text(b.get("text/markdown") or b.get("text/latex")) for b in bundles]
    return Cell(
        is_code=cell["cell_type"] == "code",
        source=_text(cell.get("source")),
        grade_id=_text(_dict_at(cell, "metadata", "nbgrader").get("grade_id")),
        id=_text(cell.get("id") or _dict_at(cell, "metadata").get("id")),  # Colab's place
        pictures=tuple(_pictures(_dict_at(cell, "attachments").values())),
        saved_figures=tuple(_pictures(bundles)),
        saved_prose=tuple(text for text in prose if text),
    )


def parse(path: tuple[str, ...], data: bytes) -> Submission:
    """Read only what marking needs, so that a fault elsewhere in the file costs nothing."""
    try:
        notebook = json.loads(data)
        cells = [_cell(cell) for cell in notebook["cells"]]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        problem = "is damaged, or is not a notebook" if data else "is empty"
        return Submission(path, problem=problem, corrupt=True, data=data)
    stamp = _dict_at(notebook, "metadata", "coursework")
    if stamp.get("format", FORMAT) not in range(1, FORMAT + 1):
        return Submission(
            path, stamp=stamp, problem="is from a newer release of the course", data=data
        )
    return Submission(path, cells, stamp, "" if cells else "has no cells", data=data)


def read_file(path: tuple[str, ...], data: bytes) -> Submission:
    """Take a file for a notebook if its name, or failing that its content, says so."""
    name = path[-1].lower()
    if ".ipynb" in name or b'"cells"' in data:
        found = parse(path, data)
        if found.cells or _NOTEBOOK_NAME.search(name):
            return found
    return Submission(path, problem="is not a notebook", data=data)


def _is_clutter(name: str) -> bool:
    return name in _CLUTTER or (
        name.startswith(".") and name not in (".", "..", CHECKPOINTS)
    )


def _read(
    path: tuple[str, ...], open_: Callable[[], IO[bytes]], depth: int
) -> Iterator[Submission]:
    """Yield a file, or each file in it if it is a zip. It lies within `depth` zips."""
    name = path[-1].lower()
    may_hold_a_notebook = ".ipynb" in name or name.endswith((".zip", ".json"))
    most = LARGEST if may_hold_a_notebook else LARGEST_OTHER
    try:
        with open_() as stream:
            data = stream.read(most + 1)
        if len(data) > most:
            raise OSError(f"it is over {most // 10**6} MB")
        if not name.endswith(".zip"):
            yield read_file(path, data)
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
        name = entry.filename
        if not entry.flag_bits & _UTF8_FLAG:  # many programs write UTF-8 without saying so
            with suppress(UnicodeError):
                name = name.encode("cp437").decode()
        names = name.replace("\\", "/").split("/")
        is_folder = names[-1] == ""
        if not is_folder and not any(map(_is_clutter, names)):
            yield from _read((*path, *names), partial(archive.open, entry), depth)


def _open(path: Path) -> IO[bytes]:
    if not path.is_file():
        raise OSError("it is not an ordinary file")
    return path.open("rb")


def collect(source: Path, leave_out: tuple[Path, ...] = ()) -> list[Submission]:
    """Read a folder, a zip or one notebook, passing over whatever is in `leave_out`."""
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
    return _read_folder(source, leave_out)


def _read_folder(source: Path, leave_out: tuple[Path, ...]) -> list[Submission]:
    found: list[Submission] = []
    skipped = {path.resolve() for path in leave_out}

    def wanted(folder: str, name: str) -> bool:
        return not _is_clutter(name) and Path(folder, name).resolve() not in skipped

    def unreadable(error: OSError) -> None:
        names = Path(error.filename).relative_to(source).parts or (".",)
        found.append(
            Submission(names, problem="is a folder that cannot be read", corrupt=True)
        )

    for folder, folders, files in os.walk(source, onerror=unreadable):
        # os.walk goes on into only those folders that are left in its list.
        folders[:] = sorted(name for name in folders if wanted(folder, name))
        for name in sorted(files):
            if wanted(folder, name):
                path = Path(folder, name)
                found += _read(path.relative_to(source).parts, partial(_open, path), 0)
    return found
