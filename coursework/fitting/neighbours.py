"""Compare each row of counts with the one before, for a first estimate of the parameters."""

from typing import Any

import numpy as np

from .._support import Array
from ..models import is_map
from .prediction import FAILURES, trajectory
from .problem import Problem, Replicate

_MOST_PAIRS = 100  # in each replicate. A longer series is thinned evenly.
_FAILED = 1e30  # the miss of a rate that cannot be worked out


class Neighbours:
    """Pairs of rows that each give the whole state. There are none if a variable is unseen.

    `pairs` has the shape (pair, 2, variable), and `ticks` holds the two times of each pair.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.ticks: list[Array] = []
        pairs: list[Array] = []
        for one in problem.replicates:
            if not _counts_whole_state(problem, one):
                continue
            complete_rows = one.seen.all(axis=1)
            variable_of_column: list[Any] = [series.source for series in problem.series]
            ticks = one.schedule.ticks[one.schedule.now[complete_rows]]
            states = one.counts.to_numpy()[complete_rows][:, np.argsort(variable_of_column)]
            stride = 1 + len(ticks) // _MOST_PAIRS
            for i in range(0, len(ticks) - 1, stride):
                self.ticks.append(ticks[i : i + 2])
                pairs.append(states[i : i + 2])
        self.pairs = np.array(pairs)

    def hop_misfit(self, x: Array) -> Array:
        """One-step-ahead errors: the second of each pair, against a short run from the first.

        Short runs cannot slip a cycle out of step, which is what makes false minima.
        """
        problem = self.problem
        firsts, seconds = self.pairs[:, 0], self.pairs[:, 1]
        try:
            model = problem.model(x)
            hops = zip(firsts, self.ticks, strict=True)
            ends = np.array([trajectory(model, V, t, problem.rtol)[1] for V, t in hops])
        except FAILURES:
            ends = seconds * np.nan
        misses = problem.noise.misses(seconds, problem.tamed(ends)).ravel()
        return misses * np.sqrt(problem.weights.mean())  # to match `problem.scale`

    def slope_misfit(self, x: Array) -> Array:
        """Gradient matching: the change across each pair, against the rates at its midpoint.

        This is crude, but nothing is solved, so it works from a guess that is far out.
        The inverse sinh keeps a few huge misses from swamping the rest.
        """
        ticks = np.array(self.ticks)
        midpoints = self.pairs.mean(axis=1)
        try:
            model = self.problem.model(x)
            with np.errstate(all="ignore"):
                moments = zip(ticks[:, 0].tolist(), midpoints.copy(), strict=True)
                rates = np.array([model(t, V) for t, V in moments]).reshape(midpoints.shape)
                if is_map(model):  # it gives the next state, and not the change
                    rates = rates - midpoints
                change = self.pairs[:, 1] - self.pairs[:, 0]
                # Misses are relative, with a floor for the times when a species is rare.
                sizes = midpoints + midpoints.mean(axis=0) / 10
                misses = (change - rates * np.diff(ticks)) / sizes
        except FAILURES:
            misses = midpoints * np.nan
        return np.arcsinh(np.nan_to_num(misses, nan=_FAILED)).ravel() * self.problem.scale


def _counts_whole_state(problem: Problem, one: Replicate) -> bool:
    """Whether each series is a plain count of a variable, and each variable has a series."""
    if any(series.per or not isinstance(series.source, int) for series in problem.series):
        return False
    return len(problem.series) == np.size(one.start(problem.guess))
