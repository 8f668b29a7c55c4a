"""A family of laws, in coordinates z that suit a search.

Each free parameter has a coordinate: its logarithm, or its logit if it lies in (0, 1). One
parameter, the *level*, is measured from the value that would put the system's typical failure
at the data's. So z = 0 is a fair start in any unit of time, and a change in the count does not
throw the law off the data. The count's coordinate is squeezed far out, where less happens.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from .._core.arrays import Array
from .._core.chance import Chance
from .._core.parameters import Range, ranges
from ..counts import Geometric, Pascal, Zipf
from ..lifetimes import Gamma, InverseLomax, Lindley, LogLogistic, Lognormal, Pareto, Weibull
from ._sample import Sample

EDGE = 23.0  # a factor of 10¹⁰, where a law that has a limit has usually reached it
FAR = 300.0  # how far a count may grow: much further, and its variance overflows
GAP = 2.0**-53  # between the doubles just below 1
# The power of the spread of the log times that a shape goes as.
SHAPE_POWERS = {Weibull: -1, LogLogistic: -1, Lognormal: 1, Gamma: -2}


def squeeze(u: Any) -> Any:
    """The count's coordinate, from the logarithm or logit of its parameter."""
    return 8 * np.arcsinh(u / 8)


def stretch(z: float) -> float:
    """The inverse of `squeeze`."""
    return 8 * math.sinh(z / 8)


def model_ranges(lifetime: type, count: type | None) -> dict[str, Range]:
    """The range of each parameter: the lifetime's, then the count's."""
    return ranges(lifetime) | (ranges(count) if count else {})


class Model:
    """`system(lifetime, count)`, or a plain lifetime, with some parameters fixed, for one sample.

    The coordinates stay between `low` and `high`. `limits` holds the nearer pair of points that
    stand for the ends of each parameter's range.
    """

    def __init__(
        self, system: Any, lifetime: Any, count: Any, fixed: dict[str, float], sample: Sample
    ) -> None:
        self.system, self.lifetime, self.count, self.fixed = system, lifetime, count, fixed
        self._own, self._counts = list(ranges(lifetime)), list(ranges(count)) if count else []
        self.ranges = model_ranges(lifetime, count)
        self.names = [name for name in self.ranges if name not in fixed]
        self.count_at = len(self.names) - 1 if set(self.names) & set(self._counts) else None
        self.threshold_at = self._position("scale") if lifetime is Pareto else None
        self.level_at = self._position("shape" if lifetime is Pareto else self._own[-1])

        self.first, (self.typical, self.spread) = sample.first, sample.typical
        self.failed_by_then = sample.failures / sample.size / 2
        follows = lifetime in SHAPE_POWERS and "shape" in self.names
        self.shape_unit = self.spread ** SHAPE_POWERS[lifetime] if follows else 1.0
        self.step = min(self.spread, 1 if lifetime is Gamma else math.inf) if follows else 1.0
        self._widens = SHAPE_POWERS[lifetime] if follows and lifetime is not Gamma else 0
        # After a late entry, these change little with a small shape, though their quantiles vanish.
        self._pad = 0.5 if lifetime in (Gamma, InverseLomax) and sample.ages[0] > 0 else 0

        self.limits = np.full((2, len(self.names)), [[-EDGE], [EDGE]])
        if self.level_at is not None:
            self.limits[:, self.level_at] = -math.inf, math.inf
        if self.count_at is not None:
            self.limits[:, -1] = squeeze(self.limits[:, -1])
        self.low, self.high = self.limits.copy()
        self.grows = -1 if count in (Geometric, Pascal, Zipf) else 1  # with its coordinate
        self._nears_one = False
        if self.count_at is not None:
            self._nears_one = self.grows > 0 and self.ranges[self.names[-1]].high == 1
            self.reach = -math.log(GAP) if self._nears_one else FAR
            self.end_count(squeeze(self.grows * self.reach))

    def _position(self, name: str) -> int | None:
        return self.names.index(name) if name in self.names else None

    def end_count(self, z: float) -> None:
        """Let the count grow as far as this coordinate."""
        (self.high if self.grows > 0 else self.low)[-1] = z

    def count_with(self, z: float) -> Any:
        """The count whose free parameter has this coordinate."""
        values = self.fixed | {self.names[-1]: self._count_value(z)}
        return self._count_of(values)

    def _count_of(self, values: dict[str, float]) -> Any:
        return _built(self.count, *[values[name] for name in self._counts])

    def values(self, z: Array) -> dict[str, float]:
        """Every parameter by name."""
        values = dict.fromkeys(self.ranges, 1.0) | self.fixed
        for at, (name, u) in enumerate(zip(self.names, z.tolist(), strict=True)):
            if at == self.count_at:
                values[name] = self._count_value(u)
            elif at == self.threshold_at:  # at or below the first failure
                values[name] = self.first * math.exp(-self.spread * (math.exp(u) - math.exp(-EDGE)))
            elif at != self.level_at:
                values[name] = self.shape_unit * math.exp(u)
        if self.level_at is not None:
            shift = math.exp(self._stride(z) * z[self.level_at])
            values[self.names[self.level_at]] = self._level(values) * shift
        return values

    def coordinates(self, values: dict[str, float]) -> Array:
        """The inverse of `values`, kept inside the edges."""
        z = np.array([self.unbounded(name, values[name]) for name in self.names])
        if self.count_at is not None:
            z[-1] = squeeze(z[-1])
        if self.threshold_at is not None:
            z[self.threshold_at] = self.threshold_coordinate(values["scale"])
        if self.shape_unit != 1:
            z[0] -= math.log(self.shape_unit)
        z = z.clip(self.low, self.high)
        if (at := self.level_at) is not None:
            wanted, z[at] = z[at], 0
            z[at] = (wanted - math.log(self.values(z)[self.names[at]])) / self._stride(z)
        return z

    def threshold_coordinate(self, scale: float) -> float:
        return math.log(max(math.log(self.first / scale), 0) / self.spread + math.exp(-EDGE))

    def overflows(self, z: Array) -> bool:
        """Is some parameter about to leave the range of a double?"""
        if self.level_at is not None and abs(self._stride(z) * z[self.level_at]) > 640:
            return True
        return not all(1e-280 < self.values(z)[name] < 1e280 for name in self.names)

    def unbounded(self, name: str, value: float) -> float:
        """The logarithm or logit of a value."""
        return float(np.log(value) - (np.log1p(-value) if self.ranges[name].high == 1 else 0))

    def law(self, z: Array) -> Any:
        values = self.values(z)
        part = self.lifetime(*[values[name] for name in self._own])
        if self.system is None:
            return part
        return self.system(part, self._count_of(values))

    def objective(self, score: Callable[[Any], float]) -> Callable[[Array], float]:
        """A function of a law as a smooth function of z; -inf where floating point gives out."""

        def at(z: Array) -> float:
            try:
                value = score(self.law(z))
            except (ValueError, ArithmeticError):  # a parameter rounded to the end of its range
                return -math.inf
            return value if math.isfinite(value) else -math.inf

        def smooth(z: Array) -> float:
            # Close to 1 the doubles are too sparse to take differences: join four with a cubic.
            u = stretch(z[-1])
            if u < 16:
                return at(z)
            gaps = 1 / (1 + math.exp(u)) / GAP
            if abs(gaps - round(gaps)) < 1e-12 * gaps:
                return at(z)
            start = max(math.floor(gaps) - 1, 1)
            wholes = range(start, start + 4) if gaps < 1e5 else range(start + 1, start + 3)
            knots = [math.log(1 / (whole * GAP) - 1) for whole in wholes]
            value = sum(
                at(np.append(z[:-1], squeeze(knot)))
                * math.prod((u - other) / (knot - other) for other in knots if other != knot)
                for knot in knots
            )
            return value if math.isfinite(value) else -math.inf

        return smooth if self._nears_one else at

    def on_a_double(self, z: Array) -> Array:
        """z itself, or the nearest point whose count is exact if the doubles there are sparse."""
        if not self._nears_one or stretch(z[-1]) < 25:
            return z
        u = self.unbounded(self.names[-1], self._count_value(z[-1]))
        return np.append(z[:-1], squeeze(u)).clip(self.low, self.high)

    def _count_value(self, z: float) -> float:
        u = stretch(z)
        if self.ranges[self.names[-1]].high != 1:
            return math.exp(u)
        return 1 / (1 + math.exp(-u)) if u < 0 else 1 - max(1 / (1 + math.exp(u)), GAP)

    def _stride(self, z: Array) -> float:
        """What a unit of the level does to its logarithm: more, as the shape widens the law."""
        return self.step * math.hypot(1, math.exp(self._widens * z[0]) if self._widens else 0)

    def _level(self, values: dict[str, float]) -> float:
        count = self.count and self._count_of(values)
        component = _component(self.system, count, self.failed_by_then)
        if self.lifetime is not Pareto and "scale" in values:
            return self.typical / _quantile(self.lifetime, values["shape"] + self._pad, component)
        H = -float(component.log_q[0])
        if self.lifetime is Lindley:  # its H grows as a square at first
            H += math.sqrt(H / (1 / self.typical + 0.5))
        return H / (self.spread if self.lifetime is Pareto else self.typical)


# A search changes one coordinate at a time, so most of a law is the same as a moment ago.


@lru_cache(16)
def _built(count: Any, *values: float) -> Any:
    return count(*values)


@lru_cache(16)
def _component(system: Any, count: Any, failed: float) -> Chance:
    """The chance that a component has failed, when the system has with this chance."""
    chance = Chance.of(np.array([failed]))
    return (
        system._swap_if_series(count._G_inverse(system._swap_if_series(chance)))
        if system
        else chance
    )


@lru_cache(16)
def _quantile(lifetime: Any, shape: float, failed: Chance) -> float:
    return float(lifetime(shape)._quantile(failed)[0])
