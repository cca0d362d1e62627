"""How badly a model misses the counts, as a function of the unknowns' coordinates, x.

A miss is a residual: a count less its prediction, on the scale that the kind of error
calls for. `Unknown` says how each coordinate stands for a parameter or a start.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .._support import Array
from .._support.calculus import jacobian
from ..models import is_map
from .noise import Noise, Normal
from .parameters import with_parameters
from .prediction import FAILURES, Schedule, Series
from .unknowns import Unknown

ROUGH = 1e-6  # the solver's tolerance where speed matters more than the last digits
_AT_BOUND = 1e-4  # a coordinate this close to a bound is pressed against it
_RANK_TOLERANCE = 1e-6  # a singular value under this share of the largest counts as 0
_NULL_SHARE = 0.01  # a coordinate with more than this in a null vector is not determined


@dataclass(frozen=True)
class Replicate:
    """One population, followed from one start."""

    label: Any  # None if there are no others
    counts: pd.DataFrame  # a column for each series; NaN where there is no count
    weights: Array  # of the same shape
    t0: float
    schedule: Schedule
    steps: int  # the fewest that the solver may take
    start: Callable[[Any], Array]  # the state at t0, given the model
    free: dict[int, int]  # the place in x of each part of the start that is fitted

    @cached_property
    def seen(self) -> Any:
        """A table of booleans, true where there is a count."""
        return self.counts.notna().to_numpy()


@dataclass(frozen=True)
class Problem:
    """A guess, the counts, and how they are to be compared."""

    guess: Any
    parameters: list[str]  # those that are fitted. They come first among the unknowns.
    unknowns: list[Unknown]
    series: list[Series]
    replicates: list[Replicate]
    noise: Noise
    rtol: float = 1e-10  # of the solver
    reach: float = np.log(1e8)  # no coordinate strays further from the guess
    tick: Callable[[], Any] | None = None  # called at each run, to show progress

    @cached_property
    def counts(self) -> Array:
        """Every count in one flat array, replicate by replicate, without the gaps."""
        return np.concatenate([one.counts.to_numpy()[one.seen] for one in self.replicates])

    @cached_property
    def weights(self) -> Array:
        """The weight of each of `counts`."""
        return np.concatenate([one.weights[one.seen] for one in self.replicates])

    @cached_property
    def box(self) -> Array:
        """The bounds of the search, as two rows: the lowest x and the highest."""
        return np.transpose([one.limits(self.reach) for one in self.unknowns])

    @cached_property
    def driven(self) -> bool:
        """Whether the model is a flow whose rates change with time."""
        return any(one.steps for one in self.replicates)

    @cached_property
    def tolerance(self) -> float:
        """The relative error of a run.

        A map has only round-off. A driven flow is solved more loosely than `rtol` asks,
        since each kink in a known series costs the solver many steps.
        """
        if is_map(self.guess):
            return 1e-12
        return min(100 * self.rtol, 1e-5) if self.driven else self.rtol

    @cached_property
    def size(self) -> float:
        """The size of the largest count, or 1 if all are 0."""
        return float(np.abs(self.counts).max()) or 1.0

    @cached_property
    def plain(self) -> bool:
        """Whether a miss is simply the count less the model."""
        return isinstance(self.noise, Normal) and not self.noise.log

    @cached_property
    def scale(self) -> float:
        """The size of a bad miss."""
        return float(np.sqrt(self.weights.mean())) * (self.size if self.plain else 1)

    def model(self, x: Array) -> Any:
        """The guess, with its free parameters set to their values at x."""
        # The starts come last among the unknowns, and are left over.
        named = zip(self.parameters, self.unknowns, x, strict=False)
        values = {name: unknown.value(at) for name, unknown, at in named}
        return with_parameters(self.guess, values)

    def start(self, one: Replicate, model: Any, x: Array) -> Array:
        """A replicate's state at t0, with its free parts set to their values at x."""
        V0 = np.array(one.start(model), dtype=float, ndmin=1)
        for variable, i in one.free.items():
            V0[variable] = self.unknowns[i].value(x[i])
        return V0

    def tables(self, x: Array, share: float = 1) -> list[Array]:
        """Predict each replicate's table, with NaN where the model fails.

        A `share` below 1 gives only the first rows, but no fewer than there are unknowns.
        """
        tables = []
        for one in self.replicates:
            rows = max(len(x), round(share * len(one.counts)))
            if self.tick:
                self.tick()
            try:
                model = self.model(x)  # which may refuse, as it would a survival above 1
                V0 = self.start(one, model, x)
                tables.append(
                    one.schedule.expected(model, V0, self.tolerance, one.steps, rows)
                )
            except FAILURES:
                tables.append(np.full(one.seen[:rows].shape, np.nan))
        return tables

    def tamed(self, expected: Array) -> Array:
        """Make a run that failed or exploded a very bad fit, so that the search goes on."""
        huge = 1e6 * self.size
        least = -huge if self.plain else 1e-30 * huge  # other misses take its logarithm
        return np.clip(np.where(np.isnan(expected), huge, expected), least, huge)

    def expected(self, x: Array) -> Array:
        """Predict each of `counts`."""
        pairs = zip(self.tables(x), self.replicates, strict=True)
        return self.tamed(np.concatenate([table[one.seen] for table, one in pairs]))

    def misses(self, one: Replicate, table: Array) -> Array:
        """Compare a replicate's first rows with a prediction of them, in weighted misses."""
        rows = len(table)
        counts = one.counts.to_numpy()[:rows]
        weights = one.weights[:rows]
        return np.sqrt(weights) * self.noise.misses(counts, self.tamed(table))

    def misfit(self, x: Array, share: float = 1) -> Array:
        """The residual vector: the misses whose sum of squares is to be made least."""
        parts = []
        for one, table in zip(self.replicates, self.tables(x, share), strict=True):
            seen = one.seen[: len(table)]
            parts.append(self.misses(one, table)[seen])
        return np.concatenate(parts)

    def scored(self, x: Array) -> tuple["Problem", float]:
        """Refit any dispersion at x. Return the problem with that dispersion, and -2 ln L.

        If nothing had to change, the problem that is returned is this very one.
        """
        expected = self.expected(x)
        noise = self.noise.tuned(self.counts, expected)
        score = -2 * noise.loglik(self.counts, expected, self.weights)
        if noise == self.noise:
            return self, score
        return replace(self, noise=noise), score

    def at_bounds(self, x: Array) -> Any:
        """Mark the unknowns that are pressed against a bound that was asked for."""
        touching = np.abs(self.box - x) < _AT_BOUND
        asked_for = np.abs(self.box) < self.reach  # the other sides are only `reach`
        return (touching & asked_for).any(axis=0)

    def slopes(self, f: Callable[[Array], Array], x: Array) -> Array:
        """The Jacobian of `f`, with a column for each coordinate that is not at a bound."""
        free = ~self.at_bounds(x)
        # A finite difference must stand clear of the solver's error, which a map lacks.
        nudge = 1e-6 if is_map(self.guess) else 1e-4
        return jacobian(
            lambda y: f(placed(y, x, free)), x[free], np.full(free.sum(), nudge)
        )

    def errors(self, x: Array) -> Array:
        """The standard error of each coordinate: inf if it has no effect, NaN at a bound.

        These are the square roots of the diagonal of the covariance matrix, s^2 (J'J)^-1.
        With normal errors, J is the Jacobian of the misses and s^2 is their variance.
        Whole counts have a known variance, so s^2 is 1 and J'J is the Fisher information.
        """
        errors = np.full(len(x), np.nan)
        free = ~self.at_bounds(x)
        if not free.any():
            return errors
        if isinstance(self.noise, Normal):
            J = self.slopes(self.misfit, x)
            degrees_of_freedom = len(J) - len(x)
            variance = float(np.sum(self.misfit(x) ** 2)) / degrees_of_freedom
        else:
            deviations = np.sqrt(self.noise.variance(self.expected(x)))
            J = self.slopes(self.expected, x) / deviations[:, None]
            variance = 1.0
        errors[free] = _standard_errors(J, variance)
        run_away = np.abs(x) > self.reach - 1
        return np.where(run_away, np.inf, errors)


def _standard_errors(J: Array, variance: float) -> Array:
    """The square roots of the diagonal of variance * (J'J)^-1, even if J'J is singular.

    The singular value decomposition finds the null space: the directions in which x can
    move without changing the fit. A coordinate with a part in one is not identifiable, and
    its error is inf. The other directions give the errors of the rest.
    """
    _, singular_values, directions = np.linalg.svd(J, full_matrices=False)
    kept = singular_values > _RANK_TOLERANCE * singular_values[0]
    scaled = directions[kept].T / singular_values[kept]
    errors = np.sqrt(variance * np.sum(scaled**2, axis=1))
    null_space = directions[~kept]
    unidentifiable = (np.abs(null_space) > _NULL_SHARE).any(axis=0)
    return np.where(unidentifiable, np.inf, errors)


def placed(part: Array, x: Array, where: Any) -> Array:
    """Copy x, with `part` in the places marked."""
    x = x.copy()
    x[where] = part
    return x
