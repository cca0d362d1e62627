"""Compare a predator and its prey, put into scaled units, with the right scaling."""

from typing import Any

import numpy as np

from ...tutor import (
    expect,
)


def expect_scaled(answers: Any, constants: Any, animals: Any, years: float) -> None:
    (K, start, tmax), (a, b, c, d) = answers, constants
    unit = np.array([d / c, a / b])
    expect(K, d / a, "my_K", {"That is a/d, upside down.": a / d})
    mistakes = {
        "Those are animals: divide each by its equilibrium number.": animals,
        "Divide by the equilibrium; do not multiply.": animals * unit,
        "Those are the equilibrium numbers: divide the start by them.": unit,
        "Each is divided by the other species' equilibrium.": animals / unit[::-1],
    }
    expect(start, animals / unit, "my_start", mistakes, entries=["prey", "predators"])
    mistakes = {
        "That is in years: scale it too.": years,
        "Multiply by a; do not divide.": years / a,
        "Time is scaled by the prey's rate, a, and not by d.": years * d,
        "Time is scaled by the prey's rate, a, and not by K.": years * d / a,
    }
    expect(tmax, years * a, "my_tmax", mistakes)
