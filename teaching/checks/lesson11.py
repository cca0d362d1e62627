"""Checks for lesson 11: squirrelpox in one wood.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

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

# Three programs for one wood. In each, V is (SG, IG, RG, SR, IR).
_RIGHT = Squirrelpox()  # the lesson's `wood`
_SLIP = Squirrelpox(cR=1.65)  # the lesson's `suspect`, which has cG in place of cR
_SEALED = Squirrelpox(cG=1.56)  # 1.65, mistyped
_SG, _IG, _RG, _SR, _IR = range(5)


@exercise("invasion_rate", given="(aG - b)/KG*cR*KR, 1 - cR*KR/KG")
def invasion_rate(answer: Callable[..., float]) -> None:
    """Asks for the growth per head of a very few healthy greys among KR healthy reds.

    aG and b are the greys' rates of birth and death, and KG is their carrying capacity. A
    red counts as cR greys in crowding them. The lesson writes qG for (aG - b) / KG.
    """

    def rate(aG: float, b: float, KG: float, KR: float, cR: float) -> float:
        return (aG - b) * (1 - cR * KR / KG)

    expect_function(
        answer,
        rate,
        "invasion_rate",
        arguments="aG b KG KR cR",
        cases=[(2, 0.5, 100, 50, 0.4), (1.2, 0.4, 80, 60, 0.61), (1, 0.3, 20, 70, 1.5)],
        mistakes={
            "That is the birth rate: take off the deaths.": (
                lambda aG, b, *others: rate(aG, b, *others) + b
            ),
            "That has qG = aG / KG, where it is (aG - b) / KG.": lambda aG, b, KG, KR, cR: (
                aG * (1 - cR * KR / KG) - b
            ),
            "That is for an empty wood: the reds crowd them.": lambda aG, b, *_: aG - b,
            # 0.01 is qG for the lesson's own constants.
            "qG depends on aG, b and KG: write it out.": (
                lambda aG, b, KG, KR, cR: aG - b - 0.01 * cR * KR
            ),
        },
    )


@exercise(
    "crossing_time",
    given="(reds[i - 1] - threshold)/(reds[i - 1] - reds[i]), times[i] - times[i - 1]",
)
def crossing_time(answer: Callable[..., float]) -> None:
    """Asks when the reds first fall below a threshold, if straight lines join their counts.

    `reds` holds the count at each of `times`. In every case it starts above the threshold.
    """

    def first_index_below(reds: Any, threshold: float) -> Any:
        return np.argmax(reds < threshold)  # argmax finds the first True

    def crossing(times: Any, reds: Any, threshold: float) -> float:
        below = first_index_below(reds, threshold)
        # Read the time off the line between two points. np.interp needs the counts in
        # rising order, so the later point goes first.
        pair = [below, below - 1]
        return float(np.interp(threshold, reds[pair], times[pair]))

    # The rest are mistakes.
    def first_below(times: Any, reds: Any, threshold: float) -> float:
        return times[first_index_below(reds, threshold)]

    def last_above(times: Any, reds: Any, threshold: float) -> float:
        return times[first_index_below(reds, threshold) - 1]

    def position(times: Any, reds: Any, threshold: float) -> float:
        """The crossing as an index: 1.75 is three quarters of the way from point 1 to 2."""
        return crossing(np.arange(len(times)), reds, threshold)

    def share_added_as_time(times: Any, reds: Any, threshold: float) -> float:
        share_of_gap = position(times, reds, threshold) % 1
        return last_above(times, reds, threshold) + share_of_gap

    expect_function(
        answer,
        crossing,
        "crossing_time",
        arguments="times reds threshold",
        cases=[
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
        mistakes={
            "That is the first point below; the crossing is earlier.": first_below,
            "That is the last point above; the crossing is later.": last_above,
            "That is a position in the array. Turn it into a time.": position,
            "The share is a share of the time between the two points: multiply by that.": (
                share_added_as_time
            ),
        },
    )


@exercise("measured_rate", given="program(0, [0.001, 0, 0, 60, 0])[0]")
def measured_rate(answer: Callable[..., float]) -> None:
    """Asks for a function that measures how fast greys invade in any program for the wood.

    A program is a function (t, V) that gives the five rates. The student's function puts a
    thousandth of a healthy grey among 60 reds, and returns dSG/dt per grey.
    """

    def rate(program: Model, greys: float = 0.001, kind: int = _SG) -> float:
        """The defaults are right. `kind` is the place in V at which the greys are put."""
        V = np.zeros(5)
        V[_SR] = 60
        V[kind] = greys
        return program(0, V)[kind] / greys

    programs = {"wood": _RIGHT, "suspect": _SLIP, "a wood with aG = 2": Squirrelpox(aG=2)}
    expect_function(
        answer,
        rate,
        "measured_rate",
        arguments="program",
        # Labelled lets a reply call each program by its name.
        cases=[(Labelled(name, program),) for name, program in programs.items()],
        mistakes={
            "Divide by the number of greys, to make it per capita.": (
                lambda program: rate(program) / 1000  # dSG/dt for the thousandth of a grey
            ),
            "That is wood's rate, whichever program is passed in.": (
                lambda program: rate(_RIGHT)
            ),
            "That is suspect's rate, whichever program is passed in.": (
                lambda program: rate(_SLIP)
            ),
            "That is for one whole grey, which crowds itself. Use a thousandth.": (
                lambda program: rate(program, greys=1)
            ),
            "That is for an infected grey. The order is SG, IG, RG, SR, IR.": (
                lambda program: rate(program, kind=_IG)
            ),
        },
    )


def _with_extra(kind: int, extra: Callable[[Any], float]) -> Model:
    """Make a wrong program, by adding extra(V) to the right program's rate for V[kind]."""
    return lambda t, V: _RIGHT(t, V) + extra(V) * np.eye(5)[kind]


def _try_test(test: Callable[[Model], bool], program: Model) -> tuple[bool, list[Any]]:
    """Return whether a student's test accepts a program, and the states that it tried."""
    states = []

    def noted(t: float, V: Any) -> Any:
        states.append(np.array(V, dtype=float))
        return program(t, V)

    return truth(test(Labelled("program", noted)), "your looks_right"), states


def _why_missed(program: Model, states: list[Any], needs: str) -> str:
    """Say how a test that tried these states missed a slip, which `needs` some squirrels."""
    for V in states:
        differs = abs(program(0, V) - _RIGHT(0, V)) > 1e-13  # more than round-off
        if differs.any():
            name = _RIGHT.variables[int(np.argmax(differs))]
            return (
                f"At V = {show(V)}, which you try, its "
                f"d{name}/dt is wrong, and your test lets that by."
            )
    return f"That slip shows only with {needs} in the wood, and you try no such state."


@exercise("looks_right")
def looks_right(answer: Callable[[Model], bool]) -> None:
    """Asks for a test that accepts the right program, and rejects three that have a slip.

    `answer(program)` returns True to accept. It may not compare the program with `wood`,
    the lesson's right one, so it is refused if its own body uses that name.
    """
    code = getattr(answer, "__code__", None)
    names_used = getattr(code, "co_names", ())  # its globals and attributes
    if "wood" in names_used:
        raise NotYet(
            "Your test uses wood. Test the program passed in, on facts from a pencil."
        )
    accepted, _ = _try_test(answer, _RIGHT)
    # If it fails, look in the student's code for a comparison that is too exact, or for
    # the one that decides the verdict.
    require(
        accepted, "You reject the right program.", kinds=[edits.tolerances, edits.verdicts]
    )
    # Each is a slip, the squirrels that must be present for it to show, and its program.
    slips: list[tuple[str, str, Model]] = [
        ("cG in place of cR", "both species", _SLIP),
        (
            "IG - IR in the equation for SG",
            "susceptible greys and infected reds",
            # Turning -beta IR SG into +beta IR SG adds twice that term.
            _with_extra(_SG, lambda V: 2 * _RIGHT.beta * V[_IR] * V[_SG]),
        ),
        (
            "greys that recover but never reach RG",
            "infected greys",
            _with_extra(_RG, lambda V: -_RIGHT.gamma * V[_IG]),
        ),
    ]
    for slip, needs, program in slips:
        accepted, states = _try_test(answer, program)
        if accepted:
            why = _why_missed(program, states, needs)
            raise NotYet(f"You accept a program with {slip}. {why}")


def sealed(t: float, V: Any) -> Any:
    """The wood's five rates, from a program with one constant mistyped."""
    return _SEALED(t, V)


@exercise("my_name and my_value")
def mistyped(name: str, value: float) -> None:
    """Asks which constant is mistyped in `sealed`, and as what. It is cG, as 1.56.

    Any other name is answered with a state at which that change differs from `sealed`.
    """
    constants = ["b", "beta", "alpha", "gamma", "aR", "aG", "KR", "KG", "cR", "cG"]
    name = name.replace("_", "").strip() if isinstance(name, str) else ""
    if name not in constants:
        raise NotYet(f"my_name should be one of {', '.join(constants)}, in quotes.")
    # The right program, with the one change that the student suggests
    theirs = Squirrelpox(**{name: float(numbers(value, "my_value"))})
    if name == "cG":
        mistakes = {
            "That is the right value. What does the sealed program use?": _RIGHT.cG,
            "That is qR times it.": 0.0156,  # qR = (aR - b) / KR = 0.01
        }
        expect(value, _SEALED.cG, "my_value", mistakes=mistakes)
        return
    # The name is wrong. Find a state (SG, IG, RG, SR, IR) that shows it.
    simplest_first = [
        [40, 0, 0, 0, 0],
        [0, 0, 0, 30, 0],
        [9, 3, 7, 0, 0],
        [0, 0, 0, 40, 2],
        [20, 0, 0, 30, 0],
    ]
    for V in np.array(simplest_first, dtype=float):
        their_rates, sealed_rates = theirs(0, V), _SEALED(0, V)
        differs = ~np.isclose(their_rates, sealed_rates)
        if differs.any():
            i = int(np.argmax(differs))  # the first rate that differs
            raise NotYet(
                f"With that change, d{_RIGHT.variables[i]}/dt at V = {show(V)} would be "
                f"{their_rates[i]:.4g}, and the sealed program gives {sealed_rates[i]:.4g}."
            )


def _vaccine_story(F: Callable[..., Any]) -> Iterator[Fault]:
    """Try the student's rates F(t, V), where V is (SG, IG, RG, SR, IR, VR).

    VR is the vaccinated reds. They cannot be infected, but breed, crowd and die like other
    reds, so the five-class program _RIGHT supplies most of what is wanted.
    """
    vaccinating = 2  # per susceptible red per year
    waning = 0.5  # per year, since protection lasts two years on average
    leaving = _RIGHT.b + waning  # the vaccinated die, or become susceptible again
    yield gives(
        "With no reds, 11, 3 and 7 greys do as they did",
        F(0, [11, 3, 7, 0, 0, 0]),
        [*_RIGHT(0, [11, 3, 7, 0, 0]), 0],
    )
    yield gives(
        "Of 30 susceptible reds, each is vaccinated at a rate of 2 a year. Take dVR/dt",
        F(0, [0, 0, 0, 30, 0, 0])[-1],
        vaccinating * 30,
    )
    yield gives(
        "30 vaccinated reds die naturally and lose their protection, "
        "and their young are not vaccinated. Take dVR/dt",
        F(0, [0, 0, 0, 0, 0, 30])[-1],
        -leaving * 30,
    )
    for SG, SR, VR in [(0, 30, 0), (0, 0, 30), (20, 10, 15)]:
        V = [SG, 0, 0, SR, 0, VR]
        no_vaccine = _RIGHT(0, [SG, 0, 0, SR + VR, 0])
        at = f"At V = {show(V)}"
        claim = (
            f"{at} there is no virus, and vaccinated reds breed, crowd and "
            "die like others. Add up the reds' three rates"
        )
        yield gives(claim, F(0, V)[_SR:].sum(), no_vaccine[_SR])
        claim = f"{at} the greys are crowded by every red. Take dSG/dt"
        yield gives(claim, F(0, V)[_SG], no_vaccine[_SG])
    yield gives(
        "Infected greys cannot infect 30 vaccinated reds. Take dIR/dt and dVR/dt",
        F(0, [0, 5, 0, 0, 0, 30])[_IR:],
        [0, -leaving * 30],
    )

    # Start from the rates with every healthy red susceptible, and allow for the vaccine.
    V = [11, 3, 7, 25, 2, 15]
    SG, IG, RG, SR, IR, VR = V
    dSG, dIG, dRG, dSR, dIR = _RIGHT(0, [SG, IG, RG, SR + VR, IR])
    spared = _RIGHT.beta * (IG + IR) * VR  # infections a year that the vaccine prevents
    dVR = vaccinating * SR - leaving * VR
    # That dSR is for SR + VR together, so VR's part is taken out of it.
    wanted = [dSG, dIG, dRG, dSR + spared - dVR, dIR - spared, dVR]
    yield gives(f"At V = {show(V)}, put every flow together", F(0, V), wanted, floor=0.05)


@exercise("with_vaccine and my_years", story=True)
def vaccine(model: Callable[..., Any], years: float) -> None:
    """Asks for the wood's rates with a sixth class, vaccinated reds, and how long reds last.

    That is the years until there is less than one, after two infected greys reach 60 reds.
    """
    F = tried(model, "with_vaccine", shape=(6,))
    follows(_vaccine_story(F))
    times, run = solution(F, start=[0, 2, 0, 60, 0, 0], tmax=20)
    SR, IR, VR = run[_SR:]

    def when_gone(reds: Any) -> float:
        return times[np.argmax(reds < 1)]

    mistakes = {
        "That counts only the unvaccinated reds.": when_gone(SR + IR),
        "That is with no vaccine.": 6.568,
    }
    settles(years, when_gone(SR + IR + VR), "my_years", mistakes=mistakes, rtol=0.02)
