"""Running a class: stray work, late files, the shared notebook, two markers, and totals."""

import base64
import csv
import io
import json
import re
import shutil
import stat
import zipfile

import nbformat
import pytest
from bs4 import BeautifulSoup
from classroom import Course, Paper, contents
from exports import export
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from PIL import Image

from teaching.cli import main
from teaching.homework.setting.master import course_sets

stream = io.BytesIO()
Image.new("RGB", (3, 3), "red").save(stream, "PNG")
PNG = stream.getvalue()
PASTED = f"data:image/png;base64,{base64.b64encode(PNG).decode()}"
FIGURE, PROSE = "five_catches_figure", "collapse_explained"


def card(course, id_, key):
    page = BeautifulSoup((course.out / "marking.html").read_bytes(), "html.parser")
    return page.select_one(
        f"[data-question={key}] [data-student={course.master.name}_{id_}]"
    )


def test_work_that_might_be_an_answer_reaches_the_marker(tmp_path):
    ids = [
        "none",
        "last",
        "comment",
        "quoted",
        "pasted",
        "tag",
        "beside",
        "saved",
        "together",
        "module",
    ]
    course = Course(tmp_path, ids, course_sets()["fisheries"])
    assert course.release() == 0
    papers = {id_: course.solved(id_) for id_ in ids}
    papers["last"].cells.append(new_code_cell("plt.plot(stocks)"))
    papers["comment"]["collapse_answer"] += "\n# Below the threshold."
    papers["quoted"].cells.append(
        new_code_cell("'''It is below the unstable one, so it falls'''")
    )
    papers["pasted"][PROSE] = f"![image.png]({PASTED})"
    papers["tag"].cells.append(new_markdown_cell(f'<img src="{PASTED}">'))
    papers["saved"][FIGURE] = "plt.plot(deleted_variable)"
    papers["saved"].cells[papers["saved"].index(FIGURE)]["outputs"] = [
        new_output("display_data", {"image/png": PASTED.partition(",")[2]})
    ]
    papers["together"]["giving_up_explained"] = "4(b) It falls. 6(a) A switch."
    papers["module"].replace(
        "scaling_answer", "msy = R * K / 4", "from mine import Q\nmsy = R * K * Q"
    )
    for id_, paper in papers.items():
        course.hand_in(paper, f"{id_}/hw.ipynb")
    (course.inbox / "beside/photo.PNG").write_bytes(PNG)
    (course.inbox / "module/mine-1.py").write_text("Q = float(open('q.csv').read())")
    (course.inbox / "module/q.csv").write_text("0.25")
    assert course.grade() == 0
    grades = course.grades()
    assert {row["automatic"] for row in grades.values()} == {"30"}
    assert {i for i in ids if not grades[i][FIGURE]} == {"last", "tag", "beside", "saved"}
    assert {i for i in ids if grades[i][PROSE]} == {"none", "last", "saved", "module"}
    for id_, key in [
        ("last", FIGURE),
        ("saved", FIGURE),
        ("pasted", PROSE),
        ("tag", PROSE),
        ("beside", PROSE),
    ]:
        assert card(course, id_, key).select_one("img[src^='data:image/']"), id_
    assert "Below the threshold." in card(course, "comment", PROSE).text


@pytest.fixture
def course(tmp_path):
    course = Course(tmp_path, ["001", "002", "003"])
    assert course.release() == 0
    for id_ in ["001", "002"]:
        paper = course.solved(id_)
        paper["why"] = "Because."
        course.hand_in(paper, f"{id_}/hw.ipynb")
    return course


def automatic(course):
    return [row["automatic"] for row in course.table()]


def grade_alone(course, paper, name):
    download, course.inbox = course.inbox, course.folder / name
    paper.save(course.inbox)
    status = course.grade()
    course.inbox = download
    return status


def test_late_files_are_added_to_the_rest(course):
    assert course.grade() == 0
    for name in ["grades.csv", "marks.csv"]:
        (course.out / name).chmod(0o640)
    page = course.feedback("001")
    assert grade_alone(course, course.solved("003"), "late.ipynb") == 0
    assert automatic(course) == ["7", "7", "7"] and course.feedback("001") == page
    for name in ["grades.csv", "marks.csv"]:
        assert stat.S_IMODE((course.out / name).stat().st_mode) == 0o640

    again = course.solved("002")
    again["half_answer"] = "half = K"
    assert grade_alone(course, again, "again.ipynb") == 0
    shutil.rmtree(course.out / ".coursework")
    assert course.grade() == 0  # the first download must not undo either
    assert automatic(course) == ["7", "6", "7"]
    assert "The latest of 2 versions" in course.grades()["002"]["notes"]

    first = Paper(course.inbox / "002/hw.ipynb")
    first.cells[1]["execution_count"] = 9
    course.hand_in(first, "002/hw.ipynb")
    assert course.grade() == 0 and automatic(course) == ["7", "6", "7"]
    assert grade_alone(course, first, "back.ipynb") == 0 and automatic(course)[1] == "7"

    assert grade_alone(course, course.solved("001"), "emailed/003/hw.ipynb") == 0
    assert automatic(course) == ["7", "7", "0"]
    assert "numbers of '001'" in course.grades()["003"]["notes"]


def test_a_file_moved_to_its_real_owner_leaves_nothing_behind(course):
    (course.inbox / "002").rename(course.inbox / "003")
    assert course.grade() == 0 and automatic(course) == ["7", "", "0"]
    (course.inbox / "003").rename(course.inbox / "002")
    assert course.grade() == 0 and automatic(course) == ["7", "7", ""]


def test_marks_with_no_copy_of_their_work_are_not_dropped(course, capsys):
    assert course.grade() == 0
    shutil.rmtree(course.out / "handed-in")
    before = contents(course.out)
    assert grade_alone(course, course.solved("003"), "late.ipynb") == 1
    assert "Grade the whole download" in capsys.readouterr().err
    assert contents(course.out) == before


def test_a_time_out_is_tried_again(course):
    (busy := course.folder / "busy").touch()
    paper = course.solved("003")
    paper["half_answer"] = (
        "import os\ndef wait():\n  while "
        f"os.path.exists({str(busy)!r}): pass\n  return K / 2\nhalf = wait()"
    )
    course.hand_in(paper)
    assert course.grade("--timeout", 3) == 0 and automatic(course)[2] == "6"
    busy.unlink()
    assert course.grade("--timeout", 3) == 0 and automatic(course)[2] == "7"


def run(paper):
    space = {}
    for cell in paper.cells[: paper.index("parameters") + 1]:
        if cell["cell_type"] == "code":
            exec(cell["source"], space)
    return space


def test_one_notebook_for_the_class(tmp_path, capsys):
    course = Course(tmp_path, [])
    course.roster = export(tmp_path, "brightspace.csv")
    assert (
        course.release("--one-file")
        == course.release()
        == course.release("--one-file")
        == 0
    )
    text = (course.released / "small.ipynb").read_text("utf-8")
    nbformat.validate(nbformat.reads(text, 4))
    own = course.blank("0024002").numbers()
    assert not re.search(
        f"002400|stu\\.|Alpha|Beta|for the tests|HIDDEN|GUIDE|draw\\(|{own['K']}", text
    )
    capsys.readouterr()
    assert run(course.shared(" #0024002"))["K"] == own["K"]
    assert "initials are É. B." in capsys.readouterr().out
    for typed, message in [("", "Type your student number"), ("24002", "Nobody in this")]:
        with pytest.raises(ValueError, match=message):
            run(course.shared(typed))

    first, second = (course.solved("", course.shared(id_)) for id_ in ["0024001", ""])
    first.notebook["metadata"] = {}
    for cell in first.cells:
        cell["metadata"] = {}
    course.hand_in(first)
    course.hand_in(second, "Élève Beta/hw.ipynb")
    assert course.grade() == 0
    assert [(row["automatic"], row["why"]) for row in course.table()] == [("7", "0")] * 2
    assert "my_numbers" not in course.feedback("0024001")

    with course.roster.open("a") as roster:
        roster.write("#0024003,#stu.c,Gamma,Student,#\n")
    assert course.release("--one-file") == 0
    assert (course.released / "small.ipynb").read_text("utf-8") == text
    (course.released / "small-v2.ipynb").replace(course.released / "small.ipynb")
    assert (
        run(course.shared("0024002"))["K"] == own["K"] != run(course.shared("0024003"))["K"]
    )


def test_ids_survive_a_change_of_export(tmp_path):
    course = Course(tmp_path, [])
    course.roster.write_text("ID number,Email address\n01,a@example.edu\n02,b@example.edu")
    assert course.release() == 0
    course.roster = export(tmp_path, "worksheet.csv")
    course.hand_in(course.solved("02"), "Élève Beta_9_assignsubmission_file/hw.ipynb")
    assert course.grade() == 0
    assert course.grades()["02"]["total"] == "7"
    assert not (course.out / "upload/worksheet.csv").exists()  # it is another assignment's


@pytest.mark.parametrize(
    "name, id_, options, old, new",
    [
        ("blackboard.xls", "stu_a", [], '"stu_a"\t""\t""', '"stu_a"\t""\t"7"'),
        ("gradebook.csv", "a@example.edu", [], "a@example.edu,-", "a@example.edu,7"),
        ("classroom.csv", "a@example.edu", [], "a@example.edu,", "a@example.edu,7"),
        ("canvas.csv", "0024001", ["--column", "week 1"], "4.00,,", "4.00,7,"),
    ],
)
def test_only_the_marks_change_in_an_export(tmp_path, name, id_, options, old, new):
    course = Course(tmp_path, [])
    course.roster = export(tmp_path, name)
    assert course.release("--one-file") == 0
    course.hand_in(course.solved("", course.shared(id_)))
    assert course.grade(*options) == 0
    encoding = "utf-16" if name.endswith(".xls") else "utf-8"
    expected = course.roster.read_text(encoding).replace(old, new)
    assert (course.out / "upload" / name).read_text(encoding) == expected


def test_a_blank_heading_is_not_taken_for_the_column_of_marks(tmp_path):
    course = Course(tmp_path, [])
    course.roster = export(tmp_path, "classroom.csv")
    lines = course.roster.read_text("utf-8").splitlines()
    course.roster.write_text("".join(f"{line},\n" for line in lines), "utf-8")
    assert course.release("--one-file") == 0
    course.hand_in(course.solved("", course.shared("a@example.edu")))
    assert course.grade() == 0
    assert "a@example.edu,7,\n" in (course.out / "upload/classroom.csv").read_text("utf-8")


def test_brightspace_gains_a_column_and_a_deadline_shows_lateness(tmp_path):
    course = Course(tmp_path, [])
    course.roster = export(tmp_path, "brightspace.csv")
    assert course.release() == 0
    for id_, name, time in [("0024001", "Alpha", "500 PM"), ("0024002", "Beta", "715 PM")]:
        course.hand_in(
            course.solved(id_), f"1-2 - Élève {name} - Oct 1, 2026 {time} - a.ipynb"
        )
    assert course.grade("--due", "2026-10-01 17:00") == 0
    assert [row["late"] for row in course.table()] == ["", "2 h 15 min late"]
    assert (course.out / "upload/brightspace.csv").read_text("utf-8").splitlines()[:2] == [
        "OrgDefinedId,Username,Last Name,First Name,small Points Grade,End-of-Line Indicator",
        "#0024001,#stu.a,Alpha,Élève,7,#",
    ]


def test_last_weeks_column_is_not_taken_for_this_weeks(tmp_path, capsys):
    course = Course(tmp_path, [])
    course.roster = export(tmp_path, "classroom.csv")
    for name, written in [("small", True), ("second", False)]:
        course.master.path = course.master.path.rename(tmp_path / f"{name}.ipynb")
        course.inbox = course.released = tmp_path / f"{name}-set"
        course.out = tmp_path / f"{name}-marks"
        assert course.release() == course.grade() == 0
        assert (course.out / "upload").exists() == written
    assert "say which column" in capsys.readouterr().out


def test_markers_who_differ_are_told(course, browser):
    assert course.grade() == 0

    def give(page, mark, name):
        page.locator("input").first.fill(mark)
        page.locator("textarea").first.fill(f"- worth {mark}")
        with page.expect_download() as download:
            page.locator("#save").click()
        download.value.save_as(course.out / f"marks-small-{name}.json")
        assert course.grade() == 0
        return course.grades()["001"]

    with browser.new_context() as one, browser.new_context() as two:
        first, second = one.new_page(), two.new_page()
        for page in (first, second):
            page.goto((course.out / "marking.html").as_uri())
        assert give(first, "5", "a")["why"] == "5"
        assert give(first, "6", "b")["why"] == "6"  # their own second thoughts
        row = give(second, "2", "c")
        assert row["why"] == "6" and "Another marker gave why 2: - worth 2." in row["notes"]
        second.reload()
        assert second.locator("#left").inner_text() == "2 left"
        assert second.locator("textarea").first.input_value() == "- worth 6"
        row = give(second, "4", "d")
        assert row["why"] == "4" and "Another" not in row["notes"]
    sheet = course.out / "marks.csv"
    sheet.write_bytes(sheet.read_bytes().replace(b"why,8,4,", b"why,8,3,"))
    assert course.grade() == 0 and course.grades()["001"]["why"] == "3"


def test_several_sets_are_totalled(tmp_path):
    sets = {
        "one": ["graded,30", "missing,", "excused,", "graded,"],
        "two": ["graded,20.5", "graded,10", "by hand,10", "graded,5"],
    }
    for name, marks in sets.items():
        (tmp_path / name).mkdir()
        lines = [f"00{n},,{mark},40" for n, mark in enumerate(marks)] + [",,unmatched,,40"]
        (tmp_path / name / "grades.csv").write_text(
            "\n".join(["id,name,status,total,out_of", *lines])
        )
    (out := tmp_path / "term.csv").write_text("mine")
    assert (
        main(["total", str(tmp_path / "one"), str(tmp_path / "two"), "--out", str(out)])
        == 0
    )
    assert list(csv.reader(out.read_text("utf-8-sig").splitlines())) == [
        ["id", "name", "one", "two", "total", "out_of", "percent", "notes"],
        ["000", "", "30", "20.5", "50.5", "80", "63.1", ""],
        ["001", "", "", "10", "10", "80", "12.5", "one: missing."],
        ["002", "", "", "10", "10", "40", "25", "one: excused."],
        ["003", "", "", "5", "", "80", "", "one: unmarked."],
    ]
    assert (tmp_path / "term.kept-1.csv").read_text() == "mine"


def test_answers_given_in_other_ways(tmp_path):
    ids = ["printed", "pencil", "reset", "closed", "checkpoint", "zipped"]
    course = Course(tmp_path, ids, course_sets()["fisheries"])
    assert course.release() == 0
    papers = {id_: course.solved(id_) for id_ in ids}
    papers["printed"]["collapse_answer"] += "\nprint('N0 is too low.')"
    papers["pencil"]["rebuilding_answer"] = course.blank("pencil")["rebuilding_answer"]
    papers["pencil"].insert("rebuilding", "1.9 and 6.2", new=new_markdown_cell)
    papers["reset"].cells[papers["reset"].index(FIGURE)]["outputs"] = [
        new_output("display_data", {"image/png": PASTED.partition(",")[2]})
    ]
    papers["closed"][FIGURE] = "plt.plot(stocks)\nplt.savefig('a.png')\nplt.close()"
    course.hand_in(papers.pop("checkpoint"), ".ipynb_checkpoints/a-checkpoint.ipynb")
    course.hand_in(course.blank("checkpoint"), "a.ipynb")
    with zipfile.ZipFile(course.inbox / "homework.zip", "w") as archive:
        archive.writestr("f.ipynb", json.dumps(papers.pop("zipped").notebook))
        archive.writestr("q6.png", PNG)
    for paper in papers.values():
        course.hand_in(paper)
    assert course.grade() == 0
    grades = course.grades()
    assert list(grades) == ids and grades["checkpoint"]["automatic"] == "30"
    for id_, key in [("printed", PROSE), ("pencil", "rebuilding"), ("zipped", PROSE)]:
        assert grades[id_][key] == ""
    assert "1.9 and 6.2" in card(course, "pencil", "rebuilding").text
    for id_ in ["reset", "closed"]:
        assert grades[id_][FIGURE] == "" and card(course, id_, FIGURE).img


def test_a_correction_adds_to_what_came_before(course):
    (course.inbox / "001/scan.txt").write_text("Page one")
    assert course.grade() == 0
    course.inbox = course.folder / "more"
    paper = course.blank("001")
    paper["half_answer"] = "half = K"
    course.hand_in(paper)
    (course.inbox / "001").mkdir()
    (course.inbox / "001/scan.txt").write_text("Page two")
    assert course.grade() == 0
    row, shown = course.grades()["001"], card(course, "001", "why").text
    assert row["automatic"] == "6" and "msy_answer, rate_answer, why blank" in row["notes"]
    assert all(text in shown for text in ["Because.", "Page one", "Page two"])


def test_the_class_notebook_with_its_cells_merged(tmp_path):
    course = Course(tmp_path, ["001", "002"])
    assert course.release("--one-file") == 0
    paper = course.solved("", course.shared("002"))
    code = "\n".join(cell["source"] for cell in paper.cells if cell["cell_type"] == "code")
    paper.notebook = {"cells": [new_code_cell(code.replace("student_id", "me"))]}
    course.hand_in(paper, "Untitled.ipynb")
    assert course.grade() == 0 and automatic(course) == ["", "7"]


def test_a_typed_id_does_not_displace_a_classmates_work(tmp_path):
    course = Course(tmp_path, ["001", "002"])
    assert course.release("--one-file") == 0
    course.hand_in(course.solved("", course.shared("001")), "001/hw.ipynb")
    assert course.grade() == 0
    other = course.solved("", course.shared("001"))
    other["half_answer"] = "half = K"
    assert grade_alone(course, other, "emailed.ipynb") == 0
    assert automatic(course) == ["7", ""]
    assert "emailed.ipynb has their id typed in it" in course.grades()["001"]["notes"]


def test_marks_for_work_that_has_since_changed(course):
    paper = course.solved("001")
    paper["half_answer"], paper["why"] = "half = K", "Because."
    course.hand_in(paper, "001/hw.ipynb")
    assert course.grade() == 0
    lines = ["student,question,out_of,mark,comment,fingerprint", "small_001,half,,0.5,,"]
    lines += ["small_001,why,,0.5,,", "small_002,why,,0.5,,"]
    (course.out / "marks.csv").write_text("\n".join(lines))

    def uploaded():
        assert course.grade("--column", "mark") == 0
        return [row["mark"] for row in course.table("upload/class.csv")]

    assert uploaded() == ["7", "7.5", ""]
    paper["half_answer"] = "half = K / 2"
    course.hand_in(paper, "001/hw.ipynb")
    (course.inbox / "002/more.pdf").write_bytes(b"%PDF")
    assert uploaded() == ["7.5", "", ""]
    assert "why has changed since it was marked" in course.grades()["002"]["notes"]
