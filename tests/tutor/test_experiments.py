"""What a check can say from the outside, when it cannot see the student's text."""

import numpy as np
import pytest
from student_cell import for_function, for_value, formula, reply

FISHERY = for_function(lambda N, Y, K: N * (1 - N / K) - Y)
PAIR = for_function(lambda N, Y, K: [[N * Y, K - N * N], [Y / K, N + Y]])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Y - N * (1 - N / K)", "has the wrong sign"),
        ("1 / (N * (1 - N / K) - Y)", "reciprocal"),
        ("3.7 * (N * (1 - N / K) - Y)", "always 3.7 times"),
        ("N * (1 - N / K) - Y + 0.25", "always 0.25 too high"),
        ("N * (1 - N / K)", "does not change with Y, and it should"),
        ("N * (1 - N / Y) - K", "if Y and K changed places"),
        ("(N * (1 - N / K) - Y) * K / N**2", "factor that goes as N**-2 * K"),
        ("N * (1 - N / K) - Y - 3 * N * Y", "too low by an amount that goes as N * Y"),
        ("N * (1 - N / K) - np.sin(Y) * K", "right when Y = 0"),
        ("N * (1 - N / K) - Y if N < 1 else np.cos(N * Y + K)", "right"),
    ],
)
def test_one_number(text, said):
    assert said in reply(formula(text), FISHERY, keep_text=False)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[[N * Y, Y / K], [K - N * N, N + Y]]", "rows and columns changed over"),
        ("[[N + Y, K - N * N], [Y / K, N * Y]]", "in another order"),
        (
            "[[N, K - N * N], [Y / K, N + Y]]",
            "3 of the 4 entries are right. The top left one does not change with Y",
        ),
        (
            "[[N * Y, K - N * N], [Y / K, N + Y * K]]",
            "bottom right one changes with K, and it should not",
        ),
    ],
)
def test_an_array(text, said):
    assert said in reply(formula(text), PAIR, keep_text=False)


def test_with_no_evidence_no_cause_is_given():
    said = reply(formula("np.cos(7 * N + Y) + np.exp(K) + 5"), FISHERY)
    assert said.endswith("and should give 0.275.")
    assert (
        reply("f = 0.9173", for_value(0.3519))
        == "Not yet. You have f = 0.9173. It is too high."
    )


def test_a_foreseen_mistake_must_agree_in_every_case():
    mistakes = {"The catch is added.": lambda N, Y, K: N + Y}
    check = for_function(lambda N, Y, K: N - Y, mistakes=mistakes)
    assert "catch is added" in reply(formula("Y + N"), check)
    assert "catch is added" not in reply(formula("N + 0.1"), check)  # the same at first


def test_a_name_borrowed_from_the_lesson_is_named():
    said = reply(
        formula("np.cos(N * Y) * KG"),
        for_function(lambda N, Y, K: N * Y * K),
        names={"KG": 80.0},
    )
    assert "does not change with K" in said and "reads KG = 80 from an earlier cell" in said


@pytest.mark.parametrize(
    ("value", "right", "said"),
    [
        ("[1, 2.5]", 3.5, "their sum"),
        ("[0, 2, 3, 5]", [2, 3, 5], "an extra one that comes first"),
        ("[2, 3]", [2, 3, 5], "the last is missing"),
        ("35.19", 0.3519, "percentage"),
        ("0.6481", 0.3519, "1 minus"),
    ],
)
def test_a_value(value, right, said):
    assert said in reply(f"f = {value}", for_value(np.array(right)))
