"""Checks for lesson 13: whole squirrels.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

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


@exercise("founders_needed", given="np.log(risk)/np.log(b/a)")
def founders_needed(answer: Callable[..., float]) -> None:
    """Asks for the fewest founders N whose chance of dying out, (b/a)^N, is below `risk`.

    a and b are the rates of birth and death per head.
    """

    def exact(a: float, b: float, risk: float) -> float:
        """Solve (b/a)^N = risk for N, without rounding."""
        return math.log(risk) / math.log(b / a)

    expect_function(
        answer,
        lambda a, b, risk: math.ceil(exact(a, b, risk)),
        "founders_needed",
        arguments="a b risk",
        cases=[
            (1, 0.4, 0.01),
            (0.5, 0.4, 0.05),
            (3, 0.3, 0.2),
            (0.834, 0.4, 0.001),
            (2, 1.5, 0.3),
        ],
        mistakes={
            "Animals come whole: round up.": exact,
            "That is always one too few: it is the last number that is not enough.": (
                lambda a, b, risk: math.floor(exact(a, b, risk))
            ),
        },
    )


@exercise("which_event", given="np.cumsum(rates), u*sum(rates)")
def which_event(answer: Callable[..., int]) -> None:
    """Asks for the position of the rate that lies a share u along them, laid end to end.

    With u drawn at random, that picks each event in proportion to its rate. For example,
    rates of [1, 0, 3] give event 0 if u is below 0.25, and otherwise event 2.
    """

    def event(rates: list[float], u: float) -> Any:
        # The first event at which the running total passes a share u of the whole
        return np.searchsorted(np.cumsum(rates), u * sum(rates), side="right")

    # A note may be quoted if its rates are the first to fail. The simplest have none.
    rates_by_note = {
        "": [1, 0, 3],
        "there are more than two rates above zero": [4, 2, 5, 1],
        "some of the rates are zero": [0, 2, 5, 0, 1, 3],
        "two of the rates are equal": [0.1, 0.2, 0.1],
    }
    expect_function(
        answer,
        event,
        "which_event",
        arguments="rates u",
        cases=[
            Special(note, rates, u)
            for note, rates in rates_by_note.items()
            for u in (0.1, 0.3, 0.72, 0.99)
        ],
        mistakes={
            "Count the events from 0.": lambda rates, u: event(rates, u) + 1,
            "The line is not 1 long: multiply u by the total rate.": (
                lambda rates, u: np.argmax(np.cumsum(rates) > u)
            ),
        },
    )


@exercise("runs_needed", given="p*(1 - p), error**2")
def runs_needed(answer: Callable[..., float]) -> None:
    """Asks how many runs bring the standard error of a share p down to `error`."""
    expect_function(
        answer,
        lambda p, error: p * (1 - p) / error**2,
        "runs_needed",
        arguments="p error",
        cases=[(0.8, 0.01), (0.5, 0.002), (0.1, 0.005), (0.3, 0.03)],
        mistakes={"Square both sides first.": lambda p, error: p * (1 - p) / error},
        whole=True,
    )


def _row_of_visit(jumps: Any) -> int:
    """Find the last jump that adds one infected grey, and does nothing else."""
    rows = np.flatnonzero((jumps == [0, 1, 0, 0, 0]).all(axis=1))
    if rows.size:
        return rows[-1]
    changes = [
        f"{name} by {change:+g}"
        for name, change in zip(Squirrelpox().variables, jumps[-1], strict=True)
        if change != 0
    ]
    raise NotYet(
        f"Your last jump changes {' and '.join(changes) or 'nothing'}. A visitor adds one "
        "infected grey, and takes nobody away. The order is SG, IG, RG, SR, IR."
    )


@exercise("my_rates and my_jumps")
def visitors(rates: Callable[..., Any], jumps: Any) -> None:
    """Asks for an eleventh event in the wood: an infected grey walks in, twice a year.

    `rates(V)` lists the eleven events' rates. `jumps` has a row for each event, with its
    change to (SG, IG, RG, SR, IR). The new event may go anywhere, if it has the same place
    in both. The other ten are not tested one by one: at three states, their rates times
    their jumps must add up to lesson 11's equations.
    """
    visits_a_year = 2
    jumps = numbers(jumps, "my_jumps", shape=(11, 5))
    visit = _row_of_visit(jumps)
    states = np.array([[0.0, 0, 0, 60, 0], [11, 3, 7, 40, 2], [2, 5, 30, 9, 1]])
    # A row for each state, and a column for each event. Their function may alter its V.
    found = np.array([numbers(rates(V.copy()), "my_rates", shape=(11,)) for V in states])
    # An event whose rate is 2 in every state is presumably meant for the visitors.
    at_that_rate = np.flatnonzero((found == visits_a_year).all(axis=0))
    if at_that_rate.size > 0 and visit not in at_that_rate:
        raise NotYet(
            f"The visitors' rate is at position {at_that_rate[0]}, and their jump is in row "
            f"{visit}. The two must be in the same order."
        )
    expect_function(
        lambda V: rates(V)[visit],
        lambda V: visits_a_year,
        "new rate",
        arguments="V(SG,IG,RG,SR,IR)",
        cases=[(V,) for V in states],
        mistakes={
            "That is the time between visits; a rate is visits per year.": (
                lambda V: 1 / visits_a_year
            )
        },
    )
    other_rates = np.delete(found, visit, axis=1)
    other_jumps = np.delete(jumps, visit, axis=0)
    net_drift = other_rates @ other_jumps  # the mean dV/dt that they cause, at each state
    if not np.allclose(net_drift, [Squirrelpox()(0, V) for V in states]):
        raise NotYet("The other ten events no longer add up to lesson 11's equations.")


@exercise("my_squirrels", given="without_greys*changes, without_greys*(changes - 0.5)**2")
def safe_size(answer: float) -> None:
    """Asks how many squirrels make a season's expected gain three standard deviations.

    With n of them the expected gain is n * mean, and its standard deviation is
    sqrt(n * variance). The first is three times the second at n = 135.
    """
    mean, variance = 0.5, 3.75  # of one squirrel's change, in a wood with no greys

    def needed(deviations: float, mean: float, variance: float) -> float:
        return deviations**2 * variance / mean**2

    right = needed(3, mean, variance)
    mistakes = {
        "That is the square root of the number.": right**0.5,
        "That is for two standard deviations.": needed(2, mean, variance),
        "That is for one standard deviation.": needed(1, mean, variance),
        "That squares the spread and the mean, but not the 3.": right / 3,
        # The lesson's table of chances has a row for a wood with greys, and then one without.
        "That is for the wood with greys. Use the second row.": (
            needed(3, mean=0.05, variance=1.7475)
        ),
        "That measures the spread from zero, and not from the expectation.": (
            needed(3, mean, variance + mean**2)
        ),
    }
    otherwise = ""
    n = numbers(answer, "my_squirrels")
    if n > 0:
        deviations = mean * np.sqrt(n / variance)
        otherwise = (
            f"With so many, the expected gain is {deviations:.3g} standard deviations."
        )
    expect(
        answer, right, "my_squirrels", mistakes=mistakes, otherwise=otherwise, whole=True
    )


# The island's rates, per head per year
_LITTERS = 0.5
_ADULT_DEATH = 0.4
_YOUNG_DEATH = 1.2
_GROWING_UP = 1

# Each event's jump in (young, adults), and its rate per youngster and per adult
_EVENTS: dict[str, tuple[list[int], list[float]]] = {
    "a litter of three is born": ([3, 0], [0, _LITTERS]),
    "a youngster dies": ([-1, 0], [_YOUNG_DEATH, 0]),
    "a youngster grows up": ([-1, 1], [_GROWING_UP, 0]),
    "an adult dies": ([0, -1], [0, _ADULT_DEATH]),
}


def _island_story(F: Callable[..., Any], jumps: Any) -> Iterator[Fault]:
    """Try the rates F(V) of these jumps, which may be in any order, or split into parts."""
    for event, (jump, per_head) in _EVENTS.items():
        rows = (jumps == jump).all(axis=1)
        if not rows.any():
            yield f"None of your jumps is what happens to (young, adults) when {event}."
        for V in ([10, 4], [0, 7], [3, 0]):
            yield gives(
                f"With {V[0]} young and {V[1]} adults, take the rate at which {event}",
                F(V)[rows].sum(),
                np.dot(per_head, V),
            )
    known = [jump for jump, _ in _EVENTS.values()]
    for jump, rate in zip(jumps.tolist(), F([10, 4]), strict=True):
        if rate != 0 and jump not in known:
            yield f"Nothing in the story makes the jump {show(jump)}."


def _adult_line_dies() -> float:
    """The chance that one adult's family dies out.

    For her and for a youngster, it is the mean, over what may happen to her next, of the
    chance that every line then left dies out. Those two equations are iterated from zero.
    """
    young = adult = 0.0
    for _ in range(500):
        young, adult = (
            (_YOUNG_DEATH + _GROWING_UP * adult) / (_YOUNG_DEATH + _GROWING_UP),
            (_ADULT_DEATH + _LITTERS * adult * young**3) / (_ADULT_DEATH + _LITTERS),
        )
    return adult


@exercise("island_rates, island_jumps and my_chance", story=True)
def release(rates: Callable[..., Any], jumps: Any, chance: float) -> str:
    """Asks for the events among young and adults, and the chance that two adults' line ends.

    The student finds that by simulation, so it need only be within 0.03.
    """
    leeway = 0.03
    refuse_blanks(jumps)  # before len(), which would fail on a bare ...
    jumps = numbers(jumps, "island_jumps", shape=(len(jumps), 2))
    F = tried(rates, "island_rates, one for each jump,", shape=(len(jumps),))
    follows(_island_story(F, jumps))
    for_one = _adult_line_dies()
    right = for_one**2
    exact_mistakes = {
        "That is the chance of success.": 1 - right,
        "That is for one adult.": for_one,
    }
    # A simulation only comes near to a mistake's value, so the answer stands in for it.
    mistakes = {}
    if chance is not ...:
        found = numbers(chance, "my_chance")
        for why, value in exact_mistakes.items():
            if abs(found - value) < leeway:
                mistakes[why] = found
    settles(chance, right, "my_chance", mistakes=mistakes, rtol=leeway / right)
    return f"Exactly, it is {right:.3f}."
