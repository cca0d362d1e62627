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
    """Make a student's solver, whatever its `__init__` takes, and call its setters.

    A setting such as `Y=0.2` goes to `set_Y`, and to `__init__` too if that takes a `Y`.
    """
    solver = _construct(solver_class, state, {"t0": t, "t": t, "dt": dt, **settings})
    solver.reset(state, t, dt)
    for name, value in settings.items():
        setter = getattr(solver, f"set_{name}", None)
        if not callable(setter):
            raise NotYet(f"Your class has no method called set_{name}.")
        setter(value)
    refuse_blanks(vars(solver))
    return solver


def _construct(solver_class: type, state: Any, known: dict[str, float]) -> Any:
    """Call `__init__` with the starting state, and whichever `known` values it asks for."""
    parameters = [
        parameter
        for parameter in inspect.signature(solver_class).parameters.values()
        if parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    ]
    arguments = {p.name: known[p.name] for p in parameters if p.name in known}
    state_name = _name_for_state([p for p in parameters if p.name not in known])
    if state_name:
        arguments[state_name] = state
    for parameter in parameters:
        if parameter.name not in arguments and parameter.default is parameter.empty:
            raise NotYet(
                f"Your __init__ needs {parameter.name}, which the check cannot know. "
                "Give it a default."
            )
    solver = solver_class(**arguments)
    if not _keeps_its_start(solver, arguments, state_name):
        raise NotYet(
            "Your __init__ does not keep the start that it is given. Pass it on, as in "
            f"`super().__init__({solver._symbol}, t0, dt)`."
        )
    return solver


def _name_for_state(parameters: list[inspect.Parameter]) -> str | None:
    """Pick the parameter for the starting state: one such as N0 or V, or a required one."""
    for parameter in parameters:
        if parameter.name.startswith(("N", "V")):
            return parameter.name
    for parameter in parameters:
        if parameter.default is parameter.empty:
            return parameter.name
    return None


def _keeps_its_start(
    solver: Any, arguments: dict[str, Any], state_name: str | None
) -> bool:
    """Say whether a new solver holds the state, time and step that `__init__` was given."""
    symbol = solver._symbol  # the attribute that holds the state: N or V
    if not hasattr(solver, "t_list"):  # the parent's __init__ was never called
        return False
    stored_as = {"t0": "t", "t": "t", "dt": "dt", state_name: symbol}
    return all(
        np.array_equal(getattr(solver, stored_as[name], ()), value)
        for name, value in arguments.items()
        if name in stored_as
    )


def rate_of(solver_class: type, *settings: str) -> Callable[..., Any]:
    """Turn a solver class into a function of t, the state, and a value for each setter."""

    def rate(t: float, state: Any, *values: float) -> Any:
        named = dict(zip(settings, values, strict=True))
        solver = started(solver_class, state, t, dt=0.1, **named)  # any step would do
        return solver.F(t, state)

    return rate
