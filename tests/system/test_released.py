"""What the first release gave to students and instructors, used with today's module."""

import csv
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest
from answers import ANSWERS
from retired_answers import RETIRED
from walkthrough import walk_through

from teaching.cli import main
from teaching.homework.setting.master import course_sets

ROOT = Path(__file__).resolve().parents[2]
RELEASE = "e2e34b5"


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    subprocess.run(
        ["git", "archive", "-o", folder / "all.zip", RELEASE], cwd=ROOT, check=True
    )
    with zipfile.ZipFile(folder / "all.zip") as archive:
        archive.extractall(folder / "course")
    return folder / "course"


def test_its_lessons_run(release):
    """Their text is not compared, since some of it lay on a rounding boundary."""
    options = ["--nbval-lax", "--nbval-current-env", "-n2", "--dist=loadscope"]
    lessons = (release / "notebooks").rename(release.parent / "lessons")
    try:
        command = [sys.executable, "-m", "pytest", *options, "--ignore=homework"]
        subprocess.run(command, cwd=lessons, check=True)
    finally:
        lessons.rename(release / "notebooks")


def test_its_exercises_are_still_checked(release):
    met = set()
    for lesson in sorted((release / "notebooks").glob("*.ipynb")):
        for exercise in walk_through(lesson).exercises:
            assert exercise.solved.startswith("Correct."), (lesson.name, exercise.name)
            if exercise.name in RETIRED and exercise.name not in ANSWERS[lesson.stem[:2]]:
                exercise.expect_replies(RETIRED[exercise.name])
                met.add(exercise.name)
    assert met == set(RETIRED)


@pytest.mark.parametrize("name", list(course_sets())[:6])
def test_its_homework_is_graded(release, name, tmp_path):
    (tmp_path / "class.csv").write_text("id\n007\n")
    common = ["--roster", str(tmp_path / "class.csv"), "--out"]
    old = [sys.executable, "-m", "coursework", "release", name, *common, tmp_path / "set"]
    subprocess.run(
        old, cwd=release, env=os.environ | {"PYTHONPATH": str(release)}, check=True
    )

    master = nbformat.read(next(release.glob(f"notebooks/homework/*_{name}.ipynb")), 4)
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
