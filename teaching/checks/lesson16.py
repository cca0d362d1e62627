"""Checks for lesson 16: tipping points.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ..tutor import exercise, expect
from ..tutor.stories import Fault, follows, gives, settles, tried


@exercise("my_hectares")
def gather(answer: Any) -> None:
    """Asks for the largest area in which 6,000 conch are dense enough to outgrow poaching.

    Their density must pass the lower of the two equilibria, which is the watershed.
    """
    conch = 6000
    A, K = 50, 500  # per hectare
    r, effort = 0.1, 0.08  # per year
    # r (N/A - 1)(1 - N/K) = effort, multiplied out
    quadratic = [1, -(A + K), A * K + A * K * effort / r]
    watershed, stable = np.sort(np.roots(quadratic).real)
    hilltop = (A + K) / 2
    mistakes = {
        "That reaches a density of A. With the poachers, the watershed is higher.": (
            conch / A
        ),
        "That is the density that is needed. Over what area do 6,000 conch have it?": watershed,
        "That reaches the stable equilibrium. They need only pass the unstable one.": (
            conch / stable
        ),
        "That reaches the top of the parabola. They need only pass the watershed.": (
            conch / hilltop
        ),
    }
    expect(answer, conch / watershed, "my_hectares", mistakes=mistakes)


@exercise("moths and my_confusion", story=True)
def moths(model: Callable[..., Any], confusion: Any) -> None:
    """Asks for dN/dt(N, confusion) for moths misled by scent, and the confusion to end them.

    A female expects m = N / (10 confusion) visits, and is mated with chance 1 - exp(-m).
    Mated moths breed at a rate of 3, and all die at 1 + N/100. The confusion wanted is the
    least at which the growth per head is not above zero for any N.
    """
    F = tried(model, "moths", shape=())

    def story() -> Iterator[Fault]:
        yield gives("With no moths, nothing changes", F(0.0, 1.0), 0)
        yield gives(
            "With a vast confusion none is mated, and each of 50 moths dies at 1 + 0.5",
            F(50.0, 1e9),
            -75,
        )
        yield gives(
            "In clean air (a confusion of 1) all of 150 moths are mated, and each breeds at 3 "
            "and dies at 2.5",
            F(150.0, 1.0),
            75,
        )
        for N, factor, visits in [(10.0, 1.0, 1), (80.0, 4.0, 2)]:
            yield gives(
                f"With {N:g} moths and a confusion of {factor:g}, m = {visits}, so a share "
                f"{1 - np.exp(-visits):.3f} is mated",
                F(N, factor),
                N * (3 * (1 - np.exp(-visits)) - 1 - 0.01 * N),
            )

    follows(story())
    N = np.linspace(1, 300, 3000)  # wide enough: above 200, deaths outrun any births

    def best_per_head(factor: float) -> float:
        """The greatest growth per head over all N, at a confusion of `factor`."""
        mated = 1 - np.exp(-0.1 * N / factor)
        return max(3 * mated - 1 - N / 100)

    least = brentq(best_per_head, 1, 50)  # where that is zero, between these confusions
    mistakes = {
        "That is the share of visits that remain. The confusion divides them.": 1 / least
    }
    settles(confusion, least, "my_confusion", mistakes=mistakes)


def _crossings(r: float, k: float = 10) -> Any:
    """The budworm's equilibria above zero, from r (1 - x/k)(1 + x^2) = x."""
    return np.sort(np.roots([-r / k, r, -r / k - 1, r]).real)


@exercise("my_newcomers")
def flight(answer: Any) -> None:
    """Asks how many times the resident budworm a flight must be, to set off an outbreak.

    Together they must take the forest, with r = 0.45, from its refuge to the watershed.
    """
    refuge, watershed, outbreak = _crossings(0.45)
    mistakes = {
        "That counts the residents among the newcomers.": watershed / refuge,
        "That is the size of the flight. Divide it by the residents.": watershed - refuge,
        "That is the watershed itself.": watershed,
        "That goes all the way to the outbreak. It need only pass the watershed.": (
            outbreak / refuge - 1
        ),
        "That is for r = 0.5.": 2 / _crossings(0.5)[0] - 1,  # its watershed is at x = 2
    }
    expect(answer, watershed / refuge - 1, "my_newcomers", mistakes=mistakes)


def _folds(k: float) -> tuple[Any, Any]:
    """Where the refuge vanishes and where the outbreak does: their x, and their r."""
    # At a fold, 2x^3 - k x^2 + k = 0. The lowest root is negative, and is dropped.
    x = np.sort(np.roots([2, -k, 0, k]).real)[1:]
    return x, 2 * x**3 / (1 + x**2) ** 2


@exercise("my_advised and my_needed")
def thinning(advised: Any, needed: Any) -> None:
    """Asks for the r at which outbreaks begin in a forest with k = 15, and at which they end.

    Those are the two folds. The forest starts at r = 0.6.
    """
    x, r = _folds(k=15)
    _, r_in_lesson = _folds(k=10)
    for i, (answer, name) in enumerate([(advised, "my_advised"), (needed, "my_needed")]):
        mistakes = {
            (
                "That is the other fold. The refuge vanishes as r "
                "rises, and the outbreak as it falls."
            ): r[1 - i],
            "That is for k = 10.": r_in_lesson[i],
            "That is the x at the fold. We want its r.": x[i],
            "That is the cut in r. Give the value that it is cut to.": 0.6 - r[i],
        }
        expect(answer, r[i], name, mistakes=mistakes)


@exercise("my_effort")
def forecast(answer: Any) -> None:
    """Asks for the effort at which a bed collapses, from its recovery times at two efforts.

    Near a fold, the square of the recovery rate falls to zero along a straight line.
    """
    effort, last_rise = 0.35, 0.05
    time_before, time_now = 4, 6  # years

    def zero(before: float, now: float) -> float:
        """The effort at which a straight line through these two values reaches zero."""
        return effort + last_rise * now / (before - now)

    right = zero(1 / time_before**2, 1 / time_now**2)
    mistakes = {
        "That puts a straight line through the rates. It is their squares that lie on one.": (
            zero(1 / time_before, 1 / time_now)
        ),
        "That uses the times, which grow without limit. Use the rates, 1/time.": (
            zero(time_before, time_now)
        ),
        "That squares the times. Square the rates, 1/time.": (
            zero(time_before**2, time_now**2)
        ),
        "That is how much further the effort can rise. Add it to 0.35.": right - effort,
    }
    expect(answer, right, "my_effort", mistakes=mistakes)
