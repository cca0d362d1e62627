"""Checks that only old copies of lesson 07 call.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from ...tutor import exercise, expect, numbers
from ..shared.competition import KG, KR, aGR, aRG, rG


@exercise("my_threshold", given="rG*(1 - aGR*KR/KG)")
def threshold(answer: float) -> None:
    """Asks for the cull that beats the greys: their growth per head among KR reds."""
    right = rG * (1 - aGR * KR / KG)
    growth = right - numbers(answer, "my_threshold")
    expect(
        answer,
        right,
        "my_threshold",
        mistakes={
            "That is for an empty wood: the reds crowd the greys too.": rG,
            "The effect of reds on greys is aGR.": rG * (1 - aRG * KR / KG),
            "That is the threshold as a share of rG: multiply by rG.": 1 - aGR * KR / KG,
            "The crowding is aGR times the reds, KR, over the greys' KG.": rG * (1 - aGR),
            "The capacities are the wrong way up.": rG * (1 - aGR * KG / KR),
            "rG multiplies the crowding too.": rG - aGR * KR / KG,
        },
        otherwise=(
            "Under that cull, a few greys among KR reds change by "
            f"{growth:+.2g} a head each year."
        ),
    )
