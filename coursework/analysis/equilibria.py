"""Find a model's equilibria, and classify them by the eigenvalues of its Jacobian."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._support import Array, guards
from .._support.calculus import jacobian
from ..models import Model, Region, check_model, is_map, variables_of
from .root_search import find_roots, local_scale

# Along a line of equilibria nothing grows or shrinks, so each has a neutral eigenvalue.
# So may a lone one, at a bifurcation. More than this many are taken for a line or surface.
_MOST_NEUTRAL_POINTS = 8


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """A state that stays as it is. Print it for a one-line summary.

    Attributes
    ----------
    point : ndarray
    eigenvalues : ndarray
        Of the Jacobian there, the least stable first.
    eigenvectors : ndarray
        Column i belongs to eigenvalue i.
    kind : str
        "sink", "source", "saddle", "stable spiral", "unstable spiral", "centre" or
        "borderline". For the last two the eigenvalues do not settle stability.
    discrete : bool
        True for a map, where a mode dies away if its eigenvalue is smaller than 1 in size.
        For a flow, it does so if the real part is negative.
    """

    point: Array
    eigenvalues: NDArray[Any]
    eigenvectors: NDArray[Any]
    kind: str
    discrete: bool = False

    @property
    def stable(self) -> bool:
        """Whether the eigenvalues show that every small disturbance dies away."""
        return self.kind in ("sink", "stable spiral")

    def __str__(self) -> str:
        point = ", ".join(f"{x:,.0f}" if abs(x) >= 1e4 else f"{x:.5g}" for x in self.point)
        digits = 6 if self.discrete else 5  # a map's eigenvalues are often very close to 1
        values = ", ".join(_format_eigenvalue(value, digits) for value in self.eigenvalues)
        if self.discrete and self.eigenvalues[0].imag != 0:
            values += f" (size {abs(self.eigenvalues[0]):.5g})"
        return f"{self.kind} at ({point}); eigenvalues {values}"


def _format_eigenvalue(value: complex, digits: int) -> str:
    """Write "-0.5" or "-0.5+2i", taking a part that is only round-off to be 0."""
    round_off = 1e-7 * abs(value)
    real, imaginary = value.real, value.imag
    if abs(real) < round_off or real == 0:  # the second test turns -0.0 into 0.0
        real = 0.0
    if abs(imaginary) < round_off:
        imaginary = 0.0
    if imaginary == 0:
        return f"{real:.{digits}g}"
    return f"{real:.{digits}g}{imaginary:+.5g}i"


def bounds_of(model: Model, region: Region | None) -> Array:
    """Return the lows and the highs of `region`, or of the model's own, as two rows."""
    check_model(model)
    given = getattr(model, "region", None) if region is None else region
    bounds = guards.floats(given, ndmin=2).T
    if bounds.ndim != 2 or len(bounds) != 2 or not np.isfinite(bounds).all():
        raise ValueError(
            "Say where to look, with a (lowest, highest) pair for each variable, "
            "as in region=[(0, 100), (0, 50)]."
        )
    low, high = bounds
    if (low >= high).any():
        raise ValueError(
            f"Each pair in region must be (lowest, highest), but it is {given}."
        )
    variables_of(model, len(low))  # which refuses the wrong number of pairs
    return bounds


def _kind(growth: Array, oscillates: NDArray[np.bool_]) -> str:
    """Name an equilibrium from how fast each mode grows, and whether it oscillates."""
    if (growth > 0).any() and (growth < 0).any():
        return "saddle"
    neutral = growth == 0
    if neutral.all() and oscillates.all():
        return "centre"
    if neutral.any():
        return "borderline"
    if (growth < 0).all():
        return "stable spiral" if oscillates.any() else "sink"
    return "unstable spiral" if oscillates.any() else "source"


def _jacobian_at(change: Callable[[Array], Array], point: Array, width: Array) -> Array:
    """Differentiate with a nudge of 1e-5, which balances truncation against round-off."""
    return jacobian(change, point, 1e-5 * local_scale(point, width))


def _zero_tolerance(eigenvalues: NDArray[Any], J: Array, J_nearby: Array) -> float:
    """Return the size up to which an eigenvalue cannot be told from 0.

    It is a millionth of the largest eigenvalue. But where two equilibria merge, even the
    largest may be nothing but error. So how much the Jacobian's diagonal changes on moving
    a little way off serves as a second yardstick.
    """
    largest = np.abs(eigenvalues).max()
    change_nearby = np.abs(np.diag(J_nearby - J)).max()
    return 1e-6 * max(largest, 10 * change_nearby)


def _zero_if_within(tolerance: float, values: Array) -> Array:
    return np.where(np.abs(values) > tolerance, values, 0)


def _classify(
    change: Callable[[Array], Array], point: Array, width: Array, discrete: bool
) -> Equilibrium:
    """Linearise `change` about a point where it is zero, and see what each mode does.

    `change` gives a flow's rates or, if `discrete`, how far a map moves a state. `width` is
    that of the region searched, in each variable.
    """
    # A second Jacobian, about 1% away, serves only to judge which eigenvalues are 0.
    nearby = point + 1e-2 * local_scale(point, width)
    J = _jacobian_at(change, point, width)
    J_nearby = _jacobian_at(change, nearby, width)
    values, vectors = np.linalg.eig(J)

    # Finite differences never give exactly 0, and a centre must not pass for a spiral.
    tolerance = _zero_tolerance(values, J, J_nearby)
    real = _zero_if_within(tolerance, values.real)
    imaginary = _zero_if_within(tolerance, values.imag)
    oscillates = imaginary != 0
    values = real + 1j * imaginary if oscillates.any() else real

    if discrete:
        # The map is V + change(V), so its Jacobian is I + J. Each step multiplies a mode
        # by its eigenvalue, so the mode grows if that is larger than 1 in size.
        values = 1 + values
        growth = _zero_if_within(tolerance, np.abs(values) - 1)
    else:
        growth = real

    order = np.argsort(-growth, kind="stable")  # the least stable first
    vectors = np.real_if_close(vectors[:, order])  # from NumPy 2.5 they are always complex
    return Equilibrium(point, values[order], vectors, _kind(growth, oscillates), discrete)


def equilibria(
    model: Model, region: Region | None = None, *, discrete: bool | None = None
) -> list[Equilibrium]:
    """Find and classify the equilibria of a flow or a map that does not depend on time.

    SciPy's root finder is started from many places, so an equilibrium with a very small
    basin can be missed; a tighter `region` helps.

    Parameters
    ----------
    model
    region : list of (lowest, highest), optional
        Where to search, edges included. The course's models have a default, which leaves
        out negative populations.
    discrete : bool, optional
        True if the model is a map. Needed only if it does not say so itself.

    Returns
    -------
    list of Equilibrium
        Those with the fewest species present come first.

    Examples
    --------
    >>> from coursework import Logistic
    >>> for equilibrium in equilibria(Logistic(r=0.5, K=100)):
    ...     print(equilibrium)
    source at (0); eigenvalues 0.5
    sink at (100); eigenvalues -0.5
    """
    low, high = bounds_of(model, region)
    isolated, on_a_line = search(model, low, high, is_map(model, discrete))
    if on_a_line:
        raise ValueError(
            "This model's equilibria fill a whole line or surface (as SIR's do, wherever "
            "I = 0), so they cannot be listed."
        )
    return isolated


def _listing_order(equilibrium: Equilibrium) -> tuple[float, ...]:
    """Sort by how many species are present, then by the last variable, and so on back."""
    present = int(np.count_nonzero(equilibrium.point))
    rounded = equilibrium.point.round(9)  # so that round-off breaks no tie
    return (present, *rounded[::-1])


def search(
    model: Model, low: Array, high: Array, steps: bool
) -> tuple[list[Equilibrium], list[Equilibrium]]:
    """Return the isolated equilibria, and a sample of any that fill a line or surface.

    `steps` is True if the model is a map, and False if it is a flow.
    """

    def change(V: Array) -> Array:
        """What is zero at an equilibrium: a flow's rates, or how far a map moves V."""
        try:
            result = guards.rates(model(0, V.copy()), V, "The model")
        except (ArithmeticError, ValueError):
            return np.full(len(V), np.nan)  # the search has strayed where it is undefined
        return result - V if steps else result

    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        # Call the model once unprotected, since `change` would hide a mistake in it.
        guards.rates(model(0, (low + high) / 2), low, "The model")
        points = find_roots(change, low, high)
        found = [_classify(change, point, high - low, steps) for point in points]
    found.sort(key=_listing_order)

    neutral_eigenvalue = 1 if steps else 0
    neutral = [each for each in found if neutral_eigenvalue in each.eigenvalues]
    if len(neutral) <= _MOST_NEUTRAL_POINTS:
        return found, []
    return [each for each in found if each not in neutral], neutral
