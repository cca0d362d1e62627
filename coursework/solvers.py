"""Fixed-step solvers. Subclass one and write `F`; override `one_step` for a new method."""

import inspect
import math
import warnings
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import ArrayLike

from ._support import guards
from ._support.guards import Array

MAX_STEPS = 10_000_000
"""The most steps that one call of `iterate` will take."""


class _Solver:
    """The stepping loop and the history, shared by the scalar and the vector solvers."""

    t: float
    dt: float
    t_list: list[float]
    _symbol: str  # what the subclass calls its state: "N" or "V"

    @property
    def _state(self) -> Any:
        return getattr(self, self._symbol)

    @_state.setter
    def _state(self, value: Any) -> None:
        setattr(self, self._symbol, value)

    def __init_subclass__(cls) -> None:
        # Whatever `one_step` a student writes, F hands it numbers of the right shape.
        F = inspect.getattr_static(cls, "F", None)
        if inspect.isfunction(F) and not hasattr(F, "__wrapped__"):
            cls.F = guards.checked(F)  # type: ignore[attr-defined]

    def one_step(self) -> None:
        raise NotImplementedError

    def _start(self, state: Any, t0: float, dt: float) -> None:
        self.t, self.dt = guards.number("t0", t0), guards.positive("dt", dt)
        self._state = state
        self.t_list = [self.t]
        setattr(self, f"{self._symbol}_list", [self._copy(state)])

    @staticmethod
    def _copy(state: Any) -> Any:
        return float(state)

    def _record(self) -> None:
        if not self.t_list or self.t_list[-1] != self.t:
            self.t_list.append(self.t)
            getattr(self, f"{self._symbol}_list").append(self._copy(self._state))

    def _count_steps(self, tmax: float) -> int:
        if not hasattr(self, "t_list"):
            raise RuntimeError(
                "This solver has no starting values. Your __init__ must begin by passing "
                "them on, as in `super().__init__(N, t0, dt)`."
            )
        span, dt = guards.number("tmax", tmax) - self.t, guards.positive("dt", self.dt)
        round_off = 4 * math.ulp(max(abs(self.t), abs(tmax)))
        if span < -round_off:
            raise ValueError(
                f"tmax = {tmax} is before the solver's time, t = {self.t}. tmax is the "
                "time to stop at, not a duration. To start again, call reset."
            )
        steps = (span - round_off) / dt
        if steps > MAX_STEPS:
            raise ValueError(
                f"Reaching tmax = {tmax} with dt = {dt} takes {steps:.3g} steps, and the "
                f"limit is {MAX_STEPS:,}. Use a larger dt or an earlier tmax."
            )
        return max(1, math.ceil(steps - 1e-9)) if steps > 0 else 0

    def _advance(self, t: float, dt: float) -> bool:
        """Take a step of `dt` to time `t`. If it fails, leave the solver as it was."""
        before = self.t, self._state
        self.dt, self._state = dt, self._copy(self._state)
        finite = False
        try:
            self.one_step()
            if self.dt != dt:
                raise ValueError("one_step must leave dt alone: these steps are fixed.")
            self._state = self._copy(self._state)
            finite = bool(np.isfinite(self._state).all())
        except OverflowError:
            pass
        finally:
            self.t, self._state = (t, self._state) if finite else before
        return finite

    def _iterate(self, tmax: float, fig_dt: float) -> None:
        steps = self._count_steps(tmax)
        t0, dt = self.t, self.dt
        steps_per_record = max(1, guards.number("fig_dt", fig_dt) / dt)
        records = 1
        self._record()
        try:
            with np.errstate(all="ignore"):
                for n in range(1, steps + 1):
                    # Multiply, not add: summing dt would pile up round-off in t.
                    t, step = (t0 + n * dt, dt) if n < steps else (tmax, tmax - self.t)
                    if not self._advance(float(t), step):
                        warnings.warn(
                            f"Stopped at t = {self.t:.8g}: the next step overflows or is "
                            f"not a number. Either dt = {dt} is too long, or the model "
                            "itself runs away (a sign error, or a population below "
                            "zero). The history so far is kept.",
                            RuntimeWarning,
                            stacklevel=3,
                        )
                        break
                    if n >= records * steps_per_record - 1e-6:
                        self._record()
                        records += 1
        finally:
            self.dt = dt
            self._record()


def _plot(x: ArrayLike, y: ArrayLike, style: str, options: dict[str, Any]) -> None:
    (line,) = plt.plot(x, y, style)
    line.set(**options)  # afterwards, so that they override the style without a warning


def _missing_F(solver: _Solver) -> NotImplementedError:
    state = solver._symbol
    return NotImplementedError(
        f"{type(solver).__name__} has no equation yet. Write a subclass with a method "
        f"`def F(self, t, {state}):` (capital F, indented) that returns d{state}/dt."
    )


class ODE_Euler(_Solver):
    """Euler's method for one equation, dN/dt = F(t, N).

    Parameters
    ----------
    N : float
        The starting value.
    t0, dt : float
        The starting time and the step, in the time unit of F.

    Attributes
    ----------
    N, t : float
        Where the solver is now.
    N_list, t_list : list of float
        Where it has been, the start and the end included.

    Examples
    --------
    >>> class Decay(ODE_Euler):
    ...     def F(self, t, N):
    ...         return -N
    >>> decay = Decay(8, dt=0.5)
    >>> decay.iterate(1)
    >>> decay.t_list, decay.N_list
    ([0.0, 0.5, 1.0], [8.0, 4.0, 2.0])
    """

    N: float
    N_list: list[float]
    _symbol = "N"

    def __init__(self, N: float = 0, t0: float = 0, dt: float = 0.001) -> None:
        ODE_Euler.reset(self, N, t0, dt)

    def reset(self, N: float, t0: float = 0, dt: float = 0.001) -> None:
        """Start again from `N` at time `t0`, with a fresh history."""
        self._start(guards.number("N", N), t0, dt)

    def F(self, t: float, N: float) -> float:
        """Return dN/dt. Your subclass supplies this."""
        raise _missing_F(self)

    def one_step(self) -> None:
        """Move N and t on by one step of dt."""
        self.N = self.N + self.dt * self.F(self.t, self.N)
        self.t = self.t + self.dt

    def iterate(self, tmax: float) -> None:
        """Step until t is exactly `tmax`, recording every step.

        Stops early, with a RuntimeWarning, if N overflows or is not a number.
        """
        self._iterate(tmax, -1)

    def plot(self, style: str = "b-", **options: Any) -> None:
        """Add N against t to the current figure; `options` go to Matplotlib."""
        _plot(self.t_list, self.N_list, style, options)


class ODE_Euler_N(_Solver):
    """Euler's method for a system of equations, dV/dt = F(t, V).

    Parameters
    ----------
    V0 : sequence of float
        The starting value of each variable. It is copied, never changed.
    t0, dt : float
        The starting time and the step, in the time unit of F.

    Attributes
    ----------
    V : ndarray
    t : float
        Where the solver is now.
    V_list, t_list : list
        Where it has been, the start and the end included.

    Examples
    --------
    >>> class Spring(ODE_Euler_N):
    ...     def F(self, t, V):
    ...         u, v = V
    ...         return [v, -u]
    >>> spring = Spring([0, 1], dt=0.5)
    >>> spring.iterate(1)
    >>> spring.V.tolist()
    [1.0, 0.75]
    """

    V: Array
    V_list: list[Array]
    _symbol = "V"

    def __init__(self, V0: ArrayLike = (), t0: float = 0, dt: float = 0.001) -> None:
        ODE_Euler_N.reset(self, V0, t0, dt)

    @staticmethod
    def _copy(state: Any) -> Array:
        return np.array(state, dtype=float)

    def reset(self, V0: ArrayLike, t0: float = 0, dt: float = 0.001) -> None:
        """Start again from `V0` at time `t0`, with a fresh history."""
        self._start(guards.vector("V0", V0), t0, dt)

    def F(self, t: float, V: Array) -> Any:
        """Return dV/dt as a list, tuple or array. Your subclass supplies this."""
        raise _missing_F(self)

    def one_step(self) -> None:
        """Move V and t on by one step of dt."""
        self.V = self.V + self.dt * self.F(self.t, self.V)
        self.t = self.t + self.dt

    def iterate(self, tmax: float, fig_dt: float = -1) -> None:
        """Step until t is exactly `tmax`, recording a point every `fig_dt`.

        Every step is recorded if `fig_dt` is dt or less. Stops early, with a
        RuntimeWarning, if V overflows or is not a number.
        """
        if hasattr(self, "V") and len(self.V) == 0:
            raise ValueError("V0 is empty. Give starting values, as in reset([30, 4]).")
        self._iterate(tmax, fig_dt)

    def plot(self, i: int, j: int = 0, style: str = "k-", **options: Any) -> None:
        """Add component `i` (upwards) against `j` (across) to the current figure.

        Components count from 1, and 0 is time. `options` go to Matplotlib.
        """
        for k in (i, j):
            if not isinstance(k, int | np.integer) or not 0 <= k <= len(self.V):
                raise ValueError(
                    f"There is no component {k!r}. Use 0 for time, or 1 to "
                    f"{len(self.V)} for a variable, as in plot(1, 0, 'b-')."
                )
        columns = np.column_stack([self.t_list, self.V_list]).T
        _plot(columns[j], columns[i], style, options)


class ODE_RK4(ODE_Euler_N):
    """The classical fourth-order Runge-Kutta method; otherwise as `ODE_Euler_N`.

    Examples
    --------
    >>> class Growth(ODE_RK4):
    ...     def F(self, t, V):
    ...         return V
    >>> growth = Growth([1], dt=0.1)
    >>> growth.iterate(1)
    >>> print(f"{growth.V[0]:.5f}")
    2.71828
    """

    def one_step(self) -> None:
        """Move V and t on by dt, along a weighted mean of four slopes."""
        t, V, dt = self.t, self.V, self.dt
        k1 = self.F(t, V)
        k2 = self.F(t + dt / 2, V + dt / 2 * k1)
        k3 = self.F(t + dt / 2, V + dt / 2 * k2)
        k4 = self.F(t + dt, V + dt * k3)
        self.V = V + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
        self.t = t + dt
