"""Markov chains and Leslie matrices, against published values and long iteration."""

import numpy as np
import pytest
from pytest import approx

import coursework as cw

SQUARES = np.array(
    [
        [0.8797, 0.0382, 0.0527, 0.0008],
        [0.0212, 0.8002, 0.0041, 0.0143],
        [0.0981, 0.0273, 0.8802, 0.0527],
        [0.0010, 0.1343, 0.0630, 0.9322],
    ]
)
HERD = cw.Leslie([0, 0.7, 1.6, 2.5, 1.8], [0.35, 0.6, 0.75, 0.7])


def test_squirrel_squares():
    steady = cw.stationary_distribution(SQUARES)
    assert steady == approx([0.17053, 0.05599, 0.34215, 0.43134], abs=5e-6)


@pytest.mark.parametrize("seed", range(10))
def test_steady_state_is_where_the_chain_goes(seed):
    T = np.random.default_rng(seed).dirichlet(np.ones(seed + 1), seed + 1).T
    assert cw.stationary_distribution(T) == approx(np.linalg.matrix_power(T, 500)[:, 0])


@pytest.mark.parametrize(
    ("T", "steady"), [([[0, 1], [1, 0]], [0.5, 0.5]), ([[0.5, 0], [0.5, 1]], [0, 1])]
)
def test_cycling_and_absorbing_chains(T, steady):
    assert cw.stationary_distribution(T).tolist() == steady


@pytest.mark.parametrize(
    ("T", "cause"),
    [
        (SQUARES.T, "wrong way round"),
        (SQUARES * [1, 1, 0.9, 1], "Column 2 .* sums to 0.9,"),
        (100 * SQUARES, "percentages"),
        ([[1.1, 0], [-0.1, 1]], r"\[1, 0\] is -0.1"),
        ([[1, 0.5, 0], [0, 0, 0], [0, 0.5, 1]], r"no single steady state.*\[0\] and \[2\]"),
        (SQUARES[:3], "square"),
        ([[1, 0], [0]], "square"),
        ([[np.nan]], "finite"),
    ],
)
def test_bad_chain_names_its_cause(T, cause):
    with pytest.raises(ValueError, match=cause):
        cw.stationary_distribution(T)


def test_herd():
    upper = sorted((v for v in np.linalg.eigvals(HERD.matrix) if v.imag >= 0), key=abs)
    assert upper == approx([-0.5395 + 0.2622j, 0.01578 + 0.7254j, 1.0475], abs=7e-5)
    assert np.log(2) / np.log(HERD.growth_rate) == approx(14.935, abs=5e-4)
    assert HERD.age_structure == approx([0.5701, 0.1905, 0.1091, 0.0781, 0.0522], abs=5e-5)
    end = cw.iterate_map(HERD, [1, 0, 0, 0, 0], 200).iloc[-1].to_numpy()
    assert end / end.sum() == approx(HERD.age_structure)


def test_harvest():
    harvest = HERD.steady_harvest()
    ages = harvest.herd.age_structure
    assert harvest.spared == approx(0.767355, abs=5e-7)
    assert ages == approx([0.57281, 0.20048, 0.12029, 0.06923, 0.03719], abs=5e-6)
    assert 350 / ages[4] == approx(9412.1, abs=0.05)
    assert 350 / ages[4] * harvest.taken == approx([0, 0, 0, 197.55, 106.11], abs=5e-3)
    assert HERD(0, ages) - harvest.taken == approx(ages)


def test_a_herd_that_breeds_once_and_is_level_already():
    herd = cw.Leslie([0, 0, 10], [0.2, 0.5])
    assert herd.growth_rate == approx(1)
    assert herd.steady_harvest().spared == 1


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: cw.Leslie([0, 1], [0.5]).steady_harvest(1), "shrinking already"),
        (lambda: cw.Leslie([0, 4, 1], [0.5, 0.5]).steady_harvest(1), "younger ones"),
        (lambda: HERD.steady_harvest(5), "at most 4"),
        (lambda: cw.Leslie([0, 1], [0.5, 0.5]), "one survival fewer"),
        (lambda: cw.Leslie([0, -1], [0.5]), "negative"),
        (lambda: cw.Leslie([0, 1], [50]), "from 0 to 1"),
        (lambda: cw.Leslie([0, 0], [0.5]).age_structure, "lives to breed"),
    ],
)
def test_bad_herd_names_its_cause(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
