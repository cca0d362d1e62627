"""Checks for lesson 09: maps.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

import itertools
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
from scipy.optimize import brentq

from coursework.maps import Gonorrhoea, HostParasite

from ..tutor import (
    SLACK,
    NotYet,
    exercise,
    expect,
    expect_function,
    numbers,
    require,
    show,
    truth,
)
from ..tutor.stories import Fault, follows, gives, obeys, settles, tried

_PAIR = HostParasite()


def _mistaken_verdicts(matrices: Any) -> dict[str, Any]:
    """Give what each mistaken test of stability says of each of these Jacobians.

    `matrices` is a stack of square matrices. Each key is the reply to one mistake, and its
    value has a True ("stable") or False for each matrix.
    """
    # Both have a row for each matrix, so axis=1 runs over the values of one matrix.
    L = np.linalg.eigvals(matrices)
    diagonals = matrices.diagonal(axis1=1, axis2=2)
    return {
        "That is the test for a flow. A map's eigenvalues must be below 1 in size.": (
            np.all(L.real < 0, axis=1)
        ),
        "You compare the eigenvalues, or their real parts, with 1. Use their sizes.": (
            np.all(L.real < 1, axis=1)
        ),
        "The size of a complex eigenvalue includes its imaginary part.": (
            np.all(abs(L.real) < 1, axis=1)
        ),
        "A nudge that keeps its size does not fade.": np.all(abs(L) <= 1, axis=1),
        "Use the eigenvalues, not the diagonal.": np.all(abs(diagonals) < 1, axis=1),
        "Use the eigenvalues, not the entries.": np.all(abs(matrices) < 1, axis=(1, 2)),
        "The determinant is only their product. Each must be below 1.": (
            abs(L.prod(axis=1)) < 1
        ),
        "Every eigenvalue must be inside the circle, and not just one.": (
            np.any(abs(L) < 1, axis=1)
        ),
        "You test only the first eigenvalue.": abs(L[:, 0]) < 1,
        "Every one of your answers is the wrong way round.": np.any(abs(L) >= 1, axis=1),
    }


@exercise("is_stable")
def is_stable(answer: Callable[..., bool]) -> None:
    """Asks whether a map's fixed point is stable, from its Jacobian J.

    It is if every eigenvalue is below 1 in size. The matrices tell the usual mistakes
    apart.
    """
    matrices = np.array(
        [
            [[0.5, 0], [0, 0.9]],  # stable, though a flow would not be
            [[0.5, 0], [0, 1.1]],  # only the second is too large
            [[1.1, 0], [0, 0.5]],  # only the first
            [[-1.2, 0], [0, 0.5]],  # below 1, but not in size
            [[-0.95, 0], [0, -0.4]],  # negative, and stable
            [[0.5, 2], [2, 0.5]],  # unstable, with a small diagonal
            [[0.9, -0.6], [0.6, 0.9]],  # complex and unstable, with small real parts
            [[0.6, -0.7], [0.7, 0.6]],  # complex and stable
            [[1.1, -0.5], [0.5, 0.3]],  # stable, with a large entry on the diagonal
            [[0.2, 3], [0, 0.99]],  # stable, with a large entry off it
            [[-2, 0], [0, -1.01]],  # unstable, though a flow would be stable
            [[1, 0], [0, 0.5]],  # a size of exactly 1
        ]
    )
    sizes = abs(np.linalg.eigvals(matrices))
    stable = sizes.max(axis=1) < 1
    # Their True or False for each. They get a copy, in case their function changes it.
    found = np.array([truth(answer(J.copy()), "your is_stable") for J in matrices])
    wrong = found != stable
    first = int(np.argmax(wrong))  # 0 if none is wrong, and then `fact` goes unused
    fact = (
        f"For J = {show(matrices[first])} you say {found[first]}, and its eigenvalues have "
        f"sizes {show(sizes[first])}."
    )
    for why, verdicts in _mistaken_verdicts(matrices).items():
        if np.array_equal(found, verdicts):
            raise NotYet(f"{fact} {why}")
    # No known mistake fits. Unlike NotYet, this goes on to look for a slip in their code.
    require(not wrong.any(), fact)


@exercise("jacobian")
def jacobian(answer: Callable[..., Any]) -> None:
    """Asks for the Jacobian of the map for two kinds of grain beetle, R and O.

    The map gives the next numbers as
        R' = R (1.044 - 0.00013 R - 0.000024 O)
        O' = O (1.069 - 0.00016 O - 0.000014 R)
    """

    def slopes(R: float, O: float, power: int = 2) -> Any:
        """The rows are for R' and O', and the columns are their slopes in R and in O.

        `power` is the 2 that comes down from R^2 and O^2. A mistake leaves it out.
        """
        return np.array(
            [
                [1.044 - power * 0.00013 * R - 0.000024 * O, -0.000024 * R],
                [-0.000014 * O, 1.069 - power * 0.00016 * O - 0.000014 * R],
            ]
        )

    expect_function(
        answer,
        slopes,
        "jacobian",
        arguments="R O",
        cases=[(100, 300), (0, 0), (400, 50), (10_000, 20_000)],
        mistakes={
            "The leading R and O each add 1 to the diagonal.": (
                lambda R, O: slopes(R, O) - np.eye(2)
            ),
            "The derivative of a square brings down a 2.": (
                lambda R, O: slopes(R, O, power=1)
            ),
        },
    )


@exercise("my_period and my_doubling", given="1 + 1j*np.sqrt(0.025*0.065)")
def spiral(period: float, doubling: float) -> None:
    """Asks for the days in one host-parasite cycle, and the days in which a swing doubles.

    Each day turns a swing through the eigenvalue's angle, and stretches it by its size.
    """
    eigenvalue = 1 + 1j * np.sqrt(_PAIR.a * _PAIR.d)
    turn = np.angle(eigenvalue)
    mistakes = {
        "That is the time to turn one radian.": 1 / turn,
        "The angle is in radians, so a whole turn is 2 pi, and not 360.": 360 / turn,
    }
    expect(period, 2 * np.pi / turn, "my_period", mistakes=mistakes, whole=True)

    size = abs(eigenvalue)
    days = np.log(2) / np.log(size)
    mistakes = {
        "1 + ad is the square of the size.": days / 2,
        "Take the logarithm of the size as well.": np.log(2) / size,
        "That is from a size rounded to 1.0008, which keeps one figure of the growth.": (
            np.log(2) / np.log(1.0008)
        ),
        "That is in cycles: give it in days.": days * turn / (2 * np.pi),
    }
    expect(doubling, days, "my_doubling", mistakes=mistakes, whole=True)


@exercise("my_crowding", given="0.00015*0.025/(1 + 0.065)")
def least_crowding(answer: float) -> None:
    """Asks for the crowding e of the hosts at which the eigenvalues have size 1.

    Their size is the root of the Jacobian's determinant, which gives e = ca / (1 + d).
    """
    a, c, d = _PAIR.a, _PAIR.c, _PAIR.d
    right = c * a / (1 + d)
    mistakes = {
        "Crowding lowers the parasites at the fixed point too.": c * a,
        "Give e itself, not the number of millionths.": 1e6 * right,
    }
    otherwise = ""
    e = numbers(answer, "my_crowding")
    if 0 <= e < 10 * right:  # a rule of thumb for an answer that is worth trying
        hosts = d / c
        determinant = 1 - e * hosts + d * (a - e * hosts)
        otherwise = f"It gives the eigenvalues a size of {np.sqrt(determinant):.6f}."
    expect(answer, right, "my_crowding", mistakes=mistakes, otherwise=otherwise)


@exercise("round_trip", given="b2*c2/a1, b1*c1/a2")
def round_trip(answer: Callable[..., float]) -> None:
    """Asks how many cases in one group a case leads to, by way of the other group.

    It is the product of the two legs, b2 c2 / a1 and b1 c1 / a2.
    """

    def legs(*constants: float) -> Any:
        a1, a2, b1, b2, c1, c2 = constants
        return np.array([b2 * c2 / a1, b1 * c1 / a2])

    expect_function(
        answer,
        lambda *constants: legs(*constants).prod(),
        "round_trip",
        arguments="a1 a2 b1 b2 c1 c2",
        cases=[
            (0.2, 0.5, 0.001, 0.003, 400, 100),
            (0.33, 0.53, 0.00052, 0.00047, 1000, 1000),
            (0.7, 0.3, 0.02, 0.005, 30, 90),
        ],
        mistakes={
            "That is the outward leg alone.": lambda *constants: legs(*constants)[0],
            "Each new case makes the return trip, so multiply the legs.": (
                lambda *constants: legs(*constants).sum()
            ),
        },
    )


# What one point of the campaign adds to each constant of the gonorrhoea model
_PER_POINT = {"a1": 0.1, "a2": 0.1, "b1": -0.0001, "b2": -0.0001}
_POINTS = 2


def _read_points(points: Any) -> Any:
    """Require a dict of points within the budget. Return them in _PER_POINT's order."""
    if not isinstance(points, Mapping) or not set(points) <= set(_PER_POINT):
        raise NotYet(f"my_points must be a dict with the keys {', '.join(_PER_POINT)}.")
    spent = numbers([points.get(name, 0) for name in _PER_POINT], "my_points", shape=(4,))
    on_b = spent[2:].max()  # the larger of the points on b1 and b2
    if spent.min() < 0 or 0 < on_b < 0.001:  # so small a number is a value of b
        raise NotYet(
            "Give the points spent, from 0 to 2, and not the "
            "constants or the changes that they buy."
        )
    if not spent.sum() <= _POINTS * (1 + SLACK):  # written so that NaN is refused too
        raise NotYet(f"That is {spent.sum():g} points, and you have 2 points in all.")
    return spent


def _larger_eigenvalue(spent: Any) -> float:
    """Its size at the origin, where the disease is rare, after spending these points."""
    town = Gonorrhoea()
    before = np.array([getattr(town, name) for name in _PER_POINT])
    a1, a2, b1, b2 = before + spent * list(_PER_POINT.values())
    J = [[1 - a1, b1 * town.c1], [b2 * town.c2, 1 - a2]]
    return abs(np.linalg.eigvals(J)).max()


def _worst_buy(spent: Any) -> str:
    """Name the constant whose points would do most good if all were moved to another."""
    after_moving = {}
    for source, target in itertools.permutations(range(len(spent)), 2):
        moved = spent.copy()
        moved[target] += spent[source]
        moved[source] = 0
        after_moving[source, target] = _larger_eigenvalue(moved)
    source, _ = min(after_moving, key=lambda move: after_moving[move])
    return list(_PER_POINT)[source]


@exercise("my_points")
def campaign(points: Mapping[str, float]) -> str:
    """Asks how to spend 2 points on cures and on prevention, to end the disease quickly.

    Any division passes that brings the larger eigenvalue at the origin below 0.965.
    """
    pass_mark = 0.965
    spent = _read_points(points)
    size = _larger_eigenvalue(spent)
    result = f"The larger eigenvalue is {size:.4f}"
    if size < pass_mark:
        months = np.log(0.5) / np.log(size)
        return f"{result}: the last cases halve every {months:.0f} months."
    if size >= 1:
        result += ", so the disease stays."
    else:
        result += ". That ends the disease, but too slowly: get below 0.965."
    if spent.sum() < _POINTS - 0.01:
        raise NotYet(f"{result} You have spent only {spent.sum():g} of your 2 points.")
    raise NotYet(f"{result} What you spend on {_worst_buy(spent)} would do more elsewhere.")


@exercise("next_generation and my_release", story=True)
def sterile_males(model: Callable[..., float], release: float) -> None:
    """Asks for a map f(N, S) of N female moths among S sterile males, and the S to clear them.

    The form of the crowding is the student's choice. So the right release is the least at
    which their own map shrinks every population of up to 1,000. `model` is that map, which
    gives the next generation's females, and `release` is their S, to within 5%.
    """
    f = tried(model, "next_generation", shape=())  # their map, which must give one number

    def story() -> Iterator[Fault]:
        yield gives(
            "With no sterile males, 1,000 females are followed by as many",
            f(1000.0, 0.0),
            1000,
        )
        yield gives(
            "With no sterile males, an uncrowded 0.01 of a female has three daughters a head",
            f(0.01, 0.0),
            0.03,
        )
        per_head = np.array([f(N, 0.0) / N for N in (100.0, 400.0, 800.0)])
        claim = (
            "At 100, 400 and 800 females, the daughters a head should fall from 3 towards 1"
        )
        never_rises = np.diff([3, *per_head, 1]).max() < 1e-9  # but for round-off
        yield obeys(claim, never_rises, per_head)
        yield gives("With no females there are no daughters", f(0.0, 50.0), 0)
        for S, odds in [(0.01, "two"), (0.03, "four")]:
            claim = (
                f"With 0.01 females and {S} sterile males, one mating in {odds} is fertile"
            )
            # 0.03 daughters, times the share of males who are wild: one for each female.
            yield gives(claim, f(0.01, S), 0.03 * 0.01 / (0.01 + S))
        # Crowding may act before mating or after, so the share need not be just a half. The
        # bounds on it are a rule of thumb.
        ratio = f(200.0, 200.0) / f(200.0, 0.0)
        claim = (
            "As many sterile males as wild ones should cut 200 "
            "females' daughters to a share near a half"
        )
        yield obeys(claim, 0.3 < ratio < 0.75, ratio)

    follows(story())  # stops the check at the first fault
    sizes = np.linspace(1, 1000, 200)

    def greatest_factor(S: float) -> float:
        """The most that a generation multiplies any of those sizes by. Below 1, all shrink."""
        return max(f(N, S) / N for N in sizes)

    # Search from next to no release, to one far larger than could be needed.
    least = brentq(lambda S: greatest_factor(S) - 1, 1e-3, 1e5, rtol=1e-4)
    uncrowded = 2000  # leaves a third of 1,000 females fertile, with three daughters each
    mistakes = {"That would do even with no crowding. Crowding is on your side.": uncrowded}
    settles(release, least, "my_release", mistakes=mistakes, rtol=0.05)
