"""Tell the instructor what a mark alone would hide."""

from collections import Counter, defaultdict
from datetime import datetime
from pathlib import Path

from ..setting.master import Master
from .scripts import Script


def lateness(script: Script, due: datetime | None) -> str:
    """Say how late a script was, as far as the download or the roster tells."""
    entry = script.entry
    if due and script.handed_in:
        hours, seconds = divmod(
            (datetime.fromisoformat(script.handed_in) - due).total_seconds(), 3600
        )
        return (
            f"{hours:.0f} h {seconds / 60:.0f} min late"
            if (hours, seconds) > (0, 0)
            else ""
        )
    files = [entry.submission, *entry.beside] if entry.submission else entry.files
    flagged = any(file.upload and file.upload.late for file in files)
    return entry.student.late or "late" * flagged if entry.student else ""


def add_notes(master: Master, scripts: list[Script]) -> None:
    """Note what running each notebook has shown, and which hold the same code."""
    answers = [part.key for part in master.parts if part.role == "answer"]
    authors = defaultdict(list)
    for script in scripts:
        notes, result = script.entry.notes, script.result
        notes += sorted(set(result.stopped.values()))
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
        if script.adjustment.text == "0":
            notes.append("The adjustment 0 changes nothing. To give no marks, use -100%.")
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


def summarise(scripts: list[Script], out: Path) -> None:
    """Print the notes, and what is still to do."""
    for script in (s for s in scripts if s.entry.notes or s.late or not s.scores):
        who = script.entry.student.id if script.entry.student else "(nobody)"
        status = ", ".join(filter(None, [script.status, script.late]))
        line = f"  {who}: {status}. {' '.join(script.entry.notes)}"
        print("".join(c if c.isprintable() else "?" for c in line.rstrip()))
    counts = Counter(script.status for script in scripts)
    print(", ".join(f"{count} {status}" for status, count in counts.items()) + ".")
    print(f"Marks are in {out / 'grades.csv'}, and feedback in {out / 'feedback'}.")
    if left := sum(script.left for script in scripts):
        print(
            f"{left} answer(s) are still to be marked. Open {out / 'marking.html'}, save your "
            "marks there, and run this command again with --marks and the saved file's folder."
        )
