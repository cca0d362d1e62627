"""`fit`: find a model's parameters, and its start, from counts."""

import warnings
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._support import Array, guards
from .._support.progress import counter
from . import doubts
from .noise import noise_of
from .prediction import Observer
from .problem import Problem
from .result import Fit, report
from .search import search
from .study import Study
from .unknowns import Bounds


def fit(
    guess: Any,
    counts: Any,
    *,
    log: bool = False,
    errors: str = "normal",
    weights: Any = None,
    columns: Mapping[str, str] | None = None,
    observe: Observer | Mapping[str, Observer] | None = None,
    per: float | Mapping[str, float] | None = None,
    V0: Any = None,
    t0: Any = None,
    free: Collection[str] = (),
    fixed: Collection[str] = (),
    bounds: Bounds | None = None,
    max_steps: int = 200,
    progress: bool | None = None,
) -> Fit:
    """Find the parameters and start whose solution passes closest to the counts.

    The search tries several starts, the same ones every time. That makes a false
    minimum unlikely but not impossible, so always plot the result.

    Parameters
    ----------
    guess
        A model with roughly right parameters. Unless it has `bounds`, each keeps its sign,
        and one that is 0 stays 0. A map (``discrete = True``) takes one step in each unit
        of time, with t = 0 at `t0`.
    counts : DataFrame or Series, or a dict or list of them
        Indexed by time. Columns are matched to variables by name, in any case or order.
        Gaps (NaN) are passed over. Several tables are replicates: they share the
        parameters, and each has its own start.
    log : bool
        Compare logarithms, so that errors count in proportion to the population.
    errors : {"normal", "poisson", "negative binomial"}
        The last two are for whole counts, zeros included.
    weights : optional
        How far to trust each count, in proportion to 1 / variance: a table like `counts`,
        a Series or list with one for each row, or a dict with one for each column.
    columns : dict, optional
        The column for each observed variable, as in ``{"prey": "Moose"}``.
    observe : function, or dict of them by column, optional
        If the counts are not of a variable: ``observe(model, t, V)`` is the count expected.
    per : float, or dict by column, optional
        Each count is the rise in a running total over the last `per` units of time.
    V0 : sequence or function, optional
        The start, with None for any part to be fitted; or ``V0(model)``, if it depends on
        the parameters. Needed unless every variable was counted.
    t0 : float, optional
        The time of the start; by default, that of the first count, less `per`.
        For replicates, `V0`, `t0` and `weights` may be dicts with the keys of `counts`.
    free : names, optional
        Variables whose entries in `V0` are only guesses.
    fixed : names, optional
        Parameters to keep at their guessed values.
    bounds : dict, optional
        (lowest, highest) for a parameter or a start. ``(None, None)`` lets it change sign.
    max_steps : int
        How long the search may go on before it gives up, with a RuntimeWarning.
    progress : bool, optional
        Show that the search is at work; by default, once it has taken three seconds.

    Returns
    -------
    Fit

    Examples
    --------
    >>> from coursework import PredatorPrey, load
    >>> best = fit(PredatorPrey(0.5, 0.02, 0.02, 0.8), load("hare_lynx_1900"))
    >>> print(f"a = {best.model.a:.4f}, SSE = {best.sse:.2f}")
    a = 0.4812, SSE = 594.74
    """
    max_steps = guards.whole("max_steps", max_steps, least=1)
    noise = noise_of(errors, log, weighted=weights is not None)
    study = Study(guess, noise, columns, observe, per, free, fixed, bounds or {})
    problem = study.problem(counts, V0, t0, weights)
    with counter("Fitting", progress) as runs:
        # `tick` is called at each run of the model, and moves the progress counter on.
        # `best.x` holds the unknowns, on the search's own scale: see `Unknown`.
        best = search(replace(problem, tick=runs.update), max_steps)
        # Negative binomial errors take on the dispersion that suits this fit.
        problem, _ = problem.scored(best.x)
        if not _predicts_every_count(problem, best.x):
            best = best._replace(converged=False)
        standard_errors = problem.errors(best.x)
        # The text of a warning, if there is a reason to distrust the fit.
        doubt = doubts.about_fit(replace(problem, tick=runs.update), best, standard_errors)
    if doubt:
        warnings.warn(doubt, RuntimeWarning, stacklevel=2)
    return report(problem, best, standard_errors)


def _predicts_every_count(problem: Problem, x: Array) -> bool:
    """Whether the model runs at x. Where it fails the misfit is flat, so it looks converged."""
    pairs = zip(problem.tables(x), problem.replicates, strict=True)
    return all(np.isfinite(table[one.seen]).all() for table, one in pairs)
