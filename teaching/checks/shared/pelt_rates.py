"""Compare rates read from one year of the pelt counts with the right ones.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

import numpy as np

from coursework.reading.course_data import load

from ...tutor import expect, numbers


def expect_rates(a: float, d: float, *, hares_from: int, lynx_from: int) -> None:
    """Require the hares' rate of rise and the lynx's rate of fall, each over one year.

    `a` and `d` are the student's answers. `hares_from` and `lynx_from` are the years in
    which the rise and the fall start. A rate is the logarithm of the factor by which the
    pelts change in that year, with the sign changed for a fall.
    """
    pelts = load("hare_lynx_data")
    factors = pelts.shift(-1) / pelts  # from each year to the next
    # A student may read the wrong column, or be a year out.
    nearby_years = [year + k for year in (hares_from, lynx_from) for k in (-1, 0, 1)]
    nearby_factors = factors.loc[nearby_years]

    def expect_rate(answer: float, name: str, species: str, year: int, sign: int) -> None:
        """`species` is a column of the table. `sign` is 1 for a rise, and -1 for a fall."""
        found = numbers(answer, name)
        factor = factors[species][year]
        rate = sign * np.log(factor)
        mistakes = {
            "That is the yearly factor: take its logarithm.": factor,
            "That is the yearly factor, upside down. The rate is a logarithm.": 1 / factor,
            "That is the fractional change; the rate is a logarithm.": abs(factor - 1),
            "The model has the signs already, so both rates are positive.": -abs(rate),
        }
        for column, by_year in nearby_factors.items():
            for start, other_factor in by_year.items():
                why = f"That comes from the {column} column, for the year from {start}."
                # It takes the sign of the answer, so that it matches with either sign.
                mistakes[why] = np.copysign(np.log(other_factor), found)
        otherwise = (
            f"That would multiply the {species} column by {np.exp(sign * found):.3g} in a "
            f"year, and in the table the factor is {factor:.3g}."
        )
        expect(answer, rate, name, mistakes=mistakes, otherwise=otherwise)

    expect_rate(a, "my_a", "Hare", hares_from, sign=1)
    expect_rate(d, "my_d", "Lynx", lynx_from, sign=-1)
