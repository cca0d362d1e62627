"""Take many tiles through a year of a model, by the fastest means available.

Here the grid is flattened: `tiles` has a row for each variable and a column for each tile.
"""

import contextlib
import functools
import math
import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._support import Array, guards
from ..models import Model
from ..solvers import ODE_RK4
from .numba_path import alike, compiled_year

_BLOCK_TILES = 2048  # tiles stepped together: few enough to stay in the processor's cache
_TILES_PER_CORE = 256  # the fewest tiles that are worth handing to another core


def array_rates(model: Model, count: int) -> Model:
    """Return the model's rates for many tiles, once sure that it keeps them apart.

    A model that uses V.sum(), say, runs on many tiles but mixes them up. So it is tried
    on a few made-up tiles, together and one by one, and the two results must agree.
    """

    def rates(t: float, V: Array) -> Any:
        found = model(t, V.copy())
        if type(found) is np.ndarray:
            return found
        # A list of rates, of which any may be a single number that serves for every tile.
        return np.array(np.broadcast_arrays(*found))

    # More tiles than variables, so that mistaking one axis for the other cannot pass.
    trial = np.random.default_rng(0).uniform(1, 2, (count, count + 2))
    one_by_one = [guards.rates(model(0, V.copy()), V, "The model") for V in trial.T]
    with contextlib.suppress(TypeError, ValueError):  # as from `if` or math.exp on an array
        if alike(rates(0, trial), np.transpose(one_by_one)):
            return rates
    raise ValueError(
        "This model does not work on many tiles at once. Use np.where for `if`, np.exp "
        "for math.exp, and V.sum(axis=0) for V.sum(); return a rate for each variable."
    )


def _rk4_step(rates: Model, t: Any, V: Array, dt: Any) -> Array:
    """Take the course's own RK4 step, on tiles or on the stand-ins of a recording."""
    # one_step uses only these four attributes. A real solver would insist on numbers.
    solver: Any = SimpleNamespace(F=rates, t=t, V=V, dt=dt)
    with np.errstate(all="ignore"):
        ODE_RK4.one_step(solver)
    return solver.V


def _failure(rates: Model, t: float, V: Array, steps: int) -> ValueError:
    """Say why a year that began from the tiles V did not end in finite numbers."""
    with np.errstate(all="ignore"):
        gives_nan = np.isnan(rates(t, V)).any(axis=0)
    # A NaN from a negative count is put down to the overshoot that made it negative.
    undefined = V.T[gives_nan & (V >= 0).all(axis=0)]
    if len(undefined) > 0:
        return ValueError(
            f"In year {t + 1:.0f} the model gives NaN (not a number) for a tile that holds "
            f"{undefined[0].tolist()}. Dividing by zero or taking its logarithm does that on "
            "an empty tile: give it a rate of 0, as in np.where(N > 0, rate, 0)."
        )
    return ValueError(
        f"The numbers overflowed in year {t + 1:.0f}. Try more than steps_per_year="
        f"{steps}; if that does not help, check the model's signs."
    )


def _year_on_numpy(rates: Model, t0: float, V: Array, steps: int) -> Array:
    """Return the tiles V a year after t0, by calling the model itself at every step."""
    for n in range(steps):
        V = _rk4_step(rates, t0 + n / steps, V, 1 / steps)
    return V


def _cores_for(tile_count: int) -> int:
    """Return how many of the processor's cores this many tiles can keep busy."""
    available = os.cpu_count() or 1
    return max(1, min(available, tile_count // _TILES_PER_CORE))


def _blocks(places: NDArray[np.intp], cores: int) -> list[NDArray[np.intp]]:
    """Split `places` into blocks that fit the cache, the same number for every core."""
    blocks_per_core = max(1, math.ceil(len(places) / cores / _BLOCK_TILES))
    return np.array_split(places, cores * blocks_per_core)


@contextlib.contextmanager
def grower(
    rates: Model,
    tiles: Array,
    places: NDArray[np.intp],
    steps: int,
    years: int,
    compiled: bool | None,
) -> Iterator[Callable[[float], Any]]:
    """Yield a function that grows columns `places` of `tiles`, in place, for a year.

    It takes the time at the start of the year. This is a context manager because it may
    keep threads, which must be shut down when the run ends.

    `steps` is the number in a year. `years`, the length of the run, serves only to judge
    whether compiling will pay, if `compiled` is None.
    """
    fast_year = None  # the compiled year, if there is to be one
    if compiled is not False:
        step = functools.partial(_rk4_step, rates)
        # This is None if compiling fails, or if it was not asked for and would not pay.
        fast_year = compiled_year(
            step, tiles.take(places, axis=1), steps, years, asked=bool(compiled)
        )
    # Only compiled code gains from threads, since Python's own take turns.
    cores = _cores_for(len(places)) if fast_year else 1
    blocks = _blocks(places, cores)

    def grow_block(t0: float, columns: NDArray[np.intp]) -> None:
        if fast_year:
            V = tiles.take(columns, axis=1)  # a copy, so the year can be begun again
            fast_year(V, t0)
            if np.isfinite(V).all():
                tiles[:, columns] = V
                return
            # Compiling may have missed how the model avoids a NaN, so try the model itself.
        V = _year_on_numpy(rates, t0, tiles.take(columns, axis=1), steps)
        if not np.isfinite(V).all():
            raise _failure(rates, t0, tiles[:, columns], steps)
        tiles[:, columns] = V

    with ThreadPoolExecutor(cores) as pool:

        def grow(t0: float) -> None:
            if cores == 1:
                for block in blocks:
                    grow_block(t0, block)
            else:
                # Making the list waits for every block, and raises any thread's error.
                list(pool.map(functools.partial(grow_block, t0), blocks))

        yield grow
