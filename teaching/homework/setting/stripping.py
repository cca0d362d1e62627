"""From a master to what students get, by way of nbgrader's preprocessors."""

import ast
import copy
import json
import re
from typing import Any

from ..files import FORMAT, digest
from .master import Master, Numbers, Part, assigned_names, names_in

KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_BLANK = "...  # your code here"  # what nbgrader puts in place of a solution
# A line that was meant as one of nbgrader's markers, such as "# Begin solutions".
_MARKER = re.compile(
    r"^\W*(begin|end)\W*(solution|hidden\W*test|mark\W*scheme)s?\W*$",
    re.IGNORECASE | re.MULTILINE,
)


def strip(master: Master) -> Any:
    """Remove the solutions, hidden tests, marking guides, outputs and draws."""
    notebook = _cleared_by_nbgrader(master)
    for part, cell in zip(master.parts, notebook.cells, strict=True):
        if part.role == "parameters":
            cell.source = ""
        elif part.is_code and part.role in ("answer", "written"):
            cell.source = _skeleton(part.source, cell.source, _tested_names(master, part))
        marker = _MARKER.search(cell.source)
        if marker:
            raise master.error(
                f"cell {part.key!r} has the line {marker[0].strip()!r}, which nbgrader "
                "does not recognise, so students would see what it should hide."
            )
        cell.source = cell.source.rstrip()
        _drop_unused_attachments(cell)
    return notebook


def _cleared_by_nbgrader(master: Master) -> Any:
    """Copy the master without its author's metadata, and let nbgrader clear and lock it."""
    from nbgrader import preprocessors as nbgrader

    notebook = copy.deepcopy(master.notebook)
    notebook.metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    for cell in notebook.cells:
        cell.metadata = {k: v for k, v in cell.metadata.items() if k == "nbgrader"}
    resources: dict[str, Any] = {}
    for step in (
        nbgrader.ClearOutput(),
        nbgrader.LockCells(),
        nbgrader.ClearSolutions(
            code_stub={"python": _BLANK}, text_stub="*Your answer here.*"
        ),
        nbgrader.ClearHiddenTests(),
        nbgrader.ClearMarkScheme(),
    ):
        step.log.disabled = True  # it would print each error that it raises
        try:
            notebook, resources = step.preprocess(notebook, resources)
        except RuntimeError as error:
            raise master.error(" ".join(str(error).split())) from None
    return notebook


def _tested_names(master: Master, answer: Part) -> set[str]:
    """Find the names that an answer's tests read, and do not define for themselves."""
    tested: set[str] = set()
    for test in master.tests_after(answer):
        bound, read = names_in(test.source)
        tested |= read - bound
    return tested


def _skeleton(solution: str, stripped: str, tested: set[str]) -> str:
    """Put `name = ...` in place of a solution, for each name that it hands to a test.

    `solution` is the cell as it is in the master, and `stripped` is as nbgrader left it.
    """
    try:
        statements = ast.parse(solution).body
        still_defined, _ = names_in(stripped)
    except SyntaxError:  # IPython's syntax, or a solution inside an expression
        return stripped
    assigned = []
    for statement in statements:
        if isinstance(statement, ast.Assign):
            assigned += assigned_names(statement)
    missing = tested - still_defined
    blanks = [f"{name} = ..." for name in dict.fromkeys(assigned) if name in missing]
    if blanks:
        return _replace_last_blank(stripped, "# Your working\n\n\n" + "\n".join(blanks))
    return _replace_last_blank(stripped, "# Your code here")


def _replace_last_blank(source: str, text: str) -> str:
    """Put `text` for nbgrader's last blank. An indented one, as in a function, is left."""
    lines = source.split("\n")
    for number in reversed(range(len(lines))):
        if lines[number].startswith(_BLANK):
            lines[number] = text + lines[number].removeprefix(_BLANK)
            break
    return "\n".join(lines)


def _drop_unused_attachments(cell: Any) -> None:
    """Delete pictures that the text does not show, such as those of a cleared solution."""
    for name in list(cell.get("attachments", {})):
        if f"attachment:{name}" not in cell.source.replace("%20", " "):
            del cell.attachments[name]


def personalise(master: Master, stripped: Any, student_id: str, numbers: Numbers) -> bytes:
    """Return one student's notebook file."""
    notebook = copy.deepcopy(stripped)
    for part, cell in zip(master.parts, notebook.cells, strict=True):
        if part.role == "parameters":
            cell.source = master.parameter_cell(student_id, numbers)
    notebook.metadata["coursework"] = {
        "format": FORMAT,
        "set": master.name,
        "student": student_id,
        "numbers": digest(numbers),
    }
    return notebook_file(notebook)


def notebook_file(notebook: Any) -> bytes:
    """Return the bytes of an .ipynb file, which are always the same for the same notebook."""
    return json.dumps(notebook, indent=1, sort_keys=True).encode() + b"\n"
