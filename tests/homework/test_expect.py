"""The comparisons accept an answer in any reasonable container, and nothing else."""

import numpy as np
import pandas as pd
import pytest

from teaching.homework import expect


@pytest.mark.parametrize(
    "answer",
    [(1, 2), [1.004, 2], np.array([[1], [2]]), pd.Series([1, 2], [7, 8]), [1 + 0j, 2]],
)
def test_any_container_will_do(answer):
    assert expect.numbers("x", answer, (2,)) == pytest.approx([1, 2], rel=0.005)
    expect.close("x", answer, [1, 2])


@pytest.mark.parametrize(
    "answer, message",
    [
        ([1, ...], "no value yet"),
        (1, "should be 2 numbers"),
        ([1, [2]], "should be 2 numbers"),
        (["1", "2"], "no quotation marks"),
        ([1, np.nan], "not nan"),
        ([1.01, 2], "It is near"),
        ([2, 1], "wrong in 2 of its 2"),
        ([1 + 1j, 2], "wrong in 1 of its 2"),
    ],
)
def test_a_wrong_answer_is_described(answer, message):
    with pytest.raises(expect.Wrong, match=message):
        expect.close("x", answer, [1, 2])


def test_unordered_pairs_each_number_once():
    expect.unordered("x", [1 - 1j, 1 + 1j], [1 + 1j, 1 - 1j])
    with pytest.raises(expect.Wrong):
        expect.unordered("x", [1 + 1j, 1 + 1j], [1 + 1j, 1 - 1j])


def test_one_number_can_stand_for_a_slip_in_every_entry():
    with pytest.raises(expect.Wrong, match="never set"):
        expect.close("rates", [0, 0], [1, 2], slips=[(0, "They were never set.")])
