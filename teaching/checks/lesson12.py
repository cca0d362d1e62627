"""Checks for lesson 12: squirrelpox on a grid."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from scipy import ndimage

from coursework._support.guards import Array
from coursework.grid import landscape
from coursework.grid.plots import plot_grid
from coursework.grid.simulation import simulate_grid
from coursework.models import Squirrelpox

from ..tutor import (
    Blank,
    NotYet,
    Special,
    edits,
    exercise,
    expect,
    expect_function,
    numbers,
    require,
)
from ..tutor.stories import Fault, follows, gives, settles, tried

_BUDGET, _PASS_MARK, _YEARS = 20, 1000, 60
_AROUND = np.ones((3, 3), dtype=bool)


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
        }
        mistakes["That is a number of squirrels. Give the share."] = 60 - 1.5 * neighbours
        ways = (1 - numbers(answer, f"my_{name}")) / 0.025
        otherwise = (
            f"It has squirrels leaving in {ways:.3g} directions, at an eighth of mu each. "
            "Count this wood's neighbours, diagonals included."
        )
        expect(
            answer,
            1 - neighbours * 0.025,
            f"my_{name}",
            mistakes,
            otherwise=otherwise * bool(0 < ways < 10),
        )


@exercise(
    "neighbour_sum", "padded[1 + down : 1 + down + rows, 1 + across : 1 + across + cols]"
)
def neighbour_sum(answer: Callable[..., Any]) -> None:
    expect_function(
        answer,
        landscape.neighbour_sum,
        "neighbour_sum",
        "tiles",
        [
            (np.array([[1.0, 0, 0], [0, 0, 0], [0, 0, 5]]),),
            Special("the map is not 3 by 3, nor square", np.arange(8.0).reshape(2, 4)),
            (np.arange(20.0).reshape(5, 4) % 7,),
        ],
        {
            "A tile is not its own neighbour.": lambda x: landscape.neighbour_sum(x) + x,
            "That is the map itself eight times: move the window.": lambda x: 8 * x,
            "Your map wraps round, so that opposite edges are neighbours.": (
                lambda x: ndimage.convolve(x, _AROUND, mode="wrap") - x
            ),
        },
    )


def _reached(open_land: Any, start: Any, diagonals: bool = True) -> Any:
    """Mark where animals from `start` can get to."""
    return ndimage.binary_propagation(
        start & open_land, _AROUND if diagonals else None, open_land
    )


@exercise("my_habitat")
def wall(answer: Any) -> None:
    habitat = numbers(answer, "my_habitat", (11, 11)) != 0
    row, col = np.indices((11, 11))
    moor, lost = row + col == 10, (~habitat).sum()
    if lost > 90 and (habitat[moor].all() or not (habitat[0, 0] or habitat[10, 10])):
        raise NotYet(
            f"That makes {lost} of the 121 tiles unsuitable. True means that a tile is habitat."
        )
    standing = habitat[moor].sum()
    require(
        not standing,
        f"{standing} tiles of the diagonal moor are woods again. Keep it, and add to it.",
        [edits.symbols],
    )
    if not (habitat[0, 0] and habitat[10, 10]):
        raise NotYet("Leave the top left and bottom right woods standing.")
    if lost > 21:
        raise NotYet(
            f"That makes {lost} tiles unsuitable, the moor's 11 included, and the limit is 21."
        )
    reached = _reached(habitat, row + col == 0)
    if reached[10, 10]:
        beyond = _reached(habitat & (row + col > 10), row + col == 20)
        i = next(i for i in range(10) if reached[i, 9 - i] and beyond[i + 1, 10 - i])
        raise NotYet(
            "Greys can still get across, by a diagonal step from "
            f"({i}, {9 - i}) to ({i + 1}, {10 - i})."
        )


def _read_plan(plan: str) -> tuple[landscape.Mask, landscape.Mask]:
    """Return the cleared tiles and the trapped tiles."""
    lines = plan.splitlines() if isinstance(plan, str) else ["".join(row) for row in plan]
    rows = ["".join(line.split()).upper() for line in lines if line.strip()]
    if len(rows) != 11:
        raise NotYet(f"The map needs 11 rows, and yours has {len(rows)}.")
    for number, row in enumerate(rows):
        if len(row) != 11 or set(row) - set(".#T"):
            raise NotYet(
                f"Row {number} must be 11 of the marks . # T, but it is these {len(row)}: {row}"
            )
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


def _weakness(cleared: landscape.Mask, trapped: landscape.Mask) -> str:
    """Find what keeps a plan from sheltering enough woods."""
    west, enough = np.indices((11, 11))[1] < 2, _PASS_MARK / 60

    def sheltered(walls: landscape.Mask, diagonals: bool = True) -> int:
        return int((~walls & ~_reached(~walls, west, diagonals)).sum())

    safe = sheltered(cleared)
    for place in np.argwhere(~cleared & ~trapped).tolist():
        plugged = cleared | trapped
        plugged[*place] = True
        if sheltered(plugged) > sheltered(cleared | trapped) + 3:
            how = "diagonally, " * (
                sheltered(cleared | trapped, False) > sheltered(cleared | trapped)
            )
            return f"The greys get in {how}by row {place[0]}, column {place[1]}, counting from 0."
    if sheltered(cleared | trapped, False) > sheltered(cleared | trapped):
        return "The greys get in diagonally, between tiles that touch only at a corner."
    if sheltered(cleared | trapped) > safe:
        return (
            "The greys get in through the traps, since a fifth of them survive each year."
        )
    if 0 < safe < enough:
        return f"Your refuge is safe, but too small: {safe} woods, of 60 reds each."
    only = f" Only the {trapped.sum()} trapped woods can keep any reds." * bool(
        trapped.any()
    )
    return f"Your plan cuts no wood off from the greys, who start in the first two columns.{only}"


@exercise("my_plan with some # or T")
def refuge(plan: str) -> str:
    cleared, trapped = _read_plan(plan)
    cost = 2 * cleared.sum() + trapped.sum()
    if cost == 0:
        raise Blank
    if cost > _BUDGET:
        raise NotYet(
            f"Your plan costs {cost} points, for {cleared.sum()} woods cleared at 2 "
            f"each and {trapped.sum()} trapped at 1. The budget is {_BUDGET}."
        )
    end = _run_plan(cleared, trapped)[-1]
    reds = round(end[3:].sum())
    result = f"For {cost} points you have {reds:,} reds in year {_YEARS}."
    if reds < _PASS_MARK:
        raise NotYet(f"{result} You need {_PASS_MARK:,}. {_weakness(cleared, trapped)}")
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


@exercise("move_with_river and my_year", story=True)
def river(model: Callable[..., Any], year: float) -> None:
    move = tried(model, "move_with_river", (5, 11, 11))

    names = Squirrelpox().variables

    def story() -> Iterator[Fault]:
        for kind, row, col, where in [
            (0, 5, 2, "far from the river"),
            (3, 0, 0, "in a corner"),
            (1, 4, 5, "on the west bank"),
            (4, 7, 6, "on the east bank"),
            (2, 10, 5, "on the west bank, at the map's edge"),
        ]:
            state, wanted = np.zeros((2, 5, 11, 11))
            state[kind, row, col] = 800
            wanted[kind] = 0.025 * landscape.neighbour_sum(state[kind])
            wanted[kind, :, 6 if col <= 5 else 5] *= 0.1
            wanted[kind, row, col] = 800 - wanted.sum()
            found, of = (
                move(state),
                f"Put 800 squirrels of class {names[kind]} in ({row}, {col}), {where}",
            )
            yield gives(
                f"{of}. Moving loses nobody, so count them all afterwards", found.sum(), 800
            )
            found[kind, row, col], home = wanted[kind, row, col], found[kind, row, col]
            k, i, j = np.unravel_index(abs(found - wanted).argmax(), found.shape)
            yield gives(
                f"{of}. Count class {names[k]} in ({i}, {j}) afterwards",
                found[k, i, j],
                wanted[k, i, j],
            )
            yield gives(f"{of}. Count those who stay", home, wanted[kind, row, col])

    follows(story())
    state, now = np.zeros((5, 11, 11)), 0
    state[3], state[1, 0, 0] = 60, 2
    while state[3:].sum() >= 121 and now < 100:
        state, now = move(simulate_grid(Squirrelpox(), state, 1, mu=0)[-1]), now + 1
    mistakes = {
        "That is the year with no river.": 35,
        "That is the delay. Give the year itself.": now - 35,
    }
    settles(year, now, "my_year", mistakes, rtol=1.01 / now)
