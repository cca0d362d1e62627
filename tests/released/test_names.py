"""Programs written against a release must keep working."""

import importlib
import inspect
import shutil
import subprocess
import sys
from operator import attrgetter
from pathlib import Path

import pytest

import coursework as cw

RELEASED = Path(__file__).with_name("names.txt").read_text("utf-8").splitlines()[1:]
PATHS = sorted({"coursework." + line.partition(":")[0] for line in RELEASED})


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


def python(code, *options, **how):
    subprocess.run([sys.executable, *options, "-c", code], check=True, **how)


@pytest.mark.parametrize("path", PATHS)
def test_an_old_path_gives_the_very_module_and_no_copy(path):
    module = importlib.import_module(path)
    root = Path(cw.__file__).parents[1]
    parts = Path(module.__file__).relative_to(root).with_suffix("").parts
    assert module is importlib.import_module(".".join(parts).removesuffix(".__init__"))


def test_every_way_of_spelling_an_old_import_works_in_a_fresh_python():
    """`from package import module` asks for the module under the package's new name."""
    lines = []
    for path in PATHS:
        package, _, name = path.rpartition(".")
        lines.append(f"from {package} import {name} as found")
        lines.append(f"import {path}")
        lines.append(f"assert found is {path}, {path!r}")
    python("\n".join(lines))


@pytest.mark.parametrize("path", ["coursework.practice.lesson99", "coursework.stable"])
def test_a_path_that_never_was_is_not_found(path):
    with pytest.raises(ModuleNotFoundError, match=path):
        importlib.import_module(path)


def test_a_plain_import_is_light_and_still_offers_the_old_modules():
    python(
        "import sys, coursework as cw\n"
        "assert not {'scipy.stats', 'psutil', 'teaching'} & {*sys.modules}\n"
        "assert cw.stability.equilibria is cw.equilibria and not hasattr(cw, 'stable')"
    )


def test_the_command_runs_where_only_coursework_was_linked(tmp_path):
    """That is how 42c75bc's start.py left .venv, and `git pull` does not change it."""
    for name in ("coursework", "teaching"):
        shutil.copytree(Path(cw.__file__).parents[1] / name, tmp_path / "clone" / name)
    libraries = Path(pytest.__file__).parents[1]
    python(
        f"""
import importlib.machinery, importlib.metadata, importlib.util, sys

class Libraries:
    def find_spec(name, path, target=None):
        if name != "teaching":
            return importlib.machinery.PathFinder.find_spec(name, [{str(libraries)!r}])

    def find_distributions(context):  # some libraries look up their own version
        here = type(context)(name=context.name, path=[{str(libraries)!r}])
        return importlib.metadata.MetadataPathFinder.find_distributions(here)

sys.meta_path.append(Libraries)
spec = importlib.util.spec_from_file_location("coursework", "clone/coursework/__init__.py")
sys.modules["coursework"] = module = importlib.util.module_from_spec(spec)
spec.loader.exec_module(module)
from coursework.cli import main
assert "clone" in main.__code__.co_filename
""",
        "-IS",
        cwd=tmp_path,
    )
