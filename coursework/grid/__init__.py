"""Models on a landscape of tiles."""

from .simulation import simulate_grid
