"""One notebook for the whole class, in which each student's id unlocks their numbers."""

import base64
import copy
import inspect
import json
import re
import secrets
import zlib
from dataclasses import replace
from typing import Any

from ..collecting.inbox import Submission
from ..collecting.roster import Roster, Student
from ..files import FORMAT, HomeworkError
from . import unsealing
from .master import PARAMETERS
from .records import Record
from .unsealing import cipher, masked, plain_id

# Submissions are known by these lines, so notebooks that have them must always be read.
_SEALED = "# Run this cell. It holds everyone's numbers, locked; you need not read it."
_ASK = "# Type your {} between the quotation marks, and run this cell."
_CALL = "globals().update(my_numbers(student_id))"
_LOCKED = re.compile(rf"(?s){re.escape(_SEALED)}.*?\n +return unseal\(typed, [^\n]*")
_OURS = re.compile(rf"(?m)^({_ASK.format('.*')}|student_id *=.*|{re.escape(_CALL)})$\n?")


def enrol(record: Record, roster: Roster) -> None:
    """Put on record what each student is to type."""
    record.one_file = record.one_file or {"salt": secrets.token_hex(16), "ids": {}}
    for student in roster.students:
        other = record.one_file["ids"].setdefault(plain_id(student.listed), student.id)
        if other != student.id:
            raise HomeworkError(
                f"{student.id!r} and {other!r} would type the same id. Choose another "
                "column with --id-column."
            )


def _entry(record: Record, student: Student) -> tuple[str, str]:
    # One slip can turn an id into a classmate's. Initials show that, and say little else.
    names = " ".join(reversed(student.name.split(","))).split()
    initials = " ".join(f"{name[0]}." for name in names)
    whose = f", whose initials are {initials} If that is not you, check the id"
    lines = record.master.parameter_cell("", record.numbers[student.id]).split("\n")[2:]
    text = "\n".join([f"# The numbers of {student.listed}{whose * bool(names)}.", *lines])
    label, key = cipher(student.listed, record.one_file["salt"])
    return label, base64.b64encode(masked(zlib.compress(text.encode()), key)).decode()


def for_the_class(record: Record, roster: Roster, stripped: Any) -> bytes:
    """Return the notebook's file."""
    master, salt = record.master, record.one_file["salt"]
    entries = dict(sorted(_entry(record, student) for student in roster.students))
    code = inspect.getsource(unsealing).split('"""', 2)[2].strip()
    code += f"\n\nreturn unseal(typed, {roster.called!r}, {salt!r}, {entries!r})"
    notebook = copy.deepcopy(stripped)
    place = [part.key for part in master.parts].index(PARAMETERS)
    ask = notebook.cells[place]
    ask.source = f'{_ASK.format(roster.called)}\nstudent_id = ""\n\n{_CALL}'
    ask.metadata.pop("editable", None)
    sealed = copy.deepcopy(ask)
    sealed.id = "sealed"
    sealed.source = f"{_SEALED}\ndef my_numbers(typed):\n" + re.sub(
        r"(?m)^(?=.)", "    ", code
    )
    sealed.metadata = {"editable": False, "deletable": False, "cellView": "form"}
    sealed.metadata["jupyter"] = {"source_hidden": True}
    notebook.cells.insert(0, sealed)
    notebook.metadata["coursework"] = {"format": FORMAT, "set": master.name, "salt": salt}
    return json.dumps(notebook, indent=1, sort_keys=True).encode() + b"\n"


def as_personal(record: Record, submission: Submission) -> Submission:
    """Turn a copy of that notebook into the one that its student would have been sent."""
    cells = [
        replace(cell, source=_LOCKED.sub("", cell.source)) for cell in submission.cells
    ]
    asking = [cell for cell in cells if "my_numbers(" in cell.source]
    if not asking and cells == submission.cells:
        return submission
    # The last id that the notebook gives, as `student_id` if possible
    code = "\n".join(cell.source for cell in cells if cell.is_code)
    typed = re.findall(r"""["']([^"'\n]+)["']""", code)
    typed += re.findall(r"""(?m)^student_id *= *["']?([^"'\n]+?)(?:["']| #|$)""", code)
    ids = [record.one_file.get("ids", {}).get(plain_id(text)) for text in typed]
    id_ = next(filter(None, reversed(ids)), None)
    stamp = {"set": record.master.name} if id_ else {}
    stamp |= submission.stamp | ({"student": id_, "typed": True} if id_ else {})
    if stamp.get("salt") not in (None, record.one_file.get("salt")):
        stamp["numbers"] = "of another release"
    own = record.master.parameter_cell(id_, record.numbers[id_]) if id_ else ""
    for place, cell in enumerate(cells):
        if cell in asking:
            added = _OURS.sub("", cell.source).strip()
            cells[place] = replace(cell, source=f"{own}\n{added}".strip())
    return replace(submission, cells=cells, stamp=stamp)
