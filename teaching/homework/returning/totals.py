"""`coursework total`: each student's marks over several sets."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..._support.storing import keep_copy, save
from ..files import HomeworkError
from ..tables import as_text, figure, from_text, read_table, table_bytes

_NEEDED = ["id", "name", "status", "total", "out_of"]
_NOT_ENROLLED = "not on the roster"
_NOT_COUNTED = ("excused", "not released", _NOT_ENROLLED)


def read_grades(path: Path) -> dict[str, dict[str, str]]:
    """Read a grades.csv, by id. A total with marks still to confirm is left out."""
    table = read_table(path, lambda cells: set(_NEEDED) <= set(cells))
    if not table:
        raise HomeworkError(f"{path} must keep its headings: {', '.join(_NEEDED)}.")
    (_, headings), *rows = table
    picked = [dict(zip(headings, map(from_text, cells), strict=True)) for _, cells in rows]
    for row in picked:
        if row.get("to_mark", "0") not in ("", "0"):
            row["total"] = ""
    return {row["id"]: row for row in picked if row["id"]}


def _number(row: dict[str, str], column: str, path: Path) -> float:
    """Read a cell that may have a decimal comma. An empty one is 0."""
    try:
        return float(row[column].replace(",", ".") or 0)
    except ValueError:
        raise HomeworkError(
            f"{path}: the {column} of {row['id']}, {row[column]!r}, is not a number."
        ) from None


@dataclass(frozen=True)
class _Gradebook:
    """One set's grades.csv."""

    label: str  # its heading in the table of totals
    path: Path
    rows: dict[str, dict[str, str]]  # by id


@dataclass
class _Tally:
    """One student's marks, over the sets that have been added."""

    each_set: list[str] = field(default_factory=list)
    marks: float = 0.0
    out_of: float = 0.0
    finished: bool = True  # no set that counts is still waiting for its total
    notes: list[str] = field(default_factory=list)

    def add(self, book: _Gradebook, id_: str) -> None:
        row = book.rows.get(id_, {"status": _NOT_ENROLLED, "total": ""})
        status = row["status"]
        self.each_set.append(row["total"])
        if not row["total"]:
            why = "unmarked" if status in ("graded", "by hand") else status
            self.notes.append(f"{book.label}: {why}.")
            if status in _NOT_COUNTED:
                return
            if status != "missing":  # which counts as 0
                self.finished = False
        self.marks += _number(row, "total", book.path)
        self.out_of += _number(row, "out_of", book.path)

    def cells(self) -> list[str]:
        """Each set's total, and then the columns total, out_of, percent and notes."""
        marks = percent = None
        if self.finished:
            marks = self.marks
            if self.out_of:
                percent = round(100 * self.marks / self.out_of, 1)
        figures = [figure(marks), figure(self.out_of), figure(percent)]
        return [*self.each_set, *figures, " ".join(self.notes)]


def _gradebooks(folders: Sequence[Path], out: Path) -> list[_Gradebook]:
    """Read each set, labelled with its folder's name or, if two are alike, as it was given."""
    paths = [path / "grades.csv" if path.is_dir() else path for path in folders]
    distinct = {path.resolve() for path in paths}
    if len(distinct) < len(paths) or out.resolve() in distinct or out.is_dir():
        raise HomeworkError("Name each set once, and a file of its own as --out.")
    labels = [path.resolve().parent.name for path in paths]
    if len(set(labels)) < len(labels):
        labels = [str(folder) for folder in folders]
    return [
        _Gradebook(label, path, read_grades(path))
        for label, path in zip(labels, paths, strict=True)
    ]


def _save_keeping_the_old(out: Path, data: bytes) -> None:
    if out.exists() and out.read_bytes() != data:
        print(f"The {out.name} that was there is kept as {keep_copy(out).name}.")
    save(out, data)


def total(folders: Sequence[Path], out: Path) -> None:
    """Add up the sets. A missing one counts as 0, and an excused one not at all.

    Each of `folders` is where `grade` wrote a set, or is its grades.csv. `out` is the CSV
    file to write.
    """
    books = _gradebooks(folders, out)
    names = {id_: row["name"] for book in books for id_, row in book.rows.items()}
    labels = [book.label for book in books]
    rows = [["id", "name", *labels, "total", "out_of", "percent", "notes"]]
    not_in_every_set = unfinished = 0
    for id_, name in names.items():
        tally = _Tally()
        for book in books:
            tally.add(book, id_)
        # `as_text` stops a spreadsheet from taking a cell for a formula.
        rows.append([as_text(cell) for cell in [id_, name, *tally.cells()]])
        if any(id_ not in book.rows for book in books):
            not_in_every_set += 1
        if not tally.finished:
            unfinished += 1

    _save_keeping_the_old(out, table_bytes(rows))
    print(
        f"Wrote {len(names)} student(s) to {out}. A missing set "
        "counts as 0, and an excused one not at all."
    )
    if not_in_every_set:
        print(f"{not_in_every_set} are not on the roster of every set: see their notes.")
    if unfinished:
        print(f"{unfinished} have no total yet: see their notes.")
