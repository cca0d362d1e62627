"""Checks that only old copies of lesson 01 call.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable

from ...tutor import Labelled, exercise, expect_function


@exercise("logistic_rate", given="R*N*(1 - N/K), R*N**2/K")
def logistic_rate(answer: Callable[..., float]) -> None:
    """Asks for dN/dt in the logistic model, which is R N (1 - N/K)."""
    expect_function(
        answer,
        lambda N, R, K: R * N * (1 - N / K),
        "logistic_rate",
        arguments="N R K",
        cases=[(200, 0.3, 1000), (1500, 0.5, 1000), (3, 2, 8), (42.5, 0.15, 60)],
        mistakes={
            "That is the rate per head: multiply by N.": lambda N, R, K: R * (1 - N / K),
            "Crowding should slow growth, not speed it.": lambda N, R, K: (
                R * N * (1 + N / K)
            ),
        },
    )


@exercise("euler_step", given="dt*F(t, N)")
def euler_step(answer: Callable[..., float]) -> None:
    """Asks for N after one step of Euler's method, which is N + dt F(t, N)."""
    expect_function(
        answer,
        lambda F, t, N, dt: N + dt * F(t, N),
        "euler_step",
        arguments="F t N dt",
        cases=[
            (Labelled("2N", lambda t, N: 2 * N), 0, 10, 0.1),
            (Labelled("t - N", lambda t, N: t - N), 3, 1, 0.5),
            (Labelled("t N (4 - N)", lambda t, N: t * N * (4 - N)), 2, 0.5, 0.3),
        ],
        mistakes={
            "F is a rate: multiply it by dt.": lambda F, t, N, dt: N + F(t, N),
            "That is the change: add it to N.": lambda F, t, N, dt: dt * F(t, N),
            "F takes the time first: F(t, N).": lambda F, t, N, dt: N + dt * F(N, t),
            "Take the slope at the start of the step.": (
                lambda F, t, N, dt: N + dt * F(t + dt, N)
            ),
        },
    )
