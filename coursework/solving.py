"""Put any model together with any method."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import integrate

from ._support import Array, guards
from ._support.step_check import Default, checked_run, tiny
from .models import Model, check_flow, variables_of
from .solvers import ODE_RK4, ODE_Euler, ODE_Euler_N

SCIPY_METHODS = ("LSODA", "BDF", "Radau", "RK45", "RK23", "DOP853")
_MOST_CALLS = 20_000  # of the model, for SciPy to cross one dt


def solve(
    model: Model,
    V0: ArrayLike,
    tmax: float,
    *,
    t0: float = 0,
    dt: float = Default(0.01),
    method: type[ODE_Euler_N] | type[ODE_Euler] | str = ODE_RK4,
) -> pd.DataFrame:
    """Solve dV/dt = model(t, V) from `V0` at time `t0` until time `tmax`.

    Parameters
    ----------
    model : callable
        A model such as ``Logistic(0.5, 100)``, or any function of t and V.
    V0 : float or sequence of float
        The starting value of each variable.
    tmax, t0, dt : float
        The end, the start and the step, in the model's unit of time. A `dt` of your own
        is taken as it is. The default is checked against SciPy, whose solution takes the
        place of an `ODE_RK4` one that fails the check. If in doubt, this warns.
    method : class or str
        `ODE_RK4`, `ODE_Euler_N`, a subclass with a `one_step` of your own, or the name
        of one of SciPy's methods, such as "LSODA" for a stiff model.

    Returns
    -------
    DataFrame
        A row every `dt`, indexed by time, and a column for each variable. The last step
        may be shorter. After an overflow it warns, and the table ends there.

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
    if guards.number("tmax", tmax) < guards.number("t0", t0):
        raise ValueError(
            f"tmax = {tmax} is before t0 = {t0}. tmax is the time to stop at, not a duration."
        )

    def run(method: Any) -> Any:
        """Do as in lesson 04: subclass a solver, give it an F, and iterate."""

        class Solver(_solver_class(method, tmax)):  # type: ignore[misc]
            _source = "The model"

            def F(self, t: float, V: Array) -> Any:
                return model(t, V)

        solver = Solver(start, t0, dt)
        solver.iterate(tmax)
        return solver

    # SciPy's methods control their own error, and a step that the caller chose is trusted.
    if isinstance(dt, Default) and not isinstance(method, str) and tmax > t0:
        solver = checked_run(run, method, may_replace=method is ODE_RK4)
    else:
        solver = run(method)
    # Tidy the times between the ends, so that run.loc[0.3] finds the row at 3 * 0.1.
    times = solver.t_list
    times[1:-1] = [float(f"{t:.14g}") for t in times[1:-1]]
    return pd.DataFrame(np.array(solver.V_list), pd.Index(times, name="t"), list(names))


def _solver_class(method: Any, tmax: float) -> Any:
    """Return the solver class that `method` stands for."""
    if method is ODE_Euler:
        return ODE_Euler_N  # here even one equation is a system
    if isinstance(method, type) and issubclass(method, ODE_Euler_N):
        return method
    for name in SCIPY_METHODS:
        if name.lower() == str(method).lower():
            return _scipy_solver(getattr(integrate, name), tmax)
    raise TypeError(
        "method must be a class such as ODE_RK4 or ODE_Euler_N, with no quotes or "
        f"brackets, or one of SciPy's {SCIPY_METHODS}, but it is {method!r}."
    )


def _scipy_solver(scipy_method: Any, tmax: float) -> type[ODE_Euler_N]:
    """Make one of SciPy's methods into a solver class like ours."""

    class SciPy(ODE_Euler_N):
        """Cross each dt in as many steps as SciPy needs to hold its error down."""

        stepper: Any = None  # SciPy's own solver, which may be a little ahead of self.t
        _trouble = (  # the middle of `iterate`'s warning, which goes on "or the model ..."
            "SciPy cannot go on. Either a rate jumps (try RK4, with a dt of your own)"
        )

        def finite_F(self, t: float, V: Array) -> Array:
            rates = self.F(t, V)
            if not np.isfinite(rates).all():
                raise OverflowError  # `iterate` then stops, with its warning
            return np.where(abs(rates) > 1e-200, rates, 0)  # LSODA chokes on less

        def one_step(self) -> None:
            if self.stepper is None:
                limits = {"max_step": self.dt, "rtol": 1e-8, "atol": tiny(self.V)}
                self.stepper = scipy_method(self.finite_F, self.t, self.V, tmax, **limits)
            self.t = min(self.t + self.dt, tmax)
            calls_before = self.stepper.nfev
            while self.stepper.t < self.t:
                failure = self.stepper.step()
                if failure or self.stepper.nfev - calls_before > _MOST_CALLS:
                    raise OverflowError  # it has given up, or is getting nowhere
            self.V = self.stepper.dense_output()(self.t)  # interpolate back to self.t

    return SciPy
