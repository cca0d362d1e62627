"""Checks for lesson 07: culling.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.optimize import brentq

from coursework.solving import solve

from ..tutor import SLACK, NotYet, exercise, expect, expect_function, nearer, numbers
from ..tutor.stories import Fault, follows, gives, obeys, settles, solution, tried
from .lesson06 import BRITAIN, in_2025
from .retired.lesson07 import threshold as threshold
from .shared.competition import KG, KR, aGR, aRG, rG, rR


def _settled(c: float) -> Any:
    """The reds and greys at the sink, when greys are culled at the rate c per head."""
    return np.linalg.solve([[1, aRG], [aGR, 1]], [KR, KG * (1 - c / rG)])


def _reds(c: float) -> float:
    return _settled(c)[0]


def _greys(c: float) -> float:
    return _settled(c)[1]


def _removed(c: float) -> float:
    """The greys removed each year in the long run: a hill, from c = 0 to the threshold."""
    return c * _greys(c)


@exercise("disguise", given="r - c, 1 - c/r, (r - c)/r")
def disguise(answer: Callable[..., Any]) -> None:
    """Asks for the r and K of an unculled animal that behaves as a culled grey does.

    They are r - c and K (1 - c/r).
    """
    expect_function(
        answer,
        lambda r, K, c: (r - c, K * (1 - c / r)),
        "disguise",
        arguments="r K c",
        cases=[(0.8, 1000, 0.2), (2, 50, 1.5), (0.6, 300, 0.1)],
        mistakes={
            "K must change too, so that r/K stays the same.": lambda r, K, c: (r - c, K),
            "Compare c with r: c alone has a unit.": lambda r, K, c: (r - c, K * (1 - c)),
        },
        entries=["new_r", "new_K"],
    )


@exercise("steady_reds", given="(KR - aRG*KG*(1 - c/rG))/(1 - aRG*aGR)")
def steady_reds(answer: Callable[..., float]) -> None:
    """Asks for the number of reds at the sink, as a function of the cull c."""
    expect_function(
        answer,
        _reds,
        "steady_reds",
        arguments="c",
        cases=[(0.1,), (0,), (0.5,), (0.3,)],
        mistakes={
            "Those are the greys.": _greys,
            "The greys' capacity is multiplied by 1 - c/rG.": lambda c: _reds(c * rG),
            "It needs dividing by 1 - aRG aGR, because the reds crowd the greys too.": (
                lambda c: _reds(c) * (1 - aRG * aGR)
            ),
        },
    )


@exercise("my_quota")
def quota(answer: float) -> str:
    """Asks for a yearly quota that brings the greys of 2025 below 10,000 within 20 years.

    It may be at most 5% above the smallest that does. That smallest is never worked out:
    the answer must work, and the answer divided by 1.05 must fail.
    """
    taken = numbers(answer, "my_quota")
    today = in_2025(BRITAIN)  # the reds and greys
    target = 10_000

    def greys_under(yearly_quota: float) -> Any:
        """The greys over the 20 years, as a Series whose index is the years from now."""

        def model(t: float, V: Any) -> Any:
            greys_remain = V[1] > 0
            return BRITAIN(t, V) - [0, yearly_quota if greys_remain else 0]

        run = solve(model, today, tmax=20, dt=0.02)
        return run["V2"]  # solve calls the reds V1 and the greys V2

    # So small a number is probably in the wrong unit. The `not` refuses NaN too.
    if not taken >= 1000:
        raise NotYet(
            f"A quota of {taken:g} will not do. It is a number of greys "
            "removed each year, and not a rate, a share or millions."
        )
    # Here and below, SLACK moves the quota a hair in the student's favour.
    greys = greys_under(taken * (1 + SLACK))
    if not greys.min() < target:
        # The most that the greys can replace each year is the most that any steady cull
        # removes. Try rates per head 0.01 apart, up to about the one that wipes them out.
        culls = np.linspace(0, 0.75, 76)
        most_replaced = max(_removed(c) for c in culls)
        # As a rule of thumb, a quota within 0.5% of that counts as equal to it.
        can_be_replaced = taken < 1.005 * most_replaced
        why = (
            "is no more than the greys can replace for ever, which is"
            if can_be_replaced
            else "would beat them in the end, but too slowly, since they can replace"
        )
        raise NotYet(
            f"After 20 years there are still {greys.iloc[-1]:,.0f} greys. "
            f"That quota {why} up to {most_replaced:,.0f} a year."
        )
    years = (greys < target).idxmax()  # the first time at which it is true
    smaller_quota = taken / 1.05 / (1 + SLACK)
    if greys_under(smaller_quota).min() < target:
        raise NotYet(
            f"That works, in {years:.1f} of the 20 years, but so does a quota 5% smaller."
        )
    return f"The greys fall below 10,000 after {years:.1f} years."


@exercise("my_cull and my_reds", given="rG, KR, KG, aRG, aGR")
def advice(cull: float, reds: float) -> None:
    """Asks for the best cull that removes 300,000 greys a year, and the reds that it gives.

    A cull is a rate per grey per year. Plotted against it, the number removed in the long
    run is a hill, so two culls remove that many. The charity can reach only the smaller,
    since it cannot afford to go over the top.
    """
    budget = 300_000
    top, far_foot = 0.4, 0.75  # roughly the culls at those places on the hill
    near = brentq(lambda c: _removed(c) - budget, 0, top)
    far = brentq(lambda c: _removed(c) - budget, top, far_foot)
    # The threshold: the least cull that leaves no greys
    beaten_at = rG * (1 - aGR * KR / KG)
    c = numbers(cull, "my_cull")
    mistakes = {
        "That is on the far side of the hill, which the charity cannot climb.": far,
        "There will be fewer than 3 million greys once the cull has worked.": budget / KG,
        "There will be fewer greys than today once the cull has worked.": (
            budget / _greys(0)
        ),
        "That is the threshold, on the far side of the hill, which the charity cannot "
        "climb.": beaten_at,
        "That is the number removed. The cull is a rate, per grey.": budget,
    }
    otherwise = ""
    if 0 < c < 0.758:  # just under the threshold, beyond which there are no greys
        otherwise = f"In the long run it removes {_removed(c):,.0f} greys a year."
    expect(cull, near, "my_cull", mistakes=mistakes, otherwise=otherwise)
    mistakes = {
        "That is the gain, not the total.": _reds(c) - _reds(0),
        "Those are the greys.": _greys(c),
        "Those are the reds with no cull.": _reds(0),
    }
    # Their cull may be up to 1% out, so the reds may follow from it or from the exact one.
    right = nearer(reds, exact=_reds(near), carried=_reds(c))
    expect(reds, right, "my_reds", mistakes=mistakes)


@exercise("my_threshold", given="rG*(1 - aGR*KR/KG), KR*(1 - 0.5*c/rR)")
def bycatch(answer: float) -> None:
    """Asks for the cull that beats the greys, if reds are caught at half the greys' rate.

    At that cull, a few greys just fail to grow among the reds that are left.
    """
    c = numbers(answer, "my_threshold")
    red_share = 0.5
    crowding = rG * aGR * KR / KG  # what a full wood of reds takes off the greys' growth

    def beaten_at(red_share: float) -> float:
        return (rG - crowding) / (1 - crowding * red_share / rR)

    mistakes = {
        "That is the threshold when no reds are caught. Fewer reds now hold the greys back.": (
            beaten_at(0)
        ),
        "That is for an empty wood. Some reds are left to crowd the greys.": rG,
        "That catches reds as readily as greys.": beaten_at(1),
        "That is the cull which would finish the reds.": rR / red_share,
    }
    reds_left = KR * max(1 - red_share * c / rR, 0)
    growth = rG * (1 - aGR * reds_left / KG) - c
    otherwise = (
        f"It leaves {reds_left:,.0f} reds, among whom a few greys "
        f"change by {growth:+.2g} a head each year."
    )
    expect(
        answer, beaten_at(red_share), "my_threshold", mistakes=mistakes, otherwise=otherwise
    )


@exercise("with_martens and my_years", story=True)
def martens(model: Callable[..., Any], years: float) -> None:
    """Asks for the rates of reds, greys and martens, and the years until reds lead the greys.

    In 2025, 500 martens are released. They level off at 30,000 whatever the squirrels do,
    and kill greys four times as readily as reds. `model` is the student's function of t
    and V = (reds, greys, martens), and `years` must agree with a run of it.
    """
    F = tried(model, "with_martens", shape=(3,))  # their model, which must give three rates

    marten_r, marten_K = 0.25, 3e4  # their growth per head when rare, and their ceiling
    grey_risk, red_risk = 2e-5, 5e-6  # of being killed in a year, for each marten

    def marten_rate(M: float, reds: float = 0, greys: float = 0) -> float:
        return F(0, [reds, greys, M])[2]

    def story() -> Iterator[Fault]:
        yield gives(
            "With no martens, a million of each squirrel follow lesson 06",
            F(0, [1e6, 1e6, 0]),
            [*BRITAIN(0, [1e6, 1e6]), 0],
        )
        yield gives(
            "Ten martens, with no squirrels, grow by 0.25 a head each year",
            F(0, [0, 0, 10]),
            [0, 0, marten_r * 10],
        )
        yield gives("30,000 martens fill the land", marten_rate(marten_K), 0)
        # The story does not say how their growth tails off, so only its bounds are tested.
        unfed = marten_rate(15e3)
        yield obeys(
            "15,000 martens should still increase, by up to 0.25 a head",
            0 < unfed <= marten_r * 15e3,
            unfed,
        )
        fed = marten_rate(15e3, reds=1e6, greys=2e6)
        yield gives(
            "Take what three million squirrels add to the growth of 15,000 martens",
            fed - unfed,
            0,
            floor=1e-6,  # a difference that is as good as none
        )
        for R, G, M in [(1e6, 2e6, 1000), (4e5, 5e5, 20_000)]:
            reds_killed, greys_killed, _ = F(0, [R, G, 0]) - F(0, [R, G, M])
            yield gives(
                f"Take just the greys that {M:,} martens kill in a year, out of {G:,.0f}",
                greys_killed,
                grey_risk * M * G,
            )
            yield gives(
                f"Take just the reds that {M:,} martens kill in a year, out of {R:,.0f}",
                reds_killed,
                red_risk * M * R,
            )

    follows(story())  # stops the check at the first fault
    times, (reds, greys, _) = solution(F, start=[*in_2025(BRITAIN), 500], tmax=200)
    when = times[np.argmax(reds > greys)]  # the first time at which reds lead
    mistakes = {"That is the date. Give the years from 2025.": 2025 + when}
    # The whole number of years on either side will do.
    settles(years, when, "my_years", mistakes=mistakes, whole=True)
