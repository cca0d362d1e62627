"""Finished versions of the solver subclasses that lessons 02 to 04 ask for.

All are in scaled form, so neither time nor the populations have units.
"""

import numpy as np

from ._support import Array, guards
from .solvers import ODE_RK4, ODE_Euler, ODE_Euler_N


class Schaefer(ODE_Euler):
    """A fishery with a constant catch: dN/dt = N(1 - N) - Y. Y starts at 0.

    Examples
    --------
    >>> stock = Schaefer(0.5, dt=0.01)
    >>> stock.set_Y(0.16)
    >>> stock.iterate(50)
    >>> round(stock.N, 3)
    0.8
    """

    Y = 0.0

    def set_Y(self, Y: float) -> None:
        """Set the catch per unit time."""
        self.Y = guards.number("Y", Y)

    def F(self, t: float, N: float) -> float:
        return N * (1 - N) - self.Y


class SchaeferPeriodic(Schaefer):
    """A seasonal fishery: dN/dt = N(1 - N) - Y(1 - cos 2 pi nu t). nu starts at 1.

    Examples
    --------
    >>> stock = SchaeferPeriodic()
    >>> stock.set_Y(0.1)
    >>> stock.set_nu(2)
    >>> print(f"{stock.F(0.25, 0.5):.2f}")  # the height of the season
    0.05
    """

    nu = 1.0

    def set_nu(self, nu: float) -> None:
        """Set the frequency: the number of seasons per unit time."""
        self.nu = guards.number("nu", nu)

    def F(self, t: float, N: float) -> float:
        return N * (1 - N) - self.Y * (1 - np.cos(2 * np.pi * self.nu * t))


class LotkaVolterra(ODE_Euler_N):
    """Prey and predators: dN/dt = N(1 - P), dP/dt = KP(N - 1). K starts at 1.

    Examples
    --------
    >>> cycle = LotkaVolterra([2, 1], dt=0.5)
    >>> cycle.set_K(0.2)
    >>> cycle.one_step()
    >>> cycle.V.tolist()
    [2.0, 1.1]
    """

    K = 1.0

    def set_K(self, K: float) -> None:
        """Set the predators' death rate as a multiple of the prey's growth rate."""
        self.K = guards.number("K", K)

    def F(self, t: float, V: Array) -> list[float]:
        N, P = V
        return [N * (1 - P), self.K * P * (N - 1)]


class LotkaVolterraRK4(ODE_RK4, LotkaVolterra):
    """The equations of `LotkaVolterra`, stepped by `ODE_RK4`.

    Examples
    --------
    >>> cycle = LotkaVolterraRK4([0.1, 0.1], dt=0.01)
    >>> cycle.iterate(1)
    >>> cycle.V.round(6).tolist()
    [0.254223, 0.043368]
    """
