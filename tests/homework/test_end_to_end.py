"""One of the course's own sets, from the roster to the gradebook."""

import csv
import json
import zipfile

import pytest
from classroom import Course

from teaching.homework.setting.master import course_sets

NAMES = ["Right", "Wrong", "Copier", "Messy", "Blank", "Corrupt", "Absent", "Twice"]
IDS = [f"0000{n}" for n in range(1, 9)]


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = Course(tmp_path_factory.mktemp("class"), IDS, course_sets()["matrices"])
    rows = [f"{id_};Élève {name}" for id_, name in zip(IDS, NAMES, strict=True)]
    course.roster.write_text("\r\n".join(["Student ID;Name", *rows]), encoding="utf-16")
    assert course.release() == 0

    right, wrong, _, messy, _, _, _, twice = map(course.solved, IDS)
    right["steady_explained"] = "Reds come back from nowhere."
    right["spiral_figure"] = "plt.plot([1, 2])\nplt.show()"
    messy["spiral_figure"] = course.blank(IDS[3])["spiral_figure"]
    messy["map_answer"] += (
        "\nplt.plot([3, 1])\nplt.show()"  # in another cell of that question
    )
    wrong.replace("harvest_answer", "bag = (1 - spared)", "bag = spared * (1 - spared)")
    wrong.replace("map_answer", "P - d * P", "P + d * P")
    copied = course.solved(IDS[0])
    copied.replace("parameters", IDS[0], IDS[2])
    copied.notebook["metadata"]["coursework"]["student"] = IDS[2]
    messy.notebook["metadata"]["kernelspec"]["name"] = "conda-env-biology"
    messy.insert("herd_answer", "import warnings\nwarnings.warn('x')\nname = input('Who?')")
    messy.cells.append(messy.cells[messy.index("map_answer")])
    messy.cells.append(messy.cells.pop(messy.index("transitions_answer")))
    del messy.cells[messy.index("spiral")]
    messy["parameters"] = "a = 1"

    course.inbox = course.folder / "download.zip"
    with zipfile.ZipFile(course.inbox, "w") as archive:

        def upload(name, file, text):
            archive.writestr(f"Élève {name}_31415_assignsubmission_file_/{file}", text)

        upload("Right", right.name, json.dumps(right.notebook))
        upload("Wrong", wrong.name, json.dumps(wrong.notebook))
        upload("Copier", "mine.ipynb", json.dumps(copied.notebook))
        upload("Messy", "hw1 (1).ipynb", json.dumps(messy.notebook))
        upload("Blank", "hw.ipynb", json.dumps(course.blank(IDS[4]).notebook))
        upload("Corrupt", "hw.ipynb", json.dumps(right.notebook)[:900])
        upload("Twice", "final.ipynb", json.dumps(twice.notebook))
        twice["steady_explained"] = "A first try."
        upload("Twice", "draft.ipynb", json.dumps(twice.notebook))
        upload("Messy", "as sent.ipynb", json.dumps(course.blank(IDS[3]).notebook))
        archive.writestr("Untitled.ipynb", '{"cells": [{"cell_type": "code"}]}')
        archive.writestr("__MACOSX/._Untitled.ipynb", "clutter")
    handed_in = course.inbox.read_bytes()
    assert course.grade() == 0
    assert course.inbox.read_bytes() == handed_in
    return course


def test_marks_are_exactly_as_expected(course):
    rows = [(row["id"], row["status"], row["automatic"]) for row in course.table()]
    assert rows == [
        ("00001", "graded", "32"),
        ("00002", "graded", "26"),
        ("00003", "graded", "0"),
        ("00004", "graded", "32"),
        ("00005", "graded", "0"),
        ("00006", "corrupt", ""),
        ("00007", "missing", ""),
        ("00008", "doubled", ""),
        ("", "unmatched", ""),
    ]
    grades = course.grades()
    assert (grades["00002"]["bag"], grades["00002"]["map"]) == ("0", "0")
    assert (grades["00004"]["spiral_figure"], grades["00005"]["spiral_figure"]) == ("", "0")
    assert grades["00001"]["name"] == "Élève Right"
    assert "00001" in grades["00003"]["notes"]
    assert "Nothing has been written" in grades["00005"]["notes"]


def test_feedback_explains_and_hides_the_tests(course):
    page = course.feedback("00002")
    assert "bag is too low. The hunt comes before the count" in page
    assert "next_day is wrong in 1 of its 2 numbers" in page
    for secret in ["expect.", "_slips", "steady_harvest", "Marking guide", "Traceback"]:
        assert secret not in page
    assert "data:image/png" in course.feedback("00001")
    assert "00001" not in course.feedback("00003")
    assert "No mark has been given" in course.feedback("00007")


def test_written_marks_are_entered_and_survive_regrading(course):
    assert course.grades()["00001"]["total"] == ""
    marking = (course.out / "marking.html").read_text("utf-8")
    assert "Marking guide" in marking and "Reds come back from nowhere." in marking

    rows = course.table("marks.csv")
    entered = {"steady_explained": "1,5", "spiral_figure": "1"}
    for row in rows:
        if row["student"] == "matrices_00001" and row["question"] in entered:
            row |= {"mark": entered[row["question"]], "comment": "Très bien"}
    with (course.out / "marks.csv").open("w", encoding="cp1252", newline="") as stream:
        writer = csv.DictWriter(stream, rows[0], delimiter=";")
        writer.writeheader()
        writer.writerows(reversed(rows))
    for options in [[], ["--fresh"]]:
        assert course.grade(*options) == 0
        assert course.grades()["00001"]["total"] == "34.5"
        assert "Très bien" in course.feedback("00001")
