"""What every count can do, and what a compound needs of its generating function G."""

import math
from abc import abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import BLOCK, Array, Seed, Size, fill, in_blocks
from .chance import Chance, Rule
from .distribution import Distribution
from .quadrature import Function, Part, joined, log_series, series
from .sampling import Table, least_of

_TINY = 1e-250  # a formula for a smaller probability may have met underflow on its way


class Count(Distribution):
    """The law of the number N ≥ 1 of components in a system.

    It has the methods of a frozen discrete SciPy distribution, and `pgf`.

    Examples
    --------
    >>> from lifelib import Geometric
    >>> count = Geometric(p=0.25)
    >>> print(count.pmf(2), count.mean(), count.pgf(0.5))
    0.1875 4.0 0.2
    """

    # Is P(N = j) proportional to a(j) t**j, for some t that the parameter sets? EM relies on it.
    _power_series = True
    _step = 1

    # Below, `each` is the chance s that one component has some property, and `all_` is the chance
    # G(s) that all N have it.

    @abstractmethod
    def _G(self, each: Chance) -> Chance:
        """G(s), with 1 - G(s)."""

    @abstractmethod
    def _G_inverse(self, all_: Chance) -> Chance:
        """The inverse of `_G`."""

    @abstractmethod
    def _log_G_prime(self, each: Chance) -> Array:
        """log G'(s), the factor that turns a component's density into the system's."""

    @abstractmethod
    def _G_elasticity(self, each: Chance) -> Array:
        """s G'(s)/G(s) for s > 0: the mean of N, given that all N have the property."""

    @abstractmethod
    def _G_prime_elasticity(self, each: Chance) -> Array:
        """s G''(s)/G'(s): the mean of N - 1, given the time at which the system failed."""

    @abstractmethod
    def _pmf(self, j: Array) -> Array:
        """P(N = j), for whole j ≥ 1."""

    @abstractmethod
    def _cdf(self, j: Array) -> Array:
        """P(N ≤ j), for whole j ≥ 1."""

    @abstractmethod
    def _draw(self, rng: np.random.Generator, n: int) -> Array:
        """n exact draws of N."""

    @abstractmethod
    def mean(self) -> float:
        """The mean of N."""

    @abstractmethod
    def var(self) -> float:
        """The variance of N."""

    def _logpmf(self, j: Array) -> Array:
        """log P(N = j). Supply it, and the logarithms of both tails go on past underflow too."""
        return np.log(self._pmf(j))

    def _sf(self, j: Array) -> Array:
        """P(N > j). A formula is quicker than this sum."""
        return self._mended(1 - self._cdf(j), j, upper=True, below=1e-3)

    def _cost(self) -> float:
        """Roughly the nanoseconds that one value of G takes."""
        return 15

    def _inverse_cost(self) -> float:
        return self._cost()

    def _draw_least(self, rng: np.random.Generator, n: int) -> Chance:
        """n draws of the least of N uniform numbers: from N where that is quick, else from G."""
        if n >= BLOCK and self._table:  # a table is not worth building for fewer
            return least_of(self._table.draw(rng, n), rng)
        return Chance.of(self._G_inverse(Chance.of(rng.random(n))).q)

    @cached_property
    def _table(self) -> Table | None:
        """None if more than a rounding error of probability lies past 128."""
        return Table(self.cdf(np.arange(1, 129))) if self.cdf(128) >= 1 - 2e-16 else None

    def _G_with_logs(self, each: Chance, G: Rule, complement: Rule) -> Chance:
        """Join formulas for G and 1 - G to their logarithms in the far tails."""
        return Chance.of_pair(
            G,
            complement,
            lambda: (
                each.log_p + self._log_G_prime(each) - np.log(self._G_elasticity(each.floored()))
            ),
            lambda: each.log_q + math.log(self.mean()),
        )

    def support(self) -> tuple[int, float]:
        """The least and greatest possible counts."""
        return 1, math.inf

    # The argument of `pmf` and `cdf` may be named as SciPy names it, or j.

    def pmf(self, k: Any = None, *, j: Any = None) -> Any:
        """P(N = k)."""
        return in_blocks(lambda j: self._on_support(j, self._pmf, 0), _either(k, j))

    def cdf(self, x: Any = None, *, j: Any = None) -> Any:
        """P(N ≤ x)."""
        return super().cdf(_either(x, j))

    def logpmf(self, k: ArrayLike) -> Any:
        """log P(N = k), also where the probability underflows."""

        def rule(j: Array) -> Array:
            out = self._on_support(j, self._logpmf, -np.inf)
            if (usual := out > -0.1).any():  # there the digits are in the chance of any other count
                out[usual] = np.log1p(0 - self.cdf(j[usual] - 1) - self.sf(j[usual]))
            return out

        return in_blocks(rule, k)

    def pgf(self, s: ArrayLike) -> Any:
        """The generating function G(s), the mean of ``s**N``, for 0 ≤ s ≤ 1; else nan."""
        return in_blocks(lambda s: self._G(Chance.of(np.where(s * (1 - s) < 0, np.nan, s))).p, s)

    def rvs(self, size: Size = None, random_state: Seed = None, method: str = "auto") -> Any:
        """Draw exact random counts. `size` and `random_state` are as for a lifetime."""
        if method != "auto":
            raise ValueError(f"method must be 'auto' for a count, got {method!r}")
        if self.mean() > 1e17:
            raise ValueError(f"draws from {self} could overflow a 64-bit integer")
        return fill(self._draw, size, random_state, np.int64)

    def _on_support(self, j: Array, rule: Function, elsewhere: float) -> Array:
        out = np.where(np.isnan(j), np.nan, elsewhere)
        least, most = self.support()
        possible = (least <= j) & (j <= most) & (j % 1 == 0)
        out[possible] = rule(j[possible])
        return out

    def _cumulate(self, x: ArrayLike, upper: bool, log: bool) -> Any:
        least, most = self.support()

        def tail(j: Array, upper: bool) -> Array:
            return np.clip(self._sf(j) if upper else self._cdf(j), 0, 1, dtype=float)

        def log_tail(j: Array) -> Array:
            own = tail(j, upper)
            out, tiny, large = np.log(own), ~(own >= _TINY), own > 0.5
            out[tiny] = self._log_sum(j[tiny], upper)
            out[large] = np.log1p(-self._cumulate(j[large], not upper, log=False))
            return out

        def rule(x: Array) -> Array:
            out = np.select([x < least, x >= most], [upper, not upper], np.nan)
            out = np.log(out) if log else out
            inside = (least <= x) & (x < most)
            j = np.floor(x[inside])
            out[inside] = log_tail(j) if log else self._mended(tail(j, upper), j, upper, _TINY)
            return out

        return in_blocks(rule, x)

    def _mended(self, tail: Array, j: Array, upper: bool, below: float) -> Array:
        """A tail by some formula, but summed term by term where it is too small to trust."""
        lost = np.flatnonzero(~(tail >= below))
        if below == _TINY:  # spare the sums that could only come to 0
            tail[lost] = np.nan_to_num(tail[lost])
            lost = lost[self._logpmf(j[lost] + upper) > -800]
        tail[lost] = np.exp(self._log_sum(j[lost], upper))
        return tail

    def _log_sum(self, j: Array, upper: bool) -> Array:
        """The logarithm of a tail from its terms. Counts that lie close together share one sum."""
        side, end = (1, self.support()[1]) if upper else (-1, self.support()[0])
        out, first, groups = np.empty(j.shape), j + upper, j // BLOCK
        for group in np.unique(groups):
            here = groups == group
            outermost = side * np.max(side * first[here])
            inward = np.abs(first[here] - outermost).astype(np.intp)
            terms = self._logpmf(outermost - side * np.arange(inward.max() + 1.0))
            terms[0] = log_series(self._logpmf, outermost, end)
            out[here] = np.logaddexp.accumulate(np.fmax(terms, -np.inf))[inward]
        return out

    def _inverse(self, q: Array, upper: bool) -> Array:
        slack = 1e-14 * np.minimum(q, 1 - q)  # a level that F meets exactly is met after rounding
        least, most = self.support()
        low, high = np.full_like(q, least - 1), np.full_like(q, most)
        while True:  # double the count until it is enough, and then bisect
            doubled = np.maximum(2 * low, np.ceil(self.mean()))
            trial = np.minimum(np.floor(low / 2 + high / 2), doubled)
            if not (at := np.flatnonzero((low < trial) & (trial < high))).size:
                return high
            counts, where = np.unique(trial[at], return_inverse=True)
            gap = self._cumulate(counts, upper, log=False)[where] - q[at]
            enough = (-gap if upper else gap) >= -slack[at]
            high[at[enough]], low[at[~enough]] = trial[at[enough]], trial[at[~enough]]

    def _log_weight(self, x: Array) -> Array:
        return self.logpmf(x)

    def _moment(self, order: float, about: float = 0, unit: float = 1) -> float:
        return float(self.expect(lambda j: ((j - about) / unit) ** order))

    def _accumulate(
        self, func: Function, log_weight: Function, low: float, centre: float, high: float
    ) -> Part:
        legs = [(centre, low)]
        if (
            centre > low + BLOCK
        ):  # the first terms may change quickly, so they get a sum of their own
            legs = [(low, low + BLOCK), (centre, low + BLOCK + 1)]
        if centre < high:
            legs.append((centre + 1, high))
        return joined([series(func, log_weight, *leg) for leg in legs])


def _either(value: Any, j: Any) -> Any:
    if (value is None) == (j is None):
        raise TypeError("give the counts once, as in count.pmf([1, 2])")
    return j if value is None else value
