"""Turn a recorded step into machine code, with Numba."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from .._support.guards import Array
from .recording import record

# Compiling takes about as long as this many tile-steps on NumPy, where each step costs
# as much again as a further 900 tiles.
_BREAK_EVEN, _OVERHEAD = 25_000_000, 900
_compiled: dict[str, Any] = {}


def alike(a: Array, b: Array) -> bool:
    """Say whether two ways of doing a sum differ by no more than round-off."""
    return a.shape == b.shape and np.allclose(a, b, 1e-9, 1e-14, equal_nan=True)


def _compile(source: str) -> Any:
    if source not in _compiled:
        import numba

        namespace: dict[str, Any] = {"np": np}
        exec(source, namespace)  # made of our own names, and none of the caller's text
        signature = "void(float64[:, ::1], float64, float64, int64, float64[::1])"
        compiler = numba.njit(signature, nogil=True, error_model="numpy")
        _compiled[source] = compiler(namespace["take_steps"])
    return _compiled[source]


def compiled_year(
    step: Callable[..., Array], tiles: Array, steps: int, years: int, asked: bool
) -> Callable[[Array, float], None] | None:
    """Return a function that takes a block of tiles through a year, in place.

    There is none if the step cannot be compiled faithfully or, unless it was `asked`
    for, if the run would be over before the compiling.
    """
    reason = (
        "This model cannot be compiled, since it uses more than arithmetic, abs and "
        "np.exp, log, sqrt, sin, cos and tanh"
    )
    if tiles.size and (recording := record(step, len(tiles))):
        source, constants = recording
        brief = years * steps * (tiles.shape[1] + _OVERHEAD) < _BREAK_EVEN
        if brief and not asked and source not in _compiled:
            return None
        spread = np.arange(0, tiles.shape[1], 1 + tiles.shape[1] // 2000)
        sample = tiles.take([*spread, *tiles.argmin(1), *tiles.argmax(1)], axis=1)
        try:
            take_steps, trial = _compile(source), sample.copy()
        except ImportError as error:
            reason = f'Numba did not load ({error}). Install the course\'s "fast" extra'
        else:  # Some functions, such as np.nan_to_num, leave no trace in a recording.
            take_steps(trial, 0, 1 / steps, 1, constants)
            if alike(trial, step(0, sample, 1 / steps)):
                return lambda V, t0: take_steps(V, t0, 1 / steps, steps, constants)
    if asked:
        advice = "It will run on NumPy; compiled=False silences this."
        warnings.warn(f"{reason}. {advice}", stacklevel=5)
    return None
