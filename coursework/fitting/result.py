"""What `fit` returns."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._support import Array, guards
from .._support.progress import counter
from . import doubts
from .noise import NegativeBinomial
from .prediction import TIME_ROUND_OFF, Schedule, steps_needed
from .problem import Problem
from .profile import Profile
from .search import Point
from .unknowns import ByName

_CLEARLY_BETTER = 0.5  # a fall in -2 ln L that is worth a refit


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """What `fit` found. Print it for a table.

    Attributes
    ----------
    model
        The best model, of the same class as the guess.
    V0, t0 : ndarray, float
        Its start, so ``solve(model, V0, tmax, t0=t0)`` draws the fit, or
        ``iterate_map(model, V0, steps)`` for a map. With replicates, a dict of each.
    estimates, stderr : dict
        Each fitted parameter and start (``"prey0"``), and its standard error. That is inf if
        the counts do not determine it, and NaN at a bound. `interval` is more reliable.
    residuals : DataFrame
        Counts minus model (of logarithms, under ``log=True``), times the square root of
        any weight. With Poisson or negative binomial errors, deviance residuals.
    sse : float
        The sum of their squares.
    loglik : float
        The log-likelihood of the counts themselves, even under ``log=True``.
    dispersion : float or None
        The k of negative binomial errors, whose variance is mean + mean^2 / k.
    converged : bool
        False if the search gave up before it reached a minimum.
    counts : DataFrame
        What was fitted, with a column for each series.
    log, errors
        As given to `fit`.
    """

    model: Any
    V0: Any
    t0: Any
    sse: float
    stderr: dict[str, float]
    residuals: pd.DataFrame
    converged: bool
    counts: pd.DataFrame = field(default_factory=pd.DataFrame)
    log: bool = False
    errors: str = "normal"
    estimates: dict[str, float] = field(default_factory=dict)
    loglik: float = np.nan
    dispersion: float | None = None
    _found: Any = None  # the problem, and its best x

    @property
    def aicc(self) -> float:
        """Akaike's criterion for small samples, -2 ln L + 2kn/(n - k - 1). Lower is better.

        k counts the estimates, and the size of the scatter if that was fitted. With under
        2k counts the charge for k swamps the evidence, so this warns and returns NaN.
        """
        problem, x = self._found
        n = len(problem.counts)
        k = len(x) + problem.noise.estimated
        least = max(2 * k, k + 2)
        if n < least:
            message = (
                f"{n} counts are too few for AICc to judge this model: it needs {least}."
            )
            warnings.warn(message, RuntimeWarning, stacklevel=2)
            return np.nan
        return -2 * self.loglik + 2 * k * n / (n - k - 1)

    def interval(
        self, name: str, level: float = 0.95, *, progress: bool | None = None
    ) -> tuple[float, float]:
        """Find the profile interval of one of the `estimates`, as (low, high).

        It spans every value at which the other unknowns can still be made to fit well.
        An end that the counts do not set is 0 or inf, or else the bound that was given.

        Examples
        --------
        >>> from coursework import Logistic, fit, load
        >>> best = fit(Logistic(0.2, 1500), load("wildebeest"), log=True)
        >>> print("K from {:.0f} to {:.0f}".format(*best.interval("K")))
        K from 1261 to 2397
        """
        names = list(self.estimates)
        if name not in names:
            raise ValueError(f"{name!r} was not fitted. Choose from {names}.")
        if not 0 < guards.number("level", level) < 1:
            raise ValueError(
                f"level must be between 0 and 1, such as 0.95, but is {level}."
            )
        problem, x = self._found  # x holds the estimates, on the search's own scale
        i = names.index(name)
        with counter(f"Profiling {name}", progress) as runs:
            profile = Profile(replace(problem, tick=runs.update), x, i, level)
            ends = profile.ends()
        doubt = doubts.about_interval(problem, x)
        # Profiling refits many times, and may beat the fit that it was `first` given.
        # A score is -2 ln L, so lower is better.
        if profile.best.score < profile.first.score - _CLEARLY_BETTER:
            better = zip(problem.unknowns, profile.best.x, strict=True)
            values = ", ".join(f"{one.name} = {one.value(at):.3g}" for one, at in better)
            doubt = (
                f"The interval is about a better fit than this one. Refit from {values}."
            )
        if doubt:
            warnings.warn(doubt, RuntimeWarning, stacklevel=2)
        # Turn the ends from the search's scale into values. For a negative parameter,
        # that may reverse their order.
        unknown = problem.unknowns[i]
        low, high = sorted(
            float(np.clip(unknown.value(end), unknown.low, unknown.high)) for end in ends
        )
        return low + 0.0, high + 0.0  # adding 0 turns -0.0 into 0.0

    def predict(self, times: ArrayLike) -> pd.DataFrame:
        """Give the counts to be expected at any times, laid out as `counts` is.

        They are NaN before the start, or before the end of the first period under `per`.
        """
        problem, x = self._found
        times = guards.vector("times", times)
        periods = [series.per for series in problem.series]
        tables = {}
        for one in problem.replicates:
            schedule = Schedule(self.model, problem.series, one.t0, times)
            V0 = problem.start(one, self.model, x)
            # Called for its check: it raises if a known series ends before these times.
            steps_needed(self.model, V0, schedule.ticks)
            values = schedule.expected(self.model, V0, problem.rtol, one.steps)
            early = times[:, None] - periods < one.t0 - TIME_ROUND_OFF
            index = pd.Index(times, name=one.counts.index.name)
            tables[one.label] = pd.DataFrame(values, index, one.counts.columns).mask(early)
        return _stacked(tables)

    def plot(self) -> Any:
        """Draw each series with its fit, and beside it the residuals. Return the axes."""
        from .plots import plot_fit  # fitting itself needs no Matplotlib

        problem, _ = self._found
        return plot_fit(self, problem)

    def __repr__(self) -> str:
        width = max([10, *(len(name) + 1 for name in self.stderr)])
        heading = f"{'':<{width}}{'estimate':>10}{'std error':>11}"
        rows = [self._row(name, error, width) for name, error in self.stderr.items()]
        return "\n".join([heading, *rows, self._score_line()])

    def _row(self, name: str, error: float, width: int) -> str:
        """One line of the printed table: a name, its estimate, its error and any remark."""
        value = self.estimates.get(name, getattr(self.model, name, np.nan))
        row = f"{name:<{width}}{value:>#10.4g}"
        if np.isnan(error):
            return row + f"{'':11}  (at its bound)"
        row += f"{error:>#11.3g}"
        # A number that may change sign can be well determined and yet be close to zero.
        swamped = error > abs(value) and not self._may_change_sign(name)
        if error == np.inf or swamped:
            row += "  (not determined by these counts)"
        return row

    def _may_change_sign(self, name: str) -> bool:
        if not self._found:  # this Fit was not made by `fit`
            return False
        problem, _ = self._found
        return any(one.name == name and one.signed for one in problem.unknowns)

    def _score_line(self) -> str:
        """The last line of the printed table, which says how good the fit is."""
        if self.errors == "normal":
            line = f"SSE {self.sse:.5g}"
        else:
            line = f"log-likelihood {self.loglik:.2f}, with {self.errors} errors"
        if self.dispersion is not None:
            line += f" of dispersion {self.dispersion:.3g}"
        if not self.converged:
            line += " (not converged)"
        return line


def _stacked(tables: Mapping[Any, pd.DataFrame]) -> pd.DataFrame:
    """Join the replicates' tables under their labels. A lone one, labelled None, is left bare."""
    return tables[None] if None in tables else pd.concat(tables, names=["replicate"])


def _lone_or_all(by_label: dict[Any, Any]) -> Any:
    """Give the value of a lone replicate, labelled None, or else the whole dict."""
    return by_label.get(None, by_label)


def report(problem: Problem, best: Point, errors: Array) -> Fit:
    """Turn the search's coordinates into a model, a start and tables.

    `errors` are those of the coordinates. The delta method turns each into the standard
    error of a value: it is multiplied by the slope of the value against the coordinate.
    """
    x = best.x
    model = problem.model(x)
    noise = problem.noise

    misses = {}
    for one, table in zip(problem.replicates, problem.tables(x), strict=True):
        misses[one.label] = pd.DataFrame(
            problem.misses(one, table), one.counts.index, one.counts.columns
        )
    residuals = _stacked(misses)

    estimates = {}
    stderr = ByName()  # a dict, in which "R_start" may also be looked up as "R0"
    for unknown, at, error in zip(problem.unknowns, x, errors.tolist(), strict=True):
        estimates[unknown.name] = unknown.value(at)
        stderr[unknown.name] = error * unknown.slope(at)

    starts = {one.label: problem.start(one, model, x) for one in problem.replicates}
    return Fit(
        model=model,
        V0=_lone_or_all(starts),
        t0=_lone_or_all({one.label: one.t0 for one in problem.replicates}),
        sse=float(np.nansum(residuals**2)),
        stderr=stderr,
        residuals=residuals,
        converged=best.converged,
        counts=_stacked({one.label: one.counts for one in problem.replicates}),
        log=noise.log,
        errors=noise.name,
        estimates=estimates,
        loglik=-best.score / 2,  # the score is -2 ln L
        dispersion=noise.dispersion if isinstance(noise, NegativeBinomial) else None,
        _found=(problem, x),
    )
