"""What the exercises that ask for a fit have in common."""

from typing import Any

import numpy as np
import pandas as pd

from coursework.fitting import Fit, fit
from coursework.fitting.parameters import parameters_of

from .comparing import NotYet, described, show

_NEAR_BEST = 1.02  # a fit may have this many times the least SSE
_FAR_START = 0.5  # the log of the ratio of a held start to its count: a factor of 1.65


def fit_of(answer: Any, kind: type) -> Fit:
    """Require the whole result of fitting this kind of model."""
    if not isinstance(answer, Fit):
        what = (
            "a table" if isinstance(answer, pd.DataFrame | pd.Series) else described(answer)
        )
        raise NotYet(f"my_fit should be the whole result of cw.fit, and it is only {what}.")
    if not isinstance(answer.model, kind):
        raise NotYet(
            f"You have fitted {type(answer.model).__name__}, and not {kind.__name__}."
        )
    return answer


def expect_counts(best: Fit, counts: pd.DataFrame, source: str, every: bool = True) -> None:
    """Require that a fit saw nothing but these counts, and `every` one of them.

    `source` is what a reply calls the counts, as in "the wildebeest surveys".
    """
    seen = best.counts
    first, last = counts.index[0], counts.index[-1]
    if set(seen.columns) != set(counts.columns):
        raise NotYet(
            f"You have fitted the counts as {' and '.join(seen.columns)}, where they should be "
            f"{' and '.join(counts.columns)}. `columns` says which is which."
        )
    seen = seen[counts.columns]
    extra = seen.index.difference(counts.index)
    if extra.size > 0:
        # Name the latest if it is past the end, and otherwise the earliest.
        example = extra[-1] if extra[-1] > last else extra[0]
        raise NotYet(
            f"Your fit has seen {example:g}, and may use only {source}, {first:g} to {last:g}."
        )
    _expect_values(seen, counts, source)
    if not every:
        return
    left_out = counts.index.difference(seen.dropna().index)
    if left_out.size > 0:
        raise NotYet(
            f"Your fit leaves out {left_out.size} of the {len(counts)} counts, starting at "
            f"{left_out[0]:g}. Use all of {source}, {first:g} to {last:g}."
        )


def _expect_values(seen: pd.DataFrame, counts: pd.DataFrame, source: str) -> None:
    """Require that each number in `seen` is the count for its time. Gaps are let by."""
    wanted = counts.loc[seen.index].to_numpy()
    if np.allclose(seen.fillna(counts), wanted):
        return
    if np.allclose(seen, wanted[:, ::-1]):
        raise NotYet(
            "You have the two series the wrong way round, so that your predators peak "
            "before their prey. Which series leads?"
        )
    if np.allclose(seen, np.log(wanted)):
        raise NotYet("You have taken logarithms yourself. Pass the counts, with log=True.")
    raise NotYet(f"The counts that you have fitted are not those of {source}.")


def shortfall(best: Fit, guess: Any) -> str:
    """Say why a fit is worse than the one from a sound `guess`, if it is."""
    parameters = parameters_of(best.model)
    # Whatever was fitted has a standard error. The rest was held fixed.
    held = [name for name in parameters if name not in best.stderr]
    start_was_held = set(best.stderr) <= set(parameters)
    V0 = best.V0 if start_was_held else None
    if V0 is not None and best.t0 == best.counts.index[0]:
        first = best.counts.reindex(columns=list(best.model.variables)).iloc[0].to_numpy()
        if (abs(np.log(V0 / first)) > _FAR_START).any():
            return (
                f"You hold the start at V0 = {show(V0)}, but the first "
                f"counts, in the model's order, are {show(first)}."
            )
    refit = fit(guess, best.counts, log=best.log, V0=V0, t0=best.t0)
    if best.sse < _NEAR_BEST * refit.sse:
        return ""
    gap = f"Your SSE is {best.sse:,.5g}, where the same counts allow {refit.sse:,.5g}"
    if held:
        return f"{gap}: you have held {' and '.join(held)} fixed, or guessed 0."
    return f"{gap}: the search did not reach the best fit. Start it from a closer guess."
