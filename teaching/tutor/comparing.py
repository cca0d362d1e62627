"""What a lesson's checks are written with: ways to compare an answer with the right one."""

import contextlib
import dataclasses
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import deepcopy
from typing import Any

import numpy as np

from .._support.answers import as_numbers, matches
from . import edits, experiments
from .experiments import Bench, Knob, same
from .experiments import show as show
from .python_errors import read_error
from .repairs import EXACT, NEAR, PERFECT, WRONG, Marks
from .solver_classes import rate_of as rate_of
from .solver_classes import started as started
from .solver_classes import subclass as subclass
from .verdicts import MARKS, Mismatch
from .verdicts import Blank as Blank
from .verdicts import NotYet as NotYet
from .verdicts import exercise as exercise
from .verdicts import refuse_blanks as refuse_blanks

MARGIN = 0.01
"""The rule for precision, as lesson 00 states it: within 1% is right."""

SLACK = 1e-3
"""How far past an exercise's own limit the student's solver or constants may carry them."""


class Labelled:
    """A function to pass to the student's own, which can say what it is."""

    def __init__(self, label: str, function: Callable[..., Any]) -> None:
        self.label, self.function = label, function

    def __call__(self, *passed: Any, **named: Any) -> Any:
        arguments = [*passed, *(named[n] for n in sorted(named, key=lambda n: n != "t"))]
        if len(arguments) != 2:
            raise TypeError(
                "this function takes a time and a state, and was "
                f"given {len(arguments)} argument(s)"
            )
        return self.function(*arguments)

    def __str__(self) -> str:
        return self.label


class Special(tuple[Any, ...]):
    """A case that differs from those before it, with a `note` that says how."""

    note: str

    def __new__(cls, note: str, *arguments: Any) -> "Special":
        case = super().__new__(cls, arguments)
        case.note = note
        return case


def _array(answer: Any) -> Any:
    """Make an array of whatever holds the numbers. Raise if it holds anything else."""
    if isinstance(answer, str | Mapping) or callable(answer) or answer is None:
        raise TypeError
    if isinstance(answer, list | tuple | Iterator):
        parts = [_array(part) for part in answer]
        return np.array([part.squeeze() for part in parts])
    values = np.asarray(answer).astype(complex)
    return (
        values.real
        if np.all(~(abs(values.imag) > 1e-9 * abs(values).max(initial=0)))
        else values
    )


def numbers(answer: Any, what: str, shape: tuple[int, ...] = (), like: Any = None) -> Any:
    """Return `answer` as floats of the given shape, or say why it is not.

    With the right answer as `like`, the reply can say how a wrong shape is related to it.
    """
    refuse_blanks(answer)
    if answer is None:
        raise Mismatch(f"Nothing comes back from {what}: no `return` gave it a value.")
    expected = (
        "Expected "
        f"{_amount(shape) if like is not bool else 'True or False'} from {what}, and got"
    )
    try:
        values = _array(answer)
    except (TypeError, ValueError):
        raise Mismatch(f"{expected} {described(answer)}.") from None
    if isinstance(answer, bool | np.bool_) and like is not bool:
        raise Mismatch(f"{expected} {answer}, which is the result of a comparison.")
    if np.iscomplexobj(values):
        raise Mismatch(
            f"{expected} {values.flat[abs(values.imag).argmax()]:.4g}, which is complex."
        )
    if (found := as_numbers(values, shape)) is None:
        listed = f": {show(values)}" if 0 < values.size < 10 else ""
        raise Mismatch(
            f"{expected} {_amount(values.shape)}{listed}.",
            experiment=lambda: (
                ""
                if like is None or like is bool
                else experiments.misshapen(values, np.array(like))
            ),
        )
    return found[()]


def _amount(shape: tuple[int, ...]) -> str:
    return (
        "one number" if shape in [(), (1,)] else f"{' by '.join(map(str, shape))} numbers"
    )


def described(answer: Any) -> str:
    if isinstance(answer, str):
        return f"the text {answer!r}"
    if dataclasses.is_dataclass(answer):
        return f"a {getattr(answer, '__name__', type(answer).__name__)}"
    if callable(answer) or (
        isinstance(answer, list | tuple) and any(map(callable, answer))
    ):
        return "a function that has not been called: it needs its arguments, in brackets"
    return re.sub(r"\s+", " ", repr(answer))[:200]


def _grades(
    found: Any, right: Any, rtol: float, exact: float, whole: bool, scale: float
) -> Any:
    """Grade each entry. Only an EXACT result shows that an edit was no coincidence."""
    miss, size = abs(found - right), np.abs(right)
    size = np.where(size > 1e-12 * scale, size, scale / 100)  # nothing is within 1% of zero
    counted = whole & (found == np.round(found)) & (miss < 1)
    near = np.where((miss <= rtol * size) | counted, NEAR, WRONG)
    close = np.where(miss <= min(exact, rtol) * size, EXACT, near)
    return np.where(miss <= min(exact, 1e-5) * size, PERFECT, close)


def nearer(answer: Any, exact: float, carried: float) -> float:
    """Let an answer follow from the exact value, or from the student's own accepted one."""
    with contextlib.suppress(TypeError, ValueError):
        return (
            carried
            if abs(_array(answer) - carried) < abs(_array(answer) - exact)
            else exact
        )
    return exact


def require(passed: Any, fact: str, kinds: Sequence[edits.Kind] = edits.LIKELY) -> None:
    """State a `fact` unless the answer passed, and look for the slip behind it."""
    MARKS.get([]).append(Marks(np.array(PERFECT if passed else WRONG)))
    if not passed:
        raise Mismatch(fact, kinds=kinds)


def truth(answer: Any, what: str) -> bool:
    """Return `answer` as True or False, or say why it is neither."""
    if (found := numbers(answer, what, like=bool)) not in (0, 1):
        raise Mismatch(f"Expected True or False from {what}, and got {show(found)}.")
    return bool(found)


def expect(
    answer: Any,
    right: Any,
    what: str,
    mistakes: Mapping[str, Any] | None = None,
    rtol: float = MARGIN,
    otherwise: str = "",
    *,
    whole: bool = False,
    entries: Sequence[str] = (),
) -> None:
    """Compare a numerical answer with the right one, without giving that away.

    `mistakes` maps a diagnosis to the value that the mistake would give. `otherwise` is said
    of any other wrong answer, so it must be true of them all. `whole` admits the whole
    number on either side. `entries` names the parts of an array.
    """
    found, right = np.array(numbers(answer, what, np.shape(right), right)), np.array(right)
    MARKS.get([]).append(
        Marks(grades := _grades(found, right, rtol, 1e-6, whole, abs(right).max()))
    )

    def foreseen() -> str:
        for why, value in (mistakes or {}).items():
            if same(found, value) or (whole and same(found, np.round(value))):
                return why
        return experiments.reordered([found], [right], rtol)

    def experiment() -> str:
        return f"{experiments.about_value(found, right, grades > 0, entries)} {otherwise}".strip()

    # Many edits would turn one round number into another.
    plain = all(float(f"{x:.3g}") == float(f"{x:.9g}") for x in right.flat)
    kinds = [*edits.SLIPS, edits.signs, edits.decimal_points] if plain else edits.EVERY
    if not grades.all():
        raise Mismatch(f"You have {what} = {show(found)}.", foreseen, experiment, kinds)


def expect_function(
    answer: Callable[..., Any],
    right: Callable[..., Any],
    what: str,
    arguments: str,
    cases: Sequence[tuple[Any, ...]],
    mistakes: Mapping[str, Callable[..., Any]] | None = None,
    rtol: float = MARGIN,
    *,
    whole: bool = False,
    entries: Sequence[str] = (),
) -> None:
    """Compare a function with the right one on each of `cases`.

    `arguments` names the parts of a case, as in "t V(N,P) K". `mistakes` maps a diagnosis to
    a function that makes that mistake; it is offered only if it agrees with the answer on
    every case. `whole` and `entries` are as for `expect`.
    """
    if not callable(answer):
        raise NotYet(f"The check needs {what} itself: its name, with no brackets after it.")
    labels = [re.findall(r"\w+", argument) for argument in arguments.split()]

    def at(case: tuple[Any, ...]) -> str:
        named = zip(labels, case, strict=True)
        return ", ".join(f"{k[0]} = {v if callable(v) else show(v)}" for k, v in named)

    def theirs(*case: Any) -> Any:
        return _array(answer(*deepcopy([*case])))

    tried: list[tuple[Any, ...]] = []
    found, wanted, unusable = [], [], []
    for case in cases:
        value = np.array(right(*case), dtype=float)
        source = f"your {what}" + f" at {at(case)}" * bool(tried)
        try:
            found.append(
                np.array(numbers(answer(*deepcopy([*case])), source, value.shape, value))
            )
        except Mismatch as reason:
            unusable.append(reason)
        else:
            wanted.append(value)
            tried.append(case)
    if unusable and (
        len(tried) < 2 or all(map(matches, found, wanted, [rtol] * len(tried)))
    ):
        raise unusable[0]
    cases = tried
    pairs = [*zip(found, wanted, strict=True)]
    scale = max(abs(w).max() for w in wanted)
    by_case = [_grades(f, w, rtol, 2e-3, whole, scale) for f, w in pairs]
    alike = len({w.shape for w in wanted}) == 1
    grades = np.min(by_case if alike else [g.min() for g in by_case], axis=0)
    MARKS.get([]).append(Marks(grades, np.concatenate([np.ravel(f - w) for f, w in pairs])))
    if grades.all():
        return
    passed = [bool(g.all()) for g in by_case]
    first = passed.index(False)

    def foreseen() -> str:
        for why, mistake in (mistakes or {}).items():
            values = [np.array(mistake(*case), dtype=float) for case in cases]
            if all(matches(f, v, 2e-3) for f, v in zip(found, values, strict=True)):
                return why
        return experiments.reordered(found, wanted, rtol)

    def experiment() -> str:
        if not np.isfinite(found[first]).all():
            try:
                with np.errstate(divide="raise", invalid="raise"):
                    theirs(*cases[first])
            except FloatingPointError as error:
                return read_error(error)
        knobs = [Knob(n, i, j) for i, k in enumerate(labels) for j, n in enumerate(k[1:])]
        knobs += [Knob(k[0], i) for i, k in enumerate(labels) if len(k) == 1]
        bench = Bench(theirs, right, cases, knobs)
        seen = experiments.about_function(bench, grades > 0, entries)
        if first and (note := getattr(cases[first], "note", "")):
            return f"{seen} It passes the simpler cases. In this one, {note}."
        return seen or f"It is right at {at(cases[0])}." * bool(first)

    raise Mismatch(
        f"At {at(cases[first])} your {what} gives {show(found[first])} "
        f"and should give {show(wanted[first])}.",
        foreseen,
        experiment,
    )
