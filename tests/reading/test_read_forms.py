"""Each way of saving a table gives its right values. The counts are made up."""

import datetime as dt
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from coursework import read_counts

NAN = np.nan
TIMES, VOLES, OWLS = [2001, 2002, 2004], [1250, 310.5, 87], [4, 12, 9.25]
PLAIN = "Year,Vole,Owl\n2001,1250,4\n2002,310.5,12\n2004,87,9.25\n"
BODY = PLAIN.partition("\n")[2]
SPACED = PLAIN.replace(",", " ")
TABLE = pd.DataFrame(
    {"Vole": VOLES, "Owl": OWLS}, pd.Index(TIMES, name="Year"), dtype=float
)


def read(text, **options):
    return read_counts(io.BytesIO(text.encode()), **options)


def beside(*cells, left=False, text=PLAIN, mark=","):
    """Add a column to a table."""
    pairs = zip(text.splitlines(), cells, strict=True)
    return "\n".join(mark.join(pair[:: -1 if left else 1]) for pair in pairs)


FORMS = {
    "commas": PLAIN,
    "padded": PLAIN.replace(",", " ,  "),
    "semicolons": PLAIN.replace(",", ";"),
    "tabs": PLAIN.replace(",", "\t"),
    "spaces": SPACED.replace("\n", " \n"),
    "aligned": TABLE.reset_index().to_string(index=False),
    "Markdown": "|Year|Vole|Owl|\n|--|--|--|\n|2001|1250|4|\n|2002|310.5|12|\n|2004|87|9.25|",
    "Excel's sep line": "sep=;\n" + PLAIN.replace(",", ";"),
    "all quoted": '"' + PLAIN.strip().replace(",", '","').replace("\n", '"\n"') + '"',
    "CRLF": PLAIN.replace("\n", "\r\n"),
    "CR": PLAIN.replace("\n", "\r"),
    "doubled CR": PLAIN.replace("\n", "\r\r\n"),
    "no last line ending": PLAIN.strip(),
    "decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "decimal commas, spaces": SPACED.replace(".", ","),
    "decimal commas, quoted": PLAIN.replace("310.5", '"310,5"').replace("9.25", '"9,25"'),
    "thousands commas": PLAIN.replace("1250", '"1,250"'),
    "thousands commas, tabs": PLAIN.replace(",", "\t").replace("1250", "1,250"),
    "thousands points": PLAIN.replace(",", ";").replace(".", ",").replace("1250", "1.250"),
    "thousands spaces": PLAIN.replace("1250", "1 250"),
    "thousands thin spaces": SPACED.replace("1250", "1\u202f250"),
    "thousands apostrophes": PLAIN.replace("1250", "1'250"),
    "exponents": PLAIN.replace("1250", "1.25E+03"),
    "title": "Voles and owls, 2001, 2004\n\n" + PLAIN,
    "title padded by Excel": "Survey,,\n,,\n" + PLAIN,
    "title with numbers, spaces": "2004 survey of 3 plots\n" + SPACED,
    "title of three words": "Voles and owls\n" + SPACED,
    "banner": "=====\nExported,2024-01-05\nPlots,12,Area,5\n2004\n=====\n" + PLAIN,
    "comments": '# 1,2,3\n% a "quote\n// x\n' + PLAIN.replace("2004", "#2003,1,1\n2004"),
    "remark after a row": PLAIN.replace("12\n", "12  # 3 nests\n"),
    "header in a comment": "# Owls\n# " + PLAIN.replace(",", "\t"),
    "header with another delimiter": "# Year Vole Owl\n" + BODY,
    "units": PLAIN.replace("Owl\n", "Owl\nyear,per ha,pairs\n"),
    "header repeated": PLAIN.replace("2004", "Year,Vole,Owl\n2004"),
    "footnotes": PLAIN + "Total,1647.5,25.25\n\nSource: notebook 3, page 12\n",
    "R write.csv": beside('""', '"1"', '"2"', '"3"', left=True),
    "R write.csv, read back": beside("X", "1", "2", "3", left=True),
    "R write.table": 'Year Vole Owl\n"3" 2001 1250 4\n"5" 2002 310.5 12\n"6" 2004 87 9.25',
    "R, unquoted": beside("", "1", "2", "3", left=True, text=SPACED, mark=" "),
    "pandas": TABLE.reset_index().to_csv(),
    "pandas twice": pd.read_csv(io.StringIO(TABLE.reset_index().to_csv())).to_csv(),
    "pandas, printed": TABLE.reset_index().to_string(),
    "empty rows": "\n\n" + PLAIN.replace("\n", "\n\n,,\n"),
    "empty columns": "".join(f",,{s.replace(',', ',,')},\n" for s in PLAIN.split()),
    "empty named column": beside("Stoat", "", "NA", ""),
    "unsorted": "Year,Vole,Owl\n2004,87,9.25\n2001,1250,4\n2002,310.5,12",
    "times last": "Vole,Owl,Year\n1250,4,2001\n310.5,12,2002\n87,9.25,2004",
    "notes": beside("Notes", '"wet, 3 days"', "", "12"),
    "notes by another name": beside("Weather", "wet; cold", "2 storms", "dry"),
    "notes that run on": beside("Notes", "wet, cold, 3", "", "dry"),
    "notes on two lines": beside("Notes", '"wet\nand cold"', "", ""),
    "notes with dittos": beside("Notes", '"', '"', '"'),
    "notes without a heading": PLAIN.replace("12\n", "12,flood\n"),
    "notes, spaces": beside("Notes", "saw 3 young", "", "dry", text=SPACED, mark=" "),
    "site first": beside("Site", "A1", "A1", "A1", left=True),
    "across the page": "Year,2001,2002,2004\nVole,1250,310.5,87\nOwl,4,12,9.25",
    "winters": "Year,Vole,Owl\n2001/02,1250,4\n2002/03,310.5,12\n2004/05,87,9.25",
    "New Year's days": "Date,Vole,Owl\n1/1/2001,1250,4\n1/1/2002,310.5,12\n1/1/2004,87,9.25",
}


@pytest.mark.parametrize("form", FORMS)
def test_the_same_table_however_it_was_saved(form):
    pd.testing.assert_frame_equal(read(FORMS[form]), TABLE)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]
)
def test_encodings(encoding, tmp_path):
    path = tmp_path / "counts.txt"
    path.write_bytes(PLAIN.replace("Year,Vole", "Année,Lièvre").encode(encoding))
    assert read_counts(str(path))["Lièvre"].to_dict() == dict(
        zip(TIMES, VOLES, strict=True)
    )


def test_an_encoding_can_be_named():
    file = io.BytesIO("Year,Λαγός\n2001,4\n2002,5".encode("cp1253"))
    assert list(read_counts(file, encoding="cp1253")) == ["Λαγός"]


@pytest.mark.parametrize(
    "text",
    [
        BODY,
        BODY.replace(",", " "),
        "Voles and owls\n" + BODY,
        "# voles and owls\n" + BODY.replace(",", " "),
        "0,1,2\n" + BODY,
    ],
)
def test_no_header(text):
    table = read(text)
    assert list(table) == ["Series 1", "Series 2"] and list(table.index) == TIMES
    assert table.to_numpy().T.tolist() == [VOLES, OWLS]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Year,1,2\n" + BODY, ["1", "2"]),
        ("Saison,Vole,Owl\n" + BODY, ["Vole", "Owl"]),
        (",Vole,Owl\n" + BODY, ["Vole", "Owl"]),
        (TABLE.to_string(), ["Vole", "Owl"]),
        (SPACED.replace("Year ", ""), ["Vole", "Owl"]),
        (SPACED.replace("Vole", '"Field vole"'), ["Field vole", "Owl"]),
        (SPACED.replace(" Vole ", "  Field vole  "), ["Field vole", "Owl"]),
        (SPACED.replace("Vole", "Vole (per ha)"), ["Vole (per ha)", "Owl"]),
        (FORMS["New Year's days"].replace("Vole", "Winter"), ["Winter", "Owl"]),
        (PLAIN.replace("Vole,Owl", "X,Index"), ["X", "Index"]),
    ],
)
def test_headings(text, names):
    table = read(text)
    assert list(table) == names and list(table.index) == TIMES
    assert table.to_numpy().T.tolist() == [VOLES, OWLS]


@pytest.mark.parametrize("gap", ["", "NA", "N/A", "n/a", "NaN", "#N/A", "-", "?"])
@pytest.mark.parametrize("mark", [",", ";", "\t", " "])
def test_gaps_in_the_first_and_last_rows_too(gap, mark):
    text = "Day,A,B\n0,5,_\n1,_,7\n2.5,8,9\n3,_,_\n7,_,2\n".replace(",", mark)
    table = read(text.replace("_", gap))
    assert list(table.index) == [0, 1, 2.5, 3, 7]
    np.testing.assert_equal(
        table.to_numpy().T, [[5, NAN, 8, NAN, NAN], [NAN, 7, 9, NAN, 2]]
    )


def test_blanks_in_aligned_columns():
    table = read("Day  Vole  Owl\n  1   120    4\n  2         11\n  3    95\n")
    np.testing.assert_equal(table.to_numpy(), [[120, 4], [NAN, 11], [95, NAN]])


@pytest.mark.parametrize(
    "form",
    [
        *["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d %B %Y"],
        *["%d-%b-%Y", '"%b %d, %Y"', "%Y-%m-%dT00:00:00Z", "%m/%d/%Y 12:00 AM"],
    ],
)
@pytest.mark.parametrize("mark", [",", " "])
def test_dates(form, mark):
    dates = [dt.date(2020, 7, 2), dt.date(2019, 12, 31), dt.date(2020, 1, 1)]
    text = f"Date{mark}N\n" + "".join(f"{d:{form}}{mark}{d.day}\n" for d in dates)
    assert read(text)["N"].to_dict() == {2019 + 364 / 365: 31, 2020: 1, 2020.5: 2}
    days = read(text, time_unit="days")["N"]
    assert days.to_dict() == {0: 31, 1: 1, 184: 2}
    assert days.index.name == "Days since 2019-12-31"


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Date,N\n2020-03-01 06:00,1\n2020-03-02 18:00,2", [0.25, 1.75]),
        ("Date,N\n2020-03-01T00:00+00:00,1\n2020-03-02T18:00+06:00,2", [0, 1.5]),
        ("Date,N\n43831,1\n43833.5,2", [0, 2.5]),
        ("Month,N\n2020-02,1\n2020-03,2", [0, 29]),
        ("Month,N\nFeb 2020,1\nMarch 2020,2", [0, 29]),
        ("Year,Month,N\n2019,12,1\n2020,Jan,2", [0, 31]),
        ("Day,Month,Year,N\n3,2,2020,1\n4,3,2020,2", [0, 30]),
        ("Date,Day,N\n2020-03-01,1,1\n2020-03-04,4,2", [0, 3]),
    ],
)
def test_clocks_and_calendars(text, days):
    assert read(text, time_unit="days").to_dict() == {"N": {days[0]: 1, days[1]: 2}}


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    book.save(file := io.BytesIO())
    return io.BytesIO(file.getvalue())


def test_workbook_with_margins_notes_and_numbers_typed_as_text():
    rows = [["Survey"], [], [None, "Year", "Vole", "Owl", "Notes"], [None, 2001, 1250, 4]]
    rows += [[None, "2002", "310,5", 12, "wet"], [None, 2004, 87, 9.25]]
    file = workbook(About=[["Read me"]], Counts=rows)
    pd.testing.assert_frame_equal(read_counts(file), TABLE)


def test_workbook_numbers_and_dates_are_never_ambiguous():
    rows = [["Date", "N"], [dt.date(2020, 3, 4), 1.234], [dt.date(2020, 3, 5), 987]]
    assert read_counts(workbook(A=rows), time_unit="days")["N"].to_dict() == {
        0: 1.234,
        1: 987,
    }


def test_workbook_with_two_tables_needs_a_sheet():
    sheets = {"North": [[1, 2], [2, 3]], "South": [[1, 5], [2, 6]]}
    with pytest.raises(ValueError, match="sheet='North'"):
        read_counts(workbook(**sheets))
    with pytest.raises(ValueError, match="no sheet 'East'"):
        read_counts(workbook(**sheets), sheet="East")
    assert read_counts(workbook(**sheets), sheet="South").iloc[:, 0].tolist() == [5, 6]


@pytest.mark.parametrize("cell", ["=B2*2", "#DIV/0!", True, dt.date(2020, 1, 2)])
def test_workbook_cell_that_is_no_count(cell):
    with pytest.raises(ValueError, match="Row 3: .* is not a number"):
        read_counts(workbook(A=[["Year", "N"], [2001, 4], [2002, cell], [2003, 5]]))


def test_years_across_the_page_need_no_heading():
    turned = read("Species,2001,2002,2004\nVole,1250,310.5,87\nOwl,4,12,9.25")
    pd.testing.assert_frame_equal(turned, TABLE)


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("Sample,Hours elapsed,N\n1,0,5\n2,6,8\n3,24,13", [0, 6, 24]),
        ("Sample,Elapsed days,N\n1,0,5\n2,6,8\n3,24,13", [0, 6, 24]),
        ("Month,N\n202011,5\n202012,8\n202101,13", [0, 30, 61]),
        (
            "Date,Time,N\n2024-03-01,21:00,5\n2024-03-02,06:00,8\n2024-03-03,18:00,13",
            [0.875, 1.25, 2.75],
        ),
    ],
)
def test_the_true_times_are_found(text, times):
    found = read(text, time_unit="days")["N"]
    assert found.to_dict() == dict(zip(times, [5, 8, 13], strict=True))


def test_a_date_format_needs_no_year():
    file = io.StringIO("Date,Fronds\n30.04,5\n02.05,9\n")
    counts = read_counts(file, date_format="%d.%m", time_unit="days")
    assert counts["Fronds"].to_dict() == {0: 5, 2: 9}
