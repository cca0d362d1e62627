"""Checks for lesson 05: lynx and hare."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from coursework.fitting import Fit, fit
from coursework.models import PredatorPrey
from coursework.reading.course_data import load
from coursework.solving import solve

from ..tutor import (
    NotYet,
    Special,
    exercise,
    expect,
    expect_function,
    numbers,
)
from ..tutor.fits import expect_counts, fit_of, shortfall
from ..tutor.stories import Fault, follows, gives, settles, tried
from .retired.lesson05 import cycle_average as cycle_average
from .retired.lesson05 import rates as rates
from .retired.lesson05 import sse as sse
from .shared.pelt_rates import expect_rates

_GUESS = PredatorPrey(0.5, 0.02, 0.02, 0.8)


@functools.cache
def _best(log: bool) -> Fit:
    return fit(_GUESS, load("hare_lynx_1900"), log=log)


@exercise("my_low and my_high", "2*best.stderr['d']")
def interval(low: float, high: float) -> None:
    def ends(name: str = "d", errors: float = 2, log: bool = False) -> Any:
        best = _best(log)
        return getattr(best.model, name) + np.array([errors, -errors]) * best.stderr[name]

    halving = np.log(2) / ends().mean()
    times = np.array([numbers(low, "my_low"), numbers(high, "my_high")])
    implied = np.log(2) / times
    expect(
        times,
        np.log(2) / ends(),
        "(my_low, my_high)",
        {
            "The larger d gives the shorter time.": np.log(2) / ends()[::-1],
            "Go two standard errors each way.": np.log(2) / ends(errors=1),
            "That is the range of d: now turn it into a time.": ends()[::-1],
            "The standard error belongs to d. Make d's interval first, and then turn each "
            "end into a time.": halving + ends().mean() - ends(),
            "That interval is symmetrical, and the true one is not. Turn each end of d's "
            "interval into a time.": halving * (2 - ends() / ends().mean()),
            "That is from a, the hares' rate. The lynx die at the rate d.": np.log(2)
            / ends("a"),
            "That is from the fit on logarithms. Use `best`.": np.log(2) / ends(log=True),
            "1/d is the mean lifetime. The time to halve is ln 2 / d.": 1 / ends(),
        },
        otherwise=(
            f"Those times need d from {implied[1]:.3g} to {implied[0]:.3g}. Its estimate "
            f"is {ends().mean():.3g}, with a standard error of {_best(False).stderr['d']:.3g}."
        ),
        entries=["my_low", "my_high"],
    )


@exercise("my_fit")
def forecast(answer: Any) -> str:
    best, counts = fit_of(answer, PredatorPrey), load("hare_lynx_1900")
    past, future = counts.loc[:1910].set_axis(_GUESS.variables, axis=1), counts.loc[1911:]
    expect_counts(best, past, "the short series", every=False)
    run = solve(best.model, best.V0, 1920, t0=best.t0, dt=0.05).reindex(future.index)
    miss = np.sum((future.to_numpy() - run.to_numpy()) ** 2)
    flat = np.sum((future.to_numpy() - past.to_numpy().mean(axis=0)) ** 2)
    if miss < flat / 2:
        return (
            f"Your forecast's SSE is {miss:,.0f}, against {flat:,.0f} for the old averages."
        )
    first, last = best.counts.index[[0, -1]]
    why = shortfall(best, _GUESS)
    if not why and len(best.counts) < len(past):
        why = (
            f"The fit saw only {len(best.counts)} years, from {first:g} to "
            f"{last:g}, of the {len(past)} that make a cycle."
        )
    elif not why and best.stderr.keys() <= vars(_GUESS).keys():
        why = "You have held the start at a given V0. Let it be fitted."
    raise NotYet(
        f"Your forecast has an SSE of {miss:,.0f}; get under {flat / 2:,.0f}. {why}".strip()
    )


@exercise(
    "time_average", "np.diff(years), years[-1] - years[0], (counts[1:] + counts[:-1])/2"
)
def time_average(answer: Callable[..., float]) -> None:
    expect_function(
        answer,
        lambda t, x: np.trapezoid(x, t) / (t[-1] - t[0]),
        "time_average",
        "years counts",
        [
            (np.array([1900.0, 1901, 1902, 1903]), np.array([8.0, 2, 2, 8])),
            Special(
                "the gaps are uneven",
                np.array([1920.0, 1921, 1925, 1927]),
                np.array([1.0, 5, 9, 2]),
            ),
            (np.array([0.0, 3, 4, 6, 11]), np.array([7.0, 1, 2, 9, 4])),
        ],
        {
            "That is a plain mean. Weight each stretch by its length.": lambda t, x: (
                np.mean(x)
            ),
            "That takes the counts to be a year apart.": lambda t, x: (
                np.trapezoid(x) / (len(x) - 1)
            ),
            "That is the area: divide by the years spanned.": lambda t, x: np.trapezoid(
                x, t
            ),
            "Divide by the years spanned, and not by the number of gaps.": lambda t, x: (
                np.trapezoid(x, t) / (len(x) - 1)
            ),
        },
    )


@exercise("my_a and my_d")
def other_rates(a: float, d: float) -> None:
    expect_rates(a, d, 1908, 1917)


@exercise("log_sse", "(np.log(counts) - np.log(predicted))**2")
def log_sse(answer: Callable[..., float]) -> None:
    expect_function(
        answer,
        lambda c, p: np.sum(np.log(c / p) ** 2),
        "log_sse",
        "counts predicted",
        [
            (np.array([[1.0, 2], [3, 4]]), np.array([[2.0, 3], [1, 7]])),
            Special(
                "there are three years, in three rows",
                np.array([[5.0, 1], [2, 8], [3, 3]]),
                np.full((3, 2), 4.5),
            ),
            (
                np.array([[0.5, 9], [6, 2.5], [4, 1], [7, 8]]),
                np.arange(1.0, 9).reshape(4, 2),
            ),
        ],
        {
            "That is the plain SSE. Take logarithms first.": lambda c, p: np.sum(
                (c - p) ** 2
            ),
            "Square each miss before adding, or they cancel.": lambda c, p: (
                np.sum(np.log(c / p)) ** 2
            ),
            "Add the squares; do not average them.": lambda c, p: np.mean(
                np.log(c / p) ** 2
            ),
            (
                "That is the logarithm of the SSE. Take those of the counts and the model."
            ): lambda c, p: np.log(np.sum((c - p) ** 2)),
        },
    )


@exercise("Thickets and my_hidden", story=True)
def thickets(kind: Any, hidden: float) -> None:
    names = set(getattr(kind, "__dataclass_fields__", ()))
    if not isinstance(kind, type) or names != {"a", "b", "c", "d", "hidden"}:
        raise NotYet(
            "The check needs the dataclass itself, with the parameters a, b, c, d and hidden."
        )

    def F(hidden: float, V: Any) -> Any:
        return tried(kind(a=0.5, b=0.02, c=0.03, d=0.8, hidden=hidden), "model", (2,))(0, V)

    def story() -> Iterator[Fault]:
        given = "With a, b, c, d = 0.5, 0.02, 0.03, 0.8 and"
        yield gives(
            f"{given} no thickets, V = (40, 10) follows Lotka and Volterra",
            F(0, [40, 10]),
            [12, 4],
        )
        yield gives(
            f"{given} hidden = 8, all of 40 hares breed when there are no lynx",
            F(8, [40, 0]),
            [20, 0],
        )
        yield gives(
            f"{given} hidden = 8, 5 hares are all safe, and 10 lynx have nothing to eat",
            F(8, [5, 10]),
            [2.5, -8],
        )
        yield gives(
            f"{given} hidden = 8, 10 lynx can catch only 32 of 40 hares. Take the hares' rate",
            F(8, [40, 10])[0],
            13.6,
        )
        yield gives(
            f"{given} hidden = 8, only 32 of 40 hares feed the 10 lynx. Take the lynx's rate",
            F(8, [40, 10])[1],
            1.6,
        )

    follows(story())
    mistakes = {
        "That is in hares: give it in thousands.": 1000 * _thickets().model.hidden,
        "A guess of 0 stays at 0. Guess a little more.": 0,
        "That is the SSE.": _thickets().sse,
    }
    settles(hidden, _thickets().model.hidden, "my_hidden", mistakes, rtol=0.05)


@dataclass(frozen=True)
class _Thickets(PredatorPrey):
    hidden: float = 1

    def __call__(self, t: float, V: Any) -> Any:
        exposed = max(V[0] - self.hidden, 0)
        return np.array(
            [self.a * V[0] - self.b * exposed * V[1], V[1] * (self.c * exposed - self.d)]
        )


@functools.cache
def _thickets() -> Fit:
    return fit(_Thickets(0.5, 0.02, 0.02, 0.8), load("hare_lynx_1900"))
