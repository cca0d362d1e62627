"""What each release gave to students and instructors, used with today's code."""

import csv
import functools
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest
from answers import ANSWERS
from retired_answers import RETIRED
from sampling import sample_or_all
from walkthrough import walk_through

from teaching.cli import main
from teaching.homework.setting.master import course_sets

ROOT = Path(__file__).resolve().parents[2]
FIRST, SECOND = "e2e34b5", "42c75bc"
SETS = {FIRST: list(course_sets())[:6], SECOND: list(course_sets())[:8]}


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """Give a function that returns a folder with a release in it."""

    @functools.cache
    def unpacked(release):
        folder = tmp_path_factory.mktemp("release")
        command = ["git", "archive", "-o", folder / "all.zip", release]
        subprocess.run(command, cwd=ROOT, check=True)
        with zipfile.ZipFile(folder / "all.zip") as archive:
            archive.extractall(folder / "course")
        return folder / "course"

    return unpacked


@pytest.mark.parametrize("release", SETS)
@pytest.mark.parametrize("pattern", sample_or_all("0[01]_*.ipynb", "*.ipynb"))
def test_its_lessons_run_in_jupyter(checkout, release, pattern, tmp_path):
    """Their text is not compared, since some of it lay on a rounding boundary."""
    for lesson in (checkout(release) / "notebooks").glob(pattern):
        shutil.copy(lesson, tmp_path)
    options = ["--nbval-lax", "--nbval-current-env", "-n2", "--dist=loadscope"]
    subprocess.run([sys.executable, "-m", "pytest", *options], cwd=tmp_path, check=True)


@pytest.mark.replies
@pytest.mark.parametrize("release", SETS)
def test_every_cell_runs_and_its_exercises_are_still_checked(checkout, release):
    lessons = sorted((checkout(release) / "notebooks").glob("*.ipynb"))
    assert len(lessons) >= 16
    met = set()
    for lesson in lessons:
        for exercise in walk_through(lesson).exercises:
            assert exercise.solved.startswith("Correct."), (lesson.name, exercise.name)
            if exercise.name in RETIRED and exercise.name not in ANSWERS[lesson.stem[:2]]:
                exercise.expect_replies(RETIRED[exercise.name])
                met.add(exercise.name)
    assert met == (set(RETIRED) if release == FIRST else set())


@pytest.mark.parametrize(
    ("release", "name"), [(release, name) for release in SETS for name in SETS[release]]
)
def test_its_homework_is_graded(checkout, release, name, tmp_path):
    course = checkout(release)
    (tmp_path / "class.csv").write_text("id\n007\n")
    common = ["--roster", str(tmp_path / "class.csv"), "--out"]
    old = [sys.executable, "-m", "coursework", "release", name, *common, tmp_path / "set"]
    subprocess.run(
        old, cwd=course, env=os.environ | {"PYTHONPATH": str(course)}, check=True
    )

    master = nbformat.read(next(course.glob(f"notebooks/homework/*_{name}.ipynb")), 4)
    paper = nbformat.read(path := tmp_path / "set" / f"{name}_007.ipynb", 4)
    points = {}
    for theirs, ours in zip(paper.cells, master.cells, strict=True):
        about = ours.metadata.get("nbgrader", {})
        if about.get("solution"):
            theirs.source = ours.source
        elif about.get("grade"):
            points[about["grade_id"]] = about["points"]
    nbformat.write(paper, path)

    assert (
        main(["grade", name, str(tmp_path / "set"), *common, str(tmp_path / "marks")]) == 0
    )
    with (tmp_path / "marks" / "grades.csv").open(encoding="utf-8-sig") as stream:
        (row,) = csv.DictReader(stream)
    assert points and {key: float(row[key]) for key in points} == points
