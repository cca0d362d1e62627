"""`coursework grade`: from submissions to marks and feedback."""

import re
from base64 import b64encode
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime
from pathlib import Path

from .collecting.choosing import Entry
from .collecting.inbox import Submission, collect
from .collecting.keeping import Kept
from .collecting.matching import Matcher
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
from .setting.master import PARAMETERS, Master
from .setting.records import Record
from .setting.stripping import strip
from .setting.trial import model_plan, require_full_marks

# What a platform or a browser adds to a name, as in helpers-1.py or helpers (1).py
_COPY_NUMBER = re.compile(r"(-\d+| ?\(\d+\))(?=\.\w+$)")
# A name that could lead out of the working folder, such as .. or C:
_UNSAFE_NAME = re.compile(r"\.*|.*:.*")


def _issued_cells(master: Master) -> dict[str, str]:
    """The text of each part as students were given it, without solutions or hidden tests."""
    cells = zip(master.parts, strip(master).cells, strict=True)
    return {part.key: cell.source for part, cell in cells}


def _match(
    matcher: Matcher, files: list[Submission], submissions: Path, out: Path
) -> list[Entry]:
    """Find whose each file is, and keep a copy with what they handed in before."""
    parts = submissions.resolve().parts
    is_one_file = not submissions.is_dir() and submissions.suffix.lower() != ".zip"
    folder = parts[-2] if is_one_file else parts[-1]
    files = matcher.inside(folder, files)
    if not (out / "handed-in").exists():
        _require_the_earlier_work(matcher.match(files), out)
    kept = Kept(out / "handed-in", submissions, files)
    entries = matcher.match(files, kept)
    if kept.earlier:
        print(f"The work of {kept.earlier} student(s) is taken from {kept.folder}.")
    return entries


def _require_the_earlier_work(entries: list[Entry], out: Path) -> None:
    """Refuse to drop marks from a folder that holds no copy of the work behind them."""
    absent = {entry.student.id for entry in entries if entry.student and not entry.files}
    if not absent or not (out / "grades.csv").exists():
        return
    before = read_grades(out / "grades.csv")
    lost = [id_ for id_ in before if id_ in absent and before[id_]["status"] == "graded"]
    if lost:
        raise HomeworkError(
            f"{out} has marks for {len(lost)} student(s), such as {lost[0]}, whose work is "
            "not in these files. Grade the whole download once more, so that a copy is "
            "kept. Late files can then be graded by themselves."
        )


def _working_folder(notebook: Submission, beside: list[Submission]) -> list[Step]:
    """Put the student's other files where their notebook expects them.

    A file below the notebook's folder keeps its place. Any other goes beside the notebook.
    """
    home = notebook.own_path[:-1]
    files = {}
    for file in beside:
        folders, name = file.own_path[:-1], file.own_path[-1]
        below = folders[len(home) :] if folders[: len(home)] == home else ()
        if file.cells or any(_UNSAFE_NAME.fullmatch(part) for part in [*below, name]):
            continue
        for spelling in (_COPY_NUMBER.sub("", name), name):
            files["/".join([*below, spelling])] = b64encode(file.data).decode()
    return [Step("file", path, data) for path, data in files.items()]


def _is_for_a_person(script: Script, sheet: MarkSheet) -> bool:
    """With no notebook to run, are there other files to mark, or marks already given?"""
    if script.entry.status not in ("missing", "corrupt"):
        return False
    marked = any(sheet.get(script.stem, key).mark is not None for key in sheet.points)
    return bool(script.entry.beside) or marked


def _prepare(
    entry: Entry, record: Record, issued: dict[str, str], sheet: MarkSheet
) -> Script:
    """Make an entry's script, with the steps to run. It has none if nothing can be marked.

    A script is one student's work on its way to a mark. `issued` is the text of each part
    as students were given it.
    """
    master, student = record.master, entry.student
    script = Script(entry, student.stem(master.name) if student else "")
    script.out_of = sum(part.points for part in master.graded)
    if not student:
        return script
    if _is_for_a_person(script, sheet):
        entry.status = BY_HAND
        script.numbers = record.numbers[student.id]
        script.steps = model_plan(master, script.numbers)  # to show the marker the answers
    elif entry.submission and entry.status == "graded":
        script.numbers = record.numbers[student.id]
        own_parameters = master.parameter_cell(student.id, script.numbers)
        # A classmate's notebook runs with the classmate's numbers, as it did for its author.
        holder = entry.lender or student.id
        issued = issued | {
            PARAMETERS: master.parameter_cell(holder, record.numbers[holder])
        }
        # Match their cells to the master's parts. Then plan to lay out their other files,
        # and to run the cells and the tests, which go by the student's own numbers.
        script.work = align(master, issued, entry.submission.cells)
        script.steps = _working_folder(entry.submission, entry.beside)
        script.steps += steps(master, issued, script.work, own_parameters)
    return script


def _stored_result(path: Path, bounds: list[float]) -> Result | None:
    """Read an earlier run's result, unless running again might give a different one."""
    try:
        stored = load_json(path, "result", "limits")
        result = Result(**stored["result"])
        stopped_under_other_limits = result.stopped and stored["limits"] != bounds
        is_complete = "values" in stored["result"]  # format 1 allows a result without them
        if not stopped_under_other_limits and result.settled and is_complete:
            return result
    except (OSError, HomeworkError, TypeError):
        pass  # not run yet, or damaged
    return None


def _run(
    scripts: list[Script], record: Record, store: Path, limits: Limits, fresh: bool
) -> None:
    """Get each script's result, from the store if nothing that it depends on has changed.

    `store` is a folder of results, each filed under a digest of the steps that gave it.
    With `fresh`, every script is run again.
    """
    bounds = [limits.seconds, limits.megabytes]
    waiting = defaultdict(list)  # by result file, which scripts with the same steps share
    unchanged = 0
    for script in scripts:
        path = store / f"{digest([asdict(step) for step in script.steps])}.json"
        stored = _stored_result(path, bounds)
        if stored and not fresh:
            script.result = stored
            unchanged += 1
        else:
            waiting[path].append(script)
    if unchanged:
        print(f"{unchanged} notebook(s) are unchanged, and need not be run.")
    if waiting:
        # Try the model answers first, with any one student's numbers, so that a broken
        # installation is not taken for a class of wrong answers.
        first = next(iter(record.numbers))
        require_full_marks(record.master, {first: record.numbers[first]}, limits)
    plans = {path: alike[0].steps for path, alike in waiting.items()}
    for path, result in run_all(plans, limits, label="Grading", figures=True):
        for script in waiting[path]:
            script.result = result
        if result.settled:  # no failure, timeout, or missing package or file
            save_json(path, {"limits": bounds, "result": asdict(result)})


def _score_one(script: Script, master: Master, sheet: MarkSheet, issued: str) -> None:
    """Give a script its marks, and note anything on the sheet that could not be used."""
    entry = script.entry
    script.adjustment = sheet.adjustment(script.stem)
    if script.result.failure:
        entry.status = "not run"
        entry.notes.append(script.result.failure)
    elif script.steps:
        script.score(master, sheet, issued)
    disputed = sheet.get(script.stem, sheet.adjusting).disputed
    if disputed:
        entry.notes.append(f"Another marker gave the adjustment {disputed}.")
    typed = [sheet.typed(script.stem, key) for key in sheet.points]
    if not script.scores and any(mark for mark, _ in typed):
        entry.notes.append("Their marks in marks.csv were not used.")


def _score(scripts: list[Script], master: Master, sheet: MarkSheet, issued: str) -> None:
    for script in scripts:
        _score_one(script, master, sheet, issued)
    notes.add_notes(master, [s for s in scripts if s.entry.status == "graded"])
    unknown = sheet.students() - {script.stem for script in scripts}
    if unknown:
        print(
            f"These marks in marks.csv were not used: {sorted(unknown)}. Those students are "
            f"not on the roster, or are not written as {master.name}_ID."
        )


def _write_reports(
    scripts: list[Script], record: Record, sheet: MarkSheet, merger: Merger, output: Output
) -> None:
    """Write the marks, the gradebook, the marking page and each student's feedback."""
    master = record.master
    if sheet.changed:
        output.write("marks.csv", sheet.to_bytes())
    merger.save()
    output.write("grades.csv", report.gradebook(master, scripts))
    page = report.marking_page(master, scripts, sheet, record.fingerprint, merger.taken)
    output.write("marking.html", page)
    for script in scripts:
        if script.entry.student:
            output.write(f"feedback/{script.stem}.html", report.feedback(master, script))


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
    """Mark everyone's work, and write the gradebook, the marking page and the feedback.

    A notebook whose result is stored from an earlier run is not run again, but is scored.

    Parameters
    ----------
    set_or_path
        A set's short name, or the path of its master.
    submissions
        A folder, a zip or a single file.
    roster, id_column
        The class list, and its column of ids if that is not the usual one.
    out
        Where to write. It also keeps the marks, results and work of earlier runs.
    private
        The folder in which `release` recorded the master and each student's numbers.
    limits
        On time and memory, and on how many notebooks run at once.
    revised
        Use the changes made to the master since its release.
    fresh
        Run even the notebooks whose results are stored.
    marks
        Files saved from the marking page, or their folders, besides any in `out`.
    column
        The column of the platform's export that the marks go into.
    due
        The deadline, which is remembered for later runs.
    """
    record = Record(set_or_path, private, revised)
    master = record.master
    class_list = record.roster(roster, id_column)
    if not record.numbers:
        raise HomeworkError(
            f"{private} has no record that {master.name} was released. Keep the roster "
            "beside the private folder that `release` made, or name it with --private."
        )
    if submissions.resolve().is_relative_to(out.resolve()):
        raise HomeworkError(f"{out} holds the submissions. Choose another --out.")

    output = Output(out, master.name)
    # Read the marks before anything is run, so that a slip in them is reported at once.
    # The sheet is marks.csv, and the merger brings in what the marking page has saved.
    merger = Merger(out, marks, master.name, record.fingerprint)
    sheet = MarkSheet(out / "marks.csv", master)
    merger.entries(sheet)  # called only for its errors: the merging comes later

    files = collect(submissions, leave_out=(out, private, roster))
    if not files:
        raise HomeworkError(f"There are no files in {submissions}.")
    issued = _issued_cells(master)
    matcher = Matcher(class_list.students, record, issued.values())
    entries = _match(matcher, files, submissions, out)

    scripts = [_prepare(entry, record, issued, sheet) for entry in entries]
    runnable = [script for script in scripts if script.steps]
    _run(runnable, record, out / ".coursework" / "results", limits, fresh)
    if due:
        record.due = due.isoformat()
    if revised or due:  # keep the revised master, or the new deadline, for later runs
        record.save()
    deadline = datetime.fromisoformat(record.due) if record.due else None

    sheet = MarkSheet(out / "marks.csv", master)  # it may have been edited in the meantime
    merger.merge(sheet)
    _score(scripts, master, sheet, "\n".join(issued.values()))
    for script in scripts:
        script.late = notes.lateness(script, deadline)

    _write_reports(scripts, record, sheet, merger, output)
    notes.summarise(scripts, out)
    # These two are for uploading to the teaching platform.
    write_marks(class_list, record, scripts, output, column)
    write_feedback(master, scripts, output)
