"""`coursework total`: each student's marks over several sets."""

from collections.abc import Sequence
from pathlib import Path

from ..._support.storing import keep_copy, save
from ..files import HomeworkError
from ..tables import as_text, figure, from_text, read_table, table_bytes

_NEEDED = ["id", "name", "status", "total", "out_of"]
_NOT_COUNTED = ("excused", "not released", "not on the roster")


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
    try:
        return float(row[column].replace(",", ".") or 0)
    except ValueError:
        raise HomeworkError(
            f"{path}: the {column} of {row['id']}, {row[column]!r}, is not a number."
        ) from None


def total(folders: Sequence[Path], out: Path) -> None:
    """Add up the sets. A missing one counts as 0, and an excused one not at all."""
    paths = [path / "grades.csv" if path.is_dir() else path for path in folders]
    if len({path.resolve() for path in [*paths, out]}) <= len(paths) or out.is_dir():
        raise HomeworkError("Name each set once, and a file of its own as --out.")
    labels = [path.resolve().parent.name for path in paths]
    labels = labels if len({*labels}) == len(labels) else [*map(str, folders)]
    books = [read_grades(path) for path in paths]
    names = {id_: row["name"] for book in books for id_, row in book.items()}
    rows, unfinished = [["id", "name", *labels, "total", "out_of", "percent", "notes"]], 0
    for id_, name in names.items():
        cells, notes, known, marks, out_of = [], [], True, 0.0, 0.0
        for label, path, book in zip(labels, paths, books, strict=True):
            row = book.get(id_, {"status": _NOT_COUNTED[-1], "total": ""})
            cells.append(row["total"])
            status = row["status"]
            if not row["total"]:
                notes.append(
                    f"{label}: {'unmarked' if status in ('graded', 'by hand') else status}."
                )
            if row["total"] or status not in _NOT_COUNTED:
                known &= bool(row["total"]) or status == "missing"
                marks += _number(row, "total", path)
                out_of += _number(row, "out_of", path)
        unfinished += not known
        percent = round(100 * marks / out_of, 1) if known and out_of else None
        cells += map(figure, [marks if known else None, out_of, percent])
        rows.append([as_text(cell) for cell in [id_, name, *cells, " ".join(notes)]])
    data = table_bytes(rows)
    if out.exists() and out.read_bytes() != data:
        print(f"The {out.name} that was there is kept as {keep_copy(out).name}.")
    save(out, data)
    print(
        f"Wrote {len(names)} student(s) to {out}. A missing set "
        "counts as 0, and an excused one not at all."
    )
    if partial := sum(not all(id_ in book for book in books) for id_ in names):
        print(f"{partial} are not on the roster of every set: see their notes.")
    if unfinished:
        print(f"{unfinished} have no total yet: see their notes.")
