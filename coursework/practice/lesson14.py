"""Checks for lesson 14: across Britain."""

from collections.abc import Callable
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

from .._support.guards import Array
from ..grid.britain import load_britain
from ..grid.landscape import Cull, Mask, Release
from ..grid.plots import plot_grid
from ..grid.simulation import simulate_grid
from ..models import Squirrelpox
from .feedback import NotYet, exercise, expect, expect_function, numbers

_BRITAIN = load_britain()
_MAINLAND = _BRITAIN.joined_to(51.5, -0.1)
_TRAPS = dict.fromkeys(["SG", "IG", "RG"], 0.8)
_TOP, _LEFT = 58, 18
_WALES = np.s_[_TOP:68, _LEFT:29]
_ISLAND = _BRITAIN.joined_to(53.3, -4.4)[_WALES]
_BRIDGED = _BRITAIN.land[_WALES].copy()
_BRIDGED[62 - _TOP, 22 - _LEFT] = True


def _speeds(r: float, p: float) -> Array:
    s = np.linspace(0.1, 10, 2000)
    return (r + np.log(1 - 2 * p + 2 * p * np.cosh(s))) / s


@exercise("front_speed")
def front_speed(answer: Callable[..., float]) -> None:
    expect_function(
        answer,
        lambda r, mu: _speeds(r, 3 * mu / 8).min(),
        "front_speed",
        "r mu",
        [(0.434, 0.2), (1, 0.05), (0.1, 0.8)],
        {
            "The share that moves east is p = 3 mu / 8.": lambda r, mu: _speeds(
                r, mu
            ).min(),
            "Three neighbours lie to the east.": lambda r, mu: _speeds(r, mu / 8).min(),
            "Take the lowest speed.": lambda r, mu: _speeds(r, 3 * mu / 8).max(),
        },
        rtol=2e-3,
    )


@exercise("my_r and my_speed")
def virus_speed(r: float, speed: float) -> None:
    rate = 0.8 * (1 - 0.61 * 38 / 80)
    mistakes = {
        "That is among 60 reds. How many has the virus left?": 0.434,
        "The virus has not killed every red: see where it settles.": 0.8,
        "That is the birth rate: take off the deaths.": rate + 0.4,
    }
    expect(r, rate, "my_r", mistakes, rtol=0.01)
    advice = "Put my_r into c(s), with mu = 0.2, and take the lowest."
    expect(speed, _speeds(rate, 0.075).min(), "my_speed", rtol=0.01, otherwise=advice)


@exercise("my_mu")
def finer_map(mu: float) -> None:
    mistakes = {
        "D depends on the square of L.": 0.4,
        "Each move is shorter now, so more squirrels must make one.": 0.05,
        "That is p: turn it back into mu.": 0.3,
    }
    expect(mu, 0.8, "my_mu", mistakes, otherwise="Keep mu times L squared the same.")


def _welsh_traps(tiles: Any) -> Mask:
    traps = np.zeros_like(_BRIDGED)
    if not isinstance(tiles, list | tuple):
        raise NotYet("Give a list of (row, column) pairs, such as [(62, 22), (60, 20)].")
    on_land = (np.argwhere(_BRIDGED) + [_TOP, _LEFT]).tolist()
    for tile in tiles:
        place = numbers(tile, "each (row, column) pair", (2,))
        if place.tolist() not in on_land:
            raise NotYet(f"{tile} is not land on this map. Give the row first.")
        traps[int(place[0]) - _TOP, int(place[1]) - _LEFT] = True
    return traps


def _run_anglesey(traps: Mask, seed: int) -> Array:
    state = np.zeros((5, *_BRIDGED.shape))
    state[0], state[3] = 80 * _MAINLAND[_WALES], 60 * (_BRIDGED & ~_MAINLAND[_WALES])
    return simulate_grid(
        Squirrelpox(),
        state,
        50,
        habitat=_BRIDGED,
        events=[Cull(range(51), traps, _TRAPS)],
        whole_animals=True,
        seed=seed,
    )


@exercise("my_tiles")
def anglesey(tiles: Any) -> str:
    traps = _welsh_traps(tiles)
    if traps.sum() > 4:
        raise NotYet(f"That is {traps.sum()} tiles, and the limit is four.")
    reds = [int(_run_anglesey(traps, seed)[-1, 3][_ISLAND].sum()) for seed in range(10)]
    result = f"The ten histories end with {reds} reds on the island."
    if sum(count >= 400 for count in reds) < 9:
        raise NotYet(f"{result} You need 400 in nine of them.")
    return result


def show_anglesey(tiles: Any) -> None:
    """Draw one history of Anglesey, with these (row, column) tiles trapped."""
    try:
        traps = _welsh_traps(tiles)
    except NotYet as reason:
        print(reason)
        return
    frames = _run_anglesey(traps, seed=0)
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


@exercise("my_traps")
def stand(mask: Any) -> str:
    traps = _british_traps(mask)
    if traps.sum() > 40:
        raise NotYet(f"That is {traps.sum()} tiles of land, and you can afford 40.")
    reds = sorted(_mainland_reds(_run_stand(traps, seed)) for seed in range(3))
    result = "With {} tiles, the mainland has {:,}, {:,} and {:,} reds in 2025.".format(
        traps.sum(), *reds
    )
    if reds[1] < 6000:
        raise NotYet(f"{result} The middle one must reach 6,000.")
    return f"{result} Your score is {reds[1]:,}."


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
