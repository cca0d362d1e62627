"""Random tables, saved in random mixtures of the forms, come back as they were."""

import datetime as dt
import io

import numpy as np
import openpyxl
from hypothesis import given, settings
from hypothesis import strategies as st

from coursework import read_counts

pick = st.sampled_from
NAMES = ["Vole", "Lièvre", "Barn owl", "N", "Räv (per km²)"]
NOTES = ["", "wet", "saw 3 young", "cold, then dry; windy", 'the "big" flood']
TITLES = ["Counts", "Plot 7, 1990 to 2020", "# 1,2;3\t4 5", "==========", "2024 report", ""]
COUNTS = st.none() | st.integers(0, 10**7) | st.integers(0, 10**7).map(lambda n: n / 1000)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)


@st.composite
def tables(draw):
    """Years in any order, names, and a row of counts for each year."""
    years = draw(st.lists(st.integers(1850, 2030), min_size=3, max_size=8, unique=True))
    names = draw(st.lists(pick(NAMES), min_size=1, max_size=3, unique=True))
    counts = [[draw(COUNTS) for _ in names] for _ in years]
    counts[draw(st.integers(0, len(years) - 1))] = [
        draw(st.integers(0, 999)) for _ in names
    ]
    return years, names, counts


def laid_out(draw, table, write_time, write_count, margins):
    """Return rows of cells, with some of the usual extras, and whether there is a header."""
    years, names, counts = table
    rows = [["Year", *names]]
    rows += [
        [write_time(y), *map(write_count, c)] for y, c in zip(years, counts, strict=True)
    ]
    if draw(st.booleans()):
        rows = [[*row, draw(pick(NOTES)) if i else "Notes"] for i, row in enumerate(rows)]
    if draw(st.integers(0, 3)) == 0:
        return rows[1:], False
    if (start := draw(pick([None, 0, 1]))) is not None:
        rows = [[str(i - 1 + start) if i else "", *row] for i, row in enumerate(rows)]
    if margins and draw(st.booleans()):
        at = draw(st.integers(0, len(rows[0])))
        rows = [[*row[:at], "", *row[at:]] for row in rows]
    rows.insert(draw(st.integers(0, len(rows))), [])
    return rows, True


def assert_same(found, table, headed):
    years, names, counts = table
    assert list(found.index) == sorted(years)
    assert list(found) == (
        names if headed else [f"Series {i + 1}" for i in range(len(names))]
    )
    np.testing.assert_equal(found.loc[years].to_numpy(), np.array(counts, dtype=float))


@seeded
@given(tables(), st.data())
def test_text(table, data):
    draw = data.draw
    delimiter, point = draw(pick(",;\t ")), draw(pick(".,"))
    group = draw(pick(["", "\xa0", "'", "," if point == "." else "."]))
    gap = draw(pick(["NA", "N/A", "" if delimiter != " " else "NaN"]))
    date = draw(pick(["{}", "{}", "{}-01-01", "01/01/{}", "1 Jan {}"]))

    def number(count):
        marks = {ord(","): group, ord("."): point}
        return gap if count is None else f"{count:,}".translate(marks)

    def quoted(cell):
        plain = delimiter not in cell and '"' not in cell and (cell or delimiter != " ")
        return cell if plain else '"' + cell.replace('"', '""') + '"'

    rows, headed = laid_out(draw, table, date.format, number, margins=delimiter != " ")
    lines = draw(st.lists(pick(TITLES if headed else TITLES[2:4]), max_size=3))
    lines += [delimiter.join(map(quoted, row)) for row in rows]
    encoding = draw(pick(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]))
    saved = draw(pick(["\n", "\r\n", "\r"])).join(lines).encode(encoding)
    try:
        found = read_counts(io.BytesIO(saved))
    except ValueError as error:
        # The one excuse is a number such as 1,234 or 1.234, which the argument must settle.
        assert "decimal=" in str(error)
        found = read_counts(io.BytesIO(saved), decimal=point)
    assert_same(found, table, headed)


@settings(seeded, max_examples=40)
@given(tables(), st.data())
def test_workbook(table, data):
    write_time = data.draw(pick([int, str, lambda year: dt.date(year, 1, 1)]))
    rows, headed = laid_out(data.draw, table, write_time, lambda count: count, margins=True)
    book = openpyxl.Workbook()
    for row in [["Counts"], *rows]:
        book.active.append(row)
    book.save(file := io.BytesIO())
    assert_same(read_counts(io.BytesIO(file.getvalue())), table, headed)


@seeded
@given(st.text('0123456789,,;. \t\n\n"#-/:eNA', max_size=60))
def test_any_text_gives_a_sound_table_or_an_explanation(text):
    try:
        table = read_counts(io.StringIO(text))
    except ValueError as error:
        assert any(word in str(error).lower() for word in ("line", "column"))
    else:
        assert table.index.is_unique and table.index.is_monotonic_increasing
        assert table.size and not np.isinf(table.to_numpy()).any()
