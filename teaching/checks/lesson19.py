"""Checks for lesson 19: good years and bad.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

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
    """Asks for a year's factor F(g, rain) when a share g of seeds sprout, and the best g.

    A seedling leaves 6 seeds if it rains, as in 7 years out of 10, and none if not. Of the
    seeds that wait, 80% last. The best g makes the mean logarithm of the factor greatest.
    """
    F = tried(model, "seeds", shape=())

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
        """The best g, if this share of the years is wet.

        It is where the mean logarithm of the factor has zero slope in g. That mean is
        wet * ln(crop * g + lasting * (1 - g)) + (1 - wet) * ln(lasting * (1 - g)).
        """
        crop, lasting = 6, 0.8
        return wet - (1 - wet) * lasting / (crop - lasting)

    mistakes = {
        "That makes the ordinary mean greatest. What becomes of it in a dry year?": 1,
        "That matches the chance of rain, and ignores what a waiting seed is worth.": 0.7,
        "That is the share that waits.": 1 - best(0.7),
        "That is for rain in three years out of ten.": best(0.3),
        "That weights wet and dry years alike.": best(0.5),
    }
    settles(g, best(0.7), "my_g", mistakes=mistakes)


@functools.cache
def _growth() -> Any:
    """Each year's change in the logarithm of the number of grizzlies."""
    return np.diff(np.log(load("grizzlies")["Females"]))


@exercise("my_bears")
def enough(answer: Any) -> None:
    """Asks how many bears have only a 5% chance of falling to 20 within 50 years.

    Their logarithm is a random walk, with the variance of the grizzlies' yearly growths. Its
    drift, mu, is put at the low end of the 95% interval for their mean.
    """
    floor, years, risk = 20, 50, 0.05
    bears_today = 99
    growth = _growth()
    variance = growth.var(ddof=1)
    students_t = stdtrit(len(growth) - 1, 0.975)  # leaves 2.5% in each tail
    margin = students_t * np.sqrt(variance / len(growth))
    spread = np.sqrt(years * variance)  # the walk's standard deviation at the end

    def needed(mu: float, count_dips: bool = True) -> float:
        """The number of bears whose chance of falling to the floor is just `risk`."""

        def chance(d: float) -> float:
            """Of falling to the floor, from d above it on the log scale.

            A walk that does so either ends below it, or dips and recovers. The second term
            is from the reflection principle. ndtr is the normal distribution function.
            """
            ends_below = ndtr((-d - years * mu) / spread)
            if not count_dips:
                return float(ends_below)
            recovers = np.exp(-2 * mu * d / variance) * ndtr((-d + years * mu) / spread)
            return float(ends_below + recovers)

        safe_d = brentq(lambda d: chance(d) - risk, 0, 10)  # a generous range to search
        return floor * math.exp(safe_d)

    low = growth.mean() - margin
    mistakes = {
        "That is at the best estimate of the mean. The agency plans for the low end.": (
            needed(growth.mean())
        ),
        "That leaves out the walks that dip below 20 and recover.": (
            needed(low, count_dips=False)
        ),
        "That is how many more are needed. Give the total.": needed(low) - bears_today,
    }
    expect(answer, needed(low), "my_bears", mistakes=mistakes, whole=True)


@exercise("flights and my_rate", story=True)
def flights(score: Callable[..., Any], rate: Any) -> None:
    """Asks for -ln L of the Poisson counts of bears on four flights, and the likeliest rate.

    `score(rate)` is the student's -ln L, for a rate in bears per hour. A flight expects
    m = rate * hours, and seeing k adds m - k ln m + ln k! to it. The likeliest rate is all
    of the bears over all of the hours.
    """
    hours = np.array([2, 5, 1, 8])
    seen = np.array([0, 4, 1, 3])
    rates = np.array([0.5, 0.2, 1.3])  # at which to try the score, the likeliest first

    def scores(lengths: Any) -> Any:
        """-ln L at each of `rates`, if the flights last so many hours."""
        means = np.outer(rates, lengths)  # a row for each rate, a column for each flight
        factorials = math.prod(math.factorial(k) for k in seen)
        return np.sum(means - seen * np.log(means), axis=1) + math.log(factorials)

    right = scores(hours)
    their_score = tried(score, "flights", shape=())
    found = np.array([their_score(r) for r in rates.tolist()])
    mistakes = {
        "That is ln L. We want minus that.": -right,
        "That is L itself. We want minus its logarithm.": np.exp(-right),
        "That expects as many on every flight. A longer one should see more.": (
            scores(np.ones_like(hours))
        ),
        "That is the mean of the four. Their logarithms add.": right / 4,
    }
    # A constant, such as the factorials, may be left out: it cannot move the minimum.
    # So it is enough that the differences agree. If they do not, compare the scores.
    if not np.allclose(found[1:] - found[0], right[1:] - right[0], rtol=0.01):
        expect(found, right, "flights at rates of 0.5, 0.2 and 1.3", mistakes=mistakes)
    if rate is ...:  # still blank
        raise NotYet("Your likelihood is right. Now use it to find my_rate.")
    mistakes = {
        "That averages the flights' own rates, as if they were equally long.": (
            np.mean(seen / hours)
        ),
        "That is the bears per flight. We want them per hour.": seen.mean(),
        "That is the least -ln L. We want the rate that gives it.": right[0],
    }
    expect(rate, seen.sum() / hours.sum(), "my_rate", mistakes=mistakes)


@exercise("my_bears and my_P")
def one_year(bears: Any, P: Any) -> None:
    """Asks for one year of the Kalman filter by hand: the new guess at the bears, and its P.

    The filter works on the logarithm of the bears. P is the variance of its guess, Q that of
    a year's growth, and R that of a survey's error. Predicting adds the drift mu to the
    guess, and Q to P. Learning then moves the guess a share of the way to the survey, and
    removes the same share of P. That share is the gain.
    """
    last_guess, surveyed, mu = 60, 40, 0.1
    last_P, Q, R = 0.04, 0.02, 0.02
    gain = 0.75  # (last_P + Q) / (last_P + Q + R)
    gain_without_Q = 2 / 3  # last_P / (last_P + R)

    def blend(guess: float, share: float) -> float:
        """Move a guess this share of the way to the survey, on the log scale."""
        return float(guess ** (1 - share) * surveyed**share)

    predicted = last_guess * math.exp(mu)
    right = blend(predicted, gain)
    mistakes = {
        "That is the logarithm. Turn it back into bears.": math.log(right),
        "That leaves out the drift, mu.": blend(last_guess, gain),
        "That learns before Q has been added to P.": blend(predicted, gain_without_Q),
        "That leans towards the more doubtful opinion.": blend(predicted, 1 - gain),
        "That blends the bears. Blend their logarithms.": (
            (1 - gain) * predicted + gain * surveyed
        ),
    }
    expect(bears, right, "my_bears", mistakes=mistakes)

    predicted_P = last_P + Q
    mistakes = {
        "That is P after predicting. Learning removes a share of it.": predicted_P,
        "That is the variance of the miss, P + R.": predicted_P + R,
        "That is the part of P that is removed.": gain * predicted_P,
        "That learns before Q has been added to P.": (
            last_P / 3  # (1 - gain_without_Q) * last_P
        ),
    }
    expect(P, (1 - gain) * predicted_P, "my_P", mistakes=mistakes)


# Bounds on the survey's share of the variance of a year's growth
_ANY_SURVEY_ERROR = (0, 1)
_NO_SURVEY_ERROR = (0, 1e-9)
_RISE = 1.92  # of -ln L above its least, at the ends of a 95% profile interval


def _least(mu: float, shares: tuple[float, float]) -> float:
    """The least -ln L of the yearly growths for this drift, over Q and R, less a constant.

    A measured growth is mu, plus the year's own noise (variance Q), plus this survey's error
    less the last one's (variance R each). So its variance is v = Q + 2R, of which the
    surveys make a share 2R / v. `shares` gives the bounds on that. Successive growths have
    one error in common, with opposite signs, so their correlation is -R / v = -share / 2.

    With C as the matrix of correlations, and size = misses' C^-1 misses, the n growths'
    joint normal density gives

        -ln L = (n ln v + ln det C + size / v) / 2 + a constant.

    That is least at v = size / n, where it is (n ln size + ln det C) / 2 plus another
    constant. So only the share has to be searched for.
    """
    misses = _growth() - mu
    n = len(misses)

    def score(share: float) -> float:
        C = np.eye(n) - share / 2 * (np.eye(n, k=1) + np.eye(n, k=-1))
        size = misses @ np.linalg.solve(C, misses)
        _, log_det = np.linalg.slogdet(C)
        return float(n * np.log(size) + log_det) / 2

    return float(minimize_scalar(score, bounds=shares).fun)


@functools.cache
def _ends(shares: tuple[float, float]) -> list[float]:
    """The 95% profile interval for mu, with the survey's share between these bounds."""
    # The best mu lies between 0 and 0.04. Each end lies between it and a `far` value.
    best = minimize_scalar(_least, bounds=(0, 0.04), args=(shares,))
    return [
        brentq(lambda mu: _least(mu, shares) - best.fun - _RISE, best.x, far, xtol=1e-7)
        for far in (-0.1, 0.15)
    ]


@exercise("my_low and my_high")
def drift_interval(low: Any, high: Any) -> None:
    """Asks for the 95% profile interval of the grizzlies' drift, with both kinds of noise.

    Each end must be within 0.001.
    """
    found = np.array([numbers(low, "my_low"), numbers(high, "my_high")])
    right = _ends(_ANY_SURVEY_ERROR)
    wrong = np.abs(found - right) > 0.001
    if not wrong.any():
        return
    said = f"You have {found[0]:.4g} to {found[1]:.4g}."
    if np.allclose(found[::-1], right, atol=0.001):
        raise NotYet(f"{said} Give the lower end first.")
    if np.allclose(found, _ends(_NO_SURVEY_ERROR), atol=0.0015):
        raise NotYet(
            f"{said} That is the interval with no survey error. Fit R as well as Q."
        )
    i = int(wrong.argmax())
    rise = _least(found[i], _ANY_SURVEY_ERROR) - _least(right[i], _ANY_SURVEY_ERROR) + _RISE
    raise NotYet(
        f"{said} At {found[i]:.4g}, with Q and R both refitted, -ln L is {rise:.2f} above its "
        "least. At each end it should be 1.92 above."
    )
