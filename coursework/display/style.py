"""One look for every figure in the course."""

from typing import Any

import matplotlib as mpl
from cycler import cycler

BLUE, ORANGE, GREEN = "#0072B2", "#D98C00", "#00875F"
RED, PURPLE, GREY = "#C8401A", "#9A5BA5", "#5C6670"

LOOK: dict[str, dict[str, Any]] = {
    "reindeer": {"color": PURPLE, "linestyle": "-"},
    "fish": {"color": BLUE, "linestyle": "-"},
    "prey": {"color": GREEN, "linestyle": "-"},
    "predator": {"color": ORANGE, "linestyle": "--"},
    "host": {"color": GREEN, "linestyle": "-"},
    "parasite": {"color": ORANGE, "linestyle": "--"},
    "red": {"color": RED, "linestyle": "-"},
    "grey": {"color": GREY, "linestyle": "--"},
    "susceptible": {"color": BLUE, "linestyle": "--"},
    "infectious": {"color": PURPLE, "linestyle": "-"},
    "recovered": {"color": GREEN, "linestyle": "-."},
    "guide": {"color": "black", "linestyle": ":", "linewidth": 1.2},
}
"""How each species is drawn, as in ``plt.plot(t, N, **LOOK["prey"])``.

Species that share a figure differ in line as well as in colour.
"""


def use_style() -> None:
    """Give the figures drawn from now on the course's look."""
    colours = cycler(color=[BLUE, ORANGE, GREEN, RED, PURPLE, GREY])
    mpl.rcParams.update(
        {
            "figure.figsize": (7.5, 3.8),
            "figure.dpi": 100,
            "figure.facecolor": "white",  # readable in a dark theme too
            "figure.constrained_layout.use": True,
            "axes.prop_cycle": colours,
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.titlelocation": "left",
            "axes.titlesize": 11,
            "axes.grid": True,
            "axes.axisbelow": True,
            "axes.formatter.useoffset": False,
            "grid.color": "#ECECEC",
            "lines.linewidth": 2,
            "lines.markersize": 5,
            "legend.framealpha": 0.9,
            "legend.edgecolor": "none",
            "legend.handlelength": 2.6,
        }
    )
