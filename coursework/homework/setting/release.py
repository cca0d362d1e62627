"""`coursework release`: a notebook for each student."""

from pathlib import Path

from ..._support.storing import save
from ..collecting.roster import read_roster
from ..files import HomeworkError
from ..running.runner import Limits
from .records import Record, course_secret
from .stripping import personalise, strip
from .trial import require_full_marks


def release(
    set_or_path: str, roster: Path, out: Path, private: Path, limits: Limits, revised: bool
) -> None:
    """Write the notebooks that are not yet in `out`. No file there is ever replaced."""
    students = read_roster(roster)
    record = Record(set_or_path, private, revised)
    master = record.master
    for path, what in [(private, "the course secret"), (master.path, "the master")]:
        if path.resolve().is_relative_to(out.resolve()):
            raise HomeworkError(f"{out} is for students, but would hold {what} ({path}).")
    record.check_ids(students)
    stripped, secret = strip(master), course_secret(private)
    joined = [student.id for student in students if student.id not in record.numbers]
    new = {id_: master.numbers(secret, id_) for id_ in joined}
    record.numbers |= new
    require_full_marks(master, record.numbers if revised else new, limits)
    record.save()

    written, different = 0, []
    for student in students:
        path = out / f"{student.stem(master.name)}.ipynb"
        notebook = personalise(master, stripped, student.id, record.numbers[student.id])
        if not path.exists():
            save(path, notebook)
            written += 1
        elif path.read_bytes() != notebook:
            different.append(path.name)
    print(f"Wrote {written} notebook(s) to {out}; {len(students) - written} already there.")
    if different:
        print(f"Left alone, though they differ from a fresh copy: {', '.join(different)}")
