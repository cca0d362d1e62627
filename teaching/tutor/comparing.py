"""What a lesson's checks are written with: ways to compare an answer with the right one.

A comparison that fails raises Mismatch, and verdicts.py catches it and looks for the cause.
It first asks the Mismatch for a foreseen mistake, and then for an experiment. It may also
search for a repair: it makes small edits to a copy of the student's code, and runs the check
again on each. So every comparison records its grades, which show whether an edit has helped.
"""

import contextlib
import re
from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from typing import Any

import numpy as np

from coursework._support import Array

from .._support.answers import matches
from . import edits, experiments
from .answer_numbers import described as described
from .answer_numbers import numbers as numbers
from .answer_numbers import to_array
from .answer_numbers import truth as truth
from .experiments import Argument, Case, FunctionPair, same
from .experiments import show as show
from .python_errors import read_error
from .repairs import EXACT, NEAR, PERFECT, WRONG, Marks
from .solver_classes import rate_of as rate_of
from .solver_classes import started as started
from .solver_classes import subclass as subclass
from .verdicts import Blank as Blank
from .verdicts import Mismatch, record_marks
from .verdicts import NotYet as NotYet
from .verdicts import exercise as exercise
from .verdicts import refuse_blanks as refuse_blanks

MARGIN = 0.01
"""The rule for precision, as lesson 00 states it: within 1% is right."""

SLACK = 1e-3
"""How far past an exercise's own limit the student's solver or constants may carry them."""

# How close, as a share of the right answer, counts as more than a coincidence.
_EXACT_VALUE = 1e-6
_EXACT_FUNCTION = 2e-3  # looser, since a function may hold a rounded constant
_PERFECT = 1e-5


class Labelled:
    """A function of a time and a state, to pass to the student's own. It prints as `label`."""

    def __init__(self, label: str, function: Callable[..., Any]) -> None:
        self.label = label
        self.function = function

    def __call__(self, *passed: Any, **named: Any) -> Any:
        arguments = list(passed)
        if "t" in named:  # the time comes first, and the state may go by any name
            arguments.append(named.pop("t"))
        arguments.extend(named.values())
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


def _grades(
    found: Any, right: Any, rtol: float, exact: float, whole: bool, scale: float
) -> Any:
    """Grade each entry as WRONG, NEAR, EXACT or PERFECT. All but WRONG are accepted.

    Within a share `rtol` is NEAR, and within `exact` is EXACT. Only an EXACT result shows
    that an edit was no coincidence. `scale` is the largest right value in the comparison.
    """
    miss = abs(found - right)
    # Nothing is within 1% of zero, so there a hundredth of the scale stands in for the size.
    size = np.where(np.abs(right) > 1e-12 * scale, np.abs(right), scale / 100)
    accepted = miss <= rtol * size
    if whole:
        accepted = accepted | ((found == np.round(found)) & (miss < 1))
    grades = np.where(accepted, NEAR, WRONG)
    grades = np.where(miss <= min(exact, rtol) * size, EXACT, grades)
    return np.where(miss <= min(exact, _PERFECT) * size, PERFECT, grades)


def nearer(answer: Any, exact: float, carried: float) -> float:
    """Let an answer follow from the exact value, or from the student's own accepted one."""
    with contextlib.suppress(TypeError, ValueError):  # `expect` will say it is no number
        if abs(to_array(answer) - carried) < abs(to_array(answer) - exact):
            return carried
    return exact


def require(passed: Any, fact: str, kinds: Sequence[edits.Kind] = edits.LIKELY) -> None:
    """State a `fact` unless the answer passed, and look for the slip behind it."""
    record_marks(Marks(np.array(PERFECT if passed else WRONG)))
    if not passed:
        raise Mismatch(fact, kinds=kinds)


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

    `what` is the answer's name in a reply. `mistakes` maps a diagnosis to the value that the
    mistake would give. `otherwise` may be said of any other wrong value, so it must be true
    of them all. `whole` admits the whole number on either side. `entries` names the parts of
    an array.

    A wrong answer raises Mismatch, which carries the means to look for the reason.
    """
    # `numbers` raises if the answer is not numbers, in the shape of the right one. With
    # `like`, it can say how a wrong shape is related to that.
    found = np.array(numbers(answer, what, np.shape(right), like=right))
    right = np.array(right)
    grades = _grades(found, right, rtol, _EXACT_VALUE, whole, scale=abs(right).max())
    record_marks(Marks(grades))  # by which the search for a repair judges each edit
    accepted = grades > WRONG
    if accepted.all():
        return

    def foreseen() -> str:
        for why, value in (mistakes or {}).items():
            # `same` is stricter than rtol: within 0.1%, or as rounded to three figures.
            if same(found, value) or (whole and same(found, np.round(value))):
                return why
        # Failing those, say so if these are the right numbers in another order.
        return experiments.reordered([found], [right], rtol)

    def experiment() -> str:
        seen = experiments.about_value(found, right, accepted, entries)
        return f"{seen} {otherwise}".strip()

    fact = f"You have {what} = {show(found)}."
    raise Mismatch(fact, foreseen, experiment, _telling_edits(right))


def _telling_edits(right: Array) -> Sequence[edits.Kind]:
    """Choose the edits to try: few for a round answer, which many would reach by chance."""
    is_round = all(float(f"{x:.3g}") == float(f"{x:.9g}") for x in right.flat)
    if is_round:
        return [*edits.SLIPS, edits.signs, edits.decimal_points]
    return edits.EVERY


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

    A case is a tuple of arguments. `arguments` names them for the replies: "t V(N,P) K" means
    three, of which the second has the parts N and P. `mistakes` maps a diagnosis to a
    function that makes that mistake; it is offered only if it agrees with the answer on
    every case that gave numbers. `what`, `whole` and `entries` are as for `expect`.
    """
    if not callable(answer):
        raise NotYet(f"The check needs {what} itself: its name, with no brackets after it.")
    trial = _Trial(answer, right, what, arguments, rtol)
    trial.run(cases, whole)
    grades_by_case = trial.grades(whole)
    grades = _worst_grades(grades_by_case)
    record_marks(Marks(grades, trial.misses()))  # for the search for a repair
    accepted = grades > WRONG
    if accepted.all():
        return

    first_wrong = next(i for i, each in enumerate(grades_by_case) if (each == WRONG).any())
    raise Mismatch(
        trial.fact(first_wrong),
        foreseen=lambda: trial.foreseen(mistakes or {}),
        experiment=lambda: trial.experiment(first_wrong, accepted, entries),
    )


def _worst_grades(grades_by_case: Sequence[Any]) -> Any:
    """Give each entry its worst grade. If the cases differ in shape, give one grade in all."""
    shapes = {grades.shape for grades in grades_by_case}
    if len(shapes) == 1:
        return np.min(grades_by_case, axis=0)
    return np.min([grades.min() for grades in grades_by_case])


class _Trial:
    """The results of a student's function and of the right one, case by case."""

    def __init__(
        self,
        answer: Callable[..., Any],
        right: Callable[..., Any],
        what: str,
        arguments: str,
        rtol: float,
    ) -> None:
        self.answer = answer
        self.right = right
        self.what = what
        self.rtol = rtol
        # "t V(N,P)" becomes [["t"], ["V", "N", "P"]]: each argument, and then its parts.
        self.names = [re.findall(r"\w+", argument) for argument in arguments.split()]
        # These three run in step, over the cases in which the answer gave usable numbers.
        self.cases: list[Case] = []
        self.found: list[Array] = []
        self.wanted: list[Array] = []

    def call_answer(self, case: Case) -> Any:
        """Call the student's function on a copy of a case, since it may change its input."""
        return self.answer(*deepcopy(list(case)))

    def run(self, cases: Sequence[Case], whole: bool) -> None:
        """Gather the results. Raise if one is unusable, such as None or the wrong shape.

        But if two or more are usable, and any of those is wrong, that is the more telling
        fault, so carry on with them alone.
        """
        unusable = []
        for case in cases:
            wanted = np.array(self.right(*case), dtype=float)
            where = self.written(case)
            # The case is worth naming only if an earlier one went through.
            source = f"your {self.what} at {where}" if self.cases else f"your {self.what}"
            try:
                found = numbers(self.call_answer(case), source, wanted.shape, like=wanted)
            except Mismatch as reason:
                unusable.append(reason)
            else:
                self.cases.append(case)
                self.found.append(np.array(found))
                self.wanted.append(wanted)
        if not unusable:
            return
        if len(self.cases) < 2 or all((each > WRONG).all() for each in self.grades(whole)):
            raise unusable[0]

    def gives(self, values: Sequence[Array], rtol: float) -> bool:
        """Say whether the student's function gave these values, one for each case."""
        pairs = zip(self.found, values, strict=True)
        return all(matches(found, value, rtol) for found, value in pairs)

    def grades(self, whole: bool) -> list[Any]:
        """Grade every entry, in an array for each case."""
        scale = max(abs(wanted).max() for wanted in self.wanted)
        return [
            _grades(found, wanted, self.rtol, _EXACT_FUNCTION, whole, scale)
            for found, wanted in zip(self.found, self.wanted, strict=True)
        ]

    def misses(self) -> Array:
        """Give the error in every entry of every case, in one row."""
        pairs = zip(self.found, self.wanted, strict=True)
        return np.concatenate([np.ravel(found - wanted) for found, wanted in pairs])

    def written(self, case: Case) -> str:
        """Write out a case, as in "t = 0, V = (1, 2)"."""
        return ", ".join(
            f"{names[0]} = {value if callable(value) else show(value)}"
            for names, value in zip(self.names, case, strict=True)
        )

    def fact(self, wrong: int) -> str:
        """State what happened in the case numbered `wrong`."""
        return (
            f"At {self.written(self.cases[wrong])} your {self.what} gives "
            f"{show(self.found[wrong])} and should give {show(self.wanted[wrong])}."
        )

    def foreseen(self, mistakes: Mapping[str, Callable[..., Any]]) -> str:
        """Name a mistake that accounts for the results in every case, if there is one."""
        for why, mistake in mistakes.items():
            values = [np.array(mistake(*case), dtype=float) for case in self.cases]
            if self.gives(values, _EXACT_FUNCTION):
                return why
        return experiments.reordered(self.found, self.wanted, self.rtol)

    def experiment(
        self, first_wrong: int, right_entries: Any, entries: Sequence[str]
    ) -> str:
        """Say what varying the arguments shows, and where the function was still right."""

        def theirs(*case: Any) -> Any:
            return to_array(self.call_answer(case))

        case = self.cases[first_wrong]
        if not np.isfinite(self.found[first_wrong]).all():
            try:  # make NumPy raise, to find the line that the inf or NaN comes from
                with np.errstate(divide="raise", invalid="raise"):
                    theirs(*case)
            except FloatingPointError as error:
                return read_error(error)

        pair = FunctionPair(theirs, self.right, self.cases, self.arguments_to_vary())
        seen = pair.describe(right_entries, entries)
        if first_wrong == 0:
            return seen
        if isinstance(case, Special) and case.note:
            return f"{seen} It passes the simpler cases. In this one, {case.note}."
        return seen or f"It is right at {self.written(self.cases[0])}."

    def arguments_to_vary(self) -> list[Argument]:
        """List the named parts of arguments, and then the arguments that have no parts."""
        parts = []
        undivided = []
        for place, (name, *part_names) in enumerate(self.names):
            for part, part_name in enumerate(part_names):
                parts.append(Argument(part_name, place, part))
            if not part_names:
                undivided.append(Argument(name, place))
        return parts + undivided
