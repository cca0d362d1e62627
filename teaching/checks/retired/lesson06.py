"""Checks that only old copies of lesson 06 call.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable

from ...tutor import exercise, expect_function
from ..shared.competition import KG, KR


@exercise("tipping_point")
def tipping_point(answer: Callable[..., float]) -> None:
    """Asks for the aRG above which the reds are doomed, which is KR / KG."""
    expect_function(
        answer,
        lambda KR, KG: KR / KG,
        "tipping_point",
        arguments="KR KG",
        cases=[(60, 80), (KR, KG), (5, 2)],
        mistakes={"More greys should make the reds easier to tip.": lambda KR, KG: KG / KR},
    )
