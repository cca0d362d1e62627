"""Checks for lesson 09: maps."""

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


@exercise("is_stable")
def is_stable(answer: Callable[..., bool]) -> None:
    matrices = np.array(
        [
            [[0.5, 0], [0, 0.9]],
            [[0.5, 0], [0, 1.1]],
            [[1.1, 0], [0, 0.5]],
            [[-1.2, 0], [0, 0.5]],
            [[-0.95, 0], [0, -0.4]],
            [[0.5, 2], [2, 0.5]],
            [[0.9, -0.6], [0.6, 0.9]],
            [[0.6, -0.7], [0.7, 0.6]],
            [[1.1, -0.5], [0.5, 0.3]],
            [[0.2, 3], [0, 0.99]],
            [[-2, 0], [0, -1.01]],
            [[1, 0], [0, 0.5]],
        ]
    )
    L = np.linalg.eigvals(matrices)
    found = np.array([truth(answer(J.copy()), "your is_stable") for J in matrices])
    stable = abs(L).max(axis=1) < 1
    wrong = found != stable
    i = int(np.argmax(wrong))
    fact = (
        f"For J = {show(matrices[i])} you say {found[i]}, and its eigenvalues have "
        f"sizes {show(abs(L[i]))}."
    )
    for why, passes in {
        "That is the test for a flow. A map's eigenvalues must be below 1 in size.": L.real
        < 0,
        "You compare the eigenvalues, or their real parts, with 1. Use their sizes.": L.real
        < 1,
        "The size of a complex eigenvalue includes its imaginary part.": abs(L.real) < 1,
        "A nudge that keeps its size does not fade.": abs(L) <= 1,
        "Use the eigenvalues, not the diagonal.": abs(matrices.diagonal(0, 1, 2)) < 1,
        "Use the eigenvalues, not the entries.": abs(matrices.reshape(-1, 4)) < 1,
        "The determinant is only their product. Each must be below 1.": abs(
            L.prod(1, keepdims=True)
        )
        < 1,
        "Every eigenvalue must be inside the circle, and not just one.": (abs(L) < 1).any(
            1, keepdims=True
        ),
        "You test only the first eigenvalue.": abs(L[:, :1]) < 1,
        "Every one of your answers is the wrong way round.": ~stable[:, None],
    }.items():
        if np.array_equal(found, passes.all(axis=1)):
            raise NotYet(f"{fact} {why}")
    require(not wrong.any(), fact)


@exercise("jacobian")
def jacobian(answer: Callable[..., Any]) -> None:
    def slopes(R: float, O: float, own: int = 2) -> Any:
        return np.array(
            [
                [1.044 - own * 0.00013 * R - 0.000024 * O, -0.000024 * R],
                [-0.000014 * O, 1.069 - own * 0.00016 * O - 0.000014 * R],
            ]
        )

    expect_function(
        answer,
        slopes,
        "jacobian",
        "R O",
        [(100, 300), (0, 0), (400, 50), (10_000, 20_000)],
        {
            "The leading R and O each add 1 to the diagonal.": (
                lambda R, O: slopes(R, O) - np.eye(2)
            ),
            "The derivative of a square brings down a 2.": lambda R, O: slopes(R, O, 1),
        },
    )


@exercise("my_period and my_doubling", "1 + 1j*np.sqrt(0.025*0.065)")
def spiral(period: float, doubling: float) -> None:
    lam = 1 + 1j * np.sqrt(_PAIR.a * _PAIR.d)
    turn, stretch = np.angle(lam), np.log(abs(lam))
    radian = {
        "That is the time to turn one radian.": 1 / turn,
        "The angle is in radians, so a whole turn is 2 pi, and not 360.": 360 / turn,
    }
    expect(period, 2 * np.pi / turn, "my_period", radian, whole=True)
    expect(
        doubling,
        np.log(2) / stretch,
        "my_doubling",
        {
            "1 + ad is the square of the size.": np.log(2) / (2 * stretch),
            "Take the logarithm of the size as well.": np.log(2) / abs(lam),
            "That is from a size rounded to 1.0008, which keeps one figure of the growth.": np.log(
                2
            )
            / np.log(1.0008),
            "That is in cycles: give it in days.": np.log(2) / stretch * turn / (2 * np.pi),
        },
        whole=True,
    )


@exercise("my_crowding", "0.00015*0.025/(1 + 0.065)")
def least_crowding(answer: float) -> None:
    right, e = _PAIR.c * _PAIR.a / (1 + _PAIR.d), numbers(answer, "my_crowding")
    hosts = _PAIR.d / _PAIR.c
    size = np.sqrt(1 - e * hosts + _PAIR.d * (_PAIR.a - e * hosts))
    expect(
        answer,
        right,
        "my_crowding",
        {
            "Crowding lowers the parasites at the fixed point too.": _PAIR.c * _PAIR.a,
            "Give e itself, not the number of millionths.": 1e6 * right,
        },
        otherwise=f"It gives the eigenvalues a size of {size:.6f}."
        * bool(0 <= e < 10 * right),
    )


@exercise("round_trip", "b2*c2/a1, b1*c1/a2")
def round_trip(answer: Callable[..., float]) -> None:
    def legs(*constants: float) -> Any:
        a1, a2, b1, b2, c1, c2 = constants
        return np.array([b2 * c2 / a1, b1 * c1 / a2])

    expect_function(
        answer,
        lambda *constants: legs(*constants).prod(),
        "round_trip",
        "a1 a2 b1 b2 c1 c2",
        [
            (0.2, 0.5, 0.001, 0.003, 400, 100),
            (0.33, 0.53, 0.00052, 0.00047, 1000, 1000),
            (0.7, 0.3, 0.02, 0.005, 30, 90),
        ],
        {
            "That is the outward leg alone.": lambda *constants: legs(*constants)[0],
            "Each new case makes the return trip, so multiply the legs.": (
                lambda *constants: legs(*constants).sum()
            ),
        },
    )


@exercise("my_points")
def campaign(points: Mapping[str, float]) -> str:
    prices = {"a1": 0.1, "a2": 0.1, "b1": -0.0001, "b2": -0.0001}
    if not isinstance(points, Mapping) or not set(points) <= set(prices):
        raise NotYet(f"my_points must be a dict with the keys {', '.join(prices)}.")
    spent = numbers([points.get(name, 0) for name in prices], "my_points", (4,))
    if spent.min() < 0 or 0 < spent[2:].max() < 0.001:
        raise NotYet(
            "Give the points spent, from 0 to 2, and not the "
            "constants or the changes that they buy."
        )
    if not spent.sum() <= 2 * (1 + SLACK):
        raise NotYet(f"That is {spent.sum():g} points, and you have 2 points in all.")
    town = Gonorrhoea()

    def eigenvalue(spent: Any) -> float:
        a1, a2, b1, b2 = [getattr(town, name) for name in prices] + spent * [
            *prices.values()
        ]
        return abs(
            np.linalg.eigvals([[1 - a1, b1 * town.c1], [b2 * town.c2, 1 - a2]])
        ).max()

    size = eigenvalue(spent)
    result = f"The larger eigenvalue is {size:.4f}"
    if size < 0.965:
        return (
            f"{result}: the last cases halve every {np.log(0.5) / np.log(size):.0f} months."
        )
    result += (
        ", so the disease stays."
        if size >= 1
        else ". That ends the disease, but too slowly: get below 0.965."
    )
    if spent.sum() < 1.99:
        raise NotYet(f"{result} You have spent only {spent.sum():g} of your 2 points.")
    moves = {
        (source, target): eigenvalue(
            spent + spent[source] * (np.eye(4)[target] - np.eye(4)[source])
        )
        for source, target in itertools.permutations(range(4), 2)
    }
    source, _ = min(moves, key=moves.__getitem__)
    raise NotYet(f"{result} What you spend on {[*prices][source]} would do more elsewhere.")


@exercise("next_generation and my_release", story=True)
def sterile_males(model: Callable[..., float], release: float) -> None:
    f = tried(model, "next_generation", ())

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
        each = np.array([f(N, 0.0) / N for N in (100.0, 400.0, 800.0)])
        claim = (
            "At 100, 400 and 800 females, the daughters a head should fall from 3 towards 1"
        )
        yield obeys(claim, np.diff([3, *each, 1]).max() < 1e-9, each)
        yield gives("With no females there are no daughters", f(0.0, 50.0), 0)
        for S, odds in [(0.01, "two"), (0.03, "four")]:
            claim = (
                f"With 0.01 females and {S} sterile males, one mating in {odds} is fertile"
            )
            yield gives(claim, f(0.01, S), 0.03 * 0.01 / (0.01 + S))
        ratio = f(200.0, 200.0) / f(200.0, 0.0)  # crowding may act before mating, or after
        claim = (
            "As many sterile males as wild ones should cut 200 "
            "females' daughters to a share near a half"
        )
        yield obeys(claim, 0.3 < ratio < 0.75, ratio)

    follows(story())
    sizes = np.linspace(1, 1000, 200)
    least = brentq(lambda S: max(f(N, S) / N for N in sizes) - 1, 1e-3, 1e5, rtol=1e-4)
    mistakes = {"That would do even with no crowding. Crowding is on your side.": 2000}
    settles(release, least, "my_release", mistakes, rtol=0.05)
