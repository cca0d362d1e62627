"""Checks that only old copies of lesson 02 call.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

import math
from collections.abc import Callable

from scipy.optimize import brentq

from ...tutor import SLACK, NotYet, Special, exercise, expect_function, numbers


@exercise(
    "steady_stocks",
    given="(1 - np.sqrt(1 - 4*Y))/2, (1 + np.sqrt(1 - 4*Y))/2, np.sqrt(0.25 - Y)",
)
def steady_stocks(answer: Callable[..., tuple[float, float]]) -> None:
    """Asks for the two roots of N (1 - N) = Y, the lower first."""

    def roots(root: float) -> tuple[float, float]:
        return (1 - root) / 2, (1 + root) / 2

    expect_function(
        answer,
        lambda Y: roots(math.sqrt(1 - 4 * Y)),
        "steady_stocks",
        arguments="Y",
        cases=[(0.16,), (0.03,), (0.24,), (0.1,)],
        mistakes={
            "Return the lower one first.": lambda Y: roots(-math.sqrt(1 - 4 * Y)),
            "Those solve N(1 - N) = -Y: check the sign of 4Y.": (
                lambda Y: roots(math.sqrt(1 + 4 * Y))
            ),
        },
        entries=["the lower stock", "the upper stock"],
    )


@exercise("steady_catch", given="max(1 - E, 0)")
def steady_catch(answer: Callable[..., float]) -> None:
    """Asks for the long-run catch at an effort E. It is E (1 - E), or 0 if E is over 1."""
    expect_function(
        answer,
        lambda E: max(E * (1 - E), 0),
        "steady_catch",
        arguments="E",
        cases=[(0.2,), (0.5,), (0.9,), Special("the effort is above 1", 1.5), (2.2,)],
        mistakes={
            "That is the stock: the catch is E times it.": lambda E: max(1 - E, 0),
            "That is the stock, not the catch.": lambda E: 1 - E,
            "A catch cannot be negative. Where does the stock go if E is above 1?": (
                lambda E: E * (1 - E)
            ),
        },
    )


# The albacore, as the lesson fitted them. Stocks and catches are in thousands of tonnes.
_r, _K = 0.3197, 243.4
_STOCK_IN_1990 = 66.3
_LEEWAY = 0.5  # how far below the largest safe quota an answer may be


def _growth(B: float) -> float:
    return _r * B * (1 - B / _K)


def _stock_in_2000(catch: float) -> float:
    B = _STOCK_IN_1990
    for _ in range(10):
        B = max(0, B + _growth(B) - catch)
    return B


def _likely_causes(catch: float, most: float) -> list[str]:
    """Say what a wrong quota may be, given the `most` that is safe."""
    if most < catch < most + _LEEWAY:
        return ["The catch is only just too large: stop on the safe side of the limit."]
    mistakes = {
        "That is rK/4, the yield of a stock that is at K/2 already.": _r * _K / 4,
        "That is all of 1990's growth, which leaves none to rebuild with.": (
            _growth(_STOCK_IN_1990)
        ),
        "That would do in tonnes, but the catch is in thousands of them.": 1000 * most,
        "That would do as the total of the ten years, but give one year's.": 10 * most,
        "That would do in scaled units, but give thousands of tonnes.": most / _r / _K,
    }
    return [why for why, value in mistakes.items() if abs(catch / value - 1) < 0.03]


@exercise("my_quota")
def quota(answer: float) -> str:
    """Asks for a quota that rebuilds the albacore to K/2 between 1990 and 2000.

    It must be within 0.5 of the largest that does, which is about 12.
    """
    catch = numbers(answer, "my_quota")
    if not catch >= 0:  # written so that NaN is refused too
        raise NotYet("A quota must be zero or more.")
    target = _K / 2
    stock = _stock_in_2000(catch)
    most = brentq(lambda c: _stock_in_2000(c) - target, 0, 15)
    # SLACK moves each limit a hair in the student's favour.
    if most - _LEEWAY <= catch * (1 + SLACK) and catch <= most * (1 + SLACK):
        return f"The stock is back to {stock:.0f} thousand tonnes in 2000."
    if catch < most:
        result = (
            f"The stock reaches {stock:.1f}, so the fleet could have had more, by over 0.5."
        )
    elif stock > 0:
        result = f"The stock in 2000 is {stock:.1f} thousand tonnes, short of K/2 = {target:.1f}."
    else:
        result = "The stock is gone before 2000. It is too small to bear that catch."
    raise NotYet(" ".join([result, *_likely_causes(catch, most)]))
