"""The visible checks. They look at the form of an answer, and know nothing of its value."""

from collections.abc import Callable
from functools import partial
from typing import Any

from . import expect


def _report(name: str, call: Callable[[], Any], shape: tuple[int, ...]) -> None:
    """Print whether `call` gives an answer of this shape. No error of its own escapes."""
    try:
        expect.numbers(name, call(), shape)
    except expect.Wrong as verdict:
        print(f"Not ready: {verdict}")
    except Exception as error:  # the student's code may raise anything
        print(f"Not ready: {name} stops with {type(error).__name__}: {error}")
    else:
        print(f"{name} has the right form.")


def numbers(*shape: int, **answers: Any) -> None:
    """Say whether each answer is one number, or an array of the given shape.

    Examples
    --------
    >>> numbers(2, start=[1, 0.02], end=...)
    start has the right form.
    Not ready: end has no value yet.
    """
    for name in answers:
        _report(name, partial(answers.get, name), shape)


def returns(*shape: int, **calls: Callable[[], Any]) -> None:
    """As `numbers`, for the result of each call, as in ``F=lambda: F(0, 1)``."""
    for name, call in calls.items():
        _report(name, call, shape)
