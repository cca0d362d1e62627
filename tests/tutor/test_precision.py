"""Lesson 00's rule, and the forms that a right answer may take."""

import pytest
from student_cell import for_function, for_value, formula, reply

from teaching.tutor import exercise, expect_function


@pytest.mark.parametrize("right", [1.004999, 9.99499, -2.44e-7, 107_758.6])
def test_three_figures_pass_and_more_than_one_per_cent_does_not(right):
    check = for_value(right)
    for near in (f"{right:.3g}", right * 1.0099, right * 0.9901):
        assert reply(f"f = {near}", check) == "Correct."
    for far in (right * 1.0101, right * 0.9899):
        assert reply(f"f = {far}", check).startswith("Not yet.")


def test_each_entry_is_held_to_its_own_size():
    assert reply("f = [1e3, 2e-7]", for_value([1e3, 1e-7])).startswith("Not yet.")


def test_a_count_may_be_the_whole_number_on_either_side():
    verdicts = [reply(f"f = {n}", for_value(7.4, whole=True)) for n in (6, 7, 7.2, 8, 9)]
    assert [verdict == "Correct." for verdict in verdicts] == [0, 1, 0, 1, 0]
    assert "three significant figures" in reply("f = 7", for_value(7.4))


@pytest.mark.parametrize(
    "pair",
    [
        "(2, 0.0)",
        "np.array([[2], [1e-17]])",
        "np.array([2 + 1e-17j, 0])",
        "[np.array([2.0]), 0]",
        "(x for x in [2, 0])",
        "__import__('pandas').Series([2, 0], index=['a', 'b'])",
        "[__import__('fractions').Fraction(4, 2), 0]",
    ],
)
def test_any_container_will_do(pair):
    assert reply(f"f = {pair}", for_value([2, 0])) == "Correct."


@pytest.mark.parametrize(
    ("value", "said"),
    [
        ("'2'", "the text '2'"),
        ("2 + 1j", "complex"),
        ("np.nan", "= nan"),
        ("np.sin", "called"),
    ],
)
def test_what_is_not_a_number_is_named(value, said):
    assert said in reply(f"f = {value}", for_value(2))


@pytest.mark.parametrize(
    "text", ["...", "N * ...", "np.log(...)", "[..., 1]", "max(..., 0)"]
)
def test_a_blank_is_not_attempted(text):
    assert reply(formula(text), for_function(lambda N, Y, K: N)).startswith("Not attempted")


def test_an_error_that_mentions_the_ellipsis_is_not_a_blank():
    said = reply(formula("np.array([N, Y])['prey']"), for_function(lambda N, Y, K: N))
    assert said.startswith("Not yet.") and "IndexError" in said


def test_counts_that_pass_do_not_excuse_a_case_that_returns_nothing(capsys):
    @exercise("f")
    def check(answer):
        cases = [(1,), (2,), (3,)]
        expect_function(answer, lambda N: N + 0.5, "f", "N", cases, whole=True)

    check(lambda N: N if N < 3 else None)
    assert capsys.readouterr().out.startswith(
        "Not yet. Nothing comes back from your f at N"
    )
