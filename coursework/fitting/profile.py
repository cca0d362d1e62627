"""Profile-likelihood intervals: each value of one unknown at which the rest can still fit well.

The unknown is held at one value after another, and the others are refitted. The score,
-2 ln L, then traces its profile. The interval ends where that has risen by the `allowance`.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtri, stdtrit

from .._support import Array
from .noise import Normal
from .problem import ROUGH, Problem, placed
from .search import SCOUT_STEPS, Point, descend, leaps, lowest, scouts

# Distances in x, which is roughly a logarithm.
_FAR = np.log(1e5)  # an end that is this far out, and still not met, is not set
_FARTHEST = 21  # from the guess, for the unknown that is held
_REACH = 45  # for the others, which may have to go further to make up for it

_STEPS = 40  # in each refit
_MOST_CENTRES = 3  # the ends are sought afresh when a better fit turns up
_LEAST_GAIN = 0.01  # in the score, for a fit to count as better
_MOST_VALLEYS = 20  # followed towards each end
_PROBES = (0.3, 0.6, 1, 1.5, 2.5, 4, 8)  # how far to look past an end, in half-widths


def allowance(problem: Problem, x: Array, level: float) -> float:
    """How far -2 ln L may rise, within an interval at this confidence level.

    If the scatter is known, this is the likelihood-ratio test's chi-squared quantile: 3.84
    at 95%. If it was estimated too, it is the F test's n ln(1 + t^2 / (n - p)), for n
    counts, p unknowns and Student's t.
    """
    quantile = (1 + level) / 2
    if not problem.noise.estimated:
        return float(ndtri(quantile) ** 2)
    n = float(len(problem.counts))
    if not isinstance(problem.noise, Normal):
        # A count that could hardly be other than 0 says nothing about the scatter.
        expected = problem.expected(x)
        effective_n = float(np.sum(expected / (1 + expected)))
        least_n = min(n, len(x) + 3)  # which leaves three degrees of freedom, if it can
        n = max(effective_n, least_n)
    degrees_of_freedom = n - len(x)
    t = stdtrit(degrees_of_freedom, quantile)
    return float(n * np.log1p(t**2 / degrees_of_freedom))


def _solver_tolerance(problem: Problem, x: Array) -> float:
    """Choose an rtol far below the scatter of the counts, so that the profile is smooth."""
    rtol = ROUGH
    if isinstance(problem.noise, Normal):
        relative_scatter = np.sqrt(np.mean(problem.misfit(x) ** 2)) / problem.scale
        rtol = relative_scatter / 1e4
    return np.clip(rtol, 1e-10, ROUGH)


class Profile:
    """The best fit at each value of coordinate `i`, as far as it has been explored.

    In the methods, a `place` is a value of that coordinate, and `way` is -1 towards the
    lower end and +1 towards the upper. A point is inside the interval if its score is
    within `limit`. The `edge` is the last place at which an end is looked for.

    Attributes
    ----------
    first, best : Point
        The fit that was given, and the best that has been met since.
    stride : float
        The first step of a walk: about one standard error.
    far : ndarray
        The lower edge and the upper, before any bounds are applied.
    others : list of Point
        Local minima, each of which may lie in a valley of its own. `ends` finds them.
    """

    def __init__(self, problem: Problem, x: Array, i: int, level: float) -> None:
        self.i = i
        error = problem.errors(x)[i]
        self.stride = float(np.clip(error, 1e-9, 0.5)) if np.isfinite(error) else 0.1
        beyond_fit_and_guess = [min(x[i], 0) - _FAR, max(x[i], 0) + _FAR]
        self.far = np.clip(beyond_fit_and_guess, -_FARTHEST, _FARTHEST)
        self.problem = replace(problem, rtol=_solver_tolerance(problem, x), reach=_REACH)
        self.allowance = allowance(problem, x, level)
        self.first = Point(self._score(x), x, converged=True)
        self.best = self.first

    def ends(self) -> tuple[float, float]:
        """Find both ends, in x: a bound, or ±inf, for one that the counts do not set."""
        rough = replace(self.problem, rtol=ROUGH, reach=Problem.reach)
        self.others = scouts(rough, SCOUT_STEPS)
        self.others.extend(leaps(rough, np.clip(self.first.x, *rough.box)))
        for _ in range(_MOST_CENTRES):
            centre = self.best
            low = self._end(centre, way=-1)
            high = self._end(centre, way=+1)
            if self.best.score > centre.score - _LEAST_GAIN:
                break
            self.best = descend(self.problem, self.best.x, _STEPS)  # a better fit turned up
        return low, high

    def _score(self, x: Array) -> float:
        _, score = self.problem.scored(x)
        return score

    def _moved(self, x: Array, place: float) -> Array:
        """Copy x, with coordinate `i` at `place`."""
        return placed(np.array(place), x, self.i)

    def _refit(self, place: float, x: Array) -> Point:
        """Find the profile at `place`, by refitting the others from x. Keep `best` up to date."""
        point = descend(self.problem, self._moved(x, place), _STEPS, held=self.i)
        if (np.abs(point.x) < Problem.reach).all():  # where `fit` could have found it
            self.best = lowest([self.best, point])
        return point

    def _end(self, centre: Point, way: int) -> float:
        """Walk out to the limit, and on again from any point beyond that is still inside."""
        limit = centre.score + self.allowance
        far_below, far_above = self.far
        edge = np.clip(far_above if way > 0 else far_below, *self.problem.box[:, self.i])
        inside = centre
        for _ in range(_MOST_VALLEYS):
            inside, end = self._walk(inside, edge, way, limit)
            if end is None:
                break
            half_width = abs(end - centre.x[self.i])
            probes = self._probes_beyond(inside, end, half_width, edge, limit)
            further = next((point for point in probes if point.score <= limit), None)
            if further is None:
                break
            inside = further
        return way * np.inf if end is None else end

    def _probes_beyond(
        self, inside: Point, end: float, half_width: float, edge: float, limit: float
    ) -> Iterator[Point]:
        """A walk follows one valley. Look past its end for another that goes further.

        Each probe is costly, so they are made only as they are asked for.
        """
        i = self.i
        way = np.sign(edge - end)
        room = abs(edge - end)

        # Another local minimum, further out.
        for other in self.others:
            if way * (other.x[i] - end) > 0 and other.score <= limit:
                yield self._refit(other.x[i], other.x)

        # A valley side by side with this one: leap in the other unknowns, just past the end.
        just_past = end + way * min(half_width / 500 + 1e-9, room)
        point = lowest(leaps(self.problem, self._moved(inside.x, just_past), held=i))
        point = self._refit(just_past, point.x)
        yield point

        # A valley over a ridge, for as long as the ridge stays low.
        for distance in half_width * np.array(_PROBES):
            if distance < room and point.score < limit + 2 * self.allowance:
                point = self._refit(end + way * distance, point.x)
                yield point

    def _walk(
        self, inside: Point, edge: float, way: int, limit: float
    ) -> tuple[Point, float | None]:
        """Follow a valley, in strides that double, until the end is bracketed.

        Return the last point inside, and the end, which is None if the edge came first.
        This is predictor-corrector continuation: `_predicted` guesses each next point, and
        a refit corrects it.
        """
        i = self.i
        stride = self.stride
        trend = np.zeros(len(inside.x))  # how each coordinate changes with coordinate i
        while way * (edge - inside.x[i]) > 0:
            to_edge = edge - inside.x[i]
            move = np.clip(to_edge, -stride, stride)
            place = edge if move == to_edge else inside.x[i] + move
            point = self._refit(place, self._predicted(inside.x, trend, move, place))
            if point.score > limit:
                return self._crossing(inside, point, limit)
            trend = (point.x - inside.x) / move
            inside = point
            stride *= 2
        return inside, None

    def _predicted(self, x: Array, trend: Array, move: float, place: float) -> Array:
        """Guess where the valley through x will be after a `move` to `place`.

        The best of three guesses is taken: the others follow their trend; they stay as they
        are; or those that may change sign close in on zero, which a trend would overshoot.
        """
        extrapolated = np.clip(x + trend * move, *self.problem.box)
        shrunk = extrapolated.copy()
        for j, unknown in enumerate(self.problem.unknowns):
            if unknown.signed:
                shrunk[j] = unknown.place(unknown.value(x[j]) * np.exp(-abs(move)))
        guesses = [self._moved(guess, place) for guess in (extrapolated, x, shrunk)]
        return min(guesses, key=self._score)

    def _crossing(self, inside: Point, outside: Point, limit: float) -> tuple[Point, float]:
        """Find where the profile meets the limit, by Brent's method, between two points.

        Return the last point inside, and that place. A profile is nearly a parabola, so the
        root is sought in the square root of its rise, which is nearly a straight line.
        """
        a, b = inside.x[self.i], outside.x[self.i]
        bracket = {a: inside, b: outside}

        def excess(place: float) -> float:
            nonlocal inside  # each refit starts from the latest point inside
            point = bracket[place] if place in bracket else self._refit(place, inside.x)
            if point.score <= limit:
                inside = point
            rise = max(point.score - limit + self.allowance, 0)
            return float(np.sqrt(rise) - np.sqrt(self.allowance))

        end = brentq(excess, a, b, xtol=1e-5 * abs(b - a))
        return inside, float(end)
