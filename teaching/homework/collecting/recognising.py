"""What a notebook says of itself: which set it is, and whose numbers it holds."""

import ast
import re

from ..setting.master import Master, Numbers
from .inbox import Submission

_SETS_THE_ID = re.compile(r"(?m)^student_id *=")
_ASSIGNMENT = re.compile(r"(?m)^(\w+) *= *(.+)")
_SHARED_BY_CHANCE = 2  # any two sets have a few nbgrader ids in common


def written_values(file: Submission) -> Numbers:
    """Read the parameter cell as it was handed in, without running it.

    Each value is given as Python source, as it is on record: ``{"K": "500"}``.
    """
    values = {}
    for cell in file.cells:
        if cell.is_code and _SETS_THE_ID.search(cell.source):
            for name, value in _ASSIGNMENT.findall(cell.source):
                try:
                    values[name] = repr(ast.literal_eval(value))
                except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
                    continue
    return values


def issued_to(file: Submission) -> str | None:
    """The id in a notebook's stamp or, failing that, in its parameter cell."""
    stamped = file.stamp.get("student")
    if isinstance(stamped, str):
        return stamped
    source = written_values(file).get("student_id", "")
    is_text = source.startswith(("'", '"'))
    return ast.literal_eval(source) if is_text else None


def fault(file: Submission, master: Master) -> str:
    """Why this file cannot be marked as this set, if it cannot."""
    if file.problem:
        return file.problem
    if file.stamp.get("set", master.name) != master.name:
        return f"belongs to the set {file.stamp['set']!r}"
    if file.stamp or _resembles(file, master):
        return ""
    return "is not a notebook of this set"


def _resembles(file: Submission, master: Master) -> bool:
    """Know a notebook that has lost its stamp, by its cells' ids or by its parameters."""
    keys = {cell.grade_id for cell in file.cells if cell.grade_id}
    shared = keys & {part.key for part in master.parts}
    if len(shared) > max(_SHARED_BY_CHANCE, len(keys) / 2):
        return True
    return set(master.parameter_names()) <= set(written_values(file))
