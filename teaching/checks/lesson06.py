"""Checks for lesson 06: red and grey squirrels compete."""

import difflib
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from coursework.models import Competition
from coursework.solving import solve

from ..tutor import (
    SLACK,
    NotYet,
    exercise,
    expect,
    expect_function,
    numbers,
)
from ..tutor.stories import Fault, follows, gives, settles, solution, tried
from .retired.lesson06 import tipping_point as tipping_point
from .shared.competition import KG, KR, aGR, aRG, rG, rR

BRITAIN = Competition(rR, rG, KR, KG, aRG, aGR)


def in_2025(model: Competition) -> Any:
    """The reds and greys in 2025, from the lessons' start in 1930."""
    return solve(model, [3.5e6, 1e4], 2025, t0=1930, dt=0.05).iloc[-1].to_numpy()


@exercise("my_a", "rR/KR, rR*aRG/KR, rG*aGR/KG, rG/KG")
def coefficients(answer: Any) -> None:
    right = -np.array([[rR / KR, rR * aRG / KR], [rG * aGR / KG, rG / KG]])
    expect(
        answer,
        right,
        "my_a",
        {
            "Crowding lowers growth, so all four are negative.": -right,
            "The growth rate multiplies the whole bracket.": right / [[rR], [rG]],
            "Each term in the bracket is divided by that species' K.": right * [[KR], [KG]],
            "The two alphas are swapped.": right * [[1, aGR / aRG], [aRG / aGR, 1]],
        },
        entries=["a11", "a12", "a21", "a22"],
    )


@exercise("crossing", "(KR - aRG*KG)/(1 - aRG*aGR), (KG - aGR*KR)/(1 - aRG*aGR)")
def crossing(answer: Callable[..., Any]) -> None:
    def cross(KR: float, KG: float, aRG: float, aGR: float) -> Any:
        return np.linalg.solve([[1, aRG], [aGR, 1]], [KR, KG])

    expect_function(
        answer,
        cross,
        "crossing",
        "KR KG aRG aGR",
        [(100, 80, 0.5, 0.25), (KR, KG, aRG, aGR), (60, 80, 1.65, 1.5)],
        {
            "The two alphas are swapped.": lambda KR, KG, a, b: cross(KR, KG, b, a),
            "The other species is not at its capacity there.": (
                lambda KR, KG, a, b: (KR - a * KG, KG - b * KR)
            ),
        },
        entries=["the reds", "the greys"],
    )


_WORDS = {
    "saddle": "saddle",
    "centre": "centre center",
    "spiral": "spiral spirals spiralling focus vortex",
    "node": "node nodal",
    "stable": "stable sink attracting attractor attractive inward inwards in",
    "unstable": "unstable source repelling repeller repulsive outward outwards out",
}


def _kind(name: Any) -> str:
    """Put any textbook's name for an equilibrium into the words of the lesson's table."""
    meaning = {word: key for key, words in _WORDS.items() for word in words.split()}
    words = re.findall("[a-z]+", str(name).lower())
    said = {
        meaning[m] for w in words for m in difflib.get_close_matches(w, meaning, 1, 0.8)
    }
    if shape := said & {"saddle", "centre"}:
        return min(shape)
    way = "unstable" if "unstable" in said else "stable" if "stable" in said else ""
    if "spiral" in said:
        return f"{way} spiral".strip()
    if way and (said - {way} or {*words} - {way}):
        return "sink" if way == "stable" else "source"
    return way or min(said, default="")


@exercise("my_kinds")
def kinds(answer: Any) -> None:
    names = [*answer.values()] if isinstance(answer, Mapping) else answer
    if np.shape(names) != (3,):
        raise NotYet(
            f"Give a list of three names, each in its own quotes, and not {answer!r}."
        )
    signs = {
        "sink": "two negative eigenvalues",
        "source": "two positive eigenvalues",
        "saddle": "real eigenvalues of opposite signs",
        "stable spiral": "complex eigenvalues with a negative real part",
        "unstable spiral": "complex eigenvalues with a positive real part",
        "centre": "complex eigenvalues with no real part",
    }
    for given, (matrix, kind, facts) in zip(
        names,
        [
            ("A", "saddle", "multiply to its determinant, which is -3"),
            ("B", "source", "add up to its trace, 5, and multiply to its determinant, 6"),
            (
                "C",
                "stable spiral",
                "solve L^2 + 2L + 5 = 0, from its trace and determinant",
            ),
        ],
        strict=True,
    ):
        said = f"You have {str(given)!r} for {matrix}"
        if (meant := _kind(given)) == "spiral" and kind.endswith("spiral"):
            raise NotYet(f"{said}. It is one, but do orbits wind in or out?")
        if meant not in signs:
            raise NotYet(
                f"{said}, which is not one of the table's names: {', '.join(signs)}."
            )
        if meant != kind:
            raise NotYet(
                f"{said}, which needs {signs[meant]}. But {matrix}'s eigenvalues {facts}."
            )


@exercise(
    "jacobian",
    "rR*(1 - (2*R + aRG*G)/KR), rG*(1 - (2*G + aGR*R)/KG), rR*aRG*R/KR, rG*aGR*G/KG",
)
def jacobian(answer: Callable[..., Any]) -> None:
    def slopes(R: float, G: float) -> Any:
        V = np.array([R, G])  # a central difference is exact for a quadratic
        return (
            np.transpose([BRITAIN(0, V + h) - BRITAIN(0, V - h) for h in 1e3 * np.eye(2)])
            / 2e3
        )

    expect_function(
        answer, slopes, "jacobian", "R G", [(1e6, 2e6), (3e6, 5e5), (2e5, 4e6), (2e6, 3e6)]
    )


@exercise("my_constants")
def doomed(answer: dict[str, float]) -> str:
    names = ["K1", "K2", "alpha12", "alpha21"]
    if not isinstance(answer, Mapping) or set(answer) != set(names):
        yours = f" Yours gives {', '.join(answer)}." if isinstance(answer, Mapping) else ""
        raise NotYet(
            f"my_constants must be a dict of {', '.join(names)}, and no others.{yours}"
        )
    constants = {name: float(numbers(answer[name], name)) for name in names}
    if min(constants.values()) < 0:
        raise NotYet("Competitors do not help each other: keep the constants positive.")
    if min(constants["K1"], constants["K2"]) < 1000:
        raise NotYet("Give the capacities in squirrels, not millions: 2.5e6, not 2.5.")
    model = replace(BRITAIN, **constants)
    reds, greys = in_2025(model)
    result, tipping = (
        f"In 2025 you have {reds:,.0f} reds and {greys:,.0f} greys",
        model.K1 / model.K2,
    )
    faults = []
    if model.alpha12 < tipping:
        faults.append(
            f"The reds survive: alpha12 is below the tipping point, K1/K2 = {tipping:.4g}."
        )
    for i, (species, target) in enumerate([("reds", 140_000), ("greys", 2.5e6)]):
        if abs((count := [reds, greys][i]) / target - 1) <= 0.1 + SLACK:
            continue
        nudged = {n: replace(model, **{n: 1.01 * x}) for n, x in constants.items()}
        effects = {n: in_2025(other)[i] - count for n, other in nudged.items()}
        levers = [
            f"a {'higher' if effects[n] * (target - count) > 0 else 'lower'} {n}"
            for n in sorted(names, key=lambda n: -abs(effects[n]))
            if abs(effects[n]) > max(map(abs, effects.values())) / 3
        ]
        way = "many" if count > target else "few"
        faults.append(f"The {species} are too {way} to be within 10% of {target:,.0f}.")
        faults += [f"What moves them most is {', or '.join(levers)}."] * bool(levers)
    if faults:
        raise NotYet(" ".join([f"{result}.", *faults]))
    return f"{result}, and the reds are on their way to zero."


@exercise("two_woods and my_reds", "rR, rG, aGR", story=True)
def two_woods(model: Callable[..., Any], reds: float) -> None:
    F = tried(model, "two_woods", (3,))

    def story() -> Iterator[Fault]:
        spruce = 0.61 * 100 * (1 - 100 / 400)
        yield gives("With no squirrels, nothing happens", F(0, [0, 0, 0]), [0, 0, 0])
        yield gives(
            "300 reds alone in the oaks grow logistically, and none goes back",
            F(0, [0, 300, 0]),
            [0, 91.5, 0],
        )
        yield gives(
            "200 greys alone grow logistically, and keep to the oaks",
            F(0, [0, 0, 200]),
            [0, 0, 123],
        )
        yield gives(
            "Of 100 reds in the spruce, a fifth a year arrive in the oaks",
            F(0, [100, 0, 0])[1],
            20,
        )
        yield gives(
            "100 reds in the spruce grow logistically, and lose those who leave",
            F(0, [100, 0, 0])[0],
            spruce - 20,
        )
        yield gives(
            "300 reds in the oaks are crowded by 400 greys. Take the reds' rate",
            F(0, [0, 300, 400])[1],
            183 * (1 - 780 / 600),
        )
        yield gives(
            "400 greys are crowded by 500 reds in the oaks. Take the greys' rate",
            F(0, [0, 500, 400])[2],
            328 * (1 - 445 / 800),
        )
        claim = (
            "At V = (100, 300, 400), the two woods affect each "
            "other only through the reds who move"
        )
        yield gives(
            claim, F(0, [100, 300, 400]) - F(0, [0, 300, 400]), [spruce - 20, 20, 0], 0.01
        )

    follows(story())
    end = solution(F, [400, 600, 10], 300)[1][:, -1]
    mistakes = {
        "Those are the reds in the spruce.": end[0],
        "Those are the reds of both woods.": end[:2].sum(),
        "Those are the greys.": end[2],
        "That is how many arrive in a year.": 0.2 * end[0],
    }
    settles(reds, end[1], "my_reds", mistakes, whole=True)
