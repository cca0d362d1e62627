"""Divide a test's cases between .ci/run, which tries a sample, and .ci/sweep."""

import pytest


def exhaustive(case, name):
    """A case that only the sweep runs."""
    return pytest.param(case, id=name, marks=pytest.mark.exhaustive)


def sample_or_all(sample, everything):
    """Two cases, for a test that takes its whole job as one argument."""
    return [pytest.param(sample, id="sample"), exhaustive(everything, "all")]
