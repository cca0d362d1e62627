"""Checks for lesson 01: growth, and Euler's method.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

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

# The reindeer of St Matthew Island: 29 were landed in 1944, and 13 years on there were 1,350.
_FIRST_YEAR = 1944
_FIRST_HERD = 29
_LATER_HERD = 1350
_YEARS = 13
_R = math.log(_LATER_HERD / _FIRST_HERD) / _YEARS  # their growth rate, per year


@exercise("doubling_time", given="np.log(2)")
def doubling_time(answer: Callable[..., float]) -> None:
    """Asks how long a population takes to double at the rate R. It is ln 2 / R."""
    expect_function(
        answer,
        lambda R: math.log(2) / R,
        "doubling_time",
        arguments="R",
        cases=[(0.3,), (0.05,), (2.0,), (0.7,)],
        mistakes={
            "A faster rate should give a shorter time.": lambda R: math.log(2) * R,
            "That is for yearly steps; here N = N0 exp(Rt).": lambda R: math.log(2, 1 + R),
            "Take the logarithm of both sides, the 2 included.": lambda R: 2 / R,
        },
    )


@exercise("F")
def decay(answer: type) -> str:
    """Asks for a subclass of ODE_Euler whose F is -0.5 N, which is then run to t = 10."""
    subclass(answer, ODE_Euler)
    their_F = rate_of(answer)  # the class's method F, as a plain function
    expect_function(
        their_F,
        lambda t, N: -0.5 * N,
        "F",
        arguments="t N",
        cases=[(0, 0.01), (2, 3.0), (5, 0.4)],
        mistakes={
            "That population grows: R is negative.": lambda t, N: 0.5 * N,
            "The name R still holds the reindeer's rate: write -0.5.": (
                lambda t, N: _R * N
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
    # F is right. A whole run shows whether the class has spoilt what it inherits.
    start, dt = 0.01, 0.01
    run = started(answer, state=start, t=0, dt=dt)
    run.iterate(10)  # until t = 10
    by_euler = start * 0.995**1000  # each of 1,000 steps multiplies N by 1 - 0.5 dt
    exact = start / math.e**5  # start exp(-0.5 t), at t = 10
    if not np.isclose(run.N, by_euler, rtol=0.05, atol=0):
        raise NotYet("Your F is right, but your other methods spoil the run. Inherit them.")
    return f"At t = 10 your class gives {run.N:.3e}; exactly, it is {exact:.3e}."


@exercise("my_dt")
def step_size(answer: float) -> str:
    """Asks for a step that takes Euler's method to within 1% of the 1,350 reindeer.

    It may use at most 2,000 steps for the 13 years, so about 0.0065 to 0.0177 will do.
    """
    most_steps, most_error = 2000, 0.01
    dt = numbers(answer, "my_dt")
    # A whole number that is too long for a step is probably the number of steps.
    if _YEARS < dt <= most_steps and dt == round(dt):
        raise NotYet(
            f"A step of {dt:g} years is longer than the run. For so many steps, divide 13 by it."
        )
    if not 0 < dt <= _YEARS:
        raise NotYet(
            f"The step must be above zero, and no longer than the 13 years, but it is {dt:g}."
        )
    # Each step multiplies the herd by 1 + R dt, and a shorter last one lands on year 13.
    # exp(n log1p(x)) is (1 + x)**n, but stays accurate when the step is tiny.
    whole_steps, last_step = divmod(_YEARS, dt)
    herd = _FIRST_HERD * math.exp(whole_steps * math.log1p(_R * dt)) * (1 + _R * last_step)
    error = 1 - herd / _LATER_HERD  # Euler's method falls short of exponential growth
    if error > most_error * (1 + SLACK):  # SLACK forgives a hair over the limit
        raise NotYet(
            f"With dt = {dt:g} the herd is {error:.2%} short, and "
            "the limit is 1%. Use a shorter step."
        )
    steps = round(_YEARS / dt, 6)  # so that a rounding error does not count as a step
    if steps > most_steps:
        raise NotYet(
            f"That is accurate, but takes {_YEARS / dt:,.0f} steps, "
            "and the limit is 2,000. Use a longer one."
        )
    return f"The herd is {error:.2%} short, after {math.ceil(steps)} steps."


def _first_miss(answer: type, start: int) -> str:
    """Run the island with its clock set to `start` in 1944, and say where it goes astray.

    `answer` is the student's solver class. The result is empty if the herd comes within a
    quarter of every count.
    """
    herd = started(answer, state=_FIRST_HERD, t=start, dt=0.0005)
    later_counts = load("reindeer")["Reindeer"].iloc[1:]  # the first is the 29 of 1944
    for year, count in later_counts.items():
        N_before, t_before = herd.N, herd.t
        # The time of this count, on the solver's clock
        end = float(year) - _FIRST_YEAR + start  # type: ignore[arg-type]
        herd.iterate(end)
        if herd.t != end:  # a solver stops early when it overflows
            way = "overflows" if herd.N > 0 else "plunges below zero, and overflows,"
            return (
                f"Your herd {way} in {herd.t:.0f}, where F is {herd.F(herd.t, herd.N):.3g}."
            )
        if np.isclose(herd.N, count, rtol=0.25):
            continue
        miss = (
            f"In {year} your island has {herd.N:,.5g} reindeer, and the count was "
            f"{count:,.0f}. Get within a quarter of it."
        )
        if herd.N <= 0:
            return f"{miss} Your losses go on when there is nobody left to lose."
        # The steady rates per head that lead from N_before to their herd, and to the count
        their_rate = math.log(herd.N / N_before) / (end - t_before)
        needed_rate = math.log(count / N_before) / (end - t_before)
        return (
            f"{miss} Since {t_before:.0f} your rate per head has averaged {their_rate:.3g} a "
            f"year, and it needs to be about {needed_rate:.3g}."
        )
    return ""


def _ignores_the_year(answer: type) -> bool:
    """Whether F stays the same from 1944 to 1966, for a small, middling and large herd."""
    F = rate_of(answer)
    times = _FIRST_YEAR + np.arange(22 * 20) / 20  # twenty in each year
    for N in (30.0, 1000.0, 6000.0):
        different_rates = {F(t, N) for t in times}
        if len(different_rates) > 1:
            return False
    return True


@exercise("F")
def crash(answer: type) -> str:
    """Asks for any F(t, N) that comes within a quarter of the three later counts.

    The herd rises and then crashes, so F has to depend on t, the calendar year.
    """
    subclass(answer, ODE_Euler)
    miss = _first_miss(answer, start=_FIRST_YEAR)
    if not miss:
        return "Your herd comes within a quarter of all three counts."
    if not _first_miss(answer, start=0):
        miss += " It would pass if t were the years since 1944, but t is the calendar year."
    elif _ignores_the_year(answer):
        miss += (
            " From 1944 to 1966 your F never changes with t. A herd that grew through a "
            "size cannot fall back through it, unless the year matters."
        )
    raise NotYet(miss)


@exercise("managed_rate", given="R*N*(1 - N/K), share*N")
def managed_rate(answer: Callable[..., float]) -> None:
    """Asks for dN/dt in a logistic herd that is both added to and hunted.

    A ship lands `landed` reindeer a year, and hunters shoot a `share` of the herd a year.
    """

    def rate(N: float, R: float, K: float, landed: float, share: float) -> float:
        return R * N * (1 - N / K) + landed - share * N

    expect_function(
        answer,
        rate,
        "managed_rate",
        arguments="N R K landed share",
        cases=[
            (200, 0.3, 1000, 15, 0.1),
            (1500, 0.5, 1000, 40, 0.2),
            (3, 2, 8, 0.7, 0.4),
            # A case like the others, with a note to quote if it is the first to fail
            Special("the island is empty", 0, 0.3, 500, 12, 0.1),
        ],
        mistakes={
            "The ship lands a fixed number, however many are there already.": (
                lambda N, R, K, landed, share: rate(N, R, K, landed * N, share)
            ),
            # This takes off `share` animals, in place of share * N.
            "The hunters take a share. Check the units: it needs multiplying by N.": (
                lambda N, R, K, landed, share: rate(N, R, K, landed - share, 0)
            ),
            "That is next year's herd. Give only the rate of change.": lambda N, *constants: (
                N + rate(N, *constants)
            ),
        },
    )


@exercise("my_trout", given="40*0.5, 40*1.0")
def by_hand(answer: float) -> None:
    """Asks for three Euler steps of half a year on F = 40t - 0.5N, from 100 trout.

    They give 75, 66.25 and then 69.6875.
    """

    def euler(
        steps: int = 3, clock_step: float = 0.5, steps_ahead: float = 0, dt: float = 0.5
    ) -> float:
        """The trout at the end. The defaults are right, and changing one makes a mistake.

        Each step moves t on by `clock_step`, and adds `dt` times the slope to N. The time
        used for that slope is `steps_ahead` steps after the step's start.
        """
        N = 100.0
        for n in range(steps):
            t = (n + steps_ahead) * clock_step
            N += dt * (40 * t - 0.5 * N)
        return N

    end = 1.5
    # N = 80t - 160 + 260 exp(-0.5t) solves the equation, and starts from 100.
    exact = 80 * end - 160 + 260 * math.exp(-0.5 * end)
    along_first_slope = 25  # 100 trout, less 50 a year for 1.5 years
    mistakes = {
        "That is after 1 step(s), at t = 0.5.": euler(steps=1),
        "That is after 2 step(s), at t = 1.": euler(steps=2),
        "That is after 4 step(s), at t = 2.": euler(steps=4),
        "That takes each slope at the time when the step ends. Use its start.": (
            euler(steps_ahead=1)
        ),
        "That keeps t at 0. Each step has its own time.": euler(clock_step=0),
        "That moves t on by 1 in each step, and not by 0.5.": euler(clock_step=1),
        "That adds the whole slope. Multiply it by the step.": euler(dt=1),
        "That follows the first slope all the way. Find a new one for each step.": (
            along_first_slope
        ),
        "That is the exact solution, and not Euler's.": exact,
    }
    expect(answer, euler(), "my_trout", mistakes=mistakes)
