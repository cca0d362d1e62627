"""Get the numbers out of an answer, whatever holds them, or say what is there instead."""

import dataclasses
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from .._support.answers import as_numbers
from .experiments import misshapen, show
from .verdicts import Mismatch, NothingBack, refuse_blanks

_MOST_NUMBERS = 9  # to list in a reply
_MOST_CHARACTERS = 200  # to quote of anything else


def to_array(answer: Any) -> Any:
    """Make an array of whatever holds the numbers. Raise if it holds anything else.

    The array is real, unless some imaginary part is more than round-off.
    """
    if isinstance(answer, str | Mapping) or callable(answer) or answer is None:
        raise TypeError
    if isinstance(answer, list | tuple | Iterator):
        parts = [to_array(part) for part in answer]
        return np.array([part.squeeze() for part in parts])
    values = np.asarray(answer).astype(complex)
    round_off = 1e-9 * abs(values).max(initial=0)
    if np.any(abs(values.imag) > round_off):
        return values
    return values.real


def numbers(answer: Any, what: str, shape: tuple[int, ...] = (), like: Any = None) -> Any:
    """Return `answer` as floats of the given shape, or say why it is not.

    With the right answer as `like`, the reply can say how a wrong shape is related to it.
    True and False are refused, unless `like` is `bool`.
    """
    refuse_blanks(answer)
    if answer is None:
        raise NothingBack(f"Nothing comes back from {what}: no `return` gave it a value.")
    wanted = "True or False" if like is bool else _amount(shape)
    expected = f"Expected {wanted} from {what}, and got"
    try:
        values = to_array(answer)
    except (TypeError, ValueError):
        raise Mismatch(f"{expected} {described(answer)}.") from None
    if isinstance(answer, bool | np.bool_) and like is not bool:
        raise Mismatch(f"{expected} {answer}, which is the result of a comparison.")
    if np.iscomplexobj(values):
        least_real = values.flat[abs(values.imag).argmax()]
        raise Mismatch(f"{expected} {least_real:.4g}, which is complex.")
    found = as_numbers(values, shape)
    if found is None:
        raise _wrong_shape(expected, values, like)
    return found[()]  # a plain number if the shape is (), and otherwise the array


def _wrong_shape(expected: str, values: Any, like: Any) -> Mismatch:
    """Finish the sentence that `expected` begins, for too many numbers or too few."""
    listed = f": {show(values)}" if 0 < values.size <= _MOST_NUMBERS else ""
    fact = f"{expected} {_amount(values.shape)}{listed}."
    if like is None or like is bool:
        return Mismatch(fact)
    return Mismatch(fact, experiment=lambda: misshapen(values, np.array(like)))


def _amount(shape: tuple[int, ...]) -> str:
    if shape in [(), (1,)]:
        return "one number"
    return f"{' by '.join(map(str, shape))} numbers"


def truth(answer: Any, what: str) -> bool:
    """Return `answer` as True or False, or say why it is neither."""
    found = numbers(answer, what, like=bool)
    if found not in (0, 1):
        raise Mismatch(f"Expected True or False from {what}, and got {show(found)}.")
    return bool(found)


def described(answer: Any) -> str:
    """Say what an answer of the wrong kind is, in words that can follow "and got"."""
    if isinstance(answer, str):
        return f"the text {answer!r}"
    if dataclasses.is_dataclass(answer):  # a model, or the class of one
        return f"a {getattr(answer, '__name__', type(answer).__name__)}"
    holds_a_function = isinstance(answer, list | tuple) and any(map(callable, answer))
    if callable(answer) or holds_a_function:
        return "a function that has not been called: it needs its arguments, in brackets"
    on_one_line = re.sub(r"\s+", " ", repr(answer))
    return on_one_line[:_MOST_CHARACTERS]
