"""`solve`: a step that nobody chose gives the right answer, or a warning."""

import math

import numpy as np
import pytest

import coursework as cw

pytestmark = pytest.mark.filterwarnings("error")


def chemostat(t, V):
    """Cells eat all of their food, and turn half of it into cells."""
    return np.array([-2, 1]) * V[0] / (0.02 + V[0]) * V[1]


def robertson(t, V):
    x, y, z = V
    slow, fast = 0.04 * x - 1e4 * y * z, 3e7 * y**2
    return [-slow, slow - fast, fast]


def gompertz(t, V):
    return [-900 * V[0] * math.log(V[0] / 50)]  # too long a step makes math.log raise


@pytest.mark.parametrize("options", [{}, {"method": "LSODA"}, {"method": "bdf"}], ids=str)
@pytest.mark.parametrize(
    ("model", "V0", "tmax", "end"),
    [
        (chemostat, [10, 0.1], 10, [0, 5.1]),
        (cw.Logistic(300, 100), 1, 2, [100]),
        (cw.Logistic(3000, 100), 1, 0.002, [100 / (1 + 99 * math.exp(-6))]),
        (lambda t, V: -300 * np.cos(np.pi * t) * V, 1, 1, [1]),  # by way of 1e-41
        (lambda t, V: [10.0 * (t >= 1)], 0, 3, [20]),
        (lambda t, V: [V[1], 1 - V[0] - V[1]], [0, 1], 80, [1, 0]),  # round-off, at last
        (gompertz, 500, 1, [50]),
        (robertson, [1, 0, 0], 4, [0.905519, 2.24048e-5, 0.094459]),
    ],
)
def test_fast_models_end_in_the_right_place(model, V0, tmax, end, options):
    run = cw.solve(model, V0, tmax, **options)
    assert [*run.loc[tmax]] == pytest.approx(end, rel=1e-4, abs=1e-9)
    assert len(run) == math.ceil(tmax * 100) + 1


@pytest.mark.parametrize("method", ["RK45", "RK23", "DOP853", "Radau", "BDF", "LSODA"])
def test_scipys_methods_fill_the_same_rows(method):
    run = cw.solve(cw.Logistic(1, 100), 10, 1935.1, t0=1930, dt=0.25, method=method)
    assert [*run.index] == [*np.arange(1930, 1935.1, 0.25), 1935.1]
    np.testing.assert_allclose(run["N"], 100 / (1 + 9 * np.exp(1930 - run.index)), 1e-6)


def test_a_sound_default_run_is_plain_rk4():
    def trapped(t, V):  # for a week, which an adaptive solver may step over
        return V * (1 - V) - np.exp(-(((t - 15) / 0.02) ** 2))

    for model, V0 in [(cw.Squirrelpox(), [0, 2, 0, 60, 0]), (trapped, 1)]:
        assert cw.solve(model, V0, 20).equals(cw.solve(model, V0, 20, dt=0.01))


def test_a_chosen_step_is_taken_at_its_word():
    run = cw.solve(cw.Logistic(300, 100), 1, 10, dt=0.01)
    assert run["N"].iloc[-1] < 90


def lorenz(t, V):
    x, y, z = V
    return [10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z]


@pytest.mark.parametrize(
    ("model", "V0", "options", "advice"),
    [
        (lorenz, [1, 1, 1], {}, "halve"),
        (cw.Logistic(5, 100), 1, {"method": cw.ODE_Euler}, 'method="LSODA"'),
        (lambda t, V: V**2, 1, {}, "Stopped at t = 1"),
        (lambda t, V: V**2, 1, {"method": "LSODA"}, "Stopped at t = (1|0.99)"),
        (lambda t, V: V - 2 * (V > 1), 0.5, {"method": "LSODA"}, "a rate jumps"),
        (lambda t, V: V * np.nan, 1, {"method": "RK45"}, "Stopped at t = 0"),
    ],
)
def test_what_cannot_be_put_right_gets_one_warning(model, V0, options, advice):
    with pytest.warns(RuntimeWarning, match=advice) as caught:
        run = cw.solve(model, V0, 60, **options)
    assert len(caught) == 1 and np.isfinite(run.to_numpy()).all()


def test_a_fault_in_the_model_is_not_swallowed():
    with pytest.raises(IndexError):
        cw.solve(lambda t, V: [V[1]], 1, 1)
