"""Checks that only old copies of lesson 11 call.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

import numpy as np

from coursework.models import Model, Squirrelpox

from ...tutor import exercise, expect_function


@exercise("mended")
def mended(answer: Model) -> None:
    """Asks for the wood's five rates, mended from a program that has cG in place of cR."""
    expect_function(
        answer,
        Squirrelpox(),
        "mended",
        arguments="t V(SG,IG,RG,SR,IR)",
        cases=[
            (0, np.array([2.0, 0, 0, 60, 0])),
            (0, np.array([11.0, 3, 7, 40, 2])),
            (0, np.array([5.0, 0.5, 30, 20, 0.2])),
            (0, np.array([1.0, 9, 2, 6, 14])),
        ],
        mistakes={
            "The slip is still there. Who is crowding the greys?": Squirrelpox(cR=1.65),
            "You have changed the reds' births, which were right.": Squirrelpox(
                cR=1.65, cG=0.61
            ),
        },
        entries=[f"d{name}/dt" for name in Squirrelpox().variables],
    )
