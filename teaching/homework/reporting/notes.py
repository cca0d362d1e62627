"""Tell the instructor what a mark alone would hide."""

from collections import Counter, defaultdict
from datetime import datetime
from pathlib import Path

from ..running.runner import Result
from ..setting.master import PARAMETERS, Master
from .scripts import Script

_MOST_NAMED = 3  # classmates who have the same code


def lateness(script: Script, due: datetime | None) -> str:
    """Say how late a script was, as far as the download or the roster tells."""
    if due and script.handed_in:
        delay = (datetime.fromisoformat(script.handed_in) - due).total_seconds()
        if delay <= 0:
            return ""
        hours, seconds = divmod(delay, 3600)
        return f"{hours:.0f} h {seconds / 60:.0f} min late"
    entry = script.entry
    if not entry.student:
        return ""
    if entry.student.late:
        return entry.student.late
    files = [entry.submission, *entry.beside] if entry.submission else entry.files
    return "late" if any(file.upload and file.upload.late for file in files) else ""


def _notes_on_running(result: Result) -> list[str]:
    notes = sorted(set(result.stopped.values()))
    if result.lacked:
        notes.append(
            f"It needs {' and '.join(result.lacked)}, which this computer lacks. Supply "
            "that and grade again, or give the marks by hand."
        )
    if result.contradicted:
        notes.append(
            f"A later cell changes {', '.join(result.contradicted)} to something that "
            "would be wrong. The earlier answer was marked."
        )
    return notes


def _notes_on_cells(master: Master, script: Script, answer_keys: list[str]) -> list[str]:
    notes = []
    doubled = [key for key in answer_keys if len(script.work.inside[key]) > 1]
    if doubled:
        notes.append(f"More than one answer was given in {', '.join(doubled)}.")
    if script.work.inside[PARAMETERS] and not script.entry.lender:
        notes.append("The parameter cell was edited.")
    if not script.shown(master.parts):
        notes.append("Nothing has been written in this notebook.")
    return notes


def _with_the_same_code(
    scripts: list[Script], answer_keys: list[str]
) -> list[list[Script]]:
    """Find the groups of two or more whose answer cells are all identical, and not all blank."""
    by_code = defaultdict(list)
    for script in scripts:
        code = [
            tuple(cell.source for cell in script.work.inside[key]) for key in answer_keys
        ]
        if any(code):
            by_code[tuple(code)].append(script)
    return [group for group in by_code.values() if len(group) > 1]


def add_notes(master: Master, scripts: list[Script]) -> None:
    """Note what running each notebook has shown, and which hold the same code."""
    answer_keys = [part.key for part in master.parts if part.role == "answer"]
    for script in scripts:
        notes = script.entry.notes
        notes.extend(_notes_on_running(script.result))
        if script.adjustment.text == "0":
            notes.append("The adjustment 0 changes nothing. To give no marks, use -100%.")
        notes.extend(_notes_on_cells(master, script, answer_keys))
    for group in _with_the_same_code(scripts, answer_keys):
        for script in group:
            others = [other.stem for other in group if other is not script]
            listed = ", ".join(others[:_MOST_NAMED])
            if len(others) > _MOST_NAMED:
                listed += " and others"
            script.entry.notes.append(f"Its code is the same as that of {listed}.")


def _summary_line(script: Script) -> str:
    """A script's status and notes, with nothing in them that could upset a terminal."""
    who = script.entry.student.id if script.entry.student else "(nobody)"
    status = ", ".join(filter(None, [script.status, script.late]))
    line = f"  {who}: {status}. {' '.join(script.entry.notes)}"
    return "".join(c if c.isprintable() else "?" for c in line.rstrip())


def summarise(scripts: list[Script], out: Path) -> None:
    """Print the notes, and what is still to do."""
    for script in scripts:
        if script.entry.notes or script.late or not script.scores:
            print(_summary_line(script))
    counts = Counter(script.status for script in scripts)
    print(", ".join(f"{count} {status}" for status, count in counts.items()) + ".")
    print(f"Marks are in {out / 'grades.csv'}, and feedback in {out / 'feedback'}.")
    left = sum(script.left for script in scripts)
    if left:
        print(
            f"{left} answer(s) are still to be marked. Open {out / 'marking.html'}, save your "
            "marks there, and run this command again with --marks and the saved file's folder."
        )
