"""Solvers that use two slopes in a step, and how to try a student's.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from coursework.solvers import ODE_Euler_N

from ...tutor import expect_function, numbers, require, started, subclass


def trial_F(t: float, V: Any) -> Any:
    """The equations on which a step is tried. Both t and V matter to them."""
    return np.array([t - V[1], V[0] * V[1]])


def two_slopes(*, when: float, where: float, weight: float = 1) -> Callable[..., Any]:
    """Make a step(t, V, dt) on trial_F, which takes a second slope somewhere ahead.

    That slope is taken `when` of a step later in time, and `where` of a step along the first
    slope. It has this `weight` in the step, and the first slope has the rest.
    """

    def step(t: float, V: Any, dt: float) -> Any:
        k1 = trial_F(t, V)
        k2 = trial_F(t + when * dt, V + where * dt * k1)
        return V + dt * ((1 - weight) * k1 + weight * k2)

    return step


def expect_step(answer: type, right: Callable[..., Any], mistakes: dict[str, Any]) -> None:
    """Require a solver whose one_step moves V as `right` does, and moves t on by dt.

    `answer` is the student's class. `right` is a step(t, V, dt) on trial_F, which returns
    the new V. `mistakes` maps a reply to a wrong step of the same form.
    """
    subclass(answer, ODE_Euler_N)  # refuses anything that does not inherit from it

    def after_step(t: float, V: Any, dt: float) -> Any:
        """Give the student's solver, after one step on trial_F from this start."""
        # A subclass of theirs, with trial_F as its equations
        trial = type("Trial", (answer,), {"F": lambda self, t, V: trial_F(t, V)})
        solver = started(trial, V, t, dt)  # an instance, whatever its __init__ takes
        solver.one_step()
        return solver

    expect_function(
        lambda t, V, dt: after_step(t, V, dt).V,
        right,
        "step, for F = (t - V[1], V[0] V[1]),",
        arguments="t V dt",
        cases=[
            (0, np.array([1.0, 2.0]), 0.5),
            (2, np.array([-1.0, 0.5]), 0.2),
            (1, np.array([0.5, 3]), 0.9),
        ],
        mistakes={
            "That is Euler's step, which uses only the slope at the start.": (
                two_slopes(when=0, where=0)
            ),
            "self.V has not changed: the new state must be stored there.": (
                lambda t, V, dt: V
            ),
            **mistakes,
        },
    )
    t0 = 2  # not 0, where setting t to dt would pass for adding dt to it
    solver = after_step(t0, np.ones(2), dt=0.4)
    moved = numbers(solver.t, "self.t") - t0
    require(
        np.isclose(moved, 0.4), f"With dt = 0.4, one_step moves self.t on by {moved:.3g}."
    )
