"""Checks for lesson 03: predators and prey.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from coursework.models import PredatorPrey
from coursework.solvers import ODE_Euler_N

from ..tutor import (
    NotYet,
    exercise,
    expect_function,
    rate_of,
    require,
    show,
    started,
    subclass,
)
from ..tutor.stories import Fault, follows, gives, obeys, settles, solution, tried
from .retired.lesson03 import level as level
from .retired.lesson03 import scaling as scaling
from .shared.scaling import expect_scaled


@exercise("spring_exact")
def spring(answer: Callable[..., tuple[float, float]]) -> None:
    """Asks for the solution of u' = v and v' = -u from (0, 1), which is (sin t, cos t)."""
    expect_function(
        answer,
        lambda t: (np.sin(t), np.cos(t)),
        "spring_exact",
        arguments="t",
        cases=[(0,), (1,), (4,), (2.5,)],
        mistakes={
            "Which of the two starts at zero?": lambda t: (np.cos(t), np.sin(t)),
            "u should rise at first, since v starts positive.": (
                lambda t: (-np.sin(t), np.cos(t))
            ),
        },
        entries="uv",
    )


def expect_lotka_volterra(answer: type) -> None:
    """Require the scaled equations, whichever solver the class inherits from.

    They are dN/dt = N (1 - P) and dP/dt = K P (N - 1), where V is (N, P).
    """
    expect_function(
        rate_of(answer, "K"),  # their F, after set_K(K)
        lambda t, V, K: (V[0] * (1 - V[1]), K * V[1] * (V[0] - 1)),
        "F",
        arguments="t V(N,P) K",  # three arguments, of which V has two parts
        cases=[
            (0, np.array([2, 0.5]), 0.2),
            (1, np.array([0.3, 3]), 1),
            (2, np.array([0.25, 0.4]), 3),
        ],
        mistakes={
            "Your predators thrive when prey are scarce: check the sign.": (
                lambda t, V, K: (V[0] * (1 - V[1]), K * V[1] * (1 - V[0]))
            ),
        },
        entries=["dN/dt", "dP/dt"],
    )
    # Above, self.V was always the V passed in, so an F that reads self.V got by. This solver
    # sits at the equilibrium, where such an F gives zeros whatever V it is asked about.
    at_rest = started(answer, state=[1, 1], t=0, dt=0.1, K=1)
    if not np.any(at_rest.F(0, np.array([2.0, 3.0]))):
        raise NotYet(
            "F reads self.V. Unpack the V passed in: a solver may ask about any state."
        )


@exercise("set_K and F", given="N*(1 - P), self.K*P*(N - 1)")
def lotka_volterra(answer: type) -> None:
    """Asks for a solver class for the scaled equations, with a method set_K.

    Its F gives dN/dt = N (1 - P) and dP/dt = K P (N - 1).
    """
    subclass(answer, ODE_Euler_N)
    expect_lotka_volterra(answer)


@exercise("fished_averages", given="(d + E)/c, (a - E)/b")
def fishing(answer: Callable[..., tuple[float, float]]) -> None:
    """Asks for the average prey and predators when an effort E catches both.

    Fishing turns a into a - E, and d into d + E, so they are (d + E)/c and (a - E)/b.
    """
    expect_function(
        answer,
        lambda a, b, c, d, E: ((d + E) / c, (a - E) / b),
        "fished_averages",
        arguments="a b c d E",
        cases=[(1, 0.1, 0.02, 0.5, 0.2), (0.5, 1e-4, 1e-7, 0.1, 0.3), (2, 3, 5, 7, 0.6)],
        mistakes={
            "Fishing adds to the predators' death rate: d becomes d + E.": (
                lambda a, b, c, d, E: ((d - E) / c, (a - E) / b)
            ),
            "The prey's average comes from the predators' equation, and goes first.": (
                lambda a, b, c, d, E: ((a - E) / b, (d + E) / c)
            ),
            "The nets take predators as well.": lambda a, b, c, d, E: (d / c, (a - E) / b),
        },
        entries=["prey", "predators"],
    )


def _conservation_fault(
    H: Callable[..., Any], N: float, P: float, constants: tuple[float, ...]
) -> Fault:
    """Say how H fails to be conserved at (N, P), or nothing if it is.

    Each species in turn is moved on and back by a short time, to see how fast it changes H.
    The two changes should cancel. `constants` is the a, b, c and d of dN/dt = N (a - bP)
    and dP/dt = P (cN - d).
    """
    a, b, c, d = constants
    dt = 1e-3

    def change_in_H(prey_rate: float, predator_rate: float) -> float:
        """dH/dt by a central difference, if the species grow at these rates per head."""
        later = H(N * (1 + dt * prey_rate), P * (1 + dt * predator_rate), *constants)
        earlier = H(N * (1 - dt * prey_rate), P * (1 - dt * predator_rate), *constants)
        return (later - earlier) / (2 * dt)

    # NumPy's numbers, so that a student's division by zero is a value and not an error.
    prey_rate, predator_rate, still = np.array([a - b * P, c * N - d, 0])
    by_prey = change_in_H(prey_rate, still)
    by_predators = change_in_H(still, predator_rate)
    at = f"At N = {N}, P = {P}, with a, b, c, d = {show(constants)},"
    if by_prey == 0 and by_predators == 0:
        return f"{at} your quantity depends on neither N nor P, so it tells us nothing."
    if abs(by_prey + by_predators) <= 0.01 * abs(by_prey):  # they cancel, to within 1%
        return ""
    return (
        f"{at} the prey's growth changes your quantity by {by_prey:.3g} a year, and "
        f"the predators' by {by_predators:.3g}. The two should cancel."
    )


@exercise("conserved", given="c*N - d*np.log(N), b*P - a*np.log(P)")
def conserved(answer: Callable[..., float]) -> None:
    """Asks for any H(N, P, a, b, c, d) that Lotka and Volterra's equations conserve.

    One is cN - d ln N + bP - a ln P. A constant is refused.
    """
    H = tried(answer, "conserved", shape=())
    fault = ""
    for N, P, constants in [
        (30, 4, (0.5, 0.02, 0.03, 0.8)),
        (2, 5, (1.5, 0.7, 0.2, 0.9)),
        (9, 0.6, (0.3, 1.1, 0.4, 2)),
    ]:
        fault = _conservation_fault(H, N, P, constants)
        if fault:
            break
    require(not fault, fault)  # unlike NotYet, this looks for a slip in their code too


@exercise("my_K, my_start and my_tmax")
def rescaling(K: float, start: list[float], tmax: float) -> None:
    """Asks for a warren of 3,000 rabbits and 12 foxes, over four years, in scaled units."""
    warren = PredatorPrey(a=2.5, b=0.05, c=0.0004, d=0.6)
    expect_scaled(K, start, tmax, warren, animals=(3000, 12), years=4)


def _grazing_story(F: Callable[..., Any]) -> Iterator[Fault]:
    """Try F(t, V), where V is the number of reindeer and the share of the lichen left.

    Each `gives(claim, found, wanted)` or `obeys(claim, passed, found)` tests one thing that
    the story implies. It is a sentence if F fails that test, and empty otherwise.
    """
    regrowth = 0.05  # per year, when the mat is thin
    appetite = 1e-5  # the share of the lichen that one reindeer eats in a year

    def herd_rate(N: float, L: float) -> float:
        return F(0, [N, L])[0]

    def lichen_rate(N: float, L: float) -> float:
        return F(0, [N, L])[1]

    yield gives(
        "With no reindeer, a full mat of lichen stays as it is", F(0, [0, 1]), [0, 0]
    )
    yield gives(
        "With no reindeer, a thousandth of the mat regrows at 5% a year",
        lichen_rate(0, 1e-3),
        regrowth * 1e-3,
    )
    # The story does not say how regrowth tails off, so only its bounds are tested.
    at_half = lichen_rate(0, 0.5)
    yield obeys(
        "With no reindeer, half of the mat should regrow, at up to 5% a year",
        0 < at_half <= regrowth * 0.5,
        at_half,
    )
    yield gives(
        "With no lichen there is none to eat, and none to regrow from",
        lichen_rate(2000, 0),
        0,
    )
    for N, L in [(1000, 1), (4000, 0.5)]:
        claim = f"Take just what {N:,} reindeer eat in a year from a mat of {L}"
        yield gives(claim, lichen_rate(0, L) - lichen_rate(N, L), appetite * N * L)
    for N in (29, 3000):
        claim = f"On a full mat, {N:,} reindeer gain 0.3 a head each year"
        yield gives(claim, herd_rate(N, 1), 0.3 * N)
        claim = f"With no lichen, {N:,} reindeer lose 0.5 a head each year"
        yield gives(claim, herd_rate(N, 0), -0.5 * N)
    # Nor does it say what shape the herd's rate has between those two ends.
    per_head = np.array([herd_rate(1000, L) / 1000 for L in np.linspace(0, 1, 9)])
    yield obeys(
        "From no lichen to a full mat, the rate per head should keep rising",
        np.diff(per_head).min() > 0,
        per_head,
    )
    # An F that brings on the crash at a set date must not pass.
    century = np.arange(0, 100, 0.25)
    dates = np.concatenate([century, 1944 + century])  # the clock may start at either
    swing = np.ptp([F(t, [3000, 0.7]) for t in dates], axis=0)  # each rate's range
    yield gives(
        "The story has no dates. Take how far your rates swing with t alone", swing, [0, 0]
    )


@exercise("Grazing and my_peak", story=True)
def grazing(model: type, peak: float) -> str:
    """Asks for a solver class for reindeer that eat slow-growing lichen, and the herd's peak.

    The story leaves some choices open, so the right peak is that of the student's own
    model, run for a century from 29 reindeer and a full mat.
    """
    subclass(model, ODE_Euler_N)
    F = tried(rate_of(model), "F", shape=(2,))  # their F, which must give two rates
    follows(_grazing_story(F))
    times, (herd, _) = solution(F, start=[29, 1], tmax=100)
    peak_year = times[herd.argmax()]
    mistakes = {
        "That is the year of the peak.": peak_year,
        "That is the herd at the end.": herd[-1],
    }
    settles(peak, herd.max(), "my_peak", mistakes=mistakes, rtol=0.02)
    return f"Your herd peaks after {peak_year:.0f} years."
