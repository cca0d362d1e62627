"""The long run of a Markov chain."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.csgraph import connected_components

from .._support.guards import Array, floats


def _checked(matrix: ArrayLike) -> Array:
    T = floats(matrix)
    if T.ndim != 2 or not 0 < len(T) == T.shape[1] or not np.isfinite(T).all():
        raise ValueError("A transition matrix must be a square table of finite numbers.")
    if (T < 0).any():
        i, j = np.argwhere(T < 0)[0]
        raise ValueError(f"Entry [{i}, {j}] is {T[i, j]:g}: a chance cannot be negative.")
    misses = np.abs(T.sum(axis=0) - 1)
    if misses.max() > 1e-6:
        if np.abs(T.sum(axis=1) - 1).max() < min(1e-3, misses.max() / 10):
            raise ValueError(
                "This matrix is the wrong way round: its rows sum to 1, and its columns "
                "should. Entry [i, j] is the chance of going to i from j. Transpose it."
            )
        j = misses.argmax()
        raise ValueError(
            f"Column {j} (counting from 0) sums to {T[:, j].sum():.7g}, and every column "
            "must sum to 1. If the cause is rounding, or counts or percentages in place "
            "of chances, use T / T.sum(axis=0)."
        )
    return T


def stationary_distribution(matrix: ArrayLike) -> Array:
    """Return the shares x, summing to 1, for which Tx = x.

    Parameters
    ----------
    matrix : square array
        Entry [i, j] is the chance of going to state i from state j in one step, so each
        column sums to 1. A chain that goes round a strict cycle has such shares, but
        only averages them.

    Examples
    --------
    >>> stationary_distribution([[0.9, 0.3], [0.1, 0.7]]).round(2).tolist()
    [0.75, 0.25]
    """
    T = _checked(matrix)
    count, labels = connected_components(T > 0, connection="strong")
    groups = [labels == label for label in range(count)]
    traps = [group for group in groups if not T[np.ix_(~group, group)].any()]
    if len(traps) > 1:
        listed = " and ".join(map(str, sorted(np.flatnonzero(t).tolist() for t in traps)))
        raise ValueError(
            f"This chain has no single steady state: nothing ever leaves states {listed} "
            "(counting from 0), so where it ends depends on where it starts."
        )
    # One of the equations (T - I)x = 0 follows from the rest: swap it for sum(x) = 1.
    equations = T - np.eye(len(T))
    equations[0] = 1
    return np.where(traps[0], np.linalg.solve(equations, np.eye(len(T))[0]), 0)
