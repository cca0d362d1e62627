"""What happens between the tiles of a grid: movement, releases and culls."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._support import Array, guards

Mask = NDArray[np.bool_]

# Above this many tiles, moving a class at a time keeps the work in the processor's cache.
_LARGE_GRID = 2000


def mask_of(name: str, values: ArrayLike, shape: tuple[int, ...]) -> Mask:
    """Return `values` as one True or False for each tile."""
    mask = np.asarray(values)
    if mask.shape != shape:
        raise ValueError(f"{name} has shape {mask.shape}, but the grid's is {shape}.")
    if not np.isin(mask, (0, 1)).all():
        raise ValueError(f"{name} must hold only True and False (or 1 and 0).")
    return mask.astype(bool)


def neighbour_sum(values: Array) -> Array:
    """Add up each tile's eight neighbours, along the last two axes; outside counts as 0."""
    rows, cols = values.shape[-2:]
    padded = np.zeros((*values.shape[:-2], rows + 2, cols + 2))
    padded[..., 1:-1, 1:-1] = values
    left_and_right = padded[..., :-2] + padded[..., 2:]
    row_of_three = left_and_right + padded[..., 1:-1]
    above = row_of_three[..., :-2, :]
    beside = left_and_right[..., 1:-1, :]
    below = row_of_three[..., 2:, :]
    return above + beside + below


def movement(mu: float, habitat: Mask) -> Callable[[Array], Array]:
    """Make the yearly move: mu/8 of every class to each suitable neighbour; the rest stay.

    The function made changes a state in place, and returns it.

    Examples
    --------
    >>> move = movement(0.2, np.array([[True, True, True]]))
    >>> move(np.array([[[80.0, 0, 0]]])).tolist()
    [[[78.0, 2.0, 0.0]]]
    """
    suitable_neighbours = neighbour_sum(habitat.astype(float))
    staying = 1 - mu / 8 * suitable_neighbours  # the share of a tile's own animals
    arriving = mu / 8 * habitat  # the share of each neighbour's: none, on unsuitable land

    def move(state: Array) -> Array:
        parts = list(state) if habitat.size > _LARGE_GRID else [state]
        for part in parts:
            # part = staying * part + arriving * neighbour_sum(part), without the copies
            arrivals = neighbour_sum(part)
            arrivals *= arriving
            part *= staying
            part += arrivals
        return state

    return move


@dataclass(frozen=True, eq=False)
class Release:
    """Add animals, as in ``Release(year=5, where=(0, 0), animals={"IG": 2})``.

    `year` is one year or several, and `where` is (row, column) or a mask of tiles.
    Each tile named gets the full number.
    """

    year: int | Collection[int]
    where: ArrayLike
    animals: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Cull:
    """Remove a share of some classes, as in ``Cull(range(80), belt, {"SG": 0.9})``.

    `year` is one year or several, and `where` is (row, column) or a mask of tiles.
    """

    year: int | Collection[int]
    where: ArrayLike
    shares: Mapping[str, float]


class Change:
    """A release or a cull, checked against one grid and ready to apply.

    Either turns each count N in its `tiles` into N * kept + added, in each of its `years`.
    `kept` and `added` are columns, with a row for each class.
    """

    def __init__(
        self, event: Release | Cull, names: tuple[str, ...], habitat: Mask, years: range
    ) -> None:
        if not isinstance(event, Release | Cull):
            raise TypeError(f"Each event must be a Release or a Cull, not {event!r}.")
        self.years = _years(event.year, years)
        self.tiles = _tiles(event.where, habitat.shape)
        self.kept = np.ones((len(names), 1))
        self.added = np.zeros((len(names), 1))
        if isinstance(event, Cull):
            self.kept -= _amounts(event.shares, names, "A cull's share", most=1)
        else:
            _check_suitable(self.tiles, habitat)
            self.added += _amounts(event.animals, names, "A release", most=np.inf)

    def apply(self, state: Array, year: int) -> None:
        """Change `state` in place, if this is one of the event's years."""
        if year in self.years:
            state[:, self.tiles] = state[:, self.tiles] * self.kept + self.added


def _years(given: int | Collection[int], run_years: range) -> set[int]:
    """Return an event's year, or years, as a set, if the run includes them all."""
    years = set(given) if isinstance(given, Collection) else {given}
    outside = [year for year in years if year not in run_years]
    if outside:
        raise ValueError(
            f"An event is set for year {min(outside)}, but the run's years are the "
            f"whole numbers from {run_years[0]} to {run_years[-1]}."
        )
    return years


def _check_suitable(release_tiles: Mask, habitat: Mask) -> None:
    unsuitable = release_tiles & ~habitat
    if unsuitable.any():
        tile = np.argwhere(unsuitable)[0].tolist()
        raise ValueError(f"A release is set for {tuple(tile)}, which is unsuitable land.")


def _tiles(where: Any, shape: tuple[int, ...]) -> Mask:
    """Return a mask of an event's tiles, from either a (row, column) or a mask."""
    if np.shape(where) != (2,):
        return mask_of("An event's mask", where, shape)
    if not all(place in range(size) for place, size in zip(where, shape, strict=True)):
        raise ValueError(
            f"There is no tile {where} on a grid of shape {shape}; count from 0."
        )
    tiles = np.zeros(shape, bool)
    tiles[int(where[0]), int(where[1])] = True
    return tiles


def _amounts(given: Any, names: tuple[str, ...], what: str, most: float) -> Array:
    """Turn a dict such as {"IG": 2} into a column, with 0 for each class left out."""
    if not isinstance(given, Mapping) or not set(given) <= set(names):
        raise ValueError(
            f"{what} needs a dict with keys among {list(names)}, not {given!r}."
        )
    amounts = np.array([[guards.number(name, given.get(name, 0))] for name in names])
    if amounts.min() < 0 or amounts.max() > most:
        raise ValueError(f"{what} must be from 0 to {most}, but it is {dict(given)}.")
    return amounts
