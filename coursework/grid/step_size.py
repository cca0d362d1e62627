"""How fast a model moves on a grid, and so how many steps RK4 needs in a year.

Near any state, a model behaves like a sum of modes exp(kt), where each k is an eigenvalue
of its Jacobian. The largest |k| is its fastest rate, and a step must be shorter than 1/|k|.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._support.calculus import jacobian
from .._support.guards import Array
from ..models import Model

_FEWEST_STEPS = 25  # in a year, however slow the model
_FASTEST_RATE = 1000  # a year: no more steps are chosen for a model that is faster still
_SAFETY_FACTOR = 1.05  # steps in a year, for each unit of the fastest rate
_RK4_LIMIT = 2.7  # RK4 makes a decaying mode grow once |k| dt passes about 2.785


def _eigenvalues(rates: Model, tiles: Array) -> NDArray[Any]:
    """Return the Jacobian's eigenvalues in a few extreme tiles, all in one flat array.

    To try every tile would be slow. These are an empty tile, and the tile that has most
    of each class, since that is where rates tend to be fastest.
    """
    empty = np.zeros(len(tiles))
    fullest = tiles[:, tiles.argmax(axis=1)]
    states = np.column_stack([empty, fullest])

    # Nudge each count by a millionth of itself. So that a count of 0 is nudged too, treat
    # none as less than a thousandth of the largest.
    sizes = np.abs(states)
    largest = sizes.max() or 1  # 1 if the whole grid is empty
    nudges = 1e-6 * np.maximum(sizes, 1e-3 * largest)
    with np.errstate(all="ignore"):
        jacobians = jacobian(lambda V: rates(0, V), states, nudges)
    defined = np.isfinite(jacobians).all(axis=(1, 2))
    return np.linalg.eigvals(jacobians[defined]).ravel()


def steps_needed(rates: Model, tiles: Array) -> int:
    """Choose the steps in a year, each a little shorter than the fastest time scale."""
    fastest = np.abs(_eigenvalues(rates, tiles)).max(initial=0)
    steps = math.ceil(_SAFETY_FACTOR * min(fastest, _FASTEST_RATE))
    return max(_FEWEST_STEPS, steps)


def check_stable(rates: Model, tiles: Array, steps: int) -> None:
    """Refuse a run past RK4's limit, where it settles on false values (lesson 04)."""
    decay = -_eigenvalues(rates, tiles).real.min(initial=0)  # the fastest rate of decay
    if decay / steps > _RK4_LIMIT:
        raise ValueError(
            f"The model has a rate of {decay:.3g} a year, too fast for {steps} steps a "
            f"year to follow. Use steps_per_year={math.ceil(decay)} or more."
        )
