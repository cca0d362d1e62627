"""A student's folder: laid out, laid out again, and restored."""

import json
import re
import shutil
import sys

import pytest

from coursework._support import folders
from teaching._support.shipped import shipped
from teaching.cli import main

LESSON = "03_predators_and_prey.ipynb"
ORIGINAL = (shipped("notebooks") / LESSON).read_bytes()


@pytest.fixture
def folder(tmp_path):
    assert main(["start", str(tmp_path / "my course é"), "--no-open"]) == 0
    return tmp_path / "my course é"


def test_start_lays_out_every_lesson_and_whatever_it_links_to(folder):
    lessons = sorted(folder.rglob("*.ipynb"))
    assert [p.name for p in lessons] == sorted(
        p.name for p in shipped("notebooks").glob("*.ipynb")
    )
    for page in [*lessons, *folder.rglob("*.md")]:
        for link in re.findall(r"\]\(([\w./-]+\.(?:md|ipynb))", page.read_text("utf-8")):
            assert (page.parent / link).exists(), (page.name, link)
    assert (folder / "data" / "flu.csv").exists()


def test_a_second_start_keeps_edits_and_replaces_only_what_is_missing(folder, capsys):
    (folder / "notebooks" / LESSON).write_text("my work")
    (folder / "data" / "flu.csv").unlink()
    assert main(["start", "--no-open", str(folder)]) == 0
    assert (folder / "notebooks" / LESSON).read_text() == "my work"
    assert (folder / "data" / "flu.csv").exists()
    assert "added 1 files" in capsys.readouterr().out


def test_restore_keeps_every_version_that_it_replaces(folder):
    path = folder / "notebooks" / LESSON
    for name in ["3", "03", f"notebooks/{LESSON}"]:
        path.write_text(name)
        assert main(["restore", str(folder), name]) == 0
        assert path.read_bytes() == ORIGINAL
    assert main(["restore", str(folder), "3"]) == 0  # nothing new to keep
    kept = [copy.read_text() for copy in sorted(path.parent.glob("*.kept-*"))]
    assert kept == ["3", "03", f"notebooks/{LESSON}"]


def test_mistakes_are_explained(folder, capsys):
    for arguments, cause in [
        (["restore", folder, "99"], "from 00 to 19"),
        (["restore", folder / "data", "03"], "no notebooks folder"),
        (["restore", shipped("notebooks").parent, "03"], "start.py carry-over"),
        (["start", folder / "data" / "flu.csv", "--no-open"], "is a file"),
    ]:
        assert main(list(map(str, arguments))) == 1
        assert cause in capsys.readouterr().err
    with pytest.raises(SystemExit):
        main(["restore", str(folder), "03", "--typo"])


@pytest.fixture
def originals(tmp_path, monkeypatch):
    """A copy of the course, which a test may upgrade."""
    for name in ("notebooks", "data", "docs"):
        shutil.copytree(shipped(name), tmp_path / "course" / name)
    monkeypatch.setattr(folders, "_PACKAGE", tmp_path / "course" / "coursework")
    return tmp_path / "course"


def edit(path, chosen, **changes):
    notebook = json.loads(path.read_bytes())
    next(filter(chosen, notebook["cells"])).update(changes)
    path.write_text(json.dumps(notebook))


def is_exercise(cell):
    return "exercise" in cell["metadata"].get("tags", [])


def start_says(folder, capsys):
    capsys.readouterr()
    assert main(["start", str(folder), "--no-open"]) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize(
    ("record", "verb"), [(None, "has"), ("", "may have"), ("[]", "may have")]
)
def test_a_newer_lesson_is_announced_until_it_is_fetched(
    originals, folder, capsys, record, verb
):
    for name in (LESSON, "04_runge_kutta.ipynb"):
        edit(folder / "notebooks" / name, is_exercise, source="my answer")
    edit(originals / "notebooks" / LESSON, bool, source="A better opening")
    edit(
        originals / "notebooks/05_lynx_and_hare.ipynb",
        lambda c: c.get("outputs"),
        outputs=[],
    )
    if record is not None:  # lost, damaged, or from a release that kept none
        (folder / ".coursework" / "editions.json").write_text(record)
    for _ in range(2):
        assert re.findall(r"Lesson (.*) a newer", start_says(folder, capsys)) == [
            f"03 {verb}"
        ]
    assert main(["restore", str(folder), "03"]) == 0
    assert "newer version" not in start_says(folder, capsys)
    assert b"A better opening" in (folder / "notebooks" / LESSON).read_bytes()
    assert b"my answer" in next(folder.glob("notebooks/03*kept*")).read_bytes()


def test_the_students_own_changes_are_not_a_newer_version(folder, capsys):
    edit(folder / "notebooks" / LESSON, bool, source="My notes")
    assert "newer version" not in start_says(folder, capsys)


def test_only_untouched_pages_of_the_manual_are_renewed(originals, folder, capsys):
    (folder / "docs/your-data.md").write_text("my notes")
    for name in ("your-data.md", "coursework.md"):
        (originals / "docs" / name).write_text("new")
    assert "renewed 1" in start_says(folder, capsys)
    assert (folder / "docs/your-data.md").read_text() == "my notes"
    assert (folder / "docs/coursework.md").read_text() == "new"


def test_without_jupyterlab_the_lessons_are_still_laid_out(tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "jupyterlab", None)
    assert main(["start", str(tmp_path)]) == 1
    assert "JupyterLab is not installed" in capsys.readouterr().err
    assert (tmp_path / "notebooks" / LESSON).exists()
