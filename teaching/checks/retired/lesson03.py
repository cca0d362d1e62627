"""Checks that only old copies of lesson 03 call.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable

import numpy as np

from coursework.models import PredatorPrey

from ...tutor import exercise, expect_function
from ..shared.scaling import expect_scaled


@exercise("level", given="K*(N - np.log(N)), P - np.log(P), K*np.log(N), np.log(N**K*P)")
def level(answer: Callable[..., float]) -> None:
    """Asks for the quantity that the scaled equations conserve: K (N - ln N) + P - ln P."""
    expect_function(
        answer,
        lambda N, P, K: K * (N - np.log(N)) + P - np.log(P),
        "level",
        arguments="N P K",
        cases=[(2, 0.5, 0.2), (0.1, 3, 1), (4, 7, 2.5), (0.6, 1.5, 0.7)],
        mistakes={
            "K goes with the prey's terms.": (
                lambda N, P, K: N - np.log(N) + K * (P - np.log(P))
            ),
        },
    )


@exercise("my_K, my_start and my_tmax")
def scaling(K: float, start: list[float], tmax: float) -> None:
    """Asks for a million prey and 100 predators, over ten years, in scaled units."""
    model = PredatorPrey(a=0.5, b=1e-4, c=1e-7, d=0.1)
    expect_scaled(K, start, tmax, model, animals=(1e6, 100), years=10)
