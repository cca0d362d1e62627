"""Competition, the flu and squirrelpox, against values computed with SciPy's DOP853."""

import math

import numpy as np
import pytest
from figures import about
from scipy.optimize import brentq

import coursework as cw

INFECTED, HEALTHY = [0, 2, 0, 60, 0], [2, 0, 0, 60, 0]


def britain(cull=0, dt=0.1):
    model = cw.Competition(0.61, 0.82, 2.5e6, 3e6, 0.8, 0.09, cull)
    return cw.solve(model, [3.5e6, 1e4], 2050, t0=1930, dt=dt)


def test_competition_since_1930():
    run = britain(dt=0.01)
    assert (run["grey"] > run["red"]).idxmax() == about("1938.1")
    assert [*run.loc[2025]] == about("122_115 2_988_964")
    assert [*run.loc[2050]] == about("115_124 2_989_617")


def test_competition_coefficients():
    model = cw.Competition(0.61, 0.82, 2.5e6, 3e6, 0.8, 0.09)
    here = np.array([1e6, 1e6])
    a = [(model(0, V) / V - model(0, here) / here) / 1e6 for V in here + 1e6 * np.eye(2)]
    expected = [[-2.44e-7, -1.952e-7], [-2.46e-8, -2.7333e-7]]
    np.testing.assert_allclose(np.transpose(a), expected, rtol=2e-5)


@pytest.mark.parametrize(
    ("species", "estimate", "cull"), [("red", 140_000, "0.0068"), ("grey", 2.5e6, "0.1244")]
)
def test_cull_that_matches_each_estimate(species, estimate, cull):
    assert brentq(lambda c: britain(c).loc[2025, species] - estimate, 0, 0.2) == about(cull)


@pytest.mark.parametrize("guess", [(0.002, 0.5), (0.001, 0.9), (0.0044, 0.22)])
def test_flu_with_a_known_start_and_one_variable_seen(guess):
    known = {"columns": {"I": "InBed"}, "V0": [762, 1, 0], "t0": 0}
    best = cw.fit(cw.SIR(*guess), cw.load("flu"), **known)
    beta, gamma = best.model.beta, best.model.gamma
    assert [beta, gamma, best.sse] == about("0.002188 0.44345 4121.9")
    assert 763 * beta / gamma == about("3.764")
    assert best.V0.tolist() == [762, 1, 0] and list(best.stderr) == ["beta", "gamma"]
    assert cw.solve(best.model, best.V0, 60)["R"].iloc[-1] == about("744")


@pytest.mark.parametrize(
    ("changes", "V0", "threshold", "right", "slip"),
    [
        ({}, INFECTED, 1, 6.568, 11.472),
        ({}, INFECTED, 2, 6.065, 11.039),
        ({}, HEALTHY, 1, 14.101, math.inf),
        ({}, [18, 0, 0, 60, 0], 1, 9.043, 38.717),
        ({"beta": 0.6}, INFECTED, 1, 7.354, 17.942),
        ({"beta": 0.55}, INFECTED, 1, 7.861, 30.216),
        ({"beta": 0.52}, INFECTED, 1, 8.222, math.inf),
        ({"alpha": 19}, INFECTED, 1, 5.975, 8.321),
        ({"alpha": 35}, INFECTED, 1, 7.150, 35.158),
        ({}, [1, 2, 0, 60, 0], 1, 5.796, 9.432),
        ({"aR": 1.2, "aG": 1.0}, INFECTED, 1, 8.512, 15.777),
        ({"aR": 0.8, "aG": 1.4}, INFECTED, 1, 5.291, 8.748),
    ],
)
def test_years_to_exclusion(changes, V0, threshold, right, slip):
    for cR, years in [(0.61, right), (1.65, slip)]:
        model = cw.Squirrelpox(cR=cR, **changes)
        found = cw.exclusion_time(model, V0, threshold=threshold)
        assert found == pytest.approx(years, abs=0.00055)


def test_with_the_slip_seventeen_greys_fail():
    assert cw.exclusion_time(cw.Squirrelpox(cR=1.65), [17, 0, 0, 60, 0]) == math.inf


def test_reproduction_numbers_and_end_state():
    pox = cw.Squirrelpox()
    among_reds = pox(0, [0, 0, 0, 60, 1])[4] / (pox.alpha + pox.b) + 1
    among_greys = pox(0, [80, 1, 0, 0, 0])[1] / (pox.gamma + pox.b) + 1
    assert [among_reds, among_greys] == about("1.591 4.179")
    (end,) = (e.point for e in cw.equilibria(pox) if e.stable)
    assert [*end] == about("19.143 1.817 59.041 0.000 0.000")
    np.testing.assert_allclose(cw.solve(pox, INFECTED, 40).iloc[-1], end, atol=1e-6)


def test_exclusion_is_located_exactly_for_any_model():
    def decay(t, V):
        return -V * [1, 2]

    assert cw.exclusion_time(decay, [60, 60]) == pytest.approx(math.log(60), rel=1e-8)
    assert cw.exclusion_time(decay, [60, 60], reds=["V2"]) == pytest.approx(
        math.log(60) / 2
    )
    assert cw.exclusion_time(decay, [60, 60], tmax=4) == math.inf
    assert cw.exclusion_time(decay, [0.5, 60]) == 0
    assert cw.exclusion_time(cw.Competition(1, 1, 60, 80, 2, 0.5), [60, 2]) < 20


@pytest.mark.parametrize(
    ("model", "V0", "options", "advice"),
    [
        (cw.SIR(1, 1), [1, 1, 1], {}, "Say which"),
        (cw.Squirrelpox(), [2, 60], {}, "5 variable"),
        (cw.Squirrelpox(), [0, -2, 0, 60, 0], {}, "negative"),
        (cw.Squirrelpox(), INFECTED, {"threshold": 0}, "greater than zero"),
        (lambda t, V: V**2, [2, 2], {}, "runs away"),
    ],
)
def test_mistakes_get_advice(model, V0, options, advice):
    with pytest.raises(ValueError, match=advice):
        cw.exclusion_time(model, V0, **options)
