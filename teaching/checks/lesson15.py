"""Checks for lesson 15: your own data. None depends on the file that the student chose."""

import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from coursework.fitting import Fit, fit
from coursework.models import Logistic
from coursework.reading.course_data import load

from ..tutor import MARGIN, NotYet, described, exercise, expect, numbers
from ..tutor.stories import Fault, follows, gives, settles, tried
from .retired.lesson15 import growth_rates as growth_rates
from .retired.lesson15 import in_1978 as in_1978
from .retired.lesson15 import mystery as mystery
from .retired.lesson15 import theta_logistic as theta_logistic
from .retired.lesson15 import two_species as two_species


@exercise("my_table")
def pond(answer: Any) -> None:
    if not isinstance(answer, pd.DataFrame | pd.Series):
        raise NotYet(
            f"my_table should be the whole result of cw.read_counts, and it is {described(answer)}."
        )
    table = pd.DataFrame(answer)
    if table.shape != (3, 1):
        raise NotYet(
            f"Your table has {len(table)} rows, and the columns {list(table)}. From the "
            "pond's file, cw.read_counts makes three rows of tadpoles, indexed by time."
        )
    counts = table.iloc[:, 0].tolist()
    if 1.25 in counts:
        raise NotYet(
            "That makes 1.250 a tadpole and a quarter. If the point separates thousands, "
            "which is the decimal mark?"
        )
    if sorted(counts) != [640, 980, 1250]:
        raise NotYet("Those are not the counts in the pond's file.")
    gaps = np.diff(table.index.to_numpy())
    if counts != [1250, 980, 640] or not np.isclose(gaps[1] / gaps[0], 35 / 28, rtol=0.05):
        if counts == [980, 1250, 640]:
            raise NotYet(
                "That reads 03/05 as a day in March. The visits were in "
                "April, May and June, so the day comes first."
            )
        raise NotYet("The times in your table are not the dates of the three visits.")


def _gaps(extra: int = 2, small: bool = True, ln: Any = np.log) -> Any:
    """How far each of the report's models is behind, if k is its parameters plus `extra`."""
    n, k = 14, np.array([1, 2, 2, 3]) + extra
    charge = 2 * k * n / (n - k - 1) if small else 2 * k
    scores = n * ln(np.array([0.94, 0.52, 0.58, 0.47]) / n) + charge
    return scores - scores.min()


@exercise("my_gap and my_survivors")
def referee(gap: Any, survivors: Any) -> None:
    mistakes = {
        "That is with k one too small. Count the start, and the size of the noise.": _gaps(
            1
        )[3],
        "That counts only the parameters. Add the start, and the size of the noise.": _gaps(
            0
        )[3],
        "That is with k one too large: two more than the table lists.": _gaps(3)[3],
        "That charges only 2k, which is too little for so few counts.": _gaps(small=False)[
            3
        ],
        "That is with logarithms to base 10. Use np.log.": _gaps(ln=np.log10)[3],
        "That is its gap from the Gompertz, which is not the best.": _gaps()[3]
        - _gaps()[2],
        "A model is behind when its AICc is higher, so the gap is positive.": -_gaps()[3],
        "That is the exponential's gap. The author backs the last row.": _gaps()[0],
    }
    if (
        abs(numbers(gap, "my_gap") - round(_gaps()[3], 1)) > 1e-9
    ):  # as the lesson prints gaps
        expect(gap, _gaps()[3], "my_gap", mistakes)
    if (count := numbers(survivors, "my_survivors")) != np.sum(_gaps() < 2):
        raise NotYet(
            f"Your gap is right, but my_survivors = {count:g} is not. Count the models that "
            "are less than 2 behind, and the best among them."
        )


@exercise("Poached and my_ceiling", story=True)
def poachers(kind: Any, ceiling: Any) -> None:
    if not isinstance(kind, type) or not {"r", "K"} <= {
        *getattr(kind, "__dataclass_fields__", ())
    }:
        raise NotYet("The check needs the dataclass itself, with the parameters r and K.")

    def F(year: float, N: float) -> Any:
        return tried(kind(r=0.2, K=2000), "model", ())(year, [N])

    def story() -> Iterator[Fault]:
        given = "With r = 0.2 and K = 2000,"
        for year, N in [(1965, 500), (1976.9, 1200)]:
            claim = f"{given} a herd of {N} in {year} is logistic, with no poachers yet"
            yield gives(claim, F(year, N), 0.2 * N * (1 - N / 2000))
        for year in (1985, 1977.1):
            claim = (
                f"{given} a herd at K in {year} does not grow, and loses 40 thousand a year"
            )
            yield gives(claim, F(year, 2000), -40)
        claim = f"{given} a herd of 1000 in 1985 gains 100 a year, and loses the same 40"
        yield gives(claim, F(1985, 1000), 60)

    follows(story())
    r, K = _poached(True).model.r, _poached(True).model.K
    mistakes = {
        "That is the fit to the plain counts. Pass log=True.": _poached(False).model.K,
        "That is where the herd settles while poaching goes on.": (
            K / 2 * (1 + np.sqrt(1 - 160 / (r * K)))
        ),
        "That is the ceiling of the model without poachers.": _logistic(1989).model.K,
        "That is in animals: give it in thousands.": 1000 * K,
    }
    settles(ceiling, K, "my_ceiling", mistakes)


@dataclass(frozen=True)
class _Poached(Logistic):
    def __call__(self, t: float, V: Any) -> Any:
        return super().__call__(t, V) - 40 * (t >= 1977)


@functools.cache
def _poached(log: bool) -> Fit:
    return fit(_Poached(0.15, 2000), load("wildebeest"), log=log)


@functools.cache
def _logistic(year: int, log: bool = True) -> Fit:
    return fit(Logistic(0.1, 2000), load("wildebeest").loc[:year], log=log)


# Each series' fault, and where to look in its residuals
_FAULTS = {
    "A": ("mistyped", "how does the largest miss compare with all the others?"),
    "B": ("needs logs", "how do the early misses compare in size with the late ones?"),
    "C": ("sound", "is there really a wave, a lone spike or a widening?"),
    "D": ("cycle", "how often do the misses change sign?"),
}


def surveys() -> pd.DataFrame:
    """Four simulated series of counts, of which three have something amiss."""
    t = np.arange(40)
    truth = 500 / (1 + 24 * np.exp(-0.25 * t))
    a, b, c, d = np.random.default_rng(5).normal(size=(4, len(t)))
    table = {
        "A": truth + 8 * a - 90 * (t == 14),
        "B": truth * np.exp(0.07 * b),
        "C": truth + 10 * c,
        "D": truth + 20 * np.sin(2 * np.pi * t / 8) + 4 * d,
    }
    return pd.DataFrame(table, pd.Index(t, name="Year")).round().clip(lower=1)


@exercise("my_verdicts")
def residuals(answer: Any) -> None:
    faults = sorted(fault for fault, _ in _FAULTS.values())
    if not isinstance(answer, Mapping) or sorted(map(str, answer)) != faults:
        raise NotYet(f"my_verdicts should be a dict with the keys {faults}.")
    letters = {str(letter).strip().upper(): fault for fault, letter in answer.items()}
    if {*letters} != {*_FAULTS}:
        raise NotYet('Use each of "A", "B", "C" and "D" once, in quotes.')
    if wrong := [letter for letter in _FAULTS if letters[letter] != _FAULTS[letter][0]]:
        raise NotYet(
            f"You have {len(_FAULTS) - len(wrong)} of the four. You call {wrong[0]} "
            f'"{letters[wrong[0]]}". Look at its residuals again: {_FAULTS[wrong[0]][1]}'
        )


@functools.cache
def _ends(year: int, log: bool = True) -> tuple[float, float]:
    return _logistic(year, log).interval("K")


@exercise("my_floor and my_year")
def first_known(floor: Any, year: Any) -> None:
    mistakes = {}
    if abs(numbers(floor, "my_floor") / _ends(1978)[0] - 1) > MARGIN:
        best = _logistic(1978)
        mistakes = {
            "That is the estimate itself. We want the low end of its interval.": best.model.K,
            "That goes two standard errors down. Use the profile.": (
                best.model.K - 2 * best.stderr["K"]
            ),
            "That leaves out the survey of 1978.": _ends(1977)[0],
            "That uses surveys from after 1978.": _ends(1989)[0],
            "That is the fit to the plain counts. Pass log=True.": _ends(1978, False)[0],
        }
    expect(floor, _ends(1978)[0], "my_floor", mistakes)
    years, said = load("wildebeest").loc[1978:].index, numbers(year, "my_year")
    right = next(year for year in years if _ends(year)[1] < np.inf)
    if said not in load("wildebeest").index:
        raise NotYet(f"Your floor is right, but there was no survey in {said:g}.")
    if said != right:
        why = (
            "still has no upper end"
            if said < right
            else "has an upper end, but so has an earlier one"
        )
        raise NotYet(
            f"Your floor is right, but the interval from the surveys to {said:g} {why}."
        )


@functools.cache
def _yield() -> tuple[Fit, tuple[float, float]]:
    tuna = load("albacore")
    catch = tuna["Catch"].to_numpy()

    @dataclass(frozen=True)
    class Stock:
        MSY: float
        K: float
        q: float
        discrete = True

        def __call__(self, t: int, B: Any) -> Any:
            return B + 4 * self.MSY / self.K * B * (1 - B / self.K) - catch[t]

    study: Any = {"observe": lambda m, t, B: m.q * B, "V0": lambda m: m.K, "log": True}
    best = fit(Stock(20, 250, 0.3), tuna["Index"], **study)
    return best, best.interval("MSY")


@exercise("my_low and my_high")
def yield_interval(low: Any, high: Any) -> None:
    best, ends = _yield()
    rule = best.model.MSY + np.array([-2, 2]) * best.stderr["MSY"]
    expect(
        [low, high],
        ends,
        "my_low, my_high",
        {"That goes two standard errors each way. Use the profile.": rule},
        otherwise=(
            "On logs, the best fit has lesson 02's MSY. If "
            "yours has, profile the MSY itself."
        ),
        entries=["my_low", "my_high"],
    )
