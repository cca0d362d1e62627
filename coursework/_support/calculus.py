"""Derivatives by finite differences."""

from collections.abc import Callable

import numpy as np

from .guards import Array


def jacobian(f: Callable[[Array], Array], x: Array, nudges: Array) -> Array:
    """Central differences; one-sided where `f` is undefined on the other side.

    `nudges` is shaped like `x`. For a column of `x` to each state, there is a matrix each.
    """
    here, columns = f(x), []
    for i, h in enumerate(nudges):
        dx = np.zeros_like(nudges)
        dx[i] = h
        up, down = (f(x + dx) - here) / h, (here - f(x - dx)) / h
        both = np.where(np.isnan(up), down, (up + down) / 2)
        columns.append(np.where(np.isnan(down), up, both))
    return np.transpose(columns)
