"""Checks for lesson 19: good years and bad."""

import functools
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize_scalar
from scipy.special import ndtr, stdtrit

from coursework.reading.course_data import load

from ..tutor import NotYet, exercise, expect, numbers
from ..tutor.stories import Fault, follows, gives, settles, tried


@exercise("seeds and my_g", story=True)
def seeds(model: Callable[..., Any], g: Any) -> None:
    F = tried(model, "seeds", ())

    def story() -> Iterator[Fault]:
        yield gives("If all sprout and it rains, each seed becomes 6", F(1.0, True), 6)
        yield gives("If all sprout and it is dry, none is left", F(1.0, False), 0)
        for rain, weather in [(False, "dry"), (True, "wet")]:
            yield gives(f"If none sprouts in a {weather} year, 80% last", F(0.0, rain), 0.8)
        yield gives(
            "If a quarter sprout in a dry year, 80% of the rest last", F(0.25, False), 0.6
        )
        yield gives(
            "If a quarter sprout in a wet year, each leaves 6, and 80% of the rest last",
            F(0.25, True),
            2.1,
        )

    follows(story())

    def best(wet: float) -> float:
        return wet - (1 - wet) * 0.8 / 5.2

    mistakes = {
        "That makes the ordinary mean greatest. What becomes of it in a dry year?": 1,
        "That matches the chance of rain, and ignores what a waiting seed is worth.": 0.7,
        "That is the share that waits.": 1 - best(0.7),
        "That is for rain in three years out of ten.": best(0.3),
        "That weights wet and dry years alike.": best(0.5),
    }
    settles(g, best(0.7), "my_g", mistakes)


@functools.cache
def _growth() -> Any:
    return np.diff(np.log(load("grizzlies")["Females"]))


@exercise("my_bears")
def enough(answer: Any) -> None:
    growth = _growth()
    variance = growth.var(ddof=1)
    margin = stdtrit(len(growth) - 1, 0.975) * np.sqrt(variance / len(growth))

    def needed(mu: float, dips: bool = True) -> float:
        def excess(d: float) -> float:
            below, back = ndtr((-d + np.array([-50, 50]) * mu) / np.sqrt(50 * variance))
            return float(below + dips * np.exp(-2 * mu * d / variance) * back - 0.05)

        return 20 * math.exp(brentq(excess, 0, 10))

    low = growth.mean() - margin
    mistakes = {
        "That is at the best estimate of the mean. The agency plans for the low end.": (
            needed(growth.mean())
        ),
        "That leaves out the walks that dip below 20 and recover.": needed(low, dips=False),
        "That is how many more are needed. Give the total.": needed(low) - 99,
    }
    expect(answer, needed(low), "my_bears", mistakes, whole=True)


@exercise("flights and my_rate", story=True)
def flights(score: Callable[..., Any], rate: Any) -> None:
    hours, seen = np.array([2, 5, 1, 8]), np.array([0, 4, 1, 3])
    rates = np.array([0.5, 0.2, 1.3])

    def right(hours: Any) -> Any:
        means = np.outer(rates, hours)
        return np.sum(means - seen * np.log(means), axis=1) + math.log(24 * 6)

    found = np.array([tried(score, "flights", ())(r) for r in rates.tolist()])
    mistakes = {
        "That is ln L. We want minus that.": -right(hours),
        "That is L itself. We want minus its logarithm.": np.exp(-right(hours)),
        "That expects as many on every flight. A longer one should see more.": right(
            hours**0
        ),
        "That is the mean of the four. Their logarithms add.": right(hours) / 4,
    }
    # A constant, such as the factorials, may be left out: it cannot move the minimum.
    if not np.allclose(found[1:] - found[0], right(hours)[1:] - right(hours)[0], 0.01):
        expect(found, right(hours), "flights at rates of 0.5, 0.2 and 1.3", mistakes)
    mistakes = {
        "That averages the flights' own rates, as if they were equally long.": np.mean(
            seen / hours
        ),
        "That is the bears per flight. We want them per hour.": 2,
        "That is the least -ln L. We want the rate that gives it.": right(hours)[0],
    }
    if rate is ...:
        raise NotYet("Your likelihood is right. Now use it to find my_rate.")
    expect(rate, seen.sum() / hours.sum(), "my_rate", mistakes)


@exercise("my_bears and my_P")
def one_year(bears: Any, P: Any) -> None:
    def blend(guess: float, share: float) -> float:
        return float(guess ** (1 - share) * 40**share)

    predicted = 60 * math.exp(0.1)
    mistakes = {
        "That is the logarithm. Turn it back into bears.": math.log(blend(predicted, 0.75)),
        "That leaves out the drift, mu.": blend(60, 0.75),
        "That learns before Q has been added to P.": blend(predicted, 2 / 3),
        "That leans towards the more doubtful opinion.": blend(predicted, 0.25),
        "That blends the bears. Blend their logarithms.": predicted / 4 + 30,
    }
    expect(bears, blend(predicted, 0.75), "my_bears", mistakes)
    mistakes = {
        "That is P after predicting. Learning removes a share of it.": 0.06,
        "That is the variance of the miss, P + R.": 0.08,
        "That is the part of P that is removed.": 0.045,
        "That learns before Q has been added to P.": 0.04 / 3,
    }
    expect(P, 0.015, "my_P", mistakes)


def _least(mu: float, shares: tuple[float, float]) -> float:
    """The least -ln L of the yearly growths, less a constant, by their joint normal density.

    The survey makes some share of each growth's variance, and ties it to its neighbours.
    """
    misses = _growth() - mu
    n = len(misses)

    def score(share: float) -> float:
        tie = np.eye(n) - share / 2 * (np.eye(n, k=1) + np.eye(n, k=-1))
        size = misses @ np.linalg.solve(tie, misses)
        return float(n * np.log(size) + np.linalg.slogdet(tie)[1]) / 2

    return float(minimize_scalar(score, bounds=shares).fun)


@functools.cache
def _ends(shares: tuple[float, float] = (0, 1)) -> list[float]:
    best = minimize_scalar(_least, bounds=(0, 0.04), args=(shares,))
    return [
        brentq(lambda mu: _least(mu, shares) - best.fun - 1.92, best.x, end, xtol=1e-7)
        for end in (-0.1, 0.15)
    ]


@exercise("my_low and my_high")
def drift_interval(low: Any, high: Any) -> None:
    found = np.array([numbers(low, "my_low"), numbers(high, "my_high")])
    if not (wrong := np.abs(found - _ends()) > 0.001).any():
        return
    said = f"You have {found[0]:.4g} to {found[1]:.4g}."
    if np.allclose(found[::-1], _ends(), atol=0.001):
        raise NotYet(f"{said} Give the lower end first.")
    if np.allclose(found, _ends((0, 1e-9)), atol=0.0015):
        raise NotYet(
            f"{said} That is the interval with no survey error. Fit R as well as Q."
        )
    i = int(wrong.argmax())
    rise = _least(found[i], (0, 1)) - _least(_ends()[i], (0, 1)) + 1.92
    raise NotYet(
        f"{said} At {found[i]:.4g}, with Q and R both refitted, -ln L is {rise:.2f} above its "
        "least. At each end it should be 1.92 above."
    )
