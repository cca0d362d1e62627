"""What `solve` does about a step that nobody chose: get a second opinion from SciPy.

Halving the step is not enough. Both steps can leap the same narrow gap, and agree.

The second opinions come from LSODA, a method that shortens its own steps until its error is
small. It is used in two ways. SciPy's `odeint` lets it take steps as long as it likes, which
is quick. `run("LSODA")` holds it to our dt at most, which is slower, and misses less.
"""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from .run import STOPPED


class Default(float):
    """A step that the caller did not choose.

    The default of `solve` is Default(0.01), so that it can tell when dt was left out.
    """


def checked_run(run: Callable[[Any], Any], method: Any, may_replace: bool) -> Any:
    """Solve with `method`, and see that a second solver agrees.

    `run(method)` solves the problem, and returns the finished solver. If that solution is
    not confirmed and `may_replace` is true, LSODA's takes its place. `solve` allows that
    only for its default method, since whoever names another wants to see what it gives.

    A solution that nothing confirms is returned with a warning.
    """
    ours = _none_if_it_fails(run, method)
    if ours is not None and _confirmed(ours):
        return ours

    # odeint's long steps can miss a short event, so it may be the one at fault.
    careful = _none_if_it_fails(run, "LSODA")
    if ours is not None and careful is not None and _agree(ours, careful.V_list):
        return ours

    replacement = careful if may_replace else None
    if replacement is not None and _confirmed(replacement):
        return replacement

    doubtful = ours if ours is not None else replacement
    if doubtful is None:
        return run(method)  # it fails again, and this time the caller hears why
    advice = 'method="LSODA", or ' if careful is not None and not may_replace else ""
    warnings.warn(
        "This solution may be wrong: a second solver does not confirm it. Try "
        f"{advice}a dt of your own, and trust only what stays put when you halve it.",
        RuntimeWarning,
        stacklevel=3,  # the line that called solve
    )
    return doubtful


def tiny(V0: Any) -> Any:
    """Return the absolute error that SciPy may ignore in each variable.

    A population may crash to almost nothing and recover. So for a variable that starts
    above zero, this is as good as none, and only the relative error counts. A variable that
    starts at zero, or below, needs some allowance, which is a sliver of the smallest start.
    """
    smallest_start = min(np.abs(V0[V0 != 0]), default=1)
    return np.where(V0 > 0, 1e-100 * V0, 1e-10 * smallest_start)


def _none_if_it_fails(action: Callable[[Any], Any], argument: Any) -> Any:
    """Return `action(argument)`, or None if it raises an error or a solver gives up."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.filterwarnings("error", STOPPED)
        warnings.simplefilter("error", ODEintWarning)
        try:
            return action(argument)
        except Exception:  # a student's model may raise anything
            return None


def _confirmed(solver: Any) -> bool:
    """Say whether SciPy's odeint finds the same solution as this finished solver."""
    second_opinion = _none_if_it_fails(_solve_by_odeint, solver)
    return second_opinion is not None and _agree(solver, second_opinion)


def _solve_by_odeint(solver: Any) -> Any:
    times, V0 = solver.t_list, solver.V_list[0]
    return odeint(
        solver.F,
        V0,
        times,
        tfirst=True,
        rtol=1e-9,
        atol=tiny(V0),
        tcrit=times[-1:],  # the model may be undefined after the last time
        mxstep=2000,
    )


def _agree(solver: Any, right: Any) -> bool:
    """Compare to a thousandth of each value, plus a ten-thousandth of that variable's peak."""
    with np.errstate(all="ignore"):
        peaks = np.abs(right).max(axis=0)
        round_off = 1e-14 * peaks.max()
        return np.allclose(solver.V_list, right, rtol=1e-3, atol=1e-4 * peaks + round_off)
