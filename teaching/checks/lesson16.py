"""Checks for lesson 16: tipping points."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ..tutor import exercise, expect
from ..tutor.stories import Fault, follows, gives, settles, tried


@exercise("my_hectares")
def gather(answer: Any) -> None:
    # 0.1 (N/50 - 1)(1 - N/500) = 0.08, multiplied out
    low, high = np.sort(np.roots([1, -550, 25_000 * 1.8]).real)
    mistakes = {
        "That reaches a density of A. With the poachers, the watershed is higher.": 6000
        / 50,
        "That is the density that is needed. Over what area do 6,000 conch have it?": low,
        "That reaches the stable equilibrium. They need only pass the unstable one.": 6000
        / high,
        "That reaches the top of the parabola. They need only pass the watershed.": 6000
        / 275,
    }
    expect(answer, 6000 / low, "my_hectares", mistakes)


@exercise("moths and my_confusion", story=True)
def moths(model: Callable[..., Any], confusion: Any) -> None:
    F = tried(model, "moths", ())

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
    N = np.linspace(1, 300, 3000)
    least = brentq(
        lambda factor: max(3 * (1 - np.exp(-0.1 * N / factor)) - 1 - N / 100), 1, 50
    )
    mistakes = {
        "That is the share of visits that remain. The confusion divides them.": 1 / least
    }
    settles(confusion, least, "my_confusion", mistakes)


def _crossings(r: float, k: float = 10) -> Any:
    """The budworm's equilibria above zero, from r (1 - x/k)(1 + x^2) = x."""
    return np.sort(np.roots([-r / k, r, -r / k - 1, r]).real)


@exercise("my_newcomers")
def flight(answer: Any) -> None:
    refuge, watershed, outbreak = _crossings(0.45)
    mistakes = {
        "That counts the residents among the newcomers.": watershed / refuge,
        "That is the size of the flight. Divide it by the residents.": watershed - refuge,
        "That is the watershed itself.": watershed,
        "That goes all the way to the outbreak. It need only pass the watershed.": (
            outbreak / refuge - 1
        ),
        "That is for r = 0.5.": 2 / _crossings(0.5)[0] - 1,
    }
    expect(answer, watershed / refuge - 1, "my_newcomers", mistakes)


def _folds(k: float) -> tuple[Any, Any]:
    """Where the refuge vanishes and where the outbreak does: their x, and their r."""
    x = np.sort(np.roots([2, -k, 0, k]).real)[1:]
    return x, 2 * x**3 / (1 + x**2) ** 2


@exercise("my_advised and my_needed")
def thinning(advised: Any, needed: Any) -> None:
    (x, r), (_, lessons) = _folds(15), _folds(10)
    for i, (answer, name) in enumerate([(advised, "my_advised"), (needed, "my_needed")]):
        mistakes = {
            (
                "That is the other fold. The refuge vanishes as r "
                "rises, and the outbreak as it falls."
            ): r[1 - i],
            "That is for k = 10.": lessons[i],
            "That is the x at the fold. We want its r.": x[i],
            "That is the cut in r. Give the value that it is cut to.": 0.6 - r[i],
        }
        expect(answer, r[i], name, mistakes)


@exercise("my_effort")
def forecast(answer: Any) -> None:
    def zero(before: float, now: float) -> float:
        return 0.35 + 0.05 * now / (before - now)

    mistakes = {
        "That puts a straight line through the rates. It is their squares that lie on one.": (
            zero(1 / 4, 1 / 6)
        ),
        "That uses the times, which grow without limit. Use the rates, 1/time.": zero(4, 6),
        "That squares the times. Square the rates, 1/time.": zero(16, 36),
        "That is how much further the effort can rise. Add it to 0.35.": (
            zero(1 / 16, 1 / 36) - 0.35
        ),
    }
    expect(answer, zero(1 / 16, 1 / 36), "my_effort", mistakes)
