"""Laws for the number N ≥ 1 of components, each with its generating function G(s) = E s**N.

In the code s is `each.p`, and u = 1 - s is `each.q`. `Count` says what each hook must return.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from ._core import costs
from ._core.arrays import LOG_LIMIT, SAFE_TO_SUBTRACT, Array, expm1, log1p, scaled_log
from ._core.chance import Chance
from ._core.count import Count
from ._core.gamma import SCIPY_TAIL_LIMIT
from ._core.masses import log_binomial, log_poisson
from ._core.parameters import Fraction, FractionOrOne, NonNegative, Positive, Range, Whole
from ._core.sampling import GuideTable, least_of

__all__ = [
    "Fixed",
    "Geometric",
    "Logarithmic",
    "Pascal",
    "TruncatedBinomial",
    "TruncatedNegativeBinomial",
    "TruncatedPoisson",
    "Zipf",
]


class _ZeroTruncated(Count):
    """A familiar count, called the parent, given that it is not zero.

    Let K(s) be the logarithm of the parent's generating function. As s goes from 0 to 1, K rises
    by `total`, from log P(0) to 0. At s it has risen by `rise`, and lies `fall` below its top. So
    G = exp(-fall) (1 - exp(-rise))/(1 - exp(-total)) and
    1 - G = (1 - exp(-fall))/(1 - exp(-total)), and neither formula loses digits.
    """

    @abstractmethod
    def _parent_logpmf(self, j: Array) -> Array:
        """log P(N = j) before truncation."""

    @abstractmethod
    def _parent_tail(self, j: Array, upper: bool) -> Array:
        """P(N ≤ j), or the upper tail P(N > j), before truncation."""

    @property
    @abstractmethod
    def _total(self) -> float: ...

    @abstractmethod
    def _rise(self, each: Chance) -> Array: ...

    @abstractmethod
    def _fall(self, each: Chance) -> Array: ...

    @abstractmethod
    def _s_from(self, rise: Array) -> Array: ...  # the inverse of `_rise`

    @abstractmethod
    def _u_from(self, fall: Array) -> Array: ...  # the inverse of `_fall`

    @abstractmethod
    def _tilted_mean(self, each: Chance) -> Array:
        """s K'(s): the parent's mean when j has the extra weight s**j."""

    @abstractmethod
    def _draw_others(self, rng: np.random.Generator, mean: Array) -> Array:
        """N - 1, given the greatest of N uniform numbers, from its mean."""

    @property
    def _pair_ratio(self) -> float:
        """E N(N - 1)/(E N)² before truncation."""
        return 1

    @property
    def _dispersion(self) -> float:
        """Variance over mean before truncation."""
        return 1

    @property
    def _nonzero(self) -> float:  # the chance that the parent is not zero
        return -math.expm1(-self._total)

    @cached_property
    def _parent_mean(self) -> float:
        return float(self._tilted_mean(Chance.of(np.ones(1)))[0])

    def _G(self, each: Chance) -> Chance:
        fall = self._fall(each)
        return self._G_with_logs(
            each,
            lambda: np.exp(-fall) * expm1(-self._rise(each)) / -self._nonzero,
            lambda: expm1(-fall) / -self._nonzero,
        )

    def _G_inverse(self, all_: Chance) -> Chance:
        total, nonzero = self._total, self._nonzero

        def rise() -> Array:
            if total > LOG_LIMIT:  # exp(total) overflows
                return np.logaddexp(0, all_.log_p + total)
            return log1p(all_.p * math.expm1(total))

        def fall() -> Array:
            return log1p(all_.q / (all_.p + math.exp(-total) / nonzero))

        return Chance.of_pair(lambda: self._s_from(rise()), lambda: self._u_from(fall()))

    def _log_G_prime(self, each: Chance) -> Array:
        return math.log(self.mean()) - self._pair_ratio * self._fall(each)

    def _G_elasticity(self, each: Chance) -> Array:
        return self._tilted_mean(each) / -expm1(-self._rise(each))

    def _G_prime_elasticity(self, each: Chance) -> Array:
        return self._pair_ratio * self._tilted_mean(each)

    def _draw(self, rng: np.random.Generator, n: int) -> Array:
        # Draw the greatest of N uniforms, then the number below it. No zero is ever rejected.
        greatest = self._G_inverse(Chance.of(rng.random(n)))
        return 1 + self._draw_others(rng, self._G_prime_elasticity(greatest))

    def _logpmf(self, j: Array) -> Array:
        return self._parent_logpmf(j) - math.log(self._nonzero)

    def _pmf(self, j: Array) -> Array:
        return np.exp(np.minimum(self._logpmf(j), 0))

    def _sf(self, j: Array) -> Array:
        return self._parent_tail(j, upper=True) / self._nonzero

    def _cdf(self, j: Array) -> Array:
        if self._nonzero < 0.5:  # the parent is mostly zero, so taking P(0) away would cancel
            return 1 - self._sf(j)
        return (self._parent_tail(j, upper=False) - math.exp(-self._total)) / self._nonzero

    def mean(self) -> float:
        return self._parent_mean / self._nonzero

    def var(self) -> float:
        mean = self.mean()
        return _variance(self, mean * (self._dispersion - mean * math.exp(-self._total)))


def _variance(count: Count, by_formula: float) -> float:
    """The formulas cancel when N is nearly always 1; there, the series is short."""
    nearly_always, terms = 0.99, 50  # two digits cancel there, and the terms shrink 50-fold each
    if count.pmf(1) < nearly_always:
        return float(by_formula)
    extra = np.arange(1, terms)
    weights = count.pmf(1 + extra)
    return float(weights @ extra**2 - (weights @ extra) ** 2)


@dataclass(frozen=True)
class TruncatedPoisson(_ZeroTruncated):
    """A Poisson count, given that it is not zero.

    .. math:: P(N = j) = λ^j / (j! (e^λ - 1))
    .. math:: G(s) = (e^{λs} - 1) / (e^λ - 1)

    Parameters
    ----------
    lam : float
        λ > 0, the mean before the zeros are removed.

    Examples
    --------
    >>> print(f"{TruncatedPoisson(lam=3).mean():.4f}")
    3.1572
    """

    lam: Positive
    _LARGE_MEAN = 1e4  # beyond it, SciPy's upper tail loses digits long before it underflows

    def _parent_logpmf(self, j: Array) -> Array:
        return log_poisson(j, self.lam)

    def _parent_tail(self, j: Array, upper: bool) -> Array:
        tail = (special.gammainc if upper else special.gammaincc)(j + 1, self.lam)
        if upper and self.lam > self._LARGE_MEAN:
            return self._sum_where_small(tail, j, below=SCIPY_TAIL_LIMIT)
        return tail

    @property
    def _total(self) -> float:
        return self.lam

    def _rise(self, each: Chance) -> Array:
        return self.lam * each.p

    def _fall(self, each: Chance) -> Array:
        return self.lam * each.q

    def _s_from(self, rise: Array) -> Array:
        return rise / self.lam

    def _u_from(self, fall: Array) -> Array:
        return fall / self.lam

    def _tilted_mean(self, each: Chance) -> Array:
        return self.lam * each.p

    def _draw_others(self, rng: np.random.Generator, mean: Array) -> Array:
        return rng.poisson(mean)


@dataclass(frozen=True)
class TruncatedBinomial(_ZeroTruncated):
    """A binomial count, given that it is not zero. C is the binomial coefficient.

    .. math:: P(N = j) = C(n, j) p^j (1 - p)^{n - j} / (1 - (1 - p)^n)
    .. math:: G(s) = ((1 - p + ps)^n - (1 - p)^n) / (1 - (1 - p)^n)

    Parameters
    ----------
    n : int
        The number of trials, n ≥ 1.
    p : float
        The probability of success in each, 0 < p < 1.

    Examples
    --------
    >>> print(TruncatedBinomial(n=2, p=0.5).pmf([1, 2]).round(4))
    [0.6667 0.3333]
    """

    n: Whole
    p: Fraction

    def support(self) -> tuple[int, float]:
        return 1, self.n

    def _parent_logpmf(self, j: Array) -> Array:
        return log_binomial(j, self.n - j, self.p)

    def _parent_tail(self, j: Array, upper: bool) -> Array:
        return (special.betainc if upper else special.betaincc)(j + 1, self.n - j, self.p)

    @property
    def _total(self) -> float:
        return -self.n * math.log1p(-self.p)

    @property
    def _pair_ratio(self) -> float:
        return 1 - 1 / self.n

    @property
    def _dispersion(self) -> float:
        return 1 - self.p

    def _rise(self, each: Chance) -> Array:
        return self.n * log1p(each.p * (self.p / (1 - self.p)))

    def _fall(self, each: Chance) -> Array:
        if self.p < SAFE_TO_SUBTRACT:  # 1 - pu cannot cancel, and s need not be computed
            return -self.n * log1p(-self.p * each.q)
        return self.n * log1p(each.q / (each.p + (1 - self.p) / self.p))

    def _s_from(self, rise: Array) -> Array:
        return expm1(rise / self.n) * ((1 - self.p) / self.p)

    def _u_from(self, fall: Array) -> Array:
        return expm1(fall / -self.n) / -self.p

    def _tilted_mean(self, each: Chance) -> Array:
        return self.n * each.p / (each.p + (1 - self.p) / self.p)

    def _draw_others(self, rng: np.random.Generator, mean: Array) -> Array:
        return rng.binomial(self.n - 1, np.minimum(mean / max(self.n - 1, 1), 1))


@dataclass(frozen=True)
class TruncatedNegativeBinomial(_ZeroTruncated):
    """A negative binomial count, given that it is not zero. C is the binomial coefficient.

    .. math:: P(N = j) = C(j + k - 1, j) θ^j / ((1 - θ)^{-k} - 1)
    .. math:: G(s) = ((1 - θs)^{-k} - 1) / ((1 - θ)^{-k} - 1)

    Parameters
    ----------
    k : float
        The number of successes to wait for, k > 0. It need not be whole.
    theta : float
        The probability of a failure, 0 < θ < 1. N counts the failures.

    Examples
    --------
    >>> print(f"{TruncatedNegativeBinomial(k=2, theta=0.5).pmf(1):.4f}")
    0.3333
    """

    k: Positive
    theta: Fraction

    def _parent_logpmf(self, j: Array) -> Array:
        return log_binomial(j, self.k, self.theta) + math.log(self.k) - np.log(j + self.k)

    def _parent_tail(self, j: Array, upper: bool) -> Array:
        return (special.betainc if upper else special.betaincc)(j + 1, self.k, self.theta)

    @property
    def _total(self) -> float:
        return -self.k * math.log1p(-self.theta)

    @property
    def _pair_ratio(self) -> float:
        return 1 + 1 / self.k

    @property
    def _dispersion(self) -> float:
        return 1 / (1 - self.theta)

    def _odds(self, each: Chance) -> Array:
        """θs/(1 - θs)."""
        return each.p / (each.q + (1 - self.theta) / self.theta)

    def _rise(self, each: Chance) -> Array:
        if self.theta < SAFE_TO_SUBTRACT:  # 1 - θs cannot cancel, and u need not be computed
            return -self.k * log1p(-self.theta * each.p)
        return self.k * log1p(self._odds(each))

    def _fall(self, each: Chance) -> Array:
        return self.k * log1p(each.q * (self.theta / (1 - self.theta)))

    def _s_from(self, rise: Array) -> Array:
        return expm1(rise / -self.k) / -self.theta

    def _u_from(self, fall: Array) -> Array:
        return expm1(fall / self.k) * ((1 - self.theta) / self.theta)

    def _tilted_mean(self, each: Chance) -> Array:
        return self.k * self._odds(each)

    def _draw_others(self, rng: np.random.Generator, mean: Array) -> Array:
        return rng.poisson(rng.gamma(self.k + 1, mean / (self.k + 1)))


@dataclass(frozen=True)
class Logarithmic(Count):
    r"""The logarithmic series count, also called Kemp's.

    .. math:: P(N = j) = -θ^j / (j \log(1 - θ))
    .. math:: G(s) = \log(1 - θs) / \log(1 - θ)

    Parameters
    ----------
    theta : float
        0 < θ < 1. N is nearly always 1 for a small θ, and its tail lengthens as θ nears 1.

    Examples
    --------
    >>> print(f"{Logarithmic(theta=0.5).mean():.4f}")
    1.4427
    """

    theta: Fraction

    @cached_property
    def _negative_binomial(self) -> TruncatedNegativeBinomial:
        """The count whose K has the shape of this G: G = rise/total, and 1 - G = fall/total."""
        return TruncatedNegativeBinomial(1, self.theta)

    def _G(self, each: Chance) -> Chance:
        other = self._negative_binomial
        return self._G_with_logs(
            each, lambda: other._rise(each) / other._total, lambda: other._fall(each) / other._total
        )

    def _G_inverse(self, all_: Chance) -> Chance:
        other = self._negative_binomial
        return Chance.of_pair(
            lambda: other._s_from(all_.p * other._total),
            lambda: other._u_from(all_.q * other._total),
        )

    def _log_G_prime(self, each: Chance) -> Array:
        theta = self.theta  # 1 - θs cancels only for θ near 1; else u need not be computed
        gap = 1 - theta * each.p if theta < SAFE_TO_SUBTRACT else 1 - theta + theta * each.q
        return math.log(theta / self._negative_binomial._total) - np.log(gap)

    def _G_elasticity(self, each: Chance) -> Array:
        return self._G_prime_elasticity(each) / self._negative_binomial._rise(each)

    def _G_prime_elasticity(self, each: Chance) -> Array:
        return self._negative_binomial._odds(each)

    def _draw(self, rng: np.random.Generator, n: int) -> Array:
        return rng.logseries(self.theta, n)

    def _pmf(self, j: Array) -> Array:
        return self.theta**j / (j * self._negative_binomial._total)

    def _logpmf(self, j: Array) -> Array:
        return j * math.log(self.theta) - np.log(j) - math.log(self._negative_binomial._total)

    def _sf(self, j: Array) -> Array:
        vanishing_k = 1e-30  # this law is the limit as k → 0, and the error is of the order of k
        return TruncatedNegativeBinomial(vanishing_k, self.theta)._sf(j)

    def _cdf(self, j: Array) -> Array:
        return 1 - self._sf(j)

    def mean(self) -> float:
        return self.theta / (1 - self.theta) / self._negative_binomial._total

    def var(self) -> float:
        return _variance(self, self.mean() * (1 / (1 - self.theta) - self.mean()))


@dataclass(frozen=True)
class Geometric(Count):
    """The number of trials up to and including the first success.

    .. math:: P(N = j) = p (1 - p)^{j - 1}
    .. math:: G(s) = ps / (1 - (1 - p) s)

    Parameters
    ----------
    p : float
        The probability of success in each trial, 0 < p ≤ 1. The mean is 1/p.

    Examples
    --------
    >>> print(Geometric(p=0.5).cdf([1, 2, 3]))
    [0.5   0.75  0.875]
    """

    p: FractionOrOne
    _table = None  # inverting this G is quicker than drawing N

    def _divisor(self, each: Chance) -> Array:
        """1 - (1 - p)s."""
        return self.p + (1 - self.p) * each.q

    def _G(self, each: Chance) -> Chance:
        divisor = self._divisor(each)
        return self._G_with_logs(each, lambda: self.p * each.p / divisor, lambda: each.q / divisor)

    def _G_inverse(self, all_: Chance) -> Chance:
        rest = self.p * all_.q
        return Chance.of_pair(lambda: all_.p / (all_.p + rest), lambda: rest / (all_.p + rest))

    def _log_G_prime(self, each: Chance) -> Array:
        return math.log(self.p) - 2 * np.log(self._divisor(each))

    def _G_elasticity(self, each: Chance) -> Array:
        return 1 / self._divisor(each)

    def _G_prime_elasticity(self, each: Chance) -> Array:
        return 2 * (1 - self.p) * each.p / self._divisor(each)

    def _draw(self, rng: np.random.Generator, n: int) -> Array:
        return rng.geometric(self.p, n)

    def _pmf(self, j: Array) -> Array:
        return self.p * np.exp(special.xlog1py(j - 1, -self.p))

    def _logpmf(self, j: Array) -> Array:
        return math.log(self.p) + special.xlog1py(j - 1, -self.p)

    def _sf(self, j: Array) -> Array:
        return np.exp(special.xlog1py(j, -self.p))

    def _cdf(self, j: Array) -> Array:
        return -np.expm1(special.xlog1py(j, -self.p))

    def mean(self) -> float:
        return 1 / self.p

    def var(self) -> float:
        return (1 - self.p) / self.p / self.p


@dataclass(frozen=True)
class Fixed(Count):
    """Always the same number of components.

    .. math:: G(s) = s^n

    Parameters
    ----------
    n : int
        That number, n ≥ 1.

    Examples
    --------
    >>> print(Fixed(n=3).pgf(0.5).round(12))
    0.125
    """

    n: Whole

    def support(self) -> tuple[int, float]:
        return self.n, self.n

    def _G(self, each: Chance) -> Chance:
        return Chance.of_log(self.n * each.log_p, lambda: math.log(self.n) + each.log_q)

    def _G_inverse(self, all_: Chance) -> Chance:
        return Chance.of_log(all_.log_p / self.n)

    def _log_G_prime(self, each: Chance) -> Array:
        return math.log(self.n) + scaled_log(self.n - 1, each.log_p)

    def _G_elasticity(self, each: Chance) -> Array:
        return np.full_like(each.p, self.n)

    def _G_prime_elasticity(self, each: Chance) -> Array:
        return self._G_elasticity(each) - 1

    def _draw(self, rng: np.random.Generator, n: int) -> Array:
        return np.full(n, self.n)

    def _draw_least(self, rng: np.random.Generator, n: int) -> Chance:
        return least_of(self._draw(rng, n), rng)

    def _pmf(self, j: Array) -> Array:
        return np.ones_like(j)

    _cdf = _pmf

    def mean(self) -> float:
        return float(self.n)

    def var(self) -> float:
        return 0.0


@dataclass(frozen=True)
class Pascal(Count):
    """The number of trials up to and including the k-th success. C is the binomial coefficient.

    .. math:: P(N = j) = C(j - 1, k - 1) p^k (1 - p)^{j - k}
    .. math:: G(s) = (ps / (1 - (1 - p) s))^k

    Parameters
    ----------
    k : int
        The number of successes, k ≥ 1. N is a sum of k geometric counts, so N ≥ k.
    p : float
        The probability of success in each trial, 0 < p ≤ 1.

    Examples
    --------
    >>> print(Pascal(k=2, p=0.5).pmf([1, 2, 3]).round(12))
    [0.   0.25 0.25]
    """

    k: Whole
    p: FractionOrOne

    def support(self) -> tuple[int, float]:
        return self.k, math.inf

    def _G(self, each: Chance) -> Chance:
        return Fixed(self.k)._G(Geometric(self.p)._G(each))

    def _G_inverse(self, all_: Chance) -> Chance:
        return Geometric(self.p)._G_inverse(Fixed(self.k)._G_inverse(all_))

    def _log_G_prime(self, each: Chance) -> Array:
        one = Geometric(self.p)
        return Fixed(self.k)._log_G_prime(one._G(each)) + one._log_G_prime(each)

    def _G_elasticity(self, each: Chance) -> Array:
        return self.k * Geometric(self.p)._G_elasticity(each)

    def _G_prime_elasticity(self, each: Chance) -> Array:
        one = Geometric(self.p)
        return (self.k - 1) * one._G_elasticity(each) + one._G_prime_elasticity(each)

    def _draw(self, rng: np.random.Generator, n: int) -> Array:
        return self.k + rng.negative_binomial(self.k, self.p, n)

    def _logpmf(self, j: Array) -> Array:
        return log_binomial(self.k, j - self.k, self.p) + np.log(self.k / j)

    def _pmf(self, j: Array) -> Array:
        return np.exp(np.minimum(self._logpmf(j), 0))

    def _sf(self, j: Array) -> Array:
        return special.betaincc(self.k, j - self.k + 1, self.p)

    def _cdf(self, j: Array) -> Array:
        return special.betainc(self.k, j - self.k + 1, self.p)

    def mean(self) -> float:
        return self.k / self.p

    def var(self) -> float:
        return self.k * Geometric(self.p).var()


@dataclass(frozen=True)
class Zipf(Count):
    """A power law, cut off at n.

    .. math:: P(N = j) = j^{-a} / (1 + 2^{-a} + ⋯ + n^{-a})

    Parameters
    ----------
    exponent : float
        a ≥ 0. At 0, the counts from 1 to n are equally likely.
    n : int
        The greatest count, at most a million: G is a polynomial of degree n, so a large n is slow.

    Examples
    --------
    >>> print(Zipf(exponent=1, n=3).pmf([1, 2, 3]).round(4))
    [0.5455 0.2727 0.1818]
    """

    exponent: NonNegative
    n: Annotated[int, Range(1, 10**6, closed=(1, 10**6), whole=True)]
    _power_series = False
    _MOST_STEPS = 100  # of Newton's method: only a guard, for it needs about six
    _LAST_STEP = 1e-10  # the error after a step is about its square, so this one leaves none

    def support(self) -> tuple[int, float]:
        return 1, self.n

    @cached_property
    def _j(self) -> Array:
        return np.arange(1.0, self.n + 1)

    @cached_property
    def _weights(self) -> Array:
        weights = self._j**-self.exponent
        return weights / weights.sum()

    @cached_property
    def _mean(self) -> float:
        return float(self._j @ self._weights)

    @cached_property
    def _cumulative(self) -> Array:
        return np.r_[np.minimum(np.cumsum(self._weights[:-1]), 1), 1]

    @cached_property
    def _at_least(self) -> Array:
        return np.cumsum(self._weights[::-1])[::-1]

    @cached_property
    def _table(self) -> GuideTable:
        return GuideTable(self._cumulative)

    def _G(self, each: Chance) -> Chance:
        return self._G_with_logs(  # 1 - G = u Σ P(N > j) s**j
            each,
            lambda: np.minimum(each.p * polyval(each.p, self._weights), 1),
            lambda: np.minimum(each.q * polyval(each.p, self._at_least), 1),
        )

    def _G_inverse(self, all_: Chance) -> Chance:
        # log G is convex in log s, so Newton's method descends to the root from any upper bound.
        log_s = np.minimum(all_.log_p / self.mean(), all_.log_p - math.log(self._weights[0]))
        for _ in range(self._MOST_STEPS):
            each = Chance.of_log(log_s)
            step = (self._G(each).log_p - all_.log_p) / self._G_elasticity(each)
            log_s = log_s - np.nan_to_num(step)
            if not np.any(np.abs(step) > -self._LAST_STEP * log_s):
                break
        return Chance.of_log(log_s)

    def _log_G_prime(self, each: Chance) -> Array:
        return np.log(polyval(each.p, self._j * self._weights))

    def _G_elasticity(self, each: Chance) -> Array:
        return polyval(each.p, self._j * self._weights) / polyval(each.p, self._weights)

    def _G_prime_elasticity(self, each: Chance) -> Array:
        slope = self._j * self._weights
        return polyval(each.p, (self._j - 1) * slope) / polyval(each.p, slope)

    def _G_cost(self) -> float:
        return costs.POLYNOMIAL_OVERHEAD + self.n

    def _G_inverse_cost(self) -> float:
        return costs.POLYNOMIAL_ROOT_FACTOR * self._G_cost()

    def _draw(self, rng: np.random.Generator, n: int) -> Array:
        return self._table.draw(rng, n).astype(int)

    def _draw_least(self, rng: np.random.Generator, n: int) -> Chance:
        return least_of(self._table.draw(rng, n), rng)

    def _pmf(self, j: Array) -> Array:
        return self._weights[j.astype(int) - 1]

    def _logpmf(self, j: Array) -> Array:
        return math.log(self._weights[0]) - self.exponent * np.log(j)

    def _sf(self, j: Array) -> Array:
        return self._at_least[j.astype(int)]

    def _cdf(self, j: Array) -> Array:
        return self._cumulative[j.astype(int) - 1]

    def mean(self) -> float:
        return self._mean

    def var(self) -> float:
        return float((self._j - self.mean()) ** 2 @ self._weights)
