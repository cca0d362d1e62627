"""Releasing, regrading, and the mistakes that an instructor may make."""

import importlib.util
import json
import shutil

import pytest
from classroom import Course, Paper, contents

from coursework._support import folders
from teaching.cli import main
from teaching.homework import draw, grade
from teaching.homework.drawing import drawing_for
from teaching.homework.setting import master, student_copy


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path, ["001", "002"])


@pytest.fixture
def released(course):
    assert course.release() == 0
    course.hand_in(course.solved("001"))
    return course


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def test_a_draw_depends_on_the_secret_the_set_and_the_id_and_never_changes():
    def number(*who):
        with drawing_for(*who):
            return draw("K", 0, 999_999)

    assert number("secret", "set", "007") == 82510  # released sets rely on this
    others = [("other", "set", "007"), ("secret", "other", "007"), ("secret", "set", "7")]
    assert len({number(*who) for who in others} - {82510}) == 3


def test_each_new_course_gets_a_secret_of_its_own(course):
    numbers = []
    for _ in range(2):
        shutil.rmtree(course.private)
        shutil.rmtree(course.released, ignore_errors=True)
        assert course.release() == 0
        secret = json.loads((course.private / "secret.json").read_text())["secret"]
        assert not any(
            secret.encode() in data for data in contents(course.released).values()
        )
        numbers.append(course.blank("001").numbers())
    assert numbers[0] != numbers[1]


def test_a_second_release_adds_latecomers_and_replaces_nothing(released):
    (released.released / "small_001.ipynb").write_text("a student's work")
    before = contents(released.released)
    released.enrol([("003", ""), ("002", ""), ("001", "")])
    assert released.release() == 0
    after = contents(released.released)
    assert before.items() < after.items() and len(after) == 3


def test_ids_and_names_stay_text(course):
    course.enrol([("../../up", "=1+1"), ("=2+2", "<b>x</b>"), ("a'\"\\b", "x;@SUM(1)")])
    assert course.release() == 0
    assert len(list(course.released.glob("*.ipynb"))) == 3
    shutil.copytree(course.released, course.inbox)
    assert course.grade() == 0
    assert [(row["id"], row["name"], row["status"]) for row in course.table()] == [
        ("../../up", "'=1+1", "graded"),
        ("'=2+2", "<b>x</b>", "graded"),
        ("a'\"\\b", "x;'@SUM(1)", "graded"),
    ]
    pages = [page.read_text("utf-8") for page in (course.out / "feedback").glob("*.html")]
    assert len(pages) == 3 and not any("<b>x" in page for page in pages)


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("msy = r * K / 4", "msy = r * K", "its own solutions fail for '00"),
        ("BEGIN HIDDEN TESTS", "BEGIN HIDDEN TEST", "small.ipynb"),
        (" HIDDEN TESTS", " hidden tests", "students would see what it should hide"),
        ('"parameters"', '"numbers"', "nbgrader id 'parameters'"),
        ("100, 900_000", "900, 100", "give low <= high"),
        ("half = K / 2", "half = K /", "is not Python"),
        ('"cells"', '"sells"', "not a valid nbgrader notebook"),
    ],
)
def test_a_faulty_master_is_not_released(course, capsys, old, new, message):
    edit(course.master.path, old, new)
    assert course.release() == 1
    assert message in capsys.readouterr().err
    assert not course.released.exists()


def test_the_secret_is_never_put_among_the_students_notebooks(course, capsys):
    assert course.release("--out", course.folder) == 1
    assert "would hold the course secret" in capsys.readouterr().err


def test_stored_things_that_are_lost_or_altered_are_noticed(released, capsys):
    def refusal(status):
        assert status == 1
        return capsys.readouterr().err

    assert "no record" in refusal(released.grade("--private", released.folder / "other"))
    released.enrol([("1", ""), ("2", "")])
    assert "may have dropped zeros" in refusal(released.grade())
    released.enrol([("001", "")])
    (released.private / "secret.json").unlink()
    assert "secret.json is missing" in refusal(released.release())
    record = released.private / "small" / "release.json"
    edit(record, '"format": 1', '"format": 2')
    assert "newer release" in refusal(released.grade())
    record.write_text("{")
    assert "damaged" in refusal(released.grade())


def test_a_revised_master_is_used_only_on_request(released):
    edit(released.master.path, '"points": 4', '"points": 40')
    for options, marks in [([], "7"), (["--revised"], "43"), ([], "43")]:
        assert released.grade(*options) == 0
        assert released.grades()["001"]["automatic"] == marks


def test_an_interrupted_run_resumes(released, monkeypatch):
    released.hand_in(released.solved("002"))
    run_all, asked = grade.run_all, []

    def interrupted_once(plans, *more, **options):
        asked.append(len(plans))
        for result in run_all(plans, *more, **options):
            yield result
            if len(asked) == 1:
                raise KeyboardInterrupt

    monkeypatch.setattr(grade, "run_all", interrupted_once)
    assert [released.grade(), released.grade(), released.grade()] == [130, 0, 0]
    assert asked == [2, 1, 0]
    assert [row["automatic"] for row in released.table()] == ["7", "7"]


def test_marks_by_hand(released, capsys):
    paper = released.solved("001")
    paper["why"] = "Because."
    released.hand_in(paper)
    assert released.grade() == 0
    sheet = released.out / "marks.csv"
    edit(sheet, "why,8,,", "why,8,9,")
    assert released.grade() == 1
    assert "line 2: the mark '9' is not a number from 0 to 8" in capsys.readouterr().err

    edit(sheet, "why,8,9,", "why,8,6,")
    sheet.write_bytes(sheet.read_bytes() + b"small_001,rate,,2.5\n")
    edit(released.out / "grades.csv", "graded", "my own note")
    paper["why"] = "On second thoughts."
    released.hand_in(paper)
    assert released.grade() == 0
    row = released.grades()["001"]
    assert (row["why"], row["rate"], row["total"]) == ("6", "2.5", "11.5")
    assert "changed since it was marked" in row["notes"]
    assert "my own note" in (released.out / "grades.kept-1.csv").read_text("utf-8")


def test_a_notebook_from_another_secret_is_not_marked_wrong(released):
    stranger = released.folder / "stranger"
    assert released.release("--private", released.folder / "p", "--out", stranger) == 0
    released.hand_in(Paper(stranger / "small_001.ipynb"))
    assert released.grade() == 0
    row = released.grades()["001"]
    assert (row["status"], row["automatic"]) == ("other release", "")


def test_check_counts_blank_and_copied_answers_that_pass(course, capsys):
    edit(course.master.path, "0.5 * K, rel=1e-6", "0.5 * K, rel=1e6")
    assert main(["check", str(course.master.path), "--students", "2"]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines()[-3:]]
    assert [" ".join(row) for row in rows] == [
        "half 1 0 2 of 2",
        "msy 2 0 0 of 2",
        "rate 4 0 0 of 2",
    ]


def test_check_fails_if_a_blank_earns_marks(course, capsys):
    edit(course.master.path, 'expect.close(\\"half\\", half, 0.5 * K, rel=1e-6)', "pass")
    assert main(["check", str(course.master.path), "--students", "1"]) == 1
    assert "left blank earns marks in half." in capsys.readouterr().err


def test_without_nbgrader_the_extra_is_named(course, monkeypatch, capsys):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    assert course.release() == 1
    assert ".[instructor]" in capsys.readouterr().err


def test_student_copy_has_the_lessons_and_no_master(tmp_path, capsys):
    assert main(["student-copy", "--out", str(tmp_path)]) == 0
    files = contents(tmp_path)
    lessons = [path.name for path in folders.shipped("notebooks").glob("*.ipynb")]
    assert {path.name for path in files if path.suffix == ".ipynb"} == set(lessons)
    assert {tmp_path / "start.py", tmp_path / "data/britain/land.txt"} < set(files)
    assert not any(b"### BEGIN" in data for data in files.values())
    assert not any("instructors" in path.name for path in files if path.suffix == ".md")
    assert b"nbgrader" not in files[tmp_path / "requirements.txt"]
    assert main(["student-copy", "--out", str(tmp_path)]) == 1
    assert "already in use" in capsys.readouterr().err


def test_a_wheel_keeps_its_notebooks_inside_the_package(tmp_path, monkeypatch):
    package = tmp_path / "coursework"
    for name in ["_notebooks/00_a.ipynb", "_notebooks/homework/1_b.ipynb", "_data/c.csv"]:
        (package / name).parent.mkdir(parents=True, exist_ok=True)
        (package / name).touch()
    monkeypatch.setattr(folders, "_PACKAGE", package)
    assert list(master.course_sets()) == ["b"]
    student_copy.student_copy(tmp_path / "copy")
    copied = {path.name for path in contents(tmp_path / "copy")}
    assert copied == {"00_a.ipynb", "c.csv", "README.md"}
