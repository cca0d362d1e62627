"""Checks that only old copies of lesson 10 call.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from coursework.models import SIR

from ...tutor import exercise, expect_function


@exercise("sir_rates", given="beta*S*I, gamma*I")
def sir_rates(answer: Callable[..., Any]) -> None:
    """Asks for the SIR model's three rates: -beta S I, beta S I - gamma I and gamma I."""

    def rates(V: Any, beta: float, gamma: float) -> Any:
        model = SIR(beta, gamma)
        return model(0, V)  # at t = 0, though any time would do

    expect_function(
        answer,
        rates,
        "sir_rates",
        arguments="V(S,I,R) beta gamma",
        cases=[
            (np.array([100.0, 4, 7]), 0.01, 0.5),
            (np.array([30.0, 20, 0]), 0.002, 0.3),
            (np.array([8.0, 3, 50]), 0.4, 1.2),
        ],
        mistakes={
            # This one has the wrong sign for dS/dt.
            "Infection takes boys out of S.": lambda *case: rates(*case) * [-1, 1, 1],
            "Those who recover must leave I.": (
                lambda V, beta, gamma: rates(V, beta, gamma) + [0, gamma * V[1], 0]
            ),
            "That is the state a day later. Return only the rates of change.": (
                lambda V, beta, gamma: V + rates(V, beta, gamma)
            ),
            "Our beta is per infectious boy: do not divide by the total.": (
                lambda V, beta, gamma: rates(V, beta / sum(V), gamma)
            ),
        },
        entries=["dS/dt", "dI/dt", "dR/dt"],
    )
