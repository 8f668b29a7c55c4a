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

from ..._core.arrays import Array
from ..._core.chance import Chance
from ..._core.parameters import ranges
from .family import Family
from .sample import Sample
from .traits import FALLING_COUNTS

EDGE = 23.0  # a factor of 10¹⁰, where a law that has a limit has usually reached it
LARGEST_LOG_OF_COUNT = 300.0  # much further, and the count's variance overflows
GAP = 2.0**-53  # between the doubles just below 1
# The logits of a count's parameter from which the doubles are too sparse for taking differences,
# and from which rounding to one of them shifts the best lifetime.
SPARSE, VERY_SPARSE = 16, 25
EVEN_GAPS = 1e5  # this many doubles below 1, a straight line joins neighbours as well as a cubic
# A parameter and its logarithm stay this far below the largest double, to leave room to compute.
LARGEST_PARAMETER, LARGEST_LOG_SHIFT = 1e280, 640
SQUEEZE_FROM = 8  # a count's logit, beyond which the system's law changes ever more slowly


def squeeze(u: Any) -> Any:
    """The count's coordinate, from the logarithm or logit of its parameter."""
    return SQUEEZE_FROM * np.arcsinh(u / SQUEEZE_FROM)


def stretch(z: float) -> float:
    """The inverse of `squeeze`."""
    return SQUEEZE_FROM * math.sinh(z / SQUEEZE_FROM)


class Model:
    """A family of laws in the coordinates that suit one sample.

    `names` are the free parameters, in the order of z. `count_at`, `threshold_at` and `level_at`
    are places in z, or None. The coordinates stay between `low` and `high`. `limits` holds the
    nearer pair of points that stand for the ends of each parameter's range.
    """

    def __init__(self, family: Family, sample: Sample) -> None:
        self.family, self.traits = family, family.traits
        self.ranges, self.names = family.ranges, family.free
        self._of_lifetime = list(ranges(family.lifetime))
        self._of_count = list(ranges(family.count)) if family.count else []
        self.count_at = len(self.names) - 1 if set(self.names) & set(self._of_count) else None
        self.threshold_at = self._position("scale") if self.traits.threshold else None
        self.level_at = self._position(self.traits.level)
        self._standardise(sample)
        self._set_edges()

    def _standardise(self, sample: Sample) -> None:
        """Take the origin and the steps of the coordinates from the data."""
        self.first = sample.first
        self.typical, self.spread = sample.typical
        self.failed_by_then = sample.failures / sample.size / 2  # by the typical time
        power = self.traits.spread_power if "shape" in self.names else 0
        self.shape_unit = self.spread**power
        self.step, self._widens = 1.0, 0  # see _level_step
        if power and self.traits.log_location_scale:
            self.step, self._widens = self.spread, power
        elif power:
            self.step = min(self.spread, 1)
        # After a late entry only the tail is seen, so a vanishing shape must not move the level.
        self._shape_pad = 0.5 if self.traits.vanishes and sample.ages[0] > 0 else 0

    def _set_edges(self) -> None:
        self.limits = np.full((2, len(self.names)), [[-EDGE], [EDGE]])
        if self.level_at is not None:
            self.limits[:, self.level_at] = -math.inf, math.inf
        if self.count_at is not None:
            self.limits[:, -1] = squeeze(self.limits[:, -1])
        self.low, self.high = self.limits.copy()
        self.grows = -1 if self.family.count in FALLING_COUNTS else 1  # with its coordinate
        self._nears_one = False  # does the count grow as its parameter nears 1?
        if self.count_at is not None:
            self._nears_one = self.grows > 0 and self.ranges[self.names[-1]].high == 1
            self.furthest_count = -math.log(GAP) if self._nears_one else LARGEST_LOG_OF_COUNT
            self.end_count(squeeze(self.grows * self.furthest_count))

    def _position(self, name: str) -> int | None:
        return self.names.index(name) if name in self.names else None

    def end_count(self, z: float) -> None:
        """Let the count grow as far as this coordinate."""
        (self.high if self.grows > 0 else self.low)[-1] = z

    def count_with(self, z: float) -> Any:
        """The count whose free parameter has this coordinate."""
        return self._count_of(self.family.fixed | {self.names[-1]: self._count_value(z)})

    def _count_of(self, values: dict[str, float]) -> Any:
        return self.family.count(*[values[name] for name in self._of_count])

    def values(self, z: Array) -> dict[str, float]:
        """Every parameter by name."""
        values = dict.fromkeys(self.ranges, 1.0) | self.family.fixed
        for at, (name, u) in enumerate(zip(self.names, z.tolist(), strict=True)):
            if at == self.count_at:
                values[name] = self._count_value(u)
            elif at == self.threshold_at:  # at or below the first failure
                values[name] = self.first * math.exp(-self.spread * (math.exp(u) - math.exp(-EDGE)))
            elif at != self.level_at:
                values[name] = self.shape_unit * math.exp(u)
        if self.level_at is not None:
            shift = math.exp(self._level_step(z) * z[self.level_at])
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
        at = self.level_at
        if at is not None:
            wanted, z[at] = z[at], 0
            z[at] = (wanted - np.log(self.values(z)[self.names[at]])) / self._level_step(z)
        return z

    def threshold_coordinate(self, scale: float) -> float:
        return math.log(max(math.log(self.first / scale), 0) / self.spread + math.exp(-EDGE))

    def overflows(self, z: Array) -> bool:
        """Is some parameter about to leave the range of a double?"""
        at = self.level_at
        if at is not None and abs(self._level_step(z) * z[at]) > LARGEST_LOG_SHIFT:
            return True
        free = [value for name, value in self.values(z).items() if name in self.names]
        return not all(1 / LARGEST_PARAMETER < value < LARGEST_PARAMETER for value in free)

    def unbounded(self, name: str, value: float) -> float:
        """The logarithm or logit of a value."""
        return float(np.log(value) - (np.log1p(-value) if self.ranges[name].high == 1 else 0))

    def law(self, z: Array) -> Any:
        values = self.values(z)
        part = self.family.lifetime(*[values[name] for name in self._of_lifetime])
        if self.family.system is None:
            return part
        return self.family.system(part, self._count_of(values))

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
            if u < SPARSE:
                return at(z)
            gaps = 1 / (1 + math.exp(u)) / GAP
            if abs(gaps - round(gaps)) < 1e-12 * gaps:  # on a double already
                return at(z)
            start = max(math.floor(gaps) - 1, 1)
            wholes = range(start, start + 4) if gaps < EVEN_GAPS else range(start + 1, start + 3)
            knots = [math.log(1 / (whole * GAP) - 1) for whole in wholes]  # the doubles' logits
            value = sum(  # Lagrange's formula
                at(np.append(z[:-1], squeeze(knot)))
                * math.prod((u - other) / (knot - other) for other in knots if other != knot)
                for knot in knots
            )
            return value if math.isfinite(value) else -math.inf

        return smooth if self._nears_one else at

    def on_a_double(self, z: Array) -> Array:
        """z itself, or the nearest point whose count is exact if the doubles there are sparse."""
        if not self._nears_one or stretch(z[-1]) < VERY_SPARSE:
            return z
        u = self.unbounded(self.names[-1], self._count_value(z[-1]))
        return np.append(z[:-1], squeeze(u)).clip(self.low, self.high)

    def _count_value(self, z: float) -> float:
        u = stretch(z)
        if self.ranges[self.names[-1]].high != 1:
            return math.exp(u)
        return 1 / (1 + math.exp(-u)) if u < 0 else 1 - max(1 / (1 + math.exp(u)), GAP)

    def _level_step(self, z: Array) -> float:
        """What a unit of the level does to its logarithm: more, as the shape widens the law."""
        return self.step * math.hypot(1, math.exp(self._widens * z[0]) if self._widens else 0)

    def _level(self, values: dict[str, float]) -> float:
        """The level that puts the system's typical failure at the data's."""
        family = self.family
        count = self._count_of(values) if family.count else None
        component = _component(family.system, count, self.failed_by_then)
        if self.traits.guess:
            return self.traits.guess(-float(component.log_q[0]), self.typical, self.spread)
        shape = values["shape"] + self._shape_pad
        quantile = family.lifetime(shape)._quantile(component)[0]
        return float(self.typical / quantile)  # inf, if the quantile has underflowed to 0


@lru_cache(16)  # a search changes one coordinate at a time, so the count is mostly the same
def _component(system: Any, count: Any, failed: float) -> Chance:
    """The chance that a component has failed, when the system has with this chance."""
    chance = Chance.of(np.array([failed]))
    if system is None:
        return chance
    swap = system._swap_if_series
    return swap(count._G_inverse(swap(chance)))
