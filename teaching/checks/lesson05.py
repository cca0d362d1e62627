"""Checks for lesson 05: lynx and hare.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from coursework.fitting import Fit, fit
from coursework.models import PredatorPrey
from coursework.reading.course_data import load
from coursework.solving import solve

from ..tutor import NotYet, Special, exercise, expect, expect_function, numbers
from ..tutor.fits import expect_counts, fit_of, shortfall
from ..tutor.stories import Fault, follows, gives, settles, tried
from .retired.lesson05 import cycle_average as cycle_average
from .retired.lesson05 import rates as rates
from .retired.lesson05 import sse as sse
from .shared.pelt_rates import expect_rates

_GUESS = PredatorPrey(a=0.5, b=0.02, c=0.02, d=0.8)


@functools.cache
def _best(log: bool) -> Fit:
    """The lesson's fit to the short series, on the counts or on their logarithms."""
    return fit(_GUESS, load("hare_lynx_1900"), log=log)


@exercise("my_low and my_high", given="2*best.stderr['d']")
def interval(low: float, high: float) -> None:
    """Asks for the 95% interval of the time in which lynx halve, ln 2 / d.

    Its ends come from d plus and minus two standard errors, in the plain fit.
    """

    def ends(name: str = "d", errors: float = 2, log: bool = False) -> Any:
        """The high end of a rate's interval and then the low, so that the times ascend.

        They are so many standard `errors` from the estimate of the rate called `name`. The
        defaults are right, and changing one makes a mistake.
        """
        best = _best(log)
        return getattr(best.model, name) + np.array([errors, -errors]) * best.stderr[name]

    ln2 = np.log(2)
    d_ends = ends()
    d = d_ends.mean()
    halving = ln2 / d
    # Two wrong intervals, each centred on that time. The first goes as far each way as d's
    # does, and the second goes the same share of the way.
    with_error_of_d = halving + d - d_ends
    with_relative_error_of_d = halving * (2 - d_ends / d)
    mistakes = {
        "The larger d gives the shorter time.": ln2 / d_ends[::-1],
        "Go two standard errors each way.": ln2 / ends(errors=1),
        "That is the range of d: now turn it into a time.": d_ends[::-1],
        "The standard error belongs to d. Make d's interval first, and then turn each "
        "end into a time.": with_error_of_d,
        "That interval is symmetrical, and the true one is not. Turn each end of d's "
        "interval into a time.": with_relative_error_of_d,
        "That is from a, the hares' rate. The lynx die at the rate d.": ln2 / ends("a"),
        "That is from the fit on logarithms. Use `best`.": ln2 / ends(log=True),
        "1/d is the mean lifetime. The time to halve is ln 2 / d.": 1 / d_ends,
    }
    times = np.array([numbers(low, "my_low"), numbers(high, "my_high")])
    their_high_d, their_low_d = ln2 / times
    otherwise = (  # for a wrong answer that is none of those
        f"Those times need d from {their_low_d:.3g} to {their_high_d:.3g}. Its estimate "
        f"is {d:.3g}, with a standard error of {_best(False).stderr['d']:.3g}."
    )
    expect(
        times,
        ln2 / d_ends,
        "(my_low, my_high)",
        mistakes=mistakes,
        otherwise=otherwise,
        entries=["my_low", "my_high"],
    )


def _why_poor(best: Fit, years_allowed: int) -> str:
    """Say why a fit makes a poor forecast, or nothing if no reason can be seen."""
    why = shortfall(best, _GUESS)
    if why:
        return why
    if len(best.counts) < years_allowed:
        first, last = best.counts.index[[0, -1]]
        return (
            f"The fit saw only {len(best.counts)} years, from {first:g} to "
            f"{last:g}, of the {years_allowed} that make a cycle."
        )
    # Whatever was fitted has a standard error, the start included.
    fitted_only_the_rates = set(best.stderr) <= set(vars(_GUESS))
    if fitted_only_the_rates:
        return "You have held the start at a given V0. Let it be fitted."
    return ""


@exercise("my_fit")
def forecast(answer: Any) -> str:
    """Asks for a fit to the counts up to 1910, which is then run on to 1920.

    It passes if its SSE in those ten years is under half that of the old averages.
    """
    best = fit_of(answer, PredatorPrey)
    counts = load("hare_lynx_1900")
    past = counts.loc[:1910].set_axis(_GUESS.variables, axis=1)
    future = counts.loc[1911:]
    expect_counts(best, past, "the short series", every=False)  # it may use fewer years
    run = solve(best.model, best.V0, 1920, t0=best.t0, dt=0.05).reindex(future.index)
    their_sse = np.sum((future.to_numpy() - run.to_numpy()) ** 2)
    averages_sse = np.sum((future.to_numpy() - past.to_numpy().mean(axis=0)) ** 2)
    pass_mark = averages_sse / 2
    if their_sse < pass_mark:
        return (
            f"Your forecast's SSE is {their_sse:,.0f}, "
            f"against {averages_sse:,.0f} for the old averages."
        )
    result = f"Your forecast has an SSE of {their_sse:,.0f}; get under {pass_mark:,.0f}."
    raise NotYet(f"{result} {_why_poor(best, len(past))}".strip())


@exercise(
    "time_average",
    given="np.diff(years), years[-1] - years[0], (counts[1:] + counts[:-1])/2",
)
def time_average(answer: Callable[..., float]) -> None:
    """Asks for the average over time of counts with uneven gaps between them.

    It is the area under the straight lines that join them, over the years spanned. Below, t
    is the years and x is the counts.
    """
    expect_function(
        answer,
        lambda t, x: np.trapezoid(x, t) / (t[-1] - t[0]),
        "time_average",
        arguments="years counts",
        cases=[
            (np.array([1900.0, 1901, 1902, 1903]), np.array([8.0, 2, 2, 8])),
            # A case like the others, with a note to quote if it is the first to fail
            Special(
                "the gaps are uneven",
                np.array([1920.0, 1921, 1925, 1927]),
                np.array([1.0, 5, 9, 2]),
            ),
            (np.array([0.0, 3, 4, 6, 11]), np.array([7.0, 1, 2, 9, 4])),
        ],
        mistakes={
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
    """Asks for a from the hares' rise in 1908-09, and d from the lynx's fall in 1917-18.

    Each is the size of the logarithm of that year's factor.
    """
    expect_rates(a, d, hares_from=1908, lynx_from=1917)


@exercise("log_sse", given="(np.log(counts) - np.log(predicted))**2")
def log_sse(answer: Callable[..., float]) -> None:
    """Asks for the sum of the squared misses between the logarithms of two tables.

    Each has a row for a year and a column for a species. Below, c is the counts and p is
    what was predicted.
    """
    expect_function(
        answer,
        lambda c, p: np.sum(np.log(c / p) ** 2),
        "log_sse",
        arguments="counts predicted",
        cases=[
            (np.array([[1.0, 2], [3, 4]]), np.array([[2.0, 3], [1, 7]])),
            # A case like the others, with a note to quote if it is the first to fail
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
        mistakes={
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
    """Asks for Lotka and Volterra's model with room for `hidden` hares to be safe.

    `kind` is the student's dataclass, which should behave as _Thickets below does. `hidden`
    is their fitted value, in thousands. The story leaves no choice of model, so that must
    be within 5% of what _Thickets gives when it is fitted.
    """
    names = set(getattr(kind, "__dataclass_fields__", ()))
    if not isinstance(kind, type) or names != {"a", "b", "c", "d", "hidden"}:
        raise NotYet(
            "The check needs the dataclass itself, with the parameters a, b, c, d and hidden."
        )

    def their_rates(room: float, hares: float, lynx: float) -> Any:
        """Their rates for the hares and the lynx, if the thickets have this much room."""
        model = kind(a=0.5, b=0.02, c=0.03, d=0.8, hidden=room)
        F = tried(model, "model", shape=(2,))  # F(t, V), which must give two numbers
        return F(0, [hares, lynx])

    def story() -> Iterator[Fault]:
        # Each right value is from the equations: a*hares - b*exposed*lynx, and then
        # c*exposed*lynx - d*lynx. The exposed are the hares for whom there is no room.
        setting = "With a, b, c, d = 0.5, 0.02, 0.03, 0.8 and"
        yield gives(
            f"{setting} no thickets, V = (40, 10) follows Lotka and Volterra",
            their_rates(room=0, hares=40, lynx=10),
            [12, 4],  # 20 - 8, and 12 - 8
        )
        yield gives(
            f"{setting} hidden = 8, all of 40 hares breed when there are no lynx",
            their_rates(room=8, hares=40, lynx=0),
            [20, 0],
        )
        yield gives(
            f"{setting} hidden = 8, 5 hares are all safe, and 10 lynx have nothing to eat",
            their_rates(room=8, hares=5, lynx=10),
            [2.5, -8],
        )
        yield gives(
            f"{setting} hidden = 8, 10 lynx can catch only 32 of 40 hares. Take the hares' rate",
            their_rates(room=8, hares=40, lynx=10)[0],
            13.6,  # 20 - 6.4
        )
        yield gives(
            f"{setting} hidden = 8, only 32 of 40 hares feed the 10 lynx. Take the lynx's rate",
            their_rates(room=8, hares=40, lynx=10)[1],
            1.6,  # 9.6 - 8
        )

    follows(story())  # stops the check at the first fault
    best = _thickets_fit()
    mistakes = {
        "That is in hares: give it in thousands.": 1000 * best.model.hidden,
        "A guess of 0 stays at 0. Guess a little more.": 0,  # fit leaves a zero alone
        "That is the SSE.": best.sse,
    }
    settles(hidden, best.model.hidden, "my_hidden", mistakes=mistakes, rtol=0.05)


@dataclass(frozen=True)
class _Thickets(PredatorPrey):
    hidden: float = 1

    def __call__(self, t: float, V: Any) -> Any:
        hares, lynx = V[0], V[1]
        exposed = max(hares - self.hidden, 0)
        return np.array(
            [self.a * hares - self.b * exposed * lynx, lynx * (self.c * exposed - self.d)]
        )


@functools.cache
def _thickets_fit() -> Fit:
    return fit(_Thickets(a=0.5, b=0.02, c=0.02, d=0.8), load("hare_lynx_1900"))
