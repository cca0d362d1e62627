"""Programs written against a release must keep working."""

import ast
import importlib
import inspect
import subprocess
import sys
from operator import attrgetter
from pathlib import Path

import pytest

import coursework as cw

RELEASED = Path(__file__).with_name("names.txt").read_text("utf-8").splitlines()[1:]
PACKAGE = Path(cw.__file__).parent
FIVE = {"solvers", "reference", "models", "maps", "solving"}


@pytest.mark.parametrize("line", RELEASED, ids=lambda line: line.partition("(")[0])
def test_a_released_name_is_where_it_was_and_takes_what_it_took(line):
    path, _, entry = line.partition(":")
    name, bracket, arguments = entry.partition("(")
    module = importlib.import_module(f"coursework.{path}")
    assert module.__doc__
    if not name:
        return
    found = attrgetter(name)(module)
    helper = path.startswith(("homework", "practice", "cli")) or name.startswith(
        ("MAX", "STILL")
    )
    if not helper:
        assert attrgetter(name)(cw) is found and name.partition(".")[0] in cw.__all__
    if bracket:
        old = inspect.signature(eval(f"lambda {arguments[:-1]}: None", vars(cw))).parameters
        new = inspect.signature(found).parameters
        for place, was in enumerate(old.values()):
            now = new[was.name]
            assert (now.kind, now.default) == (was.kind, was.default)
            assert was.kind >= was.KEYWORD_ONLY or list(new).index(was.name) == place
        assert all(
            new[added].default is not inspect.Parameter.empty for added in {*new} - {*old}
        )


def test_a_plain_import_is_light_and_still_offers_the_old_modules():
    code = (
        "import sys, coursework as cw\n"
        "assert not {'scipy.stats', 'psutil', 'coursework.homework'} & {*sys.modules}\n"
        "assert cw.stability.equilibria is cw.equilibria and not hasattr(cw, 'stable')"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_top_holds_five_files_that_know_only_each_other_and_support():
    assert {path.stem for path in PACKAGE.glob("[a-z]*.py")} == FIVE
    for name in FIVE:
        nodes = ast.walk(ast.parse((PACKAGE / f"{name}.py").read_bytes()))
        known = {n.module.split(".")[0] for n in nodes if getattr(n, "level", 0)}
        assert known <= FIVE | {"_support"}, name
