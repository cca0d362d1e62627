"""Gillespie's method, for many runs side by side."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support import Array, guards

MAX_EVENTS = 1_000_000
"""The most events in one run. A population that explodes would otherwise never finish."""


@dataclass(frozen=True, eq=False)
class Ensemble:
    """Many runs of one random model. The last index of each array counts the runs."""

    t: Array
    """When each run ended: at tmax, or when `until` first held."""
    V: Array
    """The state in which each ended, of shape (variables, runs)."""
    history: Array
    """The state at each of `times`, of shape (times, variables, runs); NaN once ended."""


def _whole_numbers(name: str, values: ArrayLike, ndim: int, form: str) -> Array:
    found = guards.floats(values)
    if found.ndim != ndim or not found.size:
        raise ValueError(f"{name} must be {form}.")
    if not np.isfinite(found).all() or (found % 1).any():
        raise ValueError(f"{name} counts whole animals, but it is {found.tolist()}.")
    return found


def _running_totals(rates: Callable[[Array], Any], V: Array, count: int) -> Array:
    found = rates(V)
    if found is None or len(found) != count:
        raise ValueError(f"rates must return {count} rates, one for each row of jumps.")
    totals = np.empty((count, V.shape[1]))
    for row, rate in zip(totals, found, strict=True):
        row[:] = rate
    if not (totals.min() >= 0 and totals.max() < np.inf):
        event, run = np.argwhere(~np.isfinite(totals) | (totals < 0))[0]
        raise ValueError(
            f"At V = {V[:, run].tolist()}, event {event} has the rate {totals[event, run]:g}. "
            "A rate must be finite, and cannot be negative."
        )
    for event in range(1, count):  # quicker than cumsum down the columns
        totals[event] += totals[event - 1]
    return totals


def gillespie(
    rates: Callable[[Array], Any],
    jumps: ArrayLike,
    V0: ArrayLike,
    tmax: float,
    *,
    runs: int = 1,
    seed: int = 0,
    until: Callable[[Array], Any] | None = None,
    times: ArrayLike = (),
) -> Ensemble:
    """Simulate whole animals, one random event at a time, by Gillespie's exact method.

    Parameters
    ----------
    rates : function of V
        Returns the rate of each event. V has a column for each run, so it must use NumPy
        arithmetic: `np.maximum` and `np.where` in place of `max` and `if`.
    jumps : array of shape (events, variables)
        What each event adds to each variable.
    V0 : sequence of int
        The state at time 0.
    tmax : float
    runs, seed : int
        The same `runs` and `seed` always give the same result.
    until : function of V, optional
        A run ends early as soon as this is true.
    times : increasing sequence of float, optional
        When to record the state.

    Examples
    --------
    Five animals, each dying at rate 1, are all dead in the end.

    >>> dying = gillespie(lambda V: [V[0]], [[-1]], [5], 50, runs=3, times=[0, 50])
    >>> dying.history[:, 0].tolist()
    [[5.0, 5.0, 5.0], [0.0, 0.0, 0.0]]
    """
    start = _whole_numbers("V0", V0, 1, "a list, with a number for each variable")
    steps = _whole_numbers("jumps", jumps, 2, "a list of equal rows, one for each event").T
    if len(steps) != len(start):
        raise ValueError(
            f"Each row of jumps needs {len(start)} numbers, like V0, but has {len(steps)}."
        )
    if start.min() < 0 or guards.number("tmax", tmax) < 0:
        raise ValueError("V0 and tmax cannot be negative.")
    marks = np.append(np.asarray(times, dtype=float), np.inf)
    if not (np.diff([0, *marks[:-1], tmax]) >= 0).all():
        raise ValueError(f"times must increase, and lie from 0 to tmax = {tmax}.")
    runs = guards.whole("runs", runs, least=1)

    rng = np.random.default_rng(seed)
    result = Ensemble(
        np.empty(runs),
        np.empty((len(start), runs)),
        np.full((len(marks) - 1, len(start), runs), np.nan),
    )
    # For each run that is still going: its number, its next mark, its time and its state.
    run, mark, t = np.arange(runs), np.zeros(runs, int), np.zeros(runs)
    V = np.repeat(start[:, None], runs, axis=1)
    for _ in range(MAX_EVENTS):
        totals = _running_totals(rates, V, steps.shape[1])
        with np.errstate(divide="ignore"):
            later = t + rng.standard_exponential(len(run)) / totals[-1]
        stopped = np.asarray(until(V), bool) if until else np.zeros(len(run), bool)
        np.copyto(later, t, where=stopped)
        while (due := marks[mark] < later).any():
            result.history[mark[due], :, run[due]] = V[:, due].T
            mark += due
        if (over := stopped | (later > tmax)).any():
            result.t[run[over]] = np.minimum(later[over], tmax)
            result.V[:, run[over]] = V[:, over]
            if over.all():
                return result
            run, mark, later, V, totals = (
                x.compress(~over, axis=-1) for x in (run, mark, later, V, totals)
            )
        event = (totals <= rng.random(len(run)) * totals[-1]).sum(axis=0)
        t, V = later, V + steps.take(event, axis=1)
        if V.min() < 0:
            raise ValueError(
                f"Event {event[V.min(axis=0).argmin()]} removed an animal that was not "
                "there. Its rate must be 0 when there is none to remove."
            )
    raise ValueError(
        f"A run reached {MAX_EVENTS:,} events by t = {t.min():.3g}. Use a smaller tmax or "
        "fewer animals, or end each run with `until`."
    )
