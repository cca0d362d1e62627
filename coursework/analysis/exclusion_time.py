"""How long the red squirrels last."""

import math
from collections.abc import Sequence

from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp

from .._support import Array, guards
from ..models import Model, check_flow, variables_of


def _red_positions(names: tuple[str, ...], reds: Sequence[str] | None) -> list[int]:
    if reds is None:
        if names[0] == "V1":  # unnamed: laid out like Competition, or like Squirrelpox
            reds = {1: ["V1"], 2: ["V1"], 5: ["V4", "V5"]}.get(len(names), [])
        else:
            known = {"sr", "ir", "red", "reds"} | ({"r"} if "G" in names else set())
            reds = [name for name in names if name.lower() in known]
    reds = [reds] if isinstance(reds, str) else reds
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
    tmax : float
        The result is inf if the reds last this long.
    reds : names, optional
        The variables that count as reds. By default, those named SR, IR or red. A model
        with no names is read as (red, grey) or as (SG, IG, RG, SR, IR).

    Examples
    --------
    >>> from coursework import Squirrelpox
    >>> round(exclusion_time(Squirrelpox(), [0, 2, 0, 60, 0]), 3)
    6.568
    """
    check_flow(model)
    start = guards.vector("V0", V0)
    positions = _red_positions(variables_of(model, len(start)), reds)
    threshold, tmax = guards.positive("threshold", threshold), guards.positive("tmax", tmax)
    if (start < 0).any():
        raise ValueError(f"Populations cannot be negative, but V0 is {start.tolist()}.")

    def rates(t: float, V: Array) -> Array:
        return guards.rates(model(t, V), V, "The model")

    def margin(t: float, V: Array) -> float:
        return float(V[positions].sum() - threshold)

    if margin(0, start) < 0:
        return 0.0
    guards.vector("The model's rates at V0", rates(0, start))
    margin.terminal, margin.direction = True, -1  # type: ignore[attr-defined]
    # The tiny atol keeps track of an infection that all but dies out between outbreaks.
    run = solve_ivp(rates, (0, tmax), start, "DOP853", events=margin, rtol=1e-9, atol=1e-30)
    if not run.success:
        raise ValueError(f"The model runs away at t = {run.t[-1]:.4g}. Check its signs.")
    return float(run.t[-1]) if run.status == 1 else math.inf
