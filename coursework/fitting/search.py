"""The search behind `fit`, and its defences against false minima.

It is a multistart search: SciPy's least squares finds the local minimum below each of
several starts, and the lowest is refined. Begin with `search`, near the foot of the file.
Every x here is a vector of coordinates (see `Unknown`), so the guess is x = 0.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import least_squares

from .._support import Array
from ..models import is_map
from .neighbours import Neighbours
from .problem import ROUGH, Problem, placed

# The most steps that each kind of descent may take.
SCOUT_STEPS = 25
_LEAP_STEPS = 12
_WINDOW_STEPS = 8
_POLISH_STEPS = 4

_DISPERSION_ROUNDS = 10  # the most times that x and the dispersion are refitted in turn
_RESTARTS = 4  # scattered about the guess, from a fixed seed
_SCATTER = 0.7  # how far, in x: about a factor of two
_FLOW_WINDOWS = (0.35, 0.5, 0.7)  # the shares of the counts that a growing window takes in
_MAP_WINDOWS = np.linspace(0.15, 0.95, 12)
_LEAP_FACTOR = 300
_LEAP = np.log(_LEAP_FACTOR)  # the same, in x
_WELL_DETERMINED = 0.5  # a standard error in x below this leaves no cause to leap
_SAME_MINIMUM = 0.1  # scouts whose scores are this close have found the same minimum
_LEAST_GAIN = 1e-3  # in the score, for a leap to be preferred to the best scout


class Point(NamedTuple):
    """Where a descent ended."""

    score: float  # -2 ln L
    x: Array
    converged: bool


def lowest(points: Iterable[Point]) -> Point:
    return min(points, key=attrgetter("score"))


def _least_squares(
    problem: Problem, misfit: Callable[[Array], Array], x: Array, steps: int, free: Any
) -> tuple[Array, bool]:
    """Minimise the sum of squares of `misfit`, moving only the coordinates marked `free`.

    Return the new x, and whether SciPy's trust-region method converged within `steps`.
    """
    low, high = problem.box[:, free]
    if not low.size:
        return x, True
    margin = np.minimum((high - low) / 100, 1e-3)  # SciPy cannot leave from a bound itself
    # SciPy sizes its first step by the start, and crawls from 0. So it is given
    # y = x - origin, which starts at 1.
    origin = np.clip(x[free], low + margin, high - margin) - 1

    def scaled_misfit(y: Array) -> Array:
        return misfit(placed(origin + y, x, free)) / problem.scale

    found = least_squares(
        scaled_misfit,
        np.ones_like(origin),
        bounds=(low - origin, high - origin),
        diff_step=_difference_steps(problem, x)[free],
        ftol=max(problem.rtol, problem.tolerance) * 10,
        gtol=1e-12,
        max_nfev=steps,
    )
    return placed(origin + found.x, x, free), bool(found.success)


def _difference_steps(problem: Problem, x: Array) -> Array:
    """Choose the step in each coordinate for the finite differences of the Jacobian.

    It stands well clear of the solver's error. It is shortened for a number that is close
    to zero, which a full step would change out of all proportion, but not for zero itself.
    """
    factors = []
    for unknown, at in zip(problem.unknowns, x, strict=True):
        # Measured in x, along the tangent.
        distance_to_zero = abs(unknown.value(at)) / unknown.slope(at)
        if distance_to_zero > 1e-12:
            factors.append(np.clip(100 * distance_to_zero, 1e-4, 1))
        else:
            factors.append(1)
    return problem.tolerance**0.6 * np.array(factors)


def descend(problem: Problem, x: Array, steps: int, held: int | None = None) -> Point:
    """Find the local minimum below x, with coordinate `held`, if any, kept as it is.

    Least squares cannot fit the dispersion of a negative binomial. So that and x are
    refitted in turn, until the score stops falling. Other errors need only one round.
    """
    free = np.arange(len(x)) != held
    least_gain = 1e4 * problem.rtol  # any less may be only the solver's error
    problem, score = problem.scored(x)
    for _ in range(_DISPERSION_ROUNDS):
        x, converged = _least_squares(problem, problem.misfit, x, steps, free)
        last_noise, last_score = problem.noise, score
        problem, score = problem.scored(x)
        if problem.noise is last_noise or last_score - score < least_gain:
            break
    return Point(score, x, converged)


def leaps(problem: Problem, x: Array, held: int | None = None) -> Iterator[Point]:
    """Descend from far away: with each parameter in turn much smaller, and much larger.

    On a plateau, where a process is so fast or so slow that its rate makes no difference,
    no slope leads anywhere. So any coordinate that has strayed far is first put back to its
    guess, and the leaps are made from there.
    """
    home = np.where(np.abs(x) > _LEAP / 2, 0, x)
    if held is not None:
        home[held] = x[held]
    starts = [home]
    for i, unknown in enumerate(problem.unknowns[: len(problem.parameters)]):
        if i == held:
            continue
        if unknown.signed:
            factors = (0, -1, -_LEAP_FACTOR, _LEAP_FACTOR)
            places = [unknown.place(unknown.value(home[i]) * factor) for factor in factors]
        else:
            places = [home[i] - _LEAP, home[i] + _LEAP]
            # Even the guess may be on a plateau, so a profile also switches it right off.
            if held is not None:
                places.append(-3 * _LEAP)
        starts += [placed(np.array(place), home, i) for place in places]
    for start in starts:
        yield descend(problem, np.clip(start, *problem.box), _LEAP_STEPS, held)


def scouts(problem: Problem, steps: int) -> list[Point]:
    """Descend from the guess and from other likely starts, and return where each ended."""
    ends = []
    for start in _likely_starts(problem, steps):
        ends.append(descend(problem, start, steps))
        # A model that is driven is slow to solve, so three that agree are enough.
        if problem.driven and len(ends) == 3:
            spread = np.ptp([end.score for end in ends])
            if spread < _SAME_MINIMUM:
                break
    return ends


def _likely_starts(problem: Problem, steps: int) -> list[Array]:
    """List a fit to a growing window, the guess, any one-step-ahead fit, and random points."""
    guess = np.zeros(len(problem.unknowns))
    tuned, _ = problem.scored(guess)  # with the dispersion that suits the guess
    estimates = [guess]
    centre = guess
    neighbours = Neighbours(tuned)
    n_comparisons = neighbours.pairs.size / 2
    if 0 < len(problem.parameters) < n_comparisons:
        one_step_fit, centre = _fit_to_neighbours(neighbours, steps)
        estimates.append(one_step_fit)

    scatter = np.random.default_rng(0).uniform(-_SCATTER, _SCATTER, (_RESTARTS, len(guess)))
    restarts = np.clip(centre + scatter, *problem.box)

    if is_map(problem.guess):  # it is quick to run, and may be chaotic, so grow slowly
        windowed = _fit_growing_window(tuned, estimates[-1], _MAP_WINDOWS, steps)
    else:
        windowed = _fit_growing_window(tuned, centre, _FLOW_WINDOWS, steps)
    return [windowed, *estimates, *restarts]


def _fit_to_neighbours(neighbours: Neighbours, steps: int) -> tuple[Array, Array]:
    """Estimate the parameters by gradient matching, and then by one-step-ahead prediction.

    Return that estimate, and the centre for the random starts. The centre is the guess,
    unless gradient matching did so much better that the guess must be far out.
    """
    problem = neighbours.problem
    guess = np.zeros(len(problem.unknowns))
    # The initial state plays no part in these comparisons, so it is left out of them.
    free = np.arange(len(guess)) < len(problem.parameters)
    matched, _ = _least_squares(problem, neighbours.slope_misfit, guess, 2 * steps, free)
    guess_sse = np.sum(neighbours.hop_misfit(guess) ** 2)
    matched_sse = np.sum(neighbours.hop_misfit(matched) ** 2)
    better = matched if matched_sse < guess_sse else guess
    one_step_fit, _ = _least_squares(problem, neighbours.hop_misfit, better, steps, free)
    centre = matched if matched_sse < guess_sse / 4 else guess
    return one_step_fit, centre


def _fit_growing_window(
    problem: Problem, x: Array, shares: Iterable[float], steps: int
) -> Array:
    """Fit the first share of the counts, then a larger share from that fit, and so on.

    A short run has few false minima, and each fit keeps the next in step with any cycle.
    """
    everything = np.full(len(x), True)
    for share in shares:
        early_misfit = partial(problem.misfit, share=share)
        x, _ = _least_squares(
            problem, early_misfit, x, min(_WINDOW_STEPS, steps), everything
        )
    return x


def search(problem: Problem, max_steps: int) -> Point:
    """Scout downhill from several starts with a rough solver, then finish the best.

    Between the two it leaps, if the best may be on a plateau or have the wrong sign.
    """
    rough = replace(problem, rtol=ROUGH)
    steps = min(SCOUT_STEPS, max_steps)
    best = lowest(scouts(rough, steps))

    tuned, _ = rough.scored(best.x)
    well_determined = (tuned.errors(best.x) < _WELL_DETERMINED).all()
    may_change_sign = any(unknown.signed for unknown in problem.unknowns)
    if max_steps > steps and (may_change_sign or not well_determined):
        other = lowest(leaps(rough, best.x))
        if other.score < best.score - _LEAST_GAIN:
            best = other

    best = descend(problem, best.x, max_steps)
    if not best.converged:
        return best
    tuned, _ = problem.scored(best.x)
    return _polished(tuned, best.x)


def _polished(problem: Problem, x: Array) -> Point:
    """Settle the last digits by Gauss-Newton steps, for as long as those shrink.

    SciPy stops when the SSE no longer falls, and the solver's error hides that fall from
    about the fifth figure on. The SSE's slope is still clear there.
    """
    fine = problem if problem.driven else replace(problem, rtol=1e-12)
    shortest, longest = 1e-8, 1e-3  # of a step that is worth taking, and safe to take
    for _ in range(_POLISH_STEPS):
        free = ~problem.at_bounds(x)
        if not free.any():
            break
        J = fine.slopes(fine.misfit, x)
        step = np.linalg.lstsq(J, -fine.misfit(x))[0]
        length = np.abs(step).max()
        if not shortest < length < longest:
            break
        x = np.clip(placed(x[free] + step, x, free), *problem.box)
        longest = length
    _, score = problem.scored(x)
    return Point(score, x, converged=True)
