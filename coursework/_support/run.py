"""One call of a solver's `iterate`: the times to step to, and what to do if a step fails.

A loop such as `while t < tmax: one_step()` would nearly do. `Run` mends its three faults.

1. Ten steps of 0.1 add up to just under 1, so that loop takes an eleventh. `Run` counts the
   steps beforehand, and shortens the last one to land on `tmax`.
2. After an overflow, that loop fills the history with inf and NaN. `Run` stops, and warns.
3. An error in the middle of a step leaves the solver half moved. `Run` undoes that step.
"""

import contextlib
import warnings
from collections.abc import Iterator
from math import ceil, isfinite, ulp
from typing import Any

import numpy as np

from . import guards
from .guards import FLOAT, Array

MAX_STEPS = 10_000_000
"""The most steps that one call of `iterate` will take."""

STOPPED = "Stopped at t"
"""How the warning of an overflow begins."""

_SLIVER = 1e-9  # a remainder of less than this share of dt gets no step of its own
_FEW_VARIABLES = 50  # for fewer, Python adds the numbers up faster than NumPy tests them


class Run:
    """One call of `iterate`, used like this:

        with Run(solver, tmax) as run:
            for t in run.times():
                ...  # take one step, and record it

    However the `with` block ends, the solver is left at the end of its last good step, with
    the `dt` that it had, and its history ends there too.
    """

    def __init__(self, solver: Any, tmax: float) -> None:
        _require_a_start(solver)
        self.solver = solver
        self.steps = _count_steps(solver.t, tmax, solver.dt)
        self.tmax = float(tmax)
        self.dt = solver.dt
        self.scalar = solver._symbol == "N"  # one equation, and not a system
        self.history = solver.N_list if self.scalar else solver.V_list
        # The time and the state at the end of the last good step, or else at the start
        self.last_good = solver.t, getattr(solver, solver._symbol)

    def __enter__(self) -> "Run":
        # A student may have set t or N by hand since the last run, so record the start.
        self._settle_at_last_good()
        self.cleanup = contextlib.ExitStack()
        self.cleanup.enter_context(self.solver._any_F_checked())
        self.cleanup.enter_context(
            np.errstate(all="ignore")
        )  # our one warning replaces NumPy's
        return self

    def times(self) -> Iterator[float]:
        """Yield the time at which each step is to end.

        The caller takes the step while this waits at `yield`, so the lines after it inspect
        a step that has just been taken.
        """
        solver = self.solver
        t0, dt = float(solver.t), float(self.dt)
        finite_state = self._finite_N if self.scalar else self._finite_V
        for n in range(1, self.steps + 1):
            if n < self.steps:
                t = t0 + n * dt  # adding dt again and again would pile up round-off
            else:
                t = self.tmax
                solver.dt = dt = self.tmax - solver.t
            yield t
            if solver.dt != dt:
                raise ValueError("one_step must leave dt alone: these steps are fixed.")
            self.last_good = t, finite_state()

    def __exit__(self, kind: Any, error: BaseException | None, traceback: Any) -> bool:
        """Tidy up. An overflow becomes a warning, and any other error goes on its way."""
        self.cleanup.close()
        self._forget_failed_step()
        self._settle_at_last_good()
        if not isinstance(error, OverflowError):
            return False
        trouble = self.solver._trouble.format(self.dt)
        warnings.warn(
            f"{STOPPED} = {self.solver.t:.8g}: {trouble}, or the model itself runs away (a "
            "sign error, or a population below zero). The history so far is kept.",
            RuntimeWarning,
            stacklevel=3,  # the line that called iterate
        )
        return True

    def _finite_N(self) -> float:
        """Return the solver's N. Raise OverflowError if it is inf or NaN.

        If F gave one of NumPy's numbers, N and its record are first made plain floats.
        """
        N = self.solver.N
        if type(N) is not float:
            N = float(N)
            self.solver.N = self.history[-1] = N
        if not isfinite(N):
            raise OverflowError
        return N

    def _finite_V(self) -> Array:
        """Return the solver's V. Raise OverflowError if it holds an inf or a NaN.

        The solver goes on with a copy, so that a `one_step` with `self.V += ...` in it
        cannot spoil the state that we may have to return to.
        """
        V: Array = np.asarray(self.solver.V, FLOAT)
        self.solver.V = V.copy()
        if V.size < _FEW_VARIABLES and isfinite(sum(V.tolist())):
            return V  # a finite sum has no inf or NaN in it
        if not np.isfinite(V).all():
            raise OverflowError
        return V

    def _forget_failed_step(self) -> None:
        """Drop a step from the history, if it was recorded and then found to be bad."""
        t_list = self.solver.t_list
        last_good_time, _ = self.last_good
        good = len(t_list) - 1 if t_list[-1] > last_good_time else len(t_list)
        del t_list[good:]
        del self.history[good:]

    def _settle_at_last_good(self) -> None:
        """Put the solver at its last good point, and see that the history ends there."""
        solver = self.solver
        t, state = self.last_good
        solver.t, solver.dt = t, self.dt
        setattr(solver, solver._symbol, self._copy_of(state))
        if not solver.t_list or solver.t_list[-1] != t:
            self.history.append(self._copy_of(state))
            solver.t_list.append(t)

    def _copy_of(self, state: Any) -> float | Array:
        return float(state) if self.scalar else np.array(state, dtype=float)


def _require_a_start(solver: Any) -> None:
    if not hasattr(solver, "t_list"):
        raise RuntimeError(
            "This solver has no starting values. Your __init__ must begin by passing "
            "them on, as in `super().__init__(N, t0, dt)`."
        )
    if solver._symbol == "V" and np.size(solver.V) == 0:
        raise ValueError("V0 is empty. Give starting values, as in reset([30, 4]).")


def _count_steps(t: float, tmax: float, dt: float) -> int:
    """Count the steps from `t` to `tmax`, of which the last may be short.

    Examples
    --------
    >>> _count_steps(1930, 1931, 0.1), _count_steps(0, 1.05, 0.1), _count_steps(5, 5, 0.1)
    (10, 11, 0)
    """
    span = guards.number("tmax", tmax) - t
    dt = guards.positive("dt", dt)
    # An ulp is the gap between one float and the next, and is wider near 1930 than near 0.
    round_off = 4 * ulp(max(abs(t), abs(tmax)))
    if span < -round_off:
        raise ValueError(
            f"tmax = {tmax} is before the solver's time, t = {t}. tmax is the "
            "time to stop at, not a duration. To start again, call reset."
        )
    steps = (span - round_off) / dt
    if steps > MAX_STEPS:
        raise ValueError(
            f"Reaching tmax = {tmax} with dt = {dt} takes {steps:.3g} steps, and the "
            f"limit is {MAX_STEPS:,}. Use a larger dt or an earlier tmax."
        )
    if steps <= 0:
        return 0
    return max(1, ceil(steps - _SLIVER))
