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
    source: str  # a fingerprint of the path that was graded
    files: list[Submission]

    @cached_property
    def contents(self) -> set[str]:
        return set(map(_content, self.files))

    @property
    def number(self) -> int:
        """The zips are called 1.zip, 2.zip and so on, in the order of their arrival."""
        return int(self.path.stem)


def _load(path: Path) -> _Batch:
    try:
        with zipfile.ZipFile(path) as archive:
            about = json.loads(archive.comment)
            if about["format"] > FORMAT:
                raise HomeworkError(
                    f"{path} is from a newer release of the course. Upgrade."
                )
            files = []
            for entry in archive.infolist():
                file = read_file(tuple(entry.filename.split("/")), archive.read(entry))
                file.problem, file.corrupt, file.doubt = json.loads(entry.comment)
                files.append(file)
        return _Batch(path, about["source"], files)
    except (zipfile.BadZipFile, ValueError, KeyError, TypeError):
        raise HomeworkError(
            f"{path} is damaged. Delete it, and grade that student's files again."
        ) from None


def _load_all(folder: Path) -> list[_Batch]:
    """Read one student's batches, the oldest first."""
    paths = [path for path in folder.glob("*.zip") if path.stem.isdecimal()]
    return [_load(path) for path in sorted(paths, key=lambda path: int(path.stem))]


def _save(batch: _Batch) -> None:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.comment = json.dumps({"format": FORMAT, "source": batch.source}).encode()
        by_path = {file.where: file for file in batch.files}  # a zip holds each name once
        for where, file in by_path.items():
            entry = zipfile.ZipInfo(where)
            entry.comment = json.dumps([file.problem, file.corrupt, file.doubt]).encode()
            archive.writestr(entry, file.data, zipfile.ZIP_DEFLATED)
    save(batch.path, stream.getvalue())


class Kept:
    """The folder `handed-in`, while the files `found` in `source` are being graded."""

    def __init__(self, folder: Path, source: Path, found: list[Submission]) -> None:
        self.folder = folder
        self._source = digest(str(source.resolve()))
        self._found = set(map(_content, found))
        self.earlier = 0  # how many students have work here, and none in the source

    def update(self, stem: str, files: list[Submission]) -> list[Submission]:
        """Keep a student's files, and return all that they have handed in, oldest first."""
        batches = _load_all(self.folder / stem)
        number = batches[-1].number + 1 if batches else 1
        new = _Batch(self.folder / stem / f"{number}.zip", self._source, files)
        for old in list(batches):
            if self._was_misfiled(old, new):
                batches.remove(old)
                old.path.unlink()

        repeated = self._repeated(batches, new)
        if repeated:
            repeated.source = self._source
            repeated.files = files
            _save(repeated)
        elif files:
            batches.append(new)
            _save(new)
        if batches and not files:
            self.earlier += 1
        return [
            replace(file, arrival=batch.number) for batch in batches for file in batch.files
        ]

    def _was_misfiled(self, old: _Batch, new: _Batch) -> bool:
        """Has the instructor moved one of a batch's files to its real owner?

        If so, the same source still holds all its files, but not all are this student's.
        """
        all_still_there = old.source == self._source and old.contents <= self._found
        return all_still_there and not old.contents <= new.contents

    def _repeated(self, batches: list[_Batch], new: _Batch) -> _Batch | None:
        """The batch that already holds these files, unless they count as new work again.

        An older version does count again if the source of the newest has gone back to it,
        or if it is being graded by itself.
        """
        alike = [old for old in batches if old.contents == new.contents]
        if not alike:
            return None
        newest = batches[-1]
        if alike[-1] is newest:
            return newest
        source_went_back = newest.source == self._source
        graded_by_itself = new.contents == self._found
        return None if source_went_back or graded_by_itself else alike[-1]
