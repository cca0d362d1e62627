"""Matching files to students, however a learning platform has named them."""

import io
import json
import zipfile

import pytest
from classroom import Course
from exports import export

from teaching.homework.collecting.inbox import Submission, collect
from teaching.homework.collecting.matching import Matcher
from teaching.homework.collecting.owners import Owners
from teaching.homework.collecting.roster import read_roster
from teaching.homework.setting.master import course_sets
from teaching.homework.setting.records import Record

A, B = "s10001", "s10002"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = Course(tmp_path_factory.mktemp("matching"), [])
    course.enrol([(A, "Élève Alpha"), (B, "Élève Beta")])
    assert course.release() == 0
    return course


@pytest.fixture
def match(course, tmp_path):
    def match(files):
        for name, data in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(data)
        record = Record(str(course.master.path), course.private)
        return Matcher(read_roster(course.roster), record).match(collect(tmp_path))

    return match


def issued(course, id_, **stamp):
    notebook = course.blank(id_).notebook
    notebook["metadata"]["coursework"] |= stamp
    return json.dumps(notebook).encode()


def statuses(entries):
    return [entry.status for entry in entries]


@pytest.mark.parametrize(
    "name", ["hw1 (1).ipynb", "HW.IPYNB", "hw.ipynb.json", "x/y/z.ipynb"]
)
def test_a_renamed_file_is_known_by_its_contents(course, match, name):
    assert statuses(match({name: issued(course, B)})) == ["missing", "graded"]


@pytest.mark.parametrize(
    "name",
    [
        f"{B}/small_{A}.ipynb",
        f"{B.upper()} late/{A}.ipynb",
        "beta/Élève Alpha.ipynb",
        f"1339-805 - Élève Beta - Mar 29, 2018 1205 PM - {A}.ipynb",
        f"Élève Beta_4711_assignsubmission_file_/small_{A}.ipynb",
        f"betaeleve_4711_90210_small_{A}.ipynb",
        f"Homework 1_{B}_attempt_2000-01-01-12-00-00_small_{A}.ipynb",
    ],
)
def test_a_borrowed_file_belongs_to_whoever_handed_it_in(course, match, name):
    lender, borrower = match(
        {f"small_{A}.ipynb": issued(course, A), name: issued(course, A)}
    )
    assert (lender.status, lender.lender) == ("graded", None)
    assert (borrower.status, borrower.lender) == ("graded", A)


def test_a_zip_inside_the_folder_is_read(course, match):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("work/hw.ipynb", issued(course, A))
        archive.writestr("work/.ipynb_checkpoints/hw-checkpoint.ipynb", "{")
    entries = match({"a.zip": data.getvalue(), f"{B}.zip": data.getvalue()[:50]})
    assert statuses(entries) == ["graded", "corrupt"]
    assert entries[0].notes == []


def test_the_same_work_twice_is_not_doubled(course, match):
    entries = match({"a.ipynb": issued(course, A), "b.ipynb": issued(course, A)})
    assert statuses(entries) == ["graded", "missing"]


@pytest.mark.parametrize(
    "data", [b"", b"\xff\xfe\x00", b"[]", b'{"cells": [1]}', b"<html>"]
)
def test_a_corrupt_file_is_reported(match, data):
    entries = match({f"{A}.ipynb": data, "nobody.ipynb": data})
    assert statuses(entries) == ["corrupt", "missing", "corrupt"]


def test_the_wrong_file_is_explained(course, match):
    first, second, stray = match(
        {
            f"{A}/hw.pdf": b"%PDF",
            f"{B}/hw.ipynb": issued(course, B, set="other"),
            "hw.ipynb": issued(course, A, student="gone"),
        }
    )
    assert statuses([first, second, stray]) == ["missing", "missing", "unmatched"]
    assert "is not a notebook" in first.notes[0]
    assert "belongs to the set 'other'" in second.notes[0]
    assert "not on the roster" in stray.notes[0]


def test_another_set_is_noticed_even_without_its_stamp(match):
    entries = match({f"{A}.ipynb": course_sets()["fisheries"].read_bytes()})
    assert statuses(entries) == ["missing", "missing"]
    assert "not a notebook of this set" in entries[0].notes[0]


def answered(course, id_, text):
    paper = course.blank(id_)
    paper["why"] = text
    return json.dumps(paper.notebook).encode()


def test_a_folder_that_names_nobody_is_pointed_out(course, match):
    first, _ = match({"nickname/hw.ipynb": issued(course, A), "nickname/x.png": b"x"})
    assert "'nickname', which names nobody" in first.notes[0] and len(first.beside) == 1
    first, _, stray, _ = match({f"{A}/hw.ipynb": answered(course, A, "Mine.")})
    assert (first.submission.where, first.notes) == (f"{A}/hw.ipynb", [])
    assert "has handed in their own" in stray.notes[0]


@pytest.mark.parametrize(
    "form, times",
    [
        (
            "1339-805 - Élève Alpha - {} - hw.ipynb",
            ["Sep 30, 2026 905 AM", "Oct 1, 2026 105 AM"],
        ),
        (
            "1339-805 - Élève Alpha - {}/hw.ipynb",
            ["1 October 2026 0905", "1 October 2026 1305"],
        ),
        (
            f"Week_1_{A}_attempt_{{}}_hw.ipynb",
            ["2026-10-01-09-05-00", "2026-10-01-09-05-01"],
        ),
    ],
)
def test_the_latest_attempt_counts_and_receipts_do_not(course, match, form, times):
    files = {form.format(time): answered(course, A, time) for time in times}
    files |= {"index.html": b"<p>", f"Week_1_{B}_attempt_2026-10-01-09-05-00.txt": b"Name:"}
    first, second = match(files)
    assert first.submission.where == form.format(times[1])
    assert first.notes == ["The latest of 2 versions was marked."]
    assert (second.status, second.notes, second.beside) == ("missing", [], [])


def test_a_zip_that_does_not_say_its_names_are_utf8(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "a.zip", "w") as archive:
        archive.writestr("XXlYYve/hw.txt", "")
    path.write_bytes(path.read_bytes().replace(b"XXlYYve", "Élève".encode()))
    assert collect(path)[0].where == "Élève/hw.txt"


@pytest.mark.parametrize(
    "roster, name, owner",
    [
        ("canvas.csv", "nickname_LATE_41002_77_hw-1.pdf", 1),
        ("worksheet.csv", "Participant_7002_assignsubmission_file/hw.pdf", 1),
        ("blackboard.xls", "HW_stu_a_attempt_2026-10-01-09-05-00_hw.pdf", 0),
        ("blackboard.xls", "HW_a_attempt_2026-10-01-09-05-00_stu_a.pdf", 1),
    ],
)
def test_a_platforms_own_number_for_a_student_is_trusted_first(
    tmp_path, roster, name, owner
):
    students = read_roster(export(tmp_path, roster))
    placed = Owners(students, "small").placed(Submission(tuple(name.split("/"))))
    assert placed == [students[owner].id]


@pytest.mark.parametrize("value", ["...", "1e999", "[...]"])
def test_an_id_that_is_not_text_does_not_stop_the_class(course, match, value):
    stray = {"cells": [{"cell_type": "code", "source": f"student_id = {value}"}]}
    files = {"a.ipynb": issued(course, A), "b.ipynb": json.dumps(stray).encode()}
    assert statuses(match(files))[:2] == ["graded", "missing"]
