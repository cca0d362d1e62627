"""Checks for lesson 12: squirrelpox on a grid.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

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

# A landscape holds a map of 11 by 11 woods for each of SG, IG, RG, SR and IR.
_SIDE = 11
_MAP = (_SIDE, _SIDE)
_IG, _SR = 1, 3
_GREYS, _REDS = slice(0, 3), slice(3, 5)
_AROUND = np.ones((3, 3), dtype=bool)  # a tile and its eight neighbours
_REDS_PER_WOOD = 60
_TO_EACH_NEIGHBOUR = 0.025  # the share that moves in a year: an eighth of mu

# The refuge
_BUDGET = 20  # points
_PASS_MARK = 1000  # reds
_YEARS = 60
_GREY_COLUMNS = 2  # which the greys hold at the start


@exercise("my_middle, my_edge and my_corner")
def staying(middle: float, edge: float, corner: float) -> None:
    """Asks what share of a wood's squirrels stays, in the middle, on an edge and in a corner.

    The same share leaves for each neighbour, and they have 8, 5 and 3 neighbours.
    """
    for answer, name, neighbours in [
        (middle, "my_middle", 8),
        (edge, "my_edge", 5),
        (corner, "my_corner", 3),
    ]:
        leaving = neighbours * _TO_EACH_NEIGHBOUR
        mistakes = {
            "That is the share that leaves.": leaving,
            "Those who face the edge of the map stay at home.": 1 - 8 * _TO_EACH_NEIGHBOUR,
            "That is a number of squirrels. Give the share.": (
                _REDS_PER_WOOD * (1 - leaving)
            ),
        }
        otherwise = ""
        directions = (1 - numbers(answer, name)) / _TO_EACH_NEIGHBOUR
        # Beyond this rough range, the answer is unlikely to be a miscount of neighbours.
        if 0 < directions < 10:
            otherwise = (
                f"It has squirrels leaving in {directions:.3g} directions, at an eighth of mu "
                "each. Count this wood's neighbours, diagonals included."
            )
        expect(answer, 1 - leaving, name, mistakes=mistakes, otherwise=otherwise)


@exercise(
    "neighbour_sum",
    given="padded[1 + down : 1 + down + rows, 1 + across : 1 + across + cols]",
)
def neighbour_sum(answer: Callable[..., Any]) -> None:
    """Asks for the sum of each tile's eight neighbours, on a map of any size."""
    expect_function(
        answer,
        landscape.neighbour_sum,
        "neighbour_sum",
        arguments="tiles",
        cases=[
            (np.array([[1.0, 0, 0], [0, 0, 0], [0, 0, 5]]),),
            Special("the map is not 3 by 3, nor square", np.arange(8.0).reshape(2, 4)),
            (np.arange(20.0).reshape(5, 4) % 7,),
        ],
        mistakes={
            "A tile is not its own neighbour.": lambda x: landscape.neighbour_sum(x) + x,
            "That is the map itself eight times: move the window.": lambda x: 8 * x,
            "Your map wraps round, so that opposite edges are neighbours.": (
                lambda x: ndimage.convolve(x, _AROUND, mode="wrap") - x
            ),
        },
    )


def _reached(open_land: Any, start: Any, diagonals: bool = True) -> Any:
    """Mark the tiles of `open_land` that animals can walk to from the mask `start`."""
    return ndimage.binary_propagation(
        start & open_land, _AROUND if diagonals else None, open_land
    )


@exercise("my_habitat")
def wall(answer: Any) -> None:
    """Asks for more unsuitable land beside a diagonal moor, so that no grey can get across.

    The answer is a map that is True for a wood. The moor runs from the bottom left to the
    top right, and leaks, since squirrels also step diagonally. At most 21 tiles may be
    unsuitable. The woods at the top left, where greys start, and bottom right must stand.
    """
    habitat = numbers(answer, "my_habitat", shape=_MAP) != 0
    row, col = np.indices(_MAP)
    diagonal = row + col  # numbers the lines of tiles that run parallel to the moor
    top_left, moor, bottom_right = diagonal == 0, diagonal == 10, diagonal == 20
    beyond_moor = diagonal > 10
    lost = (~habitat).sum()
    corners = [habitat[0, 0], habitat[-1, -1]]
    # A right answer with True and False swapped loses 100 tiles or more, keeps the moor as woods,
    # and loses both corners. The 90 is a rule of thumb, to take in nearly right ones.
    looks_inverted = lost > 90 and (habitat[moor].all() or not any(corners))
    if looks_inverted:
        raise NotYet(
            f"That makes {lost} of the 121 tiles unsuitable. True means that a tile is habitat."
        )
    standing = habitat[moor].sum()
    # Unlike NotYet, this has the tutor look for a mistyped symbol, such as | for &.
    require(
        standing == 0,
        f"{standing} tiles of the diagonal moor are woods again. Keep it, and add to it.",
        kinds=[edits.symbols],
    )
    if not all(corners):
        raise NotYet("Leave the top left and bottom right woods standing.")
    if lost > 21:
        raise NotYet(
            f"That makes {lost} tiles unsuitable, the moor's 11 included, and the limit is 21."
        )
    reached = _reached(habitat, start=top_left)
    if reached[-1, -1]:
        # Name a leak. The only way over the moor is a step down and to the right, from a
        # tile just before it (row + col = 9) to one from which the far corner is in reach.
        leads_to_corner = _reached(habitat & beyond_moor, start=bottom_right)
        just_before = np.argwhere(diagonal == 9).tolist()
        steps_across = [((i, j), (i + 1, j + 1)) for i, j in just_before]
        here, there = next(
            (near, far)
            for near, far in steps_across
            if reached[near] and leads_to_corner[far]
        )
        raise NotYet(
            f"Greys can still get across, by a diagonal step from {here} to {there}."
        )


def _read_plan(plan: str) -> tuple[landscape.Mask, landscape.Mask]:
    """Return the cleared tiles and the trapped tiles."""
    lines = plan.splitlines() if isinstance(plan, str) else ["".join(row) for row in plan]
    rows = ["".join(line.split()).upper() for line in lines if line.strip()]
    if len(rows) != _SIDE:
        raise NotYet(f"The map needs 11 rows, and yours has {len(rows)}.")
    for number, row in enumerate(rows):
        if len(row) != _SIDE or set(row) - set(".#T"):
            raise NotYet(
                f"Row {number} must be 11 of the marks . # T, but it is these {len(row)}: {row}"
            )
    marks = np.array([list(row) for row in rows])
    return marks == "#", marks == "T"


def _run_plan(
    cleared: landscape.Mask, trapped: landscape.Mask, events: Sequence[Any] = ()
) -> Array:
    """Give the landscape in each year, with greys and their virus starting in the west."""
    state = np.zeros((5, *_MAP))
    state[_SR, :, _GREY_COLUMNS:] = _REDS_PER_WOOD
    settled_greys = [19, 2, 59]  # SG, IG and RG in a wood, as lesson 11 ends
    state[_GREYS, :, :_GREY_COLUMNS] = np.reshape(settled_greys, (3, 1, 1))
    state[:, cleared] = 0
    # Traps take 80% of the greys in their tiles, every year.
    cull = landscape.Cull(
        range(_YEARS + 1), trapped, dict.fromkeys(["SG", "IG", "RG"], 0.8)
    )
    return simulate_grid(
        Squirrelpox(), state, _YEARS, habitat=~cleared, events=[cull, *events]
    )


def _sheltered(walls: landscape.Mask, diagonals: bool = True) -> int:
    """Count the woods that greys could not reach, if nothing crossed these walls."""
    _, col = np.indices(_MAP)
    reached = _reached(~walls, col < _GREY_COLUMNS, diagonals)
    return int((~walls & ~reached).sum())


def _weakness(cleared: landscape.Mask, trapped: landscape.Mask) -> str:
    """Find what keeps a plan from sheltering enough woods."""
    defences = cleared | trapped
    behind_defences = _sheltered(defences)
    leaks_diagonally = _sheltered(defences, diagonals=False) > behind_defences
    for row, col in np.argwhere(~defences).tolist():
        plugged = defences.copy()
        plugged[row, col] = True
        if _sheltered(plugged) > behind_defences + 3:  # a real gap, and not just a nook
            how = "diagonally, " if leaks_diagonally else ""
            return f"The greys get in {how}by row {row}, column {col}, counting from 0."
    if leaks_diagonally:
        return "The greys get in diagonally, between tiles that touch only at a corner."
    safe = _sheltered(cleared)
    if behind_defences > safe:
        return (
            "The greys get in through the traps, since a fifth of them survive each year."
        )
    if 0 < safe < _PASS_MARK / _REDS_PER_WOOD:
        return f"Your refuge is safe, but too small: {safe} woods, of 60 reds each."
    why = "Your plan cuts no wood off from the greys, who start in the first two columns."
    if trapped.any():
        why += f" Only the {trapped.sum()} trapped woods can keep any reds."
    return why


@exercise("my_plan with some # or T")
def refuge(plan: str) -> str:
    """Asks for a map of cleared (#) and trapped (T) woods that keeps 1,000 reds for 60 years.

    Clearing a wood costs 2 points and trapping it 1. Any plan within the budget may pass.
    """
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
    reds = round(end[_REDS].sum())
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
    print(f"Reds in year {_YEARS}: {frames[-1, _REDS].sum():,.0f}")


def _across_river(tiles: Array, row: int, col: int) -> Array:
    """Move the squirrels of one map, who are all in (row, col), as the story says."""
    west_bank, east_bank = 5, 6
    far_bank = east_bank if col <= west_bank else west_bank
    moved = _TO_EACH_NEIGHBOUR * landscape.neighbour_sum(tiles)
    moved[:, far_bank] *= 0.1  # one in ten gets over, and the rest stay at home
    moved[row, col] = tiles[row, col] - moved.sum()
    return moved


def _river_story(move: Callable[..., Any]) -> Iterator[Fault]:
    """Try `move` on squirrels of one class in one wood at a time.

    `move` takes a landscape, indexed by class, row and column, and returns it after a year's
    movement. The river runs between columns 5 and 6.
    """
    names = Squirrelpox().variables
    for name, row, col, where in [
        ("SG", 5, 2, "far from the river"),
        ("SR", 0, 0, "in a corner"),
        ("IG", 4, 5, "on the west bank"),
        ("IR", 7, 6, "on the east bank"),
        ("RG", 10, 5, "on the west bank, at the map's edge"),
    ]:
        kind = names.index(name)
        home = kind, row, col
        state = np.zeros((5, *_MAP))
        state[home] = 800
        wanted = np.zeros_like(state)
        wanted[kind] = _across_river(state[kind], row, col)
        found = move(state)

        put = f"Put 800 squirrels of class {name} in ({row}, {col}), {where}"
        claim = f"{put}. Moving loses nobody, so count them all afterwards"
        yield gives(claim, found.sum(), 800)
        # Look first at the worst entry away from home. It shows where squirrels wrongly
        # went, which the number who stay cannot.
        misses = abs(found - wanted)
        misses[home] = 0
        worst = np.unravel_index(misses.argmax(), misses.shape)
        worst_kind, i, j = worst
        claim = f"{put}. Count class {names[worst_kind]} in ({i}, {j}) afterwards"
        yield gives(claim, found[worst], wanted[worst])
        yield gives(f"{put}. Count those who stay", found[home], wanted[home])


@exercise("move_with_river and my_year", story=True)
def river(model: Callable[..., Any], year: float) -> None:
    """Asks for a year's movement when one in ten gets over a river, and when reds are gone.

    That is the year in which the average wood first has less than one red, after two
    infected greys arrive in a corner. It may be out by one.
    """
    move = tried(model, "move_with_river", shape=(5, *_MAP))
    follows(_river_story(move))
    state = np.zeros((5, *_MAP))
    state[_SR] = _REDS_PER_WOOD
    state[_IG, 0, 0] = 2
    years = 0
    while state[_REDS].sum() >= _SIDE**2 and years < 100:
        # With mu = 0 nobody moves, which leaves that to the student's function.
        grown = simulate_grid(Squirrelpox(), state, 1, mu=0)[-1]
        state = move(grown)
        years += 1
    with_no_river = 35
    mistakes = {
        "That is the year with no river.": with_no_river,
        "That is the delay. Give the year itself.": years - with_no_river,
    }
    just_over_a_year = 1.01 / years  # as a share of the right answer
    settles(year, years, "my_year", mistakes=mistakes, rtol=just_over_a_year)
