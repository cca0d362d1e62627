"""Checks for lesson 02: the Schaefer fishery.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.optimize import brentq

from coursework.solvers import ODE_Euler

from ..tutor import SLACK, NotYet, exercise, expect_function, numbers, rate_of, subclass
from ..tutor.stories import Fault, follows, gives, settles, tried
from .retired.lesson02 import quota as quota
from .retired.lesson02 import steady_catch as steady_catch
from .retired.lesson02 import steady_stocks as steady_stocks


@exercise("set_Y and F", given="N*(1 - N)")
def schaefer(answer: type) -> None:
    """Asks for a solver class for the scaled fishery, with a method set_Y for the catch.

    Its F is N (1 - N) - Y.
    """
    subclass(answer, ODE_Euler)
    expect_function(
        rate_of(answer, "Y"),  # their F, after set_Y(Y)
        lambda t, N, Y: N * (1 - N) - Y,
        "F",
        arguments="t N Y",
        cases=[(0, 0.5, 0.1), (1, 0.1, 0), (3, 1.2, 0.3), (2, 0.25, 0.2)],
        mistakes={
            "It looks as if the catch is added: fishing removes fish.": (
                lambda t, N, Y: N * (1 - N) + Y
            ),
            "The catch is a fixed amount, not a share of the stock.": (
                lambda t, N, Y: N * (1 - N) - Y * N
            ),
        },
    )


@exercise("set_nu and F", given="self.Y*(1 - np.cos(2*np.pi*self.nu*t))")
def periodic(answer: type) -> None:
    """Asks for a fishery class with a seasonal catch, and a method set_nu for its frequency.

    Its F is N (1 - N) - Y (1 - cos(2 pi nu t)).
    """

    def with_catch(share: Callable[[float, float], float]) -> Callable[..., float]:
        return lambda t, N, Y, nu: N * (1 - N) - Y * share(t, nu)

    subclass(answer, ODE_Euler)
    expect_function(
        rate_of(answer, "Y", "nu"),  # their F, after set_Y(Y) and set_nu(nu)
        with_catch(lambda t, nu: 1 - math.cos(math.tau * nu * t)),
        "F",
        arguments="t N Y nu",
        cases=[
            (0.25, 0.5, 0.1, 2),
            (0.4, 0.2, 0.15, 1),
            (2, 0.9, 0.2, 0.3),
            (0.1, 0.6, 0.07, 3),
        ],
        mistakes={
            "nu is a frequency, not a period: it multiplies t.": with_catch(
                lambda t, nu: 1 - math.cos(math.tau * t / nu)
            ),
            "One season is 2 pi radians.": with_catch(lambda t, nu: 1 - math.cos(nu * t)),
            "The catch should be zero at t = 0: check the sign of the cosine.": with_catch(
                lambda t, nu: 1 + math.cos(math.tau * nu * t)
            ),
        },
    )


@exercise("three_groups", given="Y*R1/R0, R1*Nh, R1*K")
def three_groups(answer: Callable[..., tuple[float, float, float]]) -> None:
    """Asks for the three parameters that are left when n = R1 N and tau = R0 t.

    They are the scaled catch y = Y R1 / R0, and the scaled stocks h = R1 Nh and w = R1 K.
    """
    expect_function(
        answer,
        lambda R0, R1, Y, Nh, K: (Y * R1 / R0, R1 * Nh, R1 * K),
        "three_groups",
        arguments="R0 R1 Y Nh K",
        cases=[(2, 0.1, 3, 5, 4), (0.5, 0.02, 7, 30, 11), (1.3, 0.4, 0.6, 9, 1.5)],
        mistakes={
            "R1 is measured per fish, so multiply by it to cancel the fish.": (
                lambda R0, R1, Y, Nh, K: (Y / R1 / R0, Nh / R1, K / R1)
            ),
            "The catch is per year, so R0 must divide it.": (
                lambda R0, R1, Y, Nh, K: (Y * R1, R1 * Nh, R1 * K)
            ),
            "The half stays outside y, as it stands outside Y.": (
                lambda R0, R1, Y, Nh, K: (Y * R1 / R0 / 2, R1 * Nh, R1 * K)
            ),
        },
        entries="yhw",  # a letter to name each of the three
    )


@exercise("largest_loss", given="(1 - np.sqrt(1 - 4*Y))/2, (1 + np.sqrt(1 - 4*Y))/2")
def largest_loss(answer: Callable[..., float]) -> None:
    """Asks what share of a settled stock can be killed, if it is to recover under a quota Y.

    The stock may fall from the upper equilibrium to the lower, and these are (1 + root) / 2
    and (1 - root) / 2.
    """

    def root(Y: float) -> float:
        return math.sqrt(1 - 4 * Y)

    expect_function(
        answer,
        lambda Y: 2 * root(Y) / (1 + root(Y)),
        "largest_loss",
        arguments="Y",
        cases=[(0.16,), (0.03,), (0.24,), (0.1,)],
        mistakes={
            "That is the amount lost. Give it as a share of the stock that was there.": root,
            "That is the share that is left.": lambda Y: (1 - root(Y)) / (1 + root(Y)),
            "That is the watershed itself. How far is it below the stock?": lambda Y: (
                (1 - root(Y)) / 2
            ),
            "The stock starts at its stable equilibrium, and not at 1.": lambda Y: (
                (1 + root(Y)) / 2
            ),
        },
    )


@exercise("lake and my_catch", story=True)
def lake(model: Callable[..., float], catch: float) -> None:
    """Asks for dN/dt(N, limit) in a lake of perch, and a company's long-run catch.

    The perch are logistic, and anglers take a tenth a year. The company takes half of the
    stock above a floor, up to its smokehouse's limit. With no limit, it lands 82.6 tonnes a
    year. `model` is the student's dN/dt, and `catch` is their figure for that.
    """
    F = tried(model, "lake", shape=())  # their model, which must give one number
    r, K = 0.6, 800  # per year; tonnes
    anglers = 0.1  # their share of the stock, per year
    floor = 200  # tonnes, below which the company may take nothing
    old_limit = 60  # tonnes a year, with the smokehouse that it has
    no_limit = 1000  # more than the licence ever allows

    def without_company(N: float) -> float:
        return r * N * (1 - N / K) - anglers * N

    def story() -> Iterator[Fault]:
        yield gives("An empty lake stays empty, and nobody can fish it", F(0, old_limit), 0)
        yield gives(
            "In a lake of 1 tonne, only growth and the anglers count",
            F(1, old_limit),
            without_company(1),
        )
        yield gives(
            "At 800 tonnes, with a limit of 0, only the anglers count",
            F(K, 0),
            -anglers * K,
        )
        yield gives(
            "At 400 tonnes, with a limit of 0, there is growth less the anglers",
            F(400, 0),
            without_company(400),
        )
        for N, limit, taken, why in [
            (150, old_limit, 0, "the licence allows nothing"),
            (260, old_limit, 30, "the licence allows half of the 60 above the floor"),
            (500, old_limit, 60, "the smokehouse is full"),
            (500, 25, 25, "the smokehouse is full"),
            (700, no_limit, 250, "the smokehouse has room for all that the licence allows"),
        ]:
            at = f"At {N} tonnes, with a limit of {limit}"
            their_taken = F(N, 0) - F(N, limit)  # a limit of 0 shuts the company out
            yield gives(f"{at}, {why}. Take the company's catch alone", their_taken, taken)
            yield gives(
                f"{at}, add all three flows", F(N, limit), without_company(N) - taken
            )

    follows(story())  # stops the check at the first fault
    # The stock settles where their dN/dt is zero, between the floor and a full lake.
    stock = brentq(lambda N: F(N, no_limit), floor, K)
    with_anglers = 0.6 * stock - 100  # (stock - floor) / 2 + anglers * stock
    mistakes = {
        "That is the stock. What does the company take from it?": stock,
        "That includes the anglers' catch.": with_anglers,
        "That is with the old smokehouse.": old_limit,
        "That is the lake's greatest yield, rK/4, which the licence does not aim for.": 120,
    }
    settles(catch, (stock - floor) / 2, "my_catch", mistakes=mistakes)


@exercise("my_quota")
def safe_quota(answer: float, refits: Any) -> str:
    """Asks for a quota that rebuilds the albacore to K/2 in ten years, in 90% of the refits.

    It must be within 0.5 of the largest that does. Each of `refits` is (r, K, the stock in
    1990).
    """
    catch = numbers(answer, "my_quota")
    needed, leeway = 0.9, 0.5

    def share_recovered(catch: float) -> float:
        r, K, B = np.transpose(refits)
        for _ in range(10):
            B = np.maximum(B + r * B * (1 - B / K) - catch, 0)
        return float(np.mean(B >= K / 2))

    if not catch >= 0:  # written so that NaN is refused too
        raise NotYet("A quota must be zero or more.")
    result = f"The stock recovers in {share_recovered(catch):.1%} of the refits"
    # SLACK moves each limit a hair in the student's favour.
    if share_recovered(catch * (1 - SLACK)) < needed:
        raise NotYet(f"{result}, and you need 90%. The quota is too large.")
    if share_recovered((catch + leeway) * (1 + SLACK)) >= needed:
        raise NotYet(f"{result}, but a quota larger by over 0.5 would reach 90% too.")
    return f"{result}."
