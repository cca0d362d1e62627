"""Rosters, as spreadsheets and learning platforms save them."""

import openpyxl
import pytest
from exports import EXPORTS, export

from teaching.homework.collecting.roster import Roster, Student, read_roster
from teaching.homework.files import HomeworkError

CLASS = [Student("007", "Élève Un"), Student("0010", "Schüler Zwei")]
PLAIN = "id,name\n007,Élève Un\n0010,Schüler Zwei\n"


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "class.csv").write_bytes(text.encode(encoding))
        return read_roster(tmp_path / "class.csv")

    return read


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]
)
@pytest.mark.parametrize("separator, ending", [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_however_it_was_saved(read, encoding, separator, ending):
    assert read(PLAIN.replace(",", separator).replace("\n", ending), encoding) == CLASS


@pytest.mark.parametrize(
    "text",
    [
        PLAIN + "Total: 2,\n",
        "sep=;\n" + PLAIN.replace(",", ";"),
        "Class list, autumn\n\n" + PLAIN + ",\n\n",
        PLAIN.replace(",", " , "),
        PLAIN.replace("007", '="007"'),
        PLAIN.replace("É", "E\u0301").replace("007", "\u200b007\xa0"),
        "Surname,First name,ID number,Username\nUn,Élève,007,x\nZwei,Schüler,0010,y",
    ],
)
def test_however_it_was_laid_out(read, text):
    assert read(text) == CLASS


@pytest.mark.parametrize(
    "text, message",
    [
        ("", "no column headed id"),
        ("007,A\n008,B", "no column headed id"),
        ("id,name\n", "no students"),
        ("id,name\n,A", "line 2: 'id' is empty"),
        ("id\nab1\nAB1", "line 3: the id 'AB1' is already on line 2"),
        ("id\n1.23E+11", "turned an id into the number"),
        ("id,name\n007,B, A", "more cells than headings"),
        ('id,name\n007,"A\n008,B', "line 2 has a stray quotation mark"),
        ("id,ID\n1,2", "two columns"),
        ("PK\x03\x04", "is a workbook"),
    ],
)
def test_a_doubtful_roster_is_refused_with_the_cause(read, text, message):
    with pytest.raises(HomeworkError, match=message):
        read(text)


def test_ids_that_look_alike_get_different_safe_file_names():
    ids = ["a/b", "a\\b", "a-b", "a b", "..", "é", "è", "x" * 300, "x" * 301]
    stems = {Student(id_).stem("set") for id_ in ids}
    assert len(stems) == len(ids)
    assert all(len(s) < 60 and s.replace("-", "_").isidentifier() for s in stems)


EMAILS = ["a@example.edu", "b@example.edu"]


@pytest.mark.parametrize(
    "name, heading, ids, passed_over",
    [
        ("canvas.csv", "SIS User ID", ["0024001", "0024002"], [2, 3, 6]),
        ("worksheet.csv", "Email address", EMAILS, []),
        ("gradebook.csv", "Email address", EMAILS, []),
        ("blackboard.xls", "Username", ["stu_a", "a"], [4]),
        ("brightspace.csv", "OrgDefinedId", ["0024001", "0024002"], []),
        ("classroom.csv", "Email Address", EMAILS, [2, 3]),
    ],
)
def test_each_platforms_export(tmp_path, name, heading, ids, passed_over):
    roster = Roster(export(tmp_path, name))
    assert [student.id for student in roster.students] == ids
    assert {*roster.students[1].name.replace(",", "").split()} == {"Élève", "Beta"}
    said = roster.describe()
    assert f"column {heading!r}" in said and said.count("Passed") == len(passed_over)
    assert all(f"Passed over line {line}:" in said for line in passed_over)


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_is_written_back_as_it_came(tmp_path, name):
    table = Roster(path := export(tmp_path, name)).table
    assert table.like_this(table.raw.values()) == path.read_bytes()


@pytest.mark.parametrize(
    "name, ids",
    [("brightspace.csv", ["#stu.a", "#stu.b"]), ("canvas.csv", ["41001", "41002"])],
)
def test_the_ids_of_an_earlier_release_are_kept(tmp_path, name, ids):
    roster = Roster(export(tmp_path, name), {id_: id_ for id_ in ids})
    assert [student.id for student in roster.students] == ids


def test_the_column_of_ids_can_be_named(tmp_path):
    (path := tmp_path / "class.csv").write_text("Liste\nMatrikel;Name\n007;A")
    assert Roster(path, id_column="matrikel").students == [Student("007", "A")]
    with pytest.raises(HomeworkError, match="no column headed Nummer"):
        Roster(path, id_column="Nummer")


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes for the term"])
    sheet = book.create_sheet()
    for row in [["Student ID", "Name"], [7, "Élève Un"], [], ["0010", "Schüler Zwei"]]:
        sheet.append(row)
    sheet["A2"].number_format = "000"
    book.save(tmp_path / "class.xlsx")
    assert read_roster(tmp_path / "class.xlsx") == CLASS


def test_a_platforms_export_with_its_own_numbers_cut_out(read):
    (student,) = read("Student,SIS Login ID\nÉlève Un,stu.a\n")
    assert student.id == "stu.a"
