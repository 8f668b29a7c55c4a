"""A family of laws, in coordinates z that suit a search.

Each free parameter has a coordinate: its logarithm, or its logit if it lies in (0, 1). One
parameter, the *level*, is measured from the value that would put the system's typical failure
at the data's. So z = 0 is a fair start in any unit of time, and a change in the count does not
throw the law off the data.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import expit, logit

from .._core.arrays import Array
from .._core.chance import Chance
from .._core.law import Lifetime
from .._core.parameters import ranges
from ..lifetimes import Pareto, Weibull
from ._sample import Sample

EDGE = 23.0  # a coordinate stops here, a factor of 10¹⁰ from its start


class Model:
    """`system(lifetime, count)` with some parameters fixed, fitted to one sample."""

    def __init__(
        self, system: Any, lifetime: Any, count: Any, fixed: dict[str, float], sample: Sample
    ) -> None:
        self.system, self.lifetime, self.count, self.fixed = system, lifetime, count, fixed
        self.ranges = ranges(lifetime) | ranges(count)
        self.names = [name for name in self.ranges if name not in fixed]
        self.count_at = len(self.names) - 1 if set(self.names) & set(ranges(count)) else None
        self.threshold_at = self._position("scale") if lifetime is Pareto else None
        level = "shape" if lifetime is Pareto else list(ranges(lifetime))[-1]
        self.level_at = self._position(level)

        x, weight = (column[sample.failed.x > 0] for column in sample.failed)
        self.first, self.has_zero = float(x[0]), bool(sample.failed.x[0] == 0)
        log_mean = np.average(np.log(x), weights=weight)
        spread = np.sqrt(np.average((np.log(x) - log_mean) ** 2, weights=weight))
        self.typical = float(np.exp(log_mean))
        self.spread = float(spread) if lifetime in (Weibull, Pareto) and x.size > 1 else 1.0
        self.step = min(self.spread, 1) if "shape" in self.names and level == "scale" else 1.0
        self.failed_by_then = np.array([sample.failed.weight.sum() / sample.size / 2])

        self.low, self.high = np.full((2, len(self.names)), [[-EDGE], [EDGE]])
        if self.level_at is not None:
            self.low[self.level_at], self.high[self.level_at] = -math.inf, math.inf

    def _position(self, name: str) -> int | None:
        return self.names.index(name) if name in self.names else None

    def count_with(self, z: float) -> Any:
        """The count whose free parameter has this coordinate."""
        name = self.names[-1]
        return self._build(self.count, self.fixed | {name: self._plain_value(name, z)})

    def values(self, z: Array) -> dict[str, float]:
        """Every parameter by name."""
        values = self.fixed | {
            name: self._plain_value(name, coordinate)
            for name, coordinate in zip(self.names, z, strict=True)
        }
        if self.threshold_at is not None:  # at or below the first failure
            gap = max(values["scale"] - math.exp(-EDGE), 0)
            values["scale"] = self.first * math.exp(-self.spread * gap)
        if "shape" in self.names and self.lifetime is Weibull:
            values["shape"] /= self.spread
        if self.level_at is not None:
            shift = math.exp(self.step * z[self.level_at])
            values[self.names[self.level_at]] = self._level(values) * shift
        return {name: values[name] for name in self.ranges}

    def coordinates(self, values: dict[str, float]) -> Array:
        """The inverse of `values`, kept inside the edges."""
        z = np.array([self.unbounded(name, values[name]) for name in self.names])
        if self.threshold_at is not None:
            gap = max(math.log(self.first / values["scale"]), 0) / self.spread
            z[self.threshold_at] = math.log(gap + math.exp(-EDGE))
        if "shape" in self.names and self.lifetime is Weibull:
            z[0] += math.log(self.spread)
        z = z.clip(self.low, self.high)
        if (at := self.level_at) is not None:
            wanted, z[at] = z[at], 0
            z[at] = (wanted - math.log(self.values(z)[self.names[at]])) / self.step
        return z

    def unbounded(self, name: str, value: float) -> float:
        """The logarithm or logit of a value."""
        return float(logit(value) if self.ranges[name].high == 1 else np.log(value))

    def law(self, z: Array) -> Any:
        values = self.values(z)
        return self.system(self._build(self.lifetime, values), self._build(self.count, values))

    def objective(self, score: Callable[[Lifetime], float]) -> Callable[[Array], float]:
        """A function of a law as a function of z; -inf where floating point gives out."""

        def at(z: Array) -> float:
            try:
                law = self.law(z)
            except (ValueError, ArithmeticError):  # a parameter rounded to the end of its range
                return -math.inf
            value = score(law)
            return value if math.isfinite(value) else -math.inf

        return at

    def _plain_value(self, name: str, z: float) -> float:
        return float(expit(z)) if self.ranges[name].high == 1 else math.exp(min(z, 700))

    def _level(self, values: dict[str, float]) -> float:
        swap, count = self.system._swap, self._build(self.count, values)
        component = swap(count._each(swap(Chance.of(self.failed_by_then))))
        if self.lifetime is Pareto:
            return -float(component.log_q[0]) / self.spread
        if "rate" in values:
            return -float(component.log_q[0]) / self.typical
        return self.typical / float(self.lifetime(values["shape"])._quantile(component)[0])

    @staticmethod
    def _build(law: Any, values: dict[str, float]) -> Any:
        return law(*(values[name] for name in ranges(law)))
