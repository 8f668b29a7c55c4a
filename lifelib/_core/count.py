"""What every count can do, and what a compound needs of its generating function G."""

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import BLOCK, Array, Seed, Size, fill, in_blocks
from .chance import Chance, Rule
from .parameters import Checked
from .sampling import Table, least_of


class Count(Checked, ABC):
    """The law of the number N ≥ 1 of components in a system.

    Examples
    --------
    >>> from lifelib import Geometric
    >>> count = Geometric(p=0.25)
    >>> print(count.pmf(2), count.mean(), count.pgf(0.5))
    0.1875 4.0 0.2
    """

    # Is P(N = j) proportional to a(j) t**j, for some t that the parameter sets? EM relies on it.
    _power_series = True

    # Below, `each` is the chance s that one component has some property, and `all_` is the chance
    # G(s) that all N have it.

    @abstractmethod
    def _all(self, each: Chance) -> Chance:
        """G(s), with 1 - G(s)."""

    @abstractmethod
    def _each(self, all_: Chance) -> Chance:
        """The inverse of `_all`."""

    @abstractmethod
    def _log_slope(self, each: Chance) -> Array:
        """log G'(s), the factor that turns a component's density into the system's."""

    @abstractmethod
    def _elasticity(self, each: Chance) -> Array:
        """s G'(s)/G(s) for s > 0: the mean of N, given that all N have the property."""

    @abstractmethod
    def _others(self, each: Chance) -> Array:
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

    def _cost(self) -> float:
        """Roughly the nanoseconds that one value of G takes."""
        return 15

    def _inverse_cost(self) -> float:
        return self._cost()

    def _draw_least(self, rng: np.random.Generator, n: int) -> Chance:
        """n draws of the least of N uniform numbers: from N where that is quick, else from G."""
        if n >= BLOCK and self._table:  # a table is not worth building for fewer
            return least_of(self._table.draw(rng, n), rng)
        return Chance.of(self._each(Chance.of(rng.random(n))).q)

    @cached_property
    def _table(self) -> Table | None:
        """None if more than a rounding error of probability lies past 128."""
        return Table(self.cdf(np.arange(1, 129))) if self.cdf(128) >= 1 - 2e-16 else None

    def _chance(self, each: Chance, G: Rule, complement: Rule) -> Chance:
        """Join formulas for G and 1 - G to their logarithms in the far tails."""
        return Chance.of_pair(
            G,
            complement,
            lambda: each.log_p + self._log_slope(each) - np.log(self._elasticity(each.floored())),
            lambda: each.log_q + math.log(self.mean()),
        )

    def support(self) -> tuple[int, float]:
        """The least and greatest possible counts."""
        return 1, math.inf

    def pmf(self, j: ArrayLike) -> Any:
        """P(N = j)."""

        def rule(j: Array) -> Array:
            out = np.where(np.isnan(j), np.nan, 0)
            least, most = self.support()
            possible = (least <= j) & (j <= most) & (j % 1 == 0)
            out[possible] = self._pmf(j[possible])
            return out

        return in_blocks(rule, j)

    def cdf(self, j: ArrayLike) -> Any:
        """P(N ≤ j)."""

        def rule(j: Array) -> Array:
            least, most = self.support()
            out = np.select([j < least, j >= most], [0, 1], np.nan)
            inside = (least <= j) & (j < most)
            out[inside] = self._cdf(np.floor(j[inside]))
            return out

        return in_blocks(rule, j)

    def pgf(self, s: ArrayLike) -> Any:
        """The generating function G(s), the mean of ``s**N``, for 0 ≤ s ≤ 1; else nan."""
        return in_blocks(lambda s: self._all(Chance.of(np.where(s * (1 - s) < 0, np.nan, s))).p, s)

    def rvs(self, size: Size = None, random_state: Seed = None, method: str = "auto") -> Any:
        """Draw exact random counts. `size` and `random_state` are as for a lifetime."""
        if method != "auto":
            raise ValueError(f"method must be 'auto' for a count, got {method!r}")
        if self.mean() > 1e17:
            raise ValueError(f"draws from {self} could overflow a 64-bit integer")
        return fill(self._draw, size, random_state, np.int64)
