"""From a master to what students get, by way of nbgrader's preprocessors."""

import ast
import copy
import json
import re
from typing import Any

from ..files import FORMAT, digest
from .master import Master, Numbers, names_in

_BLANK = "...  # your code here"
_MARKER = re.compile(r"(?im)^\W*(begin|end)\W*(solution|hidden\W*test|mark\W*scheme)s?\W*$")
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def _skeleton(solution: str, stripped: str, tested: set[str]) -> str:
    """Put `name = ...` in place of a solution, for each name that it hands to a test."""
    try:
        body = ast.parse(solution).body
        missing = tested - names_in(stripped)[0]
    except SyntaxError:  # IPython's syntax, or a solution inside an expression
        return stripped
    targets = [t for node in body if isinstance(node, ast.Assign) for t in node.targets]
    names = [n.id for t in targets for n in ast.walk(t) if isinstance(n, ast.Name)]
    blanks = "\n".join(f"{name} = ..." for name in dict.fromkeys(names) if name in missing)
    room = f"# Your working\n\n\n{blanks}" if blanks else "# Your code here"
    before, found, after = f"\n{stripped}".rpartition(f"\n{_BLANK}")
    return f"{before}\n{room}{after}"[1:] if found else stripped


def strip(master: Master) -> Any:
    """Remove the solutions, hidden tests, marking guides, outputs and draws."""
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
    for part, cell in zip(master.parts, notebook.cells, strict=True):
        if part.role == "parameters":
            cell.source = ""
        elif part.is_code and part.role in ("answer", "written"):
            tests = [names_in(test.source) for test in master.tests_after(part)]
            tested = {name for bound, read in tests for name in read - bound}
            cell.source = _skeleton(part.source, cell.source, tested)
        if marker := _MARKER.search(cell.source):
            raise master.error(
                f"cell {part.key!r} has the line {marker[0].strip()!r}, which nbgrader "
                "does not recognise, so students would see what it should hide."
            )
        cell.source = cell.source.rstrip()
        for name in list(cell.get("attachments", {})):
            if f"attachment:{name}" not in cell.source.replace("%20", " "):
                del cell.attachments[name]
    return notebook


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
    return json.dumps(notebook, indent=1, sort_keys=True).encode() + b"\n"
