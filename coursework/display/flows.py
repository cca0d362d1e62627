"""Flow diagrams: a box for each variable, and an arrow for each way in or out."""

from collections.abc import Iterable, Mapping

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from .._support import Array

Point = tuple[float, float]
End = str | Point  # a box's label, or a place in the world outside

# Distances, in the diagram's units of about an inch.
_MARGIN = 0.45  # round the whole diagram
_PAIR_SHIFT = 0.1  # sideways, for each of two arrows that run opposite ways
_LABEL_GAP = 0.07  # between an arrow and its label
_BOX_ALLOWANCE = 0.12  # how far a box at one end moves the middle of the visible arrow


def _blank_axes(places: list[Array]) -> Axes:
    """Open a figure that is just large enough to hold these places."""
    low = np.min(places, axis=0) - _MARGIN
    high = np.max(places, axis=0) + _MARGIN
    _, ax = plt.subplots(figsize=tuple(high - low))
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    ax.axis("off")
    return ax


def _draw_box(ax: Axes, label: str, place: Point) -> Patch | None:
    """Draw a label in a frame, and return the frame, for arrows to stop at."""
    frame = {"boxstyle": "round,pad=0.55", "facecolor": "#EAF2F8", "edgecolor": "0.25"}
    text = ax.text(*place, label, ha="center", va="center", size=12, bbox=frame)
    return text.get_bbox_patch()


def _is_level(direction: Array) -> bool:
    """Say whether an arrow runs more across the page than up or down it."""
    across, up = direction
    return bool(abs(across) > abs(up))


def _pair_shift(direction: Array) -> Array:
    """Return the move that takes an arrow clear of one that runs the opposite way.

    A rightward arrow goes above its partner, and an upward one to the right of it.
    """
    across, up = direction
    if _is_level(direction):
        return np.array([0, _PAIR_SHIFT * np.sign(across)])
    return np.array([_PAIR_SHIFT * np.sign(up), 0])


def _draw_arrow(
    ax: Axes, tail: Array, head: Array, tail_box: Patch | None, head_box: Patch | None
) -> None:
    """Draw an arrow, cut short at the frame of any box that it starts or ends in."""
    arrow = {
        "patchA": tail_box,
        "patchB": head_box,
        "color": "0.25",
        "arrowstyle": "-|>",
        "linewidth": 1.5,
        "mutation_scale": 16,
    }
    ax.annotate("", tuple(head), tuple(tail), arrowprops=arrow, zorder=4)


def _centring(source: End, target: End, direction: Array) -> Array:
    """Return the move from the middle of an arrow to the middle of what no box hides."""
    forwards = 0.0
    if isinstance(source, str):
        forwards += _BOX_ALLOWANCE
    if isinstance(target, str):
        forwards -= _BOX_ALLOWANCE
    return forwards * direction / np.hypot(*direction)


def _draw_label(
    ax: Axes, label: str, middle: Array, centring: Array, direction: Array, paired: bool
) -> None:
    """Write a label to the right of an upright arrow, or above a level one.

    The lower arrow of a level pair is the leftward one, and its label goes underneath.
    """
    leftward = direction[0] < 0
    if not _is_level(direction):
        gap, ha, va = (_LABEL_GAP, 0.0), "left", "center"
    elif paired and leftward:
        gap, ha, va = (0.0, -_LABEL_GAP), "center", "top"
    else:
        gap, ha, va = (0.0, _LABEL_GAP), "center", "bottom"
    x, y = middle + gap + centring
    ax.text(x, y, label, ha=ha, va=va, size=10.5)


def flow_diagram(boxes: Mapping[str, Point], flows: Iterable[tuple[End, End, str]]) -> Axes:
    """Draw a model's compartments and flows in a new figure, without `show`.

    Parameters
    ----------
    boxes : dict
        The label of each box, and its place (across, up). One unit is about an inch.
    flows : list of (source, target, label)
        Each end is a box's label, or a place for the world outside. Two flows that run
        opposite ways are drawn side by side.

    Examples
    --------
    >>> ax = flow_diagram({"N": (1, 0)}, [((0, 0), "N", "births"), ("N", (2, 0), "deaths")])
    >>> plt.close()
    """
    flows = list(flows)
    routes = [flow[:2] for flow in flows]  # each is (source, target)
    ends = [end for route in routes for end in route]
    for end in ends:
        if isinstance(end, str) and end not in boxes:
            raise ValueError(f"There is no box {end!r}. The boxes are {list(boxes)}.")
    places = {
        end: np.array(boxes[end] if isinstance(end, str) else end, float)
        for end in [*boxes, *ends]
    }

    ax = _blank_axes(list(places.values()))
    frames: dict[End, Patch | None] = {
        label: _draw_box(ax, label, place) for label, place in boxes.items()
    }
    for source, target, label in flows:
        tail, head = places[source], places[target]
        direction = head - tail
        paired = (target, source) in routes
        shift = _pair_shift(direction) if paired else np.zeros(2)
        _draw_arrow(ax, tail + shift, head + shift, frames.get(source), frames.get(target))
        middle = (tail + head) / 2 + shift
        centring = _centring(source, target, direction)
        _draw_label(ax, label, middle, centring, direction, paired)
    return ax
