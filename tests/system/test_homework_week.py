"""A week's work on Canvas and on Moodle: from the export, by way of Chromium, and back."""

import csv
import io
import json
import zipfile

import nbformat
import pytest
from classroom import Course
from playwright.sync_api import expect

from teaching.homework.setting.master import course_sets

NAMES = ["Right", "Wrong", "Late", "Paper", "Absent", "Excused"]
CANVAS = [
    ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Quiz (7)", "HW1 (8)"],
    ["    Points Possible", "", "", "", "", "5.00", "40.00"],
    *(
        [f"{n}, Élève", f"410{i}", f"0024{i}", f"s{i}", "One", "4.00", ""]
        for i, n in enumerate(NAMES)
    ),
    ["Student, Test", "4199", "", "0a1b", "One", "", ""],
]
MOODLE = [
    ["Identifier", "Full name", "Email address", "Status", "Grade", "Maximum Grade"],
    *(
        [
            f"Participant 700{i}",
            f"Élève {n}",
            f"s{i}@example.edu",
            "Submitted for grading" + " - 2 hours late" * (n == "Late"),
            "",
            "100.00",
        ]
        for i, n in enumerate(NAMES)
    ),
]


def rows(path):
    return list(csv.reader(io.StringIO(path.read_text("utf-8-sig"))))


def set_and_collect(folder, export, place):
    course = Course(folder, [], course_sets()["fisheries"])
    with course.roster.open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows(export)
    assert course.release("--one-file") == 0
    ids = [row[2] for row in export if "Élève" in row[0] + row[1]]
    right, wrong, late = (course.solved("", course.shared(id_)) for id_ in ids[:3])
    wrong.replace("scaling_answer", "quota / (K * R)", "quota / K")
    for paper in (right, wrong, late):
        paper["five_catches_figure"] = "plt.plot(stocks)\nplt.show()"
        paper["collapse_explained"] = "It starts below the unstable equilibrium."
    right["giving_up_explained"] = "y = Y*R1/R0, h = R1*Nh"
    course.inbox = folder / "download.zip"
    with zipfile.ZipFile(course.inbox, "w") as archive:
        for i, paper in enumerate([right, wrong, late]):
            archive.writestr(place(i, "fisheries.ipynb"), json.dumps(paper.notebook))
        archive.writestr(place(3, "answers.pdf"), b"%PDF-1.4")
    return course


def enter(page, *entries):
    for entry in entries:
        mark, _, comment = entry.partition("\t")
        page.keyboard.type(mark)
        if comment:
            page.keyboard.press("Tab")
            page.keyboard.type(comment)
        page.keyboard.press("Enter")


def choose(page, text):
    page.keyboard.press("Escape")
    page.keyboard.type(text)
    page.keyboard.press("Enter")


def save(page, folder):
    with page.expect_download() as download:
        page.keyboard.press("Control+s")
    download.value.save_as(folder / download.value.suggested_filename)


def visit(context, course):
    page = context.new_page()
    page.on("pageerror", lambda error: pytest.fail(str(error)))
    page.goto((course.out / "marking.html").as_uri())
    return page


def mark(browser, course):
    """Two markers, each with a browser of their own, use nothing but the keyboard."""
    (downloads := course.folder / "Downloads").mkdir()
    assert (
        course.grade(
            "--marks",
            downloads,
            "--column",
            "HW1" if "Section" in rows(course.roster)[0] else "Grade",
        )
        == 0
    )
    with browser.new_context() as first, browser.new_context() as second:
        page = visit(first, course)
        expect(page.locator("#left")).to_have_text("20 left")  # 3 + 2 + 2, and 13 on paper
        enter(page, "3", "2\tNo units.", "9")
        expect(page.locator(":focus")).to_have_attribute("aria-invalid", "true")
        page.keyboard.press("Backspace")
        enter(page, "1,5\t/1 No legend.")
        expect(page.get_by_text("Marking guide: 1 for five curves")).to_be_in_viewport()
        page.keyboard.type("2")
        page.close()
        page = visit(first, course)
        expect(page.locator("#left")).to_have_text("16 left")
        enter(page, "3", "2", "1", "3")
        save(page, downloads)

        page = visit(second, course)
        choose(page, "giving_up")
        expect(page.locator("#left")).to_have_text("2 left here, 20 in all")
        expect(page.locator("article:focus-within")).to_contain_text("Y*R1/R0, h = R1*Nh")
        enter(page, "4", "1")
        with page.expect_download() as download:
            page.get_by_role("link", name="Download answers.pdf").first.press("Enter")
        assert download.value.path().read_bytes() == b"%PDF-1.4"
        page.keyboard.press("Escape")
        page.keyboard.press("End")
        page.keyboard.press("Enter")
        expect(page.locator("article:focus-within")).to_contain_text("late")
        enter(page, "-10%\tTwo hours late.", "", "", "", "", "excused\tIll.")
        save(page, downloads)
        assert course.grade("--marks", downloads) == 0

        page.reload()
        page.keyboard.press("Escape")
        page.keyboard.press("Home")
        page.keyboard.press("Enter")
        expect(page.locator("#left")).to_have_text("10 left")
        expect(page.locator("article:focus-within")).to_contain_text("msy = ")
        enter(page, *"2" * 10)
        expect(page.locator("#left")).to_have_text("0 left")
        save(page, downloads)
    assert course.grade("--marks", downloads) == 0
    assert [(row["status"], row["total"]) for row in course.table()] == [
        ("graded", "40"),
        ("graded", "31"),
        ("graded", "28.5"),
        ("by hand", "26"),
        ("missing", ""),
        ("excused", ""),
    ]
    with zipfile.ZipFile(course.out / "upload/feedback.zip") as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def test_canvas(browser, tmp_path):
    def place(i, name):
        return f"{NAMES[i].lower()}eleve_{'LATE_' * (i == 2)}410{i}_88{i}_{name}"

    course = set_and_collect(tmp_path, CANVAS, place)
    feedback = mark(browser, course)
    marks = ["HW1 (8)", "40.00", "40", "31", "28.5", "26", "", "EX", ""]
    expected = [[*row[:-1], mark] for row, mark in zip(CANVAS, marks, strict=True)]
    assert rows(course.out / "upload/class.csv") == expected
    assert rows(course.roster) == CANVAS
    assert list(feedback) == [place(i, "fisheries.ipynb") for i in range(3)]
    late = nbformat.reads(feedback[place(2, "fisheries.ipynb")], 4)
    nbformat.validate(late)
    text = "\n".join(cell.source for cell in late.cells)
    assert (
        "<b>28.5</b>" in text
        and "Two hours late." in text
        and "No units. No legend." in text
    )
    assert "expect." not in text and "my_numbers" not in text


def test_moodle(browser, tmp_path):
    def place(i, name):
        return f"Élève {NAMES[i]}_700{i}_assignsubmission_file/{name}"

    course = set_and_collect(tmp_path, MOODLE, place)
    feedback = mark(browser, course)
    marks = ["Grade", "100", "77.5", "71.25", "65", "", ""]
    expected = [[*row[:4], mark, row[5]] for row, mark in zip(MOODLE, marks, strict=True)]
    assert rows(course.out / "upload/class.csv") == expected
    assert list(feedback) == [place(i, "feedback.html") for i in range(4)]
    assert "<b>31</b>" in feedback[place(1, "feedback.html")]
    assert course.table()[2]["late"] == "2 hours late"
