"""Maps of the squirrels on a grid, still and moving."""

import io
from collections.abc import Sequence

import matplotlib.pyplot as plt
import numpy as np
from IPython.display import Image, display
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke
from numpy.typing import ArrayLike
from PIL import Image as Picture

from .._support.guards import Array
from .landscape import Mask, mask_of

# Light, middling and dark, so that the three can be told apart without their hues.
_COLOURS = {"no habitat": "#D5E8F3", "reds": "#E8673C", "greys": "#343B42"}
_WHITE = np.ones(3)  # as red, green and blue

# A tile has its full colour once it holds this share of what the fullest held at the start.
_FULL_SHARE = 0.9


def _dates(frames: ArrayLike, first_year: int, every: int) -> range:
    """Return the year of each frame, once sure that these are frames of squirrels."""
    shape = np.shape(frames)
    if len(shape) != 4 or shape[1] not in (2, 5):
        raise ValueError(
            "frames must come from simulate_grid, for (red, grey) or (SG, IG, RG, SR, IR); "
            f"its shape is {shape}."
        )
    return range(first_year, first_year + every * shape[0], every)


def _title(year: int, first_year: int) -> str:
    """Return "year 5" for a run that counts from 0, and "1881" for one that has dates."""
    return str(year) if first_year else f"year {year}"


def _reds_and_greys(frames: Array) -> tuple[Array, Array]:
    """Return the total of each species, in shape (frames, rows, columns)."""
    if frames.shape[1] == 5:  # SG, IG, RG, SR, IR
        return frames[:, 3:].sum(axis=1), frames[:, :3].sum(axis=1)
    return frames[:, 0], frames[:, 1]


def _tint(shares: Array, colour: str) -> Array:
    """Return what to add to white, to take each tile its share of the way to `colour`."""
    return shares[..., None] * (to_rgb(colour) - _WHITE)


def _pictures(frames: ArrayLike, habitat: ArrayLike | None, chosen: list[int]) -> Array:
    """Colour each tile by its reds and greys, fading to white where it is nearly empty.

    The result has shape (chosen frames, rows, columns, 3), for red, green and blue light.
    """
    frames = np.asarray(frames)
    reds, greys = _reds_and_greys(frames[chosen].clip(min=0))
    fullest_at_start = frames[0].sum(axis=0).max()
    full_tile = _FULL_SHARE * fullest_at_start if fullest_at_start != 0 else 1
    # A tile that is more than full is no darker: it shows each species' share of it.
    whole = np.maximum(reds + greys, full_tile)
    tints = _tint(reds / whole, _COLOURS["reds"]) + _tint(greys / whole, _COLOURS["greys"])
    pictures = _WHITE + tints
    if habitat is not None:
        land = mask_of("habitat", habitat, frames.shape[2:])
        pictures[:, ~land] = to_rgb(_COLOURS["no habitat"])
    return pictures.clip(0, 1)


def _border(mask: Mask) -> LineCollection:
    """Return the edges between the tiles of a mask and the rest."""
    padded = np.pad(mask, 1)  # with False, so that the border runs along the map's edge too
    differs_from_above = padded[1:, 1:-1] != padded[:-1, 1:-1]
    differs_from_left = padded[1:-1, 1:] != padded[1:-1, :-1]
    # A tile is drawn centred on (column, row), so its top left corner is 0.5 less in each.
    tops = np.argwhere(differs_from_above) - 0.5
    lefts = np.argwhere(differs_from_left) - 0.5
    edges = [[(x, y), (x + 1, y)] for y, x in tops]
    edges += [[(x, y), (x, y + 1)] for y, x in lefts]
    halo = withStroke(linewidth=2, foreground="white")
    return LineCollection(edges, colors="black", linewidths=0.8, path_effects=[halo])


def _draw_maps(figure: Figure, pictures: Array, outline: ArrayLike | None) -> None:
    """Put a picture in each of the figure's axes, with a frame and no ticks."""
    for ax, picture in zip(figure.axes, pictures, strict=True):
        ax.imshow(picture, interpolation="nearest")
        if outline is not None:
            mask = mask_of("outline", outline, picture.shape[:2])
            ax.add_collection(_border(mask), autolim=False)
        ax.set(xticks=[], yticks=[])
        ax.spines[:].set_visible(True)


def _draw_key(figure: Figure, has_habitat: bool) -> None:
    key = [
        Patch(facecolor=_COLOURS["reds"], label="reds"),
        Patch(facecolor=_COLOURS["reds"], alpha=0.5, label="few reds"),
        Patch(facecolor=_COLOURS["greys"], label="greys"),
    ]
    if has_habitat:
        key.insert(0, Patch(facecolor=_COLOURS["no habitat"], label="no habitat"))
    figure.legend(
        handles=key,
        loc="outside lower center",
        ncols=4,
        fontsize="small",
        handlelength=1,
        columnspacing=1,
    )


def _animated_png(stills: list[Picture.Image], fps: float) -> bytes:
    """Join the stills into a film that loops."""
    film = io.BytesIO()
    poster = stills[len(stills) // 2]  # for print, and for viewers that do not play it
    poster.save(
        film,
        "PNG",
        save_all=True,
        default_image=True,
        append_images=stills,
        duration=1000 / fps,  # milliseconds for each
    )
    return film.getvalue()


def plot_grid(
    frames: ArrayLike,
    years: Sequence[int],
    *,
    habitat: ArrayLike | None = None,
    outline: ArrayLike | None = None,
    first_year: int = 0,
    every: int = 1,
) -> Figure:
    """Draw a map of reds and greys for each of `years`, side by side, without `show`.

    `frames` is what `simulate_grid` returned: one for `first_year`, and then one `every`
    so many years. Row 0 is at the top. `outline` is a mask of tiles to draw a line round.
    """
    dates = _dates(frames, first_year, every)
    years = np.atleast_1d(years).tolist()
    if not years or any(year not in dates for year in years):
        spacing = f", in steps of {every}" if every > 1 else ""
        raise ValueError(
            f"Choose years from {dates[0]} to {dates[-1]}{spacing}, not {years}."
        )
    pictures = _pictures(frames, habitat, [dates.index(year) for year in years])

    # In inches: the maps share the page's width, up to a limit, and keep their shape.
    rows, columns = pictures.shape[1:3]
    width = min(7.5 / len(years), 3.6)
    height = min(width * rows / columns, 5.4) + 0.8  # with room for the title and the key
    figure, _ = plt.subplots(
        1, len(years), figsize=(width * len(years), height), layout="constrained"
    )
    _draw_maps(figure, pictures, outline)
    _draw_key(figure, has_habitat=habitat is not None)
    for ax, year in zip(figure.axes, years, strict=True):
        ax.set_title(_title(year, first_year))
    return figure


def animate_grid(
    frames: ArrayLike,
    *,
    habitat: ArrayLike | None = None,
    outline: ArrayLike | None = None,
    first_year: int = 0,
    every: int = 1,
    fps: float = 5,
) -> None:
    """Play what `simulate_grid` returned, on a loop, at `fps` frames a second.

    The other options are those of `plot_grid`. The film is an animated PNG, which needs
    no video software and is saved with the notebook. Its still picture is the middle frame.
    """
    dates = _dates(frames, first_year, every)
    # An image for each frame: the shape is (frames, rows, columns, colours).
    pictures = _pictures(frames, habitat, list(range(len(dates))))

    # The figure is made without pyplot, which would show it as well as the film.
    rows, columns = pictures.shape[1:3]
    height = min(3.8 * rows / columns, 6) + 0.7  # inches, with room for the title and key
    figure = Figure(figsize=(4, height), dpi=100, layout="constrained")
    canvas = FigureCanvasAgg(figure)
    ax = figure.add_subplot()
    _draw_maps(figure, pictures[:1], outline)
    _draw_key(figure, has_habitat=habitat is not None)

    stills = []
    for year, picture in zip(dates, pictures, strict=True):
        ax.images[0].set_data(picture)
        ax.set_title(_title(year, first_year))
        canvas.draw()
        figure.set_layout_engine("none")  # lay out once, so that the map keeps still
        pixels = np.asarray(canvas.buffer_rgba())
        stills.append(Picture.fromarray(pixels).convert("RGB"))
    about = {"alt": "An animated map of reds and greys"}  # IPython 7 has no alt argument
    display(Image(_animated_png(stills, fps), format="png", metadata=about))
