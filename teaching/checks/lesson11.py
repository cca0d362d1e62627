"""Checks for lesson 11: squirrelpox in one wood."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from coursework.models import Model, Squirrelpox

from ..tutor import (
    Labelled,
    NotYet,
    Special,
    edits,
    exercise,
    expect,
    expect_function,
    numbers,
    require,
    show,
    truth,
)
from ..tutor.stories import Fault, follows, gives, settles, solution, tried
from .retired.lesson11 import mended as mended

_RIGHT, _SLIP = Squirrelpox(), Squirrelpox(cR=1.65)
_SEALED = Squirrelpox(cG=1.56)


@exercise("invasion_rate", "(aG - b)/KG*cR*KR, 1 - cR*KR/KG")
def invasion_rate(answer: Callable[..., float]) -> None:
    def rate(aG: float, b: float, KG: float, KR: float, cR: float) -> float:
        return (aG - b) * (1 - cR * KR / KG)

    expect_function(
        answer,
        rate,
        "invasion_rate",
        "aG b KG KR cR",
        [(2, 0.5, 100, 50, 0.4), (1.2, 0.4, 80, 60, 0.61), (1, 0.3, 20, 70, 1.5)],
        {
            "That is the birth rate: take off the deaths.": lambda *x: rate(*x) + x[1],
            "That has qG = aG / KG, where it is (aG - b) / KG.": lambda aG, b, KG, KR, cR: (
                aG * (1 - cR * KR / KG) - b
            ),
            "That is for an empty wood: the reds crowd them.": lambda aG, b, *_: aG - b,
            "qG depends on aG, b and KG: write it out.": (
                lambda aG, b, KG, KR, cR: aG - b - 0.01 * cR * KR
            ),
        },
    )


@exercise(
    "crossing_time",
    "(reds[i - 1] - threshold)/(reds[i - 1] - reds[i]), times[i] - times[i - 1]",
)
def crossing_time(answer: Callable[..., float]) -> None:
    def first_below(times: Any, reds: Any, threshold: float) -> float:
        return times[np.argmax(reds < threshold)]

    def crossing(times: Any, reds: Any, threshold: float) -> float:
        i = np.argmax(reds < threshold)
        return float(np.interp(threshold, reds[[i, i - 1]], times[[i, i - 1]]))

    expect_function(
        answer,
        crossing,
        "crossing_time",
        "times reds threshold",
        [
            (np.array([0, 0.5, 1]), np.array([9, 4, 0.0]), 1),
            Special(
                "the times are unevenly spaced, the threshold is not 1, and the reds recover",
                np.array([0, 2, 5, 6.0]),
                np.array([8, 3, 0.5, 4]),
                2,
            ),
            (np.array([1, 1.2, 1.6, 3, 4]), np.array([30, 35, 21, 12, 2.0]), 15),
            (np.array([0, 4, 7, 9, 12.0]), np.array([6, 1, 8, 7, 0.5]), 5),
        ],
        {
            "That is the first point below; the crossing is earlier.": first_below,
            "That is the last point above; the crossing is later.": (
                lambda t, reds, x: first_below(np.roll(t, 1), reds, x)
            ),
            "That is a position in the array. Turn it into a time.": (
                lambda t, reds, x: crossing(np.arange(len(t)), reds, x)
            ),
            "The share is a share of the time between the two points: multiply by that.": (
                lambda t, reds, x: (
                    first_below(np.roll(t, 1), reds, x)
                    + crossing(np.arange(len(t)), reds, x) % 1
                )
            ),
        },
    )


@exercise("measured_rate", "program(0, [0.001, 0, 0, 60, 0])[0]")
def measured_rate(answer: Callable[..., float]) -> None:
    def rate(program: Model, greys: float = 0.001, place: int = 0) -> float:
        return (
            program(0, np.array([0, 0, 0, 60, 0]) + greys * np.eye(5)[place])[place] / greys
        )

    programs = {"wood": _RIGHT, "suspect": _SLIP, "a wood with aG = 2": Squirrelpox(aG=2)}
    expect_function(
        answer,
        rate,
        "measured_rate",
        "program",
        [(Labelled(name, program),) for name, program in programs.items()],
        {
            "Divide by the number of greys, to make it per capita.": lambda p: (
                rate(p) / 1000
            ),
            "That is wood's rate, whichever program is passed in.": lambda p: rate(_RIGHT),
            "That is suspect's rate, whichever program is passed in.": lambda p: rate(
                _SLIP
            ),
            "That is for one whole grey, which crowds itself. Use a thousandth.": lambda p: (
                rate(p, 1)
            ),
            "That is for an infected grey. The order is SG, IG, RG, SR, IR.": lambda p: (
                rate(p, place=1)
            ),
        },
    )


@exercise("looks_right")
def looks_right(answer: Callable[[Model], bool]) -> None:
    def with_extra(position: int, extra: Callable[[Any], float]) -> Model:
        return lambda t, V: _RIGHT(t, V) + extra(V) * np.eye(5)[position]

    calls: list[Any] = []

    def verdict(program: Model) -> bool:
        def noted(t: float, V: Any) -> Any:
            calls.append(np.array(V, dtype=float))
            return program(t, V)

        calls.clear()
        return truth(answer(Labelled("program", noted)), "your looks_right")

    if "wood" in getattr(getattr(answer, "__code__", None), "co_names", ()):
        raise NotYet(
            "Your test uses wood. Test the program passed in, on facts from a pencil."
        )
    require(
        verdict(_RIGHT), "You reject the right program.", [edits.tolerances, edits.verdicts]
    )
    slips: list[tuple[str, str, Model]] = [
        ("cG in place of cR", "both species", _SLIP),
        (
            "IG - IR in the equation for SG",
            "susceptible greys and infected reds",
            with_extra(0, lambda V: 2 * 0.7 * V[4] * V[0]),
        ),
        (
            "greys that recover but never reach RG",
            "infected greys",
            with_extra(2, lambda V: -13 * V[1]),
        ),
    ]
    for slip, needs, program in slips:
        if not verdict(program):
            continue
        accepted = f"You accept a program with {slip}."
        for V in calls:
            if (differs := abs(program(0, V) - _RIGHT(0, V)) > 1e-13).any():
                name = _RIGHT.variables[int(np.argmax(differs))]
                raise NotYet(
                    f"{accepted} At V = {show(V)}, which you try, its "
                    f"d{name}/dt is wrong, and your test lets that by."
                )
        raise NotYet(
            f"{accepted} That slip shows only with {needs} in the wood, and you try no such state."
        )


def sealed(t: float, V: Any) -> Any:
    """The wood's five rates, from a program with one constant mistyped."""
    return _SEALED(t, V)


@exercise("my_name and my_value")
def mistyped(name: str, value: float) -> None:
    constants = ["b", "beta", "alpha", "gamma", "aR", "aG", "KR", "KG", "cR", "cG"]
    if (
        not isinstance(name, str)
        or (name := name.replace("_", "").strip()) not in constants
    ):
        raise NotYet(f"my_name should be one of {', '.join(constants)}, in quotes.")
    theirs = Squirrelpox(**{name: float(numbers(value, "my_value"))})
    if name == "cG":
        mistakes = {
            "That is the right value. What does the sealed program use?": 1.65,
            "That is qR times it.": 0.0156,
        }
        return expect(value, _SEALED.cG, "my_value", mistakes)
    for V in np.array(
        [
            [40.0, 0, 0, 0, 0],
            [0, 0, 0, 30, 0],
            [9, 3, 7, 0, 0],
            [0, 0, 0, 40, 2],
            [20, 0, 0, 30, 0],
        ]
    ):
        if (apart := ~np.isclose(theirs(0, V), _SEALED(0, V))).any():
            i = int(np.argmax(apart))
            raise NotYet(
                f"With that change, d{_RIGHT.variables[i]}/dt at V = {show(V)} would be "
                f"{theirs(0, V)[i]:.4g}, and the sealed program gives {_SEALED(0, V)[i]:.4g}."
            )


@exercise("with_vaccine and my_years", story=True)
def vaccine(model: Callable[..., Any], years: float) -> None:
    F = tried(model, "with_vaccine", (6,))

    def story() -> Iterator[Fault]:
        yield gives(
            "With no reds, 11, 3 and 7 greys do as they did",
            F(0, [11, 3, 7, 0, 0, 0]),
            [*_RIGHT(0, [11, 3, 7, 0, 0]), 0],
        )
        yield gives(
            "Of 30 susceptible reds, each is vaccinated at a rate of 2 a year. Take dVR/dt",
            F(0, [0, 0, 0, 30, 0, 0])[5],
            60,
        )
        yield gives(
            "30 vaccinated reds die naturally and lose their protection, "
            "and their young are not vaccinated. Take dVR/dt",
            F(0, [0, 0, 0, 0, 0, 30])[5],
            -27,
        )
        for V in ([0, 0, 0, 30, 0, 0], [0, 0, 0, 0, 0, 30], [20, 0, 0, 10, 0, 15]):
            plain, at = _RIGHT(0, [V[0], 0, 0, V[3] + V[5], 0]), f"At V = {show(V)}"
            claim = (
                f"{at} there is no virus, and vaccinated reds breed, crowd and "
                "die like others. Add up the reds' three rates"
            )
            yield gives(claim, F(0, V)[3:].sum(), plain[3])
            yield gives(
                f"{at} the greys are crowded by every red. Take dSG/dt",
                F(0, V)[0],
                plain[0],
            )
        yield gives(
            "Infected greys cannot infect 30 vaccinated reds. Take dIR/dt and dVR/dt",
            F(0, [0, 5, 0, 0, 0, 30])[4:],
            [0, -27],
        )
        V = [11, 3, 7, 25, 2, 15]
        pooled, spared = _RIGHT(0, [11, 3, 7, 40, 2]), 0.7 * 5 * 15
        wanted = [*pooled[:3], pooled[3] + spared - 36.5, pooled[4] - spared, 36.5]
        yield gives(f"At V = {show(V)}, put every flow together", F(0, V), wanted, 0.05)

    follows(story())
    times, run = solution(F, [0, 2, 0, 60, 0, 0], 20)
    mistakes = {
        "That counts only the unvaccinated reds.": times[
            np.argmax(run[3:5].sum(axis=0) < 1)
        ],
        "That is with no vaccine.": 6.568,
    }
    settles(
        years, times[np.argmax(run[3:].sum(axis=0) < 1)], "my_years", mistakes, rtol=0.02
    )
