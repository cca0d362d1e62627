"""Experiment on a wrong answer from the outside, and report only what was seen."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from time import monotonic
from typing import Any

import numpy as np

from coursework._support import Array

from .._support.answers import matches

Case = tuple[Any, ...]
"""The arguments for one call of a function."""

_SECONDS = 3  # for all the experiments on one function

_PLACES = ("first", "second", "third", "fourth", "fifth")
_CORNERS = ("top left", "top right", "bottom left", "bottom right")
_FACTORS = {
    2: "twice what it should be",
    1 / 2: "half of what it should be",
    100: "100 times too large, as a percentage would be",
    math.tau: "2 pi times too large",
    1 / math.tau: "too small by a factor of 2 pi",
    1 / math.log(10): "what np.log10 gives in place of np.log",
    **{10.0**n: f"{10**n:,} times too large" for n in (1, 3, 6)},
    **{0.1**n: f"{10**n:,} times too small" for n in (1, 2, 3, 6)},
}


def show(value: Any) -> str:
    """Write a number, or a nest of them, briefly."""
    if np.ndim(value) > 0:
        return f"({', '.join(show(part) for part in value)})"
    return f"{value + 0.0:.6g}"  # adding zero turns -0 into 0


def same(found: Any, value: Any) -> bool:
    """Say whether `found` is `value`, or `value` rounded: closely enough to be evidence."""
    if np.shape(found) != np.shape(value) or not np.isfinite(value).all():
        return False
    return matches(found, value, 1e-3) or matches(found, _to_figures(value, 3), 1e-9)


def _to_figures(values: Any, figures: int) -> Array:
    """Round each of some values to so many significant figures."""
    rounded = [float(f"{value:.{figures}g}") for value in np.ravel(values)]
    return np.reshape(rounded, np.shape(values))


def relation(found: Array, wanted: Array) -> str:
    """Finish the sentence "It is ...", if one simple rule turns `wanted` into `found`."""
    return (
        _familiar_slip(found, wanted)
        or _change_of_unit(found, wanted)
        or _rounded_too_far(found, wanted)
        or _constant_error(found, wanted)
    )


def _familiar_slip(found: Array, wanted: Array) -> str:
    slips = {
        "right in size, but has the wrong sign": -wanted,
        "upside down: the reciprocal of what it should be": 1 / wanted,
        **{words: factor * wanted for factor, words in _FACTORS.items()},
        "1 minus what it should be": 1 - wanted,
        "the square of what it should be": wanted**2,
        "the square root of what it should be": np.sqrt(wanted),
        "the logarithm of what it should be": np.log(wanted),
        "right in size, but has lost its sign": abs(wanted),
    }
    for words, value in slips.items():
        if same(found, value):
            return words
    return ""


def _change_of_unit(found: Array, wanted: Array) -> str:
    """Notice a power of ten on a number that is otherwise right to 1%."""
    for power in (2, 3, 6, -2, -3, -6):
        if matches(found, 10.0**power * wanted, 0.01):
            way = "large" if power > 0 else "small"
            return f"about {10 ** abs(power):,} times too {way}"
    return ""


def _rounded_too_far(found: Array, wanted: Array) -> str:
    """Notice the right value cut to a figure or two, or to a few decimal places."""
    roundings = [_to_figures(wanted, figures) for figures in (1, 2)]
    roundings += [wanted.round(places) for places in range(5)]
    roundings.append(np.trunc(wanted))
    is_rounded = any(matches(found.ravel(), value.ravel(), 1e-12) for value in roundings)
    if is_rounded and found.any():  # a plain zero is no evidence of rounding
        return "what the right value rounds to, but three significant figures are needed"
    return ""


def _constant_error(found: Array, wanted: Array) -> str:
    """Notice that every value is out by the same factor, or by the same amount."""
    if len(set(wanted.flat)) <= 2:  # with so few, there is always some factor
        return ""
    largest = abs(wanted).argmax()
    ratio = found.flat[largest] / wanted.flat[largest]
    gaps = found - wanted
    if ratio != 0 and matches(found, ratio * wanted, 2e-3):
        return f"always {ratio:.3g} times what it should be"
    gap = gaps.flat[0]
    if matches(gaps, np.full_like(gaps, gap), 1e-6):
        return f"always {abs(gap):.3g} too {_high_or_low(gap)}"
    return ""


def reordered(found: Sequence[Array], wanted: Sequence[Array], rel: float) -> str:
    """Notice the right values in another order. Each sequence has an array for each case."""
    pairs = list(zip(found, wanted, strict=True))
    for theirs, right in pairs:
        if not matches(np.sort(theirs, axis=None), np.sort(right, axis=None), rel):
            return ""
    if all(matches(theirs.T, right, rel) for theirs, right in pairs):
        return "Those are the right values, with the rows and columns changed over."
    return "Those are the right values, in another order."


def misshapen(found: Array, wanted: Array) -> str:
    """Notice the right answer within a longer one, or a part of it in a shorter one."""
    found, wanted = found.ravel(), wanted.ravel()
    if wanted.size == 1 and found.size > 0:
        words = _many_for_one(found, wanted[0])
        if words:
            return words
    if found.size == 1 and same(found[0], wanted.sum()):
        return "That is their sum."
    for end, all_but_the_end in [("first", slice(1, None)), ("last", slice(None, -1))]:
        if same(found[all_but_the_end], wanted):
            return f"They are right, but for an extra one that comes {end}."
        if found.size > 0 and same(found, wanted[all_but_the_end]):
            return f"What is there is right, but the {end} is missing."
    return ""


def _many_for_one(found: Array, wanted: float) -> str:
    """Say how to get the one number that was wanted from the several that were given."""
    few = 3  # a function may return this many separate results; more are a series
    among_first_few = any(same(value, wanted) for value in found[:few])
    if found.size > few or not among_first_few:
        summaries = {"sum": found.sum(), "smallest": found.min(), "largest": found.max()}
        for words, value in summaries.items():
            if same(value, wanted):
                return f"The one wanted is their {words}."
    if among_first_few:
        return "The one wanted is among them: return that alone."
    return ""


def about_value(found: Array, wanted: Array, right: Any, names: Sequence[str]) -> str:
    """Describe a wrong number, or array of them, of which `right` marks the right entries."""
    if not np.isfinite(found).all():
        return "Dividing by zero gives that, as does the root or logarithm of a negative number."
    words = relation(found, wanted)
    if words:
        return f"It is {words}."
    if found.size == 1:
        relative_error = abs(found.item() / wanted.item() - 1)
        by_little = ", by less than 5%" if relative_error < 0.05 else ""
        return f"It is too {_high_or_low(found - wanted)}{by_little}."
    place = _first_wrong(right)
    theirs, value = found.ravel()[[place]], wanted.ravel()[[place]]
    words = relation(theirs, value) or f"too {_high_or_low(theirs - value)}"
    return f"{_introduce_entry(right, names)} is {words}."


def _high_or_low(gap: Any) -> str:
    return "high" if gap > 0 else "low"


def _first_wrong(right: Any) -> int:
    """Give the place of the first False, counting along each row in turn."""
    return int(np.argmin(right))


def _introduce_entry(right: Any, names: Sequence[str]) -> str:
    """Count the right entries, and begin a sentence about the first wrong one."""
    place = _first_wrong(right)
    if names:
        subject = f"The entry for {names[place]}"
    elif right.shape == (2, 2):
        subject = f"The {_CORNERS[place]} one"
    elif right.ndim == 1 and place < len(_PLACES):
        subject = f"The {_PLACES[place]} one"
    else:
        subject = "The first wrong one"
    count = np.count_nonzero(right)
    if count == 0:
        return subject
    verb = "is" if count == 1 else "are"
    return f"{count} of the {right.size} entries {verb} right. {subject}"


@dataclass
class Argument:
    """An argument that can be varied, or one named part of it, such as the N of V = (N, P)."""

    name: str
    place: int  # in the case
    part: int | None = None  # in the argument at that place

    def get(self, case: Case) -> Any:
        return case[self.place] if self.part is None else case[self.place][self.part]

    def set(self, case: Case, value: Any) -> Case:
        """Make a new case, in which this argument has another value."""
        if self.part is not None:
            whole = np.array(case[self.place], dtype=float)
            whole[self.part] = value
            value = whole
        return (*case[: self.place], value, *case[self.place + 1 :])

    def changed(self, case: Case, change: Callable[[Any], Any]) -> Case:
        """Apply `change` to a number, to what a function gives, or unevenly to an array."""
        old = self.get(case)
        if callable(old):
            return self.set(case, lambda *inputs: change(np.array(old(*inputs))))
        # Scaling a whole array alike would not move a result that depends on proportions.
        weights = np.linspace(1, 2, np.size(old)).reshape(np.shape(old))
        new = np.array(change(old * weights), dtype=float)
        if isinstance(old, list) or new.ndim == 0:
            return self.set(case, new.tolist())  # a list or a plain number, as it came
        return self.set(case, new)


@dataclass
class FunctionPair:
    """A student's wrong function beside the right one, to see how the two differ."""

    theirs: Callable[..., Any]
    right: Callable[..., Any]
    cases: Sequence[Case]
    arguments: Sequence[Argument]
    entry: int | None = None  # which entry of the result to study; None for all of it
    deadline: float = field(default_factory=lambda: monotonic() + _SECONDS)

    def describe(self, right_entries: Any, names: Sequence[str]) -> str:
        """Give the most telling thing that the experiments show, or "" if they show nothing.

        `right_entries` marks the entries of the result that were right in every case, and
        `names` may name them. Look at the whole result, and then at its first wrong entry.
        """
        if not right_entries.any():
            words = next(self.as_a_whole(), "")
            if words:
                return f"It {words}."
        if right_entries.size == 1:
            # There is also just one mark where the results differ in length between cases.
            one_number_each = len(self.run(self.right, self.cases)) == len(self.cases)
            words = next(self.in_detail(), "") if one_number_each else ""
            return f"It {words}." if words else ""

        self.entry = _first_wrong(right_entries)
        words = next(itertools.chain(self.as_a_whole(), self.in_detail()), "")
        if words:
            return f"{_introduce_entry(right_entries, names)} {words}."
        if right_entries.any():
            return f"{_introduce_entry(right_entries, names)} is not."
        return ""

    def as_a_whole(self) -> Iterator[str]:
        """Yield ends for a sentence about the result, the most telling first."""
        found, wanted = self.both(self.cases)
        found_again = self.run(self.theirs, self.cases)
        if not np.array_equal(found, found_again, equal_nan=True):
            yield "is different each time that it is called with the same arguments"
        words = relation(found, wanted)
        if words:
            yield f"is {words}"
        for a, b in itertools.combinations(self.scalars, 2):
            swapped = [_swapped(case, a, b) for case in self.cases]
            if matches(found, self.run(self.right, swapped), 1e-6):
                yield f"would be right if {a.name} and {b.name} changed places"
        ignored = self.felt_only_by(self.right, self.theirs)
        if ignored:
            yield f"does not change with {' or '.join(ignored)}, and it should"
        results = [self.both([case]) for case in self.cases]
        has_several_entries = len(found) > len(self.cases)
        if has_several_entries and all(_in_proportion(*result) for result in results):
            yield "has the right proportions, but not the right total"

    def in_detail(self) -> Iterator[str]:
        """Yield more such ends, which make sense only for a result that is one number."""
        found, wanted = self.both(self.cases)
        irrelevant = self.felt_only_by(self.theirs, self.right)
        if irrelevant:
            yield f"changes with {' and '.join(irrelevant)}, and it should not"
        factor = self.power_law(np.divide)
        if factor:
            yield f"is out by a factor that goes as {factor}"
        term = self.power_law(np.subtract)
        if term:
            yield (
                f"is too {_high_or_low(np.nansum(found - wanted))} by an amount "
                f"that goes as {term}, so look for such a term"
            )
        if np.all(wanted % 1 == 0):  # whole numbers would agree by chance below
            return
        # A faulty term vanishes when its argument is 0, and a faulty factor when it is 1.
        for value, suspect in [(0, "the terms that contain"), (1, "the part played by")]:
            names = [each.name for each in self.scalars if self.right_at(each, value)]
            if names:
                when = " or ".join(f"{name} = {value}" for name in names)
                yield f"is right when {when}, so look at {suspect} {' and '.join(names)}"

    def felt_only_by(self, one: Callable[..., Any], other: Callable[..., Any]) -> list[str]:
        """Name the arguments that make a difference to `one` function, and not the `other`."""
        return [
            argument.name
            for argument in self.arguments
            if self._depends_on(one, argument) and not self._depends_on(other, argument)
        ]

    def _depends_on(self, function: Callable[..., Any], argument: Argument) -> bool:
        """Try a small change, a large one, and one that moves even a zero."""
        before = self.run(function, self.cases)
        for change in (lambda x: 0.9 * x, lambda x: 0.3 * x, lambda x: 3 * x + 1):
            after = self.run(function, self.varied(argument, change))
            if not matches(after, before, 1e-12, margin=0):
                return True
        return False

    def power_law(self, compare: Callable[[Array, Array], Array]) -> str:
        """Write the error as a product of powers, such as "N**2 * K", if that is what it is.

        `compare` works out the error from the two results, by dividing or by subtracting.
        If the error goes as x**p, then scaling x by s scales it by s**p, which gives p.
        """
        scale = 0.9  # s; for a true power law, any other but 1 would give the same p
        error = compare(*self.both(self.cases))
        usable = np.isfinite(error) & (error != 0)
        if np.count_nonzero(usable) < 2:  # a lone value would always pass for a constant
            return ""
        factors = []
        coefficient = error  # what is left, once each power is divided out
        for argument in self.scalars:
            scaled_error = compare(*self.both(self.varied(argument, lambda x: scale * x)))
            powers = np.log(scaled_error / error) / np.log(scale)
            estimate = np.median(powers[usable])
            is_whole = abs(estimate - np.round(estimate)) < 1e-4  # which NaN is not
            if not is_whole:
                return ""
            power = round(estimate)
            if power != 0:
                values = np.array([argument.get(case) for case in self.cases], dtype=float)
                coefficient = coefficient / values**power
                factors.append(argument.name if power == 1 else f"{argument.name}**{power}")
        is_constant = np.allclose(
            coefficient[usable], coefficient[usable][0], rtol=1e-4, atol=0
        )
        return " * ".join(factors) if is_constant else ""

    def right_at(self, argument: Argument, value: float) -> bool:
        """Say whether the functions agree when an argument has this value, and not on zero."""
        found, wanted = self.both(self.varied(argument, lambda _: value))
        if not (np.isfinite(wanted).all() and wanted.any()):
            return False
        return matches(found, wanted, 1e-6)

    def run(self, function: Callable[..., Any], cases: Sequence[Case]) -> Array:
        """Gather the results in one row, or give NaN if the function refuses these cases."""
        if monotonic() > self.deadline:
            raise TimeoutError
        try:
            results = [np.ravel(function(*case)).astype(float) for case in cases]
            if self.entry is not None:
                results = [result[[self.entry]] for result in results]
            return np.concatenate(results)
        except Exception:
            return np.array([np.nan])

    def both(self, cases: Sequence[Case]) -> tuple[Array, Array]:
        """Give the student's results, and the right ones."""
        return self.run(self.theirs, cases), self.run(self.right, cases)

    def varied(self, argument: Argument, change: Callable[[Any], Any]) -> list[Case]:
        """Give the cases with one argument changed in each."""
        return [argument.changed(case, change) for case in self.cases]

    @property
    def scalars(self) -> list[Argument]:
        """The arguments that are single numbers."""
        return [each for each in self.arguments if np.isscalar(each.get(self.cases[0]))]


def _swapped(case: Case, a: Argument, b: Argument) -> Case:
    """Make a new case, in which two arguments have each other's values."""
    value_of_a, value_of_b = a.get(case), b.get(case)
    return a.set(b.set(case, value_of_a), value_of_b)


def _in_proportion(found: Array, wanted: Array) -> bool:
    """Say whether each entry is the right share of its total. A zero total has no shares."""
    if found.sum() * wanted.sum() == 0:
        return False
    return matches(found * wanted.sum(), wanted * found.sum(), 1e-6)


# The released names. Nothing in the course uses them.
Knob = Argument


class Bench(FunctionPair):
    """A FunctionPair that calls its arguments knobs."""

    def __init__(
        self,
        theirs: Callable[..., Any],
        right: Callable[..., Any],
        cases: Sequence[Case],
        knobs: Sequence[Argument],
        *rest: Any,
        **named: Any,
    ) -> None:
        super().__init__(theirs, right, cases, knobs, *rest, **named)
        self.knobs = knobs

    def turned(self, knob: Argument, change: Callable[[Any], Any]) -> list[Case]:
        return self.varied(knob, change)

    def right_at(self, knob: Argument, value: float) -> bool:
        return super().right_at(knob, value)


def about_function(bench: FunctionPair, right: Any, names: Sequence[str]) -> str:
    return bench.describe(right, names)
