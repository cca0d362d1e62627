"""Great Britain as a grid; data/README.md gives the sources."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import ndimage

from .._support import guards
from .._support.folders import shipped
from .landscape import Mask

_TILE_KM = 10  # the side of a tile
_EARTH_RADIUS_KM = 6371
_CENTRE_LATITUDE, _CENTRE_LONGITUDE = np.radians([54.5, -3])  # of the projection
_WEST_EDGE_KM, _NORTH_EDGE_KM = -300, 480  # the map's edges, east and north of that centre
_OFF_THE_MAP_KM = 3 * _TILE_KM  # a place this far from any land is taken for a mistake


def _project(latitude: float, longitude: float) -> tuple[float, float]:
    """Turn degrees into km east and north of the centre, on the flat map.

    This is Lambert's azimuthal projection, which gives every tile the same area.
    """
    north = np.radians(latitude)
    east = np.radians(longitude) - _CENTRE_LONGITUDE
    sin0, cos0 = np.sin(_CENTRE_LATITUDE), np.cos(_CENTRE_LATITUDE)
    # On a globe of radius 1, how far the place lies out towards the centre's meridian.
    outwards = np.cos(north) * np.cos(east)
    # The divisor is 1 + cos c, where c is the angle round the globe from centre to place.
    scale = _EARTH_RADIUS_KM * np.sqrt(2 / (1 + sin0 * np.sin(north) + cos0 * outwards))
    x = scale * np.cos(north) * np.sin(east)
    y = scale * (cos0 * np.sin(north) - sin0 * outwards)
    return x, y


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
        x, y = _project(
            guards.number("latitude", latitude), guards.number("longitude", longitude)
        )
        # Measure as rows and columns do: down from the north edge, and in from the west.
        place = [_NORTH_EDGE_KM - y, x - _WEST_EDGE_KM]
        tiles = np.argwhere(self.land)
        centres = _TILE_KM * (tiles + 0.5)
        down, across = (centres - place).T
        gaps = np.hypot(down, across)
        if not gaps.min() < _OFF_THE_MAP_KM:
            raise ValueError(
                f"({latitude}, {longitude}) is {gaps.min():,.0f} km from the map's land. "
                "Give the latitude first, and make a longitude west of Greenwich negative."
            )
        row, column = tiles[gaps.argmin()].tolist()
        return row, column

    def joined_to(self, latitude: float, longitude: float) -> Mask:
        """Return the tiles that an animal can reach from a place, without crossing water."""
        eight_neighbours = np.ones((3, 3))  # animals move diagonally too
        patches, _ = ndimage.label(self.land, structure=eight_neighbours)  # a number each
        return patches == patches[self.tile(latitude, longitude)]


def load_britain() -> Britain:
    """Load the land mask of Great Britain, and the recorded releases of grey squirrels."""
    folder = shipped("data") / "britain"
    rows = (folder / "land.txt").read_text(encoding="utf-8").split()
    land = np.array([list(row) for row in rows]) == "#"
    return Britain(land, pd.read_csv(folder / "releases.csv"))
