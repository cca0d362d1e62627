"""Checks for lesson 14: across Britain."""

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

from ..tutor import (
    MARGIN,
    NotYet,
    exercise,
    expect,
    nearer,
    numbers,
)
from ..tutor.stories import Fault, follows, gives, settles, tried
from .retired.lesson14 import front_speed as front_speed
from .shared.fronts import edge_speeds, speeds

_BRITAIN = load_britain()
_MAINLAND = _BRITAIN.joined_to(51.5, -0.1)
_TRAPS = dict.fromkeys(["SG", "IG", "RG"], 0.8)
_AROUND = np.ones((3, 3), dtype=bool)
_TOP, _LEFT = 58, 18
_WALES = np.s_[_TOP:68, _LEFT:29]
_ISLAND = _BRITAIN.joined_to(53.3, -4.4)[_WALES]
_BRIDGED = _BRITAIN.land[_WALES].copy()
_BRIDGED[62 - _TOP, 22 - _LEFT] = True


@exercise("my_r and my_speed", "(1.2 - 0.4)*(1 - 0.61*38/80)")
def virus_speed(r: float, speed: float) -> None:
    rate = 0.8 * (1 - 0.61 * 38 / 80)
    mistakes = {
        "That is among 60 reds. How many has the virus left?": 0.434,
        "The virus has not killed every red: see where it settles.": 0.8,
        "That is the birth rate: take off the deaths.": rate + 0.4,
    }
    reds = (1 - numbers(r, "my_r") / 0.8) * 80 / 0.61
    among = f"That is the rate among {reds:.0f} reds. How many has the virus left?"
    expect(
        r,
        nearer(r, rate, 0.8 * (1 - 0.61 * 26.4 / 0.7 / 80)),
        "my_r",
        mistakes,
        otherwise=among * bool(0 < reds < 70),
    )
    own = numbers(r, "my_r")
    mistakes = {
        "That is the rule of thumb, 2 sqrt(rD). Take the lowest of c(s).": 2
        * np.sqrt(own * 0.075),
        "The share that moves east is p = 3 mu / 8, and not mu.": speeds(own, 0.2).min(),
        "That is the highest speed on the curve. Take the lowest.": speeds(
            own, 0.075
        ).max(),
        "That is the healthy greys' speed. Put my_r into c(s).": speeds(0.434, 0.075).min(),
    }
    exact, carried = (speeds(x, 0.075).min() for x in (rate, own))
    expect(speed, nearer(speed, exact, carried), "my_speed", mistakes)


@exercise("my_mu")
def finer_map(mu: float) -> None:
    mistakes = {
        "D depends on the square of L.": 0.4,
        "Each move is shorter now, so more squirrels must make one.": 0.05,
        "That is p: turn it back into mu.": 0.3,
        "That is our mu, but on smaller tiles each move covers less ground.": 0.2,
    }
    ratio = numbers(mu, "my_mu") / 0.8
    expect(
        mu,
        0.8,
        "my_mu",
        mistakes,
        otherwise=f"On 5 km tiles it gives {ratio:.3g} times our D.",
    )


def _welsh_traps(tiles: Any) -> Mask:
    traps = np.zeros_like(_BRIDGED)
    listed = [*tiles] if isinstance(tiles, Iterable) and not isinstance(tiles, str) else [0]
    if any(np.shape(tile) != (2,) for tile in listed):
        raise NotYet(
            "Give a list of (row, column) pairs, each in its own brackets, such as "
            f"[(62, 22), (60, 20)]. You have {tiles!r}."
        )
    on_land = (np.argwhere(_BRIDGED) + [_TOP, _LEFT]).tolist()
    for tile in listed:
        row, col = numbers(tile, "each (row, column) pair", (2,))
        if [row, col] not in on_land:
            on_map = _TOP <= row < _WALES[0].stop and _LEFT <= col < _WALES[1].stop
            why = "is sea" if on_map else "is off this map, whose axes give the numbers"
            swapped = " Give the row first." * ([col, row] in on_land)
            raise NotYet(f"({row:g}, {col:g}) {why}.{swapped}")
        traps[int(row) - _TOP, int(col) - _LEFT] = True
    return traps


def _run_anglesey(traps: Mask, seed: int, histories: int = 1) -> Array:
    """Run several histories at once, on copies of the map with sea between them."""

    def copies(mask: Mask) -> Mask:
        return np.tile(np.pad(mask, [(0, 0), (0, 1)]), histories)

    land, greys = copies(_BRIDGED), copies(_MAINLAND[_WALES])
    state = np.zeros((5, *land.shape))
    state[0], state[3] = 80 * greys, 60 * (land & ~greys)
    frames = simulate_grid(
        Squirrelpox(),
        state,
        50,
        habitat=land,
        events=[Cull(range(51), copies(traps), _TRAPS)],
        whole_animals=True,
        seed=seed,
        progress=False,
    )
    return frames.reshape(*frames.shape[:3], histories, -1)[..., :-1].swapaxes(2, 3)


@functools.lru_cache(maxsize=16)
def _histories(trapped: tuple[int, ...]) -> list[bool]:
    """Whether the island is held, in so many histories that luck could hardly decide."""
    traps = np.isin(np.arange(_BRIDGED.size), trapped).reshape(_BRIDGED.shape)
    held: list[bool] = []
    for seed, more in enumerate([100, 200, 300, 400]):
        held.extend(_run_anglesey(traps, seed, more)[-1, 3][:, _ISLAND].sum(axis=1) >= 400)
        if abs(np.mean(held) - 0.9) > 2.5 * np.sqrt(0.9 * 0.1 / len(held)):
            break
    return held


@exercise("my_tiles")
def anglesey(tiles: Any) -> str:
    traps = _welsh_traps(tiles)
    if traps.sum() > 4:
        raise NotYet(f"That is {traps.sum()} tiles, and the limit is four.")
    held = _histories(tuple(np.flatnonzero(traps)))
    result = f"The island keeps 400 reds in {sum(held)} of {len(held):,} histories."
    if np.mean(held) >= 0.9 * (1 - MARGIN):
        return result
    bridge = np.zeros_like(traps)
    bridge[62 - _TOP, 22 - _LEFT] = True
    beside = ndimage.binary_dilation(bridge, _AROUND) & _BRIDGED
    if not (traps & bridge).any():
        why = "The bridge, which every invader must cross, is not trapped."
    else:
        why = (
            "A fifth of the greys on the bridge survive, and "
            f"{(beside & _ISLAND & ~traps).sum()} of the tiles where they land are not trapped."
        )
    if far := (traps & ~beside).sum():
        why += f" {far} of your traps are not next to the bridge."
    raise NotYet(f"{result} You need nine in ten. {why}")


def show_anglesey(tiles: Any) -> None:
    """Draw one history of Anglesey, with these (row, column) tiles trapped."""
    try:
        traps = _welsh_traps(tiles)
    except NotYet as reason:
        print(reason)
        return
    frames = _run_anglesey(traps, seed=0)[:, :, 0]
    figure = plot_grid(frames, [0, 20, 50], habitat=_BRIDGED, outline=traps)
    rows, cols = (np.arange(0, size, 2) for size in _BRIDGED.shape)
    for ax in figure.axes:
        ax.set_xticks(cols, labels=cols + _LEFT)
        ax.grid(False)
    figure.axes[0].text(22 - _LEFT, 62 - _TOP, "B", ha="center", va="center")
    figure.axes[0].set_yticks(rows, labels=rows + _TOP)
    figure.axes[0].set(xlabel="column", ylabel="row")
    plt.show()
    print(f"Reds on the island after 50 years: {frames[-1, 3][_ISLAND].sum():.0f}")


def _british_traps(mask: Any) -> Mask:
    return (numbers(mask, "my_traps", _BRITAIN.land.shape) != 0) & _BRITAIN.land


def _run_stand(traps: Mask, seed: int) -> Array:
    state = np.zeros((5, *traps.shape))
    state[3] = 60 * _BRITAIN.land
    releases = [
        Release(year - 1876, _BRITAIN.tile(*place), {"SG": 8, "IG": 2})
        for _, year, *place in _BRITAIN.releases.to_numpy()
    ]
    return simulate_grid(
        Squirrelpox(),
        state,
        149,
        habitat=_BRITAIN.land,
        events=[*releases, Cull(range(1920 - 1876, 150), traps, _TRAPS)],
        whole_animals=True,
        seed=seed,
    )


def _mainland_reds(frames: Array) -> int:
    return int(frames[-1, 3:].sum(axis=0)[_MAINLAND].sum())


def _weakness(traps: Mask, frames: Array) -> str:
    """Find what keeps these traps from sheltering enough of the mainland."""
    parts, _ = ndimage.label(_MAINLAND & ~traps, _AROUND)
    outside = parts == np.bincount(parts[parts > 0]).argmax()
    shelter = (parts > 0) & ~outside
    if not shelter.any():
        return "Your traps close off no land behind them, so they protect only their own tiles."
    if frames[1920 - 1876, :3][:, shelter].any():
        return "In 1920 there are greys behind your line already."
    if 60 * (size := (shelter | traps & _MAINLAND).sum()) < 6000:
        return f"Your line holds only {size} tiles, itself included, of 60 reds each."
    depth = ndimage.distance_transform_cdt(~outside, "chessboard")[shelter].min() - 1
    return (
        f"The greys get through your belt, which at its thinnest is {depth} tile(s) deep."
    )


@exercise("my_traps")
def stand(mask: Any) -> str:
    traps = _british_traps(mask)
    if traps.sum() > 40:
        left = (_BRITAIN.land & ~traps).sum()
        hint = " True means that a tile is trapped." * bool(0 < left <= 40)
        rows, cols = np.nonzero(traps)
        raise NotYet(
            f"That is {traps.sum():,} tiles of land, in rows {rows.min()} to {rows.max()} and "
            f"columns {cols.min()} to {cols.max()}, and you can afford 40.{hint}"
        )
    if not traps.any():
        raise NotYet("Your mask is True on no tile of land, so nothing is trapped.")
    reds = []
    for seed in range(9):  # three will do, if they agree
        reds.append(_mainland_reds(frames := _run_stand(traps, seed)))
        if seed == 2 and not min(reds) < 6000 <= max(reds):
            break
    score = int(np.median(reds))
    result = (
        f"With {traps.sum()} tiles, the mainland has from {min(reds):,} to {max(reds):,} reds "
        f"in 2025, in {len(reds)} histories. Your score is {score:,}"
    )
    if score < 6000:
        raise NotYet(f"{result}, and must reach 6,000. {_weakness(traps, frames)}")
    return f"{result}."


def show_stand(mask: Any, seed: int = 0) -> None:
    """Draw one history of Britain with these tiles trapped, however many they are."""
    try:
        traps = _british_traps(mask)
    except NotYet as reason:
        print(reason)
        return
    frames, years = _run_stand(traps, seed), [1920, 1950, 1980, 2025]
    figure = plot_grid(frames, years, habitat=_BRITAIN.land, outline=traps, first_year=1876)
    figure.axes[0].set(xticks=range(0, 63, 20), yticks=range(0, 101, 10))
    plt.show()
    print(f"{traps.sum()} tiles trapped; {_mainland_reds(frames):,} mainland reds in 2025")


@exercise("my_east and my_west")
def downhill(east: float, west: float) -> None:
    def speed(ahead: float, behind: float) -> float:
        return float(edge_speeds(0.434, [behind, 1 - ahead - behind, ahead]).min())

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
            "That is the speed on level ground.": speed(0.075, 0.075),
            "Give the speed as a positive number.": -speed(ahead, behind),
        }
        expect(answer, speed(ahead, behind), name, mistakes)


@exercise("move_with_lorries and my_speed", "p", story=True)
def lorries(model: Callable[..., Any], speed: float) -> None:
    move, start = tried(model, "move_with_lorries", (81,)), 1e6 * np.eye(81)[40]
    after = move(start)

    def story() -> Iterator[Fault]:
        of = "Put a million greys in the middle column of 81"
        yield gives(
            f"{of}. Moving makes and loses nobody, so take the change in their number",
            after.sum() - 1e6,
            0,
            1,
        )
        far = abs(np.arange(81) - 40)
        yield gives(
            f"{of}. Count those who end up more than ten columns away",
            after[far > 10].sum(),
            0,
            0.1,
        )
        for k in [*range(2, 11), *range(-2, -11, -1)]:
            claim = (
                f"{of}. A thousand ride, to twenty columns alike. Count those "
                f"{abs(k)} to the {'east' if k > 0 else 'west'}"
            )
            yield gives(claim, after[40 + k], 50)
        yield gives(
            f"{of}. Count those in the next column on each side, nearly all of whom walked",
            after[[39, 41]],
            [75_000] * 2,
        )
        shifted = move(np.roll(start, 7) / 2 + start)
        yield gives(
            "With greys in two columns, each lot moves as it "
            "would alone. Take the largest difference",
            abs(shifted - after - np.roll(after, 7) / 2).max(),
            0,
            1,
        )

    follows(story())
    least = edge_speeds(0.434, after[30:51] / 1e6).min()
    mistakes = {
        "That is the speed with no lorries.": 0.39,
        "That is in kilometres. Give it in tiles.": 10 * least,
    }
    settles(speed, least, "my_speed", mistakes, rtol=0.05)
