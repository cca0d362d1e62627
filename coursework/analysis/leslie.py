"""Populations divided by age, and the harvest that holds one steady."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from .._support import Array, guards


@dataclass(frozen=True)
class Leslie:
    """A map of age classes: n0' = sum of f[i] n[i], and n[i + 1]' = s[i] n[i].

    Parameters
    ----------
    fecundity : sequence of float
        The young that an animal of each class adds to the next count.
    survival : sequence of float
        The share of each class but the last that lives to enter the next.

    Examples
    --------
    >>> herd = Leslie([1, 4], [0.5])
    >>> herd.matrix.tolist(), round(herd.growth_rate, 3), herd.age_structure.round(3).tolist()
    ([[1.0, 4.0], [0.5, 0.0]], 2.0, [0.8, 0.2])
    """

    fecundity: Sequence[float]
    survival: Sequence[float]
    discrete: ClassVar[bool] = True

    def __post_init__(self) -> None:
        f = guards.vector("fecundity", self.fecundity)
        s = guards.vector("survival", self.survival)
        if len(s) != len(f) - 1:
            raise ValueError(
                f"There are {len(f)} fecundities and {len(s)} survivals. Give one survival "
                "fewer, since nobody outlives the last class."
            )
        if (f < 0).any():
            raise ValueError(f"A fecundity cannot be negative, but they are {f.tolist()}.")
        if ((s < 0) | (s > 1)).any():
            raise ValueError(f"A survival must be from 0 to 1, but they are {s.tolist()}.")
        # Keep tuples, which cannot change later. A frozen dataclass must be set this way.
        object.__setattr__(self, "fecundity", tuple(f.tolist()))
        object.__setattr__(self, "survival", tuple(s.tolist()))

    def __call__(self, t: float, V: ArrayLike) -> Array:
        return self.matrix @ np.asarray(V)

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(f"age {age}" for age in range(len(self.fecundity)))

    @property
    def matrix(self) -> Array:
        """Fecundities along the top, and survivals just below the diagonal."""
        L = np.diag(np.array(self.survival, dtype=float), k=-1)
        L[0] = self.fecundity
        return L

    @property
    def growth_rate(self) -> float:
        """The factor by which the population grows in a step, in the long run."""
        # No entry of the matrix is negative, so its dominant eigenvalue is real and not
        # negative (Perron and Frobenius). No other can have a larger real part.
        return float(np.linalg.eigvals(self.matrix).real.max())

    @property
    def age_structure(self) -> Array:
        """The share in each class that a step leaves unchanged."""
        if self.growth_rate == 0:
            raise ValueError("No animal lives to breed, so no age structure lasts.")
        # A step multiplies every class by the growth rate, so s[i] n[i] = rate n[i + 1].
        # Starting from n[0] = 1, that gives each class from the one before.
        shares = np.cumprod([1, *np.divide(self.survival, self.growth_rate)])
        return shares / shares.sum()

    def steady_harvest(self, oldest: int = 2) -> "Harvest":
        """Hold the numbers level by harvesting the animals that enter the last few classes.

        `oldest` is how many classes are harvested, and the same share is taken from each.

        Numbers are level when a newborn can expect exactly one offspring in its life. That
        expectation rises with the share spared, so the share is a root between 0 and 1.
        """
        if guards.whole("oldest", oldest, least=1) > len(self.survival):
            raise ValueError(f"oldest can be at most {len(self.survival)}, not {oldest}.")
        # survival[i] leads into class i + 1, so the last `oldest` of them are cut.
        first_hunted = len(self.survival) - oldest
        hunted = np.arange(len(self.survival)) >= first_hunted

        def survival(spared: float) -> Array:
            return np.where(hunted, spared, 1) * self.survival

        def surplus(spared: float) -> float:
            """A newborn's lifetime young, beyond the one that replaces it."""
            chance_of_reaching = np.cumprod([1, *survival(spared)])  # each class
            lifetime_young = float(chance_of_reaching @ self.fecundity)
            return round(lifetime_young - 1, 14)  # so that round-off is not read as a trend

        if surplus(1) < 0:
            raise ValueError(
                "No harvest can hold this population steady: it is shrinking already, "
                f"with a growth rate of {self.growth_rate:.5g}."
            )
        if surplus(0) > 0:
            raise ValueError(
                f"No harvest of the oldest {oldest} class(es) can hold this population "
                "steady: the younger ones more than replace themselves."
            )
        # If the hunted classes add no young, every share is a root, and brentq would pick
        # 0. A herd that is level with no harvest is to be left alone.
        already_level = surplus(1) == 0
        spared = 1.0 if already_level else brentq(surplus, 0, 1)
        herd = Leslie(self.fecundity, survival(spared).tolist())
        # The catch is what a step would give with no harvest, less what it gives with one.
        # The age structure adds up to 1, so this is per animal in the steady herd.
        taken = (self.matrix - herd.matrix) @ herd.age_structure
        return Harvest(spared, herd, taken)


@dataclass(frozen=True, eq=False)
class Harvest:
    """What `Leslie.steady_harvest` found.

    Attributes
    ----------
    spared : float
        The factor on the survivals into the harvested classes.
    herd : Leslie
        The harvested population, whose growth rate is 1.
    taken : ndarray
        The catch from each class in a step, per animal in the steady herd.
    """

    spared: float
    herd: Leslie
    taken: Array
