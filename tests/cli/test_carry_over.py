"""Work done among a clone's originals, in each state that git can leave it."""

import json
import re
import shutil
import subprocess

import pytest

from coursework._support import folders
from teaching.cli import main

ONE, TWO = "notebooks/01_a.ipynb", "notebooks/02_b.ipynb"
DATA = "data/herd.csv"
MASTER = "notebooks/homework/1_c.ipynb"


def notebook(text):
    cells = [{"cell_type": "markdown", "metadata": {}, "source": [text]}]
    return json.dumps({"cells": cells}, indent=1)


def git(folder, *arguments):
    settings = ["user.name=Test", "user.email=test@example.invalid", "commit.gpgsign=false"]
    options = [word for setting in settings for word in ("-c", setting)]
    return subprocess.run(["git", *options, *arguments], cwd=folder, capture_output=True)


def publish(course, files):
    for place, text in files.items():
        (course / place).parent.mkdir(parents=True, exist_ok=True)
        (course / place).write_text(text)
    git(course, "add", ".")
    assert git(course, "commit", "-m", "A release").returncode == 0


@pytest.fixture
def clone(tmp_path, monkeypatch):
    if not shutil.which("git"):
        pytest.skip("needs git")
    git(tmp_path, "init", "course")
    files = {
        DATA: "Year,N\n",
        ONE: notebook("one"),
        TWO: notebook("two"),
        ".gitignore": "/my-work/",
    }
    publish(tmp_path / "course", files | {MASTER: notebook("### BEGIN SOLUTION")})
    git(tmp_path, "clone", "course", "Álvaro's clone")
    root = tmp_path / "Álvaro's clone"
    monkeypatch.setattr(folders, "_PACKAGE", root / "coursework")
    monkeypatch.chdir(root)
    (root / ONE).write_text(notebook("mine"))
    return root


def assert_clean(clone):
    assert git(clone, "status", "--porcelain").stdout == b""
    assert git(clone, "pull", "--no-rebase", "--no-edit").returncode == 0


def start(capsys):
    assert main(["start", "my-work", "--no-open"]) == 0
    return capsys.readouterr().out


def test_edits_and_own_files_move_and_git_can_pull(clone, capsys):
    own = ["notebooks/01_a-Copy1.ipynb", "notebooks/año [1]/counts.csv", "Untitled.ipynb"]
    (clone / own[1]).parent.mkdir()
    for place in own:
        (clone / place).write_text(place, "utf-8")
    git(clone, "add", ONE, own[0])
    start(capsys)
    assert (clone / "my-work" / ONE).read_text() == notebook("mine")
    assert [(clone / "my-work" / place).read_text("utf-8") for place in own] == own
    assert git(clone, "status", "--porcelain").stdout == b""

    publish(clone.parent / "course", {ONE: notebook("better")})
    assert git(clone, "pull").returncode == 0
    assert "start.py restore 01" in start(capsys)


@pytest.mark.parametrize(
    "commands",
    [
        ["stash", "pull", "stash pop"],
        ["pull --autostash"],
        ["pull --autostash", "add ."],
        ["pull --autostash", "reset"],
        ["commit -am work", "pull --no-rebase"],
        ["commit -am work", "pull --rebase"],
    ],
    ids=", ".join,
)
def test_a_notebook_broken_by_a_conflict_is_recovered(clone, capsys, commands):
    publish(clone.parent / "course", {ONE: notebook("better"), TWO: notebook("also")})
    for command in commands:
        git(clone, *command.split())
    assert "<<<<<<<" in (clone / ONE).read_text()
    said = start(capsys)
    assert (clone / "my-work" / ONE).read_text() == notebook("mine")
    assert (clone / ONE).read_text() == notebook("better")
    assert (clone / "my-work" / TWO).read_text() == notebook("also")
    assert "Lesson 01 has a newer version" in said and "Lesson 02" not in said
    for advice in re.findall("run: git (.*)", said):
        git(clone, *advice.split())
    assert_clean(clone)


def test_edits_held_by_an_unfinished_pull_arrive_on_following_the_advice(clone, capsys):
    git(clone, "commit", "-am", "work")
    (clone / ONE).write_text(notebook("latest"))
    publish(clone.parent / "course", {ONE: notebook("better")})
    git(clone, "pull", "--autostash", "--no-rebase")
    assert "commit --no-edit\nThen fetch those edits" in start(capsys)
    git(clone, "commit", "--no-edit")
    assert main(["carry-over"]) == 0
    kept = {path.read_text() for path in clone.glob("my-work/notebooks/01*.ipynb")}
    assert kept == {notebook("mine"), notebook("latest")}
    assert_clean(clone)


def test_later_edits_are_an_authors_until_carried_over(clone, capsys):
    start(capsys)
    for place in (ONE, TWO):
        (clone / place).write_text(notebook("later"))
    said = start(capsys)
    assert "carry-over" in said and "newer version" not in said
    assert main(["restore", "my-work", "01"]) == 1
    assert (clone / ONE).read_text() == notebook("later")

    assert main(["carry-over"]) == 0
    assert {p.name: p.read_text() for p in clone.glob("my-work/notebooks/*")} == {
        "01_a.ipynb": notebook("mine"),
        "01_a.kept-1.ipynb": notebook("later"),
        "02_b.ipynb": notebook("later"),
    }


def test_an_instructors_own_master_stays_put(clone, capsys):
    (own := clone / "notebooks/homework/7_own.ipynb").write_text("### BEGIN SOLUTION")
    start(capsys)
    assert own.exists() and not (clone / "my-work/notebooks/homework").exists()


@pytest.mark.parametrize("conflict", [False, True])
def test_data_masters_and_renamed_lessons_leave_gits_way_too(clone, capsys, conflict):
    (clone / ONE).rename(clone / "notebooks/01_mine.ipynb")
    mine = {DATA: "Year,Deer\n", MASTER: notebook("### BEGIN SOLUTION, mine")}
    for place, text in mine.items():
        (clone / place).write_text(text)
    if conflict:
        publish(
            clone.parent / "course", dict.fromkeys([ONE, DATA, MASTER], notebook("new"))
        )
        git(clone, "pull", "--autostash")
    start(capsys)
    mine |= {"notebooks/01_mine.ipynb": notebook("mine"), ONE: (clone / ONE).read_text()}
    assert {place: (clone / "my-work" / place).read_text() for place in mine} == mine
    assert_clean(clone)


def test_committed_work_is_copied_and_left_committed(clone, capsys):
    publish(clone, {"notebooks/own.ipynb": notebook("own")})
    start(capsys)
    assert (clone / "my-work/notebooks/own.ipynb").read_text() == notebook("own")
    assert (clone / "my-work" / ONE).read_text() == notebook("mine")
    assert_clean(clone)


def test_without_git_the_work_is_still_copied(clone, capsys, monkeypatch):
    monkeypatch.setenv("PATH", "")
    (clone / "notebooks/homework_007.ipynb").write_text("answers")
    start(capsys)
    assert (clone / "my-work" / ONE).read_text() == notebook("mine")
    assert (clone / "my-work/notebooks/homework_007.ipynb").read_text() == "answers"
    assert (clone / TWO).exists() and (clone / MASTER).exists()
