"""Checks for lesson 17: cycles that last.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

import functools
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ..tutor import NotYet, exercise, expect, expect_function, truth
from ..tutor.stories import Fault, follows, gives, settles, solution, tried


@exercise("my_density")
def heron(answer: Any) -> None:
    """Asks for the least density of fish on which a heron can catch 30 in a day of 12 hours.

    Each takes 10 minutes to handle, which leaves 7 hours for searching.
    """
    fish, daylight = 30, 12
    skill = 0.5  # the catch in an hour of searching, at a density of 1
    handling = fish * 10 / 60  # hours
    searching = daylight - handling

    def density(hours: float) -> float:
        return fish / (skill * hours)

    mistakes = {
        "That lets it search all day. It cannot search while it handles a fish.": (
            density(daylight)
        ),
        "That takes 10 minutes for a tenth of an hour.": density(daylight - fish / 10),
        "That searches for the hours that it spends handling.": density(handling),
        "That is the catch in an hour of searching. What density gives it?": (
            fish / searching
        ),
    }
    expect(answer, density(searching), "my_density", mistakes=mistakes)


@exercise("hopf_K", given="1 + 2*m/(1 - m)")
def hopf(answer: Callable[..., Any]) -> None:
    """Asks for the K at which a cycle is born, when the predators' death rate is m.

    That is when the prey's equilibrium, m / (1 - m), is at the hump's top, (K - 1) / 2.
    """
    expect_function(
        answer,
        lambda m: (1 + m) / (1 - m),
        "hopf_K",
        arguments="m",
        cases=[(0.5,), (0.2,), (0.7,), (0.35,)],
        mistakes={
            "That is where the prey settle. For which K is the hump's top there?": (
                lambda m: m / (1 - m)
            ),
            "That puts the prey at m. Solve N/(1 + N) = m.": lambda m: 1 + 2 * m,
            "The top of the hump is at (K - 1)/2, and not at K/2.": lambda m: (
                2 * m / (1 - m)
            ),
        },
    )


@exercise("my_answers")
def guaranteed(answers: Any) -> None:
    """Asks of four models whether the Poincare-Bendixson theorem guarantees a cycle.

    Only C has two species, bounded orbits, and no equilibrium but one that repels.
    """
    questions = {
        "A": (False, "what stops every orbit from ending at the equilibrium?"),
        "B": (False, "how many variables does the theorem allow?"),
        "C": (True, "which kind of equilibrium is that, and can any orbit approach it?"),
        "D": (False, "what keeps the orbits within bounds?"),
    }
    if np.ndim(answers) != 1 or len(answers) != len(questions):
        raise NotYet("my_answers should be a list of four, each True or False.")
    for answer, (letter, (right, question)) in zip(answers, questions.items(), strict=True):
        if truth(answer, f"your answer to {letter}") != right:
            raise NotYet(f"Look again at {letter}: {question}")


def _rates(V: Any, K: float, w: float = 0) -> list[float]:
    """The lesson's model of prey and predators, in which a quarrel wastes a time w."""
    N, P = V
    meal = N / (1 + N + w * P)
    return [N * (1 - N / K) - meal * P, P * (meal - 0.5)]


@functools.cache
def _richest(trough: float) -> float:
    """The K at which the prey's settled cycle falls just to this trough."""

    def excess(K: float) -> float:
        times, (prey, _) = solution(lambda t, V: _rates(V, K), start=[1, 1], tmax=200)
        settled = prey[times > 150]
        return float(np.log(settled.min() / trough))

    return float(brentq(excess, 3.5, 12, xtol=1e-3))


@exercise("my_K")
def richest(answer: Any) -> None:
    """Asks for the largest K whose cycle never takes the prey below 20 animals."""
    unit = 400  # animals
    right = _richest(20 / unit)
    mistakes = {
        "That is where the cycle is born. A small cycle does no harm.": 3,  # hopf_K(0.5)
        "That is in animals. Give K in scaled units.": unit * right,
    }
    otherwise = (
        "The trough of the prey's settled cycle should be 20 animals, in units of 400."
    )
    expect(answer, right, "my_K", mistakes=mistakes, otherwise=otherwise)


def _trace(w: float) -> float:
    """The trace of the Jacobian of _rates, where prey and predators coexist, when K = 8.

    Write D = 1 + N + wP, so that a predator's meal is N/D. Then:

    dP/dt = 0 needs N/D = 1/2. So D = 2N, and N = 1 + wP.
    dN/dt = 0 then needs P = 2N (1 - N/8).
    Eliminating P leaves (w/4) N^2 + (1 - 2w) N - 1 = 0, which has one positive root.

    The trace is the sum of these two derivatives, simplified with D = 2N and 1 + wP = N:

    of dN/dt by N:  1 - N/4 - P (1 + wP) / D^2  =  1 - N/4 - P / (4N)
    of dP/dt by P:  -wPN / D^2                  =  -wP / (4N)
    """
    N = np.roots([w / 4, 1 - 2 * w, -1]).real.max()
    P = (N - 1) / w
    return float(1 - N / 4 - P / (4 * N) - w * P / (4 * N))


@exercise("quarrels and my_w", story=True)
def quarrels(model: Callable[..., Any], w: Any) -> None:
    """Asks for the rates F(V, K, w) when predators quarrel, and the w that steadies them.

    V is (N, P), the prey and the predators, and K is the prey's carrying capacity. For each
    unit of time that a predator searches, it handles prey for N and quarrels for wP, which
    gives _rates. With K = 8, the equilibrium becomes stable where _trace falls through zero.
    """
    F = tried(model, "quarrels", shape=(2,))

    def story() -> Iterator[Fault]:
        yield gives(
            "With K = 8 and w = 0, V = (3, 2) follows the lesson's model",
            F([3, 2], 8.0, 0.0),
            _rates([3, 2], K=8),
        )
        yield gives(
            "With K = 5, w = 1.5 and no predators, 2 prey grow logistically",
            F([2, 0], 5.0, 1.5),
            [1.2, 0],
        )
        yield gives(
            "With w = 1.5 and no prey, 2 predators die at the usual rate, since nobody is hurt",
            F([0, 2], 8.0, 1.5),
            [0, -1],
        )
        # One wrong model has a reply of its own. It is known by its dP/dt = P (meal - 0.5),
        # at N = 3, P = 2 and w = 2.
        meal_cut_twice = 3 / (1 + 3) / (1 + 2 * 2)  # N / (1 + N) / (1 + wP)
        if np.allclose(F([3, 2], 8.0, 2.0)[1], 2 * (meal_cut_twice - 0.5)):
            raise NotYet(
                "You cut its time once for handling, and then again for quarrels. But it does only "
                "one thing at a time: the shares spent searching, "
                "handling and quarrelling add up to 1."
            )
        day = (
            "With K = 8, w = 2 and V = (3, 2), a predator handles for 3 units and quarrels for 4 "
            "in every 1 that it searches, so it eats 3 prey in 8 units. Take the"
        )
        for i, whose in enumerate(["prey's", "predators'"]):
            yield gives(
                f"{day} {whose} rate", F([3, 2], 8.0, 2.0)[i], _rates([3, 2], K=8, w=2)[i]
            )
        yield gives(
            "With K = 8, w = 0.5 and V = (1, 5), it handles for 1 and quarrels for 2.5",
            F([1, 5], 8.0, 0.5),
            _rates([1, 5], K=8, w=0.5),
        )

    follows(story())
    steadying_w = brentq(_trace, 0.05, 2)  # the trace changes sign between these
    settles(w, steadying_w, "my_w")
