"""Checks that only old copies of lesson 05 call.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable

import numpy as np

from ...tutor import Special, exercise, expect_function
from ..shared.pelt_rates import expect_rates


@exercise(
    "cycle_average",
    given="len(counts) - 1, sum(counts[1:-1]), np.trapezoid(counts), (counts[0] + counts[-1])/2",
)
def cycle_average(answer: Callable[..., float]) -> None:
    """Asks for the average of yearly counts over a cycle, joined by straight lines.

    The first and last counts are the cycle's two ends, so it lasts one year fewer than there
    are counts. np.trapezoid gives the area under the lines. Below, c is the counts.
    """
    expect_function(
        answer,
        lambda counts: np.trapezoid(counts) / (len(counts) - 1),
        "cycle_average",
        arguments="counts",
        cases=[
            (np.array([8.0, 2, 2, 8]),),
            # A case like the others, with a note to quote if it is the first to fail
            Special(
                "there are five counts, and the ends differ", np.array([1.0, 5, 9, 4, 2])
            ),
            (np.array([7.0, 1, 2, 3, 9, 4]),),
        ],
        mistakes={
            "A plain mean counts the end of the cycle twice.": np.mean,
            "That leaves out the last count. Each end should have half weight.": (
                lambda c: np.mean(c[:-1])
            ),
            "That is the area: divide by the length of the cycle.": np.trapezoid,
            "The years spanned are one fewer than the counts.": lambda c: (
                np.trapezoid(c) / len(c)
            ),
        },
    )


@exercise("my_a and my_d", given="19.52/4.23, 19.14/37.70, 37.70/19.14")
def rates(a: float, d: float) -> None:
    """Asks for a from the hares' rise in 1930-31, and d from the lynx's fall in 1928-29.

    Each is the size of the logarithm of that year's factor.
    """
    expect_rates(a, d, hares_from=1930, lynx_from=1928)


@exercise("sse", given="(counts - predicted)**2")
def sse(answer: Callable[..., float]) -> None:
    """Asks for the sum of the squared misses, over every year and species.

    Each table has a row for a year and a column for a species. Below, c is the counts and p
    is what was predicted.
    """
    expect_function(
        answer,
        lambda counts, predicted: np.sum((counts - predicted) ** 2),
        "sse",
        arguments="counts predicted",
        cases=[
            (np.array([[1.0, 2], [3, 4]]), np.array([[2.0, 2], [1, 7]])),
            # A case like the others, with a note to quote if it is the first to fail
            Special(
                "there are three years, in three rows",
                np.array([[5.0, 1], [2, 8], [3, 3]]),
                np.full((3, 2), 4.5),
            ),
            (np.array([[0.5, 9], [6, 2.5], [4, 1], [7, 8]]), np.arange(8.0).reshape(4, 2)),
        ],
        mistakes={
            "Square each miss before adding, or they cancel.": lambda c, p: (
                np.sum(c - p) ** 2
            ),
            "Add the squares; do not average them.": lambda c, p: np.mean((c - p) ** 2),
            "That adds the two species' misses, and then squares. Square each first.": (
                lambda c, p: np.sum((c - p).sum(axis=1) ** 2)
            ),
            "Square the misses.": lambda c, p: np.sum(abs(c - p)),
            "That is the first species alone. Add both columns.": lambda c, p: np.sum(
                (c - p)[:, 0] ** 2
            ),
        },
    )
