"""Put any model together with any solver class."""

from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from ._support import guards
from ._support.guards import Array
from .models import Model, check_flow, variables_of
from .solvers import ODE_RK4, ODE_Euler, ODE_Euler_N


def solve(
    model: Model,
    V0: ArrayLike,
    tmax: float,
    *,
    t0: float = 0,
    dt: float = 0.01,
    method: type[ODE_Euler_N] | type[ODE_Euler] = ODE_RK4,
) -> pd.DataFrame:
    """Solve dV/dt = model(t, V) from `V0` at time `t0` until time `tmax`.

    Parameters
    ----------
    model : callable
        A model such as ``Logistic(0.5, 100)``, or any function of t and V.
    V0 : float or sequence of float
        The starting value of each variable.
    tmax, t0, dt : float
        The end, the start and the step, in the model's unit of time.
    method : class
        `ODE_RK4`, `ODE_Euler_N`, or a subclass with a `one_step` of your own.

    Returns
    -------
    DataFrame
        A row for each step, indexed by time, and a column for each variable.

    Examples
    --------
    >>> from coursework import Logistic
    >>> run = solve(Logistic(r=1, K=100), 10, 5)
    >>> print(f"{run['N'].loc[5]:.2f}")
    94.28
    """
    start = guards.vector("V0", V0)
    names = variables_of(model, len(start))
    check_flow(model)
    if method is ODE_Euler:
        method = ODE_Euler_N
    if not (isinstance(method, type) and issubclass(method, ODE_Euler_N)):
        raise TypeError(
            "method must be a class such as ODE_RK4 or ODE_Euler_N, with no quotes or "
            f"brackets, but it is {method!r}."
        )

    class Solver(method):  # type: ignore[valid-type, misc]
        @staticmethod
        def F(t: float, V: Array) -> Any:
            return guards.rates(model(t, V.copy()), V, "The model")

    if guards.number("tmax", tmax) < guards.number("t0", t0):
        raise ValueError(
            f"tmax = {tmax} is before t0 = {t0}. tmax is the time to stop at, not a duration."
        )
    solver = Solver(start, t0, dt)
    solver.iterate(tmax)
    # Tidy the times between the ends, so that run.loc[0.3] finds the row at 3 * 0.1.
    times = solver.t_list
    times[1:-1] = [float(f"{t:.14g}") for t in times[1:-1]]
    return pd.DataFrame(solver.V_list, pd.Index(times, name="t"), list(names))
