"""How fast a model moves on a grid, and so how many steps RK4 needs in a year."""

import math
from typing import Any

import numpy as np

from .._support.calculus import jacobian
from .._support.guards import Array
from ..models import Model


def _eigenvalues(rates: Model, tiles: Array) -> Any:
    """Of the Jacobian in an empty tile, and in the tile that has most of each class."""
    n = len(tiles)
    states = np.column_stack([np.zeros(n), tiles[:, tiles.argmax(axis=1)]])
    nudges = 1e-6 * np.maximum(np.abs(states), 1e-3 * (np.abs(states).max() or 1))
    with np.errstate(all="ignore"):
        J = jacobian(lambda V: rates(0, V), states, nudges)
    return np.linalg.eigvals(J[np.isfinite(J).all(axis=(1, 2))]).ravel()


def steps_needed(rates: Model, tiles: Array) -> int:
    """Choose a step a little shorter than the fastest time scale, and 1/25 at most."""
    fastest = np.abs(_eigenvalues(rates, tiles)).max(initial=0)
    return max(25, math.ceil(1.05 * min(fastest, 1000)))


def check_stable(rates: Model, tiles: Array, steps: int) -> None:
    """Refuse a run past RK4's limit, where it settles on false values (lesson 04)."""
    decay = -_eigenvalues(rates, tiles).real.min(initial=0)
    if decay / steps > 2.7:
        raise ValueError(
            f"The model has a rate of {decay:.3g} a year, too fast for {steps} steps a "
            f"year to follow. Use steps_per_year={math.ceil(decay)} or more."
        )
