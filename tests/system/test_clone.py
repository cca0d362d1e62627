"""start.py for real, in a clone of the last commit."""

import runpy
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from sampling import exhaustive
from test_browser import run_lesson

ROOT = Path(__file__).resolve().parents[2]
pytestmark = pytest.mark.xdist_group("clone")
LESSON = "notebooks/05_lynx_and_hare.ipynb"


@pytest.fixture(scope="module", params=["in place", exhaustive("moved", "moved")])
def clone(request, tmp_path_factory):
    """A clone with work in it, installed in a folder with an awkward name, or moved there."""
    first = tmp_path_factory.mktemp("home") / "course"
    subprocess.run(["git", "clone", "--quiet", ROOT, first], check=True)
    lesson = nbformat.read(first / LESSON, 4)
    lesson.cells[0].source += "\n\nMy own note."
    nbformat.write(lesson, first / LESSON)
    last = first.with_name("Álvaro's course")
    for folder in [first, last] if request.param == "moved" else [last]:
        first.rename(folder)
        subprocess.run([sys.executable, folder / "start.py", "--no-open"], check=True)
    return last


def test_lesson_05_runs_from_the_students_copy_and_git_sees_nothing(clone, serve, page):
    with serve(sys.executable, clone / "start.py") as lab:
        run_lesson(page, lab, Path(LESSON).stem)
        page.evaluate("window.jupyterapp.commands.execute('docmanager:save').then(() => 0)")
    assert "My own note." in (clone / "my-work" / LESSON).read_text("utf-8")
    assert subprocess.check_output(["git", "status", "--porcelain"], cwd=clone) == b""


def test_the_command_works(clone):
    (program,) = clone.glob(".venv/*/coursework*")
    assert b"restore" in subprocess.check_output([program, "--help"], cwd=clone.parent)


def test_no_installed_path_is_longer_than_start_allows_for(clone):
    (packages,) = clone.glob(".venv/**/site-packages")
    longest = max(len(str(path.relative_to(packages))) for path in packages.rglob("*"))
    allowed = runpy.run_path(str(clone / "start.py"))["LONGEST_PATH"]
    assert len(".venv/Lib/site-packages/") + longest <= allowed
