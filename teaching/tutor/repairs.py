"""Find a slip by trying small edits on a copy of the student's code, until one mends it.

The copy has names of its own, and its own copies of the data that it uses. A function or
class from an earlier cell is not copied, so through that it can still change the notebook.
"""

import ast
import builtins
import copy
import difflib
import itertools
import linecache
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from time import monotonic
from types import FrameType, ModuleType, SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from . import edits
from .edits import number, text
from .student_code import parsed, quote
from .watchdog import Stuck, Watch

SECONDS = 4.0
"""When to give up the search."""

_OUTSIDE = (
    r"\b(open|input|save\w*|write\w*|dump|to_(?!numpy|list)\w+|os|shutil|Path)\b|except:"
)
"""Code that may touch a file, wait for typing or swallow Stuck is never edited and run."""

WRONG, NEAR, EXACT, PERFECT = range(4)  # EXACT allows for a rounded constant


@dataclass
class Marks:
    """How an answer fared in one comparison."""

    grades: Any  # from WRONG to PERFECT, for each entry
    misses: Any = None  # for a function, the error in every entry of every case


class Edit(NamedTuple):
    changes: dict[ast.AST, str]  # the new text of some nodes
    advice: str
    long_shot: bool = False


def _arange(*ends: Any, **options: Any) -> Any:
    """An edit can turn a step or an end into one that would fill the computer's memory."""
    start, stop, step = (*[0] * (len(ends) == 1), *ends, options.get("step", 1))[:3]
    if (stop - start) / step > 1e6:
        raise MemoryError
    return np.arange(*ends, **options)


_NUMPY = SimpleNamespace(**vars(np) | {"arange": _arange})


def _bound(statement: ast.stmt) -> set[str]:
    """Name what a statement sets, or may change."""
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    changed = [
        node.func if isinstance(node, ast.Call) else node
        for part in ast.walk(statement)
        for node in [part.value if isinstance(part, ast.Expr) else part]
        if isinstance(getattr(node, "ctx", None), ast.Store)
        or (node is not part and isinstance(getattr(node, "func", None), ast.Attribute))
    ]
    return {text(node).replace("[", ".").partition(".")[0] for node in changed}


def _locals(node: ast.AST) -> set[str]:
    if isinstance(node, ast.arg):
        return {node.arg}
    return (
        {node.id}
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
        else set()
    )


def _used(node: ast.AST) -> list[str]:
    return [*dict.fromkeys(n.id for n in ast.walk(node) if isinstance(n, ast.Name))]


def _home(answers: Sequence[Any], caller: FrameType) -> tuple[str, dict[str, Any]]:
    """Find the cell that holds the answer, and the notebook's names."""
    for answer in answers:
        for part in vars(answer).values() if isinstance(answer, type) else [answer]:
            part = getattr(part, "__wrapped__", part)
            theirs = getattr(part, "__globals__", None) is caller.f_globals
            if theirs and part.__code__.co_filename != "<string>":  # as a dataclass's are
                return part.__code__.co_filename, caller.f_globals
    return caller.f_code.co_filename, caller.f_globals


class Draft:
    """The statements of a cell that make the answers, ready to be edited and run.

    `given` is Python for the parts of a right answer, which an edit may bring in.
    """

    def __init__(self, answers: Sequence[Any], caller: FrameType, given: str) -> None:
        self.answers = answers
        parts = [n for n in ast.walk(ast.parse(given)) if isinstance(n, ast.expr)]
        atoms = [
            n for n in parts if isinstance(n, ast.Name) or number(n) not in (None, 0, 1, 2)
        ]
        self.given = [
            a
            for a in dict.fromkeys(map(text, atoms))
            if a != "np" and not hasattr(builtins, a)
        ]
        self.parts = [
            text(n) for n in parts if isinstance(n, ast.BinOp | ast.Call | ast.Subscript)
        ]
        self.file, self.notebook = _home(answers, caller)
        body = parsed(self.file).body
        if self.file == caller.f_code.co_filename:
            body = [statement for statement in body if statement.lineno < caller.f_lineno]
        made = [name for s in body for name in sorted(_bound(s)) if name in self.notebook]
        held = {id(self.notebook[name]): name for name in made}
        self.names = [held.get(id(answer)) for answer in answers]
        needed = {name for name in self.names if name}
        self.tree = ast.Module([], [])
        for statement in reversed(body):
            if _bound(statement) & needed:
                self.tree.body.insert(0, statement)
                needed |= {*_used(statement)}
        if re.search(_OUTSIDE, ast.unparse(self.tree)):
            self.tree.body.clear()
        self.data = {
            name: value
            for name in needed & {*self.notebook}
            if not (callable(value := self.notebook[name]) or isinstance(value, ModuleType))
        }
        self.slots: dict[ast.AST, tuple[ast.AST, str]] = {
            child: (parent, field)
            for parent in ast.walk(self.tree)
            for field, value in ast.iter_fields(parent)
            for child in (value if isinstance(value, list) else [value])
            if isinstance(child, ast.stmt | ast.expr)
        }
        quoted = {
            n for s in self.slots if isinstance(s, ast.JoinedStr) for n in ast.walk(s)
        }
        for node in {*self.slots} - quoted:
            if isinstance(node, ast.expr) and node.lineno == node.end_lineno:
                line = linecache.getline(self.file, node.lineno).encode()
                vars(node)["written"] = line[node.col_offset : node.end_col_offset].decode()

    def run(self, changes: dict[ast.AST, str]) -> list[Any]:
        """Make the answers afresh, with some nodes replaced."""
        undo = []
        try:
            for node, new in changes.items():
                parent, field = self.slots[node]
                undo.append((parent, field, old := getattr(parent, field)))
                setattr(parent, field, _replaced(old, node, new))
            code = compile(self.tree, "<edited>", "exec")
        finally:
            for slot in reversed(undo):
                setattr(*slot)
        names = self.notebook | copy.deepcopy(self.data) | {"np": _NUMPY, "_np": np}
        exec(code, names)
        return [names[n] if n else a for n, a in zip(self.names, self.answers, strict=True)]

    def borrowed(self) -> dict[str, float]:
        """List the numbers that come from other cells, unless the task offers them."""
        local = {name for node in ast.walk(self.tree) for name in _locals(node)}
        names = [n for n in _used(self.tree) if n not in local | {*self.given}]
        return {n: self.data[n] for n in names if isinstance(self.data.get(n), float)}

    def loose_ends(self) -> Iterator[tuple[str, str]]:
        """Yield lines whose work goes nowhere, each with a remark."""
        nodes = [
            n for s in self.tree.body if not isinstance(s, ast.Assign) for n in ast.walk(s)
        ]
        read = {
            n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Load)
        }
        for function in (n for n in nodes if isinstance(n, ast.FunctionDef)):
            for node in (
                n
                for n in ast.walk(function)
                if isinstance(n, ast.Expr | ast.Assign | ast.Return)
            ):
                place, value = quote(self.file, node.lineno), text(node.value or node)
                pure = isinstance(node.value, ast.BinOp | ast.UnaryOp) or re.match(
                    r"(replace|np\.\w+)\(", value
                )
                if isinstance(node, ast.Expr) and pure:
                    yield (
                        place,
                        "this is worked out and then thrown away, since nothing stores it.",
                    )
                elif (
                    isinstance(node, ast.Assign)
                    and (name := text(node.targets[0])).isidentifier()
                    and name not in read
                ):
                    yield place, f"`{name}` is worked out, and never used."
                elif not isinstance(node, ast.Expr) and (
                    call := re.search(r"(?<!np)\.(append|extend|sort)\(", value)
                ):
                    yield (
                        place,
                        f"`.{call[1]}` changes a list where it is, and gives back None.",
                    )

    def scopes(self) -> Iterator[tuple[list[Any], list[str], list[str]]]:
        """Yield each function's nodes, and then the rest, with its inputs and its working."""
        shared = [n for n in _used(self.tree) if n in self.data and n not in self.names]
        constants = [
            n for n, v in self.notebook.items() if isinstance(v, float) and n[0] != "_"
        ]
        alike = [m for n in shared for m in difflib.get_close_matches(n, constants, 4, 0.5)]
        classes = [vars(c) for a in self.answers if isinstance(a, type) for c in a.__mro__]
        kept = [
            f"self.{n}" for c in classes for n, v in c.items() if type(v) in (int, float)
        ]
        kept += [f"self.{n}" for c in classes for n in c.get("__dataclass_fields__", ())]
        kept = [name for name in kept if "._" not in name]
        # A large whole number, as a power or a size, could take for ever in one step.
        unfit = {
            "self",
            *(n for n, v in self.notebook.items() if type(v) is int and v > 1000),
        }
        done: set[ast.AST] = set()
        functions = [n for n in ast.walk(self.tree) if isinstance(n, ast.FunctionDef)]
        scopes: list[ast.FunctionDef | ast.Module] = [*reversed(functions), self.tree]
        for scope in scopes:
            nodes = [n for s in scope.body for n in ast.walk(s) if n in self.slots]
            own = [a.arg for a in ast.walk(scope) if isinstance(a, ast.arg)]
            inputs = dict.fromkeys(
                [*own, *kept * ("self" in own), *self.given, *shared, *alike]
            )
            working = sorted(
                {n for s in scope.body for n in _bound(s)} - {*self.names, *inputs}
            )
            nodes = [n for n in nodes if n not in done and self.editable(n)]
            yield (
                nodes,
                [n for n in inputs if n not in unfit],
                [n for n in working if n not in unfit],
            )
            done.update(nodes)

    def editable(self, node: ast.AST) -> bool:
        fixed = self.slots[node][1] in ("func", "annotation")
        return not fixed and text(node) not in ("np", "cw", "self")

    def is_whole_answer(self, node: ast.AST) -> bool:
        parent, _ = self.slots[node]
        named = isinstance(parent, ast.Assign) and text(parent.targets[0]) in self.names
        return named or isinstance(parent, ast.Return)

    def edits(self, kinds: Sequence[edits.Kind]) -> Iterator[Edit]:
        scopes = [*self.scopes()]
        for function in ast.walk(self.tree) if edits.statements in kinds else ():
            yield from _at_once(
                function.body if isinstance(function, ast.FunctionDef) else []
            )
        for kind, (nodes, inputs, working) in itertools.product(kinds, scopes):
            names = inputs if kind in edits.FROM_INPUTS else inputs + working
            if kind is edits.wrong_parts:
                nodes = [n for n in nodes if not self.is_whole_answer(n)]
                nodes, names = (
                    sorted(nodes, key=lambda n: (isinstance(n, ast.Name), len(text(n)))),
                    self.parts,
                )
            everywhere: dict[str, dict[ast.AST, str]] = {}
            for node in nodes:
                for new, advice in kind(node, names):
                    dropped = {*_used(node)} & {*working} - {*re.findall(r"\w+", new)}
                    if kind is edits.wrong_parts and dropped:
                        continue  # that would go round the student's working, not mend it
                    if new != text(node):
                        yield Edit({node: new}, advice, kind in edits.LONG_SHOTS)
                        if number(node) not in (0, 1, 2) and kind not in edits.LONG_SHOTS:
                            everywhere.setdefault(advice, {})[node] = new
            for advice, changes in everywhere.items():
                if len(changes) > 1:
                    yield Edit(changes, f"{advice}, here and elsewhere")


def _at_once(body: list[ast.stmt]) -> Iterator[Edit]:
    """Join two assignments, in case the first overwrites what the second needs."""
    for one, two in itertools.pairwise(body):
        if isinstance(one, ast.Assign) and isinstance(two, ast.Assign):
            name, values = text(one.targets[0]), f"({text(one.value)}), ({text(two.value)})"
            advice = f"this overwrites `{name}`, and the next line comes right with its old value"
            yield Edit(
                {one: "pass", two: f"{name}, {text(two.targets[0])} = {values}"}, advice
            )


def _replaced(old: Any, node: ast.AST, new: str) -> Any:
    """Give the new content of the field that holds `node`."""
    fresh: Any = ast.parse(new.strip()).body
    if isinstance(getattr(node, "ctx", None), ast.Store):
        fresh = ast.parse(f"{new} = 0").body
        fresh = fresh[0].targets
    elif isinstance(node, ast.expr):
        fresh = [fresh[0].value]
    if not isinstance(old, list):
        return fresh[0]
    return [*old[: (i := old.index(node))], *fresh, *old[i + 1 :]]


class Search:
    """A hunt for the edit that gets a draft through the comparison numbered `failed`.

    `mark` takes the answers, and gives the Marks of each comparison until one fails.
    """

    def __init__(
        self, draft: Draft, mark: Callable[[list[Any]], list[Marks]], failed: int
    ) -> None:
        self.draft, self.mark, self.failed = draft, mark, failed
        self.watch = Watch(SECONDS / 4)
        self.before = self.attempt({}) if draft.tree.body else None
        self.watch.limit = 20 * self.watch.steps + 5000  # an edit can make a loop endless

    def attempt(self, changes: dict[ast.AST, str]) -> Marks | None:
        self.watch.steps = 0
        try:
            with self.watch:
                return self.mark(self.draft.run(changes))[self.failed]
        except (Exception, Stuck):
            return None

    def other_numbers(self) -> Iterator[Edit]:
        """Solve for each constant in a function, by the secant method."""
        if not self.before or (misses := self.before.misses) is None:
            return
        worst = np.argmax(abs(misses))
        for node in self.draft.slots:
            if (x0 := number(node)) is None:
                continue
            x, y0 = 1.1 * x0 or 0.1, misses[worst]
            for _ in range(6):
                now = self.attempt({node: f"({x})"})
                if (
                    not now
                    or now.misses.shape != misses.shape
                    or (y := now.misses[worst]) == y0
                ):
                    break
                x0, y0, x = x, y, x - y * (x - x0) / (y - y0)
            if 1 / 30 < x / (number(node) or 1) < 30:
                yield Edit({node: f"({x})"}, f"check the number {text(node)}")

    def find(
        self, kinds: Sequence[edits.Kind], brief: bool = False
    ) -> tuple[str, str] | None:
        """Give a line, and advice on it. Unless `brief`, mending some entries will do."""
        was = self.before.grades > WRONG if self.before else np.array(False)
        if not self.draft.tree.body or was.all():
            return None  # the copy does not behave as the student's did
        second_best, deadline = None, monotonic() + (SECONDS / 4 if brief else SECONDS)
        solved = self.other_numbers() if edits.numbers in kinds else ()
        for changes, advice, long_shot in itertools.chain(self.draft.edits(kinds), solved):
            if monotonic() > deadline:
                break
            if not (now := self.attempt(changes)) or np.any(was & (now.grades == WRONG)):
                continue
            mended = was | (now.grades >= (PERFECT if long_shot else EXACT))
            place = quote(self.draft.file, min(vars(node)["lineno"] for node in changes))
            if mended.all():
                return place, f"{advice}."
            if (
                self.before
                and mended.sum() > was.sum()
                and not (brief or long_shot or second_best)
            ):
                some = f"part of {advice}." if advice.startswith("it comes") else ""
                second_best = place, some or f"{advice}. That would mend part of it."
        return second_best
