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
    if np.ndim(value):
        return f"({', '.join(show(part) for part in value)})"
    return f"{value + 0.0:.6g}"


def same(found: Any, value: Any) -> bool:
    """Say whether `found` is `value`, or `value` rounded: closely enough to be evidence."""
    if np.shape(found) != np.shape(value) or not np.isfinite(value).all():
        return False
    rounded = np.vectorize(lambda x, digits: float(f"{x:.{digits}g}"))
    return matches(found, value, 1e-3) or matches(found, rounded(value, 3), 1e-9)


def relation(found: Array, wanted: Array) -> str:
    """Finish the sentence "It is ...", if one simple rule turns `wanted` into `found`."""
    rules = {
        "right in size, but has the wrong sign": -wanted,
        "upside down: the reciprocal of what it should be": 1 / wanted,
        **{words: factor * wanted for factor, words in _FACTORS.items()},
        "1 minus what it should be": 1 - wanted,
        "the square of what it should be": wanted**2,
        "the square root of what it should be": np.sqrt(wanted),
        "the logarithm of what it should be": np.log(wanted),
        "right in size, but has lost its sign": abs(wanted),
    }
    for words, value in rules.items():
        if same(found, value):
            return words
    for power in (2, 3, 6, -2, -3, -6):  # a change of unit, on a roughly right number
        if matches(found, 10.0**power * wanted, 0.01):
            return (
                f"about {10 ** abs(power):,} times too {'large' if power > 0 else 'small'}"
            )
    short: list[Any] = [[float(f"{x:.{n}g}") for x in wanted.flat] for n in (1, 2)]
    short += [wanted.round(n).ravel() for n in range(5)] + [np.trunc(wanted).ravel()]
    if found.any() and any(matches(found.ravel(), value, 1e-12) for value in short):
        return "what the right value rounds to, but three significant figures are needed"
    if len(set(wanted.flat)) > 2:  # with fewer, there is always some factor
        ratio, gap = (
            found.flat[(i := abs(wanted).argmax())] / wanted.flat[i],
            found - wanted,
        )
        if ratio and matches(found, ratio * wanted, 2e-3):
            return f"always {ratio:.3g} times what it should be"
        if matches(gap, np.full_like(gap, gap.flat[0]), 1e-6):
            return f"always {abs(gap.flat[0]):.3g} too {_way(gap.flat[0])}"
    return ""


def reordered(found: Sequence[Array], wanted: Sequence[Array], rel: float) -> str:
    """Notice the right values in another order."""

    def always(move: Callable[[Array], Array]) -> bool:
        return all(
            matches(move(f), move(w), rel) for f, w in zip(found, wanted, strict=True)
        )

    if not always(lambda values: np.sort(values, axis=None)):
        return ""
    if all(matches(f.T, w, rel) for f, w in zip(found, wanted, strict=True)):
        return "Those are the right values, with the rows and columns changed over."
    return "Those are the right values, in another order."


def misshapen(found: Array, wanted: Array) -> str:
    """Notice the right answer within a longer one, or a part of it in a shorter one."""
    found, wanted = found.ravel(), wanted.ravel()
    if wanted.size == 1 and found.size:
        among = any(same(value, wanted[0]) for value in found[:3])
        for words, pick in [("sum", "sum"), ("smallest", "min"), ("largest", "max")]:
            if same(getattr(found, pick)(), wanted[0]) and not (among and found.size < 4):
                return f"The one wanted is their {words}."
        if among:
            return "The one wanted is among them: return that alone."
    if found.size == 1 and same(found[0], wanted.sum()):
        return "That is their sum."
    for end, rest in [("first", np.s_[1:]), ("last", np.s_[:-1])]:
        if same(found[rest], wanted):
            return f"They are right, but for an extra one that comes {end}."
        if found.size and same(found, wanted[rest]):
            return f"What is there is right, but the {end} is missing."
    return ""


def about_value(found: Array, wanted: Array, right: Any, names: Sequence[str]) -> str:
    """Describe a wrong number, or array of them, of which `right` marks the right entries."""
    if not np.isfinite(found).all():
        return "Dividing by zero gives that, as does the root or logarithm of a negative number."
    if words := relation(found, wanted):
        return f"It is {words}."
    if found.size == 1:
        off = abs(found.item() / wanted.item() - 1)
        return f"It is too {_way(found - wanted)}{', by less than 5%' * (off < 0.05)}."
    place = int(np.argmin(right))
    got, value = found.ravel()[[place]], wanted.ravel()[[place]]
    words = relation(got, value) or f"too {_way(got - value)}"
    return f"{_entry(right, names)} is {words}."


def _way(gap: Any) -> str:
    return "high" if gap > 0 else "low"


def _entry(right: Any, names: Sequence[str]) -> str:
    """Count the right entries, and begin a sentence about the first wrong one."""
    usual = _CORNERS if right.shape == (2, 2) else _PLACES if right.ndim == 1 else ()
    place, good = int(np.argmin(right)), int(right.sum())
    if names:
        name = f"The entry for {names[place]}"
    else:
        name = f"The {usual[place]} one" if place < len(usual) else "The first wrong one"
    count = f"{good} of the {right.size} entries {'is' if good == 1 else 'are'} right. "
    return count * bool(good) + name


@dataclass
class Knob:
    """An argument that can be varied, or one named part of it."""

    name: str
    place: int
    part: int | None = None

    def get(self, case: Case) -> Any:
        return case[self.place] if self.part is None else case[self.place][self.part]

    def set(self, case: Case, value: Any) -> Case:
        if self.part is not None:
            whole = np.array(case[self.place], dtype=float)
            whole[self.part] = value
            value = whole
        return (*case[: self.place], value, *case[self.place + 1 :])

    def changed(self, case: Case, change: Callable[[Any], Any]) -> Case:
        """Apply `change` to a number, to what a function gives, or unevenly to an array."""
        if callable(old := self.get(case)):
            return self.set(case, lambda *x: change(np.array(old(*x))))
        new = np.array(
            change(old * np.linspace(1, 2, np.size(old)).reshape(np.shape(old))), float
        )
        return self.set(
            case, new.tolist() if isinstance(old, list) or not new.ndim else new
        )


@dataclass
class Bench:
    """A student's function beside the right one, with the cases on which it failed."""

    theirs: Callable[..., Any]
    right: Callable[..., Any]
    cases: Sequence[Case]
    knobs: Sequence[Knob]
    entry: int | None = None  # which entry of the result to study; None for all of it
    deadline: float = field(default_factory=lambda: monotonic() + 3)

    def run(self, function: Callable[..., Any], cases: Sequence[Case]) -> Array:
        """Gather the results, or give NaN if the function will not take these cases."""
        if monotonic() > self.deadline:
            raise TimeoutError
        try:
            results = [np.ravel(function(*case)).astype(float) for case in cases]
            pick = slice(None) if self.entry is None else [self.entry]
            return np.concatenate([result[pick] for result in results])
        except Exception:
            return np.array([np.nan])

    def both(self, cases: Sequence[Case]) -> tuple[Array, Array]:
        return self.run(self.theirs, cases), self.run(self.right, cases)

    def turned(self, knob: Knob, change: Callable[[Any], Any]) -> list[Case]:
        return [knob.changed(case, change) for case in self.cases]

    @property
    def scalars(self) -> list[Knob]:
        return [knob for knob in self.knobs if np.isscalar(knob.get(self.cases[0]))]

    def as_a_whole(self) -> Iterator[str]:
        """Yield ends for a sentence about the result, the most telling first."""
        found, wanted = self.both(self.cases)
        if not np.array_equal(found, self.run(self.theirs, self.cases), equal_nan=True):
            yield "is different each time that it is called with the same arguments"
        if words := relation(found, wanted):
            yield f"is {words}"
        for a, b in itertools.combinations(self.scalars, 2):
            swapped = [a.set(b.set(case, a.get(case)), b.get(case)) for case in self.cases]
            if matches(found, self.run(self.right, swapped), 1e-6):
                yield f"would be right if {a.name} and {b.name} changed places"
        if idle := self.felt_only_by(self.right, self.theirs):
            yield f"does not change with {' or '.join(idle)}, and it should"
        pairs = [self.both([case]) for case in self.cases]
        if len(found) > len(pairs) and all(
            matches(f * w.sum(), w * f.sum(), 1e-6) and f.sum() * w.sum() for f, w in pairs
        ):
            yield "has the right proportions, but not the right total"

    def in_detail(self) -> Iterator[str]:
        """Go on, for a result that is one number."""
        found, wanted = self.both(self.cases)
        if stray := self.felt_only_by(self.theirs, self.right):
            yield f"changes with {' and '.join(stray)}, and it should not"
        if factor := self.power_law(np.divide):
            yield f"is out by a factor that goes as {factor}"
        if extra := self.power_law(np.subtract):
            yield (
                f"is too {_way(np.nansum(found - wanted))} by an amount "
                f"that goes as {extra}, so look for such a term"
            )
        if np.any(wanted % 1):  # whole numbers agree by chance
            for value, moral in [
                (0, "the terms that contain {}"),
                (1, "the part played by {}"),
            ]:
                if names := [k.name for k in self.scalars if self.right_at(k, value)]:
                    when = " or ".join(f"{name} = {value}" for name in names)
                    yield f"is right when {when}, so look at {moral.format(' and '.join(names))}"

    def felt_only_by(self, one: Callable[..., Any], other: Callable[..., Any]) -> list[str]:
        def feels(function: Callable[..., Any], knob: Knob) -> bool:
            before = self.run(function, self.cases)
            return not all(
                matches(self.run(function, self.turned(knob, change)), before, 1e-12, 0)
                for change in (lambda x: 0.9 * x, lambda x: 0.3 * x, lambda x: 3 * x + 1)
            )

        return [k.name for k in self.knobs if feels(one, k) and not feels(other, k)]

    def power_law(self, compare: Callable[[Array, Array], Array]) -> str:
        """Write the error as a product of powers of the arguments, if that is what it is."""
        error, factors = compare(*self.both(self.cases)), []
        usable = np.isfinite(error) & (error != 0)
        if usable.sum() < 2:
            return ""
        rest = error
        for knob in self.scalars:
            moved = compare(*self.both(self.turned(knob, lambda x: 0.9 * x)))
            power = np.median((np.log(moved / error) / np.log(0.9))[usable])
            if not abs(power - np.round(power)) < 1e-4:
                return ""
            if power := round(power):
                rest = (
                    rest / np.array([knob.get(case) for case in self.cases], float) ** power
                )
                factors.append(knob.name if power == 1 else f"{knob.name}**{power}")
        return (
            " * ".join(factors)
            if np.allclose(rest[usable], rest[usable][0], 1e-4, 0)
            else ""
        )

    def right_at(self, knob: Knob, value: float) -> bool:
        found, wanted = self.both(self.turned(knob, lambda _: value))
        return bool(np.isfinite(wanted).all() and wanted.any()) and matches(
            found, wanted, 1e-6
        )


def about_function(bench: Bench, right: Any, names: Sequence[str]) -> str:
    """Describe a wrong function. `right` marks the entries that were right in every case."""
    if not right.any() and (words := next(bench.as_a_whole(), "")):
        return f"It {words}."
    if right.size == 1:
        single = len(bench.run(bench.right, bench.cases)) == len(bench.cases)
        return f"It {words}." if single and (words := next(bench.in_detail(), "")) else ""
    bench.entry = int(np.argmin(right))
    words = next(itertools.chain(bench.as_a_whole(), bench.in_detail()), "")
    return f"{_entry(right, names)} {words or 'is not'}." if words or right.any() else ""
