"""Checks that only old copies of lesson 02 call."""

import math
from collections.abc import Callable

from scipy.optimize import brentq

from ...tutor import (
    SLACK,
    NotYet,
    Special,
    exercise,
    expect_function,
    numbers,
)


@exercise(
    "steady_stocks", "(1 - np.sqrt(1 - 4*Y))/2, (1 + np.sqrt(1 - 4*Y))/2, np.sqrt(0.25 - Y)"
)
def steady_stocks(answer: Callable[..., tuple[float, float]]) -> None:
    def roots(root: float) -> tuple[float, float]:
        return (1 - root) / 2, (1 + root) / 2

    expect_function(
        answer,
        lambda Y: roots(math.sqrt(1 - 4 * Y)),
        "steady_stocks",
        "Y",
        [(0.16,), (0.03,), (0.24,), (0.1,)],
        {
            "Return the lower one first.": lambda Y: roots(-math.sqrt(1 - 4 * Y)),
            "Those solve N(1 - N) = -Y: check the sign of 4Y.": (
                lambda Y: roots(math.sqrt(1 + 4 * Y))
            ),
        },
        entries=["the lower stock", "the upper stock"],
    )


@exercise("steady_catch", "max(1 - E, 0)")
def steady_catch(answer: Callable[..., float]) -> None:
    expect_function(
        answer,
        lambda E: max(E * (1 - E), 0),
        "steady_catch",
        "E",
        [(0.2,), (0.5,), (0.9,), Special("the effort is above 1", 1.5), (2.2,)],
        {
            "That is the stock: the catch is E times it.": lambda E: max(1 - E, 0),
            "That is the stock, not the catch.": lambda E: 1 - E,
            "A catch cannot be negative. Where does the stock go if E is above 1?": (
                lambda E: E * (1 - E)
            ),
        },
    )


@exercise("my_quota")
def quota(answer: float) -> str:
    catch = numbers(answer, "my_quota")
    r, K = 0.3197, 243.4

    def stock_in_2000(catch: float) -> float:
        B = 66.3
        for _ in range(10):
            B = max(0, B + r * B * (1 - B / K) - catch)
        return B

    if not catch >= 0:
        raise NotYet("A quota must be zero or more.")
    stock, most = stock_in_2000(catch), brentq(lambda c: stock_in_2000(c) - K / 2, 0, 15)
    if most - 0.5 <= catch * (1 + SLACK) and catch <= most * (1 + SLACK):
        return f"The stock is back to {stock:.0f} thousand tonnes in 2000."
    if catch < most:
        result = (
            f"The stock reaches {stock:.1f}, so the fleet could have had more, by over 0.5."
        )
    elif stock:
        result = (
            f"The stock in 2000 is {stock:.1f} thousand tonnes, short of K/2 = {K / 2:.1f}."
        )
    else:
        result = "The stock is gone before 2000. It is too small to bear that catch."
    meanings = {
        "That is rK/4, the yield of a stock that is at K/2 already.": r * K / 4,
        "That is all of 1990's growth, which leaves none to rebuild with.": (
            r * 66.3 * (1 - 66.3 / K)
        ),
        "That would do in tonnes, but the catch is in thousands of them.": 1000 * most,
        "That would do as the total of the ten years, but give one year's.": 10 * most,
        "That would do in scaled units, but give thousands of tonnes.": most / r / K,
    }
    meant = [why for why, value in meanings.items() if abs(catch / value - 1) < 0.03]
    if most < catch < most + 0.5:
        meant = ["The catch is only just too large: stop on the safe side of the limit."]
    raise NotYet(" ".join([result, *meant]))
