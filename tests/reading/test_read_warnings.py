"""A warning points at the caller's line. Each counts the calls above it, so a new one shifts it."""

import io

import pytest

from coursework import read_counts


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Year,N\nunknown,5\n2001,6\n2002,7", {}, "has counts but no time"),
        ("Day,N\n1,30\n2,47,5", {"time": "Day", "columns": "N"}, "as it stands"),
        ("Year,Li\ufffdvre\n2001,6\n2002,7", {}, "has lost a letter"),
        ("Year,Week,N\n2019,52,1\n2020,1,2", {"time": "Week", "columns": "N"}, "again"),
    ],
)
def test_a_warning_points_at_the_line_that_called_the_reader(text, options, message):
    with pytest.warns(UserWarning, match=message) as caught:
        read_counts(io.StringIO(text), **options)
    assert [warning.filename for warning in caught] == [__file__]
