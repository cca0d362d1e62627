"""How counts scatter about a model. Each kind turns its likelihood into a sum of squares."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import betaln, gammaln, xlogy

from .._support import Array

_LARGEST_K = 1e7  # a negative binomial with this dispersion is as good as Poisson
_SMALLEST_K = 1e-3
_LEAST_GAIN = 1e-4  # in ln L, for a dispersion to be preferred to Poisson errors


@dataclass(frozen=True)
class Normal:
    """Errors of one unknown size, on the counts or on their logarithms."""

    log: bool = False
    name = "normal"
    estimated = 1  # how many numbers describe the scatter

    def misses(self, counts: Array, expected: Array) -> Array:
        return np.log(counts / expected) if self.log else counts - expected

    def loglik(self, counts: Array, expected: Array, weights: Array) -> float:
        """The log-likelihood, at the variance that makes it greatest, which is SSE / n.

        It is that of the counts themselves, so that fits with and without logarithms or
        weights can be compared. The Jacobian of each change of scale sees to that.
        """
        # No fit is closer than the solver's own error, and an SSE of 0 has no logarithm.
        squared_sizes = 1 if self.log else counts**2
        least_sse = np.sum(weights * squared_sizes) * 1e-18 + 1e-300
        sse = max(np.sum(weights * self.misses(counts, expected) ** 2), least_sse)
        log_jacobian = np.log(weights).sum() / 2
        if self.log:
            log_jacobian -= np.log(counts).sum()
        n = len(counts)
        return float(log_jacobian - n / 2 * (np.log(2 * np.pi * sse / n) + 1))

    def tuned(self, counts: Array, expected: Array) -> "Noise":
        """Return the scatter of this kind that best suits these misses."""
        return self


@dataclass(frozen=True)
class Poisson:
    """Whole counts, whose variance is their mean. Misses are deviance residuals."""

    log = False
    name = "poisson"
    estimated = 0

    def variance(self, expected: Array) -> Array:
        return expected

    def half_deviance(self, y: Array, mu: Array) -> Array:
        """How much lower ln L is for a count y with mean mu, than with mean y."""
        return xlogy(y, y / mu) - (y - mu)

    def misses(self, counts: Array, expected: Array) -> Array:
        """Deviance residuals: to minimise their sum of squares is to maximise ln L.

        Very near the mean the deviance is lost in round-off, so the Pearson residual, which
        it tends to there, stands in for it.
        """
        gap = counts - expected
        deviance = 2 * np.maximum(self.half_deviance(counts, expected), 0)
        pearson = gap / np.sqrt(self.variance(expected))
        very_near = np.abs(gap) < 1e-4 * expected
        return np.where(very_near, pearson, np.sign(gap) * np.sqrt(deviance))

    def loglik(self, counts: Array, expected: Array, weights: Any = None) -> float:
        return float(np.sum(xlogy(counts, expected) - expected - gammaln(counts + 1)))

    def tuned(self, counts: Array, expected: Array) -> "Noise":
        return self


@dataclass(frozen=True)
class NegativeBinomial(Poisson):
    """Whole counts, with a variance of mean + mean^2 / k."""

    k: float = _LARGEST_K
    name = "negative binomial"
    estimated = 1

    @property
    def dispersion(self) -> float:
        """k as it is reported: inf if the counts scatter no more than Poisson ones."""
        return self.k if self.k < _LARGEST_K else np.inf

    def variance(self, expected: Array) -> Array:
        return expected + expected**2 / self.k

    def half_deviance(self, y: Array, mu: Array) -> Array:
        k = self.k
        return xlogy(y, y / mu) - (y + k) * (np.log1p(y / k) - np.log1p(mu / k))

    def loglik(self, counts: Array, expected: Array, weights: Any = None) -> float:
        y, mu, k = counts, expected, self.k
        log_binomial = -betaln(k, y + 1) - np.log(k + y)  # ln C(y + k - 1, y)
        return float(np.sum(log_binomial - k * np.log1p(mu / k) - y * np.log1p(k / mu)))

    def tuned(self, counts: Array, expected: Array) -> "Noise":
        """Find the maximum-likelihood k, with the expected counts held as they are."""

        def cost(log_k: float) -> float:
            return -replace(self, k=np.exp(log_k)).loglik(counts, expected)

        found = minimize_scalar(cost, bounds=(np.log(_SMALLEST_K), np.log(_LARGEST_K)))
        overdispersed = found.fun < cost(np.log(_LARGEST_K)) - _LEAST_GAIN
        return replace(self, k=float(np.exp(found.x)) if overdispersed else _LARGEST_K)


Noise = Normal | Poisson


def noise_of(errors: str, log: bool, weighted: bool) -> Noise:
    """Choose the kind that `fit` was asked for."""
    name = str(errors).lower().replace("-", " ").replace("_", " ")
    if name == Normal.name:
        return Normal(bool(log))
    for kind in (Poisson, NegativeBinomial):
        if name == kind.name:
            if log or weighted:
                raise ValueError(
                    f"errors={errors!r} already says how much each count should scatter, so "
                    f"leave out {'log=True' if log else 'weights='}."
                )
            return kind()
    raise ValueError(
        f'errors must be "normal", "poisson" or "negative binomial", but it is {errors!r}. '
        "For errors in proportion to the counts, pass log=True."
    )
