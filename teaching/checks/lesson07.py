"""Checks for lesson 07: culling."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.optimize import brentq

from coursework.solving import solve

from ..tutor import (
    SLACK,
    NotYet,
    exercise,
    expect,
    expect_function,
    nearer,
    numbers,
)
from ..tutor.stories import Fault, follows, gives, obeys, settles, solution, tried
from .lesson06 import BRITAIN, in_2025
from .retired.lesson07 import threshold as threshold
from .shared.competition import KG, KR, aGR, aRG, rG, rR


def _sink(c: float) -> Any:
    return np.linalg.solve([[1, aRG], [aGR, 1]], [KR, KG * (1 - c / rG)])


@exercise("disguise", "r - c, 1 - c/r, (r - c)/r")
def disguise(answer: Callable[..., Any]) -> None:
    expect_function(
        answer,
        lambda r, K, c: (r - c, K * (1 - c / r)),
        "disguise",
        "r K c",
        [(0.8, 1000, 0.2), (2, 50, 1.5), (0.6, 300, 0.1)],
        {
            "K must change too, so that r/K stays the same.": lambda r, K, c: (r - c, K),
            "Compare c with r: c alone has a unit.": lambda r, K, c: (r - c, K * (1 - c)),
        },
        entries=["new_r", "new_K"],
    )


@exercise("steady_reds", "(KR - aRG*KG*(1 - c/rG))/(1 - aRG*aGR)")
def steady_reds(answer: Callable[..., float]) -> None:
    expect_function(
        answer,
        lambda c: _sink(c)[0],
        "steady_reds",
        "c",
        [(0.1,), (0,), (0.5,), (0.3,)],
        {
            "Those are the greys.": lambda c: _sink(c)[1],
            "The greys' capacity is multiplied by 1 - c/rG.": lambda c: _sink(c * rG)[0],
            (
                "It needs dividing by 1 - aRG aGR, because the reds crowd the greys too."
            ): lambda c: _sink(c)[0] * (1 - aRG * aGR),
        },
    )


@exercise("my_quota")
def quota(answer: float) -> str:
    taken, today = numbers(answer, "my_quota"), in_2025(BRITAIN)

    def greys(taken: float) -> Any:
        def model(t: float, V: Any) -> Any:
            return BRITAIN(t, V) - [0, taken if V[1] > 0 else 0]

        return solve(model, today, 20, dt=0.02)["V2"]

    if not taken >= 1000:
        raise NotYet(
            f"A quota of {taken:g} will not do. It is a number of greys "
            "removed each year, and not a rate, a share or millions."
        )
    run = greys(taken * (1 + SLACK))
    if not run.min() < 10_000:
        most = max(c * _sink(c)[1] for c in np.linspace(0, 0.75, 76))
        why = (
            "is no more than the greys can replace for ever, which is"
            if taken < 1.005 * most
            else "would beat them in the end, but too slowly, since they can replace"
        )
        raise NotYet(
            f"After 20 years there are still {run.iloc[-1]:,.0f} greys. "
            f"That quota {why} up to {most:,.0f} a year."
        )
    if greys(taken / 1.05 / (1 + SLACK)).min() < 10_000:
        years = (run < 10_000).idxmax()
        raise NotYet(
            f"That works, in {years:.1f} of the 20 years, but so does a quota 5% smaller."
        )
    return f"The greys fall below 10,000 after {(run < 10_000).idxmax():.1f} years."


@exercise("my_cull and my_reds", "rG, KR, KG, aRG, aGR")
def advice(cull: float, reds: float) -> None:
    near, far = (
        brentq(lambda c: c * _sink(c)[1] - 300_000, *ends)
        for ends in [(0, 0.4), (0.4, 0.75)]
    )
    c = numbers(cull, "my_cull")
    expect(
        cull,
        near,
        "my_cull",
        {
            "That is on the far side of the hill, which the charity cannot climb.": far,
            "There will be fewer than 3 million greys once the cull has worked.": 0.1,
            "There will be fewer greys than today once the cull has worked.": 3e5
            / _sink(0)[1],
            (
                "That is the threshold, on the far side of the "
                "hill, which the charity cannot climb."
            ): rG * (1 - aGR * KR / KG),
            "That is the number removed. The cull is a rate, per grey.": 300_000,
        },
        otherwise=f"In the long run it removes {c * _sink(c)[1]:,.0f} greys a year."
        * bool(0 < c < 0.758),
    )
    mistakes = {
        "That is the gain, not the total.": _sink(c)[0] - _sink(0)[0],
        "Those are the greys.": _sink(c)[1],
        "Those are the reds with no cull.": _sink(0)[0],
    }
    expect(reds, nearer(reds, _sink(near)[0], _sink(c)[0]), "my_reds", mistakes)


@exercise("my_threshold", "rG*(1 - aGR*KR/KG), KR*(1 - 0.5*c/rR)")
def bycatch(answer: float) -> None:
    crowding, c = rG * aGR * KR / KG, numbers(answer, "my_threshold")

    def root(share: float) -> float:
        return (rG - crowding) / (1 - crowding * share / rR)

    mistakes = {
        "That is the threshold when no reds are caught. Fewer reds now hold the greys back.": root(
            0
        ),
        "That is for an empty wood. Some reds are left to crowd the greys.": rG,
        "That catches reds as readily as greys.": root(1),
        "That is the cull which would finish the reds.": 2 * rR,
    }
    left = KR * max(1 - 0.5 * c / rR, 0)
    growth = rG * (1 - aGR * left / KG) - c
    otherwise = (
        f"It leaves {left:,.0f} reds, among whom a few greys "
        f"change by {growth:+.2g} a head each year."
    )
    expect(answer, root(0.5), "my_threshold", mistakes, otherwise=otherwise)


@exercise("with_martens and my_years", story=True)
def martens(model: Callable[..., Any], years: float) -> None:
    F = tried(model, "with_martens", (3,))

    def story() -> Iterator[Fault]:
        yield gives(
            "With no martens, a million of each squirrel follow lesson 06",
            F(0, [1e6, 1e6, 0]),
            [*BRITAIN(0, [1e6, 1e6]), 0],
        )
        yield gives(
            "Ten martens, with no squirrels, grow by 0.25 a head each year",
            F(0, [0, 0, 10]),
            [0, 0, 2.5],
        )
        yield gives("30,000 martens fill the land", F(0, [0, 0, 3e4])[2], 0)
        half = F(0, [0, 0, 15e3])[2]
        yield obeys(
            "15,000 martens should still increase, by up to 0.25 a head",
            0 < half <= 3750,
            half,
        )
        fed = F(0, [1e6, 2e6, 15e3])[2] - half
        yield gives(
            "Take what three million squirrels add to the growth of 15,000 martens",
            fed,
            0,
            1e-6,
        )
        for R, G, M in [(1e6, 2e6, 1000), (4e5, 5e5, 20_000)]:
            killed = F(0, [R, G, 0]) - F(0, [R, G, M])
            yield gives(
                f"Take just the greys that {M:,} martens kill in a year, out of {G:,.0f}",
                killed[1],
                2e-5 * M * G,
            )
            yield gives(
                f"Take just the reds that {M:,} martens kill in a year, out of {R:,.0f}",
                killed[0],
                5e-6 * M * R,
            )

    follows(story())
    times, (reds, greys, _) = solution(F, [*in_2025(BRITAIN), 500], 200)
    when = times[np.argmax(reds > greys)]
    settles(
        years,
        when,
        "my_years",
        {"That is the date. Give the years from 2025.": 2025 + when},
        whole=True,
    )
