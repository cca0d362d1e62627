"""Finding a slip by editing a copy of the student's code."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from student_cell import CASES, for_function, for_value, formula, reply

from teaching.tutor import exercise, expect_function, repairs

RIGHT = "K * (N - np.log(N / K)) - 2.5 * Y / (1 + N**2)"
CHECK = for_function(eval(f"lambda N, Y, K: {RIGHT}"))


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    """Let every search finish, however slow the machine."""
    monkeypatch.setattr(repairs, "SECONDS", 120)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("- 2.5", "+ 2.5", "check the sign before `2.5 * Y / (1 + N**2)`"),
        ("N / K", "K / N", "check the sign before `np.log(K / N)`"),  # it comes to the same
        ("N**2", "N*2", "a power is `**`"),
        ("N**2", "N^2", "not ^"),
        ("(1 + N**2)", "1 + N**2", "other brackets"),
        ("log(N / K)", "log(N) / K", "inside the brackets"),
        ("np.log", "np.log2", "needs `log`, not `log2`"),
        ("2.5", "0.25", "decimal point"),
        ("2.5", "2.7", "check the number 2.7"),
        ("* Y", "* K", "`Y` in place of `K`"),
        ("K * (", "K(", "a * is missing after `K`"),
        ("K * (", "(", "multiplied by `K`"),
        ("* Y", "* Y * N", "without `* N`"),
    ],
)
def test_one_slip_is_found_on_its_line(old, new, said):
    wrong = RIGHT.replace(old, new)
    verdict = reply(formula(wrong), CHECK)
    assert f"Line 2, `return {wrong}`" in verdict and said.lower() in verdict.lower()


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("print(N * Y * K)", "`print` only shows"),
        ("print(f'it is {N * Y * K:.3f}')", "`print` only shows"),
        ("x = N * Y * K", "`x` is worked out, but not returned"),
        ("x = 1\n    for v in N, Y, K:\n        x = x * v\n        return x", "indented"),
        ("x = 1\n    for v in N, Y, K:\n        x = v\n    return x", "should multiply it"),
    ],
)
def test_a_slip_in_a_statement(body, said):
    check = for_function(lambda N, Y, K: N * Y * K)
    assert said in reply(f"def f(N, Y, K):\n    {body}", check)


def test_a_star_for_the_matrix_product():
    T = np.array([[0.9, 0.3], [0.1, 0.7]])
    assert "the matrix product is `@`" in reply(
        "f = T * [1, 2]", for_value(T @ [1, 2]), names={"T": T}
    )


def test_a_value_is_traced_to_the_line_that_went_wrong():
    code = "rate = 0.73\nlost = rate + 0.41\nunused = 1 + 1\nf = 60 / lost"
    assert "Line 2" in reply(code, for_value(60 / (0.73 - 0.41)))


def test_two_slips_are_not_said_to_be_one():
    said = reply(formula("[N + Y, N * K]"), for_function(lambda N, Y, K: [N - Y, N / K]))
    assert "sign before `Y`. That would mend part of it." in said


def test_a_part_of_the_right_answer_narrows_down_an_odd_fault():
    check = exercise("f", "np.cos(Y / K)")(
        lambda f: expect_function(f, lambda N, Y, K: N + np.cos(Y / K), "f", "N Y K", CASES)
    )
    assert "by changing `Y**K` alone" in reply(formula("N + Y**K"), check)
    assert "Line" not in reply(formula("np.sin(7 * N)"), check)
    working = "def f(N, Y, K):\n    x = np.tan(Y)\n    z = np.tan(K)\n    return N + x * z"
    assert "Line" not in reply(working, check)  # x * z is sound: the fault is above it


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("x = N\n    + np.cos(Y * K)\n    return x", "thrown away"),
        ("x = np.cos(Y * K)\n    return np.sin(N)", "`x` is worked out, and never used"),
        ("return [N].append(Y)", "gives back None"),
    ],
)
def test_work_that_goes_nowhere(body, said):
    check = for_function(lambda N, Y, K: N + np.cos(Y * K))
    assert said in reply(f"def f(N, Y, K):\n    {body}", check)


def test_an_edit_that_lands_near_by_chance_is_not_reported():
    assert "Line" not in reply("f = 3.17 + 1.23", for_value((3.17 - 1.23) * 1.002))


def test_the_search_leaves_no_trace():
    code = (
        "def f(N, Y, K):\n    global calls\n    calls += 1\n    seen.append(N)\n"
        "    print('called')\n    return N + Y"
    )
    check = for_function(lambda N, Y, K: N - Y, mistakes={})
    with_text, without = ({"calls": 0, "seen": []} for _ in "12")
    said = reply(code, check, names=with_text)
    reply(code, check, keep_text=False, names=without)
    assert "check the sign" in said and said.count("called") == 4
    assert (
        len(with_text["seen"]) == with_text["calls"] <= without["calls"]
    )  # no edit counted
    assert with_text["f"](3, 1, 0) == 4


def test_code_that_writes_a_file_is_not_edited(tmp_path):
    path = tmp_path / "mine.txt"
    code = "f = 3.17 + 1.23\nsaved = np.savetxt(path, [f])\nf = saved or f"
    assert "Line" not in reply(code, for_value(3.17 - 1.23), names={"path": path})
    assert np.loadtxt(path) == pytest.approx(4.4)


def test_the_search_leaves_no_figures():
    plt.switch_backend("agg")
    plt.close("all")
    reply(
        "def f(N, Y, K):\n    plt.figure()\n    return N + Y",
        for_function(lambda N, Y, K: N - Y),
        names={"plt": plt},
    )
    assert len(plt.get_fignums()) == 4  # those of the check's own cases
    plt.close("all")


def test_an_edit_that_makes_a_loop_endless_is_passed_over():
    code = (
        "def f(N, Y, K):\n    n = 0\n    while n < 3:\n        n = n + 1\n    return n * N"
    )
    assert "multiplied by `K`" in reply(code, for_function(lambda N, Y, K: 3 * N * K))
