"""`equilibria` against points and eigenvalues worked out by hand or with SciPy."""

import math
from dataclasses import replace

import numpy as np
import pytest
from figures import about
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import coursework as cw

BRITAIN = cw.Competition(0.61, 0.82, 2.5e6, 3e6, 0.8, 0.09)


def test_all_four_points_in_millions():
    found = [([*e.point, *e.eigenvalues], e.kind) for e in cw.equilibria(BRITAIN)]
    assert found == [
        (about("0.0 0.0 0.82000 0.61000"), "source"),
        (about("2_500_000.0 0.0 0.75850 -0.61000"), "saddle"),
        (about("0.0 3_000_000.0 0.02440 -0.82000"), "saddle"),
        (about("107_758.6 2_990_301.7 -0.02434 -0.81930"), "sink"),
    ]


def test_sink_under_a_cull():
    sink = cw.equilibria(replace(BRITAIN, cull=0.2))[-1]
    assert [*sink.point] == about("738_541 2_201_824")
    assert [*sink.eigenvalues] == about("-0.1624 -0.6196")


@pytest.mark.parametrize(
    ("name", "value", "place"), [("cull", 0.7585, 1), ("alpha12", 5 / 6, 2)]
)
def test_transcritical_points(name, value, place):
    kinds = [
        cw.equilibria(replace(BRITAIN, **{name: value + shift}))[place].kind
        for shift in (-1e-4, 0, 1e-4)
    ]
    assert kinds == ["saddle", "borderline", "sink"]


@settings(derandomize=True, database=None, deadline=None, max_examples=30)
@given(st.floats(-3, 9), st.floats(0.3, 3), st.floats(0.01, 3), st.floats(0.01, 3))
def test_finds_the_crossing_exactly_when_there_is_one(power, ratio, alpha12, alpha21):
    assume(min(abs(alpha12 * ratio - 1), abs(alpha21 / ratio - 1)) > 1e-3)
    assume(abs(alpha12 * alpha21 - 1) > 1e-3)
    K = 10**power * np.array([1, ratio])
    crossing = np.linalg.solve([[1, alpha12], [alpha21, 1]], K)
    found = cw.equilibria(cw.Competition(0.6, 0.8, *K, alpha12, alpha21))
    assert len(found) == 3 + (crossing > 0).all()
    if len(found) == 4:
        np.testing.assert_allclose(found[3].point, crossing, rtol=1e-7)
        assert found[3].stable == (alpha12 * alpha21 < 1)


@pytest.mark.parametrize(
    ("J", "kind"),
    [
        ([[-1, 2], [0, -3]], "sink"),
        ([[1, 2], [0, 3]], "source"),
        ([[0, 1], [1, 0]], "saddle"),
        ([[-0.01, 1], [-1, 0]], "stable spiral"),
        ([[0.01, 1], [-1, 0]], "unstable spiral"),
        ([[0, 1], [-1, 0]], "centre"),
    ],
)
def test_own_model_in_a_region(J, kind):
    (found,) = cw.equilibria(lambda t, V: J @ (V - [3, -2]), [(-10, 10), (-5, 5)])
    assert found.kind == kind and found.point == pytest.approx([3, -2])
    vectors = found.eigenvectors
    np.testing.assert_allclose(J @ vectors, vectors * found.eigenvalues, atol=1e-7)


@pytest.mark.parametrize(
    ("rate", "expected"),
    [
        (lambda N: N * (1 - N) - 0.16, {0.2: "source", 0.8: "sink"}),
        (lambda N: N * (1 - N) - 0.25, {0.5: "borderline"}),
        (lambda N: N * (1 - N) - 0.2501, {}),
        (lambda N: N * math.exp(-N), {0: "source"}),  # tiny far out, but never zero
        (lambda N: math.sqrt(N) - 1, {1: "source"}),  # undefined where the search strays
    ],
)
def test_one_variable(rate, expected):
    found = cw.equilibria(lambda t, V: rate(V[0]), [(0, 50)])
    assert [e.point[0] for e in found] == pytest.approx([*expected], abs=5e-6)
    assert [e.kind for e in found] == [*expected.values()]


def test_predator_prey_centre_even_in_a_far_too_large_region():
    for region in (None, [(0, 1e7)] * 2):
        _, centre = cw.equilibria(cw.PredatorPrey(0.5, 0.02, 0.02, 0.8), region)
        assert centre.kind == "centre" and centre.point == pytest.approx([40, 25])


@pytest.mark.parametrize(
    ("model", "region", "advice"),
    [
        (lambda t, V: -V, None, "Say where to look"),
        (BRITAIN, [(0, 1)], "2 variable"),
        (BRITAIN, [(1, 0), (0, 1)], "lowest, highest"),
        (lambda t, V: [1, 2, 3], [(0, 1)] * 2, "one rate for each"),
        (cw.SIR(0.1, 1), [(0, 20)] * 3, "whole line"),
    ],
)
def test_mistakes_get_advice(model, region, advice):
    with pytest.raises(ValueError, match=advice):
        cw.equilibria(model, region)
