"""Gillespie's method, for many runs side by side.

While the state stays the same, so do the rates of the events. The wait for the next event
is then exponential, with mean 1 / (total rate), and each event's chance of being the one
is its share of that total. So the method draws a wait, draws an event, and repeats.

Each run is a column of the arrays here. Every pass of the loop gives each run one event,
so the runs keep their own clocks.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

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
    """Return `values` as an array of `ndim` dimensions; `form` says that in words."""
    found = guards.floats(values)
    if found.ndim != ndim or found.size == 0:
        raise ValueError(f"{name} must be {form}.")
    if not np.isfinite(found).all() or (found % 1 != 0).any():
        raise ValueError(f"{name} counts whole animals, but it is {found.tolist()}.")
    return found


def _checked_times(times: ArrayLike, tmax: float) -> Array:
    """Return the times at which to record the state, as a flat array."""
    record_times = np.asarray(times, dtype=float).ravel()
    gaps = np.diff([0, *record_times, tmax])
    if not (gaps >= 0).all():
        raise ValueError(f"times must increase, and lie from 0 to tmax = {tmax}.")
    return record_times


def _running_totals(rates: Callable[[Array], Any], V: Array, event_count: int) -> Array:
    """Add up the rates, event by event: rates of 2, 1 and 4 give the column 2, 3, 7.

    There is a column for each run, and the last row holds each run's total rate.
    """
    given = rates(V)
    if given is None or len(given) != event_count:
        raise ValueError(
            f"rates must return {event_count} rates, one for each row of jumps."
        )
    totals = np.empty((event_count, V.shape[1]))
    for row, rate in zip(totals, given, strict=True):
        row[:] = rate  # a single number serves for every run
    if not (totals.min() >= 0 and totals.max() < np.inf):  # a NaN fails too
        event, run = np.argwhere(~np.isfinite(totals) | (totals < 0))[0]
        raise ValueError(
            f"At V = {V[:, run].tolist()}, event {event} has the rate {totals[event, run]:g}. "
            "A rate must be finite, and cannot be negative."
        )
    for event in range(1, event_count):  # quicker than cumsum down the columns
        totals[event] += totals[event - 1]
    return totals


def _after_one_event(
    V: Array, totals: Array, jumps: Array, rng: np.random.Generator
) -> Array:
    """Draw an event for each run, in proportion to its rate, and return the new states.

    The running totals cut the line from 0 to the total rate into a piece for each event.
    A point is drawn on that line, and the number of cuts below it says which piece it hit.
    """
    points = rng.random(V.shape[1]) * totals[-1]
    events = (totals <= points).sum(axis=0)
    V = V + jumps.take(events, axis=1)
    if V.min() < 0:
        worst_run = V.min(axis=0).argmin()
        raise ValueError(
            f"Event {events[worst_run]} removed an animal that was not "
            "there. Its rate must be 0 when there is none to remove."
        )
    return V


class _Recorder:
    """Fills in an Ensemble as the runs go by, and knows which of them are still going.

    The arrays given to its methods have a column for each run that is still going.
    """

    def __init__(self, times: Array, tmax: float, variables: int, runs: int) -> None:
        self.ensemble = Ensemble(
            t=np.empty(runs),
            V=np.empty((variables, runs)),
            history=np.full((len(times), variables, runs), np.nan),
        )
        self.tmax = tmax
        self.times = np.append(times, np.inf)  # after the last, none is ever due
        self.run_numbers = np.arange(runs)
        self.next_record = np.zeros(runs, int)  # for each run, an index into `times`

    def record_history(self, V: Array, t_next: Array) -> None:
        """Record V at every time due before `t_next`. A long wait may span several."""
        while True:
            (due,) = (self.times[self.next_record] < t_next).nonzero()
            if len(due) == 0:
                return
            records, runs = self.next_record[due], self.run_numbers[due]
            self.ensemble.history[records, :, runs] = V[:, due].T
            self.next_record[due] = records + 1

    def end_runs(self, over: NDArray[np.bool_], t_next: Array, V: Array) -> None:
        """Record when and where the runs that are `over` ended, and forget them."""
        runs = self.run_numbers[over]
        self.ensemble.t[runs] = np.minimum(t_next[over], self.tmax)
        self.ensemble.V[:, runs] = V[:, over]
        going = ~over
        self.run_numbers = self.run_numbers.compress(going)
        self.next_record = self.next_record.compress(going)


def _simulate(
    rates: Callable[[Array], Any],
    jumps: Array,
    V: Array,
    tmax: float,
    until: Callable[[Array], Any] | None,
    times: Array,
    rng: np.random.Generator,
) -> Ensemble:
    """Take every run to its end.

    V has a column for each run, and `jumps` has a column for each event. The other
    arguments are as for `gillespie`.
    """
    variables, runs = V.shape
    recorder = _Recorder(times, tmax, variables, runs)
    t = np.zeros(runs)
    for _ in range(MAX_EVENTS):
        # When is each run's next event? At a total rate of 0, the wait is infinite.
        totals = _running_totals(rates, V, event_count=jumps.shape[1])
        total_rate = totals[-1]
        with np.errstate(divide="ignore"):
            t_next = t + rng.standard_exponential(len(t)) / total_rate

        # A run that has met `until` waits no longer. The others stay at V until t_next.
        stopped = np.asarray(until(V), bool) if until else np.zeros(len(t), bool)
        np.copyto(t_next, t, where=stopped)
        recorder.record_history(V, t_next)

        # Drop the runs that are over, so that no more work is spent on them.
        over = stopped | (t_next > tmax)
        if over.any():
            recorder.end_runs(over, t_next, V)
            if over.all():
                return recorder.ensemble
            going = ~over
            t_next = t_next.compress(going)  # t_next[going], but quicker
            V = V.compress(going, axis=1)
            totals = totals.compress(going, axis=1)

        V = _after_one_event(V, totals, jumps, rng)
        t = t_next
    raise ValueError(
        f"A run reached {MAX_EVENTS:,} events by t = {t.min():.3g}. Use a smaller tmax or "
        "fewer animals, or end each run with `until`."
    )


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
    start = _whole_numbers("V0", V0, ndim=1, form="a list, with a number for each variable")
    rows = _whole_numbers(
        "jumps", jumps, ndim=2, form="a list of equal rows, one for each event"
    )
    if rows.shape[1] != len(start):
        raise ValueError(
            f"Each row of jumps needs {len(start)} numbers, like V0, "
            f"but has {rows.shape[1]}."
        )
    if start.min() < 0 or guards.number("tmax", tmax) < 0:
        raise ValueError("V0 and tmax cannot be negative.")
    record_times = _checked_times(times, tmax)
    runs = guards.whole("runs", runs, least=1)

    rng = np.random.default_rng(seed)
    V = np.repeat(start[:, None], runs, axis=1)  # a column for each run
    return _simulate(rates, rows.T, V, tmax, until, record_times, rng)
