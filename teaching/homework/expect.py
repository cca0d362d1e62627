"""Comparisons for hidden tests. They say what is wrong, and never what is right."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._support.answers import as_numbers, holds, matches

Slips = Sequence[tuple[ArrayLike, str]]
_TEXT_OR_TRUTH = "USb"  # NumPy's letters for str, bytes and bool


class Wrong(AssertionError):
    """A verdict that the student may read."""


def that(condition: Any, message: str) -> None:
    """Fail with `message` unless the condition holds."""
    if not condition:
        raise Wrong(message)


def numbers(name: str, answer: Any, shape: tuple[int, ...] = ()) -> NDArray[Any]:
    """Return an answer as an array of this shape, from a list, an array or a Series."""
    that(not (holds(answer, None) or holds(answer, ...)), f"{name} has no value yet.")
    count = " by ".join(map(str, shape))
    wanted = f"{name} should be " + (f"{count} numbers" if shape else "one number")
    try:
        if np.asarray(answer).dtype.kind in _TEXT_OR_TRUTH:
            raise TypeError  # or "12" and True would pass for numbers
        values = as_numbers(answer, shape)
    except (TypeError, ValueError):
        raise Wrong(f"{wanted}, with no quotation marks or units.") from None
    that(values is not None, f"{wanted}.")
    that(np.isfinite(values).all(), f"{wanted}, and not nan or inf.")
    return values


def close(
    name: str,
    answer: Any,
    right: ArrayLike,
    *,
    rel: float = 0.005,
    margin: float = 0,
    slips: Slips = (),
) -> None:
    """Require each number to be within a share `rel` of the right one, plus `margin`.

    `slips` pairs the results of common mistakes with what to say about each.

    Examples
    --------
    >>> close("msy", 50, 25, slips=[(50, "That is the stock, not its growth.")])
    Traceback (most recent call last):
    teaching.homework.expect.Wrong: msy is too high. That is the stock, not its growth.
    """
    target = np.asarray(right)
    values = numbers(name, answer, target.shape)
    if matches(values, target, rel, margin):
        return
    if target.shape:
        wrong = (~np.isclose(values, target, rel, margin)).sum()
        message = f"{name} is wrong in {wrong} of its {target.size} numbers."
    else:
        message = f"{name} is too {'high' if values.real > target.real else 'low'}."
    advice = [why for slip, why in slips if np.allclose(values, slip, rel, margin)]
    if not advice and matches(values, target, 4 * rel, 4 * margin):
        advice = ["It is near: look for early rounding, or too long a step."]
    raise Wrong(" ".join([message, *advice[:1]]))


def unordered(
    name: str, answer: Any, right: ArrayLike, *, rel: float = 0.005, margin: float = 0
) -> None:
    """As `close`, for numbers such as eigenvalues, which may come in any order."""
    target = np.asarray(right)
    left = list(numbers(name, answer, target.shape))
    paired = []
    for wanted in target:
        nearest = int(np.argmin(np.abs(np.subtract(left, wanted))))
        paired.append(left.pop(nearest))
    close(name, paired, target, rel=rel, margin=margin)
