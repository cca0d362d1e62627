"""Take the files that the marking page saves into marks.csv.

Each entry is taken once, so a later change to marks.csv stands. It replaces only a mark
that its marker had seen. Any other stays, and the difference is recorded beside it.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..files import HomeworkError, load_json, save_json
from .marks import DISPUTED, MarkSheet


@dataclass(frozen=True)
class _Typed:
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

    return [*map(plain, one)] == [*map(plain, other)]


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
    if fault := next(filter(None, faults), ""):
        raise HomeworkError(f"{path}: {fault}")
    return {f"{stored['marker']} {e.student} {e.question}": e for e in entries}


def _take(entry: _Typed, sheet: MarkSheet) -> None:
    where = entry.student, entry.question
    old, new = sheet.typed(*where), (entry.mark, entry.comment)
    if any(_same(old, seen) for seen in [("", ""), new, *entry.seen]):
        cells = {"mark": entry.mark, "comment": entry.comment, DISPUTED: ""}
        sheet.put(*where, fingerprint=entry.fingerprint, **cells)
    elif not (entry.mark and old[0]) or _same(old[:1], new[:1]):  # they add to each other
        comment = " ".join(dict.fromkeys(filter(None, [old[1], entry.comment])))
        sheet.put(*where, mark=old[0] or entry.mark, comment=comment)
    else:
        sheet.put(*where, **{DISPUTED: ": ".join(filter(None, new))})


class Merger:
    """The saved files in `out`, and among `more` files and folders."""

    def __init__(self, out: Path, more: Sequence[Path], name: str, release: str) -> None:
        self._places, self._name, self._release = [out, *more], name, release
        self._path = out / ".coursework" / "merged.json"
        self.taken: dict[str, int] = {}  # the time of the last entry, by marker and answer
        if self._path.exists():
            self.taken = load_json(self._path, "taken")["taken"]
        if absent := [path for path in more if not path.exists()]:
            raise HomeworkError(f"There is no file or folder {absent[0]}.")

    def entries(self, sheet: MarkSheet) -> dict[str, _Typed]:
        """The newest entry of each marker for each answer, unless it has been taken."""
        newest: dict[str, _Typed] = {}
        for place in self._places:
            named = place.is_file()
            for path in [place] if named else place.glob(f"*marks-{self._name}-*.json"):
                found = _read(path, self._release, sheet)
                if found is None and named:
                    raise HomeworkError(f"{path} holds marks for another set, or class.")
                for key, entry in (found or {}).items():
                    last = newest[key].time if key in newest else self.taken.get(key, 0)
                    if entry.time > last:
                        newest[key] = entry
        return dict(sorted(newest.items(), key=lambda item: item[1].time))

    def merge(self, sheet: MarkSheet) -> None:
        entries = self.entries(sheet)
        for key, entry in entries.items():
            _take(entry, sheet)
            self.taken[key] = entry.time
        if entries:
            print(f"Took {len(entries)} mark(s) from the marking page into marks.csv.")

    def save(self) -> None:
        """Remember what was taken, once the sheet itself is safe."""
        save_json(self._path, {"taken": self.taken})
