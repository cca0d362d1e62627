"""Turn a recorded step into machine code, with Numba."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from .._support.guards import Array
from .recording import record

# Compiling takes about as long as NumPy takes over this many steps of one tile.
_BREAK_EVEN_TILE_STEPS = 25_000_000
# Each step on NumPy also has a fixed cost, which is worth about this many more tiles.
_OVERHEAD_TILES = 900
# The compiled step is tried out on about this many tiles, at most.
_TRIAL_TILES = 2000

# The types in take_steps(V, t0, dt, steps, p). "::1" promises an array with no gaps in it.
_SIGNATURE = "void(float64[:, ::1], float64, float64, int64, float64[::1])"
_NOT_ARITHMETIC = (
    "This model cannot be compiled, since it uses more than arithmetic, abs and "
    "np.exp, log, sqrt, sin, cos and tanh"
)

_compiled: dict[str, Any] = {}  # each function compiled so far, under its source


def alike(a: Array, b: Array) -> bool:
    """Say whether two ways of doing a sum differ by no more than round-off."""
    return a.shape == b.shape and np.allclose(a, b, rtol=1e-9, atol=1e-14, equal_nan=True)


def _compile(source: str) -> Any:
    """Return the `take_steps` that `source` defines. Without Numba, raise ImportError."""
    if source not in _compiled:
        import numba

        namespace: dict[str, Any] = {"np": np}
        exec(source, namespace)  # made of our own names, and none of the caller's text
        # nogil lets threads run it side by side. With NumPy's error model, 1/0 is inf.
        compiler = numba.njit(_SIGNATURE, nogil=True, error_model="numpy")
        _compiled[source] = compiler(namespace["take_steps"])
    return _compiled[source]


def _worth_compiling(source: str, tile_count: int, total_steps: int) -> bool:
    """Say whether NumPy would take longer over the run than Numba would to compile."""
    tile_steps = total_steps * (tile_count + _OVERHEAD_TILES)
    return source in _compiled or tile_steps >= _BREAK_EVEN_TILE_STEPS


def _trial_tiles(tiles: Array) -> Array:
    """Pick evenly spaced tiles, and those with the least and the most of each class."""
    count = tiles.shape[1]
    spaced = np.arange(0, count, 1 + count // _TRIAL_TILES)
    chosen = np.concatenate([spaced, tiles.argmin(axis=1), tiles.argmax(axis=1)])
    return tiles.take(chosen, axis=1)


def _explain_fallback(reason: str, asked: bool) -> None:
    """Tell whoever `asked` for compiling why there will be none."""
    if asked:
        # Past this, compiled_year, grower, contextlib and simulate_grid, to its caller.
        advice = "It will run on NumPy; compiled=False silences this."
        warnings.warn(f"{reason}. {advice}", stacklevel=6)


def compiled_year(
    step: Callable[..., Array], tiles: Array, steps: int, years: int, asked: bool
) -> Callable[[Array, float], None] | None:
    """Return a function that takes a block of tiles through a year, in place.

    There is none if the step cannot be compiled faithfully or, unless it was `asked`
    for, if the run would be over before the compiling.

    `step(t, V, dt)` takes one step, and there are `steps` in each of `years`. `tiles` has
    a row for each variable and a column for each tile.
    """
    # Recording follows the step's arithmetic, and writes it out as source for Numba.
    recording = record(step, len(tiles)) if tiles.size > 0 else None
    if recording is None:
        _explain_fallback(_NOT_ARITHMETIC, asked)
        return None
    source, constants = recording
    if not asked and not _worth_compiling(source, tiles.shape[1], years * steps):
        return None

    try:
        take_steps = _compile(source)
    except ImportError as error:
        reason = f'Numba did not load ({error}). Install the course\'s "fast" extra'
        _explain_fallback(reason, asked)
        return None

    # Some functions, such as np.nan_to_num, leave no trace in a recording. So take one
    # step both ways, and trust the compiled one only if they agree.
    dt = 1 / steps
    sample = _trial_tiles(tiles)
    trial = sample.copy()
    take_steps(trial, 0, dt, 1, constants)  # one step from t = 0, in place
    if not alike(trial, step(0, sample, dt)):
        _explain_fallback(_NOT_ARITHMETIC, asked)
        return None

    def take_year(V: Array, t0: float) -> None:
        take_steps(V, t0, dt, steps, constants)

    return take_year
