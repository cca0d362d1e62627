"""Check what `fit` was given, and set it out as a problem for the search."""

import inspect
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._support import Array, guards
from ..models import check_model, variables_of
from .initial_state import count_variables, declared_variables, filled_start, given_start
from .noise import Noise
from .observations import column_named, match_columns, observations, tables_of, weights_of
from .parameters import base_name, free_parameters
from .prediction import (
    TIME_ROUND_OFF,
    Observer,
    Schedule,
    Series,
    check_calendar,
    steps_needed,
)
from .problem import ROUGH, Problem, Replicate
from .unknowns import Bounds, Unknown, start_names, unknown


class _Measured(NamedTuple):
    """What a column is a count of. The fields mean what they do in a `Series`."""

    name: Any
    source: int | Observer


class Study:
    """What the replicates share: a model, what was counted of it, and what is unknown.

    `noise` is the model of the errors in the counts, and the other arguments are those of
    `fit`. As there, `free` names variables whose start is to be fitted.

    `unknowns` begins as the parameters to be fitted, and `problem` adds the free parts of
    each replicate's start, so call that only once.
    """

    def __init__(
        self,
        guess: Any,
        noise: Noise,
        columns: Any,
        observe: Any,
        per: Any,
        free: Collection[str],
        fixed: Collection[str],
        bounds: Bounds,
    ) -> None:
        _check_guess(guess)
        if not isinstance(bounds, Mapping):
            raise TypeError(
                f"bounds must be a dict, as in {{'r': (0, 1)}}, not {bounds!r}."
            )
        self.guess = guess
        self.noise = noise
        self.bounds = bounds
        self.columns = columns
        self.observe = observe
        self.per = per
        self.free = [free] if isinstance(free, str) else list(free)
        self.counted: list[pd.Index] = []  # the series that each replicate has counts of
        # The guess at each parameter that is to be fitted, by name.
        self.parameters = free_parameters(guess, fixed, bounds)
        self.unknowns: list[Unknown] = [
            unknown(name, value, self._bounds(name))
            for name, value in self.parameters.items()
        ]

    def problem(self, counts: Any, V0: Any, t0: Any, weights: Any) -> Problem:
        """Set out each table of counts as a replicate, and check that a fit is possible."""
        # The tables are keyed by label, and a lone table has the label None.
        tables = tables_of(counts, numbered=self.columns is not None)
        own_V0 = _by_replicate(tables, "V0", V0, may_share_dict=True)
        own_t0 = _by_replicate(tables, "t0", t0, may_share_dict=False)
        own_weights = _by_replicate(tables, "weights", weights, may_share_dict=True)
        replicates = []
        for label, table in tables.items():
            try:
                replicate = self._replicate(
                    label, table, own_V0[label], own_t0[label], own_weights[label]
                )
            except ValueError as error:
                if label is None:
                    raise
                raise ValueError(f"In replicate {label!r}: {error}") from None
            replicates.append(replicate)

        self._check_columns(replicates)
        problem = Problem(
            guess=self.guess,
            parameters=list(self.parameters),
            unknowns=self.unknowns,
            series=replicates[0].schedule.series,
            replicates=replicates,
            noise=self.noise,
        )
        self._check_bounds_are_of_unknowns()
        self._check_degrees_of_freedom(len(problem.counts))
        if self.per:
            _check_totals_rise(problem)
        return problem

    def _bounds(self, name: str) -> Any:
        """Find the bounds given for "N0[A]" itself, or else for every "N0", or else None."""
        return self.bounds.get(name, self.bounds.get(base_name(name)))

    def _replicate(
        self, label: Any, table: pd.DataFrame, V0: Any, t0: Any, weights: Any
    ) -> Replicate:
        """Set out one table, and add the free parts of its start to the unknowns.

        `V0`, `t0` and `weights` are as for `fit`, but are this replicate's own.
        """
        # An entry for each variable, with None for any to be fitted; or None, with no V0.
        given = given_start(self.guess, V0)

        # What each column is a count of.
        if self.observe is None:
            measured = self._columns_of_variables(table, given)
        else:
            measured = self._columns_of_observers(table)
        by_column = self._series(table, measured)
        series = list(by_column.values())

        # The counts. A population cannot be negative, but what `observe` gives may be.
        may_be_negative = self.observe is not None
        counts = observations(table, by_column, self.noise, signed=may_be_negative)
        self.counted.append(counts.columns[counts.count() > 0])
        weights = weights_of(weights, table, by_column, counts)
        # A count with a weight of 0 is as good as a gap.
        counts = counts.where(weights > 0).dropna(how="all")
        if counts.empty:
            raise ValueError("There are no counts to fit.")

        # When the run starts, and from where.
        t0 = self._start_time(t0, counts, series)
        start, free = self._start(label, given, counts, series)

        # Try the user's functions here, since the search takes any fault for a bad fit.
        schedule = Schedule(self.guess, series, t0, counts.index.to_numpy(dtype=float))
        ticks = schedule.ticks  # the times at which the model's state is needed
        steps = steps_needed(self.guess, start, ticks)  # the fewest that a solver may take
        check_calendar(self.guess, start, ticks, t0)  # warns if a map takes t for the year
        for one in series:
            one.check(self.guess, ticks, start)
        expected = schedule.expected(self.guess, start, rtol=ROUGH, steps=steps)

        # A start that depends on the parameters may lack a species only at the guess.
        if not callable(V0):
            _blank_absent_species(counts, expected, series, free)
        # A gap's weight was never checked, and may be NaN or negative, so 1 stands in.
        weights = weights.loc[counts.index].where(counts.notna(), other=1)
        return Replicate(
            label=label,
            counts=counts,
            weights=weights.to_numpy(),
            t0=t0,
            schedule=schedule,
            steps=steps,
            start=V0 if callable(V0) else _Constant(start),
            free=free,
        )

    def _columns_of_variables(
        self, table: pd.DataFrame, given: Any
    ) -> dict[Any, _Measured]:
        """Without `observe`, each column that is used is a count of one variable."""
        if given is None:
            count = count_variables(self.guess, fallback=self.columns or list(table))
        else:
            count = len(given)
        variables = variables_of(self.guess, count)
        column_of = match_columns(variables, table, self.columns)
        return {
            column_of[name]: _Measured(name, i)
            for i, name in enumerate(variables)
            if name in column_of
        }

    def _columns_of_observers(self, table: pd.DataFrame) -> dict[Any, _Measured]:
        """Use the columns that `observe` gives, and any with exactly a variable's name."""
        if self.columns is not None:
            raise ValueError("observe= says what each column is, so leave out columns=.")
        observers = self.observe
        if not isinstance(observers, Mapping):
            if table.shape[1] > 1:
                raise ValueError(
                    f"Which of {list(table)} does observe give? Say so with a dict, as "
                    f"in observe={{{table.columns[-1]!r}: ...}}."
                )
            observers = {table.columns[0]: self.observe}

        measured = {}
        for i, name in enumerate(declared_variables(self.guess)):
            if name in table:
                measured[name] = _Measured(name, i)
        for name, observer in observers.items():
            column = column_named(name, table)
            _check_observer(observer)
            measured[column] = _Measured(name, observer)
        return measured

    def _series(
        self, table: pd.DataFrame, measured: Mapping[Any, _Measured]
    ) -> dict[Any, Series]:
        """Make a `Series` for each column, with the period that `per` gives it, if any."""
        if self.per is None:
            asked: Mapping[Any, Any] = {}
        elif isinstance(self.per, Mapping):
            asked = self.per
        else:
            asked = dict.fromkeys(measured, self.per)
        periods = {
            column_named(name, table): guards.positive("per", period)
            for name, period in asked.items()
        }
        return {
            column: Series(name, source, per=periods.get(column, 0), heading=str(column))
            for column, (name, source) in measured.items()
        }

    def _start_time(self, t0: Any, counts: pd.DataFrame, series: list[Series]) -> float:
        """Check `t0`. By default it is when the first count was made, or its period began."""
        earliest = min(
            counts[one.name].first_valid_index() - one.per
            for one in series
            if counts[one.name].count()
        )
        t0 = guards.number("t0", earliest if t0 is None else t0)
        if t0 > earliest + TIME_ROUND_OFF:
            verb = "began" if self.per else "is"
            raise ValueError(
                f"t0 = {t0:g} is after the first count, which {verb} at {earliest:g}."
            )
        return t0

    def _start(
        self, label: Any, given: Any, counts: pd.DataFrame, series: list[Series]
    ) -> tuple[Array, dict[int, int]]:
        """Complete the start, and make an unknown of each part that is only a guess.

        Return the start, and a map from the place of each such part to its place among
        the unknowns.
        """
        if given is None:
            given = [None] * count_variables(self.guess, fallback=series)
        variables = variables_of(self.guess, len(given))
        names = start_names(self.guess, len(given))
        strays = [name for name in self.free if name not in (*variables, *names)]
        if strays:
            raise ValueError(
                f"free names {strays}, but the variables are {list(variables)}."
            )

        start, from_counts = filled_start(given, variables, counts, series)
        free = {}
        for i, name in enumerate(names):
            counted = i in from_counts
            if counted or name in self.free or variables[i] in self.free:
                free[i] = len(self.unknowns)
                self.unknowns.append(self._unknown_start(name, label, start[i], counted))
        return start, free

    def _unknown_start(self, name: str, label: Any, guess: float, counted: bool) -> Unknown:
        """Name and bound one part of a start. In replicate A, "N0" is called "N0[A]"."""
        if label is not None:
            name = f"{name}[{label}]"
        bounds = self._bounds(name)
        if guess == 0 and bounds is None:  # it has no sign to keep, but it is a population
            bounds = (0, None)
        return unknown(name, guess, bounds, counted=counted)

    def _check_columns(self, replicates: list[Replicate]) -> None:
        """Require the same series of every replicate, and a count of each in at least one."""
        if len({tuple(one.counts.columns) for one in replicates}) > 1:
            raise ValueError(
                "Every replicate must have the same columns. Give one that was not counted "
                "a column of NaN."
            )
        for series in replicates[0].schedule.series:
            if not any(series.name in names for names in self.counted):
                raise ValueError(f"Column {series.heading!r} holds no counts.")

    def _check_bounds_are_of_unknowns(self) -> None:
        names = [one.name for one in self.unknowns]
        allowed = names + [base_name(name) for name in names]
        strays = [name for name in self.bounds if name not in allowed]
        if strays:
            raise ValueError(f"Cannot bound {strays}: the unknowns are {names}.")

    def _check_degrees_of_freedom(self, n_counts: int) -> None:
        """Require at least one unknown, and more counts than unknowns."""
        if not self.unknowns:
            raise ValueError(
                "There is nothing to fit: V0 is given, and each parameter is fixed or 0."
            )
        if n_counts > len(self.unknowns):
            return
        names = list(dict.fromkeys(base_name(one.name) for one in self.unknowns))
        message = (
            f"There are {len(self.unknowns)} unknowns and {n_counts} counts, and a fit "
            f"needs more counts than unknowns ({', '.join(names)}). Choose a simpler "
            "model, hold parameters with fixed=[...], or give the start as V0=[...]."
        )
        # A known series, such as the yearly catch, looks like a long list of parameters.
        sequences = [name for name in names if f"{name}[0]" in self.parameters]
        if sequences:
            message += f" If {sequences[0]} is known, pass fixed={sequences[:1]}."
        raise ValueError(message)


class _Constant:
    """A start that does not depend on the model. Unlike a lambda, it can be pickled."""

    def __init__(self, V0: Array) -> None:
        self.V0 = V0

    def __call__(self, model: Any) -> Array:
        return self.V0


def _by_replicate(
    tables: Mapping[Any, Any], name: str, value: Any, *, may_share_dict: bool
) -> dict[Any, Any]:
    """Give each replicate its own value from a dict, or else the one that they share.

    With `may_share_dict`, a dict that names no replicate is itself the shared value, as
    V0={"S": 762} is.
    """
    if not isinstance(value, Mapping):
        return dict.fromkeys(tables, value)
    if may_share_dict and set(value).isdisjoint(tables):
        return dict.fromkeys(tables, value)
    if None in tables:
        raise TypeError(
            f"{name} may be a dict only if there are replicates, one key for each."
        )
    if set(value) != set(tables):
        raise ValueError(f"{name} needs the keys {list(tables)}, but has {list(value)}.")
    return {label: value[label] for label in tables}


def _blank_absent_species(
    counts: pd.DataFrame, expected: Array, series: list[Series], free: Collection[int]
) -> None:
    """Turn the zeros of a species that was never there into gaps, in `counts` itself.

    Any parameters fit those zeros perfectly, which would make the errors of the other
    counts look smaller than they are. A species whose start is `free` may yet be there.
    """
    never_expected = ~expected.any(axis=0)
    never_counted = ~counts.any().to_numpy()
    for one, absent in zip(series, never_expected & never_counted, strict=True):
        if absent and isinstance(one.source, int) and one.source not in free:
            counts[one.name] = np.nan


def _check_guess(guess: Any) -> None:
    if isinstance(guess, pd.DataFrame | pd.Series):
        raise TypeError("The model comes first, and then the counts: fit(guess, counts).")
    check_model(guess)
    if not hasattr(guess, "__dataclass_fields__"):
        raise TypeError("To be fitted, a model must be a dataclass, as PredatorPrey is.")


def _check_observer(function: Any) -> None:
    try:
        inspect.signature(function).bind("model", "t", "V")
    except (TypeError, ValueError):
        raise TypeError(
            "observe must be a function of the model, the time and the state, as in "
            "observe=lambda model, t, V: model.q * V[0]."
        ) from None


def _check_totals_rise(problem: Problem) -> None:
    """Catch a lost minus sign: a running total that only falls, though no count is negative."""
    at_guess = np.vstack(problem.tables(np.zeros(len(problem.unknowns))))
    for one, rises in zip(problem.series, at_guess.T, strict=True):
        only_falls = (rises <= 0).all() and rises.any()
        if one.per and only_falls and problem.counts.min() >= 0:
            raise ValueError(
                f"With per=, {one.heading} is the rise in a running total, but the "
                "model's only falls. To count what leaves V[0], observe minus V[0]."
            )
