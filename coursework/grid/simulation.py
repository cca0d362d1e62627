"""Run a model in every tile of a landscape, with movement once a year."""

import sys
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike
from tqdm import tqdm

from .._support import Array, guards
from ..models import Model, check_flow, variables_of
from .landscape import Change, Cull, Mask, Release, mask_of, movement
from .step_size import check_stable, steps_needed
from .stepping import array_rates, grower

_LONG_RUN = 20_000_000  # tile-steps, which take some seconds
_BYTES_PER_COUNT = 8
_WORKING_FRAMES = 8  # room for the arrays that a year's work needs, beside those kept


def _checked_state(state: ArrayLike, habitat: ArrayLike | None) -> tuple[Array, Mask]:
    """Return the state as floats, and the habitat as a mask: all land, if none is given."""
    state = np.asarray(state, dtype=float)
    if state.ndim != 3 or state.size == 0:
        raise ValueError(
            f"state must have shape (variables, rows, columns), but has {state.shape}."
        )
    shape = state.shape[1:]
    land = np.ones(shape, bool) if habitat is None else mask_of("habitat", habitat, shape)
    for bad, reason in [
        (~np.isfinite(state), "counts must be finite"),
        (state < 0, "counts cannot be negative"),
        ((state > 0) & ~land, "that tile is unsuitable land; try state * habitat"),
    ]:
        if bad.any():
            place = np.argwhere(bad)[0].tolist()
            raise ValueError(f"state{place} is {state[tuple(place)]:g}: {reason}.")
    return state, land


def _variable_names(model: Model, state: Array) -> tuple[str, ...]:
    """Return the model's names, if the state has a layer for each of them."""
    try:
        return variables_of(model, len(state))
    except ValueError as error:
        raise ValueError(
            f"state must have shape (variables, rows, columns). {error}"
        ) from None


def _checked_every(every: int, years: int) -> int:
    every = guards.whole("every", every, least=1)
    if years % every != 0:
        raise ValueError(
            f"every = {every} must divide years = {years}, so that the last year is kept."
        )
    return every


def _round_at_random(state: Array, rng: np.random.Generator) -> None:
    """Make every count whole, in place, without changing it on average.

    Add a random number from 0 to 1, and round down: 2.3 reaches 3 three times in ten.
    """
    np.floor(state.clip(min=0) + rng.random(state.shape), out=state)


def _check_memory(shape: tuple[int, ...], frames: int) -> None:
    """Refuse at the start a run whose frames, each of this shape, would not fit."""
    try:
        import psutil
    except ImportError:
        return  # NumPy still refuses what it cannot have
    needed = _BYTES_PER_COUNT * int(np.prod(shape)) * (frames + _WORKING_FRAMES)
    free = psutil.virtual_memory().available
    if needed > free:
        raise MemoryError(
            f"This run needs {needed / 1e9:,.1f} GB of memory, and {free / 1e9:.1f} GB is "
            "free. Use fewer years or fewer tiles, or thin the frames with every=10."
        )


def simulate_grid(
    model: Model,
    state: ArrayLike,
    years: int,
    *,
    mu: float = 0.2,
    habitat: ArrayLike | None = None,
    events: Iterable[Release | Cull] = (),
    steps_per_year: int | None = None,
    whole_animals: bool = False,
    seed: int = 0,
    every: int = 1,
    compiled: bool | None = None,
    progress: bool | None = None,
) -> Array:
    """Let each tile follow `model` for a year, move animals between tiles, and repeat.

    Parameters
    ----------
    model
        Any model written with NumPy arithmetic, with rates per year.
    state : array of shape (variables, rows, columns)
        The animals in each tile at the start. It is not changed.
    years : int
    mu : float
        The share that sets out each year, an eighth of it towards each neighbour.
        Those facing an edge or unsuitable land stay at home.
    habitat : array of bool, shape (rows, columns), optional
        True where animals can live.
    events : list of Release and Cull
        Applied in order, after that year's movement. Year 0 is the start.
    steps_per_year : int, optional
        For RK4. By default, a little more than the model's fastest rate, and at least 25.
        Rates beyond 1,000 a year count as 1,000.
    whole_animals : bool
        End each year by rounding every count at random: 0.3 becomes 1 with probability
        0.3, and otherwise 0. Totals are then conserved only on average.
    seed : int
        For that rounding.
    every : int
        Keep only the frames for years 0, `every`, 2 `every` and so on, to save memory.
    compiled : bool, optional
        Whether to compile the model, if Numba is installed. By default, only long runs do.
    progress : bool, optional
        Whether to show a progress bar. By default, only long runs do.

    Returns
    -------
    ndarray of shape (years / every + 1, variables, rows, columns)
        The state at the end of each year, after its movement, events and rounding. The
        first frame is the start, after any events and rounding of year 0.

    Examples
    --------
    >>> from coursework import Logistic
    >>> simulate_grid(Logistic(r=1, K=80), [[[80, 0, 0]]], 1)[1].tolist()
    [[[78.0, 2.0, 0.0]]]
    """
    check_flow(model)  # it must give rates of change, and not the next state
    start, land = _checked_state(state, habitat)
    names = _variable_names(model, start)
    years = guards.whole("years", years, least=0)
    if not 0 <= guards.number("mu", mu) <= 1:
        raise ValueError(f"mu is a share, so it must be from 0 to 1, but it is {mu}.")
    every = _checked_every(every, years)
    frame_count = years // every + 1
    _check_memory(start.shape, frame_count)
    if isinstance(events, Release | Cull):
        events = [events]
    # A Change is an event that has been checked against this grid and these years.
    changes = [Change(event, names, land, range(years + 1)) for event in events]

    rates = array_rates(model, len(start))  # the model, for many tiles at once
    if steps_per_year is None:
        steps_per_year = steps_needed(rates, start.reshape(len(start), -1))
    steps = guards.whole("steps_per_year", steps_per_year, least=1)
    if progress is None:
        progress = bool(land.sum() * years * steps > _LONG_RUN)

    # `now` and `tiles` are two views of the same numbers, which change in place. Movement
    # needs them as a map, and growth as a column for each tile.
    now = start.copy()
    tiles = now.reshape(len(now), -1)
    land_columns = np.flatnonzero(land)
    move = movement(mu, land)  # a function that makes one year's moves, in place
    rng = np.random.default_rng(seed)
    frames = np.empty((frame_count, *start.shape))

    def finish_year(year: int) -> None:
        for change in changes:
            change.apply(now, year)
        if whole_animals:
            _round_at_random(now, rng)
        if year % every == 0:
            frames[year // every] = now

    finish_year(0)
    # `grower` compiles the model if the run is long enough to repay that, and may start
    # threads, which the end of this block stops.
    with grower(rates, tiles, land_columns, steps, years, compiled) as grow:
        for year in tqdm(
            range(1, years + 1), unit="year", file=sys.stdout, disable=not progress
        ):
            grow(year - 1)  # year 1 runs from t = 0 to t = 1
            move(now)
            finish_year(year)
    # A model may speed up as its numbers grow. If it has outrun the step, this raises.
    check_stable(rates, tiles, steps)
    return frames
