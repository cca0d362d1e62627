"""Checks for lesson 14: across Britain.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

import functools
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from scipy import ndimage

from coursework._support.guards import Array
from coursework.grid.britain import load_britain
from coursework.grid.landscape import Cull, Mask, Release
from coursework.grid.plots import plot_grid
from coursework.grid.simulation import simulate_grid
from coursework.models import Squirrelpox

from ..tutor import MARGIN, NotYet, exercise, expect, nearer, numbers
from ..tutor.stories import Fault, follows, gives, settles, tried
from .retired.lesson14 import front_speed as front_speed
from .shared.fronts import edge_speeds, speeds

_R_AMONG_REDS = 0.434  # the growth rate of a few greys among 60 healthy reds
_MU = 0.2  # the share of a tile's squirrels that moves in a year
_P = 0.075  # the share that moves one column east, 3 mu / 8, and as many go west

# A landscape holds a map for each of SG, IG, RG, SR and IR.
_SG, _SR = 0, 3
_GREYS, _REDS = slice(0, 3), slice(3, 5)
_GREYS_PER_TILE, _REDS_PER_TILE = 80, 60
_TRAPS = dict.fromkeys(["SG", "IG", "RG"], 0.8)  # the share taken each year
_AROUND = np.ones((3, 3), dtype=bool)  # a tile and its eight neighbours

_BRITAIN = load_britain()
_MAINLAND = _BRITAIN.joined_to(51.5, -0.1)  # London

# Anglesey, on a small map of north Wales. Students give tiles of the whole map of Britain.
_TOP, _BOTTOM, _LEFT, _RIGHT = 58, 68, 18, 29
_WALES = np.s_[_TOP:_BOTTOM, _LEFT:_RIGHT]
_ISLAND = _BRITAIN.joined_to(53.3, -4.4)[_WALES]
_BRIDGE_ROW, _BRIDGE_COL = 62 - _TOP, 22 - _LEFT
_BRIDGED = _BRITAIN.land[_WALES].copy()
_BRIDGED[_BRIDGE_ROW, _BRIDGE_COL] = True
_ISLAND_YEARS = 50
_ISLAND_REDS = 400  # which must be left, for the island to be held
_HELD_SHARE = 0.9  # of the histories

# The last stand
_FIRST_YEAR, _TRAPS_FROM, _LAST_YEAR = 1876, 1920, 2025
_MOST_TRAPS = 40
_PASS_MARK = 6000  # reds on the mainland


@exercise("my_r and my_speed", given="(1.2 - 0.4)*(1 - 0.61*38/80)")
def virus_speed(r: float, speed: float) -> None:
    """Asks for the greys' growth rate and speed at a front that the virus has run ahead of.

    The virus leaves about 38 reds in a wood, and not 60, so the pioneers are less crowded.
    The speed is the lowest value of c(s), the speed of a leading edge of steepness s.
    `speeds(r, p)` gives that curve, for a growth rate r and a share p moving each way.
    """
    wood = Squirrelpox()
    uncrowded = 0.8  # the greys' births less their deaths, aG - b

    def rate_among(reds: float) -> float:
        return uncrowded * (1 - wood.cR * reds / wood.KG)

    rate = rate_among(38)
    threshold = (wood.alpha + wood.b) / wood.beta  # the epidemic's: 37.7 reds, or about 38
    unrounded = rate_among(threshold)
    mistakes = {
        "That is among 60 reds. How many has the virus left?": _R_AMONG_REDS,
        "The virus has not killed every red: see where it settles.": uncrowded,
        "That is the birth rate: take off the deaths.": rate + wood.b,
    }
    their_r = numbers(r, "my_r")
    their_reds = (1 - their_r / uncrowded) * wood.KG / wood.cR  # rate_among, in reverse
    otherwise = ""
    if 0 < their_reds < 70:  # roughly, as many as a wood might hold
        otherwise = (
            f"That is the rate among {their_reds:.0f} reds. How many has the virus left?"
        )
    right_r = nearer(r, rate, unrounded)  # either will do
    expect(r, right_r, "my_r", mistakes=mistakes, otherwise=otherwise)

    mistakes = {
        "That is the rule of thumb, 2 sqrt(rD). Take the lowest of c(s).": (
            2 * np.sqrt(their_r * _P)
        ),
        "The share that moves east is p = 3 mu / 8, and not mu.": (
            speeds(their_r, _MU).min()
        ),
        "That is the highest speed on the curve. Take the lowest.": (
            speeds(their_r, _P).max()
        ),
        "That is the healthy greys' speed. Put my_r into c(s).": (
            speeds(_R_AMONG_REDS, _P).min()
        ),
    }
    # The speed may follow from our rate, or from the student's own.
    right_speed = nearer(
        speed, exact=speeds(rate, _P).min(), carried=speeds(their_r, _P).min()
    )
    expect(speed, right_speed, "my_speed", mistakes=mistakes)


@exercise("my_mu")
def finer_map(mu: float) -> None:
    """Asks for the mu that gives the same D on tiles of half the width.

    D goes as mu times the square of the width, so it is four times as large.
    """
    right = 4 * _MU
    mistakes = {
        "D depends on the square of L.": 2 * _MU,
        "Each move is shorter now, so more squirrels must make one.": _MU / 4,
        "That is p: turn it back into mu.": 4 * _P,
        "That is our mu, but on smaller tiles each move covers less ground.": _MU,
    }
    ratio = numbers(mu, "my_mu") / right
    otherwise = f"On 5 km tiles it gives {ratio:.3g} times our D."
    expect(mu, right, "my_mu", mistakes=mistakes, otherwise=otherwise)


def _welsh_traps(tiles: Any) -> Mask:
    """Turn a list of (row, column) tiles of Britain into a mask on the small map."""
    is_list = isinstance(tiles, Iterable) and not isinstance(tiles, str)
    listed = list(tiles) if is_list else []
    if not is_list or any(np.shape(tile) != (2,) for tile in listed):
        raise NotYet(
            "Give a list of (row, column) pairs, each in its own brackets, such as "
            f"[(62, 22), (60, 20)]. You have {tiles!r}."
        )
    on_land = (np.argwhere(_BRIDGED) + [_TOP, _LEFT]).tolist()
    traps = np.zeros_like(_BRIDGED)
    for tile in listed:
        row, col = numbers(tile, "each (row, column) pair", shape=(2,))
        if [row, col] not in on_land:
            on_map = _TOP <= row < _BOTTOM and _LEFT <= col < _RIGHT
            why = "is sea" if on_map else "is off this map, whose axes give the numbers"
            hint = " Give the row first." if [col, row] in on_land else ""
            raise NotYet(f"({row:g}, {col:g}) {why}.{hint}")
        traps[int(row) - _TOP, int(col) - _LEFT] = True
    return traps


def _run_anglesey(traps: Mask, seed: int, histories: int = 1) -> Array:
    """Run several histories at once, on copies of the map with sea between them.

    Greys start on the mainland, and reds on the rest of the land. Chance falls differently
    on each copy, and no squirrel crosses the sea, so one wide run gives separate histories.
    The result is indexed by year, class, history, row and column.
    """

    def side_by_side(mask: Mask) -> Mask:
        with_sea_to_the_east = np.pad(mask, [(0, 0), (0, 1)])  # one more column, of False
        return np.tile(with_sea_to_the_east, histories)

    land = side_by_side(_BRIDGED)
    greys = side_by_side(_MAINLAND[_WALES])
    state = np.zeros((5, *land.shape))
    state[_SG, greys] = _GREYS_PER_TILE
    state[_SR, land & ~greys] = _REDS_PER_TILE
    frames = simulate_grid(
        Squirrelpox(),
        state,
        _ISLAND_YEARS,
        habitat=land,
        events=[Cull(range(_ISLAND_YEARS + 1), side_by_side(traps), _TRAPS)],
        whole_animals=True,
        seed=seed,
        progress=False,
    )
    years, classes, rows, _ = frames.shape
    copies = frames.reshape(years, classes, rows, histories, -1)  # cut the wide map up
    without_added_sea = copies[..., :-1]
    return without_added_sea.swapaxes(2, 3)  # put the history before the row


@functools.lru_cache(maxsize=16)
def _histories(trapped: tuple[int, ...]) -> list[bool]:
    """Whether the island is held, in so many histories that luck could hardly decide.

    The traps are given by their places in the flattened map, since a mask cannot be cached.
    """
    traps = np.isin(np.arange(_BRIDGED.size), trapped).reshape(_BRIDGED.shape)
    held: list[bool] = []
    # Add batches of histories, until the share held is clearly above or below the mark.
    for seed, more in enumerate([100, 200, 300, 400]):
        reds_at_end = _run_anglesey(traps, seed, more)[-1, _SR]
        held.extend(reds_at_end[:, _ISLAND].sum(axis=1) >= _ISLAND_REDS)
        standard_error = np.sqrt(_HELD_SHARE * (1 - _HELD_SHARE) / len(held))
        if abs(np.mean(held) - _HELD_SHARE) > 2.5 * standard_error:
            break
    return held


def _why_island_falls(traps: Mask) -> str:
    bridge = np.zeros_like(traps)
    bridge[_BRIDGE_ROW, _BRIDGE_COL] = True
    beside = ndimage.binary_dilation(bridge, _AROUND) & _BRIDGED
    if traps[_BRIDGE_ROW, _BRIDGE_COL]:
        open_landings = (beside & _ISLAND & ~traps).sum()
        why = (
            "A fifth of the greys on the bridge survive, and "
            f"{open_landings} of the tiles where they land are not trapped."
        )
    else:
        why = "The bridge, which every invader must cross, is not trapped."
    far = (traps & ~beside).sum()
    if far:
        why += f" {far} of your traps are not next to the bridge."
    return why


@exercise("my_tiles")
def anglesey(tiles: Any) -> str:
    """Asks for up to four tiles to trap, to keep the greys that cross a bridge off Anglesey.

    The island must have 400 reds after 50 years, in nine histories out of ten.
    """
    traps = _welsh_traps(tiles)
    if traps.sum() > 4:
        raise NotYet(f"That is {traps.sum()} tiles, and the limit is four.")
    held = _histories(tuple(np.flatnonzero(traps)))
    result = f"The island keeps 400 reds in {sum(held)} of {len(held):,} histories."
    if np.mean(held) >= _HELD_SHARE * (1 - MARGIN):
        return result
    raise NotYet(f"{result} You need nine in ten. {_why_island_falls(traps)}")


def show_anglesey(tiles: Any) -> None:
    """Draw one history of Anglesey, with these (row, column) tiles trapped."""
    try:
        traps = _welsh_traps(tiles)
    except NotYet as reason:
        print(reason)
        return
    frames = _run_anglesey(traps, seed=0)[:, :, 0]
    figure = plot_grid(frames, [0, 20, _ISLAND_YEARS], habitat=_BRIDGED, outline=traps)
    rows, cols = (np.arange(0, size, 2) for size in _BRIDGED.shape)
    for ax in figure.axes:
        ax.set_xticks(cols, labels=cols + _LEFT)
        ax.grid(False)
    figure.axes[0].text(_BRIDGE_COL, _BRIDGE_ROW, "B", ha="center", va="center")
    figure.axes[0].set_yticks(rows, labels=rows + _TOP)
    figure.axes[0].set(xlabel="column", ylabel="row")
    plt.show()
    print(f"Reds on the island after 50 years: {frames[-1, _SR][_ISLAND].sum():.0f}")


def _british_traps(mask: Any) -> Mask:
    return (numbers(mask, "my_traps", shape=_BRITAIN.land.shape) != 0) & _BRITAIN.land


def _run_stand(traps: Mask, seed: int) -> Array:
    """Give one history of Britain, from the first release of greys, with a frame a year."""
    state = np.zeros((5, *traps.shape))
    state[_SR] = _REDS_PER_TILE * _BRITAIN.land
    releases = [
        Release(year - _FIRST_YEAR, _BRITAIN.tile(*place), {"SG": 8, "IG": 2})
        for _, year, *place in _BRITAIN.releases.to_numpy()
    ]
    years = _LAST_YEAR - _FIRST_YEAR
    cull = Cull(range(_TRAPS_FROM - _FIRST_YEAR, years + 1), traps, _TRAPS)
    return simulate_grid(
        Squirrelpox(),
        state,
        years,
        habitat=_BRITAIN.land,
        events=[*releases, cull],
        whole_animals=True,
        seed=seed,
    )


def _mainland_reds(frames: Array) -> int:
    return int(frames[-1, _REDS].sum(axis=0)[_MAINLAND].sum())


def _weakness(traps: Mask, frames: Array) -> str:
    """Find what keeps these traps from sheltering enough of the mainland."""
    # The traps cut the mainland into numbered parts. All but the largest are the shelter.
    parts, _ = ndimage.label(_MAINLAND & ~traps, _AROUND)
    largest = np.bincount(parts[parts > 0]).argmax()
    outside = parts == largest
    shelter = (parts > 0) & ~outside
    if not shelter.any():
        return "Your traps close off no land behind them, so they protect only their own tiles."
    greys_at_start = frames[_TRAPS_FROM - _FIRST_YEAR, _GREYS]
    if greys_at_start[:, shelter].any():
        return "In 1920 there are greys behind your line already."
    size = (shelter | (traps & _MAINLAND)).sum()
    if size * _REDS_PER_TILE < _PASS_MARK:
        return f"Your line holds only {size} tiles, itself included, of 60 reds each."
    steps_from_outside = ndimage.distance_transform_cdt(~outside, "chessboard")
    depth = steps_from_outside[shelter].min() - 1
    return (
        f"The greys get through your belt, which at its thinnest is {depth} tile(s) deep."
    )


@exercise("my_traps")
def stand(mask: Any) -> str:
    """Asks for up to 40 tiles to trap from 1920, to leave 6,000 mainland reds in 2025.

    Fewer tiles may be used. Each history is a random run from the greys' first release. The
    score is the median of three, or of nine if some of those three pass and some fail.
    """
    traps = _british_traps(mask)  # any at sea are dropped, and cost nothing
    if traps.sum() > _MOST_TRAPS:
        untrapped = (_BRITAIN.land & ~traps).sum()
        # With True and False swapped, the mask would be within the limit.
        looks_inverted = 0 < untrapped <= _MOST_TRAPS
        hint = " True means that a tile is trapped." if looks_inverted else ""
        rows, cols = np.nonzero(traps)
        raise NotYet(
            f"That is {traps.sum():,} tiles of land, in rows {rows.min()} to {rows.max()} and "
            f"columns {cols.min()} to {cols.max()}, and you can afford 40.{hint}"
        )
    if not traps.any():
        raise NotYet("Your mask is True on no tile of land, so nothing is trapped.")
    reds = []
    for seed in range(9):
        frames = _run_stand(traps, seed)
        reds.append(_mainland_reds(frames))
        all_agree = min(reds) >= _PASS_MARK or max(reds) < _PASS_MARK
        if len(reds) == 3 and all_agree:
            break
    score = int(np.median(reds))
    result = (
        f"With {traps.sum()} tiles, the mainland has from {min(reds):,} to {max(reds):,} reds "
        f"in 2025, in {len(reds)} histories. Your score is {score:,}"
    )
    if score < _PASS_MARK:
        # The last history that was run serves to find the weak point.
        raise NotYet(f"{result}, and must reach 6,000. {_weakness(traps, frames)}")
    return f"{result}."


def show_stand(mask: Any, seed: int = 0) -> None:
    """Draw one history of Britain with these tiles trapped, however many they are."""
    try:
        traps = _british_traps(mask)
    except NotYet as reason:
        print(reason)
        return
    frames = _run_stand(traps, seed)
    years = [_TRAPS_FROM, 1950, 1980, _LAST_YEAR]
    figure = plot_grid(
        frames, years, habitat=_BRITAIN.land, outline=traps, first_year=_FIRST_YEAR
    )
    figure.axes[0].set(xticks=range(0, 63, 20), yticks=range(0, 101, 10))
    plt.show()
    print(f"{traps.sum()} tiles trapped; {_mainland_reds(frames):,} mainland reds in 2025")


@exercise("my_east and my_west")
def downhill(east: float, west: float) -> None:
    """Asks for the speeds of two fronts, when 0.12 of the greys move east and 0.03 west."""

    def speed(ahead: float, behind: float) -> float:
        return float(edge_speeds(_R_AMONG_REDS, [behind, 1 - ahead - behind, ahead]).min())

    for answer, name, ahead, behind in [
        (east, "my_east", 0.12, 0.03),
        (west, "my_west", 0.03, 0.12),
    ]:
        mistakes = {
            (
                "That is the other front's speed. Which neighbour "
                "feeds an edge that moves this way?"
            ): speed(behind, ahead),
            f"That has a share of {ahead} moving both ways.": speed(ahead, ahead),
            "That is the speed on level ground.": speed(_P, _P),
            "Give the speed as a positive number.": -speed(ahead, behind),
        }
        expect(answer, speed(ahead, behind), name, mistakes=mistakes)


@exercise("move_with_lorries and my_speed", given="p", story=True)
def lorries(model: Callable[..., Any], speed: float) -> None:
    """Asks for a year's movement along a row, when some greys ride, and the front's speed.

    `model` takes the greys in each column, and returns them a year later. One in a thousand
    rides from one to ten columns, either way, and the rest walk as usual. The speed is the
    lowest c(s) for the shares that the student's own model moves each distance, where c(s)
    is the speed of a front whose leading edge falls off as exp(-s x). Within 5% will do.
    """
    columns, middle, greys = 81, 40, 1e6
    longest_ride = 10
    move = tried(model, "move_with_lorries", shape=(columns,))
    start = np.zeros(columns)
    start[middle] = greys
    after = move(start)
    in_reach = abs(np.arange(columns) - middle) <= longest_ride

    def story() -> Iterator[Fault]:
        put = "Put a million greys in the middle column of 81"
        claim = f"{put}. Moving makes and loses nobody, so take the change in their number"
        yield gives(claim, after.sum() - greys, 0, floor=1)
        claim = f"{put}. Count those who end up more than ten columns away"
        yield gives(claim, after[~in_reach].sum(), 0, floor=0.1)
        for way, sign in [("east", 1), ("west", -1)]:
            # Walkers go only one column, so from two onwards there are only riders.
            for distance in range(2, longest_ride + 1):
                claim = (
                    f"{put}. A thousand ride, to twenty columns alike. Count those "
                    f"{distance} to the {way}"
                )
                yield gives(claim, after[middle + sign * distance], 1000 / 20)
        yield gives(
            f"{put}. Count those in the next column on each side, nearly all of whom walked",
            after[[middle - 1, middle + 1]],
            [_P * greys] * 2,
        )
        # Add a second lot, half as large and a few columns east. That catches a model that
        # works only for greys in the middle.
        shift = 7
        both_lots = move(np.roll(start, shift) / 2 + start)
        second_lot_alone = np.roll(after, shift) / 2
        yield gives(
            "With greys in two columns, each lot moves as it "
            "would alone. Take the largest difference",
            abs(both_lots - after - second_lot_alone).max(),
            0,
            floor=1,
        )

    follows(story())
    shares = after[in_reach] / greys  # by distance, from ten columns west to ten east
    right = edge_speeds(_R_AMONG_REDS, shares).min()
    mistakes = {
        "That is the speed with no lorries.": 0.39,
        "That is in kilometres. Give it in tiles.": 10 * right,  # a tile is 10 km wide
    }
    settles(speed, right, "my_speed", mistakes=mistakes, rtol=0.05)
