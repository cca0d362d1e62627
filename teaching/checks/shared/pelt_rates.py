"""Compare rates read from one year of the pelt counts with the right ones."""

import numpy as np

from coursework.reading.course_data import load

from ...tutor import expect, numbers


def expect_rates(a: float, d: float, rising: int, falling: int) -> None:
    """Require the hares' rate in the year from `rising`, and the lynx's from `falling`."""
    pelts = load("hare_lynx_data")
    factors = pelts.shift(-1) / pelts
    near = factors.loc[[year + k for year in (rising, falling) for k in (-1, 0, 1)]]
    for answer, name, species, year, sign in [
        (a, "my_a", "Hare", rising, 1),
        (d, "my_d", "Lynx", falling, -1),
    ]:
        found, factor = numbers(answer, name), factors[species][year]
        mistakes = {
            "That is the yearly factor: take its logarithm.": factor,
            "That is the yearly factor, upside down. The rate is a logarithm.": 1 / factor,
            "That is the fractional change; the rate is a logarithm.": abs(factor - 1),
            "The model has the signs already, so both rates are positive.": -abs(
                np.log(factor)
            ),
        }
        for column, others in near.items():
            for start, other in others.items():
                why = f"That comes from the {column} column, for the year from {start}."
                mistakes[why] = np.copysign(np.log(other), found)
        otherwise = (
            f"That would multiply the {species} column by {np.exp(sign * found):.3g} in a "
            f"year, and in the table the factor is {factor:.3g}."
        )
        expect(answer, sign * np.log(factor), name, mistakes, otherwise=otherwise)
