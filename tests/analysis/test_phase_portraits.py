"""What the phase portrait actually draws."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

import coursework as cw


@pytest.fixture(autouse=True)
def no_window():
    plt.switch_backend("agg")
    yield
    plt.close("all")


def test_portrait_has_true_nullclines_and_fills_only_the_stable_point():
    ax = cw.phase_portrait(cw.Competition(1, 1, 10, 20, 0.25, 0.5), starts=[(1, 1)])
    _, reds, greys = ax.collections
    np.testing.assert_allclose(reds.get_paths()[0].vertices @ [1, 0.25], 10)
    np.testing.assert_allclose(greys.get_paths()[0].vertices @ [0.5, 1], 20)
    orbit, *points = ax.lines
    assert [p.get_markerfacecolor() for p in points] == ["white"] * 3 + ["black"]
    np.testing.assert_allclose(orbit.get_xydata()[-1], points[-1].get_xydata()[0], 1e-6)


def test_portrait_of_a_map_draws_its_steps_and_eigenvectors():
    def saddle(t, V):
        return [2 * V[0], V[1] / 2]

    ax = cw.phase_portrait(
        saddle, [(-1, 1)] * 2, starts=[(0.1, 0.8)], tmax=2, eigenvectors=True, discrete=True
    )
    assert ax.lines[1].get_xydata().tolist() == [[0.1, 0.8], [0.2, 0.4], [0.4, 0.2]]
    outwards = [np.sign(np.abs(a.xy) - np.abs(a.xyann)).tolist() for a in ax.texts]
    assert outwards == [[1, 0], [1, 0], [0, -1], [0, -1]]


def test_portrait_needs_two_variables():
    with pytest.raises(ValueError, match="two variables"):
        cw.phase_portrait(cw.Squirrelpox())


def test_a_line_of_equilibria_is_drawn():
    def epidemic(t, V):
        S, I = V
        return [-0.002 * S * I, 0.002 * S * I - 0.5 * I]

    ax = cw.phase_portrait(epidemic, [(0, 800), (0, 400)], starts=[(762, 1)])
    orbit, line = (line.get_xydata() for line in ax.lines)
    assert orbit[orbit[:, 1].argmax(), 0] == pytest.approx(250, abs=10)
    assert line[:, 1] == pytest.approx(0, abs=1e-6) and np.ptp(line[:, 0]) > 700


def test_a_fast_models_orbit_is_right_with_the_default_step():
    ax = cw.phase_portrait(
        cw.Competition(60, 60, 10, 20, 0.25, 0.5), starts=[(1, 1)], tmax=2
    )
    np.testing.assert_allclose(ax.lines[0].get_xydata()[-1], [40 / 7, 120 / 7], 1e-5)
