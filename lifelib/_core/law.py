"""What every lifetime can do, built on two methods that each one supplies."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import moments
from .arrays import Array, Seed, Size, fill, in_blocks, shape_of
from .chance import Chance, Rule
from .parameters import Checked, Range


class State(NamedTuple):
    """A lifetime at the times x: `failed.p` is F(x) and `failed.q` is S(x)."""

    failed: Chance
    logpdf: Rule
    hazard: Rule


class Sampler(NamedTuple):
    """A way to draw n values, and roughly how many nanoseconds each one takes."""

    draw: Callable[[np.random.Generator, int], Array]
    cost: float


class Lifetime(Checked, ABC):
    """A continuous law on x ≥ 0, with the methods of a frozen SciPy distribution.

    Every function takes a scalar or an array. Outside the support, at inf and at nan it gives
    what SciPy gives, without warnings.

    Examples
    --------
    >>> from lifelib import Weibull
    >>> law = Weibull(shape=2)
    >>> print(law.sf(1000), law.logsf(1000).round(), law.hazard(1000).round())
    0.0 -1000000.0 2000.0
    """

    @abstractmethod
    def _at(self, x: Array) -> State:
        """The law at times x inside its support."""

    @abstractmethod
    def _quantile(self, failed: Chance) -> Array:
        """The time by which the unit has failed with this chance."""

    def _tail(self) -> moments.Tail:
        return moments.Tail()

    def _quantile_cost(self) -> float:
        return 15

    def _own_sampler(self) -> Sampler | None:
        """A quicker way to draw than by inverting F, if the law has one."""
        return None

    def _samplers(self) -> dict[str, Sampler]:
        inverse = Sampler(
            lambda rng, n: self._quantile(Chance.of(rng.random(n))), 5 + self._quantile_cost()
        )
        return {"auto": self._own_sampler() or inverse, "inverse": inverse}

    def support(self) -> tuple[float, float]:
        """The least and greatest possible lifetimes."""
        return 0.0, math.inf

    def cdf(self, x: ArrayLike) -> Any:
        """F(x), the probability of failing by time x."""
        return self._evaluate(x, lambda at: at.failed.p, 0, 1)

    def sf(self, x: ArrayLike) -> Any:
        """S(x) = 1 - F(x), the probability of surviving past time x."""
        return self._evaluate(x, lambda at: at.failed.q, 1, 0)

    def pdf(self, x: ArrayLike) -> Any:
        """The density f(x)."""
        return self._evaluate(x, lambda at: np.exp(at.logpdf()), 0, 0)

    def logcdf(self, x: ArrayLike) -> Any:
        """log F(x), also where F underflows."""
        return self._evaluate(x, lambda at: at.failed.log_p, -np.inf, 0)

    def logsf(self, x: ArrayLike) -> Any:
        """log S(x), also where S underflows."""
        return self._evaluate(x, lambda at: at.failed.log_q, 0, -np.inf)

    def logpdf(self, x: ArrayLike) -> Any:
        """log f(x), also where f underflows."""
        return self._evaluate(x, lambda at: at.logpdf(), -np.inf, -np.inf)

    def hazard(self, x: ArrayLike) -> Any:
        """The failure rate f(x)/S(x); at inf, its limit (but nan for a SciPy lifetime)."""
        return self._evaluate(x, lambda at: at.hazard(), 0, None)

    def cumulative_hazard(self, x: ArrayLike) -> Any:
        """-log S(x), the integral of the hazard."""
        return self._evaluate(x, lambda at: 0 - at.failed.log_q, 0, np.inf)

    def ppf(self, q: ArrayLike) -> Any:
        """The quantile function: the x with F(x) = q."""
        return self._invert(q, Chance.of, self.support())

    def isf(self, q: ArrayLike) -> Any:
        """The x with S(x) = q."""
        return self._invert(q, lambda s: ~Chance.of(s), self.support()[::-1])

    def median(self) -> float:
        """The time by which half of the units have failed."""
        return float(self.ppf(0.5))

    def moment(self, order: float) -> float:
        """The mean of ``X**order``, for any real order ≥ 0; inf where it diverges."""
        order = Range(0, closed=(0,)).check("order", order)
        return moments.moment(self, self._tail(), order) if order else 1.0

    def mean(self) -> float:
        """The mean lifetime; inf where it diverges."""
        return self.moment(1)

    def var(self) -> float:
        """The variance; inf where the second moment diverges."""
        return moments.moment(self, self._tail(), 2, about=self.mean())

    def std(self) -> float:
        """The standard deviation."""
        return math.sqrt(self.var())

    def rvs(self, size: Size = None, random_state: Seed = None, method: str = "auto") -> Any:
        """Draw exact random lifetimes.

        Parameters
        ----------
        size : int or tuple of int, optional
            The shape of the result. The default is one scalar.
        random_state : int or numpy.random.Generator, optional
            A seed or a generator. NumPy's global state is never used.
        method : {"auto", "inverse", "composition", "rejection"}
            "auto" is the fastest exact way. The last two are for compounds, and take time in
            proportion to the mean count. A method that would run for minutes, where "auto" is
            ten times faster, is refused with a ValueError.
        """
        samplers = self._samplers()
        if method not in samplers:
            raise ValueError(f"method must be one of {list(samplers)} for {self}, got {method!r}")
        draw, cost = samplers[method]
        minutes = math.prod(shape_of(size)) * cost / 60e9
        if minutes > 2 and cost > 10 * samplers["auto"].cost:
            faster = [name for name, other in samplers.items() if 10 * other.cost < cost]
            raise ValueError(
                f"method={method!r} would take roughly {minutes:,.0f} minutes for size={size} from "
                f"{self}; use method={' or '.join(map(repr, faster))}, just as exact"
            )
        return fill(draw, size, random_state)

    def _evaluate(
        self, x: ArrayLike, read: Callable[[State], Array], below: float, above: float | None
    ) -> Any:
        low, high = self.support()

        def rule(x: Array) -> Array:
            if low < x.min() and x.max() < high:
                return read(self._at(x))
            out = np.select([x < low, x >= high], [below, np.nan if above is None else above], x)
            inside = (low <= x) & (x <= high) & (np.isfinite(x) | (above is None))
            out[inside] = read(self._at(x[inside]))
            if (stuck := np.isnan(out) & (x - low < 1e-290)).any():
                out[stuck] = self._limit_at_start(read, below)
            return out

        return in_blocks(rule, x)

    def _limit_at_start(self, read: Callable[[State], Array], zero: float) -> float:
        """Settle inf × 0 at the edge of the support, where the density is a power of x."""
        low = self.support()[0]
        close = self._at(low + np.maximum([1e-200, 1e-100], np.spacing(low) * np.array([1, 1e4])))
        nearer, near = close.logpdf()
        if abs(nearer - near) < 1e-6:
            return read(close)[0]
        return np.inf if nearer > near else zero

    def _invert(
        self, q: ArrayLike, failed: Callable[[Array], Chance], ends: tuple[float, ...]
    ) -> Any:
        def rule(q: Array) -> Array:
            if q.min() > 0 and q.max() < 1:
                return self._quantile(failed(q))
            out = np.select([q == 0, q == 1], ends, np.nan)
            inside = (q > 0) & (q < 1)
            out[inside] = self._quantile(failed(q[inside]))
            return out

        return in_blocks(rule, q)
