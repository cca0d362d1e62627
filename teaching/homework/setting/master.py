"""A master: an nbgrader source notebook, with a cell that draws each student's numbers."""

import ast
import re
import symtable
import warnings
from dataclasses import dataclass
from functools import cache, cached_property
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
"""What a cell is for. "set-up" is read-only code above the parameters, and "given" is such
code below them. An "answer" is marked by a "test"; "written" and "task" are marked by hand.
"""

_HEADING = re.compile(r"#+ +(.+)")  # in Markdown
_BOLD_LETTER = re.compile(r"\*\*(\([a-z]\))\*\*")  # as in **(b)**


def course_sets() -> dict[str, Path]:
    """The course's own masters in teaching order, by short name."""
    paths = sorted((shipped("notebooks") / "homework").glob("*.ipynb"))
    return {short_name(path): path for path in paths}


def short_name(path: Path) -> str:
    """Name a set after its file, less any leading number: 1_fisheries is fisheries."""
    unnumbered = re.sub(r"^\d+_(?=.)", "", path.stem)
    return re.sub(r"[^\w-]+", "_", unnumbered)  # for spaces and punctuation


def find(set_or_path: str) -> Path:
    """Find the master that a command's SET stands for."""
    sets = course_sets()
    name = set_or_path.replace("-", "_")
    if name in sets:
        return sets[name]
    if Path(set_or_path).is_file():
        return Path(set_or_path)
    choices = f", or one of: {', '.join(sets)}" if sets else ""
    raise HomeworkError(f"There is no set {set_or_path!r}. Give a master's path{choices}.")


def _python(source: str) -> str:
    """Translate IPython's own syntax, such as %matplotlib."""
    return TransformerManager().transform_cell(source)


def _globals_read(scope: symtable.SymbolTable) -> set[str]:
    """Find the global names read in a scope, or in any function or class inside it."""
    symbols = scope.get_symbols()
    names = {s.get_name() for s in symbols if s.is_global() and s.is_referenced()}
    for inner in scope.get_children():
        names |= _globals_read(inner)
    return names


@cache
def names_in(source: str) -> tuple[frozenset[str], frozenset[str]]:
    """Return the global names that a cell binds, and those that it reads."""
    cell = symtable.symtable(_python(source), "cell", "exec")
    bound = {s.get_name() for s in cell.get_symbols() if s.is_assigned() or s.is_imported()}
    return frozenset(bound), frozenset(_globals_read(cell))


def assigned_names(assignment: ast.Assign) -> list[str]:
    """List the names on the left of an assignment: r and K, for ``r, K = 1, 2``."""
    names = []
    for target in assignment.targets:
        names += [node.id for node in ast.walk(target) if isinstance(node, ast.Name)]
    return names


def _closing_comment(statement: ast.stmt, source: str) -> str:
    """Return the comment at the end of a statement in `source`, or "" if it has none."""
    last_line = source.split("\n")[(statement.end_lineno or statement.lineno) - 1]
    # Python counts columns in bytes, not in characters.
    rest = last_line.encode()[statement.end_col_offset :].decode().strip()
    return rest if rest.startswith("#") else ""


def _key(cell: Any) -> str:
    return cell.metadata.get("nbgrader", {}).get("grade_id") or cell.id


def _role(cell: Any, below_parameters: bool) -> Role:
    from nbgrader.utils import is_grade, is_solution, is_task

    if is_task(cell):
        return "task"
    if is_solution(cell):
        return "written" if is_grade(cell) else "answer"
    if is_grade(cell):
        return "test"
    if _key(cell) == PARAMETERS:
        return "parameters"
    if cell.cell_type != "code":
        return "text"
    return "given" if below_parameters else "set-up"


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
        self.path = path
        self.name = name or short_name(path)
        self.notebook = self._read()
        self.parts = self._sort_into_parts()
        self.digest = digest([[p.key, p.role, p.source, p.points] for p in self.parts])
        self.graded = [part for part in self.parts if part.role == "test" or part.by_hand]
        self.title = self.parts[0].question or self.name
        if not self.graded:
            raise self.error("no cell carries any marks.")

    def error(self, problem: str) -> HomeworkError:
        """Make an error that names this master, for the caller to raise."""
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
        # Each cell gets an id that is the same at every reading. Ids came with format 4.5.
        notebook.nbformat_minor = 5
        for number, cell in enumerate(notebook.cells):
            cell.id = f"{digest(self.name)[:6]}-{number}"
        return notebook

    def _sort_into_parts(self) -> list[Part]:
        self._require_parameter_cell()
        parts = []
        question = ""  # the latest heading
        below_parameters = False
        for cell in self.notebook.cells:
            role = _role(cell, below_parameters)
            if role == "parameters":
                below_parameters = True
            heading = _HEADING.match(cell.source)
            if heading and role in ("text", "task"):
                question = heading[1]
            is_code = cell.cell_type == "code"
            points = float(cell.metadata.get("nbgrader", {}).get("points", 0))
            part = Part(_key(cell), role, is_code, cell.source, points, question)
            if is_code:
                self._check_code(part, below_parameters)
            parts.append(part)
        return parts

    def _require_parameter_cell(self) -> None:
        found = [cell for cell in self.notebook.cells if _key(cell) == PARAMETERS]
        if not found or found[0].cell_type != "code":
            raise self.error(f"no read-only code cell has the nbgrader id {PARAMETERS!r}.")

    def _check_code(self, part: Part, below_parameters: bool) -> None:
        """Refuse a code cell that is out of place, or that Python cannot read."""
        if not below_parameters and part.role != "set-up":
            raise self.error(f"cell {part.key!r} must come after the {PARAMETERS} cell.")
        try:
            names_in(part.source)
        except SyntaxError as error:
            raise self.error(f"cell {part.key!r} is not Python: {error}") from None

    def section(self, part: Part) -> list[Part]:
        """The parts under the same heading."""
        return [other for other in self.parts if other.question == part.question]

    def tests_after(self, part: Part) -> list[Part]:
        """The tests that follow a part, up to the next answer after them."""
        tests: list[Part] = []
        for later in self.parts[self.parts.index(part) + 1 :]:
            if later.role == "test":
                tests.append(later)
            elif later.role == "answer" and tests:
                break
        return tests

    def letter(self, part: Part) -> str:
        """Find the "(b)" in bold that asks for this part, if only one can be meant."""
        above = [p for p in self.parts[: self.parts.index(part)] if p.role == "text"]
        letters = _BOLD_LETTER.findall(above[-1].source) if above else []
        return letters[0] if len(letters) == 1 else ""

    @property
    def parameters(self) -> str:
        """The source of the cell that draws the numbers."""
        return next(part.source for part in self.parts if part.role == "parameters")

    @cached_property
    def _imports(self) -> CodeType:
        """The set-up's import statements alone, ready to run."""
        imports: list[ast.stmt] = []
        for part in self.parts:
            if part.role == "set-up":
                body = ast.parse(_python(part.source)).body
                imports += [n for n in body if isinstance(n, ast.Import | ast.ImportFrom)]
        return compile(ast.Module(imports, []), "set-up", "exec")

    def parameter_names(self) -> dict[str, str]:
        """Each name that the parameter cell gives to students, with its comment."""
        comments = {}
        for statement in ast.parse(self.parameters).body:
            if isinstance(statement, ast.Assign):
                comment = _closing_comment(statement, self.parameters)
                for name in assigned_names(statement):
                    if not name.startswith("_"):
                        comments[name] = comment
        return comments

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
        return {name: self._as_source(name, space[name]) for name in self.parameter_names()}

    def _as_source(self, name: str, value: Any) -> str:
        """Write a parameter's value as Python that needs no imports to be read back."""
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        source = repr(value)
        try:
            ast.literal_eval(source)
        except (ValueError, SyntaxError):
            raise self.error(
                f"the parameter {name} is not a plain number, text or list. Call it "
                f"_{name} if students are not to see it."
            ) from None
        return source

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
