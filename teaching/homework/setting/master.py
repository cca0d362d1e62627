"""A master: an nbgrader source notebook, with a cell that draws each student's numbers."""

import ast
import re
import symtable
import warnings
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import dropwhile, takewhile
from pathlib import Path
from types import CodeType
from typing import Any, Literal

import numpy as np
from IPython.core.inputtransformer2 import TransformerManager

from ..._support.shipped import shipped
from ..drawing import drawing_for
from ..files import HomeworkError, digest

PARAMETERS = "parameters"
"""The nbgrader id of the cell that draws the numbers."""

Numbers = dict[str, str]  # each name, and its value as Python source
Role = Literal["text", "set-up", "parameters", "given", "answer", "test", "written", "task"]


def course_sets() -> dict[str, Path]:
    """The course's own masters in teaching order, by short name."""
    paths = sorted((shipped("notebooks") / "homework").glob("*.ipynb"))
    return {short_name(path): path for path in paths}


def short_name(path: Path) -> str:
    """Name a set after its file, less any leading number: 1_fisheries is fisheries."""
    return re.sub(r"[^\w-]+", "_", re.sub(r"^\d+_(?=.)", "", path.stem))


def find(set_or_path: str) -> Path:
    """Find the master that a command's SET stands for."""
    sets = course_sets()
    if path := sets.get(set_or_path.replace("-", "_")):
        return path
    if Path(set_or_path).is_file():
        return Path(set_or_path)
    choices = f", or one of: {', '.join(sets)}" if sets else ""
    raise HomeworkError(f"There is no set {set_or_path!r}. Give a master's path{choices}.")


def _python(source: str) -> str:
    """Translate IPython's own syntax, such as %matplotlib."""
    return TransformerManager().transform_cell(source)


@cache
def names_in(source: str) -> tuple[frozenset[str], frozenset[str]]:
    """Return the global names that a cell binds, and those that it reads."""
    tables = [symtable.symtable(_python(source), "cell", "exec")]
    top = tables[0].get_symbols()
    bound = {s.get_name() for s in top if s.is_assigned() or s.is_imported()}
    read: set[str] = set()
    for table in tables:
        tables.extend(table.get_children())
        symbols = table.get_symbols()
        read.update(s.get_name() for s in symbols if s.is_global() and s.is_referenced())
    return frozenset(bound), frozenset(read)


@dataclass(frozen=True)
class Part:
    """One cell of a master."""

    key: str  # its nbgrader id, or else its Jupyter id
    role: Role
    is_code: bool
    source: str
    points: float
    question: str  # the heading above it

    @property
    def by_hand(self) -> bool:
        return self.role in ("written", "task")


class Master:
    """A master notebook, checked and sorted into its parts."""

    def __init__(self, path: Path, name: str | None = None) -> None:
        self.path, self.name = path, name or short_name(path)
        self.notebook = self._read()
        self.parts = self._sort()
        self.digest = digest([[p.key, p.role, p.source, p.points] for p in self.parts])
        self.graded = [part for part in self.parts if part.role == "test" or part.by_hand]
        self.title = self.parts[0].question or self.name
        if not self.graded:
            raise self.error("no cell carries any marks.")

    def error(self, problem: str) -> HomeworkError:
        return HomeworkError(f"{self.path}: {problem}")

    def _read(self) -> Any:
        import nbformat
        from nbgrader.nbgraderformat import MetadataValidator

        try:
            with warnings.catch_warnings(action="ignore"):  # of cell ids, replaced below
                notebook = nbformat.reads(self.path.read_text("utf-8-sig"), as_version=4)
            MetadataValidator().validate_nb(notebook)
        except Exception as error:  # nbformat and nbgrader raise many kinds
            reason = str(error).partition("\n")[0]
            raise self.error(f"this is not a valid nbgrader notebook. {reason}") from None
        if "coursework" in notebook.metadata:
            raise self.error("this is a student's notebook, not a master.")
        notebook.nbformat_minor = 5
        for number, cell in enumerate(notebook.cells):
            cell.id = f"{digest(self.name)[:6]}-{number}"
        return notebook

    def _sort(self) -> list[Part]:
        from nbgrader.utils import is_grade, is_solution, is_task

        cells = self.notebook.cells
        keys = [c.metadata.get("nbgrader", {}).get("grade_id") or c.id for c in cells]
        if PARAMETERS not in keys or cells[keys.index(PARAMETERS)].cell_type != "code":
            raise self.error(f"no read-only code cell has the nbgrader id {PARAMETERS!r}.")
        parts: list[Part] = []
        question, drawn = "", False
        for key, cell in zip(keys, cells, strict=True):
            is_code = cell.cell_type == "code"
            role: Role
            if is_task(cell):
                role = "task"
            elif is_solution(cell):
                role = "written" if is_grade(cell) else "answer"
            elif is_grade(cell):
                role = "test"
            elif key == PARAMETERS:
                role, drawn = "parameters", True
            else:
                role = ("given" if drawn else "set-up") if is_code else "text"
            if is_code and not drawn and role != "set-up":
                raise self.error(f"cell {key!r} must come after the {PARAMETERS} cell.")
            if role in ("text", "task") and (title := re.match(r"#+ +(.+)", cell.source)):
                question = title[1]
            if is_code:
                try:
                    names_in(cell.source)
                except SyntaxError as error:
                    raise self.error(f"cell {key!r} is not Python: {error}") from None
            points = float(cell.metadata.get("nbgrader", {}).get("points", 0))
            parts.append(Part(key, role, is_code, cell.source, points, question))
        return parts

    def section(self, part: Part) -> list[Part]:
        """The parts under the same heading."""
        return [other for other in self.parts if other.question == part.question]

    def tests_after(self, part: Part) -> list[Part]:
        """The tests that follow a part, up to the next answer after them."""
        later = self.parts[self.parts.index(part) + 1 :]
        from_first = dropwhile(lambda p: p.role != "test", later)
        span = takewhile(lambda p: p.role != "answer", from_first)
        return [p for p in span if p.role == "test"]

    def letter(self, part: Part) -> str:
        """Find the "(b)" in bold that asks for this part, if only one can be meant."""
        above = [p for p in self.parts[: self.parts.index(part)] if p.role == "text"]
        letters = re.findall(r"\*\*(\([a-z]\))\*\*", above[-1].source) if above else []
        return letters[0] if len(letters) == 1 else ""

    @property
    def parameters(self) -> str:
        return next(part.source for part in self.parts if part.role == "parameters")

    @cached_property
    def _imports(self) -> CodeType:
        cells = (ast.parse(_python(p.source)) for p in self.parts if p.role == "set-up")
        nodes = (node for cell in cells for node in cell.body)
        body: Any = [n for n in nodes if isinstance(n, ast.Import | ast.ImportFrom)]
        return compile(ast.Module(body, []), "set-up", "exec")

    def parameter_names(self) -> dict[str, str]:
        """Each name that the parameter cell gives to students, with its comment."""
        lines, found = self.parameters.split("\n"), {}
        for node in ast.parse(self.parameters).body:
            if isinstance(node, ast.Assign):
                line = lines[(node.end_lineno or node.lineno) - 1]
                rest = line.encode()[node.end_col_offset :].decode().strip()
                for name in (n for target in node.targets for n in ast.walk(target)):
                    if isinstance(name, ast.Name) and not name.id.startswith("_"):
                        found[name.id] = rest if rest.startswith("#") else ""
        return found

    def numbers(self, secret: str, student_id: str) -> Numbers:
        """Run the parameter cell for one student, after the imports above it."""
        space: dict[str, Any] = {}
        try:
            exec(self._imports, space)
            with drawing_for(secret, self.name, student_id):
                exec(self.parameters, space)
        except Exception as error:
            raise self.error(
                f"the {PARAMETERS} cell, which can use only the imports of the cells above "
                f"it, fails for {student_id!r} with {type(error).__name__}: {error}"
            ) from None
        numbers = {}
        for name in self.parameter_names():
            value = space[name]
            plain = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
            numbers[name] = repr(plain)
            try:
                ast.literal_eval(numbers[name])
            except (ValueError, SyntaxError):
                raise self.error(
                    f"the parameter {name} is not a plain number, text or list. Call it "
                    f"_{name} if students are not to see it."
                ) from None
        return numbers

    def parameter_cell(self, student_id: str, numbers: Numbers) -> str:
        """Write the cell that a student sees in place of the draws."""
        lines = [
            "# Your own numbers. Marking uses these, whatever you change here.",
            f"student_id = {student_id!r}",
            "",
        ]
        for name, comment in self.parameter_names().items():
            lines.append(f"{name} = {numbers[name]}  {comment}".rstrip())
        return "\n".join(lines)
