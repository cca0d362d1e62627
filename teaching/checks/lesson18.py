"""Checks for lesson 18: chaos.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..tutor import NotYet, exercise, expect, nearer, numbers
from ..tutor.stories import Fault, follows, gives, settles, tried


@exercise("my_spawners")
def escapement(answer: Any) -> None:
    """Asks for the spawners that give the greatest surplus on Beverton and Holt's curve.

    The recruits are alpha S / (1 + beta S), and the surplus is greatest where that has
    slope 1.
    """
    alpha, beta = 4.292, 0.001711  # as the lesson prints them
    rickers_beta = 0.00091633
    best = (np.sqrt(alpha) - 1) / beta
    replacement = (alpha - 1) / beta
    mistakes = {
        "That is replacement, where there is no surplus at all.": replacement,
        "That is half of replacement, which is best only for a parabola.": replacement / 2,
        "That is the recruits. How many spawners leave them?": best * np.sqrt(alpha),
        "That is the surplus itself.": best * (np.sqrt(alpha) - 1),
        "That uses Ricker's beta.": best * beta / rickers_beta,
        "That is in fish: give it in thousands.": 1000 * best,
    }
    expect(answer, best, "my_spawners", mistakes=mistakes)


@exercise("my_cycle and my_multiplier")
def window(cycle: Any, multiplier: Any) -> None:
    """Asks for the cycle of the map x exp(r (1 - x)) at r = 3.12, and its multiplier.

    The cycle has three values, and the multiplier is the product of the slopes at them.
    """
    r = 3.12

    def slope(x: Any) -> Any:
        return (1 - r * x) * np.exp(r * (1 - x))

    run = [1 / r]  # the top of the hump is drawn to any stable cycle
    for _ in range(300):  # ample time to settle
        run.append(run[-1] * np.exp(r * (1 - run[-1])))
    points = np.sort(run[-3:])
    # Take any number of values, in any order, so that a wrong length gets its own reply.
    given = np.sort(numbers(np.ravel(cycle), "my_cycle", shape=(np.size(cycle),)))
    if len(given) != len(points):
        raise NotYet(
            f"You give {len(given)} value(s), and that is not the length of the cycle. Let the "
            "map settle, and give each different value once."
        )
    expect(given, points, "my_cycle")
    slopes = slope(points)
    mistakes = {
        "That adds the slopes. A nudge is multiplied by each in turn.": slopes.sum(),
        "That is the mean slope. A nudge is multiplied by each in turn.": slopes.mean(),
        "That is its size. An odd number of the slopes are negative.": -slopes.prod(),
        "That is the slope at the fixed point, x = 1.": 1 - r,
    }
    # The middle slope is nearly zero, so rounding the cycle moves the product a long way.
    # The multiplier may therefore follow from the exact cycle, or from the student's own.
    theirs = float(slope(given).prod())
    right = nearer(multiplier, exact=slopes.prod(), carried=theirs)
    expect(multiplier, right, "my_multiplier", mistakes=mistakes)


@exercise("my_share")
def calming(answer: Any) -> None:
    """Asks what share of the recruits must be caught, to steady a Ricker stock with r = 3.

    Leaving a share exp(-k) takes k off r, and the fixed point is stable once r is below 2.
    """
    r = 3

    def share_for(new_r: float) -> float:
        return 1 - np.exp(new_r - r)

    mistakes = {
        "That is the share that is left to spawn.": np.exp(2 - r),
        "That cuts r by a third. The share multiplies the recruits, and not r.": 1 / 3,
        "That halves the slope at x = 1. Fishing moves the fixed point too.": 1 / 2,
        "That is where the stock dies out.": share_for(new_r=0),
        "That ends all overshooting. Stability needs less.": share_for(new_r=1),
    }
    expect(answer, share_for(new_r=2), "my_share", mistakes=mistakes)


@exercise("my_generations and my_percent")
def horizon(generations: Any, percent: Any) -> None:
    """Asks how long an error of 5% takes to reach 50%, and the error that lasts thrice as long.

    It grows tenfold in each horizon, so two more horizons need it a hundred times smaller.
    """
    exponent = 0.4  # per generation
    census, useless = 5, 50  # errors, in per cent
    growth = useless / census
    mistakes = {
        "That is with a logarithm to base 10. Use np.log.": np.log10(growth) / exponent,
        "That multiplies the error by 1.4 each time. The factor is exp(0.4).": (
            np.log(growth) / np.log(1 + exponent)
        ),
    }
    expect(
        generations,
        np.log(growth) / exponent,
        "my_generations",
        mistakes=mistakes,
        whole=True,
    )

    right = census / growth**2
    mistakes = {
        "That is a share. Give it as a percentage.": right / 100,
        "A census three times as good adds only ln(3)/0.4 generations.": census / 3,
        "That only doubles the horizon.": census / growth,
        "That adds three horizons to the first, which makes four.": census / growth**3,
    }
    # The percentage may follow from the student's own, rounded, number of generations.
    # 1.2 is three times the exponent, for three times as many of them.
    carried = useless * np.exp(-1.2 * numbers(generations, "my_generations"))
    expect(
        percent,
        nearer(percent, exact=right, carried=carried),
        "my_percent",
        mistakes=mistakes,
    )


@exercise("wasps and my_size", story=True)
def wasps(model: Callable[..., Any], size: Any) -> None:
    """Asks for Nicholson and Bailey's map F(V, R, a), and the size of its eigenvalues at R = 2.

    V is (H, P), the caterpillars and the wasps. A share exp(-aP) of caterpillars escapes,
    and each of those leaves R. Each of the rest yields one wasp. So next year's V is
    (R H exp(-aP), H (1 - exp(-aP))). The eigenvalues are those where the two coexist.
    """
    F = tried(model, "wasps", shape=(2,))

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
    # At that fixed point, the Jacobian's determinant is R ln R / (R - 1), and its trace is
    # 1 + ln R / (R - 1), whatever a is. At R = 2 the eigenvalues are a complex pair, so the
    # determinant is their size squared, and the trace is twice their real part.
    determinant = 2 * np.log(2)
    trace = 1 + np.log(2)
    mistakes = {
        "That is the real part. For a map, it is the size that counts.": trace / 2,
        "That would be a cycle that neither grows nor fades. Work the eigenvalues out.": 1,
        "That is the square of the size.": determinant,
        "That belongs to the fixed point with no animals.": 2,  # R itself
    }
    settles(size, np.sqrt(determinant), "my_size", mistakes=mistakes)
