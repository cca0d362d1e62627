"""Compare a predator and its prey, put into scaled units, with the right scaling.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from typing import Any

import numpy as np

from coursework.models import PredatorPrey

from ...tutor import expect


def expect_scaled(
    K: Any, start: Any, tmax: Any, model: PredatorPrey, animals: Any, years: float
) -> None:
    """Require the K, start and tmax that follow these (prey, predators) for so many years.

    K is d/a, each species is counted in units of its equilibrium, and time in units of 1/a.
    """
    a, b, c, d = model.a, model.b, model.c, model.d
    equilibrium = np.array([d / c, a / b])
    expect(K, d / a, "my_K", mistakes={"That is a/d, upside down.": a / d})
    mistakes = {
        "Those are animals: divide each by its equilibrium number.": animals,
        "Divide by the equilibrium; do not multiply.": animals * equilibrium,
        "Those are the equilibrium numbers: divide the start by them.": equilibrium,
        "Each is divided by the other species' equilibrium.": animals / equilibrium[::-1],
    }
    expect(
        start,
        animals / equilibrium,
        "my_start",
        mistakes=mistakes,
        entries=["prey", "predators"],
    )
    mistakes = {
        "That is in years: scale it too.": years,
        "Multiply by a; do not divide.": years / a,
        "Time is scaled by the prey's rate, a, and not by d.": years * d,
        "Time is scaled by the prey's rate, a, and not by K.": years * d / a,
    }
    expect(tmax, years * a, "my_tmax", mistakes=mistakes)
