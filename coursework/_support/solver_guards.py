"""Everything that keeps a solver safe, so that solvers.py can show the method alone."""

import contextlib
import functools
import inspect
import math
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from . import guards

MAX_STEPS = 10_000_000
"""The most steps that one call of `iterate` will take."""


def checked(F: Callable[..., Any], owner: Any) -> Any:
    """Wrap a method F, so that for one time and one state it gives a rate for each variable.

    Any other call, such as F(times, 0.5) for a plot, gets what F returned, with a list
    or tuple of numbers made into an array.
    """
    scalar, source, rates = owner._symbol == "N", owner._source, guards.rates

    @functools.wraps(F, updated=())
    def checked_F(*args: Any, **named: Any) -> Any:
        if len(args) == 3 and not named and isinstance(args[1], (float, int)):
            solver, t, state = args
            try:
                if scalar and isinstance(state, float):
                    rate = F(solver, t, state)
                    return rate if isinstance(rate, float) else float(rates(rate, state))
                if not scalar and type(state) is np.ndarray and state.ndim == 1:
                    # On a copy, so that an F which writes into V cannot spoil the step.
                    return rates(F(solver, t, state.copy()), state, source)
            except TypeError:
                _check_signature(F, args)
                raise
        rate = F(*args, **named)
        if isinstance(rate, list | tuple):
            with contextlib.suppress(TypeError, ValueError):
                return np.array(rate, float)
        return rate

    return checked_F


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
    round_off = 4 * math.ulp(max(abs(solver.t), abs(tmax)))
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
    return max(1, math.ceil(steps - 1e-9)) if steps > 0 else 0


class Run:
    """One call of `iterate`. A step that fails is undone, and the history is kept whole."""

    def __init__(self, solver: Any, tmax: float) -> None:
        self.solver, self.steps = solver, _count_steps(solver, tmax)
        self.tmax, self.dt, self.step = float(tmax), solver.dt, solver.dt
        self.scalar = solver._symbol == "N"
        self.before = solver.t, getattr(solver, solver._symbol)

    def __enter__(self) -> "Run":
        solver, self.undo = self.solver, contextlib.ExitStack()
        solver._record()
        if not _is_checked(F := solver.F):  # it is static, say, or was assigned later
            _check_signature(F, (0, 0))
            own, method = vars(solver), lambda _, *args, **named: F(*args, **named)
            self.undo.callback(own.update, {"F": own["F"]} if "F" in own else {})
            self.undo.callback(own.pop, "F")
            own["F"] = functools.partial(checked(method, solver), solver)
        self.undo.enter_context(np.errstate(all="ignore"))
        return self

    def times(self) -> Iterator[float]:
        """Yield the time at which each step ends, shortening the last to land on tmax."""
        t0, dt = float(self.solver.t), float(self.dt)
        for n in range(1, self.steps):
            yield t0 + n * dt  # adding dt again and again would pile up round-off
        if self.steps:
            self.solver.dt = self.step = self.tmax - self.solver.t
            yield self.tmax

    def keep(self, state: Any, t: float) -> Any:
        """Pass the state that a step has reached, unless it is not finite."""
        if self.solver.dt != self.step:
            raise ValueError("one_step must leave dt alone: these steps are fixed.")
        if self.scalar:
            finite = math.isfinite(state := float(state))
        else:  # the first test is the quick one, but overflows sooner
            state = np.asarray(state, float)
            finite = math.isfinite(state.dot(state)) or bool(np.isfinite(state).all())
        if not finite:
            raise OverflowError
        self.before = t, state
        return state

    def __exit__(self, kind: Any, error: BaseException | None, traceback: Any) -> bool:
        solver = self.solver
        self.undo.close()
        solver.dt, (solver.t, state) = self.dt, self.before
        setattr(solver, solver._symbol, state)
        solver._record()
        if isinstance(error, OverflowError):
            warnings.warn(
                f"Stopped at t = {solver.t:.8g}: the next step overflows or is not a number. "
                f"Either dt = {self.dt} is too long, or the model itself runs away (a sign "
                "error, or a population below zero). The history so far is kept.",
                RuntimeWarning,
                stacklevel=3,
            )
        return isinstance(error, OverflowError)
