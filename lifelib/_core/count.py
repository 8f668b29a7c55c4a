"""What every count can do, and what a compound needs of its generating function G."""

import math
from abc import abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import costs
from .arrays import BLOCK, LOG_ZERO, Array, Seed, Size, fill, in_blocks
from .chance import Chance, Rule
from .distribution import Distribution
from .quadrature import Function, Part, joined, log_series, series
from .released_hooks import either_name
from .sampling import SMALL_COUNT, GuideTable, least_of

_UNDERFLOW_RISK = 1e-250  # a formula for a smaller probability may have met underflow on its way
_THREE_DIGITS_LOST = 1e-3  # by 1 - F, once it is this small
_ROUNDING = 2e-16  # of a probability near 1
_LOG_NEARLY_ONE = -0.1  # above this, log p has fewer digits than log(1 - the rest)
_LARGEST_MEAN = 1e17  # a 64-bit integer holds 90 times as much
_LEVEL_SLACK = 1e-14  # the rounding in F, so that a level that F meets exactly still counts as met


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
    _spacing = 1

    # G(s) is the mean of s**N. If `each` component has some property with the chance s, then
    # `all_` N have it with the chance G(s). The elasticity of a function g is s g'(s)/g(s).

    @abstractmethod
    def _G(self, each: Chance) -> Chance:
        """G(s), with 1 - G(s)."""

    @abstractmethod
    def _G_inverse(self, all_: Chance) -> Chance:
        """The s at which G takes this value, with 1 - s."""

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
        return self._sum_where_small(1 - self._cdf(j), j, below=_THREE_DIGITS_LOST)

    def _G_cost(self) -> float:
        return costs.FORMULA

    def _G_inverse_cost(self) -> float:
        return self._G_cost()

    def _draw_least(self, rng: np.random.Generator, n: int) -> Chance:
        """n draws of the least of N uniform numbers: from N where that is quick, else from G."""
        if n >= BLOCK and self._table:  # a table is not worth building for fewer
            return least_of(self._table.draw(rng, n), rng)
        return Chance.of(self._G_inverse(Chance.of(rng.random(n))).q)

    @cached_property
    def _table(self) -> GuideTable | None:
        """None if more than a rounding error of probability lies past SMALL_COUNT."""
        is_small = self.cdf(SMALL_COUNT) >= 1 - _ROUNDING
        return GuideTable(self.cdf(np.arange(1, SMALL_COUNT + 1))) if is_small else None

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

    def pmf(self, k: Any = None, *, j: Any = None) -> Any:
        """P(N = k)."""
        return in_blocks(lambda j: self._on_support(j, self._pmf, 0), either_name(k, j))

    def cdf(self, x: Any = None, *, j: Any = None) -> Any:
        """P(N ≤ x)."""
        return super().cdf(either_name(x, j))

    def logpmf(self, k: ArrayLike) -> Any:
        """log P(N = k), also where the probability underflows."""

        def rule(j: Array) -> Array:
            out = self._on_support(j, self._logpmf, -np.inf)
            usual = out > _LOG_NEARLY_ONE
            if usual.any():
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
        if self.mean() > _LARGEST_MEAN:
            raise ValueError(f"draws from {self} could overflow a 64-bit integer")
        return fill(self._draw, size, random_state, np.int64)

    def _on_support(self, j: Array, rule: Function, elsewhere: float) -> Array:
        out = np.where(np.isnan(j), np.nan, elsewhere)
        least, most = self.support()
        possible = (least <= j) & (j <= most) & (j % 1 == 0)
        out[possible] = rule(j[possible])
        return out

    def _probability(self, x: ArrayLike, upper: bool, log: bool) -> Any:
        least, most = self.support()

        def by_formula(j: Array) -> Array:
            return np.clip(self._sf(j) if upper else self._cdf(j), 0, 1, dtype=float)

        def tail(j: Array) -> Array:
            out = by_formula(j)
            lost = np.flatnonzero(~(out >= _UNDERFLOW_RISK))  # nan is lost too
            out[lost] = np.nan_to_num(out[lost])
            first = j[lost] + 1 if upper else j[lost]
            lost = lost[self._logpmf(first) > LOG_ZERO]  # spare the sums that could only come to 0
            out[lost] = np.exp(self._log_sum(j[lost], upper))
            return out

        def log_tail(j: Array) -> Array:
            own = by_formula(j)
            out, lost, large = np.log(own), ~(own >= _UNDERFLOW_RISK), own > 0.5
            out[lost] = self._log_sum(j[lost], upper)
            out[large] = np.log1p(-self._probability(j[large], not upper, log=False))
            return out

        def rule(x: Array) -> Array:
            out = np.select([x < least, x >= most], [1, 0] if upper else [0, 1], np.nan)
            out = np.log(out) if log else out
            inside = (least <= x) & (x < most)
            j = np.floor(x[inside])
            out[inside] = log_tail(j) if log else tail(j)
            return out

        return in_blocks(rule, x)

    def _sum_where_small(self, sf: Array, j: Array, below: float) -> Array:
        """P(N > j) by some formula, but summed term by term where it is too small to trust."""
        lost = ~(sf >= below)
        sf[lost] = np.exp(self._log_sum(j[lost], upper=True))
        return sf

    def _log_sum(self, j: Array, upper: bool) -> Array:
        """The logarithm of a tail from its terms. Counts that lie close together share one sum."""
        least, most = self.support()
        side, first, end = (1, j + 1, most) if upper else (-1, j, least)
        out, groups = np.empty(j.shape), j // BLOCK
        for group in np.unique(groups):
            here = groups == group
            outermost = side * np.max(side * first[here])
            inward = np.abs(first[here] - outermost).astype(np.intp)
            terms = self._logpmf(outermost - side * np.arange(inward.max() + 1.0))
            terms[0] = log_series(self._logpmf, outermost, end)
            out[here] = np.logaddexp.accumulate(np.fmax(terms, -np.inf))[inward]
        return out

    def _probability_inverse(self, q: Array, upper: bool) -> Array:
        slack = _LEVEL_SLACK * np.minimum(q, 1 - q)
        least, most = self.support()
        low, high = np.full_like(q, least - 1), np.full_like(q, most)
        while True:  # double the count until it is enough, and then bisect
            doubled = np.maximum(2 * low, np.ceil(self.mean()))
            trial = np.minimum(np.floor(low / 2 + high / 2), doubled)
            at = np.flatnonzero((low < trial) & (trial < high))
            if not at.size:
                return high
            counts, where = np.unique(trial[at], return_inverse=True)
            gap = self._probability(counts, upper, log=False)[where] - q[at]
            enough = (-gap if upper else gap) >= -slack[at]
            high[at[enough]], low[at[~enough]] = trial[at[enough]], trial[at[~enough]]

    def _log_weight(self, x: Array) -> Array:
        return self.logpmf(x)

    def _moment(self, order: float, about: float = 0, unit: float = 1) -> float:
        return float(self.expect(lambda j: ((j - about) / unit) ** order))

    def _integrate(
        self, func: Function, log_weight: Function, low: float, centre: float, high: float
    ) -> Part:
        legs = [(centre, low)]
        if centre > low + BLOCK:  # the first terms may change quickly, so they get their own sum
            legs = [(low, low + BLOCK), (centre, low + BLOCK + 1)]
        if centre < high:
            legs.append((centre + 1, high))
        return joined([series(func, log_weight, *leg) for leg in legs])
