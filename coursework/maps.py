"""Populations that move in steps.

A map is a model with ``discrete = True``. Its `model(t, V)` returns the state one step
later, where a flow's returns rates.
"""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ._support import Array, guards
from ._support.run import MAX_STEPS
from .models import Checked, Model, Region, variables_of


def iterate_map(model: Model, V0: ArrayLike, steps: int) -> pd.DataFrame:
    """Apply V = model(t, V) for t = 0, 1, 2 and so on, `steps` times.

    Nothing is clipped at zero. On overflow or NaN it warns, and returns the steps so far.

    Returns
    -------
    DataFrame
        A row for the start and for each step, and a column for each variable.

    Examples
    --------
    >>> iterate_map(lambda t, V: 2 * V, [1], 3)["V1"].tolist()
    [1.0, 2.0, 4.0, 8.0]
    """
    history = [guards.vector("V0", V0)]
    names = variables_of(model, len(history[0]))
    if not getattr(model, "discrete", True):
        raise TypeError(
            f"{type(model).__name__} gives rates, not the next state: use solve."
        )
    if guards.whole("steps", steps, least=0) > MAX_STEPS:
        raise ValueError(f"steps is {steps:,}, and the limit is {MAX_STEPS:,}.")
    for t in range(int(steps)):
        with np.errstate(all="ignore"):
            V = guards.rates(model(t, history[-1].copy()), history[-1], "The map")
        if not np.isfinite(V).all():
            warnings.warn(
                f"Stopped at step {t}: the next overflows or is not a number. Look for a "
                "sign error, or a population below zero. The history so far is kept.",
                RuntimeWarning,
                stacklevel=2,
            )
            break
        history.append(V)
    return pd.DataFrame(history, pd.RangeIndex(len(history), name="t"), list(names))


@dataclass(frozen=True)
class Beetles(Checked):
    """Two grain beetles, Rhizopertha dominica (R) and Oryzaephilus surinamensis (O).

    R' = R + R (r1 - a11 R - a12 O)
    O' = O + O (r2 - a22 O - a21 R)

    Parameters
    ----------
    r1, r2 : float
        Growth per head in one step, when rare.
    a11, a12, a21, a22 : float
        aij is what species i loses from that growth for each beetle of species j.

    Examples
    --------
    >>> Beetles()(0, [100, 0]).round(1).tolist()
    [103.1, 0.0]
    """

    r1: float = 0.044
    r2: float = 0.069
    a11: float = 0.00013
    a12: float = 0.000024
    a21: float = 0.000014
    a22: float = 0.00016
    variables = ("Rhizopertha", "Oryzaephilus")
    discrete = True
    _positive = ("a11", "a22")

    def __call__(self, t: float, V: Any) -> Array:
        R, O = V
        return np.array(
            [
                R + R * (self.r1 - self.a11 * R - self.a12 * O),
                O + O * (self.r2 - self.a22 * O - self.a21 * R),
            ]
        )

    @property
    def region(self) -> Region:
        capacities = self.r1 / self.a11, self.r2 / self.a22
        return [(0, 1.5 * abs(K) or 1) for K in capacities]


@dataclass(frozen=True)
class HostParasite(Checked):
    """Hosts H and parasites P, day by day.

    H' = H + aH - bHP - crowding H^2
    P' = P - dP + cHP

    Parameters
    ----------
    a, d : float
        The hosts' gain and the parasites' loss, per head per day, when alone.
    b, c : float
        Hosts lost and parasites gained, per host per parasite per day.
    crowding : float
        The hosts' loss per head per day, for each other host.

    Examples
    --------
    >>> HostParasite()(0, [400, 0]).tolist()
    [410.0, 0.0]
    """

    a: float = 0.025
    b: float = 0.00045
    c: float = 0.00015
    d: float = 0.065
    crowding: float = 0
    variables = ("host", "parasite")
    discrete = True

    def __call__(self, t: float, V: Any) -> Array:
        H, P = V
        return np.array(
            [
                H + H * (self.a - self.b * P - self.crowding * H),
                P + P * (self.c * H - self.d),
            ]
        )

    @property
    def region(self) -> Region:
        H, P = self.d / (self.c or 1), self.a / (self.b or 1)
        alone = self.a / self.crowding if self.crowding else 0
        return [(0, max(3 * abs(H), 1.1 * alone) or 1), (0, 3 * abs(P) or 1)]


@dataclass(frozen=True)
class Gonorrhoea(Checked):
    """The infected, x and y, in two groups that each infect the other, month by month.

    x' = x - a1 x + b1 (c1 - x) y
    y' = y - a2 y + b2 (c2 - y) x

    Parameters
    ----------
    a1, a2 : float
        The share of each group's infected who are cured in a month.
    b1, b2 : float
        A susceptible's chance of infection in a month, per infected in the other group.
    c1, c2 : float
        The size of each group, in people.

    Examples
    --------
    >>> Gonorrhoea()(0, [100, 0]).round(1).tolist()
    [67.0, 47.0]
    """

    a1: float = 0.33
    a2: float = 0.53
    b1: float = 0.00052
    b2: float = 0.00047
    c1: float = 1000
    c2: float = 1000
    variables = ("x", "y")
    discrete = True
    _positive = ("c1", "c2")

    def __call__(self, t: float, V: Any) -> Array:
        x, y = V
        return np.array(
            [
                x - self.a1 * x + self.b1 * (self.c1 - x) * y,
                y - self.a2 * y + self.b2 * (self.c2 - y) * x,
            ]
        )

    @property
    def region(self) -> Region:
        return [(0, self.c1), (0, self.c2)]
