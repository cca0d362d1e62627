"""The numbers that a fit looks for: their names, their bounds and the scale of the search."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from .._support import Array
from ..models import variables_of

Bounds = Mapping[str, tuple[float | None, float | None]]


@dataclass(frozen=True)
class Unknown:
    """A number, as a function of a coordinate x that is 0 at its guess and has no unit.

    If it keeps its sign, x is the logarithm of value over guess. If it may be zero, x is an
    inverse sinh, which is like a logarithm far from zero and like a straight line near it.
    The search works in x, so that a rate of 1e-6 and a capacity of 1e6 are on one scale.
    """

    name: str
    guess: float
    low: float
    high: float
    asked: bool = False  # whether the user gave these bounds. If not, they keep the sign.

    @property
    def signed(self) -> bool:
        """Whether it may be zero or change sign, which rules out the logarithm."""
        return self.low < 0 < self.high or self.guess == 0

    @property
    def _unit(self) -> float:
        """The size at which the inverse sinh turns from a straight line to a logarithm."""
        if self.guess == 0:
            return min((self.high - self.low) / 10, 1)
        return abs(self.guess)

    def value(self, x: float) -> float:
        """The number at coordinate x."""
        if not self.signed:
            return float(self.guess * np.exp(x))
        return float(self._unit * np.sinh(x + np.arcsinh(np.sign(self.guess))))

    def place(self, value: float) -> float:
        """The coordinate x at which the number has this value."""
        if self.signed:
            return float(np.arcsinh(value / self._unit) - np.arcsinh(np.sign(self.guess)))
        return float(np.log(value / self.guess)) if value else -np.inf

    def slope(self, x: float) -> float:
        """How fast the value changes with x, without regard to sign."""
        if self.signed:
            return float(np.hypot(self.value(x), self._unit))  # as cosh^2 = sinh^2 + 1
        return abs(self.value(x))

    def limits(self, reach: float) -> Array:
        """The lowest and highest x within the bounds, and within `reach` of the guess."""
        return np.clip(sorted([self.place(self.low), self.place(self.high)]), -reach, reach)


def unknown(name: str, guess: float, bounds: Any, counted: bool = False) -> Unknown:
    """Bound a number as asked, or else by its sign.

    A guess outside its bounds is the user's mistake, unless it was `counted`, that is,
    taken from the counts. Then it is moved to the nearer bound.
    """
    if bounds is None:
        if guess > 0:
            return Unknown(name, guess, low=0, high=np.inf)
        return Unknown(name, guess, low=-np.inf, high=0)
    low, high = _read_bounds(name, bounds)
    if not (counted or low <= guess <= high):
        raise ValueError(f"{name} is guessed as {guess:g}, outside its bounds {bounds}.")
    return Unknown(name, min(max(guess, low), high), low, high, asked=True)


def _read_bounds(name: str, bounds: Any) -> tuple[float, float]:
    """Check a pair such as (0, None), and return it as numbers: (0.0, inf)."""
    ends = list(bounds) if isinstance(bounds, Iterable) else []
    if len(ends) != 2 or not all(end is None or isinstance(end, Real) for end in ends):
        raise ValueError(
            f"The bounds of {name} must be (lowest, highest), with None for no limit, "
            f"but they are {bounds!r}."
        )
    low = -np.inf if ends[0] is None else float(ends[0])
    high = np.inf if ends[1] is None else float(ends[1])
    if not low < high:
        raise ValueError(f"The bounds of {name}, {bounds}, leave no room between them.")
    return low, high


def start_names(model: Any, count: int) -> list[str]:
    """Call the start of N "N0", unless that would run into a digit or mean something else."""
    names = []
    for name in variables_of(model, count):
        if name == "R":  # R0 is the basic reproduction number
            names.append("R_start")
        elif name[-1].isdigit() or hasattr(model, f"{name}0"):
            names.append(f"{name}_0")
        else:
            names.append(f"{name}0")
    return names


class ByName(dict[str, float]):
    """Numbers by name. The start of R also answers to "R0" and "R_0", for older programs."""

    def _key(self, name: Any) -> Any:
        if name in ("R0", "R_0") and not super().__contains__(name):
            return "R_start"
        return name

    def __getitem__(self, name: str) -> float:
        return super().__getitem__(self._key(name))

    def __contains__(self, name: object) -> bool:
        return super().__contains__(self._key(name))

    def get(self, name: str, default: Any = None) -> Any:
        return super().get(self._key(name), default)
