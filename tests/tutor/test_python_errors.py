"""Python's errors, read for a beginner."""

import pandas as pd
import pytest
from student_cell import for_function, formula, reply

import coursework as cw

CHECK = for_function(lambda N, Y, K: 1e3 + N * Y * K)
NAMES = {
    "cw": cw,
    "V": pd.Series([1.0, 2]).to_numpy(),
    "table": pd.DataFrame({"Hare": [30.0, 47]}, index=[1900, 1901]),
}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("np.ln(N)", "Did you mean np.log?"),
        ("log(N)", "Did you mean np.log?"),
        ("ln(N)", "Did you mean np.log?"),
        ("np.eigvals(N)", "Did you mean np.linalg.eigvals?"),
        ("math.log(N)", "`import math`"),
        ("brentq(N, Y, K)", "from scipy.optimize import brentq"),
        ("solve_it(N)", "there is no name solve_it"),
        ("NY", "Did you mean N * Y?"),
        ("k * N", "The nearest name is K"),
        ("N ^ 2", "power as **"),
        ("N[0]", "single number as if it were a list"),
        ("V(0)", "square brackets"),
        ("V['prey']", "no labels such as 'prey'"),
        ("V[2]", "there is no position 2"),
        ("V[N]", "whole number"),
        ("V.iloc[0]", "is a NumPy array"),
        ("[N, Y].sum()", "plain list"),
        ("[N, Y] * K", "plain list"),
        ("np.log[N]", "round brackets"),
        ("np.log * N", "Call it"),
        ("V + np.ones(3)", "`V` has shape (2,)"),
        ("N if V > 0 else Y", "whole array"),
        ("table['hare']", "Its labels are 'Hare'"),
        ("table[1900]", "table.loc"),
        ("table['Hare'][0]", ".iloc"),
        ("table.iloc[1900]", "use loc"),
        ("N / (Y - Y)", "divides by zero"),
        ("np.log(-N)", "below zero"),
        ("f(N, Y, K)", "calls itself"),
    ],
)
def test_the_line_is_quoted_and_read(text, said):
    verdict = reply(formula(text), CHECK, names=dict(NAMES))
    assert f"Line 2, `return {text}`" in verdict and said in verdict


def test_a_number_that_is_called_is_not_blamed_on_a_star_without_evidence():
    said = reply(formula("N(Y)"), CHECK)
    assert "`N` is a number, not a function" in said and "missing" not in said


def test_a_variable_is_not_taken_for_one_of_numpys_functions():
    assert "np." not in reply(formula("mean * N"), CHECK)


def test_an_error_inside_the_lessons_code_is_put_on_the_students_line():
    names = {"__name__": "__main__"}
    exec("def helper(V):\n    a, b = V", names)
    said = reply(formula("helper([N, Y, K])"), CHECK, names=names)
    assert "Line 2, `return helper([N, Y, K])`" in said and "2 names" in said


def test_an_error_with_no_reading_is_passed_on_whole():
    said = reply("def f(N, Y, K):\n    raise OSError('no disk')", CHECK)
    assert said.endswith("no disk. (OSError)")
