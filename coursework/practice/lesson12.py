"""Checks for lesson 12: squirrelpox on a grid."""

from collections.abc import Callable, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from scipy import ndimage

from .._support.guards import Array
from ..grid import landscape
from ..grid.plots import plot_grid
from ..grid.simulation import simulate_grid
from ..models import Squirrelpox
from .feedback import Blank, NotYet, exercise, expect, expect_function, numbers

_BUDGET, _PASS_MARK, _YEARS = 20, 1000, 60


@exercise("my_middle, my_edge and my_corner")
def staying(middle: float, edge: float, corner: float) -> None:
    for answer, name, neighbours in [
        (middle, "middle", 8),
        (edge, "edge", 5),
        (corner, "corner", 3),
    ]:
        mistakes = {
            "That is the share that leaves.": neighbours * 0.025,
            "Those who face the edge of the map stay at home.": 0.8,
            "Give a share, not a percentage.": 100 - neighbours * 2.5,
        }
        advice = "Count its neighbours, diagonals included."
        expect(answer, 1 - neighbours * 0.025, f"my_{name}", mistakes, otherwise=advice)


@exercise("neighbour_sum")
def neighbour_sum(answer: Callable[..., Any]) -> None:
    expect_function(
        answer,
        landscape.neighbour_sum,
        "neighbour_sum",
        "tiles",
        [(np.array([[1.0, 0, 0], [0, 0, 0], [0, 0, 5]]),), (np.arange(8.0).reshape(2, 4),)],
        {
            "A tile is not its own neighbour.": lambda x: landscape.neighbour_sum(x) + x,
            "Move the window by down and across.": lambda x: 8 * x,
        },
    )


@exercise("my_habitat")
def wall(answer: Any) -> None:
    habitat = numbers(answer, "my_habitat", (11, 11)) != 0
    row, col = np.indices((11, 11))
    if not (habitat[0, 0] and habitat[10, 10]):
        raise NotYet("Leave both corner woods standing. True means that a tile is habitat.")
    if habitat[row + col == 10].any():
        raise NotYet("Keep the diagonal moor, and add to it.")
    if (~habitat).sum() > 21:
        raise NotYet(
            f"That makes {(~habitat).sum()} tiles unsuitable, and the limit is 21."
        )
    patches, _ = ndimage.label(habitat, structure=np.ones((3, 3)))
    if patches[0, 0] == patches[10, 10]:
        raise NotYet("Greys can still get across. Remember that they move diagonally too.")


def _read_plan(plan: str) -> tuple[landscape.Mask, landscape.Mask]:
    """Return the cleared tiles and the trapped tiles."""
    rows = ["".join(line.split()).upper() for line in str(plan).strip().splitlines()]
    if len(rows) != 11:
        raise NotYet(f"The map needs 11 rows, and yours has {len(rows)}.")
    for number, row in enumerate(rows):
        if len(row) != 11 or set(row) - set(".#T"):
            raise NotYet(f"Row {number} must be 11 of the marks . # T, but it is {row}")
    marks = np.array([list(row) for row in rows])
    return marks == "#", marks == "T"


def _run_plan(
    cleared: landscape.Mask, trapped: landscape.Mask, events: Sequence[Any] = ()
) -> Array:
    state = np.zeros((5, 11, 11))
    state[3, :, 2:] = 60
    state[:3, :, :2] = np.reshape([19, 2, 59], (3, 1, 1))
    cull = landscape.Cull(
        range(_YEARS + 1), trapped, dict.fromkeys(["SG", "IG", "RG"], 0.8)
    )
    return simulate_grid(
        Squirrelpox(), state * ~cleared, _YEARS, habitat=~cleared, events=[cull, *events]
    )


@exercise("my_plan with some # or T")
def refuge(plan: str) -> str:
    cleared, trapped = _read_plan(plan)
    cost = 2 * cleared.sum() + trapped.sum()
    if cost == 0:
        raise Blank
    if cost > _BUDGET:
        raise NotYet(f"Your plan costs {cost} points, and the budget is {_BUDGET}.")
    end = _run_plan(cleared, trapped)[-1]
    reds = round(end[3:].sum())
    result = f"For {cost} points you have {reds:,} reds in year {_YEARS}."
    if reds < _PASS_MARK:
        sealed = reds > 0 and not end[:3, end[3] > 1].any()
        advice = "it is safe, but too small" if sealed else "watch where the greys get in"
        raise NotYet(f"{result} You need {_PASS_MARK:,}: {advice}.")
    return result


def show_refuge(plan: str, events: Sequence[Any] = ()) -> None:
    """Draw what becomes of a plan, whatever it costs, with any further releases or culls."""
    try:
        cleared, trapped = _read_plan(plan)
    except NotYet as reason:
        print(reason)
        return
    frames = _run_plan(cleared, trapped, events)
    plot_grid(frames, [0, 20, 40, _YEARS], habitat=~cleared, outline=trapped)
    plt.show()
    print(f"Reds in year {_YEARS}: {frames[-1, 3:].sum():,.0f}")
