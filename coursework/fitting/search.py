"""The least-squares search behind `fit`, and its defences against false minima."""

import dataclasses
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy.integrate import ODEintWarning, odeint
from scipy.optimize import least_squares

from .._support.calculus import jacobian
from .._support.guards import Array
from ..models import Model
from .parameters import with_parameters

_RESTARTS = 4  # scattered about the guess, from a fixed seed
_HOPS = 100  # the most pairs of neighbouring rows that are compared
_REACH = np.log(1e8)  # no unknown moves further from its guess than this factor


def trajectory(model: Model, V0: Array, times: Array, rtol: float = 1e-10) -> Array:
    """Solve adaptively, since a search tries fast and slow models alike. NaN on failure."""
    size = np.abs(V0[V0 != 0]).min() if V0.any() else 1.0
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("error", ODEintWarning)
        try:
            if getattr(model, "discrete", False):
                return _iterated(model, V0, times)
            limits: Any = {"rtol": rtol, "atol": rtol * size / 100, "mxstep": 3000}
            return odeint(model, V0, times, tfirst=True, **limits)
        except (ODEintWarning, ArithmeticError, ValueError):  # math.log(-1) is the last
            return np.full((len(times), len(V0)), np.nan)


def _iterated(model: Model, V0: Array, times: Array) -> Array:
    steps = np.rint(times).astype(int)
    states = [V0]
    for t in range(steps[0], steps[-1]):
        states.append(np.array(model(t, states[-1].copy()), dtype=float).reshape(V0.shape))
    return np.array(states)[steps - steps[0]]


def _failing(t: float, V: Array) -> Array:
    raise ValueError("The model refused these parameters.")


@dataclass
class Problem:
    """The misfit as a function of x, the logarithm of each unknown over its guess.

    So the unknowns keep their signs, and their units do not matter.
    """

    guess: Any
    free: dict[str, float]  # the parameters to fit, as guessed
    start: Array
    fit_start: bool
    times: Array  # t0, then the time of each row of counts
    counts: Array  # a column for each variable; NaN where there is no count
    log: bool
    rtol: float = 1e-10  # of the solver

    def unknowns(self, x: Array) -> Array:
        return np.exp(x) * [*self.free.values(), *(self.start if self.fit_start else ())]

    def unpack(self, x: Array) -> tuple[Any, Array]:
        values = self.unknowns(x)
        changes = dict(zip(self.free, values.tolist(), strict=False))
        V0 = values[len(self.free) :] if self.fit_start else self.start
        try:
            return with_parameters(self.guess, changes), V0
        except ValueError:  # such as a survival above 1
            return _failing, V0

    @cached_property
    def hops(self) -> list[tuple[Array, Array]]:
        """The times and counts of pairs of neighbours, among the rows without a gap."""
        whole = ~np.isnan(self.counts).any(axis=1)
        times, counts = self.times[1:][whole], self.counts[whole]
        firsts = range(0, len(times) - 1, 1 + len(times) // _HOPS)
        return [(times[i : i + 2], counts[i : i + 2]) for i in firsts]

    def compare(self, counts: Array, predicted: Array) -> Array:
        # A run that failed or exploded counts as a very bad fit, and the search goes on.
        huge = 1e6 * max(np.nanmax(self.counts), self.start.max())
        predicted = np.clip(np.nan_to_num(predicted, nan=huge), -huge, huge)
        if self.log:
            return np.log(counts) - np.log(np.maximum(predicted, 1e-30 * huge))
        return counts - predicted

    def misfit(self, x: Array, rows: int | None = None) -> Array:
        """Compare one run with the first `rows` rows of counts."""
        counts = self.counts[:rows]
        run = trajectory(*self.unpack(x), self.times[: len(counts) + 1], self.rtol)[1:]
        return self.compare(counts, run)[~np.isnan(counts)]

    def hop_misfit(self, x: Array) -> Array:
        """Compare each complete row with a short run from the complete row before it.

        Short runs cannot slip a cycle out of step, which is what makes false minima.
        """
        model, _ = self.unpack(x)
        ends = [trajectory(model, pair[0], t, self.rtol)[1] for t, pair in self.hops]
        counts = np.array([pair[1] for _, pair in self.hops])
        return self.compare(counts, np.array(ends)).ravel()

    def slope_misfit(self, x: Array) -> Array:
        """Compare the change from each complete row to the next with the model's rates.

        This is crude, but nothing is solved, so it works from a guess that is far out.
        """
        model, _ = self.unpack(x)
        discrete = getattr(model, "discrete", False)
        times, pairs = map(np.array, zip(*self.hops, strict=True))
        middles = pairs.mean(axis=1)
        try:
            with np.errstate(all="ignore"):
                rates = np.array([*map(model, times[:, 0], middles.copy())])
                change = (rates.reshape(middles.shape) - discrete * middles) * np.diff(
                    times
                )
                typical = middles + middles.mean(0) / 10
                misses = (pairs[:, 1] - pairs[:, 0] - change) / typical
        except (ArithmeticError, ValueError):
            misses = middles * np.nan
        return np.arcsinh(np.nan_to_num(misses, nan=1e30)).ravel() * self.scale

    @cached_property
    def scale(self) -> float:
        return 1.0 if self.log else float(np.nanmax(self.counts)) or 1.0

    def descend(self, misfit: Callable[[Array], Array], x: Array, steps: int) -> Any:
        x = np.clip(x, -_REACH + 1, _REACH - 1)

        # Start from y = 1: SciPy sizes its first stride by the start, and crawls from 0.
        def scaled(y: Array) -> Array:
            return misfit(x + y - 1) / self.scale

        found = least_squares(
            scaled,
            np.ones_like(x),
            bounds=(1 - x - _REACH, 1 - x + _REACH),
            diff_step=np.full_like(x, self.rtol**0.6),  # well clear of the solver's error
            ftol=self.rtol * 10,
            gtol=1e-12,
            max_nfev=steps,
        )
        found.x = x + found.x - 1
        return found


def _from_neighbours(problem: Problem, max_steps: int) -> tuple[Array, Array]:
    """Estimate the parameters from each row's successor, and choose where to scout from."""
    # The start plays no part in these comparisons, so it is left out of them.
    local = dataclasses.replace(problem, fit_start=False)
    guess = np.zeros(len(local.free))
    sloped = local.descend(local.slope_misfit, guess, min(50, max_steps)).x
    before, after = (np.sum(local.hop_misfit(x) ** 2) for x in (guess, sloped))
    hopped = local.descend(
        local.hop_misfit, sloped if after < before else guess, min(25, max_steps)
    ).x
    centre = sloped if after < before / 4 else guess  # not near a guess that is far out
    padding = (0, problem.fit_start * len(problem.start))
    return np.pad(hopped, padding), np.pad(centre, padding)


def search(problem: Problem, max_steps: int) -> Any:
    """Scout downhill from several starts with a rough solver, then finish the best."""
    rough = dataclasses.replace(problem, rtol=1e-6)
    guess = np.zeros(len(problem.free) + problem.fit_start * len(problem.start))
    steps = min(25, max_steps)
    starts, centre = [guess], guess
    if 0 < len(problem.free) < len(problem.hops) * len(problem.start):
        hopped, centre = _from_neighbours(rough, max_steps)
        starts.append(hopped)
    scatter = np.random.default_rng(0).uniform(-0.7, 0.7, (_RESTARTS, len(guess)))
    starts += list(centre + scatter)
    # Fit the early counts first, and let the window grow.
    x = centre
    for share in (0.35, 0.5, 0.7):
        rows = max(len(guess), round(share * len(problem.counts)))
        x = rough.descend(partial(rough.misfit, rows=rows), x, min(8, steps)).x
    ends = [rough.descend(rough.misfit, start, steps) for start in [*starts, x]]
    best = min(ends, key=lambda end: end.cost)
    found = problem.descend(problem.misfit, best.x, max_steps)
    if found.success:
        found.x = _polish(problem.misfit, found.x)
    return found


def _polish(misfit: Callable[[Array], Array], x: Array) -> Array:
    """Settle the last digits by Gauss-Newton steps, for as long as those shrink.

    SciPy stops when the SSE no longer falls, and the solver's error hides that fall from
    about the fifth figure on. The SSE's slope is still clear there.
    """
    limit = 1e-3
    for _ in range(4):
        step = np.linalg.lstsq(jacobian(misfit, x, np.full_like(x, 1e-4)), -misfit(x))[0]
        if not 1e-8 < (size := np.abs(step).max()) < limit:
            break
        x, limit = x + step, size
    return x


def relative_errors(misfit: Callable[[Array], Array], x: Array) -> Array:
    """The square roots of the diagonal of s^2 (J'J)^-1, where J is the misfit's slope."""
    J = jacobian(misfit, x, np.full_like(x, 1e-4))
    variance = np.sum(misfit(x) ** 2) / (len(J) - len(x))
    _, slopes, directions = np.linalg.svd(J, full_matrices=False)
    felt = slopes > 1e-6 * slopes[0]
    errors = np.sqrt(variance * np.sum((directions[felt].T / slopes[felt]) ** 2, axis=1))
    return np.where((np.abs(directions[~felt]) > 0.01).any(axis=0), np.inf, errors)
