"""Checks for lesson 13: whole squirrels."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from coursework.models import Squirrelpox

from ..tutor import (
    NotYet,
    Special,
    exercise,
    expect,
    expect_function,
    numbers,
    refuse_blanks,
    show,
)
from ..tutor.stories import Fault, follows, gives, settles, tried
from .retired.lesson13 import season as season


@exercise("founders_needed", "np.log(risk)/np.log(b/a)")
def founders_needed(answer: Callable[..., float]) -> None:
    def exact(a: float, b: float, risk: float) -> float:
        return math.log(risk) / math.log(b / a)

    expect_function(
        answer,
        lambda *x: math.ceil(exact(*x)),
        "founders_needed",
        "a b risk",
        [
            (1, 0.4, 0.01),
            (0.5, 0.4, 0.05),
            (3, 0.3, 0.2),
            (0.834, 0.4, 0.001),
            (2, 1.5, 0.3),
        ],
        {
            "Animals come whole: round up.": exact,
            "That is always one too few: it is the last number that is not enough.": lambda *x: (
                math.floor(exact(*x))
            ),
        },
    )


@exercise("which_event", "np.cumsum(rates), u*sum(rates)")
def which_event(answer: Callable[..., int]) -> None:
    def event(rates: list[float], u: float) -> Any:
        return np.searchsorted(np.cumsum(rates), u * sum(rates), side="right")

    lines = {
        "": [1, 0, 3],
        "there are more than two rates above zero": [4, 2, 5, 1],
        "some of the rates are zero": [0, 2, 5, 0, 1, 3],
        "two of the rates are equal": [0.1, 0.2, 0.1],
    }
    expect_function(
        answer,
        event,
        "which_event",
        "rates u",
        [
            Special(note, rates, u)
            for note, rates in lines.items()
            for u in (0.1, 0.3, 0.72, 0.99)
        ],
        {
            "Count the events from 0.": lambda *x: event(*x) + 1,
            "The line is not 1 long: multiply u by the total rate.": (
                lambda rates, u: np.argmax(np.cumsum(rates) > u)
            ),
        },
    )


@exercise("runs_needed", "p*(1 - p), error**2")
def runs_needed(answer: Callable[..., float]) -> None:
    expect_function(
        answer,
        lambda p, error: p * (1 - p) / error**2,
        "runs_needed",
        "p error",
        [(0.8, 0.01), (0.5, 0.002), (0.1, 0.005), (0.3, 0.03)],
        {"Square both sides first.": lambda p, error: p * (1 - p) / error},
        whole=True,
    )


@exercise("my_rates and my_jumps")
def visitors(rates: Callable[..., Any], jumps: Any) -> None:
    jumps = numbers(jumps, "my_jumps", (11, 5))
    visits = np.flatnonzero((jumps == [0, 1, 0, 0, 0]).all(axis=1))
    if not visits.size:
        names = np.array(Squirrelpox().variables)[jumps[-1] != 0]
        changes = [
            f"{name} by {x:+g}"
            for name, x in zip(names, jumps[-1][jumps[-1] != 0], strict=True)
        ]
        raise NotYet(
            f"Your last jump changes {' and '.join(changes) or 'nothing'}. A visitor adds one "
            "infected grey, and takes nobody away. The order is SG, IG, RG, SR, IR."
        )
    new, states = (
        visits[-1],
        np.array([[0.0, 0, 0, 60, 0], [11, 3, 7, 40, 2], [2, 5, 30, 9, 1]]),
    )
    found = np.array([numbers(rates(V.copy()), "my_rates", (11,)) for V in states])
    if (twos := np.flatnonzero((found == 2).all(axis=0))).size and new not in twos:
        raise NotYet(
            f"The visitors' rate is at position {twos[0]}, and their jump is in row {new}. "
            "The two must be in the same order."
        )
    expect_function(
        lambda V: rates(V)[new],
        lambda V: 2,
        "new rate",
        "V(SG,IG,RG,SR,IR)",
        [(V,) for V in states],
        {"That is the time between visits; a rate is visits per year.": lambda V: 0.5},
    )
    old = np.delete(found, new, axis=1) @ np.delete(jumps, new, axis=0)
    if not np.allclose(old, [Squirrelpox()(0, V) for V in states]):
        raise NotYet("The other ten events no longer add up to lesson 11's equations.")


@exercise("my_squirrels", "without_greys*changes, without_greys*(changes - 0.5)**2")
def safe_size(answer: float) -> None:
    mistakes = {
        "That is the square root of the number.": 135**0.5,
        "That is for two standard deviations.": 60,
        "That is for one standard deviation.": 15,
        "That squares the spread and the mean, but not the 3.": 45,
        "That is for the wood with greys. Use the second row.": 9 * 1.7475 / 0.05**2,
        "That measures the spread from zero, and not from the expectation.": 144,
    }
    n = numbers(answer, "my_squirrels")
    otherwise = (
        "With so many, the expected gain is "
        f"{0.5 * np.sqrt(n / 3.75):.3g} standard deviations."
    )
    expect(
        answer, 135, "my_squirrels", mistakes, otherwise=otherwise * bool(n > 0), whole=True
    )


@exercise("island_rates, island_jumps and my_chance", story=True)
def release(rates: Callable[..., Any], jumps: Any, chance: float) -> str:
    refuse_blanks(jumps)
    jumps = numbers(jumps, "island_jumps", (len(jumps), 2))
    F = tried(rates, "island_rates, one for each jump,", (len(jumps),))
    events: dict[str, tuple[list[int], list[float]]] = {
        "a litter of three is born": ([3, 0], [0, 0.5]),
        "a youngster dies": ([-1, 0], [1.2, 0]),
        "a youngster grows up": ([-1, 1], [1, 0]),
        "an adult dies": ([0, -1], [0, 0.4]),
    }

    def story() -> Iterator[Fault]:
        for event, (jump, each) in events.items():
            if not (rows := (jumps == jump).all(axis=1)).any():
                yield f"None of your jumps is what happens to (young, adults) when {event}."
            for V in ([10, 4], [0, 7], [3, 0]):
                yield gives(
                    f"With {V[0]} young and {V[1]} adults, take the rate at which {event}",
                    F(V)[rows].sum(),
                    np.dot(each, V),
                )
        known = [jump for jump, _ in events.values()]
        for jump, rate in zip(jumps.tolist(), F([10, 4]), strict=True):
            yield f"Nothing in the story makes the jump {show(jump)}." * bool(
                rate and jump not in known
            )

    follows(story())
    young = adult = 0.0  # the chance that each one's family dies out
    for _ in range(500):
        young, adult = (1.2 + adult) / 2.2, (0.4 + 0.5 * adult * young**3) / 0.9
    mistakes = {
        "That is the chance of success.": 1 - adult**2,
        "That is for one adult.": adult,
    }
    near = {
        why: numbers(chance, "my_chance")
        for why, x in mistakes.items()
        if chance is not ... and abs(numbers(chance, "my_chance") - x) < 0.03
    }
    settles(chance, adult**2, "my_chance", near, rtol=0.03 / adult**2)
    return f"Exactly, it is {adult**2:.3f}."
