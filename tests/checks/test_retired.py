"""A check is in retired/ if, and only if, no current lesson calls it."""

import ast
import importlib
import re

import pytest
from walkthrough import LESSONS, ROOT, cells_of

CHECKS = ROOT / "teaching" / "checks"
each_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem[:2])


def module_of(lesson):
    return f"lesson{lesson.stem[:2]}"


def called_by(lesson):
    code = [cell.source for cell in cells_of(lesson) if cell.cell_type == "code"]
    return set(re.findall(r"\bcheck\.(\w+)\(", "\n".join(code)))


def checks_in(path):
    """Name the functions that a file defines with @exercise. It may not exist."""
    if not path.exists():
        return set()
    return {
        node.name
        for node in ast.parse(path.read_bytes()).body
        if isinstance(node, ast.FunctionDef)
        and any(ast.unparse(line).startswith("exercise(") for line in node.decorator_list)
    }


@each_lesson
def test_a_lesson_calls_every_check_in_its_file(lesson):
    checks = checks_in(CHECKS / f"{module_of(lesson)}.py")
    assert checks
    assert checks <= called_by(lesson)


@each_lesson
def test_a_retired_check_is_not_called_but_is_still_offered(lesson):
    retired = checks_in(CHECKS / "retired" / f"{module_of(lesson)}.py")
    assert not retired & called_by(lesson)
    offered = vars(importlib.import_module(f"teaching.checks.{module_of(lesson)}"))
    assert retired <= set(offered)


def test_every_check_is_in_a_file_named_for_a_lesson():
    files = {path for path in CHECKS.rglob("*.py") if checks_in(path)}
    assert {path.stem for path in files} == {module_of(lesson) for lesson in LESSONS}
    assert {path.parent for path in files} == {CHECKS, CHECKS / "retired"}
