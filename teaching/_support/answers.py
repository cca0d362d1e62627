"""Compare a student's answer with the right one, for exercises and homework alike."""

from typing import Any

import numpy as np


def holds(answer: Any, blank: object) -> bool:
    """Say whether `answer` is `blank`, or has it somewhere inside."""
    if isinstance(answer, dict):
        answer = list(answer.values())
    if isinstance(answer, np.ndarray) and answer.dtype == object:
        answer = answer.tolist()
    if isinstance(answer, list | tuple):
        return any(holds(part, blank) for part in answer)
    return answer is blank


def as_numbers(answer: Any, shape: tuple[int, ...]) -> Any:
    """Make an array of this shape, or None for another shape. Raise if it is not numbers.

    Axes of length 1 do not count, so ``[5]`` is one number and a column serves as a row.
    The array is real unless the answer has an imaginary part.
    """
    values = np.asarray(answer).astype(complex)
    if values.squeeze().shape != tuple(size for size in shape if size != 1):
        return None
    if not values.imag.any():
        values = values.real
    return values.reshape(shape)


def matches(found: Any, wanted: Any, rel: float, margin: float | None = None) -> bool:
    """Compare to a share `rel` of each number, plus `margin`: by default, round-off."""
    if margin is None:
        margin = 1e-9 * np.max(np.abs(wanted)) + 1e-14
    return np.shape(found) == np.shape(wanted) and np.allclose(found, wanted, rel, margin)
