"""Sliders for the lessons' figures."""

import contextlib
import inspect
import os
from collections.abc import Callable, Iterator
from typing import Any

import ipywidgets
import matplotlib.pyplot as plt
from IPython import get_ipython
from IPython.display import display
from matplotlib._pylab_helpers import Gcf

STILL = "COURSEWORK_STILL"
"""With this environment variable set to 1, `slider` draws one ordinary figure."""


def _control(name: str, values: tuple[float, ...] | list[Any], start: Any) -> Any:
    common = {
        "description": name,
        "value": start,
        "continuous_update": False,
        "style": {"description_width": "8em"},
        "layout": {"width": "38em", "max_width": "95%"},
    }
    if isinstance(values, list):
        if start not in values:
            raise ValueError(f"The default {name} = {start} is not one of {values}.")
        return ipywidgets.SelectionSlider(options=values, **common)
    if len(values) != 3:
        raise ValueError(f"Give {name} as (lowest, highest, step), or as a list of values.")
    low, high, step = values
    if not low <= start <= high:
        raise ValueError(f"The default {name} = {start} is outside {low} to {high}.")
    if all(isinstance(value, int) for value in (*values, start)):
        return ipywidgets.IntSlider(min=low, max=high, step=step, **common)
    places = len(f"{step:.10f}".rstrip("0").partition(".")[2])
    return ipywidgets.FloatSlider(
        min=low, max=high, step=step, readout_format=f".{places}f", **common
    )


@contextlib.contextmanager
def _inline_figures() -> Iterator[None]:
    """Draw plain pictures for a while, whatever `%matplotlib` has chosen.

    Other backends keep their figures open, so those are set aside and given back.
    """
    backend = plt.get_backend()
    if "inline" in backend or not hasattr(get_ipython(), "kernel"):
        yield
        return
    theirs = Gcf.figs.copy()
    Gcf.figs.clear()
    plt.switch_backend("module://matplotlib_inline.backend_inline")
    try:
        yield
        plt.show()
    finally:
        plt.close("all")
        plt.switch_backend(backend)
        Gcf.figs.update(theirs)


def slider(draw: Callable[..., None], /, **ranges: tuple[float, ...] | list[Any]) -> None:
    """Show the figure that `draw` makes, and redraw it whenever a slider moves.

    A live widget can be neither saved nor compared, so notebooks are saved and tested
    with `STILL` set, and store the figure for the default values.

    Parameters
    ----------
    draw : function
        Draws a figure and ends with ``plt.show()``. Sliders start at its default values.
    **ranges
        For each argument that gets a slider: (lowest, highest, step), or a list of values.
    """
    arguments = inspect.signature(draw).parameters
    controls = {}
    for name, values in ranges.items():
        if name not in arguments or arguments[name].default is inspect.Parameter.empty:
            raise TypeError(
                f"A slider for {name} needs an argument of that name with a default, "
                f"as in `def draw({name}={values[0]}):`."
            )
        controls[name] = _control(name, values, arguments[name].default)
    redraw = _inline_figures()(draw)
    if os.environ.get(STILL) == "1":
        print(f"(A still picture. Run this cell to get a slider for {', '.join(ranges)}.)")
        redraw()
        return
    figure = ipywidgets.interactive_output(redraw, controls)
    display(ipywidgets.VBox([*controls.values(), figure]))
