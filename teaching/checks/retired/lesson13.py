"""Checks that only old copies of lesson 13 call.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

import numpy as np

from ...tutor import exercise, expect


@exercise(
    "my_expectation and my_deviation",
    given="without_greys*changes, without_greys*(changes - 0.5)**2",
)
def season(expectation: float, deviation: float) -> None:
    """Asks for the expectation and standard deviation of a season's change, with no greys.

    In a season, one squirrel changes the total by one of `changes`, with these `chances`.
    """
    changes = np.array([6, 3, 0, -1])
    chances = np.array([0.05, 0.2, 0.35, 0.4])
    mean = chances @ changes
    mean_with_greys = 0.05
    mistakes = {
        "Weight each change by its probability.": changes.mean(),
        "That is the wood with greys.": mean_with_greys,
    }
    expect(expectation, mean, "my_expectation", mistakes=mistakes)

    misses = changes - mean
    variance = chances @ misses**2
    chance_of_no_change = chances[2]
    mistakes = {
        "That is s squared: take its root.": variance,
        "Measure the spread from the new expectation.": (
            (variance + (mean - mean_with_greys) ** 2) ** 0.5
        ),
        "That is the spread about zero. Measure it from the expectation.": (
            (variance + mean**2) ** 0.5
        ),
        "Weight each squared miss by its probability.": (misses**2).mean() ** 0.5,
        "np.std gives the four changes equal weight. Use their probabilities.": changes.std(),
        "That leaves out the squirrels with no change, who miss the mean too.": (
            (variance - chance_of_no_change * mean**2) ** 0.5
        ),
        "Square each miss, and take the root at the end.": chances @ abs(misses),
    }
    expect(deviation, variance**0.5, "my_deviation", mistakes=mistakes)
