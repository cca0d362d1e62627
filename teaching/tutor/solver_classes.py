"""Put a student's solver class to work, however they have written it."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from .verdicts import NotYet, refuse_blanks


def subclass(answer: Any, base: type) -> None:
    """Require a class that inherits from `base`."""
    if isinstance(answer, base):
        raise NotYet(
            "The check needs the class itself: its name, with no brackets after it."
        )
    if not (isinstance(answer, type) and issubclass(answer, base)):
        parents = ", ".join(parent.__name__ for parent in getattr(answer, "__bases__", ()))
        yours = f" Yours inherits from {parents}." if parents not in ("", "object") else ""
        raise NotYet(
            f"The check needs a class that inherits from {base.__name__}, "
            f"as in `class MyClass(cw.{base.__name__}):`.{yours}"
        )


def started(solver_class: type, state: Any, t: float, dt: float, **settings: float) -> Any:
    """Make a student's solver, whatever its `__init__` takes, and call its setters."""
    wishes = inspect.signature(solver_class).parameters.values()
    names = [w.name for w in wishes if w.kind not in (w.VAR_POSITIONAL, w.VAR_KEYWORD)]
    needed = {w.name for w in wishes if w.default is w.empty}
    usual = {"t0": t, "t": t, "dt": dt, **settings}
    others = [name for name in names if name not in usual]
    start = [n for n in others if n[0] in "NV"] or [n for n in others if n in needed]
    given = {n: usual[n] for n in names if n in usual} | dict.fromkeys(start[:1], state)
    if unknown := [name for name in others if name in needed - {*given}]:
        raise NotYet(
            f"Your __init__ needs {unknown[0]}, which the check cannot know. Give it a default."
        )
    solver = solver_class(**given)
    kept = {"t0": "t", "t": "t", "dt": "dt"} | dict.fromkeys(start[:1], solver._symbol)
    if not hasattr(solver, "t_list") or not all(
        np.array_equal(getattr(solver, kept[n], ()), given[n]) for n in given if n in kept
    ):
        raise NotYet(
            "Your __init__ does not keep the start that it is given. Pass it on, as in "
            f"`super().__init__({solver._symbol}, t0, dt)`."
        )
    solver.reset(state, t, dt)
    for name, value in settings.items():
        if not callable(setter := getattr(solver, f"set_{name}", None)):
            raise NotYet(f"Your class has no method called set_{name}.")
        setter(value)
    refuse_blanks(vars(solver))
    return solver


def rate_of(solver_class: type, *settings: str) -> Callable[..., Any]:
    """Turn a solver class into a function of t, the state, and a value for each setter."""

    def rate(t: float, state: Any, *values: float) -> Any:
        named = dict(zip(settings, values, strict=True))
        return started(solver_class, state, t, 0.1, **named).F(t, state)

    return rate
