"""Checks for lesson 10: epidemics."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..fitting.least_squares import Fit
from ..models import SIR
from ..solving import solve
from .feedback import NotYet, exercise, expect, expect_function


@exercise("sir_rates")
def sir_rates(answer: Callable[..., Any]) -> None:
    def rates(V: Any, beta: float, gamma: float) -> Any:
        return SIR(beta, gamma)(0, V)

    expect_function(
        answer,
        rates,
        "sir_rates",
        "V beta gamma",
        [([100, 4, 7], 0.01, 0.5), ([30, 20, 0], 0.002, 0.3)],
        {
            "Infection takes boys out of S.": lambda *x: rates(*x) * [-1, 1, 1],
            "Those who recover must leave I.": lambda *x: rates(*x) + [0, rates(*x)[2], 0],
            "Our beta is per infectious boy: do not divide by the total.": (
                lambda V, beta, gamma: rates(V, beta / sum(V), gamma)
            ),
        },
    )


@exercise("peak")
def peak(answer: Callable[..., float]) -> None:
    def at_threshold(S0: float, I0: float, rho: float) -> float:
        return I0 + S0 - rho + rho * np.log(rho / S0)

    expect_function(
        answer,
        lambda S0, I0, rho: at_threshold(S0, I0, min(rho, S0)),
        "peak",
        "S0 I0 rho",
        [(762, 1, 200), (100, 10, 50), (80, 5, 200)],
        {"Below the threshold, I only falls: its peak is at the start.": at_threshold},
    )


@exercise("share_to_vaccinate")
def share_to_vaccinate(answer: Callable[..., float]) -> None:
    expect_function(
        answer,
        lambda R0, efficacy: (1 - 1 / R0) / efficacy,
        "share_to_vaccinate",
        "R0 efficacy",
        [(4, 1), (2, 0.8), (1.5, 0.5)],
        {
            "A weaker vaccine needs more people, not fewer.": lambda R0, e: (
                (1 - 1 / R0) * e
            ),
            "Allow for the efficacy.": lambda R0, e: 1 - 1 / R0,
            "1/R0 is the share that may stay susceptible.": lambda R0, e: 1 / R0 / e,
        },
    )


@exercise("my_fit")
def immune_boys(answer: Any) -> str:
    if not (isinstance(answer, Fit) and isinstance(answer.model, SIR)):
        raise NotYet("my_fit should be the whole result of cw.fit, for an SIR model.")
    if not np.isclose(answer.V0.sum(), 763) or answer.V0[1] != 1 or answer.t0 != 0:
        raise NotYet("Start at t0=0 with one infectious boy, and 763 boys in all.")
    if list(answer.residuals) != ["I"]:
        raise NotYet("The boys in bed are I.")
    left = solve(answer.model, answer.V0, 100, dt=0.05)["S"].iloc[-1]
    infected = 1 + answer.V0[0] - left
    if abs(infected - 512) > 10:
        raise NotYet(
            f"Your epidemic infects {infected:.0f} boys. Change S0, and fit again."
        )
    return f"It infects {infected:.0f} boys, with an SSE of {answer.sse:,.0f}."


@exercise("my_R0_reds and my_R0_greys")
def squirrels(reds: float, greys: float) -> None:
    for answer, name, hosts, ending in [(reds, "reds", 60, 26), (greys, "greys", 80, 13)]:
        mistakes = {
            "Natural death ends an infection too.": 0.7 * hosts / ending,
            "Multiply by the number of susceptibles.": 0.7 / (ending + 0.4),
        }
        expect(answer, 0.7 * hosts / (ending + 0.4), f"my_R0_{name}", mistakes, rtol=6e-3)
