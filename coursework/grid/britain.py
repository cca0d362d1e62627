"""Great Britain as a grid; data/README.md gives the sources."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import ndimage

from .._support import guards
from .._support.folders import shipped
from .landscape import Mask

_TILE, _EARTH = 10, 6371  # km: a tile's side, and the Earth's radius
_CENTRE = np.radians([54.5, -3])  # of the projection: latitude, longitude
_WEST, _NORTH = -300, 480  # km from that centre to the map's edges


@dataclass(frozen=True, eq=False)
class Britain:
    """A map in 10 km tiles, with row 0 in the north. `load_britain` makes it."""

    land: Mask
    """True for a tile of land."""
    releases: pd.DataFrame
    """Recorded releases of grey squirrels: Site, Year, Latitude and Longitude."""

    def tile(self, latitude: float, longitude: float) -> tuple[int, int]:
        """Return the (row, column) of the land nearest a place, in degrees north and east.

        Examples
        --------
        >>> load_britain().tile(51.5, -0.1)  # London
        (80, 50)
        """
        north = np.radians(guards.number("latitude", latitude))
        east = np.radians(guards.number("longitude", longitude)) - _CENTRE[1]
        # Lambert's azimuthal projection, which gives every tile the same area.
        sin0, cos0 = np.sin(_CENTRE[0]), np.cos(_CENTRE[0])
        across = np.cos(north) * np.cos(east)
        scale = _EARTH * np.sqrt(2 / (1 + sin0 * np.sin(north) + cos0 * across))
        x = scale * np.cos(north) * np.sin(east)
        y = scale * (cos0 * np.sin(north) - sin0 * across)
        tiles = np.argwhere(self.land)
        gaps = np.hypot(*(_TILE * (tiles + 0.5) - [_NORTH - y, x - _WEST]).T)
        if not gaps.min() < 3 * _TILE:
            raise ValueError(
                f"({latitude}, {longitude}) is {gaps.min():,.0f} km from the map's land. "
                "Give the latitude first, and make a longitude west of Greenwich negative."
            )
        row, column = tiles[gaps.argmin()].tolist()
        return row, column

    def joined_to(self, latitude: float, longitude: float) -> Mask:
        """Return the tiles that an animal can reach from a place, without crossing water."""
        patches, _ = ndimage.label(self.land, structure=np.ones((3, 3)))
        return patches == patches[self.tile(latitude, longitude)]


def load_britain() -> Britain:
    """Load the land mask of Great Britain, and the recorded releases of grey squirrels."""
    folder = shipped("data") / "britain"
    rows = (folder / "land.txt").read_text(encoding="utf-8").split()
    land = np.array([list(row) for row in rows]) == "#"
    return Britain(land, pd.read_csv(folder / "releases.csv"))
