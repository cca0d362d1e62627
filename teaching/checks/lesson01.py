"""Checks for lesson 01: growth, and Euler's method."""

import math
from collections.abc import Callable

import numpy as np

from coursework.reading.course_data import load
from coursework.solvers import ODE_Euler

from ..tutor import (
    SLACK,
    NotYet,
    Special,
    exercise,
    expect,
    expect_function,
    numbers,
    rate_of,
    started,
    subclass,
)
from .retired.lesson01 import euler_step as euler_step
from .retired.lesson01 import logistic_rate as logistic_rate


@exercise("doubling_time", "np.log(2)")
def doubling_time(answer: Callable[..., float]) -> None:
    expect_function(
        answer,
        lambda R: math.log(2) / R,
        "doubling_time",
        "R",
        [(0.3,), (0.05,), (2.0,), (0.7,)],
        {
            "A faster rate should give a shorter time.": lambda R: math.log(2) * R,
            "That is for yearly steps; here N = N0 exp(Rt).": lambda R: math.log(2, 1 + R),
            "Take the logarithm of both sides, the 2 included.": lambda R: 2 / R,
        },
    )


@exercise("F")
def decay(answer: type) -> str:
    subclass(answer, ODE_Euler)
    expect_function(
        rate_of(answer),
        lambda t, N: -0.5 * N,
        "F",
        "t N",
        [(0, 0.01), (2, 3.0), (5, 0.4)],
        {
            "That population grows: R is negative.": lambda t, N: 0.5 * N,
            "The name R still holds the reindeer's rate: write -0.5.": (
                lambda t, N: math.log(1350 / 29) / 13 * N
            ),
            "That is the rate per head: multiply by N.": lambda t, N: -0.5,
            "That is the solution. F should give the slope, dN/dt.": (
                lambda t, N: 0.01 * math.exp(-0.5 * t)
            ),
            "That is the solution's formula. F should give the slope, dN/dt.": (
                lambda t, N: N * math.exp(-0.5 * t)
            ),
            "That is N after a step of 0.01. F gives only the slope.": lambda t, N: (
                0.995 * N
            ),
            "That is N after a step. F gives only the slope, and the solver takes the step.": (
                lambda t, N: N - 0.05 * N
            ),
        },
    )
    run = started(answer, 0.01, 0, 0.01)
    run.iterate(10)
    if not np.isclose(run.N, 0.01 * 0.995**1000, rtol=0.05, atol=0):
        raise NotYet("Your F is right, but your other methods spoil the run. Inherit them.")
    return f"At t = 10 your class gives {run.N:.3e}; exactly, it is {0.01 / math.e**5:.3e}."


@exercise("my_dt")
def step_size(answer: float) -> str:
    dt = numbers(answer, "my_dt")
    if 13 < dt <= 2000 and dt == round(dt):
        raise NotYet(
            f"A step of {dt:g} years is longer than the run. For so many steps, divide 13 by it."
        )
    if not 0 < dt <= 13:
        raise NotYet(
            f"The step must be above zero, and no longer than the 13 years, but it is {dt:g}."
        )
    R = math.log(1350 / 29) / 13
    steps, rest = divmod(13, dt)
    error = 1 - 29 * math.exp(steps * math.log1p(R * dt)) * (1 + R * rest) / 1350
    if error > 0.01 * (1 + SLACK):
        raise NotYet(
            f"With dt = {dt:g} the herd is {error:.2%} short, and "
            "the limit is 1%. Use a shorter step."
        )
    if round(13 / dt, 6) > 2000:
        raise NotYet(
            f"That is accurate, but takes {13 / dt:,.0f} steps, "
            "and the limit is 2,000. Use a longer one."
        )
    return f"The herd is {error:.2%} short, after {math.ceil(round(13 / dt, 6))} steps."


def _first_miss(answer: type, start: int) -> str:
    """Run the island with its clock set to `start` in 1944, and say where it goes astray."""
    herd = started(answer, 29, start, 0.0005)
    for year, count in load("reindeer")["Reindeer"].iloc[1:].items():
        before, then = herd.N, herd.t
        herd.iterate(end := float(year) - 1944 + start)  # type: ignore[arg-type]
        if herd.t != end:
            way = "overflows" if herd.N > 0 else "plunges below zero, and overflows,"
            return (
                f"Your herd {way} in {herd.t:.0f}, where F is {herd.F(herd.t, herd.N):.3g}."
            )
        if not np.isclose(herd.N, count, rtol=0.25):
            miss = (
                f"In {year} your island has {herd.N:,.5g} reindeer, and the count was "
                f"{count:,.0f}. Get within a quarter of it."
            )
            if herd.N <= 0:
                return f"{miss} Your losses go on when there is nobody left to lose."
            theirs, real = (math.log(N / before) / (end - then) for N in (herd.N, count))
            return (
                f"{miss} Since {then:.0f} your rate per head has averaged {theirs:.3g} a "
                f"year, and it needs to be about {real:.3g}."
            )
    return ""


@exercise("F")
def crash(answer: type) -> str:
    subclass(answer, ODE_Euler)
    if not (miss := _first_miss(answer, 1944)):
        return "Your herd comes within a quarter of all three counts."
    F, sizes = rate_of(answer), (30.0, 1000.0, 6000.0)
    if not _first_miss(answer, 0):
        miss += " It would pass if t were the years since 1944, but t is the calendar year."
    elif all(len({F(t, N) for t in 1944 + np.arange(440) / 20}) == 1 for N in sizes):
        miss += (
            " From 1944 to 1966 your F never changes with t. A herd that grew through a "
            "size cannot fall back through it, unless the year matters."
        )
    raise NotYet(miss)


@exercise("managed_rate", "R*N*(1 - N/K), share*N")
def managed_rate(answer: Callable[..., float]) -> None:
    def rate(N: float, R: float, K: float, landed: float, share: float) -> float:
        return R * N * (1 - N / K) + landed - share * N

    expect_function(
        answer,
        rate,
        "managed_rate",
        "N R K landed share",
        [
            (200, 0.3, 1000, 15, 0.1),
            (1500, 0.5, 1000, 40, 0.2),
            (3, 2, 8, 0.7, 0.4),
            Special("the island is empty", 0, 0.3, 500, 12, 0.1),
        ],
        {
            "The ship lands a fixed number, however many are there already.": (
                lambda N, R, K, a, h: rate(N, R, K, a * N, h)
            ),
            "The hunters take a share. Check the units: it needs multiplying by N.": (
                lambda N, R, K, a, h: rate(N, R, K, a - h, 0)
            ),
            "That is next year's herd. Give only the rate of change.": lambda *x: (
                x[0] + rate(*x)
            ),
        },
    )


@exercise("my_trout", "40*0.5, 40*1.0")
def by_hand(answer: float) -> None:
    def steps(
        count: int = 3, dt: float = 0.5, late: float = 0, weight: float = 0.5
    ) -> float:
        N = 100.0
        for n in range(count):
            N += weight * (40 * (n + late) * dt - 0.5 * N)
        return N

    mistakes = {
        **{f"That is after {n} step(s), at t = {n / 2:g}.": steps(n) for n in (1, 2, 4)},
        "That takes each slope at the time when the step ends. Use its start.": steps(
            late=1
        ),
        "That keeps t at 0. Each step has its own time.": steps(dt=0),
        "That moves t on by 1 in each step, and not by 0.5.": steps(dt=1),
        "That adds the whole slope. Multiply it by the step.": steps(weight=1),
        "That follows the first slope all the way. Find a new one for each step.": 25,
        "That is the exact solution, and not Euler's.": 80 * 1.5
        - 160
        + 260 * math.exp(-0.75),
    }
    expect(answer, steps(), "my_trout", mistakes)
