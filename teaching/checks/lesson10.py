"""Checks for lesson 10: epidemics.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from coursework.models import SIR
from coursework.reading.course_data import load
from coursework.solving import solve

from ..tutor import NotYet, Special, exercise, expect, expect_function, numbers, show
from ..tutor.fits import expect_counts, fit_of, shortfall
from ..tutor.stories import Fault, follows, gives, settles, solution, tried
from .retired.lesson10 import sir_rates as sir_rates

_BOYS = 763  # in the boarding school


@exercise("peak", given="rho*np.log(rho/S0), I0 + S0 - rho")
def peak(answer: Callable[..., float]) -> None:
    """Asks for the greatest I in an epidemic, from its start and the threshold rho.

    I peaks when S has fallen to rho, or at once if S starts below rho.
    """

    def at_threshold(S0: float, I0: float, rho: float) -> float:
        return I0 + S0 - rho + rho * np.log(rho / S0)

    expect_function(
        answer,
        lambda S0, I0, rho: at_threshold(S0, I0, min(rho, S0)),
        "peak",
        arguments="S0 I0 rho",
        cases=[
            (100, 10, 50),
            (762, 1, 200),
            (300, 40, 120),
            Special("the school starts below the threshold", 80, 5, 200),
            (150, 12, 160),
        ],
        mistakes={
            "Below the threshold, I only falls: its peak is at the start.": at_threshold
        },
        whole=True,
    )


@exercise("share_to_vaccinate", given="1 - 1/R0")
def share_to_vaccinate(answer: Callable[..., float]) -> None:
    """Asks for the share to vaccinate to stop an infection: (1 - 1/R0) / efficacy."""
    expect_function(
        answer,
        lambda R0, efficacy: (1 - 1 / R0) / efficacy,
        "share_to_vaccinate",
        arguments="R0 efficacy",
        cases=[(4, 1), (2, 0.8), (1.5, 0.5), (5, 0.95)],
        mistakes={
            "A weaker vaccine needs more people, not fewer.": lambda R0, e: (
                (1 - 1 / R0) * e
            ),
            "Allow for the efficacy.": lambda R0, e: 1 - 1 / R0,
            "1/R0 is the share that may stay susceptible.": lambda R0, e: 1 / R0 / e,
        },
    )


@exercise("my_fit")
def immune_boys(answer: Any) -> str:
    """Asks for the flu to be fitted again, with some of the boys immune from the start.

    Their number must be such that the fitted epidemic infects 512, give or take 10. Its
    counts, first day, first case and school must be those of the lesson's first fit, whose
    SSE is 4121.9.
    """
    really_infected, leeway = 512, 10
    best = fit_of(answer, SIR)  # refuses anything but a fit of this model
    # The fit must have seen these counts and no others, as the model's I.
    in_bed = load("flu")[["InBed"]].set_axis(["I"], axis=1)
    expect_counts(best, in_bed, "the days in flu")
    S0, I0, immune = best.V0
    if best.log:
        raise NotYet(
            "You have fitted logarithms, so your SSE cannot be compared with 4121.9."
        )
    if best.t0 != 0:
        raise NotYet(
            f"Your epidemic starts on day {best.t0:g}. Keep t0=0, as in the first fit."
        )
    if I0 != 1 or not np.isclose(S0 + I0 + immune, _BOYS):
        raise NotYet(
            f"You start with S = {S0:g}, I = {I0:g} and R = {immune:g}, which is "
            f"{S0 + I0 + immune:g} boys. "
            "There are 763 boys in all, and one of them is infectious."
        )
    # Fit again from a sound guess, to see whether the student's search stopped short.
    why_not_best = shortfall(best, guess=SIR(beta=0.002, gamma=0.5))
    if why_not_best:
        raise NotYet(why_not_best)
    long_after = 100  # days
    escaped = solve(best.model, best.V0, tmax=long_after, dt=0.05)["S"].iloc[-1]
    infected = round(1 + S0 - escaped)  # the first case counts too
    if abs(infected - really_infected) > leeway:
        way = "more" if infected > really_infected else "fewer"
        raise NotYet(
            f"With {S0:g} boys susceptible and {immune:g} immune, your epidemic infects "
            f"{infected}. Make {way} of them immune, and fit again."
        )
    return f"It infects {infected} boys, with an SSE of {best.sse:,.0f}."


@exercise("my_R0_reds and my_R0_greys", given="0.7*60/(26 + 0.4), 0.7*80/(13 + 0.4)")
def squirrels(reds: float, greys: float) -> None:
    """Asks for R0 of squirrelpox in a wood of 60 reds, and in one of 80 greys.

    It is beta times the hosts, over the rate at which an infection ends. The illness ends
    it by death in a red and by recovery in a grey, and so may natural death.
    """
    beta = 0.7  # per susceptible, per infected squirrel, per year
    natural_death = 0.4  # per year
    hosts = {"reds": 60, "greys": 80}
    illness_ends = {"reds": 26, "greys": 13}  # per year
    for answer, name, other in [(reds, "reds", "greys"), (greys, "greys", "reds")]:
        infecting = beta * hosts[name]  # new cases a year, from one infected squirrel
        illness = illness_ends[name]
        ending = illness + natural_death
        mistakes = {
            "Natural death ends an infection too.": infecting / illness,
            "The illness ends an infection too, and far sooner than natural death.": (
                infecting / natural_death
            ),
            "That has the other species' numbers in the wood.": (
                beta * hosts[other] / ending
            ),
            "That has the other species' way out of infection.": (
                infecting / (illness_ends[other] + natural_death)
            ),
            "That is the growth rate, a difference. R0 is a ratio.": (
                infecting - illness - natural_death
            ),
            "Two ways out add their rates, and not their durations.": (
                infecting * (1 / illness + 1 / natural_death)
            ),
            "That is the threshold number of hosts.": ending / beta,
            "Multiply by the number of susceptibles.": beta / ending,
        }
        # For an unforeseen answer, work back to the length of infection that it implies.
        their_duration = numbers(answer, f"my_R0_{name}") / infecting
        otherwise = (
            f"With beta = 0.7 and {hosts[name]} {name}, that needs infections "
            f"to end at a rate of {1 / their_duration:.3g} a year."
        )
        expect(
            answer,
            infecting / ending,
            f"my_R0_{name}",
            mistakes=mistakes,
            otherwise=otherwise,
        )


@exercise("with_matron and my_cases", given="beta, gamma", story=True)
def matron(model: Callable[..., Any], cases: float) -> None:
    """Asks for the flu's rates in a school with a matron, and how many boys then catch it.

    `model(t, V)` gives the rates of V = (S, I, Q, R): the susceptible, the infectious at
    large, those in the sick bay, and the recovered. She finds a boy at a rate of 1 a day.
    In the sick bay he is a tenth as infectious, and recovers at the usual rate, gamma.
    """
    F = tried(model, "with_matron", shape=(4,))
    beta, gamma = 0.002188, 0.44345  # from the lesson's fit, per day

    def story() -> Iterator[Fault]:
        yield gives("With nobody infected, nothing happens", F(0, [700, 0, 0, 63]), [0] * 4)
        V = [500, 40, 100, 123]
        yield gives(
            f"At V = {show(V)} no boy is gained or lost, so add up the four rates",
            F(0, V).sum(),
            0,
            floor=1e-6,
        )
        yield gives(
            "With no susceptibles, 100 boys in the sick bay simply recover",
            F(0, [0, 0, 100, 0]),
            [0, 0, -100 * gamma, 100 * gamma],
        )
        claim = (
            "With no susceptibles, each of 100 infectious boys is "
            "either found by the matron or recovers first"
        )
        yield gives(claim, F(0, [0, 100, 0, 0]), [0, -100 * (1 + gamma), 100, 100 * gamma])
        yield gives(
            "10 boys at large infect 700 susceptibles as before. Take dS/dt",
            F(0, [700, 10, 0, 0])[0],
            -7000 * beta,
        )
        claim = (
            "10 boys in the sick bay infect 700 susceptibles a tenth as fast, "
            "and new cases begin at large. Take dS/dt and dI/dt"
        )
        yield gives(claim, F(0, [700, 0, 10, 0])[:2], [-700 * beta, 700 * beta])
        S, I, Q, _ = V
        infections = beta * S * (I + Q / 10)
        yield gives(
            f"At V = {show(V)}, put every flow together",
            F(0, V),
            [-infections, infections - I * (1 + gamma), I - Q * gamma, (I + Q) * gamma],
            floor=0.1,
        )

    follows(story())
    days = 200  # long enough for the epidemic to end
    times, (S, I, Q, _) = solution(F, start=[_BOYS - 1, 1, 0, 0], tmax=days)
    points_a_day = (len(times) - 1) // days
    mistakes = {
        "Those are the boys who escape.": S[-1],
        "That is the most in the sick bay at once.": Q.max(),
        "That is the most at large at once.": I.max(),
    }
    for day in (14, 16, 20):  # where a student might stop the run too soon
        why = f"That is after {day} days, before the epidemic is over."
        mistakes[why] = _BOYS - S[day * points_a_day]
    settles(cases, _BOYS - S[-1], "my_cases", mistakes=mistakes, whole=True)
