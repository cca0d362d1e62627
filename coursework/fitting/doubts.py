"""Reasons to distrust a fit, or an interval. Each names its remedy."""

from dataclasses import replace

import numpy as np
from scipy.special import chdtrc

from .._support import Array
from .noise import Normal
from .parameters import parameters_of
from .problem import ROUGH, Problem
from .profile import allowance
from .search import Point, leaps, lowest

# In x. A parameter under a thousandth of its guess is as good as 0.
_RUN_DOWN = np.log(1e-3)


def about_fit(problem: Problem, best: Point, errors: Array) -> str:
    """Give the gravest doubt about a fit, if there is any."""
    wrong_sign = _other_sign(problem, best)
    if wrong_sign:
        return wrong_sign
    if not best.converged:
        return (
            "The fit has not converged. Try a closer guess, or a larger max_steps. If the "
            "printed fit marks a parameter as not determined, hold it with fixed=[...]."
        )
    sse = np.sum(problem.misfit(best.x) ** 2)
    flat_sse = _flat(problem)
    if flat_sse > 0 and sse > 1.1 * flat_sse:
        return (
            "This fit is worse than a flat line through each series. It may be a false "
            "minimum, or the wrong model. Check the sign and the unit of each guess."
        )
    return _undetermined(problem, best.x, errors) or _too_scattered(problem, best.x)


def about_interval(problem: Problem, x: Array) -> str:
    """Say if the residuals break an assumption that every interval makes.

    Runs show as a lag-1 autocorrelation, products / squares, that is more than two of its
    standard errors, 1 / sqrt(pairs), above zero.
    """
    products = squares = pairs = 0.0
    for one, table in zip(problem.replicates, problem.tables(x), strict=True):
        for column, seen in zip(problem.misses(one, table).T, one.seen.T, strict=True):
            misses = column[seen] / problem.scale
            products += misses[1:] @ misses[:-1]
            squares += misses @ misses
            pairs += max(len(misses) - 1, 0)
    # Independent misses pass this in under one study in forty.
    if squares > 1e-12 and products * np.sqrt(pairs) > 2 * squares:
        return (
            "The residuals come in runs, so this interval is likely to be too narrow: it "
            "takes each miss for fresh evidence. Look at .plot() for what the model lacks."
        )
    return _too_scattered(problem, x)


def _flat(problem: Problem) -> float:
    """The sum of squares about each series' mean."""
    log = problem.noise.log
    total = 0.0
    for one in problem.replicates:
        values = np.log(one.counts) if log else one.counts
        mean = (values * one.weights).sum() / (one.counts.notna() * one.weights).sum()
        level = np.broadcast_to(np.exp(mean) if log else mean, one.counts.shape)
        total += np.sum(problem.misses(one, level)[one.seen] ** 2)
    return float(total)


def _undetermined(problem: Problem, x: Array, errors: Array) -> str:
    """Name the unknowns whose standard error is infinite, if there are any."""
    pairs = zip(problem.unknowns, errors, strict=True)
    loose = [unknown.name for unknown, error in pairs if error == np.inf]
    if not loose:
        return ""
    message = (
        f"These counts do not determine {', '.join(loose)}: other values fit as well. "
        "Try a closer guess, or hold a parameter with fixed=[...]."
    )
    # A rate of 0 switches a process off, and the parameters of that process with it.
    for name, value in parameters_of(problem.model(x)).items():
        if np.all(value == 0):
            return f"{message} {name} stayed at its guess of 0."
    return message


def _too_scattered(problem: Problem, x: Array) -> str:
    """Test Poisson errors for overdispersion, by chi-squared at the 1% level."""
    if isinstance(problem.noise, Normal) or problem.noise.estimated:
        return ""
    expected = problem.expected(x)
    degrees_of_freedom = len(problem.counts) - len(x)
    pearson = np.sum((problem.counts - expected) ** 2 / expected)
    deviance = np.sum(problem.misfit(x) ** 2)
    # Either measure alone can mislead, where the counts are small.
    chi_squared = min(pearson, deviance)
    if chdtrc(degrees_of_freedom, chi_squared) > 0.01:
        return ""
    ratio = chi_squared / degrees_of_freedom
    return (
        f"The counts have {ratio:.1f} times the variance that Poisson errors allow, "
        'so errors and intervals will be too small. Pass errors="negative binomial".'
    )


def _other_sign(problem: Problem, best: Point) -> str:
    """If a parameter has run down to zero, see whether the counts would take it further."""
    for i, one in enumerate(problem.unknowns[: len(problem.parameters)]):
        if one.asked or best.x[i] > _RUN_DOWN:
            continue
        flipped = list(problem.unknowns)
        flipped[i] = replace(one, guess=-one.guess, low=-one.high, high=-one.low)
        trial = replace(problem, unknowns=flipped, rtol=ROUGH)
        other = lowest(leaps(trial, np.zeros(len(flipped))))
        if other.score < best.score - allowance(problem, best.x, 0.95):
            return (
                f"{one.name} keeps the sign of its guess, and has run down to 0. The counts "
                f"are fitted much better by {one.name} = {flipped[i].value(other.x[i]):.2g}. "
                f"If it may change sign, pass bounds={{{one.name!r}: (None, None)}}."
            )
    return ""
