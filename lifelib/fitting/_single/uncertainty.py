"""Standard errors from the likelihood's curvature, and intervals from its contours."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit

from ..._core.arrays import Array
from .model import EDGE, Model
from .newton import Climb, Objective, climb, derivatives
from .region import HighPoint, Region
from .sample import Sample
from .search import LARGE_DROP, PLATEAU, ROUGH_TOLERANCE, SHORT_CLIMB

FLAT = 1e-4  # a curvature below this means a standard error over 100, on a logarithmic scale
# Step back from an edge by a factor of e³, about 20, or by less if floating point gives out there.
STEPS_BACK = 3, 1, 0.3
FOLLOWS = 0.05  # a parameter that then moves by 5% follows
FINE_TOLERANCE = 1e-4  # of the climbs there, so that their own error is well under that 5%
WALK_FROM, WALK_STEPS = EDGE - 5, 10  # little changes further out; each climb starts near its top
AT_EDGE = 1e-3  # an optimiser may stop this far short of the edge that holds it back
LEVEL_DROP = 0.01  # of log-likelihood: too little to move the end of an interval
LARGEST_LOG = 600  # a parameter's logarithm, when it has gone about as far as a double can


class End(NamedTuple):
    """One end of an interval. It is `open` if it lies where the search stops."""

    z: Array
    open: bool


@dataclass
class Uncertainty:
    """The likelihood around its top. `profile` holds other high points, such as a second peak."""

    model: Model
    sample: Sample
    top: Climb
    profile: list[Climb]
    _known: dict[tuple[str, float], tuple[End, End]] = field(default_factory=dict)
    _above: dict[float, list[HighPoint]] = field(default_factory=dict)

    @property
    def _loglik(self) -> Objective:
        return self.model.objective(self.sample.loglik)

    def _covariance(self, point: Climb) -> Array | None:
        loglik, z = self._loglik, point.z
        curvature = derivatives(loglik, z, loglik(z), point.free)[1]
        if not np.isfinite(curvature).all() or np.any(np.linalg.eigvalsh(curvature) < FLAT):
            return None
        return np.linalg.inv(curvature)

    @cached_property
    def covariance(self) -> Array | None:
        """Of the free coordinates; None if the likelihood is flat in some direction."""
        return self._covariance(self.top)

    @cached_property
    def _high_points(self) -> list[Climb]:
        """The profile, and a walk in from each edge, where there is no slope to follow."""
        model, top = self.model, self.top
        found = [] if model.count_at is None else list(self.profile)
        loglik, box = self._loglik, (model.low, model.high)
        for at in self.edges(top.z):
            if at == model.count_at and self.profile:
                continue
            z, here = top.z, np.arange(top.z.size) == at
            for u in np.arange(min(WALK_FROM, abs(top.z[at])), -EDGE, -1) * np.sign(top.z[at]):
                z = np.where(here, u, z).clip(*box)
                found.append(climb(loglik, z, top.free, box, ROUGH_TOLERANCE, WALK_STEPS))
                z = found[-1].z
                if found[-1].height < top.height - LARGE_DROP:
                    break
        return found

    def _points_above(self, floor: float) -> list[HighPoint]:
        if floor not in self._above:
            high = [point for point in self._high_points if point.height >= floor]
            self._above[floor] = [
                HighPoint(p.z, p.height, p.free, self._covariance(p)) for p in high
            ]
        return self._above[floor]

    def edges(self, z: Array) -> list[int]:
        """The coordinates of z that stand for an end of their parameter's range."""
        ends = np.vstack([self.model.low, self.model.high, self.model.limits])
        return np.flatnonzero((np.abs(z - ends) < AT_EDGE).any(axis=0)).tolist()

    def divergent(self, z: Array) -> dict[str, int]:
        """The parameters that are on their way down (-1) or up (1) without limit, at a high point.

        A parameter at an edge is one. Others may be drawn along: step back, and see which follow.
        """
        model, loglik, found = self.model, self._loglik, {}
        free = ~np.isin(np.arange(z.size), self.edges(z))
        for here, inward in self._steps_back(z):
            # A fall shows that the others must follow, as a gamma's shape does a huge count.
            moving = ~here if loglik(inward) < loglik(z) - LEVEL_DROP else free
            outer, inner = (
                model.values(self._climb(loglik, start, moving).z) for start in (z, inward)
            )
            for name in model.names:
                change = model.unbounded(name, outer[name]) - model.unbounded(name, inner[name])
                if abs(change) > FOLLOWS * min(model.step, 1):
                    found[name] = int(np.sign(change))
        return found

    def _steps_back(self, z: Array) -> Iterator[tuple[Array, Array]]:
        """For each edge that z is at, a mask of its coordinate, and a point a little way inside."""
        for at in self.edges(z):
            if at == self.model.threshold_at and z[at] < 0:  # the first failure, which is no limit
                continue
            here = np.arange(z.size) == at
            steps = (z - here * np.sign(z[at]) * length for length in STEPS_BACK)
            yield here, next((point for point in steps if self._loglik(point) > -math.inf), z)

    @cached_property
    def runaways(self) -> dict[str, int]:
        return self.divergent(self.top.z)

    @cached_property
    def _limiting_points(self) -> list[tuple[Climb, dict[str, int]]]:
        """The top and the ends of the profile, with the parameters that have no limit there."""
        ends = self.profile[:1] + self.profile[-1:] if self.model.count_at is not None else []
        return [(self.top, self.runaways)] + [
            (end, self.divergent(end.z))
            for end in ends
            if end.height > self.top.height - LARGE_DROP
        ]

    def standard_error(self, name: str) -> float | None:
        """By the delta method."""
        if self.covariance is None:
            return None
        z, free, measure = self.top.z, self.top.free, self._measure(name)
        slope, value = derivatives(measure, z, 0, free)[0], self.model.values(z)[name]
        size = value * (1 - value) if self.model.ranges[name].high == 1 else value
        return size * math.sqrt(slope @ self.covariance @ slope)

    def _measure(self, name: str) -> Objective:
        """A parameter's logarithm or logit, as a function of z."""
        model = self.model

        def read(law: Any) -> float:
            parts = (law.lifetime, law.count) if model.family.system else (law,)
            owner = next(part for part in parts if hasattr(part, name))
            return model.unbounded(name, getattr(owner, name))

        return model.objective(read)

    def parameter(self, name: str, drop: float) -> tuple[End, End]:
        """Where a parameter is least and greatest, among the points within `drop` of the top."""
        if (name, drop) not in self._known:
            self._known[name, drop] = self._end(name, -1, drop), self._end(name, 1, drop)
        return self._known[name, drop]

    def _end(self, name: str, sign: int, drop: float) -> End:
        model, measure = self.model, self._measure(name)

        def outwards(z: Array) -> float:
            return sign * measure(z)

        for point, divergent in self._limiting_points:
            if divergent.get(name) == sign and point.height >= self.top.height - drop:
                return End(max(point.z, self.top.z, key=outwards), True)
        z = self.extreme(measure, sign, drop)
        for at in np.flatnonzero((np.abs(z) > PLATEAU) & np.isfinite(model.low)):
            # Go on to the end of the range, if the likelihood is level all the way.
            out = np.where(np.arange(z.size) == at, model.limits[int(z[at] > 0)], z)
            if abs(out[at]) > abs(z[at]) and self._loglik(out) > self._loglik(z) - LEVEL_DROP:
                z = max(z, out, key=outwards)
        return End(z, outwards(z) > LARGEST_LOG or self._held_by_edge(name, sign, z, drop))

    def _held_by_edge(self, name: str, sign: int, z: Array, drop: float) -> bool:
        """Is this end of an interval set by an edge of the search, and not by the data?

        If so, moving that edge in takes the end, and the values within 5% of it, out of the
        interval. The test compares heights: where a climb ends on a plateau is down to rounding.
        """
        measure = self._measure(name)
        near_end = measure(z) - sign * FOLLOWS * min(self.model.step, 1) * np.array([0, 0.3, 1])
        for here, inward in self._steps_back(z):
            if here[self.model.names.index(name)]:  # the parameter's own edge
                if sign * measure(inward) < sign * measure(z):
                    return True
                continue
            top = self.top
            if abs(top.z - z)[here] < AT_EDGE:  # the top is at this edge too, and moves with it
                top = self._climb(self._loglik, np.where(here, inward, top.z), ~here)
            floor = top.height - drop - LEVEL_DROP
            if all(self._profile_at(name, u, inward, ~here) < floor for u in near_end):
                return True
        return False

    def _profile_at(self, name: str, u: float, start: Array, free: Array) -> float:
        """The greatest log-likelihood, if this parameter has the logarithm or logit u."""
        model = self.model
        own = np.arange(start.size) == model.names.index(name)
        value = expit(u) if model.ranges[name].high == 1 else np.exp(u)

        def loglik(z: Array) -> float:
            try:
                held = model.coordinates(model.values(z) | {name: value})
            except (ValueError, ArithmeticError):  # beyond floating point
                return -math.inf
            return self._loglik(np.where(own, held, z))

        return self._climb(loglik, start, free & ~own).height

    def _climb(self, f: Objective, start: Array, free: Array) -> Climb:
        return climb(f, start, free, (self.model.low, self.model.high), FINE_TOLERANCE, SHORT_CLIMB)

    def extreme(self, measure: Objective, sign: int, drop: float) -> Array:
        """Where `sign * measure` is greatest, among the points within `drop` of the top.

        The region may be a long curved valley, or in two pieces. So it is explored from the top,
        and then from the high point that is predicted to lead furthest.
        """
        if not self.top.z.size:
            return self.top.z
        peak = HighPoint(self.top.z, self._loglik(self.top.z), self.top.free, self.covariance)
        region = Region(self.model, self._loglik, peak.height - drop, lambda z: sign * measure(z))
        converged = region.explore(peak)
        others = self._points_above(region.floor)
        if others:
            region.explore(max(others, key=region.predicted), unless_beaten=converged)
        for flat in [point for point in others if point.covariance is None][-1:]:
            region.explore(flat)
        return region.furthest
