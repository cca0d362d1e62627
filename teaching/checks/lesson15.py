"""Checks for lesson 15: your own data. None depends on the file that the student chose."""

import functools
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from coursework.fitting import Fit, fit
from coursework.models import Logistic, PredatorPrey
from coursework.reading.course_data import load

from ..tutor import MARGIN, NotYet, described, exercise, expect, expect_function, numbers
from ..tutor.fits import expect_counts, fit_of, shortfall
from ..tutor.stories import Fault, follows, gives, settles, tried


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


# The rest are for copies of the first release's lesson.


@exercise("growth_rates", "np.diff(np.log(N)), np.diff(t)")
def growth_rates(answer: Callable[..., Any]) -> None:
    expect_function(
        answer,
        lambda t, N: np.diff(np.log(N)) / np.diff(t),
        "growth_rates",
        "t N",
        [
            (np.array([0.0, 2, 7]), np.array([10.0, 20, 40])),
            (np.array([1990.0, 1991, 1994, 1996]), np.array([50.0, 80, 60, 65])),
        ],
        {
            "Divide each change by the time that it took.": lambda t, N: np.diff(np.log(N)),
            "The gaps are not all alike.": lambda t, N: np.diff(np.log(N)) / (t[1] - t[0]),
            "That is the growth of the whole herd: take logarithms first.": lambda t, N: (
                np.diff(N) / np.diff(t)
            ),
            "A fractional rise ignores compounding: use logarithms.": lambda t, N: (
                np.diff(N) / N[:-1] / np.diff(t)
            ),
        },
    )


@exercise("ThetaLogistic", "1 - (V/self.K)**self.theta")
def theta_logistic(answer: Any) -> None:
    names = set(getattr(answer, "__dataclass_fields__", ()))
    if not (isinstance(answer, type) and names):
        raise NotYet("The check needs the class itself, with @dataclass above it.")
    if missing := sorted({"r", "K", "theta"} - names):
        raise NotYet(f"To be fitted, {missing[0]} needs a line `{missing[0]}: float`.")
    expect_function(
        lambda N, r, K, theta: answer(r=r, K=K, theta=theta)(0, np.array([N])),
        lambda N, r, K, theta: r * N * (1 - (N / K) ** theta),
        "model",
        "N r K theta",
        [(50.0, 0.2, 100.0, 2.0), (30.0, 0.5, 40.0, 5.0), (10.0, 1.0, 80.0, 0.5)],
        {
            "Raise only N/K to the power.": lambda N, r, K, h: r * N * (1 - N / K) ** h,
            "That is the rate per head: multiply by N.": lambda N, r, K, h: (
                r * (1 - (N / K) ** h)
            ),
            "That is the plain logistic: theta has no effect.": lambda N, r, K, h: (
                r * N * (1 - N / K)
            ),
        },
    )


@exercise("my_fit")
def in_1978(answer: Any) -> str:
    best = fit_of(answer, Logistic)
    known = load("wildebeest").loc[:1978].set_axis(["N"], axis=1)
    expect_counts(best, known, "the wildebeest surveys")
    if not best.log:
        raise NotYet("Fit the logarithms, with log=True, as we did for the whole series.")
    if "K" not in best.stderr:
        raise NotYet("Leave K free: it is what the warden wants to know.")
    if why := shortfall(best, Logistic(0.1, 2000)):
        raise NotYet(why)
    return f"K = {best.model.K:,.0f}, with a standard error of {best.stderr['K']:,.0f}."


def mystery() -> Any:
    """A predator and its prey, without their names."""
    return load("hare_lynx_1900").iloc[:, ::-1].set_axis(["Series 1", "Series 2"], axis=1)


@exercise("my_fit")
def two_species(answer: Any) -> str:
    best = fit_of(answer, PredatorPrey)
    counts = load("hare_lynx_1900").set_axis(["prey", "predator"], axis=1)
    counts.index += (
        best.counts.index[0] - 1900 if best.t0 < 100 else 0
    )  # years from any origin
    expect_counts(best, counts, "the mystery table")
    if why := shortfall(best, PredatorPrey(0.5, 0.02, 0.02, 0.8)):
        raise NotYet(f"You have the roles right. {why}")
    return "They are lesson 05's lynx and hares, with the lynx first."
