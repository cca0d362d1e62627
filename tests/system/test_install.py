"""The course installed in a clean environment, and used from another folder."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import nbformat
import pytest
from sampling import exhaustive

ROOT = Path(__file__).resolve().parents[2]
# This installs the last commit, without any changes made since. Older pip needs a host.
GIT_URL = ROOT.as_uri().replace("file://", "git+file://localhost")
pytestmark = pytest.mark.xdist_group("install")


def run(*command, cwd):
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module", params=["wheel", exhaustive("git", "git")])
def source(request, tmp_path_factory):
    if request.param == "git":
        return GIT_URL
    home = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", ROOT, cwd=home)
    (wheel,) = home.glob("*.whl")
    return wheel.as_uri()


@pytest.fixture(scope="module")
def programs(source, tmp_path_factory):
    """Install with no extras, and return the folder of the new environment's programs."""
    home = tmp_path_factory.mktemp("installed")
    run(sys.executable, "-m", "venv", "env", cwd=home)
    programs = home / "env" / ("Scripts" if os.name == "nt" else "bin")
    run(programs / "pip", "install", source, "nbval", cwd=home)
    where = run(programs / "python", "-c", "import coursework; print(coursework)", cwd=home)
    assert "site-packages" in where
    return programs


def test_start_opens_jupyterlab_on_the_lessons(programs, serve, tmp_path):
    with serve(programs / "coursework", "start", tmp_path / "course") as (url, token):
        local = build_opener(ProxyHandler({}))
        listing = json.load(local.open(f"{url}api/contents/notebooks?token={token}"))
        landing = local.open(f"{url}?token={token}").url
    assert {item["name"] for item in listing["content"]} == {
        path.name for path in ROOT.glob("notebooks/*.ipynb")
    }
    assert "00_start_here.ipynb" in landing


def test_lessons_run_from_another_folder(programs, tmp_path):
    run(programs / "coursework", "start", "course", "--no-open", cwd=tmp_path)
    lessons = [*tmp_path.glob("course/notebooks/0[02]_*.ipynb")]
    report = run(
        programs / "pytest", "--nbval", "--nbval-current-env", *lessons, cwd=tmp_path
    )
    assert len(lessons) == 2 and " passed" in report
    code = "import coursework as cw; print(cw.load_britain().land.sum())"
    assert run(programs / "python", "-c", code, cwd=tmp_path).strip() == "2245"


def test_a_git_url_brings_both_packages_and_the_lessons(tmp_path):
    """Without the libraries, as on Colab. The sweep makes a full install from it too."""
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", "installed"]
    run(*pip, GIT_URL, cwd=tmp_path)
    code = """
import coursework.practice.lesson01 as old, teaching.checks.lesson01 as new, teaching.cli
assert old is new and "installed" in new.__file__
teaching.cli.main(["start", "../course", "--no-open"])
"""
    run(sys.executable, "-c", code, cwd=tmp_path / "installed")
    assert {path.name for path in tmp_path.glob("course/notebooks/*")} == {
        path.name for path in ROOT.glob("notebooks/*.ipynb")
    }


def test_homework_is_released_and_graded(programs, source, tmp_path):
    extra = f"population-dynamics-course[instructor] @ {source}"
    run(programs / "pip", "install", extra, cwd=tmp_path)
    for name in ("coursework", "teaching", "numpy", "random"):
        (tmp_path / f"{name}.py").write_text("open('stray-was-run', 'w')")
    (tmp_path / "class.csv").write_text("id\n001\n002\n")
    common = ["--roster", "class.csv", "--out"]
    run(programs / "coursework", "release", "fisheries", *common, "set", cwd=tmp_path)

    master = nbformat.read(ROOT / "notebooks" / "homework" / "1_fisheries.ipynb", 4)
    graded = {
        c.metadata.nbgrader.grade_id: c for c in master.cells if "nbgrader" in c.metadata
    }
    paper = nbformat.read(path := tmp_path / "set" / "fisheries_001.ipynb", 4)
    for cell in paper.cells:
        if cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = graded[cell.metadata.nbgrader.grade_id].source
    nbformat.write(paper, path)
    run(
        programs / "coursework", "grade", "fisheries", "set", *common, "marks", cwd=tmp_path
    )

    points = {
        key: cell.metadata.nbgrader.points
        for key, cell in graded.items()
        if cell.metadata.nbgrader.grade and not cell.metadata.nbgrader.solution
    }
    with (tmp_path / "marks" / "grades.csv").open(encoding="utf-8-sig") as stream:
        solved, blank = csv.DictReader(stream)
    assert points and {key: float(solved[key]) for key in points} == points
    assert {float(blank[key]) for key in points} == {0}
    assert not (tmp_path / "stray-was-run").exists()
