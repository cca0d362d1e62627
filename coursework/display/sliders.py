"""Sliders for the lessons' figures."""

import contextlib
import inspect
import io
import os
from collections.abc import Callable, Iterator
from typing import Any

import ipywidgets
import matplotlib.pyplot as plt
from IPython.display import Image, display
from matplotlib._pylab_helpers import Gcf
from matplotlib.backends.backend_agg import FigureCanvasAgg

from .._support.progress import STILL


def _decimal_places(step: float) -> int:
    """Count the digits after the point, up to ten: 0.005 has three, and 2.0 has none."""
    _, _, decimals = f"{step:.10f}".partition(".")
    return len(decimals.rstrip("0"))


def _control(name: str, values: tuple[float, ...] | list[Any], start: Any) -> Any:
    """Make the slider that suits a list of values, or a (lowest, highest, step)."""
    common = {
        "description": name,
        "value": start,
        "continuous_update": False,  # redraw only when the handle is let go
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
    places = _decimal_places(step)
    return ipywidgets.FloatSlider(
        min=low, max=high, step=step, readout_format=f".{places}f", **common
    )


def _show(*_: Any, **__: Any) -> None:
    """Stand in for `plt.show`: display each open figure as a PNG, and close it."""
    for number in plt.get_fignums():
        figure = plt.figure(number)
        png = io.BytesIO()
        if figure.get_layout_engine():
            # It lays itself out, so it needs no cropping. This draws it once, where
            # savefig would draw it twice, and light compression saves more time.
            FigureCanvasAgg(figure).print_png(png, pil_kwargs={"compress_level": 1})
        else:
            figure.savefig(png, format="png", bbox_inches="tight")
        display(Image(png.getvalue()))
    plt.close("all")


@contextlib.contextmanager
def _plain_pictures() -> Iterator[None]:
    """Set aside whatever `%matplotlib` has chosen, and its open figures, for a while.

    Meanwhile, figures are drawn off screen and shown as plain pictures.
    """
    their_backend = plt.get_backend()
    their_show = plt.show
    their_figures = Gcf.figs.copy()  # Gcf is pyplot's register of open figures
    Gcf.figs.clear()
    plt.switch_backend("agg")
    plt.show = _show
    try:
        yield
        _show()  # whatever was drawn and not shown
    finally:
        plt.close("all")
        plt.show = their_show
        plt.switch_backend(their_backend)
        Gcf.figs.update(their_figures)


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
    if os.environ.get(STILL) == "1":
        print(f"(A still picture. Run this cell to get a slider for {', '.join(ranges)}.)")
        draw()
        return
    redraw = _plain_pictures()(draw)  # as a decorator, it surrounds every call of draw
    figure = ipywidgets.interactive_output(redraw, controls)
    display(ipywidgets.VBox([*controls.values(), figure]))
