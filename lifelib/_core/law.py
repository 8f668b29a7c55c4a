"""What every lifetime can do, built on two methods that each one supplies."""

import math
from abc import abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import costs, moments
from .arrays import HUGE, TINY, Array, Seed, Size, fill, in_blocks, shape_of
from .chance import Chance, Rule
from .distribution import Distribution
from .quadrature import Function, Part, integral, joined

# `rvs` refuses a method that would look like a hang, if "auto" is many times faster.
_PATIENCE_MINUTES, _MUCH_FASTER = 2, 10
_SAME_LOG_DENSITY = 1e-6  # far above rounding; x**a changes by more unless a is all but 0


class State(NamedTuple):
    """A lifetime at the times x: `failed.p` is F(x) and `failed.q` is S(x)."""

    failed: Chance
    logpdf: Rule
    hazard: Rule


class Sampler(NamedTuple):
    """A way to draw n values, and roughly how many nanoseconds each one takes."""

    draw: Callable[[np.random.Generator, int], Array]
    cost: float


class Lifetime(Distribution):
    """A continuous law on x ≥ 0, with the methods of a frozen SciPy distribution.

    Every function takes a scalar or an array. Outside the support, at inf and at nan it gives
    what SciPy gives, without warnings. Times are plain numbers: dates and durations are refused.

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
        """How S falls far out, which decides the moments that exist. By default all do."""
        return moments.Tail()

    def _quantile_cost(self) -> float:
        return costs.FORMULA

    def _own_sampler(self) -> Sampler | None:
        """A quicker way to draw than by inverting F, if the law has one."""
        return None

    def _samplers(self) -> dict[str, Sampler]:
        cost = costs.UNIFORM_DRAW + self._quantile_cost()
        inverse = Sampler(lambda rng, n: self._quantile(Chance.of(rng.random(n))), cost)
        return {"auto": self._own_sampler() or inverse, "inverse": inverse}

    def support(self) -> tuple[float, float]:
        """The least and greatest possible lifetimes."""
        return 0.0, math.inf

    def pdf(self, x: ArrayLike) -> Any:
        """The density f(x)."""
        return self._evaluate(x, lambda at: np.exp(at.logpdf()), 0, 0)

    def logpdf(self, x: ArrayLike) -> Any:
        """log f(x), also where f underflows."""
        return self._evaluate(x, lambda at: at.logpdf(), -np.inf, -np.inf)

    def hazard(self, x: ArrayLike) -> Any:
        """The failure rate f(x)/S(x); at inf, its limit (but nan for a SciPy lifetime)."""
        return self._evaluate(x, lambda at: at.hazard(), 0, None)

    def cumulative_hazard(self, x: ArrayLike) -> Any:
        """-log S(x), the integral of the hazard."""
        return self._evaluate(x, lambda at: 0 - at.failed.log_q, 0, np.inf)

    def mean(self) -> float:
        """The mean lifetime; inf where it diverges."""
        return self.moment(1)

    def var(self) -> float:
        """The variance; inf where the second moment diverges."""
        return self._moment(2, about=self.mean())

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
        minutes = math.prod(shape_of(size)) * cost / 60e9  # the cost is in nanoseconds
        if minutes > _PATIENCE_MINUTES and cost > _MUCH_FASTER * samplers["auto"].cost:
            faster = [name for name, way in samplers.items() if _MUCH_FASTER * way.cost < cost]
            raise ValueError(
                f"method={method!r} would take roughly {minutes:,.0f} minutes for size={size} from "
                f"{self}; use method={' or '.join(map(repr, faster))}, just as exact"
            )
        return fill(draw, size, random_state)

    def _evaluate(
        self, x: ArrayLike, read: Callable[[State], Array], below: float, above: float | None
    ) -> Any:
        """Read the state at x. `below` and `above` hold outside the support; None asks the law."""
        low, high = self.support()

        def rule(x: Array) -> Array:
            if low < x.min() and x.max() < high:
                return read(self._at(x))
            out = np.select([x < low, x >= high], [below, np.nan if above is None else above], x)
            inside = (low <= x) & (x <= high) & (np.isfinite(x) | (above is None))
            out[inside] = read(self._at(x[inside]))
            if (stuck := np.isnan(out) & (x - low < TINY)).any():
                out[stuck] = self._limit_at_start(read, below)
            return out

        return in_blocks(rule, x)

    def _limit_at_start(self, read: Callable[[State], Array], zero: float) -> float:
        """Settle inf × 0 at the edge of the support, where the density is a power of x."""
        low = self.support()[0]
        # Two points very near the edge, but orders of magnitude apart, show which power.
        close = self._at(low + np.maximum([1e-200, 1e-100], np.spacing(low) * np.array([1, 1e4])))
        nearer, near = close.logpdf()
        if abs(nearer - near) < _SAME_LOG_DENSITY:
            return read(close)[0]
        return np.inf if nearer > near else zero

    def _probability(self, x: ArrayLike, upper: bool, log: bool) -> Any:
        name = ("log_" if log else "") + ("q" if upper else "p")
        never, surely = (-np.inf, 0) if log else (0, 1)
        below, above = (surely, never) if upper else (never, surely)
        return self._evaluate(x, lambda at: getattr(at.failed, name), below, above)

    def _probability_inverse(self, q: Array, upper: bool) -> Array:
        return self._quantile(~Chance.of(q) if upper else Chance.of(q))

    def _log_weight(self, x: Array) -> Array:
        return self.logpdf(x)

    def _moment(self, order: float, about: float = 0, unit: float = 1) -> float:
        return moments.moment(self, self._tail(), order, about, unit)

    def _integrate(
        self, func: Function, log_weight: Function, low: float, centre: float, high: float
    ) -> Part:
        tail = self._tail()
        end_of_mass = max(tail.start, 10 * centre)  # well past the centre, wherever that lies
        if math.isinf(high) and math.isinf(tail.exponent) and end_of_mass < HUGE:
            high = end_of_mass  # nothing is left beyond, and SciPy may be slow there
        # The density may change quickly at any of the three points, so set out from each.
        early, late = (low + centre) / 2, (centre + high) / 2
        legs = [(low, early), (centre, early), (centre, late), (high, late)]
        return joined([integral(func, log_weight, *leg) for leg in legs if leg[0] < math.inf])
