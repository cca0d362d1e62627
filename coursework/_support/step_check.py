"""What `solve` does about a step that nobody chose: get a second opinion from SciPy.

Halving the step is not enough. Both steps can leap the same narrow gap, and agree.
"""

import contextlib
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import ODEintWarning, odeint


class Default(float):
    """A step that the caller did not choose."""


def _agree(solver: Any, right: Any) -> bool:
    """To a thousandth of each value, plus a ten-thousandth of that variable's peak."""
    peak = np.abs(right).max(axis=0)
    return np.allclose(solver.V_list, right, 1e-3, 1e-4 * peak + 1e-14 * peak.max())


def _confirmed(solver: Any) -> bool:
    times, V0 = solver.t_list, solver.V_list[0]
    limits: Any = {"rtol": 1e-9, "atol": tiny(V0), "tcrit": times[-1:], "mxstep": 2000}
    return _agree(solver, odeint(solver.F, V0, times, tfirst=True, **limits))


def tiny(V0: Any) -> Any:
    """The error to ignore: next to none, in a population that may crash and recover."""
    return np.where(V0 > 0, 1e-100 * V0, 1e-10 * min(np.abs(V0[V0 != 0]), default=1))


def checked_run(run: Callable[[Any], Any], method: Any, may_replace: bool) -> Any:
    """Return `run(method)` if it is right. If not, return `run("LSODA")`, or warn."""

    def attempt(action: Callable[[Any], Any], argument: Any) -> Any:
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.filterwarnings("error", "Stopped at t")
            warnings.simplefilter("error", ODEintWarning)
            with contextlib.suppress(Exception):  # a real fault is raised again below
                return action(argument)

    if (ours := attempt(run, method)) and attempt(_confirmed, ours):
        return ours
    careful = attempt(run, "LSODA")  # slower than odeint, but it skips no short event
    if ours and careful and _agree(ours, careful.V_list):
        return ours
    if careful and may_replace and attempt(_confirmed, careful):
        return careful
    if doubtful := ours or (may_replace and careful):
        advice = 'method="LSODA", or ' if careful and not may_replace else ""
        message = (
            "This solution may be wrong: a second solver does not confirm it. Try "
            f"{advice}a dt of your own, and trust only what stays put when you halve it."
        )
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    return doubtful or run(method)
