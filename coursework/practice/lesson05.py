"""Checks for lesson 05: lynx and hare."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..fitting.least_squares import Fit
from ..models import PredatorPrey
from ..reading.course_data import load
from ..solving import solve
from .feedback import NotYet, exercise, expect, expect_function


@exercise("cycle_average")
def cycle_average(answer: Callable[..., float]) -> None:
    expect_function(
        answer,
        lambda counts: np.trapezoid(counts) / (len(counts) - 1),
        "cycle_average",
        "counts",
        [(np.array([8.0, 2, 2, 8]),), (np.array([1.0, 5, 9, 4, 2]),)],
        {
            "A plain mean counts the end of the cycle twice.": np.mean,
            "That is the area: divide by the length of the cycle.": np.trapezoid,
            "The years spanned are one fewer than the counts.": lambda c: (
                np.trapezoid(c) / len(c)
            ),
        },
    )


@exercise("my_a and my_d")
def rates(a: float, d: float) -> None:
    hare, lynx = 19.52 / 4.23, 19.14 / 37.70
    expect(
        a,
        np.log(hare),
        "my_a",
        {
            "That is the yearly factor: take its logarithm.": hare,
            "That is the fractional rise; the rate is a logarithm.": hare - 1,
            "Use the natural logarithm.": np.log10(hare),
        },
        rtol=5e-3,
        otherwise="Take ln(1931 / 1930) in the Hare column, to three figures.",
    )
    expect(
        d,
        -np.log(lynx),
        "my_d",
        {
            "The model already has the minus sign, so d is positive.": np.log(lynx),
            "That is the fraction lost; the rate is a logarithm.": 1 - lynx,
        },
        rtol=5e-3,
        otherwise="Take -ln(1929 / 1928) in the Lynx column, to three figures.",
    )


@exercise("sse")
def sse(answer: Callable[..., float]) -> None:
    if np.shape(answer(np.ones((3, 2)), np.zeros((3, 2)))) == (2,):
        raise NotYet("That is a total for each species. np.sum adds up the whole array.")
    expect_function(
        answer,
        lambda counts, predicted: np.sum((counts - predicted) ** 2),
        "sse",
        "counts predicted",
        [
            (np.array([[1.0, 2], [3, 4]]), np.array([[2.0, 2], [1, 7]])),
            (np.array([[5.0, 1], [2, 8], [3, 3]]), np.full((3, 2), 4.5)),
        ],
        {
            "Square each miss before adding, or they cancel.": lambda c, p: (
                np.sum(c - p) ** 2
            ),
            "Add the squares; do not average them.": lambda c, p: np.mean((c - p) ** 2),
            "Square the misses.": lambda c, p: np.sum(abs(c - p)),
        },
    )


@exercise("my_low and my_high")
def interval(low: float, high: float) -> None:
    d, error = 0.9260, 0.0731
    expect(
        (low, high),
        (np.log(2) / (d + 2 * error), np.log(2) / (d - 2 * error)),
        "(my_low, my_high)",
        {
            "The larger d gives the shorter time.": (
                np.log(2) / np.array([d - 2 * error, d + 2 * error])
            ),
            "Go two standard errors each way.": np.log(2)
            / np.array([d + error, d - error]),
            "That is the range of d: now turn it into a time.": (
                d - 2 * error,
                d + 2 * error,
            ),
        },
        rtol=0.01,
        otherwise="Make the interval for d first, and then turn each end into a time.",
    )


@exercise("my_fit")
def forecast(answer: Any) -> str:
    if not (isinstance(answer, Fit) and isinstance(answer.model, PredatorPrey)):
        raise NotYet("my_fit should be the whole result of cw.fit, for a PredatorPrey.")
    years = answer.residuals.index
    if years.max() > 1910:
        raise NotYet(f"Your fit has seen {years.max()}. A forecast may use only 1900-1910.")
    if years.min() < 1900:
        raise NotYet("Use the short series, which starts in 1900.")
    counts = load("hare_lynx_1900")
    past, future = counts.loc[:1910].to_numpy(), counts.loc[1911:]
    run = solve(answer.model, answer.V0, 1920, t0=answer.t0, dt=0.05)
    miss = np.sum((future.to_numpy() - run.loc[future.index].to_numpy()) ** 2)
    flat = np.sum((future.to_numpy() - past.mean(axis=0)) ** 2)
    if not miss < flat / 2:
        raise NotYet(
            f"Your forecast has an SSE of {miss:,.0f}; get under {flat / 2:,.0f}. "
            "Fit the short series, and give the fit the whole first cycle."
        )
    return f"Your forecast's SSE is {miss:,.0f}, against {flat:,.0f} for the old averages."
