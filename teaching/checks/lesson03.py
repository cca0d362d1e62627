"""Checks for lesson 03: predators and prey."""

from collections.abc import Callable, Iterator

import numpy as np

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
    expect_function(
        answer,
        lambda t: (np.sin(t), np.cos(t)),
        "spring_exact",
        "t",
        [(0,), (1,), (4,), (2.5,)],
        {
            "Which of the two starts at zero?": lambda t: (np.cos(t), np.sin(t)),
            "u should rise at first, since v starts positive.": (
                lambda t: (-np.sin(t), np.cos(t))
            ),
        },
        entries="uv",
    )


def expect_lotka_volterra(answer: type) -> None:
    """Require the scaled equations, whichever solver the class inherits from."""
    expect_function(
        rate_of(answer, "K"),
        lambda t, V, K: (V[0] * (1 - V[1]), K * V[1] * (V[0] - 1)),
        "F",
        "t V(N,P) K",
        [
            (0, np.array([2, 0.5]), 0.2),
            (1, np.array([0.3, 3]), 1),
            (2, np.array([0.25, 0.4]), 3),
        ],
        {
            "Your predators thrive when prey are scarce: check the sign.": (
                lambda t, V, K: (V[0] * (1 - V[1]), K * V[1] * (1 - V[0]))
            ),
        },
        entries=["dN/dt", "dP/dt"],
    )
    if not np.any(started(answer, [1, 1], 0, 0.1, K=1).F(0, np.array([2.0, 3.0]))):
        raise NotYet(
            "F reads self.V. Unpack the V passed in: a solver may ask about any state."
        )


@exercise("set_K and F", "N*(1 - P), self.K*P*(N - 1)")
def lotka_volterra(answer: type) -> None:
    subclass(answer, ODE_Euler_N)
    expect_lotka_volterra(answer)


@exercise("fished_averages", "(d + E)/c, (a - E)/b")
def fishing(answer: Callable[..., tuple[float, float]]) -> None:
    expect_function(
        answer,
        lambda a, b, c, d, E: ((d + E) / c, (a - E) / b),
        "fished_averages",
        "a b c d E",
        [(1, 0.1, 0.02, 0.5, 0.2), (0.5, 1e-4, 1e-7, 0.1, 0.3), (2, 3, 5, 7, 0.6)],
        {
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


@exercise("conserved", "c*N - d*np.log(N), b*P - a*np.log(P)")
def conserved(answer: Callable[..., float]) -> None:
    H = tried(answer, "conserved", ())

    def faults() -> Iterator[Fault]:
        for N, P, a, b, c, d in [
            (30, 4, 0.5, 0.02, 0.03, 0.8),
            (2, 5, 1.5, 0.7, 0.2, 0.9),
            (9, 0.6, 0.3, 1.1, 0.4, 2),
        ]:
            h, rates = 1e-3, (a - b * P, c * N - d)  # per head
            prey, predators = (
                (
                    H(N * (1 + h * i), P * (1 + h * j), a, b, c, d)
                    - H(N * (1 - h * i), P * (1 - h * j), a, b, c, d)
                )
                / (2 * h)
                for i, j in np.diag(rates)
            )
            at = f"At N = {N}, P = {P}, with a, b, c, d = {show((a, b, c, d))},"
            if not (prey or predators):
                yield f"{at} your quantity depends on neither N nor P, so it tells us nothing."
            elif not abs(prey + predators) <= 0.01 * abs(prey):
                yield (
                    f"{at} the prey's growth changes your quantity by {prey:.3g} a year, and "
                    f"the predators' by {predators:.3g}. The two should cancel."
                )

    fault = next(faults(), "")
    require(not fault, fault)


@exercise("my_K, my_start and my_tmax")
def rescaling(K: float, start: list[float], tmax: float) -> None:
    expect_scaled((K, start, tmax), (2.5, 0.05, 0.0004, 0.6), (3000, 12), 4)


@exercise("Grazing and my_peak", story=True)
def grazing(model: type, peak: float) -> str:
    subclass(model, ODE_Euler_N)
    F = tried(rate_of(model), "F", (2,))

    def story() -> Iterator[Fault]:
        yield gives(
            "With no reindeer, a full mat of lichen stays as it is", F(0, [0, 1]), [0, 0]
        )
        yield gives(
            "With no reindeer, a thousandth of the mat regrows at 5% a year",
            F(0, [0, 1e-3])[1],
            5e-5,
        )
        half = F(0, [0, 0.5])[1]
        yield obeys(
            "With no reindeer, half of the mat should regrow, at up to 5% a year",
            0 < half <= 0.025,
            half,
        )
        yield gives(
            "With no lichen there is none to eat, and none to regrow from",
            F(0, [2000, 0])[1],
            0,
        )
        for N, L in [(1000, 1), (4000, 0.5)]:
            claim = f"Take just what {N:,} reindeer eat in a year from a mat of {L}"
            yield gives(claim, F(0, [0, L])[1] - F(0, [N, L])[1], 1e-5 * N * L)
        for N in (29, 3000):
            yield gives(
                f"On a full mat, {N:,} reindeer gain 0.3 a head each year",
                F(0, [N, 1])[0],
                0.3 * N,
            )
            yield gives(
                f"With no lichen, {N:,} reindeer lose 0.5 a head each year",
                F(0, [N, 0])[0],
                -0.5 * N,
            )
        each = np.array([F(0, [1000, L])[0] / 1000 for L in np.linspace(0, 1, 9)])
        yield obeys(
            "From no lichen to a full mat, the rate per head should keep rising",
            np.diff(each).min() > 0,
            each,
        )
        dates = np.add.outer([0, 1944], np.arange(0, 100, 0.25)).ravel()
        swing = np.ptp([F(t, [3000, 0.7]) for t in dates], axis=0)
        yield gives(
            "The story has no dates. Take how far your rates swing with t alone",
            swing,
            [0, 0],
        )

    follows(story())
    times, (herd, _) = solution(F, [29, 1], 100)
    mistakes = {
        "That is the year of the peak.": times[herd.argmax()],
        "That is the herd at the end.": herd[-1],
    }
    settles(peak, herd.max(), "my_peak", mistakes, rtol=0.02)
    return f"Your herd peaks after {times[herd.argmax()]:.0f} years."
