"""Imports run one way: from the apparatus to the mathematics, and never back."""

import ast
import importlib.util
import re
from pathlib import Path

import pytest
from walkthrough import LESSONS, ROOT, cells_of

from coursework._support.old_paths import current_path

FIVE = {"solvers", "reference", "models", "maps", "solving"}
MATHEMATICS = {"coursework"}
SHARED = MATHEMATICS | {"teaching._support"}
MAY_IMPORT = {
    "coursework": MATHEMATICS,
    "teaching/_support": SHARED,
    "teaching/tutor": SHARED | {"teaching.tutor"},
    "teaching/checks": SHARED | {"teaching.tutor", "teaching.checks"},
    "teaching/homework": SHARED | {"teaching.homework"},
    "teaching/cli": SHARED | {"teaching.homework", "teaching.cli"},
}


def ours_in(source, package=""):
    """List, by their full names, whatever some code imports from the two packages."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            relative = "." * node.level + (node.module or "")
            module = importlib.util.resolve_name(relative, package)
            names += [f"{module}.{alias.name}" for alias in node.names]
    return [name for name in names if re.match(r"(coursework|teaching)\b", name)]


def imported_by(path):
    return ours_in(path.read_bytes(), ".".join(path.relative_to(ROOT).parent.parts))


def outside(names, allowed):
    prefixes = tuple(f"{package}." for package in allowed)
    return [name for name in names if not f"{name}.".startswith(prefixes)]


def old_paths_among(names):
    return [name for name in names if current_path(name) != name]


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_a_package_imports_only_what_lies_below_it(folder):
    paths = set((ROOT / folder).rglob("*.py")) - {ROOT / "coursework/__main__.py"}
    assert paths
    for path in paths:
        names = imported_by(path)
        assert outside(names, MAY_IMPORT[folder]) == [], path
        assert old_paths_among(names) == [], path


def test_every_part_of_teaching_has_its_rule():
    parts = {path.parent.name for path in ROOT.glob("teaching/*/__init__.py")}
    assert parts == {Path(folder).name for folder in MAY_IMPORT} - {"coursework"}


def test_the_top_holds_five_files_that_know_only_each_other_and_support():
    assert {path.stem for path in ROOT.glob("coursework/[a-z]*.py")} == FIVE
    allowed = {f"coursework.{name}" for name in FIVE | {"_support"}}
    for name in FIVE:
        assert outside(imported_by(ROOT / f"coursework/{name}.py"), allowed) == [], name


@pytest.mark.parametrize(
    "path",
    [*LESSONS, *sorted(ROOT.glob("notebooks/homework/*.ipynb"))],
    ids=lambda p: p.stem,
)
def test_a_notebook_uses_todays_paths_and_only_its_own_apparatus(path):
    code = [cell.source for cell in cells_of(path) if cell.cell_type == "code"]
    names = [name for source in code for name in ours_in(source)]
    apparatus = "teaching.checks" if path in LESSONS else "teaching.homework"
    assert outside(names, MATHEMATICS)
    assert outside(names, MATHEMATICS | {apparatus}) == []
    assert old_paths_among(names) == []
