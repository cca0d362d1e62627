"""Record the arithmetic that a model does, so that it can be repeated faster.

The model is called once, on stand-ins that note each operation in place of doing it.
Its equations are therefore never written a second time.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np

from .._support.guards import Array
from ..models import Model
from .step_size import Rates


@dataclass
class Recipe:
    """A model as a list of NumPy operations on t, variables v0... and constants p0..."""

    constants: list[float] = field(default_factory=list)
    steps: list[tuple[str, str, list[str]]] = field(default_factory=list)  # x = f(names)
    results: list[str] = field(default_factory=list)  # the x that holds each rate

    def name(self, value: Any) -> str:
        if isinstance(value, _Term):
            return value.name
        self.constants.append(float(value))
        return f"p{len(self.constants) - 1}"

    def note(self, function: str, *values: Any) -> Any:
        if not all(isinstance(value, _Term | Real) for value in values):
            return NotImplemented  # an array, which will come back an element at a time
        result = f"x{len(self.steps)}"
        self.steps.append((result, function, [self.name(value) for value in values]))
        return _Term(self, result)


def _noting(function: str, order: int = 1) -> Callable[..., Any]:
    return lambda *terms: terms[0].recipe.note(function, *terms[::order])


class _Term:
    """Stands in for a number."""

    def __init__(self, recipe: Recipe, name: str) -> None:
        self.recipe, self.name = recipe, name

    __add__, __radd__ = _noting("add"), _noting("add", -1)
    __sub__, __rsub__ = _noting("subtract"), _noting("subtract", -1)
    __mul__, __rmul__ = _noting("multiply"), _noting("multiply", -1)
    __truediv__, __rtruediv__ = _noting("divide"), _noting("divide", -1)
    __pow__, __rpow__ = _noting("power"), _noting("power", -1)
    __neg__, __pos__, __abs__ = _noting("negative"), _noting("positive"), _noting("abs")
    # np.exp(term) calls term.exp(), and so on.
    exp, log, sqrt = _noting("exp"), _noting("log"), _noting("sqrt")
    sin, cos, tanh = _noting("sin"), _noting("cos"), _noting("tanh")

    def _refuse(self, *_: Any) -> bool:
        raise TypeError("a choice that depends on the state cannot be recorded")

    __bool__ = __eq__ = __ne__ = _refuse


def trace(model: Model, count: int) -> Recipe | None:
    """Record a model of `count` variables, or return None if it is not plain arithmetic."""
    recipe = Recipe()
    V = np.array([_Term(recipe, f"v{i}") for i in range(count)])
    try:
        for rate in model(_Term(recipe, "t"), V):  # type: ignore[arg-type]
            made = recipe.name(rate)
            if not made.startswith("x") or made in recipe.results:
                made = recipe.note("positive", rate).name
            recipe.results.append(made)
    except Exception:  # whatever it dislikes about stand-ins, it still works on arrays
        return None
    return recipe


def replay(recipe: Recipe, tiles: int) -> Rates:
    """Give the rates for this many tiles, reusing arrays where the model makes new ones."""
    state, rates = np.empty((2, len(recipe.results), tiles))
    arrays = {"t": np.array(0.0)}
    arrays |= {f"p{i}": np.array(value) for i, value in enumerate(recipe.constants)}
    arrays |= {f"v{i}": row for i, row in enumerate(state)}
    arrays |= {result: np.empty(tiles) for result, _, _ in recipe.steps}
    arrays |= dict(zip(recipe.results, rates, strict=True))
    calls = [
        (getattr(np, function), tuple(arrays[name] for name in [*names, result]))
        for result, function, names in recipe.steps
    ]

    def replayed(t: float, V: Array) -> Array:
        arrays["t"][...], state[...] = t, V
        for function, arguments in calls:
            function(*arguments)
        return rates.copy()

    return replayed
