"""Checks for lesson 15: your own data. None depends on the file that the student chose.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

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
    """Asks for a table of three counts of tadpoles, read from a file that leaves two doubts.

    The point in 1.250 separates thousands, and the day comes first in a date. Read so, the
    counts are 1250, 980 and 640, in order of time.
    """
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
    right = [1250, 980, 640]
    if sorted(counts) != sorted(right):
        raise NotYet("Those are not the counts in the pond's file.")
    first_gap, second_gap = np.diff(table.index.to_numpy())
    if counts == [980, 1250, 640]:  # the second visit has been sorted before the first
        raise NotYet(
            "That reads 03/05 as a day in March. The visits were in "
            "April, May and June, so the day comes first."
        )
    # The visits were 28 and then 35 days apart, but the table may be in any unit of time.
    if counts != right or not np.isclose(second_gap / first_gap, 35 / 28, rtol=0.05):
        raise NotYet("The times in your table are not the dates of the three visits.")


def _gaps(extra: int = 2, corrected: bool = True, ln: Any = np.log) -> Any:
    """How far each of the report's four models is behind the best, by AICc.

    The defaults are right. k is a model's parameters plus `extra`, for the start and the size
    of the noise. If it is not `corrected` for the few counts, the score is the plain AIC.
    """
    n = 14  # counts
    k = np.array([1, 2, 2, 3]) + extra
    sse = np.array([0.94, 0.52, 0.58, 0.47])
    charge = 2 * k * n / (n - k - 1) if corrected else 2 * k
    scores = n * ln(sse / n) + charge
    return scores - scores.min()


@exercise("my_gap and my_survivors")
def referee(gap: Any, survivors: Any) -> None:
    """Asks how far a report's favourite model is behind by AICc, and how many are within 2.

    The four are the exponential, the logistic, the Gompertz, and the favourite. _gaps gives
    their gaps in that order, so [-1] is the favourite's. Its arguments make the mistakes.
    """
    gaps = _gaps()
    exponential, _, gompertz, right = gaps
    mistakes = {
        "That is with k one too small. Count the start, and the size of the noise.": (
            _gaps(extra=1)[-1]
        ),
        "That counts only the parameters. Add the start, and the size of the noise.": (
            _gaps(extra=0)[-1]
        ),
        "That is with k one too large: two more than the table lists.": _gaps(extra=3)[-1],
        "That charges only 2k, which is too little for so few counts.": (
            _gaps(corrected=False)[-1]
        ),
        "That is with logarithms to base 10. Use np.log.": _gaps(ln=np.log10)[-1],
        "That is its gap from the Gompertz, which is not the best.": right - gompertz,
        "A model is behind when its AICc is higher, so the gap is positive.": -right,
        "That is the exponential's gap. The author backs the last row.": exponential,
    }
    # The lesson prints gaps to one place, so that rounding passes with no further test.
    as_printed = round(right, 1)
    if abs(numbers(gap, "my_gap") - as_printed) > 1e-9:
        expect(gap, right, "my_gap", mistakes=mistakes)
    count = numbers(survivors, "my_survivors")
    if count != np.sum(gaps < 2):
        raise NotYet(
            f"Your gap is right, but my_survivors = {count:g} is not. Count the models that "
            "are less than 2 behind, and the best among them."
        )


_POACHED = 40  # thousand wildebeest a year
_POACHED_FROM = 1977
_LAST_SURVEY = 1989


@exercise("Poached and my_ceiling", story=True)
def poachers(kind: Any, ceiling: Any) -> None:
    """Asks for a dataclass for a logistic herd that is poached from 1977, and its fitted K.

    `kind` is the student's class, and `ceiling` their K, in thousands. Once the class is
    true to the story, the right K comes from our own version, _Poached, fitted to the
    logarithms of the wildebeest counts.
    """
    fields = set(getattr(kind, "__dataclass_fields__", ()))
    if not isinstance(kind, type) or not {"r", "K"} <= fields:
        raise NotYet("The check needs the dataclass itself, with the parameters r and K.")

    def F(year: float, N: float) -> Any:
        """The student's dN/dt, for a herd of N thousand."""
        model = tried(kind(r=0.2, K=2000), "model", shape=())
        return model(year, [N])

    def story() -> Iterator[Fault]:
        given = "With r = 0.2 and K = 2000,"
        # 1976.9 and 1977.1 pin down when the poaching starts.
        for year, N in [(1965, 500), (1976.9, 1200)]:
            claim = f"{given} a herd of {N} in {year} is logistic, with no poachers yet"
            yield gives(claim, F(year, N), 0.2 * N * (1 - N / 2000))
        for year in (1985, 1977.1):
            claim = (
                f"{given} a herd at K in {year} does not grow, and loses 40 thousand a year"
            )
            yield gives(claim, F(year, 2000), -_POACHED)
        claim = f"{given} a herd of 1000 in 1985 gains 100 a year, and loses the same 40"
        yield gives(claim, F(1985, 1000), 100 - _POACHED)

    follows(story())
    herd = _poached(log=True).model
    r, K = herd.r, herd.K
    mistakes = {
        "That is the fit to the plain counts. Pass log=True.": _poached(log=False).model.K,
        "That is where the herd settles while poaching goes on.": (
            # The larger N at which r N (1 - N/K) equals the number poached
            K / 2 * (1 + np.sqrt(1 - 4 * _POACHED / (r * K)))
        ),
        "That is the ceiling of the model without poachers.": (
            _logistic(_LAST_SURVEY).model.K
        ),
        "That is in animals: give it in thousands.": 1000 * K,
    }
    settles(ceiling, K, "my_ceiling", mistakes=mistakes)


@dataclass(frozen=True)
class _Poached(Logistic):
    def __call__(self, t: float, V: Any) -> Any:
        poached = _POACHED if t >= _POACHED_FROM else 0
        return super().__call__(t, V) - poached


@functools.cache
def _poached(log: bool) -> Fit:
    return fit(_Poached(0.15, 2000), load("wildebeest"), log=log)


@functools.cache
def _logistic(year: int, log: bool = True) -> Fit:
    """Fit the logistic to the wildebeest surveys up to and including this year."""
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
    noise = np.random.default_rng(5).normal(size=(4, len(t)))
    table = {
        "A": truth + 8 * noise[0] - np.where(t == 14, 90, 0),
        "B": truth * np.exp(0.07 * noise[1]),
        "C": truth + 10 * noise[2],
        "D": truth + 20 * np.sin(2 * np.pi * t / 8) + 4 * noise[3],
    }
    return pd.DataFrame(table, pd.Index(t, name="Year")).round().clip(lower=1)


@exercise("my_verdicts")
def residuals(answer: Any) -> None:
    """Asks which of the four `surveys` has which fault, as a dict from fault to letter."""
    faults = sorted(fault for fault, _ in _FAULTS.values())
    if not isinstance(answer, Mapping) or sorted(map(str, answer)) != faults:
        raise NotYet(f"my_verdicts should be a dict with the keys {faults}.")
    verdicts = {str(letter).strip().upper(): fault for fault, letter in answer.items()}
    if set(verdicts) != set(_FAULTS):
        raise NotYet('Use each of "A", "B", "C" and "D" once, in quotes.')
    wrong = [letter for letter, (fault, _) in _FAULTS.items() if verdicts[letter] != fault]
    if wrong:
        letter = wrong[0]
        _, question = _FAULTS[letter]
        raise NotYet(
            f"You have {len(_FAULTS) - len(wrong)} of the four. You call {letter} "
            f'"{verdicts[letter]}". Look at its residuals again: {question}'
        )


class _Interval(NamedTuple):
    low: float
    high: float


@functools.cache
def _K_interval(year: int, log: bool = True) -> _Interval:
    """The 95% profile interval for K, from the surveys up to this year."""
    return _Interval(*_logistic(year, log).interval("K"))


@exercise("my_floor and my_year")
def first_known(floor: Any, year: Any) -> None:
    """Asks for the low end of K's interval in 1978, and the survey that first gave it a top.

    K is the wildebeest's ceiling in a logistic fit. The surveys up to 1978 put no upper
    limit on it: the top of its interval is infinite.
    """
    right_floor = _K_interval(1978).low
    mistakes = {}
    # These take several slow fits, so they are found only for a wrong answer.
    # MARGIN is the 1% that `expect` allows.
    if abs(numbers(floor, "my_floor") / right_floor - 1) > MARGIN:
        best = _logistic(1978)
        mistakes = {
            "That is the estimate itself. We want the low end of its interval.": best.model.K,
            "That goes two standard errors down. Use the profile.": (
                best.model.K - 2 * best.stderr["K"]
            ),
            "That leaves out the survey of 1978.": _K_interval(1977).low,
            "That uses surveys from after 1978.": _K_interval(_LAST_SURVEY).low,
            "That is the fit to the plain counts. Pass log=True.": (
                _K_interval(1978, log=False).low
            ),
        }
    expect(floor, right_floor, "my_floor", mistakes=mistakes)

    herd = load("wildebeest")
    said = numbers(year, "my_year")
    years_from_1978 = herd.loc[1978:].index
    right_year = next(last for last in years_from_1978 if _K_interval(last).high < np.inf)
    if said not in herd.index:
        raise NotYet(f"Your floor is right, but there was no survey in {said:g}.")
    if said != right_year:
        why = (
            "still has no upper end"
            if said < right_year
            else "has an upper end, but so has an earlier one"
        )
        raise NotYet(
            f"Your floor is right, but the interval from the surveys to {said:g} {why}."
        )


@functools.cache
def _yield() -> tuple[Fit, tuple[float, float]]:
    """Fit the albacore, with MSY = rK/4 as a parameter in place of r, and profile it."""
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

    study: Any = {
        "observe": lambda stock, t, B: stock.q * B,
        "V0": lambda stock: stock.K,
        "log": True,
    }
    best = fit(Stock(MSY=20, K=250, q=0.3), tuna["Index"], **study)
    return best, best.interval("MSY")


@exercise("my_low and my_high")
def yield_interval(low: Any, high: Any) -> None:
    """Asks for the 95% profile interval of the albacore's maximum sustainable yield."""
    best, ends = _yield()
    rule = best.model.MSY + np.array([-2, 2]) * best.stderr["MSY"]
    expect(
        [low, high],
        ends,
        "my_low, my_high",
        mistakes={"That goes two standard errors each way. Use the profile.": rule},
        otherwise=(
            "On logs, the best fit has lesson 02's MSY. If "
            "yours has, profile the MSY itself."
        ),
        entries=["my_low", "my_high"],
    )
