"""`coursework grade`: from submissions to marks and feedback."""

from collections import Counter, defaultdict
from dataclasses import asdict
from pathlib import Path

from .collecting.inbox import collect
from .collecting.matching import Entry, Matcher
from .collecting.roster import read_roster
from .files import HomeworkError, Output, digest, load_json, save_json
from .reporting import report
from .reporting.marks import MarkSheet
from .reporting.scripts import Script
from .running.plan import align, steps
from .running.runner import Limits, Result, run_all
from .setting.master import Master
from .setting.records import Record
from .setting.stripping import strip
from .setting.trial import require_full_marks


def _prepare(entry: Entry, record: Record, stripped: dict[str, str]) -> Script:
    master, student = record.master, entry.student
    script = Script(entry, student.stem(master.name) if student else "")
    if student and entry.submission and entry.status == "graded":
        script.numbers = record.numbers[student.id]
        own = master.parameter_cell(student.id, script.numbers)
        # A classmate's notebook runs with the classmate's numbers, as it did for its author.
        holder = entry.lender or student.id
        used = master.parameter_cell(holder, record.numbers[holder])
        issued = stripped | {"parameters": used}
        script.work = align(master, issued, entry.submission.cells)
        script.steps = steps(master, issued, script.work, own)
    return script


def _run(
    scripts: list[Script], record: Record, store: Path, limits: Limits, fresh: bool
) -> None:
    """Get each script's result, from the store if nothing that it depends on has changed."""
    bounds = [limits.seconds, limits.megabytes]
    waiting = {}
    for script in scripts:
        path = store / f"{digest([asdict(step) for step in script.steps])}.json"
        try:
            stored = load_json(path, "result", "limits")
            script.result = Result(**stored["result"])
            if not fresh and (stored["limits"] == bounds or not script.result.stopped):
                continue
        except (OSError, HomeworkError, TypeError):
            pass  # not run yet, or damaged
        waiting[path] = script
    if len(waiting) < len(scripts):
        print(
            f"{len(scripts) - len(waiting)} notebook(s) are unchanged, and need not be run."
        )
    if waiting:  # so that a broken installation is not taken for a class of wrong answers
        require_full_marks(record.master, dict([*record.numbers.items()][:1]), limits)
    plans = {path: script.steps for path, script in waiting.items()}
    for path, result in run_all(plans, limits, "Grading", figures=True):
        waiting[path].result = result
        if not result.failure:
            save_json(path, {"limits": bounds, "result": asdict(result)})


def _add_notes(master: Master, scripts: list[Script]) -> None:
    """Tell the instructor what a mark alone would hide."""
    answers = [part.key for part in master.parts if part.role == "answer"]
    authors = defaultdict(list)
    for script in scripts:
        notes = script.entry.notes
        notes += sorted(set(script.result.stopped.values()))
        if doubled := [key for key in answers if len(script.work.inside[key]) > 1]:
            notes.append(f"More than one answer was given in {', '.join(doubled)}.")
        if script.work.inside["parameters"] and not script.entry.lender:
            notes.append("The parameter cell was edited.")
        if not script.shown(master.parts):
            notes.append("Nothing has been written in this notebook.")
        code = [tuple(cell.source for cell in script.work.inside[key]) for key in answers]
        if any(code):
            authors[tuple(code)].append(script)
    for group in authors.values():
        for script in group:
            if others := [other.stem for other in group if other is not script]:
                listed = ", ".join(others[:3]) + (" and others" if others[3:] else "")
                script.entry.notes.append(f"Its code is the same as that of {listed}.")


def _summarise(scripts: list[Script], out: Path) -> None:
    for script in (script for script in scripts if script.entry.notes or not script.scores):
        who = script.entry.student.id if script.entry.student else "(nobody)"
        line = f"  {who}: {script.entry.status}. {' '.join(script.entry.notes)}"
        print("".join(c if c.isprintable() else "?" for c in line.rstrip()))
    counts = Counter(script.entry.status for script in scripts)
    print(", ".join(f"{count} {status}" for status, count in counts.items()) + ".")
    print(f"Marks are in {out / 'grades.csv'}, and feedback in {out / 'feedback'}.")
    if left := sum(s.mark is None for script in scripts for s in script.scores.values()):
        print(
            f"{left} written answer(s) are still to be marked: read {out / 'marking.html'}, "
            f"fill in {out / 'marks.csv'}, and run this command again."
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
) -> None:
    """Mark whatever has changed since the last run, and write everything in `out` afresh."""
    students = read_roster(roster)
    record = Record(set_or_path, private, revised)
    master = record.master
    if not record.numbers:
        raise HomeworkError(
            f"{private} has no record that {master.name} was released. Keep the roster "
            "beside the private folder that `release` made, or name it with --private."
        )
    record.check_ids(students)
    if submissions.resolve().is_relative_to(out.resolve()):
        raise HomeworkError(f"{out} holds the submissions. Choose another --out.")
    output = Output(out, master.name)
    MarkSheet(out / "marks.csv", master)  # a slip in it is better reported now than later
    files = collect(submissions, leave_out=(out, private))
    if not files:
        raise HomeworkError(f"There are no files in {submissions}.")

    cells = zip(master.parts, strip(master).cells, strict=True)
    stripped = {part.key: cell.source for part, cell in cells}
    entries = Matcher(students, record, stripped.values()).match(files)
    scripts = [_prepare(entry, record, stripped) for entry in entries]
    runnable = [script for script in scripts if script.steps]
    _run(runnable, record, out / ".coursework" / "results", limits, fresh)
    if revised:
        record.save()

    sheet = MarkSheet(out / "marks.csv", master)  # it may have been edited in the meantime
    for script in runnable:
        if script.result.failure:
            script.entry.status = "not run"
            script.entry.notes.append(script.result.failure)
        else:
            script.score(master, sheet)
    _add_notes(master, [script for script in runnable if script.scores])
    for script in scripts:
        if not script.scores and script.stem in sheet.students():
            script.entry.notes.append(
                "With no notebook to mark, their marks in marks.csv were not used."
            )
    if sheet.changed:
        output.write("marks.csv", sheet.to_bytes())
    output.write("grades.csv", report.gradebook(master, scripts))
    output.write("marking.html", report.marking_page(master, scripts))
    for script in (script for script in scripts if script.entry.student):
        output.write(f"feedback/{script.stem}.html", report.feedback(master, script))
    if unknown := sheet.students() - {script.stem for script in scripts}:
        print(
            f"These marks in marks.csv were not used: {sorted(unknown)}. Those students are "
            f"not on the roster, or are not written as {master.name}_ID."
        )
    _summarise(scripts, out)
