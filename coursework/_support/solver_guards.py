"""The checks on a student's F, kept here so that solvers.py can show the method alone.

Each F is wrapped in `checked`, which does three things.

1. It explains the usual slips: no `self`, no `return`, or the wrong number of rates.
2. It turns a list of rates into an array, so that `dt * self.F(t, V)` multiplies them.
3. In a step, it copies V on the way in, and the rates on the way out. Otherwise an F that
   wrote into V, or returned the same array each time, would quietly spoil the four slopes
   of a Runge-Kutta step.
"""

import contextlib
import functools
import inspect
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy import ndarray

from . import guards
from .guards import FLOAT
from .run import MAX_STEPS as MAX_STEPS  # released at this path too
from .run import Run as Run  # likewise


class Guarded:
    """The base of the solver classes. It sees that the F of every subclass is checked.

    F itself is wrapped, and not the calls to it, so that a student's own `one_step` gets
    the same help as ours.
    """

    _symbol: str  # the name of the state: "N" for one equation, or "V" for a system
    _source = "F"  # what a message calls the equations
    # The middle of Run's warning of an overflow, which puts dt in the {} and adds "or ..."
    _trouble = "the next step overflows or is not a number. Either dt = {} is too long"

    def __init_subclass__(cls) -> None:
        """Wrap an ordinary `def F`. Python calls this whenever a subclass is defined."""
        # Unlike cls.F, this does not make a static method look like an ordinary one.
        F = inspect.getattr_static(cls, "F")
        if inspect.isfunction(F) and not _is_checked(F):
            cls.F = checked(F, cls)  # type: ignore[attr-defined]

    @contextlib.contextmanager
    def _any_F_checked(self: Any) -> Iterator[None]:
        """Wrap, for the length of one run, an F that was not wrapped with its class.

        That is a static method, say, or one assigned later, as in `solver.F = growth`.
        """
        F = self.F
        if _is_checked(F):
            yield
            return
        _check_signature(F, (0, 0))  # any time and any state

        # This F takes (t, state), and `checked` wraps a method, which takes the solver
        # first. So give it that argument, wrap it, and then fill the argument in again.
        def as_method(solver: Any, *args: Any, **named: Any) -> Any:
            return F(*args, **named)

        checked_method = checked(as_method, owner=self)
        checked_function = functools.partial(checked_method, self)

        # An object's own attribute hides its class's, so the class need not be touched.
        attributes = vars(self)
        had_its_own = "F" in attributes
        attributes["F"] = checked_function
        try:
            yield
        finally:
            del attributes["F"]
            if had_its_own:
                attributes["F"] = F

    def _no_equation(self) -> NotImplementedError:
        return NotImplementedError(
            f"{type(self).__name__} has no equation yet. Write a subclass with a method `def "
            f"F(self, t, {self._symbol}):` (capital F, indented) that returns d{self._symbol}/dt."
        )


def checked(F: Callable[..., Any], owner: Any) -> Any:
    """Wrap a method F, so that for one time and one state it gives a rate for each variable.

    Any other call, such as F(times, 0.5) for a plot, gets what F returned, with a list
    or tuple of numbers made into an array. `owner` is the solver, or its class.
    """
    is_system = owner._symbol == "V"

    # The wrapper takes F's name and docstring. `updated=()` leaves F's other attributes behind.
    @functools.wraps(F, updated=())
    def checked_F(*args: Any, **named: Any) -> Any:
        if named or len(args) != 3:  # not the F(self, t, state) that a solver calls
            return _list_to_array(F(*args, **named))
        solver, t, state = args
        state_is_array = is_system and type(state) is ndarray
        try:
            rate = F(solver, t, state.copy() if state_is_array else state)
        except TypeError:
            _check_signature(F, args)
            raise  # the arguments do fit, so the error came from inside F

        # This runs at every step, so the two usual results are let through at once.
        if not is_system and isinstance(rate, float):
            return rate
        if state_is_array and _is_array_of_floats(rate, state.shape):
            return rate.copy()

        if _is_one_time_and_state(t, state, is_system):
            rates = guards.rates(rate, state, owner._source)
            return rates[()]  # a lone number comes out of its array
        return _list_to_array(rate)

    return checked_F


def _is_array_of_floats(rate: Any, shape: tuple[int, ...]) -> bool:
    return type(rate) is ndarray and rate.shape == shape and rate.dtype is FLOAT


def _is_one_time_and_state(t: Any, state: Any, is_system: bool) -> bool:
    """Tell a call in a step from one on whole arrays of times or states, as for a plot."""
    if not isinstance(t, (float, int)):
        return False
    if is_system:
        return type(state) is ndarray and state.ndim == 1
    return isinstance(state, float)


def _list_to_array(rate: Any) -> Any:
    """Make a list or tuple of numbers into an array, and leave anything else as it is."""
    if not isinstance(rate, list | tuple):
        return rate
    try:
        return np.array(rate, dtype=float)
    except (TypeError, ValueError):  # they are not numbers, or not all of one length
        return rate


def _is_checked(F: Any) -> bool:
    """Say whether F is one of our wrappers.

    This goes by the name of its code. A mark set on the function would not do, since a
    decorator can copy such marks to a function of its own.
    """
    return hasattr(F, "__code__") and F.__code__.co_name == "checked_F"


def _check_signature(F: Callable[..., Any], args: tuple[Any, ...]) -> None:
    """Say how to define F, if it cannot be called with these arguments."""
    try:
        inspect.signature(F).bind(*args)
    except ValueError:
        pass  # a built-in function, which does not say what it takes
    except TypeError:
        raise TypeError(
            f"F is defined as F{inspect.signature(F)}, which does not fit this call. Define "
            "it as `def F(self, t, N):` (or V for N), and pass a time and a state."
        ) from None
