"""Take the files that the marking page saves into marks.csv.

Each entry is taken once, so a later change to marks.csv stands. It replaces only a mark
that its marker had seen. Any other stays, and the difference is recorded beside it.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..files import HomeworkError, load_json, save_json
from .marks import DISPUTED, MarkSheet


@dataclass(frozen=True)
class _Typed:
    """One entry of a saved file: what a marker typed for one answer."""

    student: str
    question: str
    mark: str
    comment: str
    fingerprint: str
    time: int  # by its marker's own clock
    seen: list[list[str]]  # marks and comments that stood there before, on that page


def _same(one: Sequence[str], other: Sequence[str]) -> bool:
    """Compare a mark and comment, as a spreadsheet may have left them."""

    def plain(text: str) -> object:
        with suppress(ValueError):
            return float(text.replace(",", "."))
        return text.split()

    return list(map(plain, one)) == list(map(plain, other))


def _read(path: Path, release: str, sheet: MarkSheet) -> dict[str, _Typed] | None:
    """Return a file's entries by marker and answer, or None if it is another set's."""
    stored = load_json(path, "release", "marker", "marks")
    if stored["release"] != release:
        return None
    try:
        entries = [_Typed(**entry) for entry in stored["marks"]]
        faults = [sheet.fault(e.question, e.mark, e.comment) for e in entries if e.time > 0]
    except TypeError:
        raise HomeworkError(f"{path} is damaged. Save it again from the page.") from None
    for fault in faults:
        if fault:
            raise HomeworkError(f"{path}: {fault}")
    return {f"{stored['marker']} {e.student} {e.question}": e for e in entries}


def _take(entry: _Typed, sheet: MarkSheet) -> None:
    """Put an entry on the sheet: in place of what is there, added to it, or as a dispute."""
    student, question = entry.student, entry.question
    old_mark, old_comment = sheet.typed(student, question)
    replaceable = [("", ""), (entry.mark, entry.comment), *entry.seen]
    marks_differ = entry.mark and old_mark and not _same([old_mark], [entry.mark])
    if any(_same((old_mark, old_comment), pair) for pair in replaceable):
        cells = {"mark": entry.mark, "comment": entry.comment, DISPUTED: ""}
        sheet.put(student, question, fingerprint=entry.fingerprint, **cells)
    elif marks_differ:
        dispute = f"{entry.mark}: {entry.comment}" if entry.comment else entry.mark
        sheet.put(student, question, **{DISPUTED: dispute})
    else:
        comments = [old_comment]
        if entry.comment != old_comment:
            comments.append(entry.comment)
        comment = " ".join(filter(None, comments))
        sheet.put(student, question, mark=old_mark or entry.mark, comment=comment)


class Merger:
    """The saved files in `out`, and among `more` files and folders."""

    def __init__(self, out: Path, more: Sequence[Path], name: str, release: str) -> None:
        self._places = [out, *more]
        self._set_name = name
        self._release = release
        self._path = out / ".coursework" / "merged.json"
        self.taken: dict[str, int] = {}  # the time of the last entry, by marker and answer
        if self._path.exists():
            self.taken = load_json(self._path, "taken")["taken"]
        for path in more:
            if not path.exists():
                raise HomeworkError(f"There is no file or folder {path}.")

    def _saved_files(self, sheet: MarkSheet) -> Iterator[dict[str, _Typed]]:
        """Yield each file's entries. Another set's file is an error only if it was named."""
        for place in self._places:
            if place.is_file():
                entries = _read(place, self._release, sheet)
                if entries is None:
                    raise HomeworkError(f"{place} holds marks for another set, or class.")
                yield entries
            else:
                for path in place.glob(f"*marks-{self._set_name}-*.json"):
                    yield _read(path, self._release, sheet) or {}

    def entries(self, sheet: MarkSheet) -> dict[str, _Typed]:
        """The newest entry of each marker for each answer, unless it has been taken."""
        newest: dict[str, _Typed] = {}
        for entries in self._saved_files(sheet):
            for key, entry in entries.items():
                last = newest[key].time if key in newest else self.taken.get(key, 0)
                if entry.time > last:
                    newest[key] = entry
        return dict(sorted(newest.items(), key=lambda item: item[1].time))

    def merge(self, sheet: MarkSheet) -> None:
        """Put the new entries on the sheet, in the order in which they were typed."""
        entries = self.entries(sheet)
        for key, entry in entries.items():
            _take(entry, sheet)
            self.taken[key] = entry.time
        if entries:
            print(f"Took {len(entries)} mark(s) from the marking page into marks.csv.")

    def save(self) -> None:
        """Remember what was taken, once the sheet itself is safe."""
        save_json(self._path, {"taken": self.taken})
