"""Checks for lesson 08: matrix models.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from coursework.analysis.leslie import Leslie
from coursework.analysis.markov import stationary_distribution

from ..tutor import (
    SLACK,
    NotYet,
    Special,
    exercise,
    expect,
    expect_function,
    nearer,
    numbers,
    show,
)
from ..tutor.stories import follows, gives, settles
from .retired.lesson08 import daughters as daughters

# A square's chance of going from one state (the column) to another (the row) in a year
_RED, _GREY, _BOTH, _NEITHER = range(4)
_T = np.array(
    [
        [0.8797, 0.0382, 0.0527, 0.0008],
        [0.0212, 0.8002, 0.0041, 0.0143],
        [0.0981, 0.0273, 0.8802, 0.0527],
        [0.0010, 0.1343, 0.0630, 0.9322],
    ]
)
_HERD = Leslie(fecundity=[0, 0.7, 1.6, 2.5, 1.8], survival=[0.35, 0.6, 0.75, 0.7])


@exercise("my_chance")
def two_years(answer: float) -> None:
    """Asks for the chance that a square of reds holds only greys two years on.

    It is an entry of T @ T.
    """
    T2 = _T @ _T
    turns_grey, stays_red, stays_grey = _T[_GREY, _RED], _T[_RED, _RED], _T[_GREY, _GREY]
    direct_routes = _T[_GREY, :_BOTH] @ _T[:_BOTH, _RED]  # by way of red or grey alone
    mistakes = {
        "That is from grey to red. The column is where a square starts.": T2[_RED, _GREY],
        "T * T and T**2 square each entry. The matrix product is T @ T.": turns_grey**2,
        "That is after one year.": turns_grey,
        "It could also pass through 'both' or 'neither'.": direct_routes,
        "That is red to grey in the first year, and staying. There are other routes.": (
            turns_grey * stays_grey
        ),
        "That is staying red, and then turning grey. There are other routes.": (
            stays_red * turns_grey
        ),
        "Two years do not double the chance. Follow each route.": 2 * turns_grey,
        "That is the chance of ending as reds only.": T2[_RED, _RED],
        "That is the chance of ending as both.": T2[_BOTH, _RED],
        "That is the chance of ending as neither.": T2[_NEITHER, _RED],
    }
    expect(answer, T2[_GREY, _RED], "my_chance", mistakes=mistakes)


@exercise(
    "steady_state",
    given="np.argmin(abs(values - 1)), vectors[:, place], sum(vectors[:, place])",
)
def steady_state(answer: Callable[..., Any]) -> None:
    """Asks for the steady state of any transition matrix.

    It is the eigenvector whose eigenvalue is 1, scaled so that its entries add up to 1. Each
    column of T holds the chances of going from one state to each of the others, or staying.
    """

    def eigenvectors(T: Any) -> tuple[Any, Any]:
        """The eigenvectors as columns, and the place of the one whose eigenvalue is 1."""
        values, vectors = np.linalg.eig(T)
        return vectors.real, np.argmin(abs(values - 1))

    def not_scaled(T: Any) -> Any:
        """As np.linalg.eig gives it, with a length of 1."""
        vectors, place = eigenvectors(T)
        return vectors[:, place]

    def from_a_row(T: Any) -> Any:
        vectors, place = eigenvectors(T)
        return vectors[place] / vectors[place].sum()

    def from_the_first(T: Any) -> Any:
        vectors, _ = eigenvectors(T)
        return vectors[:, 0] / vectors[:, 0].sum()

    expect_function(
        answer,
        stationary_distribution,  # the right function
        "steady_state",
        arguments="T",
        cases=[
            (np.array([[0.5, 0.25], [0.5, 0.75]]),),
            # A case like the others, with a note to quote if it is the first to fail
            Special(
                "there are three states, and two of the eigenvalues are complex",
                np.array([[0.1, 0, 0.6], [0.9, 0.2, 0], [0, 0.8, 0.4]]),
            ),
            (_T,),  # the lesson's own, for squares of red and grey squirrels
        ],
        mistakes={
            "That has length 1. Shares must sum to 1.": not_scaled,
            "An eigenvector is a column: vectors[:, place].": from_a_row,
            "The eigenvalue 1 does not always come first.": from_the_first,
        },
    )


@exercise(
    "my_herd and my_harvest",
    # In the lesson's names: `level` is the hunted herd's shares, and `alpha` the share spared.
    given="350/level[4], (1 - alpha)*(0.75*level[2] + 0.7*level[3])",
)
def bag(herd: float, taken: float) -> None:
    """Asks for the size and yearly harvest of a level, hunted herd with 350 of age 4.

    Hunters take the same share of those turning 3 and those turning 4, just enough to stop
    the herd from growing. The size is 350 over age 4's share of that hunted herd. A report
    has put it at 14,790. `herd` and `taken` are the student's size and harvest.
    """
    counted, reported = 350, 14_790
    harvest = _HERD.steady_harvest(oldest=2)  # of those entering the two oldest ages
    shares = harvest.herd.age_structure  # of the hunted herd, at the ages 0 to 4
    true_size = counted / shares[4]
    their_size = numbers(herd, "my_herd")
    mistakes = {
        "Those are the unhunted herd's shares.": counted / _HERD.age_structure[4],
        "That is from the share of age 3. Ages count from 0.": counted / shares[3],
        "Divide the count by its share; do not multiply.": counted * shares[4],
        "That is the report's figure, which is the one in doubt.": reported,
    }
    otherwise = f"A level herd of that size has {their_size * shares[4]:,.0f} of age 4."
    # `otherwise` is for any other wrong answer. `whole` admits either nearest whole number.
    expect(herd, true_size, "my_herd", mistakes=mistakes, otherwise=otherwise, whole=True)

    hunted_share = 1 - harvest.spared  # of those turning 3 or 4
    # harvest.taken is the year's catch at each age, for each animal in the whole herd.
    taken_per_head = harvest.taken.sum()
    aged_3_or_4 = shares[3:].sum()
    aged_2_or_3 = shares[2:4].sum()  # who turn 3 or 4 next, if they survive
    mistakes = {
        "The count comes after the hunt, so those are the ones who were spared.": (
            hunted_share * their_size * aged_3_or_4
        ),
        "Only those who survive the year are there to be hunted.": (
            hunted_share * their_size * aged_2_or_3
        ),
        "Only those turning 3 and 4 are hunted.": hunted_share * their_size,
        "That is only those turning 3. Those turning 4 are hunted too.": (
            their_size * harvest.taken[3]
        ),
        "That is only those turning 4. Those turning 3 are hunted too.": (
            their_size * harvest.taken[4]
        ),
        "That is the four-year-olds in the report's herd, and not the harvest.": (
            reported * shares[4]
        ),
        "That is the unhunted herd's growth, which is more than a level herd can spare.": (
            their_size * (_HERD.growth_rate - 1)
        ),
        "That is for a herd of 1,000.": 1000 * taken_per_head,
        "That is for the report's herd.": reported * taken_per_head,
    }
    # Their size may be up to 1% out, so the harvest may follow from it or from the true one.
    right = nearer(
        taken, exact=true_size * taken_per_head, carried=their_size * taken_per_head
    )
    expect(taken, right, "my_harvest", mistakes=mistakes, whole=True)


def _hunted(spared: Any) -> Leslie:
    return Leslie(_HERD.fecundity, spared * _HERD.survival)


def _yearly_factor(spared: Any) -> float:
    if spared[0] == 0:  # no calf lives to breed
        return 0
    return _hunted(spared).growth_rate


def _why_not_level(spared: Any) -> str:
    """Say if the shares were given the wrong way round, or else which way the herd goes."""
    for why, other in [
        ("spared, and not those taken", 1 - spared),
        ("of the youngest first", spared[::-1]),
    ]:
        if abs(_yearly_factor(other) - 1) < 0.002:  # twice the exercise's own margin
            return (
                "That herd is not level, but it would be the "
                f"other way round. Give the shares {why}."
            )
    factor = _yearly_factor(spared)
    way = "grows: spare fewer" if factor > 1 else "shrinks: spare more"
    return f"The yearly factor is {factor:.4f}, so the herd {way}."


@exercise("my_spared")
def best_harvest(answer: Any) -> str:
    """Asks for the shares to spare of those turning 1, 2, 3 and 4, for a better harvest.

    The yearly factor must be within 0.001 of 1, and each thousand must give 50 a year.
    """
    pass_mark = 50
    spared = numbers(answer, "my_spared", shape=(4,))
    if not ((spared >= 0) & (spared <= 1)).all():
        raise NotYet(
            f"Each share must be from 0 (take all) to 1 (take none), and you have {show(spared)}."
        )
    if abs(_yearly_factor(spared) - 1) > 0.001 * (1 + SLACK):
        raise NotYet(_why_not_level(spared))
    herd = _hunted(spared)
    # What a year would give with no hunt, less what it gives with one
    taken = 1000 * np.sum((_HERD.matrix - herd.matrix) @ herd.age_structure)
    result = f"The herd is level, and gives {taken:.1f} a year for each thousand."
    if taken < pass_mark * (1 - SLACK):
        ages = " and ".join(str(age) for age in np.flatnonzero(spared < 1) + 1)
        raise NotYet(
            f"{result} You need 50. You hunt those turning {ages}: "
            "who has the fewest daughters still to come?"
        )
    return result


@exercise("my_survival", given="2**(1/10), 0.7, 1.6*0.6, 2.5*0.6*0.75, 1.8*0.6*0.75*0.7")
def calves(answer: float) -> None:
    """Asks what the newborn's survival must be, for the herd to double in ten years."""

    def needed(factor: float) -> float:
        """The survival s0 that gives this yearly factor, by the Euler-Lotka equation.

        That is factor^5 = s0 (d1 factor^3 + d2 factor^2 + d3 factor + d4), where a yearling
        can expect to have d1 daughters at age 1, and so on. np.polyval gives the bracket.
        """
        chance_of_reaching = np.cumprod([1, *_HERD.survival[1:]])  # ages 1 to 4, from age 1
        expected_daughters = chance_of_reaching * _HERD.fecundity[1:]
        return float(factor**5 / np.polyval(expected_daughters, factor))

    doubling_factor = 2**0.1  # ten years of it make 2
    right = needed(doubling_factor)
    mistakes = {
        "That holds the herd level. It has to double in ten years.": needed(1),
        "That is for 10% a year, which compounds to more than a doubling.": needed(1.1),
        "That is the yearly factor. Which survival gives it?": doubling_factor,
        "That is the factor by which the survival must rise.": right / _HERD.survival[0],
    }
    otherwise = ""  # for a wrong answer that is none of those
    survival = numbers(answer, "my_survival")
    if 0 < survival <= 1:  # only then is it worth trying on the herd
        factor = Leslie(_HERD.fecundity, [survival, *_HERD.survival[1:]]).growth_rate
        otherwise = f"With it, ten years multiply the herd by {factor**10:.3g}."
    expect(answer, right, "my_survival", mistakes=mistakes, otherwise=otherwise)


@exercise("my_matrix, my_hatchlings and my_survival", story=True)
def turtles(matrix: Any, hatchlings: float, survival: float) -> None:
    """Asks for the matrix of hatchlings, juveniles and adults, and two ways to hold it level.

    One is to raise an adult's 30 hatchlings, and the other to raise the adults' survival.
    Either must make the adults that are recruited equal those that die. `hatchlings` and
    `survival` are the student's two raised values, and are judged by their own `matrix`.
    """
    M = numbers(matrix, "my_matrix", shape=(3, 3))
    brood = 30
    # A column is this year's stage, and a row is next year's. One hatchling in 20 survives,
    # and 80% of adults. Of the juveniles 70% do, and one survivor in 25 matures: so 0.672
    # stay, and 0.028 become adults.
    right = np.array([[0, 0, brood], [0.05, 0.672, 0], [0, 0.028, 0.8]])
    if np.allclose(M.T, right, rtol=0.01):
        raise NotYet(
            "Your matrix is transposed. A column is this year's stage, and a row next year's."
        )
    stages = ["hatchlings", "juveniles, of whom only survivors can mature", "adults"]
    follows(  # compares a column at a time, and stops the check at the first wrong one
        gives(
            f"A year on, count the hatchlings, juveniles and adults that come from 1,000 {stage}",
            1000 * M[:, i],
            1000 * right[:, i],
        )
        for i, stage in enumerate(stages)
    )
    becomes_juvenile, stays_juvenile = M[1, 0], M[1, 1]
    matures, adult_survives = M[2, 1], M[2, 2]
    # The share of hatchlings that ever mature. A juvenile has a chance each year, and can
    # expect 1 / (1 - stays_juvenile) such years.
    recruits = becomes_juvenile * matures / (1 - stays_juvenile)
    needed = (1 - adult_survives) / recruits  # the brood that makes up for the deaths
    mistakes = {"That is the factor by which they must rise.": needed / brood}
    settles(hatchlings, needed, "my_hatchlings", mistakes=mistakes, whole=True)
    deaths = brood * recruits  # per adult per year, that the present brood makes up for
    mistakes = {"That is the share that may die.": deaths}
    settles(survival, 1 - deaths, "my_survival", mistakes=mistakes)
