"""The long run of a Markov chain."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse.csgraph import connected_components

from .._support.guards import Array, floats

_SUM_TOLERANCE = 1e-6  # how far from 1 a column may sum
_ROUNDED_SUM_TOLERANCE = 1e-3  # and a row, for the matrix to be called transposed


def _checked(matrix: ArrayLike) -> Array:
    """Return `matrix` as an array, if it is a square table of chances."""
    T = floats(matrix)
    square = T.ndim == 2 and T.shape[0] == T.shape[1]
    if not square or T.size == 0 or not np.isfinite(T).all():
        raise ValueError("A transition matrix must be a square table of finite numbers.")
    if (T < 0).any():
        i, j = np.argwhere(T < 0)[0]
        raise ValueError(f"Entry [{i}, {j}] is {T[i, j]:g}: a chance cannot be negative.")
    _check_column_sums(T)
    return T


def _check_column_sums(T: Array) -> None:
    """Require each column to sum to 1. If the rows do so far better, say to transpose."""
    column_errors = np.abs(T.sum(axis=0) - 1)
    if column_errors.max() <= _SUM_TOLERANCE:
        return
    row_errors = np.abs(T.sum(axis=1) - 1)
    if row_errors.max() < min(_ROUNDED_SUM_TOLERANCE, column_errors.max() / 10):
        raise ValueError(
            "This matrix is the wrong way round: its rows sum to 1, and its columns "
            "should. Entry [i, j] is the chance of going to i from j. Transpose it."
        )
    j = column_errors.argmax()
    raise ValueError(
        f"Column {j} (counting from 0) sums to {T[:, j].sum():.7g}, and every column "
        "must sum to 1. If the cause is rounding, or counts or percentages in place "
        "of chances, use T / T.sum(axis=0)."
    )


def _closed_classes(T: Array) -> list[NDArray[np.bool_]]:
    """Return each group of states that all lead to one another, and to no other state.

    A group is given as True or False for each state. Every chain has at least one.
    """
    count, labels = connected_components(T > 0, connection="strong")
    closed = []
    for label in range(count):
        inside = labels == label
        chances_of_leaving = T[~inside][:, inside]
        if not chances_of_leaving.any():
            closed.append(inside)
    return closed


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
    closed = _closed_classes(T)
    if len(closed) > 1:
        groups = sorted(np.flatnonzero(inside).tolist() for inside in closed)
        listed = " and ".join(str(group) for group in groups)
        raise ValueError(
            f"This chain has no single steady state: nothing ever leaves states {listed} "
            "(counting from 0), so where it ends depends on where it starts."
        )

    # One of the equations (T - I)x = 0 follows from the rest: swap it for sum(x) = 1.
    equations = T - np.eye(len(T))
    right_side = np.zeros(len(T))
    equations[0] = 1
    right_side[0] = 1
    shares = np.linalg.solve(equations, right_side)
    # Everything ends up in the closed class, so any share outside it is round-off.
    return np.where(closed[0], shares, 0)
