"""Checks for lesson 15: your own data. None depends on the file that the student chose."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from ..fitting.least_squares import Fit
from ..models import Logistic, PredatorPrey
from ..reading.course_data import load
from ..solving import solve
from .feedback import NotYet, exercise, expect_function


@exercise("my_table")
def pond(answer: Any) -> None:
    if not (isinstance(answer, pd.DataFrame) and answer.shape == (3, 1)):
        raise NotYet("my_table should be the whole result of cw.read_counts, for the pond.")
    counts, times = answer.iloc[:, 0].tolist(), answer.index.to_numpy()
    if 1.25 in counts:
        raise NotYet(
            "That makes 1.250 a tadpole and a quarter. If the point separates thousands, "
            "which is the decimal mark?"
        )
    if sorted(counts) != [640, 980, 1250]:
        raise NotYet("Those are not the counts in the pond's file.")
    days = np.diff(times) * (365 if times[0] > 2000 else 1)
    if not np.allclose(days, [28, 35]):
        raise NotYet("The visits were in April, May and June, so the day comes first.")


@exercise("growth_rates")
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
            "Use the natural logarithm.": lambda t, N: np.diff(np.log10(N)) / np.diff(t),
        },
    )


@exercise("ThetaLogistic")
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
            "Put N/K in brackets.": lambda N, r, K, h: r * N * (1 - N / K**h),
            "That is the rate per head: multiply by N.": lambda N, r, K, h: (
                r * (1 - (N / K) ** h)
            ),
            "That is the plain logistic.": lambda N, r, K, h: r * N * (1 - N / K),
        },
    )


def _fit_of(answer: Any, kind: type) -> Fit:
    if not (isinstance(answer, Fit) and isinstance(answer.model, kind)):
        raise NotYet(f"my_fit should be the whole result of cw.fit, for a {kind.__name__}.")
    return answer


@exercise("my_fit")
def in_1978(answer: Any) -> str:
    best = _fit_of(answer, Logistic)
    known = load("wildebeest")["Wildebeest"].loc[:1978]
    if best.residuals.index.max() > 1978:
        raise NotYet(f"Your fit has seen {best.residuals.index.max():g}. Stop at 1978.")
    if not best.residuals.index.equals(known.index):
        raise NotYet("Use all eight wildebeest surveys, from 1961 to 1978.")
    if "K" not in best.stderr:
        raise NotYet("Leave K free: it is what the warden wants to know.")
    run = solve(best.model, best.V0, 1978, t0=best.t0, dt=0.1)["N"]
    misses = np.log(known / np.interp(known.index, run.index, run))
    if not np.isclose(best.sse, np.sum(misses**2), rtol=1e-3):
        raise NotYet("Fit the logarithms, as we did for the whole series.")
    return f"K = {best.model.K:,.0f}, with a standard error of {best.stderr['K']:,.0f}."


def mystery() -> Any:
    """A predator and its prey, without their names."""
    return load("hare_lynx_1900").iloc[:, ::-1].set_axis(["Series 1", "Series 2"], axis=1)


@exercise("my_fit")
def two_species(answer: Any) -> str:
    best = _fit_of(answer, PredatorPrey)
    hares = load("hare_lynx_1900")["Hare"]
    if best.residuals.shape != (len(hares), 2):
        raise NotYet("Fit both columns of the mystery table, for all of its years.")
    run = solve(best.model, best.V0, best.t0 + len(hares) - 1, t0=best.t0, dt=0.05)
    prey = run["prey"].to_numpy()[::20]
    misses = best.residuals["prey"].to_numpy()
    if not any(
        np.allclose(counts, hares, rtol=0.02)
        for counts in (prey + misses, prey * np.exp(np.minimum(misses, 50)))
    ):
        raise NotYet("Your predators peak before their prey. Which series leads?")
    return "They are lesson 05's lynx and hares, with the lynx first."
