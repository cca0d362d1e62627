"""Compare a computed number with a published figure."""

from decimal import Decimal

import pytest


def about(figures):
    """Match numbers to half a unit in each figure's last digit, plus numerical error.

    Rounding the result instead would fail wherever round-off tips it over a boundary.
    `about("0.4435")` is one number, and `about("0.4435 4121.9")` a list.
    """
    matches = [
        pytest.approx(
            float(figure), rel=0, abs=0.55 * 10 ** Decimal(figure).as_tuple().exponent
        )
        for figure in figures.split()
    ]
    return matches if len(matches) > 1 else matches[0]
