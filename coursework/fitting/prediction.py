"""What a model says should have been counted.

A tick is a time on the model's own clock: the real time for a flow, and for a map the
number of steps since the start.
"""

import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from .._support import Array, guards
from ..models import Model, is_map

MAX_MAP_STEPS = 10_000  # a search runs the map thousands of times
Observer = Callable[[Any, Any, Array], Any]  # observe(model, t, V) gives one number
# How a run fails when its parameters are bad. math.log(-1) raises ValueError.
FAILURES = (ODEintWarning, ArithmeticError, ValueError)
TIME_ROUND_OFF = 1e-9  # a time no further than this before the start counts as the start

_WHOLE_STEP_TOLERANCE = 1e-6
_SAME_TIME = 1e-13  # times are merged if they differ by this share of the largest
_MAX_SOLVER_STEPS = 3000  # between two ticks, so that a hopeless run is soon given up
_DRIVEN_STEPS = 200  # the fewest in which to solve a flow that changes with time
_TRIAL_TIMES = 2 * _DRIVEN_STEPS + 1  # at which a flow is tried, to see whether it does


def clock(model: Model, t0: float, times: Array) -> Any:
    """Give the model's own t at these times: for a map, whole steps since the start."""
    if not is_map(model):
        return times
    steps = times - t0
    between = np.abs(steps - steps.round()) > _WHOLE_STEP_TOLERANCE
    if between.any():
        raise ValueError(
            f"A map moves in whole steps, but time {times[between][0]:.10g} is "
            f"{steps[between][0]:g} after the start. Number the rows in steps of the map."
        )
    if steps.max() > MAX_MAP_STEPS:
        raise ValueError(
            f"The counts span {steps.max():,.0f} steps of the map, and the limit is "
            f"{MAX_MAP_STEPS:,}. Number the rows in steps of the map."
        )
    return steps.round().astype(int)


def trajectory(
    model: Model, V0: Array, ticks: Any, rtol: float = 1e-10, steps: int = 0
) -> Array:
    """Give the state at each tick of the model's clock, or NaN if the run fails.

    A flow is solved adaptively, since a search tries fast and slow models alike, in at
    least `steps` steps. It is not called past the end, where a known series may stop.
    """
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("error", ODEintWarning)
        try:
            if is_map(model):
                return _iterate(model, V0, ticks)
            return _integrate(model, V0, ticks, rtol, steps)
        except FAILURES:
            return np.full((len(ticks), len(V0)), np.nan)


def _iterate(model: Model, V0: Array, ticks: Any) -> Array:
    """Take every step of a map, and keep the states at the ticks."""
    states = [V0]
    for t in range(ticks[0], ticks[-1]):
        after = model(t, states[-1].copy())
        states.append(np.array(after, dtype=float).reshape(V0.shape))
    return np.array(states)[ticks - ticks[0]]


def _integrate(model: Model, V0: Array, ticks: Any, rtol: float, steps: int) -> Array:
    """Solve a flow by LSODA, with an absolute tolerance that suits its rarest species."""
    smallest = np.abs(V0[V0 != 0]).min() if V0.any() else 1.0
    options: Any = {
        "rtol": rtol,
        "atol": rtol * smallest / 100,
        "mxstep": _MAX_SOLVER_STEPS,
    }
    if steps:
        options["hmax"] = np.ptp(ticks) / steps
        options["mxstep"] += 50 * steps  # each kink in a known series takes many
    return odeint(model, V0, ticks, tfirst=True, tcrit=ticks[-1:], **options)


def steps_needed(model: Model, V0: Array, ticks: Any) -> int:
    """Try the model all along the study, and give the fewest steps that a solver may take.

    That is 0, unless the model is a driven flow: one whose rates change with time. From
    a steady state, a solver left to itself would stride over a brief cull.
    """
    first, last = ticks[0], ticks[-1]
    times = range(first, last) if is_map(model) else np.linspace(first, last, _TRIAL_TIMES)
    rates = [guards.rates(_tried(model, t, V0), V0, "The model") for t in times]
    changes = any(not np.array_equal(rate, rates[0], equal_nan=True) for rate in rates)
    return _DRIVEN_STEPS if changes and not is_map(model) else 0


def check_calendar(model: Model, V0: Array, ticks: Any, t0: float) -> None:
    """Warn of a map that looks a series up by the year, which np.interp would let pass.

    Such a map changes with time when t is 1967, 1968, ..., but not when it is 0, 1, ...
    """

    def changes_from(origin: float) -> bool:
        results = [model(t + origin, V0.copy()) for t in ticks.tolist()]
        return bool(np.ptp(results, axis=0).any())

    mistaken = False
    # A map that is written correctly may well fail when it is given a year.
    with suppress(Exception), np.errstate(all="ignore"):
        if is_map(model) and t0 > ticks[-1]:
            changes_by_step = changes_from(0)
            changes_by_year = changes_from(t0)
            mistaken = changes_by_year and not changes_by_step
    if mistaken:
        message = (
            f"This map seems to expect t = {t0:g} at the start, but gets t = 0. Add {t0:g}."
        )
        warnings.warn(message, stacklevel=5)  # the line that called `fit`


def _tried(call: Model, t: Any, V: Array) -> Any:
    """Give call(t, V). If it cannot look up a known series at t, explain why."""
    try:
        with np.errstate(all="ignore"):
            return call(t, V.copy())
    except LookupError as error:
        advice = (
            "A map's t counts steps from 0, so index an array, such as series.to_numpy()."
            if isinstance(t, int)
            else "t is a time between the counts, so use np.interp(t, times, values)."
        )
        raise ValueError(
            f"At t = {t:g} the model met {type(error).__name__}: {error}. If it looks up a "
            f"known series, that must cover the whole study. {advice}"
        ) from error


@dataclass(frozen=True)
class Series:
    """One thing that was counted."""

    name: Any
    source: int | Observer  # a variable's place in the state, or a function of the state
    per: float = 0  # if not 0, a count is the rise in that over this long
    heading: str = ""  # of its column

    def values(self, model: Model, ticks: Any, states: Array) -> Array:
        """Give the quantity at each tick, or NaN if that fails. With `per`, it is the total."""
        if isinstance(self.source, int):
            return states[:, self.source]
        try:
            with np.errstate(all="ignore"):
                moments = zip(ticks.tolist(), states.copy(), strict=False)
                seen = [self.source(model, t, V) for t, V in moments]
                return np.array(seen, dtype=float).reshape(len(ticks))
        except FAILURES:
            return np.full(len(ticks), np.nan)

    def check(self, model: Model, ticks: Any, V0: Array) -> None:
        """Let a faulty function show its fault, which a search would take for a bad fit."""
        observe = self.source
        if isinstance(observe, int):
            return
        for t in ticks.tolist():
            seen = _tried(lambda t, V: observe(model, t, V), t, V0)
            if seen is None or np.size(seen) != 1 or isinstance(seen, Mapping):
                raise TypeError(
                    f"observe must return one number, the {self.name} expected in state V, "
                    f"but it returned {seen!r}."
                )


class Schedule:
    """The ticks at which a model must be known, to predict some series at some times.

    Attributes
    ----------
    ticks
        In order, from the start: each time, and the beginning of each period of `per`.
    now
        For each time, its place in `ticks`.
    before
        For each series, the same for the time one period earlier.

    For example, take a flow with t0 = 10, times [12, 13], and one series with per = 2. The
    ticks are [10, 11, 12, 13], `now` is [2, 3], and `before` is [[0, 1]].
    """

    def __init__(self, model: Model, series: list[Series], t0: float, times: Array) -> None:
        # The first row holds the times, and each other row those less one series' period.
        lags = np.array([0, *(one.per for one in series)])
        # A run cannot go back before its start, so an earlier time is moved up to t0.
        # `Fit.predict` may be asked for such a time, and blanks what comes of it.
        wanted = np.maximum(times - lags[:, None], t0)
        distinct, place_in_distinct = np.unique([t0, *wanted.ravel()], return_inverse=True)

        # Times that differ only by round-off would stop the solver, so they share a tick.
        is_new = np.diff(distinct, prepend=-np.inf) > _SAME_TIME * np.abs(distinct).max()
        self.ticks = clock(model, t0, distinct[is_new])
        place_in_ticks = is_new.cumsum() - 1  # for each of `distinct`

        places = place_in_ticks[place_in_distinct[1:]].reshape(wanted.shape)  # without t0
        self.now = places[0]
        self.before = list(places[1:])
        self.series = series

    def expected(
        self, model: Model, V0: Array, rtol: float, steps: int, rows: int | None = None
    ) -> Array:
        """Give a column for each series, and a row for each of the first `rows` times."""
        now = self.now[:rows]
        ticks = self.ticks[: now.max() + 1]
        states = trajectory(model, V0, ticks, rtol, steps)
        columns = []
        for one, before in zip(self.series, self.before, strict=True):
            values = one.values(model, ticks, states)
            if one.per:
                with np.errstate(all="ignore"):
                    columns.append(values[now] - values[before[:rows]])
            else:
                columns.append(values[now])
        return np.transpose(columns)
