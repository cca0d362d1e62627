"""The speed of a front that is pulled along by its leading edge."""

from typing import Any

import numpy as np

from coursework._support.guards import Array


def edge_speeds(r: float, shares: Any) -> Array:
    """Give c(s), in tiles a year, for edges exp(-s x) of many steepnesses s.

    A front moves at the lowest of them. r is the growth rate at the edge, and `shares`
    lists who moves each distance in a year, from far behind to far ahead.
    """
    s = np.linspace(0.1, 10, 2000)
    reach = len(shares) // 2
    distances = np.arange(-reach, reach + 1)
    gain_by_moving = np.exp(np.outer(s, distances)) @ shares
    return (r + np.log(gain_by_moving)) / s


def speeds(r: float, p: float) -> Array:
    """Give c(s) when a share p moves one tile each way."""
    return edge_speeds(r, [p, 1 - 2 * p, p])
