"""Record the arithmetic of a step as lines of Python, for Numba to compile.

The step is taken once, on stand-ins that note each operation in place of doing it. So
neither the model's equations nor RK4 are ever written a second time.

For example, an Euler step of dN/dt = 0.5 N, which is `V + dt * (0.5 * V)`, is recorded as

    v0 = V[0, tile]
    x1 = p0 * v0
    x2 = dt * x1
    x3 = v0 + x2
    V[0, tile] = x3

Each v is a variable, each x a result on the way, and each p a constant: here p0 is 0.5.
"""

from collections.abc import Callable
from numbers import Real
from typing import Any

import numpy as np

from .._support.guards import Array

# With tiles innermost and no arrays to make, the processor takes several tiles at once.
_TEMPLATE = """
def take_steps(V, t0, dt, steps, p):
    {constants}
    for n in range(steps):
        t = t0 + n * dt
        for tile in range(V.shape[1]):
            {lines}
"""


class _Recording:
    """The lines written so far, and the values of the constants that they use."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.constants: list[float] = []

    def name_for(self, value: Any) -> str:
        """Return a stand-in's own name, or keep a number as the next constant."""
        if isinstance(value, Real):
            self.constants.append(float(value))
        latest_constant = f"p{len(self.constants) - 1}"
        return getattr(value, "name", latest_constant)

    def assign(self, expression: str) -> "_StandIn":
        """Write a line that works out `expression`, and return a stand-in for it."""
        name = f"x{len(self.lines)}"
        self.lines.append(f"{name} = {expression}")
        return _StandIn(name, self)

    def source(self) -> str:
        """Return the text of `take_steps`, with these lines inside its loops."""
        loads = [f"p{i} = p[{i}]" for i in range(len(self.constants))]
        return _TEMPLATE.format(constants="; ".join(loads), lines="; ".join(self.lines))


def _recorded(pattern: str) -> Callable[..., Any]:
    """Make a method that records `pattern`, with {0} for self and {1} for the other."""

    def method(self: "_StandIn", *others: Any) -> Any:
        if not all(isinstance(other, _StandIn | Real) for other in others):
            return NotImplemented  # an array, which will come back an element at a time
        names = [self.recording.name_for(operand) for operand in (self, *others)]
        return self.recording.assign(pattern.format(*names))

    return method


class _StandIn:
    """Takes the place of a number. Arithmetic on it adds a line to its recording."""

    def __init__(self, name: str, recording: _Recording) -> None:
        self.name = name
        self.recording = recording

    __add__ = _recorded("{0} + {1}")
    __sub__ = _recorded("{0} - {1}")
    __mul__ = _recorded("{0} * {1}")
    __truediv__ = _recorded("{0} / {1}")
    __pow__ = _recorded("{0} ** {1}")

    # Python calls these when the stand-in is on the right, as in 1 - x.
    __radd__ = _recorded("{1} + {0}")
    __rsub__ = _recorded("{1} - {0}")
    __rmul__ = _recorded("{1} * {0}")
    __rtruediv__ = _recorded("{1} / {0}")
    __rpow__ = _recorded("{1} ** {0}")

    __neg__ = _recorded("-{0}")
    __pos__ = _recorded("{0}")
    __abs__ = _recorded("abs({0})")

    # np.exp(x) calls x.exp(), and so on.
    exp = _recorded("np.exp({0})")
    log = _recorded("np.log({0})")
    sqrt = _recorded("np.sqrt({0})")
    sin = _recorded("np.sin({0})")
    cos = _recorded("np.cos({0})")
    tanh = _recorded("np.tanh({0})")

    # `if x` and `x == 0` would otherwise get some answer, and one branch would be recorded
    # as though it held for every tile. Python refuses < and > of its own accord.
    def _refuse(self, *_: Any) -> bool:
        raise TypeError("a choice that depends on the state cannot be recorded")

    __bool__ = __eq__ = __ne__ = _refuse


def record(step: Callable[..., Any], count: int) -> tuple[str, Array] | None:
    """Record `step(t, V, dt)` for `count` variables, if it is plain arithmetic.

    Returns the source of `take_steps`, and the constants to pass it as p. So a change of
    parameter leaves the source as it was.
    """
    recording = _Recording()
    t = _StandIn("t", recording)
    dt = _StandIn("dt", recording)
    V = []
    for i in range(count):
        recording.lines.append(f"v{i} = V[{i}, tile]")
        V.append(_StandIn(f"v{i}", recording))
    try:
        results = step(t, np.array(V), dt)
        recording.lines += [f"V[{i}, tile] = {x.name}" for i, x in enumerate(results)]
    except Exception:  # whatever it dislikes about stand-ins, it still works on arrays
        return None
    return recording.source(), np.array(recording.constants)
