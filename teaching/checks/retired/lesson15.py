"""Checks that only old copies of lesson 15 call.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from coursework.models import Logistic, PredatorPrey
from coursework.reading.course_data import load

from ...tutor import NotYet, exercise, expect_function
from ...tutor.fits import expect_counts, fit_of, shortfall


@exercise("growth_rates", given="np.diff(np.log(N)), np.diff(t)")
def growth_rates(answer: Callable[..., Any]) -> None:
    """Asks for the growth rate per head between each count and the next."""
    expect_function(
        answer,
        lambda t, N: np.diff(np.log(N)) / np.diff(t),
        "growth_rates",
        arguments="t N",
        cases=[
            (np.array([0.0, 2, 7]), np.array([10.0, 20, 40])),
            (np.array([1990.0, 1991, 1994, 1996]), np.array([50.0, 80, 60, 65])),
        ],
        mistakes={
            "Divide each change by the time that it took.": lambda t, N: np.diff(np.log(N)),
            "The gaps are not all alike.": lambda t, N: np.diff(np.log(N)) / (t[1] - t[0]),
            "That is the growth of the whole herd: take logarithms first.": lambda t, N: (
                np.diff(N) / np.diff(t)
            ),
            "A fractional rise ignores compounding: use logarithms.": lambda t, N: (
                np.diff(N) / N[:-1] / np.diff(t)
            ),
        },
    )


@exercise("ThetaLogistic", given="1 - (V/self.K)**self.theta")
def theta_logistic(answer: Any) -> None:
    """Asks for a dataclass for the model dN/dt = r N (1 - (N/K)^theta).

    Its fields are the parameters, and an instance is called with a time and a state, [N].
    """
    names = set(getattr(answer, "__dataclass_fields__", ()))  # empty if it is no dataclass
    if not (isinstance(answer, type) and names):
        raise NotYet("The check needs the class itself, with @dataclass above it.")
    missing = sorted({"r", "K", "theta"} - names)
    if missing:
        raise NotYet(f"To be fitted, {missing[0]} needs a line `{missing[0]}: float`.")

    def their_rate(N: float, r: float, K: float, theta: float) -> Any:
        model = answer(r=r, K=K, theta=theta)
        return model(0, np.array([N]))

    expect_function(
        their_rate,
        lambda N, r, K, theta: r * N * (1 - (N / K) ** theta),
        "model",
        arguments="N r K theta",
        cases=[(50.0, 0.2, 100.0, 2.0), (30.0, 0.5, 40.0, 5.0), (10.0, 1.0, 80.0, 0.5)],
        mistakes={
            "Raise only N/K to the power.": (
                lambda N, r, K, theta: r * N * (1 - N / K) ** theta
            ),
            "That is the rate per head: multiply by N.": (
                lambda N, r, K, theta: r * (1 - (N / K) ** theta)
            ),
            "That is the plain logistic: theta has no effect.": (
                lambda N, r, K, theta: r * N * (1 - N / K)
            ),
        },
    )


@exercise("my_fit")
def in_1978(answer: Any) -> str:
    """Asks for the logistic, fitted on logarithms to the wildebeest surveys up to 1978."""
    best = fit_of(answer, Logistic)
    known = load("wildebeest").loc[:1978].set_axis(["N"], axis=1)
    expect_counts(best, known, "the wildebeest surveys")
    if not best.log:
        raise NotYet("Fit the logarithms, with log=True, as we did for the whole series.")
    if "K" not in best.stderr:
        raise NotYet("Leave K free: it is what the warden wants to know.")
    why = shortfall(best, guess=Logistic(r=0.1, K=2000))
    if why:
        raise NotYet(why)
    return f"K = {best.model.K:,.0f}, with a standard error of {best.stderr['K']:,.0f}."


def mystery() -> Any:
    """A predator and its prey, without their names."""
    return load("hare_lynx_1900").iloc[:, ::-1].set_axis(["Series 1", "Series 2"], axis=1)


@exercise("my_fit")
def two_species(answer: Any) -> str:
    """Asks for Lotka and Volterra's model, fitted to `mystery`. Series 2 is the prey."""
    best = fit_of(answer, PredatorPrey)
    counts = load("hare_lynx_1900").set_axis(["prey", "predator"], axis=1)
    if best.t0 < 100:  # the student counts years from an origin of their own
        counts.index += best.counts.index[0] - 1900
    expect_counts(best, counts, "the mystery table")
    why = shortfall(best, guess=PredatorPrey(a=0.5, b=0.02, c=0.02, d=0.8))
    if why:
        raise NotYet(f"You have the roles right. {why}")
    return "They are lesson 05's lynx and hares, with the lynx first."
