"""The lifetimes of single components."""

import math
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from ._core import gamma
from ._core.arrays import Array, expm1, log1p, log_ratio, scaled_log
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
    r"""Constant hazard: :math:`S(x) = e^{-\text{rate}\,x}`.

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
    r"""Power-law hazard: :math:`S(x) = e^{-(x/\text{scale})^\text{shape}}`.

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
            logpdf=lambda: log_hazard(np.minimum(log_z, 710)) + log_S,  # never inf - inf
            hazard=lambda: np.exp(log_hazard(log_z)),
        )

    def _H_inverse(self, H: Array) -> Array:
        return self.scale * np.exp(np.log(H) / self.shape)


@dataclass(frozen=True)
class Lomax(_ByHazard):
    r"""A power tail that starts at 0: :math:`S(x) = (1 + x/\text{scale})^{-\text{shape}}`.

    Moments exist below order `shape`. Văduva's θ is 1/scale.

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
    r"""A pure power tail: :math:`S(x) = (\text{scale}/x)^\text{shape}` for x ≥ scale.

    Moments exist below order `shape`.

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
    r"""The reciprocal of a Lomax: :math:`F(x) = (x/(x + \text{scale}))^\text{shape}`.

    Its tail falls like 1/x whatever the shape, so the mean is infinite.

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
    r"""Rising hazard: :math:`S(x) = (1 + \theta x/(1 + \theta))\,e^{-\theta x}`, θ = rate.

    It mixes an exponential with a gamma of shape 2. It has no scale parameter: a Lindley
    lifetime in hours is not a Lindley lifetime in days.

    Examples
    --------
    >>> print(f"{Lindley(rate=2).mean():.6f}")
    0.666667
    """

    rate: Positive

    def _at(self, x: Array) -> State:
        rate = self.rate
        H = self._cumulative(np.minimum(x * (rate / (1 + rate)), 1e308))
        return State(
            failed=~Chance.of_log(-H),
            logpdf=lambda: 2 * math.log(rate) - math.log1p(rate) + np.log(1 + x) - rate * x,
            hazard=lambda: rate / (1 + 1 / (rate * (1 + x))),
        )

    def _cumulative(self, t: Array) -> Array:
        """H = θt + t - log(1 + t), at t = θx/(1 + θ)."""
        H = (1 + self.rate) * t - log1p(t)
        if self.rate < 0.1:  # the two terms cancel for small t: use the series there
            small = np.flatnonzero(t < 0.1)
            series = [0, self.rate, *((-1) ** j / j for j in range(2, 18))]
            H[small] = np.polynomial.polynomial.polyval(t[small], series)
        return H

    def _H_inverse(self, H: Array) -> Array:
        rate = self.rate
        # With t - log(1 + t) ≈ t²/(2 + 1.2t) the equation is a quadratic. Start from its root.
        b = rate - 0.6 * H
        t = 2 * H / (b + np.sqrt(b * b + (2 + 2.4 * rate) * H))
        for _ in range(2):  # two steps of Halley's method take that to 15 digits
            miss, slope = self._cumulative(t) - H, rate + (1 + rate) * t  # slope × (1 + t)
            t -= miss * (1 + t) / (slope - miss / (2 * slope))
        return t * ((1 + rate) / rate)

    def _quantile_cost(self) -> float:
        return 45


@dataclass(frozen=True)
class Lognormal(Lifetime):
    r"""A normal logarithm: :math:`F(x) = \Phi(\log(x/\text{scale})/\text{shape})`.

    `scale` is the median, and `shape` the standard deviation of log X, as in SciPy's `lognorm`.
    The hazard rises from 0 to a peak and falls back to 0.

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
        return 40

    def _own_sampler(self) -> Sampler:
        return Sampler(lambda rng, n: self.scale * np.exp(self.shape * rng.standard_normal(n)), 20)


@dataclass(frozen=True)
class Gamma(Lifetime):
    r"""The wait for `shape` shocks: :math:`f(x) \propto x^{\text{shape}-1} e^{-x/\text{scale}}`.

    `shape` need not be a whole number. The hazard tends to 1/scale, from below if shape > 1.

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
        return 800

    def _own_sampler(self) -> Sampler:
        return Sampler(lambda rng, n: rng.gamma(self.shape, self.scale, n), 30)


@dataclass(frozen=True)
class LogLogistic(Lifetime):
    r"""Power-law odds of failure: :math:`F(x)/S(x) = (x/\text{scale})^\text{shape}`.

    It is SciPy's `fisk`. `scale` is the median, and moments exist below order `shape`.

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
