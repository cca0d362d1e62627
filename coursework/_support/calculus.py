"""Derivatives by finite differences."""

from collections.abc import Callable

import numpy as np

from .guards import Array


def jacobian(f: Callable[[Array], Array], x: Array, nudges: Array) -> Array:
    """Return the matrix whose entry (i, j) is the slope of f[i] with respect to x[j].

    Each x[j] is nudged up and down by nudges[j], and the two slopes are averaged. Where `f`
    is NaN on one side, as the root of a negative population is, the other is used alone.

    `x` and `nudges` may have a column for each of several states. Each then gets a matrix.
    """
    here = f(x)
    columns = []
    for j, h in enumerate(nudges):
        dx = np.zeros_like(nudges)
        dx[j] = h
        forward = (f(x + dx) - here) / h
        backward = (here - f(x - dx)) / h
        slope = (forward + backward) / 2
        slope = np.where(np.isnan(forward), backward, slope)
        slope = np.where(np.isnan(backward), forward, slope)
        columns.append(slope)
    return np.transpose(columns)
