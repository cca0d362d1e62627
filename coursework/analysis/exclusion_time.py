"""How long the red squirrels last."""

import math
from collections.abc import Sequence

from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp

from .._support import Array, guards
from ..models import Model, check_flow, variables_of

# The reds of a model that does not name its variables, by how many variables it has.
_UNNAMED_REDS = {
    1: ["V1"],  # reds alone
    2: ["V1"],  # like Competition: red, grey
    5: ["V4", "V5"],  # like Squirrelpox: SG, IG, RG, SR, IR
}


def _default_reds(names: tuple[str, ...]) -> list[str]:
    """Return the variables that look like reds, which may be none."""
    if names[0] == "V1":
        return _UNNAMED_REDS.get(len(names), [])
    red_names = {"sr", "ir", "red", "reds"}
    if "G" in names:  # beside G for grey, R is red; elsewhere it may be "recovered"
        red_names.add("r")
    return [name for name in names if name.lower() in red_names]


def _red_positions(names: tuple[str, ...], reds: Sequence[str] | None) -> list[int]:
    """Return where in the state the reds are."""
    if reds is None:
        reds = _default_reds(names)
    elif isinstance(reds, str):
        reds = [reds]
    if not reds or not set(reds) <= set(names):
        raise ValueError(
            f"Say which of {list(names)} to add up, as in reds=[{names[0]!r}]."
        )
    return [names.index(name) for name in reds]


def exclusion_time(
    model: Model,
    V0: ArrayLike,
    *,
    threshold: float = 1,
    tmax: float = 200,
    reds: Sequence[str] | None = None,
) -> float:
    """Return the time in years at which the reds first fall below `threshold` animals.

    Parameters
    ----------
    model, V0
        The model, and its state at time 0.
    threshold : float
        The result is 0 if the reds start below it.
    tmax : float
        The result is inf if the reds last this long.
    reds : names, optional
        The variables that count as reds. By default, those named SR, IR, red or reds, and
        R if there is a G beside it. A model with no names is read as (red,), as (red, grey)
        or as (SG, IG, RG, SR, IR).

    Examples
    --------
    >>> from coursework import Squirrelpox
    >>> round(exclusion_time(Squirrelpox(), [0, 2, 0, 60, 0]), 3)
    6.568
    """
    check_flow(model)  # which refuses a map
    start = guards.vector("V0", V0)
    positions = _red_positions(variables_of(model, len(start)), reds)
    threshold = guards.positive("threshold", threshold)
    tmax = guards.positive("tmax", tmax)
    if (start < 0).any():
        raise ValueError(f"Populations cannot be negative, but V0 is {start.tolist()}.")

    def rates(t: float, V: Array) -> Array:
        return guards.rates(model(t, V), V, "The model")

    def margin(t: float, V: Array) -> float:
        """How far the reds are above the threshold."""
        return float(V[positions].sum() - threshold)

    if margin(0, start) < 0:
        return 0.0
    guards.vector("The model's rates at V0", rates(0, start))  # which refuses NaN and inf

    # These attributes tell SciPy to stop at the moment when the margin falls through 0.
    margin.terminal = True  # type: ignore[attr-defined]
    margin.direction = -1  # type: ignore[attr-defined]
    # DOP853 is a Runge-Kutta method of order 8, which suits so tight a tolerance. The tiny
    # atol keeps track of an infection that all but dies out between outbreaks.
    run = solve_ivp(rates, (0, tmax), start, "DOP853", events=margin, rtol=1e-9, atol=1e-30)
    if not run.success:
        raise ValueError(f"The model runs away at t = {run.t[-1]:.4g}. Check its signs.")
    stopped_at_threshold = run.status == 1
    return float(run.t[-1]) if stopped_at_threshold else math.inf
