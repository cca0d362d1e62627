"""Run a notebook, and note the unrounded number behind each figure that it prints.

This is the worker of fragile_digits.py: python watched_run.py FILE SEED REPORT.
Unless SEED is 0, what the notebook's functions and the course's models return is moved
in its last bit, as another processor might move it.
"""

import ast
import builtins
import contextlib
import doctest
import importlib.machinery
import io
import json
import os
import re
import string
import sys
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = {ROOT / "coursework", ROOT / "teaching"}


class Watcher(string.Formatter):
    """What the rewritten code calls."""

    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.noted: list[tuple[float, str | int]] = []  # a format, or decimal places

    def note(self, value: Any, style: str | int) -> None:
        if isinstance(value, complex):
            value = np.array(value)
        if isinstance(value, float | np.ndarray | pd.Series | pd.DataFrame):
            numbers = np.asarray(value).ravel()[:1000]
            if numbers.dtype.kind == "c":
                numbers = np.concatenate([numbers.real, numbers.imag])
            if numbers.dtype.kind == "f":
                self.noted += [(x, style) for x in numbers.tolist()]

    def format_field(self, value: Any, spec: str = "") -> str:
        self.note(value, spec or (8 if isinstance(value, np.ndarray) else ""))
        return format(value, spec)

    def round(self, function: Any, *args: Any, **options: Any) -> Any:
        owner = getattr(function, "__self__", None)
        value, *places = args if owner is None or owner is builtins else (owner, *args)
        self.note(value, next(iter([*places, *options.values()]), None) or 0)
        return function(*args, **options)

    def print(self, *values: Any, **options: Any) -> None:
        for value in values:  # NumPy shows eight places, and pandas six
            tabular = isinstance(value, pd.Series | pd.DataFrame)
            self.note(value, 8 if isinstance(value, np.ndarray) else 6 if tabular else "")
        print(*values, **options)

    def jolt(self, value: Any) -> Any:
        if not self.seed:
            return value
        if type(value) in (list, tuple):
            return type(value)(map(self.jolt, value))
        if isinstance(value, float) and not value.is_integer():
            return value * self._factor(value.hex().encode())
        if isinstance(value, np.ndarray) and value.dtype == float:
            moved = value * self._factor(value.tobytes())
            return np.where(value == np.rint(value), value, moved)
        return value

    def _factor(self, key: bytes) -> float:
        """The same value always moves the same way, so a function stays a function."""
        return 1 + (zlib.crc32(key, self.seed) % 3 - 1) * sys.float_info.epsilon


def _call(method: str, *args: ast.expr, keywords: Any = ()) -> ast.Call:
    function = ast.Attribute(ast.Name("_watcher", ast.Load()), method, ast.Load())
    return ast.Call(function, list(args), list(keywords))


class Rewriter(ast.NodeTransformer):
    """Send formatting, rounding, printing and returned values through the watcher."""

    def __init__(self, in_package: bool) -> None:
        self.in_package, self.jolting = in_package, not in_package

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        outside = self.jolting
        self.jolting = not self.in_package or node.name in ("F", "__call__")
        self.generic_visit(node)
        self.jolting = outside
        return node

    def visit_Return(self, node: ast.Return) -> ast.AST:
        self.generic_visit(node)
        if self.jolting and node.value:
            node.value = _call("jolt", node.value)
        return node

    def visit_Lambda(self, node: ast.Lambda) -> ast.AST:
        self.generic_visit(node)
        if self.jolting:
            node.body = _call("jolt", node.body)
        return node

    def visit_FormattedValue(self, node: ast.FormattedValue) -> ast.AST:
        self.generic_visit(node)
        if node.conversion != -1:
            return node
        spec = [node.format_spec] if node.format_spec else []
        return ast.FormattedValue(_call("format_field", node.value, *spec), -1, None)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        name = ast.unparse(node.func)
        if name == "float" and isinstance(node.args[0], ast.JoinedStr):
            return node  # a number being tidied, not shown
        self.generic_visit(node)
        if method := {"print": "print", "format": "format_field"}.get(name):
            return _call(method, *node.args, keywords=node.keywords)
        if isinstance(node.func, ast.Attribute) and node.func.attr == "format":
            return _call("format", node.func.value, *node.args, keywords=node.keywords)
        if name.rpartition(".")[2] == "round" and not self.in_package:
            return _call("round", node.func, *node.args, keywords=node.keywords)
        return node


def rewritten(tree: ast.Module, name: str, in_package: bool) -> Any:
    tree = ast.fix_missing_locations(Rewriter(in_package).visit(tree))
    return compile(tree, name, "exec", dont_inherit=True)


def watch_package() -> None:
    """Have our own packages rewritten as they are imported, since they format numbers too."""
    loader: Any = importlib.machinery.SourceFileLoader
    usual = loader.get_code

    def get_code(self: Any, name: str) -> Any:
        if PACKAGES.isdisjoint(Path(self.path).resolve().parents):
            return usual(self, name)
        return rewritten(ast.parse(self.get_data(self.path)), self.path, True)

    loader.get_code = get_code


def pieces(path: Path) -> Iterator[tuple[str, str]]:
    """Yield a notebook's cells and worked solutions, or a module's examples, by name."""
    if path.suffix == ".py":
        module = ".".join(path.resolve().relative_to(ROOT).with_suffix("").parts)
        yield "imports", f"import {module} as _m; globals().update(vars(_m))"
        for test in doctest.DocTestFinder().find(sys.modules[module]):
            for count, example in enumerate(test.examples, 1):
                if not example.exc_msg:
                    yield f"{test.name}, example line {count}", example.source
        return
    count, check = 0, ""
    for cell in nbformat.read(path, as_version=4).cells:
        if cell.cell_type == "code" and cell.source.strip():
            count += 1
            yield f"cell [{count}]", cell.source
            if "exercise" in cell.metadata.get("tags", []):
                check = cell.source.splitlines()[-1]
        elif "solution" in cell.metadata.get("tags", []):
            for code in re.findall(r"```python\n(.*?)```", cell.source, re.DOTALL):
                yield f"solution after [{count}]", code + check


def main(path: str, seed: str, report: str) -> None:
    watcher = vars(builtins)["_watcher"] = Watcher(int(seed))
    os.environ["COURSEWORK_STILL"] = "1"
    plt.switch_backend("agg")
    plt.show = lambda **_: plt.close("all")
    watch_package()
    namespace, found = {"__name__": "__main__"}, {}
    for name, source in pieces(Path(path)):
        tree, watcher.noted = ast.parse(source), []
        if tree.body and isinstance(last := tree.body[-1], ast.Expr):
            last.value = _call("print", last.value)  # Jupyter shows a cell's last value
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(rewritten(tree, name, False), namespace)
        found[name] = re.sub(r" at 0x\w+", "", printed.getvalue()), watcher.noted
    Path(report).write_text(json.dumps(found), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
