"""Test a student's own model on what its story implies, so that any faithful one passes."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from . import edits
from .comparing import MARGIN, NotYet, expect, numbers, require, show
from .verdicts import Blank

Fault = str
"""How a model departs from one part of its story. It is empty if the model does not."""


def gives(claim: str, found: Any, wanted: Any, floor: float = 1e-9) -> Fault:
    """The story fixes a value. `claim` says where, and why; `floor` is as good as zero."""
    if np.allclose(found, wanted, MARGIN, floor):
        return ""
    return f"{claim}: that makes {show(wanted)}, and your model gives {show(found)}."


def obeys(claim: str, passed: Any, found: Any) -> Fault:
    """The story only says which way something goes."""
    return "" if passed else f"{claim}, but your model gives {show(found)}."


def tried(
    model: Callable[..., Any], name: str, shape: tuple[int, ...]
) -> Callable[..., Any]:
    """Wrap a model, so that it gets its own copy of a state, and must give such numbers."""

    def call(*arguments: Any) -> Any:
        own = [np.array(a, dtype=float) if np.ndim(a) else a for a in arguments]
        return numbers(model(*own), f"your {name}", shape)

    return call


def follows(faults: Iterable[Fault]) -> None:
    """Report the first fault. List the simplest implications first."""
    fault = next(filter(None, faults), "")
    require(not fault, fault, [*edits.SLIPS, edits.signs])


def settles(
    answer: Any, right: float, name: str, mistakes: dict[str, Any] | None = None, **how: Any
) -> None:
    """Hold the answer to the story's question to what the student's own model says."""
    try:
        numbers(answer, name)
    except Blank:
        raise NotYet(
            f"Your model is true to the story. Now use it to find {name}."
        ) from None
    sound = "Your model is true to the story, so look at how you have used it."
    expect(answer, right, name, mistakes, otherwise=sound, **how)


def solution(rates: Callable[..., Any], start: Any, tmax: float) -> tuple[Any, Any]:
    """Solve closely, for 4,001 times and a row for each variable."""
    times = np.linspace(0, tmax, 4001)
    from scipy.integrate import solve_ivp  # so that lesson 03 opens without SciPy

    run = solve_ivp(rates, (0, tmax), start, "LSODA", times, rtol=1e-7, atol=1e-9)
    if not (run.success and np.isfinite(run.y).all()):
        raise NotYet("Your model passes the spot checks, but runs away when it is solved.")
    return times, run.y
