"""Fitting a model to counts."""

from .least_squares import MAX_MAP_STEPS, Fit, fit
