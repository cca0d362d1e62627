"""Draw a fit."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.ticker import MaxNLocator

from ..models import is_map
from .problem import Problem, Replicate

_MARKERS = "os^Dv<>PX"
_LINES = ["-", "--", "-.", ":"]
_CURVE_POINTS = 400


def plot_fit(best: Any, problem: Problem) -> Any:
    """Give each series a row: its counts and fit on the left, its residuals on the right."""
    rows = len(problem.series)
    size = (7.5, 0.9 + 2.3 * rows)
    figure, axes = plt.subplots(
        rows, 2, figsize=size, sharex=True, squeeze=False, layout="constrained"
    )
    for number, replicate in enumerate(problem.replicates):
        _draw_replicate(axes, best, replicate, number)
    _label_axes(axes, problem, _residual_label(best, problem))
    handles, labels = axes[0, 0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside upper center", ncols=6)
    return axes


def _draw_replicate(axes: Any, best: Any, replicate: Replicate, number: int) -> None:
    """Draw a replicate in every row, in the colour, marker and line that go with its number.

    `axes` has a (left, right) pair for each series, and `best` is the `Fit`.
    """
    colour = f"C{number}"  # Matplotlib's name for that colour of its cycle
    marker = _MARKERS[number % len(_MARKERS)]
    line = _LINES[number % len(_LINES)]

    t0, last = replicate.t0, replicate.counts.index[-1]
    if is_map(best.model):  # which has values only at whole steps
        times = t0 + np.arange(round(last - t0) + 1)
    else:
        times = np.linspace(t0, last, _CURVE_POINTS)
    curves = best.predict(times)
    residuals = best.residuals

    dots = {"marker": marker, "markersize": 4}
    if replicate.label is None:  # it is the only one
        dots["color"] = "black"
        counts_label, curve_label = "counts", "fit"
    else:
        dots["color"] = colour
        counts_label, curve_label = str(replicate.label), None
        curves = curves.loc[replicate.label]
        residuals = residuals.loc[replicate.label]

    for (left, right), name in zip(axes, replicate.counts, strict=True):
        counts = replicate.counts[name].dropna()
        left.plot(counts, linestyle="", label=counts_label, zorder=3, **dots)
        left.plot(curves[name], line, color=colour, label=curve_label)
        right.plot(residuals[name].dropna(), linewidth=0.7, **dots)


def _residual_label(best: Any, problem: Problem) -> str:
    if best.errors != "normal":
        return "deviance residual"
    label = "ln(count / fit)" if best.log else "count - fit"
    if (problem.weights != 1).any():
        label += ", weighted"
    return label


def _label_axes(axes: Any, problem: Problem, residual_label: str) -> None:
    """Add the labels and titles, and bring zero into view on each side."""
    for (left, right), series in zip(axes, problem.series, strict=True):
        left.set_ylabel(series.heading)
        left.set_ylim(bottom=min(0, left.get_ylim()[0]))
        right.set_ylabel(residual_label)
        right.axhline(0, color="black", linestyle=":", linewidth=1.2)
    for ax in axes[-1]:
        ax.set_xlabel(problem.replicates[0].counts.index.name or "time")
        ax.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes[0, 1].set_title("residuals")
    axes[0, 0].set_title("counts and fit")
