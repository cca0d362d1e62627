"""A copy of what each student has handed in, so that a late file can be graded by itself."""

import io
import json
import zipfile
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from ..._support.storing import save
from ..files import FORMAT, HomeworkError, digest
from .inbox import Submission, read_file


def _content(file: Submission) -> str:
    """Fingerprint a file. A notebook that has only been run again is the same."""
    return digest([[cell.source, cell.pictures] for cell in file.cells] or file.data)


@dataclass
class _Batch:
    """One student's files in one run: a zip, with what is known of them in its comments."""

    path: Path
    source: str
    files: list[Submission]

    @cached_property
    def contents(self) -> set[str]:
        return set(map(_content, self.files))


def _load(path: Path) -> _Batch:
    try:
        with zipfile.ZipFile(path) as archive:
            about, files = json.loads(archive.comment), []
            if about["format"] > FORMAT:
                raise HomeworkError(
                    f"{path} is from a newer release of the course. Upgrade."
                )
            for entry in archive.infolist():
                file = read_file(tuple(entry.filename.split("/")), archive.read(entry))
                file.problem, file.corrupt, file.doubt = json.loads(entry.comment)
                files.append(file)
        return _Batch(path, about["source"], files)
    except (zipfile.BadZipFile, ValueError, KeyError, TypeError):
        raise HomeworkError(
            f"{path} is damaged. Delete it, and grade that student's files again."
        ) from None


def _save(batch: _Batch) -> None:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.comment = json.dumps({"format": FORMAT, "source": batch.source}).encode()
        for where, file in {file.where: file for file in batch.files}.items():
            entry = zipfile.ZipInfo(where)
            entry.comment = json.dumps([file.problem, file.corrupt, file.doubt]).encode()
            archive.writestr(entry, file.data, zipfile.ZIP_DEFLATED)
    save(batch.path, stream.getvalue())


class Kept:
    """The folder `handed-in`, while the files `found` in `source` are being graded."""

    def __init__(self, folder: Path, source: Path, found: list[Submission]) -> None:
        self.folder, self._source = folder, digest(str(source.resolve()))
        self._found = set(map(_content, found))
        self.earlier = 0  # how many students have work here, and none in the source

    def update(self, stem: str, files: list[Submission]) -> list[Submission]:
        """Keep a student's files, and return all that they have handed in, oldest first."""
        paths = [
            path for path in (self.folder / stem).glob("*.zip") if path.stem.isdecimal()
        ]
        batches = [_load(path) for path in sorted(paths, key=lambda path: int(path.stem))]
        number = max((int(path.stem) for path in paths), default=0) + 1
        new = _Batch(self.folder / stem / f"{number}.zip", self._source, files)
        for old in [*batches]:
            gone = old.contents - new.contents
            if old.source == self._source and gone and old.contents <= self._found:
                batches.remove(old)  # the instructor has moved a file to its real owner
                old.path.unlink()
        # Files seen before are not new work, unless their own source has gone back to them
        # or they are being graded by themselves.
        alone = new.contents == self._found
        same = next(
            (old for old in reversed(batches) if old.contents == new.contents), None
        )
        if same and (
            same is batches[-1] or batches[-1].source != self._source and not alone
        ):
            same.source, same.files = self._source, files
            _save(same)
        elif files:
            batches.append(new)
            _save(new)
        self.earlier += bool(batches and not files)
        return [replace(f, arrival=int(b.path.stem)) for b in batches for f in b.files]
