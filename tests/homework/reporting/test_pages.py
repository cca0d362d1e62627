"""What the marker and the student are shown."""

import pytest
from classroom import Course

from teaching.homework.reporting.prose import to_html


def test_mathematics_is_typeset_inline_and_displayed():
    page = to_html("so **this**, $x^2$\n\n$$\\frac{a}{b} = \\tau$$")
    for wanted in ["<strong>", "<msup>", "<mfrac>", 'display="block"', "τ"]:
        assert wanted in page
    assert "$" not in page


@pytest.mark.parametrize(
    "text",
    [
        "y = Y*R1/R0, h = R1*Nh",
        "a*(b+c)*d",
        "x**2 + y**2",
        "N* and P*",
        "2*-3*.5",
        "N_0, K_1",
    ],
)
def test_mathematics_in_plain_text_is_left_as_typed(text):
    assert to_html(f"*So* {text}.") == f"<p><em>So</em> {text}.</p>\n"


@pytest.mark.parametrize(
    "text, rows",
    [
        ("so $ a = b $ and", 0),
        ("so $a_1 =\nb_1$ and", 0),
        ("so $$a\n= b$$ and", 0),
        ("- so\n  $$\n  a = b\n  $$", 0),
        (r"\begin{equation}a = b\label{x}\end{equation}", 0),
        (r"so \\(a = b\\)", 0),
        (r"$$a = b \\ c = d$$", 2),
        (r"$$\begin{aligned} a &= b \\ c &= d \end{aligned}$$", 2),
        ("so\n\\begin{align}\na &= b \\\\\nc &= d\n\\end{align}", 2),
        (r"\begin{eqnarray*} a &=& b \\ c &=& d \end{eqnarray*}", 2),
    ],
)
def test_each_way_of_delimiting_latex(text, rows):
    page = to_html(text)
    assert (page.count("<math"), page.count("<mtr>")) == (1, rows)
    assert "<mo>=</mo>" in page and not {*"$&\\"} & {*page}


@pytest.mark.parametrize("text", ["`$a$`", "```\n$a$\n```", r"\$a or \$b", "$a\n\nor $b"])
def test_a_dollar_that_is_not_mathematics(text):
    assert "$a" in to_html(text) and "<math" not in to_html(text)


@pytest.mark.parametrize(
    "text",
    [
        "<b>x</b>",
        r"$\text{<b>x</b>}$",
        "$<b>^{$",
        "![<b>](a.png)",
        '[<b>](a "$x$")',
        "<b $x$>",
    ],
)
def test_a_students_text_never_becomes_markup(text):
    page = to_html(text)
    assert "<b>" not in page and "<a" not in page and "&lt;" in page


@pytest.mark.parametrize(
    "text, wanted",
    [
        (r"$\newcommand{\dd}[2]{\frac{d#1}{d#2}}$ so $\dd{n}{t}$", "<mfrac>"),
        (r"$a \not= b$", "≠"),
        (r"$\text{at $N=0$ it stops}$", "<mn>0</mn>"),
        ("yr<sup>-1</sup><br>&tau; &lt;b&gt;", "yr<sup>-1</sup><br>τ &lt;b&gt;"),
    ],
)
def test_more_that_jupyterlab_shows(text, wanted):
    assert wanted in to_html(text) and "$" not in to_html(text)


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


def test_a_mark_for_work_that_came_on_paper_is_used(course):
    row = course.grades()["002"]
    assert (row["status"], row["why"], row["msy"], row["total"]) == ("by hand", "8", "", "")


def test_feedback_shows_the_students_value_and_not_the_right_one(course):
    numbers = course.blank("001").numbers()
    msy = numbers["r"] * numbers["K"] / 4
    assert f"msy = {4 * msy:.6g}<" in course.feedback("001")
    assert f"{msy:.6g}" not in course.feedback("001") + course.feedback("002")


def test_every_bad_mark_is_listed_at_once(course, tmp_path, capsys):
    (tmp_path / "marks.csv").write_text(
        "student,question,out_of,mark,comment,fingerprint\na,why,,9,,\nb,why,,2/3,,\n"
    )
    assert course.grade("--out", tmp_path) == 1
    error = capsys.readouterr().err
    assert "line 2: the mark '9'" in error and "line 3: the mark '2/3'" in error
