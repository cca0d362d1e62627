"""How any check replies. Nothing here knows about any one exercise.

A check is written with the names below: docs/checks.md says how. `stories` and `fits` add
what those two kinds of exercise need.
"""

from .comparing import (
    MARGIN,
    SLACK,
    Labelled,
    Special,
    described,
    expect,
    expect_function,
    nearer,
    numbers,
    require,
    truth,
)
from .experiments import show
from .solver_classes import rate_of, started, subclass
from .verdicts import Blank, NotYet, exercise, refuse_blanks
