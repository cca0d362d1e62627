"""Rosters, as spreadsheets and learning platforms save them."""

import pytest

from coursework.homework.collecting.roster import Student, read_roster
from coursework.homework.files import HomeworkError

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
