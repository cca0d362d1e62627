"""Fixed-step solvers. Subclass one and write `F`; override `one_step` for a new method.

Read `ODE_Euler` first: it is lesson 01's class. `Run`, in _support/run.py, lists the times
to step to, and stops at an overflow. `Guarded`, in _support/solver_guards.py, checks what
your F returns.
"""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import ArrayLike

from ._support import Array, guards
from ._support.run import MAX_STEPS as MAX_STEPS
from ._support.run import Run
from ._support.solver_guards import Guarded


class ODE_Euler(Guarded):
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

    _symbol = "N"  # tells the guards what the state is called

    def __init__(self, N: float = 0, t0: float = 0, dt: float = 0.001) -> None:
        ODE_Euler.reset(self, N, t0, dt)  # a subclass's own reset may take other things

    def reset(self, N: float, t0: float = 0, dt: float = 0.001) -> None:
        """Start again from `N` at time `t0`, with a fresh history."""
        self.N = guards.number("N", N)
        self.t, self.dt = guards.number("t0", t0), guards.positive("dt", dt)
        self.N_list, self.t_list = [self.N], [self.t]

    def F(self, t: float, N: float) -> float:
        """Return dN/dt. Your subclass supplies this."""
        raise self._no_equation()

    def one_step(self) -> None:
        """Move N and t on by one step of dt."""
        self.N = self.N + self.dt * self.F(self.t, self.N)
        self.t = self.t + self.dt

    def iterate(self, tmax: float) -> None:
        """Step until t is exactly `tmax`, recording every step.

        Stops early, with a RuntimeWarning, if N overflows or is not a number.
        """
        with Run(self, tmax) as run:
            # The times are t + dt, t + 2 dt, ... and lastly tmax, by a shorter dt if need be.
            for t in run.times():
                self.one_step()
                self.t = t  # the same, but for round-off
                self.N_list.append(self.N)
                self.t_list.append(self.t)

    def plot(self, style: str = "b-", **options: Any) -> None:
        """Add N against t to the current figure; `options` go to Matplotlib."""
        plt.plot(self.t_list, self.N_list, style)[0].set(**options)


class ODE_Euler_N(Guarded):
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

    _symbol = "V"

    def __init__(self, V0: ArrayLike = (), t0: float = 0, dt: float = 0.001) -> None:
        ODE_Euler_N.reset(self, V0, t0, dt)

    def reset(self, V0: ArrayLike, t0: float = 0, dt: float = 0.001) -> None:
        """Start again from `V0` at time `t0`, with a fresh history."""
        self.V = guards.vector("V0", V0)
        self.t, self.dt = guards.number("t0", t0), guards.positive("dt", dt)
        self.V_list, self.t_list = [self.V.copy()], [self.t]

    def F(self, t: float, V: Array) -> Any:
        """Return dV/dt as a list, tuple or array. Your subclass supplies this."""
        raise self._no_equation()

    def one_step(self) -> None:
        """Move V and t on by one step of dt."""
        self.V = self.V + self.dt * np.asarray(self.F(self.t, self.V))
        self.t = self.t + self.dt

    def iterate(self, tmax: float, fig_dt: float = -1) -> None:
        """Step until t is exactly `tmax`, recording a point every `fig_dt`.

        Every step is recorded if `fig_dt` is dt or less. Stops early, with a
        RuntimeWarning, if V overflows or is not a number. `Run` sees that the last point
        is recorded, even if it falls between two of these.
        """
        with Run(self, tmax) as run:
            steps_per_point = max(1, guards.number("fig_dt", fig_dt) / self.dt)
            next_point = steps_per_point
            for steps, t in enumerate(run.times(), 1):
                self.one_step()
                self.t = t
                if steps >= next_point - 1e-6:  # allowing for round-off
                    self.V_list.append(np.array(self.V))
                    self.t_list.append(self.t)
                    next_point += steps_per_point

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
        plt.plot(columns[j], columns[i], style)[0].set(**options)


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
        k1 = np.asarray(self.F(t, V))
        k2 = np.asarray(self.F(t + dt / 2, V + dt / 2 * k1))
        k3 = np.asarray(self.F(t + dt / 2, V + dt / 2 * k2))
        k4 = np.asarray(self.F(t + dt, V + dt * k3))
        self.V = V + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
        self.t = t + dt
