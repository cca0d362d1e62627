"""Checks that only old copies of lesson 15 call."""

from collections.abc import Callable
from typing import Any

import numpy as np

from coursework.models import Logistic, PredatorPrey
from coursework.reading.course_data import load

from ...tutor import NotYet, exercise, expect_function
from ...tutor.fits import expect_counts, fit_of, shortfall


@exercise("growth_rates", "np.diff(np.log(N)), np.diff(t)")
def growth_rates(answer: Callable[..., Any]) -> None:
    expect_function(
        answer,
        lambda t, N: np.diff(np.log(N)) / np.diff(t),
        "growth_rates",
        "t N",
        [
            (np.array([0.0, 2, 7]), np.array([10.0, 20, 40])),
            (np.array([1990.0, 1991, 1994, 1996]), np.array([50.0, 80, 60, 65])),
        ],
        {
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


@exercise("ThetaLogistic", "1 - (V/self.K)**self.theta")
def theta_logistic(answer: Any) -> None:
    names = set(getattr(answer, "__dataclass_fields__", ()))
    if not (isinstance(answer, type) and names):
        raise NotYet("The check needs the class itself, with @dataclass above it.")
    if missing := sorted({"r", "K", "theta"} - names):
        raise NotYet(f"To be fitted, {missing[0]} needs a line `{missing[0]}: float`.")
    expect_function(
        lambda N, r, K, theta: answer(r=r, K=K, theta=theta)(0, np.array([N])),
        lambda N, r, K, theta: r * N * (1 - (N / K) ** theta),
        "model",
        "N r K theta",
        [(50.0, 0.2, 100.0, 2.0), (30.0, 0.5, 40.0, 5.0), (10.0, 1.0, 80.0, 0.5)],
        {
            "Raise only N/K to the power.": lambda N, r, K, h: r * N * (1 - N / K) ** h,
            "That is the rate per head: multiply by N.": lambda N, r, K, h: (
                r * (1 - (N / K) ** h)
            ),
            "That is the plain logistic: theta has no effect.": lambda N, r, K, h: (
                r * N * (1 - N / K)
            ),
        },
    )


@exercise("my_fit")
def in_1978(answer: Any) -> str:
    best = fit_of(answer, Logistic)
    known = load("wildebeest").loc[:1978].set_axis(["N"], axis=1)
    expect_counts(best, known, "the wildebeest surveys")
    if not best.log:
        raise NotYet("Fit the logarithms, with log=True, as we did for the whole series.")
    if "K" not in best.stderr:
        raise NotYet("Leave K free: it is what the warden wants to know.")
    if why := shortfall(best, Logistic(0.1, 2000)):
        raise NotYet(why)
    return f"K = {best.model.K:,.0f}, with a standard error of {best.stderr['K']:,.0f}."


def mystery() -> Any:
    """A predator and its prey, without their names."""
    return load("hare_lynx_1900").iloc[:, ::-1].set_axis(["Series 1", "Series 2"], axis=1)


@exercise("my_fit")
def two_species(answer: Any) -> str:
    best = fit_of(answer, PredatorPrey)
    counts = load("hare_lynx_1900").set_axis(["prey", "predator"], axis=1)
    counts.index += (
        best.counts.index[0] - 1900 if best.t0 < 100 else 0
    )  # years from any origin
    expect_counts(best, counts, "the mystery table")
    if why := shortfall(best, PredatorPrey(0.5, 0.02, 0.02, 0.8)):
        raise NotYet(f"You have the roles right. {why}")
    return "They are lesson 05's lynx and hares, with the lynx first."
