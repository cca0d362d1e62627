"""Find all the zeros of a function in a region, by starting SciPy from many places.

A population may be counted in ones or in millions, so no tolerance here is absolute. Each
is a share of the region's width, or of the size of the thing that it judges.
"""

from collections.abc import Callable

import numpy as np
from scipy.optimize import root

from .._support import Array

# Shares of the region's width.
_ZERO = 1e-10  # a coordinate smaller than this is round-off, and is set to exactly 0
_SLACK = 1e-9  # a root on an edge may be found this far outside it
_LEAST_SCALE = 1e-4  # what stands in for the size of a variable that is at or near 0


def local_scale(point: Array, width: Array) -> Array:
    """Return the size of each variable at `point`, so that a step can be a share of it."""
    return np.maximum(np.abs(point), _LEAST_SCALE * width)


def _starting_points(low: Array, high: Array) -> Array:
    """Return a row for each place to start from, in three sets of equal size.

    The first set covers the region evenly. The second crowds towards its low corner, to
    find small populations in a large region. The third lies where some species are absent,
    as they are at most equilibria.
    """
    from scipy.stats import qmc  # which is slow to load

    # A Sobol sequence fills a unit cube evenly, and is the same every time. It comes in
    # powers of two: 32 points for one variable, doubling with each other, up to 512.
    n = len(low)
    cube = qmc.Sobol(2 * n, scramble=False).random_base2(min(4 + n, 9))
    shares = cube[:, :n]  # the first n coordinates place a point
    absent = cube[:, n:] < 0.5  # and the rest toss a coin for each species

    even = low + (high - low) * shares
    near_corner = low + (high - low) * 1e-6**shares  # even in the logarithm, from 1e-6 to 1
    nearest_to_zero = np.clip(0, low, high)
    some_absent = np.where(absent, nearest_to_zero, even)
    return np.vstack([even, near_corner, some_absent])


def _typical_sizes(f: Callable[[Array], Array], points: Array) -> Array:
    """Return the mean size of each component of f, where finite; 1 if that is no use."""
    sizes = np.abs([f(point) for point in points])
    means = np.nanmean(np.where(np.isfinite(sizes), sizes, np.nan), axis=0)
    return np.where(means > 0, means, 1)


def _is_root(f: Callable[[Array], Array], point: Array, width: Array) -> bool:
    """Say whether f is a million times smaller at `point` than it is a short way off.

    To be small is not enough: N exp(-N) is tiny for every large N, but is never zero there.
    """
    short_steps = np.diag(1e-3 * local_scale(point, width))  # a row for each variable
    nearby = np.abs([f(point + step) for step in short_steps]).max(axis=0)
    return bool((np.abs(f(point)) <= 1e-6 * nearby).all())


def _is_among(point: Array, others: list[Array], slack: Array) -> bool:
    """Say whether one of `others` is the same point, to about five figures."""
    if not others:
        return False
    agrees = np.isclose(point, others, rtol=1e-5, atol=10 * slack)
    return bool(agrees.all(axis=1).any())


def find_roots(f: Callable[[Array], Array], low: Array, high: Array) -> list[Array]:
    """Return the distinct points from `low` to `high`, edges included, where f is zero."""
    width = high - low
    slack = _SLACK * width
    starts = _starting_points(low, high)
    typical = _typical_sizes(f, starts)

    def scaled(x: Array) -> Array:
        """f in units that make every number about 1, where a root finder works best."""
        return f(x * width) / typical

    roots: list[Array] = []
    for start in starts:
        # Wherever SciPy stops is a candidate, whether or not it claims success.
        x = root(scaled, start / width, tol=1e-13).x
        point = np.where(np.abs(x) < _ZERO, 0.0, x) * width
        inside = ((low - slack <= point) & (point <= high + slack)).all()
        if inside and not _is_among(point, roots, slack) and _is_root(f, point, width):
            roots.append(point)
    return roots
