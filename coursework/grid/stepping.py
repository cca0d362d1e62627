"""Take many tiles through a year of a model, by the fastest means available."""

import contextlib
import functools
import math
import os
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._support import guards
from .._support.guards import Array
from ..models import Model
from .numba_path import compiled_year
from .recording import Recipe, replay, trace
from .step_size import Rates

_BLOCK = 2048  # tiles stepped together: few enough to stay in the processor's cache
_SHARE = 256  # the fewest tiles that are worth handing to another core


def array_rates(model: Model, count: int) -> Rates:
    """Return the model's rates for many tiles, once sure that it keeps them apart."""

    def rates(t: float, V: Array) -> Any:
        found = model(t, V.copy())
        return found if type(found) is np.ndarray else np.array(np.broadcast_arrays(*found))

    trial = np.random.default_rng(0).uniform(1, 2, (count, count + 2))
    one_by_one = np.array(
        [guards.rates(model(0, V.copy()), V, "The model") for V in trial.T]
    ).T
    with contextlib.suppress(TypeError, ValueError):
        together = rates(0, trial)
        if together.shape == trial.shape and np.allclose(
            together, one_by_one, 1e-9, 1e-14, equal_nan=True
        ):
            return rates
    raise ValueError(
        "This model does not work on many tiles at once. Use np.where for `if`, np.exp "
        "for math.exp, and V.sum(axis=0) for V.sum(); return a rate for each variable."
    )


def rk4(rates: Rates, V: Array, t0: float, steps: int) -> None:
    """Take V through one year, in place."""
    dt = 1 / steps
    with np.errstate(all="ignore"):
        for n in range(steps):
            t = t0 + n * dt
            k1 = rates(t, V)
            k2 = rates(t + dt / 2, V + dt / 2 * k1)
            k3 = rates(t + dt / 2, V + dt / 2 * k2)
            k4 = rates(t + dt, V + dt * k3)
            V += dt / 6 * (k1 + 2 * (k2 + k3) + k4)


def _try_compiling(recipe: Recipe | None, steps: int, asked: bool) -> Any:
    try:
        import numba  # noqa: F401
    except ImportError as error:
        if not asked:
            return None
        reason = f'Numba did not load ({error}). Install the course\'s "fast" extra'
    else:
        if recipe is not None:
            return compiled_year(recipe, steps)
        reason = (
            "This model cannot be compiled, since it uses more than arithmetic, abs and "
            "np.exp, log, sqrt, sin, cos and tanh"
        )
    warnings.warn(
        f"{reason}. It will run on NumPy, with the same results; compiled=False silences this.",
        stacklevel=5,
    )
    return None


@contextlib.contextmanager
def grower(
    model: Model,
    rates: Rates,
    tiles: Array,
    places: NDArray[np.intp],
    steps: int,
    compiled: bool | None,
) -> Iterator[Callable[[float], bool]]:
    """Yield a function that grows columns `places` of `tiles`, in place, for a year.

    It takes the time at the start of the year, and says whether all stayed finite.
    """
    recipe = trace(model, len(tiles))
    fast = None if compiled is False else _try_compiling(recipe, steps, bool(compiled))
    cores = max(1, min(os.cpu_count() or 1, len(places) // _SHARE)) if fast else 1
    blocks = np.array_split(places, cores * max(1, math.ceil(len(places) / cores / _BLOCK)))

    @functools.cache
    def rates_for(width: int) -> Rates:
        return replay(recipe, width) if recipe else rates

    def grow_block(t0: float, columns: NDArray[np.intp]) -> bool:
        block = tiles.take(columns, axis=1)
        if fast:
            fast(block, t0)
        else:
            rk4(rates_for(len(columns)), block, t0, steps)
        tiles[:, columns] = block
        return bool(np.isfinite(block).all())

    with ThreadPoolExecutor(cores) as pool:
        each: Any = pool.map if cores > 1 else map
        yield lambda t0: all(each(functools.partial(grow_block, t0), blocks))
