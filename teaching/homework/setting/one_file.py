"""One notebook for the whole class, in which each student's id unlocks their numbers.

It has two cells of its own. The sealed cell, folded away at the top, holds everyone's
numbers and defines `my_numbers`. The asking cell takes the place of the parameters: the
student types their id in it, and it calls that function.
"""

import base64
import copy
import inspect
import re
import secrets
import textwrap
import zlib
from dataclasses import replace
from typing import Any

from ..collecting.inbox import Cell, Submission
from ..collecting.roster import Roster, Student
from ..files import FORMAT, HomeworkError
from . import unsealing
from .master import PARAMETERS
from .records import Record
from .stripping import notebook_file
from .unsealing import cipher, masked, plain_id

# Submissions are known by these lines, so notebooks that have them must always be read.
_SEALED = "# Run this cell. It holds everyone's numbers, locked; you need not read it."
_ASK = "# Type your {} between the quotation marks, and run this cell."
_CALL = "globals().update(my_numbers(student_id))"
# The sealed cell, from its opening comment to the end of its last line.
_SEALED_CODE = re.compile(
    rf"{re.escape(_SEALED)}.*?\n +return unseal\(typed, [^\n]*", re.DOTALL
)
# Any of the three lines that the asking cell comes with.
_ASKING_LINE = re.compile(
    rf"^({_ASK.format('.*')}|student_id *=.*|{re.escape(_CALL)})$\n?", re.MULTILINE
)
# Where a student may have typed their id: in any quotation marks, or after `student_id =`.
_QUOTED = re.compile(r"""["']([^"'\n]+)["']""")
_STUDENT_ID = re.compile(r"""^student_id *= *["']?([^"'\n]+?)(?:["']| #|$)""", re.MULTILINE)


def enrol(record: Record, roster: Roster) -> None:
    """Put on record what each student is to type."""
    if not record.one_file:
        record.one_file = {"salt": secrets.token_hex(16), "ids": {}}
    for student in roster.students:
        owner = record.one_file["ids"].setdefault(plain_id(student.listed), student.id)
        if owner != student.id:
            raise HomeworkError(
                f"{student.id!r} and {owner!r} would type the same id. Choose another "
                "column with --id-column."
            )


def _whose_numbers(student: Student) -> str:
    """Write the comment above a student's numbers.

    One slip can turn an id into a classmate's. Initials show that, and say little else.
    """
    given_name_first = " ".join(reversed(student.name.split(",")))  # from "Lotka, Alfred"
    initials = " ".join(f"{name[0]}." for name in given_name_first.split())
    if not initials:
        return f"# The numbers of {student.listed}."
    return (
        f"# The numbers of {student.listed}, whose initials are {initials} "
        "If that is not you, check the id."
    )


def _sealed_entry(record: Record, student: Student) -> tuple[str, str]:
    """Return the label that a student's id leads to, and their numbers, encrypted."""
    cell = record.master.parameter_cell("", record.numbers[student.id])
    _comment, _student_id, *assignments = cell.split("\n")
    text = "\n".join([_whose_numbers(student), *assignments])
    label, key = cipher(student.listed, record.one_file["salt"])
    encrypted = masked(zlib.compress(text.encode()), key)
    return label, base64.b64encode(encrypted).decode()


def _sealed_source(record: Record, roster: Roster) -> str:
    """Write `my_numbers`, whose body is the code of unsealing.py and then a call to it."""
    salt = record.one_file["salt"]
    # Sorted by label, so that the order says nothing of the roster's.
    entries = dict(sorted(_sealed_entry(record, student) for student in roster.students))
    _, _docstring, functions = inspect.getsource(unsealing).split('"""', 2)
    call = f"return unseal(typed, {roster.called!r}, {salt!r}, {entries!r})"
    body = textwrap.indent(f"{functions.strip()}\n\n{call}", "    ")
    return f"{_SEALED}\ndef my_numbers(typed):\n{body}"


def for_the_class(record: Record, roster: Roster, stripped: Any) -> bytes:
    """Return the notebook's file."""
    master = record.master
    notebook = copy.deepcopy(stripped)
    keys = [part.key for part in master.parts]

    asking = notebook.cells[keys.index(PARAMETERS)]
    asking.source = f'{_ASK.format(roster.called)}\nstudent_id = ""\n\n{_CALL}'
    asking.metadata.pop("editable", None)  # nbgrader has locked it

    sealed = copy.deepcopy(asking)
    sealed.id = "sealed"
    sealed.source = _sealed_source(record, roster)
    sealed.metadata = {
        "editable": False,
        "deletable": False,
        "cellView": "form",  # folds it away in Colab
        "jupyter": {"source_hidden": True},  # and in JupyterLab
    }
    notebook.cells.insert(0, sealed)

    salt = record.one_file["salt"]
    notebook.metadata["coursework"] = {"format": FORMAT, "set": master.name, "salt": salt}
    return notebook_file(notebook)


def _is_asking(cell: Cell) -> bool:
    return "my_numbers(" in cell.source


def _typed_id(record: Record, cells: list[Cell]) -> str | None:
    """Find the student whose id is typed in the code, if any is.

    An id given to `student_id` is preferred to one that is merely in quotation marks, and
    a later one to an earlier.
    """
    code = "\n".join(cell.source for cell in cells if cell.is_code)
    ids = record.one_file.get("ids", {})
    for pattern in (_STUDENT_ID, _QUOTED):
        for typed in reversed(pattern.findall(code)):
            id_ = ids.get(plain_id(typed))
            if id_:
                return id_
    return None


def _personal_stamp(
    record: Record, stamp: dict[str, Any], id_: str | None
) -> dict[str, Any]:
    """Add to a notebook's stamp what a personal one would say: its set, and its student."""
    if id_:
        personal = {"set": record.master.name, **stamp, "student": id_, "typed": True}
    else:
        personal = dict(stamp)
    if personal.get("salt") not in (None, record.one_file.get("salt")):
        personal["numbers"] = "of another release"  # which matches no digest on record
    return personal


def as_personal(record: Record, submission: Submission) -> Submission:
    """Turn a copy of the class's notebook into the one its student would have been sent.

    The sealed code goes, and the asking cell becomes their parameter cell, with any lines
    that they added to it. Any other submission is returned as it is.
    """
    cells = [
        replace(cell, source=_SEALED_CODE.sub("", cell.source)) for cell in submission.cells
    ]
    was_sealed = cells != submission.cells
    if not was_sealed and not any(_is_asking(cell) for cell in cells):
        return submission

    id_ = _typed_id(record, cells)
    parameters = record.master.parameter_cell(id_, record.numbers[id_]) if id_ else ""
    for place, cell in enumerate(cells):
        if _is_asking(cell):
            added = _ASKING_LINE.sub("", cell.source).strip()
            cells[place] = replace(cell, source=f"{parameters}\n{added}".strip())
    stamp = _personal_stamp(record, submission.stamp, id_)
    return replace(submission, cells=cells, stamp=stamp)
