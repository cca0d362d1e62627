"""Checks for lesson 06: red and grey squirrels compete."""

import difflib
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from coursework.models import Competition
from coursework.solving import solve

from ..tutor import SLACK, NotYet, exercise, expect, expect_function, numbers
from ..tutor.stories import Fault, follows, gives, settles, solution, tried
from .retired.lesson06 import tipping_point as tipping_point
from .shared.competition import KG, KR, aGR, aRG, rG, rR

BRITAIN = Competition(rR, rG, KR, KG, aRG, aGR)


def in_2025(model: Competition) -> Any:
    """The reds and greys in 2025, from the lessons' start in 1930."""
    return solve(model, [3.5e6, 1e4], 2025, t0=1930, dt=0.05).iloc[-1].to_numpy()


@exercise("my_a", "rR/KR, rR*aRG/KR, rG*aGR/KG, rG/KG")
def coefficients(answer: Any) -> None:
    """Asks for the 2 by 2 coefficients of the model with its brackets multiplied out.

    That form is dR/dt = R (rR + a11 R + a12 G) and dG/dt = G (rG + a21 R + a22 G).
    """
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
    """Asks for the reds and greys at which the two nullclines cross.

    The lines are R + aRG G = KR and aGR R + G = KG.
    """

    def cross(KR: float, KG: float, aRG: float, aGR: float) -> Any:
        return np.linalg.solve([[1, aRG], [aGR, 1]], [KR, KG])

    expect_function(
        answer,
        cross,
        "crossing",
        "KR KG aRG aGR",
        [(100, 80, 0.5, 0.25), (KR, KG, aRG, aGR), (60, 80, 1.65, 1.5)],
        {
            "The two alphas are swapped.": lambda KR, KG, aRG, aGR: cross(KR, KG, aGR, aRG),
            "The other species is not at its capacity there.": (
                lambda KR, KG, aRG, aGR: (KR - aRG * KG, KG - aGR * KR)
            ),
        },
        entries=["the reds", "the greys"],
    )


# The words that textbooks use for each thing that can be said of an equilibrium
_SYNONYMS = {
    "saddle": "saddle",
    "centre": "centre center",
    "spiral": "spiral spirals spiralling focus vortex",
    "node": "node nodal",
    "stable": "stable sink attracting attractor attractive inward inwards in",
    "unstable": "unstable source repelling repeller repulsive outward outwards out",
}
_MEANING = {word: key for key, words in _SYNONYMS.items() for word in words.split()}

# The lesson's table
_EIGENVALUES_OF = {
    "sink": "two negative eigenvalues",
    "source": "two positive eigenvalues",
    "saddle": "real eigenvalues of opposite signs",
    "stable spiral": "complex eigenvalues with a negative real part",
    "unstable spiral": "complex eigenvalues with a positive real part",
    "centre": "complex eigenvalues with no real part",
}


def _meanings(words: list[str]) -> set[str]:
    """Find the keys of _SYNONYMS that these words stand for, forgiving a misspelling."""
    meanings = set()
    for word in words:
        for match in difflib.get_close_matches(word, _MEANING, n=1, cutoff=0.8):
            meanings.add(_MEANING[match])
    return meanings


def _kind(name: Any) -> str:
    """Put any textbook's name for an equilibrium into the words of the lesson's table.

    "Attracting focus" gives "stable spiral". A name that says too little, such as "spiral"
    or "stable", gives something that is not in the table.
    """
    words = re.findall("[a-z]+", str(name).lower())
    said = _meanings(words)
    for shape in ("centre", "saddle"):
        if shape in said:
            return shape
    if "unstable" in said:
        stability, node = "unstable", "source"
    elif "stable" in said:
        stability, node = "stable", "sink"
    else:
        return "spiral" if "spiral" in said else ""
    if "spiral" in said:
        return f"{stability} spiral"
    if set(words) == {stability}:  # it could be a node or a spiral
        return stability
    return node


@exercise("my_kinds")
def kinds(answer: Any) -> None:
    """Asks for the kinds of three equilibria, A, B and C, from their Jacobians.

    They are a saddle, a source and a stable spiral.
    """
    names = list(answer.values()) if isinstance(answer, Mapping) else answer
    if np.shape(names) != (3,):
        raise NotYet(
            f"Give a list of three names, each in its own quotes, and not {answer!r}."
        )
    questions = [  # the matrix, its kind, and what its eigenvalues do
        ("A", "saddle", "multiply to its determinant, which is -3"),
        ("B", "source", "add up to its trace, 5, and multiply to its determinant, 6"),
        ("C", "stable spiral", "solve L^2 + 2L + 5 = 0, from its trace and determinant"),
    ]
    for given, (matrix, kind, facts) in zip(names, questions, strict=True):
        said = f"You have {str(given)!r} for {matrix}"
        meant = _kind(given)
        if meant == "spiral" and kind.endswith("spiral"):
            raise NotYet(f"{said}. It is one, but do orbits wind in or out?")
        if meant not in _EIGENVALUES_OF:
            table = ", ".join(_EIGENVALUES_OF)
            raise NotYet(f"{said}, which is not one of the table's names: {table}.")
        if meant != kind:
            raise NotYet(
                f"{said}, which needs {_EIGENVALUES_OF[meant]}. "
                f"But {matrix}'s eigenvalues {facts}."
            )


@exercise(
    "jacobian",
    "rR*(1 - (2*R + aRG*G)/KR), rG*(1 - (2*G + aGR*R)/KG), rR*aRG*R/KR, rG*aGR*G/KG",
)
def jacobian(answer: Callable[..., Any]) -> None:
    """Asks for the Jacobian of the British model at (R, G), in place of one with slips."""

    def slopes(R: float, G: float) -> Any:
        """By central differences, which are exact for a quadratic."""
        V = np.array([R, G])
        h = 1e3
        changes = [BRITAIN(0, V + nudge) - BRITAIN(0, V - nudge) for nudge in h * np.eye(2)]
        return np.transpose(changes) / (2 * h)

    expect_function(
        answer, slopes, "jacobian", "R G", [(1e6, 2e6), (3e6, 5e5), (2e5, 4e6), (2e6, 3e6)]
    )


def _read_constants(answer: Any) -> dict[str, float]:
    """Require a dict of the four assumed constants, with sensible values."""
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
    return constants


def _best_changes(
    constants: dict[str, float], species: int, count: float, target: float
) -> list[str]:
    """List the changes, such as "a higher K1", that do most to move a count to its target.

    Each constant is raised by 1% in turn. One with under a third of the largest effect on
    that species in 2025 is left out.
    """
    model = replace(BRITAIN, **constants)
    effects = {}
    for name, value in constants.items():
        nudged = replace(model, **{name: 1.01 * value})
        effects[name] = in_2025(nudged)[species] - count
    largest = max(abs(effect) for effect in effects.values())
    changes = []
    for name in sorted(effects, key=lambda name: -abs(effects[name])):
        if abs(effects[name]) > largest / 3:
            way = "higher" if effects[name] * (target - count) > 0 else "lower"
            changes.append(f"a {way} {name}")
    return changes


@exercise("my_constants")
def doomed(answer: dict[str, float]) -> str:
    """Asks for capacities and alphas that match the estimates of 2025, yet doom the reds.

    Both species must be within 10%, and alpha12 must be no less than K1/K2.
    """
    constants = _read_constants(answer)
    model = replace(BRITAIN, **constants)
    reds, greys = in_2025(model)
    result = f"In 2025 you have {reds:,.0f} reds and {greys:,.0f} greys"
    faults = []
    tipping = model.K1 / model.K2
    if model.alpha12 < tipping:
        faults.append(
            f"The reds survive: alpha12 is below the tipping point, K1/K2 = {tipping:.4g}."
        )
    targets = [("reds", reds, 140_000), ("greys", greys, 2.5e6)]
    for species, (name, count, target) in enumerate(targets):
        if abs(count / target - 1) <= 0.1 + SLACK:
            continue
        way = "many" if count > target else "few"
        faults.append(f"The {name} are too {way} to be within 10% of {target:,.0f}.")
        changes = _best_changes(constants, species, count, target)
        if changes:
            faults.append(f"What moves them most is {', or '.join(changes)}.")
    if faults:
        raise NotYet(" ".join([f"{result}.", *faults]))
    return f"{result}, and the reds are on their way to zero."


@exercise("two_woods and my_reds", "rR, rG, aGR", story=True)
def two_woods(model: Callable[..., Any], reds: float) -> None:
    """Asks for the rates in two woods, and how many reds the oak wood keeps in the long run.

    V is the reds in the spruce, the reds in the oaks, and the greys, who keep to the oaks.
    Reds move from the spruce to the oaks, and keep up a population that would be doomed.
    """
    F = tried(model, "two_woods", (3,))

    spruce_K, oak_KR, oak_KG = 400, 600, 800
    oak_aRG = 1.2
    leaving = 0.2  # the share of the spruce's reds, per year

    def story() -> Iterator[Fault]:
        born = rR * 100 * (1 - 100 / spruce_K)  # to 100 reds in the spruce
        movers = leaving * 100
        yield gives("With no squirrels, nothing happens", F(0, [0, 0, 0]), [0, 0, 0])
        yield gives(
            "300 reds alone in the oaks grow logistically, and none goes back",
            F(0, [0, 300, 0]),
            [0, rR * 300 * (1 - 300 / oak_KR), 0],
        )
        yield gives(
            "200 greys alone grow logistically, and keep to the oaks",
            F(0, [0, 0, 200]),
            [0, 0, rG * 200 * (1 - 200 / oak_KG)],
        )
        yield gives(
            "Of 100 reds in the spruce, a fifth a year arrive in the oaks",
            F(0, [100, 0, 0])[1],
            movers,
        )
        yield gives(
            "100 reds in the spruce grow logistically, and lose those who leave",
            F(0, [100, 0, 0])[0],
            born - movers,
        )
        yield gives(
            "300 reds in the oaks are crowded by 400 greys. Take the reds' rate",
            F(0, [0, 300, 400])[1],
            rR * 300 * (1 - (300 + oak_aRG * 400) / oak_KR),
        )
        yield gives(
            "400 greys are crowded by 500 reds in the oaks. Take the greys' rate",
            F(0, [0, 500, 400])[2],
            rG * 400 * (1 - (400 + aGR * 500) / oak_KG),
        )
        claim = (
            "At V = (100, 300, 400), the two woods affect each "
            "other only through the reds who move"
        )
        yield gives(
            claim,
            F(0, [100, 300, 400]) - F(0, [0, 300, 400]),
            [born - movers, movers, 0],
            floor=0.01,
        )

    follows(story())
    _, run = solution(F, [spruce_K, oak_KR, 10], 300)
    in_spruce, in_oaks, greys = run[:, -1]
    mistakes = {
        "Those are the reds in the spruce.": in_spruce,
        "Those are the reds of both woods.": in_spruce + in_oaks,
        "Those are the greys.": greys,
        "That is how many arrive in a year.": leaving * in_spruce,
    }
    settles(reds, in_oaks, "my_reds", mistakes, whole=True)
