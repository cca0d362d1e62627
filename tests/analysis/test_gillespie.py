"""Gillespie's method, against exact distributions."""

import numpy as np
import pytest
from scipy import stats

import coursework as cw
from coursework.analysis import gillespie as chance

BIRTH_DEATH = (lambda V: [0.8 * V[0], 0.4 * V[0]], [[1], [-1]])


def test_birth_and_death_has_the_exact_mean_and_chance_of_dying_out():
    runs, times = 20_000, np.array([0.5, 2, 5])
    N = cw.gillespie(*BIRTH_DEATH, [2], 5, runs=runs, times=times).history[:, 0]
    growth = np.exp(0.4 * times)
    gone = (0.4 * (growth - 1) / (0.8 * growth - 0.4)) ** 2
    assert (
        abs((N == 0).mean(axis=1) - gone) < 3.5 * np.sqrt(gone * (1 - gone) / runs)
    ).all()
    assert (abs(N.mean(axis=1) - 2 * growth) < 3.5 * stats.sem(N, axis=1)).all()


def test_until_stops_at_the_moment_of_the_event():
    """The third of a stream of arrivals comes after a gamma-distributed time."""
    third = cw.gillespie(
        lambda V: [2], [[1]], [0], 99, runs=5000, until=lambda V: V[0] == 3, times=[1]
    )
    assert stats.kstest(third.t, stats.gamma(3, scale=0.5).cdf).pvalue > 0.01
    assert (third.V == 3).all()
    assert (np.isnan(third.history[0, 0]) == (third.t < 1)).all()


def test_a_run_in_which_nothing_can_happen_lasts_to_the_end():
    empty = cw.gillespie(*BIRTH_DEATH, [0], 7, times=[0, 7])
    assert (empty.t.tolist(), empty.history.ravel().tolist()) == ([7], [0, 0])


def test_the_seed_decides_the_luck():
    first, same, other = (
        cw.gillespie(*BIRTH_DEATH, [5], 3, runs=20, seed=seed).V.tolist()
        for seed in (1, 1, 2)
    )
    assert first == same != other


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"V0": [1.5]}, "whole animals"),
        ({"V0": [-1]}, "negative"),
        ({"V0": 3}, "a list"),
        ({"jumps": [[1, 0], [-1, 0]]}, "needs 1 numbers"),
        ({"jumps": [[1], [-1, 0]]}, "equal rows"),
        ({"rates": lambda V: [V[0]]}, "return 2 rates"),
        ({"rates": lambda V: [1 - V[0], 1]}, "event 0 has the rate -2"),
        ({"rates": lambda V: [0, 1]}, "Event 1 removed an animal that was not there"),
        ({"rates": lambda V: [V[0], 0]}, "reached 500 events"),
        ({"times": [2, 1]}, "must increase"),
        ({"times": [51]}, "from 0 to tmax"),
        ({"runs": 0}, "runs must be"),
    ],
)
def test_bad_input_is_explained(monkeypatch, change, message):
    monkeypatch.setattr(chance, "MAX_EVENTS", 500)
    good = {"rates": BIRTH_DEATH[0], "jumps": BIRTH_DEATH[1], "V0": [3], "tmax": 50}
    with pytest.raises(ValueError, match=message):
        cw.gillespie(**good | change)
