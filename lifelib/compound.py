"""The one rule that joins a lifetime to a count.

A system has a random number N ≥ 1 of independent components. By the time x, each has failed with
probability F(x), and is still alive with probability S(x) = 1 - F(x).

If each component has some property with probability s, then all N have it with probability G(s),
the mean of s**N. G is called the generating function of N. A series system is alive if all its
components are alive, so it survives with G(S). A parallel system has failed if all have failed,
so its cdf is G(F). The maximum is therefore the minimum with F and S swapped.
"""

from abc import abstractmethod
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

import numpy as np

from ._core import costs, sampling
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
        component = self.lifetime._at(x)
        each = self._swap_if_series(component.failed)
        all_ = Chance.later(lambda: self.count._G(each))
        return State(
            failed=self._swap_if_series(all_),
            logpdf=lambda: component.logpdf() + self.count._log_G_prime(each),  # the chain rule
            hazard=lambda: component.hazard() * self._hazard_ratio(each),
        )

    def _quantile(self, failed: Chance) -> Array:
        each = self.count._G_inverse(self._swap_if_series(failed))
        return self.lifetime._quantile(self._swap_if_series(each))

    def _quantile_cost(self) -> float:  # the inverse of G may be asked for both s and 1 - s
        return 2 * self.count._G_inverse_cost() + self.lifetime._quantile_cost()

    def _samplers(self) -> dict[str, Sampler]:
        count, mean = self.count, self.count.mean()
        component = self.lifetime._samplers()["auto"]

        def composition(rng: np.random.Generator, n: int) -> Array:
            counts = count._draw(rng, n)
            return sampling.composition(counts, partial(component.draw, rng), self._extreme)

        def log_ratio(y: Array) -> Array:  # of the densities: G'(s), which is at most G'(1) = E N
            return count._log_G_prime(self._swap_if_series(self.lifetime._at(y).failed))

        def rejection(rng: np.random.Generator, n: int) -> Array:
            return sampling.rejection(rng, n, partial(component.draw, rng), log_ratio, mean)

        def invert_once(rng: np.random.Generator, n: int) -> Array:
            # The least of N uniforms is F at the first failure, and S at the last.
            return self.lifetime._quantile(self._swap_if_series(~count._draw_least(rng, n)))

        # Both draw E N components for a system. Rejection also works out F and G' at each.
        proposal_cost = 2 * component.cost + count._G_cost()
        named = {
            "inverse": super()._samplers()["inverse"],
            "composition": Sampler(composition, costs.SYSTEM_OVERHEAD + mean * component.cost),
            "rejection": Sampler(rejection, costs.SYSTEM_OVERHEAD + mean * proposal_cost),
        }
        shortcut = Sampler(invert_once, costs.FORMULA + self.lifetime._quantile_cost())
        return {"auto": min(shortcut, *named.values(), key=lambda way: way.cost), **named}


class Minimum(_System):
    """A series system: it fails with the first of its N components.

    It survives past x with probability :math:`G(S(x))`, where S is the survival function of one
    component and G is the generating function of N. The papers call its lifetime V.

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

    def _hazard_ratio(self, each: Chance) -> Array:  # S G'(S)/G(S)
        return self.count._G_elasticity(each.floored())

    def _tail(self) -> Tail:  # the smallest system lives longest
        exponent, start = self.lifetime._tail()
        return Tail(exponent * self.count.support()[0], start)


class Maximum(_System):
    """A parallel system: it fails with the last of its N components.

    It has failed by x with probability :math:`G(F(x))`, where F is the cdf of one component and
    G is the generating function of N. The papers call its lifetime W.

    Parameters
    ----------
    lifetime : Lifetime, or continuous scipy.stats law on x ≥ 0 (frozen or new-style)
        The law of one component. It may itself be a system.
    count : Count
        The law of N.

    Examples
    --------
    >>> from lifelib import Exponential, Fixed
    >>> parallel = Maximum(Exponential(rate=1), Fixed(n=3))
    >>> print(f"{parallel.mean():.6f}")  # 1 + 1/2 + 1/3
    1.833333
    """

    _extreme = np.fmax

    @staticmethod
    def _swap_if_series(failed: Chance) -> Chance:
        return failed

    def _hazard_ratio(self, each: Chance) -> Array:  # G'(F) S/(1 - G(F))
        lifted = each.floored()
        return np.exp(self.count._log_G_prime(each)) * (lifted.q / self.count._G(lifted).q)

    def _tail(self) -> Tail:
        return self.lifetime._tail()
