"""The speed of a front that is pulled along by its leading edge."""

from typing import Any

import numpy as np

from coursework._support.guards import Array


def edge_speeds(r: float, shares: Any) -> Array:
    """Give c(s), where `shares` lists who moves each distance, from far behind to far ahead."""
    s, reach = np.linspace(0.1, 10, 2000), len(shares) // 2
    return (r + np.log(np.exp(np.outer(s, np.arange(-reach, reach + 1))) @ shares)) / s


def speeds(r: float, p: float) -> Array:
    return edge_speeds(r, [p, 1 - 2 * p, p])
