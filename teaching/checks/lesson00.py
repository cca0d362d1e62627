"""Checks for lesson 00: start here.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

import math
from collections.abc import Callable

from ..tutor import exercise, expect_function


@exercise("next_year", given="births*N, deaths*N, 1 + births - deaths")
def next_year(answer: Callable[..., float]) -> None:
    """Asks for next year's herd, from the births and deaths per animal in a year.

    Both are reckoned on the herd at the start, so it is N + births N - deaths N. In the
    mistakes, b and d are short for births and deaths.
    """
    expect_function(
        answer,
        lambda N, births, deaths: N + births * N - deaths * N,
        "next_year",
        arguments="N births deaths",
        cases=[(100, 0.5, 0.2), (40, 0.1, 0.35), (7, 2, 0)],
        mistakes={
            "That is the change in the herd: add the animals that were there already.": (
                lambda N, b, d: (b - d) * N
            ),
            "births and deaths are per animal, so multiply each by N.": (
                lambda N, b, d: N + b - d
            ),
            "Births and deaths are both reckoned on the herd at the start of the year.": (
                lambda N, b, d: N * (1 + b) * (1 - d)
            ),
            "That is continuous growth. Here the year is one step.": lambda N, b, d: (
                N * math.exp(b - d)
            ),
            "It looks as if deaths are added: they remove animals.": (
                lambda N, b, d: N + (b + d) * N
            ),
        },
    )
