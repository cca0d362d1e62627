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
    if np.allclose(found, wanted, rtol=MARGIN, atol=floor):
        return ""
    return f"{claim}: that makes {show(wanted)}, and your model gives {show(found)}."


def obeys(claim: str, passed: Any, found: Any) -> Fault:
    """The story only says which way something goes."""
    return "" if passed else f"{claim}, but your model gives {show(found)}."


def tried(
    model: Callable[..., Any], name: str, shape: tuple[int, ...]
) -> Callable[..., Any]:
    """Wrap a model, so that it gets its own copy of a state, and must give this shape."""

    def call(*arguments: Any) -> Any:
        copies = [np.array(a, dtype=float) if np.ndim(a) > 0 else a for a in arguments]
        return numbers(model(*copies), f"your {name}", shape)

    return call


def follows(faults: Iterable[Fault]) -> None:
    """Report the first fault. List the simplest implications first."""
    first_fault = next((fault for fault in faults if fault), "")
    require(not first_fault, first_fault, [*edits.SLIPS, edits.signs])


def settles(
    answer: Any, right: float, name: str, mistakes: dict[str, Any] | None = None, **how: Any
) -> None:
    """Check the answer to the story's question, once the student's model has passed.

    The caller works out `right`, from the student's model or from the course's own.
    `mistakes` and `how` are passed on to `expect`.
    """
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
    from scipy.integrate import solve_ivp  # here, so that lesson 03 opens without SciPy

    times = np.linspace(0, tmax, 4001)
    run = solve_ivp(
        rates, (0, tmax), start, method="LSODA", t_eval=times, rtol=1e-7, atol=1e-9
    )
    if not (run.success and np.isfinite(run.y).all()):
        raise NotYet("Your model passes the spot checks, but runs away when it is solved.")
    return times, run.y
