import pytest

from coursework import load


@pytest.mark.parametrize(
    ("name", "times", "sums"),
    [
        ("hare_lynx_data.csv", range(1845, 1936), {"Hare": 4131.99, "Lynx": 2578.63}),
        ("hare_lynx_1900", range(1900, 1921), {"Hare": 715.7, "Lynx": 423.5}),
        ("albacore", range(1967, 1990), {"Catch": 558.5, "Index": 890.0}),
        ("flu", range(1, 15), {"InBed": 1559}),
        (
            "wildebeest",
            [1961, 1963, 1965, 1967, 1971, 1972, 1977, 1978, 1982, 1984, 1986, 1989],
            {"Wildebeest": 11080},
        ),
        ("reindeer", [1944, 1957, 1963, 1966], {"Reindeer": 7421}),
    ],
)
def test_series_are_whole_from_any_folder(name, times, sums, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = load(name)
    assert list(table.index) == list(times) and (table.dtypes == "float64").all()
    assert table.sum().to_dict() == pytest.approx(sums, abs=1e-9)


def test_unknown_name_lists_the_choices():
    with pytest.raises(ValueError, match="albacore, flu"):
        load("hares")
