"""Checks that only old copies of lesson 08 call.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from coursework.analysis.leslie import Leslie

from ...tutor import exercise, expect_function

_HERD = Leslie([0, 0.7, 1.6, 2.5, 1.8], [0.35, 0.6, 0.75, 0.7])


@exercise("daughters", given="np.cumprod([1, *survival])")
def daughters(answer: Callable[..., Any]) -> None:
    """Asks for the daughters that a newborn can expect to have at each age.

    That is her chance of reaching the age, times its fecundity.
    """
    expect_function(
        answer,
        lambda f, s: np.cumprod([1, *s]) * f,
        "daughters",
        arguments="fecundity survival",
        cases=[
            ([1, 2, 3, 4, 5], [0.5, 0.5, 0.2, 0.1]),
            ([0.2, 0.9, 1.1, 0.6, 0.3], [0.8, 0.3, 0.9, 0.4]),
            (list(_HERD.fecundity), list(_HERD.survival)),
        ],
        mistakes={
            "To reach an age she must survive every year before it, not only the last.": (
                lambda f, s: np.multiply([1, *s], f)
            ),
            "Multiply each chance by the fecundity at that age.": (
                lambda f, s: np.cumprod([1, *s])
            ),
        },
    )
