"""The lifetimes of single components: F is the cdf, S = 1 - F, and f is the density."""

import math
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from ._core import costs, gamma
from ._core.arrays import LOG_INFINITY, Array, expm1, log1p, log_ratio, scaled_log
from ._core.chance import Chance
from ._core.law import Lifetime, Sampler, State
from ._core.moments import Tail
from ._core.parameters import Positive

__all__ = [
    "Exponential",
    "Gamma",
    "InverseLomax",
    "Lindley",
    "LogLogistic",
    "Lognormal",
    "Lomax",
    "Pareto",
    "Weibull",
]


class _ByHazard(Lifetime):
    """A law given by its cumulative hazard H = -log S, which is a standard exponential."""

    @abstractmethod
    def _H_inverse(self, H: Array) -> Array:
        """The time at which the cumulative hazard reaches H."""

    def _quantile(self, failed: Chance) -> Array:
        return self._H_inverse(-failed.log_q)

    def _own_sampler(self) -> Sampler:
        cost = self._quantile_cost()
        return Sampler(lambda rng, n: self._H_inverse(rng.standard_exponential(n)), cost)


@dataclass(frozen=True)
class Exponential(_ByHazard):
    """A constant hazard: the component does not age.

    .. math:: S(x) = e^{-λx}

    Parameters
    ----------
    rate : float
        λ > 0, the hazard. The mean is 1/λ.

    Examples
    --------
    >>> print(Exponential(rate=0.5).hazard([1, 10]))
    [0.5 0.5]
    """

    rate: Positive

    def _at(self, x: Array) -> State:
        log_S = -self.rate * x
        return State(
            failed=~Chance.of_log(log_S),
            logpdf=lambda: math.log(self.rate) + log_S,
            hazard=lambda: np.full_like(x, self.rate),
        )

    def _H_inverse(self, H: Array) -> Array:
        return H / self.rate


@dataclass(frozen=True)
class Weibull(_ByHazard):
    """A hazard that is a power of time.

    .. math:: S(x) = e^{-(x/σ)^α}

    Parameters
    ----------
    shape : float
        α > 0. The hazard falls if α < 1, and rises if α > 1.
    scale : float, default 1
        σ > 0, the time by which 63% have failed.

    Examples
    --------
    >>> print(f"{Weibull(shape=2, scale=10).median():.4f}")
    8.3255
    """

    shape: Positive
    scale: Positive = 1.0

    def _at(self, x: Array) -> State:
        log_z = np.log(x / self.scale)
        log_S = -np.exp(self.shape * log_z)

        def log_hazard(log_z: Array) -> Array:
            return math.log(self.shape / self.scale) + scaled_log(self.shape - 1, log_z)

        return State(
            failed=~Chance.of_log(log_S, deep_log_q=lambda: self.shape * log_z),
            logpdf=lambda: log_hazard(np.minimum(log_z, LOG_INFINITY)) + log_S,
            hazard=lambda: np.exp(log_hazard(log_z)),
        )

    def _H_inverse(self, H: Array) -> Array:
        return self.scale * np.exp(np.log(H) / self.shape)


@dataclass(frozen=True)
class Lomax(_ByHazard):
    """A power tail that starts at 0, with a falling hazard.

    .. math:: S(x) = (1 + x/σ)^{-α}

    Parameters
    ----------
    shape : float
        α > 0. Only the moments of order below α exist.
    scale : float, default 1
        σ > 0. Văduva's θ is 1/σ.

    Examples
    --------
    >>> law = Lomax(shape=1.5)
    >>> print(round(law.mean(), 8), law.var())
    2.0 inf
    """

    shape: Positive
    scale: Positive = 1.0

    def _at(self, x: Array) -> State:
        log_z = log1p(x / self.scale)
        return State(
            failed=~Chance.of_log(-self.shape * log_z),
            logpdf=lambda: math.log(self.shape / self.scale) - (self.shape + 1) * log_z,
            hazard=lambda: self.shape / (self.scale + x),
        )

    def _H_inverse(self, H: Array) -> Array:
        return self.scale * expm1(H / self.shape)

    def _tail(self) -> Tail:
        return Tail.power(self.shape, self.scale)


@dataclass(frozen=True)
class Pareto(_ByHazard):
    """A pure power tail, which starts at σ.

    .. math:: S(x) = (σ/x)^α

    Parameters
    ----------
    shape : float
        α > 0. Only the moments of order below α exist.
    scale : float, default 1
        σ > 0, the least possible lifetime.

    Examples
    --------
    >>> print(Pareto(shape=2, scale=3).sf([1, 6]))
    [1.   0.25]
    """

    shape: Positive
    scale: Positive = 1.0

    def support(self) -> tuple[float, float]:
        return self.scale, math.inf

    def _at(self, x: Array) -> State:
        log_z = log1p((x - self.scale) / self.scale)
        return State(
            failed=~Chance.of_log(-self.shape * log_z),
            logpdf=lambda: math.log(self.shape / self.scale) - (self.shape + 1) * log_z,
            hazard=lambda: self.shape / x,
        )

    def _H_inverse(self, H: Array) -> Array:
        return self.scale * np.exp(H / self.shape)

    def _tail(self) -> Tail:
        return Tail.power(self.shape, self.scale)


@dataclass(frozen=True)
class InverseLomax(Lifetime):
    """The reciprocal of a Lomax lifetime.

    .. math:: F(x) = (x/(x + σ))^α

    Parameters
    ----------
    shape : float
        α > 0. Whatever it is, S falls like 1/x, so the mean is infinite.
    scale : float, default 1
        σ > 0, the median if α = 1.

    Examples
    --------
    >>> law = InverseLomax(shape=2)
    >>> print(law.cdf(1), law.mean())
    0.25 inf
    """

    shape: Positive
    scale: Positive = 1.0

    def _at(self, x: Array) -> State:
        log_share = -log1p(self.scale / np.abs(x))  # abs turns -0.0 into 0.0
        failed = Chance.of_log(self.shape * log_share)

        def logpdf() -> Array:
            rising = scaled_log(self.shape - 1, log_share)
            return math.log(self.shape / self.scale) + rising - 2 * log1p(x / self.scale)

        def hazard() -> Array:
            return np.where(np.isinf(x), 0, np.exp(logpdf() - failed.log_q))

        return State(failed, logpdf, hazard)

    def _quantile(self, failed: Chance) -> Array:
        return self.scale / expm1(failed.log_p / -self.shape)

    def _tail(self) -> Tail:
        return Tail.power(1, self.scale)


@dataclass(frozen=True)
class Lindley(_ByHazard):
    """A rising hazard, from a mixture of an exponential and a gamma of shape 2.

    .. math:: S(x) = (1 + θx/(1 + θ)) e^{-θx}

    Parameters
    ----------
    rate : float
        θ > 0. It sets the shape too: a law that is Lindley in hours is not Lindley in days.

    Examples
    --------
    >>> print(f"{Lindley(rate=2).mean():.6f}")
    0.666667
    """

    rate: Positive
    _SERIES_BELOW, _SERIES_TERMS = 0.1, 18  # below 0.1 each term adds a digit, and H needs 16
    _LARGEST_T = 1e308  # stands for t = inf, where H would be inf - inf

    def _at(self, x: Array) -> State:
        rate = self.rate
        H = self._H(np.minimum(x * (rate / (1 + rate)), self._LARGEST_T))
        return State(
            failed=~Chance.of_log(-H),
            logpdf=lambda: 2 * math.log(rate) - math.log1p(rate) + np.log(1 + x) - rate * x,
            hazard=lambda: rate / (1 + 1 / (rate * (1 + x))),
        )

    def _H(self, t: Array) -> Array:
        """H = θt + t - log(1 + t), at t = θx/(1 + θ)."""
        H = (1 + self.rate) * t - log1p(t)
        if self.rate < self._SERIES_BELOW:  # the two terms cancel for small t: use Taylor's series
            small = np.flatnonzero(t < self._SERIES_BELOW)
            series = [0, self.rate, *((-1) ** j / j for j in range(2, self._SERIES_TERMS))]
            H[small] = np.polynomial.polynomial.polyval(t[small], series)
        return H

    def _H_inverse(self, H: Array) -> Array:
        rate = self.rate
        # With t - log(1 + t) ≈ t²/(2 + 1.2t) the equation is a quadratic. Start from its root.
        b = rate - 0.6 * H
        t = 2 * H / (b + np.sqrt(b * b + (2 + 2.4 * rate) * H))
        for _ in range(2):  # two steps of Halley's method take that to 15 digits
            miss, slope = self._H(t) - H, rate + (1 + rate) * t  # slope × (1 + t)
            t -= miss * (1 + t) / (slope - miss / (2 * slope))
        return t * ((1 + rate) / rate)

    def _quantile_cost(self) -> float:
        return costs.LINDLEY_QUANTILE


@dataclass(frozen=True)
class Lognormal(Lifetime):
    r"""A lifetime whose logarithm is normal, as SciPy's `lognorm`. Φ is the standard normal cdf.

    .. math:: F(x) = Φ(\log(x/σ)/α)

    Parameters
    ----------
    shape : float
        α > 0, the standard deviation of log X. The hazard rises to a peak, and falls back to 0.
    scale : float, default 1
        σ > 0, the median.

    Examples
    --------
    >>> print(f"{Lognormal(shape=1, scale=10).mean():.4f}")
    16.4872
    """

    shape: Positive
    scale: Positive = 1.0

    def _at(self, x: Array) -> State:
        z = log_ratio(x, self.scale) / self.shape
        failed = Chance.of_symmetric(z, special.ndtr, special.log_ndtr)

        def logpdf() -> Array:
            constant = math.log(self.shape * math.sqrt(2 * math.pi)) + math.log(self.scale)
            return -z * (z / 2 + self.shape) - constant

        def hazard() -> Array:  # erfcx is the normal tail without its factor exp(-z²/2)
            late = math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2)) / self.shape / x
            return np.select([z < 0, z < np.inf], [np.exp(logpdf()) / failed.q, late], 0)

        return State(failed, logpdf, hazard)

    def _quantile(self, failed: Chance) -> Array:
        z = np.copysign(special.ndtri(np.minimum(failed.p, failed.q)), failed.p - failed.q)
        return self.scale * np.exp(self.shape * z)

    def _quantile_cost(self) -> float:
        return costs.LOGNORMAL_QUANTILE

    def _own_sampler(self) -> Sampler:
        def draw(rng: np.random.Generator, n: int) -> Array:
            return self.scale * np.exp(self.shape * rng.standard_normal(n))

        return Sampler(draw, costs.LOGNORMAL_DRAW)


@dataclass(frozen=True)
class Gamma(Lifetime):
    """The wait for α shocks that come at random.

    .. math:: f(x) = x^{α - 1} e^{-x/σ} / (σ^α Γ(α))

    Parameters
    ----------
    shape : float
        α > 0, which need not be whole. The hazard tends to 1/σ, from below if α > 1.
    scale : float, default 1
        σ > 0, the mean time between shocks.

    Examples
    --------
    >>> print(Gamma(shape=2).hazard([1, 999]).round(12))  # x/(1 + x)
    [0.5   0.999]
    """

    shape: Positive
    scale: Positive = 1.0

    def _at(self, x: Array) -> State:
        point = self.shape, x / self.scale, log_ratio(x, self.scale)
        failed = Chance.later(lambda: gamma.failed(*point))
        return State(
            failed,
            logpdf=lambda: gamma.log_density(*point) - math.log(self.scale),
            hazard=lambda: np.exp(gamma.log_hazard(*point, failed) - math.log(self.scale)),
        )

    def _quantile(self, failed: Chance) -> Array:
        return self.scale * gamma.quantile(self.shape, failed)

    def _quantile_cost(self) -> float:
        return costs.GAMMA_QUANTILE

    def _own_sampler(self) -> Sampler:
        return Sampler(lambda rng, n: rng.gamma(self.shape, self.scale, n), costs.GAMMA_DRAW)


@dataclass(frozen=True)
class LogLogistic(Lifetime):
    """Odds of failure F/S that are a power of time, as SciPy's `fisk`.

    .. math:: S(x) = 1/(1 + (x/σ)^α)

    Parameters
    ----------
    shape : float
        α > 0. Only the moments of order below α exist.
    scale : float, default 1
        σ > 0, the median.

    Examples
    --------
    >>> print(LogLogistic(shape=2, scale=10).cdf([10, 30]).round(12))
    [0.5 0.9]
    """

    shape: Positive
    scale: Positive = 1.0

    def _at(self, x: Array) -> State:
        log_z = log_ratio(x, self.scale)
        failed = Chance.of_symmetric(self.shape * log_z, special.expit, special.log_expit)

        def log_hazard() -> Array:  # shape F/x, in the form that has a limit at 0, and at inf
            power = np.where(log_z < 0, scaled_log(self.shape - 1, log_z), -log_z)
            nearly_one = np.maximum(failed.p, failed.q)
            return math.log(self.shape) - math.log(self.scale) + power + np.log(nearly_one)

        return State(failed, lambda: log_hazard() + failed.log_q, lambda: np.exp(log_hazard()))

    def _quantile(self, failed: Chance) -> Array:
        return self.scale * np.exp((np.log(failed.p) - np.log(failed.q)) / self.shape)

    def _tail(self) -> Tail:
        return Tail.power(self.shape, self.scale)
