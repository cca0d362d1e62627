"""Phase portraits of models with two variables."""

from collections.abc import Iterable
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from .._support.guards import Array
from .._support.step_check import Default
from ..display.style import BLUE, LOOK, PURPLE
from ..maps import iterate_map
from ..models import Model, Region, is_map, variables_of
from ..solving import solve
from .equilibria import Equilibrium, bounds_of, search

# For the two nullclines, if the variables are not species with a look of their own.
_FALLBACK_LOOKS = [{"color": BLUE, "linestyle": "-"}, {"color": PURPLE, "linestyle": "--"}]

# Places and lengths, as shares of the region's width and height.
_ARROW_PLACES = np.linspace(0.03, 0.97, 15)
_ARROW_LENGTH = 0.04
_NULLCLINE_SAMPLES = np.linspace(0.001, 1, 50)  # not from 0, which they may be divided by
_EIGENVECTOR_ENDS = (0.025, 0.13)  # measured from the equilibrium


def _sample_changes(
    model: Model, low: Array, high: Array, shares: Array, discrete: bool
) -> tuple[Array, Array]:
    """Return a grid of states, and the change at each: a flow's rates, or a map's step.

    The grid's lines are at these `shares` of the way from `low` to `high`. Both results
    have the two variables along their first axis.
    """
    states = low + (high - low) * np.stack(np.meshgrid(shares, shares), axis=-1)
    results = np.array([[model(0, V) for V in row] for row in states], dtype=float)
    no_change = states if discrete else np.zeros_like(states)  # a result that means "stay"
    return states.T, (results - no_change).T


def _draw_directions(
    ax: Axes, model: Model, low: Array, high: Array, discrete: bool
) -> None:
    """Cover the region with arrows of one length, which show direction and not speed."""
    (x, y), changes = _sample_changes(model, low, high, _ARROW_PLACES, discrete)
    # The axes may differ greatly in scale, so measure each change against its own axis.
    width = high - low
    across, up = changes / width[:, None, None]
    speed = np.hypot(across, up)
    u, v = _ARROW_LENGTH * changes / np.where(speed > 0, speed, 1)
    in_data_units: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1}
    ax.quiver(
        x, y, u, v, pivot="mid", color="0.72", units="inches", width=0.016, **in_data_units
    )


def _draw_nullclines(
    ax: Axes, model: Model, low: Array, high: Array, discrete: bool
) -> list[Line2D]:
    """Draw the contour where each variable's change is 0. Return the legend's lines."""
    states, changes = _sample_changes(model, low, high, _NULLCLINE_SAMPLES, discrete)
    x, y = states
    if (low >= 0).all():
        changes = changes / states  # per head: the same zeros, and smoother beside the axes
    legend_lines = []
    names = variables_of(model, 2)
    for name, change, fallback in zip(names, changes, _FALLBACK_LOOKS, strict=True):
        look = LOOK.get(name, fallback)
        if change.min() < 0 < change.max():
            ax.contour(
                x, y, change, [0], colors=look["color"], linestyles=look["linestyle"]
            )
        legend_lines.append(Line2D([], [], label=f"{name} nullcline", **look))
    return legend_lines


def _draw_orbit(
    ax: Axes, model: Model, start: ArrayLike, tmax: float, dt: float, discrete: bool
) -> None:
    """Draw the path from `start`, which gets a square. A map's is dots, faintly joined."""
    if discrete:
        orbit = iterate_map(model, start, int(tmax)).to_numpy().T
        ax.plot(*orbit, "ks-", linewidth=0.3, markersize=4, markevery=[0])
        ax.plot(*orbit, "k.", markersize=2.5)
    else:
        orbit = solve(model, start, tmax, dt=dt).to_numpy().T
        ax.plot(*orbit, "ks-", linewidth=1.1, markersize=4, markevery=[0])


def _draw_eigenvectors(ax: Axes, equilibrium: Equilibrium, width: Array) -> None:
    """Point in along each real eigenvector that shrinks, and out along each that grows."""
    view = ax.viewLim.padded(1e-6 * width.min())  # so that an arrow along an edge is in it
    arrow = {"arrowstyle": "-|>", "color": "black", "linewidth": 1.8}
    for i, value in enumerate(equilibrium.eigenvalues):
        growth = abs(value) - 1 if equilibrium.discrete else value.real
        if value.imag != 0 or growth == 0:
            continue
        vector = equilibrium.eigenvectors[:, i].real
        vector = vector / np.linalg.norm(vector / width)  # as long as the region is wide
        for direction in (vector, -vector):
            near, far = equilibrium.point + np.outer(_EIGENVECTOR_ENDS, direction)
            if view.contains(*near) and view.contains(*far):
                tail, head = (near, far) if growth > 0 else (far, near)
                ax.annotate("", head, tail, arrowprops=arrow, annotation_clip=False)


def _draw_equilibria(
    ax: Axes, model: Model, low: Array, high: Array, discrete: bool, eigenvectors: bool
) -> list[Line2D]:
    """Mark the equilibria. Return what the legend needs: the dots along a line, if any."""
    isolated, on_a_line = search(model, low, high, discrete)
    # Many lie on an axis, so the circles go on top and are not cut off at the edge.
    circle: dict[str, Any] = {"marker": "o", "linestyle": "", "clip_on": False, "zorder": 5}
    legend_lines = []
    if on_a_line:
        x, y = np.transpose([equilibrium.point for equilibrium in on_a_line])
        label = "a line of equilibria"
        legend_lines = ax.plot(x, y, color="0.4", markersize=4, label=label, **circle)
    for equilibrium in isolated:
        if eigenvectors:
            _draw_eigenvectors(ax, equilibrium, high - low)
        x, y = equilibrium.point
        fill = "black" if equilibrium.stable else "white"
        ax.plot(x, y, color="k", markersize=8, markerfacecolor=fill, **circle)
    return legend_lines


def phase_portrait(
    model: Model,
    region: Region | None = None,
    *,
    starts: Iterable[ArrayLike] = (),
    tmax: float = 50,
    dt: float = Default(0.05),  # a float, marked as not being the caller's choice
    ax: Axes | None = None,
    eigenvectors: bool = False,
    discrete: bool | None = None,
) -> Axes:
    """Draw a model's directions of travel, nullclines and equilibria, without `show`.

    Stable equilibria are filled circles, and the others are open. Any that fill a line
    are shown by small grey dots along it.

    Parameters
    ----------
    model
        Any model with two variables.
    region : [(lowest, highest), (lowest, highest)], optional
        What to show, as for `equilibria`.
    starts : list of states
        An orbit is drawn from each, solved to `tmax` with step `dt`. A map takes `tmax`
        steps, and each is a dot.
    ax : Axes, optional
        Where to draw; by default, the current axes.
    eigenvectors : bool
        Add bold arrows along each equilibrium's real eigenvectors.
    discrete : bool, optional
        As for `equilibria`.
    """
    low, high = bounds_of(model, region)
    if len(low) != 2:
        raise ValueError(f"A phase portrait needs two variables, and there are {len(low)}.")
    names = variables_of(model, 2)
    ax = ax or plt.gca()
    discrete = is_map(model, discrete)
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xlabel=names[0], ylabel=names[1])

    _draw_directions(ax, model, low, high, discrete)
    legend_lines = _draw_nullclines(ax, model, low, high, discrete)
    for start in starts:
        _draw_orbit(ax, model, start, tmax, dt, discrete)
    legend_lines += _draw_equilibria(ax, model, low, high, discrete, eigenvectors)

    ax.grid(False)
    ax.legend(handles=legend_lines, loc="upper right")
    return ax
