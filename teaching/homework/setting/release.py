"""`coursework release`: a notebook for each student, or one for them all."""

from pathlib import Path
from typing import Any

from ..._support.storing import save
from ..collecting.roster import Roster
from ..files import HomeworkError
from ..running.runner import Limits
from .master import Numbers
from .one_file import enrol, for_the_class
from .records import Record, course_secret
from .stripping import personalise, strip
from .trial import require_full_marks


def _one_each(record: Record, roster: Roster, stripped: Any, out: Path) -> None:
    """Write a notebook for each student who has none in `out`."""
    master = record.master
    written = 0
    different = []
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
    """Write the class's notebook: as SET-v2, SET-v3 and so on, if it has changed."""
    notebook = for_the_class(record, roster, stripped)
    name = record.master.name
    version = 1
    path = out / f"{name}.ipynb"
    while path.exists() and path.read_bytes() != notebook:
        version += 1
        path = out / f"{name}-v{version}.ipynb"
    save(path, notebook)
    print(
        f"Post {path} for the whole class. Each student types their {roster.called} in it."
    )
    if version > 1:
        print(
            "Copies of the earlier version are still good, for those who were on its roster."
        )


def _add_students(record: Record, roster: Roster, secret: str) -> dict[str, Numbers]:
    """Put the roster on record, and return the numbers drawn for those who are new to it."""
    new = {}
    for student in roster.students:
        if student.id not in record.numbers:
            new[student.id] = record.master.numbers(secret, student.id)
        earlier = record.aliases.get(student.id, [])
        record.aliases[student.id] = sorted(set(earlier) | set(student.aliases))
    record.numbers |= new
    return new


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
    """Write the notebooks that are not yet in `out`. No file there is ever replaced.

    `private` is the folder that records the master and each student's numbers. `revised`
    takes up changes made to the master since its release. With `one_file`, the class shares
    one notebook, in which each student types their id. `id_column` is the roster's column
    of ids, if that is not the usual one.
    """
    record = Record(set_or_path, private, revised)
    master = record.master
    listed = record.roster(roster, id_column)
    for path, what in [(private, "the course secret"), (master.path, "the master")]:
        if path.resolve().is_relative_to(out.resolve()):
            raise HomeworkError(f"{out} is for students, but would hold {what} ({path}).")
    stripped = strip(master)  # the notebook without its solutions and hidden tests
    new = _add_students(record, listed, course_secret(private))
    if one_file:
        enrol(record, listed)  # put on record the id that each is to type
    # Before the record is saved, run the model answers, within `limits`, with any numbers
    # that this master has not been tried on.
    untried = record.numbers if revised else new
    require_full_marks(master, untried, limits)
    record.save()
    if one_file:
        _one_for_all(record, listed, stripped, out)
    else:
        _one_each(record, listed, stripped, out)
