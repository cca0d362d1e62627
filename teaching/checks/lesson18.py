"""Checks for lesson 18: chaos."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..tutor import NotYet, exercise, expect, nearer, numbers
from ..tutor.stories import Fault, follows, gives, settles, tried


@exercise("my_spawners")
def escapement(answer: Any) -> None:
    alpha, beta = 4.292, 0.001711  # as the lesson prints them
    best = (np.sqrt(alpha) - 1) / beta
    mistakes = {
        "That is replacement, where there is no surplus at all.": (alpha - 1) / beta,
        "That is half of replacement, which is best only for a parabola.": (alpha - 1)
        / beta
        / 2,
        "That is the recruits. How many spawners leave them?": best * np.sqrt(alpha),
        "That is the surplus itself.": best * (np.sqrt(alpha) - 1),
        "That uses Ricker's beta.": best * beta / 0.00091633,
        "That is in fish: give it in thousands.": 1000 * best,
    }
    expect(answer, best, "my_spawners", mistakes)


@exercise("my_cycle and my_multiplier")
def window(cycle: Any, multiplier: Any) -> None:
    r = 3.12
    run = [1 / r]  # the top of the hump is drawn to any stable cycle
    for _ in range(300):
        run.append(run[-1] * np.exp(r * (1 - run[-1])))
    points = np.sort(run[-3:])
    given = np.sort(numbers(np.ravel(cycle), "my_cycle", (np.size(cycle),)))
    if len(given) != len(points):
        raise NotYet(
            f"You give {len(given)} value(s), and that is not the length of the cycle. Let the "
            "map settle, and give each different value once."
        )
    expect(given, points, "my_cycle")
    slopes = (1 - r * points) * np.exp(r * (1 - points))
    mistakes = {
        "That adds the slopes. A nudge is multiplied by each in turn.": slopes.sum(),
        "That is the mean slope. A nudge is multiplied by each in turn.": slopes.mean(),
        "That is its size. An odd number of the slopes are negative.": -slopes.prod(),
        "That is the slope at the fixed point, x = 1.": 1 - r,
    }
    # The middle slope is nearly zero, so that rounding the cycle would move this a long way.
    theirs = float(np.prod((1 - r * given) * np.exp(r * (1 - given))))
    expect(multiplier, nearer(multiplier, slopes.prod(), theirs), "my_multiplier", mistakes)


@exercise("my_share")
def calming(answer: Any) -> None:
    mistakes = {
        "That is the share that is left to spawn.": np.exp(-1),
        "That cuts r by a third. The share multiplies the recruits, and not r.": 1 / 3,
        "That halves the slope at x = 1. Fishing moves the fixed point too.": 1 / 2,
        "That is where the stock dies out.": 1 - np.exp(-3),
        "That ends all overshooting. Stability needs less.": 1 - np.exp(-2),
    }
    expect(answer, 1 - np.exp(-1), "my_share", mistakes)


@exercise("my_generations and my_percent")
def horizon(generations: Any, percent: Any) -> None:
    exact = np.log(10) / 0.4
    mistakes = {
        "That is with a logarithm to base 10. Use np.log.": 1 / 0.4,
        "That multiplies the error by 1.4 each time. The factor is exp(0.4).": np.log(10)
        / np.log(1.4),
    }
    expect(generations, exact, "my_generations", mistakes, whole=True)
    mistakes = {
        "That is a share. Give it as a percentage.": 0.0005,
        "A census three times as good adds only ln(3)/0.4 generations.": 5 / 3,
        "That only doubles the horizon.": 0.5,
        "That adds three horizons to the first, which makes four.": 0.005,
    }
    carried = 50 * np.exp(-1.2 * numbers(generations, "my_generations"))
    expect(percent, nearer(percent, 0.05, carried), "my_percent", mistakes)


@exercise("wasps and my_size", story=True)
def wasps(model: Callable[..., Any], size: Any) -> None:
    F = tried(model, "wasps", (2,))

    def story() -> Iterator[Fault]:
        yield gives(
            "With R = 3 and no wasps, 40 caterpillars all breed, and none of them is left over",
            F([40, 0], 3.0, 0.05),
            [120, 0],
        )
        yield gives(
            "With no caterpillars, 10 wasps leave nothing, and do not see another summer",
            F([0, 10], 3.0, 0.05),
            [0, 0],
        )
        yield gives(
            "Among 5,000 wasps, all of 40 caterpillars are attacked, and each yields one wasp",
            F([40, 5000], 3.0, 0.05),
            [0, 40],
            floor=1e-6,
        )
        for H, P, R, a in [(100, 20, 3.0, 0.05), (60, 5, 1.5, 0.1)]:
            escape = np.exp(-a * P)
            yield gives(
                f"With R = {R:g}, a = {a} and {P} wasps, a share "
                f"{escape:.3f} of {H} caterpillars escapes",
                F([H, P], R, a),
                [R * H * escape, H * (1 - escape)],
            )

    follows(story())
    # At the fixed point, the Jacobian has a determinant of 2 ln 2, and a trace of 1 + ln 2.
    mistakes = {
        "That is the real part. For a map, it is the size that counts.": (1 + np.log(2))
        / 2,
        "That would be a cycle that neither grows nor fades. Work the eigenvalues out.": 1,
        "That is the square of the size.": 2 * np.log(2),
        "That belongs to the fixed point with no animals.": 2,
    }
    settles(size, np.sqrt(2 * np.log(2)), "my_size", mistakes)
