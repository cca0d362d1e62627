"""The reference subclasses against values computed independently with SciPy."""

import numpy as np
import pytest
from figures import about

import coursework as cw


def fished(stock, Y, tmax):
    stock.set_Y(Y)
    stock.iterate(tmax)
    return np.array(stock.N_list)


def test_unfished_stock_is_logistic():
    stock = cw.Schaefer(0.1, dt=0.01)
    N = fished(stock, 0, 20)
    np.testing.assert_allclose(N, 1 / (1 + 9 * np.exp(-np.array(stock.t_list))), atol=2e-3)


def test_stock_holds_at_the_unstable_root_and_passes_zero_above_it():
    assert set(fished(cw.Schaefer(0.25, dt=0.01), 0.1875, 50)) == {0.25}
    N = fished(cw.Schaefer(0.25, dt=1e-4), 0.2, 5)
    assert np.argmax(N < 0) * 1e-4 == about("4.304")


def test_seasonal_limit():
    assert fished(cw.SchaeferPeriodic(0.25), 0.1882, 50).min() > 0
    with pytest.warns(RuntimeWarning):
        assert fished(cw.SchaeferPeriodic(0.25), 0.1883, 50).min() < 0


def test_the_seasons_can_be_plotted():
    stock = cw.SchaeferPeriodic()
    stock.set_Y(0.1)
    assert [*stock.F(np.array([0, 0.5]), 0.5)] == pytest.approx([0.25, 0.05])


def test_ten_years_in_the_reserve():
    run = cw.LotkaVolterraRK4([1, 0.02])
    run.set_K(0.2)
    run.iterate(5)
    assert [*run.V] == about("0.0474711 5.152480")


def test_error_table():
    def end(solver_class, dt):
        run = solver_class([0.1, 0.1], dt=dt)
        run.iterate(1)
        return run.V

    reference = end(cw.LotkaVolterraRK4, 1e-3)
    assert [*reference] == about("0.254223464 0.043367834")
    for dt, rk4, euler in [
        (0.2, "2.011e-6", "2.012e-2"),
        (0.1, "1.359e-7", "1.078e-2"),
        (0.05, "8.83e-9", "5.593e-3"),
        (0.02, "2.31e-10", "2.290e-3"),
        (0.01, "1.46e-11", "1.154e-3"),
    ]:
        for solver_class, error in [(cw.LotkaVolterraRK4, rk4), (cw.LotkaVolterra, euler)]:
            found = np.linalg.norm(end(solver_class, dt) - reference)
            assert found == about(error)
