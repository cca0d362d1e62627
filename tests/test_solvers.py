"""The stepping contract, and accuracy against exact solutions."""

import functools
import math

import matplotlib.pyplot as plt
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coursework import ODE_RK4, LotkaVolterra, ODE_Euler, ODE_Euler_N, solve

seeded = settings(derandomize=True, database=None, deadline=None)


def solver(base, F, *args, **kwargs):
    return type("Solver", (base,), {"F": lambda self, t, V: F(t, V)})(*args, **kwargs)


def spring(t, V):
    return V[1], -V[0]


@seeded
@given(
    t0=st.sampled_from([0, 1930, -7.3, 1e6]),
    dt=st.sampled_from([0.1, 0.01, 0.3, 1 / 3, 7, 1e-4]),
    steps=st.integers(0, 200),
    extra=st.sampled_from([0, 0.001, 0.5, 0.999]),
)
def test_lands_on_tmax_with_no_sliver_of_a_step(t0, dt, steps, extra):
    tmax = t0 + (steps + extra) * dt
    clock = solver(ODE_Euler, lambda t, N: 1, 0, t0, dt)
    clock.iterate(tmax)
    assert (clock.t_list[0], clock.t_list[-1], clock.t, clock.dt) == (t0, tmax, tmax, dt)
    assert len(clock.N_list) == len(clock.t_list) == steps + (extra > 0) + 1
    assert math.isclose(clock.N, tmax - t0, abs_tol=1e-8)


@seeded
@given(st.sampled_from([ODE_Euler_N, ODE_RK4]), st.integers(0, 50), st.floats(-1, 9))
def test_pausing_and_thinning_change_no_value(base, pause, fig_dt):
    whole, parts = (solver(base, spring, [0, 1], 0, 0.1) for _ in range(2))
    whole.iterate(5)
    parts.iterate(pause / 10, fig_dt)
    parts.iterate(5, fig_dt)
    assert parts.t_list[0] == 0 and parts.t_list[-1] == 5 and min(np.diff(parts.t_list)) > 0
    assert len(parts.t_list) <= 5 / max(fig_dt, 0.1) + 3
    for t, V in zip(parts.t_list, parts.V_list, strict=True):
        np.testing.assert_allclose(V, whole.V_list[round(t * 10)], atol=1e-12)


def test_fig_dt_keeps_evenly_spaced_points():
    run = solver(ODE_Euler_N, spring, [0, 1], 1930, 0.001)
    run.iterate(1931, fig_dt=0.1)
    np.testing.assert_allclose(run.t_list, np.linspace(1930, 1931, 11), rtol=1e-14)


@pytest.mark.parametrize(("base", "order"), [(ODE_Euler_N, 1), (ODE_RK4, 4)])
def test_observed_order_when_time_matters(base, order):
    errors = []
    for dt in (0.02, 0.01):
        run = solver(base, lambda t, V: V * math.cos(t), [1], 0, dt)
        run.iterate(2)
        errors.append(abs(run.V[0] - math.exp(math.sin(2))))
    assert math.log2(errors[0] / errors[1]) == pytest.approx(order, abs=0.05)


def test_euler_decay_is_a_geometric_series():
    run = solver(ODE_Euler, lambda t, N: -0.5 * N, 0.01, dt=0.01)
    run.iterate(10)
    np.testing.assert_allclose(run.N_list, 0.01 * 0.995 ** np.arange(1001))


class InPlace(ODE_Euler_N):
    """A student's class: its own __init__, a list from F, and a step that uses +=."""

    def __init__(self, V0, rate):
        super().__init__(V0, 0, 0.5)
        self.rate = rate

    def F(self, t, V):
        return [self.rate * V[0], 0]

    def one_step(self):
        self.V += self.dt * self.F(self.t, self.V)
        self.t += self.dt


@pytest.mark.parametrize("dtype", [int, float])
def test_nothing_is_aliased(dtype):
    V0 = np.array([1, 7], dtype)
    run = InPlace(V0, rate=2)
    earlier = run.V
    run.iterate(1)
    run.V[0] = -1
    assert V0.tolist() == earlier.tolist() == [1, 7]
    assert np.array(run.V_list).tolist() == [[1, 7], [2, 7], [4, 7]]


def test_rk4_survives_an_F_that_reuses_its_array():
    out = np.zeros(1)
    run = solver(ODE_RK4, lambda t, V: np.negative(V, out=out), [1], dt=0.1)
    run.iterate(1)
    assert run.V[0] == pytest.approx(1 / math.e, rel=1e-5)


def test_reset_starts_a_new_history():
    run = solver(ODE_Euler, lambda t, N: 1, 0, dt=1)
    run.iterate(2)
    old = run.N_list
    run.reset(5, 10, 0.5)
    run.iterate(11)
    assert (old, run.N_list, run.t_list) == ([0, 1, 2], [5, 5.5, 6], [10, 10.5, 11])


@pytest.mark.parametrize(
    ("base", "F"),
    [
        (ODE_Euler, lambda t, N: N**2),
        (ODE_Euler, lambda t, N: N * N),
        (ODE_Euler, lambda t, N: -1 - N**0.5),
        (ODE_Euler_N, lambda t, V: np.log(V) - 1),
        (ODE_RK4, lambda t, V: V**2),
    ],
)
def test_runaway_stops_with_one_warning_and_a_finite_history(base, F):
    run = solver(base, F, 1, dt=0.01)
    with pytest.warns(RuntimeWarning, match="too long") as caught:
        run.iterate(10)
    assert len(caught) == 1 and f"t = {run.t:.8g}" in str(caught[0].message)
    assert 0 < run.t == run.t_list[-1] < 10
    assert np.isfinite(run.N_list if base is ODE_Euler else run.V_list).all()


def test_an_error_in_F_keeps_the_run_so_far():
    run = solver(ODE_Euler_N, lambda t, V: [1 / (t - 2)], [0], dt=1)
    with pytest.raises(ZeroDivisionError):
        run.iterate(2.5, fig_dt=10)
    assert (run.t_list, run.dt, run.V.tolist()) == ([0, 2], 1, [-1.5])


class NoSuper(ODE_Euler):
    def __init__(self):
        self.R = 1


class NoSelf(ODE_Euler):
    def F(t, N):
        return N


@pytest.mark.parametrize(
    ("make", "tmax", "advice"),
    [
        (lambda: ODE_Euler(1), 1, r"def F\(self, t, N\)"),
        (lambda: ODE_RK4([1]), 1, r"def F\(self, t, V\)"),
        (lambda: NoSelf(1), 1, r"def F\(self, t, N\)"),
        (NoSuper, 1, r"super\(\).__init__"),
        (lambda: solver(ODE_Euler, lambda t, N: None, 1), 1, "return"),
        (lambda: solver(ODE_Euler, lambda t, N: [1, 2], 1), 1, "one rate for each"),
        (lambda: solver(ODE_RK4, lambda t, V: 1.0, [1, 2]), 1, "length 2"),
        (lambda: solver(ODE_RK4, lambda t, V: [1, None], [1, 2]), 1, "must return numbers"),
        (lambda: solver(ODE_RK4, spring), 1, "V0 is empty"),
        (lambda: ODE_Euler([1, 2]), 1, "single number"),
        (lambda: ODE_Euler_N([1, math.nan]), 1, "finite numbers"),
        (lambda: ODE_Euler(1, dt=0), 1, "dt must be greater than zero"),
        (lambda: ODE_Euler_N([1], dt=-1), 1, "dt must be greater than zero"),
        (lambda: ODE_Euler(1, t0=1930), 50, "not a duration"),
        (lambda: ODE_Euler(1), math.inf, "finite"),
        (lambda: ODE_Euler(1, dt=1e-9), 100, "limit is 10,000,000"),
    ],
)
def test_mistakes_get_advice(make, tmax, advice):
    with pytest.raises((TypeError, ValueError, RuntimeError), match=advice):
        make().iterate(tmax)


def test_plots_overlay_and_count_components_from_one():
    plt.switch_backend("agg")
    run = InPlace([1, 7], rate=2)
    run.iterate(0.5)
    run.plot(1)
    run.plot(2, 1, "r--", color="blue")
    solver(ODE_Euler, spring, 3, 9).plot()
    lines = plt.gca().lines
    plt.close()
    drawn = [line.get_xydata().tolist() for line in lines]
    assert drawn == [[[0, 1], [0.5, 2]], [[1, 7], [2, 7]], [[9, 3]]]
    assert (lines[1].get_color(), lines[1].get_linestyle()) == ("blue", "--")
    with pytest.raises(ValueError, match="1 to 2"):
        run.plot(3)


def test_an_F_that_writes_into_its_argument_does_no_harm():
    def careless(t, V):
        V *= -1
        return V

    class Careless(ODE_RK4):
        def F(self, t, V):
            return careless(t, V)

    solver = Careless([1], dt=0.01)
    solver.iterate(1)
    ends = [solver.V[0], solve(careless, [1], 1).iloc[-1, 0]]
    assert ends == pytest.approx([np.exp(-1)] * 2)


def test_F_can_be_called_on_other_things_as_python_allows():
    times = np.linspace(0, 1, 5)
    stock = solver(ODE_Euler, lambda t, N: N * (1 - N) - np.cos(t), 0.5)
    np.testing.assert_allclose(stock.F(times, 0.5), 0.25 - np.cos(times))
    assert solver(ODE_Euler, lambda t, N: 3).F(0, times) == 3
    pair = solver(ODE_RK4, lambda t, V: [V[1] * t, -V[0]], [1, 2])
    assert pair.F(times, pair.V)[0].tolist() == (2 * times).tolist()
    assert pair.F(1, np.ones((2, 3, 4))).shape == (2, 3, 4)
    assert (2 * pair.F(t=1, V=[1, 2])).tolist() == [4, -2]


def kinds_of_F(base, f):
    """Solvers whose F is f(t, V), attached in each way that Python allows."""

    def method(self, t, V):
        return f(t, V)

    def made(**body):
        return type("Solver", (base,), body)([0, 1], dt=0.01)

    on_object, on_class = made(), made()
    on_object.F, type(on_class).F = f, method
    disguised = functools.wraps(LotkaVolterra.F)(lambda *args: method(*args))
    ways = [
        disguised,
        staticmethod(f),
        classmethod(method),
        functools.partialmethod(method),
    ]
    return [on_object, on_class, *(made(F=F) for F in ways)]


class Midpoint(ODE_Euler_N):
    def one_step(self):
        k1 = self.F(self.t, self.V)
        self.V = self.V + self.dt * self.F(self.t + self.dt / 2, self.V + self.dt / 2 * k1)
        self.t += self.dt


@pytest.mark.parametrize("base", [ODE_RK4, Midpoint])
def test_every_kind_of_F_steps_and_gets_help(base):
    for run in kinds_of_F(base, spring):
        own = vars(run).get("F")
        run.iterate(1)
        assert [*run.V] == pytest.approx([math.sin(1), math.cos(1)], abs=1e-4)
        assert vars(run).get("F") is own
    for f, advice in [
        (lambda t, V: None, "returned nothing"),
        (lambda t, V: 1.0, "length 2"),
    ]:
        for run in kinds_of_F(base, f):
            with pytest.raises((TypeError, ValueError), match=advice):
                run.iterate(1)


def test_one_step_alone_takes_a_list_from_every_kind_of_F():
    for run in kinds_of_F(ODE_Euler_N, spring):
        run.one_step()
        assert run.V.tolist() == [0.01, 1]


def test_a_one_step_that_changes_dt_is_refused_and_undone():
    class Shrinking(Midpoint):
        def one_step(self):
            super().one_step()
            self.dt /= 2

    run = solver(Shrinking, spring, [0, 1], dt=0.1)
    with pytest.raises(ValueError, match="leave dt alone"):
        run.iterate(1)
    assert (run.t_list, run.dt, run.V.tolist()) == ([0], 0.1, [0, 1])
