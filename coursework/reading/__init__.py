"""Read a file of counts, however it was saved."""

from .counts import read_counts
