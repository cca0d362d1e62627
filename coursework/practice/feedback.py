"""Try a student's answer, and reply with a sentence in place of a traceback."""

import functools
import warnings
from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from typing import Any

import numpy as np

from .._support.answers import as_numbers, holds, matches


class NotYet(Exception):
    """The answer is wrong, for the reason given."""


class Blank(Exception):
    """The answer still has a ... in it."""


def exercise(blanks: str) -> Callable[[Callable[..., str | None]], Callable[..., None]]:
    """Make a check that prints one of three verdicts; `blanks` says where the ... are.

    The function decorated raises NotYet, or returns an optional remark for a right answer.
    """

    def decorate(judge: Callable[..., str | None]) -> Callable[..., None]:
        @functools.wraps(judge)
        def check(*answers: Any, **named: Any) -> None:
            try:
                refuse_blanks([*answers, *named.values()])
                with warnings.catch_warnings(), np.errstate(all="ignore"):
                    warnings.simplefilter("ignore")
                    remark = judge(*answers, **named)
            except NotYet as reason:
                print(f"Not yet. {reason}")
            except Exception as error:
                # Python names the ellipsis when it is asked to do arithmetic with one.
                if isinstance(error, Blank) or "ellipsis" in str(error).lower():
                    print(f"Not attempted yet: replace the ... in {blanks}.")
                else:
                    print(
                        f"Not yet. Your code raised {type(error).__name__}: {error}{_aside(error)}"
                    )
            else:
                print(f"Correct. {remark}" if remark else "Correct.")

        return check

    return decorate


def _aside(error: Exception) -> str:
    if "object is not callable" in str(error):
        return ". Is a * missing before a bracket?"
    if "for ^" in str(error) or "bitwise_xor" in str(error):
        return ". Python writes a power as **, not ^."
    if "_Rate" in str(error):
        return ". F is a function: call it, as in F(t, N)."
    return ""


def refuse_blanks(answer: Any) -> None:
    """Raise Blank if `answer` is, or holds, a skeleton's ellipsis."""
    if holds(answer, ...):
        raise Blank


def numbers(answer: Any, what: str, shape: tuple[int, ...] = ()) -> Any:
    """Return `answer` as floats of the given shape, or say why it is not."""
    refuse_blanks(answer)
    if answer is None:
        raise NotYet(f"Nothing comes back from {what}. Is a `return` missing?")
    wanted = "one number" if shape == () else f"{' by '.join(map(str, shape))} numbers"
    try:
        found = as_numbers(answer, shape)
        if np.iscomplexobj(found):
            raise TypeError
    except (TypeError, ValueError):
        raise NotYet(f"Expected {wanted} from {what}, and got {answer!r}.") from None
    if found is None:
        raise NotYet(f"Expected {wanted} from {what}, and got shape {np.shape(answer)}.")
    return found[()]


def show(value: Any) -> str:
    """Write a number, or a nest of them, briefly."""
    if np.ndim(value):
        return f"({', '.join(show(part) for part in value)})"
    return f"{value + 0.0:.6g}"


def expect(
    answer: Any,
    right: Any,
    what: str,
    mistakes: Mapping[str, Any] | None = None,
    rtol: float = 1e-3,
    otherwise: str = "",
) -> None:
    """Compare a numerical answer with the right one, without giving that away.

    `mistakes` maps a diagnosis to the value that the mistake would give.
    """
    found = numbers(answer, what, np.shape(right))
    if matches(found, right, rtol):
        return
    known = (why for why, value in (mistakes or {}).items() if matches(found, value, rtol))
    if not otherwise and matches(found, right, 10 * rtol):
        otherwise = "That is close: keep more digits."
    raise NotYet(f"You have {what} = {show(found)}. {next(known, otherwise)}".strip())


def expect_function(
    answer: Callable[..., Any],
    right: Callable[..., Any],
    what: str,
    arguments: str,
    cases: Sequence[tuple[Any, ...]],
    mistakes: Mapping[str, Callable[..., Any]] | None = None,
    rtol: float = 1e-6,
) -> None:
    """Compare a function with the right one on each of `cases`.

    `arguments` names the parts of a case. `mistakes` maps a diagnosis to a function that
    makes that mistake; it is offered only if it agrees with the answer on every case.
    """
    wanted = [right(*case) for case in cases]
    found = [
        numbers(answer(*deepcopy(case)), f"your {what}", np.shape(value))
        for case, value in zip(cases, wanted, strict=True)
    ]

    def explains(mistake: Callable[..., Any]) -> bool:
        return all(matches(f, mistake(*c), rtol) for f, c in zip(found, cases, strict=True))

    for case, got, value in zip(cases, found, wanted, strict=True):
        if not matches(got, value, rtol):
            named = zip(arguments.split(), case, strict=True)
            at = ", ".join(f"{k} = {v if callable(v) else show(v)}" for k, v in named)
            why = next((why for why, f in (mistakes or {}).items() if explains(f)), "")
            if not why and matches(got, value, 0.01):
                why = "That is close: have you rounded a constant?"
            raise NotYet(
                f"At {at} your {what} gives {show(got)} and should give {show(value)}. "
                f"{why}".strip()
            )


def subclass(answer: Any, base: type) -> None:
    """Require a class that inherits from `base`."""
    if not (isinstance(answer, type) and issubclass(answer, base)):
        raise NotYet(
            f"The check needs a class that inherits from {base.__name__}, "
            f"as in `class MyClass(cw.{base.__name__}):`."
        )


def rate_of(solver_class: type, *settings: str) -> Callable[..., Any]:
    """Turn a solver class into a function of t, the state, and a value for each setter."""

    def rate(t: float, state: Any, *values: float) -> Any:
        solver = solver_class(state, t)
        for name, value in zip(settings, values, strict=True):
            getattr(solver, f"set_{name}")(value)
        refuse_blanks(vars(solver))
        return solver.F(t, state)

    return rate
