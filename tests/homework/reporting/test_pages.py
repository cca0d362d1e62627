"""What the marker and the student are shown."""

import pytest
from classroom import Course

from coursework.homework.reporting.prose import to_html


def test_mathematics_is_typeset_inline_and_displayed():
    page = to_html("so **this**, $x^2$\n\n$$\\frac{a}{b} = \\tau$$")
    for wanted in ["<strong>", "<msup>", "<mfrac>", 'display="block"', "τ"]:
        assert wanted in page
    assert "$" not in page


@pytest.mark.parametrize(
    "text", ["<b>x</b>", r"$\text{<b>x</b>}$", "$<b>^{$", "![<b>](a.png)"]
)
def test_a_students_text_never_becomes_markup(text):
    page = to_html(text)
    assert "<b>" not in page and "&lt;" in page


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = Course(tmp_path_factory.mktemp("pages"), ["001", "002"])
    assert course.release() == 0
    paper = course.solved("001")
    paper["why"] = "![working](attachment:image.png)"
    paper.cells[paper.index("why")]["attachments"] = {"image.png": {"image/png": "AAAA"}}
    paper["msy_answer"] = "K = 4 * K\nmsy = r * K / 4"
    course.hand_in(paper)
    course.out.mkdir()
    (course.out / "marks.csv").write_text(
        "student,question,out_of,mark,comment,fingerprint\n"
        "small_001,msy,,1,,\nsmall_002,why,,8,,\n"
    )
    assert course.grade() == 0
    return course


def test_the_marker_sees_pasted_pictures_and_the_students_numbers(course):
    page = (course.out / "marking.html").read_text("utf-8")
    assert 'src="data:image/png;base64,AAAA"' in page
    assert f"K = {course.blank('001').numbers()['K']}" in page


def test_part_marks_keep_the_diagnosis(course):
    told = "Divide. Note that your code gives K a new value. Marked by hand."
    assert told in course.feedback("001")


def test_a_mark_that_cannot_be_used_is_reported(course):
    assert "were not used" in course.grades()["002"]["notes"]


def test_every_bad_mark_is_listed_at_once(course, tmp_path, capsys):
    (tmp_path / "marks.csv").write_text(
        "student,question,out_of,mark,comment,fingerprint\na,why,,9,,\nb,why,,2/3,,\n"
    )
    assert course.grade("--out", tmp_path) == 1
    error = capsys.readouterr().err
    assert "line 2: the mark '9'" in error and "line 3: the mark '2/3'" in error
