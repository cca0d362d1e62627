"""Turn a recorded model into machine code for a year of RK4, with Numba."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from .._support.guards import Array
from .recording import Recipe

_SIGNS = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/"}

# The same sums in the same order as growth.rk4, so that the two print the same numbers.
# With tiles innermost and no arrays to make, the processor takes several tiles at once.
_YEAR = """
def year(V, t0, steps, p):
    dt = 1 / steps
    {constants}
    for n in range(steps):
        now = t0 + n * dt
        for tile in range(V.shape[1]):
            {step}
"""


def _source(recipe: Recipe) -> str:
    equations = [
        f"{result} = "
        + (f" {_SIGNS[f]} ".join(names) if f in _SIGNS else f"np.{f}({', '.join(names)})")
        for result, f, names in recipe.steps
    ]

    def each(line: str) -> list[str]:
        return [line.format(i=i, rate=rate) for i, rate in enumerate(recipe.results)]

    step = ["t = now", *each("v{i} = u{i} = V[{i}, tile]")]
    for k, reach in [("a", "dt / 2"), ("b", "dt / 2"), ("c", "dt")]:
        step += equations + each(k + "{i} = {rate}")
        step += [f"t = now + {reach}", *each(f"v{{i}} = u{{i}} + {reach} * {k}{{i}}")]
    step += equations + each(
        "V[{i}, tile] = u{i} + dt / 6 * (a{i} + 2 * (b{i} + c{i}) + {rate})"
    )
    constants = [f"p{i} = p[{i}]" for i in range(len(recipe.constants))]
    return _YEAR.format(constants="; ".join(constants), step="; ".join(step))


@functools.cache
def _compile(source: str) -> Any:
    import numba

    namespace: dict[str, Any] = {"np": np}
    exec(source, namespace)  # made above, from our own names and none of the caller's text
    signature = "void(float64[:, ::1], float64, int64, float64[::1])"
    return numba.njit(signature, nogil=True, error_model="numpy")(namespace["year"])


def compiled_year(recipe: Recipe, steps: int) -> Callable[[Array, float], None]:
    """Return a function that takes a block of tiles through one year, in place.

    Constants are passed in, so a change of parameter does not compile anything again.
    """
    year, constants = _compile(_source(recipe)), np.array(recipe.constants, dtype=float)
    return lambda V, t0: year(V, t0, steps, constants)
