"""Checks that only old copies of lesson 14 call.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable

import numpy as np

from ...tutor import Special, exercise, expect_function
from ..shared.fronts import speeds


@exercise(
    "front_speed",
    given="r + np.log(1 - 3*mu/4 + 3*mu/4*np.cosh(s)), 3*mu/8, np.linspace(0.1, 10, 2000)",
)
def front_speed(answer: Callable[..., float]) -> None:
    """Asks for the speed of a pulled front: the lowest c(s), when 3 mu / 8 moves each way."""
    expect_function(
        answer,
        lambda r, mu: speeds(r, 3 * mu / 8).min(),
        "front_speed",
        arguments="r mu",
        cases=[
            (0.434, 0.2),
            Special("r and mu are not the lesson's, so the best s is not either", 1, 0.05),
            (0.1, 0.8),
            (0.6, 0.4),
        ],
        mistakes={
            "The share that moves east is p = 3 mu / 8.": lambda r, mu: speeds(r, mu).min(),
            "Three neighbours lie to the east.": lambda r, mu: speeds(r, mu / 8).min(),
            "Take the lowest speed.": lambda r, mu: speeds(r, 3 * mu / 8).max(),
            "That is the rule of thumb, 2 sqrt(rD). Take the lowest of c(s).": lambda r, mu: (
                2 * np.sqrt(r * 3 * mu / 8)
            ),
        },
    )
