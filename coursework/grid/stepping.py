"""Take many tiles through a year of a model, by the fastest means available."""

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

_BLOCK = 2048  # tiles stepped together: few enough to stay in the processor's cache
_SHARE = 256  # the fewest tiles that are worth handing to another core


def array_rates(model: Model, count: int) -> Model:
    """Return the model's rates for many tiles, once sure that it keeps them apart."""

    def rates(t: float, V: Array) -> Any:
        found = model(t, V.copy())
        return found if type(found) is np.ndarray else np.array(np.broadcast_arrays(*found))

    trial = np.random.default_rng(0).uniform(1, 2, (count, count + 2))
    one_by_one = [guards.rates(model(0, V.copy()), V, "The model") for V in trial.T]
    with contextlib.suppress(TypeError, ValueError):
        if alike(rates(0, trial), np.transpose(one_by_one)):
            return rates
    raise ValueError(
        "This model does not work on many tiles at once. Use np.where for `if`, np.exp "
        "for math.exp, and V.sum(axis=0) for V.sum(); return a rate for each variable."
    )


def _rk4_step(rates: Model, t: Any, V: Array, dt: Any) -> Array:
    """Take the course's own RK4 step, on tiles or on the stand-ins of a recording."""
    solver: Any = SimpleNamespace(F=rates, t=t, V=V, dt=dt)
    with np.errstate(all="ignore"):
        ODE_RK4.one_step(solver)
    return solver.V


def _failure(rates: Model, t: float, V: Array, steps: int) -> ValueError:
    """Say why a year that began from the tiles V did not end in finite numbers."""
    with np.errstate(all="ignore"):
        undefined = V.T[np.isnan(rates(t, V)).any(axis=0) & (V >= 0).all(axis=0)]
    if len(undefined):
        return ValueError(
            f"In year {t + 1:.0f} the model gives NaN (not a number) for a tile that holds "
            f"{undefined[0].tolist()}. Dividing by zero or taking its logarithm does that on "
            "an empty tile: give it a rate of 0, as in np.where(N > 0, rate, 0)."
        )
    return ValueError(
        f"The numbers overflowed in year {t + 1:.0f}. Try more than steps_per_year="
        f"{steps}; if that does not help, check the model's signs."
    )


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

    It takes the time at the start of the year.
    """
    step, fast = functools.partial(_rk4_step, rates), None
    if compiled is not False:
        fast = compiled_year(step, tiles.take(places, axis=1), steps, years, bool(compiled))
    cores = max(1, min(os.cpu_count() or 1, len(places) // _SHARE)) if fast else 1
    blocks = np.array_split(places, cores * max(1, math.ceil(len(places) / cores / _BLOCK)))

    def grow_block(t0: float, columns: NDArray[np.intp]) -> None:
        if fast:
            fast(V := tiles.take(columns, axis=1), t0)
        if not fast or not np.isfinite(V).all():  # the model itself has the last word
            V = tiles.take(columns, axis=1)
            for n in range(steps):
                V = step(t0 + n / steps, V, 1 / steps)
            if not np.isfinite(V).all():
                raise _failure(rates, t0, tiles[:, columns], steps)
        tiles[:, columns] = V

    with ThreadPoolExecutor(cores) as pool:
        each: Any = pool.map if cores > 1 else map
        yield lambda t0: list(each(functools.partial(grow_block, t0), blocks))
