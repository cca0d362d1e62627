"""Checks for lesson 04: Runge-Kutta.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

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


@exercise("one_step", given="self.F(t + dt, V + dt*k1), V + dt*(k1 + k2)/2")
def heun(answer: type) -> None:
    """Asks for a one_step that uses the mean of the slopes at both ends: Heun's method."""
    # two_slopes makes a step whose second slope is taken `when` of a step later, and `where`
    # of a step along the first. That slope has this `weight`, or by default all of it.
    mistakes = {
        "That is the midpoint method. This one scouts to the end of the step.": (
            two_slopes(when=0.5, where=0.5)
        ),
        "That scouts only half way. Go to the end of the step.": (
            two_slopes(when=0.5, where=0.5, weight=0.5)
        ),
        "The end of the step is later in time too.": two_slopes(
            when=0, where=1, weight=0.5
        ),
        "The second slope is taken at the old V. Scout ahead along the first.": (
            two_slopes(when=1, where=0, weight=0.5)
        ),
        "That follows the second slope alone. Use the mean of the two.": (
            two_slopes(when=1, where=1)
        ),
    }
    expect_step(answer, two_slopes(when=1, where=1, weight=0.5), mistakes)


@exercise("set_K and F", given="N*(1 - P), self.K*P*(N - 1)")
def lotka_volterra_rk4(answer: type) -> None:
    """Asks for lesson 03's Lotka-Volterra class again, inheriting its step from RK4."""
    subclass(answer, ODE_Euler_N)
    expect_lotka_volterra(answer)
    dt = 0.5  # a step so long that any other method gives another result
    theirs = started(answer, state=[2, 0.5], t=0, dt=dt, K=1)
    ours = LotkaVolterraRK4([2, 0.5], dt=dt)
    theirs.one_step()
    ours.one_step()
    if not np.allclose(theirs.V, ours.V):
        owner = next(c for c in answer.__mro__ if "one_step" in vars(c)).__name__
        raise NotYet(
            f"The equations are right, but the step is {owner}'s, which is not RK4. "
            "Inherit one_step from cw.ODE_RK4."
        )


@exercise("observed_order", given="np.log(error1/error2), np.log(dt1/dt2)")
def observed_order(answer: Callable[..., float]) -> None:
    """Asks for the p in error = C dt^p, from the errors at two steps."""

    def order(dt1: float, error1: float, dt2: float, error2: float) -> float:
        return float(np.log(error1 / error2) / np.log(dt1 / dt2))

    expect_function(
        answer,
        order,
        "observed_order",
        arguments="dt1 error1 dt2 error2",
        cases=[
            (0.2, 0.08, 0.1, 0.01),
            Special("the step is not halved", 0.05, 3e-4, 0.01, 2e-5),
            (0.1, 1e-6, 0.3, 8e-5),
        ],
        mistakes={
            "That slope is upside down: errors go on top.": lambda *case: 1 / order(*case),
            "p is a power, so it comes from the logarithms of those two ratios.": (
                lambda h1, e1, h2, e2: e1 / e2 / (h1 / h2)
            ),
            "The step is not always halved.": lambda h1, e1, h2, e2: np.log2(e1 / e2),
        },
    )


@exercise("__call__", given="1 - self.e*N - P, self.e*N**2")
def crowded_prey(answer: type) -> None:
    """Asks for a model class with the fields K and e, in which the prey crowd each other.

    Its rates are dN/dt = N (1 - eN - P) and dP/dt = K P (N - 1).
    """

    def with_crowding(crowding: Callable[[float, float], float]) -> Callable[..., Any]:
        """Make the model in which the term crowding(N, e) is added to the prey's rate."""

        def rates(V: Any, K: float, e: float) -> tuple[float, float]:
            N, P = V[0], V[1]
            return N * (1 - P) + crowding(N, e), K * P * (N - 1)

        return rates

    def their_rates(V: Any, K: float, e: float) -> Any:
        model = answer(K=K, e=e)
        return model(0, V)  # at t = 0, since the time plays no part

    expect_function(
        their_rates,
        with_crowding(lambda N, e: -e * N**2),
        "model",
        arguments="V(N,P) K e",  # three arguments, of which V has two parts
        cases=[
            (np.array([2, 0.5]), 0.5, 0.1),
            (np.array([0.3, 3]), 2, 0.4),
            (np.array([4, 1.5]), 0.3, 0.7),
        ],
        mistakes={
            "Crowding should slow the prey.": with_crowding(lambda N, e: e * N**2),
            "The crowding term is missing.": with_crowding(lambda N, e: 0),
            "eN goes inside the bracket, where N multiplies it.": (
                with_crowding(lambda N, e: -e * N)
            ),
        },
        entries=["dN/dt", "dP/dt"],
    )


@exercise("my_dt")
def safe_step(answer: float) -> str:
    """Asks for the longest step at which RK4 makes dI/dt = -26 I fall, to within 2%.

    That is where a step multiplies I by exactly 1: about 0.107 years.
    """
    rate = 26  # per year

    def factor(dt: float) -> float:
        """An RK4 step multiplies I by the first five terms of the series for exp."""
        return float(np.polyval([1 / 24, 1 / 6, 1 / 2, 1, 1], -rate * dt))

    dt = numbers(answer, "my_dt")
    # The factor is 1 at a step of 0 too, so the search keeps clear of that.
    limit = brentq(lambda step: factor(step) - 1, 0.05, 0.2)
    result = (
        f"Each step multiplies the sick by {factor(dt):.2f}, "
        f"where the true factor is {np.exp(-rate * dt):.2f}."
    )
    mistakes = {  # in the replies, rh is the rate times the step
        "That is Euler's limit, from rh = 2. RK4's is longer.": 2 / rate,
        "That is where Euler's step reaches zero, at rh = 1. This is RK4.": 1 / rate,
        "That is the limit on the product rh: divide by the rate.": rate * limit,
        "The limit is on the product rh, so divide by the rate; do not multiply.": (
            rate**2 * limit
        ),
        "That is the step in days: give it in years.": 365 * limit,
    }
    # For a wrong answer that is none of those. Only a plausible step has its factor quoted.
    otherwise = f"{result} At the limit, it is 1." if 0 < dt < 1 else ""
    expect(dt, limit, "my_dt", mistakes=mistakes, rtol=0.02, otherwise=otherwise)
    return result


def _bay_story(F: Callable[..., Any], room: Any) -> Iterator[Fault]:
    """Try F(V, effort). V and `room` are for the open part and then the closed part.

    V is the fish in each, and `room` is what each can hold. The student chooses how fast
    fish drift, so the tests fix only its direction, and that it makes no fish.

    Each `gives(claim, found, wanted)` or `obeys(claim, passed, found)` is a sentence if F
    fails that test, and empty otherwise.
    """
    # Two rules of thumb: a miss that is forgiven, and a drift that is large enough to count.
    rounding = 1e-3
    least_drift = 1e-4

    def growth(V: Any) -> Any:
        return V * (1 - V / room)

    yield gives("An empty bay stays empty", F([0, 0], 1.2), [0, 0])
    yield gives(
        "With no boats, a full bay of (2/3, 1/3) is equally crowded, and stays as it is",
        F(room, 0),
        [0, 0],
        floor=rounding,
    )
    yield gives(
        "With no boats and both parts half full, each grows and no fish drift",
        F(room / 2, 0),
        growth(room / 2),
    )
    for V in np.array([[0.5, 0.05], [0.2, 0.3], [0.3, 0.2], [0.4, 0], [0, 0.2]]):
        at = f"At V = {show(V)}"
        claim = (
            f"{at} with no boats, drift makes no fish, so the "
            "two rates add up to the growth alone"
        )
        yield gives(claim, F(V, 0).sum(), growth(V).sum(), floor=rounding)

        _, drift_to_closed = F(V, 0) - growth(V)  # with no boats, the rest is drift
        open_crowding, closed_crowding = V / room
        if open_crowding > closed_crowding:
            fuller, effect, passed = "open", "add to", drift_to_closed > least_drift
        else:
            fuller, effect, passed = "closed", "take from", drift_to_closed < -least_drift
        claim = (
            f"{at} the {fuller} part is the more crowded for "
            f"its size, so drift should {effect} the closed part"
        )
        yield obeys(claim, passed, drift_to_closed)

        claim = (
            f"{at}, an effort of 0.8 takes fish from the open "
            "part alone. Take just what it changes"
        )
        yield gives(claim, F(V, 0.8) - F(V, 0), [-0.8 * V[0], 0])


@exercise("bay and my_catch", story=True)
def bay(model: Callable[..., Any], catch: float) -> None:
    """Asks for the rates in a bay of which a third is closed to boats, and the long-run catch.

    Fish drift from the more crowded part at a speed of the student's choosing, so the right
    catch is that of their own model.
    """
    F = tried(model, "bay", shape=(2,))
    room = np.array([2 / 3, 1 / 3])
    effort = 1.2
    follows(_bay_story(F, room))
    _, run = solution(lambda t, V: F(V, effort), start=room, tmax=500)
    stock = run[:, -1]  # in the open part and the closed, long after they have settled
    mistakes = {
        "That is the stock in the open part. The fleet takes E times it.": stock[0],
        "That is the whole stock.": stock.sum(),
        "The fleet fishes only the open part.": effort * stock.sum(),
    }
    settles(catch, effort * stock[0], "my_catch", mistakes=mistakes)
