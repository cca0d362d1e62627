"""`coursework release`: a notebook for each student, or one for them all."""

import itertools
from pathlib import Path
from typing import Any

from ..._support.storing import save
from ..collecting.roster import Roster
from ..files import HomeworkError
from ..running.runner import Limits
from .one_file import enrol, for_the_class
from .records import Record, course_secret
from .stripping import personalise, strip
from .trial import require_full_marks


def _one_each(record: Record, roster: Roster, stripped: Any, out: Path) -> None:
    master, written, different = record.master, 0, []
    for student in roster.students:
        path = out / f"{student.stem(master.name)}.ipynb"
        notebook = personalise(master, stripped, student.id, record.numbers[student.id])
        if not path.exists():
            save(path, notebook)
            written += 1
        elif path.read_bytes() != notebook:
            different.append(path.name)
    there = len(roster.students) - written
    print(f"Wrote {written} notebook(s) to {out}; {there} already there.")
    if different:
        print(f"Left alone, though they differ from a fresh copy: {', '.join(different)}")


def _one_for_all(record: Record, roster: Roster, stripped: Any, out: Path) -> None:
    notebook, name = for_the_class(record, roster, stripped), record.master.name
    paths = (out / f"{name}{f'-v{n}' * (n > 1)}.ipynb" for n in itertools.count(1))
    path = next(p for p in paths if not p.exists() or p.read_bytes() == notebook)
    save(path, notebook)
    print(
        f"Post {path} for the whole class. Each student types their {roster.called} in it."
    )
    if path.stem != name:
        print(
            "Copies of the earlier version are still good, for those who were on its roster."
        )


def release(
    set_or_path: str,
    roster: Path,
    out: Path,
    private: Path,
    limits: Limits,
    revised: bool,
    one_file: bool = False,
    id_column: str = "",
) -> None:
    """Write the notebooks that are not yet in `out`. No file there is ever replaced."""
    record = Record(set_or_path, private, revised)
    master, listed = record.master, record.roster(roster, id_column)
    for path, what in [(private, "the course secret"), (master.path, "the master")]:
        if path.resolve().is_relative_to(out.resolve()):
            raise HomeworkError(f"{out} is for students, but would hold {what} ({path}).")
    stripped, secret = strip(master), course_secret(private)
    joined = [student.id for student in listed.students if student.id not in record.numbers]
    new = {id_: master.numbers(secret, id_) for id_ in joined}
    record.numbers |= new
    for student in listed.students:
        record.aliases[student.id] = sorted(
            {*record.aliases.get(student.id, []), *student.aliases}
        )
    if one_file:
        enrol(record, listed)
    require_full_marks(master, record.numbers if revised else new, limits)
    record.save()
    (_one_for_all if one_file else _one_each)(record, listed, stripped, out)
