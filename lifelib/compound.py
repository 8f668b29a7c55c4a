"""The one rule that joins a lifetime to a count.

A series system is alive if all N components are alive, and a parallel system has failed if all
N have failed. If each has that property with chance s, all have it with chance G(s). So the
maximum is the minimum with F and S swapped.
"""

from abc import abstractmethod
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

import numpy as np

from ._core import sampling
from ._core.arrays import Array
from ._core.chance import Chance
from ._core.count import Count
from ._core.law import Lifetime, Sampler, State
from ._core.moments import Tail
from ._core.scipy_lifetime import as_lifetime

__all__ = ["Maximum", "Minimum"]


@dataclass(frozen=True, init=False)
class _System(Lifetime):
    lifetime: Lifetime
    count: Count
    _extreme: ClassVar[np.ufunc]

    def __init__(self, lifetime: Any, count: Count) -> None:
        object.__setattr__(self, "lifetime", as_lifetime(lifetime))
        if not isinstance(count, Count):
            raise ValueError(
                f"count must be a law with its parameters, such as Geometric(p=0.5), got {count!r}"
            )
        object.__setattr__(self, "count", count)

    @staticmethod
    @abstractmethod
    def _swap_if_series(failed: Chance) -> Chance:
        """Turn "has failed" into the property that all components must share, and back."""

    @abstractmethod
    def _hazard_ratio(self, each: Chance) -> Array:
        """The system's hazard over a component's."""

    def support(self) -> tuple[float, float]:
        return self.lifetime.support()

    def _at(self, x: Array) -> State:
        part = self.lifetime._at(x)
        each = self._swap_if_series(part.failed)
        return State(
            failed=self._swap_if_series(Chance.later(lambda: self.count._G(each))),
            logpdf=lambda: part.logpdf() + self.count._log_G_prime(each),
            hazard=lambda: part.hazard() * self._hazard_ratio(each),
        )

    def _quantile(self, failed: Chance) -> Array:
        return self.lifetime._quantile(
            self._swap_if_series(self.count._G_inverse(self._swap_if_series(failed)))
        )

    def _quantile_cost(self) -> float:
        return 2 * self.count._inverse_cost() + self.lifetime._quantile_cost()

    def _samplers(self) -> dict[str, Sampler]:
        count, part, mean = self.count, self.lifetime._samplers()["auto"], self.count.mean()

        def composition(rng: np.random.Generator, n: int) -> Array:
            return sampling.composition(count._draw(rng, n), partial(part.draw, rng), self._extreme)

        def log_ratio(y: Array) -> Array:  # G'(s), which is greatest at s = 1, where it is E N
            return count._log_G_prime(self._swap_if_series(self.lifetime._at(y).failed))

        def rejection(rng: np.random.Generator, n: int) -> Array:
            return sampling.rejection(rng, n, partial(part.draw, rng), log_ratio, mean)

        def invert_once(rng: np.random.Generator, n: int) -> Array:
            # The least of N uniforms is F at the first failure, and S at the last.
            return self.lifetime._quantile(self._swap_if_series(~count._draw_least(rng, n)))

        named = {
            "inverse": super()._samplers()["inverse"],
            "composition": Sampler(composition, 50 + mean * part.cost),
            "rejection": Sampler(rejection, 50 + mean * (2 * part.cost + count._cost())),
        }
        shortcut = Sampler(invert_once, 15 + self.lifetime._quantile_cost())
        return {"auto": min(shortcut, *named.values(), key=lambda way: way.cost), **named}


class Minimum(_System):
    """A series system: it fails with the first of its N components, so S_V = G(S).

    Parameters
    ----------
    lifetime : Lifetime, or continuous scipy.stats law on x ≥ 0 (frozen or new-style)
        The law of one component. It may itself be a system.
    count : Count
        The law of N.

    Examples
    --------
    >>> from lifelib import Exponential, Fixed
    >>> print(Minimum(Exponential(rate=2), Fixed(n=3)).hazard(1.0))
    6.0
    """

    _extreme = np.fmin

    @staticmethod
    def _swap_if_series(failed: Chance) -> Chance:
        return ~failed

    def _hazard_ratio(self, each: Chance) -> Array:
        return self.count._G_elasticity(each.floored())

    def _tail(self) -> Tail:  # the smallest system lives longest
        index, start = self.lifetime._tail()
        return Tail(index * self.count.support()[0], start)


class Maximum(_System):
    """A parallel system: it fails with the last of its N components, so F_W = G(F).

    Parameters
    ----------
    lifetime : Lifetime, or continuous scipy.stats law on x ≥ 0 (frozen or new-style)
        The law of one component. It may itself be a system.
    count : Count
        The law of N.

    Examples
    --------
    >>> from lifelib import Exponential, Fixed
    >>> print(f"{Maximum(Exponential(rate=1), Fixed(n=3)).mean():.6f}")  # 1 + 1/2 + 1/3
    1.833333
    """

    _extreme = np.fmax

    @staticmethod
    def _swap_if_series(failed: Chance) -> Chance:
        return failed

    def _hazard_ratio(self, each: Chance) -> Array:
        lifted = each.floored()
        return np.exp(self.count._log_G_prime(each)) * (lifted.q / self.count._G(lifted).q)

    def _tail(self) -> Tail:
        return self.lifetime._tail()
