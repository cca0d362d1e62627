"""Checks for lesson 08: matrix models."""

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

_T = np.array(
    [
        [0.8797, 0.0382, 0.0527, 0.0008],
        [0.0212, 0.8002, 0.0041, 0.0143],
        [0.0981, 0.0273, 0.8802, 0.0527],
        [0.0010, 0.1343, 0.0630, 0.9322],
    ]
)
_HERD = Leslie([0, 0.7, 1.6, 2.5, 1.8], [0.35, 0.6, 0.75, 0.7])


@exercise("my_chance")
def two_years(answer: float) -> None:
    expect(
        answer,
        (_T @ _T)[1, 0],
        "my_chance",
        {
            "That is from grey to red. The column is where a square starts.": (_T @ _T)[
                0, 1
            ],
            "T * T and T**2 square each entry. The matrix product is T @ T.": _T[1, 0] ** 2,
            "That is after one year.": _T[1, 0],
            "It could also pass through 'both' or 'neither'.": _T[1, :2] @ _T[:2, 0],
            "That is red to grey in the first year, and staying. There are other routes.": _T[
                1, 0
            ]
            * _T[1, 1],
            "That is staying red, and then turning grey. There are other routes.": _T[0, 0]
            * _T[1, 0],
            "Two years do not double the chance. Follow each route.": 2 * _T[1, 0],
            **{
                f"That is the chance of ending as {state}.": (_T @ _T)[i, 0]
                for i, state in [(0, "reds only"), (2, "both"), (3, "neither")]
            },
        },
    )


@exercise(
    "steady_state", "np.argmin(abs(values - 1)), vectors[:, place], sum(vectors[:, place])"
)
def steady_state(answer: Callable[..., Any]) -> None:
    def picking(pick: Callable[[Any, Any], Any], shares: bool = True) -> Callable[..., Any]:
        def mistake(T: Any) -> Any:
            values, vectors = np.linalg.eig(T)
            vector = pick(vectors.real, np.argmin(abs(values - 1)))
            return vector / vector.sum() if shares else vector

        return mistake

    expect_function(
        answer,
        stationary_distribution,
        "steady_state",
        "T",
        [
            (np.array([[0.5, 0.25], [0.5, 0.75]]),),
            Special(
                "there are three states, and two of the eigenvalues are complex",
                np.array([[0.1, 0, 0.6], [0.9, 0.2, 0], [0, 0.8, 0.4]]),
            ),
            (_T,),
        ],
        {
            "That has length 1. Shares must sum to 1.": picking(
                lambda w, i: w[:, i], False
            ),
            "An eigenvector is a column: vectors[:, place].": picking(lambda w, i: w[i]),
            "The eigenvalue 1 does not always come first.": picking(lambda w, i: w[:, 0]),
        },
    )


@exercise(
    "my_herd and my_harvest", "350/level[4], (1 - alpha)*(0.75*level[2] + 0.7*level[3])"
)
def bag(herd: float, taken: float) -> None:
    harvest = _HERD.steady_harvest()
    shares, lost = harvest.herd.age_structure, 1 - harvest.spared
    size = 350 / shares[4]
    unhunted = {"Those are the unhunted herd's shares.": 350 / _HERD.age_structure[4]}
    unhunted["That is from the share of age 3. Ages count from 0."] = 350 / shares[3]
    unhunted["Divide the count by its share; do not multiply."] = 350 * shares[4]
    unhunted["That is the report's figure, which is the one in doubt."] = 14_790
    fours = f"A level herd of that size has {numbers(herd, 'my_herd') * shares[4]:,.0f} of age 4."
    expect(herd, size, "my_herd", unhunted, otherwise=fours, whole=True)
    size = numbers(herd, "my_herd")
    expect(
        taken,
        nearer(taken, 350 / shares[4] * harvest.taken.sum(), size * harvest.taken.sum()),
        "my_harvest",
        {
            "The count comes after the hunt, so those are the ones who were spared.": (
                lost * size * shares[3:].sum()
            ),
            "Only those who survive the year are there to be hunted.": (
                lost * size * shares[2:4].sum()
            ),
            "Only those turning 3 and 4 are hunted.": lost * size,
            "That is only those turning 3. Those turning 4 are hunted too.": size
            * harvest.taken[3],
            "That is only those turning 4. Those turning 3 are hunted too.": size
            * harvest.taken[4],
            "That is the four-year-olds in the report's herd, and not the harvest.": 14_790
            * shares[4],
            "That is the unhunted herd's growth, which is more than a level herd can spare.": size
            * (_HERD.growth_rate - 1),
            "That is for a herd of 1,000.": 1000 * harvest.taken.sum(),
            "That is for the report's herd.": 14_790 * harvest.taken.sum(),
        },
        whole=True,
    )


def _hunt(spared: Any) -> tuple[float, float]:
    """Give the yearly factor, and the harvest from each thousand."""
    herd = Leslie(_HERD.fecundity, spared * _HERD.survival)
    return herd.growth_rate, 1000 * np.sum(
        (_HERD.matrix - herd.matrix) @ herd.age_structure
    )


@exercise("my_spared")
def best_harvest(answer: Any) -> str:
    spared = numbers(answer, "my_spared", (4,))
    if not ((spared >= 0) & (spared <= 1)).all():
        raise NotYet(
            f"Each share must be from 0 (take all) to 1 (take none), and you have {show(spared)}."
        )
    if spared[0] == 0 or abs(_hunt(spared)[0] - 1) > 0.001 * (1 + SLACK):
        for why, other in [
            ("spared, and not those taken", 1 - spared),
            ("of the youngest first", spared[::-1]),
        ]:
            if other[0] and abs(_hunt(other)[0] - 1) < 0.002:
                raise NotYet(
                    "That herd is not level, but it would be the "
                    f"other way round. Give the shares {why}."
                )
        factor = _hunt(spared)[0] if spared[0] else 0
        way = "grows: spare fewer" if factor > 1 else "shrinks: spare more"
        raise NotYet(f"The yearly factor is {factor:.4f}, so the herd {way}.")
    taken = _hunt(spared)[1]
    result = f"The herd is level, and gives {taken:.1f} a year for each thousand."
    if taken < 50 * (1 - SLACK):
        ages = " and ".join(str(age) for age in np.flatnonzero(spared < 1) + 1)
        raise NotYet(
            f"{result} You need 50. You hunt those turning {ages}: "
            "who has the fewest daughters still to come?"
        )
    return result


@exercise("my_survival", "2**(1/10), 0.7, 1.6*0.6, 2.5*0.6*0.75, 1.8*0.6*0.75*0.7")
def calves(answer: float) -> None:
    def needed(factor: float) -> float:
        later = np.cumprod([1, *_HERD.survival[1:]]) * _HERD.fecundity[1:]
        return float(factor**5 / np.polyval(later, factor))

    mistakes = {
        "That holds the herd level. It has to double in ten years.": needed(1),
        "That is for 10% a year, which compounds to more than a doubling.": needed(1.1),
        "That is the yearly factor. Which survival gives it?": 2**0.1,
        "That is the factor by which the survival must rise.": needed(2**0.1) / 0.35,
    }
    otherwise = ""
    if 0 < (s := numbers(answer, "my_survival")) <= 1:
        factor = Leslie(_HERD.fecundity, [s, *_HERD.survival[1:]]).growth_rate
        otherwise = f"With it, ten years multiply the herd by {factor**10:.3g}."
    expect(answer, needed(2**0.1), "my_survival", mistakes, otherwise=otherwise)


@exercise("my_matrix, my_hatchlings and my_survival", story=True)
def turtles(matrix: Any, hatchlings: float, survival: float) -> None:
    M = numbers(matrix, "my_matrix", (3, 3))
    right = np.array([[0, 0, 30], [0.05, 0.672, 0], [0, 0.028, 0.8]])
    if np.allclose(M.T, right, 0.01):
        raise NotYet(
            "Your matrix is transposed. A column is this year's stage, and a row next year's."
        )
    follows(
        gives(
            f"A year on, count the hatchlings, juveniles and adults that come from 1,000 {stage}",
            1000 * M[:, i],
            1000 * right[:, i],
        )
        for i, stage in enumerate(
            ["hatchlings", "juveniles, of whom only survivors can mature", "adults"]
        )
    )
    recruits = M[1, 0] * M[2, 1] / (1 - M[1, 1])  # the share of hatchlings that mature
    needed = (1 - M[2, 2]) / recruits
    settles(
        hatchlings,
        needed,
        "my_hatchlings",
        {"That is the factor by which they must rise.": needed / 30},
        whole=True,
    )
    deaths = 30 * recruits
    settles(
        survival, 1 - deaths, "my_survival", {"That is the share that may die.": deaths}
    )
