"""Checks for lesson 04: Runge-Kutta."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.optimize import brentq

from coursework.reference import LotkaVolterraRK4
from coursework.solvers import ODE_Euler_N

from ..tutor import (
    NotYet,
    Special,
    exercise,
    expect,
    expect_function,
    numbers,
    show,
    started,
    subclass,
)
from ..tutor.stories import Fault, follows, gives, obeys, settles, solution, tried
from .lesson03 import expect_lotka_volterra
from .retired.lesson04 import midpoint as midpoint
from .shared.two_slopes import expect_step, two_slopes


@exercise("one_step", "self.F(t + dt, V + dt*k1), V + dt*(k1 + k2)/2")
def heun(answer: type) -> None:
    mistakes = {
        "That is the midpoint method. This one scouts to the end of the step.": two_slopes(
            0.5, 0.5
        ),
        "That scouts only half way. Go to the end of the step.": two_slopes(0.5, 0.5, 0.5),
        "The end of the step is later in time too.": two_slopes(0, 1, 0.5),
        "The second slope is taken at the old V. Scout ahead along the first.": two_slopes(
            1, 0, 0.5
        ),
        "That follows the second slope alone. Use the mean of the two.": two_slopes(1, 1),
    }
    expect_step(answer, two_slopes(1, 1, 0.5), mistakes)


@exercise("set_K and F", "N*(1 - P), self.K*P*(N - 1)")
def lotka_volterra_rk4(answer: type) -> None:
    subclass(answer, ODE_Euler_N)
    expect_lotka_volterra(answer)
    theirs, ours = (
        started(answer, [2, 0.5], 0, 0.5, K=1),
        LotkaVolterraRK4([2, 0.5], dt=0.5),
    )
    theirs.one_step()
    ours.one_step()
    if not np.allclose(theirs.V, ours.V):
        owner = next(c for c in answer.__mro__ if "one_step" in vars(c)).__name__
        raise NotYet(
            f"The equations are right, but the step is {owner}'s, which is not RK4. "
            "Inherit one_step from cw.ODE_RK4."
        )


@exercise("observed_order", "np.log(error1/error2), np.log(dt1/dt2)")
def observed_order(answer: Callable[..., float]) -> None:
    def order(dt1: float, error1: float, dt2: float, error2: float) -> float:
        return float(np.log(error1 / error2) / np.log(dt1 / dt2))

    expect_function(
        answer,
        order,
        "observed_order",
        "dt1 error1 dt2 error2",
        [
            (0.2, 0.08, 0.1, 0.01),
            Special("the step is not halved", 0.05, 3e-4, 0.01, 2e-5),
            (0.1, 1e-6, 0.3, 8e-5),
        ],
        {
            "That slope is upside down: errors go on top.": lambda *x: 1 / order(*x),
            "p is a power, so it comes from the logarithms of those two ratios.": (
                lambda h1, e1, h2, e2: e1 / e2 / (h1 / h2)
            ),
            "The step is not always halved.": lambda h1, e1, h2, e2: np.log2(e1 / e2),
        },
    )


@exercise("__call__", "1 - self.e*N - P, self.e*N**2")
def crowded_prey(answer: type) -> None:
    def rates(sign: float, per_head: bool = True) -> Callable[..., Any]:
        return lambda V, K, e: (
            V[0] * (1 - V[1]) + sign * e * V[0] ** (2 if per_head else 1),
            K * V[1] * (V[0] - 1),
        )

    expect_function(
        lambda V, K, e: answer(K=K, e=e)(0, V),
        rates(-1),
        "model",
        "V(N,P) K e",
        [
            (np.array([2, 0.5]), 0.5, 0.1),
            (np.array([0.3, 3]), 2, 0.4),
            (np.array([4, 1.5]), 0.3, 0.7),
        ],
        {
            "Crowding should slow the prey.": rates(1),
            "The crowding term is missing.": rates(0),
            "eN goes inside the bracket, where N multiplies it.": rates(-1, False),
        },
        entries=["dN/dt", "dP/dt"],
    )


@exercise("my_dt")
def safe_step(answer: float) -> str:
    def factor(dt: float) -> float:
        return float(np.polyval([1 / 24, 1 / 6, 1 / 2, 1, 1], -26 * dt))

    dt, limit = numbers(answer, "my_dt"), brentq(lambda dt: factor(dt) - 1, 0.05, 0.2)
    result = (
        f"Each step multiplies the sick by {factor(dt):.2f}, "
        f"where the true factor is {np.exp(-26 * dt):.2f}."
    )
    mistakes = {
        "That is Euler's limit, from rh = 2. RK4's is longer.": 2 / 26,
        "That is where Euler's step reaches zero, at rh = 1. This is RK4.": 1 / 26,
        "That is the limit on the product rh: divide by the rate.": 26 * limit,
        "The limit is on the product rh, so divide by the rate; do not multiply.": 26**2
        * limit,
        "That is the step in days: give it in years.": 365 * limit,
    }
    expect(
        dt,
        limit,
        "my_dt",
        mistakes,
        0.02,
        f"{result} At the limit, it is 1." * bool(0 < dt < 1),
    )
    return result


@exercise("bay and my_catch", story=True)
def bay(model: Callable[..., Any], catch: float) -> None:
    F, room = tried(model, "bay", (2,)), np.array([2 / 3, 1 / 3])

    def story() -> Iterator[Fault]:
        def grown(V: Any) -> Any:
            return V * (1 - V / room)

        yield gives("An empty bay stays empty", F([0, 0], 1.2), [0, 0])
        yield gives(
            "With no boats, a full bay of (2/3, 1/3) is equally crowded, and stays as it is",
            F(room, 0),
            [0, 0],
            1e-3,
        )
        yield gives(
            "With no boats and both parts half full, each grows and no fish drift",
            F(room / 2, 0),
            grown(room / 2),
        )
        for V in np.array([[0.5, 0.05], [0.2, 0.3], [0.3, 0.2], [0.4, 0], [0, 0.2]]):
            at = f"At V = {show(V)}"
            claim = (
                f"{at} with no boats, drift makes no fish, so the "
                "two rates add up to the growth alone"
            )
            yield gives(claim, F(V, 0).sum(), grown(V).sum(), 1e-3)
            inward, gain = (V / room) @ [1, -1] > 0, (F(V, 0) - grown(V))[1]
            claim = (
                f"{at} the {'open' if inward else 'closed'} part is the more crowded for "
                f"its size, so drift should {'add to' if inward else 'take from'} the closed part"
            )
            yield obeys(claim, gain * (1 if inward else -1) > 1e-4, gain)
            claim = (
                f"{at}, an effort of 0.8 takes fish from the open "
                "part alone. Take just what it changes"
            )
            yield gives(claim, F(V, 0.8) - F(V, 0), [-0.8 * V[0], 0])

    follows(story())
    stock = solution(lambda t, V: F(V, 1.2), room, 500)[1][:, -1]
    mistakes = {
        "That is the stock in the open part. The fleet takes E times it.": stock[0],
        "That is the whole stock.": stock.sum(),
        "The fleet fishes only the open part.": 1.2 * stock.sum(),
    }
    settles(catch, 1.2 * stock[0], "my_catch", mistakes)
