"""Checks for lesson 01: growth, and Euler's method."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..reading.course_data import load
from ..solvers import ODE_Euler
from .feedback import NotYet, exercise, expect_function, numbers, rate_of, subclass


@exercise("doubling_time")
def doubling_time(answer: Callable[..., float]) -> None:
    expect_function(
        answer,
        lambda R: math.log(2) / R,
        "doubling_time",
        "R",
        [(0.3,), (0.05,), (2.0,)],
        {
            "Use the natural logarithm, np.log, to undo exp.": lambda R: math.log10(2) / R,
            "A faster rate should give a shorter time.": lambda R: math.log(2) * R,
            "That is for yearly steps; here N = N0 exp(Rt).": lambda R: math.log(2, 1 + R),
            "Take the logarithm of both sides, the 2 included.": lambda R: 2 / R,
        },
        rtol=1e-3,
    )


@exercise("logistic_rate")
def logistic_rate(answer: Callable[..., float]) -> None:
    expect_function(
        answer,
        lambda N, R, K: R * N * (1 - N / K),
        "logistic_rate",
        "N R K",
        [(200, 0.3, 1000), (1500, 0.5, 1000), (3, 2, 8)],
        {
            "That is the rate per head: multiply by N.": lambda N, R, K: R * (1 - N / K),
            "Crowding should slow growth, not speed it.": lambda N, R, K: (
                R * N * (1 + N / K)
            ),
            "Only N is divided by K: check your brackets.": lambda N, R, K: (
                R * N * (1 - N) / K
            ),
        },
    )


@dataclass
class _Rate:
    """A test equation that can say what it is."""

    text: str
    F: Callable[[float, float], float]

    def __call__(self, t: float, N: float) -> float:
        return self.F(t, N)

    def __str__(self) -> str:
        return self.text


@exercise("euler_step")
def euler_step(answer: Callable[..., float]) -> None:
    expect_function(
        answer,
        lambda F, t, N, dt: N + dt * F(t, N),
        "euler_step",
        "F t N dt",
        [
            (_Rate("2N", lambda t, N: 2 * N), 0, 10, 0.1),
            (_Rate("t - N", lambda t, N: t - N), 3, 1, 0.5),
        ],
        {
            "F is a rate: multiply it by dt.": lambda F, t, N, dt: N + F(t, N),
            "That is the change: add it to N.": lambda F, t, N, dt: dt * F(t, N),
            "F takes the time first: F(t, N).": lambda F, t, N, dt: N + dt * F(N, t),
            "Take the slope at the start of the step.": (
                lambda F, t, N, dt: N + dt * F(t + dt, N)
            ),
        },
    )


@exercise("F")
def decay(answer: type) -> str:
    subclass(answer, ODE_Euler)
    if answer(1).F(0, 1.0) != answer(1).F(3, 1.0):
        raise NotYet("Your F changes with t. It should give the slope, not the solution.")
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
        },
    )
    run = answer(0.01, 0, 0.01)
    run.iterate(10)
    return f"At t = 10 your class gives {run.N:.3e}; exactly, it is {0.01 / math.e**5:.3e}."


@exercise("my_dt")
def step_size(answer: float) -> str:
    dt = numbers(answer, "my_dt")
    if not 0 < dt <= 13:
        raise NotYet("The step must be above zero, and no longer than the 13 years.")
    R = math.log(1350 / 29) / 13
    steps, rest = divmod(13, dt)
    error = 1 - 29 * math.exp(steps * math.log1p(R * dt)) * (1 + R * rest) / 1350
    if error > 0.01:
        raise NotYet(f"With dt = {dt:g} the herd is {error:.2%} short. Use a shorter step.")
    if 13 / dt > 2000:
        raise NotYet(f"That is accurate, but takes {13 / dt:,.0f} steps. Use a longer one.")
    return f"The herd is {error:.2%} short, after {math.ceil(13 / dt)} steps."


@exercise("F")
def crash(answer: type) -> str:
    subclass(answer, ODE_Euler)
    herd = answer(29, 1944, 0.0005)
    for year, count in load("reindeer")["Reindeer"].iloc[1:].items():
        herd.iterate(year)
        if herd.t != year:
            raise NotYet(
                f"Your herd runs away in {herd.t:.0f}. Is a sign wrong, or a rate huge?"
            )
        if not np.isclose(herd.N, count, rtol=0.25):
            raise NotYet(
                f"In {year} your island has {herd.N:,.0f} reindeer, and the count was "
                f"{count:,.0f}. Get within a quarter of it."
            )
    return f"Your herd ends at {herd.N:.0f}, and the real one at 42."
