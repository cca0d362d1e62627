"""Checks for lesson 06: red and grey squirrels compete.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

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


@exercise("my_a", given="rR/KR, rR*aRG/KR, rG*aGR/KG, rG/KG")
def coefficients(answer: Any) -> None:
    """Asks for the 2 by 2 coefficients of the model with its brackets multiplied out.

    That form is dR/dt = R (rR + a11 R + a12 G) and dG/dt = G (rG + a21 R + a22 G).
    """
    right = -np.array([[rR / KR, rR * aRG / KR], [rG * aGR / KG, rG / KG]])
    expect(
        answer,
        right,
        "my_a",
        mistakes={
            "Crowding lowers growth, so all four are negative.": -right,
            "The growth rate multiplies the whole bracket.": right / [[rR], [rG]],
            "Each term in the bracket is divided by that species' K.": right * [[KR], [KG]],
            "The two alphas are swapped.": right * [[1, aGR / aRG], [aRG / aGR, 1]],
        },
        entries=["a11", "a12", "a21", "a22"],
    )


@exercise("crossing", given="(KR - aRG*KG)/(1 - aRG*aGR), (KG - aGR*KR)/(1 - aRG*aGR)")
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
        arguments="KR KG aRG aGR",
        cases=[(100, 80, 0.5, 0.25), (KR, KG, aRG, aGR), (60, 80, 1.65, 1.5)],
        mistakes={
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

    They are a saddle, a source and a stable spiral. The names may come in a list or as a
    dict's values, in that order, and other textbooks' names will do.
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
    for name, (matrix, kind, facts) in zip(names, questions, strict=True):
        said = f"You have {str(name)!r} for {matrix}"
        meant = _kind(name)  # in the words of the lesson's table, if it can be
        if meant == "spiral" and kind.endswith("spiral"):  # right, but half an answer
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
    given="rR*(1 - (2*R + aRG*G)/KR), rG*(1 - (2*G + aGR*R)/KG), rR*aRG*R/KR, rG*aGR*G/KG",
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
        answer,
        slopes,
        "jacobian",
        arguments="R G",
        cases=[(1e6, 2e6), (3e6, 5e5), (2e5, 4e6), (2e6, 3e6)],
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
    that species in 2025 is left out. `species` is 0 for the reds and 1 for the greys, and
    `count` is their number in 2025 with the constants as they are.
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
        if abs(count / target - 1) <= 0.1 + SLACK:  # within 10%, or a hair over
            continue
        way = "many" if count > target else "few"
        faults.append(f"The {name} are too {way} to be within 10% of {target:,.0f}.")
        changes = _best_changes(constants, species, count, target)
        if changes:
            faults.append(f"What moves them most is {', or '.join(changes)}.")
    if faults:
        raise NotYet(" ".join([f"{result}.", *faults]))
    return f"{result}, and the reds are on their way to zero."


_SPRUCE_REDS, _OAK_REDS, _GREYS = range(3)  # their places in the V of two_woods


@exercise("two_woods and my_reds", given="rR, rG, aGR", story=True)
def two_woods(model: Callable[..., Any], reds: float) -> None:
    """Asks for the rates in two woods, and how many reds the oak wood keeps in the long run.

    V is the reds in the spruce, the reds in the oaks, and the greys, who keep to the oaks.
    Reds move from the spruce to the oaks, and keep up a population that would be doomed.
    `model` is the student's function of t and V, and `reds` is the number that they found.
    """
    F = tried(model, "two_woods", shape=(3,))  # their model, which must give three rates

    # The growth rates rR and rG are Britain's, and so is aGR, the greys that a red counts as.
    spruce_K = 400  # the reds that the spruce could hold
    oak_KR, oak_KG = 600, 800  # the reds, or the greys, that the oaks could hold
    oak_aRG = 1.2  # the reds that a grey counts as, in the oaks
    leaving = 0.2  # the share of the spruce's reds, per year

    def rates(spruce_reds: float = 0, oak_reds: float = 0, greys: float = 0) -> Any:
        return F(0, [spruce_reds, oak_reds, greys])

    def story() -> Iterator[Fault]:
        # The yearly growth of 100 reds in the spruce, and how many of them leave
        born = rR * 100 * (1 - 100 / spruce_K)
        movers = leaving * 100
        yield gives("With no squirrels, nothing happens", rates(), [0, 0, 0])
        yield gives(
            "300 reds alone in the oaks grow logistically, and none goes back",
            rates(oak_reds=300),
            [0, rR * 300 * (1 - 300 / oak_KR), 0],
        )
        yield gives(
            "200 greys alone grow logistically, and keep to the oaks",
            rates(greys=200),
            [0, 0, rG * 200 * (1 - 200 / oak_KG)],
        )
        yield gives(
            "Of 100 reds in the spruce, a fifth a year arrive in the oaks",
            rates(spruce_reds=100)[_OAK_REDS],
            movers,
        )
        yield gives(
            "100 reds in the spruce grow logistically, and lose those who leave",
            rates(spruce_reds=100)[_SPRUCE_REDS],
            born - movers,
        )
        yield gives(
            "300 reds in the oaks are crowded by 400 greys. Take the reds' rate",
            rates(oak_reds=300, greys=400)[_OAK_REDS],
            rR * 300 * (1 - (300 + oak_aRG * 400) / oak_KR),
        )
        yield gives(
            "400 greys are crowded by 500 reds in the oaks. Take the greys' rate",
            rates(oak_reds=500, greys=400)[_GREYS],
            rG * 400 * (1 - (400 + aGR * 500) / oak_KG),
        )
        claim = (
            "At V = (100, 300, 400), the two woods affect each "
            "other only through the reds who move"
        )
        both_woods = rates(spruce_reds=100, oak_reds=300, greys=400)
        oaks_alone = rates(oak_reds=300, greys=400)
        yield gives(
            claim,
            both_woods - oaks_alone,
            [born - movers, movers, 0],
            floor=0.01,  # a change in the greys' rate that is as good as none
        )

    follows(story())  # stops the check at the first fault
    # Start with both woods full of reds, and a few greys. Three centuries is the long run.
    _, run = solution(F, start=[spruce_K, oak_KR, 10], tmax=300)
    in_spruce, in_oaks, greys = run[:, -1]
    mistakes = {
        "Those are the reds in the spruce.": in_spruce,
        "Those are the reds of both woods.": in_spruce + in_oaks,
        "Those are the greys.": greys,
        "That is how many arrive in a year.": leaving * in_spruce,
    }
    # It is a count, so the whole number on either side will do.
    settles(reds, in_oaks, "my_reds", mistakes=mistakes, whole=True)
