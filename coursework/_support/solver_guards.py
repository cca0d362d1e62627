"""Everything that keeps a solver safe, so that solvers.py can show the method alone."""

import contextlib
import functools
import inspect
import warnings
from collections.abc import Callable, Iterator
from math import ceil, isfinite, ulp
from typing import Any

import numpy as np
from numpy import ndarray

from . import guards
from .guards import FLOAT

MAX_STEPS = 10_000_000
"""The most steps that one call of `iterate` will take."""


def checked(F: Callable[..., Any], owner: Any) -> Any:
    """Wrap a method F, so that for one time and one state it gives a rate for each variable.

    Any other call, such as F(times, 0.5) for a plot, gets what F returned, with a list
    or tuple of numbers made into an array.
    """
    scalar = owner._symbol == "N"

    @functools.wraps(F, updated=())
    def checked_F(*args: Any, **named: Any) -> Any:
        if named or len(args) != 3:
            return _listless(F(*args, **named))
        solver, t, state = args
        array = not scalar and type(state) is ndarray
        try:  # Arrays are copied both ways, so an F that writes into one spoils no step.
            rate = F(solver, t, state.copy() if array else state)
        except TypeError:
            _check_signature(F, args)
            raise
        if scalar and isinstance(rate, float):
            return rate
        alike = array and type(rate) is ndarray and rate.shape == state.shape
        if alike and rate.dtype is FLOAT:
            return rate.copy()
        one_state = isinstance(state, float) if scalar else array and state.ndim == 1
        if one_state and isinstance(t, (float, int)):
            return guards.rates(rate, state, owner._source)[()]
        return _listless(rate)

    return checked_F


def _listless(rate: Any) -> Any:
    listed = isinstance(rate, list | tuple) and (numbers := guards.floats(rate)).ndim
    return numbers if listed else rate


def _is_checked(F: Any) -> bool:
    """Go by the code: a decorator would copy any mark from the F that it wraps."""
    return hasattr(F, "__code__") and F.__code__.co_name == "checked_F"


def _check_signature(F: Callable[..., Any], args: tuple[Any, ...]) -> None:
    try:
        inspect.signature(F).bind(*args)
    except ValueError:
        pass  # a built-in, which does not say
    except TypeError:
        raise TypeError(
            f"F is defined as F{inspect.signature(F)}, which does not fit this call. Define "
            "it as `def F(self, t, N):` (or V for N), and pass a time and a state."
        ) from None


class Guarded:
    """Checks the F of each subclass, whatever `one_step` is going to call it."""

    _symbol: str  # the name of the state: "N" or "V"
    _source = "F"  # whom an error blames
    _trouble = "the next step overflows or is not a number. Either dt = {} is too long"

    def __init_subclass__(cls) -> None:
        F = inspect.getattr_static(cls, "F")
        if inspect.isfunction(F) and not _is_checked(F):
            cls.F = checked(F, cls)  # type: ignore[attr-defined]

    def _no_equation(self) -> NotImplementedError:
        return NotImplementedError(
            f"{type(self).__name__} has no equation yet. Write a subclass with a method `def "
            f"F(self, t, {self._symbol}):` (capital F, indented) that returns d{self._symbol}/dt."
        )


def _count_steps(solver: Any, tmax: float) -> int:
    if not hasattr(solver, "t_list"):
        raise RuntimeError(
            "This solver has no starting values. Your __init__ must begin by passing "
            "them on, as in `super().__init__(N, t0, dt)`."
        )
    if solver._symbol == "V" and np.size(solver.V) == 0:
        raise ValueError("V0 is empty. Give starting values, as in reset([30, 4]).")
    span, dt = guards.number("tmax", tmax) - solver.t, guards.positive("dt", solver.dt)
    round_off = 4 * ulp(max(abs(solver.t), abs(tmax)))
    if span < -round_off:
        raise ValueError(
            f"tmax = {tmax} is before the solver's time, t = {solver.t}. tmax is the "
            "time to stop at, not a duration. To start again, call reset."
        )
    steps = (span - round_off) / dt
    if steps > MAX_STEPS:
        raise ValueError(
            f"Reaching tmax = {tmax} with dt = {dt} takes {steps:.3g} steps, and the "
            f"limit is {MAX_STEPS:,}. Use a larger dt or an earlier tmax."
        )
    return max(1, ceil(steps - 1e-9)) if steps > 0 else 0


class Run:
    """One call of `iterate`. A step that fails is undone, and the history is kept whole."""

    def __init__(self, solver: Any, tmax: float) -> None:
        self.solver, self.steps = solver, _count_steps(solver, tmax)
        self.tmax, self.dt = float(tmax), solver.dt
        self.scalar = solver._symbol == "N"
        self.history = solver.N_list if self.scalar else solver.V_list
        self.before = solver.t, solver.N if self.scalar else solver.V

    def _settle(self) -> None:
        """Put the solver at its last sound state, and see that the history ends there."""
        solver, (t, state) = self.solver, self.before
        copy = float if self.scalar else functools.partial(np.array, dtype=float)
        solver.t, solver.dt = t, self.dt
        setattr(solver, solver._symbol, copy(state))
        if solver.t_list[-1:] != [t]:
            self.history.append(copy(state))
            solver.t_list.append(t)

    def __enter__(self) -> "Run":
        solver, self.undo = self.solver, contextlib.ExitStack()
        self._settle()
        if not _is_checked(F := solver.F):  # it is static, say, or was assigned later
            _check_signature(F, (0, 0))
            own, method = vars(solver), lambda _, *args, **named: F(*args, **named)
            self.undo.callback(own.update, {"F": own["F"]} if "F" in own else {})
            self.undo.callback(own.pop, "F")
            own["F"] = functools.partial(checked(method, solver), solver)
        self.undo.enter_context(np.errstate(all="ignore"))
        return self

    def times(self) -> Iterator[float]:
        """Yield the time at which each step is to end, and then inspect what it did."""
        solver, steps, scalar = self.solver, self.steps, self.scalar
        t0, dt = float(solver.t), float(self.dt)
        for n in range(1, steps + 1):
            t = t0 + n * dt  # adding dt again and again would pile up round-off
            if n == steps:
                t, dt = self.tmax, self.tmax - solver.t
                solver.dt = dt
            yield t
            if solver.dt != dt:
                raise ValueError("one_step must leave dt alone: these steps are fixed.")
            if scalar:
                if type(state := solver.N) is not float:
                    state = solver.N = self.history[-1] = float(state)
                if not isfinite(state):
                    raise OverflowError
            else:  # The next step gets a copy, in case it works in place.
                solver.V = (state := np.asarray(solver.V, FLOAT)).copy()
                plainly_finite = state.size < 50 and isfinite(sum(state.tolist()))
                if not (plainly_finite or np.isfinite(state).all()):
                    raise OverflowError
            self.before = t, state

    def __exit__(self, kind: Any, error: BaseException | None, traceback: Any) -> bool:
        self.undo.close()
        sound = len(times := self.solver.t_list) - (times[-1] > self.before[0])
        del times[sound:], self.history[sound:]
        self._settle()
        if isinstance(error, OverflowError):
            message = (
                f"Stopped at t = {self.solver.t:.8g}: {self.solver._trouble.format(self.dt)}, "
                "or the model itself runs away (a sign error, or a population below zero). "
                "The history so far is kept."
            )
            warnings.warn(message, RuntimeWarning, stacklevel=3)
        return isinstance(error, OverflowError)
