"""Record the arithmetic of a step as lines of Python, for Numba to compile.

The step is taken once, on stand-ins that note each operation in place of doing it. So
neither the model's equations nor RK4 are ever written a second time.
"""

from collections.abc import Callable
from numbers import Real
from typing import Any

import numpy as np

from .._support.guards import Array

# With tiles innermost and no arrays to make, the processor takes several tiles at once.
_STEPS = """
def take_steps(V, t0, dt, steps, p):
    {constants}
    for n in range(steps):
        t = t0 + n * dt
        for tile in range(V.shape[1]):
            {lines}
"""


def _noting(pattern: str) -> Callable[..., Any]:
    def operation(*values: Any) -> Any:
        if not all(isinstance(value, _Term | Real) for value in values):
            return NotImplemented  # an array, which will come back an element at a time
        lines, constants = values[0].lines, values[0].constants
        names = []
        for value in values:
            if isinstance(value, Real):
                constants.append(float(value))
            names.append(getattr(value, "name", f"p{len(constants) - 1}"))
        lines.append(f"x{len(lines)} = {pattern.format(*names)}")
        return _Term(f"x{len(lines) - 1}", lines, constants)

    return operation


class _Term:
    """Stands in for a number."""

    def __init__(self, name: str, lines: list[str], constants: list[float]) -> None:
        self.name, self.lines, self.constants = name, lines, constants

    __add__, __radd__ = _noting("{} + {}"), _noting("{1} + {0}")
    __sub__, __rsub__ = _noting("{} - {}"), _noting("{1} - {0}")
    __mul__, __rmul__ = _noting("{} * {}"), _noting("{1} * {0}")
    __truediv__, __rtruediv__ = _noting("{} / {}"), _noting("{1} / {0}")
    __pow__, __rpow__ = _noting("{} ** {}"), _noting("{1} ** {0}")
    __neg__, __pos__, __abs__ = _noting("-{}"), _noting("{}"), _noting("abs({})")
    # np.exp(term) calls term.exp(), and so on.
    exp, log, sqrt = _noting("np.exp({})"), _noting("np.log({})"), _noting("np.sqrt({})")
    sin, cos, tanh = _noting("np.sin({})"), _noting("np.cos({})"), _noting("np.tanh({})")

    def _refuse(self, *_: Any) -> bool:
        raise TypeError("a choice that depends on the state cannot be recorded")

    __bool__ = __eq__ = __ne__ = _refuse


def record(step: Callable[..., Any], count: int) -> tuple[str, Array] | None:
    """Record `step(t, V, dt)` for `count` variables, if it is plain arithmetic.

    Returns the source of `take_steps`, and the constants to pass it as p. So a change of
    parameter leaves the source as it was.
    """
    lines, constants = [f"v{i} = V[{i}, tile]" for i in range(count)], list[float]()
    names = ["t", "dt", *(f"v{i}" for i in range(count))]
    t, dt, *V = (_Term(name, lines, constants) for name in names)
    try:
        ends = step(t, np.array(V), dt)
        lines += [f"V[{i}, tile] = {end.name}" for i, end in enumerate(ends)]
    except Exception:  # whatever it dislikes about stand-ins, it still works on arrays
        return None
    loads = "; ".join(f"p{i} = p[{i}]" for i in range(len(constants)))
    return _STEPS.format(constants=loads, lines="; ".join(lines)), np.array(constants)
