"""`coursework grade`: from submissions to marks and feedback."""

import re
from base64 import b64encode
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime
from pathlib import Path

from .collecting.inbox import collect
from .collecting.keeping import Kept
from .collecting.matching import Entry, Matcher
from .files import HomeworkError, Output, digest, load_json, save_json
from .reporting import notes, report
from .reporting.marks import MarkSheet
from .reporting.merging import Merger
from .reporting.scripts import BY_HAND, Script
from .returning.feedback_zip import write_feedback
from .returning.marks_file import write_marks
from .returning.totals import read_grades
from .running.plan import Step, align, steps
from .running.runner import Limits, Result, run_all
from .setting.records import Record
from .setting.stripping import strip
from .setting.trial import model_plan, require_full_marks


def _working_folder(entry: Entry) -> list[Step]:
    """Put the student's other files where their notebook expects them."""
    home, files = entry.submission.own_path[:-1] if entry.submission else (), {}
    for file in entry.beside:
        *folders, name = file.own_path
        below = folders[len(home) :] if tuple(folders[: len(home)]) == home else []
        # A platform or a browser may have added to the name, as in helpers-1.py.
        for spelling in (re.sub(r"(-\d+| ?\(\d+\))(?=\.\w+$)", "", name), name):
            if not file.cells and not any(
                re.fullmatch(r"\.*|.*:.*", n) for n in [*below, name]
            ):
                files["/".join([*below, spelling])] = b64encode(file.data).decode()
    return [Step("file", path, data) for path, data in files.items()]


def _prepare(
    entry: Entry, record: Record, stripped: dict[str, str], sheet: MarkSheet
) -> Script:
    master, student = record.master, entry.student
    script = Script(entry, student.stem(master.name) if student else "")
    script.out_of = sum(part.points for part in master.graded)
    marked = any(
        sheet.get(script.stem, part.key).mark is not None for part in master.graded
    )
    if student and entry.status in ("missing", "corrupt") and (entry.beside or marked):
        entry.status, script.numbers = BY_HAND, record.numbers[student.id]
        script.steps = model_plan(master, script.numbers)
    elif student and entry.submission and entry.status == "graded":
        script.numbers = record.numbers[student.id]
        own = master.parameter_cell(student.id, script.numbers)
        # A classmate's notebook runs with the classmate's numbers, as it did for its author.
        holder = entry.lender or student.id
        used = master.parameter_cell(holder, record.numbers[holder])
        issued = stripped | {"parameters": used}
        script.work = align(master, issued, entry.submission.cells)
        script.steps = _working_folder(entry) + steps(master, issued, script.work, own)
    return script


def _run(
    scripts: list[Script], record: Record, store: Path, limits: Limits, fresh: bool
) -> None:
    """Get each script's result, from the store if nothing that it depends on has changed."""
    bounds = [limits.seconds, limits.megabytes]
    waiting = defaultdict(list)
    for script in scripts:
        path = store / f"{digest([asdict(step) for step in script.steps])}.json"
        try:
            stored = load_json(path, "result", "limits")
            script.result = Result(**stored["result"])
            same = stored["limits"] == bounds or not script.result.stopped
            if (
                same
                and script.result.settled
                and "values" in stored["result"]
                and not fresh
            ):
                continue
        except (OSError, HomeworkError, TypeError):
            pass  # not run yet, or damaged
        waiting[path].append(script)
    if unchanged := len(scripts) - sum(map(len, waiting.values())):
        print(f"{unchanged} notebook(s) are unchanged, and need not be run.")
    if waiting:  # so that a broken installation is not taken for a class of wrong answers
        require_full_marks(record.master, dict([*record.numbers.items()][:1]), limits)
    plans = {path: alike[0].steps for path, alike in waiting.items()}
    for path, result in run_all(plans, limits, "Grading", figures=True):
        for script in waiting[path]:
            script.result = result
        if result.settled:
            save_json(path, {"limits": bounds, "result": asdict(result)})


def _require_the_earlier_work(entries: list[Entry], out: Path) -> None:
    """Refuse to drop marks from a folder that holds no copy of the work behind them."""
    absent = {entry.student.id for entry in entries if entry.student and not entry.files}
    if absent and (out / "grades.csv").exists():
        before = read_grades(out / "grades.csv")
        if lost := [
            id_ for id_ in before if id_ in absent and before[id_]["status"] == "graded"
        ]:
            raise HomeworkError(
                f"{out} has marks for {len(lost)} student(s), such as {lost[0]}, whose work is "
                "not in these files. Grade the whole download once more, so that a copy is "
                "kept. Late files can then be graded by themselves."
            )


def _score(scripts: list[Script], record: Record, sheet: MarkSheet, issued: str) -> None:
    for script in scripts:
        script.adjustment = sheet.adjustment(script.stem)
        if script.result.failure:
            script.entry.status = "not run"
            script.entry.notes.append(script.result.failure)
        elif script.steps:
            script.score(record.master, sheet, issued)
        if disputed := sheet.get(script.stem, sheet.adjusting).disputed:
            script.entry.notes.append(f"Another marker gave the adjustment {disputed}.")
        if not script.scores and any(
            sheet.typed(script.stem, key)[0] for key in sheet.points
        ):
            script.entry.notes.append("Their marks in marks.csv were not used.")
    notes.add_notes(record.master, [s for s in scripts if s.entry.status == "graded"])
    if unknown := sheet.students() - {script.stem for script in scripts}:
        print(
            f"These marks in marks.csv were not used: {sorted(unknown)}. Those students are "
            f"not on the roster, or are not written as {record.master.name}_ID."
        )


def grade(
    set_or_path: str,
    submissions: Path,
    roster: Path,
    out: Path,
    private: Path,
    limits: Limits,
    revised: bool = False,
    fresh: bool = False,
    *,
    id_column: str = "",
    marks: Sequence[Path] = (),
    column: str = "",
    due: datetime | None = None,
) -> None:
    """Mark whatever has changed since the last run, and write everything in `out` afresh."""
    record = Record(set_or_path, private, revised)
    master, listed = record.master, record.roster(roster, id_column)
    if not record.numbers:
        raise HomeworkError(
            f"{private} has no record that {master.name} was released. Keep the roster "
            "beside the private folder that `release` made, or name it with --private."
        )
    if submissions.resolve().is_relative_to(out.resolve()):
        raise HomeworkError(f"{out} holds the submissions. Choose another --out.")
    output = Output(out, master.name)
    merger = Merger(out, marks, master.name, record.fingerprint)
    sheet = MarkSheet(out / "marks.csv", master)
    merger.entries(sheet)  # a slip in either is better reported now than later
    files = collect(submissions, leave_out=(out, private, roster))
    if not files:
        raise HomeworkError(f"There are no files in {submissions}.")

    cells = zip(master.parts, strip(master).cells, strict=True)
    stripped = {part.key: cell.source for part, cell in cells}
    matcher = Matcher(listed.students, record, stripped.values())
    whole = submissions.is_dir() or submissions.suffix.lower() == ".zip"
    files = matcher.inside(submissions.resolve().parts[-1 if whole else -2], files)
    if not (out / "handed-in").exists():
        _require_the_earlier_work(matcher.match(files), out)
    entries = matcher.match(files, kept := Kept(out / "handed-in", submissions, files))
    if kept.earlier:
        print(f"The work of {kept.earlier} student(s) is taken from {kept.folder}.")
    scripts = [_prepare(entry, record, stripped, sheet) for entry in entries]
    runnable = [script for script in scripts if script.steps]
    _run(runnable, record, out / ".coursework" / "results", limits, fresh)
    if revised or due:
        record.due = due.isoformat() if due else record.due
        record.save()
    due = datetime.fromisoformat(record.due) if record.due else None

    sheet = MarkSheet(out / "marks.csv", master)  # it may have been edited in the meantime
    merger.merge(sheet)
    _score(scripts, record, sheet, "\n".join(stripped.values()))
    for script in scripts:
        script.late = notes.lateness(script, due)
    if sheet.changed:
        output.write("marks.csv", sheet.to_bytes())
    merger.save()
    output.write("grades.csv", report.gradebook(master, scripts))
    page = report.marking_page(master, scripts, sheet, record.fingerprint, merger.taken)
    output.write("marking.html", page)
    for script in (script for script in scripts if script.entry.student):
        output.write(f"feedback/{script.stem}.html", report.feedback(master, script))
    notes.summarise(scripts, out)
    write_marks(listed, record, scripts, output, column)
    write_feedback(master, scripts, output)
